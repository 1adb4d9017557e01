//! What a text's language changes in the way that it is split and compared.

use super::fold::APOSTROPHES;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Language {
    French,
    Italian,
    Catalan,
    /// Turkish and Azeri.
    Turkic,
    #[default]
    Other,
}

/// The French words that elide. Any other apostrophe is inside a word, as in *aujourd'hui*.
#[rustfmt::skip]
const FRENCH_ELIDED: [&str; 15] = [
    "c", "ç", "d", "j", "l", "m", "n", "s", "t", "qu", "jusqu", "lorsqu", "puisqu", "quoiqu", "parcequ",
];
const CATALAN_ELIDED: [&str; 6] = ["d", "l", "m", "n", "s", "t"];

/// Two-letter codes, each with its three-letter codes and its English name.
#[rustfmt::skip]
const OTHER_NAMES: &[(&str, &str)] = &[
    ("az", "aze azerbaijani"), ("bg", "bul bulgarian"), ("ca", "cat catalan"),
    ("cs", "ces cze czech"), ("da", "dan danish"), ("de", "deu ger german"),
    ("el", "ell gre greek"), ("en", "eng english"), ("es", "spa spanish"), ("et", "est estonian"),
    ("fi", "fin finnish"), ("fr", "fra fre frm fro french"), ("gl", "glg galician"),
    ("hr", "hrv croatian"), ("hu", "hun hungarian"), ("is", "isl ice icelandic"),
    ("it", "ita italian"), ("lv", "lav latvian"), ("nl", "nld dut dutch"),
    ("no", "nor nob nno norwegian"), ("pl", "pol polish"), ("pt", "por portuguese"),
    ("ru", "rus russian"), ("sk", "slk slo slovak"), ("sl", "slv slovenian"),
    ("sr", "srp serbian"), ("sv", "swe swedish"), ("tr", "tur turkish"), ("uk", "ukr ukrainian"),
];

/// The shortest code for a language that is given as `fr-CA`, `fra` or `French`.
pub(crate) fn primary_code(language: &str) -> String {
    let first = language.split(|c: char| !c.is_alphabetic()).next().unwrap_or(language);
    let first = first.to_ascii_lowercase();
    if first.len() <= 2 {
        return first;
    }
    let found = OTHER_NAMES.iter().find(|(_, names)| names.split(' ').any(|name| name == first));
    found.map_or(first, |(code, _)| (*code).to_owned())
}

impl Language {
    /// From a tag such as `fr`, `fra` or `fr-CA`, or from an English name.
    pub fn of_tag(tag: &str) -> Language {
        match primary_code(tag).as_str() {
            "fr" => Language::French,
            "it" => Language::Italian,
            "ca" => Language::Catalan,
            "tr" | "az" => Language::Turkic,
            _ => Language::Other,
        }
    }

    /// Where the first token of `word` ends, if elision has joined two: `l'|amour`, `porta|'l`.
    pub fn elision_in(self, word: &str) -> Option<usize> {
        if matches!(self, Language::Turkic | Language::Other) {
            return None;
        }
        let (at, apostrophe) = word.match_indices(APOSTROPHES).find(|&(at, _)| at > 0)?;
        let end = at + apostrophe.len();
        let is_one_of = |elided: &[&str]| elided.contains(&word[..at].to_lowercase().as_str());
        match self {
            _ if !word[end..].starts_with(char::is_alphabetic) => None,
            Language::French => is_one_of(&FRENCH_ELIDED).then_some(end),
            Language::Catalan if !is_one_of(&CATALAN_ELIDED) => Some(at),
            _ => Some(end),
        }
    }

    /// Whether an apostrophe after `word` belongs to it, and is no closing quote: *ἀλλ’*, *po’*, and
    /// *l’* before a space or a bracket.
    pub fn takes_apostrophe(self, word: &str) -> bool {
        let word = super::fold::strip_accents(word).to_lowercase();
        let ends_in_greek_consonant = word.ends_with(|c| "βγδζθκλμνξπρστφχψ".contains(c));
        match self {
            _ if ends_in_greek_consonant || word == "δι" => true,
            Language::French => FRENCH_ELIDED.contains(&word.as_str()),
            Language::Catalan => CATALAN_ELIDED.contains(&word.as_str()),
            Language::Italian => ["po", "l", "d", "un", "dell", "all", "nell", "dall", "sull"]
                .contains(&word.as_str()),
            _ => false,
        }
    }
}
