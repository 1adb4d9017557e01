//! An attribute's values with their counts, read one at a time. A word that is looked up touches a
//! few pages of each column, where opening the attribute would check them all.

use crate::error::Result;
use crate::index::store::CheckedFile;
use crate::index::store::contents::{ColumnRef, StringsRef};
use crate::index::{BitpackedColumn, Segment};

#[derive(Clone, Copy)]
pub(crate) struct ValueCounts<'a> {
    file: &'a CheckedFile,
    values: StringsRef,
    counts: ColumnRef,
}

impl Segment {
    /// None if the segment lacks the attribute, or is of format 1.
    pub fn value_counts(&self, attribute: &str) -> Option<ValueCounts<'_>> {
        let (file, contents) = self.columns();
        let parts = contents.types.attributes.iter().find(|parts| parts.name == attribute)?;
        Some(ValueCounts { file, values: parts.values, counts: parts.counts? })
    }
}

impl<'a> ValueCounts<'a> {
    pub fn len(&self) -> usize {
        self.counts.count as usize
    }

    pub fn value(&self, at: usize) -> Result<&'a str> {
        self.file.string_at(self.values, at)
    }

    pub fn count(&self, at: usize) -> Result<u32> {
        self.file.number_at(self.counts, at)
    }

    pub fn all_counts(&self) -> Result<BitpackedColumn<'a>> {
        self.file.numbers(self.counts)
    }

    /// The first value in `range` for which `holds` is false.
    pub fn partition_point(
        &self,
        mut range: std::ops::Range<usize>,
        holds: impl Fn(&str) -> bool,
    ) -> Result<usize> {
        while !range.is_empty() {
            let middle = range.start + range.len() / 2;
            range = if holds(self.value(middle)?) {
                middle + 1..range.end
            } else {
                range.start..middle
            };
        }
        Ok(range.start)
    }
}
