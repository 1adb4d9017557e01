//! Orders hits as a lexicographer would choose examples for a dictionary.
//!
//! Each hit gets its sentence's score, from 0 to 1, which is the product of the factors in
//! [`Sentence::score`]. A sentence that repeats a better one, wholly or nearly, goes to the end.

use std::cmp::Reverse;
use std::hash::BuildHasher;
use std::ops::Range;

use foldhash::fast::FixedState;
use foldhash::{HashMap, HashSet};
use rayon::prelude::*;

use crate::corpus::{Flags, WORD};
use crate::error::Result;
use crate::index::{Asides, Attribute, Segment, Sentences, Texts, TokenColumn, Unit};
use crate::query::{Found, Order, Search, Tally};

/// The numbers of words that cost a sentence nothing.
const BEST_LENGTHS: Range<usize> = 8..21;
/// A sentence of more tokens than this is not looked into, and scores 0.
const LONGEST: u32 = 120;
/// A word is rare if it is seen once, or less often than once in this many tokens.
const TOKENS_FOR_A_COMMON_WORD: u64 = 200_000;
/// How many of the best sentences are compared with one another for near repeats.
const COMPARED: usize = 1_000;
/// The share of their distinct words that makes two sentences near repeats.
const NEAR_REPEAT: f64 = 0.7;

/// A hit that may serve as an example. Candidates sort with the best first, and then in corpus order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    score: Reverse<u32>,
    found: Found,
    /// Of the sentence's tokens.
    hash: u64,
}

struct SegmentText<'a> {
    texts: Texts<'a>,
    asides: Asides<'a>,
    sentences: Sentences<'a>,
    tokens: TokenColumn<'a>,
    words: Attribute<'a>,
    flags: &'a [Flags],
}

/// A sentence's tokens, each with whether it is punctuation.
struct Sentence<'a>(Vec<(&'a str, bool)>);

impl<'a> SegmentText<'a> {
    fn new(segment: &'a Segment) -> Result<SegmentText<'a>> {
        Ok(SegmentText {
            texts: segment.texts()?,
            asides: segment.asides()?,
            sentences: segment.sentences(Unit::Sentence)?,
            tokens: segment.tokens()?,
            words: segment.attribute(WORD)?,
            flags: segment.type_flags()?,
        })
    }

    /// It has no token if the hit is an event, or is not within one sentence of a modest length.
    fn sentence(&self, found: Found) -> Result<Sentence<'a>> {
        if found.span.is_empty() {
            return Ok(Sentence(Vec::new()));
        }
        let stream = self.asides.stream_at(self.texts.span(found.at.text), found.span.start);
        let span = self.sentences.around(found.span.start, stream);
        if span.len() > LONGEST || !span.contains(found.span) {
            return Ok(Sentence(Vec::new()));
        }
        let token =
            |type_id| (self.words.of(type_id), self.flags[type_id as usize].is_punctuation());
        Ok(Sentence(self.tokens.view(span)?.iter().map(token).collect()))
    }

    /// Each word form with the number of its tokens.
    fn word_counts(&self, segment: &Segment) -> Result<Vec<(&'a str, u64)>> {
        let mut counts = Vec::from_iter(self.words.values.iter().map(|word| (word, 0)));
        let by_type = self.words.by_type.map(|value| value as usize);
        for (value, count) in by_type.into_iter().zip(segment.type_counts()?.map(u64::from)) {
            counts[value].1 += count;
        }
        Ok(counts)
    }
}

impl Sentence<'_> {
    fn words(&self) -> impl Iterator<Item = &str> {
        self.0.iter().filter(|(_, is_mark)| !is_mark).map(|&(word, _)| word)
    }

    fn score(&self, is_common: impl Fn(&str) -> bool) -> f64 {
        let (Some(&(first, _)), Some(&(last, _))) = (self.0.first(), self.0.last()) else {
            return 0.0;
        };
        // A script with no case has no lower-case letters either.
        let starts_well = first.starts_with(|c: char| c.is_alphabetic() && !c.is_lowercase());
        let ends_well = last.ends_with(['.', '?', '!', '。', '？', '！', '؟', '।']);
        let length = self.words().count();
        let too_short = BEST_LENGTHS.start.saturating_sub(length);
        let too_long = (length + 1).saturating_sub(BEST_LENGTHS.end);
        let rare = self.words().filter(|word| !is_common(word)).count();
        let names = self
            .words()
            .skip(1)
            .filter(|word| word.len() > 1 && word.starts_with(char::is_uppercase))
            .count();
        let numbers = self.words().filter(|word| word.contains(|c: char| c.is_numeric())).count();
        let inner_marks = self.0[..self.0.len() - 1].iter().filter(|(_, is_mark)| *is_mark);
        let commas = inner_marks.clone().filter(|(mark, _)| *mark == ",").count();
        let factors = [
            (0.4, usize::from(!starts_well)),
            (0.4, usize::from(!ends_well)),
            (0.8, too_short),
            (0.95, too_long),
            (0.85, rare),
            (0.9, names),
            (0.85, numbers),
            (0.97, commas),
            (0.85, inner_marks.count() - commas),
        ];
        factors.into_iter().flat_map(|(factor, times)| std::iter::repeat_n(factor, times)).product()
    }

    fn hash(&self) -> u64 {
        FixedState::default().hash_one(&self.0)
    }
}

/// The best candidates so far, and the best of those that repeat one of them.
#[derive(Default)]
struct Pool {
    distinct: Vec<Candidate>,
    repeats: Vec<Candidate>,
}

impl Pool {
    fn prune(&mut self, kept: usize) {
        self.distinct.par_sort_unstable();
        let mut seen = HashSet::default();
        self.repeats.extend(self.distinct.extract_if(.., |candidate| !seen.insert(candidate.hash)));
        self.repeats.par_sort_unstable();
        self.distinct.truncate(kept);
        self.repeats.truncate(kept);
    }
}

impl Search<'_> {
    /// The hits in `rows`, when good examples come first.
    pub(crate) fn best_examples(&self, tally: &Tally, rows: Range<u64>) -> Result<Vec<Found>> {
        let index = self.index();
        let segments = index.map_segments(|_, segment| SegmentText::new(segment))?;
        let mut counts: HashMap<&str, u64> = HashMap::default();
        for (text, segment) in segments.iter().zip(index.segments()) {
            for (word, count) in text.word_counts(segment)? {
                *counts.entry(word).or_default() += count;
            }
        }
        let least = (index.stored_token_count() / TOKENS_FOR_A_COMMON_WORD).max(2);
        let common: HashSet<&str> =
            counts.into_iter().filter(|&(_, count)| count >= least).map(|(word, _)| word).collect();
        let is_common =
            |word: &str| common.contains(word) || common.contains(word.to_lowercase().as_str());

        let end = rows.end.min(tally.hits()) as usize;
        let kept = end + COMPARED;
        let mut pool = Pool::default();
        self.list(tally, &Order::default(), 0..u64::MAX, |hits| {
            let candidate = |&found: &Found| {
                let sentence = segments[found.at.segment].sentence(found)?;
                Ok(Candidate {
                    score: Reverse((sentence.score(is_common) * 1e9) as u32),
                    found,
                    hash: sentence.hash(),
                })
            };
            pool.distinct.extend(hits.par_iter().map(candidate).collect::<Result<Vec<_>>>()?);
            if pool.distinct.len() > 2 * kept {
                pool.prune(kept);
            }
            Ok(())
        })?;
        pool.prune(kept);

        let (mut ordered, mut near_repeats) = (Vec::new(), Vec::new());
        let mut earlier: Vec<HashSet<String>> = Vec::new();
        let (compared, later) = pool.distinct.split_at(pool.distinct.len().min(COMPARED));
        for &Candidate { found, .. } in compared {
            let sentence = segments[found.at.segment].sentence(found)?;
            let own: HashSet<String> = sentence.words().map(str::to_lowercase).collect();
            let is_alike = |other: &HashSet<String>| {
                let shared = own.intersection(other).count();
                shared as f64 >= NEAR_REPEAT * (own.len() + other.len() - shared) as f64
            };
            if earlier.iter().any(is_alike) {
                near_repeats.push(found);
            } else {
                earlier.push(own);
                ordered.push(found);
            }
            if ordered.len() >= end {
                break;
            }
        }
        ordered.extend(later.iter().map(|candidate| candidate.found));
        ordered.extend(near_repeats);
        ordered.extend(pool.repeats.iter().map(|candidate| candidate.found));
        ordered.truncate(end);
        Ok(ordered.split_off((rows.start as usize).min(ordered.len())))
    }
}
