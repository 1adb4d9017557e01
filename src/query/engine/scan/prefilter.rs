//! Finds where a match may start, from one byte for each token.
//!
//! Bit `n` of a token's byte says that it passes the program's test `n`. For `"a" ("b"|"c"+) "d"`,
//! a match needs the bit of *a* at its start, the bit of *b* or *c* one token on, and the bit of *c*
//! or *d* two tokens on. Those conditions are checked for 64 starts at a time.

use crate::query::engine::automata::program::{Inst, Program};
use crate::support::simd::lanes_equal;

/// How many of a program's tests get a bit in a token's byte.
pub(crate) const BITS: usize = 8;
/// How many of a match's first tokens are looked at.
const DEPTH: usize = 12;
const LANES: usize = 64;

pub(crate) struct Prefilter {
    /// Offsets from the start, each with the bits of which its token must have one.
    checks: Vec<(usize, u8)>,
    /// No match is shorter.
    pub length: usize,
    /// Whether every start that passes is a match of exactly `length` tokens.
    pub is_exact: bool,
}

impl Prefilter {
    pub fn new(program: &Program) -> Prefilter {
        let mut checks = Vec::new();
        let mut length = 0;
        let mut insts = program.reach([0]);
        while length < DEPTH && !insts.iter().any(|&at| program.insts[at] == Inst::Accept) {
            let bit = |&at: &usize| match program.insts[at] {
                Inst::Token { test: Some(test @ ..BITS), .. } => Some(1 << test),
                _ => None,
            };
            let bits = insts.iter().try_fold(0, |bits, at| Some(bits | bit(at)?));
            checks.extend(bits.map(|bits| (length, bits)));
            insts = program.reach(insts.iter().map(|at| at + 1));
            length += 1;
        }
        let is_plain = |inst: &Inst| {
            matches!(inst, Inst::Token { registers: 0, guard: None, .. } | Inst::Accept)
        };
        let is_exact = program.tests.len() <= BITS
            && program.insts.len() == length + 1
            && program.insts.iter().all(is_plain);
        Prefilter { checks, length: length.max(1), is_exact }
    }

    /// Appends the positions that pass. The first of `bytes` is that of the token at `first`.
    pub fn starts(&self, bytes: &[u8], first: u32, starts: &mut Vec<u32>) {
        let count = (bytes.len() + 1).saturating_sub(self.length);
        let in_lanes = count - count % LANES;
        for at in (0..in_lanes).step_by(LANES) {
            let mut passing = u64::MAX;
            for &(offset, bits) in &self.checks {
                let lanes: &[u8; LANES] =
                    bytes[at + offset..].first_chunk().expect("the length is counted in");
                passing &= !lanes_equal(&std::array::from_fn(|lane| lanes[lane] & bits), 0);
            }
            // Unrolled by four, to avoid a branch that would be mispredicted. The surplus is cut off below.
            let wanted = starts.len() + passing.count_ones() as usize;
            while starts.len() < wanted {
                starts.extend([(); 4].map(|()| {
                    let lane = passing.trailing_zeros();
                    passing &= passing.wrapping_sub(1);
                    first + at as u32 + lane
                }));
            }
            starts.truncate(wanted);
        }
        let passes =
            |&at: &usize| self.checks.iter().all(|&(offset, bits)| bytes[at + offset] & bits != 0);
        starts.extend((in_lanes..count).filter(passes).map(|at| first + at as u32));
    }
}
