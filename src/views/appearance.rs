//! The options for how running text is written, which `query` and `show` share.

use std::ops::Range;

use serde_json::{Map, Value, json};

use super::Output;
use crate::error::Result;
use crate::index::{Attribute, Index, Segment};
use crate::query::{AsideStyle, Piece, PieceKind, Style, Wording, tag_attribute};

#[derive(clap::Args)]
pub(super) struct Appearance {
    /// Write each word with its tag, as in plan/NN1
    #[arg(long)]
    tags: bool,
    /// Write each word with these attributes
    #[arg(long, value_name = "ATTRS", value_delimiter = ',')]
    show: Vec<String>,
    /// Write pauses, gaps and page breaks into the text, as a table always does
    #[arg(long)]
    marks: bool,
    /// Add a column `tokens`, with each token's attributes and spacing
    #[arg(long)]
    pub tokens: bool,
}

impl Appearance {
    pub fn style(&self, index: &Index, out: &Output<'_>, asides: AsideStyle) -> Result<Style> {
        let names =
            self.show.iter().map(String::as_str).chain(self.tags.then(|| tag_attribute(index)));
        let tags = names
            .map(|name| index.attribute_named(name).map(str::to_owned))
            .collect::<Result<_>>()?;
        Ok(Style { tags, asides, has_signs: self.marks || out.is_for_reading })
    }
}

/// Describes the pieces of one segment's wordings as JSON.
pub(super) struct TokenDetails<'a>(Vec<(&'a str, Attribute<'a>)>);

impl<'a> TokenDetails<'a> {
    pub fn new(segment: &'a Segment) -> Result<TokenDetails<'a>> {
        segment
            .attribute_names()
            .map(|name| Ok((name, segment.attribute(name)?)))
            .collect::<Result<_>>()
            .map(TokenDetails)
    }

    pub fn of(&self, wording: &Wording, pieces: Range<usize>) -> Value {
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
                PieceKind::Sign => ("mark", Map::new()),
                PieceKind::Aside => ("aside", Map::new()),
            };
            let (text, has_space) = (
                &wording.text[piece.bytes.clone()],
                wording.text[..piece.bytes.start].ends_with(' '),
            );
            json!({ "kind": kind, "text": text, "space_before": has_space, "attributes": attributes })
        };
        wording.pieces[pieces].iter().map(describe).collect()
    }
}
