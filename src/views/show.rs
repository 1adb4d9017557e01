//! `bncx show`

use std::ops::Range;

use super::appearance::{Appearance, TokenDetails};
use super::texts::describe;
use super::{Cell, Column, Output, Summary};
use crate::corpus::{ANCHOR, record};
use crate::error::{Error, Result};
use crate::index::{Index, Passages};
use crate::query::{AsideStyle, Block, Writer, blocks_for_reading};

pub(super) const EXAMPLES: &str = "\
Examples:
  bncx show REC
  bncx show FIC 12 --context 2 --tags";

#[derive(clap::Args)]
pub(crate) struct ShowOptions {
    /// The id of a text; `bncx texts` lists them
    text: String,
    /// The number of a sentence to show, with those around it
    s: Option<String>,
    /// Show the sentence that has this token, as `start` counts them
    #[arg(long, value_name = "TOKEN", conflicts_with = "s")]
    at: Option<u32>,
    /// The sentences to show on each side
    #[arg(long, value_name = "N", default_value_t = 3)]
    context: usize,
    #[command(flatten)]
    appearance: Appearance,
}

impl ShowOptions {
    pub(super) fn run(&self, index: &Index, out: &mut Output<'_>) -> Result<Summary> {
        let at = index.find_texts(&[&self.text])?[0];
        let (segment, style) =
            (&index.segments()[at.segment], self.appearance.style(index, out, AsideStyle::Whole)?);
        let (writer, outline, details) =
            (Writer::new(segment, &style)?, segment.outline()?, TokenDetails::new(segment)?);
        let (first, mut blocks) = (
            writer.passages.texts.span(at.text).start,
            blocks_for_reading(&writer.passages, at.text),
        );
        blocks.retain(|block| {
            !block.span.is_empty()
                || writer.write(block.span, &block.marks).is_ok_and(|line| !line.text.is_empty())
        });
        let focus = self.focus(&blocks, &writer.passages, at.text)?;
        let shown: Range<usize> = focus.map_or(0..blocks.len(), |focus| {
            focus.saturating_sub(self.context)
                ..blocks.len().min(focus.saturating_add(self.context).saturating_add(1))
        });
        let mut columns = Column::plain([
            "text",
            "s",
            "start",
            "end",
            "element",
            "type",
            "starts_paragraph",
            "focus",
            "speaker",
            "headings",
            "content",
        ]);
        columns.extend(Column::plain(self.appearance.tokens.then_some("tokens")));
        let summary = out.list(columns, shown.len(), |row| {
            let block = &blocks[shown.start + row];
            let wording = writer.write(block.span, &block.marks)?;
            let tokens = self
                .appearance
                .tokens
                .then(|| Cell::Json(details.of(&wording, 0..wording.pieces.len())));
            let cells = [
                index.text_id(at, &writer.passages.texts).into(),
                block.sentence.into(),
                (block.span.start - first).into(),
                (block.span.end - first).into(),
                block.holder.map_or("", |holder| holder.name).into(),
                block
                    .holder
                    .and_then(|holder| record::get(holder.attributes, "type"))
                    .unwrap_or("")
                    .into(),
                Cell::Json(block.starts_paragraph.into()),
                Cell::Json((focus == Some(shown.start + row)).into()),
                block.speaker.into(),
                Cell::Path(outline.titles(block.div)),
                wording.text.into(),
            ];
            Ok(cells.into_iter().chain(tokens).collect())
        })?;
        Ok(describe(
            summary.fact("first_line", shown.start).fact("lines", blocks.len()),
            index,
            at,
            &writer.passages.texts,
        ))
    }

    /// The line that was asked for, if one was.
    fn focus(
        &self,
        blocks: &[Block<'_>],
        passages: &Passages<'_>,
        text: usize,
    ) -> Result<Option<usize>> {
        let missing =
            |what: String| Error::Invalid(format!("the text {} has no {what}", self.text));
        if let Some(token) = self.at {
            let whole = passages.texts.span(text);
            let position = whole.start.saturating_add(token);
            let mut found =
                blocks.iter().position(|block| block.span.positions().contains(&position));
            // An aside with no line of its own is in the line of its anchor.
            if let Some(aside) = passages.asides.holding(position).filter(|_| position < whole.end)
            {
                for aside in passages.asides.outwards(aside)? {
                    let has_anchor = |block: &Block| {
                        block.marks.iter().any(|mark| mark.name == ANCHOR && mark.number == aside)
                    };
                    found = found.or_else(|| blocks.iter().position(has_anchor));
                }
            }
            return found.map(Some).ok_or_else(|| missing(format!("token {token}")));
        }
        let Some(wanted) = &self.s else { return Ok(None) };
        let mut numbers =
            blocks.iter().map(|block| block.sentence).filter(|number| !number.is_empty());
        let hint = match (numbers.next(), numbers.next_back()) {
            (Some(first), last) => format!("they run from {first} to {}", last.unwrap_or(first)),
            _ => "none has a number; use --at".to_owned(),
        };
        let found = blocks.iter().position(|block| block.sentence == wanted);
        found.map(Some).ok_or_else(|| missing(format!("sentence `{wanted}`: {hint}")))
    }
}
