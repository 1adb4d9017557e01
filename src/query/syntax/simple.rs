//! The simple syntax (CEQL), as BNCweb reads it: phrases, groups, tags and proximity.

use super::Parsed;
use super::cql::{Item, choice, strategy};
use super::cursor::{Cursor, Tag};
use super::word::{Annotation, WordReader};
use crate::error::Result;
use crate::query::Syntax;
use crate::query::syntax::tree::{Element, Expr, Node, Reach, Relation};

pub(super) fn parse(text: &str, annotation: &Annotation<'_>) -> Result<Parsed> {
    let cursor = &mut Cursor::new(text)?;
    let strategy = strategy(cursor)?;
    let mut words = WordReader { annotation, notes: Vec::new() };
    let start = cursor.place();
    let item = query(cursor, &mut words)?;
    if !cursor.ahead().is_empty() {
        return cursor.expected("a word or the end (write `\\` before a sign to search for it)");
    }
    Ok(Parsed {
        node: item.into_node(cursor, start)?,
        syntax: Syntax::Simple,
        strategy,
        notes: words.notes,
    })
}

fn query(cursor: &mut Cursor<'_>, words: &mut WordReader<'_>) -> Result<Item> {
    let depth = cursor.enter()?;
    let start = cursor.place();
    let mut item = phrase(cursor, words)?;
    while let Some(reach) = proximity(cursor)? {
        cursor.enter()?;
        let hits = item.into_node(cursor, start)?;
        let other_start = cursor.place();
        let other = phrase(cursor, words)?.into_node(cursor, other_start)?;
        item = Item::Node(hits.related(Relation::Near(reach), other));
    }
    cursor.leave(depth);
    Ok(item)
}

fn phrase(cursor: &mut Cursor<'_>, words: &mut WordReader<'_>) -> Result<Item> {
    choice(cursor, "a word, {headword} or _TAG", |cursor| {
        let start = cursor.at;
        let rest = cursor.rest();
        if rest.is_empty() || rest.starts_with([')', '|', '>']) || rest.starts_with("<<") {
            return Ok(None);
        }
        Ok(Some(if cursor.take("(") {
            let group = query(cursor, words)?;
            cursor.expect(")", "a word, `|` or `)`")?;
            if cursor.rest().starts_with(['?', '*', '+', '{']) {
                let inner = group.into_expr(cursor, start)?;
                Item::Expr(cursor.repetition(inner)?)
            } else {
                group
            }
        } else if cursor.take("<") {
            match cursor.tag()? {
                Tag::Open(element) => Item::Expr(Expr::Open(element)),
                Tag::Close(name) => Item::Expr(Expr::Close(name)),
                Tag::Whole(element) => Item::Node(Node::Regions(element)),
            }
        } else {
            // Before a plain form, `@` is the sign itself, as in an address.
            let is_target =
                rest.strip_prefix('@').is_some_and(|rest| rest.starts_with(['{', '_', '+']))
                    && cursor.take("@");
            let mut word = words.read(cursor)?;
            if let (true, Expr::Token { labels, .. }) = (is_target, &mut word) {
                labels.push(super::constraint::TARGET.to_owned());
            }
            Item::Expr(word)
        }))
    })
}

/// `<<5>>`, `<<5<<`, `>>5>>`, `>>2,5>>` or `<<s>>`.
fn proximity(cursor: &mut Cursor<'_>) -> Result<Option<Reach>> {
    let start = cursor.place();
    let looks_left = cursor.take("<<");
    if !looks_left && !cursor.take(">>") {
        return Ok(None);
    }
    if looks_left && cursor.rest().starts_with(char::is_alphabetic) {
        let element = Element::named(cursor.markup_name("an element")?);
        cursor.expect(">>", "`>>`")?;
        return Ok(Some(Reach::Region(element)));
    }
    let first = i64::from(cursor.number()?);
    let (nearest, furthest) =
        if cursor.take(",") { (first, cursor.number()?.into()) } else { (1, first) };
    if nearest < 1 || furthest < nearest {
        return cursor.fail_at(start, "expected distances from 1 up, the smaller first");
    }
    Ok(Some(if looks_left && cursor.take("<<") {
        Reach::Tokens(-furthest, -nearest)
    } else {
        cursor.expect(">>", "`>>`")?;
        match looks_left {
            false => Reach::Tokens(nearest, furthest),
            true if nearest == 1 => Reach::Tokens(-furthest, furthest),
            true => {
                return cursor
                    .fail_at(start, "expected one direction with a range: `<<2,5<<` or `>>2,5>>`");
            }
        }
    }))
}
