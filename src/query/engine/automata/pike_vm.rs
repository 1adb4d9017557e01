//! A Pike VM, which matches every pattern.
//!
//! Each partial match is a *thread*: an instruction, with the registers that hold its labelled
//! tokens and the ends of its open regions. All threads take each token together, and threads that
//! are then equal become one. In `a:[] []{0,2} b:[] :: a.hw = b.hw`, the threads from one start
//! differ in how much of the gap they have used, and each has the type of `a` in a register.

use foldhash::HashSet;

use super::program::{Inst, Program, Register};
use super::runs::{Machine, Transition};
use crate::corpus::Span;
use crate::index::TokenView;
use crate::query::engine::checks::{Check, Registers, Situation};
use crate::query::limits;

use crate::support::monitor::Monitor;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Thread {
    inst: u32,
    registers: Registers,
}

/// The regions that one of the pattern's element tags may match in the current text.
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
    /// Each token may make [`limits::STEADY_PARTIAL_MATCHES`] threads, and this sums what tokens have made
    /// beyond that. A token that makes fewer lowers it again, so only a lasting excess stops the search.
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
        let mut thread = Thread { inst: 0, registers: Registers::default() };
        self.program
            .match_register
            .into_iter()
            .for_each(|register| self.note(&mut thread, register, position));
        thread
    }

    fn note(&self, thread: &mut Thread, register: usize, position: u32) {
        let holds_position = matches!(
            self.program.registers[register],
            Register::Label { holds_position: true, .. }
        );
        thread.registers[register] =
            1 + if holds_position { position } else { self.tokens.get(position) };
    }

    /// Runs an instruction that takes no token, and gives each resulting thread. The thread that
    /// [`PikeVm::capture`] prefers is given last.
    #[inline]
    fn pass(&self, thread: Thread, position: u32, mut give: impl FnMut(Thread)) {
        let insts = &self.program.insts;
        let next = Thread { inst: thread.inst + 1, ..thread };
        let with = |register: usize, value: u32| {
            let mut changed = next;
            changed.registers[register] = value;
            changed
        };
        match insts[thread.inst as usize] {
            Inst::Token { .. } | Inst::Accept => {}
            Inst::Jump(target) => give(Thread { inst: target as u32, ..thread }),
            Inst::Fork(other) => {
                [Thread { inst: other as u32, ..thread }, next].into_iter().for_each(give)
            }
            Inst::Open { element, register } => {
                // As in CQP, a start tag marks a place. Only an end tag makes it a limit.
                let closes = |inst: &Inst| matches!(*inst, Inst::Close { register: closed, .. } if closed == register);
                let is_limit = insts[thread.inst as usize..].iter().any(closes);
                for region in self.edges[element].starting_at(position) {
                    give(with(register, if is_limit { region.end + 1 } else { 0 }));
                }
            }
            Inst::Close { element, register } => {
                let is_end = match thread.registers[register] {
                    0 => self.edges[element].ends.binary_search(&position).is_ok(),
                    end => end == position + 1,
                };
                is_end.then(|| with(register, 0)).into_iter().for_each(give);
            }
        }
    }

    /// The thread after the token at `position`, if its instruction takes that token.
    #[inline]
    fn take(&self, mut thread: Thread, position: u32) -> Option<Thread> {
        crate::support::steps::count_step();
        let Inst::Token { test, guard, registers, .. } = self.program.insts[thread.inst as usize]
        else {
            return None;
        };
        let ends_here = |(register, &end): (&Register, &u32)| {
            end == position + 1 && matches!(register, Register::Region(..))
        };
        let situation = Situation { registers: &thread.registers, tokens: &self.tokens, position };
        let passes = test
            .is_none_or(|test| self.sets[test][self.tokens.get(position) as usize] != 0)
            && !self.program.registers.iter().zip(&thread.registers).any(ends_here)
            && guard.is_none_or(|guard| self.guards[guard](&situation));
        passes.then(|| {
            (0..limits::REGISTERS)
                .filter(|register| registers >> register & 1 == 1)
                .for_each(|register| self.note(&mut thread, register, position));
            Thread { inst: thread.inst + 1, ..thread }
        })
    }

    /// Whether a thread at the last instruction is a match that ends before `end`.
    fn accepts(&self, thread: &Thread, end: u32) -> bool {
        self.check.is_none_or(|check| {
            check(&Situation {
                registers: &thread.registers,
                tokens: &self.tokens,
                position: end - 1,
            })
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
            match self.program.insts[thread.inst as usize] {
                Inst::Accept if position == hit.end && self.accepts(&thread, position) => {
                    hit.positions()
                        .zip(taken)
                        .for_each(|(position, number)| positions[number] = Some(position));
                    return true;
                }
                Inst::Token { number, .. } if position < hit.end => {
                    taken.push(number);
                    ways.extend(self.take(thread, position).map(|next| (next, position + 1)));
                }
                Inst::Fork(_) if !tried.insert((thread, position)) => {}
                _ => self.pass(thread, position, |next| ways.push((next, position))),
            }
        }
        false
    }

    /// Moves the pending threads on to instructions that take a token. Returns whether one accepts, which
    /// none does before it has taken a token.
    fn settle(&mut self, position: u32, has_token: bool, waiting: &mut Vec<Thread>) -> bool {
        let mut pending = std::mem::take(&mut self.workspace.pending);
        let mut accepts = false;
        self.workspace.forked.clear();
        while let Some(thread) =
            pending.pop().filter(|_| self.workspace.made <= limits::PARTIAL_MATCHES)
        {
            match self.program.insts[thread.inst as usize] {
                Inst::Token { .. } => {
                    self.workspace.made += 1;
                    waiting.push(thread);
                }
                Inst::Accept => accepts = accepts || has_token && self.accepts(&thread, position),
                Inst::Fork(_) if !self.workspace.forked.insert(thread) => {}
                inst => {
                    let before = pending.len();
                    self.pass(thread, position, |next| pending.push(next));
                    self.workspace.made +=
                        if matches!(inst, Inst::Open { .. }) { pending.len() - before } else { 0 };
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
