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
