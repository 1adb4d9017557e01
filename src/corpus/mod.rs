//! The vocabulary that every other folder shares: tokens, regions, texts and tags.

mod batch;
pub(crate) mod c5;
pub(crate) mod classification;
pub(crate) mod fold;
mod interner;
pub(crate) mod limits;
mod line;
pub(crate) mod record;
pub(crate) mod span;
mod types;

pub(crate) use batch::{Batch, FILLER, Origin, READING_RULES, Region, Text};
pub(crate) use interner::Interner;
pub(crate) use line::Line;
pub(crate) use record::Record;
pub(crate) use span::Span;
pub(crate) use types::{Attribute as TypeAttribute, Flags, TypeTable, WORD};
