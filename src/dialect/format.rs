//! The kinds of file that hold texts. To add one, implement [`Format`] and list it in [`FORMATS`].

use super::TextReader;
use super::xml::Xml;
use crate::input::Source;
use crate::markup::{Fault, Parsed};

pub(super) trait Format: Sync {
    /// Whether a decoded file is of this kind.
    fn recognises(&self, source: &Source, text: &str) -> bool;

    /// Adds the file's texts to the reader's batch. After an error the caller takes them out again.
    /// The offsets of `faults` are in `text`.
    fn read(
        &self,
        reader: &mut TextReader,
        source: &Source,
        text: &str,
        faults: &mut Vec<Fault>,
    ) -> Parsed<Purpose>;
}

/// The first that recognises a file reads it.
pub(super) const FORMATS: &[&dyn Format] = &[&Xml];

/// What a file that gives no text is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    Unknown,
    /// A corpus's root, or a list of its persons, organisations or categories.
    ServesOtherTexts,
}
