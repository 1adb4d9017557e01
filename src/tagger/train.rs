//! Learns a model from tagged sentences. It runs on one thread, in an order that a seed fixes.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::ops::Range;

use foldhash::HashMap;

use super::features::tag_greedily;
use super::lexicon::{Lexicon, Reading};
use super::perceptron::Perceptron;
use super::profile::Profile;
use super::{Tag, file};
use crate::corpus::Interner;
use crate::error::Result;
use crate::support::monitor::Monitor;
use crate::support::random::Random;
use crate::support::timed;

/// The weights are learnt from sentences of about this many tokens at most, spread evenly over the
/// corpus, which bounds memory. The lexicon is learnt from all.
const MOST_TOKENS: u64 = 20_000_000;
const PASSES: u64 = 4;
/// A block stands for one text: see [`Trainer::profiles`].
const BLOCK_TOKENS: usize = 40_000;
const LEAST_BLOCKS: usize = 100;

/// A token's form, tag and headword, as [`Trainer::example`] numbers them.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Example {
    form: u32,
    tag: Tag,
    headword: u32,
    is_unclassified: bool,
}

pub(crate) struct Trainer {
    forms: Interner,
    headwords: Interner,
    counts: HashMap<Example, u32>,
    /// One sentence in this many is kept.
    stride: u64,
    sentences_seen: u64,
    /// The kept tokens. Each has its form's number, until that is replaced by its profile's.
    words: Vec<u32>,
    tags: Vec<Tag>,
    sentences: Vec<Range<usize>>,
}

impl Trainer {
    /// For a corpus of about `tokens`.
    pub fn new(tokens: u64) -> Trainer {
        Trainer {
            forms: Interner::default(),
            headwords: Interner::default(),
            counts: HashMap::default(),
            stride: tokens.div_ceil(MOST_TOKENS).max(1),
            sentences_seen: 0,
            words: Vec::new(),
            tags: Vec::new(),
            sentences: Vec::new(),
        }
    }

    /// A token with no headword is its own, in lower case.
    pub fn example(&mut self, word: &str, tag: Tag, headword: &str, pos: &str) -> Example {
        let headword = if headword.is_empty() { &word.to_lowercase() } else { headword };
        Example {
            form: self.forms.intern(word),
            tag,
            headword: self.headwords.intern(headword),
            is_unclassified: pos == "UNC",
        }
    }

    pub fn add_sentence(&mut self, sentence: &[Example]) {
        for &example in sentence {
            let count = self.counts.entry(example).or_default();
            *count = count.saturating_add(1);
        }
        if sentence.is_empty() {
            return;
        }
        if self.sentences_seen.is_multiple_of(self.stride) {
            self.sentences.push(self.words.len()..self.words.len() + sentence.len());
            self.words.extend(sentence.iter().map(|example| example.form));
            self.tags.extend(sentence.iter().map(|example| example.tag));
        }
        self.sentences_seen += 1;
    }

    /// Returns the model's id and its file. `source` and `texts` say what it was learnt from.
    pub fn finish(
        mut self,
        source: &str,
        texts: &[&str],
        monitor: &Monitor,
    ) -> Result<(String, Vec<u8>)> {
        monitor.expect((PASSES + 1) * self.words.len() as u64);
        let mut lexicon = self.lexicon();
        let profiles = timed("describe the words", || self.profiles(&mut lexicon, monitor))?;
        let mut perceptron = Perceptron::new();
        let mut random = Random::new(0);
        for _ in 0..PASSES {
            for at in 1..self.sentences.len() {
                self.sentences.swap(at, random.below(at as u64 + 1) as usize);
            }
            timed("a pass of training", || self.pass(&profiles, &mut perceptron, monitor))?;
        }
        Ok(file::encode(source, texts, &lexicon, &perceptron.into_averages()))
    }

    fn lexicon(&mut self) -> Lexicon {
        let mut counts: Vec<(Example, u32)> =
            std::mem::take(&mut self.counts).into_iter().collect();
        counts.sort_unstable_by_key(|&(one, count)| {
            (Reverse(count), one.form, one.tag, one.headword, one.is_unclassified)
        });
        let mut lexicon = Lexicon::default();
        for (Example { form, tag, headword, is_unclassified }, count) in counts {
            let headword = lexicon.headwords.intern(self.headwords.get(headword));
            lexicon.add(self.forms.get(form), Reading { tag, count, headword, is_unclassified });
        }
        lexicon
    }

    /// Describes each block's words by the lexicon of all the other blocks. Training then meets new
    /// words and new readings as often as tagging will, and learns how far to trust the lexicon.
    fn profiles(&mut self, lexicon: &mut Lexicon, monitor: &Monitor) -> Result<Vec<Profile>> {
        let mut profiles = Vec::new();
        let mut numbers: HashMap<Profile, u32> = HashMap::default();
        let size = (self.words.len() / LEAST_BLOCKS).clamp(1, BLOCK_TOKENS);
        for (words, tags) in self.words.chunks_mut(size).zip(self.tags.chunks(size)) {
            monitor.check()?;
            let mut counts: BTreeMap<(u32, Tag), i32> = BTreeMap::new();
            for (&form, &tag) in words.iter().zip(tags) {
                *counts.entry((form, tag)).or_default() += 1;
            }
            for (&(form, tag), &count) in &counts {
                lexicon.recount(self.forms.get(form), tag, -count);
            }
            let mut of_form: HashMap<u32, u32> = HashMap::default();
            for word in words.iter_mut() {
                *word = *of_form.entry(*word).or_insert_with(|| {
                    let profile = Profile::of(self.forms.get(*word), lexicon);
                    *numbers.entry(profile).or_insert_with(|| {
                        profiles.push(profile);
                        profiles.len() as u32 - 1
                    })
                });
            }
            for (&(form, tag), &count) in &counts {
                lexicon.recount(self.forms.get(form), tag, count);
            }
            monitor.advance(words.len() as u64);
        }
        Ok(profiles)
    }

    fn pass(&self, profiles: &[Profile], model: &mut Perceptron, monitor: &Monitor) -> Result<()> {
        for sentence in &self.sentences {
            monitor.check()?;
            let tags = &self.tags[sentence.clone()];
            let words = self.words[sentence.clone()].iter();
            let words: Vec<&Profile> = words.map(|&word| &profiles[word as usize]).collect();
            tag_greedily(&words, |at, features| model.learn(features, tags[at]));
            monitor.advance(tags.len() as u64);
        }
        Ok(())
    }
}
