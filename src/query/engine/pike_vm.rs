//! The general machine: each way through the program is a thread, with its labels and regions.

use std::borrow::Cow;

use foldhash::HashSet;

use super::program::{Program, Slot, Step};
use super::runs::{Machine, Transition};
use crate::corpus::fold::{fold_case, strip_accents};
use crate::corpus::{Span, several};
use crate::error::Result;
use crate::index::{Attribute, Segment, TokenView};
use crate::query::limits;
use crate::query::syntax::tree::{Constraint, Reference};
use crate::support::monitor::Monitor;

/// A label's type, or a region's end, plus one. Zero is an empty slot.
type Slots = [u32; limits::SLOTS];

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Thread {
    step: u32,
    slots: Slots,
}

/// A constraint, bound to one segment's columns.
pub(super) type Check<'a> = Box<dyn Fn(&Slots) -> bool + Send + 'a>;

pub(super) fn bind<'a>(
    constraint: &Constraint,
    program: &Program,
    segment: &'a Segment,
) -> Result<Check<'a>> {
    let slot_of = |reference: &Reference| {
        program
            .slots
            .iter()
            .position(|slot| matches!(slot, Slot::Label(label) if *label == reference.label))
    };
    let reader = |reference: &Reference| -> Result<_> {
        let slot = slot_of(reference);
        let attribute: Attribute<'a> = segment.attribute(&reference.attribute)?;
        let several = segment.several_values(&reference.attribute)?;
        Ok(move |slots: &Slots| {
            let type_id = slots[slot?].checked_sub(1)?;
            let values =
                several.map(|column| column.of(type_id)).filter(|values| !values.is_empty());
            Some(several::split(values.unwrap_or(attribute.of(type_id))))
        })
    };
    let all = |parts: &[Constraint]| {
        parts.iter().map(|part| bind(part, program, segment)).collect::<Result<Vec<_>>>()
    };
    Ok(match constraint.clone() {
        // Values of one attribute are equal just when their numbers are.
        Constraint::Equal { sides, is_negated, ignores_case: false, ignores_accents: false }
            if sides[0].attribute == sides[1].attribute
                && segment.several_values(&sides[0].attribute)?.is_none() =>
        {
            let by_type = segment.attribute(&sides[0].attribute)?.by_type;
            let labels = sides.each_ref().map(slot_of);
            Box::new(move |slots| {
                let [left, right] =
                    labels.map(|slot| Some(by_type.get(slots[slot?].checked_sub(1)? as usize)));
                left.zip(right).is_some_and(|(left, right)| (left == right) != is_negated)
            })
        }
        Constraint::Equal { sides: [left, right], is_negated, ignores_case, ignores_accents } => {
            let left = reader(&left)?;
            let right = reader(&right)?;
            let plain = move |value: &'a str| match (ignores_case, ignores_accents) {
                (false, false) => Cow::Borrowed(value),
                (true, false) => fold_case(value),
                (false, true) => strip_accents(value),
                (true, true) => Cow::Owned(fold_case(&strip_accents(value)).into_owned()),
            };
            Box::new(move |slots| {
                left(slots).zip(right(slots)).is_some_and(|(mut left, right)| {
                    left.any(|a| right.clone().any(|b| plain(a) == plain(b))) != is_negated
                })
            })
        }
        Constraint::Matches { reference, is_negated, pattern } => {
            let value = reader(&reference)?;
            Box::new(move |slots| {
                value(slots).is_some_and(|mut values| {
                    values.any(|value| pattern.matches(value)) != is_negated
                })
            })
        }
        Constraint::Not(inner) => {
            let inner = bind(&inner, program, segment)?;
            Box::new(move |slots| !inner(slots))
        }
        Constraint::And(parts) => {
            let parts = all(&parts)?;
            Box::new(move |slots| parts.iter().all(|part| part(slots)))
        }
        Constraint::Or(parts) => {
            let parts = all(&parts)?;
            Box::new(move |slots| parts.iter().any(|part| part(slots)))
        }
    })
}

/// One text's regions of one element of the program.
#[derive(Default)]
pub(super) struct Edges {
    pub spans: Vec<Span>,
    ends: Vec<u32>,
}

impl Edges {
    pub fn refill(&mut self, list: impl FnOnce(&mut Vec<Span>)) {
        self.spans.clear();
        list(&mut self.spans);
        self.spans.sort();
        self.spans.dedup();
        self.ends.clear();
        self.ends.extend(self.spans.iter().map(|span| span.end));
        self.ends.sort();
    }

    fn starting_at(&self, position: u32) -> impl Iterator<Item = &Span> {
        let first = self.spans.partition_point(|span| span.start < position);
        self.spans[first..].iter().take_while(move |span| span.start == position)
    }
}

#[derive(Default)]
pub(super) struct Workspace {
    pending: Vec<Thread>,
    forked: HashSet<Thread>,
    /// Threads made at the current token.
    made: usize,
    /// Threads made beyond the steady allowance, which calmer tokens pay off.
    debt: usize,
}

pub(super) struct PikeVm<'a> {
    pub program: &'a Program,
    /// For each test, the types that pass.
    pub sets: &'a [Vec<u8>],
    pub edges: &'a [Edges],
    pub check: Option<&'a Check<'a>>,
    pub tokens: TokenView<'a>,
    pub monitor: &'a Monitor,
    pub workspace: &'a mut Workspace,
}

impl PikeVm<'_> {
    /// Moves the pending threads on to steps that take a token. Returns whether one accepts.
    fn settle(&mut self, position: u32, waiting: &mut Vec<Thread>) -> bool {
        let Workspace { pending, forked, made, .. } = &mut *self.workspace;
        let steps = &self.program.steps;
        let mut accepts = false;
        forked.clear();
        while let Some(thread) = pending.pop().filter(|_| *made <= limits::PARTIAL_MATCHES) {
            let next = Thread { step: thread.step + 1, ..thread };
            let with = |slot: usize, value: u32| {
                let mut changed = next;
                changed.slots[slot] = value;
                changed
            };
            match steps[thread.step as usize] {
                Step::Token { .. } => {
                    *made += 1;
                    waiting.push(thread);
                }
                Step::Accept => {
                    accepts = accepts || self.check.is_none_or(|check| check(&thread.slots))
                }
                Step::Jump(target) => pending.push(Thread { step: target as u32, ..thread }),
                Step::Fork(_) if !forked.insert(thread) => {}
                Step::Fork(other) => {
                    pending.extend([next, Thread { step: other as u32, ..thread }])
                }
                Step::Open { element, slot } => {
                    for region in self.edges[element].starting_at(position) {
                        *made += 1;
                        // As in CQP, a start tag marks a place. Only an end tag makes it a limit.
                        let closes = |step: &Step| matches!(*step, Step::Close { slot: closed, .. } if closed == slot);
                        let is_limit = steps[thread.step as usize..].iter().any(closes);
                        pending.push(with(slot, if is_limit { region.end + 1 } else { 0 }));
                    }
                }
                Step::Close { element, slot } => {
                    let is_end = match thread.slots[slot] {
                        0 => self.edges[element].ends.binary_search(&position).is_ok(),
                        end => end == position + 1,
                    };
                    pending.extend(is_end.then(|| with(slot, 0)));
                }
            }
        }
        pending.clear();
        waiting.sort_unstable();
        waiting.dedup();
        accepts
    }
}

impl Machine for PikeVm<'_> {
    type State = Vec<Thread>;

    fn start(&mut self, position: u32) -> Option<Vec<Thread>> {
        let mut waiting = Vec::new();
        self.workspace.pending.push(Thread { step: 0, slots: Slots::default() });
        self.settle(position, &mut waiting);
        Some(waiting).filter(|waiting| !waiting.is_empty())
    }

    fn take_token(&mut self, waiting: &mut Vec<Thread>, position: u32) -> Transition {
        let type_id = self.tokens.get(position);
        for mut thread in waiting.drain(..) {
            crate::support::steps::count_step();
            let Step::Token { test, slot } = self.program.steps[thread.step as usize] else {
                continue;
            };
            let ends_here = |(slot, &end): (&Slot, &u32)| {
                end == position + 1 && matches!(slot, Slot::Region(..))
            };
            let leaves_region = self.program.slots.iter().zip(&thread.slots).any(ends_here);
            if !leaves_region && test.is_none_or(|test| self.sets[test][type_id as usize] != 0) {
                slot.into_iter().for_each(|slot| thread.slots[slot] = type_id + 1);
                self.workspace.pending.push(Thread { step: thread.step + 1, ..thread });
            }
        }
        let accepts = self.settle(position + 1, waiting);
        Transition { accepts, goes_on: !waiting.is_empty() }
    }

    fn is_overrun(&mut self) -> bool {
        let made = std::mem::take(&mut self.workspace.made);
        let debt = &mut self.workspace.debt;
        *debt = (*debt + made).saturating_sub(limits::STEADY_PARTIAL_MATCHES);
        made > limits::PARTIAL_MATCHES
            || *debt > limits::PARTIAL_MATCH_DEBT
            || self.monitor.check().is_err()
    }
}
