//! What the statistics share: the columns that name a row, and the way from a row to its lines.

use crate::analysis::Criteria;
use crate::output::{Cell, Column, Look};
use crate::query::{KeepComparison, Search, Step, exactly};

/// Options of a concordance, by name.
pub(crate) type Opening = Vec<(&'static str, String)>;

/// The options to add to a concordance of the same hits, so that it lists just one row's.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct DrillDown(Option<Opening>);

impl DrillDown {
    pub fn new(is_wanted: bool, options: impl FnOnce() -> Opening) -> DrillDown {
        DrillDown(is_wanted.then(options))
    }

    pub fn column(is_wanted: bool) -> Option<Column> {
        is_wanted.then(|| Column::new("open", Look::Plain))
    }

    pub fn cell(self) -> Option<Cell> {
        self.0.map(Cell::Options)
    }
}

/// Steps, as their own options where those would come after all that the search does already.
pub(crate) fn by_steps(search: &Search<'_>, steps: Vec<Step>) -> Opening {
    let has_own_option =
        |step: &Step| matches!(step, Step::Around(_) | Step::Ngram(_) | Step::Match(_));
    if !search.query().has_steps() && steps.iter().all(has_own_option) {
        return steps.iter().map(Step::name_and_value).collect();
    }
    steps.iter().map(then).collect()
}

/// A step as the option `then`, which comes after all else.
pub(crate) fn then(step: &Step) -> (&'static str, String) {
    ("then", step.to_string())
}

/// Opens the group with this key. `by` and `keeps_case` are what the criteria were made of.
pub(crate) fn by_group(
    search: &Search<'_>,
    criteria: &Criteria,
    (by, keeps_case): (&[String], bool),
    key: &str,
) -> Opening {
    let comparison = if keeps_case { KeepComparison::WithCase } else { KeepComparison::AsListed };
    let keep = |(name, value): (&String, String)| Step::Keep {
        name: name.trim().to_owned(),
        value,
        comparison,
    };
    by_steps(
        search,
        match criteria {
            Criteria::Tokens(grouping) => vec![Step::Match(grouping.cql(key))],
            Criteria::Fields(_) => by.iter().zip(criteria.values(key)).map(keep).collect(),
        },
    )
}

/// Opens the hits for which a key has this value.
pub(crate) fn by_key(search: &Search<'_>, key: &str, value: &str) -> (&'static str, String) {
    if search.is_settled() {
        let comparison = KeepComparison::AnyOfSeveral;
        then(&Step::Keep { name: key.to_owned(), value: value.to_owned(), comparison })
    } else {
        ("where", exactly(key, value))
    }
}

/// The columns of what is counted `by`, then those of `figures`. A name gives way to a figure's.
pub(crate) fn columns(by: &[String], figures: &[&str]) -> Vec<Column> {
    let name = |name: &String| {
        if figures.contains(&name.as_str()) {
            format!("token.{name}")
        } else {
            name.trim().to_owned()
        }
    };
    let keys = by.iter().map(|by| Column::new(name(by), Look::Value));
    keys.chain(Column::plain(figures.iter().copied())).collect()
}

/// A row's cells: its values, its figures, and the way to its lines.
pub(crate) fn cells(
    values: Vec<String>,
    figures: impl IntoIterator<Item = Cell>,
    open: DrillDown,
) -> Vec<Cell> {
    // With room for all, since growing takes a lock that the threads share.
    let figures = figures.into_iter();
    let mut cells = Vec::with_capacity(values.len() + figures.size_hint().1.unwrap_or(8) + 1);
    cells.extend(values.into_iter().map(Cell::from).chain(figures).chain(open.cell()));
    cells
}
