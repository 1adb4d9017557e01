//! A damaged index gives the right answer, or an error that names the file.

use std::fs;

use super::{Builder, Index, Scratch, answers, build, builder, corpus, files_in, open};
use crate::error::Error;

#[track_caller]
fn assert_names(error: &Error, name: &str) {
    assert!(
        matches!(error, Error::Damaged { path, .. } if path.ends_with(name)),
        "{name}: {error}"
    );
}

/// Ways to spoil a file; `None` deletes it.
fn spoilings(bytes: &[u8]) -> Vec<Option<Vec<u8>>> {
    let length = bytes.len();
    let flipped = (0..length).step_by(1500).chain([length / 2, length - 1]).map(|at| {
        let mut bytes = bytes.to_vec();
        bytes[at] ^= 0x10;
        bytes
    });
    let cut = [0, 1, length / 2, length - 1].map(|length| bytes[..length].to_vec());
    let others = [vec![0; length], [bytes, b"\n"].concat()];
    flipped.chain(cut).chain(others).map(Some).chain([None]).collect()
}

/// Calls `test` with each file of the index spoilt in each way.
fn with_each_spoiling(scratch: &Scratch, test: impl Fn(&str)) {
    for (name, bytes) in files_in(&scratch.path("index")) {
        let path = scratch.path("index").join(&name);
        for spoilt in if bytes.is_empty() { Vec::new() } else { spoilings(&bytes) } {
            fs::remove_file(&path).unwrap();
            spoilt.inspect(|spoilt| fs::write(&path, spoilt).unwrap());
            test(&name);
            fs::write(&path, &bytes).unwrap();
        }
    }
}

#[test]
fn verify_names_each_damaged_file_and_reading_is_never_wrong() {
    // Large enough for files of several pages, some of which a query does not read.
    let scratch = corpus(1, 150);
    let (expected, folder) = (answers(&build(&scratch)).unwrap(), scratch.path("index"));
    with_each_spoiling(&scratch, |name| {
        let damage = Index::verify(&folder).unwrap();
        assert_eq!(damage.len(), 1, "{name}");
        assert_names(&damage[0], name);
        match Index::open(&folder).and_then(|index| answers(&index)) {
            Ok(answers) => assert_eq!(answers, expected, "{name}"),
            Err(error) => assert_names(&error, name),
        }
    });
    assert!(Index::verify(&folder).unwrap().is_empty());
}

#[test]
fn a_merge_does_not_copy_damage() {
    let scratch = corpus(2, 2);
    build(&scratch);
    with_each_spoiling(&scratch, |name| {
        let outcome = Builder::new(scratch.path("merged")).merge(&[scratch.path("index")]);
        if name.ends_with(".lexicon") {
            // A merge makes its own lexicon, and never reads those of its parts.
            outcome.unwrap();
            assert!(Index::verify(scratch.path("merged")).unwrap().is_empty());
            return fs::remove_dir_all(scratch.path("merged")).unwrap();
        }
        assert_names(&outcome.unwrap_err(), name);
        assert!(!scratch.path("merged").exists());
    });
}

#[test]
fn every_byte_of_the_manifest_is_guarded() {
    let scratch = corpus(1, 1);
    build(&scratch);
    let path = scratch.path("index/meta.json");
    let bytes = fs::read(&path).unwrap();
    for at in 0..bytes.len() {
        let mut spoilt = bytes.clone();
        spoilt[at] ^= 1;
        fs::write(&path, spoilt).unwrap();
        assert_names(&Index::open(scratch.path("index")).unwrap_err(), "meta.json");
    }
}

#[test]
fn verify_lists_all_the_damage_and_a_new_build_mends_it() {
    let scratch = corpus(2, 2);
    let (expected, folder) = (answers(&build(&scratch)).unwrap(), scratch.path("index"));
    for name in
        files_in(&folder).keys().filter(|name| name.ends_with(".pos") || name.ends_with(".idx"))
    {
        fs::remove_file(folder.join(name)).unwrap();
    }
    assert_eq!(Index::verify(&folder).unwrap().len(), 2);
    assert_eq!(answers(&build(&scratch)).unwrap(), expected);

    fs::write(folder.join("meta.json"), "{").unwrap();
    assert_eq!(answers(&build(&scratch)).unwrap(), expected);
    assert_eq!(files_in(&folder).len(), 12);
}

#[test]
fn an_update_does_not_take_a_lost_manifest_for_an_empty_index() {
    let scratch = corpus(2, 2);
    build(&scratch);
    fs::rename(scratch.path("index/meta.json"), scratch.path("copy")).unwrap();
    let outcome = builder(&scratch).update(&[scratch.path("texts/T0.xml")]);
    assert_names(&outcome.unwrap_err(), "meta.json");
    fs::rename(scratch.path("copy"), scratch.path("index/meta.json")).unwrap();
    assert_eq!(answers(&open(&scratch)).unwrap().ids, ["T0", "T1"]);
}
