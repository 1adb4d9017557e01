//! Encodes one field's postings and positions in tantivy's format.
//!
//! Tantivy's own serializer takes a call for each posting and builds a scoring table for each term.
//! Here a term's positions arrive together. A test holds the result to what tantivy reads back.

use std::io;

use bitpacking::{BitPacker, BitPacker4x};
use tantivy::fieldnorm::FieldNormReader;
use tantivy::postings::TermInfo;
use tantivy::termdict::TermDictionaryBuilder;

use crate::support::simd::prefetch;

pub(super) const BLOCK: usize = BitPacker4x::BLOCK_LEN;
/// The length of a block's entry in the skip list, as tantivy's `postings/skip.rs` reads it:
///
/// ```text
/// 0          4       5       6           10      11      12
/// | last doc | doc   | freq  | positions | least | most  |
/// |          | bits  | bits  | in block  | norm  | freq  |
/// ```
pub(super) const SKIP_ENTRY: usize = 12;
/// In a skip entry: the block's document numbers are stored as gaps less one.
pub(super) const STRICT_DELTAS: u8 = 1 << 6;
/// The postings start with the field's number of tokens, and offsets count from after it.
const HEADER: usize = size_of::<u64>();
/// Room for less than a block of variable-length numbers, and for a last write of eight bytes.
const TAIL_BYTES: usize = 5 * BLOCK + 8;

pub(super) struct EncodedField {
    pub dictionary: Vec<u8>,
    pub postings: Vec<u8>,
    pub positions: Vec<u8>,
    pub norms: Vec<u8>,
    /// For each term that has tokens, in order.
    pub extents: Vec<TermExtent>,
}

/// Where a term's bytes end among its field's postings and positions, and its number of documents.
#[derive(Clone, Copy)]
pub(in crate::index) struct TermExtent {
    pub postings_end: usize,
    pub positions_end: usize,
    pub documents: u32,
    /// The number of texts that those documents belong to.
    pub texts: u32,
}

impl TermExtent {
    /// The extent of the empty term, which comes first and is not indexed.
    pub const EMPTY: TermExtent =
        TermExtent { postings_end: HEADER, positions_end: 0, documents: 0, texts: 0 };
}

/// Gives each token a place. A document starts at a multiple of a power of two, so a small table
/// leads from a place to its document.
pub(super) struct Places {
    /// Of each document's first token.
    pub starts: Vec<u32>,
    shift: u32,
    /// For each stride, its document and that document's start.
    strides: Vec<[u32; 2]>,
}

impl Places {
    /// `bounds` has the start of each document, and the end of the last.
    pub fn new(bounds: &[u32]) -> Places {
        // At most half the mean length, so that the gaps add at most half as many places again.
        let shift = (bounds[bounds.len() - 1] as usize / bounds.len() / 2).max(1).ilog2();
        let (mut starts, mut strides) = (Vec::new(), Vec::new());
        for (document, pair) in (0..).zip(bounds.windows(2)) {
            let start = (strides.len() << shift) as u32;
            starts.push(start);
            strides.resize(
                strides.len() + (pair[1] - pair[0]).div_ceil(1 << shift) as usize,
                [document, start],
            );
        }
        Places { starts, shift, strides }
    }
}

pub(super) struct FieldEncoder<'a> {
    places: &'a Places,
    packer: BitPacker4x,
    /// The text of each document.
    texts: &'a [u32],
    /// Each term, with its number of texts.
    terms: Vec<(&'a str, TermInfo, u32)>,
    postings: Vec<u8>,
    positions: Vec<u8>,
    norms: Vec<u8>,
    /// The current term's documents from 1, each with where its positions end.
    documents: Vec<[u32; 2]>,
    tail: [u8; TAIL_BYTES],
}

impl<'a> FieldEncoder<'a> {
    /// `bounds` has the start of each document, and the end of the last.
    pub fn new(bounds: &[u32], texts: &'a [u32], places: &'a Places) -> FieldEncoder<'a> {
        let norm = |pair: &[u32]| FieldNormReader::fieldnorm_to_id(pair[1] - pair[0]);
        FieldEncoder {
            places,
            texts,
            packer: BitPacker4x::new(),
            terms: Vec::new(),
            postings: u64::from(bounds[bounds.len() - 1]).to_le_bytes().to_vec(),
            positions: Vec::new(),
            norms: bounds.windows(2).map(norm).collect(),
            documents: vec![[0; 2]; bounds.len()],
            tail: [0; TAIL_BYTES],
        }
    }

    /// Terms come in order, each with the places of its tokens, which are used up.
    pub fn add_term(&mut self, term: &'a str, positions: &mut [u32]) {
        let (postings_start, positions_start) = (self.postings.len(), self.positions.len());
        let document_count = self.split_by_document(positions);
        self.write_postings(document_count);
        self.write_positions(positions);
        let info = TermInfo {
            doc_freq: document_count as u32,
            postings_range: postings_start - HEADER..self.postings.len() - HEADER,
            positions_range: positions_start..self.positions.len(),
        };
        let (mut texts, mut last_text) = (0, u32::MAX);
        for &[document, _] in &self.documents[1..=document_count] {
            let text = self.texts[document as usize];
            texts += u32::from(std::mem::replace(&mut last_text, text) != text);
        }
        self.terms.push((term, info, texts));
    }

    pub fn finish(self) -> io::Result<EncodedField> {
        let FieldEncoder { terms, postings, positions, norms, .. } = self;
        // Built apart from the postings, which would push its tables out of the cache.
        let mut dictionary = TermDictionaryBuilder::create(Vec::new())?;
        for (number, (term, info, _)) in terms.iter().enumerate() {
            terms
                .get(number + 4)
                .and_then(|(later, ..)| later.as_bytes().first())
                .inspect(|&byte| prefetch(byte));
            dictionary.insert(term, info)?;
        }
        let extent = |(_, info, texts): &(&str, TermInfo, u32)| TermExtent {
            postings_end: HEADER + info.postings_range.end,
            positions_end: info.positions_range.end,
            documents: info.doc_freq,
            texts: *texts,
        };
        let extents = terms.iter().map(extent).collect();
        Ok(EncodedField { dictionary: dictionary.finish()?, postings, positions, norms, extents })
    }

    /// Turns places into gaps within their documents, and fills `documents`.
    #[inline(never)]
    fn split_by_document(&mut self, positions: &mut [u32]) -> usize {
        let (mut count, mut last_document, mut last_position) = (0, u32::MAX, 0);
        const RUN: usize = 8;
        let postings = &mut self.documents[..];
        let (strides, shift) = (&self.places.strides[..], self.places.shift);
        let mut done = 0;
        for run in positions.chunks_mut(RUN) {
            // A common term often stays in one document, and then its gaps are one vector step.
            if let Ok(whole) = <&mut [u32; RUN]>::try_from(&mut *run)
                && strides[(whole[RUN - 1] >> shift) as usize][0] == last_document
            {
                let mut before = [last_position; RUN];
                before[1..].copy_from_slice(&whole[..RUN - 1]);
                (last_position, done) = (whole[RUN - 1], done + RUN as u32);
                *whole = std::array::from_fn(|at| whole[at] - before[at]);
                postings[count][1] = done;
                continue;
            }
            for slot in run {
                let position = *slot;
                let [document, start] = strides[(position >> shift) as usize];
                // No branch on a change of document: it could not be foreseen.
                *slot = position - last_position.max(start);
                (count, done) = (count + usize::from(document != last_document), done + 1);
                postings[count] = [document, done];
                (last_document, last_position) = (document, position);
            }
        }
        count
    }

    fn write_postings(&mut self, count: usize) {
        let (out, blocks) = (&mut self.postings, count / BLOCK);
        if blocks > 0 {
            write_vint(out, (blocks * SKIP_ENTRY) as u32);
        }
        let skip_start = out.len();
        out.resize(skip_start + blocks * SKIP_ENTRY, 0);
        for block in 0..blocks {
            let first = block * BLOCK;
            let rows = &self.documents[first..][..BLOCK + 1];
            let documents: &[u32; BLOCK] = &std::array::from_fn(|at| rows[at + 1][0]);
            let ends: [u32; BLOCK + 1] = std::array::from_fn(|at| rows[at][1]);
            let previous = Some(rows[0][0]).filter(|_| block > 0);
            let document_bits = self.packer.num_bits_strictly_sorted(previous, documents);
            let room = grow(out, document_bits);
            self.packer.compress_strictly_sorted(previous, documents, room, document_bits);
            let extra: [u32; BLOCK] = std::array::from_fn(|at| ends[at + 1] - ends[at] - 1);
            let frequency_bits = self.packer.num_bits(&extra);
            self.packer.compress(&extra, grow(out, frequency_bits), frequency_bits);

            // The shortest document with the highest frequency bounds the block's BM25 from above.
            let least_norm = documents.iter().map(|&document| self.norms[document as usize]).min();
            let most_frequent = extra.iter().max().map_or(0, |&extra| extra + 1);
            let entry = &mut out[skip_start + block * SKIP_ENTRY..][..SKIP_ENTRY];
            entry[..4].copy_from_slice(&documents[BLOCK - 1].to_le_bytes());
            entry[4..6].copy_from_slice(&[document_bits | STRICT_DELTAS, frequency_bits]);
            entry[6..10].copy_from_slice(&(ends[BLOCK] - ends[0]).to_le_bytes());
            entry[10..].copy_from_slice(&[least_norm.unwrap_or(0), most_frequent.min(255) as u8]);
        }
        for column in [0, 1] {
            let pairs = self.documents[blocks * BLOCK..=count].windows(2);
            write_vints(out, &mut self.tail, pairs.map(|pair| pair[1][column] - pair[0][column]));
        }
    }

    fn write_positions(&mut self, gaps: &[u32]) {
        let (out, (blocks, rest)) = (&mut self.positions, gaps.as_chunks::<BLOCK>());
        write_vint(out, blocks.len() as u32);
        let widths = out.len();
        out.resize(widths + blocks.len(), 0);
        for (number, block) in blocks.iter().enumerate() {
            let bits = self.packer.num_bits(block);
            out[widths + number] = bits;
            self.packer.compress(block, grow(out, bits), bits);
        }
        write_vints(out, &mut self.tail, rest.iter().copied());
    }
}

/// Makes room for a block of numbers of `bits` bits each.
fn grow(out: &mut Vec<u8>, bits: u8) -> &mut [u8] {
    let start = out.len();
    out.resize(start + BitPacker4x::compressed_block_size(bits), 0);
    &mut out[start..]
}

/// Less than a block of numbers as [`write_vint`] has them, with no branch on their lengths, which
/// could not be foreseen.
#[inline]
fn write_vints(
    out: &mut Vec<u8>,
    buffer: &mut [u8; TAIL_BYTES],
    values: impl Iterator<Item = u32>,
) {
    let mut end = 0;
    for value in values.map(u64::from) {
        let spread = (0..5).fold(0, |bytes, at| bytes | (value >> (7 * at) & 0x7F) << (8 * at));
        let last = (spread | 1).ilog2() as usize / 8;
        buffer[end..end + 8].copy_from_slice(&(spread | 0x80 << (8 * last)).to_le_bytes());
        end += last + 1;
    }
    out.extend_from_slice(&buffer[..end]);
}

/// Seven bits a byte, the low ones first; the high bit marks the last byte.
#[inline]
fn write_vint(out: &mut Vec<u8>, mut value: u32) {
    while value >= 0x80 {
        out.push(value as u8 & 0x7F);
        value >>= 7;
    }
    out.push(value as u8 | 0x80);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_without_branches_are_those_with() {
        let values = (0..32).flat_map(|bit| [(1 << bit) - 1, 1 << bit]).chain([u32::MAX]);
        let (mut together, mut singly) = (Vec::new(), Vec::new());
        write_vints(&mut together, &mut [0; TAIL_BYTES], values.clone());
        values.for_each(|value| write_vint(&mut singly, value));
        assert_eq!(together, singly);
    }
}
