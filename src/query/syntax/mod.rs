//! From the text of a query to its tree.

pub(super) mod constraint;
mod contractions;
mod cql;
mod cursor;
pub(super) mod hints;
mod logic;
pub(super) mod print;
#[cfg(any(test, fuzzing))]
pub(crate) mod round_trip;
mod simple;
pub(super) mod tree;
pub(super) mod value;
mod word;

#[cfg(test)]
mod tests;

use std::sync::LazyLock;

use regex::Regex;

pub(crate) use contractions::{is_fused, split_form};
pub(crate) use word::Annotation;

use super::{Strategy, Syntax};
use crate::error::{Error, Result};
use crate::note::Note;
use tree::Node;

pub(crate) struct Parsed {
    pub node: Node,
    pub syntax: Syntax,
    /// The one that the query itself names.
    pub strategy: Option<Strategy>,
    /// On how it was read.
    pub notes: Vec<Note>,
}
pub(crate) fn parse(
    query: &str,
    syntax: Option<Syntax>,
    annotation: &Annotation<'_>,
) -> Result<Parsed> {
    if let Some(message) = hints::on_single_quotes(query) {
        return Err(Error::Syntax { query: query.to_owned(), position: 0, message });
    }
    match syntax.unwrap_or_else(|| recognise(query)) {
        Syntax::Cql => {
            let (node, strategy) = cql::parse(query)?;
            Ok(Parsed { node, syntax: Syntax::Cql, strategy, notes: Vec::new() })
        }
        Syntax::Simple => simple::parse(query, annotation),
    }
}

/// CQL has a quoted string, `[]`, a test in brackets or a whole region; the simple syntax has none.
fn recognise(query: &str) -> Syntax {
    static CQL: LazyLock<Regex> = LazyLock::new(|| {
        let marks = r#"(^|[^\\])("|\[ *\]|\[[ !(]*(punctuation *[\]&|)]|[lr]bound\(|[A-Za-z][A-Za-z0-9_:.-]* *!?=)|/>)"#;
        Regex::new(marks).expect("the expression is a constant")
    });
    // A quotation mark that stands alone is a word.
    let query =
        &query.split_whitespace().filter(|word| *word != "\"").collect::<Vec<_>>().join(" ");
    // The usual starts are settled without compiling the expression.
    let is_plain = !query.contains(['"', '[', '/']);
    let is_test = query.starts_with('"') || query.contains("=\"");
    if !is_plain && (is_test || CQL.is_match(query)) { Syntax::Cql } else { Syntax::Simple }
}
