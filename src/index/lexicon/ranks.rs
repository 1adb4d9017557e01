//! Reads the lexicon: from a token's type to the rank of its value in the whole index, and back.

use std::borrow::Cow;
use std::sync::OnceLock;

use super::files::{LexiconFile, LexiconParts};
use crate::corpus::ids::{SegmentId, TypeId};
use crate::error::Result;
use crate::index::store::contents::ColumnRef;
use crate::index::{BitpackedColumn, Index, Strings};
use crate::support::get_or_try_init;
use crate::text::fold::fold_case;

/// How values are ranked. The empty value always has the rank 0.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ValueOrder {
    /// By their bytes. Each value has a rank of its own.
    Exact,
    /// By their bytes without case. Values that differ only in case share a rank.
    Folded,
    /// Alphabetically. Values that differ only in case and accents share a rank.
    Collated,
}

/// The ranks of one attribute's values. Their order is the same however the index is divided.
pub(crate) struct ValueRanks<'a> {
    index: &'a Index,
    lexicon: &'a LexiconFile,
    parts: &'a LexiconParts,
    order: ValueOrder,
    /// For each ordinal its rank, and for each rank an ordinal. `None` if the two are the same.
    ranks: Option<BitpackedColumn<'a>>,
    by_rank: Option<ColumnRef>,
    /// The values and `by_rank`, which are checked only if some value is fetched.
    spellings: OnceLock<(Strings<'a>, Option<BitpackedColumn<'a>>)>,
}

impl Index {
    pub(crate) fn value_ranks(&self, column: &str, order: ValueOrder) -> Result<ValueRanks<'_>> {
        // In Turkish, a value's lower case depends on its token's language, and not on its letters alone.
        let folds_turkic_case = order == ValueOrder::Folded
            && self.segments().iter().any(|segment| segment.has_turkic_case());
        let order = if folds_turkic_case { ValueOrder::Exact } else { order };
        let (lexicon, parts) = self.lexicon(column, folds_turkic_case)?;
        let (ranks, by_rank) = match order {
            ValueOrder::Exact => parts.byte_order.map(|[ranks, by_rank]| (ranks, by_rank)).unzip(),
            ValueOrder::Folded => (Some(parts.folded_ranks), Some(parts.by_folded_rank)),
            ValueOrder::Collated => (Some(parts.collation_ranks), None),
        };
        let ranks = ranks.map(|ranks| lexicon.file.numbers(ranks)).transpose()?;
        Ok(ValueRanks {
            index: self,
            lexicon,
            parts,
            order,
            ranks,
            by_rank,
            spellings: OnceLock::new(),
        })
    }
}

impl<'a> ValueRanks<'a> {
    /// Every rank is below this.
    pub fn len(&self) -> usize {
        self.by_rank.unwrap_or(self.parts.folded_ranks).count as usize
    }

    pub fn is_same_as(&self, other: &ValueRanks<'_>) -> bool {
        std::ptr::eq(self.parts, other.parts) && self.order == other.order
    }

    pub fn in_segment(&self, segment_id: SegmentId) -> Result<TypeRanks<'a>> {
        let by_type = match self.lexicon.derived.get(segment_id) {
            Some(derived) => derived.as_attribute().by_type,
            None => self.index.segments()[segment_id].values_by_type(&self.parts.name)?,
        };
        let ordinals = self.lexicon.file.numbers(self.parts.ordinals[segment_id])?;
        Ok(TypeRanks { by_type, ordinals, ranks: self.ranks })
    }

    /// A function from a rank to its value, which has no case if the order is `Folded`. It is not
    /// for the order `Collated`, in which a rank has no one value.
    pub fn speller(&self) -> Result<impl Fn(u32) -> Cow<'a, str> + Send + Sync + use<'a>> {
        debug_assert!(self.order != ValueOrder::Collated);
        let file = &self.lexicon.file;
        let &(values, by_rank) = get_or_try_init(&self.spellings, || {
            Ok((
                file.strings(self.parts.values)?,
                self.by_rank.map(|column| file.numbers(column)).transpose()?,
            ))
        })?;
        let is_folded = self.order == ValueOrder::Folded;
        Ok(move |rank: u32| {
            let value =
                values.get(by_rank.map_or(rank, |by_rank| by_rank.get(rank as usize)) as usize);
            if is_folded { fold_case(value) } else { value.into() }
        })
    }

    /// For each rank, the words in the whole index that have it, and the punctuation too if asked.
    pub fn counts(&self, has_punctuation: bool) -> Result<Vec<u64>> {
        let ranks = self.ranks.map(|ranks| ranks.map(|rank| rank));
        let mut counts = vec![0; self.len()];
        for (column, shift) in self.count_columns(has_punctuation) {
            for (ordinal, count) in
                self.lexicon.file.numbers(column)?.map(|count| count).into_iter().enumerate()
            {
                let rank = ranks.as_ref().map_or(ordinal, |ranks| ranks[ordinal] as usize);
                counts[rank] += u64::from(count) << shift;
            }
        }
        Ok(counts)
    }

    /// The entries of [`ValueRanks::counts`] for just some ranks.
    pub fn counts_of(
        &self,
        wanted: impl Iterator<Item = u32>,
        has_punctuation: bool,
    ) -> Result<Vec<u64>> {
        let file = &self.lexicon.file;
        let columns = self
            .count_columns(has_punctuation)
            .map(|(column, shift)| Ok((file.numbers(column)?, shift)));
        let columns = columns.collect::<Result<Vec<_>>>()?;
        let by_rank = self.by_rank.map(|column| file.numbers(column)).transpose()?;
        let count = |rank: u32| {
            // The values that share a rank stand together.
            let first = by_rank.map_or(rank, |by_rank| by_rank.get(rank as usize)) as usize;
            let has_rank = |&ordinal: &usize| {
                self.ranks.map_or(ordinal as u32, |ranks| ranks.get(ordinal)) == rank
            };
            let ordinals = (first..self.parts.folded_ranks.count as usize).take_while(has_rank);
            ordinals
                .flat_map(|ordinal| {
                    columns
                        .iter()
                        .map(move |(column, shift)| u64::from(column.get(ordinal)) << shift)
                })
                .sum()
        };
        Ok(wanted.map(count).collect())
    }

    /// The columns to add up for a value's count, each with the bits to shift it by. A column of
    /// zeros has no bytes, and is left out.
    fn count_columns(
        &self,
        has_punctuation: bool,
    ) -> impl Iterator<Item = (ColumnRef, u32)> + use<> {
        let kinds =
            std::iter::once(self.parts.words).chain(has_punctuation.then_some(self.parts.marks));
        kinds
            .flat_map(|halves| halves.into_iter().zip([0, 32]))
            .filter(|(column, _)| column.bytes > 0)
    }
}

/// The rank of each type of one segment.
#[derive(Clone, Copy)]
pub(crate) struct TypeRanks<'a> {
    by_type: BitpackedColumn<'a>,
    ordinals: BitpackedColumn<'a>,
    ranks: Option<BitpackedColumn<'a>>,
}

impl TypeRanks<'_> {
    #[inline]
    pub fn get(&self, type_id: TypeId) -> u32 {
        self.of_ordinal(self.ordinals.get(self.by_type.get(type_id as usize) as usize))
    }

    /// Every type's rank. This is many times quicker than getting them one by one.
    pub fn all(&self) -> Vec<u32> {
        let by_value = self.ordinals.map(|ordinal| self.of_ordinal(ordinal));
        self.by_type.map(|value| by_value[value as usize])
    }

    /// Sums a count for each type by the types' values, and gives each sum with its rank. Ranks may
    /// repeat. Summing by the segment's own values first keeps the random accesses in the cache.
    pub fn sum(&self, type_counts: &[u32]) -> Vec<(u32, u32)> {
        let mut sums = vec![0; self.ordinals.len()];
        for (value, count) in self.by_type.map(|value| value).into_iter().zip(type_counts) {
            sums[value as usize] += count;
        }
        let present =
            self.ordinals.map(|ordinal| ordinal).into_iter().zip(sums).filter(|&(_, sum)| sum > 0);
        present.map(|(ordinal, sum)| (self.of_ordinal(ordinal), sum)).collect()
    }

    #[inline]
    fn of_ordinal(&self, ordinal: u32) -> u32 {
        self.ranks.map_or(ordinal, |ranks| ranks.get(ordinal as usize))
    }
}

/// Remembers each type's rank once it has been looked up. This suits work that may meet a few tokens
/// or millions, since the pages of the table that no token reaches are never touched.
pub(crate) struct RankCache<'a> {
    ranks: TypeRanks<'a>,
    /// For each type, its rank plus one, or 0 if it has not been met.
    known: Vec<u32>,
    lookups: usize,
}

impl<'a> RankCache<'a> {
    pub fn new(ranks: TypeRanks<'a>) -> RankCache<'a> {
        RankCache { ranks, known: vec![0; ranks.by_type.len()], lookups: 0 }
    }

    #[inline]
    pub fn get(&mut self, type_id: TypeId) -> u32 {
        match self.known[type_id as usize] {
            0 => self.look_up(type_id),
            known => known - 1,
        }
    }

    /// Once single lookups have cost about as much as unpacking every type's rank would, it does that.
    #[inline(never)]
    fn look_up(&mut self, type_id: TypeId) -> u32 {
        const TYPES_PER_LOOKUP: usize = 16;
        self.lookups += 1;
        if self.lookups > self.known.len() / TYPES_PER_LOOKUP {
            self.known = self.ranks.all();
            self.known.iter_mut().for_each(|rank| *rank += 1);
        }
        let rank = self.ranks.get(type_id);
        self.known[type_id as usize] = rank + 1;
        rank
    }
}
