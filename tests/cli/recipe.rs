//! An index remembers how it was made, and `--update` does that again.

use std::fs;

use serde_json::json;

use crate::compatibility::with_fixture;
use crate::workdir::Workdir;

fn with(files: &[(&str, &str)]) -> Workdir {
    let dir = Workdir::new();
    for (name, content) in files {
        dir.write(name, content);
    }
    dir
}

fn vertical(ids: &[&str]) -> String {
    ids.iter().map(|id| format!("<text id=\"{id}\">\nstorms\tNNS\tstorm\n</text>\n")).collect()
}

fn levels(dir: &Workdir) -> Vec<String> {
    let level = |row: &serde_json::Value| {
        format!("{}={}", row["text"].as_str().unwrap(), row["level"].as_str().unwrap_or(""))
    };
    dir.rows(&["texts"]).iter().map(level).collect()
}

#[test]
fn options_stay_with_the_paths_that_they_were_given_for() {
    let dir = with(&[("a/1.vrt", &vertical(&["a1"])), ("b/1.vrt", &vertical(&["b1"]))]);
    dir.ok(&["index", "a", "--attributes", "word,pos,lemma"]);
    dir.ok(&["index", "--update", "b", "--attributes", "word,lemma,pos"]);
    dir.write("a/2.vrt", vertical(&["a2"]));
    dir.write("b/1.vrt", vertical(&["b1", "b2"]));
    dir.ok(&["index", "--update"]);
    assert_eq!([dir.count(&["--hw", "storm"]), dir.count(&["--hw", "NNS"])], [2, 2]);
    let inputs = &dir.json(&["info"])["recipe"]["inputs"];
    assert_eq!(inputs[1]["options"]["attributes"], json!(["word", "lemma", "pos"]));
    assert!(dir.ok(&["info"]).contains("word,pos,lemma"));
    assert!(dir.ok(&["info", "--format", "tsv"]).contains("recipe.attributes\tword,lemma,pos"));

    dir.ok(&["index", "--update", "--attributes", "word,-,lemma"]);
    assert_eq!(dir.count(&["--hw", "storm"]), 4);
    dir.ok(&["index", "--update", "a/1.vrt", "--forget", "b"]);
    assert_eq!(dir.column(&["texts"], "text"), ["a1", "a2"]);
    let paths = &dir.json(&["info"])["recipe"]["inputs"][0]["paths"];
    assert_eq!(paths.as_array().unwrap().len(), 1);
    assert!(dir.refused(&["index", "--update", "--forget", "z"]).contains("`z` is not an option"));
}

#[test]
fn a_table_is_read_again_and_its_copy_serves_when_it_has_gone() {
    let dir = with(&[("c/a.txt", "<level: own>\nstorm"), ("c/m.txt", "id\tlevel\na\tB1\nb\tB2\n")]);
    dir.ok(&["index", "c", "--metadata", "c/m.txt"]);
    assert_eq!(levels(&dir), ["a=B1"]);
    dir.write("c/m.txt", "id\tlevel\na\t\nb\tC1\n");
    dir.ok(&["index", "--update"]);
    assert_eq!(levels(&dir), ["a=own"]);
    fs::remove_file(dir.path("c/m.txt")).unwrap();
    dir.write("c/b.txt", "rain");
    assert!(dir.run(&["index", "--update"]).err.contains("the table has gone"));
    assert_eq!(levels(&dir), ["a=own", "b=C1"]);
    dir.ok(&["index", "--update", "--forget", "c/m.txt"]);
    assert_eq!(levels(&dir), ["a=own", "b="]);
}

#[test]
fn an_update_lists_each_text_that_a_fresh_build_would_treat_otherwise() {
    let dir = with(&[
        ("c/many.vrt", &vertical(&["a", "b", "c"])),
        ("c/gone.vrt", &vertical(&["g"])),
        ("c/fails.vrt", &vertical(&["f"])),
    ]);
    dir.ok(&["index", "c", "--attributes", "word,pos,lemma"]);
    dir.ok(&["remove", "a"]);
    dir.write("c/many.vrt", vertical(&["a", "b", "d"]));
    dir.write("c/fails.vrt", "\0");
    fs::remove_file(dir.path("c/gone.vrt")).unwrap();
    let run = dir.run(&["index", "--update", "--format", "jsonl"]);
    let report: serde_json::Value = serde_json::from_str(&run.out).unwrap();
    assert_eq!(report["texts_kept"], json!(["g", "f"]));
    assert_eq!(
        [&report["texts_removed"], &report["texts_dropped"]],
        [&json!(["a"]), &json!(["c"])]
    );
    assert!(run.err.contains("many.vrt:1:1: warning: the index has dropped the text `c`"));
    assert_eq!(dir.column(&["texts"], "text"), ["f", "g", "b", "d"]);
    dir.run(&["index", "--update", "c/many.vrt"]);
    assert_eq!(dir.column(&["texts"], "text"), ["f", "g", "a", "b", "d"]);
}

#[test]
fn a_row_stays_with_its_text_among_namesakes() {
    let dir = with(&[("x/essay.txt", "rain"), ("y/essay.txt", "storm"), ("z/essay.txt", "sun")]);
    dir.write("m.csv", "id,level\nessay,B1\nessay-2,C2\n");
    dir.ok(&["index", "x", "y", "z", "--metadata", "m.csv"]);
    assert_eq!(levels(&dir), ["essay=B1", "essay-2=C2", "essay-3="]);
    dir.ok(&["remove", "essay"]);
    dir.ok(&["index", "--update"]);
    assert_eq!(levels(&dir), ["essay-2=C2", "essay-3="]);

    dir.write("y.csv", "id,level\nessay,A2\n");
    dir.ok(&["index", "x", "--metadata", "m.csv"]);
    dir.ok(&["index", "y", "--metadata", "y.csv", "-i", "part"]);
    for write in [&["merge", "part"][..], &["index", "--update"]] {
        dir.ok(write);
        assert_eq!(levels(&dir), ["essay=B1", "essay-2=A2"]);
    }
}

#[test]
fn a_language_from_a_table_or_a_path_splits_words_as_one_in_the_file_does() {
    let dir = with(&[
        ("c/fr/a.txt", "l'histoire"),
        ("c/fr/b.xml", "<TEI><text>l'histoire</text></TEI>"),
        ("m.csv", "id,language\na,French\nb,fr\n"),
    ]);
    dir.ok(&["index", "c", "--also", "text"]);
    for (options, hits) in [
        (["--metadata", "m.csv"], 2),
        (["--forget", "metadata"], 0),
        (["--path-keys", "{language}/*"], 2),
    ] {
        dir.ok(&[&["index", "--update"], &options[..]].concat());
        assert_eq!(dir.count(&[r#"[word="histoire"]"#]), hits, "{options:?}");
    }
}

#[test]
fn keys_come_from_paths_and_a_table_outranks_them() {
    let dir = with(&[("c/B1_ann.txt", "a"), ("c/B2_bo.txt", "b"), ("c/notes.txt", "c")]);
    dir.write("m.csv", "id,level\nB2_bo,C1\n");
    let run = dir.run(&["index", "c", "--path-keys", "{level}_{who}.txt", "--metadata", "m.csv"]);
    assert!(run.err.contains("notes.txt:1:1: warning: the path does not end"), "{}", run.err);
    assert_eq!(levels(&dir), ["B1_ann=B1", "B2_bo=C1", "notes="]);
    assert!(dir.refused(&["index", "c", "--path-keys", "{a"]).contains("never closed"));
}

#[test]
fn an_index_of_an_older_format_gains_a_recipe() {
    for fixture in ["format-1-segments", "format-2"] {
        let dir = with_fixture(fixture);
        assert!(dir.json(&["info"])["recipe"].is_null());
        dir.ok(&["upgrade"]);
        let recipe = &dir.json(&["info"])["recipe"];
        assert!(!recipe["inputs"][0]["paths"].as_array().unwrap().is_empty());
        assert_eq!(recipe["tagger"]["checksum"].is_string(), fixture == "format-2");
    }
}

#[test]
fn a_removed_row_without_an_id_stays_out_when_rows_are_added_above_it() {
    let dir = Workdir::new();
    dir.write("p.csv", "body,g\nfirst storm,a\nsecond storm,b\n");
    dir.ok(&["index", "p.csv", "--text-column", "body"]);
    dir.ok(&["remove", "p-2"]);
    dir.write("p.csv", "body,g\nnew storm,n\nfirst storm,a\nsecond storm,b\n");
    dir.ok(&["index", "--update"]);
    assert_eq!(dir.column(&["query", "storm"], "left"), ["new", "first"]);
}

#[test]
fn the_files_of_a_project_that_has_moved_are_not_overwritten() {
    let dir = Workdir::new();
    dir.write("old/texts/a.txt", "a storm");
    dir.write("old/m.csv", "id,g\na,x\n");
    dir.ok(&["index", "old/texts", "--metadata", "old/m.csv"]);
    std::fs::rename(dir.path("old"), dir.path("new")).unwrap();
    for file in ["new/m.csv", "new/texts/a.txt"] {
        assert!(dir.refused(&["query", "storm", "-o", file]).contains("is made from that file"));
    }
}
