//! What stands near the hits.

use serde::Serialize;

use super::framework::drill_down::{self, DrillDown};
use super::framework::example;
use super::framework::option_groups::OptionGroup;
use super::framework::parameters::{choices, options};
use super::framework::significance::Significance;
use super::notes::{on_missing_values, with_reasons};
use super::{Cost, Operation, Output, Summary, Tabulate};
use crate::analysis::measures::Contingency;
use crate::analysis::{CollocateCounts, CollocateOptions, Grouping, Neighbours};
use crate::error::Result;
use crate::index::Index;
use crate::note::{Note, NoteCode};
use crate::output::{Cell, Page, Row, counted};
use crate::query::{Ambiguity, Query, Slot, Step, Test, Window, glob_pattern};

options! {
    /// List the words that occur near the hits, with measures of association
    ///
    /// It fails if the query names no tokens, or an attribute, slot or tag is unknown.
    ///
    #[doc = example!(r#"
let before = ops::Collocates::new().query(Query::headword("storm")).window(bncx::Window::new(1, 0));
let collocates = index.run(&before.min_count(1).sort(ops::CollocateMeasure::Count))?;
assert_eq!(collocates.rows[0].values, ["the"]);
"#)]
    pub struct Collocates {
        /// The attributes to count collocates by, such as lemma or word,c5
        pub by: Vec<String> = vec!["word".into()] => list("ATTRS"),
        /// Keep the case of word forms, which are otherwise counted in lower case
        pub case: bool = false,
        /// The span in tokens: one number for both sides of a hit, or LEFT,RIGHT
        pub window: Window = Window::new(5, 5) => value("N|LEFT,RIGHT"),
        /// Count the words in one slot in place of a window: a label, target, first, last, L1 or R1
        pub slot: Option<String> = None => value("LABEL"),
        /// List only collocates with this tag, which may have the wildcards * and ?
        pub tag: Option<String> = None => value("TAG").under(OptionGroup::Cutoffs),
        /// Leave out collocates that occur fewer than N times in the window
        pub min_count: u64 = 5 => value("N").alias("min").under(OptionGroup::Cutoffs),
        /// Keep only the rows whose log-likelihood is significant at this level, such as 0.001
        pub max_p: Option<f64> = None => value("P").under(OptionGroup::Cutoffs),
        /// The measure to sort by, highest first
        pub sort: CollocateMeasure = CollocateMeasure::LogLikelihood => value("MEASURE"),
        /// Add a column `open`, with the options that show each row's concordance
        pub with_open: bool = false => under(OptionGroup::Opening),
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
#[derive(Clone, Debug, PartialEq, Serialize)]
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
    /// The texts that have it in the window.
    pub range: u64,
    /// How often it is in the whole part, hits and all.
    pub corpus_count: u64,
    /// The way to the row's hits, if `with_open` is set.
    #[serde(skip_serializing_if = "DrillDown::is_absent")]
    pub open: DrillDown,
}

impl Operation for Collocates {
    type Row = CollocateRow;
}

impl Tabulate<CollocateRow> for Collocates {
    fn tabulate(&self, index: &Index, out: &mut Output<'_, CollocateRow>) -> Result<Summary> {
        self.window.check()?;
        let search = index.search(&self.query)?;
        let grouping = Grouping::new(index, &self.by, self.case)?;
        let tag = match &self.tag {
            Some(glob) => {
                let attribute = index.tag_attribute()?;
                let pattern =
                    glob_pattern(index, &attribute, std::slice::from_ref(glob), Ambiguity::Exact)?;
                Some(Test::value(&attribute.column, pattern))
            }
            None => None,
        };
        let significance = Significance::new(self.max_p)?;
        let neighbours = match &self.slot {
            Some(label) => Neighbours::Slot(search.slot(label)?),
            None => Neighbours::Window(self.window),
        };
        // A token of the query's own counts even if it is a mark.
        let is_in_hit = matches!(
            neighbours,
            Neighbours::Slot(Slot::FromStart(_) | Slot::FromEnd(_) | Slot::Matched(_))
        );
        let words_only =
            (!self.query.has_punctuation && !is_in_hit).then(|| Test::Punctuation.negated());
        let filter = match (tag.clone(), words_only.clone()) {
            (Some(tag), Some(words)) => Test::And(vec![tag, words]),
            (tag, words) => tag.or(words).unwrap_or(Test::Any),
        };
        let found = search.collocation(&CollocateOptions {
            grouping: &grouping,
            neighbours,
            filter,
            least: self.min_count,
        })?;
        let mut rows: Vec<_> = found
            .rows
            .iter()
            .filter(|row| significance.keeps(row.table))
            .map(|row| (self.sort.of(row.table, found.hits), row))
            .collect();
        rows.sort_by(|left, right| right.0.total_cmp(&left.0));
        let mut columns = drill_down::columns(
            &self.by,
            &["count", "expected", "mi", "mi3", "t", "z", "ll", "log_dice", "log_ratio"],
        );
        columns.extend(DrillDown::column(self.with_open));
        columns.extend(drill_down::columns(&[], &["range", "corpus_count"]));
        let summary = out.list(columns, rows.len(), |row| {
            let &CollocateCounts { ref key, table, range, corpus_count } = rows[row].1;
            let open = DrillDown::new(self.with_open, || {
                let token = grouping.cql(key);
                let tests =
                    tag.iter().cloned().chain(words_only.clone().filter(|_| self.slot.is_some()));
                let token = tests.fold(token, |token, test| format!("[{test} & {}", &token[1..]));
                let place = self.slot.clone().map_or(Step::Around(self.window), Step::Slot);
                drill_down::by_steps(&search, vec![place, Step::Match(token)])
            });
            Ok(CollocateRow {
                values: (0..grouping.len())
                    .map(|attribute| grouping.value(key, attribute).into_owned())
                    .collect(),
                count: table.count,
                expected: table.expected(),
                mi: table.mi(),
                mi3: table.mi3(),
                t: table.t(),
                z: table.z(),
                log_likelihood: table.log_likelihood(),
                log_dice: table.log_dice(found.hits),
                log_ratio: table.log_ratio(),
                range,
                corpus_count,
                open,
            })
        })?;
        let mut summary = summary
            .of_hits_per(found.hits, None, search.words_searched()?, search.rate_base())
            .fact("window_tokens", found.window_tokens);
        summary.sentence += &format!(
            "; {} in their {}",
            counted(found.window_tokens, "token"),
            if self.slot.is_some() { "slot" } else { "window" }
        );
        let too_rare = (found.rows.is_empty() && found.hits > 0 && self.min_count > 1).then(|| {
            Note::new(
                NoteCode::TooRare,
                format!(
                    "no collocate occurs {} times in the window; lower the option `min-count`",
                    self.min_count
                ),
            )
        });
        let summary = summary
            .noting(too_rare)
            .noting(significance.advice(self.sort == CollocateMeasure::LogRatio))
            .noting(on_missing_values(index, &self.by)?);
        with_reasons(summary, &search, found.hits)
    }

    fn cost(&self, _: Page) -> Cost {
        Cost::of_hits(&self.query)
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
        let mut cells = drill_down::cells(
            row.values,
            [row.count.into()].into_iter().chain(measures.map(Cell::from)),
            row.open,
        );
        cells.extend([row.range, row.corpus_count].map(Cell::from));
        cells
    }
}
