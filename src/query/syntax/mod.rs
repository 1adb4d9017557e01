//! From the text of a query to its tree.

mod arrows;
pub(super) mod constraint;
mod contractions;
mod cql;
mod cursor;
mod edges;
mod foreign;
pub(super) mod hints;
mod logic;
pub(super) mod number;
pub(super) mod print;
#[cfg(any(test, fuzzing))]
pub(crate) mod round_trip;
mod simple;
pub(super) mod tree;
pub(super) mod value;
mod value_list;
mod word;

#[cfg(test)]
mod tests;

use std::sync::LazyLock;

use regex::Regex;

pub(crate) use contractions::{is_doubtful_split, is_fused, split_form};
pub(crate) use foreign::equivalent;
pub(crate) use value_list::is_list_name;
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
    if syntax != Some(Syntax::Simple)
        && let Some((position, message)) = foreign::missing_part_of_cqp(query)
    {
        return Err(Error::Syntax { query: query.to_owned(), position, message });
    }
    match syntax.unwrap_or_else(|| recognise(query, annotation.has_list)) {
        Syntax::Cql => cql::parse(query),
        Syntax::Simple => simple::parse(query, annotation),
    }
}

/// CQL has a quoted string, `[]`, a test in brackets, a whole region or an arrow; the simple syntax
/// has none.
/// A query of nothing but lists, such as `$week%c`, is CQL too.
pub(crate) fn recognise(query: &str, has_list: &dyn Fn(&str) -> bool) -> Syntax {
    static CQL: LazyLock<Regex> = LazyLock::new(|| {
        let marks = r#"(^|[^\\])("|\[ *\]|\[:?[ !(]*(punctuation *[\]&|):]|[a-z_]+\(|[A-Za-z][A-Za-z0-9_:.-]*( *!?=| +(not +)?(contains|matches) ))|\[: *:\]|RE\(\$|/>)"#;
        Regex::new(marks).expect("the expression is a constant")
    });
    // A quotation mark that stands alone is a word.
    let query =
        &query.split_whitespace().filter(|word| *word != "\"").collect::<Vec<_>>().join(" ");
    // The usual starts are settled without compiling the expression.
    let is_list = |word: &str| {
        let name =
            word.strip_prefix('$').and_then(|rest| rest.split(['%', '+', '*', '?', '{']).next());
        name.is_some_and(has_list) || word.starts_with('%')
    };
    if query.starts_with('$') && query.split(' ').all(is_list) {
        return Syntax::Cql;
    }
    let is_plain = !query.contains(['"', '[', '/', '$']);
    let is_test = query.starts_with('"') || query.contains("=\"");
    if arrows::starts_with_arrow(query) || !is_plain && (is_test || CQL.is_match(query)) {
        Syntax::Cql
    } else {
        Syntax::Simple
    }
}
