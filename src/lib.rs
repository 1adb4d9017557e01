//! An indexer and query tool for the British National Corpus and TEI texts.
#![allow(dead_code, unused_imports)]

mod analysis;
mod corpus;
mod dialect;
mod error;
mod generate;
mod index;
mod input;
mod markup;
mod monitor;
mod query;
mod random;

pub use error::{Error, Problem, Result};
pub use index::{BuildReport, Builder, Index};
