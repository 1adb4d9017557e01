//! The parts add up to the whole: the rows of a distribution, and the sentences of a text.

use std::collections::BTreeSet;

use super::corpus::{Dialect, Written, each_and_mixed, random_texts};
use super::requests::{QUERIES, Row, given, rows, try_run};
use super::{pick, seeded};
use crate::ops::NoteCode;
use crate::query::keys::Key;

fn sum(rows: &[Row], column: &str) -> u64 {
    rows.iter().map(|row| row[column].as_u64().unwrap()).sum()
}

#[test]
fn the_rows_of_a_distribution_add_up_in_hits_and_in_words() {
    for mut random in seeded(1) {
        for index in each_and_mixed(&mut random).iter().map(|written| &written.index) {
            let keys = Key::all(index).unwrap();
            for key in &keys {
                let other = pick(&mut random, &keys);
                let by = if other == *key || random.below(2) == 0 {
                    key.name()
                } else {
                    format!("{},{}", key.name(), other.name())
                };
                // Hits of one token cross no edge.
                let query = pick(&mut random, &QUERIES[..3]);
                let mut options = given(&[("query", query), ("where", "id!=T1*")]);
                let (table, summary) = try_run(
                    index,
                    "distribution",
                    &[options.clone(), given(&[("by", &by)])].concat(),
                )
                .unwrap();
                if summary.has_note(NoteCode::SeveralValues) {
                    continue;
                }
                if summary.has_note(NoteCode::OnlySpeech) {
                    options.extend(given(&[("where", "speaker.id=*")]));
                }
                let (_, whole) = try_run(index, "query", &options).unwrap();
                assert_eq!(whole.facts["count"], sum(&table, "count"), "{by} {query}");
                assert_eq!(whole.facts["words"], sum(&table, "words"), "{by} {query}");
            }
        }
    }
}

#[test]
fn the_sentences_around_hits_are_the_lines_of_the_text() {
    let letters = |line: &Row, columns: &[&str]| -> String {
        columns
            .iter()
            .flat_map(|&column| line[column].as_str().unwrap().split_whitespace())
            .collect()
    };
    for mut random in seeded(2) {
        let texts = random_texts(&mut random);
        for dialect in Dialect::all() {
            let Written { index, .. } = &Written::new(&texts, &[dialect]);
            let lines = rows(index, "show", &[("text", "T00")]);
            let hits =
                rows(index, "query", &[("query", "[]"), ("where", "id=T00"), ("context", "s")]);
            let shown = BTreeSet::from_iter(lines.iter().map(|line| letters(line, &["content"])));
            let around = BTreeSet::from_iter(
                hits.iter().map(|hit| letters(hit, &["left", "match", "right"])),
            );
            assert_eq!(around, shown, "{dialect:?}");
            assert_eq!(sum(&lines, "end") - sum(&lines, "start"), hits.len() as u64, "{dialect:?}");
        }
    }
}
