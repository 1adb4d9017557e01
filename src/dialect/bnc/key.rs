//! A piece of markup as one cache line, which can be hashed and compared without a branch.

use crate::support::simd::lanes_equal;

/// The bytes that are looked at: the piece, and an end tag after it.
pub(super) const WINDOW: usize = 64 + END_TAG;
/// After the piece come a byte for its length, and four that a cache entry has for its value.
const LONGEST: usize = 59;
const END_TAG: usize = "</w>".len();

/// From one `<` up to the next, with zeros after it.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub(super) struct Key(pub [u64; 8]);

/// Ones, then zeros. A window on it masks all that follows a piece.
static MASK: [u8; 128] = {
    let (mut mask, mut at) = ([0; 128], 0);
    while at < 64 {
        mask[at] = 0xFF;
        at += 1;
    }
    mask
};

impl Key {
    /// The piece that `window` starts with, and the bytes that it takes. If the end tag of a
    /// one-letter element follows, it takes that too, so a plain token is one piece.
    ///
    /// All pieces that are too long have one key, and [`Key::is_whole`] tells it.
    #[inline]
    pub fn read(window: &[u8; WINDOW]) -> (Key, usize) {
        let bytes: &[u8; 64] = window.first_chunk().expect("the window is longer");
        let length = (lanes_equal(bytes, b'<') & !1 | 1 << (LONGEST + 1)).trailing_zeros() as usize;
        let is_closed = window[length..][..END_TAG] == [b'<', b'/', window[1], b'>'];
        let kept = if length > LONGEST { 0 } else { length };
        let (bytes, mask): ([u64; 8], [u64; 8]) =
            (bytemuck::cast(*bytes), bytemuck::pod_read_unaligned(&MASK[64 - kept..][..64]));
        let mut words: [u64; 8] = std::array::from_fn(|at| bytes[at] & mask[at]);
        words[7] |= (kept as u64 | u64::from(is_closed) << 7) << 24;
        (Key(words), length + if is_closed { END_TAG } else { 0 })
    }

    pub fn is_whole(&self) -> bool {
        self.0[7] >> 24 & 0x7F != 0
    }

    pub fn with_value(mut self, value: u32) -> Key {
        self.0[7] = self.0[7] & 0xFFFF_FFFF | u64::from(value) << 32;
        self
    }

    /// The value, if this entry is that of `key`.
    #[inline]
    pub fn value_for(&self, key: &Key) -> Option<u32> {
        let last = u64::from((self.0[7] ^ key.0[7]) as u32);
        let difference = (0..7).fold(last, |bits, at| bits | self.0[at] ^ key.0[at]);
        (difference == 0).then_some((self.0[7] >> 32) as u32)
    }

    #[inline]
    pub fn hash(&self, seeds: &[u64; 8]) -> u32 {
        let mix = |at: usize| {
            let product =
                u128::from(self.0[at] ^ seeds[at]) * u128::from(self.0[at + 1] ^ seeds[at + 1]);
            product as u64 ^ (product >> 64) as u64
        };
        (mix(0) ^ mix(2) ^ mix(4) ^ mix(6)) as u32
    }
}
