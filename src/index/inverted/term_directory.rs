//! The term directory: for each value of an attribute, where its term's postings and positions lie.
//!
//! It is three columns beside the attribute's values. Values that differ only in case have one term
//! and stand together. The first of them has the term's bytes, and the others have none.
//!
//! ```text
//! values          ""   a   Boat   boat   sail
//! documents        0   9      3      0      1
//! postings_ends    8  26     32     32     34
//! ```

use std::io;

use super::decode::append_positions;
use super::encode::TermExtent;
use crate::error::{Error, Result};
use crate::index::Segment;
use crate::index::store::contents::TermParts;
use crate::index::store::{ColumnWriter, Kind};

/// One field's directory, before it is written.
pub(in crate::index) struct TermDirectory {
    /// Where the field starts in the file of postings, and in that of positions.
    pub(super) starts: [u64; 2],
    pub(super) extents: Vec<TermExtent>,
}

impl TermDirectory {
    /// `term_of_value` counts from the empty term. A field of over 4 GiB gets no directory.
    pub fn write(
        &self,
        term_of_value: &[u32],
        writer: &mut ColumnWriter,
    ) -> io::Result<Option<TermParts>> {
        let extent = |term: u32| {
            term.checked_sub(1).map_or(TermExtent::EMPTY, |term| self.extents[term as usize])
        };
        let last = extent(self.extents.len() as u32);
        if u32::try_from(last.postings_end.max(last.positions_end)).is_err() {
            return Ok(None);
        }
        let extents = || term_of_value.iter().map(|&term| extent(term));
        let documents = term_of_value.chunk_by(|left, right| left == right).flat_map(|alike| {
            std::iter::once(extent(alike[0]).documents)
                .chain(std::iter::repeat_n(0, alike.len() - 1))
        });
        Ok(Some(TermParts {
            starts: self.starts,
            documents: writer.collect(documents)?,
            postings_ends: writer.collect(extents().map(|extent| extent.postings_end as u32))?,
            positions_ends: writer.collect(extents().map(|extent| extent.positions_end as u32))?,
        }))
    }
}

/// Appends the positions of the term whose first spelling is `value`, which is not the empty one.
pub(super) fn read_term(
    segment: &Segment,
    parts: &TermParts,
    value: usize,
    out: &mut Vec<u32>,
) -> Result<()> {
    let (columns, _) = segment.columns();
    let bytes = |kind, start: u64, ends| {
        let offset =
            |value| columns.number_at(ends, value).map(|end| start as usize + end as usize);
        segment.files().get(kind).read(offset(value - 1)?..offset(value)?)
    };
    let postings = bytes(Kind::Postings, parts.starts[0], parts.postings_ends)?;
    let positions = bytes(Kind::Positions, parts.starts[1], parts.positions_ends)?;
    let documents = columns.number_at(parts.documents, value)? as usize;
    append_positions(postings, positions, documents, segment.section_bounds()?, out).ok_or_else(
        || Error::damaged(columns.path(), "its term directory does not fit the postings"),
    )
}
