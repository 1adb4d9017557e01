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

impl Language {
    /// From a tag such as `fr`, `fra` or `fr-CA`.
    pub fn of_tag(tag: &str) -> Language {
        match tag.split(['-', '_']).next().unwrap_or(tag).to_ascii_lowercase().as_str() {
            "fr" | "fra" | "fre" | "frm" | "fro" => Language::French,
            "it" | "ita" => Language::Italian,
            "ca" | "cat" => Language::Catalan,
            "tr" | "tur" | "az" | "aze" => Language::Turkic,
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
