//! Concordance lines: a hit with its context and its place in the text.

use std::ops::Range;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};

use rayon::prelude::*;
use serde::Serialize;

use super::citation;

use crate::corpus::ids::SegmentId;
use crate::corpus::record::speaker_id;
use crate::corpus::schemes::elements::SPEECH;
use crate::corpus::{Span, record};
use crate::error::Result;
use crate::index::{Entries, Index, Outline, Passages, Sentences, TextAt, Unit};
use crate::query::Found;
use crate::render::{RenderedText, Renderer, Style};
use crate::support::get_or_try_init;

/// Starting the threads takes longer than visiting this many segments in turn.
pub(super) const FEW_SEGMENTS: usize = 2;

/// One line of a concordance.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Hit {
    /// The id of the text.
    pub text: String,
    /// The `n` of the sentence in which the hit starts; empty if there is none.
    pub sentence: String,
    /// The hit's first token, counted from 0 within the text.
    pub start: u64,
    /// The token after its last.
    pub end: u64,
    /// The context before it, spaced as in the source.
    pub left: String,
    /// The hit itself.
    pub matched: String,
    /// The context after it.
    pub right: String,
    /// The titles of the divisions around it, outermost first.
    pub headings: Vec<String>,
    /// The place to cite, such as `2.40`; in the BNC, the sentence's number.
    pub reference: String,
    /// The headword of the dictionary entry that it is in; empty outside entries.
    pub entry: String,
    /// The element of the aside that it is in, such as `note`; empty in the running text.
    pub aside: String,
    /// The id of its speaker; empty outside speech.
    pub speaker: String,
    /// The `n` of the last page break before it.
    pub page: String,
    /// Its value of each key or slot that the option `columns` names.
    pub columns: Vec<String>,
    /// Its cell in each further column of the table of hits that it came from.
    #[serde(skip)]
    pub(crate) codes: Vec<String>,
    /// Each token's attributes and spacing, where a front has asked for them.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) tokens: Option<serde_json::Value>,
}

/// How much of the text a concordance line shows around its hit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Context {
    /// So many tokens on each side, up to 1,000.
    Tokens(u32),
    /// The whole sentence, up to 1,000 tokens on each side. Where sentences are not marked, it is
    /// the paragraph, speech or verse line.
    Sentence,
}

impl Context {
    /// The most tokens on one side. Without a bound, the lines of a text that has no full stops would
    /// take the square of its length.
    pub(crate) const WIDEST: u32 = 1000;
}

#[derive(Default)]
pub(crate) struct Excerpt<'a> {
    pub text: &'a str,
    pub sentence: &'a str,
    pub speaker: &'a str,
    pub page: &'a str,
    pub reference: String,
    pub entry: String,
    pub aside: &'a str,
    /// Counted within the text.
    pub place: Span,
    pub headings: Vec<&'a str>,
    pub wording: RenderedText,
    hit: Span,
}

impl Excerpt<'_> {
    pub fn into_hit(self) -> Hit {
        let [left, matched, right] =
            self.thirds().map(|pieces| self.wording.text_of(pieces).to_owned());
        Hit {
            text: self.text.to_owned(),
            sentence: self.sentence.to_owned(),
            start: self.place.start.into(),
            end: self.place.end.into(),
            left,
            matched,
            right,
            headings: self.headings.into_iter().map(str::to_owned).collect(),
            reference: self.reference,
            entry: self.entry,
            aside: self.aside.to_owned(),
            speaker: self.speaker.to_owned(),
            page: self.page.to_owned(),
            columns: Vec::new(),
            codes: Vec::new(),
            tokens: None,
        }
    }

    /// The pieces to the left of the hit, in it, and to its right.
    pub fn thirds(&self) -> [Range<usize>; 3] {
        let hit = self.wording.pieces_of(self.hit);
        [0..hit.start, hit.clone(), hit.end..self.wording.pieces.len()]
    }
}

/// Opens a segment's columns when a line first needs them.
pub(crate) struct Concordancer<'a> {
    index: &'a Index,
    style: Style,
    segments: Vec<OnceLock<(Renderer<'a>, Outline<'a>, Entries<'a>)>>,
    sentences: Vec<OnceLock<Sentences<'a>>>,
    has_cut_a_sentence: AtomicBool,
    /// The number of lines that each segment is expected to give.
    lines_per_segment: u64,
}

impl<'a> Concordancer<'a> {
    pub fn new(index: &'a Index, style: Style) -> Concordancer<'a> {
        Concordancer {
            index,
            style,
            segments: index.segments().iter().map(|_| OnceLock::new()).collect(),
            sentences: index.segments().iter().map(|_| OnceLock::new()).collect(),
            has_cut_a_sentence: AtomicBool::new(false),
            lines_per_segment: 0,
        }
    }

    /// Says how many lines will be asked for, so that it can prepare where they are many.
    pub fn expect_lines(&mut self, count: u64) {
        self.lines_per_segment = count / self.segments.len().max(1) as u64;
    }

    /// Opens the segments of these hits in parallel, if they are several.
    pub fn prepare_for(&self, hits: &[Found]) -> Result<()> {
        let mut closed = Vec::from_iter(
            hits.iter().map(|hit| hit.at.segment).filter(|&id| self.segments[id].get().is_none()),
        );
        closed.sort_unstable();
        closed.dedup();
        if closed.len() <= FEW_SEGMENTS {
            return Ok(());
        }
        closed
            .into_par_iter()
            .with_max_len(1)
            .try_for_each(|segment_id| self.open(segment_id).map(drop))
    }

    fn open(&self, segment_id: SegmentId) -> Result<&(Renderer<'a>, Outline<'a>, Entries<'a>)> {
        get_or_try_init(&self.segments[segment_id], || {
            let segment = &self.index.segments()[segment_id];
            let mut renderer = Renderer::new(segment, &self.style)?;
            renderer.prepare_for(self.lines_per_segment);
            Ok((renderer, segment.outline()?, segment.entries()?))
        })
    }

    /// The tokens from the start of the sentence to `hit`, and from `hit` to the sentence's end.
    /// `tokens` are the hit's own, or for an event the token beside it.
    fn sentence_sides(&self, at: TextAt, hit: Span, tokens: Span) -> Result<[u32; 2]> {
        let cell = &self.sentences[at.segment];
        let sentences = match cell.get() {
            Some(sentences) => sentences,
            None => {
                let opened = self.index.segments()[at.segment].sentences(Unit::Sentence)?;
                cell.get_or_init(|| opened)
            }
        };
        let passages = self.passages(at.segment)?;
        let stream = passages.asides.stream_at(passages.texts.span(at.text), tokens.start);
        let sides = [
            hit.start.saturating_sub(sentences.around(tokens.start, stream).start),
            sentences.around(tokens.end - 1, stream).end.saturating_sub(hit.end),
        ];
        if sides.iter().any(|&side| side > Context::WIDEST) {
            self.has_cut_a_sentence.store(true, Ordering::Relaxed);
        }
        Ok(sides.map(|side| side.min(Context::WIDEST)))
    }

    /// Whether a line so far shows only part of its sentence, which was too long.
    pub fn has_cut_a_sentence(&self) -> bool {
        self.has_cut_a_sentence.load(Ordering::Relaxed)
    }

    pub fn passages(&self, segment_id: SegmentId) -> Result<&Passages<'a>> {
        Ok(&self.open(segment_id)?.0.passages)
    }

    pub fn excerpt(
        &self,
        Found { at, span: hit, event }: Found,
        context: Context,
    ) -> Result<Excerpt<'a>> {
        let (writer, outline, entries) = self.open(at.segment)?;
        let passages = &writer.passages;
        let text = at.text;
        let whole = passages.texts.span(text);
        let holding = |names: &[&str], position| {
            names.iter().find_map(|name| passages.holding(name, position))
        };
        let (token, mark, speech) = match event {
            None => (Some(hit.start), None, holding(&SPEECH, hit.start)),
            Some(event) => {
                let tree = self.index.segments()[at.segment].region_tree()?;
                let stored = |(name, number)| passages.mark(name, number);
                let speech = tree.around(event).find(|(name, _)| SPEECH.contains(name));
                (
                    tree.token_beside(event, hit.start, whole)?,
                    stored(tree.at(event)),
                    speech.and_then(stored),
                )
            }
        };
        let sides = match context {
            Context::Tokens(count) => [count; 2],
            Context::Sentence => {
                let last = if event.is_some() { token } else { Some(hit.end - 1) };
                match token.zip(last) {
                    Some((first, last)) => {
                        self.sentence_sides(at, hit, Span::new(first, last + 1))?
                    }
                    None => [0, 0],
                }
            }
        };
        let aside = token.and_then(|token| passages.asides.holding(token));
        let mut line = Excerpt {
            text: self.index.text_id(at, &passages.texts),
            aside: aside.map_or("", |aside| passages.asides.element(aside)),
            speaker: speech
                .filter(|_| aside.is_none())
                .map_or("", |speech| speaker_id(speech.attributes)),
            place: Span::new(hit.start - whole.start, hit.end - whole.start),
            wording: writer.passage(text, hit, (token, mark), sides)?,
            hit,
            ..Excerpt::default()
        };
        if let Some(token) = token {
            let page_break = passages.preceding(
                "pb",
                &passages.stream(text, None),
                passages.asides.place_in_running_text(token)?,
            );
            line.page = page_break.and_then(|mark| record::get(mark.attributes, "n")).unwrap_or("");
            line.sentence = passages.first_sentence(Span::new(token, token + 1));
            line.reference = if citation::is_by_sentence(passages, token) {
                line.sentence.to_owned()
            } else {
                citation::reference(passages, outline, text, token)?
            };
            line.entry = writer.headword(entries, token)?;
            line.headings = outline.titles(outline.innermost_at(token)?);
        }
        Ok(line)
    }
}
