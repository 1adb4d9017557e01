//! What one part has more of than another.

use std::path::PathBuf;

use super::drill_down::{self, DrillDown};
use super::notes::{on_missing_values, with_reasons};
use super::parameters::{choices, options};
use super::{NoteKind, Operation, Output, Summary, Tabulate};
use crate::analysis::measures::per_million;
use crate::analysis::{self, Grouping, Keyword};
use crate::error::{Error, Result};
use crate::index::Index;
use crate::output::{Row, counted};
use crate::query::{Query, Scope, Search};

options! {
    /// Find what one part has more of than another
    pub struct Keywords {
        /// The attributes to count by, such as hw or word,c5
        pub by: Vec<String> = vec!["word".into()] => list("ATTRS"),
        /// Keep the case of `word`
        pub case: bool = false,
        /// Compare with the part where this holds, and not with all the rest
        pub against: Vec<String> = Vec::new() => value("CONDITION"),
        /// Compare with another index, or with the part of it that the option `against` names
        pub against_index: Option<PathBuf> = None => value("DIR"),
        /// Leave out what the two sides together have less often
        pub min_count: u64 = 1 => value("N").alias("min"),
        /// The measure to sort by, the highest first
        pub sort: KeywordMeasure = KeywordMeasure::LogLikelihood => value("MEASURE"),
        /// Add a column `open`: the options that make a concordance list the row's hits
        pub(crate) with_open: bool = false,
        /// The part to study, and the hits to compare if they are not all words
        pub query: Query = Query::default(),
    }
}

/// A field of [`KeywordRow`] to sort by.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[expect(missing_docs, reason = "each is the field of its name")]
pub enum KeywordMeasure {
    Count,
    LogLikelihood,
    LogRatio,
}

choices!(KeywordMeasure { "count" => Count, "ll" => LogLikelihood, "log_ratio" => LogRatio });

/// One row of [`Keywords`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct KeywordRow {
    /// One for each of `by`.
    pub values: Vec<String>,
    /// In the part that is studied.
    pub count: u64,
    /// Per million of that part's size.
    pub per_million: f64,
    /// In what it is compared with.
    pub against_count: u64,
    /// Per million of that side's size.
    pub against_per_million: f64,
    /// Negative where the studied part has the lower rate.
    pub log_likelihood: f64,
    /// The binary logarithm of the ratio of the rates.
    pub log_ratio: f64,
    open: DrillDown,
}

impl Operation for Keywords {
    type Row = KeywordRow;
}

impl Tabulate<KeywordRow> for Keywords {
    fn tabulate(&self, index: &Index, out: &mut Output<'_, KeywordRow>) -> Result<Summary> {
        let study = index.search(&self.query)?;
        let grouping = Grouping::new(index, &self.by, self.case)?;
        let other = self
            .against_index
            .as_ref()
            .map(|path| Index::open(path).map(|other| other.watched_by(index.monitor())))
            .transpose()?;
        let reference = self.reference(&study, other.as_ref())?;
        let analysis::Keywords { keys, rows, words, reference_words } =
            analysis::Keywords::compare(&study, &reference, &grouping)?;
        let score = |Keyword { table, .. }: &Keyword| match self.sort {
            KeywordMeasure::Count => table.count as f64,
            KeywordMeasure::LogLikelihood => table.log_likelihood(),
            KeywordMeasure::LogRatio => table.log_ratio(),
        };
        let often_enough =
            rows.iter().filter(|row| row.table.count + row.table.other_count >= self.min_count);
        let mut rows: Vec<(f64, &Keyword)> = often_enough.map(|row| (score(row), row)).collect();
        rows.sort_by(|left, right| right.0.total_cmp(&left.0));
        let mut columns = drill_down::columns(
            &self.by,
            &["count", "per_million", "against_count", "against_per_million", "ll", "log_ratio"],
        );
        columns.extend(DrillDown::column(self.with_open));
        let summary = out.list(columns, rows.len(), |row| {
            let Keyword { group, table } = rows[row].1;
            Ok(KeywordRow {
                values: drill_down::values_of(&grouping, keys.get(*group)),
                count: table.count,
                per_million: per_million(table.count, words),
                against_count: table.other_count,
                against_per_million: per_million(table.other_count, reference_words),
                log_likelihood: table.log_likelihood(),
                log_ratio: table.log_ratio(),
                open: DrillDown::new(self.with_open, || {
                    vec![("match", grouping.cql(keys.get(*group)))]
                }),
            })
        })?;
        let sentence =
            format!("{} against {}", counted(words, "word"), counted(reference_words, "word"));
        let mut cautions = on_missing_values(index, &self.by)?;
        if let Some(other) = &other {
            let mut names = study.attributes();
            names.extend(self.by.iter().map(String::as_str));
            cautions.extend(
                on_missing_values(other, &names)?
                    .iter()
                    .map(|note| format!("in the other index: {note}")),
            );
        }
        let summary =
            summary.saying(sentence).fact("words", words).fact("against_words", reference_words);
        with_reasons(summary.noting(NoteKind::Caution, cautions), &study, keys.len() as u64)
    }

    fn cells(&self, row: KeywordRow) -> Row {
        let figures = [
            row.count.into(),
            row.per_million.into(),
            row.against_count.into(),
            row.against_per_million.into(),
            row.log_likelihood.into(),
            row.log_ratio.into(),
        ];
        drill_down::cells(row.values, figures, row.open)
    }
}

impl Keywords {
    fn reference<'a>(&self, study: &Search<'a>, other: Option<&'a Index>) -> Result<Search<'a>> {
        if other.is_some() || !self.against.is_empty() {
            let index = other.unwrap_or(study.index());
            Grouping::new(index, &self.by, self.case)?;
            let scope = Scope {
                conditions: self.against.clone(),
                without: self.query.scope.without.clone(),
                ..Scope::default()
            };
            return index.search(&Query { scope, ..self.query.clone() });
        }
        if !study.subcorpus().is_chosen() {
            return Err(Error::Invalid("choose a part with the option `where` or the option `under`, or name another index with the option `against-index`".into()));
        }
        study.in_the_rest()
    }
}
