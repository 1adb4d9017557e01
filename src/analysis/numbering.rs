//! A row of a list as one integer, which sorts as the row's values do.
//!
//! Each value is its rank in the lexicon plus one, in as many bits as its attribute needs. The first
//! value has the highest bits. A hit of several tokens has each token's values in turn, and zeros
//! after its last, so that a shorter hit sorts before a longer one that starts like it.

use std::borrow::Cow;

use rayon::prelude::*;

use crate::corpus::ids::{SegmentId, TypeId};
use crate::error::Result;
use crate::index::{Index, TypeRanks, ValueOrder, ValueRanks};

/// A row of values as an integer.
pub(super) type PackedKey = u128;

type Speller<'a> = Box<dyn Fn(u32) -> Cow<'a, str> + Send + Sync + 'a>;

/// How the values of some attributes are packed.
pub(super) struct Numbering<'a> {
    pub columns: Vec<ValueRanks<'a>>,
    /// The bits that each column takes.
    widths: Vec<u32>,
    spellers: Vec<Speller<'a>>,
}

impl<'a> Numbering<'a> {
    /// `columns` says for each column whether its case is ignored. Returns `None` if they are too
    /// many for even one token's values to fit a key.
    pub fn new<'c>(
        index: &'a Index,
        columns: impl Iterator<Item = (&'c str, bool)>,
    ) -> Result<Option<Numbering<'a>>> {
        let open = |(column, is_folded)| {
            index
                .value_ranks(column, if is_folded { ValueOrder::Folded } else { ValueOrder::Exact })
        };
        let columns: Vec<ValueRanks> = columns.map(open).collect::<Result<_>>()?;
        let widths = columns.iter().map(|ranks| ranks.len().ilog2() + 1).collect();
        let spellers = columns
            .iter()
            .map(|ranks| Ok(Box::new(ranks.speller()?) as Speller))
            .collect::<Result<_>>()?;
        let numbering = Numbering { columns, widths, spellers };
        Ok((numbering.most_tokens() > 0).then_some(numbering))
    }

    /// The most tokens whose values fit one key.
    pub fn most_tokens(&self) -> u32 {
        PackedKey::BITS / self.widths.iter().sum::<u32>()
    }

    /// Packs one rank for each column, once or for each of several tokens.
    #[inline]
    pub fn pack(&self, ranks: impl Iterator<Item = u32>) -> PackedKey {
        let (mut key, mut free) = (0, PackedKey::BITS);
        for (rank, width) in ranks.zip(self.widths.iter().cycle()) {
            free -= width;
            key |= PackedKey::from(rank + 1) << free;
        }
        key
    }

    /// One rank at its place in a key. A key of slots is the OR of its columns.
    #[inline]
    pub fn placer(&self, column: usize) -> impl Fn(u32) -> PackedKey + use<> {
        let shift = PackedKey::BITS - self.widths[..=column].iter().sum::<u32>();
        move |rank| PackedKey::from(rank + 1) << shift
    }

    /// The rank of a key's first value.
    pub fn first_rank(&self, key: PackedKey) -> u32 {
        (key >> (PackedKey::BITS - self.widths[0])) as u32 - 1
    }

    pub fn value(&self, column: usize, rank: u32) -> Cow<'a, str> {
        self.spellers[column](rank)
    }

    /// Each value of a key, with the number of its column.
    pub fn values(&self, mut key: PackedKey) -> impl Iterator<Item = (usize, Cow<'a, str>)> {
        (0..self.widths.len()).cycle().map_while(move |column| {
            let rank = ((key >> (PackedKey::BITS - self.widths[column])) as u32).checked_sub(1)?;
            key <<= self.widths[column];
            Some((column, self.spellers[column](rank)))
        })
    }

    /// A key as a string, in which each value is followed by a NUL.
    pub fn spell(&self, key: PackedKey) -> String {
        let mut text = String::with_capacity(32);
        for (_, value) in self.values(key) {
            text.push_str(&value);
            text.push('\0');
        }
        text
    }

    pub fn in_segment(&self, segment_id: SegmentId) -> Result<Vec<TypeRanks<'a>>> {
        self.columns.iter().map(|ranks| ranks.in_segment(segment_id)).collect()
    }

    /// The key of one token. `ranks` are those of its segment.
    #[inline]
    pub fn of_type(&self, ranks: &[TypeRanks<'_>], type_id: TypeId) -> PackedKey {
        self.pack(ranks.iter().map(|ranks| ranks.get(type_id)))
    }
}

/// Keys with their counts, in the order of the keys, and with no key twice.
pub(super) type KeyCounts = Vec<(PackedKey, u64)>;

/// Sorts counted keys, and adds up the counts of equal ones. The sort is quickest where they come as
/// a few sorted runs.
pub(super) fn add_up(mut counts: KeyCounts) -> KeyCounts {
    counts.sort_by_key(|&(key, _)| key);
    counts.dedup_by(|later, kept| {
        let is_same = later.0 == kept.0;
        if is_same {
            kept.1 += later.1;
        }
        is_same
    });
    counts
}

/// Adds up the lists of several segments. They are cut at the same keys into slices that fit the
/// processor's cache, and the threads share those slices.
pub(super) fn add_up_lists(lists: &[KeyCounts]) -> (Vec<PackedKey>, Vec<u64>) {
    const KEYS_IN_A_SLICE: usize = 1 << 14;
    let Some(longest) = lists.iter().max_by_key(|list| list.len()) else {
        return Default::default();
    };
    let step = KEYS_IN_A_SLICE.div_ceil(lists.len());
    let cuts = Vec::from_iter(longest.iter().step_by(step).map(|&(key, _)| key));
    let slice = |number: usize| {
        let start = |list: &KeyCounts, number: usize| match cuts.get(number) {
            _ if number == 0 => 0,
            Some(&cut) => list.partition_point(|&(key, _)| key < cut),
            None => list.len(),
        };
        let own = Vec::from_iter(
            lists.iter().map(|list| &list[start(list, number)..start(list, number + 1)]),
        );
        let mut sums = add_up(own.concat());
        sums.shrink_to_fit();
        sums
    };
    let slices: Vec<KeyCounts> = (0..cuts.len()).into_par_iter().map(slice).collect();
    let rows = slices.iter().map(Vec::len).sum();
    let mut all = (Vec::with_capacity(rows), Vec::with_capacity(rows));
    all.extend(slices.into_iter().flatten());
    all
}
