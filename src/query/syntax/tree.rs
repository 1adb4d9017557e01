//! The one tree that both syntaxes, and the options for one token, become.

use crate::query::ValuePattern;

/// What one token must be.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Test {
    Any,
    Punctuation,
    Value { attribute: String, pattern: ValuePattern },
    Not(Box<Test>),
    And(Vec<Test>),
    Or(Vec<Test>),
}

/// The regions of one name whose attributes pass some tests.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Element {
    pub name: String,
    pub tests: Vec<AttributeTest>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct AttributeTest {
    pub attribute: String,
    pub is_negated: bool,
    pub pattern: ValuePattern,
}

/// A regular expression over tokens.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Expr {
    Token { test: Test, label: Option<String> },
    Open(Element),
    Close(String),
    Sequence(Vec<Expr>),
    Choice(Vec<Expr>),
    Repeat { inner: Box<Expr>, min: u32, max: Option<u32> },
}

/// `label.attribute`
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Reference {
    pub label: String,
    pub attribute: String,
}

/// What follows `::`. A comparison with a label that matched no token is false.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Constraint {
    Equal { sides: [Reference; 2], is_negated: bool, ignores_case: bool, ignores_accents: bool },
    Matches { reference: Reference, is_negated: bool, pattern: ValuePattern },
    Not(Box<Constraint>),
    And(Vec<Constraint>),
    Or(Vec<Constraint>),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Reach {
    /// From and to, in tokens: -1 is the token before the hit, and 1 the token after it.
    Tokens(i64, i64),
    Region(Element),
}

/// How a hit must stand to the hits of another query.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Relation {
    Within,
    Containing,
    Near(Reach),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Node {
    Pattern { expr: Expr, constraint: Option<Box<Constraint>> },
    Regions(Element),
    Related { hits: Box<Node>, relation: Relation, is_negated: bool, other: Box<Node> },
}

/// The only item, or all of them joined.
pub(in crate::query) fn joined<T>(mut items: Vec<T>, join: fn(Vec<T>) -> T) -> T {
    if items.len() == 1 { items.remove(0) } else { join(items) }
}

impl Test {
    pub fn value(attribute: &str, pattern: ValuePattern) -> Test {
        Test::Value { attribute: attribute.to_owned(), pattern }
    }

    pub fn negated(self) -> Test {
        Test::Not(Box::new(self))
    }

    /// Each attribute that the test looks at, with its pattern.
    pub fn values(&self) -> Vec<(&str, &ValuePattern)> {
        match self {
            Test::Any | Test::Punctuation => Vec::new(),
            Test::Value { attribute, pattern } => vec![(attribute, pattern)],
            Test::Not(inner) => inner.values(),
            Test::And(tests) | Test::Or(tests) => tests.iter().flat_map(Test::values).collect(),
        }
    }
}

impl Element {
    pub fn named(name: &str) -> Element {
        Element { name: name.to_owned(), tests: Vec::new() }
    }
}

impl Expr {
    pub fn token(test: Test) -> Expr {
        Expr::Token { test, label: None }
    }

    pub fn repeated(self, min: u32, max: Option<u32>) -> Expr {
        Expr::Repeat { inner: Box::new(self), min, max }
    }

    /// A choice between single tokens is one token, which the postings can serve.
    pub fn choice(options: Vec<Expr>) -> Expr {
        let test = |option: &Expr| match option {
            Expr::Token { test, label: None } => Some(test.clone()),
            _ => None,
        };
        match options.iter().map(test).collect() {
            Some(tests) => Expr::token(joined(tests, Test::Or)),
            None => joined(options, Expr::Choice),
        }
    }

    /// The fewest tokens in a match, and the most if there is a bound.
    pub fn lengths(&self) -> (u32, Option<u32>) {
        match self {
            Expr::Token { .. } => (1, Some(1)),
            Expr::Open(_) | Expr::Close(_) => (0, Some(0)),
            Expr::Sequence(items) => items.iter().map(Expr::lengths).fold((0, Some(0)), |a, b| {
                (a.0.saturating_add(b.0), a.1.zip(b.1).and_then(|(a, b)| a.checked_add(b)))
            }),
            Expr::Choice(options) => (options.iter().map(Expr::lengths))
                .reduce(|a, b| (a.0.min(b.0), a.1.zip(b.1).map(|(a, b)| a.max(b))))
                .unwrap_or_default(),
            Expr::Repeat { inner, min, max } => {
                let (fewest, most) = inner.lengths();
                (fewest.saturating_mul(*min), most.zip(*max).and_then(|(a, b)| a.checked_mul(b)))
            }
        }
    }

    /// The tokens and tags, from left to right.
    pub fn leaves(&self) -> Vec<&Expr> {
        match self {
            Expr::Sequence(items) | Expr::Choice(items) => {
                items.iter().flat_map(Expr::leaves).collect()
            }
            Expr::Repeat { inner, .. } => inner.leaves(),
            leaf => vec![leaf],
        }
    }

    /// Drops the labels that `constraint` does not read, which would keep alike runs apart.
    pub fn drop_unread_labels(&mut self, constraint: Option<&Constraint>) {
        match self {
            Expr::Token { label, .. } => {
                label.take_if(|label| !constraint.is_some_and(|known| known.reads(label)));
            }
            Expr::Open(_) | Expr::Close(_) => {}
            Expr::Sequence(items) | Expr::Choice(items) => {
                items.iter_mut().for_each(|item| item.drop_unread_labels(constraint))
            }
            Expr::Repeat { inner, .. } => inner.drop_unread_labels(constraint),
        }
    }

    /// Whether the pattern is content with no token at all. A pair of tags asks for a region.
    pub fn can_be_empty(&self) -> bool {
        let leaves = self.leaves();
        let has = |is_wanted: fn(&Expr) -> bool| leaves.iter().any(|leaf| is_wanted(leaf));
        let has_pair =
            has(|leaf| matches!(leaf, Expr::Open(_))) && has(|leaf| matches!(leaf, Expr::Close(_)));
        let (fewest, most) = self.lengths();
        most == Some(0) || fewest == 0 && !has_pair
    }
}

impl Constraint {
    fn reads(&self, label: &str) -> bool {
        match self {
            Constraint::Equal { sides, .. } => sides.iter().any(|side| side.label == label),
            Constraint::Matches { reference, .. } => reference.label == label,
            Constraint::Not(inner) => inner.reads(label),
            Constraint::And(parts) | Constraint::Or(parts) => {
                parts.iter().any(|part| part.reads(label))
            }
        }
    }
}

impl Node {
    pub fn pattern(expr: Expr) -> Node {
        Node::Pattern { expr, constraint: None }
    }

    pub fn related(self, relation: Relation, other: Node) -> Node {
        Node::Related { hits: Box::new(self), relation, is_negated: false, other: Box::new(other) }
    }

    /// The test, if the query is one token and nothing else.
    pub fn only_token(&self) -> Option<&Test> {
        match self {
            Node::Pattern { expr: Expr::Token { test, .. }, constraint: None } => Some(test),
            _ => None,
        }
    }

    /// The elements that it looks for or inside, and not those that it only avoids.
    pub fn elements_sought(&self) -> Vec<&str> {
        match self {
            Node::Pattern { expr, .. } => {
                Vec::from_iter(expr.leaves().into_iter().filter_map(|leaf| match leaf {
                    Expr::Open(Element { name, .. }) | Expr::Close(name) => Some(name.as_str()),
                    _ => None,
                }))
            }
            Node::Regions(element) => vec![&element.name],
            Node::Related { hits, relation: Relation::Within, is_negated: true, .. } => {
                hits.elements_sought()
            }
            Node::Related { hits, relation, other, .. } => {
                let shared = if let Relation::Near(Reach::Region(element)) = relation {
                    vec![element.name.as_str()]
                } else {
                    Vec::new()
                };
                [hits.elements_sought(), other.elements_sought(), shared].concat()
            }
        }
    }

    /// The token tests of all its patterns.
    pub fn tests(&self) -> Vec<&Test> {
        match self {
            Node::Pattern { expr, .. } => (expr.leaves().into_iter())
                .filter_map(
                    |leaf| if let Expr::Token { test, .. } = leaf { Some(test) } else { None },
                )
                .collect(),
            Node::Regions(_) => Vec::new(),
            Node::Related { hits, other, .. } => [hits.tests(), other.tests()].concat(),
        }
    }
}
