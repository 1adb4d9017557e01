//! Where a sentence starts and ends. No other file decides that.
//!
//! A sentence is an `s` element; where those nest, it is the outermost. Text outside any `s` is cut
//! at the edges of its paragraphs, headings, speeches, verse lines and other blocks, and each piece
//! stands for a sentence. So in `<sp><ab>a b</ab></sp><sp><ab>c</ab></sp>` the sentences are *a b*
//! and *c*. Concordance lines, the lines of a text, exports and Python's streams all go by this.
//!
//! Collocation windows and n-grams use the same edges, with the differences that
//! [`Unit::Cooccurrence`] lists.

use super::{Regions, Segment, Texts};
use crate::corpus::schemes::elements::{self, Role, SPEECH};
use crate::corpus::{Span, span};
use crate::error::Result;

/// What a text is cut into.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Unit {
    Sentence,
    /// The stretch that a collocation window or an n-gram may not leave. It runs on over the end
    /// of a verse line, since a phrase does. It ends at each edge of a sentence, a speech, a block,
    /// a table's cell or a dictionary's field, even inside an `s`, unless that element is empty.
    Cooccurrence,
}

/// Whether the edges of an element end a sentence that no `s` marks. The BNC, and TEI in index
/// format 1, keep speakers' labels and stage directions among the running text.
pub(crate) fn ends_a_sentence(element: &str) -> bool {
    matches!(elements::listed_role(element), Some(Role::Block | Role::VerseLine))
        || matches!(element, "speaker" | "stage")
}

/// The sentences of one segment.
pub(crate) struct Sentences<'a> {
    unit: Unit,
    texts: Texts<'a>,
    /// The `s` elements.
    marked: Regions<'a>,
    /// The other elements whose edges count in every text.
    edges: Vec<Regions<'a>>,
    /// The elements whose edges count only in the texts that `is_cut_by_blocks`.
    blocks: Vec<Regions<'a>>,
    is_cut_by_blocks: Vec<bool>,
}

impl Segment {
    pub fn sentences(&self, unit: Unit) -> Result<Sentences<'_>> {
        let texts = self.texts()?;
        let regions_where = |is_wanted: &dyn Fn(&str) -> bool| {
            let names = self.elements().map(|(name, _)| name).filter(|name| is_wanted(name));
            names.map(|name| self.regions(name)).collect::<Result<Vec<_>>>()
        };
        let mut sentences = Sentences {
            unit,
            texts,
            marked: self.regions("s")?,
            edges: Vec::new(),
            blocks: Vec::new(),
            is_cut_by_blocks: vec![false; texts.len()],
        };
        if unit == Unit::Sentence {
            sentences.edges = regions_where(&ends_a_sentence)?;
            return Ok(sentences);
        }
        sentences.edges = regions_where(&|name| SPEECH.contains(&name))?;
        for text in 0..texts.len() {
            // The BNC's sentences already cut it, and n-grams in index format 1 ran on through blocks.
            sentences.is_cut_by_blocks[text] =
                texts.rules(text) > 1 && !self.is_bnc(&texts, text)?;
        }
        if sentences.is_cut_by_blocks.contains(&true) {
            sentences.blocks = regions_where(&elements::ends_ngrams)?;
        }
        Ok(sentences)
    }
}

impl Sentences<'_> {
    /// Cuts `span` into its units. For [`Unit::Sentence`] it is a whole text, and otherwise any part of one.
    pub fn cut(&self, span: Span) -> Vec<Span> {
        if span.is_empty() {
            return Vec::new();
        }
        let text = self.texts.at(span.start);
        let blocks = if self.is_cut_by_blocks[text] { &self.blocks[..] } else { &[] };
        let mut cuts = Vec::new();
        for regions in self.edges.iter().chain(blocks) {
            self.add_cuts(regions, span, &mut cuts);
        }
        cuts.retain(|cut| span.positions().contains(cut));
        if cuts.is_empty() && self.unit == Unit::Cooccurrence && !self.marked.nests() {
            return self.marked_and_between(span);
        }
        self.add_cuts(&self.marked, span, &mut cuts);
        cuts.retain(|cut| span.positions().contains(cut));

        if self.unit == Unit::Sentence {
            let mut marked = self.marked.spans(self.marked.starting_in(span));
            marked.retain(|sentence| !sentence.is_empty());
            span::join_overlaps(&mut marked);
            cuts.sort();
            let mut marked = marked.iter().peekable();
            cuts.retain(|&cut| {
                while marked.next_if(|sentence| sentence.end <= cut).is_some() {}
                marked.peek().is_none_or(|sentence| cut <= sentence.start)
            });
        }
        span::cut(span, cuts)
    }

    /// Adds the edges of the regions that reach into `span`, and perhaps a few more.
    fn add_cuts(&self, regions: &Regions<'_>, span: Span, cuts: &mut Vec<u32>) {
        if regions.len() == 0 {
            return;
        }
        let inside = regions.starting_in(span);
        let earlier =
            std::iter::successors(inside.start.checked_sub(1), |&region| regions.outer(region));
        for region in earlier.map(|region| regions.span(region)).chain(regions.spans(inside)) {
            if self.unit == Unit::Sentence || !region.is_empty() {
                // Sentences mostly start where the last one ended, and then the list stays sorted.
                if cuts.last() != Some(&region.start) {
                    cuts.push(region.start);
                }
                cuts.push(region.end);
            }
        }
    }

    /// The usual case of [`Sentences::cut`], which needs no sorting: only `s` elements cut the span, and they do not nest.
    fn marked_and_between(&self, span: Span) -> Vec<Span> {
        let inside = self.marked.starting_in(span);
        let marked = self.marked.spans(inside.start.saturating_sub(1)..inside.end);
        let (mut pieces, mut reached) = (Vec::with_capacity(marked.len() + 1), span.start);
        for sentence in marked {
            if sentence.is_empty() || sentence.end <= reached {
                continue;
            }
            if reached < sentence.start {
                pieces.push(Span::new(reached, sentence.start));
            }
            pieces.push(sentence.clipped(span));
            reached = sentence.end;
        }
        if reached < span.end {
            pieces.push(Span::new(reached, span.end));
        }
        pieces
    }

    /// The sentence that holds the token at `position`, as far as it lies in `stream`.
    pub fn around(&self, position: u32, stream: Span) -> Span {
        debug_assert!(self.unit == Unit::Sentence);
        let sentence = self.marked_at(position).unwrap_or_else(|| {
            let all = std::iter::once(&self.marked).chain(&self.edges);
            all.fold(stream, |piece, regions| piece.clipped(between_edges(regions, position)))
        });
        sentence.clipped(stream)
    }

    /// The outermost `s` that holds the token at `position`.
    fn marked_at(&self, position: u32) -> Option<Span> {
        let innermost = self.marked.holding(position)?;
        let mut sentence = self.marked.span(innermost);
        // An outer region may end where this one does, so look from just before this one too.
        while self.marked.nests() {
            let first = self.marked.span(self.marked.starts.count_below(sentence.start));
            let before =
                sentence.start.checked_sub(1).and_then(|before| self.marked.holding(before));
            let outwards = std::iter::successors(before, |&region| self.marked.outer(region));
            let mut wider = outwards.map(|region| self.marked.span(region)).chain([first]);
            match wider.find(|&outer| outer != sentence && outer.contains(sentence)) {
                Some(outer) => sentence = outer,
                None => break,
            }
        }
        Some(sentence)
    }
}

/// The stretch around the token at `position` in which none of `regions` starts or ends.
fn between_edges(regions: &Regions<'_>, position: u32) -> Span {
    let next = regions.starts.count_below(position + 1);
    let mut piece =
        Span::new(0, if next < regions.len() { regions.span(next).start } else { u32::MAX });
    for region in std::iter::successors(next.checked_sub(1), |&region| regions.outer(region)) {
        let span = regions.span(region);
        if position < span.end {
            return piece.clipped(span);
        }
        piece.start = piece.start.max(span.end);
    }
    piece
}
