//! Four lanes on AVX2. Products are formed exactly in doubles with fused multiply-add; R = 1.
//!
//! SAFETY, for every block below: an `Avx2` is made only where AVX2 and FMA are enabled, and each
//! pointer comes from a slice that was just cut to the length accessed.

use std::arch::x86_64::*;

use super::{LanePrime, Lanes};

/// Adding this to an integer in [0, 2^52) leaves the integer in the double's low bits.
const SHIFT: f64 = (1u64 << 52) as f64;
/// Adding this to a number of magnitude at most 2^51 rounds it to an integer.
const ROUND: f64 = 1.5 * SHIFT;
/// Adding this to a product below 2^104 rounds it to a multiple of 2^52.
const SPLIT: f64 = SHIFT * SHIFT;

#[derive(Clone, Copy)]
pub(super) struct Avx2 {
    p: f64,
    reciprocal: f64,
}

impl Avx2 {
    #[target_feature(enable = "avx2,fma")]
    pub(super) fn new(prime: LanePrime) -> Self {
        Self { p: prime.p as f64, reciprocal: 1.0 / prime.p as f64 }
    }

    #[inline(always)]
    fn real(self, x: f64) -> __m256d {
        unsafe { _mm256_set1_pd(x) }
    }

    /// a − offset, for a in [0, 2^52).
    #[inline(always)]
    fn to_real(self, a: __m256i, offset: f64) -> __m256d {
        unsafe {
            _mm256_sub_pd(
                _mm256_or_pd(_mm256_castsi256_pd(a), self.real(SHIFT)),
                self.real(SHIFT + offset),
            )
        }
    }
}

impl Lanes for Avx2 {
    type Vector = __m256i;
    type Factor = (__m256d, __m256d);
    type Sum = (__m256i, __m256i);
    const WIDTH: usize = 4;

    #[inline(always)]
    fn splat(self, x: u64) -> __m256i {
        unsafe { _mm256_set1_epi64x(x as i64) }
    }
    #[inline(always)]
    fn load(self, from: &[u64]) -> __m256i {
        unsafe { _mm256_loadu_si256(from[..4].as_ptr().cast()) }
    }
    #[inline(always)]
    fn load_periodic(self, from: &[u64], period: usize) -> __m256i {
        match period {
            2 => unsafe { _mm256_broadcastsi128_si256(_mm_loadu_si128(from[..2].as_ptr().cast())) },
            _ => self.load(from),
        }
    }
    #[inline(always)]
    fn store(self, to: &mut [u64], x: __m256i) {
        unsafe { _mm256_storeu_si256(to[..4].as_mut_ptr().cast(), x) }
    }
    #[inline(always)]
    fn add(self, a: __m256i, b: __m256i) -> __m256i {
        unsafe { _mm256_add_epi64(a, b) }
    }
    #[inline(always)]
    fn sub(self, a: __m256i, b: __m256i) -> __m256i {
        unsafe { _mm256_sub_epi64(a, b) }
    }
    #[inline(always)]
    fn fold(self, a: __m256i, bound: __m256i) -> __m256i {
        unsafe {
            let less = _mm256_castsi256_pd(self.sub(a, bound));
            _mm256_castpd_si256(_mm256_blendv_pd(less, _mm256_castsi256_pd(a), less))
        }
    }
    #[inline(always)]
    fn factor(self, w: __m256i) -> Self::Factor {
        let w = self.to_real(w, 0.0);
        (w, unsafe { _mm256_mul_pd(w, self.real(self.reciprocal)) })
    }
    #[inline(always)]
    fn mul(self, a: __m256i, (w, ratio): Self::Factor) -> __m256i {
        // Centred, |a| ≤ 2p < 2^51. Two roundings put a·ratio within less than 1/2 of a·w/p, so
        // |a·w − q·p| < p. Both parts of that difference are integers below 2^53, hence exact.
        unsafe {
            let a = self.to_real(a, 2.0 * self.p);
            let high = _mm256_mul_pd(a, w);
            let low = _mm256_fmsub_pd(a, w, high);
            let q = _mm256_sub_pd(_mm256_fmadd_pd(a, ratio, self.real(ROUND)), self.real(ROUND));
            let rest = _mm256_add_pd(_mm256_fnmadd_pd(q, self.real(self.p), high), low);
            let shifted = _mm256_add_pd(rest, self.real(SHIFT + self.p));
            _mm256_castpd_si256(_mm256_xor_pd(shifted, self.real(SHIFT)))
        }
    }
    #[inline(always)]
    fn zip(self, a: __m256i, b: __m256i) -> (__m256i, __m256i) {
        unsafe {
            let (even, odd) = (_mm256_unpacklo_epi64(a, b), _mm256_unpackhi_epi64(a, b));
            (
                _mm256_permute2x128_si256::<0x20>(even, odd),
                _mm256_permute2x128_si256::<0x31>(even, odd),
            )
        }
    }
    #[inline(always)]
    fn unzip(self, a: __m256i, b: __m256i) -> (__m256i, __m256i) {
        unsafe {
            let (even, odd) =
                (_mm256_permute2x128_si256::<0x20>(a, b), _mm256_permute2x128_si256::<0x31>(a, b));
            (_mm256_unpacklo_epi64(even, odd), _mm256_unpackhi_epi64(even, odd))
        }
    }
    #[inline(always)]
    fn empty_sum(self) -> Self::Sum {
        (self.splat(0), self.splat(0))
    }
    #[inline(always)]
    fn accumulate(self, sum: Self::Sum, a: __m256i, b: __m256i) -> Self::Sum {
        // a·b = (high − SPLIT) + low exactly, with |low| ≤ 2^51. The bit patterns of the doubles
        // are summed, and `flush` takes the constants off.
        unsafe {
            let (a, b) = (self.to_real(a, 0.0), self.to_real(b, 0.0));
            let high = _mm256_fmadd_pd(a, b, self.real(SPLIT));
            let low = _mm256_fmadd_pd(a, b, _mm256_sub_pd(self.real(SPLIT), high));
            let low = _mm256_add_pd(low, self.real(ROUND));
            (self.add(sum.0, _mm256_castpd_si256(low)), self.add(sum.1, _mm256_castpd_si256(high)))
        }
    }
    #[inline(always)]
    fn flush(self, sum: Self::Sum, terms: usize, to: &mut [u128]) {
        let (mut low, mut high) = ([0; 4], [0; 4]);
        let terms = terms as u64;
        self.store(&mut low, self.sub(sum.0, self.splat(ROUND.to_bits().wrapping_mul(terms))));
        self.store(&mut high, self.sub(sum.1, self.splat(SPLIT.to_bits().wrapping_mul(terms))));
        for ((to, low), high) in to.iter_mut().zip(low).zip(high) {
            *to += (u128::from(high) << 52).wrapping_add_signed(i128::from(low as i64));
        }
    }
}
