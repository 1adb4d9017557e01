//! `bncx outline`

use super::texts::describe;
use super::{Column, Output, Summary, counted};
use crate::error::Result;
use crate::index::Index;
use crate::query::WordCounter;

pub(super) const EXAMPLES: &str = "\
Example:
  bncx outline FIC";

#[derive(clap::Args)]
pub(crate) struct OutlineOptions {
    /// The id of a text; `bncx texts` lists them
    text: String,
}

impl OutlineOptions {
    pub(super) fn run(&self, index: &Index, out: &mut Output<'_>) -> Result<Summary> {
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
            Ok(vec![
                (outline.outwards(Some(div)).count() as u64).into(),
                outline.title(div).map_or_else(untitled, str::to_owned).into(),
                outline.title(div).unwrap_or("").into(),
                kind.into(),
                number.into(),
                passages.first_sentence(span).into(),
                (span.start - first).into(),
                (span.end - first).into(),
                words[row].into(),
            ])
        })?;
        Ok(describe(
            summary.saying(counted(divs.len() as u64, "division")),
            index,
            at,
            &passages.texts,
        ))
    }
}
