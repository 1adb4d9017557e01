//! What was read and what was left out.
//!
//! Each text keeps its own share in a record, its *provenance*, so that the account of an index
//! stays right through updates, removals and merges.

use std::collections::{BTreeMap, BTreeSet};

use serde::Serialize;

use super::{provenance, record, several};

/// What became of the input: an editor's check that the counts mean what they seem to.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Account {
    /// Words that the files mark as tokens.
    pub tagged_words: u64,
    /// Words that bncx split from plain text. They have only a form.
    pub untagged_words: u64,
    /// Words that a tagger's model split and labelled.
    pub model_labelled_words: u64,
    /// The id of each such model, with what it was learnt from.
    pub models: BTreeMap<String, String>,
    /// Those of all the words that are in asides, by element.
    pub aside_words: BTreeMap<String, u64>,
    /// Further words, in asides that only a query which names them finds, by element.
    pub unsearched_words: BTreeMap<String, u64>,
    /// Letters that are not in the index, by the element that held them.
    pub letters_left_out: BTreeMap<String, u64>,
    /// Texts that have no year.
    pub texts_without_date: u64,
    /// The ids of speakers of whom nothing else is known.
    pub speakers_without_record: BTreeSet<String>,
    /// Texts that an earlier release read, by rules that count otherwise. Their words count as
    /// tagged here, whether they are or not.
    pub texts_by_older_rules: u64,
    /// For each metadata key, where its values came from.
    pub key_sources: BTreeMap<String, BTreeSet<String>>,
}

impl Account {
    /// `metadata` and `provenance` are packed records.
    pub(crate) fn add_text(&mut self, words: u64, metadata: &str, provenance: &str) {
        let untagged = provenance::total(provenance, provenance::UNTAGGED_WORDS);
        self.untagged_words += untagged;
        let labelled = provenance::total(provenance, provenance::MODEL_WORDS);
        self.model_labelled_words += labelled;
        self.tagged_words += words - untagged - labelled;
        if labelled > 0 {
            let [id, source] = [provenance::TAGGER, provenance::MODEL_SOURCE]
                .map(|key| record::get(provenance, key).unwrap_or("").to_owned());
            self.models.insert(id, source);
        }
        for (prefix, sums) in [
            (provenance::ASIDE_WORDS, &mut self.aside_words),
            (provenance::UNSEARCHED_WORDS, &mut self.unsearched_words),
            (provenance::LETTERS_LEFT_OUT, &mut self.letters_left_out),
        ] {
            for (element, number) in provenance::numbers(provenance, prefix) {
                *sums.entry(element.to_owned()).or_default() += number;
            }
        }
        self.texts_without_date += u64::from(record::get(metadata, "year").is_none());
        let unknown =
            record::get(provenance, provenance::NO_RECORD).into_iter().flat_map(several::split);
        self.speakers_without_record.extend(unknown.map(str::to_owned));
        let sources = record::pairs(provenance)
            .filter_map(|(key, source)| Some((key.strip_prefix(provenance::SOURCE)?, source)));
        let sources: Vec<_> = sources.collect();
        let stated: foldhash::HashSet<&str> = sources.iter().map(|&(key, _)| key).collect();
        let unstated = record::pairs(metadata).filter(|(key, _)| !stated.contains(key));
        for (key, source) in unstated.map(|(key, _)| (key, "header")).chain(sources.iter().copied())
        {
            if !self.key_sources.get(key).is_some_and(|known| known.contains(source)) {
                self.key_sources.entry(key.to_owned()).or_default().insert(source.to_owned());
            }
        }
    }

    pub(crate) fn add_batch(&mut self, batch: &super::Batch) {
        for text in &batch.texts {
            self.add_text(
                batch.searched_words(text),
                text.metadata.packed(),
                text.provenance.packed(),
            );
        }
    }
}
