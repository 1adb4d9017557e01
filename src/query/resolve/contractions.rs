//! Lets a test of `word` alone match a whole contraction, which the index stores as its words.
//!
//! Where a treebank has *del* as *de* and *el*, the token `"del"` becomes
//! `[word="del"] | [contraction="del" & contraction_part="1/2"] [contraction_part="2/2"]`.

use std::collections::BTreeSet;

use super::published::occurs;
use crate::corpus::WORD;
use crate::corpus::contraction::{self, CONTRACTION, CONTRACTION_PART};
use crate::error::Result;
use crate::index::Index;
use crate::query::ValuePattern;
use crate::query::engine::type_set;
use crate::query::syntax::tree::{Expr, Node, Test, joined};

/// Adds those branches to each pattern of the tree, where some contraction in the index would take them.
pub(super) fn add_written_forms(index: &Index, node: &mut Node) -> Result<()> {
    if !index.has_attribute(CONTRACTION_PART) {
        return Ok(());
    }
    let mut labelled = node.clone();
    label_slots(&mut labelled, &mut 0);
    if rewrite_node(index, &mut labelled)? {
        *node = labelled;
    }
    Ok(())
}

/// Whether a token of a pattern is one that was added here.
pub(crate) fn is_added(token: &Expr) -> bool {
    let Expr::Token { test, labels } = token else { return false };
    labels.iter().any(|label| label == ADDED)
        && test.values().iter().any(|&(name, _)| name == CONTRACTION_PART)
}

/// Whether some token passes the test, or some contraction does as it is written.
pub(super) fn occurs_as_written(index: &Index, test: &Test) -> Result<bool> {
    let written = of_written_form(test).filter(|_| index.has_attribute(CONTRACTION));
    Ok(occurs(index, test)? || written.map_or(Ok(false), |written| occurs(index, &written))?)
}

/// The label of each token that is added.
const ADDED: &str = "part";

/// The slots `t1`, `t2` and so on count the tokens as they were written, so each becomes a label.
fn label_slots(node: &mut Node, count: &mut usize) {
    fn label(expr: &mut Expr, count: &mut usize) {
        match expr {
            Expr::Token { labels, .. } => {
                *count += 1;
                if !labels.contains(&format!("t{count}")) {
                    labels.push(format!("t{count}"));
                }
            }
            Expr::Sequence(items) | Expr::Choice(items) => {
                items.iter_mut().for_each(|item| label(item, count))
            }
            Expr::Repeat { inner, .. } => label(inner, count),
            Expr::Open(_) | Expr::Close(_) => {}
        }
    }
    match node {
        Node::Pattern { expr, .. } => label(expr, count),
        Node::Arrows(pattern) => *count += pattern.matched_tokens().len(),
        _ => node.sources_mut().iter_mut().for_each(|source| label_slots(source, count)),
    }
}

/// Returns whether anything was added.
fn rewrite_node(index: &Index, node: &mut Node) -> Result<bool> {
    let mut is_changed = match node {
        Node::Pattern { expr, .. } => rewrite(index, expr)?,
        Node::Related { other, .. } => rewrite_node(index, other)?,
        _ => false,
    };
    for source in node.sources_mut() {
        is_changed |= rewrite_node(index, source)?;
    }
    Ok(is_changed)
}

fn rewrite(index: &Index, expr: &mut Expr) -> Result<bool> {
    let (test, labels) = match expr {
        Expr::Token { test, labels } => (test, labels),
        Expr::Sequence(items) | Expr::Choice(items) => {
            return items.iter_mut().try_fold(false, |any, item| Ok(any | rewrite(index, item)?));
        }
        Expr::Repeat { inner, .. } => return rewrite(index, inner),
        Expr::Open(_) | Expr::Close(_) => return Ok(false),
    };
    let Some(written) = of_written_form(test) else { return Ok(false) };
    let mut branches = Vec::new();
    for length in lengths(index, &written, test)? {
        let word = |number: usize| {
            let pattern = ValuePattern::new(&contraction::part(number, length), false, false);
            let part =
                Test::value(CONTRACTION_PART, pattern.expect("two numbers are a valid pattern"));
            let (test, mut labels) = match number {
                1 => (Test::And(vec![written.clone(), part]), labels.clone()),
                _ => (part, Vec::new()),
            };
            labels.push(ADDED.to_owned());
            Expr::Token { test, labels }
        };
        branches.push(joined((1..=length).map(word).collect(), Expr::Sequence));
    }
    if branches.is_empty() {
        return Ok(false);
    }
    branches.insert(0, expr.clone());
    *expr = Expr::Choice(branches);
    Ok(true)
}

/// Turns a test of `word`, or a choice that has one, into a test of a contraction's written form.
fn of_written_form(test: &Test) -> Option<Test> {
    match test {
        Test::Value { attribute, pattern } if attribute == WORD => {
            Some(Test::value(CONTRACTION, pattern.clone()))
        }
        Test::Or(tests) => {
            let written: Vec<Test> = tests.iter().filter_map(of_written_form).collect();
            (!written.is_empty()).then(|| joined(written, Test::Or))
        }
        _ => None,
    }
}

/// The numbers of words in the contractions that pass `written`, where not every word passes `own`.
/// Words that pass `own` are hits already, and a wildcard should not change how the query is matched.
fn lengths(index: &Index, written: &Test, own: &Test) -> Result<BTreeSet<usize>> {
    let new = Test::And(vec![written.clone(), own.clone().negated()]);
    let mut lengths = BTreeSet::new();
    for segment in index.segments() {
        let parts = segment.attribute(CONTRACTION_PART)?;
        if parts.values.len() > 1 {
            for (type_id, _) in
                (0..).zip(type_set(segment, &new)?).filter(|&(_, passes)| passes != 0)
            {
                lengths.extend(contraction::parse_part(parts.of(type_id)).map(|(_, count)| count));
            }
        }
    }
    Ok(lengths)
}
