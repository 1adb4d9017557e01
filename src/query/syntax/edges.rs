//! Rewrites a label on a group, and a look-ahead, as changes to the first or last token of a pattern.
//!
//! `a:(X Y)` becomes `a:X Y`. In `X [: T :]`, the token X gets the further test that the next token
//! passes T. Where a repetition stands at the edge, one copy is taken out of it: `X+ [: T :]`
//! becomes `X* X [: T :]`.

use super::constraint::{Constraint, NEXT, Reference};
use super::tree::{Expr, Test, joined};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Edge {
    First,
    Last,
}

/// The pattern with `change` made to whichever token a match has at one edge. `None` if a match
/// may have no token.
fn at_edge(expr: &Expr, edge: Edge, change: &dyn Fn(&mut Test, &mut Vec<String>)) -> Option<Expr> {
    // Items are listed from the edge inwards.
    let sequence = |mut items: Vec<Expr>| {
        if edge == Edge::Last {
            items.reverse();
        }
        joined(items, Expr::Sequence)
    };
    match expr.clone() {
        Expr::Token { mut test, mut labels } => {
            change(&mut test, &mut labels);
            Some(Expr::Token { test, labels })
        }
        Expr::Open(_) | Expr::Close(_) | Expr::Repeat { min: 0, .. } => None,
        Expr::Choice(options) => {
            let options = options.iter().map(|option| at_edge(option, edge, change));
            options.collect::<Option<_>>().map(Expr::Choice)
        }
        Expr::Repeat { inner, min, max } => {
            let mut items = vec![at_edge(&inner, edge, change)?];
            if max != Some(1) {
                items.push(inner.repeated(min - 1, max.map(|max| max - 1)));
            }
            Some(sequence(items))
        }
        Expr::Sequence(mut items) => {
            if edge == Edge::Last {
                items.reverse();
            }
            // Each optional item at the edge gives one alternative in which it is there.
            let mut options = Vec::new();
            let mut tags = Vec::new();
            for (at, item) in items.iter().enumerate() {
                let (present, is_optional) = match item.clone() {
                    tag @ (Expr::Open(_) | Expr::Close(_)) => {
                        tags.push(tag);
                        continue;
                    }
                    Expr::Repeat { max: Some(0), .. } => continue,
                    Expr::Repeat { inner, min: 0, max } => (inner.repeated(1, max), true),
                    item => (item, false),
                };
                let changed = [at_edge(&present, edge, change)?];
                options.push(sequence([&tags[..], &changed, &items[at + 1..]].concat()));
                if !is_optional {
                    return Some(joined(options, Expr::Choice));
                }
            }
            None
        }
    }
}

/// The group with these labels on its first token.
pub(super) fn labelled(group: &Expr, added: &[String]) -> Option<Expr> {
    at_edge(group, Edge::First, &|_, labels| labels.extend_from_slice(added))
}

fn also(test: &mut Test, added: &Test) {
    *test = match std::mem::replace(test, Test::Any) {
        Test::Any => added.clone(),
        own => Test::And(vec![own, added.clone()]),
    };
}

/// The pattern, where its first token must also pass `test`.
pub(super) fn starting_with(expr: &Expr, test: &Test) -> Option<Expr> {
    at_edge(expr, Edge::First, &|own, _| also(own, test))
}

/// The pattern, where it must be followed by a token that passes `test`.
pub(super) fn followed_by(expr: &Expr, test: &Test) -> Option<Expr> {
    let parts = vec![Constraint::Matched(NEXT.into()), of_next_token(test)?];
    let guard = Test::Context(Box::new(Constraint::And(parts)));
    at_edge(expr, Edge::Last, &|own, _| also(own, &guard))
}

/// `None` for a test that has no form as a constraint.
fn of_next_token(test: &Test) -> Option<Constraint> {
    let each = |tests: &[Test]| tests.iter().map(of_next_token).collect::<Option<Vec<_>>>();
    Some(match test {
        Test::Any => Constraint::Matched(NEXT.into()),
        Test::Punctuation => return None,
        Test::Value { attribute, pattern } => Constraint::Matches {
            reference: Reference::new(NEXT, attribute),
            is_negated: false,
            pattern: pattern.clone(),
        },
        Test::Equal { attributes, comparison } => Constraint::Equal {
            sides: attributes.each_ref().map(|attribute| Reference::new(NEXT, attribute)),
            is_negated: false,
            comparison: *comparison,
        },
        Test::Context(constraint) => {
            let mut constraint = (**constraint).clone();
            constraint.move_to_next_token();
            constraint
        }
        Test::Not(inner) => Constraint::Not(Box::new(of_next_token(inner)?)),
        Test::And(tests) => Constraint::And(each(tests)?),
        Test::Or(tests) => Constraint::Or(each(tests)?),
    })
}
