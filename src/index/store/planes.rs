//! Each token's class, stored as bit planes (a bit-sliced index).
//!
//! A class is a group of types that share their tags, or one form of a very common headword;
//! `write/classes.rs` chooses them. There are at most 256, so a class number has up to eight bits.
//! Plane `b` holds bit `b` of every token's class. A query on tags or common words thus reads 8
//! bits for each token where the token column has 16, and tests 64 tokens with one instruction.
//!
//! A block has 512 tokens, and 64 bytes of each plane, starting with plane 0:
//!
//! ```text
//! | bit 0 of tokens 0..512 | bit 1 of tokens 0..512 | … | bit 0 of tokens 512..1024 | …
//! ```
//!
//! A set of classes is tested by comparisons, since the classes of one tag have adjacent numbers.
//! `class >= n` is computed from the lowest plane up: AND the plane where `n` has a 1, and OR it
//! where `n` has a 0. A range is the XOR of two such comparisons. To find the classes `1..3`:
//!
//! ```text
//! class of each token   2 0 3 1
//! plane 0               0 0 1 1
//! plane 1               1 0 1 0
//! class >= 1 (0b01)     1 0 1 1   plane 0 OR plane 1
//! class >= 3 (0b11)     0 0 1 0   plane 0 AND plane 1
//! class in 1..3         1 0 0 1   the XOR of those two
//! ```
//!
//! Tokens too rare for a class are the *rest*. In the planes they have the number after the last
//! class, and their positions and types are listed apart.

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

/// The bits needed to number `classes` classes and the rest.
fn plane_count(classes: usize) -> usize {
    (classes + 1).max(2).next_power_of_two().ilog2() as usize
}

/// Writes the planes of `tokens`. Adds to `rest` the position of each token that has no class.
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

/// Reads the planes of one segment.
#[derive(Clone, Copy)]
pub(crate) struct ClassColumn<'a> {
    file: &'a CheckedFile,
    parts: &'a ClassParts,
    /// For each class: one of its types, its number of tokens, and 1 if it holds a single form.
    pub classes: &'a [[u32; 3]],
    /// Each type that has no class, with its number of tokens.
    pub rest_types: &'a [[u32; 2]],
}

/// A set of classes, as the sorted edges of its half-open ranges: `{1, 2, 5}` is `[1, 3, 5, 6]`.
/// A class is in the set if it is at least as great as an odd number of the edges.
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

    /// Whether all the types of any one class have the same value of this attribute, so that the
    /// planes can decide a test of it. They can always decide whether a token is punctuation.
    pub fn is_tag(&self, attribute: &str) -> bool {
        self.parts.tags.iter().any(|name| name == attribute)
    }

    /// Whether this attribute has one value in each class that holds a single form.
    pub fn is_of_forms(&self, attribute: &str) -> bool {
        self.parts.words.iter().any(|name| name == attribute)
    }

    /// The sorted positions of the tokens that have no class and whose type is wanted.
    /// `is_wanted` has an entry for each of `rest_types`.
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

    /// Makes a set from `has`, which says for each of `classes` whether it is a member.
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
                        // Computes `class >= edge`. Planes below the edge's lowest 1 cannot change it.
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
