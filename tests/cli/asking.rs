//! Concordances, headings and texts, in each format.

use std::process::Stdio;

use serde_json::json;
use unicode_width::UnicodeWidthStr;

use crate::workdir::{PROGRAM, Run, Workdir, bnc_text};

#[test]
fn a_hit_has_its_place_context_and_headings() {
    let dir = Workdir::with_sample();
    let hits = dir.rows(&["query", "{take} *** account", "--where", "id=FIC", "--context", "s"]);
    assert_eq!(hits[0]["s"], "12");
    assert_eq!(hits[0]["left"], "It tasted of smoke and paraffin, but she");
    assert_eq!(hits[0]["match"], "took his kindness into account");
    assert_eq!(hits[0]["right"], "and asked for more.");
    assert_eq!(hits[0]["headings"], json!(["The Rock", "The Keeper's Niece", "Arrival"]));
    let at = hits[0]["start"].to_string();
    assert_eq!(dir.rows(&["show", "FIC", "--at", &at]), dir.rows(&["show", "fic", "12"]));
}

#[test]
fn a_table_is_a_first_page_that_fits_and_aligns() {
    let dir = Workdir::with_sample();
    let run = Run::of(dir.command(PROGRAM, &["query", "--word", "the"]).env("COLUMNS", "70"));
    let lines: Vec<&str> = run.out.lines().collect();
    assert_eq!(lines.len(), 26);
    let column = lines[0].find("match").unwrap();
    for line in &lines[1..] {
        assert!(
            line.width() <= 70
                && line.chars().skip(column).collect::<String>().to_lowercase().starts_with("the "),
            "{line}"
        );
    }
    let total = dir.count(&["--word", "the"]);
    assert!(run.err.contains(&format!("Rows 1 to 25 of {total}")), "{}", run.err);
    let all = dir.rows(&["query", "--word", "the"]);
    assert_eq!(all.len() as u64, total);
    assert_eq!(
        dir.rows(&["query", "--word", "the", "--offset", "30", "--limit", "2"]),
        all[30..32]
    );
}

#[test]
fn pauses_show_in_a_table_and_on_request() {
    let dir = Workdir::with_sample();
    let query = ["query", "gone and there", "--where", "id=CON"];
    assert!(dir.ok(&query).contains("gone <pause> and there"));
    assert_eq!(dir.rows(&query)[0]["match"], "gone and there");
    assert_eq!(
        dir.rows(&[&query[..], &["--marks"]].concat())[0]["match"],
        "gone <pause> and there"
    );
}

#[test]
fn the_summary_says_what_ambiguous_tags_would_add() {
    let dir = Workdir::with_sample();
    let more = dir.count(&["--c5", "NN1", "--ambiguous", "any"]) - dir.count(&["--c5", "nn1"]);
    assert!(
        more > 0
            && dir.run(&["query", "--c5", "NN1"]).err.contains(&format!("would give {more} more"))
    );
}

#[test]
fn mistakes_are_explained() {
    let dir = Workdir::with_sample();
    assert!(dir.refused(&["query", "[hw=\"a\" c5]"]).ends_with("  [hw=\"a\" c5]\n          ^\n"));
    assert!(dir.refused(&["query", "--c5", "NN9"]).contains("NN1"));
    assert!(dir.refused(&["query", "a", "--where", "gender=f"]).contains("speaker.sex"));
    assert!(dir.refused(&["show", "FIC", "9999"]).contains("they run from 1 to"));
    assert!(dir.refused(&["outline", "FIX"]).contains("FIC"));
    assert!(dir.run(&["query", "--hw", "stomr"]).err.contains("storm"));
}

#[test]
fn the_outline_labels_a_division_without_a_title() {
    let dir = Workdir::with_sample();
    assert!(dir.ok(&["outline", "FIC"]).contains("\n│     ├─ [section 2.2]  s 38,"));
    let lists = dir.rows(&["heads", "--of", "list", "--where", "id=REC"]);
    assert_eq!((lists.len(), &lists[0]["head"]), (5, &"Ingredients".into()));
    assert!(!dir.ok(&["outline", "REC"]).contains("Ingredients"));
}

#[test]
fn showing_every_text_gives_every_token_once() {
    let dir = Workdir::with_sample();
    for text in dir.rows(&["texts"]) {
        let lines = dir.rows(&["show", text["text"].as_str().unwrap()]);
        // An aside that stands inside a line has no line of its own.
        let mut lines = lines;
        let hits = dir.rows(&[
            "query",
            "[]",
            "--context",
            "0",
            "--where",
            &format!("id={}", text["text"].as_str().unwrap()),
        ]);
        let has_line = |hit: &&serde_json::Value| {
            lines.iter().any(|line| {
                (line["start"].as_u64()..line["end"].as_u64()).contains(&hit["start"].as_u64())
            })
        };
        let inline = Vec::from_iter(hits.iter().filter(|hit| !has_line(hit)).cloned());
        for hit in &inline {
            let around = dir.rows(&[
                "show",
                text["text"].as_str().unwrap(),
                "--at",
                &hit["start"].to_string(),
                "--context",
                "0",
            ]);
            let (_, aside) = around[0]["content"]
                .as_str()
                .unwrap()
                .split_once(&format!("[{}: ", hit["aside"].as_str().unwrap()))
                .unwrap();
            assert!(aside.contains(hit["match"].as_str().unwrap()));
        }
        lines.extend(inline);
        lines.sort_by_key(|line| (line["start"].as_u64(), line["end"].as_u64()));
        assert!(lines.windows(2).all(|pair| pair[0]["end"] == pair[1]["start"]));
        assert_eq!(
            (&lines[0]["start"], &lines[lines.len() - 1]["end"]),
            (&0.into(), &text["tokens"])
        );
    }
}

#[test]
fn corpus_text_stays_text() {
    let dir = Workdir::new();
    dir.write("A.xml", bnc_text("A", "NEWS", "=SUM(A1) &#x9b;2J"));
    dir.ok(&["index", "A.xml"]);
    assert!(dir.ok(&["query", "[]", "--format", "csv"]).contains(",'=SUM(A1),"));
    assert_eq!(dir.rows(&["query", "[]"])[1]["match"], "\u{9b}2J");
    for view in [&["query", "[]"][..], &["show", "A"], &["freq"]] {
        assert!(dir.ok(view).contains("\\u009b2"), "{view:?}");
    }
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let dir = Workdir::with_sample();
    for arguments in [&["query", "[]", "--format", "tsv"][..], &["export", "--to", "conllu"]] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let run = Run::of(dir.command(PROGRAM, arguments).stdout(Stdio::from(writer)));
        assert_eq!((run.status, run.err.as_str()), (Some(0), ""));
    }
}

#[test]
fn tags_and_completions_need_no_index() {
    let dir = Workdir::new();
    assert_eq!(dir.rows(&["tags"]).len(), 91);
    assert!(dir.ok(&["tags", "nn1-vvb"]).contains("likely NN1"));
    assert!(dir.ok(&["completions", "bash"]).contains("--ambiguous"));
}

#[test]
fn explain_gives_the_cql_and_the_plan() {
    let dir = Workdir::with_sample();
    assert!(dir.ok(&["query", "--explain", "_AJ0 _NN1"]).contains("Plan: scan the token column"));
    assert_eq!(dir.json(&["query", "--explain", "a +"])["cql"], "[word=\"a\"%c] []");
}
