//! A column of numbers, bit-packed in blocks. Any one of them is read in constant time.
//!
//! This is frame-of-reference coding. A block of 128 numbers stores its minimum once, and then each
//! number's excess over it, in as many bits as the greatest excess needs: the block's *width*.
//!
//! The bits lie in *rows* of 16 bytes, so a block of width `w` takes `w` rows. A row has four
//! 32-bit lanes, and number `i` is in lane `i % 4`, as in SIMD-BP128. Each block has a *head* of
//! two 32-bit words: its minimum, and its first row. One more head marks the end, so a block's
//! width is the next head's row less its own. Two spare rows let `get` always read a pair of rows.
//!
//! ```text
//! | minimum, first row | minimum, first row | … | 0, row count | rows of block 0 | … | 2 spare rows |
//! ```
//!
//! For example, a block of numbers from 1,000 to 1,020 has the width 5. Its number 26 is the
//! seventh in lane 2, so it takes that lane's bits `30..35`: two in the first row, and three in
//! the second. If they hold 17, the number is 1,017.

use bitpacking::{BitPacker, BitPacker4x};

pub(crate) const BLOCK: usize = BitPacker4x::BLOCK_LEN;

type Row = [u32; 4];

/// Packs a column. A column of zeros takes no bytes.
pub(super) fn pack(values: &[u32]) -> Vec<u8> {
    if values.iter().all(|&value| value == 0) {
        return Vec::new();
    }
    let (packer, mut heads, mut rows) = (BitPacker4x::new(), Vec::<[u32; 2]>::new(), Vec::new());
    for block in values.chunks(BLOCK) {
        let least = block.iter().copied().fold(u32::MAX, u32::min);
        let mut excess = [0; BLOCK];
        excess.iter_mut().zip(block).for_each(|(excess, value)| *excess = value - least);
        let (start, width) = (rows.len(), packer.num_bits(&excess));
        heads.push([least, (start / size_of::<Row>()) as u32]);
        rows.resize(start + BitPacker4x::compressed_block_size(width), 0);
        packer.compress(&excess, &mut rows[start..], width);
    }
    heads.push([0, (rows.len() / size_of::<Row>()) as u32]);
    [bytemuck::cast_slice(&heads), rows.as_slice(), &[0; 2 * size_of::<Row>()]].concat()
}

#[derive(Clone, Copy)]
pub(crate) struct BitpackedColumn<'a> {
    count: usize,
    heads: &'a [[u32; 2]],
    rows: &'a [Row],
}

impl<'a> BitpackedColumn<'a> {
    pub const fn zeros(count: usize) -> BitpackedColumn<'static> {
        BitpackedColumn { count, heads: &[], rows: &[] }
    }

    /// Returns `None` if the bytes are too few or misaligned for a column of `count` numbers.
    pub(super) fn open(bytes: &'a [u8], count: usize) -> Option<BitpackedColumn<'a>> {
        if bytes.is_empty() {
            return Some(BitpackedColumn::zeros(count));
        }
        let (heads, rows) =
            bytes.split_at_checked((count.div_ceil(BLOCK) + 1) * size_of::<[u32; 2]>())?;
        Some(BitpackedColumn {
            count,
            heads: bytemuck::try_cast_slice(heads).ok()?,
            rows: bytemuck::try_cast_slice(rows).ok()?,
        })
    }

    pub fn len(&self) -> usize {
        self.count
    }

    #[inline]
    pub fn get(&self, at: usize) -> u32 {
        let Some(&[[least, start], [_, end]]) = self.heads.get(at / BLOCK..at / BLOCK + 2) else {
            return 0;
        };
        let (width, lane) = (end - start, at % 4);
        let bit = (at % BLOCK / 4) as u32 * width;
        let rows = &self.rows[(start + bit / 32) as usize..][..2];
        let bits = u64::from(rows[0][lane]) | u64::from(rows[1][lane]) << 32;
        least + (bits >> (bit % 32) & ((1 << width) - 1)) as u32
    }

    /// Unpacks one block. Entries past the column's end are unspecified.
    #[inline]
    pub fn read_block(&self, block: usize, out: &mut [u32; BLOCK]) {
        let Some(&[[least, start], [_, end]]) = self.heads.get(block..block + 2) else {
            return out.fill(0);
        };
        let rows = bytemuck::cast_slice(&self.rows[start as usize..end as usize]);
        BitPacker4x::new().decompress(rows, out, (end - start) as u8);
        out.iter_mut().for_each(|value| *value += least);
    }

    /// Converts each number. Unpacking whole blocks is many times quicker than calling `get`.
    pub fn map<T>(&self, convert: impl FnMut(u32) -> T) -> Vec<T> {
        self.map_range(0..self.count, convert)
    }

    pub fn map_range<T>(
        &self,
        range: std::ops::Range<usize>,
        mut convert: impl FnMut(u32) -> T,
    ) -> Vec<T> {
        let (mut converted, mut values) = (Vec::with_capacity(range.len()), [0; BLOCK]);
        while converted.len() < range.len() {
            let at = range.start + converted.len();
            self.read_block(at / BLOCK, &mut values);
            converted.extend(
                values[at % BLOCK..].iter().take(range.end - at).map(|&value| convert(value)),
            );
        }
        converted
    }

    /// In a sorted column: how many blocks start with a number less than `limit`.
    pub fn blocks_below(&self, limit: u32) -> usize {
        match self.heads.split_last() {
            Some((_, heads)) => heads.partition_point(|&[least, _]| least < limit),
            None => usize::from(limit > 0) * self.count.div_ceil(BLOCK),
        }
    }

    /// In a sorted column: how many numbers are less than `limit`.
    pub fn count_below(&self, limit: u32) -> usize {
        let first = self.blocks_below(limit).saturating_sub(1) * BLOCK;
        self.count_below_among(limit, first..self.count.min(first + BLOCK))
    }

    /// [`BitpackedColumn::count_below`], where the answer is known to be in `range` or at its end.
    #[inline]
    pub fn count_below_among(&self, limit: u32, range: std::ops::Range<usize>) -> usize {
        // The search has no branch on what it reads, since half of those would be mispredicted.
        let (mut low, mut size) = (range.start, range.len());
        while size > 1 {
            let half = size / 2;
            low = std::hint::select_unpredictable(self.get(low + half) < limit, low + half, low);
            size -= half;
        }
        low + usize::from(size == 1 && self.get(low) < limit)
    }
}

/// Does `work` on one block of a column of `count` numbers. It asks `read` only for that block's heads
/// and rows, so that no other page is checked. Returns `None` if the rows are misaligned.
pub(super) fn with_block<'a, T, E>(
    count: usize,
    block: usize,
    read: impl Fn(std::ops::Range<usize>) -> Result<&'a [u8], E>,
    work: impl FnOnce(BitpackedColumn<'_>) -> T,
) -> Result<Option<T>, E> {
    let head = |block: usize| block * size_of::<[u32; 2]>();
    let [least, start, _, end]: [u32; 4] =
        bytemuck::pod_read_unaligned(read(head(block)..head(block + 2))?);
    let row = |row: u32| head(count.div_ceil(BLOCK) + 1) + row as usize * size_of::<Row>();
    let Ok(rows) = bytemuck::try_cast_slice(read(row(start)..row(end + 2))?) else {
        return Ok(None);
    };
    Ok(Some(work(BitpackedColumn { count: BLOCK, heads: &[[least, 0], [0, end - start]], rows })))
}

/// Binary search: the first number in `0..count` for which `holds` is false.
pub(super) fn partition_point(count: usize, holds: impl Fn(usize) -> bool) -> usize {
    let (mut low, mut high) = (0, count);
    while low < high {
        let middle = low + (high - low) / 2;
        if holds(middle) { low = middle + 1 } else { high = middle }
    }
    low
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::support::random::Random;

    #[test]
    fn numbers_of_every_width_come_back_singly_and_in_bulk() {
        let mut random = Random::new(1);
        for (width, count) in
            (0..=32).flat_map(|width| [0, 1, 128, 300].map(|count| (width, count)))
        {
            let mut values: Vec<u32> =
                (0..count).map(|_| random.below(1 << width) as u32).collect();
            for is_sorted in [false, true] {
                let aligned: Vec<u32> =
                    pack(&values).chunks(4).map(bytemuck::pod_read_unaligned).collect();
                let numbers = BitpackedColumn::open(bytemuck::cast_slice(&aligned), count).unwrap();
                assert_eq!(numbers.map(|value| value), values);
                assert_eq!(
                    numbers.map_range(count / 3..count / 2, |value| value),
                    values[count / 3..count / 2]
                );
                assert_eq!((0..count).map(|at| numbers.get(at)).collect::<Vec<_>>(), values);
                for &limit in values.iter().chain(&[0, 1, u32::MAX]).filter(|_| is_sorted) {
                    assert_eq!(
                        numbers.count_below(limit),
                        values.partition_point(|&value| value < limit)
                    );
                }
                values.sort();
            }
        }
    }
}
