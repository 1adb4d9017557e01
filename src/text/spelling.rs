//! Which characters are spaces, which are invisible, and the one spelling that a token is stored in.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;

use super::fold::{APOSTROPHES, to_nfc};

/// The zero-width space, which parts two words without showing a gap.
pub(crate) const WORD_BREAK: char = '\u{200B}';
const NON_JOINER: char = '\u{200C}';
const JOINER: char = '\u{200D}';

/// Whether `c` is white space, or a mark that does nothing but part words or syllables.
pub(crate) fn is_space(c: char) -> bool {
    c.is_whitespace()
        || matches!(
            c,
            '\u{0F0B}' | '\u{0F0C}' // Tibetan tsheg
            | '\u{1361}' // Ethiopic wordspace
            | '\u{16EB}' // Runic single punctuation
            | '\u{2E31}' // word separator middle dot
            | '\u{10100}' | '\u{10101}' // Aegean
            | '\u{1039F}' // Ugaritic
            | '\u{103D0}' // Old Persian
            | '\u{1091F}' // Phoenician
            | '\u{12470}' // Old Assyrian
        )
}

/// Whether `c` only steers layout: a soft hyphen, a direction mark or a word joiner.
///
/// The zero-width joiner and non-joiner are not among these, since Persian and the Indic scripts
/// spell with them.
pub(crate) fn is_invisible(c: char) -> bool {
    matches!(
        c,
        '\u{AD}'
            | '\u{61C}'
            | '\u{200E}'
            | '\u{200F}'
            | '\u{202A}'..='\u{202E}'
            | '\u{2060}'..='\u{206F}'
            | '\u{FEFF}'
    )
}

/// `text` without the spaces, controls and invisible characters at its ends.
pub(crate) fn trim(text: &str) -> &str {
    let is_blank = |c| {
        is_space(c) || is_invisible(c) || c.is_control() || matches!(c, WORD_BREAK | NON_JOINER)
    };
    // A joiner at a word's end selects a letter's form, as in Malayalam.
    text.trim_start_matches(|c| is_blank(c) || c == JOINER).trim_end_matches(is_blank)
}

/// The form of a token that its file marks as one: in NFC, and without invisible characters.
/// A token that has nothing else stays as it is.
pub(crate) fn of_tagged_token(token: &str) -> Cow<'_, str> {
    if token.is_ascii() || !token.contains(is_invisible) || token.chars().all(is_invisible) {
        return to_nfc(token);
    }
    token.chars().filter(|&c| !is_invisible(c)).nfc().collect::<String>().into()
}

/// The form of a token that bncx split from running text. Besides what [`of_tagged_token`] does,
/// a typesetter's ligature becomes its letters, and a word's apostrophe becomes `'`.
pub(crate) fn of_split_token(token: &str) -> Cow<'_, str> {
    if token.is_ascii() {
        return token.into();
    }
    // On its own, `’` is a quotation mark.
    let is_word = token.contains(|c: char| c.is_alphanumeric() && !APOSTROPHES.contains(&c));
    let mut spelling = String::with_capacity(token.len());
    for c in token.chars().filter(|&c| !is_invisible(c)) {
        if is_word && APOSTROPHES.contains(&c) {
            spelling.push('\'');
        } else if is_presentation_form(c) {
            spelling.extend(c.nfkc());
        } else {
            spelling.push(c);
        }
    }
    to_nfc(&spelling).into_owned().into()
}

/// Whether `c` is a font's shape for one or more ordinary letters, as text from a PDF has them.
/// *Æ* and *œ* are letters of their own.
fn is_presentation_form(c: char) -> bool {
    let is_in_block = matches!(c, 'Ĳ' | 'ĳ' | '\u{FB00}'..='\u{FB17}' | '\u{FB50}'..='\u{FDFF}' | '\u{FE70}'..='\u{FEFC}');
    // A few of the Arabic ones stand for whole phrases.
    is_in_block && c.nfkc().all(|letter| letter != ' ')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_split_token_has_one_spelling() {
        for (token, spelling) in [
            ("o\u{FB03}ce", "office"),
            ("don’t", "don't"),
            ("’", "’"),
            ("ti\u{200E}de\u{301}", "tidé"),
            ("\u{FEFB}", "لا"),
            ("œuf", "œuf"),
            ("می\u{200C}رود", "می\u{200C}رود"),
        ] {
            assert_eq!(of_split_token(token), spelling);
        }
    }

    #[test]
    fn a_tagged_token_loses_only_what_is_invisible() {
        assert_eq!(of_tagged_token("\u{202B}ﬁ’s\u{202C}"), "ﬁ’s");
        assert_eq!(of_tagged_token("\u{200F}"), "\u{200F}");
    }
}
