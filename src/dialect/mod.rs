//! From a file's text to tokens, regions and metadata: the BNC, TEI, Spoken BNC2014, plain text,
//! vertical text and CoNLL-U.

mod bnc;
mod bnc2014;
mod check;
mod conllu;
mod find;
mod format;
mod lines;
mod neighbours;
mod options;
mod pieces;
mod reader;
#[cfg(fuzzing)]
pub(crate) mod soundness;
mod table_numbers;
mod table_values;
mod tables;
mod tagging;
mod tei;
mod text;
mod token;
mod type_cache;
mod vertical;
mod xml;

#[cfg(test)]
mod tests;

pub(crate) use find::find_sources;
pub(crate) use neighbours::Neighbours;
pub use options::{InputKind, InputOptions};
pub(crate) use pieces::{LargeFile, Piece, PieceSizes};
pub(crate) use reader::{FileOutcome, TextReader};
pub(crate) use tables::MetadataTables;
pub(crate) use tagging::Tagging;
