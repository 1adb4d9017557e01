//! A hash table of features. Scoring is mostly a wait for memory, so a word's slots are all
//! prefetched before the first is read, which the standard table does not allow.

use super::features::Feature;
use crate::support::simd::prefetch;

/// Open addressing with linear probing, at most half full. A feature is its own hash.
pub(super) struct FeatureTable<T> {
    slots: Vec<(Feature, T)>,
    len: usize,
}

/// Marks a free slot. A feature has this hash once in 2⁶⁴.
const FREE: Feature = 0;

impl<T: Copy + Default> FeatureTable<T> {
    pub fn with_capacity(features: usize) -> FeatureTable<T> {
        let slots = (features * 2 + 2).next_power_of_two();
        FeatureTable { slots: vec![(FREE, T::default()); slots], len: 0 }
    }

    fn home(&self, feature: Feature) -> usize {
        feature as usize & (self.slots.len() - 1)
    }

    /// The feature's slot, or the free one that it would get.
    #[inline]
    fn place(&self, feature: Feature) -> usize {
        let mut at = self.home(feature);
        while self.slots[at].0 != feature && self.slots[at].0 != FREE {
            at = (at + 1) & (self.slots.len() - 1);
        }
        at
    }

    /// Each feature's value, which is the default where it has none.
    #[inline]
    pub fn values(&self, features: &[Feature]) -> impl Iterator<Item = &T> {
        for &feature in features {
            prefetch(&self.slots[self.home(feature)]);
        }
        features.iter().map(|&feature| &self.slots[self.place(feature)].1)
    }

    pub fn entry(&mut self, feature: Feature) -> &mut T {
        if self.len * 2 + 2 > self.slots.len() {
            let mut larger = FeatureTable::with_capacity(self.len);
            self.iter().for_each(|&(feature, value)| *larger.entry(feature) = value);
            *self = larger;
        }
        let at = self.place(feature);
        self.len += usize::from(self.slots[at].0 != feature);
        self.slots[at].0 = feature;
        &mut self.slots[at].1
    }

    pub fn iter(&self) -> impl Iterator<Item = &(Feature, T)> {
        self.slots.iter().filter(|(feature, _)| *feature != FREE)
    }
}
