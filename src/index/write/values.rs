//! Sorts the values of one attribute, and finds its terms: the values without their case.

use std::borrow::Cow;

use foldhash::HashMap;

use super::{RankedTypes, UNUSED};
use crate::corpus::TypeAttribute;
use crate::index::inverted::Terms;
use crate::text::fold::fold_case;

pub(super) struct SortedValues<'a> {
    pub name: &'a str,
    /// Sorted without regard to case, then with. The first is empty.
    pub values: Vec<&'a str>,
    pub by_type: Vec<u32>,
    terms: Vec<Cow<'a, str>>,
    pub term_of_value: Vec<u32>,
}

impl<'a> SortedValues<'a> {
    pub fn sort(attribute: &'a TypeAttribute, types: &RankedTypes) -> SortedValues<'a> {
        let (distinct, mut by_type) = number_values(attribute, types);
        let mut folded: Vec<Cow<str>> = distinct.iter().map(|value| fold_case(value)).collect();
        // Most values differ in their first bytes, and those sort as one number.
        let mut keys: Vec<(u64, u32)> =
            (0..).zip(&folded).map(|(id, term)| (prefix(term), id)).collect();
        keys.sort_unstable_by_key(|&(prefix, _)| prefix);
        for alike in keys.chunk_by_mut(|left, right| left.0 == right.0) {
            alike.sort_unstable_by_key(|&(_, id)| (&folded[id as usize], distinct[id as usize]));
        }

        let mut ranks = vec![0; keys.len()];
        let (mut terms, mut term_of_value) = (Vec::new(), Vec::with_capacity(keys.len()));
        for (rank, &(_, id)) in (0..).zip(&keys) {
            ranks[id as usize] = rank;
            let term = std::mem::take(&mut folded[id as usize]);
            if terms.last() != Some(&term) {
                terms.push(term);
            }
            term_of_value.push(terms.len() as u32 - 1);
        }
        by_type.iter_mut().for_each(|value| *value = ranks[*value as usize]);
        let values = keys.iter().map(|&(_, id)| distinct[id as usize]).collect();
        SortedValues { name: &attribute.name, values, by_type, terms, term_of_value }
    }

    /// The tokens that have each value.
    pub fn value_counts(&self, type_counts: &[u32]) -> Vec<u32> {
        let mut counts = vec![0; self.values.len()];
        self.by_type
            .iter()
            .zip(type_counts)
            .for_each(|(&value, count)| counts[value as usize] += count);
        counts
    }

    pub fn terms(&self) -> Terms<'_> {
        let by_type =
            self.by_type.iter().map(|&value| self.term_of_value[value as usize]).collect();
        Terms { sorted: &self.terms, by_type }
    }
}

/// The distinct values, of which the first is empty, and each ranked type's place among them.
fn number_values<'a>(
    attribute: &'a TypeAttribute,
    types: &RankedTypes,
) -> (Vec<&'a str>, Vec<u32>) {
    // A short value is its own key, so finding it follows no pointer. No value holds a NUL.
    let (mut short, mut long) = (HashMap::from_iter([(0, 0)]), HashMap::default());
    let (mut distinct, mut by_type) = (vec![""], vec![0; types.counts.len()]);
    let mut last = 0;
    for (type_id, &rank) in (0..).zip(&types.ranks).filter(|&(_, &rank)| rank != UNUSED) {
        let (value, next) = (attribute.value(type_id), distinct.len() as u32);
        let number = match value.len() {
            // An empty string points at no memory, which makes `memcmp` very slow under AVX-512.
            0 => continue,
            // The tokens of one line share its number.
            _ if value == distinct[last as usize] => last,
            1..=8 => *short.entry(prefix(value)).or_insert(next),
            _ => *long.entry(value).or_insert(next),
        };
        distinct.extend((number == next).then_some(value));
        by_type[rank as usize] = number;
        last = number;
    }
    (distinct, by_type)
}

/// The first eight bytes, as a number that sorts as they do.
#[inline]
fn prefix(text: &str) -> u64 {
    let bytes = text.as_bytes();
    match (bytes.first_chunk(), bytes.first_chunk().zip(bytes.last_chunk())) {
        (Some(&eight), _) => u64::from_be_bytes(eight),
        (_, Some((&first, &last))) => {
            u64::from(u32::from_be_bytes(first)) << 32
                | u64::from(u32::from_be_bytes(last)) << (64 - 8 * bytes.len())
        }
        _ => bytes
            .iter()
            .zip([56, 48, 40])
            .fold(0, |number, (&byte, shift)| number | u64::from(byte) << shift),
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_prefix_is_the_first_bytes_padded_with_zeros() {
        for length in 0..=10 {
            let (text, mut padded) = (&"abcdefghij"[..length], [0; 16]);
            padded[..length].copy_from_slice(text.as_bytes());
            assert_eq!(super::prefix(text).to_be_bytes(), padded[..8]);
        }
    }
}
