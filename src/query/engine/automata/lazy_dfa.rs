//! A lazy DFA, for patterns with no element tags or constraints on labels. It takes one table look-up for each token.
//!
//! Its input is one byte for each token, with a bit for each test that the token passes. A state is
//! a set of the program's instructions. It is built when a run first reaches it, so a pattern such
//! as `[]{0,20}` costs only the states that the text leads to.

use foldhash::HashMap;

use super::program::{Inst, Program};
use super::runs::{Machine, Transition};

const UNKNOWN: u32 = u32::MAX;
const ACCEPTS: u32 = 1;
const GOES_ON: u32 = 2;
/// The entries in one row of the table. A state is the place of its row, plus the two flags above.
const ROW: usize = 256;

pub(crate) struct LazyDfa {
    /// The next state, for each state and token byte.
    table: Vec<u32>,
    sets: Vec<Vec<usize>>,
    states: HashMap<Vec<usize>, u32>,
    first: u32,
    most_states: usize,
}

impl LazyDfa {
    pub fn new(program: &Program, most_states: usize) -> LazyDfa {
        let (table, sets, states) = Default::default();
        let mut dfa = LazyDfa { table, sets, states, first: 0, most_states };
        dfa.first = dfa.state_of(program, program.reach([0]));
        dfa
    }

    fn state_of(&mut self, program: &Program, set: Vec<usize>) -> u32 {
        *self.states.entry(set).or_insert_with_key(|set| {
            let flag =
                |&at: &usize| if program.insts[at] == Inst::Accept { ACCEPTS } else { GOES_ON };
            let state = set.iter().fold(self.table.len() as u32, |state, at| state | flag(at));
            self.table.resize(self.table.len() + ROW, UNKNOWN);
            self.sets.push(set.clone());
            state
        })
    }

    #[cold]
    fn learn(&mut self, program: &Program, row: usize, byte: u8) -> u32 {
        let takes = |&&at: &&usize| match program.insts[at] {
            Inst::Token { test, .. } => test.is_none_or(|test| byte >> test & 1 != 0),
            _ => false,
        };
        let set = program.reach(self.sets[row / ROW].iter().filter(takes).map(|at| at + 1));
        let next = self.state_of(program, set);
        self.table[row + usize::from(byte)] = next;
        next
    }
}

/// The automaton at work on one window.
pub(crate) struct DfaRun<'a> {
    pub dfa: &'a mut LazyDfa,
    pub program: &'a Program,
    pub bytes: &'a [u8],
    /// The position of the first byte's token.
    pub first: u32,
}

impl Machine for DfaRun<'_> {
    type State = u32;

    fn start(&mut self, _: u32) -> Option<u32> {
        Some(self.dfa.first)
    }

    #[inline]
    fn take_token(&mut self, state: &mut u32, position: u32) -> Transition {
        crate::support::steps::count_step();
        let row = *state as usize & !(ROW - 1);
        let byte = self.bytes[(position - self.first) as usize];
        *state = match self.dfa.table[row + usize::from(byte)] {
            UNKNOWN => self.dfa.learn(self.program, row, byte),
            next => next,
        };
        Transition { accepts: *state & ACCEPTS != 0, goes_on: *state & GOES_ON != 0 }
    }

    fn is_overrun(&mut self) -> bool {
        self.dfa.sets.len() > self.dfa.most_states
    }
}
