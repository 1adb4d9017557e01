//! The averaged perceptron while it learns.

use foldhash::HashMap;

use super::Tag;
use super::features::{Feature, Features};
use super::tagset::Scores;

/// The right tag must win by this much, or the weights move. One update gains twice the number of
/// features.
const MARGIN: i32 = 40;
/// Averaged weights are stored in these parts of one update.
const SCALE: i64 = 32;
/// Smaller averages than this, in those parts, are dropped.
const LEAST_WEIGHT: i64 = 12;

struct Weight {
    tag: Tag,
    value: i32,
    /// Σ change · step. The average over all steps is then `value − timed_changes / steps`.
    timed_changes: i64,
}

#[derive(Default)]
pub(super) struct Perceptron {
    rows: HashMap<Feature, Vec<Weight>>,
    steps: i64,
}

impl Perceptron {
    /// Learns from one word, and returns the tag that it would have given.
    pub fn learn(&mut self, features: &Features, right: Tag) -> Tag {
        let mut scores: Scores = [0; _];
        let rows = features.map(|feature| self.rows.get(&feature));
        for weight in rows.into_iter().flatten().flatten() {
            scores[weight.tag.index()] += weight.value;
        }
        self.steps += 1;
        let rival = Tag::best(&scores, Some(right));
        let lead = scores[right.index()] - scores[rival.index()];
        if lead < MARGIN && !right.is_punctuation() {
            for &feature in features {
                self.change(feature, right, 1);
                self.change(feature, rival, -1);
            }
        }
        if lead > 0 { right } else { rival }
    }

    fn change(&mut self, feature: Feature, tag: Tag, change: i32) {
        let row = self.rows.entry(feature).or_insert_with(|| Vec::with_capacity(2));
        let at = row.iter().position(|weight| weight.tag == tag).unwrap_or_else(|| {
            row.push(Weight { tag, value: 0, timed_changes: 0 });
            row.len() - 1
        });
        row[at].value += change;
        row[at].timed_changes += i64::from(change) * self.steps;
    }

    /// Each feature that matters, in order, with its average weights.
    pub fn into_averages(self) -> Vec<(Feature, Vec<(Tag, i16)>)> {
        let steps = self.steps;
        let average = |weight: &Weight| {
            let scaled = i64::from(weight.value) * SCALE - weight.timed_changes * SCALE / steps;
            let stored = scaled.clamp(i16::MIN.into(), i16::MAX.into()) as i16;
            (scaled.abs() >= LEAST_WEIGHT).then_some((weight.tag, stored))
        };
        let mut rows: Vec<(Feature, Vec<_>)> = (self.rows.into_iter())
            .map(|(feature, row)| (feature, row.iter().filter_map(average).collect::<Vec<_>>()))
            .filter(|(_, row)| !row.is_empty())
            .collect();
        rows.sort_unstable_by_key(|&(feature, _)| feature);
        rows
    }
}
