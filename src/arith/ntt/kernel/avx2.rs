//! Four doubles on AVX2.
//!
//! SAFETY, for every block below: an `Avx2` is made only where AVX2 and FMA are enabled, and each
//! pointer comes from a slice that was just cut to the length accessed.

use std::arch::x86_64::*;

use super::doubles::Reals;

#[derive(Clone, Copy)]
pub(super) struct Avx2(());

impl Avx2 {
    #[target_feature(enable = "avx2,fma")]
    pub(super) fn new() -> Self {
        Self(())
    }
}

impl Reals for Avx2 {
    type Vector = __m256d;

    #[inline(always)]
    fn splat(self, x: f64) -> __m256d {
        unsafe { _mm256_set1_pd(x) }
    }
    #[inline(always)]
    fn load(self, from: &[u64]) -> __m256d {
        unsafe { _mm256_loadu_pd(from[..4].as_ptr().cast()) }
    }
    #[inline(always)]
    fn store(self, to: &mut [u64], x: __m256d) {
        unsafe { _mm256_storeu_pd(to[..4].as_mut_ptr().cast(), x) }
    }
    #[inline(always)]
    fn add(self, a: __m256d, b: __m256d) -> __m256d {
        unsafe { _mm256_add_pd(a, b) }
    }
    #[inline(always)]
    fn sub(self, a: __m256d, b: __m256d) -> __m256d {
        unsafe { _mm256_sub_pd(a, b) }
    }
    #[inline(always)]
    fn mul(self, a: __m256d, b: __m256d) -> __m256d {
        unsafe { _mm256_mul_pd(a, b) }
    }
    #[inline(always)]
    fn add_product(self, c: __m256d, a: __m256d, b: __m256d) -> __m256d {
        unsafe { _mm256_fmadd_pd(a, b, c) }
    }
    #[inline(always)]
    fn sub_product(self, c: __m256d, a: __m256d, b: __m256d) -> __m256d {
        unsafe { _mm256_fnmadd_pd(a, b, c) }
    }
    #[inline(always)]
    fn xor(self, a: __m256d, b: __m256d) -> __m256d {
        unsafe { _mm256_xor_pd(a, b) }
    }
    #[inline(always)]
    fn add_words(self, a: __m256d, b: __m256d) -> __m256d {
        unsafe {
            _mm256_castsi256_pd(_mm256_add_epi64(_mm256_castpd_si256(a), _mm256_castpd_si256(b)))
        }
    }
    #[inline(always)]
    fn if_negative(self, x: __m256d, a: __m256d, b: __m256d) -> __m256d {
        unsafe { _mm256_blendv_pd(b, a, _mm256_cmp_pd::<_CMP_LT_OQ>(x, self.splat(0.0))) }
    }
    #[inline(always)]
    fn zip_halves(self, a: __m256d, b: __m256d) -> (__m256d, __m256d) {
        unsafe { (_mm256_permute2f128_pd::<0x20>(a, b), _mm256_permute2f128_pd::<0x31>(a, b)) }
    }
    #[inline(always)]
    fn zip_lanes(self, a: __m256d, b: __m256d) -> (__m256d, __m256d) {
        unsafe { (_mm256_unpacklo_pd(a, b), _mm256_unpackhi_pd(a, b)) }
    }
    #[inline(always)]
    fn splat_halves(self, a: f64, b: f64) -> __m256d {
        unsafe { _mm256_blend_pd::<0b1100>(self.splat(a), self.splat(b)) }
    }
}
