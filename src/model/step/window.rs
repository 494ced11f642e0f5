//! Classifies 64 bytes at once: each test gives a word with one bit for each byte.

pub(super) trait Window: Copy {
    /// What must be had before a window can be loaded.
    type Support: Copy;

    fn load(support: Self::Support, bytes: &[u8; 64]) -> Self;

    /// The bytes from `low` to `high`, which are ASCII.
    fn within(self, low: u8, high: u8) -> u64;

    #[inline(always)]
    fn equal(self, byte: u8) -> u64 {
        self.within(byte, byte)
    }

    /// As [`running_parity`], where the processor may have a quicker way.
    #[inline(always)]
    fn running_parity(self, bits: u64) -> u64 {
        running_parity(bits)
    }
}

/// Sets each bit at which the ones so far, itself included, are odd in number.
#[inline(always)]
pub(super) fn running_parity(bits: u64) -> u64 {
    [1, 2, 4, 8, 16, 32].into_iter().fold(bits, |bits, distance| bits ^ bits << distance)
}

/// What every processor of the target has.
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
pub(super) type Baseline = sse2::Sse2;
#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
pub(super) type Baseline = portable::Portable;

#[cfg(any(test, not(all(target_arch = "x86_64", target_feature = "sse2"))))]
pub(super) mod portable {
    /// Eight bytes to a machine word, for any processor.
    #[derive(Clone, Copy)]
    pub(in crate::model::step) struct Portable([u64; 8]);

    impl super::Window for Portable {
        type Support = ();

        #[inline(always)]
        fn load((): (), bytes: &[u8; 64]) -> Self {
            Self(std::array::from_fn(|index| u64::from_le_bytes(bytes.as_chunks().0[index])))
        }

        #[inline(always)]
        fn within(self, low: u8, high: u8) -> u64 {
            const ONES: u64 = 0x0101_0101_0101_0101;
            const TOPS: u64 = ONES << 7;
            let mut bits = 0;
            for (index, word) in self.0.into_iter().enumerate() {
                // With its top bit set first, a byte keeps that bit just if it is at least `bound`.
                let at_least = |bound: u8| (word | TOPS) - ONES * u64::from(bound);
                let tops = at_least(low) & !at_least(high + 1) & !word & TOPS;
                bits |= tops.wrapping_mul(0x0002_0408_1020_4081) >> 56 << (8 * index);
            }
            bits
        }
    }
}

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod sse2 {
    use std::arch::x86_64::*;

    #[derive(Clone, Copy)]
    pub(in crate::model::step) struct Sse2([__m128i; 4]);

    impl super::Window for Sse2 {
        type Support = ();

        #[inline(always)]
        fn load((): (), bytes: &[u8; 64]) -> Self {
            // SAFETY: both types are 64 bytes, and any bits make a valid vector.
            Self(unsafe { std::mem::transmute::<[u8; 64], [__m128i; 4]>(*bytes) })
        }

        #[inline(always)]
        fn within(self, low: u8, high: u8) -> u64 {
            self.0.into_iter().rfold(0, |bits, quarter| {
                // SAFETY: this module is compiled only for targets that have SSE2.
                let mask = unsafe {
                    let above_low = _mm_sub_epi8(quarter, _mm_set1_epi8(low as i8));
                    let bounded = _mm_min_epu8(above_low, _mm_set1_epi8((high - low) as i8));
                    _mm_movemask_epi8(_mm_cmpeq_epi8(above_low, bounded))
                };
                bits << 16 | mask as u64
            })
        }
    }
}

#[cfg(target_arch = "x86_64")]
pub(super) mod avx2 {
    use std::arch::x86_64::*;

    /// Proof that the processor has the instructions that [`Avx2`] and its callers use.
    #[derive(Clone, Copy)]
    pub(in crate::model::step) struct Detected(());

    impl Detected {
        pub(in crate::model::step) fn new() -> Option<Self> {
            let found = is_x86_feature_detected!("avx2")
                && is_x86_feature_detected!("bmi1")
                && is_x86_feature_detected!("bmi2")
                && is_x86_feature_detected!("lzcnt")
                && is_x86_feature_detected!("pclmulqdq")
                && is_x86_feature_detected!("popcnt");
            found.then_some(Self(()))
        }
    }

    #[derive(Clone, Copy)]
    pub(in crate::model::step) struct Avx2([__m256i; 2]);

    impl super::Window for Avx2 {
        type Support = Detected;

        #[inline(always)]
        fn load(_: Detected, bytes: &[u8; 64]) -> Self {
            // SAFETY: both types are 64 bytes, and any bits make a valid vector.
            Self(unsafe { std::mem::transmute::<[u8; 64], [__m256i; 2]>(*bytes) })
        }

        #[inline(always)]
        fn within(self, low: u8, high: u8) -> u64 {
            let mut bits = 0;
            for (index, half) in self.0.into_iter().enumerate() {
                // SAFETY: only `load` makes a `Self`, and it takes the proof of AVX2.
                let mask = unsafe {
                    _mm256_movemask_epi8(if low == high {
                        _mm256_cmpeq_epi8(half, _mm256_set1_epi8(low as i8))
                    } else {
                        // Moves `high` to the greatest signed byte, so that one comparison does.
                        let moved = _mm256_add_epi8(half, _mm256_set1_epi8((127 - high) as i8));
                        _mm256_cmpgt_epi8(moved, _mm256_set1_epi8((126 - (high - low)) as i8))
                    })
                };
                bits |= u64::from(mask as u32) << (32 * index);
            }
            bits
        }

        #[inline(always)]
        fn running_parity(self, bits: u64) -> u64 {
            // SAFETY: as above; the proof covers carry-less multiplication too.
            unsafe {
                let (bits, ones) = (_mm_cvtsi64_si128(bits as i64), _mm_set1_epi8(-1));
                _mm_cvtsi128_si64(_mm_clmulepi64_si128(bits, ones, 0)) as u64
            }
        }
    }
}
