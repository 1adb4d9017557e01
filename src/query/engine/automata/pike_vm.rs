//! The general machine: each way through the program is a thread, with its labels and regions.

use foldhash::HashSet;

use super::program::{Program, Slot, Step};
use super::runs::{Machine, Transition};
use crate::corpus::Span;
use crate::index::TokenView;
use crate::query::engine::checks::{Check, Situation, Slots};
use crate::query::limits;

use crate::support::monitor::Monitor;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Thread {
    step: u32,
    slots: Slots,
}

/// One text's regions of one element of the program.
#[derive(Default)]
pub(crate) struct Edges {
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
pub(crate) struct Workspace {
    pending: Vec<Thread>,
    forked: HashSet<Thread>,
    /// Threads made at the current token.
    made: usize,
    /// Threads made beyond the steady allowance, which calmer tokens pay off.
    debt: usize,
}

pub(crate) struct PikeVm<'a> {
    pub program: &'a Program,
    /// For each test, the types that pass.
    pub sets: &'a [Vec<u8>],
    pub edges: &'a [Edges],
    pub guards: &'a [Check<'a>],
    pub check: Option<&'a Check<'a>>,
    pub tokens: TokenView<'a>,
    pub monitor: &'a Monitor,
    pub workspace: &'a mut Workspace,
}

impl PikeVm<'_> {
    fn first_thread(&self, position: u32) -> Thread {
        let mut thread = Thread { step: 0, slots: Slots::default() };
        self.program.match_slot.into_iter().for_each(|slot| self.note(&mut thread, slot, position));
        thread
    }

    fn note(&self, thread: &mut Thread, slot: usize, position: u32) {
        let holds_position =
            matches!(self.program.slots[slot], Slot::Label { holds_position: true, .. });
        thread.slots[slot] = 1 + if holds_position { position } else { self.tokens.get(position) };
    }

    /// Gives each thread that follows a step which takes no token, the preferred one last.
    #[inline]
    fn pass(&self, thread: Thread, position: u32, mut give: impl FnMut(Thread)) {
        let steps = &self.program.steps;
        let next = Thread { step: thread.step + 1, ..thread };
        let with = |slot: usize, value: u32| {
            let mut changed = next;
            changed.slots[slot] = value;
            changed
        };
        match steps[thread.step as usize] {
            Step::Token { .. } | Step::Accept => {}
            Step::Jump(target) => give(Thread { step: target as u32, ..thread }),
            Step::Fork(other) => {
                [Thread { step: other as u32, ..thread }, next].into_iter().for_each(give)
            }
            Step::Open { element, slot } => {
                // As in CQP, a start tag marks a place. Only an end tag makes it a limit.
                let closes = |step: &Step| matches!(*step, Step::Close { slot: closed, .. } if closed == slot);
                let is_limit = steps[thread.step as usize..].iter().any(closes);
                for region in self.edges[element].starting_at(position) {
                    give(with(slot, if is_limit { region.end + 1 } else { 0 }));
                }
            }
            Step::Close { element, slot } => {
                let is_end = match thread.slots[slot] {
                    0 => self.edges[element].ends.binary_search(&position).is_ok(),
                    end => end == position + 1,
                };
                is_end.then(|| with(slot, 0)).into_iter().for_each(give);
            }
        }
    }

    /// The thread after the token at `position`, if its step takes that token.
    #[inline]
    fn take(&self, mut thread: Thread, position: u32) -> Option<Thread> {
        crate::support::steps::count_step();
        let Step::Token { test, guard, slots, .. } = self.program.steps[thread.step as usize]
        else {
            return None;
        };
        let ends_here =
            |(slot, &end): (&Slot, &u32)| end == position + 1 && matches!(slot, Slot::Region(..));
        let situation = Situation { slots: &thread.slots, tokens: &self.tokens, position };
        let passes = test
            .is_none_or(|test| self.sets[test][self.tokens.get(position) as usize] != 0)
            && !self.program.slots.iter().zip(&thread.slots).any(ends_here)
            && guard.is_none_or(|guard| self.guards[guard](&situation));
        passes.then(|| {
            (0..limits::SLOTS)
                .filter(|slot| slots >> slot & 1 == 1)
                .for_each(|slot| self.note(&mut thread, slot, position));
            Thread { step: thread.step + 1, ..thread }
        })
    }

    /// Whether a thread at the last step is a match that ends before `end`.
    fn accepts(&self, thread: &Thread, end: u32) -> bool {
        self.check.is_none_or(|check| {
            check(&Situation { slots: &thread.slots, tokens: &self.tokens, position: end - 1 })
        })
    }

    /// Where each of the pattern's tokens last stood in `hit`, if that is a match. Where it matches
    /// in several ways, earlier repetitions take the most, and a choice takes its first option.
    pub fn capture(&mut self, hit: Span, positions: &mut [Option<u32>]) -> bool {
        let mut tried: HashSet<(Thread, u32)> = HashSet::default();
        let mut taken: Vec<usize> = Vec::new();
        let mut ways = vec![(self.first_thread(hit.start), hit.start)];
        while let Some((thread, position)) = ways.pop() {
            taken.truncate((position - hit.start) as usize);
            match self.program.steps[thread.step as usize] {
                Step::Accept if position == hit.end && self.accepts(&thread, position) => {
                    hit.positions()
                        .zip(taken)
                        .for_each(|(position, number)| positions[number] = Some(position));
                    return true;
                }
                Step::Token { number, .. } if position < hit.end => {
                    taken.push(number);
                    ways.extend(self.take(thread, position).map(|next| (next, position + 1)));
                }
                Step::Fork(_) if !tried.insert((thread, position)) => {}
                _ => self.pass(thread, position, |next| ways.push((next, position))),
            }
        }
        false
    }

    /// Moves the pending threads on to steps that take a token. Returns whether one accepts, which
    /// none does before it has taken a token.
    fn settle(&mut self, position: u32, has_token: bool, waiting: &mut Vec<Thread>) -> bool {
        let mut pending = std::mem::take(&mut self.workspace.pending);
        let mut accepts = false;
        self.workspace.forked.clear();
        while let Some(thread) =
            pending.pop().filter(|_| self.workspace.made <= limits::PARTIAL_MATCHES)
        {
            match self.program.steps[thread.step as usize] {
                Step::Token { .. } => {
                    self.workspace.made += 1;
                    waiting.push(thread);
                }
                Step::Accept => accepts = accepts || has_token && self.accepts(&thread, position),
                Step::Fork(_) if !self.workspace.forked.insert(thread) => {}
                step => {
                    let before = pending.len();
                    self.pass(thread, position, |next| pending.push(next));
                    self.workspace.made +=
                        if matches!(step, Step::Open { .. }) { pending.len() - before } else { 0 };
                }
            }
        }
        pending.clear();
        self.workspace.pending = pending;
        waiting.sort_unstable();
        waiting.dedup();
        accepts
    }
}

impl Machine for PikeVm<'_> {
    type State = Vec<Thread>;

    fn start(&mut self, position: u32) -> Option<Vec<Thread>> {
        let mut waiting = Vec::new();
        self.workspace.pending.push(self.first_thread(position));
        self.settle(position, false, &mut waiting);
        Some(waiting).filter(|waiting| !waiting.is_empty())
    }

    fn take_token(&mut self, waiting: &mut Vec<Thread>, position: u32) -> Transition {
        for thread in waiting.drain(..) {
            let next = self.take(thread, position);
            self.workspace.pending.extend(next);
        }
        let accepts = self.settle(position + 1, true, waiting);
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
