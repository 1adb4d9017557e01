//! CQL as CQP reads it, with the region operators of Sketch Engine and BlackLab.

use super::cursor::{Cursor, Tag};
use super::logic;
use crate::corpus::WORD;
use crate::error::Result;
use crate::query::syntax::tree::{Element, Expr, Node, Reach, Relation, Test, joined};

pub(super) fn parse(text: &str) -> Result<Node> {
    let cursor = &mut Cursor::new(text)?;
    let start = cursor.place();
    let item = query(cursor)?;
    cursor.eat(";");
    if !cursor.ahead().is_empty() {
        return cursor.expected("a token, `within`, `containing`, `::` or the end");
    }
    item.into_node(cursor, start)
}

/// What brackets may hold: a part of a pattern, or a whole query.
pub(super) enum Item {
    Expr(Expr),
    Node(Node),
}

impl Item {
    pub fn into_node(self, cursor: &Cursor<'_>, start: usize) -> Result<Node> {
        match self {
            Item::Expr(expr) => cursor.whole_pattern(start, expr),
            Item::Node(node) => Ok(node),
        }
    }

    pub fn into_expr(self, cursor: &Cursor<'_>, start: usize) -> Result<Expr> {
        match self {
            Item::Expr(expr) => Ok(expr),
            Item::Node(Node::Regions(element)) => {
                let close = Expr::Close(element.name.clone());
                Ok(Expr::Sequence(vec![
                    Expr::Open(element),
                    Expr::token(Test::Any).repeated(0, None),
                    close,
                ]))
            }
            Item::Node(_) => cursor
                .fail_at(start, "expected tokens here: a whole query cannot be part of a pattern"),
        }
    }
}

/// Sequences of `item` between `|`. The simple syntax has the same shape.
pub(super) fn choice<'q>(
    cursor: &mut Cursor<'q>,
    expected: &str,
    mut item: impl FnMut(&mut Cursor<'q>) -> Result<Option<Item>>,
) -> Result<Item> {
    let mut options: Vec<Vec<(usize, Item)>> = Vec::new();
    while options.is_empty() || cursor.eat("|") {
        let mut items = Vec::new();
        while let (start, Some(next)) = (cursor.place(), item(cursor)?) {
            items.push((start, next));
        }
        if items.is_empty() {
            return cursor.expected(expected);
        }
        options.push(items);
    }
    if options.len() == 1 && options[0].len() == 1 {
        return Ok(options.remove(0).remove(0).1);
    }
    let sequence = |items: Vec<(usize, Item)>| {
        let exprs = items.into_iter().map(|(start, item)| item.into_expr(cursor, start));
        Ok(joined(exprs.collect::<Result<_>>()?, Expr::Sequence))
    };
    Ok(Item::Expr(Expr::choice(options.into_iter().map(sequence).collect::<Result<_>>()?)))
}

fn pattern(cursor: &mut Cursor<'_>) -> Result<Item> {
    choice(cursor, "a token, such as \"word\" or [hw=\"word\"]", |cursor| {
        let start = cursor.place();
        let Some(item) = atom(cursor)? else { return Ok(None) };
        if !cursor.ahead().starts_with(['?', '*', '+', '{']) {
            return Ok(Some(item));
        }
        let inner = item.into_expr(cursor, start)?;
        Ok(Some(Item::Expr(cursor.repetition(inner)?)))
    })
}

fn query(cursor: &mut Cursor<'_>) -> Result<Item> {
    let depth = cursor.enter()?;
    let start = cursor.place();
    let mut item = pattern(cursor)?;
    loop {
        let at = cursor.place();
        if cursor.eat("::") {
            let mut node = item.into_node(cursor, start)?;
            constrain(cursor, at, &mut node)?;
            item = Item::Node(node);
        } else if let Some((relation, is_negated)) = relation(cursor) {
            cursor.enter()?;
            let hits = Box::new(item.into_node(cursor, start)?);
            let other = Box::new(operand(cursor)?);
            item = Item::Node(Node::Related { hits, relation, is_negated, other });
        } else {
            cursor.leave(depth);
            return Ok(item);
        }
    }
}

/// The constraint belongs to the first pattern, also where it follows `within`.
fn constrain(cursor: &mut Cursor<'_>, at: usize, node: &mut Node) -> Result<()> {
    match node {
        Node::Related { hits, .. } => constrain(cursor, at, hits),
        Node::Pattern { expr, constraint: constraint @ None } => {
            let labels = expr.leaves().into_iter().filter_map(|leaf| match leaf {
                Expr::Token { label, .. } => label.as_deref(),
                _ => None,
            });
            *constraint = Some(Box::new(logic::constraint(cursor, &labels.collect::<Vec<_>>())?));
            Ok(())
        }
        _ => cursor.fail_at(at, "expected `::` only once, after a pattern with labels"),
    }
}

fn relation(cursor: &mut Cursor<'_>) -> Option<(Relation, bool)> {
    let start = cursor.at;
    let is_negated = cursor.eat("!") || cursor.eat_keyword("not");
    let known = [("within", Relation::Within), ("containing", Relation::Containing)];
    let found = known.into_iter().find(|(keyword, _)| cursor.eat_keyword(keyword));
    if found.is_none() {
        cursor.at = start;
    }
    found.map(|(_, relation)| (relation, is_negated))
}

fn operand(cursor: &mut Cursor<'_>) -> Result<Node> {
    let start = cursor.place();
    if cursor.rest().starts_with(char::is_alphabetic) {
        return Ok(Node::Regions(Element::named(cursor.markup_name("an element")?)));
    }
    if !cursor.rest().starts_with(['<', '(', '[', '"', '\'']) {
        return cursor.expected("an element, as in `within s` or `within <div type=\"chapter\"/>`");
    }
    match pattern(cursor)? {
        Item::Expr(Expr::Open(element)) => Ok(Node::Regions(element)),
        item => item.into_node(cursor, start),
    }
}

fn atom(cursor: &mut Cursor<'_>) -> Result<Option<Item>> {
    if cursor.eat("<") {
        return Ok(Some(match cursor.tag()? {
            Tag::Open(element) => Item::Expr(Expr::Open(element)),
            Tag::Close(name) => Item::Expr(Expr::Close(name)),
            Tag::Whole(element) => Item::Node(Node::Regions(element)),
        }));
    }
    if cursor.eat("MU(") || cursor.eat("(") {
        let item = if cursor.eat_keyword("meet") { meet(cursor)? } else { query(cursor)? };
        cursor.expect(")", "a token, `|` or `)`")?;
        return Ok(Some(item));
    }
    // CQP's target marker changes no hit.
    let is_target = cursor.eat("@");
    let label = label(cursor);
    let test = if cursor.is_at_string() {
        Test::value(WORD, cursor.string()?)
    } else if cursor.eat("[") {
        let test = if cursor.ahead().starts_with(']') { Test::Any } else { logic::test(cursor)? };
        cursor.expect("]", "`&`, `|` or `]`")?;
        test
    } else if is_target || label.is_some() {
        return cursor.expected("one token after the label");
    } else {
        return Ok(None);
    };
    Ok(Some(Item::Expr(Expr::Token { test, label })))
}

fn label(cursor: &mut Cursor<'_>) -> Option<String> {
    let start = cursor.place();
    let name = cursor.take_while(|c| c.is_alphanumeric() || c == '_');
    if name.starts_with(char::is_alphabetic) && !cursor.rest().starts_with("::") && cursor.take(":")
    {
        return Some(name.to_owned());
    }
    cursor.at = start;
    None
}

/// `(meet A B -5 5)` or `(meet A B s)`, after its keyword.
fn meet(cursor: &mut Cursor<'_>) -> Result<Item> {
    let depth = cursor.enter()?;
    let side = |cursor: &mut Cursor<'_>| match (cursor.place(), atom(cursor)?) {
        (start, Some(item)) => item.into_node(cursor, start),
        _ => cursor.expected("a token, or a query in brackets"),
    };
    let offset = |cursor: &mut Cursor<'_>| {
        let sign = if cursor.eat("-") { -1 } else { 1 };
        cursor.eat("+");
        cursor.number().map(|number| sign * i64::from(number))
    };
    let hits = side(cursor)?;
    let other = side(cursor)?;
    let start = cursor.place();
    let reach = if cursor.rest().starts_with(char::is_alphabetic) {
        Reach::Region(Element::named(cursor.markup_name("an element")?))
    } else {
        match (offset(cursor)?, offset(cursor)?) {
            (0, 0) => {
                let cause = "expected a distance other than 0; join tests on one token with `&`";
                return cursor.fail_at(start, cause);
            }
            (from, to) if from <= to => Reach::Tokens(from, to),
            _ => return cursor.fail_at(start, "expected the smaller number first"),
        }
    };
    cursor.leave(depth);
    Ok(Item::Node(hits.related(Relation::Near(reach), other)))
}
