//! Splits untagged text into tokens at Unicode word boundaries.

use std::iter::once;

use unicode_segmentation::UnicodeSegmentation;

use crate::corpus::fold::to_nfc;
use crate::corpus::{Batch, Flags, Record, WORD};
use crate::dialect::token::check_lengths;
use crate::markup::Outcome;

const SOFT_HYPHEN: char = '\u{AD}';

/// Text not yet split, because inline markup may come in the middle of a word.
#[derive(Default)]
pub(super) struct Pending {
    pub text: String,
    /// Where the text starts in the document.
    pub offset: usize,
    edges: Vec<Edge>,
}

/// The start or end of an inline region, at a place in the pending text.
struct Edge {
    at: usize,
    region: usize,
    is_start: bool,
}

impl Pending {
    pub fn mark_edge(&mut self, region: usize, is_start: bool) {
        let at = self.text.len();
        let mut here = self.edges.iter().rev().take_while(|edge| edge.at == at);
        // A region with no text has no part of a word, even from its middle. Placing its start
        // places its end too.
        if is_start || !here.any(|edge| edge.region == region) {
            self.edges.push(Edge { at, region, is_start });
        }
    }

    /// For a line break inside a word, which may have layout before it.
    pub fn trim_end(&mut self) {
        self.text.truncate(self.text.trim_end().len());
        let length = self.text.len();
        self.edges
            .iter_mut()
            .rev()
            .take_while(|edge| edge.at > length)
            .for_each(|edge| edge.at = length);
    }

    /// Adds the tokens to `batch`. An inline region gets every token that it has a part of.
    pub fn flush(&mut self, batch: &mut Batch, space_due: &mut bool) -> Outcome<()> {
        let mut edges = self.edges.drain(..).peekable();
        for (start, piece) in self.text.split_word_bound_indices() {
            let word = piece
                .trim_matches(|c: char| c.is_whitespace() || c == SOFT_HYPHEN || c == '\u{200B}');
            let position = batch.position();
            while let Some(edge) = edges.next_if(|edge| edge.at < start + piece.len()) {
                let is_after = !edge.is_start && edge.at > start && !word.is_empty();
                edge.place(batch, position + u32::from(is_after));
            }
            *space_due |= piece.starts_with(char::is_whitespace);
            if word.is_empty() {
                continue;
            }
            let unhyphenated = word.contains(SOFT_HYPHEN).then(|| word.replace(SOFT_HYPHEN, ""));
            let word = to_nfc(unhyphenated.as_deref().unwrap_or(word));
            check_lengths(&word, &Record::default(), self.offset)?;
            let is_mark = !word.chars().any(char::is_alphanumeric);
            let flags = Flags::new(is_mark, std::mem::take(space_due), false);
            let type_id = batch.types.intern(flags, once((WORD, word.as_ref())));
            batch.tokens.push(type_id);
        }
        let position = batch.position();
        edges.for_each(|edge| edge.place(batch, position));
        self.text.clear();
        Ok(())
    }
}

impl Edge {
    fn place(&self, batch: &mut Batch, position: u32) {
        let span = &mut batch.regions[self.region].span;
        if self.is_start {
            span.start = position;
        }
        span.end = position;
    }
}
