//! The regions of one element name, such as a segment's sentences, and their attributes.

use std::ops::Range;
use std::sync::OnceLock;

use super::Texts;
use crate::corpus::ids::TextId;
use crate::corpus::{Span, record};
use crate::error::Result;
use crate::index::store::contents::ElementParts;
use crate::index::store::{BitpackedColumn, CheckedFile, Strings};
use crate::support::steps::count_step;

/// [`Regions::index_starts`] makes an entry for each stretch of this many tokens.
const STRETCH: u32 = 256;

/// What is worked out about one element's regions, once it is needed.
#[derive(Default)]
pub(super) struct RegionCache {
    /// Only for regions that nest: see [`Regions::outer`].
    enclosing: OnceLock<Vec<u32>>,
    /// For each stretch of tokens, the number of regions that start before it.
    before_stretch: OnceLock<Vec<u32>>,
}

/// The regions of one element name, in document order.
#[derive(Clone, Copy)]
pub(crate) struct Regions<'a> {
    pub(super) file: &'a CheckedFile,
    pub(super) parts: &'a ElementParts,
    pub(super) cache: &'a RegionCache,
    pub starts: BitpackedColumn<'a>,
    pub lengths: BitpackedColumn<'a>,
}

impl<'a> Regions<'a> {
    pub fn name(&self) -> &'a str {
        &self.parts.name
    }

    pub fn len(&self) -> usize {
        self.starts.len()
    }

    /// Whether one of them starts inside another.
    pub fn nests(&self) -> bool {
        self.parts.nests
    }

    #[inline]
    pub fn span(&self, region: usize) -> Span {
        let start = self.starts.get(region);
        Span::new(start, start + self.lengths.get(region))
    }

    /// This is many times quicker than getting them one by one.
    pub fn spans(&self, regions: Range<usize>) -> Vec<Span> {
        let mut spans = self.starts.map_range(regions.clone(), |start| Span::new(start, start));
        spans
            .iter_mut()
            .zip(self.lengths.map_range(regions, |length| length))
            .for_each(|(span, length)| span.end += length);
        spans
    }

    /// Makes a table that leads from a position straight to the few regions near it. It pays where
    /// thousands of positions are looked up.
    pub fn index_starts(&self) {
        self.cache.before_stretch.get_or_init(|| {
            let stretches = self.starts.map(|start| start / STRETCH);
            let mut before = vec![0; stretches.last().map_or(1, |&last| last as usize + 2)];
            for (count, stretch) in (1..).zip(stretches) {
                before[stretch as usize + 1] = count;
            }
            // A stretch in which no region starts has the count of the one before it.
            for stretch in 1..before.len() {
                before[stretch] = before[stretch].max(before[stretch - 1]);
            }
            before
        });
    }

    /// The number of regions that start before `position`.
    #[inline]
    pub fn starting_before(&self, position: u32) -> usize {
        let Some(before) = self.cache.before_stretch.get() else {
            return self.starts.count_below(position);
        };
        let stretch = (position / STRETCH) as usize;
        match before.get(stretch..stretch + 2) {
            Some(&[first, end]) => {
                self.starts.count_below_among(position, first as usize..end as usize)
            }
            _ => self.len(),
        }
    }

    pub fn starting_in(&self, span: Span) -> Range<usize> {
        /// A span of a few tokens has at most this many starts, as a rule.
        const FEW: usize = 3;
        let first = self.starting_before(span.start);
        if span.len() < STRETCH / 8
            && let Some(end) = (first..=first + FEW)
                .find(|&region| region == self.len() || self.starts.get(region) >= span.end)
        {
            return first..end;
        }
        first..self.starting_before(span.end)
    }

    /// The innermost region that holds `position`. The search starts from the last region to start
    /// at or before it, and goes outwards, so it takes at most as many steps as regions nest deep.
    pub fn holding(&self, position: u32) -> Option<usize> {
        let mut region = self.starting_before(position + 1).checked_sub(1)?;
        while self.span(region).end <= position {
            count_step();

            region = self.outer(region)?;
        }
        Some(region)
    }

    /// The last region before `region` that ends after it does.
    pub fn outer(&self, region: usize) -> Option<usize> {
        if !self.nests() {
            return None;
        }
        (self.cache.enclosing.get_or_init(|| self.find_enclosing())[region] as usize).checked_sub(1)
    }

    /// For each region, one more than the last earlier one that ends after it does; 0 for none.
    fn find_enclosing(&self) -> Vec<u32> {
        let mut open: Vec<(u32, u32)> = Vec::new();
        let enclosing = |(reference, span): (u32, Span)| {
            while open.pop_if(|(_, end)| *end <= span.end).is_some() {}
            let outer = open.last().map_or(0, |&(outer, _)| outer);
            open.push((reference, span.end));
            outer
        };
        (1..).zip(self.spans(0..self.len())).map(enclosing).collect()
    }

    pub fn tags(&self) -> Result<Tags<'a>> {
        Ok(Tags {
            ids: self.file.numbers(self.parts.tag_ids)?,
            distinct: self.file.strings(self.parts.tags)?,
        })
    }

    /// The numbers of the regions in one text, including empty regions at its edges.
    pub fn in_text(&self, texts: &Texts<'_>, text: TextId) -> Result<Range<usize>> {
        let order = self.order()?;
        let wanted = texts.regions(text);
        Ok(order.count_below(wanted.start)..order.count_below(wanted.end))
    }

    /// Each region's place among the regions of all names.
    pub fn order(&self) -> Result<BitpackedColumn<'a>> {
        self.file.numbers(self.parts.order)
    }

    pub fn depths(&self) -> Result<BitpackedColumn<'a>> {
        self.file.numbers(self.parts.depths)
    }
}

/// The attributes of the regions of one name.
#[derive(Clone, Copy)]
pub(crate) struct Tags<'a> {
    pub ids: BitpackedColumn<'a>,
    pub distinct: Strings<'a>,
}

impl<'a> Tags<'a> {
    pub fn of(&self, region: usize) -> &'a str {
        self.distinct.get(self.ids.get(region) as usize)
    }

    pub fn value(&self, region: usize, attribute: &str) -> Option<&'a str> {
        record::get(self.of(region), attribute)
    }
}
