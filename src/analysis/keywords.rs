//! What one part of a corpus has more of than another.

use rayon::prelude::*;

use super::groups::{entry, merge_keys};
use super::keys::{Keys, PackedKeys};
use super::measures::Contingency;
use super::{Criteria, FrequencyList};

use crate::error::{Error, Result};
use crate::query::Search;

pub(crate) struct Keyword {
    pub group: u32,
    pub table: Contingency,
}

pub(crate) struct Keywords<'a> {
    pub keys: Keys<'a>,
    /// All that either side has, in the order of their keys.
    pub rows: Vec<Keyword>,
    /// Each side's words, or its hits where those are compared.
    pub sizes: [u64; 2],
}

impl<'a> Keywords<'a> {
    pub fn compare(
        sides: [(&Search<'a>, &Criteria); 2],
        is_sized_by_hits: bool,
    ) -> Result<Keywords<'a>> {
        let [study, others] =
            sides.map(|(search, criteria)| FrequencyList::count(search, criteria));
        let lists = [study?, others?];
        let mut sizes = [0; 2];
        for (side, name) in ["the study corpus", "the reference corpus"].into_iter().enumerate() {
            let search = sides[side].0;
            sizes[side] =
                if is_sized_by_hits { lists[side].total() } else { search.words_searched()? };
            if sizes[side] == 0 {
                let reasons = if is_sized_by_hits { search.why_no_hits()? } else { Vec::new() };
                let notes: String = search
                    .reading_notes()
                    .iter()
                    .chain(&reasons)
                    .map(|note| format!("; {note}"))
                    .collect();
                let unit = if is_sized_by_hits { "hits" } else { "words" };
                return Err(Error::Invalid(format!("{name} has no {unit}{notes}")));
            }
        }
        let is_one_index = std::ptr::eq(sides[0].0.index(), sides[1].0.index());
        let (keys, counts) = side_by_side(lists, is_one_index);
        let row = |(group, [count, other_count]): (u32, [u64; 2])| Keyword {
            group,
            table: Contingency { count, size: sizes[0], other_count, other_size: sizes[1] },
        };
        let mut rows: Vec<Keyword> = (0..).zip(counts).map(row).collect();
        if let Keys::Strings(keys) = &keys {
            rows.par_sort_unstable_by_key(|row| keys.get(row.group));
        }
        Ok(Keywords { keys, rows, sizes })
    }
}

/// The keys that either list has, and each key's count in both.
fn side_by_side(
    [own, other]: [FrequencyList<'_>; 2],
    is_one_index: bool,
) -> (Keys<'_>, Vec<[u64; 2]>) {
    match (own.keys, other.keys) {
        // Packed keys are sorted, and within one index they can be compared as they are.
        (Keys::Packed(left), Keys::Packed(right))
            if is_one_index && left.is_lowered == right.is_lowered =>
        {
            let most = left.keys.len() + right.keys.len();
            let (mut keys, mut counts) = (Vec::with_capacity(most), Vec::with_capacity(most));
            let mut sides = [(left.keys, own.counts), (right.keys, other.counts)]
                .map(|(keys, counts)| keys.into_iter().zip(counts).peekable());
            while let Some(key) = sides.iter_mut().filter_map(|side| Some(side.peek()?.0)).min() {
                keys.push(key);
                counts.push(sides.each_mut().map(|side| {
                    side.next_if(|&(own, _)| own == key).map_or(0, |(_, count)| count)
                }));
            }
            (Keys::Packed(PackedKeys::new(left.numbering, keys, left.is_lowered)), counts)
        }
        (left, right) => {
            let mut keys = left.into_strings();
            let mut counts: Vec<[u64; 2]> =
                own.counts.into_iter().map(|count| [count, 0]).collect();
            for (group, count) in
                merge_keys(&mut keys, &right.into_strings()).into_iter().zip(other.counts)
            {
                entry(&mut counts, group)[1] = count;
            }
            (Keys::Strings(keys), counts)
        }
    }
}
