//! The words that a row saved around its hit, reduced to what survives tagging and spreadsheets.
//!
//! Contexts are compared by their letters and digits alone, in one case. So `don't go,` equals
//! `do/VDB n't/XX0 go/VVI`, however the text is split into tokens and whatever a spreadsheet does
//! to quotation marks.

use std::borrow::Cow;
use std::sync::LazyLock;

use regex::Regex;

use crate::query::Excerpt;
use crate::text::fold::fold_case;

/// A search uses this many letters on each side of a hit, at most.
const LETTERS_ON_A_SIDE: usize = 256;
/// What saving in a narrow encoding leaves of a letter that the encoding lacks.
const LOSSES: [char; 2] = ['?', '\u{FFFD}'];

fn regex(pattern: &str) -> Regex {
    Regex::new(pattern).expect("the expression is a constant")
}

static SIGN: LazyLock<Regex> = LazyLock::new(|| regex(r"<\w[^<>]*>"));
static ASIDE: LazyLock<Regex> = LazyLock::new(|| regex(r"\[\w+: (?:[^\[\]]|\[[^\[\]]*\])*\]"));
static TAGS: LazyLock<Regex> = LazyLock::new(|| regex(r"/\S*"));
/// For a hit inside an aside: the text before that aside, and the text after it.
static BEFORE_ASIDE: LazyLock<Regex> = LazyLock::new(|| regex(r"^.*\[\w+:"));
static AFTER_ASIDE: LazyLock<Regex> = LazyLock::new(|| regex(r"\].*$"));

pub(super) fn letters(text: &str) -> String {
    let mut letters = String::new();
    push_letters(&mut letters, text);
    letters
}

pub(super) fn push_letters(out: &mut String, text: &str) {
    if text.is_ascii() {
        let letters = text.bytes().filter(u8::is_ascii_alphanumeric);
        out.extend(letters.map(|byte| char::from(byte.to_ascii_lowercase())));
    } else {
        out.extend(fold_case(text).chars().filter(|c| c.is_alphanumeric()));
    }
}

/// Without pauses, page breaks and changes of speaker, such as `<pause>`.
fn without_signs(text: &str) -> Cow<'_, str> {
    SIGN.replace_all(text, " ")
}

/// Without signs, and without asides such as `[note: see below]`.
pub(super) fn running_text(text: &str) -> Cow<'_, str> {
    ASIDE.replace_all(&without_signs(text), " ").into_owned().into()
}

/// The cells `left`, `match` and `right` of one row. A cell that the table lacks is empty.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct SavedLine<'t> {
    pub left: &'t str,
    pub matched: &'t str,
    pub right: &'t str,
}

/// One reading of a [`SavedLine`], as letters.
#[derive(PartialEq, Eq)]
pub(super) struct Wording {
    pub left: String,
    pub matched: String,
    pub right: String,
    /// The match with its punctuation, but without spaces.
    pub spelling: String,
}

impl SavedLine<'_> {
    pub fn has_context(&self) -> bool {
        [self.left, self.right].iter().any(|side| side.contains(char::is_alphanumeric))
    }

    /// No more tokens than this can be in either side.
    pub fn most_tokens(&self) -> u32 {
        self.left.chars().count().max(self.right.chars().count()).min(1 << 20) as u32
    }

    /// Whether most words have a slash, as they do under the option `tags`.
    fn is_tagged(&self) -> bool {
        let cells = [self.left, self.matched, self.right];
        let plain = cells.map(without_signs);
        let words = || plain.iter().flat_map(|cell| cell.split_whitespace());
        2 * words().filter(|word| word.contains('/')).count() > words().count()
    }

    /// Whether `excerpt` has the saved context on both sides. It may have more than was saved.
    pub fn agrees_with(&self, excerpt: &Excerpt<'_>) -> bool {
        let [left, _, right] = excerpt.thirds();
        let cleanings: [fn(&str) -> Cow<'_, str>; 3] =
            [|text| text.into(), without_signs, running_text];
        [(self.left, left, true), (self.right, right, false)].into_iter().all(
            |(saved, pieces, is_left)| {
                let shown = excerpt.wording.text_of(pieces.clone());
                let agree = |saved: &str, shown: &str| reads_on_like(saved, shown, is_left);
                if cleanings.iter().any(|clean| agree(&clean(saved), &clean(shown))) {
                    return true;
                }
                if !self.is_tagged() {
                    return false;
                }
                // A word may have a slash of its own, so the text's words are cut there too.
                let words = pieces.map(|piece| excerpt.wording.text_of(piece..piece + 1));
                let shown = Vec::from_iter(words).join(" ");
                cleanings.iter().any(|clean| {
                    agree(
                        &TAGS.replace_all(&clean(saved), ""),
                        &TAGS.replace_all(&clean(shown.as_str()), ""),
                    )
                })
            },
        )
    }

    /// The ways to read the line: as it stands, and without what a concordance may have added.
    /// An event has no words, so its match is then empty.
    pub fn readings(&self, is_event: bool) -> Vec<Wording> {
        let matched = if is_event { "" } else { self.matched };
        let mut readings = vec![Wording::new(self.left, matched, self.right)];
        let mut plain =
            [self.left, matched, self.right].map(|cell| running_text(cell).into_owned());
        if BEFORE_ASIDE.is_match(&plain[0]) {
            plain[0] = BEFORE_ASIDE.replace(&plain[0], "").into_owned();
            plain[2] = AFTER_ASIDE.replace(&plain[2], "").into_owned();
        }
        if self.is_tagged() {
            plain = plain.map(|cell| TAGS.replace_all(&cell, "").into_owned());
        }
        let plain = Wording::new(&plain[0], &plain[1], &plain[2]);
        if plain != readings[0] {
            readings.push(plain);
        }
        readings.retain(|reading| !reading.left.is_empty() || !reading.right.is_empty());
        readings
    }
}

impl Wording {
    fn new(left: &str, matched: &str, right: &str) -> Wording {
        let left = letters(left);
        let surplus = left.chars().count().saturating_sub(LETTERS_ON_A_SIDE);
        Wording {
            left: left.chars().skip(surplus).collect(),
            matched: letters(matched),
            right: letters(right).chars().take(LETTERS_ON_A_SIDE).collect(),
            spelling: matched.split_whitespace().collect(),
        }
    }

    pub fn whole(&self) -> String {
        [&*self.left, &self.matched, &self.right].concat()
    }
}

/// Whether the letters of `shown`, read outwards from the hit, start with those of `saved`.
fn reads_on_like(saved: &str, shown: &str, is_left: bool) -> bool {
    let (saved, shown) = (fold_case(saved), fold_case(shown));
    let saved = saved.chars().filter(|c| c.is_alphanumeric() || LOSSES.contains(c));
    let shown = shown.chars().filter(|c| c.is_alphanumeric());
    if is_left { starts_with(shown.rev(), saved.rev()) } else { starts_with(shown, saved) }
}

/// A question mark in `start` is either punctuation, or a lost letter that is not ASCII.
fn starts_with(letters: impl Iterator<Item = char>, start: impl Iterator<Item = char>) -> bool {
    let mut letters = letters.peekable();
    let mut losses = 0;
    for wanted in start {
        if LOSSES.contains(&wanted) {
            losses += 1;
            continue;
        }
        while losses > 0 && letters.next_if(|&c| c != wanted && !c.is_ascii()).is_some() {
            losses -= 1;
        }
        if letters.next() != Some(wanted) {
            return false;
        }
        losses = 0;
    }
    true
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_question_mark_stands_for_a_lost_letter() {
        assert!(reads_on_like("the caf? was", "the café was shut", false));
        assert!(reads_on_like("Was it? Élan", "so. Was it? Élan", true));
        assert!(!reads_on_like("the caf was", "the café was shut", false));
        assert!(!reads_on_like("где он? там", "кто он? тут", false));
    }

    #[test]
    fn a_line_is_also_read_without_tags_signs_and_asides() {
        let line = SavedLine {
            left: "far/AJ0 [note: a/AT0 [sic] b/ZZ0] <pause> the/AT0",
            matched: "storm/NN1",
            right: "<PS002> broke/VVD ./PUN",
        };
        assert_eq!(line.readings(false)[1].whole(), "farthestormbroke");
        let in_note = SavedLine { left: "host [note: see the", matched: "map", right: "above] on" };
        assert_eq!(in_note.readings(false)[1].whole(), "seethemapabove");
    }
}
