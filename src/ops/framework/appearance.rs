//! How running text is written, in a concordance and in a whole text.

use std::ops::Range;

use serde_json::{Map, Value, json};

use crate::corpus::Span;
use crate::error::Result;
use crate::index::{Attribute, Index, Segment};

use crate::render::{AsideStyle, Piece, PieceKind, RenderedText, Style};

/// Each word with the attributes in `show`, and with its tag if `has_tags`.
pub(crate) fn style(
    index: &Index,
    show: &[String],
    has_tags: bool,
    has_signs: bool,
    asides: AsideStyle,
) -> Result<Style> {
    let attributes = show
        .iter()
        .map(|name| index.attribute_named(name))
        .chain(has_tags.then(|| index.tag_attribute()));
    let tags = attributes.map(|attribute| Ok(attribute?.column)).collect::<Result<_>>()?;
    Ok(Style { tags, has_signs, has_turns: false, asides })
}

/// Describes the pieces of one segment's text as JSON.
pub(crate) struct TokenDetails<'a>(Vec<(&'a str, Attribute<'a>)>);

impl<'a> TokenDetails<'a> {
    pub fn new(segment: &'a Segment) -> Result<TokenDetails<'a>> {
        segment
            .attribute_names()
            .map(|name| Ok((name, segment.attribute(name)?)))
            .collect::<Result<_>>()
            .map(TokenDetails)
    }

    /// The tokens of `nodes` are marked as those that the hit stands near.
    pub fn of(&self, line: &RenderedText, pieces: Range<usize>, nodes: &[Span]) -> Value {
        let describe = |piece: &Piece| {
            let (kind, attributes): (&str, Map<String, Value>) = match piece.kind {
                PieceKind::Token { type_id } => (
                    "token",
                    self.0
                        .iter()
                        .map(|(name, values)| (name.to_string(), values.of(type_id).into()))
                        .collect(),
                ),
                PieceKind::Filler => ("text", Map::new()),
                PieceKind::Sign | PieceKind::Event | PieceKind::Turn => ("mark", Map::new()),
                PieceKind::Aside => ("aside", Map::new()),
            };
            let has_space = line.text[..piece.bytes.start].ends_with(' ');
            let text = &line.text[piece.bytes.clone()];
            let mut described = json!({ "kind": kind, "text": text, "space_before": has_space, "attributes": attributes });
            if piece.kind == PieceKind::Turn {
                described["turn"] = text.trim().trim_matches(['<', '>']).into();
            } else if kind == "token"
                && nodes.iter().any(|node| node.positions().contains(&piece.position))
            {
                described["node"] = true.into();
            }
            described
        };
        line.pieces[pieces].iter().map(describe).collect()
    }
}
