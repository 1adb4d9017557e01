//! Arrows find what a naive matcher does, which tries every token for every token of the pattern.

use std::collections::{BTreeMap, BTreeSet};

use super::{Corpus, Text, Token, files};
use crate::Query;
use crate::note::NoteCode;
use crate::support::random::Random;
use crate::tests::requests::{given, rows, try_run};
use crate::tests::{pick, seeded};

type Test = (&'static str, fn(Token) -> bool);
pub(super) type Name = (&'static str, fn(&str) -> bool);

const TESTS: [Test; 5] = [
    ("_", |_| true),
    ("[]", |_| true),
    (r#""boat""#, |(lemma, _)| lemma == "boat"),
    (r#"[class="NOUN"]"#, |(_, tag)| tag == "NN1"),
    (r#"[hw!="sail|old"]"#, |(lemma, _)| !["sail", "old"].contains(&lemma)),
];

const TREE_NAMES: [Name; 4] = [
    ("", |_| true),
    ("nsubj", |name| name == "nsubj"),
    ("nsubj.*", |name| name.starts_with("nsubj")),
    ("obj|amod", |name| name == "obj" || name == "amod"),
];

struct Pattern {
    test: Test,
    /// Each with whether it is negated.
    arrows: Vec<(Name, bool, Pattern)>,
}

impl Pattern {
    fn random(random: &mut Random, names: &[Name], arrows: u64) -> Pattern {
        let mut pattern = Pattern { test: pick(random, &TESTS), arrows: Vec::new() };
        let mut left = arrows;
        while left > 0 {
            let below = random.below(left);
            left -= below + 1;
            pattern.arrows.push((
                pick(random, names),
                random.below(5) == 0,
                Pattern::random(random, names, below),
            ));
        }
        pattern
    }

    fn cql(&self) -> String {
        let arrow = |((name, _), is_negated, dependent): &(Name, bool, Pattern)| {
            format!("{}-{name}-> ({})", if *is_negated { "!" } else { "" }, dependent.cql())
        };
        format!("{} {}", self.test.0, Vec::from_iter(self.arrows.iter().map(arrow)).join(" ; "))
    }

    /// Each list of different tokens that matches with `head` first.
    fn matches(&self, text: &Text, head: usize) -> Vec<Vec<usize>> {
        let mut ways = Vec::from_iter((self.test.1)(text.tokens[head]).then(|| vec![head]));
        for ((_, fits), is_negated, dependent) in &self.arrows {
            let own = text
                .edges
                .iter()
                .filter(|&&(from, name, to)| from == head && to != head && fits(name));
            let mut below = Vec::from_iter(own.flat_map(|&(.., to)| dependent.matches(text, to)));
            below.retain(|way| !way.contains(&head));
            if *is_negated {
                ways.retain(|_| below.is_empty());
            } else {
                ways = ways
                    .iter()
                    .flat_map(|way| below.iter().map(move |more| [&way[..], more].concat()))
                    .collect();
            }
        }
        ways.retain(|way| BTreeSet::from_iter(way).len() == way.len());
        ways
    }
}

/// Holds random patterns to the model. `place` is the attribute that has each token's place in its text.
pub(super) fn check_random_patterns(
    random: &mut Random,
    corpus: &Corpus,
    texts: &[Text],
    names: &[Name],
    place: &str,
) {
    let mut all_hits = 0;
    for _ in 0..25 {
        let arrows = 1 + random.below(3);
        let pattern = Pattern::random(random, names, arrows);
        let is_root = random.below(8) == 0;
        let reach = pick(random, &[3, 100]);
        let query =
            format!("{}{} within {reach}", if is_root { "^--> " } else { "" }, pattern.cql());
        // Each hit, with the head of its first match.
        let mut expected = BTreeMap::new();
        for (number, text) in texts.iter().enumerate() {
            for head in (0..text.tokens.len())
                .filter(|&head| !is_root || text.edges.contains(&(head, "root", head)))
            {
                for way in pattern.matches(text, head) {
                    let (first, last) = (*way.iter().min().unwrap(), *way.iter().max().unwrap());
                    if last - first <= reach {
                        expected.entry((number, first, last + 1)).or_insert(head);
                    }
                }
            }
        }
        let slot = format!("t1.{place}");
        let printed = corpus.index.search(&Query::new(&query)).unwrap().cql();
        for query in [&query, &printed] {
            let lines = rows(&corpus.index, "query", &[("query", query), ("columns", &slot)]);
            let found = lines.iter().map(|line| {
                let number =
                    |name: &str| line[name].to_string().trim_matches('"').parse::<usize>().unwrap();
                ((number("text"), number("start"), number("end")), number(&slot))
            });
            assert_eq!(Vec::from_iter(found), Vec::from_iter(expected.clone()), "{query}");
        }
        all_hits += expected.len();
    }
    assert!(all_hits > 100);
}

#[test]
fn arrows_on_trees_find_what_the_naive_matcher_does() {
    for mut random in seeded(2) {
        let texts = [(); 3].map(|()| Text::random(&mut random));
        let corpus = Corpus::new(&files(&texts, "conllu", Text::conllu));
        check_random_patterns(&mut random, &corpus, &texts, &TREE_NAMES, "xpos");
    }
}

#[test]
fn an_arrow_that_cannot_be_matched_says_why() {
    let corpus = Corpus::new(&files(&[Text::random(&mut Random::new(0))], "conllu", Text::conllu));
    let run = |query| try_run(&corpus.index, "query", &given(&[("query", query)]));
    for (query, cause) in [
        (r#""old" "boat" --> _"#, "one token on each side"),
        ("_ --> ", "expected a token"),
        ("_ -(-> _", "regular expression"),
        ("_ !--> a:_", "no label after a negated arrow"),
        ("a:_ --> [hw = a.hw]", "cannot refer to a label"),
        ("_ --> (^--> _)", "only at the start"),
    ] {
        let message = run(query).unwrap_err().to_string();
        assert!(message.contains(cause), "{query}: {message}");
    }
    assert!(run("_ -object-> _").unwrap().1.has_note(NoteCode::NoSuchRelation));
    let untagged = Corpus::new(&[("a.txt", "Boats sail.")]);
    assert!(
        untagged
            .index
            .search(&Query::new("_ --> _"))
            .unwrap_err()
            .to_string()
            .contains("no relations")
    );
}

#[test]
fn very_many_ways_to_match_are_refused() {
    let line = |id| format!("{id}\ta\ta\tX\t_\t_\t{}\tdep\t_\t_\n", u8::from(id > 1));
    let corpus = Corpus::new(&[("a.conllu", String::from_iter((1..=300).map(line)))]);
    let search =
        corpus.index.search(&Query::new("_ --> _ ; --> _ ; --> _ ; --> _ ; --> \"b|a\"")).unwrap();
    assert!(search.count().unwrap_err().to_string().contains("past the limit"));
}
