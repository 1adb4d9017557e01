//! Writes tokens out as running text, and keeps the place of each.

use std::ops::Range;

use crate::corpus::ids::{TextId, TypeId};
use crate::corpus::schemes::elements::SPEECH;
use crate::corpus::{ANCHOR, FILLER, Flags, Line, ShortWord, Span, record};
use crate::error::Result;
use crate::index::{Attribute, Entries, Passages, Segment, StoredRegion, Stream};

/// Elements that show in the text when they hold no token, and the attributes that describe them.
const SIGNS: [&str; 10] =
    ["pause", "gap", "unclear", "vocal", "event", "pb", "shift", "kinesic", "incident", "anon"];
const DESCRIPTIONS: [&str; 6] = ["desc", "n", "new", "dur", "type", "reason"];

/// The tokens of a brief aside, and the asides on each side of a hit, that a line has room for.
const BRIEF_TOKENS: u32 = 12;
const ASIDES_ON_A_SIDE: usize = 8;

#[derive(Clone, Default)]
pub(crate) struct Style {
    /// Attributes to write after each word, as in `plan/NN1`.
    pub tags: Vec<String>,
    /// Whether pauses, gaps and page breaks show.
    pub has_signs: bool,
    /// Whether each change of speaker in a passage shows, as in `<PS002>`.
    pub has_turns: bool,
    pub asides: AsideStyle,
}

/// How much of an aside is written where it stands, as in `[note: Built in 1820]`.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum AsideStyle {
    #[default]
    Omitted,
    Brief,
    Whole,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum PieceKind {
    Token {
        type_id: TypeId,
    },
    Filler,
    Sign,
    /// The sign of the event that is the hit.
    Event,
    /// The sign of a new speaker.
    Turn,
    /// A whole aside, or one bracket of the aside that has the hit.
    Aside,
}

pub(crate) struct Piece {
    pub kind: PieceKind,
    /// That of the token, or of the next one.
    pub position: u32,
    pub bytes: Range<usize>,
}

#[derive(Default)]
pub(crate) struct RenderedText {
    pub text: String,
    pub pieces: Vec<Piece>,
}

impl RenderedText {
    /// The pieces from the first token of `span` to its last, or that of the event that is the hit.
    pub fn pieces_of(&self, span: Span) -> Range<usize> {
        let is_inside = |piece: &Piece| {
            piece.kind == PieceKind::Event
                || matches!(piece.kind, PieceKind::Token { .. })
                    && span.positions().contains(&piece.position)
        };
        let first = self.pieces.iter().position(is_inside).unwrap_or(0);
        first..self.pieces.iter().rposition(is_inside).map_or(first, |last| last + 1)
    }

    pub fn text_of(&self, pieces: Range<usize>) -> &str {
        match &self.pieces[pieces] {
            [] => "",
            [first, .., last] | [first @ last] => {
                self.text[first.bytes.start..last.bytes.end].trim()
            }
        }
    }
}

#[derive(Default)]
struct Draft {
    /// The place in document order of the event that is the hit.
    event: Option<u32>,
    /// Who speaks at the end of the line so far.
    speaker: String,
    line: Line,
    pieces: Vec<Piece>,
}

impl Draft {
    fn add(&mut self, kind: PieceKind, position: u32, text: &str, flags: Flags) {
        let start = self.line.token(text, flags);
        self.pieces.push(Piece { kind, position, bytes: start..self.line.len() });
    }

    fn finish(self) -> RenderedText {
        RenderedText { text: self.line.finish(), pieces: self.pieces }
    }
}

pub(crate) struct Renderer<'a> {
    pub passages: Passages<'a>,
    /// The words of the first types, which are the commonest, if they have been unpacked.
    common_words: Vec<Option<ShortWord>>,
    tags: Vec<Attribute<'a>>,
    has_signs: bool,
    has_turns: bool,
    asides: AsideStyle,
}

impl<'a> Renderer<'a> {
    pub fn new(segment: &'a Segment, style: &Style) -> Result<Renderer<'a>> {
        let tags = style.tags.iter().map(|name| segment.attribute(name)).collect::<Result<_>>()?;
        Ok(Renderer {
            passages: segment.passages()?,
            common_words: Vec::new(),
            tags,
            has_signs: style.has_signs,
            has_turns: style.has_turns,
            asides: style.asides,
        })
    }

    /// Unpacks the commonest words and indexes the regions, if so many lines are to be written that this pays.
    pub fn prepare_for(&mut self, lines: u64) {
        const MANY_LINES: u64 = 1000;
        const MOST_TYPES: u64 = 1 << 16;
        if lines < MANY_LINES {
            return;
        }
        self.passages.index_starts();
        if self.tags.is_empty() {
            let words = self
                .passages
                .words
                .first(MOST_TYPES.min(4 * lines) as usize)
                .into_iter()
                .zip(self.passages.flags);
            self.common_words = words.map(|(word, &flags)| ShortWord::new(word, flags)).collect();
        }
    }

    /// `hit` with so many tokens on its left and right. Where those reach out of an aside, they go on
    /// in the text that it stands in. `token` is its first, or the one beside its `event`.
    pub fn passage(
        &self,
        text: TextId,
        hit: Span,
        (token, event): (Option<u32>, Option<StoredRegion<'a>>),
        [left, right]: [u32; 2],
    ) -> Result<RenderedText> {
        let stream =
            self.passages.stream(text, token.and_then(|token| self.passages.asides.holding(token)));
        let span = hit.widened(left, right).clipped(stream.span);
        let mut marks = self.marks(&stream, span, hit);
        if let Some(event) = event.filter(|event| !marks.contains(event)) {
            marks.insert(marks.partition_point(|mark| mark.order < event.order), event);
        }
        let mut draft = Draft { event: event.map(|event| event.order), ..Draft::default() };
        if self.has_turns {
            let speech = SPEECH.iter().find_map(|name| self.passages.holding(name, span.start));
            draft.speaker =
                speech.map_or("", |speech| record::speaker_id(speech.attributes)).to_owned();
        }
        let Some(aside) = stream.aside.filter(|_| self.asides != AsideStyle::Omitted) else {
            return self.append(&mut draft, span, &marks).map(|()| draft.finish());
        };
        let host = self.passages.stream(text, self.passages.asides.host(aside)?);
        let anchor = self.passages.asides.anchor(aside);
        let place = Span::new(anchor, anchor);
        let left = left - (hit.start - span.start);
        let right = right - (span.end - hit.end);
        let order = self.passages.mark(ANCHOR, aside).map_or(0, |anchor| anchor.order);
        let beside = |span: Span, anchors: Range<usize>, is_before: bool| {
            let mut marks = self.marks_with_anchors(&host, span, anchors);
            marks.retain(|mark| {
                (mark.order < order) == is_before
                    && (mark.span.start == anchor || is_inside(mark, span, &host))
            });
            marks
        };
        if left > 0 {
            let before = place.widened(left, 0).clipped(host.span);
            self.append(
                &mut draft,
                before,
                &beside(before, aside.saturating_sub(ASIDES_ON_A_SIDE)..aside, true),
            )?;
            let opening = format!("[{}:", self.passages.asides.element(aside));
            draft.add(PieceKind::Aside, span.start, &opening, Flags::new(false, true, true));
        }
        self.append(&mut draft, span, &marks)?;
        if right > 0 {
            draft.add(PieceKind::Aside, span.end, "]", Flags::default());
            let after = place.widened(0, right).clipped(host.span);
            self.append(
                &mut draft,
                after,
                &beside(after, aside + 1..aside + 1 + ASIDES_ON_A_SIDE, false),
            )?;
        }
        Ok(draft.finish())
    }

    /// The headword of the entry that has the token at `position`; empty outside entries.
    pub fn headword(&self, entries: &Entries<'_>, position: u32) -> Result<String> {
        let Some(entry) = entries.at(position)? else { return Ok(String::new()) };
        let span = entries.headwords(entry)[0];
        let mut line = Line::default();
        for type_id in self.passages.tokens.view(span)?.iter().take(BRIEF_TOKENS as usize * 4) {
            line.token(self.passages.words.of(type_id), self.passages.flags[type_id as usize]);
        }
        Ok(line.finish())
    }

    /// What shows in `span`. What stands just outside it is left out, but at the stream's own ends.
    fn marks(&self, stream: &Stream, span: Span, hit: Span) -> Vec<StoredRegion<'a>> {
        let inside = self
            .passages
            .anchors_in(stream, Span::new(hit.start + 1, hit.end.max(hit.start + 2) - 1));
        let near = inside.start.saturating_sub(ASIDES_ON_A_SIDE)
            ..inside.end.max(inside.start) + ASIDES_ON_A_SIDE;
        let near = if hit.len() == 1 { near.start..inside.start + ASIDES_ON_A_SIDE } else { near };
        let mut marks = self.marks_with_anchors(stream, span, near);
        marks.retain(|mark| {
            is_inside(mark, span, stream)
                && (mark.name != ANCHOR
                    || span != hit
                    || (span.start + 1..span.end).contains(&mark.span.start))
        });
        marks
    }

    /// The marks that start in `span` or at its end, with only those of its anchors that are `wanted`.
    fn marks_with_anchors(
        &self,
        stream: &Stream,
        span: Span,
        wanted: Range<usize>,
    ) -> Vec<StoredRegion<'a>> {
        let is_wanted = |name: &str| {
            name == "s"
                || name == FILLER
                || self.has_signs && SIGNS.contains(&name)
                || self.has_turns && SPEECH.contains(&name)
        };
        let mut marks = self.passages.marks_in(stream, span, is_wanted);
        let anchors = self.passages.anchors_in(stream, span);
        let anchors = anchors.start.max(wanted.start)..anchors.end.min(wanted.end);
        marks.extend(anchors.filter_map(|anchor| self.passages.mark(ANCHOR, anchor)));
        marks.sort_by_key(|mark| mark.order);
        marks
    }

    /// The tokens of `span`, with those of `marks` that show.
    pub fn write(&self, span: Span, marks: &[StoredRegion<'_>]) -> Result<RenderedText> {
        let mut draft = Draft::default();
        self.append(&mut draft, span, marks).map(|()| draft.finish())
    }

    fn append(&self, draft: &mut Draft, span: Span, marks: &[StoredRegion<'_>]) -> Result<()> {
        let tokens = self.passages.tokens.view(span)?;
        let apart = Flags::new(false, true, true);
        let mut marks = marks.iter().peekable();
        draft.pieces.reserve(span.len() as usize + marks.len());
        draft.line.reserve(span.len() as usize);
        for position in span.start..=span.end {
            while let Some(mark) = marks.next_if(|mark| mark.span.start <= position) {
                match mark.name {
                    _ if draft.event == Some(mark.order) => {
                        draft.add(PieceKind::Event, position, &sign(mark), apart)
                    }
                    name if self.has_turns && SPEECH.contains(&name) => {
                        let speaker = record::speaker_id(mark.attributes);
                        if std::mem::replace(&mut draft.speaker, speaker.to_owned()) != speaker
                            && !speaker.is_empty()
                        {
                            draft.add(PieceKind::Turn, position, &format!("<{speaker}>"), apart);
                        }
                    }
                    FILLER => {
                        let start =
                            draft.line.filler(record::get(mark.attributes, "text").unwrap_or(""));
                        draft.pieces.push(Piece {
                            kind: PieceKind::Filler,
                            position,
                            bytes: start..draft.line.len(),
                        });
                    }
                    ANCHOR if self.asides != AsideStyle::Omitted => {
                        draft.add(
                            PieceKind::Aside,
                            position,
                            &self.aside(mark.number)?,
                            Flags::new(false, true, false),
                        );
                    }
                    name if self.has_signs && mark.span.is_empty() && SIGNS.contains(&name) => {
                        draft.add(PieceKind::Sign, position, &sign(mark), apart);
                    }
                    "s" => draft.line.space(),
                    _ => {}
                }
            }
            if position < span.end {
                let type_id = tokens.get(position);
                let kind = PieceKind::Token { type_id };
                let follows_aside =
                    draft.pieces.last().is_some_and(|last| last.kind == PieceKind::Aside);
                if let Some(Some(word)) = self.common_words.get(type_id as usize)
                    && !follows_aside
                {
                    let start = draft.line.short_token(word);
                    draft.pieces.push(Piece { kind, position, bytes: start..draft.line.len() });
                } else if self.tags.is_empty() {
                    let word = self.passages.words.of(type_id);
                    let flags = self.passages.flags[type_id as usize];
                    // A word that follows an aside with no space would seem to be part of it.
                    if !flags.is_punctuation() && follows_aside {
                        draft.line.space();
                    }
                    draft.add(kind, position, word, flags);
                } else {
                    let word = self.passages.words.apart(type_id);
                    let tagged = self
                        .tags
                        .iter()
                        .fold(word.to_owned(), |word, tag| word + "/" + tag.of(type_id));
                    draft.add(kind, position, &tagged, apart);
                }
            }
        }
        Ok(())
    }

    fn aside(&self, aside: usize) -> Result<String> {
        let whole = self.passages.asides.span(aside);
        let stream = self.passages.stream(self.passages.texts.at(whole.start), Some(aside));
        let (span, anchors) = match self.asides {
            AsideStyle::Whole => (whole, 0..usize::MAX),
            _ => (Span::new(whole.start, whole.end.min(whole.start + BRIEF_TOKENS)), 0..0),
        };
        let text = self.write(span, &self.marks_with_anchors(&stream, span, anchors))?.text;
        Ok(format!(
            "[{}: {text}{}]",
            self.passages.asides.element(aside),
            if span == whole { "" } else { " …" }
        ))
    }
}

fn is_inside(mark: &StoredRegion<'_>, span: Span, stream: &Stream) -> bool {
    let at = mark.span.start;
    (span.start < at || at == stream.span.start) && (at < span.end || at == stream.span.end)
}

fn sign(mark: &StoredRegion<'_>) -> String {
    match DESCRIPTIONS.iter().find_map(|name| record::get(mark.attributes, name)) {
        Some(description) => format!("<{} {description}>", mark.name),
        None => format!("<{}>", mark.name),
    }
}
