//! Limits on input, all far above real use. `docs/input.md` lists them.

pub(crate) const NESTING: usize = 250;
/// Case folding can add half again, and tantivy drops a term of over 65,530 bytes.
pub(crate) const TOKEN_BYTES: usize = 32 << 10;
pub(crate) const ATTRIBUTE_BYTES: usize = 1 << 20;
pub(crate) const NAME_BYTES: usize = 256;
pub(crate) const ATTRIBUTES_IN_TAG: usize = 256;
/// Each token attribute is a column over all types, so their number multiplies memory.
pub(crate) const TOKEN_ATTRIBUTES: usize = 64;
/// Each element name is a set of columns in the segment's table of contents.
pub(crate) const ELEMENT_NAMES: usize = 2000;
pub(crate) const ENTITY_NESTING: usize = 16;
/// What a document's own entities may add, over and above its own size.
pub(crate) const ENTITY_BYTES: usize = 16 << 20;
/// What the aliases of YAML front matter may add, over and above its own size.
pub(crate) const ALIAS_BYTES: usize = 4 << 20;
/// Keeps token positions and string offsets within 32 bits.
pub(crate) const FILE_BYTES: u64 = 2 << 30;

/// A text lies in one segment, which is built in memory. In vertical text and CoNLL-U, a longer
/// one is cut.
pub(crate) const TEXT_BYTES: usize = 128 << 20;

/// What a compressed file of `packed` bytes may unpack to. Corpus XML shrinks about tenfold.
pub(crate) fn unpacked_bytes(packed: u64) -> u64 {
    streamed_bytes(packed).min(1 << 30)
}

/// The same for a file that is never in memory whole.
pub(crate) fn streamed_bytes(packed: u64) -> u64 {
    packed.saturating_mul(200).max(128 << 20)
}
