//! The bit scan: finds where a pattern's matches end in a whole text, from rows of bits.
//!
//! This file makes the rows that say where a match may start and go on, from the zones and from a
//! leading tag such as `<s>`. `BitDfa` then runs the pattern over them.

use super::masks::{Frame, TestMask};
use crate::corpus::Span;
use crate::corpus::ids::TextId;
use crate::error::Result;
use crate::query::engine::SegmentSearch;
use crate::query::engine::automata::bit_dfa::{BitDfa, Rows};
use crate::query::engine::automata::program::{Inst, Program};
use crate::query::engine::zones::{Bounds, RegionFilter};
use crate::support::bits;
use crate::support::simd::with_wide_vectors;

pub(crate) struct Scanner<'a> {
    search: SegmentSearch<'a>,
    dfa: BitDfa,
    tests: Vec<TestMask<'a>>,
    /// The regions at whose start a match must start, and at whose end it must end.
    tags: [Option<RegionFilter<'a>>; 2],

    /// Rows that are reused from text to text. [`Rows`] explains the first two.
    starts: Vec<u64>,
    onward: Vec<u64>,
    spare: Vec<u64>,
    ends: Vec<u64>,
}

/// The part of a bit scan that depends only on the pattern. It knows nothing of labels and guards.
#[derive(Clone)]
pub(crate) struct ScanProgram {
    dfa: BitDfa,
    /// The elements of the pattern's leading start tag and of its trailing end tag, if it has them.
    tags: [Option<usize>; 2],
}

impl ScanProgram {
    /// Returns `None` if the automaton would be too large, or the pattern has a tag that a scan
    /// cannot apply. A scan can apply a start tag at the very start, and an end tag at the very end of
    /// a plain row of tokens, but not both ends of one region.
    pub fn new(program: &Program) -> Option<ScanProgram> {
        let insts = &program.insts[..program.insts.len() - 1];
        let first = if let Some(&Inst::Open { element, register }) = insts.first() {
            Some((element, register))
        } else {
            None
        };
        let last = match insts.last() {
            Some(&Inst::Close { element, register })
                if program.is_straight() && first.is_none_or(|(_, open)| open != register) =>
            {
                Some(element)
            }
            _ => None,
        };
        let tags = [first.map(|(element, _)| element), last];
        let all_tags =
            insts.iter().filter(|inst| matches!(inst, Inst::Open { .. } | Inst::Close { .. }));
        if all_tags.count() > tags.iter().flatten().count() {
            return None;
        }
        Some(ScanProgram { dfa: BitDfa::new(program)?, tags })
    }
}

impl<'a> Scanner<'a> {
    pub fn new(
        search: SegmentSearch<'a>,
        program: &Program,
        ScanProgram { dfa, tags }: ScanProgram,
    ) -> Result<Scanner<'a>> {
        let [first, last] = tags.map(|element| {
            element.map(|element| RegionFilter::new(search, &program.elements[element])).transpose()
        });
        let tests = program
            .tests
            .iter()
            .map(|test| TestMask::new(search.segment, test, search.tuning.allows_shortcuts));
        Ok(Scanner {
            search,
            dfa,
            tests: tests.collect::<Result<_>>()?,
            tags: [first?, last?],
            starts: Vec::new(),
            onward: Vec::new(),
            spare: Vec::new(),
            ends: Vec::new(),
        })
    }

    /// A bit for the last token of each start's shortest match, and the position of the first bit.
    /// Returns `None` if a loop in the pattern went round too often in this text.
    pub fn ends(&mut self, text: TextId, bounds: &Bounds<'_>) -> Result<Option<(&[u64], u32)>> {
        let whole = self.search.texts.span(text);
        let frame = Frame::around(whole, self.search.segment);
        self.mark_zones(frame, whole, bounds);

        if let Some(regions) = &self.tags[0] {
            keep_edges(&mut self.starts, &mut self.spare, regions, text, |region| {
                Some(frame.bit(region.start))
            });
        }
        if !self.dfa.run(
            &Rows { frame, starts: &self.starts, onward: &self.onward },
            &mut self.tests,
            &mut self.ends,
        )? {
            return Ok(None);
        }
        if let Some(regions) = &self.tags[1] {
            keep_edges(&mut self.ends, &mut self.spare, regions, text, |region| {
                frame.bit(region.end).checked_sub(1)
            });
        }
        Ok(Some((&self.ends, frame.tokens.start)))
    }

    /// Sets `starts` to the tokens that are in a zone of each kind, and `onward` to those that share
    /// all their zones with the token before.
    fn mark_zones(&mut self, frame: Frame, text: Span, bounds: &Bounds<'_>) {
        let Scanner { starts, onward, spare, .. } = self;
        starts.clear();
        starts.resize(frame.words(), 0);
        bits::set(starts, frame.bit(text.start)..frame.bit(text.end));
        onward.clone_from(starts);
        for zones in bounds.zones_in(text) {
            spare.clear();
            spare.resize(frame.words(), 0);
            // Most zones start where the last one ended, and only a gap needs marks of its own.
            let mut end = text.start;
            let first = frame.tokens.start;
            let (gaps, firsts) = (&mut spare[..], &mut onward[..]);
            let mut flip =
                |position: u32| gaps[(position - first) as usize / 64] ^= 1 << (position % 64);
            for zone in zones {
                if zone.start != end {
                    [end, zone.start].into_iter().for_each(&mut flip);
                }
                firsts[(zone.start - first) as usize / 64] &= !(1 << (zone.start % 64));
                end = zone.end;
            }
            flip(end);
            with_wide_vectors(
                #[inline(always)]
                || {
                    bits::fill_between(spare);
                    for ((start, onward), gap) in
                        starts.iter_mut().zip(onward.iter_mut()).zip(&*spare)
                    {
                        *start &= !gap;
                        *onward &= !gap;
                    }
                },
            );
        }
    }
}

/// Keeps the bits of `row` that `edge` gives for some region of the text.
fn keep_edges(
    row: &mut [u64],
    spare: &mut Vec<u64>,
    regions: &RegionFilter<'_>,
    text: TextId,
    edge: impl Fn(Span) -> Option<usize>,
) {
    let mut spans = Vec::new();
    regions.list(text, &mut spans);
    spare.clear();
    spare.resize(row.len(), 0);
    spans.into_iter().filter_map(edge).for_each(|bit| spare[bit / 64] |= 1 << (bit % 64));
    row.iter_mut().zip(&*spare).for_each(|(word, edges)| *word &= edges);
}
