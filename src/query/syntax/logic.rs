//! CQL's two Boolean languages: the test in a token's brackets, and the constraint after `::`.

use super::constraint::{Comparison, Constraint, MATCH, MATCH_END, Reference, Standing, THIS};
use super::cursor::Cursor;
use super::tree::{Test, joined};
use crate::error::Result;

struct Logic<'a, T> {
    or: fn(Vec<T>) -> T,
    and: fn(Vec<T>) -> T,
    not: fn(Box<T>) -> T,
    atom: &'a dyn Fn(&mut Cursor<'_>) -> Result<T>,
}

impl<T> Logic<'_, T> {
    fn any(&self, cursor: &mut Cursor<'_>) -> Result<T> {
        let mut options = Vec::new();
        while options.is_empty() || cursor.eat("|") {
            let mut parts = vec![self.one(cursor)?];
            while cursor.eat("&") {
                parts.push(self.one(cursor)?);
            }
            options.push(joined(parts, self.and));
        }
        Ok(joined(options, self.or))
    }

    fn one(&self, cursor: &mut Cursor<'_>) -> Result<T> {
        let depth = cursor.enter()?;
        let parsed = if cursor.eat("!") {
            (self.not)(Box::new(self.one(cursor)?))
        } else if cursor.eat("(") {
            let inner = self.any(cursor)?;
            cursor.expect(")", "`&`, `|` or `)`")?;
            inner
        } else {
            (self.atom)(cursor)?
        };
        cursor.leave(depth);
        Ok(parsed)
    }
}

pub(super) fn test(cursor: &mut Cursor<'_>) -> Result<Test> {
    Logic { or: Test::Or, and: Test::And, not: Test::Not, atom: &token_comparison }.any(cursor)
}

fn token_comparison(cursor: &mut Cursor<'_>) -> Result<Test> {
    let labels = cursor.labels.clone();
    let negated_if = |is_negated, test: Test| if is_negated { test.negated() } else { test };
    Ok(match comparison(cursor, &labels, true)? {
        Constraint::InRegion { element, standing: Standing::Anywhere, .. }
            if element == "punctuation" =>
        {
            Test::Punctuation
        }
        Constraint::Matches { reference, is_negated, pattern } if reference.label == THIS => {
            negated_if(is_negated, Test::Value { attribute: reference.attribute, pattern })
        }
        Constraint::Equal { sides, is_negated, comparison }
            if sides.iter().all(|side| side.label == THIS) =>
        {
            negated_if(
                is_negated,
                Test::Equal { attributes: sides.map(|side| side.attribute), comparison },
            )
        }
        other => Test::Context(Box::new(other)),
    })
}

pub(super) fn constraint(cursor: &mut Cursor<'_>, labels: &[&str]) -> Result<Constraint> {
    let labels: Vec<String> =
        labels.iter().chain(&[MATCH, MATCH_END]).map(|&label| label.to_owned()).collect();
    let atom = |cursor: &mut Cursor<'_>| comparison(cursor, &labels, false);
    Logic { or: Constraint::Or, and: Constraint::And, not: Constraint::Not, atom: &atom }
        .any(cursor)
}

/// In a token's brackets, a name with no label is of that token.
fn comparison(cursor: &mut Cursor<'_>, labels: &[String], is_in_token: bool) -> Result<Constraint> {
    if let Some(bound) = region_bound(cursor, labels, is_in_token)? {
        return Ok(bound);
    }
    let left = reference(cursor, labels, is_in_token)?;
    if !cursor.ahead().starts_with(['=', '!']) {
        if !cursor.rest().starts_with([']', ')', '&', '|', ';'])
            && (is_in_token || cursor.is_at_string())
        {
            return cursor.expected("`=` or `!=`");
        }
        return Ok(Constraint::InRegion {
            label: left.label,
            element: left.attribute,
            standing: Standing::Anywhere,
        });
    }
    let is_negated = cursor.comparison()?;
    // Sketch Engine's `==` takes no regular expression.
    let is_literal = cursor.take("=");
    if cursor.is_at_string() {
        return Ok(Constraint::Matches {
            reference: left,
            is_negated,
            pattern: cursor.value(is_literal)?,
        });
    }
    let start = cursor.at;
    let bare = cursor.take_while(|c| !c.is_whitespace() && !"]&|)%;".contains(c));
    let is_name = |text: &str| {
        text.starts_with(char::is_alphabetic)
            && text.chars().all(|c| c.is_alphanumeric() || "_-".contains(c))
    };
    let right = match bare.split_once('.') {
        Some((label, attribute)) if is_name(attribute) && is_known(label, labels, is_in_token) => {
            Reference::new(label, attribute)
        }
        None if is_in_token && is_name(bare) => Reference::new(THIS, bare),
        Some((label, attribute)) if is_name(attribute) && (!is_in_token || label.len() <= 2) => {
            return cursor.fail_at(start, unknown_label(label));
        }
        _ if bare.is_empty() => return cursor.expected("a value in quotes"),
        _ => return cursor.fail_at(start, super::hints::missing_quotes(cursor.query, |_| false)),
    };
    let flags = cursor.flags("cd")?;
    let comparison =
        Comparison { ignores_case: flags.contains('c'), ignores_accents: flags.contains('d') };
    Ok(Constraint::Equal { sides: [left, right], is_negated, comparison })
}

/// `lbound(s)` or `rbound(a.s)`, if one comes next.
fn region_bound(
    cursor: &mut Cursor<'_>,
    labels: &[String],
    is_in_token: bool,
) -> Result<Option<Constraint>> {
    let start = cursor.place();
    let name = cursor.take_while(|c| c.is_alphanumeric() || c == '_');
    if name.is_empty() || !cursor.eat("(") {
        cursor.at = start;
        return Ok(None);
    }
    let standing = match name {
        "lbound" => Standing::First,
        "rbound" => Standing::Last,
        _ => return cursor.fail_at(
            start,
            format!(
                "expected an attribute, `lbound` or `rbound`; the function `{name}` is not known"
            ),
        ),
    };
    let Reference { label, attribute, .. } = reference(cursor, labels, is_in_token)?;
    cursor.expect(")", "`)`")?;
    Ok(Some(Constraint::InRegion { label, element: attribute, standing }))
}

fn is_known(label: &str, labels: &[String], is_in_token: bool) -> bool {
    labels.iter().any(|known| known == label) || is_in_token && [THIS, MATCH].contains(&label)
}

fn unknown_label(label: &str) -> String {
    format!("expected a label of the pattern, and no token has `{label}:`")
}

fn reference(cursor: &mut Cursor<'_>, labels: &[String], is_in_token: bool) -> Result<Reference> {
    let start = cursor.place();
    let label = cursor.take_while(|c| c.is_alphanumeric() || c == '_');
    if is_known(label, labels, is_in_token) && cursor.take(".") {
        return Ok(Reference::new(label, cursor.markup_name("an attribute")?));
    }
    if is_in_token {
        cursor.at = start;
        return Ok(Reference::new(THIS, cursor.markup_name("an attribute, such as hw or c5")?));
    }
    match label {
        "" => cursor.expected("a label and an attribute, as in a.hw"),
        _ if is_known(label, labels, false) => cursor.expected("`.` and an attribute"),
        _ => cursor.fail_at(start, unknown_label(label)),
    }
}
