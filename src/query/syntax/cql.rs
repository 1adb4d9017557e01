//! CQL as CQP reads it, with the region operators of Sketch Engine and BlackLab.

use super::constraint::{Constraint, TARGET};
use super::cursor::{Cursor, Tag};
use super::{Parsed, arrows, edges, logic};
use crate::corpus::WORD;
use crate::error::Result;
use crate::note::{Note, NoteCode};
use crate::query::syntax::tree::{
    Element, Expr, Extent, Node, Reach, Relation, Test, TreePattern, joined,
};
use crate::query::{Strategy, Syntax};

pub(super) fn parse(text: &str) -> Result<Parsed> {
    let cursor = &mut Cursor::new(text)?;
    pass_query_name(cursor);
    let strategy = strategy(cursor)?;
    let start = cursor.place();
    let item = query(cursor)?;
    cursor.eat(";");
    if !cursor.ahead().is_empty() {
        return cursor.expected("a token, `within`, `containing`, `::` or the end");
    }
    let node = item.into_node(cursor, start)?;
    Ok(Parsed { node, syntax: Syntax::Cql, strategy, notes: std::mem::take(&mut cursor.notes) })
}

/// CQP's `NAME =`, which says where to keep the result.
fn pass_query_name(cursor: &mut Cursor<'_>) {
    let start = cursor.place();
    // `hw="tea"` is a test that lacks its brackets; CQP's names start with a capital.
    let is_named = cursor.rest().starts_with(char::is_uppercase)
        && cursor.name("a name").is_ok()
        && cursor.eat("=");
    if !is_named {
        cursor.at = start;
    }
}

/// `(?longest)` and its like.
pub(super) fn strategy(cursor: &mut Cursor<'_>) -> Result<Option<Strategy>> {
    let known = [
        ("(?standard)", Strategy::Standard),
        ("(?shortest)", Strategy::Shortest),
        ("(?longest)", Strategy::Longest),
    ];
    if cursor.ahead().starts_with("(?traditional)") {
        return cursor.expected("`(?standard)`, `(?shortest)` or `(?longest)`");
    }
    Ok(known.into_iter().find(|(mark, _)| cursor.take(mark)).map(|(_, strategy)| strategy))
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
    choice(cursor, "a token, such as \"word\" or [hw=\"word\"]", sequence)
}

/// Items in a row, with the look-aheads among them made tests of their neighbours.
fn sequence(cursor: &mut Cursor<'_>) -> Result<Option<Item>> {
    let join = |cursor: &Cursor<'_>, items: Vec<(usize, Item)>| {
        let exprs = items.into_iter().map(|(start, item)| item.into_expr(cursor, start));
        Result::Ok(joined(exprs.collect::<Result<_>>()?, Expr::Sequence))
    };
    let mut items = Vec::new();
    loop {
        let start = cursor.place();
        let Some(test) = look_ahead(cursor)? else {
            let Some(item) = repeated_atom(cursor)? else { break };
            items.push((start, item));
            continue;
        };
        let depth = cursor.enter()?;
        let changed = if !items.is_empty() {
            edges::followed_by(&join(cursor, std::mem::take(&mut items))?, &test)
        } else if let Some(rest) = sequence(cursor)? {
            edges::starting_with(&rest.into_expr(cursor, start)?, &test)
        } else {
            None
        };
        cursor.leave(depth);
        items.push((start, Item::Expr(within_limit(cursor, start, changed, "expected a token that is not optional beside a look-ahead, and a test of attributes in it")?)));
    }
    if items.len() < 2 {
        return Ok(items.pop().map(|(_, item)| item));
    }
    join(cursor, items).map(|expr| Some(Item::Expr(expr)))
}

/// A pattern that `edges` has rewritten, which may have made it much longer.
fn within_limit(
    cursor: &Cursor<'_>,
    start: usize,
    expr: Option<Expr>,
    cause: &str,
) -> Result<Expr> {
    match expr {
        None => cursor.fail_at(start, cause),
        Some(expr) if expr.leaves().len() > crate::query::limits::REGEXES => {
            cursor.fail_at(start, "the pattern has too many optional tokens at this place")
        }
        Some(expr) => Ok(expr),
    }
}

/// The test in `[: … :]`, if that comes next.
fn look_ahead(cursor: &mut Cursor<'_>) -> Result<Option<Test>> {
    if !cursor.eat("[:") {
        return Ok(None);
    }
    let test = if cursor.ahead().starts_with(":]") { Test::Any } else { logic::test(cursor)? };
    cursor.expect(":]", "`&`, `|` or `:]`")?;
    Ok(Some(test))
}

fn repeated_atom(cursor: &mut Cursor<'_>) -> Result<Option<Item>> {
    let start = cursor.place();
    let Some(item) = atom(cursor)? else { return Ok(None) };
    if !cursor.ahead().starts_with(['?', '*', '+', '{']) {
        return Ok(Some(item));
    }
    let inner = item.into_expr(cursor, start)?;
    Ok(Some(Item::Expr(cursor.repetition(inner)?)))
}

/// A group in brackets, with `labels` on its first token.
fn labelled_group(cursor: &mut Cursor<'_>, labels: &[String]) -> Result<Expr> {
    let start = cursor.place();
    let group = side(cursor)?;
    let Node::Pattern { expr, constraint: None } = group else {
        return cursor.fail_at(start, "expected a pattern of tokens after the label");
    };
    cursor.labels.extend_from_slice(labels);
    if expr.lengths().1 != Some(1) {
        let message = format!("the label `{}` names the first token of its group", labels[0]);
        cursor.notes.push(Note::new(NoteCode::LabelOnGroup, message));
    }
    within_limit(
        cursor,
        start,
        edges::labelled(&expr, labels),
        "expected a token that is not optional in this group",
    )
}

/// A pattern of tokens, or of arrows.
fn pattern_or_arrows(cursor: &mut Cursor<'_>) -> Result<Item> {
    let start = cursor.place();
    let whole = if cursor.take("^") {
        arrows::root(cursor, side_of_arrow)?
    } else {
        let item = pattern(cursor)?;
        if !arrows::is_at_arrow(cursor) {
            return Ok(item);
        }
        let head = as_side_of_arrow(cursor, start, item)?;
        arrows::arrows_from(cursor, head, side_of_arrow)?
    };
    Ok(Item::Node(Node::Arrows(Box::new(whole))))
}

fn side_of_arrow(cursor: &mut Cursor<'_>) -> Result<TreePattern> {
    let start = cursor.place();
    let item = pattern(cursor)?;
    as_side_of_arrow(cursor, start, item)
}

fn as_side_of_arrow(cursor: &Cursor<'_>, start: usize, item: Item) -> Result<TreePattern> {
    match item {
        Item::Node(Node::Arrows(pattern)) => Ok(*pattern),
        item => arrows::token(cursor, start, item.into_expr(cursor, start)?),
    }
}

fn query(cursor: &mut Cursor<'_>) -> Result<Item> {
    let depth = cursor.enter()?;
    let start = cursor.place();
    let mut item = pattern_or_arrows(cursor)?;
    loop {
        let at = cursor.place();
        let node = if cursor.eat("::") || cursor.eat("&") {
            let mut node = item.into_node(cursor, start)?;
            constrain(cursor, at, &mut node)?;
            node
        } else if let Some((relation, is_negated)) = relation(cursor) {
            cursor.enter()?;
            let hits = Box::new(item.into_node(cursor, start)?);
            let is_bound = relation == Relation::Within && !is_negated;
            if is_bound && cursor.ahead().starts_with(|c: char| c.is_ascii_digit()) {
                Node::Bounded { hits, extent: extent(cursor)? }
            } else {
                Node::Related { hits, relation, is_negated, other: Box::new(operand(cursor)?) }
            }
        } else if cursor.eat_keyword("expand") {
            cursor.enter()?;
            let hits = Box::new(item.into_node(cursor, start)?);
            let sides = [!cursor.eat_keyword("right"), !cursor.eat_keyword("left")];
            cursor.expect("to", "`to`, as in `expand to s`")?;
            Node::Expanded { hits, sides, extent: extent(cursor)? }
        } else if cursor.eat_keyword("cut") {
            let hits = item.into_node(cursor, start)?;
            if depth > 0 || hits.cut().is_some() {
                return cursor.fail_at(at, "expected `cut` only once, and outside all brackets");
            }
            cursor.ahead();
            match cursor.take_while(|c| c.is_ascii_digit()).parse() {
                Ok(0) => hits,
                Ok(count) => Node::Cut { hits: Box::new(hits), count },
                Err(_) => return cursor.expected("a number of hits"),
            }
        } else {
            cursor.leave(depth);
            return Ok(item);
        };
        item = Item::Node(node);
    }
}

/// `5`, `5 words`, `2 s` or `s`.
fn extent(cursor: &mut Cursor<'_>) -> Result<Extent> {
    let start = cursor.place();
    let count = cursor
        .rest()
        .starts_with(|c: char| c.is_ascii_digit())
        .then(|| cursor.number())
        .transpose()?;
    let after = cursor.at;
    let goes_on = ["within", "containing", "not", "expand", "cut"]
        .iter()
        .any(|next| cursor.eat_keyword(next));
    cursor.at = after;
    let is_in_tokens = goes_on
        || cursor.eat_keyword("words")
        || cursor.eat_keyword("word")
        || !cursor.ahead().starts_with(char::is_alphabetic);
    match count {
        Some(count) if is_in_tokens => Ok(Extent { count, element: None }),
        None if is_in_tokens => cursor.expected("a number of tokens, or an element"),
        Some(0) => cursor.fail_at(start, "expected at least one region"),
        _ => Ok(Extent {
            count: count.unwrap_or(1),
            element: Some(Element::named(cursor.markup_name("an element")?)),
        }),
    }
}

/// The constraint belongs to the first pattern, also where it follows `within`.
fn constrain(cursor: &mut Cursor<'_>, at: usize, node: &mut Node) -> Result<()> {
    match node {
        Node::Related { hits, .. } | Node::Bounded { hits, .. } => constrain(cursor, at, hits),
        Node::Pattern { expr, constraint } => {
            let added = logic::constraint(cursor, &expr.labels())?;
            let earlier = constraint.iter().flat_map(|earlier| earlier.conjuncts()).cloned();
            *constraint = Some(Box::new(joined(earlier.chain([added]).collect(), Constraint::And)));
            Ok(())
        }
        _ => cursor.fail_at(at, "expected a constraint only after a pattern of tokens"),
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
    if cursor.rest().starts_with(char::is_alphabetic) && !cursor.is_at_string() {
        return Ok(Node::Regions(Element::named(cursor.markup_name("an element")?)));
    }
    if !cursor.rest().starts_with(['<', '(', '[']) && !cursor.is_at_string() {
        return cursor.expected("an element, as in `within s` or `within <div type=\"chapter\"/>`");
    }
    match pattern(cursor)? {
        Item::Expr(Expr::Open(element)) => Ok(Node::Regions(element)),
        item => item.into_node(cursor, start),
    }
}

fn atom(cursor: &mut Cursor<'_>) -> Result<Option<Item>> {
    if cursor.ahead().starts_with("<<") {
        return cursor.fail_at(
            cursor.at,
            "bncx does not have CQP's `<<name>>`: write <name/> for a whole region",
        );
    }
    if cursor.eat("<") {
        return Ok(Some(match cursor.tag()? {
            Tag::Open(element) => Item::Expr(Expr::Open(element)),
            Tag::Close(name) => Item::Expr(Expr::Close(name)),
            Tag::Whole(element) => Item::Node(Node::Regions(element)),
        }));
    }
    let is_meet_or_union = cursor.eat_keyword("MU");
    if cursor.eat("(") {
        let item = if cursor.eat_keyword("meet") {
            meet(cursor)?
        } else if cursor.eat_keyword("union") {
            let depth = cursor.enter()?;
            let both = Box::new([side(cursor)?, side(cursor)?]);
            cursor.leave(depth);
            Item::Node(Node::Union(both))
        } else {
            query(cursor)?
        };
        cursor.expect(")", "a token, `|` or `)`")?;
        return Ok(Some(item));
    }
    let mut labels = Vec::new();
    while let Some(label) = label(cursor) {
        labels.push(label);
    }
    if cursor.ahead().starts_with("[:") {
        return cursor.expected(
            "a token or a group; a look-ahead takes no label, and stands in a sequence of tokens",
        );
    }
    if !labels.is_empty() && cursor.rest().starts_with('(') {
        return labelled_group(cursor, &labels).map(|expr| Some(Item::Expr(expr)));
    }
    let test = if cursor.is_at_string() {
        Test::value(WORD, cursor.string()?)
    } else if cursor.eat("[") {
        let test = if cursor.ahead().starts_with(']') { Test::Any } else { logic::test(cursor)? };
        cursor.expect("]", "`&`, `|` or `]`")?;
        test
    } else if cursor
        .ahead()
        .strip_prefix('_')
        .is_some_and(|after| !after.starts_with(char::is_alphanumeric))
    {
        cursor.take("_");
        Test::Any
    } else if is_meet_or_union {
        return cursor.expected("`(meet` or `(union`");
    } else if !labels.is_empty() {
        return cursor.expected("one token after the label");
    } else {
        return Ok(None);
    };
    cursor.labels.extend_from_slice(&labels);
    Ok(Some(Item::Expr(Expr::Token { test, labels })))
}

fn label(cursor: &mut Cursor<'_>) -> Option<String> {
    if cursor.eat("@") {
        return Some(TARGET.to_owned());
    }
    let start = cursor.place();
    let name = cursor.take_while(|c| c.is_alphanumeric() || c == '_');
    if name.starts_with(char::is_alphanumeric)
        && !cursor.rest().starts_with("::")
        && cursor.take(":")
    {
        return Some(name.to_owned());
    }
    cursor.at = start;
    None
}

/// One side of a `meet` or a `union`.
fn side(cursor: &mut Cursor<'_>) -> Result<Node> {
    match (cursor.place(), atom(cursor)?) {
        (start, Some(item)) => item.into_node(cursor, start),
        _ => cursor.expected("a token, or a query in brackets"),
    }
}

/// `(meet A B -5 5)` or `(meet A B s)`, after its keyword.
fn meet(cursor: &mut Cursor<'_>) -> Result<Item> {
    let depth = cursor.enter()?;

    let offset = |cursor: &mut Cursor<'_>| {
        let sign = if cursor.eat("-") { -1 } else { 1 };
        cursor.eat("+");
        cursor.number().map(|number| sign * i64::from(number))
    };
    let hits = side(cursor)?;
    let other = side(cursor)?;
    let start = cursor.place();
    // As in CQP, a `meet` with no window takes the next token.
    if cursor.rest().starts_with(')') {
        cursor.leave(depth);
        return Ok(Item::Node(hits.related(Relation::Near(Reach::Tokens(1, 1)), other)));
    }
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
