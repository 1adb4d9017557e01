//! What follows `::`, and what a token test says of labels and of the token's place.

use std::borrow::Cow;

use super::number::{Inequality, Number};
use crate::query::ValuePattern;
use crate::query::keys::Key;
use crate::text::fold::{fold_case, strip_accents};

/// The labels that need no mark in the pattern: the token being tested, and a match's ends.
pub(crate) const THIS: &str = "_";
pub(crate) const MATCH: &str = "match";
pub(crate) const MATCH_END: &str = "matchend";
/// The token after the one being tested, which a look-ahead reads.
pub(crate) const NEXT: &str = "_next";
/// The label that `@` gives.
pub(crate) const TARGET: &str = "target";

/// `label.attribute`
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Reference {
    pub label: String,
    pub attribute: String,
    /// The key that a name such as `text_type` was found to mean.
    pub key: Option<Key>,
}

/// What two values may differ in and still be equal.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Comparison {
    pub ignores_case: bool,
    pub ignores_accents: bool,
}

/// Where in a region a token stands.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Standing {
    First,
    Last,
    Anywhere,
}

/// Whatever is asked of a label that matched no token is false.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Constraint {
    Equal {
        sides: [Reference; 2],
        is_negated: bool,
        comparison: Comparison,
    },
    Matches {
        reference: Reference,
        is_negated: bool,
        pattern: ValuePattern,
    },
    InRegion {
        label: String,
        element: String,
        standing: Standing,
    },
    /// The label matched a token.
    Matched(String),
    Compare {
        sides: [Number<Reference>; 2],
        inequality: Inequality,
    },
    Not(Box<Constraint>),
    And(Vec<Constraint>),
    Or(Vec<Constraint>),
}

impl Reference {
    pub fn new(label: &str, attribute: &str) -> Reference {
        Reference { label: label.to_owned(), attribute: attribute.to_owned(), key: None }
    }
}

impl Comparison {
    pub fn plain(self, value: &str) -> Cow<'_, str> {
        match (self.ignores_case, self.ignores_accents) {
            (false, false) => Cow::Borrowed(value),
            (true, false) => fold_case(value),
            (false, true) => strip_accents(value),
            (true, true) => Cow::Owned(fold_case(&strip_accents(value)).into_owned()),
        }
    }
}

impl Constraint {
    /// Each label that it reads, and whether it needs the token's place and not just its type.
    pub fn reads(&self) -> Vec<(&str, bool)> {
        fn read(reference: &Reference) -> (&str, bool) {
            (&reference.label, reference.key.is_some())
        }
        match self {
            Constraint::Equal { sides, .. } => sides.iter().map(read).collect(),
            Constraint::Matches { reference, .. } => vec![read(reference)],
            Constraint::InRegion { label, .. } => vec![(label, true)],
            Constraint::Matched(label) => vec![(label, false)],
            Constraint::Compare { sides, .. } => {
                let mut reads = Vec::new();
                for side in sides {
                    match side {
                        Number::Constant(_) => {}
                        Number::Length(reference) | Number::Frequency(reference, _) => {
                            reads.push(read(reference))
                        }
                        Number::Distance { labels, .. } => {
                            reads.extend(labels.iter().map(|label| (&**label, true)))
                        }
                    }
                }
                reads
            }
            Constraint::Not(inner) => inner.reads(),
            Constraint::And(parts) | Constraint::Or(parts) => {
                parts.iter().flat_map(Constraint::reads).collect()
            }
        }
    }

    /// Makes what it says of the token being tested apply to the token after that.
    pub fn move_to_next_token(&mut self) {
        let mut labels = Vec::new();
        match self {
            Constraint::Equal { sides, .. } => {
                labels.extend(sides.iter_mut().map(|side| &mut side.label))
            }
            Constraint::Matches { reference, .. } => labels.push(&mut reference.label),
            Constraint::InRegion { label, .. } | Constraint::Matched(label) => labels.push(label),
            Constraint::Compare { sides, .. } => {
                for side in sides {
                    match side {
                        Number::Constant(_) => {}
                        Number::Length(own) | Number::Frequency(own, _) => {
                            labels.push(&mut own.label)
                        }
                        Number::Distance { labels: own, .. } => labels.extend(own),
                    }
                }
            }
            Constraint::Not(inner) => inner.move_to_next_token(),
            Constraint::And(parts) | Constraint::Or(parts) => {
                parts.iter_mut().for_each(Constraint::move_to_next_token)
            }
        }
        for label in labels.into_iter().filter(|label| *label == THIS) {
            *label = NEXT.to_owned();
        }
    }

    /// The parts that must all hold.
    pub fn conjuncts(&self) -> Vec<&Constraint> {
        match self {
            Constraint::And(parts) => parts.iter().flat_map(Constraint::conjuncts).collect(),
            other => vec![other],
        }
    }
}
