//! `bncx keywords`

use std::path::PathBuf;

use super::notes::{on_missing_values, with_reasons};
use super::selection::{ByAttributes, Opening, Selection, key_cells};
use super::{Column, Output, Summary, counted};
use crate::analysis::measures::per_million;
use crate::analysis::{Keyword, Keywords};
use crate::error::{Error, Result};
use crate::index::Index;
use crate::query::Query;

pub(super) const EXAMPLES: &str = "\
With a query, it compares only the hits.

Examples:
  bncx keywords --where type=FICTION --by hw
  bncx keywords --where speaker.sex=female --against speaker.sex=male --pos ADJ
  bncx keywords --against-index other-index --sort log_ratio";

#[derive(clap::Args)]
pub(crate) struct KeywordsOptions {
    #[command(flatten)]
    by: ByAttributes,
    /// Compare with the part where this holds [default: all the rest]
    #[arg(long, value_name = "CONDITION")]
    against: Vec<String>,
    /// Compare with another index, or with the part of it that --against names
    #[arg(long, value_name = "DIR")]
    against_index: Option<PathBuf>,
    /// Leave out what the two sides together have less often
    #[arg(long, visible_alias = "min", value_name = "N", default_value_t = 1)]
    min_count: u64,
    /// The measure to sort by, the highest first
    #[arg(long, value_enum, value_name = "MEASURE", default_value = "ll")]
    sort: Measure,
    #[command(flatten)]
    opening: Opening,
    #[command(flatten)]
    pub(super) selection: Selection,
}

#[derive(Clone, Copy, clap::ValueEnum)]
#[value(rename_all = "snake_case")]
enum Measure {
    Count,
    Ll,
    #[value(alias = "log-ratio")]
    LogRatio,
}

impl KeywordsOptions {
    pub(super) fn run(&self, index: &Index, out: &mut Output<'_>) -> Result<Summary> {
        let (study, grouping) = (index.search(&self.selection.query())?, self.by.grouping(index)?);
        let other = self
            .against_index
            .as_ref()
            .map(|path| Index::open(path).map(|other| other.watched_by(index.monitor())))
            .transpose()?;
        let reference = if other.is_some() || !self.against.is_empty() {
            let other = other.as_ref().unwrap_or(index);
            self.by.grouping(other)?;
            other.search(&Query {
                conditions: self.against.clone(),
                under: Vec::new(),
                ..study.query().clone()
            })?
        } else if !study.part().is_chosen() {
            return Err(Error::Invalid(
                "choose a part with --where or --under, or name another index with --against-index"
                    .into(),
            ));
        } else {
            study.in_the_rest()?
        };
        let Keywords { keys, rows, words, reference_words } =
            Keywords::compare(&study, &reference, &grouping)?;
        let score = |Keyword { table, .. }: &Keyword| match self.sort {
            Measure::Count => table.count as f64,
            Measure::Ll => table.log_likelihood(),
            Measure::LogRatio => table.log_ratio(),
        };
        let often_enough =
            rows.iter().filter(|row| row.table.count + row.table.other_count >= self.min_count);
        let mut rows: Vec<(f64, &Keyword)> = often_enough.map(|row| (score(row), row)).collect();
        rows.sort_by(|left, right| right.0.total_cmp(&left.0));

        let mut columns: Vec<Column> = self.by.columns(&[
            "count",
            "per_million",
            "against_count",
            "against_per_million",
            "ll",
            "log_ratio",
        ]);
        columns.extend(self.opening.column());
        let summary = out.list(columns, rows.len(), |row| {
            let Keyword { group, table } = rows[row].1;
            let mut cells = key_cells(&grouping, keys.get(*group));
            for (count, words) in [(table.count, words), (table.other_count, reference_words)] {
                cells.extend([count.into(), per_million(count, words).into()]);
            }
            cells.extend([table.log_likelihood().into(), table.log_ratio().into()]);
            cells.extend(self.opening.cell(|| vec![("match", grouping.cql(keys.get(*group)))]));
            Ok(cells)
        })?;
        let sentence =
            format!("{} against {}", counted(words, "word"), counted(reference_words, "word"));
        let mut summary =
            summary.saying(sentence).fact("words", words).fact("against_words", reference_words);
        summary.notes.extend(on_missing_values(index, &self.by.names)?);
        if let Some(other) = &other {
            let mut names = study.attributes();
            names.extend(self.by.names.iter().map(String::as_str));
            summary.notes.extend(
                on_missing_values(other, &names)?
                    .iter()
                    .map(|note| format!("in the other index: {note}")),
            );
        }
        with_reasons(summary, &study, keys.len() as u64)
    }
}
