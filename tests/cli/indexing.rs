//! `index`, `remove`, `merge`, `verify`, `check`, `generate` and `bench`.

use std::fs;

use crate::workdir::{Workdir, bnc_text, in_repository};

#[test]
fn the_summary_gives_sizes_and_a_query_that_has_hits() {
    let dir = Workdir::new();
    let run = dir.run(&["index", &in_repository("data-sample/bnc")]);
    assert_eq!((run.status, run.out.as_str()), (Some(0), ""));
    for part in ["4 texts", "tokens", "divisions", "headings", "MB/s", "tokens/s"] {
        assert!(run.err.contains(part), "{part}: {}", run.err);
    }
    assert!(!run.err.contains(['\x1b', '\r']), "a pipe gets no bar");
    let suggested: Vec<&str> =
        run.err.split_once("Try: bncx query").unwrap().1.split_whitespace().collect();
    assert!(dir.count(&suggested) > 0);
}

#[test]
fn a_bad_file_is_named_and_the_rest_is_indexed() {
    let dir = Workdir::with_texts(&[("A", "NEWS", "good")]);
    dir.write("texts/B.xml", "<bncDoc xml:id='B'><wtext>\n<s><w hw='cut'>cut </w><w hw='of");
    dir.write("texts/C.xml", bnc_text("C", "NEWS", "new"));
    assert!(dir.refused(&["index", "--strict", "texts"]).contains("B.xml:2:"));
    assert_eq!(dir.count(&["--hw", "new"]), 0);

    let run = dir.run(&["index", "--quiet", "texts"]);
    assert_eq!(run.status, Some(1));
    assert!(run.err.contains("B.xml:2:") && run.err.contains("cut off"), "{}", run.err);
    assert_eq!(["good", "cut", "new"].map(|word| dir.count(&["--hw", word])), [1, 0, 1]);
}

#[test]
fn nothing_to_work_on_is_an_error_that_says_what_to_do() {
    let dir = Workdir::new();
    dir.write("notes/read.pdf", "no corpus");
    assert!(dir.refused(&["query", "--hw", "a"]).contains("bncx index"));
    assert!(dir.refused(&["index", "notes"]).contains(".xml"));
    assert!(dir.refused(&["index", "missing"]).contains("missing"));
    assert!(
        dir.refused(&["index", &in_repository("data-sample"), "-i", "notes"]).contains("read.pdf")
    );
    assert_eq!(
        (dir.names(""), dir.names("notes")),
        (vec!["notes".into()], vec!["read.pdf".into()])
    );
}

#[test]
fn updating_removing_and_merging_give_a_fresh_build() {
    let dir =
        Workdir::with_texts(&[("A", "NEWS", "one"), ("B", "NEWS", "two"), ("C", "NEWS", "three")]);
    dir.write("texts/B.xml", bnc_text("B", "NEWS", "two again"));
    let report = &dir.rows(&["index", "--update", "texts"])[0];
    assert_eq!((&report["files_read"], &report["files_unchanged"]), (&1.into(), &2.into()));
    assert!(dir.refused(&["remove", "A", "Z"]).contains("`Z`"));
    dir.ok(&["remove", "A"]);
    fs::remove_file(dir.path("texts/A.xml")).unwrap();
    dir.write("texts/D.xml", bnc_text("D", "FICTION", "four"));
    dir.ok(&["index", "texts/D.xml", "-i", "other"]);
    dir.ok(&["merge", "other"]);

    dir.ok(&["index", "texts", "-i", "fresh", "--threads", "1"]);
    assert_eq!(dir.fingerprint("bncx-index"), dir.fingerprint("fresh"));
    for view in [&["freq"][..], &["search", "two", "four"], &["ngrams", "2"], &["texts"]] {
        assert_eq!(dir.rows(view), dir.rows(&[view, &["-i", "fresh"]].concat()), "{view:?}");
    }
}

#[test]
fn verify_names_a_damaged_file_and_so_does_a_query() {
    let dir = Workdir::with_texts(&[("A", "NEWS", "one")]);
    dir.ok(&["verify"]);
    let name = dir.names("bncx-index").into_iter().find(|name| name.ends_with(".bncx")).unwrap();
    let mut bytes = fs::read(dir.path("bncx-index").join(&name)).unwrap();
    bytes[0] ^= 1;
    dir.write(&format!("bncx-index/{name}"), bytes);
    let run = dir.run(&["verify"]);
    assert!(run.status == Some(1) && run.err.contains(&name), "{run:?}");
    assert!(dir.refused(&["query", "one"]).contains(&name));
}

#[test]
fn check_tells_errors_from_warnings() {
    let dir = Workdir::new();
    assert_eq!(dir.ok(&["check", &in_repository("data-sample")]), "");
    dir.write("A.xml", bnc_text("A", "NEWS", "one"));
    dir.write("B.xml", bnc_text("A", "NEWS", "two"));
    assert!(
        dir.ok(&["check", "A.xml", "B.xml"]).starts_with("B.xml:1:1: warning: the text id `A`")
    );

    dir.write("C.xml", bnc_text("C", "NEWS", "three").replace("<div>", "\n<div level='7'>"));
    let run = dir.run(&["check", "C.xml", "--format", "jsonl"]);
    let problem: serde_json::Value = serde_json::from_str(&run.out).unwrap();
    assert_eq!(
        (run.status, &problem["line"], &problem["severity"]),
        (Some(1), &2.into(), &"error".into())
    );
}

#[test]
fn a_generated_corpus_has_the_tokens_asked_for_and_can_be_measured() {
    let dir = Workdir::new();
    dir.ok(&["generate", "made", "--tokens", "3k", "--seed", "5"]);
    assert!(dir.refused(&["generate", "made"]).contains("not empty"));
    let rows = dir.rows(&["bench", "made", "--rounds", "1", "--threads", "1"]);
    let count = |stage: &str| {
        rows.iter().find(|row| row["stage"] == stage).unwrap()["count"].as_u64().unwrap()
    };
    assert_eq!([count("scan"), count("build")], [3000; 2]);
    assert!(count("floor") > 6000 && rows.iter().any(|row| row["stage"] == "query"));
}
