//! What can be said of a form without its context, as hashes that features are made of.

use xxhash_rust::xxh3::xxh3_64;

use super::Tag;
use super::lexicon::{Lexicon, Reading, total};

/// A form this common, with next to no other tag, is not worth scoring.
const CERTAIN_FROM: u64 = 40;
const CERTAIN_BUT_ONE_IN: u64 = 500;
/// A form's familiarity is how many of these counts it has reached.
const FAMILIARITIES: [u64; 3] = [1, 3, 20];
pub(super) const FAMILIAR: u32 = FAMILIARITIES.len() as u32;
/// A tag rarer than this for a form is more likely a slip than a reading.
const POSSIBLE_ONE_IN: u64 = 50;

/// How adjectives that are made from names end: `Darwinian`, `Cornish`.
const NAME_ADJECTIVES: [&str; 10] =
    ["an", "ish", "ese", "ic", "al", "ist", "esque", "ine", "ed", "ing"];

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Profile {
    pub certain: Option<Tag>,
    /// It has a capital, and nothing but a name would explain it.
    pub is_new_name: bool,
    /// The form in lower case.
    pub word: u32,
    pub shape: u32,
    pub prefixes: [u32; 2],
    pub suffixes: [u32; 4],
    /// Its ambiguity class: the tags that it can have, and which is the commonest.
    pub class: u32,
    pub class_in_any_case: u32,
    /// The class of what is left without an inflection, or after a hyphen.
    pub stem_class: u32,
    pub commonest: u32,
    /// How far its class can be trusted: 0 for a new form, up to [`FAMILIAR`].
    pub familiarity: u32,
}

fn hash(bytes: impl AsRef<[u8]>) -> u32 {
    xxh3_64(bytes.as_ref()) as u32
}

impl Profile {
    pub fn of(form: &str, lexicon: &Lexicon) -> Profile {
        let british = british_spelling(form, lexicon);
        let form = british.as_deref().unwrap_or(form);
        let lower = form.to_lowercase();
        let as_written = lexicon.readings(form);
        let in_any_case = lexicon.readings_in_any_case(&lower);
        let count = total(as_written);
        let readings = if count > 0 { as_written } else { in_any_case };
        let commonest = commonest(readings);
        let is_certain = |reading: &Reading| {
            count >= CERTAIN_FROM
                && (count - u64::from(reading.count)) * CERTAIN_BUT_ONE_IN <= count
                && !reading.tag.is_punctuation()
        };
        let first = |n| &lower[..lower.char_indices().nth(n).map_or(lower.len(), |(at, _)| at)];
        let last =
            |n: usize| &lower[lower.char_indices().nth_back(n - 1).map_or(0, |(at, _)| at)..];
        let stem_class = stem_class(&lower, lexicon);
        let shape = shape(form);
        Profile {
            is_new_name: shape == "Xx"
                && commonest.is_none()
                && !NAME_ADJECTIVES.iter().any(|ending| form.ends_with(ending)),
            certain: Tag::of_mark(form).or(commonest.filter(is_certain).map(|one| one.tag)),
            word: hash(&lower),
            shape: hash(shape),
            prefixes: [1, 3].map(|n| hash(first(n))),
            suffixes: [1, 2, 3, 4].map(|n| hash(last(n))),
            class: class(readings),
            class_in_any_case: class(in_any_case),
            stem_class,
            commonest: commonest.map_or(0, |reading| u32::from(reading.tag.number()) + 1),
            familiarity: FAMILIARITIES.iter().map(|&least| u32::from(count >= least)).sum(),
        }
    }
}

/// The known word that a new one such as `up-stairs` is without its hyphen.
pub(super) fn solid_spelling(form: &str, lexicon: &Lexicon) -> Option<String> {
    let (before, after) = form.split_once('-')?;
    let is_new = after.starts_with(char::is_lowercase) && lexicon.count(form) == 0;
    is_new.then(|| [before, after].concat()).filter(|solid| lexicon.count(solid) > 0)
}

/// The known word that a new one is the American spelling of. It is tagged as that would be.
fn british_spelling(form: &str, lexicon: &Lexicon) -> Option<String> {
    const CHANGES: [(&str, &str); 10] = [
        ("gray", "grey"),
        ("or", "our"),
        ("iz", "is"),
        ("yz", "ys"),
        ("ter", "tre"),
        ("ense", "ence"),
        ("eled", "elled"),
        ("eling", "elling"),
        ("eler", "eller"),
        ("plow", "plough"),
    ];
    if form.len() < 4 || !form.starts_with(char::is_lowercase) || lexicon.count(form) > 0 {
        return None;
    }
    CHANGES.iter().find_map(|(american, british)| {
        let (before, after) = form.rsplit_once(american)?;
        Some([before, british, after].concat()).filter(|spelling| lexicon.count(spelling) > 0)
    })
}

fn commonest(readings: &[Reading]) -> Option<Reading> {
    let seen = readings.iter().filter(|reading| reading.count > 0);
    seen.max_by_key(|reading| (reading.count, reading.tag)).copied()
}

fn class(readings: &[Reading]) -> u32 {
    let Some(commonest) = commonest(readings) else { return 0 };
    let count = total(readings);
    let possible = readings.iter().filter(|one| u64::from(one.count) * POSSIBLE_ONE_IN >= count);
    let set = possible.fold(0u64, |set, reading| set | 1 << reading.tag.number());
    hash(set.to_le_bytes()) ^ hash([commonest.tag.number()])
}

fn stem_class(lower: &str, lexicon: &Lexicon) -> u32 {
    const ENDINGS: [(&str, &str); 12] = [
        ("ies", "y"),
        ("s", ""),
        ("es", ""),
        ("ied", "y"),
        ("ed", "e"),
        ("ed", ""),
        ("ing", "e"),
        ("ing", ""),
        ("ly", ""),
        ("er", ""),
        ("est", ""),
        ("in'", "ing"),
    ];
    let after_hyphen = lower.rsplit_once('-').map(|(_, last)| ("-", last.to_owned()));
    let stems = ENDINGS.iter().filter_map(|&(ending, restored)| {
        Some((ending, format!("{}{restored}", lower.strip_suffix(ending)?)))
    });
    let mut known = after_hyphen.into_iter().chain(stems).filter_map(|(ending, stem)| {
        let reading = commonest(lexicon.readings_in_any_case(&stem))?;
        Some(hash(ending) ^ hash([reading.tag.number()]))
    });
    known.next().unwrap_or(0)
}

/// `Well-known` is `Xx-x`, and `1980s` is `dx`. Two capitals together stay two.
fn shape(form: &str) -> String {
    let mut shape = String::new();
    for c in form.chars() {
        let kind = match c {
            _ if c.is_uppercase() => 'X',
            _ if c.is_alphabetic() => 'x',
            _ if c.is_numeric() => 'd',
            _ => c,
        };
        if !shape.ends_with(kind) || (kind == 'X' && !shape.ends_with("XX")) {
            shape.push(kind);
        }
    }
    shape
}
