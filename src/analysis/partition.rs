//! A subcorpus divided by metadata keys, for statistics that read it once for many results.
//!
//! A *cell* is one combination of the keys' values, and so one row of a result. Within a cell,
//! the range is taken over *units*: its texts, or the values of one more key, such as
//! its speakers. Each text's tokens are sorted into *groups*, which have the same cells and units.
//! A group is in several cells if a key has several values for it.

use std::ops::Range;

use foldhash::HashMap;

use super::cells::MOST_COMBINATIONS;
use super::cross_table::stretches;
use super::distribution::compare_values;
use crate::corpus::Span;
use crate::corpus::ids::{SegmentId, TextId};
use crate::corpus::several;
use crate::error::{Error, Result};
use crate::query::keys::Key;
use crate::query::{Search, Subcorpus};
use crate::support::words::grouped;
use crate::text::fold::fold_case;

/// The most combinations that several values may add. Unlike a cross-table, a partition holds them all.
const MOST_ADDED: u64 = MOST_COMBINATIONS / 10;

#[derive(Default)]
pub(crate) struct PartitionCell {
    /// One for each key; empty where it has none.
    pub values: Vec<String>,
    pub words: u64,
}

/// The tokens of one text that have the same value of every key.
#[derive(Default)]
pub(super) struct TokenGroup {
    pub cells: Vec<u32>,
    pub units: Vec<u32>,
    words: u64,
    /// The number of its list of values in its segment.
    list: u32,
}

pub(super) struct DividedText {
    pub text: TextId,
    /// In order, each with the number of its group.
    pub spans: Vec<(Span, usize)>,
    pub groups: Vec<TokenGroup>,
}

pub(crate) struct Partition {
    /// In the order of their values, as in a distribution.
    pub cells: Vec<PartitionCell>,
    /// What has several values counts once here.
    pub words: u64,
    pub has_several_values: bool,
    /// The cell of each unit.
    pub(super) units: Vec<u32>,
    /// The texts of each segment that have a token in some cell.
    pub(super) texts: Vec<Vec<DividedText>>,
}

/// Values of a key that differ only in case are one, as they are to a condition.
pub(super) fn folded(values: &[impl AsRef<str>]) -> Vec<String> {
    values.iter().map(|value| fold_case(value.as_ref()).into_owned()).collect()
}

impl Partition {
    /// With no keys there is one cell. With no `unit`, the units are texts.
    pub fn new(search: &Search<'_>, by: &[Key], unit: Option<&Key>) -> Result<Partition> {
        if let Some(at) = (1..by.len()).find(|&at| by[..at].contains(&by[at])) {
            return Err(Error::Invalid(format!("the key `{}` is given twice", by[at].name())));
        }
        let keys = Vec::from_iter(by.iter().chain(unit.filter(|unit| !by.contains(unit))));
        let unit_at = keys.iter().position(|&key| Some(key) == unit);
        let by_segment =
            search.index().map_segments(|segment_id, _| divide(search, segment_id, &keys))?;
        let mut added = 0u64;
        for (texts, lists) in &by_segment {
            for group in texts.iter().flat_map(|text| &text.groups) {
                let sizes = lists
                    .get(group.list)
                    .split_terminator('\0')
                    .map(|values| several::split(values).count() as u64);
                added = added.saturating_add(sizes.fold(1, u64::saturating_mul) - 1);
            }
        }
        if added > MOST_ADDED {
            return Err(Error::Invalid(format!(
                "these keys have several values each, which would give over {} combinations. Cross fewer of them, or choose a subcorpus",
                grouped(MOST_ADDED)
            )));
        }
        let mut partition = Partition {
            cells: Vec::new(),
            words: 0,
            has_several_values: false,
            units: Vec::new(),
            texts: Vec::new(),
        };
        let mut cells: HashMap<Vec<String>, u32> = HashMap::default();
        let mut units: HashMap<(u32, String), u32> = HashMap::default();
        for (mut texts, lists) in by_segment {
            for text in &mut texts {
                if unit.is_none() {
                    units.clear();
                }
                for group in &mut text.groups {
                    partition.words += group.words;
                    for values in combinations(lists.get(group.list)) {
                        let own = &values[..by.len()];
                        let cell = *cells.entry(folded(own)).or_insert_with(|| {
                            let values = own.iter().map(|&value| value.to_owned()).collect();
                            partition.cells.push(PartitionCell { values, words: 0 });
                            partition.cells.len() as u32 - 1
                        });
                        let name = fold_case(unit_at.map_or("", |at| values[at])).into_owned();
                        let unit = *units.entry((cell, name)).or_insert_with(|| {
                            partition.units.push(cell);
                            partition.units.len() as u32 - 1
                        });
                        group.cells.push(cell);
                        group.units.push(unit);
                    }
                    for numbers in [&mut group.cells, &mut group.units] {
                        numbers.sort_unstable();
                        numbers.dedup();
                    }
                    for &cell in &group.cells {
                        partition.cells[cell as usize].words += group.words;
                    }
                    partition.has_several_values |= group.units.len() > 1;
                }
            }
            partition.texts.push(texts);
        }
        if by.is_empty() && partition.cells.is_empty() {
            partition.cells.push(PartitionCell::default());
        }
        partition.sort_cells();
        Ok(partition)
    }

    fn sort_cells(&mut self) {
        let cells = std::mem::take(&mut self.cells).into_iter().enumerate();
        let mut cells = Vec::from_iter(cells.map(|(old, cell)| (folded(&cell.values), old, cell)));
        cells.sort_unstable_by(|left, right| {
            let mut orders =
                left.0.iter().zip(&right.0).map(|(left, right)| compare_values(left, right));
            orders.find(|order| order.is_ne()).unwrap_or(std::cmp::Ordering::Equal)
        });
        let mut new_numbers = vec![0; cells.len()];
        for (new, (_, old, cell)) in (0..).zip(cells) {
            new_numbers[old] = new;
            self.cells.push(cell);
        }
        let groups = self.texts.iter_mut().flatten().flat_map(|text| &mut text.groups);

        for cell in groups.flat_map(|group| &mut group.cells).chain(&mut self.units) {
            *cell = new_numbers[*cell as usize];
        }
    }

    /// The subcorpus with an edge wherever a key's value may change, which no hit then crosses.
    pub fn with_edges(&self) -> Subcorpus {
        let spans = |texts: &Vec<DividedText>| {
            texts.iter().flat_map(|text| &text.spans).map(|&(span, _)| span).collect()
        };
        Subcorpus::from_spans(self.texts.iter().map(spans).collect())
    }
}

impl DividedText {
    /// Each group in which some of `hits` start, with their places in that list. They are in order.
    pub fn sort_hits<'a>(
        &'a self,
        hits: &'a [Span],
    ) -> impl Iterator<Item = (&'a TokenGroup, Range<usize>)> {
        let mut next = 0;
        std::iter::from_fn(move || {
            loop {
                let start = hits.get(next)?.start;
                let later = self.spans.partition_point(|(span, _)| span.end <= start);
                let &(span, group) = self.spans.get(later)?;
                let first = next + hits[next..].partition_point(|hit| hit.start < span.start);
                next = first + hits[first..].partition_point(|hit| hit.start < span.end);
                if first < next {
                    return Some((&self.groups[group], first..next));
                }
            }
        })
    }
}

/// One segment's texts, whose groups have no cells yet, and their lists of values.
fn divide(
    search: &Search<'_>,
    segment_id: SegmentId,
    keys: &[&Key],
) -> Result<(Vec<DividedText>, crate::corpus::Interner)> {
    let (stretches, lists) = stretches(search, segment_id, keys)?;
    let mut counter = search.word_counter(segment_id)?;
    let mut texts = Vec::new();
    for stretches in stretches.chunk_by(|left, right| left.text == right.text) {
        let mut text =
            DividedText { text: stretches[0].text, spans: Vec::new(), groups: Vec::new() };
        let mut numbers: HashMap<u32, usize> = HashMap::default();
        for stretch in stretches {
            for span in search.subcorpus().inside(segment_id, stretch.span) {
                let group = *numbers.entry(stretch.values).or_insert_with(|| {
                    text.groups.push(TokenGroup { list: stretch.values, ..TokenGroup::default() });
                    text.groups.len() - 1
                });
                text.groups[group].words += u64::from(counter.count(stretch.text, span)?);
                text.spans.push((span, group));
            }
        }
        if !text.spans.is_empty() {
            texts.push(text);
        }
    }
    Ok((texts, lists))
}

/// Each way to take one of every key's several values.
fn combinations(list: &str) -> Vec<Vec<&str>> {
    let mut all = vec![Vec::new()];
    for values in list.split_terminator('\0') {
        let longer = all.iter().flat_map(|start| {
            several::split(values).map(move |value| [start, &[value][..]].concat())
        });
        all = longer.collect();
    }
    all
}
