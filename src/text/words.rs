//! Splits plain text into tokens: at Unicode's word boundaries, and then by the language's elision.

use std::ops::Range;

use unicode_segmentation::UnicodeSegmentation;

use super::fold::APOSTROPHES;
use super::language::Language;
use super::spelling::{is_space, trim};

/// How many letters `text` has. What is left out of an index is measured in these.
pub(crate) fn letters(text: &str) -> u64 {
    text.chars().filter(|c| c.is_alphabetic()).count() as u64
}

/// The token in one of the [`pieces`] of a text, which is empty if the piece is only space, and
/// whether the piece puts a space before the next token.
#[inline]
pub(crate) fn token_in(piece: &str) -> (&str, bool) {
    match piece.as_bytes() {
        b" " => ("", true),
        [first, .., last] | [first @ last]
            if first.is_ascii_graphic() && last.is_ascii_graphic() =>
        {
            (piece, false)
        }
        _ => (trim(piece), piece.starts_with(is_space)),
    }
}

/// Calls `take` on pieces that cover `text`, spaces included, in order.
///
/// Most of a text is words of Latin letters between spaces, perhaps with a comma or the like after
/// them. Those are cut without Unicode's tables, just where the tables would cut them.
#[inline]
pub(crate) fn pieces<E>(
    text: &str,
    language: Language,
    mut take: impl FnMut(Range<usize>) -> Result<(), E>,
) -> Result<(), E> {
    let bytes = text.as_bytes();
    let mut at = 0;
    while at < bytes.len() {
        let start = at + bytes[at..].iter().take_while(|&&byte| byte == b' ').count();
        let word_end = start + latin_length(&bytes[start..]);
        let has_mark = matches!(bytes.get(word_end), Some(b',' | b'.' | b';' | b':' | b'!' | b'?'));
        let end = word_end + usize::from(has_mark);
        if bytes.get(end).is_none_or(|&byte| byte == b' ') {
            for piece in [at..start, start..word_end, word_end..end] {
                if !piece.is_empty() {
                    take(piece)?;
                }
            }
            at = end;
        } else {
            let end = next_plain_space(bytes, end);
            pieces_by_tables(&text[at..end], language, |piece| {
                take(at + piece.start..at + piece.end)
            })?;
            at = end;
        }
    }
    Ok(())
}

/// The bytes of the letters and digits that `bytes` start with, as far as they are below U+0180.
#[inline]
fn latin_length(bytes: &[u8]) -> usize {
    let mut at = 0;
    loop {
        match bytes[at..] {
            [byte, ..] if byte.is_ascii_alphanumeric() => at += 1,
            // × and ÷ stand among the letters.
            [0xC3, 0x97 | 0xB7, ..] => return at,
            [0xC3..=0xC5, _, ..] => at += 2,
            _ => return at,
        }
    }
}

/// The next space that starts a piece whatever stands before it, as it does unless that is one of
/// Unicode's wider spaces, which take three bytes.
fn next_plain_space(bytes: &[u8], from: usize) -> usize {
    let starts_piece = |&at: &usize| {
        bytes[at] == b' ' && bytes[at - 1] != b' ' && (at < 3 || bytes[at - 3] < 0xE0)
    };
    (from + 1..bytes.len()).find(starts_piece).unwrap_or(bytes.len())
}

#[inline(never)]
fn pieces_by_tables<E>(
    text: &str,
    language: Language,
    mut take: impl FnMut(Range<usize>) -> Result<(), E>,
) -> Result<(), E> {
    let mut bounds = text.split_word_bound_indices().peekable();
    while let Some((mut start, piece)) = bounds.next() {
        let mut end = start + piece.len();
        while let Some(length) = language.elision_in(&text[start..end]) {
            take(start..start + length)?;
            start += length;
        }
        let belongs = |(_, next): &(usize, &str)| {
            next.strip_prefix(APOSTROPHES) == Some("")
                && language.takes_apostrophe(&text[start..end])
        };
        if let Some((_, apostrophe)) = bounds.next_if(belongs) {
            end += apostrophe.len();
        }
        take(start..end)?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::support::random::Random;

    #[test]
    fn the_short_cut_splits_where_the_tables_do() {
        let latin = ('\u{A0}'..'\u{190}').map(String::from);
        let common = [
            "a", "l", "Z", "7", " ", " ", " ", ",", ".", ":", ";", "?", "'", "’", "_", "-", "\t",
            "\r", "\n", "\u{301}", "\u{200D}", "\u{200B}", "\u{2003}", "\u{3000}", "海", "λ", "🇬",
        ];
        let parts: Vec<String> =
            latin.chain(common.repeat(20).into_iter().map(String::from)).collect();
        let mut random = Random::new(1);
        for language in [Language::Other, Language::French].repeat(10_000) {
            let text: String =
                (0..9).map(|_| parts[random.next_u64() as usize % parts.len()].as_str()).collect();
            let (mut fast, mut general) = (Vec::new(), Vec::new());
            let keep = |all: &mut Vec<_>, piece| -> Result<(), ()> {
                all.push(piece);
                Ok(())
            };
            pieces(&text, language, |piece| keep(&mut fast, piece)).unwrap();
            pieces_by_tables(&text, language, |piece| keep(&mut general, piece)).unwrap();
            assert_eq!(fast, general, "{text:?}");
        }
    }
}
