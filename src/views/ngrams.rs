//! `bncx ngrams`

use super::notes::{on_missing_values, with_reasons};
use super::selection::{NGRAM_LENGTHS, Opening, Selection};
use super::{Column, Output, Summary, counted, grouped};
use crate::analysis::measures::per_million;
use crate::analysis::{Grouping, Ngrams};
use crate::error::Result;
use crate::index::Index;

pub(super) const EXAMPLES: &str = "\
With a query, it counts the n-grams that hold a hit.

Examples:
  bncx ngrams 3
  bncx ngrams 2 --by c5 --where mode=spoken
  bncx ngrams 4 --hw end --min-count 5";

#[derive(clap::Args)]
pub(crate) struct NgramsOptions {
    /// The words in each, from 2 to 6
    #[arg(value_parser = clap::value_parser!(u32).range(NGRAM_LENGTHS))]
    n: u32,
    /// The attribute to count by
    #[arg(long, value_name = "ATTR", default_value = "word")]
    by: String,
    /// Keep the case of `word`
    #[arg(long)]
    case: bool,
    /// Leave out what is seen less often
    #[arg(long, visible_alias = "min", value_name = "N", default_value_t = 1)]
    min_count: u64,
    #[command(flatten)]
    opening: Opening,
    #[command(flatten)]
    selection: Selection,
}

impl NgramsOptions {
    pub(super) fn run(&self, index: &Index, out: &mut Output<'_>) -> Result<Summary> {
        let (search, grouping) =
            (index.search(&self.selection.query())?, Grouping::new(index, &[&self.by], self.case)?);
        let (ngrams, words) = (
            Ngrams::count(&search, &grouping, self.n, self.min_count, out.page.end())?,
            search.words_searched()?,
        );
        let mut columns = Column::plain(["ngram", "count", "per_million"]);
        columns.extend(self.opening.column());
        let summary = out.list(columns, ngrams.rows as usize, |row| {
            let (key, count) = ngrams.row(row);
            let cells = [
                grouping.value(&key, 0).into_owned().into(),
                count.into(),
                per_million(count, words).into(),
            ];
            let opening = self
                .opening
                .cell(|| vec![("ngram", self.n.to_string()), ("match", grouping.cql(&key))]);
            Ok(cells.into_iter().chain(opening).collect())
        })?;
        let sentence = format!(
            "{} listed, of {} seen in the {} searched",
            counted(ngrams.rows, "n-gram"),
            grouped(ngrams.occurrences),
            counted(words, "word")
        );
        let hits = if ngrams.occurrences == 0 { search.count()? } else { ngrams.occurrences };
        let mut summary =
            summary.saying(sentence).fact("count", ngrams.occurrences).fact("words", words);
        summary.notes.extend(on_missing_values(index, &[&self.by])?);
        if ngrams.occurrences == 0 && hits > 0 {
            summary.notes.push(format!("no {}-gram holds a whole hit. None crosses a sentence, or without --punctuation a mark", self.n));
        }
        with_reasons(summary, &search, hits)
    }
}
