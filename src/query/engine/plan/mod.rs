//! Chooses how one pattern is matched in one segment.
//!
//! [`Plan::choose`] decides, after `rarest.rs` has told it whether some token is rare enough for postings.
//! `pattern.rs` does what the plan says, and
//! [`Plan::describe`] puts the same plan into words. Two things are still settled while it runs: a
//! bit scan leaves a text to the prefilter if that text's matches are too dense or loop too often,
//! and the lazy DFA hands over to the Pike VM if it grows too large.

pub(super) mod costs;

use super::SegmentSearch;
use super::automata::program::Program;
use super::rarest::RarestToken;
use super::scan::masks::are_decided_by_classes;
use super::scan::prefilter::{BITS, Prefilter};
use super::scan::scanner::ScanProgram;
use super::zones::Bounds;
use crate::error::Result;
use crate::query::Strategy;
use crate::query::syntax::tree::{Expr, Test};

/// Settings that tests change, to force each plan and hold them all to one result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Tuning {
    /// See [`costs::TOKENS_PER_POSTING`].
    pub rarity: u64,
    /// See [`costs::DFA_STATES`].
    pub states: usize,
    /// Whether the prefilter alone may decide a plain sequence.
    pub trusts_prefilter: bool,
    /// Whether whole texts may be matched as rows of bits.
    pub scans_bits: bool,
    /// Whether tag planes, vector instructions and tests of single types may stand in for tables.
    pub allows_shortcuts: bool,
}

impl Default for Tuning {
    fn default() -> Tuning {
        Tuning {
            rarity: costs::TOKENS_PER_POSTING,
            states: costs::DFA_STATES,
            trusts_prefilter: true,
            scans_bits: true,
            allows_shortcuts: true,
        }
    }
}

pub(super) struct Plan {
    pub candidates: Candidates,
    /// What decides whether a match starts where the prefilter says that one may.
    pub verifier: Verifier,
    /// The automaton for a bit scan, if listing or counting uses one.
    pub scan: Option<ScanProgram>,
    /// Whether hits are counted by the bits of a scan, without being listed.
    pub counts_bits: bool,
}

/// Where the search for hits starts.
pub(super) enum Candidates {
    /// Every match needs a token that passes this test, and no token in the segment does.
    Nowhere(Test),
    /// The pattern is one rare token, and its postings are the hits.
    Postings(RarestToken),
    /// The windows around the postings of a rare token that every match has.
    AroundPostings(RarestToken),
    /// A bit scan gives the ends of the matches, and all matches have this length. If the pattern
    /// `has_checks`, each match must still pass its constraints.
    ScannedMatches { length: u32, has_checks: bool },
    /// A bit scan gives the ends of the matches, and each match starts at most this far before its end.
    BeforeScannedEnds { longest: u32 },
    /// The prefilter reads every token of the subcorpus.
    EveryToken,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Verifier {
    /// The pattern is a short row of tests, which the prefilter checks in full.
    Nothing,
    /// The pattern has no element tags, no constraint that reads a label, and few enough tests for a byte.
    LazyDfa,
    PikeVm,
}

impl Plan {
    pub fn choose(
        search: &SegmentSearch<'_>,
        expr: &Expr,
        program: &Program,
        prefilter: &Prefilter,
        bounds: &Bounds<'_>,
    ) -> Result<Plan> {
        let is_plain = program.registers.is_empty()
            && program.tests.len() <= BITS
            && program.guards.is_empty()
            && program.on_accept.is_empty();
        let verifier = if !is_plain {
            Verifier::PikeVm
        } else if prefilter.is_exact && search.tuning.trusts_prefilter {
            Verifier::Nothing
        } else {
            Verifier::LazyDfa
        };
        let without_scan =
            |candidates| Plan { candidates, verifier, scan: None, counts_bits: false };

        if let Some(rarest) = RarestToken::choose(search, expr, program)? {
            let is_whole_pattern = verifier == Verifier::Nothing
                && prefilter.length == 1
                && program.on_start.is_empty()
                && !bounds.is_bounded();
            return Ok(without_scan(if rarest.positions.is_empty() {
                Candidates::Nowhere(rarest.test)
            } else if rarest.is_exact && is_whole_pattern {
                Candidates::Postings(rarest)
            } else {
                Candidates::AroundPostings(rarest)
            }));
        }

        // A scan finds only the end of each start's shortest match, and knows nothing of constraints.
        let (shortest, longest) = expr.lengths();
        let has_one_length = longest == Some(shortest);
        let has_checks = !(program.on_start.is_empty()
            && program.on_accept.is_empty()
            && program.guards.is_empty());
        let has_one_hit_per_end =
            !has_checks && (has_one_length || search.strategy == Strategy::Standard);
        let gives_matches = has_one_length && (!has_checks || program.is_straight());
        let may_scan = search.tuning.scans_bits
            && !bounds.is_bounded()
            && (gives_matches || has_one_hit_per_end);
        let Some(scan) = may_scan.then(|| ScanProgram::new(program)).flatten() else {
            return Ok(without_scan(Candidates::EveryToken));
        };
        let candidates = if gives_matches {
            Candidates::ScannedMatches { length: shortest, has_checks }
        } else {
            longest
                .map_or(Candidates::EveryToken, |longest| Candidates::BeforeScannedEnds { longest })
        };
        Ok(Plan { candidates, verifier, scan: Some(scan), counts_bits: has_one_hit_per_end })
    }

    /// The rare token whose postings are read, if there is one.
    pub fn rarest(&self) -> Option<&RarestToken> {
        match &self.candidates {
            Candidates::Postings(rarest) | Candidates::AroundPostings(rarest) => Some(rarest),
            _ => None,
        }
    }

    /// The plan in words. If it `is_counting`, the hits are only counted and not listed.
    pub fn describe(
        &self,
        search: &SegmentSearch<'_>,
        program: &Program,
        is_counting: bool,
    ) -> Result<String> {
        let scan = || {
            let by_planes = search.tuning.allows_shortcuts
                && are_decided_by_classes(search.segment, &program.tests)?;
            let column = if by_planes { "tag planes" } else { "token column" };
            Result::Ok(format!("scan the {column} as rows of bits"))
        };
        if is_counting && self.counts_bits {
            return Ok(scan()? + ", and count the bits");
        }
        let verify = match self.verifier {
            Verifier::Nothing => "the prefilter alone",
            Verifier::LazyDfa => "the prefilter and the lazy DFA",
            Verifier::PikeVm => "the prefilter and the Pike VM",
        };
        Ok(match &self.candidates {
            Candidates::Nowhere(test) => format!("nothing to do: no token is [{test}]"),
            Candidates::Postings(rarest) => {
                format!("read the postings of [{}], which are the hits", rarest.test)
            }
            Candidates::AroundPostings(rarest) => format!(
                "read the postings of [{}], and match around them with {verify}",
                rarest.test
            ),
            Candidates::ScannedMatches { has_checks: false, .. } => {
                scan()? + ", which give the hits"
            }
            Candidates::ScannedMatches { has_checks: true, .. } => {
                scan()? + ", and check each match's constraints"
            }
            Candidates::BeforeScannedEnds { .. } => {
                format!("{} for the ends, and find the starts with {verify}", scan()?)
            }
            Candidates::EveryToken => format!("scan the token column with {verify}"),
        })
    }
}
