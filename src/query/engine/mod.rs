//! Finds the hits of a query's tree in one segment, one text at a time.
//!
//! # What it works on
//!
//! A segment stores each token as the number of its *type*: a distinct combination of word, lemma,
//! tags and spacing. So a token test such as `[hw="take"]` is decided once for each type
//! (`types.rs`), and never by comparing a token's strings. A *pattern* is a regular expression over
//! such tests. It is compiled to a `Program`, which is a nondeterministic automaton.
//!
//! # The parts
//!
//! | part | job |
//! | --- | --- |
//! | `matcher/` | walks the query's tree: `within`, `containing`, `expand`, unions and regions, with patterns and arrows at the leaves |
//! | `plan/` | chooses how one pattern is matched in one segment, and describes that choice |
//! | `pattern.rs` | carries out a plan |
//! | `rarest.rs` | reads a rare token's positions from tantivy's postings |
//! | `stored_counts.rs` | counts a single token from the lexicon or from its terms' frequencies |
//! | `scan/` | tests all the tokens of a text at once, as bits or as bytes |
//! | `automata/` | the program, and the three machines that run it |
//! | `checks.rs` | constraints on labels, such as `a.hw = b.hw`, which a type cannot decide |
//! | `zones.rs` | the spans that a hit may not leave: the subcorpus, and the regions of `within` |
//!
//! A plan first finds *candidates* cheaply, and then *verifies* them unless they are sure to be hits.
//! Where matches overlap, the query's [`Strategy`] says which are kept, such as the longest.
//!
//! # An example
//!
//! Take `[hw="take"] []{0,3} [hw="account"] within s`.
//!
//! 1. `Matcher::new` makes `within s` one of the pattern's `Bounds`.
//! 2. `Plan::choose` sees that every match has an *account*, and that the word is rare. So the
//!    candidates come from its postings. If one is at position 907, a match lies in the *window* of
//!    positions 903 to 907, since at most four tokens come before it.
//! 3. Each token of the window gets a byte, with a bit for each test that it passes. The prefilter
//!    reads those bytes, and finds a *take* at 904, where a match may start.
//! 4. The lazy DFA runs from 904, no further than the end of the sentence, and accepts after 907.
//!
//! `[c5="AJ0"] [c5="NN1"]` has no rare token, so its plan is a bit scan. Each test becomes a row
//! with a bit for each token of the text. The adjectives' row is shifted by one and ANDed with the
//! nouns' row, and each bit that is left is the end of a hit. Nothing needs verifying.
//!
//! `query/tests/agreement.rs` forces each plan, and holds it to a naive matcher.

pub(crate) mod automata;
mod checks;
mod matcher;
mod passing_types;
mod pattern;
mod plan;
mod rarest;

pub(crate) mod scan;
mod stored_counts;
mod types;
mod zones;

pub(super) use automata::program::Program;
pub(super) use matcher::Matcher;
pub(crate) use passing_types::PassingTypes;
pub(crate) use plan::Tuning;
pub(crate) use scan::masks::{Frame, TestMask};
pub(crate) use stored_counts::{PassingEntries, counts_by_text, total_count};
pub(crate) use types::{TypeTest, token_count, type_set, type_test};
pub(super) use zones::{Bounds, TEXT, Zones};

use super::Strategy;
use crate::corpus::ids::SegmentId;
use crate::index::{Index, Segment, Texts};

/// One search in one segment: what every part of the engine needs to know.
#[derive(Clone, Copy)]
pub(crate) struct SegmentSearch<'a> {
    pub index: &'a Index,
    /// The running text of each text, and each searched aside. A proximity operator looks for a
    /// hit's neighbours only in the hit's own stream.
    pub streams: &'a super::Subcorpus,
    pub segment_id: SegmentId,
    pub segment: &'a Segment,
    pub texts: Texts<'a>,
    pub strategy: Strategy,
    /// The elements whose regions are hits even where they hold no token.
    pub events: &'a [String],
    /// The last hit that `cut` keeps, if it drops any.
    pub cut_after: Option<super::Found>,
    /// A query that has arrows has these.
    pub relations: Option<&'a super::relations::Relations>,
    pub tuning: Tuning,
}

/// Buffers that last from text to text.
#[derive(Default)]
pub(crate) struct Scratch {
    bytes: Vec<u8>,
    starts: Vec<u32>,
}
