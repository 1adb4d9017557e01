//! The hits and the range of many queries, in each cell of a [`Partition`].
//!
//! Queries for one token are all answered by one reading of the text: types that pass the same
//! queries are put in one *set*, and the reading counts the sets. Longer patterns each have their
//! own matcher, but take each text in turn, while it is in the processor's cache.

use std::sync::atomic::{AtomicU32, AtomicU64, Ordering::Relaxed};

use foldhash::HashMap;

use super::partition::{Partition, PartitionCell, TokenGroup, folded};
use super::{Axis, CrossTable, WantedCells};
use crate::corpus::ids::SegmentId;
use crate::error::{Error, Result};
use crate::index::TypeTable;
use crate::query::keys::Key;
use crate::query::{Field, PassingTypes, Search, Test};
use crate::support::words::grouped;

/// The most queries times rows that are counted at once. Each takes 12 bytes.
const MOST_COUNTS: usize = 50_000_000;
/// With fewer queries for one token, their postings are quicker than reading the whole text.
const FEWEST_FOR_ONE_READING: usize = 8;
/// The matchers that are held at once.
const MATCHERS_AT_ONCE: usize = 64;

pub(crate) struct QueryCounts {
    pub partition: Partition,
    queries: usize,
    /// For each cell, an entry for each query.
    hits: Vec<AtomicU64>,
    ranges: Vec<AtomicU32>,
    /// For each unit, a bit for each query that has a hit there.
    seen: Vec<AtomicU64>,
}

impl QueryCounts {
    /// `searches` were made beside `every_word`, which gives the subcorpus.
    pub fn count(
        every_word: &Search<'_>,
        searches: &[Search<'_>],
        by: &[Key],
        unit: Option<&Key>,
    ) -> Result<QueryCounts> {
        let mut partition = Partition::new(every_word, by, unit)?;
        let mut tokens = Vec::new();
        let mut patterns = Vec::new();
        let mut others = Vec::new();
        for (query, search) in searches.iter().enumerate() {
            match search.only_test() {
                _ if !search.has_only_tokens_of(every_word) => others.push(query),
                Some(test) => tokens.push((query, test)),
                None => patterns.push(query),
            }
        }
        if tokens.len() < FEWEST_FOR_ONE_READING {
            patterns.extend(tokens.drain(..).map(|(query, _)| query));
        }
        let mut apart = Vec::new();
        for query in others {
            let counts = count_apart(&searches[query], &mut partition, by, unit)?;
            apart.extend(counts.into_iter().map(|(cell, counts)| (query, cell, counts)));
        }
        let counts = QueryCounts::new(partition, searches.len())?;
        for (query, cell, (hits, range)) in apart {
            counts.hits[cell * counts.queries + query].store(hits, Relaxed);
            counts.ranges[cell * counts.queries + query].store(range, Relaxed);
        }
        // As in a distribution, a hit lies inside one stretch of each key that it is counted by.
        let edges = match (by.iter().all(|key| matches!(key, Key::Text(_))), unit) {
            (true, _) => None,
            (false, None) => Some(counts.partition.with_edges()),
            (false, Some(_)) => Some(Partition::new(every_word, by, None)?.with_edges()),
        };
        let confined = |&query: &usize| match &edges {
            Some(edges) if !searches[query].is_settled() => {
                (query, searches[query].in_subcorpus(edges.clone()))
            }
            _ => (query, searches[query].clone()),
        };
        let patterns = Vec::from_iter(patterns.iter().map(confined));
        let is_by_text = edges.is_none() && unit.is_none_or(|key| matches!(key, Key::Text(_)));
        every_word.index().map_segments(|segment_id, _| {
            if !tokens.is_empty() {
                counts.add_tokens(every_word, segment_id, &tokens)?;
            }
            let mut batches = patterns.chunks(MATCHERS_AT_ONCE);
            batches.try_for_each(|batch| counts.add_patterns(segment_id, batch, is_by_text))
        })?;
        Ok(counts)
    }

    fn new(partition: Partition, queries: usize) -> Result<QueryCounts> {
        let size = queries.saturating_mul(partition.cells.len());
        let bit_words = queries.saturating_mul(partition.units.len()).div_ceil(64);
        if size.max(bit_words) > MOST_COUNTS {
            return Err(Error::Invalid(format!(
                "{} queries in {} rows and {} units are past the limit of {} counts. Split the list",
                grouped(queries as u64),
                grouped(partition.cells.len() as u64),
                grouped(partition.units.len() as u64),
                grouped(MOST_COUNTS as u64)
            )));
        }
        fn zeros<T: Default>(count: usize) -> Vec<T> {
            std::iter::repeat_with(T::default).take(count).collect()
        }
        let (hits, ranges, seen) = (zeros(size), zeros(size), zeros(bit_words));
        Ok(QueryCounts { partition, queries, hits, ranges, seen })
    }

    pub fn hits(&self, query: usize, cell: usize) -> u64 {
        self.hits[cell * self.queries + query].load(Relaxed)
    }

    /// The units of the cell that have a hit.
    pub fn range(&self, query: usize, cell: usize) -> u64 {
        self.ranges[cell * self.queries + query].load(Relaxed).into()
    }

    fn add(&self, query: usize, group: &TokenGroup, hits: u64) {
        for &cell in &group.cells {
            self.hits[cell as usize * self.queries + query].fetch_add(hits, Relaxed);
        }
        for &unit in &group.units {
            let bit = unit as usize * self.queries + query;
            if self.seen[bit / 64].fetch_or(1 << (bit % 64), Relaxed) >> (bit % 64) & 1 == 0 {
                let cell = self.partition.units[unit as usize] as usize;
                self.ranges[cell * self.queries + query].fetch_add(1, Relaxed);
            }
        }
    }

    fn add_tokens(
        &self,
        search: &Search<'_>,
        segment_id: SegmentId,
        tests: &[(usize, &Test)],
    ) -> Result<()> {
        let segment = &search.index().segments()[segment_id];
        let mut sets = QuerySets::new(segment.type_count());
        let mut passing = PassingTypes::new(segment);
        for &(query, test) in tests {
            search.index().monitor().check()?;
            sets.add(query, &passing.of(test)?);
        }
        let mut set_of = TypeTable::new(std::mem::take(&mut sets.of_type));
        let tokens = segment.tokens()?;
        let mut counts = vec![0u32; sets.links.len()];
        let (mut found, mut met) = (Vec::new(), vec![0u32; sets.links.len() + 1]);
        for text in &self.partition.texts[segment_id] {
            search.index().monitor().check()?;
            for spans in text.spans.chunk_by(|left, right| left.1 == right.1) {
                let mut distinct = 0;
                for &(span, _) in spans {
                    found.resize(span.len() as usize, 0);
                    tokens.view(span)?.look_up(span, &mut set_of, &mut found);
                    // Without a branch, which would be mispredicted at each new set.
                    for &set in &found {
                        met[distinct] = set;
                        distinct += usize::from(counts[set as usize] == 0);
                        counts[set as usize] += 1;
                    }
                }
                for &set in &met[..distinct] {
                    let hits = std::mem::take(&mut counts[set as usize]).into();
                    for query in sets.queries(set) {
                        self.add(query, &text.groups[spans[0].1], hits);
                    }
                }
            }
        }
        Ok(())
    }

    /// If the keys are all `is_by_text`, a text's hits need only be counted, and not listed.
    fn add_patterns(
        &self,
        segment_id: SegmentId,
        searches: &[(usize, Search<'_>)],
        is_by_text: bool,
    ) -> Result<()> {
        let matchers = searches.iter().map(|(_, search)| search.hits_in(segment_id));
        let mut matchers = matchers.collect::<Result<Vec<_>>>()?;
        for text in &self.partition.texts[segment_id] {
            for ((query, search), hits) in searches.iter().zip(&mut matchers) {
                search.index().monitor().check()?;
                if !is_by_text {
                    for (group, own) in text.sort_hits(hits.in_text(text.text)?) {
                        self.add(*query, group, own.len() as u64);
                    }
                } else if let count @ 1.. = hits.count_in(text.text)? {
                    self.add(*query, &text.groups[0], count);
                }
            }
        }
        Ok(())
    }
}

/// The sets of queries that a segment's types pass. Set 0 is empty, and each other set is an
/// earlier one with one more query.
struct QuerySets {
    of_type: Vec<u32>,
    /// For each set, that earlier set and that query.
    links: Vec<(u32, usize)>,
}

impl QuerySets {
    fn new(type_count: usize) -> QuerySets {
        QuerySets { of_type: vec![0; type_count], links: vec![(0, 0)] }
    }

    fn add(&mut self, query: usize, passing_types: &[u32]) {
        let mut larger: HashMap<u32, u32> = HashMap::default();
        for &type_id in passing_types {
            let set = &mut self.of_type[type_id as usize];
            *set = *larger.entry(*set).or_insert_with(|| {
                self.links.push((*set, query));
                self.links.len() as u32 - 1
            });
        }
    }

    fn queries(&self, mut set: u32) -> impl Iterator<Item = usize> {
        std::iter::from_fn(move || {
            let (earlier, query) = (set != 0).then(|| self.links[set as usize])?;
            set = earlier;
            Some(query)
        })
    }
}

/// The hits and the range in each cell, for a search whose hits are events or lie in asides that
/// the partition lacks. A value that has hits and no words is added as a cell.
fn count_apart(
    search: &Search<'_>,
    partition: &mut Partition,
    by: &[Key],
    unit: Option<&Key>,
) -> Result<HashMap<usize, (u64, u32)>> {
    let table = |keys: &[&Key]| {
        let axis = |&key: &&Key| Axis { name: key.name(), field: Field::Key(key.clone()) };
        let all = WantedCells { count: u64::MAX, score: |_| 0.0 };
        let cells = CrossTable::count(search, &Vec::from_iter(keys.iter().map(axis)), all)?.cells;
        let with_hits = cells.first.iter().filter(|row| row.hits > 0);
        Result::Ok(Vec::from_iter(with_hits.map(|row| (cells.values_of(row), row.clone()))))
    };
    let mut keys = Vec::from_iter(by);
    let mut counts = HashMap::default();
    let mut cells: HashMap<Vec<String>, usize> =
        partition.cells.iter().map(|cell| folded(&cell.values)).zip(0..).collect();
    if by.is_empty() {
        let tally = search.tally()?;
        counts.insert(0, (tally.hits(), tally.texts as u32));
    } else {
        for (values, row) in table(&keys)? {
            let cell = *cells.entry(folded(&values)).or_insert_with(|| {
                partition.cells.push(PartitionCell { values, words: 0 });
                partition.cells.len() - 1
            });
            counts.insert(cell, (row.hits, row.texts as u32));
        }
    }
    if let Some(unit) = unit {
        keys.extend((!by.contains(unit)).then_some(unit));
        for (_, range) in counts.values_mut() {
            *range = 0;
        }
        for (values, _) in table(&keys)? {
            if let Some(&cell) = cells.get(&folded(&values[..by.len()])) {
                counts.entry(cell).or_default().1 += 1;
            }
        }
    }
    Ok(counts)
}
