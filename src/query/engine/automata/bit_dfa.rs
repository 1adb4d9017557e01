//! Runs an automaton from every token of a text at once, 64 tokens to a machine word.
//!
//! Each state has a row of *markers*, with a bit for each token that some run is about to read in that
//! state. Following an edge is an AND with the row of the edge's test, and a shift by one token.
//! For `[c5="AJ0"] [c5="NN1"]`, with the first token on the left:
//!
//! ```text
//!                        the old boat is old
//! markers of state 0      1   1   1   1   1     a match may start anywhere
//! adjectives              0   1   0   0   1
//! markers of state 1      0   0   1   0   0     the AND of those two, shifted
//! nouns                   0   0   1   0   0
//! ends of matches         0   0   1   0   0     the AND of those two
//! ```
//!
//! A loop on one state, as in `[c5="AJ0"]+`, is one addition: its carry runs along the tokens that
//! keep a run in the state. This is Parabix's MatchStar. The automaton is deterministic, and a run
//! stops when it first accepts, so the result is the end of the shortest match from each start.

use super::program::{Inst, Program};
use crate::error::Result;
use crate::query::engine::scan::masks::{Frame, TestMask};
use crate::support::simd::with_wide_vectors;

const MOST_STATES: usize = 48;
const MOST_TESTS_IN_A_STATE: usize = 4;
/// A loop through several states takes a pass for each time round.
const MOST_PASSES: usize = 24;

/// Any of some conjunctions, each of tests that must pass (true) or fail.
type Condition = Vec<Vec<(usize, bool)>>;

#[derive(Clone, Copy, PartialEq)]
enum Target {
    Accept,
    State(usize),
}

#[derive(Clone)]
pub(crate) struct BitDfa {
    /// The edges out of each state. The first state is the start, and no edge leads back to it.
    edges: Vec<Vec<(Target, Condition)>>,
    /// The row of bits of each test, for the current text.
    test_rows: Vec<Vec<u64>>,
    /// Whether a test's row is complete. If few markers reach a test, only their bits are filled in.
    is_whole: Vec<bool>,
    /// For each state, the markers that have arrived and are still to be moved on.
    pending: Vec<Vec<u64>>,
    /// Whether a state has pending markers. If not, its row holds stale bits.
    is_pending: Vec<bool>,
    /// The markers of the state that is being advanced, and two scratch rows.
    markers: Vec<u64>,
    passing: Vec<u64>,
    conjunction: Vec<u64>,
}

/// The rows of one text. All are equally long.
pub(crate) struct Rows<'r> {
    pub frame: Frame,
    /// The tokens at which a match may start.
    pub starts: &'r [u64],
    /// The tokens that a match may reach from the token before, since no zone starts there.
    pub onward: &'r [u64],
}

impl BitDfa {
    /// Builds the automaton by the subset construction, assuming that every element tag and guard
    /// holds. Returns `None` if it would be too large.
    pub fn new(program: &Program) -> Option<BitDfa> {
        let test_of = |&at: &usize| {
            if let Inst::Token { test, .. } = program.insts[at] { Some(test) } else { None }
        };
        let mut states = vec![program.reach([0])];
        let mut edges = Vec::new();
        while let Some(insts) = states.get(edges.len()).cloned() {
            let mut tests: Vec<usize> = insts.iter().filter_map(test_of).flatten().collect();
            tests.sort_unstable();
            tests.dedup();
            if states.len() > MOST_STATES || tests.len() > MOST_TESTS_IN_A_STATE {
                return None;
            }
            let mut outcomes: Vec<(Target, Vec<usize>)> = Vec::new();
            for passed in 0..1 << tests.len() {
                let passes = |test: usize| {
                    tests
                        .iter()
                        .position(|&known| known == test)
                        .is_some_and(|bit| passed >> bit & 1 == 1)
                };
                let taking = insts
                    .iter()
                    .filter(|at| test_of(at).is_some_and(|test| test.is_none_or(passes)));
                let next = program.reach(taking.map(|at| at + 1));
                let target = match states[1..].iter().position(|known| *known == next) {
                    _ if next.is_empty() => continue,
                    _ if next.iter().any(|&at| program.insts[at] == Inst::Accept) => Target::Accept,
                    Some(known) => Target::State(known + 1),
                    None => {
                        states.push(next);
                        Target::State(states.len() - 1)
                    }
                };
                match outcomes.iter_mut().find(|(known, _)| *known == target) {
                    Some((_, cases)) => cases.push(passed),
                    None => outcomes.push((target, vec![passed])),
                }
            }
            edges.push(
                outcomes
                    .into_iter()
                    .map(|(target, cases)| (target, condition(&tests, &cases)))
                    .collect(),
            );
        }
        Some(BitDfa {
            test_rows: vec![Vec::new(); program.tests.len()],
            is_whole: vec![false; program.tests.len()],
            is_pending: vec![false; edges.len()],
            pending: vec![Vec::new(); edges.len()],
            edges,
            markers: Vec::new(),
            passing: Vec::new(),
            conjunction: Vec::new(),
        })
    }

    /// Sets a bit of `ends` for the last token of each start's shortest match. Returns false if a
    /// loop went round too often, and `ends` then means nothing.
    pub fn run(
        &mut self,
        rows: &Rows<'_>,
        tests: &mut [TestMask<'_>],
        ends: &mut Vec<u64>,
    ) -> Result<bool> {
        ends.clear();
        for row in self.pending.iter_mut().chain([
            &mut self.markers,
            &mut self.passing,
            &mut self.conjunction,
            ends,
        ]) {
            row.resize(rows.starts.len(), 0);
        }
        self.pending[0].copy_from_slice(rows.starts);
        self.is_whole.fill(false);
        self.is_pending.fill(false);
        self.is_pending[0] = true;
        for _ in 0..MOST_PASSES {
            for state in 0..self.edges.len() {
                if std::mem::take(&mut self.is_pending[state]) {
                    std::mem::swap(&mut self.markers, &mut self.pending[state]);
                    self.fill_tests(state, rows.frame, tests)?;
                    with_wide_vectors(
                        #[inline(always)]
                        || self.advance(state, rows, ends),
                    );
                }
            }
            if !self.is_pending.contains(&true) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn fill_tests(&mut self, state: usize, frame: Frame, tests: &mut [TestMask<'_>]) -> Result<()> {
        let edges = &self.edges[state];
        let has_loop = edges.iter().any(|(target, _)| *target == Target::State(state));
        for (number, test) in tests.iter_mut().enumerate() {
            let is_asked = || {
                edges
                    .iter()
                    .flat_map(|(_, condition)| condition.iter().flatten())
                    .any(|&(asked, _)| asked == number)
            };
            if !self.is_whole[number] && is_asked() {
                let row = &mut self.test_rows[number];
                self.is_whole[number] = if has_loop {
                    test.fill(frame, row).map(|()| true)?
                } else {
                    test.fill_at(frame, &self.markers, row)?
                };
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn advance(&mut self, state: usize, rows: &Rows<'_>, ends: &mut [u64]) {
        let BitDfa { edges, test_rows, pending, is_pending, markers, passing, conjunction, .. } =
            self;
        let is_loop = |(target, _): &&(Target, Condition)| *target == Target::State(state);
        if let Some((_, stays)) = edges[state].iter().find(is_loop) {
            // A run can loop on a token only if the next token is in the same zone.
            for ((word, own), next) in
                conjunction.iter_mut().zip(rows.onward).zip(&rows.onward[1..])
            {
                *word = own >> 1 | next << 63;
            }
            conjunction[rows.onward.len() - 1] = rows.onward[rows.onward.len() - 1] >> 1;
            evaluate(stays, test_rows, conjunction, passing);
            let mut carry = false;
            for (marker, &through) in markers.iter_mut().zip(&*passing) {
                let sum;
                (sum, carry) = (*marker & through).carrying_add(through, carry);
                *marker |= sum ^ through;
            }
        }
        for (target, condition) in edges[state].iter().filter(|edge| !is_loop(edge)) {
            evaluate(condition, test_rows, markers, passing);
            match *target {
                Target::Accept => {
                    ends.iter_mut().zip(&*passing).for_each(|(end, passing)| *end |= passing)
                }
                Target::State(next) => {
                    let row = &mut pending[next];
                    let kept = u64::from(is_pending[next]).wrapping_neg();
                    row[0] = row[0] & kept | passing[0] << 1 & rows.onward[0];
                    let mut any = row[0];
                    for (((word, own), before), onward) in
                        row[1..].iter_mut().zip(&passing[1..]).zip(&*passing).zip(&rows.onward[1..])
                    {
                        *word = *word & kept | (own << 1 | before >> 63) & onward;
                        any |= *word;
                    }
                    is_pending[next] = any != 0;
                }
            }
        }
    }
}

/// Sets `out` to the bits of `among` at which the condition holds.
#[inline(always)]
fn evaluate(condition: &Condition, tests: &[Vec<u64>], among: &[u64], out: &mut [u64]) {
    let literal = |&(test, passes): &(usize, bool)| {
        (&tests[test][..among.len()], u64::from(passes).wrapping_sub(1))
    };
    for (number, conjunction) in condition.iter().enumerate() {
        let kept = u64::from(number > 0).wrapping_neg();
        // A short conjunction is padded with `among`, which changes nothing, so that one loop serves all.
        let [a, b, c, d]: [_; MOST_TESTS_IN_A_STATE] =
            std::array::from_fn(|at| conjunction.get(at).map_or((among, 0), literal));
        let words = out.iter_mut().zip(among).zip(a.0).zip(b.0);
        if conjunction.len() <= 2 {
            words.for_each(|(((out, among), x), y)| {
                *out = *out & kept | among & (x ^ a.1) & (y ^ b.1)
            });
        } else {
            words.zip(c.0).zip(d.0).for_each(|(((((out, among), x), y), z), w)| {
                *out = *out & kept | among & (x ^ a.1) & (y ^ b.1) & (z ^ c.1) & (w ^ d.1)
            });
        }
    }
}

/// A short condition that holds in just these `cases`. A case has a bit for each of `tests`, which
/// is set if that test passes. Each case is covered greedily, by asking as few tests as possible.
fn condition(tests: &[usize], cases: &[usize]) -> Condition {
    let all = 0..1usize << tests.len();
    let mut left = cases.to_vec();
    let mut conjunctions = Vec::new();
    while let Some(&case) = left.first() {
        let is_enough = |asked: &usize| {
            all.clone().all(|other| other & asked != case & asked || cases.contains(&other))
        };
        let asked = all
            .clone()
            .filter(is_enough)
            .min_by_key(|asked| asked.count_ones())
            .unwrap_or(all.end - 1);
        left.retain(|other| other & asked != case & asked);
        conjunctions.push(
            (0..tests.len())
                .filter(|bit| asked >> bit & 1 == 1)
                .map(|bit| (tests[bit], case >> bit & 1 == 1))
                .collect(),
        );
    }
    conjunctions
}
