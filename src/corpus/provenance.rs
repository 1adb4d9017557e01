//! A text's provenance: the record of how it was read, and of what was left out of it.
//!
//! The constants here are the record's keys. A key that ends in a dot is followed by the name of an
//! element or by a metadata key.

use super::record::{self, Record};

pub(crate) const UNTAGGED_WORDS: &str = "untagged";
pub(crate) const ASIDE_WORDS: &str = "aside.";
pub(crate) const UNSEARCHED_WORDS: &str = "unsearched.";
pub(crate) const UNSEARCHED_TOKENS: &str = "unsearched_tokens";
pub(crate) const LETTERS_LEFT_OUT: &str = "left_out.";
/// The words in an element that is foreign, or that bncx does not know.
pub(crate) const UNKNOWN_ELEMENT_WORDS: &str = "unknown.";
/// If the text seems to hold its words twice: the element that is the copy, as `div[type=diplomatic]`.
pub(crate) const COPY: &str = "copy";
/// The condition that chooses the other of those two, if one does.
pub(crate) const BESIDE_COPY: &str = "beside_copy";
/// The ids of speakers who have no record.
pub(crate) const NO_RECORD: &str = "no_record";
pub(crate) const SOURCE: &str = "source.";
/// The id of the model that the text was offered to, since most of its words were untagged.
pub(crate) const TAGGER: &str = "tagger";
/// If the model tagged it: its words with the model's tags, and what the model was learnt from.
pub(crate) const MODEL_WORDS: &str = "model_words";
pub(crate) const MODEL_SOURCE: &str = "model_source";
/// The options that the text was read with, if they were not the default.
pub(crate) const OPTIONS: &str = "options";
/// The stamp of the files of persons that were consulted.
pub(crate) const PERSON_FILES: &str = "person_files";

/// The numbers under the keys that start with `prefix`, each with the rest of its key.
pub(crate) fn numbers<'a>(
    packed: &'a str,
    prefix: &'a str,
) -> impl Iterator<Item = (&'a str, u64)> {
    record::pairs(packed)
        .filter_map(move |(key, value)| key.strip_prefix(prefix).zip(value.parse().ok()))
}

/// Whether a tagger is to tag a text of this many `words`. A tagged edition often has untagged
/// headings, to which a model would give the tags of another tagset.
pub(crate) fn is_mostly_untagged(packed: &str, words: u64) -> bool {
    2 * total(packed, UNTAGGED_WORDS) > words
}

pub(crate) fn total(packed: &str, prefix: &str) -> u64 {
    numbers(packed, prefix).map(|(_, number)| number).sum()
}

/// Adds `number` to the count under `key` and `element`.
pub(crate) fn add(provenance: &mut Record, key: &str, element: &str, number: u64) {
    let key = format!("{key}{element}");
    let before = provenance.get(&key).and_then(|before| before.parse().ok()).unwrap_or(0);
    if number > 0 {
        provenance.set(&key, &(before + number).to_string());
    }
}
