//! From tags to tokens, regions and metadata: the BNC, TEI and Spoken BNC2014.

mod bnc;
mod bnc2014;
mod check;
mod format;
mod neighbours;
mod reader;
#[cfg(fuzzing)]
pub(crate) mod soundness;
mod tables;
mod tei;
mod token;
mod xml;

#[cfg(test)]
mod tests;

pub(crate) use check::check_source;
pub(crate) use neighbours::Neighbours;
pub(crate) use reader::{FileOutcome, TextReader};
pub(crate) use tables::MetadataTables;
