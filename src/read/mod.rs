//! From a file's text to tokens, regions and metadata: the BNC, TEI, Spoken BNC2014, plain text,
//! vertical text and CoNLL-U.

mod check;
mod column_names;
mod find;
mod format;
mod formats;
pub(crate) mod metadata;
mod options;
mod pieces;
mod reader;
#[cfg(fuzzing)]
pub(crate) mod soundness;
mod tagging;
mod treatments;

#[cfg(test)]
mod tests;

pub(crate) use find::find_sources;
pub(crate) use metadata::keyed_table::{KeyedTable, TableRole};
pub(crate) use metadata::neighbours::Neighbours;
pub(crate) use metadata::overlay::{Overlay, note_speakers_without_record, tables_recorded_in};
pub(crate) use metadata::path_keys::PathPattern;
pub use options::{InputKind, InputOptions};
pub(crate) use pieces::{LargeFile, Piece, PieceSizes};
pub(crate) use reader::{FileOutcome, TextReader};
pub(crate) use tagging::Tagging;
