//! Who may write to a folder, and what readers see meanwhile.

use std::fs;

use super::{Builder, Index, Scratch, answers, build, builder, corpus, files_in, ids, open};
use crate::error::Error;
use crate::index::store::Folder;
use crate::index::store::manifest::FORMAT;
use crate::support::disk::SystemDisk;

#[test]
fn a_folder_without_an_index_says_so() {
    let scratch = corpus(1, 1);
    for name in ["missing", "texts", "texts/T0.xml"] {
        assert!(matches!(Index::open(scratch.path(name)), Err(Error::NoIndex(_))), "{name}");
    }
    assert!(matches!(builder(&scratch).remove(&["T0"]), Err(Error::NoIndex(_))));
    assert!(!scratch.path("index").exists());
}

#[test]
fn a_newer_format_is_refused_and_left_alone() {
    let scratch = corpus(1, 1);
    let (index, folder) = (build(&scratch), scratch.path("index"));
    let mut manifest = index.manifest().clone();
    manifest.format += 1;
    scratch.write("index/meta.json", manifest.to_bytes());
    let before = files_in(&folder);
    for error in [
        Index::open(&folder).unwrap_err(),
        Index::verify(&folder).unwrap_err(),
        builder(&scratch).update(&[scratch.path("texts")]).unwrap_err(),
        builder(&scratch).remove(&["T0"]).unwrap_err(),
        Builder::new(scratch.path("other")).merge(&[&folder]).unwrap_err(),
    ] {
        assert!(
            matches!(error, Error::NewerFormat { found, .. } if found == FORMAT + 1),
            "{error}"
        );
    }
    assert!(files_in(&folder) == before);
}

#[test]
fn a_second_writer_is_told_and_a_reader_is_not_held_up() {
    let scratch = corpus(2, 1);
    build(&scratch);
    let (builder, texts) = (builder(&scratch), [scratch.path("texts")]);
    let first = Folder::lock(&scratch.path("index"), &SystemDisk).unwrap();
    for outcome in [
        builder.build(&texts),
        builder.update(&texts),
        builder.remove(&["T0"]),
        builder.merge(&[scratch.path("index")]),
    ] {
        assert!(matches!(outcome, Err(Error::Busy(_))));
    }
    assert_eq!(ids(&open(&scratch)), ["T0", "T1"]);
    drop(first);
    builder.remove(&["T0"]).unwrap();
}

#[test]
fn a_folder_that_holds_anything_else_is_never_written() {
    let scratch = corpus(1, 1);
    build(&scratch);
    scratch.write("index/thesis.txt", "mine");
    scratch.write("settings/meta.json", r#"{"segments": []}"#);
    scratch.write("hidden/.profile", "mine");
    scratch.write(&format!("lookalike/{}.idx", "0".repeat(32)), "mine");
    for folder in
        ["index", "texts", "settings", "hidden", "lookalike"].map(|name| scratch.path(name))
    {
        let before = files_in(&folder);
        let error = Builder::new(&folder).build(&[scratch.path("texts")]).unwrap_err();
        assert!(error.to_string().contains("not part of a bncx index"), "{error}");
        assert!(files_in(&folder) == before);
    }
    assert!(Builder::new(scratch.path("texts/T0.xml")).build(&[scratch.path("texts")]).is_err());
}

#[test]
fn the_next_writer_removes_what_a_killed_one_left() {
    let scratch = corpus(1, 1);
    let leave_files = || {
        scratch.write(&format!("index/{}.pos", "a".repeat(32)), "half");
        scratch.write("index/meta.json.next", "{");
    };
    // As a first build leaves it.
    scratch.write("index/bncx.lock", [0]);
    leave_files();
    assert!(matches!(Index::open(scratch.path("index")), Err(Error::NoIndex(_))));
    for _ in 0..2 {
        builder(&scratch).update(&[scratch.path("texts")]).unwrap();
        assert_eq!(files_in(&scratch.path("index")).len(), 12);
        leave_files();
        assert!(Index::verify(scratch.path("index")).unwrap().is_empty());
    }
}

#[test]
fn a_copy_of_the_folder_without_its_lock_is_an_index() {
    let scratch = corpus(2, 1);
    let expected = answers(&build(&scratch)).unwrap();
    let elsewhere = Scratch::new();
    fs::remove_file(scratch.path("index/bncx.lock")).unwrap();
    for (name, bytes) in files_in(&scratch.path("index")) {
        elsewhere.write(&format!("index/{name}"), bytes);
    }
    assert_eq!(answers(&open(&elsewhere)).unwrap(), expected);
    builder(&elsewhere).remove(&["T0"]).unwrap();
}

#[test]
fn an_open_index_outlives_its_replacement() {
    let scratch = corpus(2, 3);
    let expected = answers(&build(&scratch)).unwrap();
    let unread = open(&scratch);
    builder(&scratch).build(&[scratch.path("texts/T1.xml")]).unwrap();
    assert_eq!(answers(&unread).unwrap(), expected);
}

#[test]
fn a_reader_during_rebuilds_sees_the_old_index_or_the_new() {
    let scratch = corpus(2, 3);
    let rebuild = |round: usize| {
        builder(&scratch).build(&[scratch.path(&format!("texts/T{}.xml", round % 2))]).unwrap();
    };
    let states = [0, 1].map(|round| {
        rebuild(round);
        answers(&open(&scratch)).unwrap()
    });
    std::thread::scope(|scope| {
        let writer = scope.spawn(|| (0..40).for_each(rebuild));
        while !writer.is_finished() {
            assert!(states.contains(&answers(&open(&scratch)).unwrap()));
            assert!(Index::verify(scratch.path("index")).unwrap().is_empty());
        }
    });
}

#[test]
fn a_file_managers_litter_blocks_no_write_and_stays() {
    let scratch = corpus(2, 1);
    let litter = ["._meta.json", ".directory", "Desktop.ini"];
    for name in litter {
        scratch.write(&format!("index/{name}"), "x");
    }
    build(&scratch);
    builder(&scratch).remove(&["T0"]).unwrap();
    assert!(litter.iter().all(|name| scratch.path("index").join(name).exists()));
    scratch.write("index/.notes", "mine");
    assert!(builder(&scratch).remove(&["T1"]).unwrap_err().to_string().contains(".notes"));
}
