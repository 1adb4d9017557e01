//! The lexicon, against sorting and counting the strings themselves.

use super::*;
use crate::index::ValueOrder;
use crate::index::store::manifest::Manifest;
use crate::text::fold::{collation_key, fold_case};

/// Words that differ only in case or accents, or only after the 16 bytes that the merge compares first.
fn hard_word(random: &mut Random) -> String {
    const PARTS: [&str; 10] = ["a", "A", "é", "É", "e", "z", "ß", "ss", "-", "internationalisa"];
    (0..1 + random.below(3)).map(|_| PARTS[random.below(PARTS.len() as u64) as usize]).collect()
}

fn in_many_segments(seed: u64) -> (Scratch, Index) {
    let (scratch, mut random) = (Scratch::new(), Random::new(seed));
    for number in 0..6 {
        let words = (0..60).map(|_| format!("<w c5='NN1'>{} </w>", hard_word(&mut random)));
        let text = format!(
            "<bncDoc xml:id='T{number}'><wtext><s>{}<c c5='PUN'>-</c></s></wtext></bncDoc>",
            String::from_iter(words)
        );
        scratch.write(&format!("texts/T{number}.xml"), text);
    }
    builder(&scratch).segment_bytes(1).build(&[scratch.path("texts")]).unwrap();
    let index = open(&scratch);
    assert!(index.segments().len() > 2);
    (scratch, index)
}

fn assert_ranks_follow_the_strings(index: &Index) {
    for order in [ValueOrder::Exact, ValueOrder::Folded, ValueOrder::Collated] {
        let key = |word: &str| match order {
            ValueOrder::Exact => word.to_owned(),
            ValueOrder::Folded => fold_case(word).into_owned(),
            ValueOrder::Collated => collation_key(word),
        };
        let ranks = index.value_ranks("word", order).unwrap();
        // For each key, its rank and its number of tokens.
        let mut expected: BTreeMap<String, (u32, u64)> = BTreeMap::from([(String::new(), (0, 0))]);
        for (number, segment) in index.segments().iter().enumerate() {
            let by_type = ranks.in_segment(number).unwrap().all();
            let tokens =
                segment.tokens().unwrap().view(Span::new(0, segment.token_count())).unwrap();
            for (type_id, word) in tokens.iter().zip(column(index, number, "word")) {
                let rank = by_type[type_id as usize];
                let (known_rank, count) = expected.entry(key(word)).or_insert((rank, 0));
                assert_eq!(*known_rank, rank, "{word}");
                *count += 1;
            }
        }
        let (found_ranks, counts): (Vec<u32>, Vec<u64>) = expected.values().copied().unzip();
        assert_eq!(found_ranks, Vec::from_iter(0..expected.len() as u32));
        if order != ValueOrder::Collated {
            assert_eq!(ranks.counts(true).unwrap(), counts);
            assert_eq!(ranks.counts_of(found_ranks.iter().copied(), true).unwrap(), counts);
            assert_eq!(ranks.counts(false).unwrap().iter().sum::<u64>(), index.word_count());
            let spell = ranks.speller().unwrap();
            assert!(expected.iter().all(|(key, &(rank, _))| spell(rank) == *key));
        }
    }
}

#[test]
fn ranks_and_counts_are_those_of_the_strings_with_a_stored_lexicon_and_without() {
    for seed in 0..4 {
        let (scratch, index) = in_many_segments(seed);
        assert!(index.manifest().lexicon.is_some());
        assert_ranks_follow_the_strings(&index);
        let manifest = Manifest { lexicon: None, ..index.manifest().clone() };
        assert_ranks_follow_the_strings(&Index::open_as(&scratch.path("index"), manifest).unwrap());
    }
}

#[test]
fn the_lexicon_is_written_again_only_if_the_segments_change_or_it_is_damaged() {
    let (scratch, first) = in_many_segments(0);
    let entry = first.manifest().lexicon.clone().unwrap();
    drop(first);
    builder(&scratch).segment_bytes(1).upgrade().unwrap();
    assert_eq!(open(&scratch).manifest().lexicon.as_ref(), Some(&entry));

    let path = scratch.path("index").join(&entry.file);
    let mut bytes = fs::read(&path).unwrap();
    bytes[0] ^= 1;
    fs::write(&path, bytes).unwrap();
    let counted = open(&scratch)
        .value_ranks("word", ValueOrder::Exact)
        .and_then(|ranks| ranks.speller().map(drop));
    assert!(counted.unwrap_err().to_string().contains(&entry.file));
    builder(&scratch).segment_bytes(1).upgrade().unwrap();
    assert_ranks_follow_the_strings(&open(&scratch));

    fs::remove_file(
        scratch.path("index").join(open(&scratch).manifest().lexicon.clone().unwrap().file),
    )
    .unwrap();
    builder(&scratch).remove(&["T2"]).unwrap();
    assert_ranks_follow_the_strings(&open(&scratch));
}

#[test]
fn a_token_is_counted_from_the_lexicon_and_the_postings_as_by_its_lines() {
    use crate::ops::{Concordance, Distribution, Freq};
    use crate::query::Query;
    for seed in 0..3 {
        let (_scratch, index) = in_many_segments(seed);
        for value in
            ["a", "É", "ss", "ß", "-", "a.*", ".*ss", "z|e", "internationalisa.?", "none", ""]
        {
            for flag in ["", "%c", "%d"] {
                let query = Query::cql(format!("[word=\"{value}\"{flag}]"));
                let search = index.search(&query).unwrap();
                let lines: Vec<_> = search.hits().map(Result::unwrap).collect();
                let mut by_text: BTreeMap<&str, u64> = BTreeMap::new();
                for line in &lines {
                    *by_text.entry(&line.text).or_default() += 1;
                }
                let tally = search.tally().unwrap();
                let expected = (lines.len() as u64, lines.len() as u64, by_text.len() as u64);
                assert_eq!(
                    (search.count().unwrap(), tally.hits(), tally.texts),
                    expected,
                    "{value}{flag}"
                );
                let page = index.run_page(&Concordance::new().query(query.clone()), 2, 3).unwrap();
                assert_eq!(page.rows, Vec::from_iter(lines.iter().skip(2).take(3).cloned()));
                let table = index.run(&Distribution::new().query(query).by(["id"])).unwrap();
                let counts = table.rows.iter().map(|row| row.count).filter(|&count| count > 0);
                assert_eq!(counts.sum::<u64>(), lines.len() as u64);
            }
        }
        // A page's ranges come from the postings where those fit, and ranges that choose rows from a scan.
        for case in [false, true] {
            let list = Freq::new().case(case).dispersion(true);
            let all = index.run(&list).unwrap().rows;
            for (number, row) in (0..).zip(&all).take(12) {
                assert_eq!(
                    index.run_page(&list, number, 1).unwrap().rows,
                    std::slice::from_ref(row)
                );
                let lines = index.search(&Query::cql(format!(
                    "[word=\"{}\"{} & c5=\"NN1\"]",
                    row.values[0],
                    if case { "" } else { "%c" }
                )));
                assert_eq!(row.spread.unwrap().range, lines.unwrap().tally().unwrap().texts);
            }
        }
    }
}

#[test]
fn an_index_of_region_starts_changes_no_lookup() {
    let (_scratch, index) = in_many_segments(0);
    let sample = crate::support::scratch::Scratch::new();
    builder(&sample).build(&[concat!(env!("CARGO_MANIFEST_DIR"), "/data-sample/bnc")]).unwrap();
    for segment in index.segments().iter().chain(open(&sample).segments()) {
        for regions in segment.all_regions().unwrap() {
            let starts = regions.starts.map(|start| start);
            for _ in 0..2 {
                for position in 0..segment.token_count() + 600 {
                    let before = |position| starts.partition_point(|&start| start < position);
                    assert_eq!(
                        regions.starting_in(Span::new(position, position + 21)),
                        before(position)..before(position + 21)
                    );
                }
                regions.index_starts();
            }
        }
    }
}
