//! What the statistics share: the columns that name a row, and the way from a row to its lines.

use serde::{Serialize, Serializer};

use super::example;
use super::parameters::Options;
use crate::analysis::Criteria;
use crate::error::{Error, Result};
use crate::output::{Cell, Column, Look};
use crate::query::{KeepComparison, Query, Search, Step, exactly};

/// Options of a concordance, by name.
pub(crate) type Opening = Vec<(&'static str, String)>;

/// The way from a row of statistics to its hits: the options to add to the query that was counted.
///
#[doc = example!(r#"
let adjectives = Query::simple("_{ADJ}");
let list = index.run(&ops::Freq::new().query(adjectives.clone()).by(["lemma"]).with_open(true))?;
let commonest = &list.rows[0];
assert_eq!(index.search(&commonest.open.narrow(&adjectives)?)?.count()?, commonest.count);
"#)]
#[derive(Clone, Debug, Default, PartialEq)]
pub struct DrillDown(Option<Opening>);

impl Serialize for DrillDown {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        self.clone().cell().serialize(serializer)
    }
}

impl DrillDown {
    /// The query for just this row's hits. `query` is the one that the operation was given.
    ///
    /// It fails if the operation did not have `with_open` set.
    pub fn narrow(&self, query: &Query) -> Result<Query> {
        let Some(options) = &self.0 else {
            return Err(Error::Invalid(
                "a row can be opened only with the option `with-open`".into(),
            ));
        };
        let mut added = Query::default();
        added.set_all(&Vec::from_iter(
            options.iter().map(|(name, value)| (name.to_string(), value.clone())),
        ))?;
        let mut query = query.clone();
        query.scope.conditions.extend(added.scope.conditions);
        query.then.extend(added.then);
        query.text = added.text.or(query.text);
        query.around = added.around.or(query.around);
        query.ngram = added.ngram.or(query.ngram);
        query.matching = added.matching.or(query.matching);
        Ok(query)
    }

    pub(crate) fn new(is_wanted: bool, options: impl FnOnce() -> Opening) -> DrillDown {
        DrillDown(is_wanted.then(options))
    }

    /// Puts `options` before the drill-down's own.
    pub(crate) fn after(self, options: &[(&'static str, String)]) -> DrillDown {
        DrillDown(self.0.map(|own| [options, &own].concat()))
    }

    pub(crate) fn is_absent(&self) -> bool {
        self.0.is_none()
    }

    pub(crate) fn column(is_wanted: bool) -> Option<Column> {
        is_wanted.then(|| Column::new("open", Look::Plain))
    }

    pub(crate) fn cell(self) -> Option<Cell> {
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
    const MOST_FIGURES: usize = 10;
    let mut cells = Vec::with_capacity(values.len() + MOST_FIGURES);
    cells.extend(values.into_iter().map(Cell::from));
    figures.into_iter().for_each(|figure| cells.push(figure));
    cells.extend(open.cell());
    cells
}
