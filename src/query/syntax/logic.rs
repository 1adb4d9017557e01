//! CQL's two Boolean languages: the test in a token's brackets, and the constraint after `::`.

use super::cursor::Cursor;
use crate::error::Result;
use crate::query::syntax::tree::{Constraint, Reference, Test, joined};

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
    Logic { or: Test::Or, and: Test::And, not: Test::Not, atom: &comparison }.any(cursor)
}

fn comparison(cursor: &mut Cursor<'_>) -> Result<Test> {
    let attribute = cursor.markup_name("an attribute, such as hw or c5")?;
    if attribute == "punctuation" && !cursor.ahead().starts_with(['=', '!']) {
        return Ok(Test::Punctuation);
    }
    let is_negated = cursor.comparison()?;
    if cursor.ahead().starts_with(char::is_alphabetic) {
        return cursor
            .expected("a value in quotes (to compare tokens, write `:: a.word = b.word`)");
    }
    let test = Test::value(attribute, cursor.string()?);
    Ok(if is_negated { test.negated() } else { test })
}

pub(super) fn constraint(cursor: &mut Cursor<'_>, labels: &[&str]) -> Result<Constraint> {
    let atom = |cursor: &mut Cursor<'_>| {
        let left = reference(cursor, labels)?;
        let is_negated = cursor.comparison()?;
        if cursor.is_at_string() {
            return Ok(Constraint::Matches {
                reference: left,
                is_negated,
                pattern: cursor.string()?,
            });
        }
        let sides = [left, reference(cursor, labels)?];
        let flags = cursor.flags("cd")?;
        Ok(Constraint::Equal {
            sides,
            is_negated,
            ignores_case: flags.contains('c'),
            ignores_accents: flags.contains('d'),
        })
    };
    Logic { or: Constraint::Or, and: Constraint::And, not: Constraint::Not, atom: &atom }
        .any(cursor)
}

fn reference(cursor: &mut Cursor<'_>, labels: &[&str]) -> Result<Reference> {
    let start = cursor.place();
    let label = cursor.name("a label and an attribute, as in a.hw")?;
    if !labels.contains(&label) {
        let hint = if label == "match" {
            "; the option `where` chooses texts by their metadata"
        } else {
            ""
        };
        return cursor.fail_at(
            start,
            format!("expected a label of the pattern, and no token has `{label}:`{hint}"),
        );
    }
    cursor.expect(".", "`.` and an attribute")?;
    Ok(Reference {
        label: label.to_owned(),
        attribute: cursor.markup_name("an attribute")?.to_owned(),
    })
}
