//! What all dialects do to a token's word.

use crate::corpus::{Record, TypeTable, limits};
use crate::markup::{Fault, Parsed};

/// Whether the content of a token's element starts, and ends, with a space.
pub(crate) fn spacing(content: &str) -> (bool, bool) {
    (content.starts_with(char::is_whitespace), content.ends_with(char::is_whitespace))
}

pub(crate) fn check_lengths(word: &str, attributes: &Record, offset: usize) -> Parsed<()> {
    let fits = |text: &str| text.len() <= limits::TOKEN_BYTES;
    if fits(word) && (fits(attributes.packed()) || attributes.iter().all(|(_, value)| fits(value)))
    {
        return Ok(());
    }
    let limit = limits::TOKEN_BYTES >> 10;
    Fault::fail(
        "token-limit",
        offset,
        format!("a token or one of its attributes is past the limit of {limit} KiB"),
    )
}

/// Whether a token's attribute belongs to its type. An id would make every token a type of its own.
pub(crate) fn is_kept(attribute: &str) -> bool {
    !matches!(attribute, "xml:id" | "id" | "word") && !attribute.starts_with("xmlns")
}

/// Holds one file to the limit on distinct token attributes.
#[derive(Clone, Copy)]
pub(crate) struct AttributeLimit(usize);

impl AttributeLimit {
    pub fn new(types: &TypeTable) -> AttributeLimit {
        AttributeLimit(types.attributes().len() + limits::TOKEN_ATTRIBUTES)
    }

    /// Stops a file early, going by the attributes that it has added to the batch.
    pub fn check(self, types: &TypeTable, offset: usize) -> Parsed<()> {
        if types.attributes().len() <= self.0 {
            return Ok(());
        }
        too_many_attributes(offset)
    }

    /// Counts all that a file's `tokens` have, so that its fate does not hang on the files before.
    pub fn check_whole_file(types: &TypeTable, tokens: &[u32]) -> Parsed<()> {
        let beside_word = &types.attributes()[1..];
        let used = beside_word
            .iter()
            .filter(|attribute| tokens.iter().any(|&type_id| !attribute.value(type_id).is_empty()));
        if beside_word.len() > limits::TOKEN_ATTRIBUTES && used.count() > limits::TOKEN_ATTRIBUTES {
            return too_many_attributes(0);
        }
        Ok(())
    }
}

fn too_many_attributes(offset: usize) -> Parsed<()> {
    let limit = limits::TOKEN_ATTRIBUTES;
    Fault::fail(
        "attribute-limit",
        offset,
        format!("tokens are past the limit of {limit} different attributes"),
    )
}
