//! The tantivy index: a document for each section, with positional fields.

mod decode;
mod directory;
mod encode;
mod read;
mod spare;
mod term_directory;
mod write;

use super::store::schema::{HEADING_FIELDS, TOKEN_FIELDS, field, schema};
pub(crate) use read::Clause;
pub(super) use spare::SpareArrays;
pub(super) use write::{Documents, Terms, write};

/// Tantivy's view of an open index, which is made when a search first needs postings.
pub(in crate::index) struct Inverted {
    index: tantivy::Index,
    segments: Vec<tantivy::Segment>,
}
