//! Finds where a pattern's matches end in a whole text, from rows of bits, without visiting any token.

use super::masks::{Frame, TestMask};
use crate::corpus::Span;
use crate::corpus::ids::TextId;
use crate::error::Result;
use crate::query::engine::SegmentSearch;
use crate::query::engine::automata::bit_dfa::{BitDfa, Rows};
use crate::query::engine::automata::program::{Program, Step};
use crate::query::engine::zones::{Confines, RegionFilter};
use crate::support::bits;

pub(crate) struct Scanner<'a> {
    site: SegmentSearch<'a>,
    dfa: BitDfa,
    tests: Vec<TestMask<'a>>,
    /// The regions at whose start a match must start, and at whose end it must end.
    tags: [Option<RegionFilter<'a>>; 2],

    starts: Vec<u64>,
    onward: Vec<u64>,
    spare: Vec<u64>,
    ends: Vec<u64>,
}

impl<'a> Scanner<'a> {
    /// It knows nothing of labels and guards. None if the pattern has other tags than one at its
    /// very start and, where it is a plain row of tokens, another at its very end.
    pub fn new(site: SegmentSearch<'a>, program: &Program) -> Result<Option<Scanner<'a>>> {
        let steps = &program.steps[..program.steps.len() - 1];

        let first = if let Some(&Step::Open { element, slot }) = steps.first() {
            Some((element, slot))
        } else {
            None
        };
        let last = match steps.last() {
            Some(&Step::Close { element, slot })
                if program.is_straight() && first.is_none_or(|(_, open)| open != slot) =>
            {
                Some(element)
            }
            _ => None,
        };
        let tags = [first.map(|(element, _)| element), last];
        let tag_count = steps
            .iter()
            .filter(|step| matches!(step, Step::Open { .. } | Step::Close { .. }))
            .count();
        let Some(dfa) =
            (tag_count == tags.iter().flatten().count()).then(|| BitDfa::new(program)).flatten()
        else {
            return Ok(None);
        };
        let [first, last] = tags.map(|element| {
            element.map(|element| RegionFilter::new(site, &program.elements[element])).transpose()
        });
        let tests = program
            .tests
            .iter()
            .map(|test| TestMask::new(site.segment, test, site.tuning.allows_shortcuts));
        Ok(Some(Scanner {
            site,
            dfa,
            tests: tests.collect::<Result<_>>()?,
            tags: [first?, last?],

            starts: Vec::new(),
            onward: Vec::new(),
            spare: Vec::new(),
            ends: Vec::new(),
        }))
    }

    /// A bit for the last token of each start's shortest match, and the position of the first bit.
    /// None if the text is one that it cannot do quickly.
    pub fn ends(&mut self, text: TextId, confines: &Confines<'_>) -> Result<Option<(&[u64], u32)>> {
        let whole = self.site.texts.span(text);
        let frame = Frame::around(whole, self.site.segment);
        self.mark_zones(frame, whole, confines);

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
    fn mark_zones(&mut self, frame: Frame, text: Span, confines: &Confines<'_>) {
        let Scanner { starts, onward, spare, .. } = self;
        starts.clear();
        starts.resize(frame.words(), 0);
        bits::set(starts, frame.bit(text.start)..frame.bit(text.end));
        onward.clone_from(starts);
        for zones in confines.zones_in(text) {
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
            bits::fill_between(spare);
            for ((start, onward), gap) in starts.iter_mut().zip(onward.iter_mut()).zip(&*spare) {
                *start &= !gap;
                *onward &= !gap;
            }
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
