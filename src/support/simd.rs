//! A processor's own instructions, where they pay. Each has a portable form, and what not every
//! x86-64 processor has is chosen at run time.

/// Starts to bring `item` into the cache.
#[inline]
pub(crate) fn prefetch<T>(item: &T) {
    prefetch_at(std::slice::from_ref(item), 0);
}

/// The same for an item of a slice. No place is out of bounds, since nothing is read.
#[inline]
pub(crate) fn prefetch_at<T>(items: &[T], at: usize) {
    let item = items.as_ptr().wrapping_add(at);
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 processor has SSE, and a prefetch reads and writes nothing.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(item.cast());
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = item;
}

/// One bit for each of `bytes` that equals `wanted`, the first byte's lowest.
#[inline]
pub(crate) fn lanes_equal(bytes: &[u8; 64], wanted: u8) -> u64 {
    #[cfg(target_arch = "x86_64")]
    {
        use std::arch::x86_64::{__m128i, _mm_cmpeq_epi8, _mm_movemask_epi8, _mm_set1_epi8};
        let rows: [__m128i; 4] = bytemuck::cast(*bytes);
        // SAFETY: every x86-64 processor has SSE2, and these work on values alone.
        let equal =
            |row| unsafe { _mm_movemask_epi8(_mm_cmpeq_epi8(row, _mm_set1_epi8(wanted as i8))) };
        rows.iter().rev().fold(0, |lanes, &row| lanes << 16 | equal(row) as u64)
    }
    #[cfg(not(target_arch = "x86_64"))]
    portable_lanes_equal(bytes, wanted)
}

#[cfg(any(test, not(target_arch = "x86_64")))]
#[inline]
fn portable_lanes_equal(bytes: &[u8; 64], wanted: u8) -> u64 {
    // The product gathers the low bits of eight bytes in its top byte.
    const GATHER: u64 = 0x0102_0408_1020_4080;
    let flags: [u64; 8] = bytemuck::cast(bytes.map(|byte| u8::from(byte == wanted)));
    flags.iter().rev().fold(0, |lanes, flags| lanes << 8 | flags.wrapping_mul(GATHER) >> 56)
}

/// One bit for each of `bytes`: its own bit of this number.
#[inline]
pub(crate) fn lanes_with_bit(bytes: &[u8; 64], bit: u32) -> u64 {
    !lanes_equal(&bytes.map(|byte| byte & 1 << bit), 0)
}

#[inline]
pub(crate) fn has_wide_vectors() -> bool {
    #[cfg(target_arch = "x86_64")]
    return is_x86_feature_detected!("avx2")
        && is_x86_feature_detected!("popcnt")
        && is_x86_feature_detected!("bmi1");
    #[cfg(not(target_arch = "x86_64"))]
    false
}

/// Does `work` as compiled for AVX2, if this processor has that. Only what is inlined into it gains.
#[inline]
pub(crate) fn with_wide_vectors<T>(work: impl FnOnce() -> T) -> T {
    #[cfg(target_arch = "x86_64")]
    if has_wide_vectors() {
        #[target_feature(enable = "avx2,popcnt,bmi1")]
        fn wide<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        // SAFETY: the processor has just been found to have these instructions.
        return unsafe { wide(work) };
    }
    work()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_forms_find_each_lane() {
        let mut random = crate::support::random::Random::new(1);
        for lanes in [0, u64::MAX, 1, 1 << 63, random.next_u64(), random.next_u64()] {
            let bytes =
                std::array::from_fn(|at| if lanes >> at & 1 == 1 { 0xC3 } else { at as u8 });
            assert_eq!([lanes_equal(&bytes, 0xC3), portable_lanes_equal(&bytes, 0xC3)], [lanes; 2]);
        }
    }
}
