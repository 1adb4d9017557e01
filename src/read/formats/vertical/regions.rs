//! The regions of one text, from tags that need not nest.
//!
//! Each keeps the span that its tags give it. Of two that overlap, neither is the other's parent.

use crate::corpus::{Batch, Record, limits};
use crate::markup::{Fault, Parsed};

#[derive(Default)]
pub(super) struct Regions {
    /// One for each of the batch's last regions.
    tags: Vec<TagPair>,
    /// For each element, the places in `tags` of those that are open.
    open: Vec<Vec<usize>>,
    /// Counts the text's tags, which orders those between the same two tokens.
    clock: usize,
    pub first_stray: Option<usize>,
}

struct TagPair {
    opened: usize,
    closed: Option<usize>,
    /// `None` for a start tag outside the text, which has its end tag outside too.
    offset: Option<usize>,
}

pub(super) fn too_deep<T>(offset: usize) -> Parsed<T> {
    Fault::fail(
        "depth-limit",
        offset,
        format!("elements nest past the depth limit of {}", limits::NESTING),
    )
}

impl Regions {
    pub fn open(&mut self, batch: &mut Batch, tag: u32, offset: Option<usize>) {
        self.open.resize_with(batch.elements.len(), Vec::new);
        self.open[batch.element_of(tag) as usize].push(self.tags.len());
        self.clock += 1;
        self.tags.push(TagPair { opened: self.clock, closed: None, offset });
        batch.open_region(tag, 0);
    }

    pub fn close(&mut self, batch: &mut Batch, name: &str, offset: usize) {
        let open =
            batch.elements.find(name).and_then(|element| self.open.get_mut(element as usize));
        let Some(place) = open.and_then(Vec::pop) else { return self.note_stray(offset) };
        self.clock += 1;
        self.tags[place].closed = Some(self.clock);
        batch.close_region(batch.regions.len() - self.tags.len() + place);
    }

    /// Gives an attribute to the open region called `name`, if that has no token yet and has room.
    /// Returns whether it did.
    pub fn add_attribute(
        &self,
        batch: &mut Batch,
        name: &str,
        attribute: &str,
        value: &str,
    ) -> bool {
        let open = batch.elements.find(name).and_then(|element| self.open.get(element as usize));
        let Some(place) = open.and_then(|places| places.last()) else { return false };
        let place = batch.regions.len() - self.tags.len() + place;
        let mut attributes = Record::from_packed(batch.attributes_of(batch.regions[place].tag));
        let is_possible = batch.regions[place].span.start == batch.position()
            && attributes.iter().count() < limits::ATTRIBUTES_IN_TAG;
        if is_possible {
            attributes.offer(attribute, value);
            batch.regions[place].tag = batch.intern_tag(name, attributes.packed());
        }
        is_possible
    }

    pub fn note_stray(&mut self, offset: usize) {
        self.first_stray = Some(self.first_stray.map_or(offset, |first| first.min(offset)));
    }

    /// Ends the regions that are still open, and gives all their depths.
    pub fn end_text(&mut self, batch: &mut Batch) -> Parsed<()> {
        let first = batch.regions.len() - self.tags.len();
        // For each element: the time and position of its next start tag, or of the text's end.
        let mut next_starts = vec![(usize::MAX, batch.position()); self.open.len()];
        for place in (0..self.tags.len()).rev() {
            let region = batch.regions[first + place];
            let next_start = &mut next_starts[batch.element_of(region.tag) as usize];
            let (time, position) =
                std::mem::replace(next_start, (self.tags[place].opened, region.span.start));
            if self.tags[place].closed.is_none() {
                self.tags[place].closed = Some(time);
                batch.regions[first + place].span.end = position;
                if let Some(offset) = self.tags[place].offset {
                    self.note_stray(offset);
                }
            }
        }
        let mut around: Vec<(Option<usize>, u32)> = Vec::new();
        for (pair, region) in self.tags.drain(..).zip(&mut batch.regions[first..]) {
            let holds = |&(closed, end): &(Option<usize>, u32)| {
                closed > Some(pair.opened) && region.span.end <= end
            };
            while around.pop_if(|outer| !holds(outer)).is_some() {}
            if around.len() >= limits::NESTING {
                return too_deep(pair.offset.unwrap_or(0));
            }
            region.depth = around.len() as u32;
            around.push((pair.closed, region.span.end));
        }
        self.open.iter_mut().for_each(Vec::clear);
        Ok(())
    }
}
