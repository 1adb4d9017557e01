//! Columns of numbers and of strings, each as narrow as its values allow.

use std::io::{self, Write};

use bytemuck::Pod;

use super::contents::{Contents, Part, StringsPart};
use super::{CheckedFile, SegmentFile};
use crate::error::{Error, Result};

pub(in crate::index) struct ColumnWriter(pub SegmentFile);

impl ColumnWriter {
    pub fn exact<T: Pod>(&mut self, values: &[T]) -> io::Result<Part> {
        let padding = self.0.len().next_multiple_of(8) - self.0.len();
        self.0.write_all(&[0; 8][..padding as usize])?;
        let part = Part(self.0.len(), values.len() as u64, size_of::<T>() as u8);
        self.0.write_all(bytemuck::cast_slice(values))?;
        Ok(part)
    }

    pub fn numbers(&mut self, values: &[u32]) -> io::Result<Part> {
        match values.iter().fold(0, |bits, value| bits | value) {
            0 => Ok(Part(0, values.len() as u64, 0)),
            1..=0xFF => self.exact(&values.iter().map(|&value| value as u8).collect::<Vec<_>>()),
            0x100..=0xFFFF => {
                self.exact(&values.iter().map(|&value| value as u16).collect::<Vec<_>>())
            }
            _ => self.exact(values),
        }
    }

    pub fn collect(&mut self, values: impl Iterator<Item = u32>) -> io::Result<Part> {
        self.numbers(&values.collect::<Vec<_>>())
    }

    pub fn strings(
        &mut self,
        values: impl Iterator<Item = impl AsRef<str>>,
    ) -> io::Result<StringsPart> {
        let (mut text, mut ends) = (Vec::new(), Vec::new());
        for value in values {
            text.extend_from_slice(value.as_ref().as_bytes());
            let end = u32::try_from(text.len());
            ends.push(
                end.map_err(|_| io::Error::other("one column would hold over 4 GiB of text"))?,
            );
        }
        Ok(StringsPart(self.exact(&text)?, self.numbers(&ends)?))
    }

    pub fn finish(mut self, contents: &Contents) -> io::Result<()> {
        let json = serde_json::to_vec(contents)?;
        self.0.write_all(&json)?;
        self.0.write_all(&(json.len() as u64).to_le_bytes())?;
        self.0.finish()
    }
}

#[derive(Clone, Copy)]
pub(crate) enum Numbers<'a> {
    Zeros(usize),
    Bytes(&'a [u8]),
    Shorts(&'a [u16]),
    Words(&'a [u32]),
}

impl Numbers<'_> {
    pub fn len(&self) -> usize {
        match self {
            Numbers::Zeros(count) => *count,
            Numbers::Bytes(values) => values.len(),
            Numbers::Shorts(values) => values.len(),
            Numbers::Words(values) => values.len(),
        }
    }

    #[inline]
    pub fn get(&self, at: usize) -> u32 {
        match self {
            Numbers::Zeros(_) => 0,
            Numbers::Bytes(values) => values[at].into(),
            Numbers::Shorts(values) => values[at].into(),
            Numbers::Words(values) => values[at],
        }
    }

    /// `convert` of each number. The width is looked at once, so the loop is tight.
    pub fn map<T>(&self, mut convert: impl FnMut(u32) -> T) -> Vec<T> {
        match self {
            Numbers::Zeros(count) => (0..*count).map(|_| convert(0)).collect(),
            Numbers::Bytes(values) => values.iter().map(|&value| convert(value.into())).collect(),
            Numbers::Shorts(values) => values.iter().map(|&value| convert(value.into())).collect(),
            Numbers::Words(values) => values.iter().map(|&value| convert(value)).collect(),
        }
    }

    /// In a sorted column: how many numbers are less than `limit`.
    pub fn count_below(&self, limit: u32) -> usize {
        partition_point(self.len(), |at| self.get(at) < limit)
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Strings<'a> {
    text: &'a str,
    ends: Numbers<'a>,
}

impl<'a> Strings<'a> {
    /// A column with just the empty string.
    pub const BLANK: Strings<'static> = Strings { text: "", ends: Numbers::Zeros(1) };

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    #[inline]
    pub fn get(&self, at: usize) -> &'a str {
        let start = if at == 0 { 0 } else { self.ends.get(at - 1) };
        &self.text[start as usize..self.ends.get(at) as usize]
    }

    pub fn iter(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        let strings = *self;
        (0..self.len()).map(move |at| strings.get(at))
    }

    /// The strings that hold `needle`, and perhaps a few that do not, found in one vector search.
    pub fn containing(&self, needle: &[u8], mut found: impl FnMut(usize)) {
        if needle.is_empty() {
            return (0..self.len()).for_each(found);
        }
        let finder = memchr::memmem::Finder::new(needle);
        let (mut from, mut at) = (0, 0);
        while let Some(offset) = finder.find(&self.text.as_bytes()[from..]) {
            while (self.ends.get(at) as usize) <= from + offset {
                at += 1;
            }
            found(at);
            from = self.ends.get(at) as usize;
        }
    }

    /// The number of strings, from the start, for which `holds` is true.
    pub fn partition_point(&self, holds: impl Fn(&str) -> bool) -> usize {
        partition_point(self.len(), |at| holds(self.get(at)))
    }
}

fn partition_point(count: usize, holds: impl Fn(usize) -> bool) -> usize {
    let (mut low, mut high) = (0, count);
    while low < high {
        let middle = low + (high - low) / 2;
        if holds(middle) { low = middle + 1 } else { high = middle }
    }
    low
}

impl CheckedFile {
    pub fn contents(&self) -> Result<Contents> {
        let end = self.len().saturating_sub(8);
        let length: u64 = bytemuck::pod_read_unaligned(self.read(end..end + 8)?);
        let json = self.read(end.saturating_sub(length as usize)..end)?;
        serde_json::from_slice(json).map_err(|error| Error::damaged(self.path(), error))
    }

    /// Some of the numbers of a column whose width is that of `T`.
    #[inline]
    pub fn slice<T: Pod>(
        &self,
        Part(offset, ..): Part,
        range: std::ops::Range<usize>,
    ) -> Result<&[T]> {
        let byte = |at: usize| offset as usize + at * size_of::<T>();
        bytemuck::try_cast_slice(self.read(byte(range.start)..byte(range.end))?)
            .map_err(|_| Error::damaged(self.path(), "a column is out of line"))
    }

    pub fn whole<T: Pod>(&self, part: Part) -> Result<&[T]> {
        self.slice(part, 0..part.1 as usize)
    }

    pub fn numbers(&self, part: Part) -> Result<Numbers<'_>> {
        Ok(match part.2 {
            0 => Numbers::Zeros(part.1 as usize),
            1 => Numbers::Bytes(self.whole(part)?),
            2 => Numbers::Shorts(self.whole(part)?),
            _ => Numbers::Words(self.whole(part)?),
        })
    }

    pub fn strings(&self, StringsPart(text, ends): StringsPart) -> Result<Strings<'_>> {
        let text = simdutf8::basic::from_utf8(self.whole(text)?);
        let text = text.map_err(|error| Error::damaged(self.path(), error))?;
        Ok(Strings { text, ends: self.numbers(ends)? })
    }
}
