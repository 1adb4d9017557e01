//! Builds, commits, opens and verifies an index. No other folder names tantivy.
//!
//! `docs/index-format.md` describes what is on disk.

mod account;
mod attributes;
mod build;
mod fingerprint;
mod input_files;
mod inverted;
mod lexicon;
mod open;
mod recipe;
mod relations;
pub(crate) mod roles;
mod segment;
mod store;
mod write;

#[cfg(test)]
mod tests;

pub(crate) use attributes::NamedAttribute;
pub use build::{BuildReport, Builder};
pub(crate) use inverted::Clause;
pub(crate) use lexicon::{LexiconEntries, RankCache, TypeRanks, ValueOrder, ValueRanks};
pub use open::Index;
pub(crate) use open::TextAt;
pub(crate) use recipe::Recipe;
pub(crate) use relations::{FindRelations, GrammarFile, RelationFinder, StoredRelations};
pub(crate) use segment::asides::Asides;
pub(crate) use segment::entries::Entries;
pub(crate) use segment::outline::Outline;
pub(crate) use segment::passage::{Event, Passages, StoredRegion, Stream};
pub(crate) use segment::sentences::{Sentences, Unit, ends_a_sentence};
pub(crate) use segment::trees::{Heads, WrittenForms};
pub(crate) use segment::{Attribute, Regions, Segment, Texts};
pub(crate) use store::schema::TOKEN_FIELDS;
pub(crate) use store::{Bundle, BundleReader, BundleWriter};

pub(crate) use store::{
    BitpackedColumn, ByteTable, NUMBERS_IN_A_BLOCK, Strings, TokenColumn, TokenView,
};

#[cfg(target_endian = "big")]
compile_error!("index files are mapped as they are, and they are little-endian");
pub(crate) use segment::Tags;
pub(crate) use segment::types_with;
pub(crate) use segment::value_counts::ValueCounts;
pub(crate) use store::{
    ClassColumn, ClassSet, TOKENS_IN_A_BLOCK, TypeMask, TypeTable, WORDS_IN_A_BLOCK,
};
