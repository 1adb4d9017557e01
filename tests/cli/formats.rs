//! Plain text, vertical text and CoNLL-U, from the files to the counts.

use crate::workdir::{Workdir, in_repository};

const TEI: &str = "<TEI><text><body><p>tide</p></body></text></TEI>";
const TREEBANK: &str = "1\tnets\tnet\tNOUN\t_\tCase=Nom|Number=Plur\t0\troot\t_\t_\n\n";

fn ids(dir: &Workdir) -> Vec<String> {
    dir.column(&["texts"], "text")
}

#[test]
fn the_sample_exported_as_vertical_text_gives_the_same_counts() {
    let dir = Workdir::new();
    dir.ok(&["index", &in_repository("data-sample/bnc")]);
    dir.ok(&["export", "--to", "vrt", "-o", "all.vrt"]);
    let again = dir.run(&["index", "all.vrt", "-i", "again"]);
    assert!(again.status == Some(0) && !again.err.contains("warning"), "{again:?}");
    let [first, second] = ["bncx-index", "again"].map(|index| dir.json(&["info", "-i", index]));
    for key in ["texts", "tokens", "words", "punctuation", "sentences", "divs", "heads"] {
        assert!(first[key].is_u64() && first[key] == second[key], "{key}");
    }
    for command in [
        &["freq", "--by", "word,hw,c5,pos", "--limit", "10000"][..],
        &["freq", "--by", "hw", "--where", "type=NEWS"],
        &["query", "--count", r#"[c5="AJ0"] [c5="NN.*"] within s"#],
        &["query", "--count", "[] within head"],
    ] {
        assert_eq!(dir.ok(command), dir.ok(&[command, &["-i", "again"]].concat()), "{command:?}");
    }
}

#[test]
fn a_folder_gives_other_kinds_only_if_it_has_no_tei_or_is_asked() {
    let dir = Workdir::with_files(&[("a.xml", TEI), ("README.md", "tide"), ("b.conllu", TREEBANK)]);
    assert_eq!(ids(&dir), ["a"]);
    assert!(dir.run(&["index", "texts"]).err.contains("--also conllu"));
    dir.ok(&["index", "texts", "--also", "conllu"]);
    assert_eq!(ids(&dir), ["a", "b"]);
    // What the index has stays up to date without the option.
    dir.write("texts/b.conllu", TREEBANK.repeat(2));
    dir.ok(&["index", "texts", "--update"]);
    assert_eq!(dir.count(&[r#"[feats="Number=Plur"]"#]), 2);
    dir.ok(&["index", "texts", "texts/README.md"]);
    assert_eq!(ids(&dir), ["README", "a"]);
}

#[test]
fn a_treebank_is_read_without_its_documents_and_plain_copies() {
    let dir = Workdir::with_files(&[
        ("README.md", "About"),
        ("LICENSE.txt", "Free"),
        ("dev.conllu", TREEBANK),
        ("dev.txt", "nets"),
        ("essay.txt", "boats"),
        ("stats.xml", "<?xml version='1.0'?><treebank/>"),
    ]);
    assert_eq!(ids(&dir), ["dev", "essay"]);
}

#[test]
fn options_say_what_a_file_does_not_and_an_update_follows_them() {
    let dir = Workdir::new();
    dir.write("sea.txt", b"\xEC\xEE\xF0\xE5\tN\tsea\n");
    let guessed = dir.run(&["index", "sea.txt"]).err;
    assert!(guessed.contains("--encoding") && guessed.contains("--attributes"), "{guessed}");
    assert_eq!(dir.count(&[r#"[col3="sea"]"#]), 1);
    dir.ok(&[
        "index",
        "sea.txt",
        "--update",
        "--encoding",
        "cp1251",
        "--attributes",
        "word,-,lemma",
    ]);
    assert_eq!(dir.count(&[r#"[word="море" & hw="sea"]"#]), 1);
    assert_eq!(dir.column(&["index", "sea.txt", "--update"], "files_unchanged"), ["1"]);
    dir.ok(&["index", "sea.txt", "--as", "text"]);
    assert_eq!(dir.count(&[r#""N" "sea" within s"#]), 1);
    assert!(dir.refused(&["index", "sea.txt", "--encoding", "klingon"]).contains("klingon"));
    assert!(dir.refused(&["check", "sea.txt", "--attributes", "pos,lemma"]).contains("`word`"));
}

#[test]
fn a_sentence_is_cited_by_its_id_and_a_table_describes_a_text() {
    let dir = Workdir::new();
    dir.write("bank.conllu", format!("# sent_id = w-7\n# speaker = ann\n{TREEBANK}"));
    dir.write("texts.csv", "file,level\nbank.conllu,B2\n");
    dir.ok(&["index", "bank.conllu", "--metadata", "texts.csv"]);
    let query = ["query", "nets", "--where", "level=B2", "--where", "speaker.id=ann"];
    assert_eq!(dir.column(&query, "ref"), ["w-7"]);
}

#[test]
fn fenced_code_is_found_only_by_name() {
    let dir = Workdir::with_files(&[("a.md", "Run it.\n\n```sh\nrun twice\n```\n")]);
    assert_eq!([dir.count(&["run"]), dir.count(&[r#""twice" within code"#])], [1, 1]);
    assert_eq!(dir.json(&["info"])["words"], 2);
}

#[test]
fn a_word_that_is_pasted_from_its_source_is_found() {
    let dir = Workdir::with_files(&[("a.txt", "I don’t like the ﬁrst.")]);
    for query in [&["--word", "don’t"][..], &["[word=\"don’t\"]"], &["ﬁrst"]] {
        assert_eq!(dir.rows(&[&["query"], query].concat()).len(), 1, "{query:?}");
    }
}
