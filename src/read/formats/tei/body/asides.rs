//! Asides such as notes: each is read into a stream of its own, and stored after the running text.

use std::collections::VecDeque;

use super::Body;
use crate::corpus::schemes::elements::Role;
use crate::corpus::{ANCHOR, ASIDE, Region, Span, provenance};
use crate::markup::{Fault, Parsed};
use crate::read::formats::tei::stream::Stream;

pub(super) struct Aside<'a> {
    element: &'a str,
    /// The elements that a query must name one of. Empty if it is always searched.
    found_by: String,
    /// The element that keeps it from being searched: its own, or one around it.
    hidden_by: &'a str,
}

impl<'a> Body<'_, 'a> {
    pub(super) fn interrupt(&mut self, element: &'a str, role: Role, parent: &str) {
        let (found_by, hidden_by) = match (role, element) {
            (Role::UnsearchedAside, "desc") => (format!("desc {parent}"), element),
            (Role::UnsearchedAside, _) => (element.to_owned(), element),
            _ => self
                .interrupted
                .last()
                .map(|(_, outer)| (outer.found_by.clone(), outer.hidden_by))
                .unwrap_or_default(),
        };
        self.interrupted
            .push((std::mem::take(&mut self.stream), Aside { element, found_by, hidden_by }));
        self.stream.pending.separate(' ');
    }

    pub(super) fn resume(&mut self) {
        let Some((outer, aside)) = self.interrupted.pop() else { return };
        let mut stream = std::mem::replace(&mut self.stream, outer);
        if stream.tokens.is_empty() {
            return self.stream.absorb(stream);
        }
        let anchor = self.stream.open(self.file.batch.intern_tag(ANCHOR, ""), true);
        self.stream.close(anchor);
        self.stream.asides.push(self.finished.len());
        stream.shrink();
        self.finished.push(Some((stream, aside)));
    }

    /// Adds the running text to the batch, and then the asides, in the order of their anchors.
    pub fn finish(mut self) -> Parsed<()> {
        self.flush()?;
        let running_text = std::mem::take(&mut self.stream);
        let start = self.file.batch.position();
        self.append(&running_text, 0);
        for (name, place) in std::mem::take(&mut self.unknown) {
            let span = running_text.regions[place].span;
            let words = self.file.batch.words_in(Span::new(start + span.start, start + span.end));
            self.file.tally(provenance::UNKNOWN_ELEMENT_WORDS, name, words);
        }
        self.file.tally(provenance::UNTAGGED_WORDS, "", running_text.untagged_words);
        let mut waiting = VecDeque::from(running_text.asides);
        while let Some((stream, aside)) =
            waiting.pop_front().and_then(|number| self.finished[number].take())
        {
            self.attributes.clear();
            self.attributes.push("element", aside.element);
            self.attributes.offer("found_by", &aside.found_by);
            let batch = &mut *self.file.batch;
            let tag = batch.intern_tag(ASIDE, self.attributes.packed());
            let span = Span::new(batch.position(), batch.position() + stream.tokens.len() as u32);
            batch.regions.push(Region { span, tag, depth: 0 });
            let words = stream
                .tokens
                .iter()
                .filter(|&&type_id| !batch.types.flags(type_id).is_punctuation())
                .count() as u64;
            self.append(&stream, 1);
            if aside.found_by.is_empty() {
                self.file.tally(provenance::ASIDE_WORDS, aside.element, words);
                self.file.tally(provenance::UNTAGGED_WORDS, "", stream.untagged_words);
            } else {
                self.file.tally(provenance::UNSEARCHED_WORDS, aside.hidden_by, words);
                self.file.tally(provenance::UNSEARCHED_TOKENS, "", span.len().into());
            }
            waiting.extend(stream.asides);
        }
        Ok(())
    }

    fn append(&mut self, stream: &Stream, depth: u32) {
        let batch = &mut *self.file.batch;
        let start = batch.position();
        batch.tokens.extend(&stream.tokens);
        if let Some(offset) = stream.links.as_ref().and_then(|links| links.apply(batch, start)) {
            let cause = "this link, and perhaps later ones, names no token, gives a word a second head or is in a tree with a cycle; those edges are left out";
            self.file.faults.push(Fault::warning("broken-tree", offset, cause));
        }
        batch.regions.extend(stream.regions.iter().map(|region| Region {
            span: Span::new(start + region.span.start, start + region.span.end),
            tag: region.tag,
            depth: depth + region.depth,
        }));
    }
}
