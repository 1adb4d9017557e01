//! A learnt model's weights, laid out for scoring.

use super::Tag;
use super::features::{Feature, MOST_FEATURES};
use super::table::FeatureTable;
use super::tagset::Scores;
use crate::support::simd::prefetch;

/// No weight is larger, so that a word's weights add up in 16 bits.
pub(super) const MOST_WEIGHT: i16 = i16::MAX / MOST_FEATURES as i16;

/// Most features weigh on just two tags, which fit beside the key.
#[derive(Clone, Copy, Default)]
struct Row {
    tags: [u8; 2],
    weights: [i16; 2],
}

/// In place of a tag, it says that `weights` holds the number of a dense row.
const DENSE: u8 = u8::MAX;

#[repr(align(128))]
struct DenseRow([i16; 64]);

pub(super) struct Weights {
    rows: FeatureTable<Row>,
    dense: Vec<DenseRow>,
}

impl Weights {
    pub fn with_capacity(features: usize) -> Weights {
        Weights { rows: FeatureTable::with_capacity(features), dense: Vec::new() }
    }

    pub fn insert(&mut self, feature: Feature, weights: &[(Tag, i16)]) {
        let row = self.rows.entry(feature);
        if weights.len() <= row.tags.len() {
            for (at, &(tag, weight)) in weights.iter().enumerate() {
                row.tags[at] = tag.number();
                row.weights[at] = weight;
            }
        } else {
            *row = Row { tags: [DENSE; 2], weights: bytemuck::cast(self.dense.len() as u32) };
            let mut dense = [0; 64];
            for &(tag, weight) in weights {
                dense[tag.index()] = weight;
            }
            self.dense.push(DenseRow(dense));
        }
    }

    pub fn best(&self, features: &[Feature]) -> Tag {
        let mut sums = [0i16; 64];
        let mut dense = [&[0; 64]; MOST_FEATURES];
        let mut count = 0;
        for row in self.rows.values(features) {
            if row.tags[0] == DENSE {
                dense[count] = &self.dense[bytemuck::cast::<_, u32>(row.weights) as usize].0;
                prefetch(&dense[count][0]);
                prefetch(&dense[count][32]);
                count += 1;
            } else {
                for (tag, weight) in row.tags.into_iter().zip(row.weights) {
                    sums[usize::from(tag)] = sums[usize::from(tag)].wrapping_add(weight);
                }
            }
        }
        for row in &dense[..count] {
            for (sum, &weight) in sums.iter_mut().zip(*row) {
                *sum = sum.wrapping_add(weight);
            }
        }
        let scores: Scores = sums.map(i32::from);
        Tag::best(&scores, None)
    }
}
