//! A few columns in one run of bytes, which is read alike in memory and from an attachment.
//!
//! The columns come first, each aligned to four bytes. Then come three 64-bit numbers for each
//! column (its offset, its bytes and its number of items), and last the number of columns.

use super::Strings;
use super::bitpacked::{BitpackedColumn, pack};

const ENTRY_BYTES: usize = size_of::<[u64; 3]>();

#[derive(Default)]
pub(crate) struct BundleWriter {
    words: Vec<u32>,
    entries: Vec<[u64; 3]>,
}

/// A finished bundle. It is held as words, so that its columns are aligned.
pub(crate) struct Bundle(Vec<u32>);

impl BundleWriter {
    fn append(&mut self, bytes: &[u8]) {
        let start = self.words.len();
        self.words.resize(start + bytes.len().div_ceil(4), 0);
        bytemuck::cast_slice_mut(&mut self.words[start..])[..bytes.len()].copy_from_slice(bytes);
    }

    fn column(&mut self, bytes: &[u8], count: usize) {
        self.entries.push([4 * self.words.len(), bytes.len(), count].map(|number| number as u64));
        self.append(bytes);
    }

    pub fn bytes(&mut self, bytes: &[u8]) {
        self.column(bytes, bytes.len());
    }

    pub fn numbers(&mut self, values: &[u32]) {
        self.column(&pack(values), values.len());
    }

    pub fn strings(&mut self, values: impl Iterator<Item = impl AsRef<str>>) {
        let (mut text, mut ends) = (String::new(), Vec::new());
        for value in values {
            text.push_str(value.as_ref());
            ends.push(text.len() as u32);
        }
        self.bytes(text.as_bytes());
        self.numbers(&ends);
    }

    pub fn finish(mut self) -> Bundle {
        let entries = std::mem::take(&mut self.entries);
        self.append(bytemuck::cast_slice(&entries));
        self.words.push(entries.len() as u32);
        Bundle(self.words)
    }
}

impl Bundle {
    pub fn as_bytes(&self) -> &[u8] {
        bytemuck::cast_slice(&self.0)
    }
}

/// Gives a bundle's columns in the order in which they were written, or `None` for other bytes.
pub(crate) struct BundleReader<'a> {
    bytes: &'a [u8],
    entries: std::slice::ChunksExact<'a, u8>,
}

impl<'a> BundleReader<'a> {
    pub fn open(bytes: &'a [u8]) -> Option<BundleReader<'a>> {
        let (rest, count) = bytes.split_last_chunk()?;
        let start = rest.len().checked_sub(u32::from_le_bytes(*count) as usize * ENTRY_BYTES)?;
        Some(BundleReader { bytes, entries: rest[start..].chunks_exact(ENTRY_BYTES) })
    }

    fn column(&mut self) -> Option<(&'a [u8], usize)> {
        let entry: [u64; 3] = bytemuck::pod_read_unaligned(self.entries.next()?);
        let [offset, length, count] = entry.map(|number| number as usize);
        Some((self.bytes.get(offset..)?.get(..length)?, count))
    }

    pub fn bytes(&mut self) -> Option<&'a [u8]> {
        self.column().map(|(bytes, _)| bytes)
    }

    pub fn numbers(&mut self) -> Option<BitpackedColumn<'a>> {
        let (bytes, count) = self.column()?;
        BitpackedColumn::open(bytes, count)
    }

    pub fn strings(&mut self) -> Option<Strings<'a>> {
        let text = simdutf8::basic::from_utf8(self.bytes()?).ok()?;
        Some(Strings::new(text, self.numbers()?))
    }
}
