//! `bncx collocates`

use super::notes::{on_missing_values, with_reasons};
use super::selection::{ByAttributes, Opening, Selection, key_cells, parse_window};
use super::{Cell, Output, Summary, counted};
use crate::analysis::CollocateOptions;
use crate::analysis::measures::Contingency;
use crate::error::Result;
use crate::index::Index;
use crate::query::{Ambiguity, Test, Window, tag_attribute, token_test};

pub(super) const EXAMPLES: &str = "\
Examples:
  bncx collocates --hw tea --by hw
  bncx collocates '{heavy/A}' --window 0,1 --tag 'NN*' --sort log_dice";

#[derive(clap::Args)]
pub(crate) struct CollocatesOptions {
    #[command(flatten)]
    by: ByAttributes,
    /// The tokens on each side of a hit, or on its left and its right
    #[arg(long, value_name = "N|LEFT,RIGHT", default_value = "5", value_parser = parse_window)]
    window: Window,
    /// Only collocates with this tag; it takes * and ?
    #[arg(long, value_name = "TAG")]
    tag: Option<String>,
    /// Leave out what is seen less often in the window
    #[arg(long, visible_alias = "min", value_name = "N", default_value_t = 5)]
    min_count: u64,
    /// The measure to sort by, the highest first
    #[arg(long, value_enum, value_name = "MEASURE", default_value = "ll")]
    sort: Measure,
    #[command(flatten)]
    opening: Opening,
    #[command(flatten)]
    selection: Selection,
}

#[derive(Clone, Copy, clap::ValueEnum)]
#[value(rename_all = "snake_case")]
enum Measure {
    Count,
    Mi,
    Mi3,
    T,
    Z,
    Ll,
    #[value(alias = "log-dice", alias = "logdice")]
    LogDice,
    #[value(alias = "log-ratio")]
    LogRatio,
}

impl Measure {
    fn of(self, table: Contingency, hits: u64) -> f64 {
        match self {
            Measure::Count => table.count as f64,
            Measure::Mi => table.mi(),
            Measure::Mi3 => table.mi3(),
            Measure::T => table.t(),
            Measure::Z => table.z(),
            Measure::Ll => table.log_likelihood(),
            Measure::LogDice => table.log_dice(hits),
            Measure::LogRatio => table.log_ratio(),
        }
    }
}

impl CollocatesOptions {
    pub(super) fn run(&self, index: &Index, out: &mut Output<'_>) -> Result<Summary> {
        let (search, grouping) = (index.search(&self.selection.query())?, self.by.grouping(index)?);
        let tag = self
            .tag
            .as_ref()
            .map(|tag| token_test(index, tag_attribute(index), tag, Ambiguity::Exact))
            .transpose()?;
        let words_only = (!search.query().has_punctuation).then(|| Test::Punctuation.negated());
        let filter = Test::And(tag.iter().cloned().chain(words_only).collect());
        let found = search.collocation(&CollocateOptions {
            grouping: &grouping,
            window: self.window,
            filter,
            least: self.min_count,
        })?;
        let mut rows: Vec<_> = found
            .rows
            .iter()
            .map(|(key, table)| (self.sort.of(*table, found.hits), key, *table))
            .collect();
        rows.sort_by(|left, right| right.0.total_cmp(&left.0));

        let mut columns = self.by.columns(&[
            "count",
            "expected",
            "mi",
            "mi3",
            "t",
            "z",
            "ll",
            "log_dice",
            "log_ratio",
        ]);
        columns.extend(self.opening.column());
        let summary = out.list(columns, rows.len(), |row| {
            let (_, key, table) = rows[row];
            let mut cells = key_cells(&grouping, key);
            cells.extend([table.count.into(), table.expected().into()]);
            cells.extend(
                <Measure as clap::ValueEnum>::value_variants()[1..]
                    .iter()
                    .map(|measure| Cell::from(measure.of(table, found.hits))),
            );
            cells.extend(self.opening.cell(|| {
                let token = grouping.cql(key);
                let with_tag = tag.as_ref().map(|tag| format!("[{tag} & {}", &token[1..]));
                vec![
                    ("around", format!("{},{}", self.window.left, self.window.right)),
                    ("match", with_tag.unwrap_or(token)),
                ]
            }));
            Ok(cells)
        })?;
        let mut summary = summary
            .of_hits(found.hits, None, search.words_searched()?)
            .fact("window_tokens", found.window_tokens);
        summary.sentence += &format!("; {} in their window", counted(found.window_tokens, "token"));
        if rows.is_empty() && found.hits > 0 && self.min_count > 1 {
            summary.notes.push(format!(
                "nothing is seen {} times in the window; try a lower --min-count",
                self.min_count
            ));
        }
        summary.notes.extend(on_missing_values(index, &self.by.names)?);
        with_reasons(summary, &search, found.hits)
    }
}
