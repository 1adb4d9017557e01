//! Decides what a hyphen at a line's end is, from how its text spells words elsewhere.
//!
//! A reader goes through a text once, and [`Hyphens::between`] joins every broken word and notes
//! it. [`Hyphens::reconsider`] then weighs each of those against the text's [`Spellings`]. Only if
//! it overturns one is the text read a second time. The first of these rules that applies decides:
//!
//! | the text has | `left-` and `right` become |
//! | --- | --- |
//! | *leftright* or *left-right* within a line | the commoner of the two |
//! | a conjunction as `right`, and a word after it | *pre- and post-war* |
//! | mostly solid words at its other line ends, as a typesetter leaves them | *leftright* |
//! | mostly compounds there, as a typist leaves them, or both parts as words | *left-right* |
//! | none of these | *leftright* |

use foldhash::HashMap;

use super::fold::fold_case;

/// The hyphen, its typographic twin, and the double hyphen of Fraktur.
pub(crate) const HYPHENS: [char; 3] = ['-', '\u{2010}', '\u{2E17}'];

/// Before one of these, a hyphen may stand for the end of a later compound: *Ost- und Westküste*.
const CONJUNCTIONS: [&str; 11] =
    ["and", "or", "und", "oder", "bis", "noch", "sowie", "vnd", "och", "og", "eller"];

/// How many more compounds than solid words at line ends show that no word was ever broken.
const TYPIST_MARGIN: i64 = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Hyphen {
    /// It only breaks the word, and is dropped.
    Breaking,
    /// It is part of a compound, as in *sea-wall*.
    Compound,
    /// It ends a word, and a space follows.
    Suspended,
}

/// The letters on both sides of a hyphen at a line's end, case-folded.
#[derive(PartialEq, Eq, Hash)]
struct BrokenWord {
    left: String,
    right: String,
    may_be_suspended: bool,
}

/// How often a text has each word, and each pair of words with a hyphen between them.
#[derive(Default)]
pub(crate) struct Spellings(HashMap<String, u32>);

impl Spellings {
    pub fn add(&mut self, spelling: &str, count: u32) {
        *self.0.entry(fold_case(spelling).replace(HYPHENS, "-")).or_default() += count;
    }

    fn count(&self, folded: &str) -> u32 {
        self.0.get(folded).copied().unwrap_or(0)
    }
}

/// The hyphens at the line ends of one text.
#[derive(Default)]
pub(crate) struct Hyphens {
    /// How often the first reading joined each broken word.
    joined: HashMap<BrokenWord, u32>,
    /// The broken words that the second reading must not join.
    overturned: HashMap<BrokenWord, Hyphen>,
}

impl Hyphens {
    /// Judges the hyphen between the letters `left` and `right`. `after` is the text after `right`.
    pub fn between(&mut self, left: &str, right: &str, after: &str) -> Hyphen {
        let (left, right) = (fold_case(left).into_owned(), fold_case(right).into_owned());
        let may_be_suspended = CONJUNCTIONS.contains(&right.as_str())
            && (left.len() > 2 || right == "and")
            && after.chars().next().is_none_or(|c| c.is_whitespace() || c == '/');
        let word = BrokenWord { left, right, may_be_suspended };
        if let Some(&verdict) = self.overturned.get(&word) {
            return verdict;
        }
        *self.joined.entry(word).or_default() += 1;
        Hyphen::Breaking
    }

    /// Weighs the joined words against the `spellings` of the first reading, which are only
    /// gathered if there are any. Returns whether the text must be read again.
    pub fn reconsider(&mut self, spellings: impl FnOnce() -> Spellings) -> bool {
        if self.joined.is_empty() {
            return false;
        }
        let mut spellings = spellings();
        // A word that was joined here is no evidence for joining it.
        for (word, &breaks) in &self.joined {
            if let Some(count) = spellings.0.get_mut(&word.solid()) {
                *count = count.saturating_sub(breaks);
            }
        }
        let mut solid_lead: i64 = 0;
        let mut unattested = Vec::new();
        for (word, _) in self.joined.drain() {
            let solid = spellings.count(&word.solid());
            if spellings.count(&format!("{}-{}", word.left, word.right)) > solid {
                solid_lead -= 1;
                self.overturned.insert(word, Hyphen::Compound);
            } else if solid > 0 {
                solid_lead += 1;
            } else {
                unattested.push(word);
            }
        }
        for word in unattested {
            let are_words = spellings.count(&word.left) > 0 && spellings.count(&word.right) > 0;
            if word.may_be_suspended {
                self.overturned.insert(word, Hyphen::Suspended);
            } else if solid_lead <= -TYPIST_MARGIN || (solid_lead <= 0 && are_words) {
                self.overturned.insert(word, Hyphen::Compound);
            }
        }
        !self.overturned.is_empty()
    }
}

impl BrokenWord {
    fn solid(&self) -> String {
        format!("{}{}", self.left, self.right)
    }
}
