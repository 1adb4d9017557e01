//! `bncx tagger`

use std::fs;

use crate::workdir::{Workdir, in_repository};

fn with_model() -> Workdir {
    let dir = Workdir::new();
    dir.ok(&["index", &in_repository("data-sample/bnc")]);
    dir.ok(&["tagger", "train", "-o", "c5.model"]);
    dir
}

#[test]
fn a_model_agrees_with_its_own_texts_and_says_that_they_are() {
    let dir = with_model();
    let row = &dir.rows(&["tagger", "test", "c5.model"])[0];
    assert_eq!(row["tokens"], dir.count(&["[]"]));
    for key in ["tag", "hw", "pos"] {
        assert!((0.97..=1.0).contains(&row[key].as_f64().unwrap()), "{row}");
    }
    assert!(dir.run(&["tagger", "test", "c5.model"]).err.contains("learnt from 4 of these 4"));
}

#[test]
fn a_model_of_one_part_carries_over_to_another() {
    let dir = with_model();
    let made = &dir.rows(&["tagger", "train", "--where", "type!=NEWS", "-o", "c5.model"])[0];
    assert_eq!(made["texts"], 3);
    let test = ["tagger", "test", "c5.model", "--where", "type=NEWS"];
    let row = &dir.rows(&test)[0];
    assert_eq!(row["tokens"], dir.count(&["[]", "--where", "type=NEWS"]));
    assert!((0.65..0.97).contains(&row["tag"].as_f64().unwrap()), "{row}");
    assert!(!dir.run(&test).err.contains("learnt from"));
}

#[test]
fn the_thread_count_changes_nothing() {
    let dir = with_model();
    let outcome = |threads: &str| {
        dir.ok(&["tagger", "train", "-o", "again.model", "--threads", threads]);
        let rows = dir.rows(&["tagger", "test", "again.model", "--threads", threads]);
        (fs::read(dir.path("again.model")).unwrap(), rows)
    };
    assert!(outcome("1") == outcome("3"));
}

#[test]
fn a_damaged_or_foreign_model_is_refused() {
    let dir = with_model();
    let model = fs::read(dir.path("c5.model")).unwrap();
    let mut newer = model.clone();
    newer[12] = 9;
    let cases: [(&[u8], &str); 4] = [
        (&model[..model.len() - 1], "is a damaged model"),
        (&newer, "of version 9"),
        (b"<text/>", "is not a tagger's model"),
        (b"", "is not a tagger's model"),
    ];
    for (bytes, cause) in cases {
        dir.write("bad.model", bytes);
        let error = dir.refused(&["tagger", "test", "bad.model"]);
        assert!(error.contains("bad.model") && error.contains(cause), "{error}");
    }
}

#[test]
fn training_needs_tags_and_replaces_only_a_model() {
    let dir = with_model();
    dir.write("essay.txt", "Mine.");
    assert!(dir.refused(&["tagger", "train", "-o", "essay.txt"]).contains("is not a model"));
    assert_eq!(fs::read(dir.path("essay.txt")).unwrap(), b"Mine.");
    let error = dir.refused(&["tagger", "train", "-o", "new.model", "--where", "type=NONE"]);
    assert!(error.contains("no token with a C5 tag"), "{error}");
    dir.ok(&["index", &in_repository("data-sample/tei/p5-plain.xml"), "-i", "plain"]);
    let error = dir.refused(&["tagger", "train", "-o", "new.model", "-i", "plain"]);
    assert!(error.contains("has no C5 tags"), "{error}");
    assert_eq!(dir.names("."), ["bncx-index", "c5.model", "essay.txt", "plain"]);
}
