//! Frequency lists.

use super::drill_down::{self, DrillDown};
use super::notes::{on_missing_values, with_reasons};
use super::parameters::options;
use super::{NoteKind, Operation, Output, Summary, Tabulate};
use crate::analysis::measures::per_million;
use crate::analysis::{Dispersion, FrequencyList, Grouping};
use crate::error::Result;
use crate::index::Index;
use crate::output::{Cell, Row, counted};
use crate::query::Query;

options! {
    /// Count the words of the corpus, or the hits of a query
    pub struct Freq {
        /// The attributes to count by, such as hw or word,c5
        pub by: Vec<String> = vec!["word".into()] => list("ATTRS"),
        /// Keep the case of `word`
        pub case: bool = false,
        /// Leave out what is seen less often
        pub min_count: u64 = 1 => value("N").alias("min"),
        /// Add the texts that hold each row (range), its DP and Juilland's D
        pub dispersion: bool = false,
        /// Add a column `open`: the options that make a concordance list the row's hits
        pub(crate) with_open: bool = false,
        /// The hits
        pub query: Query = Query::default(),
    }
}

/// One row of [`Freq`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct FreqRow {
    /// One for each of `by`. Those of a hit's several tokens are joined by spaces.
    pub values: Vec<String>,
    /// The hits that have these values.
    pub count: u64,
    /// Per million words searched.
    pub per_million: f64,
    /// If it was asked for.
    pub spread: Option<Spread>,
    open: DrillDown,
}

/// How evenly a row's hits are spread over the texts. `docs/statistics.md` has the formulas.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Spread {
    /// The texts that have a hit.
    pub range: u64,
    /// Gries's deviation of proportions; 0 for an even spread.
    pub dp: f64,
    /// 1 for an even spread.
    pub juilland_d: f64,
}

impl Spread {
    pub(super) const COLUMNS: [&str; 3] = ["range", "dp", "juilland_d"];

    pub(super) fn of(dispersion: &Dispersion<'_>, group: u32) -> Spread {
        Spread {
            range: dispersion.range(group),
            dp: dispersion.dp(group),
            juilland_d: dispersion.juilland_d(group),
        }
    }

    pub(super) fn cells(spread: Option<Spread>) -> impl Iterator<Item = Cell> {
        spread
            .into_iter()
            .flat_map(|spread| [spread.range.into(), spread.dp.into(), spread.juilland_d.into()])
    }
}

impl Operation for Freq {
    type Row = FreqRow;
}

impl Tabulate<FreqRow> for Freq {
    fn tabulate(&self, index: &Index, out: &mut Output<'_, FreqRow>) -> Result<Summary> {
        let search = index.search(&self.query)?;
        let grouping = Grouping::new(index, &self.by, self.case)?;
        let list = FrequencyList::count(&search, &grouping)?;
        let words = search.words_searched()?;
        let dispersion =
            self.dispersion.then(|| Dispersion::measure(&search, &grouping, &list)).transpose()?;
        let mut figures = vec!["count", "per_million"];
        figures.extend(Spread::COLUMNS.iter().filter(|_| self.dispersion));
        let mut columns = drill_down::columns(&self.by, &figures);
        columns.extend(DrillDown::column(self.with_open));
        let ranked = list.ranked(self.min_count);
        let summary = out.list(columns, ranked.len(), |row| {
            let group = ranked[row];
            let key = list.keys.get(group);
            let count = list.counts[group as usize];
            Ok(FreqRow {
                values: drill_down::values_of(&grouping, key),
                count,
                per_million: per_million(count, words),
                spread: dispersion.as_ref().map(|dispersion| Spread::of(dispersion, group)),
                open: DrillDown::new(self.with_open, || vec![("match", grouping.cql(key))]),
            })
        })?;
        let mut summary = summary.of_hits(list.total(), None, words);
        if !search.query().names_tokens() {
            summary.sentence = format!(
                "{} in the {} searched",
                counted(ranked.len() as u64, "value"),
                counted(words, "word")
            );
        }
        with_reasons(
            summary.noting(NoteKind::Caution, on_missing_values(index, &self.by)?),
            &search,
            list.total(),
        )
    }

    fn cells(&self, row: FreqRow) -> Row {
        let figures =
            [row.count.into(), row.per_million.into()].into_iter().chain(Spread::cells(row.spread));
        drill_down::cells(row.values, figures, row.open)
    }
}
