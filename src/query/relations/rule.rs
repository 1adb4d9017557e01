//! A grammar's queries as position automata, which is Glushkov's construction.
//!
//! Each token of a query, with its repetitions written out, is a *position* and has one bit. So
//! `2:"AJ0" "NN1"? 1:"NN1"` has three positions: position 0 may come first, 1 or 2 may follow it, and
//! 2 may come last. A set of positions is one machine word, and can be stepped in either direction.

use super::grammar::{Checked, Definition, Grammar};
use crate::error::{Error, Result};
use crate::query::syntax::constraint::Constraint;
use crate::query::syntax::tree::{Expr, Node, Test};
use crate::support::bits::ones_of;

/// The labels of the head, the dependent and the third token.
pub(super) const LABELS: [&str; 3] = ["1", "2", "3"];

/// A set of one rule's positions.
pub(super) type Positions = u64;

/// What a position takes. The edges of a sentence are taken as if they were tokens.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Takes {
    /// A token that passes this one of the grammar's tests.
    Token(usize),
    SentenceStart,
    SentenceEnd,
}

#[derive(Default)]
pub(super) struct Rule {
    /// Its place among the grammar's relations.
    pub relation: usize,
    pub takes: Vec<Takes>,
    pub first: Positions,
    pub last: Positions,
    /// For each position, those that may follow it.
    successors: Vec<Positions>,
    predecessors: Vec<Positions>,
    /// The positions that have each of [`LABELS`].
    pub labelled: [Positions; 3],
    pub constraint: Option<Constraint>,
}

/// All the rules of a grammar, which share their token tests.
pub(super) struct Rules {
    pub relations: Vec<Definition>,
    pub rules: Vec<Rule>,
    pub tests: Vec<Test>,
}

/// A part of a query: where it may start and end, and whether it may take nothing.
#[derive(Clone, Copy)]
struct Fragment {
    first: Positions,
    last: Positions,
    is_optional: bool,
}

const NOTHING: Fragment = Fragment { first: 0, last: 0, is_optional: true };

impl Rules {
    /// `parse` gives the tree of one query.
    pub fn compile(grammar: &Grammar, parse: impl Fn(&str) -> Result<Node>) -> Result<Rules> {
        let mut all =
            Rules { relations: grammar.relations.clone(), rules: Vec::new(), tests: Vec::new() };
        for query in &grammar.queries {
            let node = parse(&query.cql).map_err(|error| match error {
                Error::Syntax { message, .. } | Error::Invalid(message) => {
                    grammar.error_at(query.line, &message)
                }
                other => other,
            })?;
            let label_count = if grammar.relations[query.relation].third.is_some() { 3 } else { 2 };
            let rule = Rule::compile(node, label_count, &mut all.tests);
            let rule = rule.map_err(|cause| grammar.error_at(query.line, &cause))?;
            all.rules.push(Rule { relation: query.relation, ..rule });
        }
        Ok(all)
    }
}

impl Rule {
    fn compile(node: Node, label_count: usize, tests: &mut Vec<Test>) -> Checked<Rule> {
        let Node::Pattern { expr, constraint } = node else {
            return Err(
                "expected a pattern of tokens, with no `within`, arrow or other operator".into()
            );
        };
        let reads = constraint.iter().flat_map(|constraint| constraint.reads());
        if reads
            .into_iter()
            .any(|(label, needs_position)| needs_position || !LABELS.contains(&label))
        {
            return Err(
                "a constraint may test only attributes of the tokens labelled 1:, 2: and 3:".into(),
            );
        }
        let mut rule = Rule { constraint: constraint.map(|boxed| *boxed), ..Rule::default() };
        Fragment { first: rule.first, last: rule.last, .. } = rule.add(&expr, tests)?;
        match (0..label_count).find(|&label| rule.labelled[label] == 0) {
            Some(label) => Err(format!("expected a token with the label {}:", LABELS[label])),
            None => Ok(rule),
        }
    }

    /// The positions that may follow one of `positions`.
    pub fn after(&self, positions: Positions) -> Positions {
        ones_of(positions).fold(0, |all, position| all | self.successors[position])
    }

    #[inline]
    pub fn before(&self, positions: Positions) -> Positions {
        ones_of(positions).fold(0, |all, position| all | self.predecessors[position])
    }

    fn add(&mut self, expr: &Expr, tests: &mut Vec<Test>) -> Checked<Fragment> {
        match expr {
            Expr::Token { test, labels } if !test.needs_context() => {
                let number = tests.iter().position(|known| known == test).unwrap_or_else(|| {
                    tests.push(test.clone());
                    tests.len() - 1
                });
                let token = self.add_position(Takes::Token(number))?;
                let own = LABELS.iter().position(|label| labels.iter().any(|own| own == label));
                if let Some(label) = own {
                    self.labelled[label] |= token.first;
                }
                Ok(token)
            }
            Expr::Token { .. } => Err("a token may be tested only by its own attributes".into()),
            Expr::Open(element) if element.name == "s" && element.tests.is_empty() => {
                self.add_position(Takes::SentenceStart)
            }
            Expr::Close(name) if name == "s" => self.add_position(Takes::SentenceEnd),
            Expr::Open(_) | Expr::Close(_) => {
                Err("the only tags in a grammar are <s> and </s>".into())
            }
            Expr::Sequence(items) => items.iter().try_fold(NOTHING, |start, item| {
                let next = self.add(item, tests)?;
                Ok(self.join(start, next))
            }),
            Expr::Choice(options) => {
                let mut any = Fragment { is_optional: false, ..NOTHING };
                for option in options {
                    let option = self.add(option, tests)?;
                    any.first |= option.first;
                    any.last |= option.last;
                    any.is_optional |= option.is_optional;
                }
                Ok(any)
            }
            Expr::Repeat { inner, min, max } => {
                let copies = max.unwrap_or((*min).max(1));
                let mut tail = NOTHING;
                // `x{0,2}` is built as `(x x?)?`, in which each count of tokens has one path.
                for copy in (0..copies).rev() {
                    let own = self.add(inner, tests)?;
                    if own.first == 0 {
                        break;
                    }
                    if max.is_none() && copy + 1 == copies {
                        self.join(own, own);
                    }
                    tail = self.join(own, tail);
                    tail.is_optional |= copy >= *min;
                }
                Ok(tail)
            }
        }
    }

    fn add_position(&mut self, takes: Takes) -> Checked<Fragment> {
        let Some(bit) = Positions::checked_shl(1, self.takes.len() as u32) else {
            return Err(format!(
                "with its repetitions written out, the query is past the limit of {} tokens; divide it",
                Positions::BITS
            ));
        };
        self.takes.push(takes);
        self.successors.push(0);
        self.predecessors.push(0);
        Ok(Fragment { first: bit, last: bit, is_optional: false })
    }

    /// Lets `right` follow `left`.
    fn join(&mut self, left: Fragment, right: Fragment) -> Fragment {
        for position in ones_of(left.last) {
            self.successors[position] |= right.first;
        }
        for position in ones_of(right.first) {
            self.predecessors[position] |= left.last;
        }
        Fragment {
            first: left.first | if left.is_optional { right.first } else { 0 },
            last: right.last | if right.is_optional { left.last } else { 0 },
            is_optional: left.is_optional && right.is_optional,
        }
    }
}
