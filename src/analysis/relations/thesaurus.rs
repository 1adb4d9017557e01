//! The words that share most contexts with a word.
//!
//! A word's *contexts* are the rows of its sketch whose logDice is over 0. A context that two words
//! share, with the scores x and y, has the weight x + y − (x − y)²/50. Their similarity is the sum of
//! those weights, divided by the sum of all the scores of both.

use foldhash::HashMap;

use super::totals::{RelationCounts, Side, Totals, TripleColumns, UNLISTED, log_dice};
use super::words::Word;
use crate::error::Result;
use crate::support::monitor::Monitor;

/// How many of the shared contexts are kept for each neighbour.
const CONTEXTS_KEPT: usize = 5;

pub(crate) struct Neighbour<'a> {
    pub word: Word<'a>,
    pub similarity: f64,
    pub shared: u64,
    /// The weightiest of the shared contexts, each with its weight, its side and its collocate.
    best: Vec<(f64, Side, u32)>,
}

impl<'a> Neighbour<'a> {
    /// The relation and collocate of the weightiest contexts that it shares.
    pub fn contexts<'t>(
        &self,
        totals: &'t Totals<'a>,
    ) -> impl Iterator<Item = (&'t str, Word<'a>)> {
        self.best.iter().map(|&(_, side, collocate)| {
            (totals.name_of(side).unwrap_or(""), totals.word(collocate))
        })
    }

    fn share(&mut self, [x, y]: [f64; 2], side: Side, collocate: u32) {
        let weight = x + y - (x - y).powi(2) / 50.0;
        self.similarity += weight;
        self.shared += 1;
        let place = self.best.partition_point(|&(other, ..)| other >= weight);
        if place < CONTEXTS_KEPT {
            self.best.truncate(CONTEXTS_KEPT - 1);
            self.best.insert(place, (weight, side, collocate));
        }
    }
}

/// The triples of one word as the head of one relation.
struct Entry<'e> {
    head: u32,
    side: Side,
    total: u32,
    dependents: &'e [u32],
    /// The place of its first triple among all.
    first: usize,
}

/// The columns that lead to the triples, unpacked.
struct Entries {
    entry_starts: Vec<u32>,
    sides: Vec<u32>,
    totals: Vec<u32>,
    triple_starts: Vec<u32>,
    dependents: Vec<u32>,
}

impl Entries {
    fn unpack(totals: &Totals<'_>, triples: &TripleColumns<'_>) -> Entries {
        let columns =
            [totals.entry_starts, totals.sides, totals.totals, triples.starts, triples.dependents];
        let [entry_starts, sides, totals, triple_starts, dependents] =
            columns.map(|column| column.map(|number| number));
        Entries { entry_starts, sides, totals, triple_starts, dependents }
    }

    fn for_each(&self, monitor: &Monitor, mut visit: impl FnMut(Entry<'_>)) -> Result<()> {
        for (head, bounds) in (0..).zip(self.entry_starts.windows(2)) {
            monitor.check()?;
            for entry in bounds[0] as usize..bounds[1] as usize {
                let [first, end] =
                    [entry, entry + 1].map(|entry| self.triple_starts[entry] as usize);
                if first < end {
                    let (side, total) = (Side(self.sides[entry]), self.totals[entry]);
                    visit(Entry {
                        head,
                        side,
                        total,
                        dependents: &self.dependents[first..end],
                        first,
                    });
                }
            }
        }
        Ok(())
    }
}

/// One of the word's contexts: its score, and the collocate's total on the other side.
#[derive(Clone, Copy)]
struct Context {
    score: f64,
    collocate_total: u32,
}

impl RelationCounts<'_> {
    /// Every word that shares a context with `word`, the most similar first.
    pub fn thesaurus<'t>(&self, totals: &Totals<'t>, word: Word<'_>) -> Result<Vec<Neighbour<'t>>> {
        let Some(own) = totals.number_of(word) else { return Ok(Vec::new()) };
        let triples = self.triples()?;
        let entries = Entries::unpack(totals, &triples);
        let monitor = self.search.index().monitor();

        let mut contexts: Vec<HashMap<u32, Context>> =
            vec![HashMap::default(); 2 * totals.relations.len()];
        entries.for_each(monitor, |Entry { head, side, total, dependents, first }| {
            let mut add = |side: Side, collocate, at: usize, own_total, collocate_total| {
                let score = log_dice(triples.counts.get(first + at), [own_total, collocate_total]);
                if score > 0.0 && collocate != UNLISTED && totals.name_of(side).is_some() {
                    contexts[side.0 as usize].insert(collocate, Context { score, collocate_total });
                }
            };
            if head == own {
                for (at, &dependent) in dependents.iter().enumerate() {
                    add(side, dependent, at, total, totals.total(dependent, side.opposite()));
                }
            }
            if let Ok(at) = dependents.binary_search(&own) {
                add(side.opposite(), head, at, totals.total(own, side.opposite()), total);
            }
        })?;

        const NOT_MET: u32 = u32::MAX;
        let mut places = vec![NOT_MET; totals.word_count() as usize];
        let mut neighbours: Vec<(u32, Neighbour<'t>)> = Vec::new();
        let mut share = |other: u32, scores: [f64; 2], side: Side, collocate: u32| {
            if other != own && other != UNLISTED && scores[1] > 0.0 {
                let place = &mut places[other as usize];
                if *place == NOT_MET {
                    *place = neighbours.len() as u32;
                    neighbours.push((
                        other,
                        Neighbour {
                            word: totals.word(other),
                            similarity: 0.0,
                            shared: 0,
                            best: Vec::new(),
                        },
                    ));
                }
                neighbours[*place as usize].1.share(scores, side, collocate);
            }
        };
        entries.for_each(monitor, |Entry { head, side, total, dependents, first }| {
            let score = |at: usize, totals| log_dice(triples.counts.get(first + at), totals);
            let as_head = &contexts[side.0 as usize];
            if !as_head.is_empty() {
                for (at, dependent) in dependents.iter().enumerate() {
                    if let Some(context) = as_head.get(dependent) {
                        share(
                            head,
                            [context.score, score(at, [total, context.collocate_total])],
                            side,
                            *dependent,
                        );
                    }
                }
            }
            if let Some(context) = contexts[side.opposite().0 as usize].get(&head) {
                for (at, &dependent) in dependents.iter().enumerate() {
                    let both = [total, totals.total(dependent, side.opposite())];
                    share(dependent, [context.score, score(at, both)], side.opposite(), head);
                }
            }
        })?;

        for (number, neighbour) in &mut neighbours {
            neighbour.similarity /= triples.score_sum(own) + triples.score_sum(*number);
        }
        neighbours
            .sort_unstable_by(|a, b| b.1.similarity.total_cmp(&a.1.similarity).then(a.0.cmp(&b.0)));
        Ok(neighbours.into_iter().map(|(_, neighbour)| neighbour).collect())
    }
}
