//! The names of the months in the languages that editions mostly date their sources in.

use super::fold::{fold_case, strip_accents};

/// For each month, how its name starts in English, German, Dutch, the Scandinavian and Romance
/// languages, and Latin; without accents.
const STARTS: [&str; 12] = [
    "jan ene genn ian",
    "feb fev",
    "mar maart mrz",
    "apr avr abr",
    "may mai mei maj magg",
    "jun juin giu iun",
    "jul juil lug iul",
    "aug aout ago",
    "sep sett setem",
    "oct okt ott outu",
    "nov",
    "dec dez dic desem",
];
/// Words that start as a month's name does, and stand in dates too.
const OTHER_WORDS: &str = "mardi martes martedi maybe decade decada";

/// The number, from 1, of the month that `word` names or abbreviates.
pub(crate) fn month_named(word: &str) -> Option<usize> {
    let word = fold_case(&strip_accents(word)).into_owned();
    if word.len() > "septiembre".len() || OTHER_WORDS.split(' ').any(|other| other == word) {
        return None;
    }
    let is_named = |starts: &&str| starts.split(' ').any(|start| word.starts_with(start));
    STARTS.iter().position(is_named).map(|place| place + 1)
}
