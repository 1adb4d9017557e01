//! Hits for each value of a key.

use serde::Serialize;

use super::framework::drill_down::{self, DrillDown};
use super::framework::example;
use super::framework::option_groups::OptionGroup;
use super::framework::parameters::{choices, options};
use super::notes::with_reasons;
use super::{Cost, Operation, Output, Summary, Tabulate};
use crate::analysis::measures::per_million;
use crate::analysis::{Axis, ChiSquared, CrossTable, TableCell, WantedCells};
use crate::error::Result;
use crate::index::Index;
use crate::note::{Note, NoteCode};
use crate::output::{Column, Look, Page, Row, grouped};
use crate::query::keys::Key;
use crate::query::{Field, KeepComparison, Query, Search, Step};

options! {
    /// Compare the frequency of the hits across genres, speakers or other metadata
    ///
    /// It fails if a key is unknown.
    ///
    #[doc = example!(r#"
let by_type = index.run(&ops::Distribution::new().query(Query::headword("storm")).by(["type"]))?;
assert_eq!(Some(by_type.rows.iter().map(|row| row.count).sum()), by_type.hits);
"#)]
    pub struct Distribution {
        /// The metadata keys to group by, such as genre or speaker.sex,speaker.age_group; the operation `info` lists them
        pub by: Vec<String> = vec!["type".into()] => list("KEYS"),
        /// The order of the rows
        pub sort: DistributionOrder = DistributionOrder::Value => value("ORDER"),
        /// Add a column `open`, with the options that show each row's concordance
        pub with_open: bool = false => under(OptionGroup::Opening),
        /// The hits
        pub query: Query = Query::default(),
    }
}

/// The order of a [`Distribution`]'s rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DistributionOrder {
    /// Numbers as numbers, and no value last.
    Value,
    /// The most hits first.
    Count,
    /// The highest rate first.
    PerMillion,
}

choices!(DistributionOrder { "value" => Value, "count" => Count, "per_million" => PerMillion });

/// One row of [`Distribution`].
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct DistributionRow {
    /// One for each of `by`; empty where the key has none.
    pub values: Vec<String>,
    /// The hits.
    pub count: u64,
    /// The texts that have one.
    pub texts: u64,
    /// The words searched that have these values.
    pub words: u64,
    /// Per million of those.
    pub per_million: f64,
    /// The row's share of all the hits, from 0 to 1.
    pub share: f64,
    /// The way to the row's hits, if `with_open` is set.
    #[serde(skip_serializing_if = "DrillDown::is_absent")]
    pub open: DrillDown,
}

impl Operation for Distribution {
    type Row = DistributionRow;
}

impl Tabulate<DistributionRow> for Distribution {
    fn tabulate(&self, index: &Index, out: &mut Output<'_, DistributionRow>) -> Result<Summary> {
        let search = index.search(&self.query)?;
        let axes =
            self.by.iter().map(|name| Axis::new(&search, name)).collect::<Result<Vec<_>>>()?;
        let score: fn(&TableCell) -> f64 = match self.sort {
            DistributionOrder::Value => |_| 0.0,
            DistributionOrder::Count => |cell| cell.hits as f64,
            DistributionOrder::PerMillion => |cell| per_million(cell.hits, cell.words),
        };
        let CrossTable { cells, hits, words, has_several_values } =
            CrossTable::count(&search, &axes, WantedCells { count: out.page.end(), score })?;
        // Without a query every rate is a million, and the sizes are what there is to see.
        let (size, rate_look) = if self.query.names_tokens() {
            (Look::Plain, Look::Bar)
        } else {
            (Look::Bar, Look::Hidden)
        };
        let mut columns: Vec<Column> =
            axes.iter().map(|axis| Column::new(&axis.name, Look::Value)).collect();
        columns.extend(Column::plain(["count", "texts"]));
        columns.extend([
            Column::new(search.rate_base().plural(), size),
            Column::new("per_million", rate_look),
        ]);
        columns.extend(DrillDown::column(self.with_open));
        columns.push(Column::new("share", Look::Plain));
        let summary = out.list(columns, cells.total as usize, |row| {
            let share = &cells.first[row];
            let values = cells.values_of(share);
            Ok(DistributionRow {
                count: share.hits,
                texts: share.texts,
                words: share.words,
                per_million: per_million(share.hits, share.words),
                share: share.hits as f64 / hits.max(1) as f64,
                open: DrillDown::new(self.with_open, || {
                    let open = |(axis, value): (&Axis, &String)| match axis.field {
                        Field::Tokens { .. } | Field::Length => drill_down::then(&Step::Keep {
                            name: axis.name.clone(),
                            value: value.clone(),
                            comparison: KeepComparison::AsListed,
                        }),
                        _ => drill_down::by_key(&search, &axis.name, value),
                    };
                    axes.iter().zip(&values).map(open).collect()
                }),
                values,
            })
        })?;
        let on_edges = axes.iter().filter_map(Axis::key).filter_map(|key| on_edges(&search, key));
        let cautions = on_edges.chain(has_several_values.then(|| {
            Note::new(
                NoteCode::SeveralValues,
                "a text or speaker with several values of a key counts in the row of each value",
            )
        }));
        let mut summary =
            summary.of_hits_per(hits, None, words, search.rate_base()).noting(cautions);
        // A hit that counts in several rows is no independent observation.
        if self.query.names_tokens()
            && !has_several_values
            && let Some(test) = ChiSquared::of_table(&axes, &cells.first)
        {
            summary = with_test(summary, &test);
        }
        with_reasons(summary, &search, hits)
    }

    fn cost(&self, _: Page) -> Cost {
        Cost::of_hits(&self.query)
    }

    fn cells(&self, row: DistributionRow) -> Row {
        let figures =
            [row.count.into(), row.texts.into(), row.words.into(), row.per_million.into()];
        let mut cells = drill_down::cells(row.values, figures, row.open);
        cells.push(row.share.into());
        cells
    }
}

fn with_test(mut summary: Summary, test: &ChiSquared) -> Summary {
    let p = test.p();
    summary.sentence += &format!(
        "; χ² = {:.2}, df = {}, p {}, Cramér's V = {:.3}",
        test.statistic,
        test.degrees_of_freedom,
        if p < 0.001 { "< 0.001".to_owned() } else { format!("= {p:.3}") },
        test.cramers_v
    );
    let caution = (!test.is_reliable()).then(|| {
        let message = format!(
            "expected counts are too small for χ²: they are below 5 in {} of the {} cells",
            grouped(test.small_cells),
            grouped(test.cells)
        );
        Note::new(NoteCode::SmallExpectedCounts, message)
    });
    let summary = summary.fact("chi_squared", test.statistic).fact("df", test.degrees_of_freedom);
    summary.fact("p", p).fact("cramers_v", test.cramers_v).noting(caution)
}

/// What is left out because a hit must lie inside one unit of `key`.
pub(super) fn on_edges(search: &Search<'_>, key: &Key) -> Option<Note> {
    match key {
        Key::Speaker(_) if search.is_settled() || search.has_events() => {
            Some(Note::new(NoteCode::OnlySpeech, "only speech is counted"))
        }
        Key::Speaker(_) => Some(Note::new(
            NoteCode::OnlySpeech,
            "only speech is searched, and a hit lies within one utterance",
        )),
        Key::Text(_) => None,
        _ if search.only_test().is_some() || search.is_settled() || search.has_events() => None,
        Key::Element { name, .. } if name != "div" => Some(Note::new(
            NoteCode::CrossesEdge,
            format!("a hit that crosses the edge of a <{name}> is not counted"),
        )),
        Key::Entry => Some(Note::new(
            NoteCode::CrossesEdge,
            "a hit that crosses the edge of an entry is not counted",
        )),
        _ => Some(Note::new(
            NoteCode::CrossesEdge,
            "a hit that crosses the edge of a division is not counted",
        )),
    }
}
