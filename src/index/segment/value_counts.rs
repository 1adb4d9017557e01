//! An attribute's sorted values with their counts, in a segment or in the lexicon, read piece by piece.
//! A word that is looked up touches a few pages of each column, where opening the attribute would
//! check them all.

use std::ops::Range;

use crate::error::Result;
use crate::index::Segment;
use crate::index::store::CheckedFile;
use crate::index::store::contents::{ColumnRef, StringsRef};
use crate::text::fold::{compare_folded, fold_case};

#[derive(Clone, Copy)]
pub(crate) struct ValueCounts<'a> {
    pub(in crate::index) file: &'a CheckedFile,
    pub(in crate::index) values: StringsRef,
    /// A value's count is the sum of two 64-bit numbers, each given as its low and its high half.
    /// A segment needs only the first column, and the others are then empty.
    pub(in crate::index) counts: [[ColumnRef; 2]; 2],
}

impl Segment {
    /// Returns `None` if the segment lacks the attribute, or is of format 1.
    pub fn value_counts(&self, attribute: &str) -> Option<ValueCounts<'_>> {
        let (file, contents) = self.columns();
        let parts = contents.types.attributes.iter().find(|parts| parts.name == attribute)?;
        let empty = ColumnRef::default();
        Some(ValueCounts {
            file,
            values: parts.values,
            counts: [[parts.counts?, empty], [empty; 2]],
        })
    }
}

impl<'a> ValueCounts<'a> {
    pub fn len(&self) -> usize {
        self.values.1.count as usize
    }

    pub fn value(&self, at: usize) -> Result<&'a str> {
        self.file.string_at(self.values, at)
    }

    pub fn count(&self, at: usize) -> Result<u64> {
        self.total(&[at])
    }

    /// The number of tokens that have one of these values.
    pub fn total(&self, wanted: &[usize]) -> Result<u64> {
        /// Checking a whole column of counts costs as much as reading one count in this many.
        const VALUES_PER_READ: usize = 1000;
        let mut total = 0;
        for (column, shift) in
            self.counts.into_iter().flat_map(|halves| halves.into_iter().zip([0, 32]))
        {
            let sum: u64 = if wanted.len() * VALUES_PER_READ < self.len() {
                let counts =
                    wanted.iter().map(|&value| self.file.number_at(column, value).map(u64::from));
                counts.sum::<Result<_>>()?
            } else {
                let counts = self.file.numbers(column)?;
                wanted.iter().map(|&value| u64::from(counts.get(value))).sum()
            };
            total += sum << shift;
        }
        Ok(total)
    }

    /// Gives `take` each value of `range` that `may_pass`, with its number. That prefilter gets a
    /// value's last four bytes, as [`CheckedFile::visit_strings`] describes.
    pub fn visit(
        &self,
        range: Range<usize>,
        may_pass: impl Fn(u32) -> bool,
        take: impl FnMut(usize, &'a str),
    ) -> Result<()> {
        self.file.visit_strings(self.values, range, may_pass, take)
    }

    /// The first value in `range` for which `holds` is false.
    pub fn partition_point(
        &self,
        mut range: Range<usize>,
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

    /// The values that start with `folded` when their case is ignored. If it `is_whole`, they have no more letters.
    pub fn starting_with(&self, folded: &str, is_whole: bool) -> Result<Range<usize>> {
        let first =
            self.partition_point(0..self.len(), |value| compare_folded(value, folded).is_lt())?;
        let fits = |value: &str| {
            if is_whole {
                compare_folded(value, folded).is_eq()
            } else {
                fold_case(value).starts_with(folded)
            }
        };
        // The end is mostly near, so the search gallops.
        let mut reach = 1;
        while first + reach < self.len() && fits(self.value(first + reach)?) {
            reach *= 4;
        }
        Ok(first..self.partition_point(first..self.len().min(first + reach), fits)?)
    }
}
