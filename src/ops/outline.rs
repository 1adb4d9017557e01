//! The tree of a text's divisions.

use serde::Serialize;

use super::framework::example;
use super::framework::parameters::options;
use super::texts::describe;
use super::{Cost, Operation, Output, Summary, Tabulate};
use crate::error::Result;
use crate::index::Index;
use crate::output::{Cell, Column, Page, Row, counted};
use crate::query::WordCounter;

options! {
    /// Show a text's divisions and headings as a tree
    ///
    /// It fails if no text has that id.
    ///
    #[doc = example!(r#"
let divisions = index.run(&ops::Outline::new().text("FIC"))?;
assert_eq!(divisions.rows[0].depth, 1);
"#)]
    pub struct Outline {
        /// The id of a text; the operation `texts` lists them
        pub text: String = String::new() => positional("TEXT").required(),
    }
}

/// One row of [`Outline`]: a division, in document order.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct DivisionRow {
    /// 1 for a division that lies in no other.
    pub depth: u64,
    /// Its title, or else its type and number in brackets.
    pub label: String,
    /// Empty if it has none.
    pub title: String,
    /// Its `type`.
    pub kind: String,
    /// Its `n`.
    pub n: String,
    /// The `n` of its first sentence.
    pub sentence: String,
    /// Its first token, counted from 0 within the text.
    pub start: u64,
    /// The token after its last.
    pub end: u64,
    /// Its words, with those of its subdivisions and asides.
    pub words: u64,
}

impl Operation for Outline {
    type Row = DivisionRow;
}

impl Tabulate<DivisionRow> for Outline {
    fn cost(&self, _: Page) -> Cost {
        Cost::default()
    }

    fn cells(&self, row: DivisionRow) -> Row {
        let names = [row.label, row.title, row.kind, row.n, row.sentence].map(Cell::from);
        [row.depth.into()]
            .into_iter()
            .chain(names)
            .chain([row.start, row.end, row.words].map(Cell::from))
            .collect()
    }

    fn tabulate(&self, index: &Index, out: &mut Output<'_, DivisionRow>) -> Result<Summary> {
        let at = index.find_texts(&[&self.text])?[0];
        let segment = &index.segments()[at.segment];
        let (passages, outline, mut counter) =
            (segment.passages()?, segment.outline()?, WordCounter::new(segment)?);
        let (divs, first) =
            (passages.numbers_of("div", at.text), passages.texts.span(at.text).start);
        let mut words = divs
            .clone()
            .map(|div| counter.count(at.text, outline.divs.span(div)))
            .collect::<Result<Vec<_>>>()?;
        let asides = passages.asides;
        for aside in asides
            .in_text(passages.texts.span(at.text))
            .filter(|&aside| asides.is_searched(aside, &[]))
        {
            let own = counter.count(at.text, asides.span(aside))?;
            for (div, _) in asides.standing_in("div", aside..aside + 1)? {
                words[div - divs.start] += own;
            }
        }
        let columns =
            Column::plain(["depth", "label", "title", "type", "n", "s", "start", "end", "words"]);
        let summary = out.list(columns, divs.len(), |row| {
            let (div, span) = (divs.start + row, outline.divs.span(divs.start + row));
            let [kind, number] =
                ["type", "n"].map(|name| outline.div_tags.value(div, name).unwrap_or(""));
            let untitled = || {
                format!(
                    "[{}]",
                    format!("{} {number}", if kind.is_empty() { "div" } else { kind }).trim_end()
                )
            };
            Ok(DivisionRow {
                depth: outline.outwards(Some(div)).count() as u64,
                label: outline.title(div).map_or_else(untitled, str::to_owned),
                title: outline.title(div).unwrap_or("").into(),
                kind: kind.into(),
                n: number.into(),
                sentence: passages.first_sentence(span).into(),
                start: (span.start - first).into(),
                end: (span.end - first).into(),
                words: words[row].into(),
            })
        })?;
        Ok(describe(
            summary.saying(counted(divs.len() as u64, "division")),
            index,
            at,
            &passages.texts,
        ))
    }
}
