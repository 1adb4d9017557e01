//! From a query to its hits.
//!
//! A [`Query`] is text and options. `syntax` parses it into one tree, `resolve` holds the tree's
//! names to an index, and `subcorpus` works out where to look. The [`Search`] that results runs the
//! `engine` on each segment, and `concordance` makes lines of the hits.

mod concordance;
mod diagnose;
mod engine;
pub(crate) mod limits;
mod refine;
mod request;
pub(crate) mod resolve;
mod search;
mod subcorpus;
mod syntax;

#[cfg(test)]
pub(crate) mod tests;

pub(crate) use concordance::{Concordancer, Excerpt, Found, Order, SortKey};
pub use concordance::{Context, Hit};
pub(crate) use engine::{frequency, type_set};
pub use refine::Window;
pub(crate) use refine::{Sentences, check_ngram_length};
pub(crate) use request::Syntax;
pub use request::{Ambiguity, Query, Scope, Strategy};
pub(crate) use resolve::{tag_attribute, token_test};
pub use search::Search;
pub(crate) use search::Tally;
pub(crate) use subcorpus::condition::exactly;
pub(crate) use subcorpus::{Subcorpus, WordCounter, keys};
#[cfg(any(test, fuzzing))]
pub(crate) use syntax::round_trip;
pub(crate) use syntax::split_form;
pub(crate) use syntax::tree::Test;
use syntax::value;
pub(crate) use syntax::value::ValuePattern;

/// A CQL test for exactly this value, with flags such as `%c`.
pub(crate) fn cql_test(attribute: &str, value: &str, flags: &str) -> String {
    format!("{attribute}={}{flags}", syntax::print::quoted(&value::escape(value)))
}
