//! Whether a full stop is part of the word before it.
//!
//! In the BNC it is, unless it also ends the sentence: `at 5 p.m. today`, but `at 5 p.m` and `.`.

use super::lexicon::Lexicon;

/// These stand before a name or a phrase, so they end no sentence.
#[rustfmt::skip]
const LEADING: [&str; 34] = [
    "mr", "mrs", "ms", "messrs", "mme", "mlle", "dr", "prof", "rev", "revd", "hon", "capt", "col",
    "gen", "lt", "lieut", "maj", "sgt", "insp", "supt", "cllr", "coun", "gov", "sen", "mt", "e.g",
    "i.e", "eg", "ie", "cf", "viz", "v", "vs", "approx",
];
/// These are also words, and abbreviations only before a number.
const BEFORE_NUMBERS: [&str; 12] =
    ["no", "nos", "fig", "figs", "art", "op", "sec", "chap", "para", "tel", "mar", "ref"];
#[rustfmt::skip]
const OTHERS: [&str; 36] = [
    "st", "etc", "al", "ibid", "pp", "ch", "vol", "vols", "ed", "eds", "co", "ltd", "inc", "corp",
    "bros", "dept", "esq", "jr", "sr", "rd", "ave", "ft", "lb", "lbs", "oz", "jan", "feb", "apr",
    "jun", "jul", "aug", "sep", "sept", "oct", "nov", "dec",
];

pub(super) fn is_leading(word: &str) -> bool {
    LEADING.iter().any(|known| known.eq_ignore_ascii_case(word))
}

/// `after` is all that follows the full stop.
pub(super) fn keeps_full_stop(word: &str, after: &str, lexicon: &Lexicon) -> bool {
    let is_in = |list: &[&str]| list.iter().any(|known| known.eq_ignore_ascii_case(word));
    let following = after.trim_start();
    let Some(next) = following.chars().next().filter(|_| !after.starts_with('.')) else {
        return false;
    };
    if is_leading(word) {
        return !after.starts_with(['’', '”', '"', '\'']);
    }
    if is_in(&BEFORE_NUMBERS) {
        return next.is_ascii_digit();
    }
    let is_initial = word.chars().nth(1).is_none() && word.starts_with(char::is_alphabetic);
    if word == "I" {
        return following.get(1..3) == Some(". ") && next.is_uppercase();
    }
    if !(is_initial || is_in(&OTHERS) || is_dotted(word) || is_usually_stopped(word, lexicon)) {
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
