//! The table of formats, and the choice of one for a file.

use super::conllu::Conllu;
use super::text::PlainText;
use super::text::rows::TableRows;
use super::vertical::Vertical;
use super::xml::Xml;
use crate::input::Source;
use crate::read::format::Format;
use crate::read::{InputKind, InputOptions};

pub(in crate::read) fn format_of(kind: InputKind) -> &'static dyn Format {
    match kind {
        InputKind::Xml => &Xml,
        InputKind::Text => &PlainText,
        InputKind::Vertical => &Vertical,
        InputKind::Conllu => &Conllu,
        InputKind::Table => &TableRows,
    }
}

/// The kind that the user has stated, or else the first that recognises a file's `head`.
pub(in crate::read) fn choose(source: &Source, head: &str, options: &InputOptions) -> InputKind {
    let recognises = |kind: &InputKind| {
        let is_possible = *kind != InputKind::Table || options.text_column.is_some();
        is_possible && format_of(*kind).recognises(source, head)
    };
    let recognised = || InputKind::ALL.into_iter().find(recognises);
    options.read_as.or_else(recognised).unwrap_or(InputKind::Text)
}
