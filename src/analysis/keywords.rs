//! What one part of a corpus has more of than another.

use super::measures::Contingency;
use super::{FrequencyList, Grouping};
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
    pub words: u64,
    pub reference_words: u64,
}

impl Keywords {
    pub fn compare(
        study: &Search<'_>,
        reference: &Search<'_>,
        grouping: &Grouping,
    ) -> Result<Keywords> {
        let words = study.words_searched()?;
        let reference_words = reference.words_searched()?;
        for (side, search, words) in [
            ("the part to study", study, words),
            ("the part to compare it with", reference, reference_words),
        ] {
            if words == 0 {
                let notes: String = search.notes().iter().map(|note| format!("; {note}")).collect();
                return Err(Error::Invalid(format!("{side} has no words{notes}")));
            }
        }
        let FrequencyList { mut keys, counts } = FrequencyList::count(study, grouping)?;
        let others = FrequencyList::count(reference, grouping)?;
        let groups = super::groups::merge_keys(&mut keys, &others.keys);
        let row = |group: u32| {
            let count = counts.get(group as usize).copied().unwrap_or(0);
            Keyword {
                group,
                table: Contingency {
                    count,
                    size: words,
                    other_count: 0,
                    other_size: reference_words,
                },
            }
        };
        let mut rows: Vec<Keyword> = (0..keys.len() as u32).map(row).collect();
        groups
            .into_iter()
            .zip(others.counts)
            .for_each(|(group, count)| rows[group as usize].table.other_count = count);
        rows.sort_unstable_by_key(|row| keys.get(row.group));
        Ok(Keywords { keys, rows, words, reference_words })
    }
}
