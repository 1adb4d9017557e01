//! Columns that are made in memory, and read just as stored columns are.

use super::Strings;
use super::bitpacked::{BitpackedColumn, pack};

pub(in crate::index) struct OwnedNumbers {
    /// The packed bytes, held as words so that they are aligned.
    words: Vec<u32>,
    count: usize,
}

impl OwnedNumbers {
    pub fn new(values: &[u32]) -> OwnedNumbers {
        let words = pack(values).as_chunks().0.iter().copied().map(u32::from_le_bytes).collect();
        OwnedNumbers { words, count: values.len() }
    }

    pub fn as_column(&self) -> BitpackedColumn<'_> {
        BitpackedColumn::open(bytemuck::cast_slice(&self.words), self.count)
            .expect("`pack` made these bytes")
    }
}

pub(in crate::index) struct OwnedStrings {
    text: String,
    ends: OwnedNumbers,
}

impl OwnedStrings {
    pub fn new(values: &[&str]) -> OwnedStrings {
        let mut text = String::new();
        let mut ends = Vec::with_capacity(values.len());
        for value in values {
            text.push_str(value);
            ends.push(text.len() as u32);
        }
        OwnedStrings { text, ends: OwnedNumbers::new(&ends) }
    }

    pub fn as_column(&self) -> Strings<'_> {
        Strings::new(&self.text, self.ends.as_column())
    }
}
