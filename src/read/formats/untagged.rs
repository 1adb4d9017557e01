//! Applies the rules of `text/` to a batch, for every format that has untagged words.

use std::iter::once;

use foldhash::HashMap;

use super::token::check_lengths;
use crate::corpus::{Batch, Flags, Record, Span, Text, TypeTable, WORD, provenance};
use crate::markup::Parsed;
use crate::text::hyphens::{HYPHENS, Spellings};
use crate::text::language::Language;
use crate::text::spelling;

/// The type of a token that was split from plain text.
#[inline(never)]
pub(super) fn word_type(
    types: &mut TypeTable,
    word: &str,
    is_spaced: bool,
    language: Language,
    offset: usize,
) -> Parsed<u32> {
    let was_curly = word.contains('’');
    let word = spelling::of_split_token(word);
    check_lengths(&word, &Record::default(), offset)?;
    let mut flags = Flags::new(!word.chars().any(char::is_alphanumeric), is_spaced, false);
    if was_curly && word.contains('\'') {
        flags = flags.with_curly_apostrophe();
    }
    Ok(types.intern(cased(flags, language, &word), once((WORD, word.as_ref()))))
}

/// `flags`, with the language's own case where that matters to `text`.
pub(super) fn cased(flags: Flags, language: Language, text: &str) -> Flags {
    if language == Language::Turkic && text.contains(['i', 'I', 'ı', 'İ']) {
        flags.with_turkic_case()
    } else {
        flags
    }
}

/// The words and hyphenated compounds among the batch's tokens from `first` on.
pub(super) fn spellings(batch: &Batch, first: usize) -> Spellings {
    let (tokens, types) = (batch.tokens.get(first..).unwrap_or_default(), &batch.types);
    let mut type_counts: HashMap<u32, u32> = HashMap::default();
    for &type_id in tokens {
        *type_counts.entry(type_id).or_default() += 1;
    }
    let mut spellings = Spellings::default();
    for (type_id, count) in type_counts {
        spellings.add(types.word(type_id), count);
    }
    let is_attached = |type_id: u32| !types.flags(type_id).space_before();
    for &[left, hyphen, right] in tokens.array_windows() {
        if is_attached(hyphen)
            && is_attached(right)
            && types.word(hyphen).strip_prefix(HYPHENS) == Some("")
        {
            spellings.add(&format!("{}-{}", types.word(left), types.word(right)), 1);
        }
    }
    spellings
}

/// Records the words since the batch's last text in the provenance of `text`, as untagged.
pub(super) fn count_as_untagged(batch: &Batch, text: &mut Text) {
    let first = batch.texts.last().map_or(0, |last| last.tokens.end);
    let words = batch.words_in(Span::new(first, batch.position()));
    provenance::add(&mut text.provenance, provenance::UNTAGGED_WORDS, "", words);
}
