//! Finds the hits of a tree in one segment, text by text.
//!
//! A pattern goes through three stages, each narrower and dearer than the last: the postings of
//! its rarest token mark out windows, a prefilter finds where a match may start in them, and an
//! automaton decides.

mod checks;
mod lazy_dfa;
mod matcher;
mod pattern;
mod pike_vm;
mod prefilter;
mod program;
mod rarest;
mod related;
mod runs;
mod types;
mod zones;

pub(super) use matcher::Matcher;
pub(super) use program::Program;
pub(crate) use types::{frequency, type_set};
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
}

impl Default for Tuning {
    fn default() -> Tuning {
        Tuning { rarity: 300, states: 4096, trusts_prefilter: true }
    }
}

/// The segment being searched.
#[derive(Clone, Copy)]
pub(super) struct SegmentSearch<'a> {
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
pub(super) struct Scratch {
    bytes: Vec<u8>,
    starts: Vec<u32>,
}
