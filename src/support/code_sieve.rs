//! Finds which of many 16-bit codes are in a set, 32 at a time, by looking their bytes up in registers.
//!
//! A code under 256 is told at once. Another is in doubt if each of its bytes is that of some
//! member, and is then asked after. It needs AVX2; without that, callers use a table.

/// For each low nibble, a bit for each high nibble: those up to 7, then the others.
type ByteSet = [[u8; 16]; 2];

#[derive(Default)]
pub(crate) struct CodeSieve {
    small: ByteSet,
    low: ByteSet,
    high: ByteSet,
}

fn insert(set: &mut ByteSet, byte: u8) {
    set[usize::from(byte >> 7)][usize::from(byte & 15)] |= 1 << (byte >> 4 & 7);
}

fn members(set: &ByteSet) -> impl Iterator<Item = usize> + Clone {
    (0..256).filter(|byte| set[byte >> 7][byte & 15] >> (byte >> 4 & 7) & 1 == 1)
}

impl CodeSieve {
    /// None if this processor lacks the instructions.
    pub fn new(codes: impl Iterator<Item = u16>) -> Option<CodeSieve> {
        super::simd::has_wide_vectors().then(|| {
            let mut sieve = CodeSieve::default();
            for [low, high] in codes.map(u16::to_le_bytes) {
                if high == 0 {
                    insert(&mut sieve.small, low);
                } else {
                    insert(&mut sieve.low, low);
                    insert(&mut sieve.high, high);
                }
            }
            sieve
        })
    }

    /// The codes that it must ask after.
    pub fn doubted(&self) -> impl Iterator<Item = usize> {
        let lows: Vec<usize> = members(&self.low).collect();
        members(&self.high)
            .flat_map(move |high| lows.clone().into_iter().map(move |low| high << 8 | low))
    }

    /// Sets a word of `mask` for each row, with a bit for each member.
    pub fn sift(&self, rows: &[[u16; 64]], mask: &mut [u64], is_member: impl Fn(u16) -> bool) {
        #[cfg(target_arch = "x86_64")]
        // SAFETY: a sieve is made only where the processor has AVX2.
        unsafe {
            self.sift_with_avx2(rows, mask, is_member);
        }
        #[cfg(not(target_arch = "x86_64"))]
        for (word, row) in mask.iter_mut().zip(rows) {
            *word = row.iter().rev().fold(0, |word, &code| word << 1 | u64::from(is_member(code)));
        }
    }

    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "avx2")]
    fn sift_with_avx2(
        &self,
        rows: &[[u16; 64]],
        mask: &mut [u64],
        is_member: impl Fn(u16) -> bool,
    ) {
        use std::arch::x86_64::*;
        let tables = |set: &ByteSet| set.map(|half| bytemuck::cast::<_, __m256i>([half; 2]));
        let [small, lows, highs] = [&self.small, &self.low, &self.high].map(tables);
        let bit_of_nibble = _mm256_set1_epi64x(0x8040_2010_0804_0201_u64 as i64);
        let bit = |bytes| {
            _mm256_shuffle_epi8(
                bit_of_nibble,
                _mm256_and_si256(_mm256_srli_epi16::<4>(bytes), _mm256_set1_epi8(7)),
            )
        };
        // A shuffle gives zero for an index with its top bit set, which picks one half of the set.
        let has = |[lower, upper]: [__m256i; 2], bytes, bit| {
            let flipped = _mm256_xor_si256(bytes, _mm256_set1_epi8(i8::MIN));
            let row = _mm256_or_si256(
                _mm256_shuffle_epi8(lower, bytes),
                _mm256_shuffle_epi8(upper, flipped),
            );
            _mm256_cmpeq_epi8(_mm256_and_si256(row, bit), bit)
        };
        // Packing interleaves the quarters of its two registers.
        let lanes = |flags| {
            u64::from(_mm256_movemask_epi8(_mm256_permute4x64_epi64::<0b11_01_10_00>(flags)) as u32)
        };
        let half = |first, second| {
            let byte = _mm256_set1_epi16(0xFF);
            let low =
                _mm256_packus_epi16(_mm256_and_si256(first, byte), _mm256_and_si256(second, byte));
            let high =
                _mm256_packus_epi16(_mm256_srli_epi16::<8>(first), _mm256_srli_epi16::<8>(second));
            let low_bit = bit(low);
            let sure = _mm256_and_si256(
                has(small, low, low_bit),
                _mm256_cmpeq_epi8(high, _mm256_setzero_si256()),
            );
            (
                lanes(sure),
                lanes(_mm256_and_si256(has(lows, low, low_bit), has(highs, high, bit(high)))),
            )
        };
        for (word, row) in mask.iter_mut().zip(rows) {
            let quarters: [__m256i; 4] = bytemuck::cast(*row);
            let (first, second) = (half(quarters[0], quarters[1]), half(quarters[2], quarters[3]));
            *word = first.0 | second.0 << 32;
            for lane in super::bits::ones_of(first.1 | second.1 << 32) {
                *word |= u64::from(is_member(row[lane % 64])) << lane;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::support::random::Random;

    #[test]
    fn a_sieve_finds_what_a_plain_search_does() {
        let mut random = Random::new(1);
        for (size, range) in [(0, 9), (3, 9), (100, 256), (40, 1000), (5000, 1 << 16)] {
            let members: std::collections::BTreeSet<u16> =
                (0..size).map(|_| random.below(range) as u16).collect();
            let rows: Vec<[u16; 64]> =
                (0..40).map(|_| std::array::from_fn(|_| random.below(range) as u16)).collect();
            let plain = rows.iter().map(|row| {
                row.iter().rev().fold(0, |word, code| word << 1 | u64::from(members.contains(code)))
            });
            let Some(sieve) = CodeSieve::new(members.iter().copied()) else { return };
            let mut mask = vec![0; rows.len()];
            sieve.sift(&rows, &mut mask, |code| members.contains(&code));
            assert_eq!(mask, Vec::from_iter(plain));
        }
    }
}
