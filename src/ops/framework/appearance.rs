//! How running text is written, in a concordance and in a whole text.

use std::ops::Range;

use serde_json::{Map, Value, json};

use crate::corpus::Span;
use crate::error::Result;
use crate::index::{Attribute, Heads, Index, Segment};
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
pub(crate) struct TokenDetails<'a> {
    attributes: Vec<(&'a str, Attribute<'a>)>,
    /// Present in a treebank.
    heads: Option<Heads<'a>>,
}

/// The tokens of a line that stand out.
#[derive(Clone, Copy, Default)]
pub(crate) struct Highlights<'h> {
    /// The hits of another search that this line's hit stands near.
    pub nodes: &'h [Span],
    /// The positions of the tokens that the query's arrows join.
    pub matched: &'h [u32],
}

impl<'a> TokenDetails<'a> {
    pub fn new(segment: &'a Segment) -> Result<TokenDetails<'a>> {
        let attributes = segment.attribute_names().map(|name| Ok((name, segment.attribute(name)?)));
        Ok(TokenDetails {
            attributes: attributes.collect::<Result<_>>()?,
            heads: segment.has_trees().then(|| segment.heads()).transpose()?,
        })
    }

    /// How many tokens to the right the head of the token at `position` is. A root has 0.
    fn distance_to_head(&self, position: u32) -> Option<i64> {
        let head = self.heads?.of(Span::new(position, position + 1))[0].position(position)?;
        Some(i64::from(head) - i64::from(position))
    }

    pub fn of(
        &self,
        line: &RenderedText,
        pieces: Range<usize>,
        highlights: Highlights<'_>,
    ) -> Value {
        let describe = |piece: &Piece| {
            let (kind, attributes): (&str, Map<String, Value>) = match piece.kind {
                PieceKind::Token { type_id } => (
                    "token",
                    self.attributes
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
            } else if kind == "token" {
                let position = piece.position;
                if highlights.nodes.iter().any(|node| node.positions().contains(&position)) {
                    described["node"] = true.into();
                }
                if highlights.matched.contains(&position) {
                    described["matched"] = true.into();
                }
                if let Some(distance) = self.distance_to_head(position) {
                    described["head"] = distance.into();
                }
            }
            described
        };
        line.pieces[pieces].iter().map(describe).collect()
    }
}
