//! Whether a full stop is part of the word before it.
//!
//! In the BNC it is, unless it also ends the sentence: `at 5 p.m. today`, but `at 5 p.m` and `.`.

use super::lexicon::Lexicon;
use crate::text::abbreviations::{Abbreviation, ENGLISH};

/// `after` is all that follows the full stop.
pub(super) fn keeps_full_stop(word: &str, after: &str, lexicon: &Lexicon) -> bool {
    let following = after.trim_start();
    let Some(next) = following.chars().next().filter(|_| !after.starts_with('.')) else {
        return false;
    };
    let kind = ENGLISH.kind_of(word);
    if kind == Some(Abbreviation::Leading) {
        return !after.starts_with(['’', '”', '"', '\'']);
    }
    if kind == Some(Abbreviation::BeforeNumber) {
        return next.is_ascii_digit();
    }
    let is_initial = word.chars().nth(1).is_none() && word.starts_with(char::is_alphabetic);
    if word == "I" {
        return following.get(1..3) == Some(". ") && next.is_uppercase();
    }
    if !(is_initial || kind.is_some() || is_dotted(word) || is_usually_stopped(word, lexicon)) {
        return false;
    }
    match next {
        _ if next.is_uppercase() => {
            let may_precede_name = word.starts_with(char::is_uppercase);
            may_precede_name && !starts_sentence(following, lexicon)
        }
        '‘' | '’' | '“' | '”' | '"' | '\'' => {
            after.starts_with("'s") || after.starts_with("’s")
        }
        _ => true,
    }
}

/// `U.S`, `a.m`, `Ph.D`; but not `3.5` or `example.org`.
fn is_dotted(word: &str) -> bool {
    word.contains('.')
        && word.ends_with(char::is_alphabetic)
        && word.split('.').all(|part| part.chars().filter(|c| c.is_alphabetic()).count() <= 2)
}

fn is_usually_stopped(word: &str, lexicon: &Lexicon) -> bool {
    word.len() <= 6 && word.ends_with(char::is_alphabetic) && {
        let stopped = lexicon.count(&format!("{word}."));
        stopped >= 2 && stopped * 4 >= lexicon.count(word)
    }
}

/// Whether the capital that starts `text` is there for a sentence's sake, and not for a name's.
fn starts_sentence(text: &str, lexicon: &Lexicon) -> bool {
    let (word, after) =
        text.split_at(text.find(|c: char| !c.is_alphabetic()).unwrap_or(text.len()));
    if word.len() == 1 && after.starts_with('.') {
        return false;
    }
    let commonest = lexicon.readings(word).iter().max_by_key(|reading| reading.count);
    commonest.is_some_and(|reading| !["NP", "NN", "AJ"].contains(&&reading.tag.name()[..2]))
}
