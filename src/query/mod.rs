//! From a query to its hits: two syntaxes, one tree, a plan, and lines to read.

mod blocks;
mod citation;
mod condition;
mod diagnose;
mod engine;
mod limits;
mod lines;
pub(crate) mod metadata;
mod order;
mod part;
mod print;
mod rank;
mod refine;
mod request;
mod resolve;
#[cfg(any(test, fuzzing))]
pub(crate) mod round_trip;
mod search;
mod syntax;
mod tree;
mod value;
mod wording;

#[cfg(test)]
mod tests;

pub(crate) use blocks::{Block, blocks_for_export, blocks_for_reading};
pub(crate) use condition::exactly;
pub(crate) use engine::{frequency, type_set};
pub use lines::Hit;
pub(crate) use lines::{Concordancer, Context};
pub(crate) use order::{Found, Order, SortKey};
pub(crate) use part::{Part, WordCounter};
pub(crate) use rank::Ranking;
pub(crate) use refine::{Sentences, Window};
pub(crate) use request::{Ambiguity, Syntax};
pub use request::{Query, Strategy};
pub(crate) use resolve::{tag_attribute, token_test};
pub use search::Search;
pub(crate) use search::Tally;
pub(crate) use tree::Test;
pub(crate) use value::ValuePattern;
pub(crate) use wording::{AsideStyle, Piece, PieceKind, Style, Wording, Writer};

/// A CQL test for exactly this value, with flags such as `%c`.
pub(crate) fn cql_test(attribute: &str, value: &str, flags: &str) -> String {
    format!("{attribute}={}{flags}", print::quoted(&value::escape(value)))
}
