//! `bncx freq`

use super::notes::{on_missing_values, with_reasons};
use super::selection::{ByAttributes, Opening, Selection, key_cells};
use super::{Output, Summary, counted};
use crate::analysis::measures::per_million;
use crate::analysis::{Dispersion, FrequencyList};
use crate::error::Result;
use crate::index::Index;

pub(super) const EXAMPLES: &str = "\
Examples:
  bncx freq --by hw
  bncx freq --by word,c5 --hw say
  bncx freq --by hw --pos ADJ --where type=FICTION --dispersion --format csv";

#[derive(clap::Args)]
pub(crate) struct FreqOptions {
    #[command(flatten)]
    by: ByAttributes,
    /// Leave out what is seen less often
    #[arg(long, visible_alias = "min", value_name = "N", default_value_t = 1)]
    min_count: u64,
    /// Add the texts that hold each row (range), its DP and Juilland's D
    #[arg(long)]
    dispersion: bool,
    #[command(flatten)]
    opening: Opening,
    #[command(flatten)]
    pub(super) selection: Selection,
}

impl FreqOptions {
    pub(super) fn run(&self, index: &Index, out: &mut Output<'_>) -> Result<Summary> {
        let (search, grouping) = (index.search(&self.selection.query())?, self.by.grouping(index)?);
        let (list, words) = (FrequencyList::count(&search, &grouping)?, search.words_searched()?);
        let dispersion =
            self.dispersion.then(|| Dispersion::measure(&search, &grouping, &list)).transpose()?;
        let figures = ["count", "per_million", "range", "dp", "juilland_d"];
        let mut columns =
            self.by.columns(&figures[..if self.dispersion { figures.len() } else { 2 }]);
        columns.extend(self.opening.column());
        let ranked = list.ranked(self.min_count);
        let summary = out.list(columns, ranked.len(), |row| {
            let group = ranked[row];
            let (key, count) = (list.keys.get(group), list.counts[group as usize]);
            let mut cells = key_cells(&grouping, key);
            cells.extend([count.into(), per_million(count, words).into()]);
            if let Some(spread) = &dispersion {
                cells.extend([
                    spread.range(group).into(),
                    spread.dp(group).into(),
                    spread.juilland_d(group).into(),
                ]);
            }
            cells.extend(self.opening.cell(|| vec![("match", grouping.cql(key))]));
            Ok(cells)
        })?;
        let mut summary = summary.of_hits(list.total(), None, words);
        if !search.query().names_tokens() {
            summary.sentence = format!(
                "{} in the {} searched",
                counted(ranked.len() as u64, "value"),
                counted(words, "word")
            );
        }
        summary.notes.extend(on_missing_values(index, &self.by.names)?);
        with_reasons(summary, &search, list.total())
    }
}
