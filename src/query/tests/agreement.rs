//! Random queries on random corpora give the model's hits, by every strategy and plan.

use std::collections::BTreeSet;

use super::model::{Place, Region, Text, Tree};
use super::sampler::{Sampler, TESTS};
use super::{Indexed, indexed, listed, spoken};
use crate::query::engine::Tuning;
use crate::query::{Order, Query, Search, Strategy};

const STRATEGIES: [Strategy; 4] =
    [Strategy::Standard, Strategy::Shortest, Strategy::Longest, Strategy::All];

const POSTINGS: u64 = 0;
const SCAN: u64 = u64::MAX;

/// With few states, the cached automaton gives way to the general one, at once or midway.
const TUNINGS: [Tuning; 7] = [
    QUICK,
    Tuning { allows_shortcuts: false, ..QUICK },
    Tuning { rarity: POSTINGS, ..QUICK },
    Tuning { scans_bits: false, ..QUICK },
    Tuning { rarity: POSTINGS, ..PLAIN },
    PLAIN,
    Tuning { states: 4, ..PLAIN },
];
const QUICK: Tuning = Tuning {
    rarity: SCAN,
    states: 4096,
    trusts_prefilter: true,
    scans_bits: true,
    allows_shortcuts: true,
};
const PLAIN: Tuning = Tuning {
    rarity: SCAN,
    states: 0,
    trusts_prefilter: false,
    scans_bits: false,
    allows_shortcuts: false,
};

/// An element that no text has is an error, so one text has them all.
const EVERY_ELEMENT: &str = "<div~type='p'> <head~type='p'> </head> <u~who='F'> <s~type='p'>
    <hi~type='p'> </hi> <pb~type='p'/> </s> </u> </div>";

struct Corpus {
    texts: Vec<Text>,
    indexed: Indexed,
}

/// A part of the corpus.
#[derive(Clone, Copy, Debug)]
enum Narrowing {
    Whole,
    NotText(usize),
    Women,
    WomenOrText(usize),
    Under(usize),
}

impl Narrowing {
    fn applied_to(self, query: Query) -> Query {
        match self {
            Narrowing::Whole => query,
            Narrowing::NotText(number) => query.filter(format!("id!=T{number}")),
            Narrowing::Women => query.filter("speaker.sex=female"),
            Narrowing::WomenOrText(number) => {
                query.filter("speaker.sex=female").or_filter(format!("id=T{number}"))
            }
            Narrowing::Under(test) => query.under(TESTS[test].0),
        }
    }

    fn places(self, number: usize, text: &Text) -> Vec<Place> {
        let named = |name| text.regions.iter().filter(move |region| region.name == name);
        match self {
            Narrowing::NotText(other) if other == number => Vec::new(),
            Narrowing::Whole | Narrowing::NotText(_) => vec![(0, text.tokens.len())],
            Narrowing::WomenOrText(own) if own == number => vec![(0, text.tokens.len())],
            Narrowing::Women | Narrowing::WomenOrText(_) => {
                named("u").filter(|u| u.kind == "F").map(|u| u.place).collect()
            }
            Narrowing::Under(test) => named("head")
                .filter(|it| text.tokens[it.place.0..it.place.1].iter().copied().any(TESTS[test].1))
                .filter_map(|head| Some(text.regions[head.parent?].place))
                .collect(),
        }
    }
}

impl Corpus {
    fn new(sampler: &mut Sampler) -> Corpus {
        // The prefilter takes 64 tokens at a time, so one text is longer than that.
        let lengths = [sampler.below(30), 70, 0, sampler.below(8), sampler.below(30)];
        Corpus::of_lengths(sampler, lengths)
    }

    fn of_lengths(sampler: &mut Sampler, lengths: [usize; 5]) -> Corpus {
        let (texts, shorthands): (Vec<_>, Vec<_>) =
            lengths.into_iter().map(|length| sampler.text(length)).unzip();
        let file = |(number, text): (usize, &String)| spoken(&format!("T{number}"), text);
        let mut files = Vec::from_iter(shorthands.iter().enumerate().map(file));
        files.push(spoken("ALL", EVERY_ELEMENT));
        let bytes: usize = files.iter().map(String::len).sum();
        Corpus { texts, indexed: indexed(&files, bytes as u64 * 2 / 3) }
    }

    /// The hits that are listed, each with the number of its text.
    fn hits(&self, search: &Search<'_>) -> Vec<(usize, Place)> {
        let index = &self.indexed.index;
        let found = listed(search, &Order::default(), 0..u64::MAX).into_iter().map(|found| {
            let texts = index.segments()[found.at.segment].texts().unwrap();
            let within = |position| (position - texts.span(found.at.text).start) as usize;
            let number = index.text_id(found.at, &texts)[1..].parse().unwrap();
            (number, (within(found.span.start), within(found.span.end)))
        });
        found.collect()
    }

    /// Returns whether the query had hits.
    fn compare(&self, tree: &Tree, sampler: &mut Sampler) -> bool {
        let (text, test) = (sampler.below(2), sampler.below(TESTS.len()));
        let parts = [
            Narrowing::Whole,
            Narrowing::Whole,
            Narrowing::NotText(text),
            Narrowing::Women,
            Narrowing::WomenOrText(text),
            Narrowing::Under(test),
        ];
        let (part, mut has_hits) = (sampler.pick(&parts), false);
        for strategy in STRATEGIES {
            let query = part.applied_to(Query::cql(tree.to_string()).strategy(strategy));
            let search = match self.indexed.index.search(&query) {
                Err(error) if error.to_string().contains("can match no token") => return false,
                Err(error) if error.to_string().contains("labels and tags") => return false,
                search => search.unwrap_or_else(|error| panic!("{tree}: {error}")),
            };
            let of_text = |(number, text): (usize, &Text)| {
                let hits = text.hits(tree, strategy, &[part.places(number, text)]);
                hits.into_iter().map(move |hit| (number, hit))
            };
            let expected = Vec::from_iter(self.texts.iter().enumerate().flat_map(of_text));
            let texts = BTreeSet::from_iter(expected.iter().map(|hit| hit.0)).len() as u64;
            for tuning in TUNINGS {
                let found = self.hits(&search.clone().tuned(tuning));
                assert_eq!(found, expected, "{tree}\n{part:?} {strategy:?} {tuning:?}");
                let counted =
                    (tuning == QUICK).then(|| search.clone().tuned(tuning).count().unwrap());
                assert!(
                    counted.is_none_or(|count| count == found.len() as u64),
                    "{tree}\n{part:?} {strategy:?}"
                );
            }
            let search = search.tuned(sampler.pick(&TUNINGS));
            let (tally, hits) = (search.tally().unwrap(), expected.len() as u64);
            let counts = [search.count().unwrap(), tally.hits(), tally.texts];
            assert_eq!(counts, [hits, hits, texts], "{tree}\n{part:?} {strategy:?}");
            if strategy == Strategy::Standard {
                let printed = part.applied_to(Query::cql(search.cql()));
                assert_eq!(self.indexed.count(&printed), hits, "{tree}\n{}", search.cql());
                let kept = 1 + sampler.below(12);
                let cut = self
                    .indexed
                    .index
                    .search(&part.applied_to(Query::cql(format!("A = {tree} cut {kept};"))))
                    .unwrap();
                assert_eq!(
                    self.hits(&cut),
                    expected[..kept.min(expected.len())],
                    "{tree} cut {kept}"
                );
            }
            has_hits |= hits > 0;
        }
        has_hits
    }
}

/// `BNCX_TEST_CORPORA=500 cargo test agreement` looks further.
#[test]
fn random_queries_give_the_hits_of_a_naive_matcher() {
    const QUERIES: u64 = 25;
    let corpora = std::env::var("BNCX_TEST_CORPORA").map_or(6, |count| count.parse().unwrap());
    let mut with_hits = 0;
    for seed in 0..corpora {
        println!("seed {seed}");
        let mut sampler = Sampler::new(seed);
        let corpus = Corpus::new(&mut sampler);
        assert!(corpus.indexed.index.segments().len() > 1);
        with_hits +=
            (0..QUERIES).filter(|_| corpus.compare(&sampler.tree(2), &mut sampler)).count() as u64;
    }
    assert!(with_hits * 4 > corpora * QUERIES, "only {with_hits} queries had hits");
}

/// The token column and the tag planes are stored in blocks, and regions are unpacked in blocks too.
#[test]
fn so_do_queries_on_texts_of_several_blocks() {
    const QUERIES: usize = 10;
    let mut sampler = Sampler::new(1);
    let block = crate::index::TOKENS_IN_A_BLOCK.max(1024);
    let corpus = Corpus::of_lengths(&mut sampler, [block / 3, 2 * block + 100, 0, 5, block + 70]);
    let mut with_hits = 0;
    while with_hits < QUERIES {
        let tree = sampler.tree(1);
        // The naive matcher would take the square of a text's length for an open gap.
        if !tree.to_string().contains(",}") {
            with_hits += usize::from(corpus.compare(&tree, &mut sampler));
        }
    }
}

#[test]
fn an_event_belongs_to_the_regions_around_it_in_the_source() {
    for seed in 0..8 {
        let corpus = Corpus::new(&mut Sampler::new(seed));
        let events = |name: &str, kind: &str| {
            let in_text = |text: &Text| {
                let around = |region: &Region| {
                    std::iter::successors(region.parent, |&outer| text.regions[outer].parent)
                        .map(|outer| &text.regions[outer])
                };
                let is_inside = |region: &&Region| {
                    name.is_empty()
                        || around(region).any(|outer| outer.name == name && outer.kind == kind)
                };
                text.regions.iter().filter(|region| region.name == "pb").filter(is_inside).count()
                    as u64
            };
            corpus.texts.iter().map(in_text).sum::<u64>()
        };
        let count = |query: Query| corpus.indexed.count(&query.filter("id=T*"));
        assert_eq!(count(Query::cql("<pb/>")), events("", ""));
        assert_eq!(count(Query::cql("<pb/>").filter("speaker.sex=female")), events("u", "F"));
        assert_eq!(count(Query::cql(r#"<pb/> within <u who="M"/>"#)), events("u", "M"));
        assert_eq!(
            count(Query::cql(r#"<pb/> !within <div type="p"/>"#)),
            events("", "") - events("div", "p")
        );
        assert_eq!(
            count(Query::cql("<pb/>").without("u")),
            events("", "") - events("u", "F") - events("u", "M")
        );
        let lines = corpus
            .indexed
            .index
            .search(&Query::cql("<pb/>").filter("id=T*"))
            .unwrap()
            .concordance(0, u64::MAX)
            .unwrap();
        assert!(lines.iter().all(|line| line.start == line.end && line.matched.starts_with("<pb")));
        assert_eq!(
            lines.iter().filter(|line| line.speaker == "F").count() as u64,
            events("u", "F")
        );
    }
}
