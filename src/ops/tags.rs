//! The C5 tagset, which needs no index.

use serde::Serialize;

use super::framework::parameters::options;
use super::{Output, Summary};
use crate::corpus::schemes::c5;
use crate::error::{Error, Result};
use crate::output::{Cell, Column, Look};
use crate::text::fold::near_spellings;

options! {
    /// Explain the C5 tagset
    pub struct Tags {
        /// A tag, or the first letters of several tags
        pub tag: Option<String> = None => positional("TAG"),
    }
}

/// One row of [`Tags`].
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct TagRow {
    /// A tag, or a pair of them.
    pub tag: String,
    /// Its word class.
    pub pos: String,
    /// What it stands for.
    pub meaning: String,
    /// Words that have it.
    pub examples: String,
}

impl Tags {
    /// The tags that start as `tag` does. It is an error if there is none.
    pub fn list(&self) -> Result<Vec<TagRow>> {
        let wanted = self.tag.as_deref().unwrap_or("");
        let start = wanted.trim_end_matches('*').to_ascii_uppercase();
        let row = |tag: &str| {
            let (pos, meaning, examples) = c5::explain(tag)?;
            Some(TagRow { tag: tag.into(), pos: pos.into(), meaning, examples: examples.into() })
        };
        let rows: Vec<TagRow> =
            c5::all().filter(|tag| tag.starts_with(&start)).filter_map(row).collect();
        if rows.is_empty() {
            let near = near_spellings(wanted, c5::all().map(|tag| (tag, 0)));
            let hint = if near.is_empty() {
                "See the operation `tags` for them all".into()
            } else {
                format!("Near it: {}", near.join(", "))
            };
            return Err(Error::Invalid(format!("`{wanted}` is not a C5 tag. {hint}")));
        }
        Ok(rows)
    }

    pub(crate) fn tabulate(&self, out: &mut Output<'_>) -> Result<Summary> {
        let rows = self.list()?;
        let mut columns = Column::plain(["tag", "pos", "meaning"]);
        columns.push(Column::new("examples", Look::IfAny));
        out.list(columns, rows.len(), |row| {
            let TagRow { tag, pos, meaning, examples } = rows[row].clone();
            Ok([tag, pos, meaning, examples].map(Cell::from).to_vec())
        })
    }
}
