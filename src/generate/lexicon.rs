//! The open classes: an endless Zipfian vocabulary in which a rank always spells the same word.

use std::ops::Range;

use super::choice::{Weighted, chance, within};
use super::english;
use crate::support::random::Random;

/// The rank at which Zipf's law steepens from an exponent of 1 to 1.875. That exponent makes the
/// vocabulary grow as the 0.57th power of the corpus, as the BNC's does.
const STEEPENING_RANK: f64 = 1_650.0;
/// Mandelbrot's shift, which flattens the first ranks: no noun is as common as `the`.
const RANK_SHIFT: f64 = 12.0;
const LAST_RANK: u64 = 1 << 36;
/// Words beyond this rank belong to a topic, and so come back within a text.
const FIRST_TOPICAL_RANK: u64 = 300;
const TOPICAL_REPEAT_PERCENT: u64 = 50;

const ONSETS: [&str; 20] = [
    "b", "c", "d", "f", "g", "h", "l", "m", "n", "p", "r", "s", "t", "v", "w", "br", "ch", "pl",
    "st", "tr",
];
const VOWELS: [&str; 5] = ["a", "e", "i", "o", "u"];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Class {
    Noun,
    Verb,
    Adjective,
    Adverb,
    Name,
    Number,
}

const CLASS_COUNT: usize = Class::Number as usize + 1;

#[derive(Clone, Copy)]
enum Inflection {
    Stem,
    Plural,
    ThirdPerson,
    Past,
    Participle,
    Progressive,
}

/// A C5 tag whose words are drawn from the lexicon.
pub(super) struct OpenTag {
    pub(super) tag: &'static str,
    /// The tags that a tagger in doubt gives in its place.
    pub(super) ambiguous: [&'static str; 2],
    pub(super) class: Class,
    inflection: Inflection,
}

pub(super) static OPEN_TAGS: [OpenTag; 12] = {
    use {Class::*, Inflection::*};
    const fn open(
        tag: &'static str,
        ambiguous: [&'static str; 2],
        class: Class,
        inflection: Inflection,
    ) -> OpenTag {
        OpenTag { tag, ambiguous, class, inflection }
    }
    [
        open("NN1", ["NN1-VVB", "NN1-AJ0"], Noun, Stem),
        open("NN2", ["NN2-VVZ", "NN2"], Noun, Plural),
        open("NP0", ["NP0-NN1", "NN1-NP0"], Name, Stem),
        open("AJ0", ["AJ0-NN1", "AJ0-AV0"], Adjective, Stem),
        open("AV0", ["AV0-AJ0", "AV0"], Adverb, Stem),
        open("CRD", ["CRD", "CRD"], Number, Stem),
        open("VVB", ["VVB-NN1", "VVB-NN1"], Verb, Stem),
        open("VVI", ["VVI", "VVI"], Verb, Stem),
        open("VVZ", ["VVZ-NN2", "VVZ-NN2"], Verb, ThirdPerson),
        open("VVD", ["VVD-VVN", "VVD-AJ0"], Verb, Past),
        open("VVN", ["VVN-VVD", "VVN-AJ0"], Verb, Participle),
        open("VVG", ["VVG-AJ0", "VVG-NN1"], Verb, Progressive),
    ]
};

/// The rarer words that one text has used so far.
#[derive(Default)]
pub(super) struct Topic([Vec<u64>; CLASS_COUNT]);

/// A drawn word. Its buffers are reused from one token to the next.
#[derive(Default)]
pub(super) struct Spelling {
    pub(super) headword: String,
    pub(super) word: String,
}

struct Vocabulary {
    /// Each real word's stem and irregular forms, by rank.
    english: Vec<Vec<&'static str>>,
    /// Endings that make an invented stem look like its class; with none, ranks are numerals.
    endings: Vec<&'static str>,
    rank_bands: Weighted<Range<u64>>,
}

impl Vocabulary {
    /// `richness` scales the ranks: names are many and each is rare, adverbs are few and common.
    fn new(english: &'static str, endings: &'static str, richness: f64) -> Self {
        let bands = std::iter::successors(Some(0..1), |band: &Range<u64>| {
            (band.end < LAST_RANK).then(|| band.end..band.end + 1 + band.end / 3)
        });
        Self {
            english: english.split_whitespace().map(|entry| entry.split('/').collect()).collect(),
            endings: endings.split_whitespace().collect(),
            rank_bands: bands.map(|band| (band_weight(&band, richness), band)).collect(),
        }
    }

    fn invent(&self, rank: u64, stem: &mut String) {
        let Some(mut rest) = rank.checked_div(self.endings.len() as u64) else {
            return stem.push_str(&rank.to_string());
        };
        // Bijective numeration, so that no two ranks share a stem. It starts at two syllables,
        // because shorter stems would often be real words.
        rest += (ONSETS.len() * VOWELS.len()) as u64 + 1;
        while rest > 0 {
            rest -= 1;
            stem.push_str(ONSETS[(rest % ONSETS.len() as u64) as usize]);
            rest /= ONSETS.len() as u64;
            stem.push_str(VOWELS[(rest % VOWELS.len() as u64) as usize]);
            rest /= VOWELS.len() as u64;
        }
        stem.push_str(self.endings[(rank % self.endings.len() as u64) as usize]);
    }
}

/// Uses square roots, because `powf` may round differently from one platform to the next.
fn band_weight(band: &Range<u64>, richness: f64) -> u64 {
    let rank = (band.start + band.end) as f64 / 2.0 / richness;
    let steepening = 1.0 + rank / STEEPENING_RANK;
    let frequency = 1e12 * steepening.sqrt().sqrt().sqrt() / ((rank + RANK_SHIFT) * steepening);
    (frequency * (band.end - band.start) as f64) as u64
}

pub(super) struct Lexicon([Vocabulary; CLASS_COUNT]);

impl Lexicon {
    pub(super) fn new() -> Self {
        Self([
            Vocabulary::new(english::NOUNS, "n ck tion ment ster lity nce ll", 1.0),
            Vocabulary::new(english::VERBS, "ct se nd te fy sh", 0.2),
            Vocabulary::new(english::ADJECTIVES, "l nt tive rous ble d-like", 0.8),
            Vocabulary::new(english::ADVERBS, "ly tely lly", 0.04),
            Vocabulary::new(english::NAMES, "ton ley m ford son ria rd né", 5.0),
            Vocabulary::new(english::NUMBERS, "", 0.3),
        ])
    }

    pub(super) fn draw(
        &self,
        tag: &OpenTag,
        topic: &mut Topic,
        random: &mut Random,
        spelling: &mut Spelling,
    ) {
        let vocabulary = &self.0[tag.class as usize];
        let band = vocabulary.rank_bands.draw(random);
        let mut rank = band.map_or(0, |band| within(random, band.clone()));
        if rank >= FIRST_TOPICAL_RANK {
            let used = &mut topic.0[tag.class as usize];
            if !used.is_empty() && chance(random, TOPICAL_REPEAT_PERCENT) {
                rank = used[random.below(used.len() as u64) as usize];
            }
            used.push(rank);
        }

        let Spelling { headword, word } = spelling;
        headword.clear();
        word.clear();
        let forms = vocabulary.english.get(rank as usize).map_or(&[][..], Vec::as_slice);
        match forms.first() {
            Some(stem) => headword.push_str(stem),
            None => vocabulary.invent(rank, headword),
        }
        tag.inflection.apply(headword, forms, word);
    }
}

impl Inflection {
    fn apply(self, stem: &str, forms: &[&str], word: &mut String) {
        let (irregular, suffix) = match self {
            Self::Stem => return word.push_str(stem),
            Self::Plural => (forms.get(1), "s"),
            Self::ThirdPerson => (None, "s"),
            Self::Past => (forms.get(1), "ed"),
            Self::Participle => (forms.get(2), "ed"),
            Self::Progressive => (forms.get(3), "ing"),
        };
        if let Some(form) = irregular {
            return word.push_str(form);
        }
        let (cut, link) = match (stem.as_bytes(), suffix) {
            ([.., b'a' | b'e' | b'o', b'y'], _) | ([.., b'e', b'e'], "ing") => (0, ""),
            ([.., b'y'], "s") => (1, "ie"),
            ([.., b'y'], "ed") => (1, "i"),
            ([.., b's' | b'o'] | [.., b's' | b'c', b'h'], "s") => (0, "e"),
            ([.., b'e'], "ed" | "ing") => (1, ""),
            _ => (0, ""),
        };
        word.extend([&stem[..stem.len() - cut], link, suffix]);
    }
}

#[cfg(test)]
mod tests {
    use super::Inflection::*;

    #[test]
    fn inflections_follow_english_spelling() {
        for (inflection, forms, expected) in [
            (Plural, &["party"][..], "parties"),
            (Plural, &["man", "men"], "men"),
            (ThirdPerson, &["go", "went", "gone"], "goes"),
            (Past, &["play"], "played"),
            (Participle, &["use"], "used"),
            (Progressive, &["see", "saw", "seen"], "seeing"),
        ] {
            let mut word = String::new();
            inflection.apply(forms[0], forms, &mut word);
            assert_eq!(word, expected);
        }
    }
}
