//! `bncx dispersion`

use super::notes::with_reasons;
use super::selection::{Opening, Selection};
use super::{Cell, Column, Look, Output, Summary};
use crate::analysis::measures::per_million;
use crate::analysis::strips;
use crate::error::Result;
use crate::index::Index;
use crate::query::exactly;
use crate::query::metadata::{Key, text_value};

pub(super) const EXAMPLES: &str = "\
Each text with hits gets a row, the one with the most first.

Example:
  bncx dispersion --hw storm";

#[derive(clap::Args)]
pub(crate) struct DispersionOptions {
    #[command(flatten)]
    opening: Opening,
    #[command(flatten)]
    selection: Selection,
}

impl DispersionOptions {
    pub(super) fn run(&self, index: &Index, out: &mut Output<'_>) -> Result<Summary> {
        let search = index.search(&self.selection.query())?;
        let (texts, words) = (
            index.map_segments(|_, segment| segment.texts())?,
            search.part().words_by_text(index)?,
        );
        let mut rows: Vec<_> = strips(&search)?
            .into_iter()
            .map(|(at, bins)| (bins.iter().map(|&hits| u64::from(hits)).sum::<u64>(), at, bins))
            .collect();
        rows.sort_by_key(|&(hits, ..)| !hits);
        let mut columns = Column::plain(["text", "count", "words", "per_million"]);
        columns.extend(
            [Column::new("title", Look::Hidden), Column::new("plot", Look::Strip)]
                .into_iter()
                .chain(self.opening.column()),
        );
        let summary = out.list(columns, rows.len(), |row| {
            let &(hits, at, bins) = &rows[row];
            let (words, [id, title]) = (
                words[at.segment][at.text],
                ["id", "title"].map(|key| text_value(index, at, &texts[at.segment], key)),
            );
            let cells = [
                id.into(),
                hits.into(),
                words.into(),
                per_million(hits, words.into()).into(),
                title.into(),
                Cell::Json(bins.to_vec().into()),
            ];
            Ok(cells
                .into_iter()
                .chain(self.opening.cell(|| vec![("where", exactly(&Key::Text("id".into()), id))]))
                .collect())
        })?;
        let (hits, searched) = (
            rows.iter().map(|&(hits, ..)| hits).sum(),
            words.iter().flatten().map(|&words| u64::from(words)).sum(),
        );
        with_reasons(summary.of_hits(hits, Some(rows.len() as u64), searched), &search, hits)
    }
}
