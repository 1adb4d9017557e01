//! The averaged perceptron while it learns.

use super::Tag;
use super::features::{Feature, MOST_FEATURES};
use super::table::FeatureTable;
use super::tagset::Scores;
use super::weights::MOST_WEIGHT;
use crate::support::simd::prefetch;

/// The right tag must win by this much, or the weights move. One update gains twice the number of
/// features.
const MARGIN: i32 = 40;
/// Averaged weights are stored in these parts of one update.
const SCALE: i64 = 8;
/// Smaller averages than this, in those parts, are dropped.
const LEAST_WEIGHT: i64 = 12;
/// After fewer steps, a single update is too much of what was learnt to be dropped.
const PRUNED_FROM_STEPS: i64 = 500_000;
/// A row that outgrows this gets a place for every tag, and is added up in vector registers.
const MOST_SPARSE: usize = 8;

/// A feature's stretch of the weights. It moves to the end when it is full.
#[derive(Clone, Copy, Default)]
struct Row {
    start: u32,
    len: u32,
}

impl Row {
    fn places(self) -> std::ops::Range<usize> {
        self.start as usize..(self.start + self.len) as usize
    }

    fn is_dense(self) -> bool {
        self.len as usize > MOST_SPARSE
    }
}

pub(super) struct Perceptron {
    rows: FeatureTable<Row>,
    /// Each weight, times 256, plus its tag's number.
    weights: Vec<i32>,
    /// For each weight, Σ change · step. Its average is then `weight − timed_changes / steps`.
    timed_changes: Vec<i64>,
    steps: i64,
}

impl Perceptron {
    pub fn new() -> Perceptron {
        let rows = FeatureTable::with_capacity(0);
        Perceptron { rows, weights: Vec::new(), timed_changes: Vec::new(), steps: 0 }
    }

    /// Learns from one word, and returns the tag that it would have given.
    pub fn learn(&mut self, features: &[Feature], right: Tag) -> Tag {
        self.steps += 1;
        let scores = self.scores(features);
        let rival = Tag::best(&scores, Some(right));
        let lead = scores[right.index()] - scores[rival.index()];
        if lead < MARGIN && !right.is_punctuation() {
            for &feature in features {
                for (tag, change) in [(right, 1), (rival, -1)] {
                    let at = self.place(feature, tag);
                    self.weights[at] += change << 8;
                    self.timed_changes[at] += i64::from(change) * self.steps;
                }
            }
        }
        if lead > 0 { right } else { rival }
    }

    fn scores(&self, features: &[Feature]) -> Scores {
        let mut rows: [&[i32]; MOST_FEATURES] = [&[]; _];
        for (weights, row) in rows.iter_mut().zip(self.rows.values(features)) {
            *weights = &self.weights[row.places()];
            weights.iter().step_by(16).for_each(prefetch);
        }
        let mut scores: Scores = [0; _];
        for weights in rows {
            match <&Scores>::try_from(weights) {
                Ok(dense) => scores.iter_mut().zip(dense).for_each(|(sum, one)| *sum += one >> 8),
                Err(_) => weights.iter().for_each(|one| scores[*one as usize % 64] += one >> 8),
            }
        }
        scores
    }

    /// Where the feature's weight for the tag is, once it has one.
    fn place(&mut self, feature: Feature, tag: Tag) -> usize {
        let row = self.rows.entry(feature);
        let old = row.places();
        if row.is_dense() {
            return old.start + tag.index();
        }
        if let Some(at) = old.clone().find(|&at| self.weights[at] as u8 == tag.number()) {
            return at;
        }
        if old.is_empty() || (old.len() >= 2 && old.len().is_power_of_two()) {
            let is_dense = old.len() == MOST_SPARSE;
            let start = self.weights.len();
            self.weights.extend(0..if is_dense { 64 } else { (row.len as i32 * 2).max(2) });
            self.timed_changes.resize(self.weights.len(), 0);
            for (number, from) in old.enumerate() {
                let to = start + if is_dense { self.weights[from] as usize % 64 } else { number };
                self.weights[to] = self.weights[from];
                self.timed_changes[to] = self.timed_changes[from];
            }
            row.start = start as u32;
            if is_dense {
                row.len = 64;
                return start + tag.index();
            }
        }
        let at = row.places().end;
        row.len += 1;
        self.weights[at] = tag.number().into();
        at
    }

    /// Each feature that matters, in order, with its average weights.
    pub fn into_averages(self) -> Vec<(Feature, Vec<(Tag, i16)>)> {
        let least = if self.steps < PRUNED_FROM_STEPS { 1 } else { LEAST_WEIGHT };
        let average = |at: usize| {
            let weight = self.weights[at];
            let scaled =
                i64::from(weight >> 8) * SCALE - self.timed_changes[at] * SCALE / self.steps;
            let stored = scaled.clamp((-MOST_WEIGHT).into(), MOST_WEIGHT.into()) as i16;
            Some((Tag::numbered(weight as u8)?, stored)).filter(|_| scaled.abs() >= least)
        };
        let mut rows: Vec<(Feature, Vec<_>)> = (self.rows.iter())
            .map(|&(feature, row)| (feature, row.places().filter_map(average).collect::<Vec<_>>()))
            .filter(|(_, row)| !row.is_empty())
            .collect();
        rows.sort_unstable_by_key(|&(feature, _)| feature);
        rows
    }
}
