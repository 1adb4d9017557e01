//! From the text of a query to its tree.

mod contractions;
mod cql;
mod cursor;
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

pub(crate) use contractions::split_form;
pub(crate) use word::Annotation;

use super::Syntax;
use crate::error::Result;
use tree::Node;

/// The query's tree, and notes on how it was read.
pub(crate) fn parse(
    query: &str,
    syntax: Option<Syntax>,
    annotation: &Annotation<'_>,
) -> Result<(Node, Vec<String>)> {
    match syntax.unwrap_or_else(|| recognise(query)) {
        Syntax::Cql => Ok((cql::parse(query)?, Vec::new())),
        Syntax::Simple => simple::parse(query, annotation),
    }
}

/// CQL has a quoted string, `[]`, a test in brackets or a whole region; the simple syntax has none.
fn recognise(query: &str) -> Syntax {
    static CQL: LazyLock<Regex> = LazyLock::new(|| {
        let marks = r#"(^|[^\\])("|\[ *\]|\[[ !(]*(punctuation *[\]&|)]|[A-Za-z][A-Za-z0-9_:.-]* *!?=)|/>)"#;
        Regex::new(marks).expect("the expression is a constant")
    });
    // The usual starts are settled without compiling the expression.
    let is_plain = !query.contains(['"', '[', '/']);
    let is_test = ["[hw=", "[c5=", "[word=", "\""].iter().any(|start| query.starts_with(start));
    if !is_plain && (is_test || CQL.is_match(query)) { Syntax::Cql } else { Syntax::Simple }
}
