//! The hits of a list's rows in each value of a key, for range and dispersion over speakers or genres.

use foldhash::HashMap;

use crate::analysis::Partition;
use crate::corpus::several;
use crate::error::Result;
use crate::query::keys::Key;
use crate::query::{Field, FieldReader, Search};
use crate::text::fold::fold_case;

pub(super) struct UnitCounts {
    /// The words searched in each unit.
    pub(super) words: Vec<u64>,
    /// The hits of a row in a unit, by the numbers of both.
    pub(super) hits: HashMap<(u32, usize), u64>,
    pub(super) rows: usize,
}

impl UnitCounts {
    /// Each of `rows` is one value for each of `fields`. A hit counts in the unit where it starts.
    pub fn count(
        search: &Search<'_>,
        unit: &Key,
        fields: &[Field],
        rows: impl Iterator<Item = Vec<String>>,
    ) -> Result<UnitCounts> {
        let units = Partition::new(search, std::slice::from_ref(unit), None)?.cells;
        let mut words = Vec::from_iter(units.iter().map(|unit| unit.words));
        let mut unit_numbers: HashMap<String, usize> =
            units.iter().map(|unit| fold_case(&unit.values[0]).into_owned()).zip(0..).collect();
        let mut row_count = 0;
        let rows = rows.inspect(|_| row_count += 1);
        let row_numbers: HashMap<String, u32> = rows.map(|row| row.join("\0")).zip(0..).collect();
        let all_fields = [fields, &[Field::Key(unit.clone())]].concat();
        let by_segment = search.index().map_segments(|segment_id, _| {
            let mut reader = FieldReader::new(search, segment_id, &all_fields)?;
            let mut found = search.hits_in(segment_id)?;
            // The row of each list of the fields' values, and the name of each unit, once they are met.
            let mut rows: HashMap<Vec<u32>, Option<u32>> = HashMap::default();
            let mut names: HashMap<u32, Option<String>> = HashMap::default();
            let mut counts: HashMap<(u32, u32), u64> = HashMap::default();
            let mut ids = Vec::new();
            while let Some((text, hits)) = found.next()? {
                for (hit, event) in hits.with_events() {
                    ids.clear();
                    ids.extend(reader.read(text, hit, event)?);
                    let unit = ids.pop().unwrap_or_default();
                    let row = match rows.get(&ids) {
                        Some(&row) => row,
                        None => {
                            let values = Vec::from_iter(reader.shown().take(fields.len()));
                            let row = row_numbers.get(&values.join("\0")).copied();
                            *rows.entry(ids.clone()).or_insert(row)
                        }
                    };
                    if let Some(row) = row {
                        let name = || reader.value(fields.len()).map(|name| fold_case(name).into());
                        names.entry(unit).or_insert_with(name);
                        *counts.entry((row, unit)).or_default() += 1;
                    }
                }
            }
            Ok((names, counts))
        })?;
        let mut hits = HashMap::default();
        for (names, counts) in by_segment {
            for ((row, unit), count) in counts {
                for name in names[&unit].iter().flat_map(|names| several::split(names)) {
                    // A speaker who only laughs has hits, but no words.
                    if !unit_numbers.contains_key(name) {
                        unit_numbers.insert(name.to_owned(), words.len());
                        words.push(0);
                    }
                    *hits.entry((row, unit_numbers[name])).or_default() += count;
                }
            }
        }
        Ok(UnitCounts { words, hits, rows: row_count })
    }
}
