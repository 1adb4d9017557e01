//! Sorts the values of one attribute, and finds its terms: the values without their case.

use std::borrow::Cow;

use super::{RankedTypes, UNUSED};
use crate::corpus::TypeAttribute;
use crate::corpus::fold::fold_case;
use crate::index::inverted::Terms;

pub(super) struct Lexicon<'a> {
    pub name: &'a str,
    /// Sorted without regard to case, then with. The first is empty.
    pub values: Vec<&'a str>,
    pub by_type: Vec<u32>,
    terms: Vec<Cow<'a, str>>,
    term_of_value: Vec<u32>,
}

impl<'a> Lexicon<'a> {
    pub fn sort(attribute: &'a TypeAttribute, types: &RankedTypes) -> Lexicon<'a> {
        // In the batch's order the values lie one after another.
        let (mut numbers, mut distinct) = (foldhash::HashMap::from_iter([("", 0)]), vec![""]);
        let mut by_type = vec![0; types.counts.len()];
        for (type_id, &rank) in (0..).zip(&types.ranks).filter(|&(_, &rank)| rank != UNUSED) {
            by_type[rank as usize] =
                *numbers.entry(attribute.value(type_id)).or_insert_with_key(|value| {
                    distinct.push(value);
                    distinct.len() as u32 - 1
                });
        }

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
        Lexicon { name: &attribute.name, values, by_type, terms, term_of_value }
    }

    pub fn terms(&self) -> Terms<'_> {
        let by_type =
            self.by_type.iter().map(|&value| self.term_of_value[value as usize]).collect();
        Terms { sorted: &self.terms, by_type }
    }
}

fn prefix(term: &str) -> u64 {
    let mut bytes = [0; 8];
    let length = term.len().min(8);
    bytes[..length].copy_from_slice(&term.as_bytes()[..length]);
    u64::from_be_bytes(bytes)
}
