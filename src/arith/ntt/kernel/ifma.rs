//! Eight lanes of Montgomery arithmetic with R = 2^52, on AVX-512 IFMA.
//!
//! The multiply instructions read the low 52 bits of each operand, and 4p < 2^52.
//!
//! SAFETY, for every block below: an `Ifma` is made only where AVX-512F and IFMA are enabled, and
//! each pointer comes from a slice that was just cut to the length accessed.

use std::arch::x86_64::*;

use super::LanePrime;
use super::montgomery::Words;

#[derive(Clone, Copy)]
pub(super) struct Ifma {
    p: __m512i,
    inverse: __m512i,
}

impl Ifma {
    #[target_feature(enable = "avx512f,avx512ifma")]
    pub(super) fn new(prime: LanePrime) -> Self {
        Self {
            p: _mm512_set1_epi64(prime.p as i64),
            inverse: _mm512_set1_epi64(prime.inverse as i64),
        }
    }

    #[inline(always)]
    fn pick(self, a: __m512i, b: __m512i, lanes: [u64; 8]) -> __m512i {
        unsafe { _mm512_permutex2var_epi64(a, self.load(&lanes), b) }
    }
}

impl Words for Ifma {
    type Vector = __m512i;
    type Factor = (__m512i, __m512i);
    type Sum = (__m512i, __m512i);
    const WIDTH: usize = 8;
    const RADIX_BITS: u32 = 52;

    #[inline(always)]
    fn modulus(self) -> __m512i {
        self.p
    }
    #[inline(always)]
    fn splat(self, x: u64) -> __m512i {
        unsafe { _mm512_set1_epi64(x as i64) }
    }
    #[inline(always)]
    fn load(self, from: &[u64]) -> __m512i {
        unsafe { _mm512_loadu_si512(from[..8].as_ptr().cast()) }
    }
    #[inline(always)]
    fn load_periodic(self, from: &[u64], period: usize) -> __m512i {
        match period {
            2 => unsafe { _mm512_broadcast_i32x4(_mm_loadu_si128(from[..2].as_ptr().cast())) },
            4 => unsafe { _mm512_broadcast_i64x4(_mm256_loadu_si256(from[..4].as_ptr().cast())) },
            _ => self.load(from),
        }
    }
    #[inline(always)]
    fn store(self, to: &mut [u64], x: __m512i) {
        unsafe { _mm512_storeu_si512(to[..8].as_mut_ptr().cast(), x) }
    }
    #[inline(always)]
    fn add(self, a: __m512i, b: __m512i) -> __m512i {
        unsafe { _mm512_add_epi64(a, b) }
    }
    #[inline(always)]
    fn sub(self, a: __m512i, b: __m512i) -> __m512i {
        unsafe { _mm512_sub_epi64(a, b) }
    }
    #[inline(always)]
    fn fold(self, a: __m512i, bound: __m512i) -> __m512i {
        unsafe { _mm512_min_epu64(a, self.sub(a, bound)) }
    }
    #[inline(always)]
    fn factor(self, w: __m512i) -> Self::Factor {
        (w, unsafe { _mm512_madd52lo_epu64(self.splat(0), w, self.inverse) })
    }
    #[inline(always)]
    fn mul(self, a: __m512i, (w, companion): Self::Factor) -> __m512i {
        // a·w and q·p agree in their low 52 bits, and both high parts are below p.
        unsafe {
            let q = _mm512_madd52lo_epu64(self.splat(0), a, companion);
            self.sub(
                _mm512_madd52hi_epu64(self.p, a, w),
                _mm512_madd52hi_epu64(self.splat(0), q, self.p),
            )
        }
    }
    #[inline(always)]
    fn zip(self, a: __m512i, b: __m512i) -> (__m512i, __m512i) {
        (self.pick(a, b, [0, 8, 1, 9, 2, 10, 3, 11]), self.pick(a, b, [4, 12, 5, 13, 6, 14, 7, 15]))
    }
    #[inline(always)]
    fn unzip(self, a: __m512i, b: __m512i) -> (__m512i, __m512i) {
        (self.pick(a, b, [0, 2, 4, 6, 8, 10, 12, 14]), self.pick(a, b, [1, 3, 5, 7, 9, 11, 13, 15]))
    }
    #[inline(always)]
    fn empty_sum(self) -> Self::Sum {
        (self.splat(0), self.splat(0))
    }
    #[inline(always)]
    fn accumulate(self, (low, high): Self::Sum, a: __m512i, b: __m512i) -> Self::Sum {
        unsafe { (_mm512_madd52lo_epu64(low, a, b), _mm512_madd52hi_epu64(high, a, b)) }
    }
    #[inline(always)]
    fn flush(self, sum: Self::Sum, _: usize, to: &mut [u128]) {
        let (mut low, mut high) = ([0; 8], [0; 8]);
        self.store(&mut low, sum.0);
        self.store(&mut high, sum.1);
        for ((to, low), high) in to.iter_mut().zip(low).zip(high) {
            *to += u128::from(low) + (u128::from(high) << 52);
        }
    }
}
