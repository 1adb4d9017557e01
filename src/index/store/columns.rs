//! The columns of a segment: plain arrays, packed numbers, and strings.

use std::io::{self, Write};

use bytemuck::Pod;
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::bitpacked::{BLOCK, BitpackedColumn, pack, partition_point};
use super::checked::PAGE;
use super::contents::{ColumnRef, StringsRef};
use super::{CheckedFile, SegmentFile};
use crate::error::{Error, Result};

pub(in crate::index) struct ColumnWriter<W = SegmentFile>(pub W);

/// Where columns are written: a file of the index, or memory.
pub(in crate::index) trait ColumnOutput: Write {
    /// The bytes that have been written so far.
    fn position(&self) -> u64;
}

impl ColumnOutput for SegmentFile {
    fn position(&self) -> u64 {
        self.len()
    }
}

impl ColumnOutput for Vec<u8> {
    fn position(&self) -> u64 {
        self.len() as u64
    }
}

impl<W: ColumnOutput> ColumnWriter<W> {
    /// Writes a plain array, aligned to 8 bytes so that it can be read in place.
    pub fn exact<T: Pod>(&mut self, values: &[T]) -> io::Result<ColumnRef> {
        let padding = self.0.position().next_multiple_of(8) - self.0.position();
        self.0.write_all(&[0; 8][..padding as usize])?;
        let part = ColumnRef {
            offset: self.0.position(),
            count: values.len() as u64,
            bytes: size_of_val(values) as u64,
        };
        self.0.write_all(bytemuck::cast_slice(values))?;
        Ok(part)
    }

    /// Writes a bit-packed column.
    pub fn numbers(&mut self, values: &[u32]) -> io::Result<ColumnRef> {
        Ok(ColumnRef { count: values.len() as u64, ..self.exact(&pack(values))? })
    }

    pub fn collect(&mut self, values: impl Iterator<Item = u32>) -> io::Result<ColumnRef> {
        self.numbers(&values.collect::<Vec<_>>())
    }

    pub fn strings(
        &mut self,
        values: impl Iterator<Item = impl AsRef<str>>,
    ) -> io::Result<StringsRef> {
        let (mut text, mut ends) = (Vec::new(), Vec::new());
        for value in values {
            text.extend_from_slice(value.as_ref().as_bytes());
            let end = u32::try_from(text.len());
            ends.push(
                end.map_err(|_| io::Error::other("one column would hold over 4 GiB of text"))?,
            );
        }
        Ok(StringsRef(self.exact(&text)?, self.numbers(&ends)?))
    }

    /// Ends the columns with their table of contents, and then that table's length.
    pub fn write_contents(&mut self, contents: &impl Serialize) -> io::Result<()> {
        let json = serde_json::to_vec(contents)?;
        self.0.write_all(&json)?;
        self.0.write_all(&(json.len() as u64).to_le_bytes())
    }
}

impl ColumnWriter<Vec<u8>> {
    /// Ends columns that are to be an attachment, which [`CheckedFile::open_attachment`] reads. Spaces before the
    /// table of contents fill the last page, and the pages' checksums follow.
    pub fn finish_attachment(mut self, contents: &impl Serialize) -> io::Result<Vec<u8>> {
        let mut ending = ColumnWriter(Vec::new());
        ending.write_contents(contents)?;
        let length = (self.0.len() + ending.0.len()).next_multiple_of(PAGE);
        self.0.resize(length - ending.0.len(), b' ');
        self.0.extend(ending.0);
        let sums: Vec<u32> = self.0.chunks(PAGE).map(crc32fast::hash).collect();
        self.0.extend_from_slice(bytemuck::cast_slice(&sums));
        Ok(self.0)
    }
}

impl ColumnWriter {
    pub fn finish(mut self, contents: &impl Serialize) -> io::Result<()> {
        self.write_contents(contents)?;
        self.0.finish()
    }
}

/// A column of strings: all their bytes in a row, and the offset at which each one ends.
#[derive(Clone, Copy)]
pub(crate) struct Strings<'a> {
    text: &'a str,
    ends: BitpackedColumn<'a>,
}

impl<'a> Strings<'a> {
    pub(super) fn new(text: &'a str, ends: BitpackedColumn<'a>) -> Strings<'a> {
        Strings { text, ends }
    }

    /// A column with just the empty string.
    pub const BLANK: Strings<'static> = Strings { text: "", ends: BitpackedColumn::zeros(1) };

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    #[inline]
    pub fn get(&self, at: usize) -> &'a str {
        let start = if at == 0 { 0 } else { self.ends.get(at - 1) };
        &self.text[start as usize..self.ends.get(at) as usize]
    }

    pub fn iter(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        self.among(0..self.len())
    }

    /// The strings of `range`. This is many times quicker than calling `get` for each.
    pub fn among(&self, range: std::ops::Range<usize>) -> impl Iterator<Item = &'a str> + use<'a> {
        let (text, mut start) =
            (self.text, range.start.checked_sub(1).map_or(0, |at| self.ends.get(at)));
        self.ends
            .map_range(range, |end| end)
            .into_iter()
            .map(move |end| &text[std::mem::replace(&mut start, end) as usize..end as usize])
    }

    /// The number of strings, from the start, for which `holds` is true.
    pub fn partition_point(&self, holds: impl Fn(&str) -> bool) -> usize {
        partition_point(self.len(), |at| holds(self.get(at)))
    }
}

/// The last four of `bytes` as a little-endian number, which is a prefilter for suffixes. For a short
/// string in a column, they start with the end of the string before it. All bits are set if there are
/// fewer than four.
#[inline]
fn tail(bytes: &[u8]) -> u32 {
    bytes.last_chunk().map_or(u32::MAX, |&tail| u32::from_le_bytes(tail))
}

impl CheckedFile {
    /// The table of contents at the file's end.
    pub fn contents<T: DeserializeOwned>(&self) -> Result<T> {
        /// Nearly every table fits this many pages.
        const USUAL_PAGES: usize = 4;
        if let Some(copy) = self.copy_of_end(USUAL_PAGES)
            && let Some((before, length)) = copy.split_last_chunk()
            && let Some(start) = before.len().checked_sub(u64::from_le_bytes(*length) as usize)
        {
            return serde_json::from_slice(&before[start..])
                .map_err(|error| Error::damaged(self.path(), error));
        }
        let end = self.len().saturating_sub(8);
        let length: u64 = bytemuck::pod_read_unaligned(self.read(end..end + 8)?);
        let json = self.read(end.saturating_sub(length as usize)..end)?;
        serde_json::from_slice(json).map_err(|error| Error::damaged(self.path(), error))
    }

    /// The items `range` of a plain array of `T`.
    #[inline]
    pub fn slice<T: Pod>(
        &self,
        ColumnRef { offset, .. }: ColumnRef,
        range: std::ops::Range<usize>,
    ) -> Result<&[T]> {
        // An absent column does not cause the file to be mapped.
        if range.is_empty() {
            return Ok(&[]);
        }
        let byte = |at: usize| offset as usize + at * size_of::<T>();
        bytemuck::try_cast_slice(self.read(byte(range.start)..byte(range.end))?)
            .map_err(|_| Error::damaged(self.path(), "a column is out of line"))
    }

    pub fn whole<T: Pod>(&self, part: ColumnRef) -> Result<&[T]> {
        self.slice(part, 0..part.count as usize)
    }

    pub fn numbers(&self, part: ColumnRef) -> Result<BitpackedColumn<'_>> {
        let numbers =
            BitpackedColumn::open(self.slice(part, 0..part.bytes as usize)?, part.count as usize);
        numbers.ok_or_else(|| Error::damaged(self.path(), "a column is out of line"))
    }

    /// One block of a packed column, as a column of its own. Only the pages that it lies in are checked.
    fn with_block<T>(
        &self,
        part: ColumnRef,
        block: usize,
        work: impl FnOnce(BitpackedColumn<'_>) -> T,
    ) -> Result<T> {
        if part.bytes == 0 {
            return Ok(work(BitpackedColumn::zeros(BLOCK)));
        }
        let read = |bytes: std::ops::Range<usize>| self.slice::<u8>(part, bytes);
        super::bitpacked::with_block(part.count as usize, block, read, work)?
            .ok_or_else(|| Error::damaged(self.path(), "a column is out of line"))
    }

    /// One number of a packed column.
    pub fn number_at(&self, part: ColumnRef, at: usize) -> Result<u32> {
        self.with_block(part, at / BLOCK, |block| block.get(at % BLOCK))
    }

    /// Gives `take` the strings of `range` that pass a prefilter, with their indexes. Only their
    /// own pages are checked. `may_pass` gets a string's [`tail`].
    pub fn visit_strings<'a>(
        &'a self,
        StringsRef(text, all_ends): StringsRef,
        range: std::ops::Range<usize>,
        may_pass: impl Fn(u32) -> bool,
        mut take: impl FnMut(usize, &'a str),
    ) -> Result<()> {
        let mut start =
            if range.start == 0 { 0 } else { self.number_at(all_ends, range.start - 1)? as usize };
        let mut ends = [0; BLOCK];
        for block in range.start / BLOCK..range.end.div_ceil(BLOCK) {
            self.with_block(all_ends, block, |packed| packed.read_block(0, &mut ends))?;
            let numbers = range.start.max(block * BLOCK)..range.end.min((block + 1) * BLOCK);
            let Some(last) = numbers.clone().next_back() else { continue };
            let first_byte = start;
            let bytes = self.slice::<u8>(text, first_byte..ends[last % BLOCK] as usize)?;
            let strings = simdutf8::basic::from_utf8(bytes)
                .map_err(|error| Error::damaged(self.path(), error))?;
            for number in numbers {
                let end = ends[number % BLOCK] as usize;
                if may_pass(tail(&bytes[..end - first_byte])) {
                    take(number, &strings[start - first_byte..end - first_byte]);
                }
                start = end;
            }
        }
        Ok(())
    }

    pub fn string_at(&self, StringsRef(text, ends): StringsRef, at: usize) -> Result<&str> {
        let start = if at == 0 { 0 } else { self.number_at(ends, at - 1)? };
        let bytes = self.slice(text, start as usize..self.number_at(ends, at)? as usize)?;
        std::str::from_utf8(bytes).map_err(|error| Error::damaged(self.path(), error))
    }

    pub fn strings(&self, StringsRef(text, ends): StringsRef) -> Result<Strings<'_>> {
        let text = simdutf8::basic::from_utf8(self.whole(text)?);
        let text = text.map_err(|error| Error::damaged(self.path(), error))?;
        Ok(Strings { text, ends: self.numbers(ends)? })
    }
}
