//! BlackLab's arrows, such as `[hw="steal"] -nsubj-> _ ; -obj-> _`.
//!
//! A chain groups to the right, so in `A -r-> B -s-> C ; -t-> D` both C and D depend on B.

use std::fmt::{self, Display, Formatter};

use super::constraint::THIS;
use super::cursor::Cursor;
use super::tree::{Arrow, Expr, TreePattern};
use crate::error::Result;
use crate::query::ValuePattern;

/// The most tokens in one pattern of arrows.
const MOST_TOKENS: usize = 16;
/// What `-->` stands for.
const ANY_NAME: &str = ".*";

/// Reads one side of an arrow: a token, or in brackets a pattern of arrows.
pub(super) type SideReader = fn(&mut Cursor<'_>) -> Result<TreePattern>;

/// Whether the text, which may have no quotes or square brackets, starts with an arrow from `_` or `^`.
pub(super) fn starts_with_arrow(query: &str) -> bool {
    let start = query.trim_start_matches(|c: char| c == '(' || c.is_whitespace());
    let Some((head, rest)) = start.split_once('-') else { return false };
    let head = head.trim_end_matches('!').trim_end();
    let name = rest.split_once("->").map(|(name, _)| name);
    name.is_some() && (matches!(head, "^" | "_" | "@_") || head.ends_with(":_"))
}

pub(super) fn is_at_arrow(cursor: &mut Cursor<'_>) -> bool {
    let ahead = cursor.ahead();
    let name = ahead.strip_prefix('!').unwrap_or(ahead).strip_prefix('-');
    name.is_some_and(|name| name.contains("->"))
}

/// One token as a side of an arrow. `start` is where it was written.
pub(super) fn token(cursor: &Cursor<'_>, start: usize, expr: Expr) -> Result<TreePattern> {
    let Expr::Token { test, .. } = &expr else {
        return cursor.fail_at(
            start,
            "expected one token on each side of an arrow, such as [hw=\"risk\"] or _",
        );
    };
    let mut reads = test.constraints().into_iter().flat_map(|constraint| constraint.reads());
    if reads.any(|(label, _)| label != THIS) {
        return cursor.fail_at(start, "a token beside an arrow cannot refer to a label");
    }
    Ok(TreePattern { token: expr, root: None, arrows: Vec::new() })
}

/// `--> B`, after the `^`.
pub(super) fn root(cursor: &mut Cursor<'_>, side: SideReader) -> Result<TreePattern> {
    let name = name(cursor)?;
    let root = dependent(cursor, side)?;
    Ok(TreePattern { root: Some(name), ..root })
}

/// Adds the arrows that come next to `head`.
pub(super) fn arrows_from(
    cursor: &mut Cursor<'_>,
    mut head: TreePattern,
    side: SideReader,
) -> Result<TreePattern> {
    while is_at_arrow(cursor) {
        let start = cursor.place();
        let is_negated = cursor.take("!");
        let name = name(cursor)?;
        let dependent = dependent(cursor, side)?;
        if is_negated && dependent.all_tokens().iter().any(|token| !token.labels().is_empty()) {
            return cursor.fail_at(
                start,
                "expected no label after a negated arrow, since no token would have it",
            );
        }
        head.arrows.push(Arrow { name, is_negated, dependent });
        if head.all_tokens().len() > MOST_TOKENS {
            return cursor
                .fail_at(start, format!("the arrows are past the limit of {MOST_TOKENS} tokens"));
        }
        let end = cursor.at;
        if !(cursor.eat(";") && is_at_arrow(cursor)) {
            cursor.at = end;
            break;
        }
    }
    Ok(head)
}

fn dependent(cursor: &mut Cursor<'_>, side: SideReader) -> Result<TreePattern> {
    let depth = cursor.enter()?;
    let start = cursor.place();
    let own = side(cursor)?;
    if own.root.is_some() {
        return cursor.fail_at(start, "expected `^` only at the start, since a root has no head");
    }
    let whole = arrows_from(cursor, own, side)?;
    cursor.leave(depth);
    Ok(whole)
}

/// `-NAME->`, where the name is a regular expression.
fn name(cursor: &mut Cursor<'_>) -> Result<ValuePattern> {
    let start = cursor.place();
    let written = cursor.rest().strip_prefix('-').and_then(|rest| rest.split_once("->"));
    let Some((name, _)) = written else {
        return cursor.expected("an arrow, such as -obj-> or -->");
    };
    cursor.at += "-".len() + name.len() + "->".len();
    cursor.compile(start, if name.trim().is_empty() { ANY_NAME } else { name.trim() }, false, false)
}

fn write_arrow(f: &mut Formatter<'_>, name: &ValuePattern) -> fmt::Result {
    write!(f, "-{}-> ", if name.source == ANY_NAME { "" } else { &name.source })
}

impl Display for TreePattern {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if let Some(name) = &self.root {
            f.write_str("^")?;
            write_arrow(f, name)?;
        }
        write!(f, "{}", self.token)?;
        for (number, Arrow { name, is_negated, dependent }) in self.arrows.iter().enumerate() {
            f.write_str(if number == 0 { " " } else { " ; " })?;
            f.write_str(if *is_negated { "!" } else { "" })?;
            write_arrow(f, name)?;
            if dependent.arrows.is_empty() {
                write!(f, "{dependent}")?
            } else {
                write!(f, "({dependent})")?
            }
        }
        Ok(())
    }
}
