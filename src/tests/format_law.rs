//! One text gives the same counts in every format, for the same questions asked by role.

use super::corpus::{Dialect, Text, Token, Written, random_texts};
use super::requests::{Row, answered, given, rows, try_run};
use super::seeded;
use crate::ops::CATALOG;
use crate::{Index, Query};

fn count(index: &Index, query: &Query) -> u64 {
    index.search(query).unwrap().count().unwrap()
}

fn tokens(texts: &[Text]) -> impl Iterator<Item = &Token> {
    texts.iter().flat_map(|text| &text.sentences).flat_map(|(_, tokens)| tokens)
}

#[test]
fn a_role_finds_the_tokens_that_were_written_with_it() {
    type TokenTest = fn(&Token) -> bool;
    let is_verb: TokenTest = |token| token.classes[0] == "VERB";
    let questions: [(Query, TokenTest); 9] = [
        (Query::simple("_NN?"), |token| token.tag.starts_with("NN")),
        (Query::cql(r#"[tag="VVD"]"#), |token| token.tag == "VVD"),
        (Query::simple("{sail/N}"), |token| token.lemma == "sail" && token.tag == "NN1"),
        (Query::cql(r#"[class="VERB"]"#), is_verb),
        (Query::cql(r#"[pos="VERB"]"#), |token| token.classes[0] == "VERB"),
        (Query::every_word().with_word_classes(["verb"]), is_verb),
        (Query::cql(r#"[lempos=".*-[v]"]"#), is_verb),
        (Query::cql(r#"[lempos="old-j|sail-v"]"#), |token| {
            token.lemma == "old" || token.tag.starts_with('V')
        }),
        (Query::every_word().with_headwords(["old", "b*"]), |token| {
            ["old", "boat"].contains(&token.lemma)
        }),
    ];
    let mut has_mixed_one_way = false;
    for mut random in seeded(2) {
        let texts = random_texts(&mut random);
        let tagged = Dialect::tagged();
        for dialects in tagged.chunks(1).chain([&tagged[..]]) {
            let mut written = Written::new(&texts, dialects);
            // Dialects meet either within a segment or across segments, and roles must hold both ways.
            if dialects.len() > 1 && std::mem::replace(&mut has_mixed_one_way, true) {
                written = Written::of_files(written.folder, 1);
            }
            let index = &written.index;
            for (query, holds) in &questions {
                // What `pos` means is each dialect's own affair, so it is no role in a mixed index.
                if dialects.len() == 1 || !query.text.as_deref().unwrap_or("").contains("[pos") {
                    let expected =
                        tokens(&texts).filter(|token| holds(token)).count() * dialects.len();
                    assert_eq!(count(index, query), expected as u64, "{dialects:?} {query:?}");
                }
            }
            let line = &rows(index, "query", &[("word", "boats"), ("tags", "")])[0];
            assert_eq!(line["match"], "boats/NN2", "{dialects:?}");
        }
    }
}

#[test]
fn every_operation_gives_the_same_counts_in_every_tagged_format() {
    // Dialects name their word classes differently, which may also change the order of equal rows.
    let counts = |rows: &[Row]| {
        let mut counts = Vec::from_iter(
            rows.iter().map(|row| row.get("count").and_then(|count| count.as_u64())),
        );
        counts.sort();
        counts
    };
    for mut random in seeded(1) {
        let texts = random_texts(&mut random);
        let all = Vec::from_iter(
            Dialect::tagged()
                .into_iter()
                .map(|dialect| (dialect, Written::new(&texts, &[dialect]))),
        );
        for (name, _) in CATALOG {
            for (options, expected, _) in
                answered(&mut random, &all[0].1.index, name, &given(&[]), 4)
            {
                for (dialect, other) in &all[1..] {
                    let (found, _) = try_run(&other.index, name, &options)
                        .unwrap_or_else(|error| panic!("{dialect:?} {name} {options:?}: {error}"));
                    assert_eq!(counts(&found), counts(&expected), "{dialect:?} {name} {options:?}");
                }
            }
        }
    }
}

#[test]
fn untagged_formats_give_the_same_words() {
    for mut random in seeded(3) {
        let texts = random_texts(&mut random);
        let words = |dialect| {
            let written = Written::new(&texts, &[dialect]);
            let lines = rows(&written.index, "query", &[("query", "[]"), ("context", "0")]);
            Vec::from_iter(lines.into_iter().map(|line| line["match"].clone()))
        };
        let expected = words(Dialect::PlainText);
        assert!(expected.len() > tokens(&texts).count());
        for dialect in Dialect::all().into_iter().filter(|dialect| !dialect.is_tagged()) {
            assert_eq!(words(dialect), expected, "{dialect:?}");
        }
    }
}
