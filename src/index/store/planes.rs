//! Each token's class, as planes of bits. A class is the types that share all their tags.
//!
//! A query on tags reads these seven bits a token in place of sixteen, and tests 64 tokens in a few
//! instructions. A block has 512 tokens, and 64 bytes for each plane, the lowest bit's first.
//!
//! ```text
//! | bit 0 of tokens 0..512 | bit 1 of tokens 0..512 | … | bit 0 of tokens 512..1024 | …
//! ```

use std::io::{self, Write};
use std::ops::Range;

use super::contents::{ClassParts, ColumnRef};
use super::{CheckedFile, ColumnWriter};
use crate::error::Result;
use crate::support::simd::{lanes_with_bit, with_wide_vectors};

const MOST_PLANES: usize = 7;
pub(in crate::index) const MOST_CLASSES: usize = 1 << MOST_PLANES;
pub(crate) const WORDS_IN_A_BLOCK: usize = 8;
pub(crate) const TOKENS_IN_A_BLOCK: usize = 64 * WORDS_IN_A_BLOCK;

type Plane = [u64; WORDS_IN_A_BLOCK];

fn plane_count(classes: usize) -> usize {
    classes.max(2).next_power_of_two().ilog2() as usize
}

pub(in crate::index) fn write_planes(
    writer: &mut ColumnWriter,
    tokens: &[u32],
    class_of_type: &[u8],
    classes: usize,
) -> io::Result<ColumnRef> {
    let offset = writer.exact::<u64>(&[])?.offset;
    let mut planes = vec![Plane::default(); plane_count(classes)];
    for block in tokens.chunks(TOKENS_IN_A_BLOCK) {
        let mut bytes = [0; TOKENS_IN_A_BLOCK];
        bytes
            .iter_mut()
            .zip(block)
            .for_each(|(byte, &type_id)| *byte = class_of_type[type_id as usize]);
        for (bit, plane) in (0..).zip(&mut planes) {
            *plane = std::array::from_fn(|word| lanes_with_bit(&bytes.as_chunks().0[word], bit));
        }
        writer.0.write_all(bytemuck::cast_slice(&planes))?;
    }
    let bytes = writer.0.len() - offset;
    Ok(ColumnRef { offset, count: bytes / size_of::<Plane>() as u64, bytes })
}

#[derive(Clone, Copy)]
pub(crate) struct ClassColumn<'a> {
    file: &'a CheckedFile,
    parts: &'a ClassParts,
    /// One type of each class, and the class's number of tokens.
    pub classes: &'a [[u32; 2]],
}

/// Some classes, as runs of numbers that share their high bits. For each plane, a run has what to
/// flip so that its own bit is one, and all ones if any bit will do.
pub(crate) struct ClassSet(Vec<[[u64; 2]; MOST_PLANES]>);

impl<'a> ClassColumn<'a> {
    pub(in crate::index) fn open(
        file: &'a CheckedFile,
        parts: &'a ClassParts,
    ) -> Result<ClassColumn<'a>> {
        Ok(ClassColumn { file, parts, classes: file.whole(parts.classes)? })
    }

    /// Whether the types of a class agree in this attribute. They also agree in being punctuation.
    pub fn decides(&self, attribute: &str) -> bool {
        self.parts.attributes.iter().any(|name| name == attribute)
    }

    /// The class that takes all the types for which there was no other, and which agree in nothing.
    pub fn rest(&self) -> Option<usize> {
        self.parts.has_rest.then(|| self.classes.len() - 1)
    }

    pub fn set(&self, has: impl Fn(usize) -> bool) -> ClassSet {
        let planes = plane_count(self.classes.len());
        let has: Vec<bool> = (0..self.classes.len()).map(has).collect();
        let mut runs = Vec::new();
        let mut first = 0;
        while first < has.len() {
            let is_whole = |&low: &usize| {
                first % (1 << low) == 0 && has[first..].iter().take(1 << low).all(|&has| has)
            };
            let low = (0..=planes).rev().find(is_whole);
            let masks = |low: usize, bit: usize| {
                [
                    (first as u64 >> bit & 1).wrapping_sub(1),
                    u64::from((low..planes).contains(&bit)).wrapping_sub(1),
                ]
            };
            runs.extend(low.map(|low| std::array::from_fn(|bit| masks(low, bit))));
            first += 1 << low.unwrap_or(0);
        }
        ClassSet(runs)
    }

    /// Sets a bit of `mask` for each token of `blocks` that is of a class in `set`.
    pub fn fill(&self, set: &ClassSet, blocks: Range<usize>, mask: &mut [u64]) -> Result<()> {
        let count = plane_count(self.classes.len());
        let planes: &[Plane] =
            self.file.slice(self.parts.planes, blocks.start * count..blocks.end * count)?;
        with_wide_vectors(
            #[inline(always)]
            || {
                for (out, block) in
                    mask.as_chunks_mut().0.iter_mut().zip(planes.chunks_exact(count))
                {
                    // Always as many planes, so that the loops below unroll.
                    let block: [&Plane; MOST_PLANES] =
                        std::array::from_fn(|bit| &block[bit.min(count - 1)]);
                    let mut any = Plane::default();
                    for run in &set.0 {
                        let mut all = [u64::MAX; WORDS_IN_A_BLOCK];
                        for (plane, [flip, either]) in block.iter().zip(run) {
                            all.iter_mut()
                                .zip(*plane)
                                .for_each(|(all, word)| *all &= (word ^ flip) | either);
                        }
                        any.iter_mut().zip(all).for_each(|(any, all)| *any |= all);
                    }
                    *out = any;
                }
            },
        );
        Ok(())
    }
}
