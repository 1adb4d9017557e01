//! Splits plain text into tokens: at Unicode's word boundaries, and then by the language's elision.

use std::ops::Range;

use unicode_segmentation::UnicodeSegmentation;

use crate::corpus::fold::APOSTROPHES;
use crate::corpus::language::Language;

/// Calls `take` on pieces that cover `text`, spaces included, in order.
pub(in crate::dialect) fn pieces<E>(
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
