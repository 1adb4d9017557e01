//! Phrase-frames: n-grams with a gap at one inner place, such as *in the * of*.

use std::cmp::Reverse;

use rayon::prelude::*;

use super::{NgramChoice, Ngrams};
use crate::error::Result;
use crate::support::monitor::Monitor;

/// The n-grams that are sorted at once. They are dealt by their first value, which is never the gap.
const NGRAMS_IN_A_PASS: u64 = 8_000_000;
/// Stands for the gap among a frame's values.
const GAP: u32 = u32::MAX;

pub(crate) struct PhraseFrame {
    values: [u32; 6],
    /// The row of one n-gram that fills it.
    pub example: u32,
    pub count: u64,
    /// The distinct values that fill its gap.
    pub variants: u64,
}

impl PhraseFrame {
    /// The place of the gap, from 0.
    pub fn gap(&self) -> usize {
        self.values.iter().position(|&value| value == GAP).unwrap_or(0)
    }
}

impl Ngrams<'_> {
    /// The first frames of those that `choice` allows, the most frequent first, and how many it
    /// allows. The list must have every n-gram.
    pub fn frames(
        &self,
        choice: NgramChoice,
        monitor: &Monitor,
    ) -> Result<(Vec<PhraseFrame>, u64)> {
        let order = |frame: &PhraseFrame| (Reverse(frame.count), frame.values);
        let passes = self.rows.div_ceil(NGRAMS_IN_A_PASS) as usize;
        let (mut frames, mut total) = (Vec::new(), 0);
        for gap in 1..self.packing.length - 1 {
            for pass in 0..passes {
                monitor.check()?;
                let with_gap = |row: u32| {
                    let mut unpacked = self.packing.unpack(self.packed(row).0).peekable();
                    if unpacked.peek()? % passes != pass {
                        return None;
                    }
                    let mut values = [0; 6].map(|_| unpacked.next().unwrap_or(0) as u32);
                    values[gap] = GAP;
                    Some((values, row))
                };
                let mut ngrams: Vec<_> =
                    (0..self.rows as u32).into_par_iter().filter_map(with_gap).collect();
                ngrams.par_sort_unstable();
                for alike in ngrams.chunk_by(|left, right| left.0 == right.0) {
                    let count = alike.iter().map(|&(_, row)| self.packed(row).1).sum();
                    if (choice.least..=choice.most).contains(&count) {
                        let (values, example) = alike[0];
                        let variants = alike.len() as u64;
                        frames.push(PhraseFrame { values, example, count, variants });
                        total += 1;
                    }
                }
                if choice.wanted < frames.len() as u64 {
                    frames.select_nth_unstable_by_key(choice.wanted as usize, order);
                    frames.truncate(choice.wanted as usize);
                }
            }
        }
        frames.par_sort_unstable_by_key(order);
        Ok((frames, total))
    }
}
