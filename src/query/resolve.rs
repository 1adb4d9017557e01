//! Turns a request into a tree, and holds each name in it to the index.

use std::collections::BTreeSet;

use super::engine::{Program, TEXT};
use super::syntax::tree::{Constraint, Element, Expr, Node, Reach, Relation, Test, joined};
use super::syntax::{self, Annotation};
use super::{Ambiguity, Query, Syntax, ValuePattern, keys, limits, value};
use crate::corpus::fold::{near_spellings, to_nfc, with_each_apostrophe};
use crate::corpus::{WORD, c5};
use crate::error::{Error, Result};
use crate::index::Index;

/// The tree of the query's text or token, if it has either. Adds notes on how it was read.
pub(super) fn tree(index: &Index, query: &Query, notes: &mut Vec<String>) -> Result<Option<Node>> {
    match (&query.text, query.token().is_empty()) {
        (None, true) => Ok(None),
        (Some(text), true) if query.ambiguity == Ambiguity::Exact => parse(index, text, query.syntax, notes).map(Some),
        (Some(_), true) => Err(Error::Invalid(
            "the option `ambiguous` goes with the option `c5`. In a query, write _*NN1* or [c5=\".*NN1.*\"]".into(),
        )),
        (None, false) => {
            let test = |(attribute, glob)| token_test(index, attribute, glob, query.ambiguity);
            let tests = query.token().into_iter().map(test).collect::<Result<_>>()?;
            Ok(Some(Node::pattern(Expr::token(joined(tests, Test::And)))))
        }
        (Some(_), false) => Err(Error::Invalid(
            "give either a query, or one token by the option `hw` and its like. Put quotes around a value with spaces".into(),
        )),
    }
}

pub(super) fn parse(
    index: &Index,
    text: &str,
    syntax: Option<Syntax>,
    notes: &mut Vec<String>,
) -> Result<Node> {
    let has_value = |attribute: &str, value: &str| has_value(index, attribute, value);
    let has_form = |form: &str| has_form(index, form);
    let annotation =
        Annotation { tag: tag_attribute(index), has_value: &has_value, has_form: &has_form };
    let (mut node, more) = syntax::parse(text, syntax, &annotation)?;
    notes.extend(more);
    check_node(index, &mut node, notes)?;
    Ok(node)
}

/// The attribute with the finest part-of-speech tags.
pub(crate) fn tag_attribute(index: &Index) -> &'static str {
    if !index.has_attribute("c5") && index.has_attribute("pos") { "pos" } else { "c5" }
}

/// In any case. Damage is left for the search itself to report.
pub(crate) fn has_value(index: &Index, attribute: &str, value: &str) -> bool {
    let mut columns = index.segments().iter().filter_map(|it| it.attribute(attribute).ok());
    columns.any(|column| !column.spelt_like(value).is_empty())
}

/// With any kind of apostrophe.
pub(crate) fn has_form(index: &Index, form: &str) -> bool {
    with_each_apostrophe(&to_nfc(form)).iter().any(|spelling| has_value(index, WORD, spelling))
}

/// A test for a value with `*` and `?`, in any case.
pub(crate) fn token_test(
    index: &Index,
    attribute: &str,
    glob: &str,
    ambiguity: Ambiguity,
) -> Result<Test> {
    let attribute = index.attribute_named(attribute)?;
    if glob.chars().count() > limits::LENGTH {
        return Err(Error::Invalid(format!(
            "the option `{attribute}` is past the limit of {} characters",
            limits::LENGTH
        )));
    }
    let source = value::from_glob(glob, "*?");
    let compile = |source: &str| {
        ValuePattern::new(source, true, false)
            .map_err(|cause| Error::Invalid(format!("the option `{attribute}`: {cause}")))
    };
    if attribute != "c5" {
        return Ok(Test::value(attribute, compile(&source)?));
    }
    check_tag(index, glob, &compile(&source)?)?;
    let source = match ambiguity {
        Ambiguity::Exact => source,
        Ambiguity::First => format!("{source}(-.+)?"),
        Ambiguity::Any => format!("{source}(-.+)?|.+-{source}"),
    };
    Ok(Test::value(attribute, compile(&source)?))
}

fn check_tag(index: &Index, glob: &str, pattern: &ValuePattern) -> Result<()> {
    if c5::all().any(|tag| pattern.matches(tag)) {
        return Ok(());
    }
    let mut known: BTreeSet<&str> = c5::all().collect();
    for segment in index.segments() {
        known.extend(segment.attribute("c5")?.values.iter());
    }
    if known.iter().any(|tag| pattern.matches(tag)) {
        return Ok(());
    }
    let mut near = near_spellings(glob, known.iter().map(|&tag| (tag, 0)));
    if near.is_empty() {
        let start =
            |tag: &str| tag.chars().take(2).flat_map(char::to_uppercase).collect::<String>();
        near.extend(
            known.iter().filter(|tag| start(tag) == start(glob) && !tag.contains('-')).take(5),
        );
    }
    let hint =
        if near.is_empty() { String::new() } else { format!("Near it: {}. ", near.join(", ")) };
    Err(Error::Invalid(format!(
        "`{glob}` is no C5 tag. {hint}See the operation `tags` for them all"
    )))
}

fn check_node(index: &Index, node: &mut Node, notes: &mut Vec<String>) -> Result<()> {
    match node {
        Node::Pattern { expr, constraint } => {
            expr.drop_unread_labels(constraint.as_deref());
            Program::compile(expr)?;
            check_expr(index, expr)?;
            constraint.iter_mut().try_for_each(|constraint| check_constraint(index, constraint))
        }
        Node::Regions(element) => {
            check_element(index, element)?;
            let name = &element.name;
            if name != TEXT && !holds_tokens(index, name)? {
                notes.push(format!(
                    "`<{name}/>` holds no token, so it is never a hit; `<{name}> []` finds the token after each"
                ));
            }
            Ok(())
        }
        Node::Related { hits, relation, other, .. } => {
            if let Relation::Near(Reach::Region(element)) = relation {
                check_element(index, element)?;
            }
            check_node(index, hits, notes)?;
            check_node(index, other, notes)
        }
    }
}

fn holds_tokens(index: &Index, element: &str) -> Result<bool> {
    for segment in index.segments() {
        let regions = segment.regions(element)?;
        if (0..regions.len()).any(|region| !regions.span(region).is_empty()) {
            return Ok(true);
        }
    }
    Ok(false)
}

fn check_expr(index: &Index, expr: &mut Expr) -> Result<()> {
    match expr {
        Expr::Token { test, .. } => check_test(index, test),
        Expr::Open(element) => check_element(index, element),
        Expr::Close(name) => check_element(index, &Element::named(name)),
        Expr::Sequence(items) | Expr::Choice(items) => {
            items.iter_mut().try_for_each(|item| check_expr(index, item))
        }
        Expr::Repeat { inner, .. } => check_expr(index, inner),
    }
}

fn check_attribute(index: &Index, name: &mut String) -> Result<()> {
    *name = index.attribute_named(name)?.to_owned();
    Ok(())
}

fn check_test(index: &Index, test: &mut Test) -> Result<()> {
    match test {
        Test::Any | Test::Punctuation => Ok(()),
        Test::Value { attribute, .. } => check_attribute(index, attribute),
        Test::Not(inner) => check_test(index, inner),
        Test::And(tests) | Test::Or(tests) => {
            tests.iter_mut().try_for_each(|test| check_test(index, test))
        }
    }
}

fn check_constraint(index: &Index, constraint: &mut Constraint) -> Result<()> {
    match constraint {
        Constraint::Equal { sides, .. } => {
            sides.iter_mut().try_for_each(|side| check_attribute(index, &mut side.attribute))
        }
        Constraint::Matches { reference, .. } => check_attribute(index, &mut reference.attribute),
        Constraint::Not(inner) => check_constraint(index, inner),
        Constraint::And(parts) | Constraint::Or(parts) => {
            parts.iter_mut().try_for_each(|part| check_constraint(index, part))
        }
    }
}

fn check_element(index: &Index, element: &Element) -> Result<()> {
    let name = element.name.as_str();
    let counts = index.element_counts();
    if name != TEXT && !counts.contains_key(name) {
        let known: BTreeSet<&str> = counts.into_keys().chain([TEXT]).collect();
        return Err(Error::unknown("element", name, &Vec::from_iter(known)));
    }
    for wanted in element.tests.iter().map(|test| test.attribute.as_str()) {
        let known = if name == TEXT {
            keys::text_keys(index)?
        } else {
            keys::attributes_until(index, name, wanted)?
        };
        if !known.contains(wanted) {
            return Err(Error::unknown(
                &format!("attribute of <{name}>,"),
                wanted,
                &Vec::from_iter(known),
            ));
        }
    }
    Ok(())
}
