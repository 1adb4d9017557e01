//! From a query to its hits.
//!
//! A [`Query`] is text and options. `syntax` parses the text into one tree, `resolve` checks the
//! tree's names against an index, and `subcorpus` works out where to look. `search` puts those
//! together as a [`Search`], which runs the `engine` on each segment and then applies the query's
//! steps to the hits. `concordance` makes lines of them.

mod concordance;
mod engine;
mod hit_list;
pub(crate) mod limits;
mod lists;
pub(crate) mod relations;
mod request;
pub(crate) mod resolve;
mod search;
mod settings;
mod step;
mod subcorpus;
mod syntax;
mod windows;

#[cfg(test)]
pub(crate) mod tests;

pub(crate) use concordance::{Concordancer, Excerpt, Order, SortKey};
pub use concordance::{Context, Hit};
pub(crate) use engine::{PassingTypes, TypeTest, token_count, total_count, type_set, type_test};
pub(crate) use hit_list::{EventId, Found, HitList};
pub(crate) use lists::{ListedQueries, ListedQuery};
pub use lists::{QueryList, WordList};
pub use request::{Query, Scope};
pub(crate) use resolve::glob_pattern;
pub use search::Search;
pub(crate) use search::Tally;
pub(crate) use search::fields::{Field, FieldReader, Slot, SlotFinder};
pub use search::hit_table::HitTable;
pub use settings::{Ambiguity, RateBase, Strategy, Window};
pub(crate) use settings::{Syntax, check_ngram_length};
pub(crate) use step::{KeepComparison, Step};
pub(crate) use subcorpus::condition::exactly;
pub(crate) use subcorpus::{Subcorpus, WordCounter, keys};
pub(crate) use syntax::is_list_name;
#[cfg(any(test, fuzzing))]
pub(crate) use syntax::round_trip;
pub(crate) use syntax::split_form;
pub(crate) use syntax::tree::Test;
use syntax::value;
pub(crate) use syntax::value::{ValuePattern, escape as escape_regex};
pub(crate) use windows::SearchedSentences;

/// A CQL test for exactly this value, with flags such as `%c`.
pub(crate) fn cql_test(attribute: &str, value: &str, flags: &str) -> String {
    format!(
        "{}={}{flags}",
        crate::index::roles::written_name(attribute),
        syntax::print::quoted(&value::escape(value))
    )
}
