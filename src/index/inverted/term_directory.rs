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

use super::decode::{append_positions, read_postings};
use super::encode::TermExtent;
use crate::error::{Error, Result};
use crate::index::Segment;
use crate::index::store::contents::{AttributeParts, ColumnRef, TermParts};
use crate::index::store::{ColumnWriter, Kind};

/// One field's directory, before it is written.
pub(in crate::index) struct TermDirectory {
    /// Where the field starts in the file of postings, and in that of positions.
    pub(super) starts: [u64; 2],
    pub(super) extents: Vec<TermExtent>,
}

impl TermDirectory {
    /// Adds the columns to `parts`. `term_of_value` counts from the empty term. A field of over 4 GiB gets no directory.
    pub fn write(
        &self,
        term_of_value: &[u32],
        writer: &mut ColumnWriter,
        parts: &mut AttributeParts,
    ) -> io::Result<()> {
        let extent = |term: u32| {
            term.checked_sub(1).map_or(TermExtent::EMPTY, |term| self.extents[term as usize])
        };
        let last = extent(self.extents.len() as u32);
        if u32::try_from(last.postings_end.max(last.positions_end)).is_err() {
            return Ok(());
        }
        let extents = || term_of_value.iter().map(|&term| extent(term));
        let at_first_spellings = |figure: fn(TermExtent) -> u32| {
            term_of_value.chunk_by(|left, right| left == right).flat_map(move |alike| {
                std::iter::once(figure(extent(alike[0])))
                    .chain(std::iter::repeat_n(0, alike.len() - 1))
            })
        };
        parts.text_counts = Some(writer.collect(at_first_spellings(|extent| extent.texts))?);
        parts.terms = Some(TermParts {
            starts: self.starts,
            documents: writer.collect(at_first_spellings(|extent| extent.documents))?,
            postings_ends: writer.collect(extents().map(|extent| extent.postings_end as u32))?,
            positions_ends: writer.collect(extents().map(|extent| extent.positions_end as u32))?,
        });
        Ok(())
    }
}

/// The bytes of a term in one of tantivy's files, where its field has the offset `start`.
fn term_bytes(
    segment: &Segment,
    kind: Kind,
    start: u64,
    ends: ColumnRef,
    value: usize,
) -> Result<&[u8]> {
    let offset =
        |value| segment.columns().0.number_at(ends, value).map(|end| start as usize + end as usize);
    segment.files().get(kind).read(offset(value - 1)?..offset(value)?)
}

/// The postings of a term, and its number of documents.
fn postings<'a>(
    segment: &'a Segment,
    parts: &TermParts,
    value: usize,
) -> Result<(&'a [u8], usize)> {
    let bytes = term_bytes(segment, Kind::Postings, parts.starts[0], parts.postings_ends, value)?;
    Ok((bytes, segment.columns().0.number_at(parts.documents, value)? as usize))
}

fn misfit(segment: &Segment) -> Error {
    Error::damaged(segment.columns().0.path(), "its term directory does not fit the postings")
}

/// Appends the positions of the term whose first spelling is `value`, which is not the empty one.
pub(super) fn read_term(
    segment: &Segment,
    parts: &TermParts,
    value: usize,
    out: &mut Vec<u32>,
) -> Result<()> {
    let (postings, documents) = postings(segment, parts, value)?;
    let positions =
        term_bytes(segment, Kind::Positions, parts.starts[1], parts.positions_ends, value)?;
    append_positions(postings, positions, documents, segment.section_bounds()?, out)
        .ok_or_else(|| misfit(segment))
}

impl Segment {
    pub(super) fn term_directory(&self, attribute: &str) -> Option<&TermParts> {
        let mut attributes = self.columns().1.types.attributes.iter();
        attributes.find(|parts| parts.name == attribute)?.terms.as_ref()
    }

    /// For each text, its number of tokens that have one of these terms. Each term is given as its first
    /// spelling, and none is the empty one. It reads the terms' frequencies and none of their positions.
    /// Returns `None` if the attribute has no term directory.
    pub fn term_counts_by_text(
        &self,
        attribute: &str,
        values: &[usize],
    ) -> Result<Option<Vec<u32>>> {
        let Some(parts) = self.term_directory(attribute) else { return Ok(None) };
        let (section_starts, text_ends) = (self.section_bounds()?, &self.text_bounds()?[1..]);
        let mut counts = vec![0; self.text_count()];
        for &value in values {
            let (mut bytes, documents) = postings(self, parts, value)?;
            let (sections, frequencies) =
                read_postings(&mut bytes, documents).ok_or_else(|| misfit(self))?;
            let mut text = 0;
            for (section, frequency) in sections.into_iter().zip(frequencies) {
                let start = section_starts[section as usize];
                if text_ends[text] <= start {
                    text += text_ends[text..].partition_point(|&end| end <= start);
                }
                counts[text] += frequency;
            }
        }
        Ok(Some(counts))
    }
}
