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
        let cut = Cut::new(window, lanes_equal(bytes, b'<'));
        let (bytes, mask): ([u64; 8], [u64; 8]) =
            (bytemuck::cast(*bytes), bytemuck::cast(*cut.mask()));
        let key = Key(std::array::from_fn(|at| bytes[at] & mask[at]));
        (key.with_cut(cut), cut.length)
    }

    /// [`Key::read`] and [`Key::hash`] at once, in a third of the instructions.
    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "avx2")]
    #[inline]
    pub fn read_with_avx2(window: &[u8; WINDOW], seeds: &[u64; 8], key: &mut Key) -> (usize, u32) {
        use std::arch::x86_64::*;
        let halves = |bytes: &[u8; 64]| -> [__m256i; 2] { bytemuck::cast(*bytes) };
        let [low, high] = halves(window.first_chunk().expect("the window is longer"));
        let starts = |half| {
            _mm256_movemask_epi8(_mm256_cmpeq_epi8(half, _mm256_set1_epi8(b'<' as i8))) as u32
        };
        let cut = Cut::new(window, u64::from(starts(high)) << 32 | u64::from(starts(low)));
        let mask = halves(cut.mask());
        let kept = [_mm256_and_si256(low, mask[0]), _mm256_and_si256(high, mask[1])];
        key.0 = bytemuck::cast(kept);
        bytemuck::cast_mut::<_, [u8; 64]>(&mut key.0)[LONGEST] = cut.label();
        let seeds: [__m256i; 2] = bytemuck::cast(*seeds);
        let products = |half: usize| {
            let seeded = _mm256_add_epi32(kept[half], seeds[half]);
            _mm256_mul_epu32(seeded, _mm256_srli_epi64::<32>(seeded))
        };
        let four = _mm256_add_epi64(products(0), products(1));
        let two = _mm_add_epi64(_mm256_castsi256_si128(four), _mm256_extracti128_si256::<1>(four));
        let sum = _mm_cvtsi128_si64(_mm_add_epi64(two, _mm_unpackhi_epi64(two, two)));
        (cut.length, finish_hash(sum as u64))
    }

    #[inline]
    fn with_cut(mut self, cut: Cut) -> Key {
        self.0[7] |= u64::from(cut.label()) << 24;
        self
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

    /// NH, the hash of UMAC, over the piece's own bytes: Σ (lowᵢ + seed) · (highᵢ + seed′).
    #[inline]
    pub fn hash(&self, seeds: &[u64; 8]) -> u32 {
        let mut words = self.0;
        words[7] &= 0xFF_FFFF;
        let product = |(word, seed): (&u64, &u64)| {
            let half = |shift: u32| {
                u64::from(((word >> shift) as u32).wrapping_add((seed >> shift) as u32))
            };
            half(0) * half(32)
        };
        finish_hash(words.iter().zip(seeds).map(product).fold(0, u64::wrapping_add))
    }
}

#[inline]
fn finish_hash(sum: u64) -> u32 {
    ((sum ^ sum >> 32).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 32) as u32
}

/// Where a piece ends.
#[derive(Clone, Copy)]
struct Cut {
    /// The bytes that go into its key: none, if it is too long.
    kept: usize,
    is_closed: bool,
    /// With its end tag.
    length: usize,
}

impl Cut {
    /// `starts` has a bit for each `<` of the window.
    #[inline]
    fn new(window: &[u8; WINDOW], starts: u64) -> Cut {
        let length = (starts & !1 | 1 << (LONGEST + 1)).trailing_zeros() as usize;
        let is_closed = window[length..][..END_TAG] == [b'<', b'/', window[1], b'>'];
        let kept = if length > LONGEST { 0 } else { length };
        Cut { kept, is_closed, length: length + END_TAG * usize::from(is_closed) }
    }

    #[inline]
    fn mask(self) -> &'static [u8; 64] {
        MASK[64 - self.kept..].first_chunk().expect("the mask is twice as long")
    }

    /// The byte after the piece in its key.
    #[inline]
    fn label(self) -> u8 {
        self.kept as u8 | u8::from(self.is_closed) << 7
    }
}

#[cfg(all(test, target_arch = "x86_64"))]
mod tests {
    use super::*;
    use crate::support::random::Random;

    #[test]
    fn avx2_gives_the_portable_key_and_hash() {
        if !is_x86_feature_detected!("avx2") {
            return;
        }
        let mut random = Random::new(1);
        let seeds = std::array::from_fn(|_| random.next_u64());
        for round in 0..20_000 {
            let mut window: [u8; WINDOW] = std::array::from_fn(|_| random.next_u64() as u8);
            let end_tag = [b'<', b'/', window[1], b'>'];
            window[round % 65..][..round % 5].copy_from_slice(&end_tag[..round % 5]);
            window[(round / 7) % 65..][..round % 2 * 4].copy_from_slice(&end_tag[..round % 2 * 4]);
            let mut key = Key([u64::MAX; 8]);
            // SAFETY: the processor has AVX2.
            let found = unsafe { Key::read_with_avx2(&window, &seeds, &mut key) };
            let (expected, length) = Key::read(&window);
            assert_eq!((key.0, found), (expected.0, (length, expected.hash(&seeds))));
        }
    }
}
