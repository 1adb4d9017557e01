//! What one part of a corpus has more of than another.

use super::measures::Contingency;
use super::{Criteria, FrequencyList};
use crate::corpus::Interner;
use crate::error::{Error, Result};
use crate::query::Search;

pub(crate) struct Keyword {
    pub group: u32,
    pub table: Contingency,
}

pub(crate) struct Keywords {
    pub keys: Interner,
    /// All that either side has, in the order of their keys.
    pub rows: Vec<Keyword>,
    /// Each side's words, or its hits where those are compared.
    pub sizes: [u64; 2],
}

impl Keywords {
    pub fn compare(
        sides: [(&Search<'_>, &Criteria); 2],
        is_sized_by_hits: bool,
    ) -> Result<Keywords> {
        let [study, others] =
            sides.map(|(search, criteria)| FrequencyList::count(search, criteria));
        let lists = [study?, others?];
        let mut sizes = [0; 2];
        for (side, name) in
            ["the part to study", "the part to compare it with"].into_iter().enumerate()
        {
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
        let [FrequencyList { mut keys, counts }, others] = lists;
        let groups = super::groups::merge_keys(&mut keys, &others.keys);
        let row = |group: u32| {
            let count = counts.get(group as usize).copied().unwrap_or(0);
            Keyword {
                group,
                table: Contingency { count, size: sizes[0], other_count: 0, other_size: sizes[1] },
            }
        };
        let mut rows: Vec<Keyword> = (0..keys.len() as u32).map(row).collect();
        groups
            .into_iter()
            .zip(others.counts)
            .for_each(|(group, count)| rows[group as usize].table.other_count = count);
        rows.sort_unstable_by_key(|row| keys.get(row.group));
        Ok(Keywords { keys, rows, sizes })
    }
}
