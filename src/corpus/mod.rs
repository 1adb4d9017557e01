//! The vocabulary that every other folder shares: tokens, regions, texts and tags.

mod account;
mod batch;
pub(crate) mod contraction;
mod head;
pub(crate) mod ids;
mod interner;
pub(crate) mod limits;
mod line;
pub(crate) mod period;
pub(crate) mod provenance;
pub(crate) mod record;
pub(crate) mod schemes;
pub(crate) mod several;
pub(crate) mod span;
mod types;

pub use account::Account;
pub(crate) use batch::{
    ANCHOR, ASIDE, Batch, Checkpoint, FILLER, Origin, READING_RULES, Region, Text,
};
pub(crate) use head::{DEPREL, Head, break_cycles};
pub(crate) use interner::Interner;
pub(crate) use line::{Line, ShortWord};
pub(crate) use record::Record;
pub(crate) use span::Span;
pub(crate) use types::{Attribute as TypeAttribute, Flags, TypeTable, WORD};
