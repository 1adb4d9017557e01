//! Sorts the values of one attribute, and finds its terms: the values without their case.

use std::borrow::Cow;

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
    /// `types` are the batch's numbers of the types in use, in their new order.
    pub fn sort(attribute: &'a TypeAttribute, types: &[u32]) -> Lexicon<'a> {
        let mut by_type: Vec<u32> = types.iter().map(|&id| attribute.value_id(id)).collect();
        let mut is_used = vec![false; attribute.values.len()];
        is_used[0] = true;
        by_type.iter().for_each(|&value| is_used[value as usize] = true);

        let value = |id: u32| attribute.values.get(id);
        let mut folded: Vec<Cow<str>> =
            (0..is_used.len() as u32).map(|id| fold_case(value(id))).collect();
        // Most values differ in their first bytes, and those sort as one number.
        let used = (0u32..).zip(&folded).filter(|&(id, _)| is_used[id as usize]);
        let mut keys: Vec<(u64, u32)> = used.map(|(id, term)| (prefix(term), id)).collect();
        keys.sort_unstable_by_key(|&(prefix, _)| prefix);
        for alike in keys.chunk_by_mut(|left, right| left.0 == right.0) {
            alike.sort_unstable_by(|&(_, left), &(_, right)| {
                let by_term = folded[left as usize].cmp(&folded[right as usize]);
                by_term.then_with(|| value(left).cmp(value(right)))
            });
        }

        let mut ranks = vec![0; is_used.len()];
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
        let values = keys.iter().map(|&(_, id)| value(id)).collect();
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
