//! Finds the values that a person has typed into a concordance's own columns, such as `ref`.

use std::collections::BTreeSet;

use rayon::prelude::*;

use super::PlacedRow;
use super::columns::{CITATIONS, citation, plain_name};
use super::wording::{fits, unguarded};
use crate::error::Result;
use crate::index::Index;
use crate::input::table::Row;
use crate::query::{Concordancer, Context};
use crate::render::Style;

/// The rows that one thread checks at a time.
const CHUNK_ROWS: usize = 1024;

/// The numbers of the columns in which some row has a value that its hit does not have.
pub(super) fn columns_with_typed_values(
    index: &Index,
    header: &Row,
    rows: &[PlacedRow<'_>],
) -> Result<BTreeSet<usize>> {
    let mut cited = Vec::from_iter(header.cells.iter().map(|name| plain_name(name)).enumerate());
    cited.retain(|(_, name)| CITATIONS.contains(&name.as_str()));
    let concordancer = Concordancer::new(index, Style::default());
    let in_chunk = |rows: &[PlacedRow<'_>]| -> Result<BTreeSet<usize>> {
        index.monitor().check()?;
        let mut typed = BTreeSet::new();
        for placed in rows {
            if cited.iter().all(|(column, _)| placed.row.cell(*column).is_empty()) {
                continue;
            }
            let hit = concordancer.excerpt(placed.found, Context::Tokens(0))?.into_hit();
            for (column, name) in &cited {
                let cell = unguarded(placed.row.cell(*column));
                let present = citation(&hit, name).unwrap_or_default();
                // A hit that has moved may well have another number than the one that was saved.
                let is_outdated = placed.moved.is_some()
                    && !present.is_empty()
                    && cell.contains(|c: char| c.is_ascii_digit());
                if !(cell.is_empty() || cell == present || is_outdated || fits(cell, &present)) {
                    typed.insert(*column);
                }
            }
        }
        Ok(typed)
    };
    let typed: Vec<_> = rows.par_chunks(CHUNK_ROWS).map(in_chunk).collect::<Result<_>>()?;
    Ok(typed.into_iter().flatten().collect())
}
