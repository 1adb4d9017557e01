//! Hits for each value of a key.

use std::cmp::Reverse;

use super::drill_down::{self, DrillDown};
use super::notes::with_reasons;
use super::parameters::{choices, options};
use super::{NoteKind, Operation, Output, Summary, Tabulate};
use crate::analysis::measures::per_million;
use crate::analysis::{Share, distribution};
use crate::error::Result;
use crate::index::Index;
use crate::output::{Column, Look, Row};
use crate::query::keys::Key;
use crate::query::{Query, Search, exactly};

options! {
    /// Count the hits for each value of a metadata key
    pub struct Distribution {
        /// A key of texts or speakers, div.depth or ELEMENT.ATTRIBUTE; the operation `info` lists them
        pub by: Vec<String> = vec!["type".into()] => list("KEY"),
        /// The order of the rows
        pub sort: DistributionOrder = DistributionOrder::Value => value("ORDER"),
        /// Add a column `open`: the options that make a concordance list the row's hits
        pub(crate) with_open: bool = false,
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
#[derive(Clone, Debug, PartialEq)]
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
    open: DrillDown,
}

impl Operation for Distribution {
    type Row = DistributionRow;
}

impl Tabulate<DistributionRow> for Distribution {
    fn tabulate(&self, index: &Index, out: &mut Output<'_, DistributionRow>) -> Result<Summary> {
        let search = index.search(&self.query)?;
        let key = Key::named(index, &self.by.join(","))?;
        let (mut shares, total) = distribution(&search, &key)?;
        let rate = |share: &Share| per_million(share.hits, share.words);
        match self.sort {
            DistributionOrder::Value => {}
            DistributionOrder::Count => shares.sort_by_key(|share| Reverse(share.hits)),
            DistributionOrder::PerMillion => {
                shares.sort_by(|left, right| rate(right).total_cmp(&rate(left)))
            }
        }
        // Without a query every rate is a million, and the sizes are what there is to see.
        let (size, rate_look) = if self.query.names_tokens() {
            (Look::Plain, Look::Bar)
        } else {
            (Look::Bar, Look::Hidden)
        };
        let mut columns = Column::plain([key.name().as_str(), "count", "texts"]);
        columns.extend([Column::new("words", size), Column::new("per_million", rate_look)]);
        columns.extend(DrillDown::column(self.with_open));
        let summary = out.list(columns, shares.len(), |row| {
            let share = &shares[row];
            Ok(DistributionRow {
                values: vec![share.value.clone()],
                count: share.hits,
                texts: share.texts,
                words: share.words,
                per_million: rate(share),
                open: DrillDown::new(self.with_open, || {
                    vec![("where", exactly(&key, &share.value))]
                }),
            })
        })?;
        let is_counted_twice = shares.iter().map(|share| share.words).sum::<u64>() > total.words;
        let cautions = on_edges(&search, &key).into_iter().chain(
            is_counted_twice.then(|| "what has several values counts in the row of each".into()),
        );
        with_reasons(
            summary.of_hits(total.hits, None, total.words).noting(NoteKind::Caution, cautions),
            &search,
            total.hits,
        )
    }

    fn cells(&self, row: DistributionRow) -> Row {
        drill_down::cells(
            row.values,
            [row.count.into(), row.texts.into(), row.words.into(), row.per_million.into()],
            row.open,
        )
    }
}

/// What is left out because a hit must lie inside one unit of `key`.
pub(super) fn on_edges(search: &Search<'_>, key: &Key) -> Option<String> {
    match key {
        Key::Speaker(_) => {
            Some("only speech is searched, and a hit lies within one utterance".into())
        }
        Key::Text(_) => None,
        _ if search.only_test().is_some() => None,
        Key::Element { name, .. } if name != "div" => {
            Some(format!("a hit that crosses the edge of a <{name}> is not counted"))
        }
        Key::Entry => Some("a hit that crosses the edge of an entry is not counted".into()),
        _ => Some("a hit that crosses the edge of a division is not counted".into()),
    }
}
