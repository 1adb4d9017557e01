//! Random choices. They use integers only, so a seed gives the same corpus on every platform.

use std::ops::Range;

use crate::support::random::Random;

/// Items to be drawn in proportion to their weights.
pub(super) struct Weighted<T> {
    items: Vec<T>,
    running_totals: Vec<u64>,
}

impl<T> Weighted<T> {
    /// One item, or `None` if there are none.
    pub(super) fn draw(&self, random: &mut Random) -> Option<&T> {
        let ticket = random.below(*self.running_totals.last()?);
        let drawn = self.running_totals.partition_point(|&end| end <= ticket);
        self.items.get(drawn)
    }
}

impl<T> FromIterator<(u64, T)> for Weighted<T> {
    fn from_iter<I: IntoIterator<Item = (u64, T)>>(weighted_items: I) -> Self {
        let mut total = 0;
        let (running_totals, items) = weighted_items
            .into_iter()
            .map(|(weight, item)| {
                total += weight;
                (total, item)
            })
            .unzip();
        Self { items, running_totals }
    }
}

pub(super) fn chance(random: &mut Random, percent: u64) -> bool {
    random.below(100) < percent
}

pub(super) fn within(random: &mut Random, range: Range<u64>) -> u64 {
    range.start + random.below(range.end - range.start)
}

pub(super) fn one_of<T: Copy, const N: usize>(random: &mut Random, items: [T; N]) -> T {
    items[random.below(N as u64) as usize]
}
