//! Chooses the word that a sketch or a thesaurus is about, from a lemma and perhaps a word class.

use super::Summary;
use crate::analysis::relations::{Totals, Word};
use crate::index::roles::WordClass;
use crate::note::{Note, NoteCode};
use crate::text::fold::to_nfc;

/// The word with most edges among those that fit, in any of `parts`. Notes say what else there was.
pub(super) fn choose<'t>(
    parts: &[&Totals<'t>],
    lemma: &str,
    class: Option<&str>,
    notes: &mut Vec<Note>,
) -> Option<Word<'t>> {
    let lemma = to_nfc(lemma.trim());
    let lower = lemma.to_lowercase();
    let mut letters = lower.chars();
    let capitalised: String =
        letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect();
    let mut all = Vec::new();
    for spelling in [&lemma, lower.as_str(), &capitalised, &lemma.to_uppercase()] {
        let mut words: Vec<(Word<'t>, u64)> =
            parts.iter().flat_map(|totals| totals.words_with(spelling)).collect();
        words.sort_by_key(|&(word, edges)| (std::cmp::Reverse(edges), word));
        for (word, _) in words {
            if !all.contains(&word) {
                all.push(word);
            }
        }
    }
    let mut fitting = all.clone();
    if let Some(class) = class.map(str::trim) {
        fitting.retain(|word| word.class.eq_ignore_ascii_case(class));
        if fitting.is_empty()
            && let Some(known) = WordClass::spelt_like(class)
        {
            fitting.extend(all.iter().filter(|word| known.values.contains(&word.class)));
        }
    }
    let classes =
        |words: &[Word<'_>]| Vec::from_iter(words.iter().map(|word| word.class)).join(", ");
    let Some(&chosen) = fitting.first() else {
        let message = match class {
            Some(class) if !all.is_empty() => format!(
                "`{lemma}` has no grammatical relations as {class}. It has some as: {}",
                classes(&all)
            ),
            _ => format!(
                "the lemma `{lemma}` has no grammatical relations here. Give a lemma, and not an inflected form. If no lemma has any, the grammar may not fit the index's tags"
            ),
        };
        notes.push(Note::new(NoteCode::NoSuchToken, message));
        return None;
    };
    fitting.retain(|word| word.lemma == chosen.lemma && *word != chosen);
    if !fitting.is_empty() {
        let message = format!(
            "`{lemma}` is taken as {}, its commonest word class. The option `pos` also takes: {}",
            chosen.class,
            classes(&fitting)
        );
        notes.push(Note::new(NoteCode::ReadOtherwise, message));
    }
    Some(chosen)
}

/// A word as a summary names it, such as `risk (SUBST)`.
pub(super) fn described(word: Word<'_>) -> String {
    if word.class.is_empty() {
        word.lemma.to_owned()
    } else {
        format!("{} ({})", word.lemma, word.class)
    }
}

/// Adds the chosen word's `headword` and `class` to a summary. Both are null if no word was found.
pub(super) fn with_word(summary: Summary, word: Option<Word<'_>>) -> Summary {
    summary.fact("headword", word.map(|word| word.lemma)).fact("class", word.map(|word| word.class))
}
