//! Cuts English into the BNC's tokens, and spells them as it does.
//!
//! The BNC has one kind of each mark: `‘` and `’` for quotation, `'` for an apostrophe, `—` and `…`.

use std::borrow::Cow;
use std::ops::Range;

use super::full_stops::keeps_full_stop;
use super::lexicon::Lexicon;
use super::word_end::{is_letter_or_digit, starts_word, word_length};
use crate::text::clitics::{fused, without_clitics};
use crate::text::fold::APOSTROPHES;
use crate::text::spelling::{self, WORD_BREAK};

/// Words that have lost their start, so that a `'` before them opens no quotation. With a capital,
/// only the first six are sure to be such.
const ELIDED: [&str; 14] = [
    "tis", "twas", "twere", "twill", "twould", "em", "im", "cos", "cause", "n", "ere", "ave", "un",
    "til",
];

/// Keeps the search for a quotation's end from taking quadratic time.
const MOST_MARKS_AHEAD: usize = 32;

/// A token before it is tagged.
pub(super) struct RawToken<'t> {
    pub bytes: Range<usize>,
    pub form: Cow<'t, str>,
}

pub(super) struct Splitter<'t> {
    text: &'t str,
    lexicon: &'t Lexicon,
    at: usize,
    pieces: Vec<RawToken<'t>>,
    /// The mark that opened a quotation in single marks, while that is open.
    open_single: Option<char>,
    is_double_open: bool,
}

fn is_space(c: char) -> bool {
    spelling::is_space(c) || spelling::is_invisible(c) || c == WORD_BREAK
}

fn run_of(text: &str, belongs: impl Fn(char) -> bool) -> &str {
    &text[..text.find(|c| !belongs(c)).unwrap_or(text.len())]
}

impl<'t> Splitter<'t> {
    pub fn new(text: &'t str, lexicon: &'t Lexicon) -> Splitter<'t> {
        let pieces = Vec::with_capacity(text.len() / 4);
        Splitter { text, lexicon, at: 0, pieces, open_single: None, is_double_open: false }
    }

    pub fn split(mut self) -> Vec<RawToken<'t>> {
        while let Some(c) = self.rest().chars().next() {
            match c {
                _ if is_space(c) => self.at += c.len_utf8(),
                '\'' | '‘' | '’' | '`' | '\u{2BC}' => self.single_quote(c),
                _ if starts_word(self.rest(), self.before()) => self.word(0),
                '"' | '“' | '”' | '„' | '«' | '»' => self.double_quote(c),
                '-' | '–' | '—' | '―' | '‒' => self.dash(),
                '.' => self.dots(),
                _ => self.sign(),
            }
        }
        self.pieces
    }

    fn rest(&self) -> &'t str {
        &self.text[self.at..]
    }

    fn before(&self) -> Option<char> {
        self.text[..self.at].chars().next_back()
    }

    fn take(&mut self, length: usize, form: impl Into<Cow<'t, str>>) {
        self.pieces.push(RawToken { bytes: self.at..self.at + length, form: form.into() });
        self.at += length;
    }

    /// A word, after `elision` bytes of apostrophe.
    fn word(&mut self, elision: usize) {
        let rest = self.rest();
        let mut length = elision + word_length(&rest[elision..], self.lexicon);
        let (word, after) = rest.split_at(length);
        match after.chars().next() {
            Some('.') if keeps_full_stop(word, &after[1..], self.lexicon) => length += 1,
            Some(mark @ ('\'' | '’')) if self.ends_in_apostrophe(word, mark, after) => {
                length += mark.len_utf8();
            }
            _ => {}
        }
        let word = &rest[..length];

        let parts = match fused(word) {
            Some(parts) => parts,
            None if has_clitics(word) => without_clitics(word),
            None => return self.take(length, respelt(word)),
        };
        for part in parts {
            self.take(part.len(), respelt(part));
        }
    }

    /// Whether the mark after `word` is that of `boys'` or `goin'`, and closes no quotation.
    fn ends_in_apostrophe(&self, word: &str, mark: char, from_mark: &str) -> bool {
        let after = &from_mark[mark.len_utf8()..];
        let lower = word.to_lowercase();
        let count = |form: &str| self.lexicon.count(form);
        let is_clipped = lower.ends_with("in") && count(&format!("{lower}g")) > count(&lower);
        let is_possible = lower.ends_with('s')
            || is_clipped
            || matches!(&*lower, "an" | "o" | "ol" | "wi" | "tho" | "th" | "i")
            || respelt(&lower) == "'n";
        match self.open_single {
            _ if after.starts_with(mark) => false,
            None => is_possible || (mark == '\'' && lower.ends_with("in")),
            Some('‘') if mark == '\'' => true,
            Some(_) => is_possible && (is_clipped || after.starts_with(is_space)) && closes(after),
        }
    }

    fn single_quote(&mut self, mark: char) {
        let length = mark.len_utf8();
        let after = &self.rest()[length..];
        let is_doubled =
            |rest: &str| mark == '`' || (mark == '\'' && !rest.starts_with(is_letter_or_digit));
        if after.strip_prefix(mark).is_some_and(is_doubled) {
            // TeX's double marks.
            return self.take(2, if mark == '`' { "‘" } else { "’" });
        }
        let next = run_of(after, is_letter_or_digit);
        let is_joined = self.before().is_some_and(|c| ".)]".contains(c));
        if is_joined && next == "s" {
            return self.take(length + 1, "'s");
        }
        let is_year = next.trim_end_matches('s').len() == 2
            && run_of(next, |c| c.is_ascii_digit()).len() == 2
            && !after[next.len()..].starts_with(APOSTROPHES);
        let is_elided = is_year
            || ELIDED.contains(&next)
            || ELIDED[..6].iter().any(|word| word.eq_ignore_ascii_case(next))
            || matches!(next, "s" | "ll" | "ve" | "re" | "d" | "m");
        let is_misplaced_close = || self.open_single.is_some() && !closes(after);
        let is_apostrophe = mark == '’' && self.looks_opening(after) && !is_misplaced_close();
        if !next.is_empty() && (is_elided || is_apostrophe) {
            return self.word(length);
        }
        let opens = match mark {
            '‘' | '`' => true,
            '\'' => self.opens(after, self.open_single.is_some()),
            _ => false,
        };
        self.open_single = opens.then_some(mark);
        self.take(length, if opens { "‘" } else { "’" });
    }

    fn double_quote(&mut self, mark: char) {
        self.is_double_open = match mark {
            '"' => self.opens(&self.rest()[1..], self.is_double_open),
            _ => matches!(mark, '“' | '„' | '«'),
        };
        self.take(mark.len_utf8(), if self.is_double_open { "‘" } else { "’" });
    }

    fn looks_opening(&self, after: &str) -> bool {
        self.before().is_none_or(|c| is_space(c) || "([{‘“\"'—–-".contains(c))
            && after.starts_with(|c| !is_space(c))
    }

    /// Whether a straight mark opens a quotation. Where its sides do not tell, marks alternate.
    fn opens(&self, after: &str, is_open: bool) -> bool {
        let is_free_before = self.before().is_none_or(is_space);
        let is_free_after = after.chars().next().is_none_or(is_space);
        if is_free_before == is_free_after {
            !is_open && (is_free_before || after.starts_with(|c| !".,;:!?)".contains(c)))
        } else {
            is_free_before
        }
    }

    fn dash(&mut self) {
        let run = run_of(self.rest(), |c| "-–—―‒".contains(c));
        let is_hyphen = run == "-"
            && !(self.before().is_none_or(is_space)
                && self.rest()[1..].chars().next().is_none_or(is_space));
        self.take(run.len(), if is_hyphen { "-" } else { "—" });
    }

    fn dots(&mut self) {
        let rest = self.rest();
        let mut length = run_of(rest, |c| c == '.').len();
        if rest.starts_with(". . .") {
            while rest[length..].starts_with(" .") {
                length += 2;
            }
        }
        self.take(length, if length >= 3 { "…" } else { &rest[..length] });
    }

    /// Any other character, with what only modifies it. A rule such as `****` is one token.
    fn sign(&mut self) {
        use unicode_segmentation::UnicodeSegmentation;
        let rest = self.rest();
        let first = rest.graphemes(true).next().unwrap_or(rest);
        let sign = match first {
            "*" | "_" | "=" | "#" | "~" => run_of(rest, |c| first.starts_with(c)),
            _ => first,
        };
        self.take(sign.len(), sign);
    }
}

/// Whether the next single mark in `text` that stands outside a word closes a quotation.
fn closes(text: &str) -> bool {
    let mut marks =
        text.match_indices(['\'', '‘', '’']).take(MOST_MARKS_AHEAD).filter_map(|(at, mark)| {
            let is_after_space = text[..at].ends_with(is_space);
            let is_before_word = text[at + mark.len()..].starts_with(is_letter_or_digit);
            let is_apostrophe = is_before_word && (mark == "’" || !is_after_space);
            (mark == "‘" || !is_apostrophe).then_some(mark != "‘" && !is_after_space)
        });
    marks.next().unwrap_or(false)
}

/// The BNC has `let's` and `1980's` as one token each, and an apostrophe apart only after an `s`.
fn has_clitics(word: &str) -> bool {
    let Some((stem, last)) = word.rsplit_once(APOSTROPHES) else { return false };
    match last {
        "" => stem.ends_with(['s', 'S']),
        "s" | "S" => {
            !(stem.eq_ignore_ascii_case("let")
                || (stem.ends_with('0') && stem.parse::<u16>().is_ok()))
        }
        _ => true,
    }
}

fn respelt(word: &str) -> Cow<'_, str> {
    if word.is_ascii() && !word.contains('`') {
        return word.into();
    }
    // The BNC also has one hyphen, and no other mark in place of an apostrophe.
    let as_in_the_bnc = |c| match c {
        '\u{2010}' | '\u{2011}' => '-',
        '‘' | '`' | '´' => '\'',
        _ if APOSTROPHES.contains(&c) => '\'',
        _ => c,
    };
    spelling::of_split_token(word).chars().map(as_in_the_bnc).collect::<String>().into()
}
