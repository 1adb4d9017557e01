//! The token column: each token's type, as a code of two bytes.
//!
//! Types are numbered from the most frequent down, and a segment may have more than 16 bits can
//! number. The first 64,512 types are *common*, and a token's code is then its type. The last 1,024
//! codes are for *rare* types, and take a new meaning in each block of 1,024 tokens: code
//! `64_512 + i` is the block's `i`th rare token. Its type is in the list `rare`, where the block's
//! entries start at `rare_bounds[block]`. So any token is read in constant time.
//!
//! ```text
//! types of block 0    7   90_000   3   70_123
//! codes               7   64_512   3   64_513
//! rare                90_000   70_123
//! rare_bounds         0   2
//! ```
//!
//! [`TokenView`] reads single tokens. For a scan, a [`TypeTable`] maps each token to a value of its
//! type, and a [`TypeMask`] maps each token to one bit.

use std::io::{self, Write};

use super::contents::{ColumnRef, TokenParts};
use super::{CheckedFile, ColumnWriter};
use crate::corpus::Span;
use crate::error::Result;
use crate::support::bits;
use crate::support::code_sieve::CodeSieve;
use crate::support::simd::lanes_with_bit;

const BLOCK: usize = 1024;
const CODES: usize = 1 << 16;
const FIRST_RARE_CODE: usize = CODES - BLOCK;

pub(in crate::index) fn write_tokens(
    writer: &mut ColumnWriter,
    tokens: &[u32],
) -> io::Result<TokenParts> {
    let (mut rare, mut rare_bounds) = (Vec::new(), vec![0u32]);
    let (mut codes, mut block_rare) = ([0u16; BLOCK], [0u32; BLOCK]);
    let offset = writer.exact::<u16>(&[])?.offset;
    for block in tokens.chunks(BLOCK) {
        // Branchless, since a branch would be mispredicted at every rare token. A common type is
        // stored in `block_rare` too, and then overwritten.
        let mut count = 0;
        for (&type_id, code) in block.iter().zip(&mut codes) {
            let is_rare = type_id as usize >= FIRST_RARE_CODE;
            *code = if is_rare { FIRST_RARE_CODE + count } else { type_id as usize } as u16;
            block_rare[count % BLOCK] = type_id;
            count += usize::from(is_rare);
        }
        writer.0.write_all(bytemuck::cast_slice(&codes[..block.len()]))?;
        rare.extend_from_slice(&block_rare[..count]);
        rare_bounds.push(rare.len() as u32);
    }
    Ok(TokenParts {
        codes: ColumnRef {
            offset,
            count: tokens.len() as u64,
            bytes: (tokens.len() * size_of::<u16>()) as u64,
        },
        rare: writer.exact(&rare)?,
        rare_bounds: writer.exact(&rare_bounds)?,
    })
}

#[derive(Clone, Copy)]
pub(crate) struct TokenColumn<'a> {
    file: &'a CheckedFile,
    parts: &'a TokenParts,
    rare_bounds: &'a [u32],
}

impl<'a> TokenColumn<'a> {
    pub(in crate::index) fn open(
        file: &'a CheckedFile,
        parts: &'a TokenParts,
    ) -> Result<TokenColumn<'a>> {
        Ok(TokenColumn { file, parts, rare_bounds: file.whole(parts.rare_bounds)? })
    }

    /// Gives `take` the type of each token of `spans`, which are in order.
    #[inline]
    pub fn for_each_in(&self, spans: &[Span], mut take: impl FnMut(u32)) -> Result<()> {
        // Spans with less than a block between them would check nearly every page anyway.
        for near in
            spans.chunk_by(|one, next| (one.start..one.end + BLOCK as u32).contains(&next.start))
        {
            let end = near.iter().fold(0, |end, span| span.end.max(end));
            let view = self.view(Span::new(near[0].start, end))?;
            for span in near {
                span.positions().for_each(|position| take(view.get(position)));
            }
        }
        Ok(())
    }

    /// The type at each of the positions that are given.
    pub fn types_at(&self, positions: &[Option<u32>]) -> Result<Vec<Option<u32>>> {
        let given = || positions.iter().flatten().copied();
        let (Some(first), Some(last)) = (given().min(), given().max()) else {
            return Ok(vec![None; positions.len()]);
        };
        // Positions with less than a block between them would check nearly every page anyway.
        if (last - first) as usize <= positions.len() * BLOCK {
            let view = self.view(Span::new(first, last + 1))?;
            return Ok(positions
                .iter()
                .map(|position| position.map(|position| view.get(position)))
                .collect());
        }
        positions
            .iter()
            .map(|position| position.map(|position| self.type_at(position)).transpose())
            .collect()
    }

    /// The type of one token.
    #[inline]
    pub fn type_at(&self, position: u32) -> Result<u32> {
        Ok(self.view(Span::new(position, position + 1))?.get(position))
    }

    #[inline]
    pub fn view(&self, span: Span) -> Result<TokenView<'a>> {
        let (start, end) = (span.start as usize, span.end as usize);
        let rare = self.rare_bounds[start / BLOCK] as usize
            ..self.rare_bounds[end.div_ceil(BLOCK)] as usize;
        Ok(TokenView {
            start,
            codes: self.file.slice(self.parts.codes, start..end)?,
            first_rare: rare.start,
            rare: self.file.slice(self.parts.rare, rare)?,
            rare_bounds: self.rare_bounds,
        })
    }
}

/// A stretch of tokens whose pages have been checked. Positions are those of the segment.
#[derive(Clone, Copy)]
pub(crate) struct TokenView<'a> {
    start: usize,
    codes: &'a [u16],
    first_rare: usize,
    rare: &'a [u32],
    rare_bounds: &'a [u32],
}

impl TokenView<'_> {
    #[inline]
    pub fn get(&self, position: u32) -> u32 {
        let position = position as usize;
        match self.codes[position - self.start] as usize {
            code @ ..FIRST_RARE_CODE => code as u32,
            code => self.rare[self.rare_start(position / BLOCK) + code - FIRST_RARE_CODE],
        }
    }

    #[inline]
    pub fn iter(&self) -> impl Iterator<Item = u32> + '_ {
        (self.start as u32..(self.start + self.codes.len()) as u32)
            .map(|position| self.get(position))
    }

    #[inline]
    fn rare_start(&self, block: usize) -> usize {
        self.rare_bounds[block] as usize - self.first_rare
    }

    /// Fills `out` with the table's entry for each token of `span`.
    pub fn look_up<T: Copy>(&self, span: Span, table: &mut TypeTable<T>, out: &mut [T]) {
        if span.len() < 64 {
            let bytes = span.positions().map(|position| table.by_type[self.get(position) as usize]);
            return out.iter_mut().zip(bytes).for_each(|(out, byte)| *out = byte);
        }
        let mut at = span.start as usize;
        while at < span.end as usize {
            let block = at / BLOCK;
            let end = ((block + 1) * BLOCK).min(span.end as usize);
            // Giving the rare codes their meaning in this block lets `translate` treat all codes alike.
            let rare = &self.rare[self.rare_start(block)..self.rare_start(block + 1)];
            for (slot, &type_id) in table.by_code[FIRST_RARE_CODE..].iter_mut().zip(rare) {
                *slot = table.by_type[type_id as usize];
            }
            let codes = &self.codes[at - self.start..end - self.start];
            translate(codes, &table.by_code, &mut out[at - span.start as usize..][..codes.len()]);
            at = end;
        }
    }
}

/// A set of types, arranged to give a bit for each token.
pub(crate) struct TypeMask {
    table: ByteTable,
    /// Whether the table has the types that are not in the set, since those are fewer.
    is_inverted: bool,
    /// A SIMD prefilter for the table's codes. `None` if it would let too many tokens through.
    sieve: Option<CodeSieve>,
    /// Whether the table has a rare type, which the sieve cannot recognise.
    has_rare_types: bool,
}

impl TypeMask {
    /// `passes` has 1 for each type of the set, and 0 for the others. `count_of` gives a type's
    /// frequency, and `tokens` is the size of the segment.
    pub fn new(
        mut passes: Vec<u8>,
        count_of: impl Fn(usize) -> u32,
        tokens: u32,
        allows_vectors: bool,
    ) -> TypeMask {
        let is_inverted = 2 * memchr::memchr_iter(1, &passes).count() > passes.len();
        if is_inverted {
            passes.iter_mut().for_each(|passes| *passes ^= 1);
        }
        let coded = &passes[..passes.len().min(FIRST_RARE_CODE)];
        let sieve =
            CodeSieve::new(memchr::memchr_iter(1, coded).map(|code| code as u16)).filter(|sieve| {
                // Checking one token that the sieve lets through costs as much as looking up 32
                // in the table, so the sieve pays only if it rejects 31 tokens of every 32.
                let doubted = sieve.doubted().filter(|&code| code < coded.len());
                allows_vectors
                    && sieve.doubted().nth(1 << 14).is_none()
                    && doubted.map(|code| u64::from(count_of(code))).sum::<u64>() * 32
                        <= u64::from(tokens)
            });
        let has_rare_types = memchr::memchr(1, &passes[coded.len()..]).is_some();
        TypeMask { table: ByteTable::new(passes), is_inverted, sieve, has_rare_types }
    }

    /// Like [`TypeMask::fill`], for just the tokens that have a bit in `wanted`. Other bits of `mask` stay as they are.
    pub fn fill_at(
        &self,
        tokens: &TokenColumn<'_>,
        span: Span,
        wanted: &[u64],
        mask: &mut [u64],
    ) -> Result<()> {
        let view = tokens.view(span)?;
        let flip = u8::from(self.is_inverted);
        for ((first, &wanted), word) in (span.start..).step_by(64).zip(wanted).zip(mask) {
            let passes = |lane: usize| {
                u64::from(self.table.by_type[view.get(first + lane as u32) as usize] ^ flip) << lane
            };
            *word = bits::ones_of(wanted).fold(*word & !wanted, |word, lane| word | passes(lane));
        }
        Ok(())
    }

    /// Sets a bit of `mask` for each token of `span` that is in the set. The span starts at a multiple
    /// of 64, and bits past its end are unspecified.
    pub fn fill(&mut self, tokens: &TokenColumn<'_>, span: Span, mask: &mut [u64]) -> Result<()> {
        let view = tokens.view(span)?;
        let mut at = span.start as usize;
        while at < span.end as usize {
            let end = (at + 1).next_multiple_of(BLOCK).min(span.end as usize);
            let words = &mut mask[(at - view.start) / 64..(end - view.start).div_ceil(64)];
            self.fill_block(&view, Span::new(at as u32, end as u32), words);
            at = end;
        }
        if self.is_inverted {
            mask.iter_mut().for_each(|word| *word = !*word);
        }
        Ok(())
    }

    fn fill_block(&mut self, view: &TokenView<'_>, span: Span, words: &mut [u64]) {
        let block = span.start as usize / BLOCK;
        let by_type = &self.table.by_type;
        let has_rare = || {
            view.rare[view.rare_start(block)..view.rare_start(block + 1)]
                .iter()
                .fold(0, |any, &type_id| any | by_type[type_id as usize])
                != 0
        };
        let codes = &view.codes[span.start as usize - view.start..][..span.len() as usize];
        match (&self.sieve, codes.as_chunks::<64>()) {
            (Some(sieve), (rows, [])) if !(self.has_rare_types && has_rare()) => {
                sieve.sift(rows, words, |code| {
                    self.table.by_code[..FIRST_RARE_CODE].get(usize::from(code)) == Some(&1)
                })
            }
            _ => {
                let mut bytes = [0; BLOCK];
                view.look_up(span, &mut self.table, &mut bytes[..span.len() as usize]);
                words
                    .iter_mut()
                    .zip(bytes.as_chunks().0)
                    .for_each(|(word, lanes)| *word = lanes_with_bit(lanes, 0));
            }
        }
    }
}

/// Looks up each code in `by_code`. Unrolled by eight, so that the loads run ahead of the stores.
fn translate<T: Copy>(codes: &[u16], by_code: &[T; CODES], out: &mut [T]) {
    let ((rows, rest), (out_rows, out_rest)) = (codes.as_chunks::<8>(), out.as_chunks_mut::<8>());
    for (out, row) in out_rows.iter_mut().zip(rows) {
        for (out, &code) in out.iter_mut().zip(row) {
            *out = by_code[usize::from(code)];
        }
    }
    out_rest.iter_mut().zip(rest).for_each(|(out, &code)| *out = by_code[usize::from(code)]);
}

/// One entry for each type, arranged for [`TokenView::look_up`].
pub(crate) struct TypeTable<T> {
    by_type: Vec<T>,
    by_code: Box<[T; CODES]>,
}

pub(crate) type ByteTable = TypeTable<u8>;

impl<T: Copy + Default> TypeTable<T> {
    pub fn new(by_type: Vec<T>) -> TypeTable<T> {
        let by_code = Box::<[T; CODES]>::try_from(vec![T::default(); CODES]);
        let mut by_code = by_code.unwrap_or_else(|_| unreachable!("the vector has that length"));
        let common = by_type.len().min(FIRST_RARE_CODE);
        by_code[..common].copy_from_slice(&by_type[..common]);
        TypeTable { by_type, by_code }
    }
}
