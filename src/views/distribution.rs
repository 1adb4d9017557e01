//! `bncx distribution`

use super::notes::with_reasons;
use super::selection::{Opening, Selection};
use super::{Column, Look, Output, Summary};
use crate::analysis::measures::per_million;
use crate::analysis::{Share, distribution};
use crate::error::Result;
use crate::index::Index;
use crate::query::exactly;
use crate::query::metadata::Key;

pub(super) const EXAMPLES: &str = "\
Examples:
  bncx distribution --hw say --by type
  bncx distribution --hw lovely --by speaker.age_group
  bncx distribution --c5 VVB --by div.type --sort per_million";

#[derive(clap::Args)]
pub(crate) struct DistributionOptions {
    /// A key of texts or speakers, div.depth or ELEMENT.ATTRIBUTE; `bncx info` lists them
    #[arg(long, value_name = "KEY", default_value = "type")]
    by: String,
    /// The order of the rows
    #[arg(long, value_enum, value_name = "ORDER", default_value = "value")]
    sort: Order,
    #[command(flatten)]
    opening: Opening,
    #[command(flatten)]
    selection: Selection,
}

#[derive(Clone, Copy, clap::ValueEnum)]
#[value(rename_all = "snake_case")]
enum Order {
    Value,
    Count,
    #[value(alias = "per-million")]
    PerMillion,
}

impl DistributionOptions {
    pub(super) fn run(&self, index: &Index, out: &mut Output<'_>) -> Result<Summary> {
        let (search, key) = (index.search(&self.selection.query())?, Key::named(index, &self.by)?);
        let (mut shares, Share { hits, words, .. }) = distribution(&search, &key)?;
        let rate = |share: &Share| per_million(share.hits, share.words);
        match self.sort {
            Order::Value => {}
            Order::Count => shares.sort_by_key(|share| !share.hits),
            Order::PerMillion => shares.sort_by(|left, right| rate(right).total_cmp(&rate(left))),
        }
        // Without a query every rate is a million, and the sizes are what there is to see.
        let (size, rate_look) = if search.query().names_tokens() {
            (Look::Plain, Look::Bar)
        } else {
            (Look::Bar, Look::Hidden)
        };
        let mut columns = Column::plain([key.name().as_str(), "count", "texts"]);
        columns.extend([Column::new("words", size), Column::new("per_million", rate_look)]);
        columns.extend(self.opening.column());
        let summary = out.list(columns, shares.len(), |row| {
            let share = &shares[row];
            let cells = [
                share.value.as_str().into(),
                share.hits.into(),
                share.texts.into(),
                share.words.into(),
                rate(share).into(),
            ];
            Ok(cells
                .into_iter()
                .chain(self.opening.cell(|| vec![("where", exactly(&key, &share.value))]))
                .collect())
        })?;
        let mut summary = summary.of_hits(hits, None, words);
        summary.notes.extend(match key {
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
        });
        if shares.iter().map(|share| share.words).sum::<u64>() > words {
            summary.notes.push("what has several values counts in the row of each".into());
        }
        with_reasons(summary, &search, hits)
    }
}
