//! Where in each text the hits lie.

use serde::Serialize;

use super::framework::drill_down::{self, DrillDown};
use super::framework::example;
use super::framework::option_groups::OptionGroup;
use super::framework::parameters::options;
use super::notes::with_reasons;
use super::{Cost, Operation, Output, Summary, Tabulate};
use crate::analysis::measures::per_million;
use crate::analysis::strips;
use crate::error::Result;
use crate::index::Index;
use crate::output::{Cell, Column, Look, Page, Row};
use crate::query::Query;
use crate::query::keys::text_value;

options! {
    /// Plot where the hits lie in each text
    ///
    #[doc = example!(r#"
let texts = index.run(&ops::Dispersion::new().query(Query::headword("storm")))?;
assert_eq!(texts.rows[0].plot.iter().sum::<u32>(), texts.rows[0].count as u32);
"#)]
    pub struct Dispersion {
        /// Add a column `open`, with the options that show each row's concordance
        pub with_open: bool = false => under(OptionGroup::Opening),
        /// The hits
        pub query: Query = Query::default(),
    }
}

/// One row of [`Dispersion`]: a text that has hits. The one with the most comes first.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct DispersionRow {
    /// Its id.
    pub text: String,
    /// Its hits.
    pub count: u64,
    /// Its words that were searched.
    pub words: u64,
    /// Per million of those.
    pub per_million: f64,
    /// Its title.
    pub title: String,
    /// The hits in each hundredth of it.
    pub plot: Vec<u32>,
    /// The way to the row's hits, if `with_open` is set.
    #[serde(skip_serializing_if = "DrillDown::is_absent")]
    pub open: DrillDown,
}

impl Operation for Dispersion {
    type Row = DispersionRow;
}

impl Tabulate<DispersionRow> for Dispersion {
    fn tabulate(&self, index: &Index, out: &mut Output<'_, DispersionRow>) -> Result<Summary> {
        let search = index.search(&self.query)?;
        let texts = index.map_segments(|_, segment| segment.texts())?;
        let words = search.words_by_text()?;
        let with_count = |(at, bins): (_, [u32; _])| {
            (bins.iter().map(|&hits| u64::from(hits)).sum::<u64>(), at, bins)
        };
        let mut rows: Vec<_> = strips(&search)?.into_iter().map(with_count).collect();
        rows.sort_by_key(|&(hits, ..)| std::cmp::Reverse(hits));
        let mut columns =
            Column::plain(["text", "count", search.rate_base().plural(), "per_million"]);
        columns.extend([Column::new("title", Look::Hidden), Column::new("plot", Look::Strip)]);
        columns.extend(DrillDown::column(self.with_open));
        let summary = out.list(columns, rows.len(), |row| {
            let &(count, at, bins) = &rows[row];
            let words = words[at.segment][at.text].into();
            let [id, title] =
                ["id", "title"].map(|key| text_value(index, at, &texts[at.segment], key));
            Ok(DispersionRow {
                text: id.into(),
                count,
                words,
                per_million: per_million(count, words),
                title: title.into(),
                plot: bins.to_vec(),
                open: DrillDown::new(self.with_open, || {
                    vec![drill_down::by_key(&search, "id", id)]
                }),
            })
        })?;
        let hits = rows.iter().map(|&(hits, ..)| hits).sum();
        let searched = words.iter().flatten().map(|&words| u64::from(words)).sum();
        with_reasons(
            summary.of_hits_per(hits, Some(rows.len() as u64), searched, search.rate_base()),
            &search,
            hits,
        )
    }

    fn cost(&self, _: Page) -> Cost {
        Cost::of_hits(&self.query)
    }

    fn cells(&self, row: DispersionRow) -> Row {
        let figures = [
            row.count.into(),
            row.words.into(),
            row.per_million.into(),
            row.title.into(),
            Cell::Json(row.plot.into()),
        ];
        drill_down::cells(vec![row.text], figures, row.open)
    }
}
