//! The tokens that stand near hits more often than chance would have them.

use rayon::prelude::*;
use serde::Serialize;

use super::Grouping;
use super::measures::Contingency;
use super::numbering::{Numbering, PackedKey};
use super::packed_counts::{count_tokens, is_in_the_lexicon};
use crate::corpus::ids::{SegmentId, TypeId};
use crate::corpus::{Span, span};
use crate::error::{Error, Result};
use crate::index::{Segment, TokenColumn, TypeRanks, Unit};
use crate::query::{
    Search, SearchedSentences, Slot, SlotFinder, Test, TypeTest, Window, type_set, type_test,
};
use crate::support::timed;

/// A value that is seen near the hits. `docs/statistics.md` defines the measures.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Collocate {
    /// Its value of the attribute.
    pub value: String,
    /// How often it is in the window.
    pub count: u64,
    /// How often chance would have it there.
    pub expected: f64,
    /// Mutual information.
    pub mi: f64,
    /// The t-score.
    pub t: f64,
    /// Log-likelihood; negative where it is seen less than expected.
    pub log_likelihood: f64,
    /// logDice.
    pub log_dice: f64,
}

/// Where collocates are looked for.
pub(crate) enum Neighbours {
    /// The hits' own tokens are then no part of what they are compared with.
    Window(Window),
    Slot(Slot),
}

pub(crate) struct CollocateOptions<'a> {
    pub grouping: &'a Grouping,
    pub neighbours: Neighbours,
    /// Only the tokens that pass are collocates, but all fill the window.
    pub filter: Test,
    pub least: u64,
}

pub(crate) struct Collocation {
    pub hits: u64,
    pub window_tokens: u64,
    pub rows: Vec<CollocateCounts>,
}

pub(crate) struct CollocateCounts {
    pub key: String,
    /// In the window and outside it.
    pub table: Contingency,
    /// The texts that have it in the window.
    pub range: u64,
    /// In the whole part, hits and all.
    pub corpus_count: u64,
}

/// What one segment has near its hits.
#[derive(Default)]
struct Near {
    hits: u64,
    window_tokens: u64,
    /// The tokens of the hits themselves, and the slots' tokens that lie outside the subcorpus.
    in_hits: u64,
    beyond: u64,
    rows: Vec<(PackedKey, Tally)>,
}

/// The counts of one possible collocate.
#[derive(Clone, Copy, Default)]
struct Tally {
    in_window: u64,
    /// The texts that have it in the window.
    range: u64,
    in_hits: u64,
    beyond: u64,
}

/// Finds the row of each token of one segment, and makes the row if it is new.
struct Rows<'a, 'index> {
    numbering: &'a Numbering<'index>,
    ranks: Vec<TypeRanks<'a>>,
    passes: TypeTest<'a>,
    /// For each type, its row plus one, or 0 if it has not been met.
    by_type: Vec<u32>,
    by_key: foldhash::HashMap<PackedKey, u32>,
    /// The first row takes the tokens that fail the filter, so that counting needs no branch.
    keys: Vec<PackedKey>,
    tallies: Vec<Tally>,
    /// For each row, its tokens in the current text's windows.
    in_text: Vec<u32>,
}

impl Rows<'_, '_> {
    #[inline]
    fn of_type(&mut self, type_id: TypeId) -> usize {
        match self.by_type[type_id as usize] {
            0 => self.add_type(type_id),
            known => known as usize - 1,
        }
    }

    #[inline(never)]
    fn add_type(&mut self, type_id: TypeId) -> usize {
        self.add_key(type_id, self.numbering.of_type(&self.ranks, type_id))
    }

    /// Gives every type its row. For each type this is several times as quick as meeting it in a window.
    fn add_all_types(&mut self) {
        let ranks = Vec::from_iter(self.ranks.iter().map(TypeRanks::all));
        self.by_key.reserve(self.by_type.len() / 2);
        for type_id in 0..self.by_type.len() {
            self.add_key(
                type_id as TypeId,
                self.numbering.pack(ranks.iter().map(|ranks| ranks[type_id])),
            );
        }
    }

    #[inline]
    fn add_key(&mut self, type_id: TypeId, key: PackedKey) -> usize {
        let mut row = 0;
        if (self.passes)(type_id) {
            row = *self.by_key.entry(key).or_insert(self.keys.len() as u32);
            if row as usize == self.keys.len() {
                self.keys.push(key);
                self.tallies.push(Tally::default());
                self.in_text.push(0);
            }
        }
        self.by_type[type_id as usize] = row + 1;
        row as usize
    }

    /// Adds the tokens of `spans` to one field of their rows, and returns their number.
    fn add(
        &mut self,
        tokens: &TokenColumn<'_>,
        spans: &[Span],
        field: impl Fn(&mut Tally) -> &mut u64,
    ) -> Result<u64> {
        tokens.for_each_in(spans, |type_id| {
            let row = self.of_type(type_id);
            *field(&mut self.tallies[row]) += 1;
        })?;
        Ok(spans.iter().map(|span| u64::from(span.len())).sum())
    }

    /// Adds the windows of one text, and returns their tokens. `met` is scratch space.
    fn add_windows(
        &mut self,
        tokens: &TokenColumn<'_>,
        windows: &[Span],
        met: &mut Vec<u32>,
    ) -> Result<u64> {
        let size: usize = windows.iter().map(|span| span.len() as usize).sum();
        met.resize(met.len().max(size), 0);
        let mut distinct = 0;
        tokens.for_each_in(windows, |type_id| {
            // Branchless, since whether a row is new to the text would often be mispredicted.
            let row = self.of_type(type_id);
            met[distinct] = row as u32;
            distinct += usize::from(self.in_text[row] == 0);
            self.in_text[row] += 1;
        })?;
        for &row in &met[..distinct] {
            let tally = &mut self.tallies[row as usize];
            tally.in_window += u64::from(std::mem::take(&mut self.in_text[row as usize]));
            tally.range += 1;
        }
        Ok(size as u64)
    }
}

impl Search<'_> {
    /// The values of `attribute` that are seen 5 times or more within `left` and `right` tokens of
    /// the hits, in their sentences. The highest log-likelihood comes first.
    pub fn collocates(&self, attribute: &str, left: u32, right: u32) -> Result<Vec<Collocate>> {
        let grouping = &Grouping::new(self.index(), &[attribute], false)?;
        let neighbours = Neighbours::Window(Window { left, right });
        let filter = Test::Punctuation.negated();

        let Collocation { hits, rows, .. } =
            self.collocation(&CollocateOptions { grouping, neighbours, filter, least: 5 })?;
        let row = |CollocateCounts { key, table, .. }| Collocate {
            value: grouping.value(&key, 0).into_owned(),
            count: table.count,
            expected: table.expected(),
            mi: table.mi(),
            t: table.t(),
            log_likelihood: table.log_likelihood(),
            log_dice: table.log_dice(hits),
        };
        let mut collocates: Vec<Collocate> = rows.into_iter().map(row).collect();
        collocates.sort_by(|left, right| right.log_likelihood.total_cmp(&left.log_likelihood));
        Ok(collocates)
    }

    /// The rows are in the order of their keys.
    pub(crate) fn collocation(&self, options: &CollocateOptions<'_>) -> Result<Collocation> {
        if !self.query().names_tokens() {
            return Err(Error::Invalid(
                "give the query to find collocates for, such as `{tea}` for the lemma tea".into(),
            ));
        }

        let index = self.index();
        let numbering = options.grouping.numbering(index)?;
        let by_segment = timed("count near the hits", || {
            index
                .map_segments(|segment_id, _| self.count_near_hits(segment_id, options, &numbering))
        })?;
        let sum = |figure: fn(&Near) -> u64| by_segment.iter().map(figure).sum::<u64>();
        let (hits, size) = (sum(|near| near.hits), sum(|near| near.window_tokens));
        let mut outside_hits = sum(|near| near.beyond);
        for (segment_id, segment) in index.segments().iter().enumerate() {
            outside_hits += match self.subcorpus().listed(segment_id) {
                Some(spans) => spans.iter().map(|span| u64::from(span.len())).sum(),
                None => u64::from(segment.token_count()),
            };
        }
        outside_hits = outside_hits.saturating_sub(sum(|near| near.in_hits));

        let mut listed: Vec<(PackedKey, Tally)> =
            by_segment.into_iter().flat_map(|near| near.rows).collect();
        listed.par_sort_by_key(|&(key, _)| key);
        listed.dedup_by(|(key, later), (kept_key, kept)| {
            if key == kept_key {
                kept.in_window += later.in_window;
                kept.range += later.range;
                kept.in_hits += later.in_hits;
                kept.beyond += later.beyond;
            }
            key == kept_key
        });
        listed.retain(|(_, tally)| tally.in_window >= options.least.max(1));

        let corpus_counts = self.corpus_counts(&listed, &options.filter, &numbering)?;
        let row = |(&(key, tally), corpus_count): (&(PackedKey, Tally), u64)| {
            let compared = (corpus_count + tally.beyond).saturating_sub(tally.in_hits);
            let table = Contingency {
                count: tally.in_window,
                size,
                other_count: compared - tally.in_window,
                other_size: outside_hits - size,
            };
            CollocateCounts { key: numbering.spell(key), table, range: tally.range, corpus_count }
        };
        Ok(Collocation {
            hits,
            window_tokens: size,
            rows: listed.par_iter().zip(corpus_counts).map(row).collect(),
        })
    }

    fn count_near_hits(
        &self,
        segment_id: SegmentId,
        options: &CollocateOptions<'_>,
        numbering: &Numbering<'_>,
    ) -> Result<Near> {
        let mut near = Near::default();
        let mut hits = self.hits_in(segment_id)?;
        let Some((mut text, mut list)) = hits.next()? else { return Ok(near) };
        let segment = &self.index().segments()[segment_id];
        let (texts, tokens) = (segment.texts()?, segment.tokens()?);
        let sentences =
            SearchedSentences::new(segment, segment_id, self.subcorpus(), Unit::Cooccurrence)?;
        let mut slots = SlotFinder::new(self, segment_id)?;
        let mut rows = Rows {
            numbering,
            ranks: numbering.in_segment(segment_id)?,
            passes: filter_by_type(segment, &options.filter)?,
            by_type: vec![0; segment.type_count()],
            by_key: Default::default(),
            keys: vec![0],
            tallies: vec![Tally::default()],
            in_text: vec![0],
        };
        let mut met = Vec::new();
        let mut has_all_types = false;
        loop {
            near.hits += list.len() as u64;
            let windows = match &options.neighbours {
                Neighbours::Window(window) => {
                    let mut taken: Vec<Span> =
                        list.iter().copied().filter(|hit| !hit.is_empty()).collect();
                    span::join_overlaps(&mut taken);
                    near.in_hits += rows.add(&tokens, &taken, |tally| &mut tally.in_hits)?;
                    sentences.around(texts.span(text), list, *window)?
                }
                Neighbours::Slot(slot) => {
                    let windows = slots.tokens(slot, text, list)?;
                    // A slot beside a hit may lie outside the subcorpus, and must then be among what it is compared with.
                    let mut outside = windows.clone();
                    outside.retain(|&token| !self.subcorpus().holds(segment_id, token));
                    near.beyond += rows.add(&tokens, &outside, |tally| &mut tally.beyond)?;
                    windows
                }
            };
            near.window_tokens += rows.add_windows(&tokens, &windows, &mut met)?;
            // Windows that hold a tenth of the text so far will go on to meet a good share of the types.
            if !has_all_types
                && near.window_tokens
                    > u64::from(texts.span(text).end / 10).max(segment.type_count() as u64 / 20)
            {
                rows.add_all_types();
                has_all_types = true;
            }
            let Some(next) = hits.next()? else { break };
            (text, list) = next;
        }
        let all = rows.keys.into_iter().zip(rows.tallies).skip(1);
        near.rows =
            all.filter(|(_, tally)| tally.in_window + tally.in_hits + tally.beyond > 0).collect();
        near.rows.sort_unstable_by_key(|&(key, _)| key);
        Ok(near)
    }

    /// How often each of the listed keys is in the subcorpus, among the tokens that pass the filter.
    fn corpus_counts(
        &self,
        listed: &[(PackedKey, Tally)],
        filter: &Test,
        numbering: &Numbering<'_>,
    ) -> Result<Vec<u64>> {
        if let Some(has_punctuation) = is_in_the_lexicon(self.subcorpus(), filter, numbering) {
            let ranks = listed.iter().map(|&(key, _)| numbering.first_rank(key));
            return numbering.columns[0].counts_of(ranks, has_punctuation);
        }
        let (keys, counts) = count_tokens(self.index(), self.subcorpus(), filter, numbering)?;
        let count =
            |(key, _): &(PackedKey, Tally)| keys.binary_search(key).map_or(0, |at| counts[at]);
        Ok(listed.iter().map(count).collect())
    }
}

/// A test of punctuation is asked of each type as it is met. A test of tags would match its pattern
/// for each, so it is decided for all types at once.
fn filter_by_type<'a>(segment: &'a Segment, filter: &Test) -> Result<TypeTest<'a>> {
    if filter.values().is_empty() {
        return type_test(segment, filter);
    }
    let passes = type_set(segment, filter)?;
    Ok(Box::new(move |type_id| passes[type_id as usize] != 0))
}
