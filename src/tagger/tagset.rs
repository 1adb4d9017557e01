//! The C5 tags as small numbers, and the tags that spelling alone decides.

use crate::corpus::schemes::c5::TAGS;

/// A score for each tag, padded to whole vector registers.
pub(super) type Scores = [i32; 64];

/// A place in [`TAGS`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Tag(u8);

impl Tag {
    pub(super) const COUNT: usize = TAGS.len();

    /// Of an ambiguity tag, the first half.
    pub fn named(c5: &str) -> Option<Tag> {
        let first = c5.split('-').next()?;
        TAGS.binary_search_by_key(&first, |[tag, ..]| tag).ok().map(|at| Tag(at as u8))
    }

    pub(super) fn numbered(number: u8) -> Option<Tag> {
        (usize::from(number) < Tag::COUNT).then_some(Tag(number))
    }

    pub(super) fn number(self) -> u8 {
        self.0
    }

    pub(super) fn index(self) -> usize {
        self.0.into()
    }

    pub fn name(self) -> &'static str {
        TAGS[self.index()][0]
    }

    pub(super) fn class(self) -> &'static str {
        TAGS[self.index()][1]
    }

    pub(super) fn is_punctuation(self) -> bool {
        PUNCTUATION.contains(&self.index())
    }

    /// Itself if it is a noun's or a foreign word's, and else a proper noun's.
    pub(super) fn as_noun(self) -> Tag {
        if matches!(self.class(), "SUBST" | "UNC") {
            self
        } else {
            Tag::named("NP0").unwrap_or(self)
        }
    }

    /// The tag of a form that is punctuation. The BNC counts some signs as words.
    pub(super) fn of_mark(form: &str) -> Option<Tag> {
        let is_wordlike = |c: char| c.is_alphanumeric() || "'&=+×÷±<>%$£€¥§°©∞".contains(c);
        if form.is_empty() || form.contains(is_wordlike) {
            return None;
        }
        Tag::named(match form {
            "(" | "[" | "{" => "PUL",
            ")" | "]" | "}" => "PUR",
            "‘" | "’" | "\"" => "PUQ",
            _ => "PUN",
        })
    }

    /// The best tag for a word, other than `except`. Of equals it is the first.
    pub(super) fn best(scores: &Scores, except: Option<Tag>) -> Tag {
        let mut scores = *scores;
        scores[PUNCTUATION].fill(i32::MIN);
        scores[Tag::COUNT..].fill(i32::MIN);
        if let Some(tag) = except {
            scores[tag.index()] = i32::MIN;
        }
        let most = scores.iter().copied().fold(i32::MIN, i32::max);
        Tag(scores.iter().position(|&score| score == most).unwrap_or(0) as u8)
    }
}

/// PUL, PUN, PUQ and PUR.
const PUNCTUATION: std::ops::Range<usize> = 28..32;
