//! Finds the ends of sentences by their punctuation, as Unicode's rules do, but not after *Mr.*

const FULL_STOPS: [char; 9] = ['.', '!', '?', '…', '؟', '।', '。', '！', '？'];
/// Those of scripts that put no space after them.
const UNSPACED_STOPS: [char; 3] = ['。', '！', '？'];
const CLOSERS: [char; 12] = ['"', '\'', '”', '’', '“', ')', ']', '»', '«', '」', '』', '）'];

/// Those that a name follows, and which so next to never end a sentence.
#[rustfmt::skip]
const TITLES: [&str; 32] = [
    "mr", "mrs", "ms", "messrs", "dr", "prof", "rev", "st", "mt", "capt", "col", "gen", "lt", "lieut",
    "sgt", "maj", "hon", "gov", "sen", "rep", "mme", "mlle", "mm", "sr", "sra", "hr", "fr", "vs", "cf",
    "viz", "bzw", "vgl",
];
/// Those that end no sentence if a number follows.
#[rustfmt::skip]
const BEFORE_NUMBERS: [&str; 26] = [
    "no", "nos", "nr", "p", "pp", "vol", "vols", "fig", "figs", "ch", "chap", "art", "sec", "ca", "c",
    "al", "jan", "feb", "mar", "apr", "aug", "sep", "sept", "oct", "nov", "dec",
];

/// The sentences of a paragraph, none of them blank.
pub(super) fn split(paragraph: &str) -> impl Iterator<Item = &str> {
    let mut rest = paragraph.trim();
    std::iter::from_fn(move || {
        let (sentence, after) = rest.split_at(first_end(rest));
        rest = after.trim_start();
        Some(sentence).filter(|sentence| !sentence.is_empty())
    })
}

fn first_end(text: &str) -> usize {
    let mut from = 0;
    while let Some(stop) = text[from..].find(FULL_STOPS).map(|at| from + at) {
        let after =
            text[stop..].trim_start_matches(|c| FULL_STOPS.contains(&c) || CLOSERS.contains(&c));
        from = text.len() - after.len();
        if text[stop..].starts_with(UNSPACED_STOPS) {
            return from;
        }
        // Quotes and dashes may stand before the next sentence's first letter.
        let next = after.chars().take(8).find(|c| c.is_alphanumeric());
        let goes_on = |next: char| {
            next.is_lowercase()
                || (&text[stop..from] == "." && is_abbreviation(&text[..stop], next))
        };
        let is_in_ellipsis = after.trim_start().starts_with(['.', '»']);
        if after.starts_with(char::is_whitespace) && !is_in_ellipsis && !next.is_some_and(goes_on) {
            return from;
        }
    }
    text.len()
}

/// Whether the full stop after `before` is that of an abbreviation, an initial or an item's number.
fn is_abbreviation(before: &str, next: char) -> bool {
    let word = &before[before.trim_end_matches(|c: char| c.is_alphanumeric() || c == '.').len()..];
    let is_among = |list: &[&str]| list.iter().any(|known| known.eq_ignore_ascii_case(word));
    let is_letter = |part: &str| part.chars().count() == 1 && part.starts_with(char::is_alphabetic);
    let is_initial = is_letter(word) && word != "I" && word.starts_with(char::is_uppercase);
    is_among(&TITLES)
        || is_initial
        || (word.contains('.') && word.split('.').all(is_letter))
        || (next.is_numeric() && is_among(&BEFORE_NUMBERS))
        || (word.len() == before.len() && word.bytes().all(|byte| byte.is_ascii_digit()))
}
