//! What was read and what was left out.
//!
//! Each text keeps its own share in a record, its *provenance*, so that the account of an index
//! stays right through updates, removals and merges.

use std::collections::{BTreeMap, BTreeSet};

use serde::Serialize;

use super::schemes::elements;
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
    /// For each foreign or unknown element, the number of indexed words that are inside it.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub words_in_unknown_elements: BTreeMap<String, u64>,
    /// Texts that seem to hold their words twice, by the element that is the copy.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub texts_with_a_copy: BTreeMap<String, u64>,
    /// How many of those texts each condition would keep to one version.
    #[serde(skip)]
    conditions_beside_copies: BTreeMap<String, u64>,
    #[serde(skip)]
    texts_with_words: u64,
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
            (provenance::UNKNOWN_ELEMENT_WORDS, &mut self.words_in_unknown_elements),
        ] {
            for (element, number) in provenance::numbers(provenance, prefix) {
                *sums.entry(element.to_owned()).or_default() += number;
            }
        }
        for (key, counts) in [
            (provenance::COPY, &mut self.texts_with_a_copy),
            (provenance::BESIDE_COPY, &mut self.conditions_beside_copies),
        ] {
            if let Some(value) = record::get(provenance, key) {
                *counts.entry(value.to_owned()).or_default() += 1;
            }
        }
        self.texts_with_words += u64::from(words > 0);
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

    /// What may have been read otherwise than its makers meant, each with the option that mends it.
    /// The messages name options as [`Error`](crate::Error) describes.
    pub fn advice(&self) -> Vec<String> {
        self.advice_on_unknown_elements().chain(self.advice_on_copies()).collect()
    }

    /// For the few that hold the most words, if that is a fiftieth of all.
    fn advice_on_unknown_elements(&self) -> impl Iterator<Item = String> {
        let all = self.tagged_words + self.untagged_words + self.model_labelled_words;
        let mut large = Vec::from_iter(&self.words_in_unknown_elements);
        large.retain(|&(_, words)| words * 50 >= all);
        large.sort_by_key(|&(_, words)| std::cmp::Reverse(words));
        large.into_iter().take(5).map(move |(name, words)| {
            let share = (100 * words / all.max(1)).min(100);
            let local = elements::plain_name(name.rsplit(':').next().unwrap_or(name));
            let remedy = if elements::is_known(local) {
                format!("the option `treat={name}={local}` reads it as TEI's <{local}>")
            } else {
                format!("the option `treat={name}=ELEMENT` reads it as TEI's div, p, hi, note or another")
            };
            format!("<{name}> holds {share}% of the words, and has no meaning here; {remedy}")
        })
    }

    fn advice_on_copies(&self) -> Option<String> {
        let texts: u64 = self.texts_with_a_copy.values().sum();
        if 2 * texts <= self.texts_with_words {
            return None;
        }
        let (copy, _) = self.texts_with_a_copy.iter().max_by_key(|&(_, count)| count)?;
        let mut conditions = self.conditions_beside_copies.iter();
        let choice = match conditions.find(|&(_, &count)| 2 * count > texts) {
            Some((condition, count)) => {
                format!("the option `where={condition}` picks one version in {count} of them, and ")
            }
            None => String::new(),
        };
        Some(format!(
            "{texts} of {} texts seem to hold their words twice; {choice}the option `treat={copy}=del` keeps the copy out of all counts",
            self.texts_with_words
        ))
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
