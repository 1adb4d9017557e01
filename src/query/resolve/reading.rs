//! How a query's text was read, and the same query with the other treatment of case.

use serde::Serialize;

use super::parse_with_names;
use crate::corpus::WORD;
use crate::error::{Error, Result};
use crate::index::roles::LEMMA;
use crate::query::syntax::tree::{Expr, Node, Test, TreePattern};
use crate::query::{Search, Strategy, Syntax, ValuePattern};

/// What a front needs in order to show how a query was read, and to offer a switch for case.
#[derive(Debug, Serialize)]
pub(crate) struct Reading {
    /// `cql` or `simple`.
    pub syntax: &'static str,
    /// The query as CQL, without the branches that are added for a treebank's contractions.
    pub cql: String,
    /// Whether case matters in any of its words and lemmas. `None` if none of them has a letter.
    pub is_case_sensitive: Option<bool>,
    /// The query in CQL with that setting reversed for all its words and lemmas.
    pub in_other_case: Option<String>,
}

impl Search<'_> {
    /// Returns `None` if the search has no query text.
    pub(crate) fn reading(&self) -> Result<Option<Reading>> {
        if self.query().text.is_none() {
            return Ok(None);
        }
        let Some((resolved, syntax)) = parse_with_names(self.index(), self.query())? else {
            return Ok(None);
        };
        let Some(mut node) = resolved.node else { return Ok(None) };
        let prefix = match resolved.strategy {
            Some(Strategy::Standard) => "(?standard) ",
            Some(Strategy::Shortest) => "(?shortest) ",
            Some(Strategy::Longest) => "(?longest) ",
            Some(Strategy::All) | None => "",
        };
        let cql = format!("{prefix}{node}");
        let mut patterns = Vec::new();
        in_node(&mut node, &mut patterns);
        let has_words = !patterns.is_empty();
        let is_case_sensitive = patterns.iter().any(|pattern| !pattern.ignores_case);
        for pattern in patterns {
            let mut other =
                ValuePattern::new(&pattern.source, is_case_sensitive, pattern.ignores_accents)
                    .map_err(Error::Invalid)?;
            other.takes_values_as_one = pattern.takes_values_as_one;
            *pattern = other;
        }
        Ok(Some(Reading {
            syntax: if syntax == Syntax::Cql { "cql" } else { "simple" },
            cql,
            is_case_sensitive: has_words.then_some(is_case_sensitive),
            in_other_case: has_words.then(|| format!("{prefix}{node}")),
        }))
    }
}

/// The patterns of words and lemmas that have a letter, and so a case.
type CasedPatterns<'n> = Vec<&'n mut ValuePattern>;

fn in_node<'n>(node: &'n mut Node, found: &mut CasedPatterns<'n>) {
    match node {
        Node::Pattern { expr, .. } => in_expr(expr, found),
        Node::Arrows(pattern) => in_tree(pattern, found),
        Node::Related { hits, other, .. } => {
            in_node(hits, found);
            in_node(other, found);
        }
        _ => node.sources_mut().iter_mut().for_each(|source| in_node(source, found)),
    }
}

fn in_tree<'n>(pattern: &'n mut TreePattern, found: &mut CasedPatterns<'n>) {
    in_expr(&mut pattern.token, found);
    for arrow in &mut pattern.arrows {
        in_tree(&mut arrow.dependent, found);
    }
}

fn in_expr<'n>(expr: &'n mut Expr, found: &mut CasedPatterns<'n>) {
    match expr {
        Expr::Token { test, .. } => in_test(test, found),
        Expr::Sequence(items) | Expr::Choice(items) => {
            items.iter_mut().for_each(|item| in_expr(item, found));
        }
        Expr::Repeat { inner, .. } => in_expr(inner, found),
        Expr::Open(_) | Expr::Close(_) => {}
    }
}

fn in_test<'n>(test: &'n mut Test, found: &mut CasedPatterns<'n>) {
    match test {
        Test::Value { attribute, pattern } => {
            let has_case = pattern.source.chars().any(|c| c.is_lowercase() || c.is_uppercase());
            if [WORD, LEMMA].contains(&attribute.as_str()) && pattern.list.is_none() && has_case {
                found.push(pattern);
            }
        }
        Test::Not(inner) => in_test(inner, found),
        Test::And(tests) | Test::Or(tests) => {
            tests.iter_mut().for_each(|test| in_test(test, found));
        }
        Test::Any | Test::Punctuation | Test::Equal { .. } | Test::Context(_) => {}
    }
}
