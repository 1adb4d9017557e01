//! The triples of a subcorpus and their totals, as two bundles of columns.
//!
//! The bundles are the same whether an index stores them or they were just counted. Each relation
//! has two *sides*, the head's and the dependent's. An *entry* is a word on one side of a relation.
//!
//! | bundle | columns |
//! | --- | --- |
//! | totals | the relations; the words; where each word's entries start; each entry's side and total |
//! | triples | each word's sum of scores; where each entry's triples start; each triple's dependent and count |
//!
//! A sketch needs only the first. Only an entry on the head's side has triples.

use std::ops::Range;

use super::triples::Triples;
use super::words::Word;
use crate::error::Result;
use crate::index::roles::LEMMA;
use crate::index::{
    BitpackedColumn, Bundle, BundleReader, BundleWriter, Index, StoredRelations, Strings,
};
use crate::query::relations::{Converse, RelationName, Relations};
use crate::query::{Query, Scope, Search};
use crate::support::timed;

/// The number of [`Word::UNLISTED`], which sorts before every other word.
pub(super) const UNLISTED: u32 = 0;

/// Twice a relation's number, plus one for the dependent's side.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Side(pub u32);

impl Side {
    pub fn new(relation: u32, is_dependent: bool) -> Side {
        Side(2 * relation + u32::from(is_dependent))
    }

    pub fn is_dependent(self) -> bool {
        self.0 % 2 == 1
    }

    pub fn relation(self) -> usize {
        self.0 as usize / 2
    }

    pub fn opposite(self) -> Side {
        Side(self.0 ^ 1)
    }
}

/// logDice, from a triple's count and the totals of its two words in the relation.
pub(super) fn log_dice(count: u32, totals: [u32; 2]) -> f64 {
    14.0 + libm::log2(2.0 * f64::from(count) / (f64::from(totals[0]) + f64::from(totals[1])))
}

/// The relations of one subcorpus, counted.
pub(crate) struct RelationCounts<'a> {
    /// A search for every word of the subcorpus.
    pub search: Search<'a>,
    pub relations: &'a Relations,
    bundles: Bundles<'a>,
}

enum Bundles<'a> {
    Stored(StoredRelations<'a>),
    Counted([Bundle; 2]),
}

impl<'a> RelationCounts<'a> {
    /// Takes the counts that the index stores, if `scope` is all of it, and otherwise counts.
    pub fn new(
        index: &'a Index,
        relations: &'a Relations,
        scope: &Scope,
    ) -> Result<RelationCounts<'a>> {
        if !index.has_attribute(LEMMA) {
            return Err(index.lacks("lemmas"));
        }
        let search = index.search(&Query { scope: scope.clone(), ..Query::default() })?;
        let is_whole = scope.is_everything() && scope.without.is_empty();
        let bundles = match index.stored_relations(relations.signature()) {
            Some(stored) if is_whole => Bundles::Stored(stored),
            _ => Bundles::Counted(pack(&Triples::count(index, relations, search.subcorpus())?)),
        };
        Ok(RelationCounts { search, relations, bundles })
    }

    pub fn totals(&self) -> Result<Totals<'_>> {
        timed("open the totals", || match &self.bundles {
            Bundles::Stored(stored) => stored.totals(Totals::open),
            Bundles::Counted([totals, _]) => {
                Ok(Totals::open(totals.as_bytes()).expect("`pack` made it"))
            }
        })
    }

    pub(super) fn triples(&self) -> Result<TripleColumns<'_>> {
        match &self.bundles {
            Bundles::Stored(stored) => stored.triples(TripleColumns::open),
            Bundles::Counted([_, triples]) => {
                Ok(TripleColumns::open(triples.as_bytes()).expect("`pack` made it"))
            }
        }
    }
}

pub(crate) struct Totals<'a> {
    pub(super) relations: Vec<RelationName>,
    words: Strings<'a>,
    pub(super) entry_starts: BitpackedColumn<'a>,
    pub(super) sides: BitpackedColumn<'a>,
    pub(super) totals: BitpackedColumn<'a>,
}

pub(super) struct TripleColumns<'a> {
    score_sums: &'a [[u8; 8]],
    pub starts: BitpackedColumn<'a>,
    pub dependents: BitpackedColumn<'a>,
    pub counts: BitpackedColumn<'a>,
}

impl<'a> TripleColumns<'a> {
    fn open(bytes: &'a [u8]) -> Option<TripleColumns<'a>> {
        let mut bundle = BundleReader::open(bytes)?;
        Some(TripleColumns {
            score_sums: bundle.bytes()?.as_chunks().0,
            starts: bundle.numbers()?,
            dependents: bundle.numbers()?,
            counts: bundle.numbers()?,
        })
    }

    /// The sum of the scores of all a word's contexts.
    pub fn score_sum(&self, word: u32) -> f64 {
        f64::from_le_bytes(self.score_sums[word as usize])
    }
}

impl<'a> Totals<'a> {
    fn open(bytes: &'a [u8]) -> Option<Totals<'a>> {
        let mut bundle = BundleReader::open(bytes)?;
        Some(Totals {
            relations: serde_json::from_slice(bundle.bytes()?).ok()?,
            words: bundle.strings()?,
            entry_starts: bundle.numbers()?,
            sides: bundle.numbers()?,
            totals: bundle.numbers()?,
        })
    }

    pub(super) fn word_count(&self) -> u32 {
        self.words.len() as u32
    }

    pub(super) fn word(&self, number: u32) -> Word<'a> {
        Word::unpack(self.words.get(number as usize))
    }

    pub(super) fn number_of(&self, word: Word<'_>) -> Option<u32> {
        let number = self.words.partition_point(|own| Word::unpack(own) < word) as u32;
        (number < self.word_count() && self.word(number) == word).then_some(number)
    }

    /// Each word that has this lemma, with the number of its edges.
    pub fn words_with(&self, lemma: &str) -> Vec<(Word<'a>, u64)> {
        let first = self.words.partition_point(|own| Word::unpack(own).lemma < lemma) as u32;
        let own = (first..self.word_count()).take_while(|&number| self.word(number).lemma == lemma);
        let edges =
            |number| self.entries(number).map(|entry| u64::from(self.totals.get(entry))).sum();
        own.filter(|&number| number != UNLISTED)
            .map(|number| (self.word(number), edges(number)))
            .filter(|&(_, edges)| edges > 0)
            .collect()
    }

    pub(super) fn entries(&self, word: u32) -> Range<usize> {
        self.entry_starts.get(word as usize) as usize
            ..self.entry_starts.get(word as usize + 1) as usize
    }

    /// The number of edges that have the word on this side.
    pub(super) fn total(&self, word: u32, side: Side) -> u32 {
        let mut entries = self.entries(word);
        while !entries.is_empty() {
            let middle = entries.start.midpoint(entries.end);
            match self.sides.get(middle).cmp(&side.0) {
                std::cmp::Ordering::Less => entries.start = middle + 1,
                std::cmp::Ordering::Equal => return self.totals.get(middle),
                std::cmp::Ordering::Greater => entries.end = middle,
            }
        }
        0
    }

    /// What a sketch calls this side of a relation, if it lists it.
    pub(super) fn name_of(&self, side: Side) -> Option<&str> {
        let relation = &self.relations[side.relation()];
        match (side.is_dependent(), &relation.converse) {
            (false, _) => Some(&relation.name),
            (true, Converse::Named(name)) => Some(name),
            (true, _) => None,
        }
    }
}

/// Makes the two bundles.
pub(super) fn pack(Triples { words, relations, list }: &Triples<'_>) -> [Bundle; 2] {
    let by_head = || list.chunk_by(|a, b| (a.head, a.relation) == (b.head, b.relation));
    let mut dependent_totals: foldhash::HashMap<(u32, u32), u32> = Default::default();
    for triple in list {
        let total = dependent_totals.entry((triple.dependent, triple.relation)).or_default();
        *total = total.saturating_add(triple.count);
    }
    // Each entry's word, side, total and number of triples.
    let mut entries: Vec<(u32, Side, u32, u32)> = Vec::new();
    let mut score_sums = vec![0.0; words.len()];
    for own in by_head() {
        let total = own.iter().fold(0, |sum: u32, triple| sum.saturating_add(triple.count));
        entries.push((own[0].head, Side::new(own[0].relation, false), total, own.len() as u32));
        let is_dual = matches!(relations[own[0].relation as usize].converse, Converse::Named(_));
        for triple in
            own.iter().filter(|triple| triple.head != UNLISTED && triple.dependent != UNLISTED)
        {
            let totals = [total, dependent_totals[&(triple.dependent, triple.relation)]];
            let score = log_dice(triple.count, totals).max(0.0);
            score_sums[triple.head as usize] += score;
            if is_dual {
                score_sums[triple.dependent as usize] += score;
            }
        }
    }
    entries.extend(
        dependent_totals
            .into_iter()
            .map(|((word, relation), total)| (word, Side::new(relation, true), total, 0)),
    );
    entries.sort_unstable();
    let mut entry_counts = vec![0; words.len()];
    for entry in &entries {
        entry_counts[entry.0 as usize] += 1;
    }

    let mut totals = BundleWriter::default();
    totals.bytes(&serde_json::to_vec(relations).expect("names are plain data"));
    totals.strings(words.iter().map(|word| word.packed()));
    totals.numbers(&starts(entry_counts.into_iter()));
    totals.numbers(&Vec::from_iter(entries.iter().map(|&(_, side, ..)| side.0)));
    totals.numbers(&Vec::from_iter(entries.iter().map(|&(_, _, total, _)| total)));
    let mut triples = BundleWriter::default();
    triples.bytes(bytemuck::cast_slice::<f64, u8>(&score_sums));
    triples.numbers(&starts(entries.iter().map(|&(.., triples)| triples)));
    triples.numbers(&Vec::from_iter(list.iter().map(|triple| triple.dependent)));
    triples.numbers(&Vec::from_iter(list.iter().map(|triple| triple.count)));
    [totals.finish(), triples.finish()]
}

/// Where each of some runs starts, and where the last one ends.
fn starts(lengths: impl Iterator<Item = u32>) -> Vec<u32> {
    let ends = lengths.scan(0, |end, length| {
        *end += length;
        Some(*end)
    });
    std::iter::once(0).chain(ends).collect()
}
