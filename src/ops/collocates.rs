//! What stands near the hits.

use super::drill_down::{self, DrillDown};
use super::notes::{on_missing_values, with_reasons};
use super::parameters::{Scalar, choices, options};
use super::{NoteKind, Operation, Output, Summary, Tabulate};
use crate::analysis::measures::Contingency;
use crate::analysis::{CollocateOptions, Grouping};
use crate::error::Result;
use crate::index::Index;
use crate::output::{Cell, Row, counted};
use crate::query::{Ambiguity, Query, Test, Window, tag_attribute, token_test};

options! {
    /// Find what stands near the hits more often than by chance
    pub struct Collocates {
        /// The attributes to count by, such as hw or word,c5
        pub by: Vec<String> = vec!["word".into()] => list("ATTRS"),
        /// Keep the case of `word`
        pub case: bool = false,
        /// The tokens on each side of a hit, or on its left and its right
        pub window: Window = Window::new(5, 5) => value("N|LEFT,RIGHT"),
        /// Only collocates with this tag; it takes * and ?
        pub tag: Option<String> = None => value("TAG"),
        /// Leave out what is seen less often in the window
        pub min_count: u64 = 5 => value("N").alias("min"),
        /// The measure to sort by, the highest first
        pub sort: CollocateMeasure = CollocateMeasure::LogLikelihood => value("MEASURE"),
        /// Add a column `open`: the options that make a concordance list the row's hits
        pub(crate) with_open: bool = false,
        /// The hits
        pub query: Query = Query::default(),
    }
}

/// A field of [`CollocateRow`] to sort by.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[expect(missing_docs, reason = "each is the field of its name")]
pub enum CollocateMeasure {
    Count,
    Mi,
    Mi3,
    T,
    Z,
    LogLikelihood,
    LogDice,
    LogRatio,
}

choices!(CollocateMeasure {
    "count" => Count, "mi" => Mi, "mi3" => Mi3, "t" => T, "z" => Z, "ll" => LogLikelihood,
    "log_dice" => LogDice, "log_ratio" => LogRatio,
});

impl CollocateMeasure {
    fn of(self, table: Contingency, hits: u64) -> f64 {
        match self {
            CollocateMeasure::Count => table.count as f64,
            CollocateMeasure::Mi => table.mi(),
            CollocateMeasure::Mi3 => table.mi3(),
            CollocateMeasure::T => table.t(),
            CollocateMeasure::Z => table.z(),
            CollocateMeasure::LogLikelihood => table.log_likelihood(),
            CollocateMeasure::LogDice => table.log_dice(hits),
            CollocateMeasure::LogRatio => table.log_ratio(),
        }
    }
}

/// One row of [`Collocates`]. `docs/statistics.md` defines the measures.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct CollocateRow {
    /// One for each of `by`.
    pub values: Vec<String>,
    /// How often it is in the window.
    pub count: u64,
    /// How often chance would have it there.
    pub expected: f64,
    /// Mutual information.
    pub mi: f64,
    /// Mutual information with the count cubed.
    pub mi3: f64,
    /// The t-score.
    pub t: f64,
    /// The z-score.
    pub z: f64,
    /// Negative where it is seen less than expected.
    pub log_likelihood: f64,
    /// logDice.
    pub log_dice: f64,
    /// The binary logarithm of its rate in the window over its rate elsewhere.
    pub log_ratio: f64,
    open: DrillDown,
}

impl Operation for Collocates {
    type Row = CollocateRow;
}

impl Tabulate<CollocateRow> for Collocates {
    fn tabulate(&self, index: &Index, out: &mut Output<'_, CollocateRow>) -> Result<Summary> {
        self.window.check()?;
        let search = index.search(&self.query)?;
        let grouping = Grouping::new(index, &self.by, self.case)?;
        let tag = self
            .tag
            .as_ref()
            .map(|tag| token_test(index, tag_attribute(index), tag, Ambiguity::Exact))
            .transpose()?;
        let words_only = (!self.query.has_punctuation).then(|| Test::Punctuation.negated());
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
        let mut columns = drill_down::columns(
            &self.by,
            &["count", "expected", "mi", "mi3", "t", "z", "ll", "log_dice", "log_ratio"],
        );
        columns.extend(DrillDown::column(self.with_open));
        let summary = out.list(columns, rows.len(), |row| {
            let (_, key, table) = rows[row];
            let open = DrillDown::new(self.with_open, || {
                let token = grouping.cql(key);
                let with_tag = tag.as_ref().map(|tag| format!("[{tag} & {}", &token[1..]));
                vec![("around", self.window.show()), ("match", with_tag.unwrap_or(token))]
            });
            Ok(CollocateRow {
                values: drill_down::values_of(&grouping, key),
                count: table.count,
                expected: table.expected(),
                mi: table.mi(),
                mi3: table.mi3(),
                t: table.t(),
                z: table.z(),
                log_likelihood: table.log_likelihood(),
                log_dice: table.log_dice(found.hits),
                log_ratio: table.log_ratio(),
                open,
            })
        })?;
        let mut summary = summary
            .of_hits(found.hits, None, search.words_searched()?)
            .fact("window_tokens", found.window_tokens);
        summary.sentence += &format!("; {} in their window", counted(found.window_tokens, "token"));
        let too_rare = (rows.is_empty() && found.hits > 0 && self.min_count > 1).then(|| {
            format!(
                "nothing is seen {} times in the window; lower the option `min-count`",
                self.min_count
            )
        });
        let summary = summary
            .noting(NoteKind::NothingFound, too_rare)
            .noting(NoteKind::Caution, on_missing_values(index, &self.by)?);
        with_reasons(summary, &search, found.hits)
    }

    fn cells(&self, row: CollocateRow) -> Row {
        let measures = [
            row.expected,
            row.mi,
            row.mi3,
            row.t,
            row.z,
            row.log_likelihood,
            row.log_dice,
            row.log_ratio,
        ];
        drill_down::cells(
            row.values,
            [row.count.into()].into_iter().chain(measures.map(Cell::from)),
            row.open,
        )
    }
}
