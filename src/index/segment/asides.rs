//! Notes, stage directions and the like, which are stored after the running text that they stand in.
//!
//! ```text
//! source:  the harbour <note>Built in 1820</note> wall
//! tokens:  the harbour wall | Built in 1820
//!                     ^ anchor  \__ aside __/
//! ```
//!
//! So the running text is matched and counted as if they were not there. It and each aside are a
//! *stream*, which no hit or window leaves. The anchor gives an aside its place for all else.

use std::ops::Range;

use super::Tags;
use crate::corpus::{ANCHOR, ASIDE, Span};
use crate::error::Result;
use crate::index::{BitpackedColumn, Regions, Segment};

#[derive(Clone, Copy)]
pub(crate) struct Asides<'a> {
    segment: &'a Segment,
    pub regions: Regions<'a>,
    pub anchors: Regions<'a>,
    tags: Tags<'a>,
    order: BitpackedColumn<'a>,
}

impl Segment {
    pub fn asides(&self) -> Result<Asides<'_>> {
        let regions = self.regions(ASIDE)?;
        Ok(Asides {
            segment: self,
            regions,
            anchors: self.regions(ANCHOR)?,
            tags: regions.tags()?,
            order: regions.order()?,
        })
    }
}

impl<'a> Asides<'a> {
    pub fn is_empty(&self) -> bool {
        self.regions.len() == 0
    }

    /// Those of the text with this span.
    pub fn in_text(&self, text: Span) -> Range<usize> {
        self.regions.starting_in(text)
    }

    pub fn span(&self, aside: usize) -> Span {
        self.regions.span(aside)
    }

    /// Its place among the regions of all names.
    pub fn order(&self, aside: usize) -> u32 {
        self.order.get(aside)
    }

    pub fn element(&self, aside: usize) -> &'a str {
        self.tags.value(aside, "element").unwrap_or("")
    }

    /// Whether a query that names the elements in `named` searches it.
    pub fn is_searched(&self, aside: usize, named: &[&str]) -> bool {
        self.tags
            .value(aside, "found_by")
            .is_none_or(|elements| elements.split(' ').any(|element| named.contains(&element)))
    }

    /// The token that it stands before.
    pub fn anchor(&self, aside: usize) -> u32 {
        self.anchors.starts.get(aside)
    }

    pub fn holding(&self, position: u32) -> Option<usize> {
        self.regions.holding(position)
    }

    /// A text without its asides.
    pub fn running_text(&self, text: Span) -> Span {
        Span::new(
            text.start,
            self.in_text(text).next().map_or(text.end, |first| self.span(first).start),
        )
    }

    /// The stream of `text` that has the token at `position`.
    pub fn stream_at(&self, text: Span, position: u32) -> Span {
        self.holding(position).map_or_else(|| self.running_text(text), |aside| self.span(aside))
    }

    /// The aside that `aside` stands in, if it is not in the running text.
    pub fn host(&self, aside: usize) -> Result<Option<usize>> {
        Ok(self.around(aside)?.find(|&(element, _)| element == ASIDE).map(|(_, host)| host))
    }

    /// `aside`, and then each one around it.
    pub fn outwards(&self, aside: usize) -> Result<impl Iterator<Item = usize> + use<'a>> {
        let hosts = self.around(aside)?.filter(|&(element, _)| element == ASIDE);
        Ok(std::iter::once(aside).chain(hosts.map(|(_, host)| host)))
    }

    /// Where the token at `position` stands in the running text: there, or at its aside's anchor.
    pub fn place_in_running_text(&self, position: u32) -> Result<u32> {
        let Some(aside) = self.holding(position) else { return Ok(position) };
        Ok(self.anchor(self.outwards(aside)?.last().unwrap_or(aside)))
    }

    /// The regions that it stands in, the innermost first, as elements and numbers.
    pub fn around(&self, aside: usize) -> Result<impl Iterator<Item = (&'a str, usize)> + use<'a>> {
        Ok(self.segment.region_tree()?.around(self.order(aside)))
    }

    /// The innermost of `regions` that holds the token at `position`, or that its aside stands in.
    pub fn innermost(&self, regions: &Regions<'_>, position: u32) -> Result<Option<usize>> {
        match (regions.holding(position), self.holding(position)) {
            (None, Some(aside)) if regions.len() > 0 => Ok(self
                .around(aside)?
                .find(|&(element, _)| element == regions.name())
                .map(|(_, region)| region)),
            (found, _) => Ok(found),
        }
    }

    /// Each of `asides` with each region called `element` that it stands in.
    pub fn standing_in(&self, element: &str, asides: Range<usize>) -> Result<Vec<(usize, Span)>> {
        let mut found = Vec::new();
        for aside in asides {
            let holders = self.around(aside)?.filter(|&(name, _)| name == element);
            found.extend(holders.map(|(_, region)| (region, self.span(aside))));
        }
        Ok(found)
    }

    /// The tokens of the `chosen` regions and of the asides in them, in order and without overlaps.
    pub fn extent(
        &self,
        regions: &Regions<'_>,
        is_chosen: impl Fn(usize) -> bool,
    ) -> Result<Vec<Span>> {
        let own = regions.spans(0..regions.len()).into_iter().enumerate();
        let asides = if regions.len() == 0 {
            Vec::new()
        } else {
            self.standing_in(regions.name(), 0..self.regions.len())?
        };
        let mut spans: Vec<Span> = own
            .chain(asides)
            .filter(|&(region, span)| !span.is_empty() && is_chosen(region))
            .map(|(_, span)| span)
            .collect();
        spans.sort_by_key(|span| span.start);
        crate::corpus::span::join_overlaps(&mut spans);
        Ok(spans)
    }
}
