//! What the fuzzer and the tests hold the parsers to.

use crate::error::{Error, Result};
use crate::query::Syntax;
use crate::query::engine::Program;
use crate::query::syntax::tree::Node;
use crate::query::syntax::{self, Annotation};

/// Parses as for a corpus with C5 tags, whose forms are those of up to four characters.
pub(crate) fn parse(query: &str, syntax: Option<Syntax>) -> Result<Node> {
    let has_form = |form: &str| form.chars().count() <= 4;
    let annotation =
        Annotation { has_value: &|_, _| false, has_form: &has_form, has_list: &|_| false };
    syntax::parse(query, syntax, &annotation).map(|parsed| parsed.node)
}

fn compile(node: &Node) -> Result<()> {
    match node {
        Node::Pattern { expr, constraint } => {
            Program::compile(expr, constraint.as_deref()).map(drop)
        }
        Node::Related { hits, other, .. } => compile(hits).and(compile(other)),
        _ => node.sources().iter().try_for_each(compile),
    }
}

/// The query is refused at a place inside it, or its CQL is read back and printed the same.
pub(crate) fn assert_prints_as_itself(query: &str, syntax: Syntax) {
    let printed = match parse(query, Some(syntax)).and_then(|node| compile(&node).map(|()| node)) {
        Ok(node) => node.to_string(),
        Err(Error::Syntax { position, .. }) => return assert!(position <= query.chars().count()),
        Err(_) => return,
    };
    match parse(&printed, Some(Syntax::Cql)) {
        Ok(node) => assert_eq!(node.to_string(), printed, "from {query:?}"),
        // The printed form may be the longer or the deeper one.
        Err(error) => assert!(error.to_string().contains("past the limit"), "{printed}: {error}"),
    }
}
