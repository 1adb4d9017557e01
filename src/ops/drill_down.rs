//! What the statistics share: the columns that name a row, and the way from a row to its lines.

use crate::analysis::Grouping;
use crate::output::{Cell, Column, Look};

/// The options to add to a concordance of the same hits, so that it lists just one row's.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct DrillDown(Option<Vec<(&'static str, String)>>);

impl DrillDown {
    pub fn new(
        is_wanted: bool,
        options: impl FnOnce() -> Vec<(&'static str, String)>,
    ) -> DrillDown {
        DrillDown(is_wanted.then(options))
    }

    pub fn column(is_wanted: bool) -> Option<Column> {
        is_wanted.then(|| Column::new("open", Look::Plain))
    }

    pub fn cell(self) -> Option<Cell> {
        self.0.map(Cell::Options)
    }
}

/// The columns of what is counted `by`, then those of `figures`. A name gives way to a figure's.
pub(super) fn columns(by: &[String], figures: &[&str]) -> Vec<Column> {
    let name = |name: &String| {
        if figures.contains(&name.as_str()) { format!("token.{name}") } else { name.clone() }
    };
    let keys = by.iter().map(|by| Column::new(name(by), Look::Plain));
    keys.chain(Column::plain(figures.iter().copied())).collect()
}

pub(super) fn values_of(grouping: &Grouping, key: &str) -> Vec<String> {
    (0..grouping.len()).map(|attribute| grouping.value(key, attribute).into_owned()).collect()
}

/// A row's cells: its values, its figures, and the way to its lines.
pub(super) fn cells(
    values: Vec<String>,
    figures: impl IntoIterator<Item = Cell>,
    open: DrillDown,
) -> Vec<Cell> {
    values.into_iter().map(Cell::from).chain(figures).chain(open.cell()).collect()
}
