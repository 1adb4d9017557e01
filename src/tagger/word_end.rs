//! Where a word starts and ends: `well-known`, `and/or`, `£1,000.50`, `1980–1` and `7(a)` are one each.

use unicode_normalization::char::is_combining_mark;

use super::lexicon::Lexicon;
use crate::text::spelling::is_invisible;

/// These belong to the word that they touch.
const SIGNS: &str = "$£€¥§%°′″&+=×@#";

pub(super) fn is_letter_or_digit(c: char) -> bool {
    // The modifier apostrophe is a letter to Unicode.
    c.is_alphanumeric() && c != '\u{2BC}'
}

/// Whether `text` starts with a word. `before` is the character before it.
pub(super) fn starts_word(text: &str, before: Option<char>) -> bool {
    let mut chars = text.chars();
    match chars.next() {
        Some(c) if is_letter_or_digit(c) => true,
        Some('-' | '−' | '.') => {
            before.is_none_or(|c| c.is_whitespace() || c == '(')
                && chars.next().is_some_and(|c| c.is_ascii_digit())
        }
        Some(c) => SIGNS.contains(c) && chars.next().is_some_and(is_letter_or_digit),
        None => false,
    }
}

/// The bytes of the word that starts `text`, without a full stop or an apostrophe at its end.
pub(super) fn word_length(text: &str, lexicon: &Lexicon) -> usize {
    if ["http://", "https://", "www."].iter().any(|start| text.starts_with(start)) {
        let end = text.find(|c: char| c.is_whitespace() || "<>\"“”‘’—".contains(c));
        let address = &text[..end.unwrap_or(text.len())];
        return address.trim_end_matches(|c| ".,;:!?)]'".contains(c)).len();
    }
    let mut chars = text.char_indices().skip(1);
    while let Some((at, c)) = chars.next() {
        if c.is_ascii_alphanumeric() {
            continue;
        }
        let (word, after) = (&text[..at], &text[at + c.len_utf8()..]);
        if c == '(' && is_short_group(after) {
            chars.find(|&(_, c)| c == ')');
        } else if !continues(word, c, after, lexicon) {
            return at;
        }
    }
    text.len()
}

/// Whether `c` is part of `word`, which it follows.
fn continues(word: &str, c: char, after: &str, lexicon: &Lexicon) -> bool {
    let is_digit = |c: char| c.is_ascii_digit();
    let is_inside = after.starts_with(is_letter_or_digit);
    match c {
        ' ' => false,
        ',' | ':' => word.ends_with(is_digit) && after.starts_with(is_digit),
        '.' => is_inside && !lacks_a_space(word, after, lexicon),
        '-' => is_inside || after.starts_with([' ', ',', '£', '$']),
        // Between small letters it is a dash that lacks its spaces.
        '–' => is_inside && !after.starts_with(char::is_lowercase) && !after.starts_with("I "),
        '/' => is_inside || after.starts_with(['£', '$']),
        '\'' | '’' | '\u{2BC}' | '_' | '<' | '>' | '\u{2010}' | '\u{2011}' => is_inside,
        _ if is_invisible(c) => true,
        _ => is_letter_or_digit(c) || is_combining_mark(c) || SIGNS.contains(c),
    }
}

/// The rest of `4(b)` or `child(ren)`.
fn is_short_group(after_bracket: &str) -> bool {
    let length = after_bracket.bytes().take(4).take_while(u8::is_ascii_alphanumeric).count();
    (1..=3).contains(&length) && after_bracket[length..].starts_with(')')
}

/// As in `the end.Then`, where two sentences were typed with nothing between them.
fn lacks_a_space(word: &str, after: &str, lexicon: &Lexicon) -> bool {
    let next = after.split(|c: char| !c.is_alphabetic()).next().unwrap_or("");
    word.len() > 1
        && word.chars().rev().take(2).all(char::is_lowercase)
        && next.starts_with(char::is_uppercase)
        && (next == "I" || next.chars().nth(1).is_some_and(char::is_lowercase))
        && lexicon.count(next) > 0
}
