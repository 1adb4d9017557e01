//! The one tree that both syntaxes, and the options for one token, become.

use super::constraint::{Comparison, Constraint};
use crate::query::ValuePattern;

/// What one token must be.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Test {
    Any,
    Punctuation,
    Value {
        attribute: String,
        pattern: ValuePattern,
    },
    /// Two of its own attributes have one value.
    Equal {
        attributes: [String; 2],
        comparison: Comparison,
    },
    /// What its type cannot tell: where it stands, or how it compares with a labelled token.
    Context(Box<Constraint>),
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
    Token { test: Test, labels: Vec<String> },
    Open(Element),
    Close(String),
    Sequence(Vec<Expr>),
    Choice(Vec<Expr>),
    Repeat { inner: Box<Expr>, min: u32, max: Option<u32> },
}

/// So many tokens, or so many regions of an element.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Extent {
    pub count: u32,
    pub element: Option<Element>,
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

/// A token, and the dependents that it must have or lack.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct TreePattern {
    /// An [`Expr::Token`].
    pub token: Expr,
    /// The name in `^-->`, if the token must be a root.
    pub root: Option<ValuePattern>,
    pub arrows: Vec<Arrow>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Arrow {
    pub name: ValuePattern,
    pub is_negated: bool,
    pub dependent: TreePattern,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Node {
    Pattern {
        expr: Expr,
        constraint: Option<Box<Constraint>>,
    },
    Arrows(Box<TreePattern>),
    Regions(Element),
    Related {
        hits: Box<Node>,
        relation: Relation,
        is_negated: bool,
        other: Box<Node>,
    },
    /// `within 5`, `within 2 s`
    Bounded {
        hits: Box<Node>,
        extent: Extent,
    },
    /// `expand to s`, on the left and on the right.
    Expanded {
        hits: Box<Node>,
        sides: [bool; 2],
        extent: Extent,
    },
    /// The first hits in the corpus.
    Cut {
        hits: Box<Node>,
        count: u64,
    },
    Union(Box<[Node; 2]>),
}

/// The only item, or all of them joined.
pub(crate) fn joined<T>(mut items: Vec<T>, join: fn(Vec<T>) -> T) -> T {
    if items.len() == 1 { items.remove(0) } else { join(items) }
}

impl Test {
    pub fn value(attribute: &str, pattern: ValuePattern) -> Test {
        Test::Value { attribute: attribute.to_owned(), pattern }
    }

    /// Whether it tests one attribute, by a pattern whose values can be looked up by their first letters.
    pub fn has_literal_start(&self) -> bool {
        matches!(self, Test::Value { pattern, .. } if pattern.has_literal_start())
    }

    pub fn negated(self) -> Test {
        Test::Not(Box::new(self))
    }

    /// What it asks beyond the token's type.
    pub fn constraints(&self) -> Vec<&Constraint> {
        match self {
            Test::Context(constraint) => vec![constraint],
            Test::Not(inner) => inner.constraints(),
            Test::And(tests) | Test::Or(tests) => {
                tests.iter().flat_map(Test::constraints).collect()
            }
            _ => Vec::new(),
        }
    }

    pub fn needs_context(&self) -> bool {
        !self.constraints().is_empty()
    }

    /// What the type of any token that passes must pass.
    pub fn without_context(&self) -> Test {
        match self {
            _ if !self.needs_context() => self.clone(),
            Test::And(tests) => {
                let mut tests: Vec<Test> = tests.iter().map(Test::without_context).collect();
                tests.retain(|test| *test != Test::Any);
                if tests.is_empty() { Test::Any } else { joined(tests, Test::And) }
            }
            _ => Test::Any,
        }
    }

    /// The same test of values, with each attribute under another name.
    pub fn renamed(&self, name_of: &dyn Fn(&str) -> String) -> Test {
        let each = |tests: &[Test]| tests.iter().map(|test| test.renamed(name_of)).collect();
        match self {
            Test::Value { attribute, pattern } => Test::value(&name_of(attribute), pattern.clone()),
            Test::Not(inner) => inner.renamed(name_of).negated(),
            Test::And(tests) => Test::And(each(tests)),
            Test::Or(tests) => Test::Or(each(tests)),
            _ => self.clone(),
        }
    }

    /// Each attribute that the test looks at, with its pattern.
    pub fn values(&self) -> Vec<(&str, &ValuePattern)> {
        match self {
            Test::Any | Test::Punctuation | Test::Equal { .. } | Test::Context(_) => Vec::new(),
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
        Expr::Token { test, labels: Vec::new() }
    }

    pub fn repeated(self, min: u32, max: Option<u32>) -> Expr {
        Expr::Repeat { inner: Box::new(self), min, max }
    }

    /// A choice between single tokens is one token, which the postings can serve.
    pub fn choice(options: Vec<Expr>) -> Expr {
        let test = |option: &Expr| match option {
            Expr::Token { test, labels } if labels.is_empty() && !test.needs_context() => {
                Some(test.clone())
            }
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

    pub fn labels(&self) -> Vec<&str> {
        let labels = self.leaves().into_iter().filter_map(|leaf| match leaf {
            Expr::Token { labels, .. } => Some(labels),
            _ => None,
        });
        labels.flatten().map(String::as_str).collect()
    }

    pub fn tests(&self) -> Vec<&Test> {
        let tests = self.leaves().into_iter().filter_map(|leaf| match leaf {
            Expr::Token { test, .. } => Some(test),
            _ => None,
        });
        tests.collect()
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

impl TreePattern {
    /// The tokens of a match, as they are written from the left. A negated arrow has none.
    pub fn matched_tokens(&self) -> Vec<&Expr> {
        let matched = self.arrows.iter().filter(|arrow| !arrow.is_negated);
        let dependents = matched.flat_map(|arrow| arrow.dependent.matched_tokens());
        std::iter::once(&self.token).chain(dependents).collect()
    }

    pub fn all_tokens(&self) -> Vec<&Expr> {
        let dependents = self.arrows.iter().flat_map(|arrow| arrow.dependent.all_tokens());
        std::iter::once(&self.token).chain(dependents).collect()
    }

    pub fn test(&self) -> &Test {
        self.token.tests()[0]
    }

    /// The name in each of its arrows.
    pub fn names(&self) -> Vec<&ValuePattern> {
        let below = self
            .arrows
            .iter()
            .flat_map(|arrow| [vec![&arrow.name], arrow.dependent.names()].concat());
        self.root.iter().chain(below).collect()
    }
}

impl Node {
    /// The queries whose hits it chooses from or changes.
    pub fn sources(&self) -> &[Node] {
        match self {
            Node::Pattern { .. } | Node::Arrows(_) | Node::Regions(_) => &[],
            Node::Related { hits, .. }
            | Node::Bounded { hits, .. }
            | Node::Expanded { hits, .. }
            | Node::Cut { hits, .. } => std::slice::from_ref(hits),
            Node::Union(both) => &both[..],
        }
    }

    pub fn sources_mut(&mut self) -> &mut [Node] {
        match self {
            Node::Pattern { .. } | Node::Arrows(_) | Node::Regions(_) => &mut [],
            Node::Related { hits, .. }
            | Node::Bounded { hits, .. }
            | Node::Expanded { hits, .. }
            | Node::Cut { hits, .. } => std::slice::from_mut(hits),
            Node::Union(both) => &mut both[..],
        }
    }

    /// Whether arrows make its hits, and do not only filter them.
    pub fn has_arrows_in_hits(&self) -> bool {
        matches!(self, Node::Arrows(_)) || self.sources().iter().any(Node::has_arrows_in_hits)
    }

    /// The name in each arrow of the query.
    pub fn arrow_names(&self) -> Vec<&ValuePattern> {
        match self {
            Node::Arrows(pattern) => pattern.names(),
            Node::Related { hits, other, .. } => [hits.arrow_names(), other.arrow_names()].concat(),
            _ => self.sources().iter().flat_map(Node::arrow_names).collect(),
        }
    }

    /// Those of the tokens of its hits, each once.
    pub fn labels(&self) -> Vec<&str> {
        let mut labels = match self {
            Node::Pattern { expr, .. } => expr.labels(),
            Node::Arrows(pattern) => {
                pattern.matched_tokens().into_iter().flat_map(Expr::labels).collect()
            }
            _ => self.sources().iter().flat_map(Node::labels).collect(),
        };
        let mut seen = std::collections::BTreeSet::new();
        labels.retain(|label| seen.insert(*label));
        labels
    }

    /// The query that `cut` follows, and the number of hits to keep.
    pub fn cut(&self) -> Option<(&Node, u64)> {
        match self {
            Node::Cut { hits, count } => Some((hits, *count)),
            _ => self.sources().iter().find_map(Node::cut),
        }
    }

    /// The elements whose regions are its hits, where those are not changed.
    pub fn elements_listed(&self) -> Vec<&str> {
        match self {
            Node::Regions(element) => vec![&element.name],
            Node::Expanded { .. } => Vec::new(),
            _ => self.sources().iter().flat_map(Node::elements_listed).collect(),
        }
    }
    pub fn pattern(expr: Expr) -> Node {
        Node::Pattern { expr, constraint: None }
    }

    pub fn related(self, relation: Relation, other: Node) -> Node {
        Node::Related { hits: Box::new(self), relation, is_negated: false, other: Box::new(other) }
    }

    /// The test, if the query is one token and nothing else.
    pub fn only_token(&self) -> Option<&Test> {
        match self {
            Node::Pattern { expr: Expr::Token { test, .. }, constraint: None }
                if !test.needs_context() =>
            {
                Some(test)
            }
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
            _ => self.sources().iter().flat_map(Node::elements_sought).collect(),
        }
    }

    /// The token tests of all its patterns.
    pub fn tests(&self) -> Vec<&Test> {
        match self {
            Node::Pattern { expr, .. } => expr.tests(),
            Node::Arrows(pattern) => {
                pattern.all_tokens().into_iter().flat_map(Expr::tests).collect()
            }
            Node::Related { hits, other, .. } => [hits.tests(), other.tests()].concat(),
            _ => self.sources().iter().flat_map(Node::tests).collect(),
        }
    }
}
