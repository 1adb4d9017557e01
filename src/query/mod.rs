//! From a query to its hits.
//!
//! A [`Query`] is text and options. `syntax` parses it into one tree, `names` holds the tree's
//! names to an index, and `subcorpus` works out where to look. The [`Search`] that results runs the
//! `engine` on each segment, `steps` thins the hits, and `concordance` makes lines of them.
//! `bind` puts all that together.

mod concordance;
mod engine;
mod hit_list;
pub(crate) mod limits;
mod request;
pub(crate) mod resolve;
mod search;
mod subcorpus;
mod syntax;
mod windows;

#[cfg(test)]
pub(crate) mod tests;

pub(crate) use concordance::{Concordancer, Excerpt, Found, Order, SortKey};
pub use concordance::{Context, Hit};
pub(crate) use engine::{token_count, type_set};
pub(crate) use hit_list::{EventId, HitList};
pub(crate) use request::Syntax;
pub use request::{Ambiguity, Query, Scope, Strategy};
pub(crate) use resolve::{tag_attribute, token_test};
pub use search::Search;
pub(crate) use search::Tally;
pub(crate) use search::fields::{Field, FieldReader, Slot, SlotFinder};
pub use search::hit_table::HitTable;
pub(crate) use search::steps::{AMONG_SEVERAL, WITH_CASE};
pub(crate) use subcorpus::condition::exactly;
pub(crate) use subcorpus::{Subcorpus, WordCounter, keys};
#[cfg(any(test, fuzzing))]
pub(crate) use syntax::round_trip;
pub(crate) use syntax::split_form;
pub(crate) use syntax::tree::Test;
use syntax::value;
pub(crate) use syntax::value::ValuePattern;
pub use windows::Window;
pub(crate) use windows::{Sentences, check_ngram_length};

/// A CQL test for exactly this value, with flags such as `%c`.
pub(crate) fn cql_test(attribute: &str, value: &str, flags: &str) -> String {
    format!("{attribute}={}{flags}", syntax::print::quoted(&value::escape(value)))
}
