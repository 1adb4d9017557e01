//! Finds the edges of a sentence, by running all the rules of a grammar in one pass.
//!
//! The query engine gives one match for each span. A grammar needs every way in which a rule's labels
//! can fall, for dozens of rules, so it has a matcher of its own, in three steps:
//!
//! 1. The types that pass the same tests become one *symbol*. English has a few hundred.
//! 2. A lazy DFA reads the symbols. Its state is, for each rule, the positions that could have taken
//!    the last token. So a token costs one look-up, however many rules there are.
//! 3. Where a rule's last position is in the state, the finder walks back through the states that it
//!    passed, and notes the labelled tokens. Every position in those states leads back to a start,
//!    so the walk meets no dead end.

use foldhash::HashMap;

use super::edge::{Edge, RelationNames};
use super::rule::{LABELS, Positions, Rules, Takes};
use crate::corpus::Span;
use crate::corpus::ids::TypeId;
use crate::error::Result;
use crate::index::{Attribute, Segment, TokenView};
use crate::query::engine::type_set;
use crate::query::syntax::constraint::{Constraint, Reference};

/// The most tokens in one match, so that an open gap costs no more than linear time.
pub(super) const LONGEST_MATCH: usize = 32;
/// The DFA starts afresh when it takes more memory than this.
const MOST_DFA_BYTES: usize = 96 << 20;

const SENTENCE_START: u32 = 0;
const SENTENCE_END: u32 = 1;
const UNKNOWN: u32 = u32::MAX;

/// The position of the token with each of [`LABELS`].
type Labelled = [Option<u32>; 3];
/// Says whether a rule's constraint holds for the types of its labelled tokens.
type TypeCheck<'a> = Box<dyn Fn([Option<TypeId>; 3]) -> bool + 'a>;

pub(super) struct Finder<'a> {
    rules: &'a Rules,
    symbol_of_type: Vec<u32>,
    dfa: Dfa,
    checks: Vec<Option<TypeCheck<'a>>>,
    /// For each relation that is trinary, the attribute that completes its name.
    thirds: Vec<Option<Attribute<'a>>>,
    /// The number of each relation's name, and for a trinary one by the type of its third token.
    plain_names: Vec<u32>,
    trinary_names: HashMap<(usize, TypeId), u32>,
    /// The state after each symbol of the current sentence, from its start tag on.
    path: Vec<u32>,
    /// The walks back that wait their turn: a step of `path`, the positions there, and the labels so far.
    walks: Vec<(usize, Positions, Labelled)>,
}

/// The tables have a row for each symbol or state. State 0 has no position.
struct Dfa {
    rule_count: usize,
    symbol_count: usize,
    /// For each symbol and rule, the positions that take the symbol.
    takers: Vec<Positions>,
    /// For each state and rule, its positions, and those that may come next.
    positions: Vec<Positions>,
    next_positions: Vec<Positions>,
    /// For each state, the rules that have a match which ends there.
    accepting: Vec<Box<[u16]>>,
    /// For each state and symbol, the next state.
    transitions: Vec<u32>,
    states: HashMap<Box<[Positions]>, u32>,
}

impl Dfa {
    fn reset(&mut self, rules: &Rules) {
        self.positions.clear();
        self.next_positions.clear();
        self.accepting.clear();
        self.transitions.clear();
        self.states.clear();
        self.state_of(vec![0; self.rule_count].into(), rules);
    }

    fn bytes(&self) -> usize {
        3 * size_of_val(&self.positions[..]) + size_of_val(&self.transitions[..])
    }

    #[inline]
    fn step(&mut self, state: u32, symbol: u32, rules: &Rules) -> u32 {
        let cell = state as usize * self.symbol_count + symbol as usize;
        if self.transitions[cell] == UNKNOWN {
            self.transitions[cell] = self.work_out(state, symbol, rules);
        }
        self.transitions[cell]
    }

    #[cold]
    fn work_out(&mut self, state: u32, symbol: u32, rules: &Rules) -> u32 {
        let next = &self.next_positions[state as usize * self.rule_count..][..self.rule_count];
        let takers = &self.takers[symbol as usize * self.rule_count..];
        let positions = next.iter().zip(takers).map(|(next, takers)| next & takers).collect();
        self.state_of(positions, rules)
    }

    fn state_of(&mut self, positions: Box<[Positions]>, rules: &Rules) -> u32 {
        *self.states.entry(positions).or_insert_with_key(|positions| {
            let mut accepting = Vec::new();
            for (number, (rule, &own)) in (0..).zip(rules.rules.iter().zip(positions)) {
                self.positions.push(own);
                self.next_positions.push(rule.after(own) | rule.first);
                if own & rule.last != 0 {
                    accepting.push(number);
                }
            }
            self.accepting.push(accepting.into());
            self.transitions.resize(self.transitions.len() + self.symbol_count, UNKNOWN);
            self.accepting.len() as u32 - 1
        })
    }
}

impl<'a> Finder<'a> {
    /// `third_columns` has, for each trinary relation, the column that completes its name.
    pub fn new(
        segment: &'a Segment,
        rules: &'a Rules,
        third_columns: &[Option<String>],
        names: &mut RelationNames,
    ) -> Result<Finder<'a>> {
        let (symbol_of_type, passed_by_symbol) = symbols(segment, rules)?;
        let mut takers = Vec::new();
        for (symbol, passed) in (0..).zip(&passed_by_symbol) {
            let is_taken = |takes: &Takes| match *takes {
                Takes::Token(test) => symbol > SENTENCE_END && passed[test],
                Takes::SentenceStart => symbol == SENTENCE_START,
                Takes::SentenceEnd => symbol == SENTENCE_END,
            };
            for rule in &rules.rules {
                let from_last = rule.takes.iter().rev().map(is_taken);
                takers.push(from_last.fold(0, |set, takes| set << 1 | Positions::from(takes)));
            }
        }
        let mut dfa = Dfa {
            rule_count: rules.rules.len(),
            symbol_count: passed_by_symbol.len(),
            takers,
            positions: Vec::new(),
            next_positions: Vec::new(),
            accepting: Vec::new(),
            transitions: Vec::new(),
            states: HashMap::default(),
        };
        dfa.reset(rules);
        let constraints = rules.rules.iter().map(|rule| rule.constraint.as_ref());
        let checks = constraints.map(|own| own.map(|own| bind(segment, own)).transpose());
        let thirds = third_columns
            .iter()
            .map(|own| own.as_ref().map(|own| segment.attribute(own)).transpose());
        let plain_names =
            rules.relations.iter().map(|relation| names.intern(relation.names.clone()));
        Ok(Finder {
            rules,
            symbol_of_type,
            dfa,
            checks: checks.collect::<Result<_>>()?,
            thirds: thirds.collect::<Result<_>>()?,
            plain_names: plain_names.collect(),
            trinary_names: HashMap::default(),
            path: Vec::new(),
            walks: Vec::new(),
        })
    }

    /// Appends the edges of one sentence. An edge that is found in several ways is there several times.
    pub fn find(
        &mut self,
        tokens: &TokenView<'_>,
        sentence: Span,
        names: &mut RelationNames,
        edges: &mut Vec<Edge>,
    ) {
        self.path.clear();
        let mut state = 0;
        for step in 0..sentence.len() + 2 {
            if step % 4096 == 0 && self.dfa.bytes() > MOST_DFA_BYTES {
                state = self.shrink_dfa();
            }
            let symbol = match step {
                0 => SENTENCE_START,
                _ if step > sentence.len() => SENTENCE_END,
                _ => self.symbol_of_type[tokens.get(sentence.start + step - 1) as usize],
            };
            state = self.dfa.step(state, symbol, self.rules);
            self.path.push(state);
            for at in 0..self.dfa.accepting[state as usize].len() {
                let rule = self.dfa.accepting[state as usize][at].into();
                self.walk_back(rule, tokens, sentence, names, edges);
            }
        }
    }

    /// Drops every state but those that a walk back could still reach. Returns the current state.
    fn shrink_dfa(&mut self) -> u32 {
        let width = self.dfa.rule_count;
        let recent = self.path.len().saturating_sub(LONGEST_MATCH)..self.path.len();
        let row = |&state: &u32| self.dfa.positions[state as usize * width..][..width].into();
        let kept: Vec<Box<[Positions]>> = self.path[recent.clone()].iter().map(row).collect();
        self.dfa.reset(self.rules);
        for (step, positions) in recent.zip(kept) {
            self.path[step] = self.dfa.state_of(positions, self.rules);
        }
        self.path.last().copied().unwrap_or(0)
    }

    /// Adds an edge for each way in which a rule matches up to the end of `path`.
    fn walk_back(
        &mut self,
        number: usize,
        tokens: &TokenView<'_>,
        sentence: Span,
        names: &mut RelationNames,
        edges: &mut Vec<Edge>,
    ) {
        let rule = &self.rules.rules[number];
        let earliest = self.path.len().saturating_sub(LONGEST_MATCH);
        self.walks.push((self.path.len() - 1, rule.last, [None; 3]));
        while let Some((step, wanted, labelled)) = self.walks.pop() {
            let mut rest = wanted
                & self.dfa.positions[self.path[step] as usize * self.dfa.rule_count + number];
            // The positions with each label are one way on, and all others are the last way.
            for label in 0..=LABELS.len() {
                let mut labelled = labelled;
                let positions = match rule.labelled.get(label) {
                    Some(&own) if rest & own != 0 && labelled[label].is_none() => {
                        labelled[label] = Some(sentence.start + step as u32 - 1);
                        rest & own
                    }
                    None if rest != 0 => rest,
                    _ => continue,
                };
                rest &= !positions;
                if positions & rule.first != 0 {
                    edges.extend(self.edge(number, labelled, tokens, names));
                }
                let before = rule.before(positions);
                if before != 0 && step > earliest {
                    self.walks.push((step - 1, before, labelled));
                }
            }
        }
    }

    /// The edge of one match, unless it lacks a label or fails the rule's constraint.
    #[inline]
    fn edge(
        &mut self,
        rule: usize,
        labelled: Labelled,
        tokens: &TokenView<'_>,
        names: &mut RelationNames,
    ) -> Option<Edge> {
        let (head, dependent) = (labelled[0]?, labelled[1]?);
        if let Some(check) = &self.checks[rule]
            && !check(labelled.map(|position| position.map(|position| tokens.get(position))))
        {
            return None;
        }
        let defined = self.rules.rules[rule].relation;
        let relation = match &self.thirds[defined] {
            None => self.plain_names[defined],
            Some(attribute) => {
                let third = tokens.get(labelled[2]?);
                *self.trinary_names.entry((defined, third)).or_insert_with(|| {
                    names.intern(self.rules.relations[defined].completed_by(attribute.of(third)))
                })
            }
        };
        Some(Edge { head, dependent, relation })
    }
}

/// Each type's symbol, and for each symbol which tests it passes. Each test in turn splits the
/// symbols so far in two, which is partition refinement.
fn symbols(segment: &Segment, rules: &Rules) -> Result<(Vec<u32>, Vec<Vec<bool>>)> {
    let mut symbol_of_type = vec![0; segment.type_count()];
    let mut passed = vec![Vec::new()];
    for test in &rules.tests {
        let mut halves = vec![[UNKNOWN; 2]; passed.len()];
        let mut refined: Vec<Vec<bool>> = Vec::new();
        for (symbol, passes) in symbol_of_type.iter_mut().zip(type_set(segment, test)?) {
            let half = &mut halves[*symbol as usize][usize::from(passes)];
            if *half == UNKNOWN {
                *half = refined.len() as u32;
                refined.push([&passed[*symbol as usize][..], &[passes != 0]].concat());
            }
            *symbol = *half;
        }
        passed = refined;
    }
    for symbol in &mut symbol_of_type {
        *symbol += SENTENCE_END + 1;
    }
    passed.splice(0..0, [Vec::new(), Vec::new()]);
    Ok((symbol_of_type, passed))
}

/// A constraint on the labelled tokens' attributes, which is all that a rule may have.
fn bind<'a>(segment: &'a Segment, constraint: &'a Constraint) -> Result<TypeCheck<'a>> {
    let reader = |reference: &Reference| {
        let attribute = segment.attribute(&reference.attribute)?;
        let label = LABELS.iter().position(|label| *label == reference.label).unwrap_or(0);
        Result::Ok(move |types: [Option<TypeId>; 3]| types[label].map(|own| attribute.of(own)))
    };
    let each = |parts: &'a [Constraint]| {
        parts.iter().map(|part| bind(segment, part)).collect::<Result<Vec<_>>>()
    };
    Ok(match constraint {
        Constraint::Equal { sides, is_negated, comparison } => {
            let (left, right) = (reader(&sides[0])?, reader(&sides[1])?);
            Box::new(move |types| {
                let values = left(types).zip(right(types));
                values.is_some_and(|(a, b)| {
                    (comparison.plain(a) == comparison.plain(b)) != *is_negated
                })
            })
        }
        Constraint::Matches { reference, is_negated, pattern } => {
            let read = reader(reference)?;
            Box::new(move |types| {
                read(types).is_some_and(|value| pattern.matches(value) != *is_negated)
            })
        }
        Constraint::Not(inner) => {
            let inner = bind(segment, inner)?;
            Box::new(move |types| !inner(types))
        }
        Constraint::And(parts) => {
            let parts = each(parts)?;
            Box::new(move |types| parts.iter().all(|part| part(types)))
        }
        Constraint::Or(parts) => {
            let parts = each(parts)?;
            Box::new(move |types| parts.iter().any(|part| part(types)))
        }
        _ => unreachable!("a rule with any other constraint is refused when it is compiled"),
    })
}
