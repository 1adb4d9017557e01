//! Writes tokens out as running text, and keeps the place of each.

use std::ops::Range;

use crate::corpus::{FILLER, Flags, Line, Span, record};
use crate::error::Result;
use crate::index::{Attribute, Mark, Passages, Segment};

/// Elements that show in the text when they hold no token, and the attributes that describe them.
const SIGNS: [&str; 10] =
    ["pause", "gap", "unclear", "vocal", "event", "pb", "shift", "kinesic", "incident", "anon"];
const DESCRIPTIONS: [&str; 6] = ["desc", "n", "new", "dur", "type", "reason"];

#[derive(Clone, Default)]
pub(crate) struct Style {
    /// Attributes to write after each word, as in `plan/NN1`.
    pub tags: Vec<String>,
    /// Whether pauses, gaps and page breaks show.
    pub has_signs: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum PieceKind {
    Token { type_id: u32 },
    Filler,
    Sign,
}

pub(crate) struct Piece {
    pub kind: PieceKind,
    /// That of the token, or of the next one.
    pub position: u32,
    pub bytes: Range<usize>,
}

pub(crate) struct Wording {
    pub text: String,
    pub pieces: Vec<Piece>,
}

impl Wording {
    /// The pieces from the first token of `span` to its last.
    pub fn pieces_of(&self, span: Span) -> Range<usize> {
        let is_before_token = |position: u32| {
            move |piece: &Piece| {
                (piece.position, matches!(piece.kind, PieceKind::Token { .. })) < (position, true)
            }
        };
        self.pieces.partition_point(is_before_token(span.start))
            ..self.pieces.partition_point(|piece| piece.position < span.end)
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

pub(crate) struct Writer<'a> {
    pub passages: Passages<'a>,
    tags: Vec<Attribute<'a>>,
    has_signs: bool,
}

impl<'a> Writer<'a> {
    pub fn new(segment: &'a Segment, style: &Style) -> Result<Writer<'a>> {
        let tags = style.tags.iter().map(|name| segment.attribute(name)).collect::<Result<_>>()?;
        Ok(Writer { passages: segment.passages()?, tags, has_signs: style.has_signs })
    }

    /// A span of a text. What stands just outside it is left out, but at the text's own ends.
    pub fn passage(&self, text: usize, span: Span) -> Result<Wording> {
        let whole = self.passages.texts.span(text);
        let is_wanted =
            |name: &str| name == "s" || name == FILLER || self.has_signs && SIGNS.contains(&name);
        let mut marks = self.passages.marks_in(text, span, is_wanted);
        marks.retain(|mark| {
            let at = mark.span.start;
            (span.start < at || at == whole.start) && (at < span.end || at == whole.end)
        });
        self.write(span, &marks)
    }

    /// The tokens of `span`, with those of `marks` that show.
    pub fn write(&self, span: Span, marks: &[Mark<'_>]) -> Result<Wording> {
        let tokens = self.passages.tokens.view(span)?;
        let (mut line, mut pieces) = (Line::default(), Vec::with_capacity(span.len() as usize));
        let (mut marks, apart) = (marks.iter().peekable(), Flags::new(false, true, true));
        for position in span.start..=span.end {
            while let Some(mark) = marks.next_if(|mark| mark.span.start <= position) {
                let (kind, start) = match mark.name {
                    FILLER => (
                        PieceKind::Filler,
                        line.filler(record::get(mark.attributes, "text").unwrap_or("")),
                    ),
                    name if self.has_signs && mark.span.is_empty() && SIGNS.contains(&name) => {
                        (PieceKind::Sign, line.token(&sign(mark), apart))
                    }
                    "s" => {
                        line.space();
                        continue;
                    }
                    _ => continue,
                };
                pieces.push(Piece { kind, position, bytes: start..line.len() });
            }
            if position < span.end {
                let type_id = tokens.get(position);
                let word = self.passages.words.of(type_id);
                let start = if self.tags.is_empty() {
                    line.token(word, self.passages.flags[type_id as usize])
                } else {
                    line.token(
                        &self
                            .tags
                            .iter()
                            .fold(word.to_owned(), |word, tag| word + "/" + tag.of(type_id)),
                        apart,
                    )
                };
                pieces.push(Piece {
                    kind: PieceKind::Token { type_id },
                    position,
                    bytes: start..line.len(),
                });
            }
        }
        Ok(Wording { text: line.finish(), pieces })
    }
}

fn sign(mark: &Mark<'_>) -> String {
    match DESCRIPTIONS.iter().find_map(|name| record::get(mark.attributes, name)) {
        Some(description) => format!("<{} {description}>", mark.name),
        None => format!("<{}>", mark.name),
    }
}
