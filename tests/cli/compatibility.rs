//! An index of each released format opens whole. A fixture is never rebuilt once it is released.

use std::fs;

use crate::workdir::{Workdir, in_repository};

/// Each is an index of `data-sample`, whose texts must therefore stay as they are.
const FIXTURES: [&str; 1] = ["tests/fixtures/format-1"];

#[test]
fn each_fixture_has_every_token_region_and_heading_of_a_fresh_build() {
    let dir = Workdir::with_sample();
    let views: [&[&str]; 7] = [
        &["query", "[]", "--context", "1", "--tokens", "--marks"],
        &["query", "--hw", "ankle"],
        &["heads"],
        &["texts"],
        &["search", "storm", "\"harbour wall\""],
        &["distribution", "--by", "speaker.sex"],
        &["outline", "FIC"],
    ];
    for fixture in FIXTURES.map(in_repository) {
        dir.ok(&["verify", "-i", &fixture]);
        for view in views {
            assert_eq!(dir.rows(&[view, &["-i", &fixture]].concat()), dir.rows(view), "{view:?}");
        }
        assert_eq!(
            dir.ok(&["export", "--to", "vrt", "-i", &fixture]),
            dir.ok(&["export", "--to", "vrt"])
        );
        assert_eq!(dir.fingerprint(&fixture), dir.fingerprint("bncx-index"));
    }
}

#[test]
fn each_fixture_can_be_changed() {
    let dir = Workdir::with_sample();
    dir.ok(&["remove", "NEW"]);
    for (number, fixture) in FIXTURES.map(in_repository).iter().enumerate() {
        let copy = format!("copy-{number}");
        for name in dir.names(fixture) {
            dir.write(&format!("{copy}/{name}"), fs::read(dir.path(fixture).join(&name)).unwrap());
        }
        dir.ok(&["remove", "NEW", "-i", &copy]);
        assert_eq!(dir.fingerprint(&copy), dir.fingerprint("bncx-index"));
    }
}
