//! A learnt model's weights, laid out for scoring.

use foldhash::HashMap;

use super::Tag;
use super::features::{Feature, Features};
use super::tagset::Scores;

/// Most features weigh on so few tags that these fit beside the key, in the same cache line.
const FEW: usize = 4;

#[derive(Clone, Copy)]
enum Row {
    /// Unused places have no weight.
    Sparse([u8; FEW], [i16; FEW]),
    Dense(u32),
}

#[derive(Default)]
pub(super) struct Weights {
    rows: HashMap<Feature, Row>,
    dense: Vec<[i16; 64]>,
}

impl Weights {
    pub fn insert(&mut self, feature: Feature, weights: &[(Tag, i16)]) {
        let row = if weights.len() <= FEW {
            Row::Sparse(
                std::array::from_fn(|at| weights.get(at).map_or(0, |(tag, _)| tag.number())),
                std::array::from_fn(|at| weights.get(at).map_or(0, |&(_, weight)| weight)),
            )
        } else {
            let mut row = [0; 64];
            for &(tag, weight) in weights {
                row[tag.index()] = weight;
            }
            self.dense.push(row);
            Row::Dense(self.dense.len() as u32 - 1)
        };
        self.rows.insert(feature, row);
    }

    pub fn best(&self, features: &Features) -> Tag {
        // All are looked up first, so that their waits for memory overlap.
        let rows = features.map(|feature| self.rows.get(&feature));
        let mut scores: Scores = [0; _];
        for row in rows.into_iter().flatten() {
            match *row {
                Row::Sparse(tags, weights) => {
                    for (tag, weight) in tags.into_iter().zip(weights) {
                        scores[usize::from(tag)] += i32::from(weight);
                    }
                }
                Row::Dense(row) => {
                    for (score, &weight) in scores.iter_mut().zip(&self.dense[row as usize]) {
                        *score += i32::from(weight);
                    }
                }
            }
        }
        Tag::best(&scores, None)
    }
}
