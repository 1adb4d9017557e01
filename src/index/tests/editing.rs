//! After updates, removals and merges, an index reads as a fresh build does.

use std::collections::BTreeSet;
use std::fs;
use std::path::PathBuf;

use proptest::collection::{btree_map, vec};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use super::{
    Builder, Index, Scratch, answers, bnc_text, build, builder, corpus, files_in, ids, open,
};

const FILES: u64 = 10;

#[derive(Clone, Debug)]
enum Step {
    /// Adds or replaces files, each given by its number and a seed.
    Update(Vec<(u64, u64)>),
    /// The same, through another index.
    Merge(Vec<(u64, u64)>),
    Remove(u64),
}

fn step() -> impl Strategy<Value = Step> {
    let files = || btree_map(0..FILES, 0..100u64, 1..4).prop_map(Vec::from_iter);
    prop_oneof![
        2 => files().prop_map(Step::Update),
        1 => files().prop_map(Step::Merge),
        2 => (0..FILES).prop_map(Step::Remove),
    ]
}

fn file_name(number: u64) -> String {
    format!("texts/T{number}.xml")
}

/// Some files share an id, some are empty, and some hold two texts with other attributes.
fn write_files(scratch: &Scratch, files: &[(u64, u64)]) -> Vec<PathBuf> {
    let write = |&(number, seed): &(u64, u64)| {
        let markup = match number % 4 {
            3 => format!(
                "<teiCorpus><TEI><text><div><head>The tide</head>{seed} <hi>turns</hi></div></text>\
                 </TEI><TEI><text>[<w lemma='tide' a{seed}='x'>tide</w>]</text></TEI></teiCorpus>"
            ),
            _ => bnc_text(&format!("T{}", number % 8), seed, seed % 4),
        };
        scratch.write(&file_name(number), markup)
    };
    files.iter().map(write).collect()
}

fn take(step: &Step, scratch: &Scratch, builder: &Builder) {
    match step {
        Step::Update(files) => {
            write_files(scratch, files);
            builder.update(&[scratch.path("texts")]).unwrap();
        }
        Step::Merge(files) => {
            let other = scratch.path("other");
            Builder::new(&other).build(&write_files(scratch, files)).unwrap();
            builder.merge(&[other]).unwrap();
        }
        Step::Remove(number) => {
            let (index, name) = (open(scratch), file_name(*number));
            let mut texts = index.text_ids().unwrap();
            texts.retain(|(_, at)| {
                index.segments()[at.segment].texts().unwrap().path(at.text).ends_with(&name)
            });
            if !texts.is_empty() && texts.len() < index.text_count() as usize {
                builder.remove(&texts.iter().map(|&(id, _)| id).collect::<Vec<_>>()).unwrap();
                fs::remove_file(scratch.path(&name)).unwrap();
            }
        }
    }
}

fn fresh(scratch: &Scratch) -> Index {
    Builder::new(scratch.path("fresh")).build(&[scratch.path("texts")]).unwrap();
    Index::open(scratch.path("fresh")).unwrap()
}

fn segment_ids(index: &Index) -> BTreeSet<String> {
    index.manifest().segments.iter().map(|segment| segment.id.clone()).collect()
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 24,
        rng_seed: RngSeed::Fixed(2),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_sequence_of_changes_equals_a_fresh_build(
        steps in vec(step(), 1..8),
        segment_bytes in select(vec![1, 4_000, 20_000, 1 << 30]),
    ) {
        let scratch = Scratch::new();
        let builder = builder(&scratch).segment_bytes(segment_bytes);
        builder.build(&write_files(&scratch, &[(1, 1), (3, 2), (5, 3), (8, 6)])).unwrap();
        for step in &steps {
            take(step, &scratch, &builder);
            let index = open(&scratch);
            prop_assert_eq!(answers(&index).unwrap(), answers(&fresh(&scratch)).unwrap());
            prop_assert_eq!(files_in(index.path()).len(), 4 + 8 * index.segments().len());
        }
    }
}

#[test]
fn many_small_updates_leave_few_segments() {
    const UPDATES: u64 = 48;
    let orders: [fn(u64) -> u64; 3] = [|at| at, |at| UPDATES - at, |at| at * 29 % UPDATES];
    for order in orders {
        let scratch = Scratch::new();
        // One text is too large to count as small, and all would fill a few segments.
        let builder = builder(&scratch).segment_bytes(12 * bnc_text("T", 1, 1).len() as u64);
        for number in (0..UPDATES).map(order) {
            let name = format!("texts/{number:02}.xml");
            builder.update(&[scratch.write(&name, bnc_text(&name, 1, 1))]).unwrap();
        }
        let index = open(&scratch);
        assert!(index.segments().len() <= 12, "{} segments", index.segments().len());
        assert_eq!(answers(&index).unwrap(), answers(&fresh(&scratch)).unwrap());
    }
}

#[test]
fn an_update_reads_and_writes_only_what_has_changed() {
    let scratch = corpus(4, 3);
    let (builder, texts) = (builder(&scratch).segment_bytes(1), [scratch.path("texts")]);
    builder.build(&texts).unwrap();
    let before = segment_ids(&open(&scratch));
    assert_eq!(builder.update(&texts).unwrap().files_unchanged, 4);
    assert_eq!(segment_ids(&open(&scratch)), before);

    scratch.write("texts/T2.xml", bnc_text("T2", 9, 3));
    let report = builder.update(&texts).unwrap();
    assert_eq!((report.files_read, report.files_unchanged), (1, 3));
    assert_eq!(segment_ids(&open(&scratch)).intersection(&before).count(), 3);
}

#[test]
fn an_update_keeps_the_text_of_a_file_that_fails_or_has_gone() {
    let scratch = corpus(3, 2);
    let before = answers(&build(&scratch)).unwrap();
    scratch.write("texts/T1.xml", "<bncDoc>");
    fs::remove_file(scratch.path("texts/T2.xml")).unwrap();
    let report = builder(&scratch).update(&[scratch.path("texts")]).unwrap();
    assert_eq!((report.files_failed, report.problems.len()), (1, 3));
    assert_eq!(answers(&open(&scratch)).unwrap(), before);
}

#[test]
fn a_corpus_that_has_moved_is_not_doubled() {
    let scratch = corpus(3, 2);
    let before = answers(&build(&scratch)).unwrap();
    fs::rename(scratch.path("texts"), scratch.path("moved")).unwrap();
    builder(&scratch).update(&[scratch.path("moved")]).unwrap();
    assert_eq!(answers(&open(&scratch)).unwrap(), before);
}

#[test]
fn removal_takes_all_the_ids_or_none_and_may_empty_the_index() {
    let scratch = corpus(2, 2);
    build(&scratch);
    let error = builder(&scratch).remove(&["T0", "T7"]).unwrap_err();
    assert!(error.to_string().contains("`T7`"));
    assert_eq!(ids(&open(&scratch)), ["T0", "T1"]);
    builder(&scratch).remove(&["T0", "t1"]).unwrap();
    assert!(answers(&open(&scratch)).unwrap().ids.is_empty());
}

#[test]
fn an_update_brings_back_a_text_removed_from_a_file_of_several() {
    // Many segments, and one.
    for segment_bytes in [1, 1 << 30] {
        let scratch = corpus(2, 2);
        write_files(&scratch, &[(3, 1)]);
        let (builder, texts) =
            (builder(&scratch).segment_bytes(segment_bytes), [scratch.path("texts")]);
        builder.build(&texts).unwrap();
        builder.remove(&["T3-1"]).unwrap();
        assert_eq!(ids(&open(&scratch)), ["T0", "T1", "T3-2"]);
        builder.update(&texts).unwrap();
        assert_eq!(ids(&open(&scratch)), ["T0", "T1", "T3-1", "T3-2"]);
    }
}

#[test]
fn a_merge_needs_neither_the_files_nor_afterwards_the_parts() {
    let scratch = corpus(4, 2);
    let expected = answers(&fresh(&scratch)).unwrap();
    let parts = [("parts/odd", [1, 3]), ("parts/even", [0, 2])].map(|(name, numbers)| {
        let files = numbers.map(|number| scratch.path(&file_name(number)));
        Builder::new(scratch.path(name)).build(&files).unwrap();
        scratch.path(name)
    });
    fs::remove_dir_all(scratch.path("texts")).unwrap();
    builder(&scratch).merge(&parts).unwrap();
    builder(&scratch).merge(&[scratch.path("index")]).unwrap();
    fs::remove_dir_all(scratch.path("parts")).unwrap();
    assert_eq!(answers(&open(&scratch)).unwrap(), expected);
}

#[test]
fn an_update_keeps_the_text_of_a_file_that_is_now_no_text() {
    for content in ["<!DOCTYPE html><html><body>404</body></html>", "<TEI><teiHeader/></TEI>"] {
        let scratch = corpus(2, 2);
        let before = answers(&build(&scratch)).unwrap();
        scratch.write("texts/T1.xml", content);
        assert_eq!(builder(&scratch).update(&[scratch.path("texts")]).unwrap().files_failed, 1);
        assert_eq!(answers(&open(&scratch)).unwrap(), before);
    }
}

#[test]
fn another_text_with_the_name_and_size_of_a_file_that_has_gone_is_no_move() {
    let scratch = corpus(0, 0);
    let letter = |word: &str| format!("<TEI><text><p>{word}</p></text></TEI>");
    scratch.write("texts/a/letter.xml", letter("ebb"));
    scratch.write("texts/b/letter.xml", letter("low"));
    build(&scratch);
    fs::remove_dir_all(scratch.path("texts")).unwrap();
    scratch.write("texts/c/letter.xml", letter("sea"));
    scratch.write("texts/d/letter.xml", letter("ebb"));
    let report = builder(&scratch).update(&[scratch.path("texts")]).unwrap();
    let gone = report.problems.iter().filter(|problem| problem.cause.contains("has gone"));
    assert!(matches!(Vec::from_iter(gone)[..], [only] if only.path.ends_with("b/letter.xml")));
    assert_eq!(super::column(&open(&scratch), 0, "word"), ["low", "sea", "ebb"]);
}
