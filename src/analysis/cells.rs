//! Walks the cells of a cross-table, and keeps only those that are wanted.
//!
//! A text with several values of several keys is in a cell for each combination of them, so a small
//! corpus can have millions of cells. They are never all built. The walk splits the groups by their
//! values on one axis, then each of those parts on the next, and adds up what is left at the end.

use std::cmp::Ordering;
use std::collections::{BTreeMap, BTreeSet};

use foldhash::HashMap;

use super::distribution::compare_values;
use crate::corpus::several;
use crate::error::{Error, Result};
use crate::index::TextAt;
use crate::support::monitor::Monitor;
use crate::support::words::grouped;
use crate::text::fold::fold_case;

/// The most combinations that several values may add to a table.
pub(super) const MOST_COMBINATIONS: u64 = 5_000_000;

/// Words or hits that have the same values on every axis.
pub(super) struct Group<'a> {
    /// Its values, each followed by a NUL. Words have them only for the axes that are keys.
    pub list: &'a str,
    pub words: u64,
    pub hits: u64,
    /// The texts that have those hits.
    pub texts: Vec<TextAt>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct TableCell {
    /// For each axis, the rank of the cell's value among that axis's values.
    pub(super) ranks: Box<[u32]>,
    pub hits: u64,
    /// The number of texts that have a hit.
    pub texts: u64,
    pub words: u64,
}

/// Which cells to keep: the first `count` by falling `score`, and then by their values.
#[derive(Clone, Copy)]
pub(crate) struct WantedCells {
    pub count: u64,
    pub score: fn(&TableCell) -> f64,
}

impl WantedCells {
    fn compare(self, left: &TableCell, right: &TableCell) -> Ordering {
        let by_score = (self.score)(right).total_cmp(&(self.score)(left));
        by_score.then_with(|| left.ranks.cmp(&right.ranks))
    }
}

#[derive(Default)]
pub(crate) struct Cells {
    /// The wanted cells, in their order.
    pub first: Vec<TableCell>,
    /// The number of all cells.
    pub total: u64,
    /// Each axis's values, by rank: numbers as numbers, and the empty value last.
    values: Vec<Vec<String>>,
}

impl Cells {
    /// `is_key` says for each axis whether it divides the words too.
    pub(super) fn new(
        is_key: &[bool],
        groups: &[Group<'_>],
        wanted: WantedCells,
        monitor: &Monitor,
    ) -> Result<Cells> {
        // Keys come first in the walk, since a cell's words are known once they are all chosen.
        let mut axes: Vec<usize> = (0..is_key.len()).collect();
        axes.sort_by_key(|&axis| !is_key[axis]);
        let keys = is_key.iter().filter(|&&is_key| is_key).count();
        let mut lists: Vec<Vec<Option<&str>>> = Vec::with_capacity(groups.len());
        for group in groups {
            let mut values = group.list.split_terminator('\0');
            let on_axis =
                |&is_key: &bool| if is_key || group.hits > 0 { values.next() } else { None };
            lists.push(is_key.iter().map(on_axis).collect());
        }
        let mut cells = Cells::default();
        let mut ranks = Vec::new();
        for (axis, &is_key) in is_key.iter().enumerate() {
            monitor.check()?;
            let (values, by_group) = rank_values(lists.iter().map(|list| list[axis]), is_key);
            cells.values.push(values);
            ranks.push(by_group);
        }
        refuse_too_many(&ranks, groups)?;
        let current = vec![0; axes.len()];
        let mut walk = Walk { groups, ranks, axes, keys, wanted, monitor, current, cells };
        walk.split(0, (0..groups.len()).collect(), 0)?;
        walk.drop_unwanted();
        walk.cells.first.sort_unstable_by(|left, right| wanted.compare(left, right));
        Ok(walk.cells)
    }

    /// A cell's value on each axis; empty where it has none.
    pub fn values_of(&self, cell: &TableCell) -> Vec<String> {
        self.values
            .iter()
            .zip(&cell.ranks)
            .map(|(values, &rank)| values[rank as usize].clone())
            .collect()
    }
}

/// Returns one axis's values in order, and the ranks of each group's values among them. Values of a
/// key that differ only in case are one, as they are to a condition.
fn rank_values<'a>(
    groups: impl Iterator<Item = Option<&'a str>> + Clone,
    is_key: bool,
) -> (Vec<String>, Vec<Vec<u32>>) {
    let identity = |value: &'a str| if is_key { fold_case(value) } else { value.into() };
    let mut spellings = HashMap::default();
    for value in groups.clone().flatten().flat_map(several::split) {
        spellings.entry(identity(value)).or_insert(value);
    }
    let mut sorted = Vec::from_iter(spellings);
    sorted.sort_unstable_by(|(left, _), (right, _)| compare_values(left, right));
    let rank_of: HashMap<&str, u32> = sorted.iter().map(|(value, _)| &**value).zip(0..).collect();
    let ranks = |values: Option<&'a str>| {
        let ranks =
            values.into_iter().flat_map(several::split).map(|value| rank_of[&*identity(value)]);
        BTreeSet::from_iter(ranks).into_iter().collect()
    };
    (sorted.iter().map(|&(_, spelling)| spelling.to_owned()).collect(), groups.map(ranks).collect())
}

fn refuse_too_many(ranks: &[Vec<Vec<u32>>], groups: &[Group<'_>]) -> Result<()> {
    let added = |group: usize| {
        ranks.iter().map(|axis| axis[group].len().max(1) as u64).fold(1, u64::saturating_mul) - 1
    };
    let total = |of_hits: bool| {
        let own = (0..groups.len()).filter(|&group| (groups[group].hits > 0) == of_hits);
        own.map(added).fold(0, u64::saturating_add)
    };
    if total(false).max(total(true)) > MOST_COMBINATIONS {
        return Err(Error::Invalid(format!(
            "these keys have several values each, which would give over {} combinations. Cross fewer of them, or choose a subcorpus",
            grouped(MOST_COMBINATIONS)
        )));
    }
    Ok(())
}

struct Walk<'a> {
    groups: &'a [Group<'a>],
    /// By axis, and then by group.
    ranks: Vec<Vec<Vec<u32>>>,
    /// The axes in the order of the walk. The first `keys` of them are keys.
    axes: Vec<usize>,
    keys: usize,
    wanted: WantedCells,
    monitor: &'a Monitor,
    /// The rank that has been chosen on each axis so far.
    current: Vec<u32>,
    cells: Cells,
}

impl Walk<'_> {
    /// Visits the cells under `members`, the groups that have the chosen values on `depth` axes.
    fn split(&mut self, depth: usize, members: Vec<usize>, mut words: u64) -> Result<()> {
        self.monitor.check()?;
        if depth == self.keys {
            words = members.iter().map(|&group| self.groups[group].words).sum();
        }
        let Some(&axis) = self.axes.get(depth) else {
            self.add_cell(&members, words);
            return Ok(());
        };
        let mut by_rank: BTreeMap<u32, Vec<usize>> = BTreeMap::new();
        for group in members {
            for &rank in &self.ranks[axis][group] {
                by_rank.entry(rank).or_default().push(group);
            }
        }
        for (rank, members) in by_rank {
            self.current[axis] = rank;
            self.split(depth + 1, members, words)?;
        }
        Ok(())
    }

    fn add_cell(&mut self, members: &[usize], words: u64) {
        let groups = || members.iter().map(|&group| &self.groups[group]);
        let mut texts = Vec::from_iter(groups().flat_map(|group| &group.texts));
        texts.sort_unstable();
        texts.dedup();
        let (hits, texts) = (groups().map(|group| group.hits).sum(), texts.len() as u64);
        self.cells.total += 1;
        self.cells.first.push(TableCell { ranks: self.current[..].into(), hits, texts, words });
        // Selecting only when twice as many are held takes linear time in all.
        if self.cells.first.len() as u64 / 2 > self.wanted.count {
            self.drop_unwanted();
        }
    }

    fn drop_unwanted(&mut self) {
        let (cells, wanted) = (&mut self.cells.first, self.wanted);
        if cells.len() as u64 > wanted.count {
            cells.select_nth_unstable_by(wanted.count as usize, |left, right| {
                wanted.compare(left, right)
            });
            cells.truncate(wanted.count as usize);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The cells of one text with a hit, which has `values` values of each of `axes` keys.
    fn crossed(axes: usize, values: u32, count: u64, monitor: &Monitor) -> Result<Cells> {
        let values = Vec::from_iter((0..values).map(|value| value.to_string()));
        let list = (values.join(several::SEPARATOR) + "\0").repeat(axes);
        let text = TextAt { segment: 0, text: 0 };
        let groups = [
            Group { list: &list, words: 9, hits: 0, texts: Vec::new() },
            Group { list: &list, words: 0, hits: 2, texts: vec![text] },
        ];
        Cells::new(&vec![true; axes], &groups, WantedCells { count, score: |_| 0.0 }, monitor)
    }

    #[test]
    fn only_the_wanted_cells_are_held() {
        let cells = crossed(3, 12, 11, &Monitor::default()).unwrap();
        assert_eq!((cells.total, cells.first.len()), (12 * 12 * 12, 11));
        assert!(cells.first.capacity() < 64);
        let last = &cells.first[10];
        assert_eq!(cells.values_of(last), ["0", "0", "10"]);
        assert_eq!((last.hits, last.texts, last.words), (2, 1, 9));
    }

    #[test]
    fn a_vast_table_is_refused_and_a_cancelled_one_stops() {
        let monitor = Monitor::default();
        assert!(matches!(crossed(8, 1000, 1, &monitor), Err(Error::Invalid(_))));
        monitor.stop();
        assert!(matches!(crossed(3, 12, 1, &monitor), Err(Error::Stopped)));
    }
}
