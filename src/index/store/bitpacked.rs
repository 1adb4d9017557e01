//! A column of numbers, bit-packed in blocks. Any one of them is read in constant time.
//!
//! The column starts with two 32-bit words for each block, and two more to end the last: the
//! block's least number, and where its bits start, in rows of 16 bytes. A block of width `w` takes
//! `w` rows, and holds what each of its 128 numbers has above the least. Number `i` lies in the
//! 32-bit lane `i % 4`, as SIMD-BP128 has it. Two spare rows end the column.
//!
//! ```text
//! | least, first row | least, first row | … | 0, all rows | rows of block 0 | rows of block 1 | … | 32 zeros |
//! ```

use bitpacking::{BitPacker, BitPacker4x};

pub(crate) const BLOCK: usize = BitPacker4x::BLOCK_LEN;

type Row = [u32; 4];

/// No bytes at all if every number is zero.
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

    /// None if the bytes are not in the shape of a column.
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

    /// Unpacks one block. What lies past the column's end means nothing.
    #[inline]
    pub fn read_block(&self, block: usize, out: &mut [u32; BLOCK]) {
        let Some(&[[least, start], [_, end]]) = self.heads.get(block..block + 2) else {
            return out.fill(0);
        };
        let rows = bytemuck::cast_slice(&self.rows[start as usize..end as usize]);
        BitPacker4x::new().decompress(rows, out, (end - start) as u8);
        out.iter_mut().for_each(|value| *value += least);
    }

    /// `convert` of each number. This is many times quicker than getting them one by one.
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
        first + partition_point((self.count - first).min(BLOCK), |at| self.get(first + at) < limit)
    }
}

/// One of a column's `count` numbers, from just the bytes that it needs. None if they are out of line.
pub(super) fn read_one<'a, E>(
    count: usize,
    at: usize,
    read: impl Fn(std::ops::Range<usize>) -> Result<&'a [u8], E>,
) -> Result<Option<u32>, E> {
    let head = |block: usize| block * size_of::<[u32; 2]>();
    let [least, start, _, end]: [u32; 4] =
        bytemuck::pod_read_unaligned(read(head(at / BLOCK)..head(at / BLOCK + 2))?);
    let row = |row: u32| head(count.div_ceil(BLOCK) + 1) + row as usize * size_of::<Row>();
    let Ok(rows) = bytemuck::try_cast_slice(read(row(start)..row(end + 2))?) else {
        return Ok(None);
    };
    Ok(Some(
        BitpackedColumn { count: BLOCK, heads: &[[least, 0], [0, end - start]], rows }
            .get(at % BLOCK),
    ))
}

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
