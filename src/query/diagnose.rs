//! Says why a query has no hits.

use foldhash::HashMap;

use super::engine::{frequency, type_set};
use super::syntax::tree::Test;
use super::{Search, ValuePattern};
use crate::corpus::fold::near_spellings;
use crate::error::Result;
use crate::index::Index;

/// Each test that is tried costs a pass over the types.
const MOST_TESTS: usize = 12;

impl Search<'_> {
    /// Notes on the token tests that match nothing, with near spellings.
    pub(crate) fn why_no_hits(&self) -> Result<Vec<String>> {
        let index = self.index();
        let mut notes = Vec::new();
        for test in self.node().tests().into_iter().take(MOST_TESTS) {
            if occurs(index, test)? {
                continue;
            }
            let mut note = format!("no token in the corpus is [{test}]");
            for (attribute, pattern) in test.values().into_iter().take(3) {
                note.extend(hint(index, attribute, pattern)?.map(|hint| format!(". {hint}")));
            }
            notes.push(note);
        }
        notes.dedup();
        let tests = self.node().tests().len();
        let is_explained = !notes.is_empty();
        if !is_explained && !self.subcorpus().is_empty() && tests <= MOST_TESTS {
            notes.push(match tests {
                0 => "no such region holds a token in the part searched".into(),
                _ => "each token occurs in the corpus, but not in this order or not in the part searched".into(),
            });
        }
        Ok(notes)
    }
}

/// What may have been meant, if no token has such a value.
fn hint(index: &Index, attribute: &str, pattern: &ValuePattern) -> Result<Option<String>> {
    let is_value_of = |attribute| occurs(index, &Test::value(attribute, pattern.clone()));
    if is_value_of(attribute)? {
        return Ok(None);
    }
    // Other tools call the C5 tag `pos`.
    if attribute == "pos" && is_value_of("c5")? {
        return Ok(Some("That is a value of c5".into()));
    }
    let Some(wanted) = pattern.literal() else { return Ok(None) };
    if wanted.trim().contains(' ') {
        return Ok(Some("A value is one token: write a phrase as \"of\" \"course\"".into()));
    }
    let near = near_values(index, attribute, &wanted)?;
    Ok((!near.is_empty()).then(|| format!("Near {attribute} values: {}", near.join(", "))))
}

fn occurs(index: &Index, test: &Test) -> Result<bool> {
    for segment in index.segments() {
        index.monitor().check()?;
        if frequency(segment, &type_set(segment, test)?)? > 0 {
            return Ok(true);
        }
    }
    Ok(false)
}

fn near_values<'a>(index: &'a Index, attribute: &str, wanted: &str) -> Result<Vec<&'a str>> {
    let by_segment = index.map_segments(|_, segment| {
        let attribute = segment.attribute(attribute)?;
        let mut counts = vec![0u64; attribute.values.len()];
        for (type_id, count) in segment.type_counts()?.map(u64::from).into_iter().enumerate() {
            counts[attribute.by_type.get(type_id) as usize] += count;
        }
        Ok(attribute
            .values
            .iter()
            .zip(counts)
            .filter(|(value, _)| may_be_near(wanted, value))
            .collect::<Vec<_>>())
    })?;
    let mut counts: HashMap<&str, u64> = HashMap::default();
    by_segment
        .into_iter()
        .flatten()
        .for_each(|(value, count)| *counts.entry(value).or_default() += count);
    Ok(near_spellings(wanted, counts))
}

/// Two edits change at most four letters of the alphabet, which rules out most values at once.
fn may_be_near(wanted: &str, value: &str) -> bool {
    let letters = |text: &str| {
        text.bytes().filter(u8::is_ascii_alphabetic).fold(0u32, |set, byte| set | 1 << (byte % 32))
    };
    !(wanted.is_ascii() && value.is_ascii())
        || wanted.len().abs_diff(value.len()) <= 2
            && (letters(wanted) ^ letters(value)).count_ones() <= 4
}
