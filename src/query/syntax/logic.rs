//! CQL's two Boolean languages: the test in a token's brackets, and the constraint after `::`.

use super::constraint::{
    Comparison, Constraint, MATCH, MATCH_END, NEXT, Reference, Standing, THIS,
};
use super::cursor::Cursor;
use super::number::{Inequality, Number};
use super::tree::{Test, joined};
use crate::error::Result;
use crate::query::ValuePattern;

struct Logic<'a, T> {
    or: fn(Vec<T>) -> T,
    and: fn(Vec<T>) -> T,
    not: fn(Box<T>) -> T,
    atom: &'a dyn Fn(&mut Cursor<'_>) -> Result<T>,
}

impl<T> Logic<'_, T> {
    /// `A -> B` binds least tightly, and means `!A | B`.
    fn any(&self, cursor: &mut Cursor<'_>) -> Result<T> {
        let mut condition = self.alternatives(cursor)?;
        let depth = cursor.enter()?;
        while cursor.eat("->") {
            cursor.enter()?;
            condition =
                (self.or)(vec![(self.not)(Box::new(condition)), self.alternatives(cursor)?]);
        }
        cursor.leave(depth);
        Ok(condition)
    }

    fn alternatives(&self, cursor: &mut Cursor<'_>) -> Result<T> {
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
    if let Some(left) = number(cursor, labels, is_in_token)? {
        let Some((_, inequality)) =
            Inequality::SIGNS.into_iter().find(|(sign, _)| cursor.eat(sign))
        else {
            return cursor.expected("`<`, `<=`, `=`, `!=`, `>=` or `>`");
        };
        let Some(right) = number(cursor, labels, is_in_token)? else {
            return cursor.expected("a number");
        };
        return Ok(Constraint::Compare { sides: [left, right], inequality });
    }
    if let Some(predicate) = predicate(cursor, labels, is_in_token)? {
        return Ok(predicate);
    }
    let start = cursor.place();
    let name = cursor.take_while(is_in_label);
    let is_alone =
        !cursor.rest().starts_with('.') && !cursor.ahead().starts_with(['=', '!', '<', '>']);
    // In a token's brackets, a name that is also an attribute's is followed by its operator.
    if is_alone
        && is_known(name, labels, false)
        && !(is_in_token && cursor.rest().starts_with(char::is_alphabetic))
    {
        return Ok(Constraint::Matched(name.to_owned()));
    }
    cursor.at = start;
    let left = reference(cursor, labels, is_in_token)?;
    if let Some((is_negated, pattern)) = feature_test(cursor)? {
        return Ok(Constraint::Matches { reference: left, is_negated, pattern });
    }
    if !cursor.ahead().starts_with(['=', '!']) {
        if !cursor.rest().starts_with([']', ')', '&', '|', ';', ':', '-'])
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
    let bare = cursor.take_while(|c| !c.is_whitespace() && !"]&|)%;:".contains(c));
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

/// CQP's `contains "a"` and `matches "a|b"`, if one comes next: some value of a feature set such as
/// `|a|b|` fits, or all do.
fn feature_test(cursor: &mut Cursor<'_>) -> Result<Option<(bool, ValuePattern)>> {
    let start = cursor.place();
    let is_negated = cursor.eat_keyword("not");
    let is_of_all = cursor.eat_keyword("matches");
    if !is_of_all && !cursor.eat_keyword("contains") {
        cursor.at = start;
        return Ok(None);
    }
    let start = cursor.place();
    let value = cursor.string()?;
    if value.list.is_some() {
        return cursor.fail_at(start, "expected a value in quotes; a list follows `=` or `!=`");
    }
    let one = &value.source;
    let source = match is_of_all {
        true => format!(r"\|?(?:{one})(?:\|(?:{one}))*\|?"),
        false => format!(r"(?:.*\|)?(?:{one})(?:\|.*)?"),
    };
    let pattern = cursor.compile(start, &source, value.ignores_case, value.ignores_accents)?;
    Ok(Some((is_negated, pattern.taking_values_as_one(is_of_all))))
}

/// A whole number, or a function that gives one, if either comes next.
fn number(
    cursor: &mut Cursor<'_>,
    labels: &[String],
    is_in_token: bool,
) -> Result<Option<Number<Reference>>> {
    let start = cursor.place();
    let is_negative = cursor.take("-");
    let name = cursor.take_while(is_in_label);
    // Sketch Engine's labels are numbers, as in `1.tag`.
    if let Ok(number) = name.parse::<i64>()
        && !cursor.rest().starts_with('.')
    {
        return Ok(Some(Number::Constant(if is_negative { -number } else { number })));
    }
    let is_function =
        !is_negative && ["strlen", "f", "distance", "dist", "distabs"].contains(&name);
    if !is_function || !cursor.eat("(") {
        cursor.at = start;
        return Ok(None);
    }
    let number = match name {
        "strlen" => Number::Length(reference(cursor, labels, is_in_token)?),
        "f" => Number::Frequency(reference(cursor, labels, is_in_token)?, Default::default()),
        _ => {
            let from = known_label(cursor, labels, is_in_token)?;
            cursor.expect(",", "`,` and a second label")?;
            let labels = [from, known_label(cursor, labels, is_in_token)?];
            Number::Distance { labels, is_absolute: name == "distabs" }
        }
    };
    cursor.expect(")", "`)`")?;
    Ok(Some(number))
}

fn known_label(cursor: &mut Cursor<'_>, labels: &[String], is_in_token: bool) -> Result<String> {
    let start = cursor.place();
    match cursor.take_while(is_in_label) {
        "" => cursor.expected("a label"),
        label if is_known(label, labels, is_in_token) => Ok(label.to_owned()),
        label => cursor.fail_at(start, unknown_label(label)),
    }
}

fn is_in_label(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// `lbound(s)`, `rbound(a.s)` or `matched(a)`, if one comes next.
fn predicate(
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
"matched" => {
    let label = known_label(cursor, labels, is_in_token)?;
    cursor.expect(")", "`)`")?;
    return Ok(Some(Constraint::Matched(label)));
}
        _ => return cursor.fail_at(
            start,
            format!(
                "the function `{name}` is not known. There are lbound, rbound, strlen, f, distance and distabs; a regular expression tests the parts of a value"
            ),
        ),
    };
    let Reference { label, attribute, .. } = reference(cursor, labels, is_in_token)?;
    cursor.expect(")", "`)`")?;
    Ok(Some(Constraint::InRegion { label, element: attribute, standing }))
}

fn is_known(label: &str, labels: &[String], is_in_token: bool) -> bool {
    labels.iter().any(|known| known == label) || is_in_token && [THIS, NEXT, MATCH].contains(&label)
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
