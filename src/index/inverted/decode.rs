//! Reads one term's positions straight from tantivy's files, as `encode.rs` wrote them.
//!
//! Tantivy's own reader starts from the field's whole term dictionary, and checking that costs more
//! than all the rest of a rare word's search. The segment's *term directory* gives each value's
//! offsets instead, so only the term's own bytes are read.
//!
//! ```text
//! postings    | skip list, if there is a block | blocks of 128 documents | document gaps | frequencies |
//! positions   | number of blocks | their widths | blocks of 128 gaps | the last gaps |
//! ```
//!
//! A block of documents is their packed gaps, and then their packed frequencies less one. What does
//! not fill a block is in numbers of variable length. A position's gap is from the one before it in
//! its document, or from the document's start.

use bitpacking::{BitPacker, BitPacker4x};

use super::encode::{BLOCK, SKIP_ENTRY, STRICT_DELTAS};

/// Appends the positions in the segment of a term that is in `document_count` documents, which start
/// at `document_starts`. Returns `None` if the bytes are not such a term's.
pub(super) fn append_positions(
    mut postings: &[u8],
    positions: &[u8],
    document_count: usize,
    document_starts: &[u32],
    out: &mut Vec<u32>,
) -> Option<()> {
    let (documents, frequencies) = read_postings(&mut postings, document_count)?;
    let first = out.len();
    read_gaps(positions, out)?;
    let mut gaps = &mut out[first..];
    for (document, frequency) in documents.into_iter().zip(frequencies) {
        let mut position = *document_starts.get(document as usize)?;
        for gap in gaps.split_off_mut(..frequency as usize)? {
            position += *gap;
            *gap = position;
        }
    }
    gaps.is_empty().then_some(())
}

/// The term's documents, and its frequency in each.
pub(super) fn read_postings(bytes: &mut &[u8], count: usize) -> Option<(Vec<u32>, Vec<u32>)> {
    let packer = BitPacker4x::new();
    let (mut documents, mut frequencies) = (vec![0; count], vec![0; count]);
    let skip_length = if count < BLOCK { 0 } else { read_vint(bytes)? as usize };
    let skip_list = bytes.split_off(..skip_length)?.chunks_exact(SKIP_ENTRY);
    let blocks = documents.chunks_exact_mut(BLOCK).zip(frequencies.chunks_exact_mut(BLOCK));
    let mut previous = None;
    for ((documents, frequencies), entry) in blocks.zip(skip_list) {
        let (document_bits, frequency_bits) = (entry[4] & !STRICT_DELTAS, entry[5]);
        packer.decompress_strictly_sorted(
            previous,
            take_block(bytes, document_bits)?,
            documents,
            document_bits,
        );
        packer.decompress(take_block(bytes, frequency_bits)?, frequencies, frequency_bits);
        frequencies.iter_mut().for_each(|frequency| *frequency += 1);
        previous = documents.last().copied();
    }
    let in_blocks = count / BLOCK * BLOCK;
    let mut document = previous.unwrap_or(0);
    for slot in &mut documents[in_blocks..] {
        document += read_vint(bytes)?;
        *slot = document;
    }
    for frequency in &mut frequencies[in_blocks..] {
        *frequency = read_vint(bytes)?;
    }
    Some((documents, frequencies))
}

fn read_gaps(mut bytes: &[u8], out: &mut Vec<u32>) -> Option<()> {
    let packer = BitPacker4x::new();
    let blocks = read_vint(&mut bytes)? as usize;
    let widths = bytes.split_off(..blocks)?;
    let first = out.len();
    out.resize(first + blocks * BLOCK, 0);
    for (gaps, &bits) in out[first..].chunks_exact_mut(BLOCK).zip(widths) {
        packer.decompress(take_block(&mut bytes, bits)?, gaps, bits);
    }
    while !bytes.is_empty() {
        out.push(read_vint(&mut bytes)?);
    }
    Some(())
}

fn take_block<'a>(bytes: &mut &'a [u8], bits: u8) -> Option<&'a [u8]> {
    bytes.split_off(..BitPacker4x::compressed_block_size(bits)).filter(|_| bits <= 32)
}

#[inline]
fn read_vint(bytes: &mut &[u8]) -> Option<u32> {
    let mut value = 0;
    for shift in (0..32).step_by(7) {
        let byte = *bytes.split_off_first()?;
        value |= u32::from(byte & 0x7F) << shift;
        if byte >= 0x80 {
            return Some(value);
        }
    }
    None
}
