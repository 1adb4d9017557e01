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

#[cfg(test)]
mod tests;

pub(crate) use find::find_sources;
pub(crate) use metadata::neighbours::Neighbours;
pub(crate) use metadata::tables::MetadataTables;
pub use options::{InputKind, InputOptions};
pub(crate) use pieces::{LargeFile, Piece, PieceSizes};
pub(crate) use reader::{FileOutcome, TextReader};
pub(crate) use tagging::Tagging;
