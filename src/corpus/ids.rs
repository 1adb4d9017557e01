//! What the numbers that are passed around stand for.

/// A distinct token's place in its batch's or segment's table of types.
pub(crate) type TypeId = u32;
/// A text's place in its segment.
pub(crate) type TextId = usize;
/// A segment's place in its index.
pub(crate) type SegmentId = usize;
