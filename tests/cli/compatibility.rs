//! An index of each released format opens whole, and gives the answers that its release gave.
//!
//! Neither a fixture nor its answers are ever made again. `format-1` is an index of the sample.
//! `format-1-segments` has three segments, one of them with more types than two bytes can number,
//! and a play whose counts later reading rules change. `format-2` is the sample with an essay that
//! a model tagged. `format-3` adds a treebank, a table of metadata, a recipe and stored relations, and
//! `format-3.hits.tsv` has hits that were saved from it.

use std::fs::{self, File};

use serde_json::Value;

use crate::workdir::{Workdir, in_repository};

const FIXTURES: [&str; 4] = ["format-1", "format-1-segments", "format-2", "format-3"];

/// A folder whose `bncx-index` is a copy of the fixture.
pub fn with_fixture(name: &str) -> Workdir {
    let dir = Workdir::new();
    let fixture = in_repository(&format!("tests/fixtures/{name}"));
    if let Ok(zip) = File::open(format!("{fixture}.zip")) {
        zip::ZipArchive::new(zip).unwrap().extract(dir.path("bncx-index")).unwrap();
    } else {
        for file in dir.names(&fixture) {
            dir.write(
                &format!("bncx-index/{file}"),
                fs::read(format!("{fixture}/{file}")).unwrap(),
            );
        }
    }
    dir
}

/// Later releases may add keys. They may not drop or change one.
fn holds(old: &Value, new: &Value) -> bool {
    match (old, new) {
        (Value::Object(old), Value::Object(new)) => {
            old.iter().all(|(key, old)| new.get(key).is_some_and(|new| holds(old, new)))
        }
        (Value::Array(old), Value::Array(new)) => {
            old.len() == new.len() && old.iter().zip(new).all(|(old, new)| holds(old, new))
        }
        (Value::Number(old), Value::Number(new)) => {
            (old.as_f64().unwrap() - new.as_f64().unwrap()).abs() < 1e-6
        }
        _ => old == new,
    }
}

/// `changed` names what `info` may now say otherwise.
fn assert_answers_as_released(dir: &Workdir, fixture: &str, changed: &[&str]) {
    dir.ok(&["verify"]);
    let answers = in_repository(&format!("tests/fixtures/{fixture}.answers.jsonl"));
    for line in fs::read_to_string(answers).unwrap().lines() {
        let mut answer: Value = serde_json::from_str(line).unwrap();
        let mut old = answer["output"].take();
        if let Some(facts) = old.as_object_mut() {
            facts.retain(|key, _| !changed.contains(&key.as_str()));
        }

        let arguments = answer["arguments"].as_array().unwrap().iter();
        let arguments = Vec::from_iter(arguments.map(|word| word.as_str().unwrap()));
        let new = dir.json(&arguments);
        // This count compares the index with today's reading rules, so it may grow, and only grow.
        const BY_OLDER_RULES: &str = "/account/texts_by_older_rules";
        if let Some(count) = old.pointer_mut(BY_OLDER_RULES) {
            let now = new.pointer(BY_OLDER_RULES).unwrap();
            assert!(now.as_u64() >= count.as_u64());
            *count = now.clone();
        }
        assert!(holds(&old, &new), "{fixture} {arguments:?}\n{old}\n{new}");
    }
}

#[test]
fn each_fixture_gives_the_answers_of_its_release() {
    for fixture in FIXTURES {
        assert_answers_as_released(&with_fixture(fixture), fixture, &[]);
    }
}

#[test]
fn each_fixture_gives_them_after_its_segments_are_written_anew() {
    for fixture in FIXTURES {
        let dir = with_fixture(fixture);
        dir.write("added.xml", crate::workdir::bnc_text("ADD", "NEWS", "one more text"));
        dir.ok(&["index", "--update", "added.xml"]);
        dir.ok(&["remove", "ADD"]);
        assert_eq!(dir.json(&["info"])["format"], 3);
        assert_answers_as_released(&dir, fixture, &["format", "segments", "recipe"]);
    }
}

#[test]
fn each_fixture_gives_them_after_an_upgrade() {
    for fixture in FIXTURES {
        let dir = with_fixture(fixture);
        dir.ok(&["upgrade"]);
        let manifest = || fs::read_to_string(dir.path("bncx-index/meta.json")).unwrap();
        let upgraded = manifest();
        assert!(upgraded.contains("\"format\":3"));
        assert!(!upgraded.contains("\"format\":1") && !upgraded.contains("\"format\":2"));
        assert_answers_as_released(&dir, fixture, &["format", "segments"]);
        dir.ok(&["upgrade"]);
        assert_eq!(manifest(), upgraded);
    }
}

#[test]
fn a_segment_keeps_its_own_versions() {
    let dir = with_fixture("format-1-segments");
    dir.ok(&["remove", "NEW"]);
    dir.write("added.xml", crate::workdir::bnc_text("ADD", "NEWS", "one more text"));
    dir.ok(&["index", "--update", "added.xml"]);
    let manifest: Value =
        serde_json::from_slice(&fs::read(dir.path("bncx-index/meta.json")).unwrap()).unwrap();
    let versions = |segment: &Value| {
        [&segment["format"], &segment["rules"]].map(|version| version.as_u64().unwrap())
    };
    let segments =
        Vec::from_iter(manifest["bncx"]["segments"].as_array().unwrap().iter().map(versions));
    // The second is new, and holds old texts beside the added one.
    assert_eq!(segments, [[1, 1], [3, 1]]);
}

#[test]
fn an_update_reads_tei_of_older_rules_again_where_its_file_exists() {
    let dir = with_fixture("format-1-segments");
    assert!(dir.ok(&["info"]).contains("2 texts; `bncx index --update"));
    assert_eq!(dir.count(&["harbour", "--where", "id=play"]), 0);
    // The play's file turns up in another folder, and the other one has gone.
    let play = r##"<TEI xml:id="play"><teiHeader><fileDesc><publicationStmt><date when="2015"/></publicationStmt></fileDesc><profileDesc><particDesc><person xml:id="ann" sex="2"/></particDesc></profileDesc></teiHeader><text><body><div><head>The quay<note>A landing place</note></head><sp who="#ann"><speaker>ANN</speaker><p>I saw the har-<lb/>bour <stage>waves</stage> wall</p><p>grey gull</p></sp></div></body></text></TEI>"##;
    dir.write("texts/c-play.xml", play);
    dir.ok(&["index", "--update", "texts"]);
    let info = dir.json(&["info"]);
    assert_eq!([&info["texts"], &info["account"]["texts_by_older_rules"]], [4, 1]);
    assert_eq!(dir.count(&["harbour wall", "--where", "id=play"]), 1);
}

#[test]
fn format_3_keeps_its_recipe_its_relations_and_the_hits_that_were_saved_from_it() {
    let dir = with_fixture("format-3");
    let hits = in_repository("tests/fixtures/format-3.hits.tsv");
    assert_eq!(dir.count(&["--hits", &hits]), 5);
    assert_eq!(dir.count(&["--hits", &hits, "--where", "sense=weather"]), 4);
    dir.ok(&["remove", "CON"]);
    let info = dir.ok(&["info"]);
    assert!(
        ["levels.csv", "sample.model", "relations"].iter().all(|part| info.contains(part)),
        "{info}"
    );
}
