//! Finds the hits of a tree in one segment, text by text.
//!
//! If a pattern has a rare token, its postings mark out windows. Otherwise `scanner` matches whole
//! texts as rows of bits. In a window, and for what bits cannot settle, a prefilter finds where a
//! match may start, and an automaton decides.

pub(crate) mod automata;
mod checks;
mod matcher;
mod pattern;
mod rarest;

pub(crate) mod scan;
mod types;
mod zones;

pub(super) use automata::program::Program;
pub(super) use matcher::Matcher;
pub(crate) use scan::masks::{Frame, TestMask};
pub(crate) use types::{token_count, type_set};
pub(super) use zones::{Confines, TEXT, Zones};

use super::Strategy;
use crate::corpus::ids::SegmentId;
use crate::index::{Index, Segment, Texts};

/// Tests force each way of matching, to hold them all to one result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Tuning {
    /// The postings serve a token that is at most one in this many.
    pub rarity: u64,
    /// States that the cached automaton may have, before the general one takes over.
    pub states: usize,
    /// Whether the prefilter alone may decide a plain sequence.
    pub trusts_prefilter: bool,
    /// Whether whole texts may be matched as rows of bits.
    pub scans_bits: bool,
    /// Whether classes, vector instructions and tests of single types may stand in for tables.
    pub allows_shortcuts: bool,
}

impl Default for Tuning {
    fn default() -> Tuning {
        Tuning {
            rarity: 400,
            states: 4096,
            trusts_prefilter: true,
            scans_bits: true,
            allows_shortcuts: true,
        }
    }
}

/// The segment being searched.
#[derive(Clone, Copy)]
pub(crate) struct SegmentSearch<'a> {
    pub index: &'a Index,
    /// No hit is compared with a token outside these, or in another of them.
    pub streams: &'a super::Subcorpus,
    pub segment_id: SegmentId,
    pub segment: &'a Segment,
    pub texts: Texts<'a>,
    pub strategy: Strategy,
    /// The elements whose regions are hits even where they hold no token.
    pub events: &'a [String],
    /// The last hit that `cut` keeps, if it drops any.
    pub cut_after: Option<super::Found>,
    pub tuning: Tuning,
}

/// Buffers that last from text to text.
#[derive(Default)]
pub(crate) struct Scratch {
    bytes: Vec<u8>,
    starts: Vec<u32>,
}
