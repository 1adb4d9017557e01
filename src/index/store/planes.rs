//! Each token's class, as planes of bits. `write/classes.rs` says what a class is.
//!
//! A query on tags and common words reads these eight bits a token in place of sixteen, and tests 64 tokens in a few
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

const MOST_PLANES: usize = 8;
pub(in crate::index) const MOST_CLASSES: usize = 1 << MOST_PLANES;
pub(crate) const WORDS_IN_A_BLOCK: usize = 8;
pub(crate) const TOKENS_IN_A_BLOCK: usize = 64 * WORDS_IN_A_BLOCK;

type Plane = [u64; WORDS_IN_A_BLOCK];

/// The number after the last class is that of the tokens which have none.
fn plane_count(classes: usize) -> usize {
    (classes + 1).max(2).next_power_of_two().ilog2() as usize
}

/// Adds to `rest` the position of each token that has no class.
pub(in crate::index) fn write_planes(
    writer: &mut ColumnWriter,
    tokens: &[u32],
    class_of_type: &[u8],
    classes: usize,
    rest: &mut Vec<u32>,
) -> io::Result<ColumnRef> {
    let offset = writer.exact::<u64>(&[])?.offset;
    let mut planes = vec![Plane::default(); plane_count(classes)];
    for (first, block) in (0..).step_by(TOKENS_IN_A_BLOCK).zip(tokens.chunks(TOKENS_IN_A_BLOCK)) {
        let mut bytes = [0; TOKENS_IN_A_BLOCK];
        bytes
            .iter_mut()
            .zip(block)
            .for_each(|(byte, &type_id)| *byte = class_of_type[type_id as usize]);
        rest.extend(
            memchr::memchr_iter(classes as u8, &bytes[..block.len()]).map(|at| (first + at) as u32),
        );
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
    /// For each class: one of its types, its number of tokens, and 1 if it is a form's own.
    pub classes: &'a [[u32; 3]],
    /// Each type that has no class, with its number of tokens.
    pub rest_types: &'a [[u32; 2]],
}

/// Some classes, as the numbers at which a run of them starts or has ended. A class is in the set if
/// an odd number of those are no greater than it.
pub(crate) struct ClassSet(Vec<usize>);

impl<'a> ClassColumn<'a> {
    pub(in crate::index) fn open(
        file: &'a CheckedFile,
        parts: &'a ClassParts,
    ) -> Result<ClassColumn<'a>> {
        Ok(ClassColumn {
            file,
            parts,
            classes: file.whole(parts.classes)?,
            rest_types: file.whole(parts.rest_types)?,
        })
    }

    /// Whether the types of a class agree in this attribute. They also agree in being punctuation.
    pub fn is_tag(&self, attribute: &str) -> bool {
        self.parts.tags.iter().any(|name| name == attribute)
    }

    /// Whether the types of a form's own class agree in this attribute.
    pub fn is_of_forms(&self, attribute: &str) -> bool {
        self.parts.words.iter().any(|name| name == attribute)
    }

    /// In order, the tokens with no class whose type is wanted. `is_wanted` goes with `rest_types`.
    pub fn rest_positions(&self, is_wanted: &[bool]) -> Result<Vec<u32>> {
        if !is_wanted.contains(&true) {
            return Ok(Vec::new());
        }
        let mut positions = self.file.numbers(self.parts.rest_positions)?.map(|position| position);
        let mut count = 0;
        for (at, is_kept) in self
            .file
            .numbers(self.parts.rest_tokens)?
            .map(|entry| is_wanted[entry as usize])
            .into_iter()
            .enumerate()
        {
            positions[count] = positions[at];
            count += usize::from(is_kept);
        }
        positions.truncate(count);
        Ok(positions)
    }

    /// `has` goes with `classes`.
    pub fn set(&self, has: &[bool]) -> ClassSet {
        let planes = plane_count(self.classes.len());
        let is_in = |class: usize| has.get(class) == Some(&true);
        ClassSet(
            (0..1 << planes)
                .filter(|&class| is_in(class) != (class > 0 && is_in(class - 1)))
                .collect(),
        )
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
                    let mut odd = Plane::default();
                    for &edge in &set.0 {
                        // Whether the class is at least `edge`, compared from the lowest bit up.
                        let mut at_least = [u64::MAX; WORDS_IN_A_BLOCK];
                        for (bit, plane) in
                            block.iter().enumerate().skip(edge.trailing_zeros() as usize)
                        {
                            if edge >> bit & 1 == 1 {
                                at_least.iter_mut().zip(plane).for_each(|(own, word)| *own &= word);
                            } else {
                                at_least.iter_mut().zip(plane).for_each(|(own, word)| *own |= word);
                            }
                        }
                        odd.iter_mut().zip(at_least).for_each(|(odd, own)| *odd ^= own);
                    }
                    *out = odd;
                }
            },
        );
        Ok(())
    }
}
