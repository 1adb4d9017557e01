//! A text, or a passage of it, as lines.

use std::ops::Range;

use serde::Serialize;

use super::framework::appearance::{Highlights, TokenDetails, style};
use super::framework::example;
use super::framework::option_groups::OptionGroup;
use super::framework::parameters::options;
use super::texts::describe;
use super::{Cost, Operation, Output, Summary, Tabulate};
use crate::corpus::{ANCHOR, record};
use crate::error::{Error, Result};
use crate::index::{Index, Passages};
use crate::output::{Cell, Column, Page, Row};
use crate::render::{AsideStyle, Block, Renderer, blocks_for_reading};

options! {
    /// Show a text, or the passage around one sentence
    ///
    /// It fails if there is no such text, sentence or token.
    ///
    #[doc = example!(r#"
let passage = index.run(&ops::Show::new().text("FIC").s("12").context(1))?;
assert_eq!(passage.rows[1].sentence, "12");
"#)]
    pub struct Show {
        /// The id of a text; the operation `texts` lists them
        pub text: String = String::new() => positional("TEXT").required(),
        /// The number of a sentence, which is shown with those around it
        pub s: Option<String> = None => positional("S"),
        /// Show the sentence around the token at this position, as in a concordance's column `start`
        pub at: Option<u32> = None => value("TOKEN"),
        /// The number of sentences to show on each side
        pub context: u64 = 3 => value("N"),
        /// Show each word with its tag, as in plan/NN1
        pub tags: bool = false,
        /// Show each word with these attributes, such as hw,c5
        pub show: Vec<String> = Vec::new() => list("ATTRS").under(OptionGroup::Details),
        /// Show pauses, gaps and page breaks in the text, as the terminal always does
        pub marks: bool = false => under(OptionGroup::Details),
        /// Add a column `tokens`, with each token's attributes and spacing
        pub(crate) tokens: bool = false => under(OptionGroup::Details),
    }
}

/// One row of [`Show`]: a sentence, or a paragraph or verse line that has none.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct LineRow {
    /// The id of its text.
    pub text: String,
    /// Its `n`, if it is a sentence.
    pub sentence: String,
    /// Its first token, counted from 0 within the text.
    pub start: u64,
    /// The token after its last.
    pub end: u64,
    /// The innermost paragraph, head, utterance or the like around it.
    pub element: String,
    /// That element's `type`.
    pub kind: String,
    /// Whether it is the first line of that element.
    pub starts_paragraph: bool,
    /// Whether it is the line that was asked for.
    pub is_focus: bool,
    /// The id of its speaker.
    pub speaker: String,
    /// The titles of the divisions around it, outermost first.
    pub headings: Vec<String>,
    /// The line itself.
    pub content: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    tokens: Option<serde_json::Value>,
}

impl Operation for Show {
    type Row = LineRow;
}

impl Tabulate<LineRow> for Show {
    fn cost(&self, _: Page) -> Cost {
        Cost::default()
    }

    fn cells(&self, row: LineRow) -> Row {
        let cells = [
            row.text.into(),
            row.sentence.into(),
            row.start.into(),
            row.end.into(),
            row.element.into(),
            row.kind.into(),
            row.starts_paragraph.into(),
            row.is_focus.into(),
            row.speaker.into(),
            Cell::Path(row.headings),
            row.content.into(),
        ];
        cells.into_iter().chain(row.tokens.map(Cell::Json)).collect()
    }

    fn tabulate(&self, index: &Index, out: &mut Output<'_, LineRow>) -> Result<Summary> {
        if self.at.is_some() && self.s.is_some() {
            return Err(Error::Invalid(
                "give a sentence's number or the option `at`, not both".into(),
            ));
        }
        let at = index.find_texts(&[&self.text])?[0];
        let segment = &index.segments()[at.segment];
        let writer = Renderer::new(
            segment,
            &style(
                index,
                &self.show,
                self.tags,
                self.marks || out.is_for_reading,
                AsideStyle::Whole,
            )?,
        )?;
        let outline = segment.outline()?;
        let details = TokenDetails::new(segment)?;
        let first = writer.passages.texts.span(at.text).start;
        let context = usize::try_from(self.context).unwrap_or(usize::MAX);
        let mut blocks = blocks_for_reading(&writer.passages, at.text);
        blocks.retain(|block| {
            !block.span.is_empty()
                || writer.write(block.span, &block.marks).is_ok_and(|line| !line.text.is_empty())
        });
        let focus = self.focus(&blocks, &writer.passages, at.text)?;
        let shown: Range<usize> = focus.map_or(0..blocks.len(), |focus| {
            focus.saturating_sub(context)
                ..blocks.len().min(focus.saturating_add(context).saturating_add(1))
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
        columns.extend(Column::plain(self.tokens.then_some("tokens")));
        let summary = out.list(columns, shown.len(), |row| {
            let block = &blocks[shown.start + row];
            let wording = writer.write(block.span, &block.marks)?;
            Ok(LineRow {
                text: index.text_id(at, &writer.passages.texts).into(),
                sentence: block.sentence.into(),
                start: (block.span.start - first).into(),
                end: (block.span.end - first).into(),
                element: block.holder.map_or("", |holder| holder.name).into(),
                kind: block
                    .holder
                    .and_then(|holder| record::get(holder.attributes, "type"))
                    .unwrap_or("")
                    .into(),
                starts_paragraph: block.starts_paragraph,
                is_focus: focus == Some(shown.start + row),
                speaker: block.speaker.into(),
                headings: outline.titles(block.div).into_iter().map(str::to_owned).collect(),
                tokens: self
                    .tokens
                    .then(|| details.of(&wording, 0..wording.pieces.len(), Highlights::default())),
                content: wording.text,
            })
        })?;
        Ok(describe(
            summary.fact("first_line", shown.start).fact("lines", blocks.len()),
            index,
            at,
            &writer.passages.texts,
        ))
    }
}

impl Show {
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
            _ => "none has a number; use the option `at`".to_owned(),
        };
        let found = blocks.iter().position(|block| block.sentence == wanted);
        found.map(Some).ok_or_else(|| missing(format!("sentence `{wanted}`: {hint}")))
    }
}
