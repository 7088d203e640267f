//! Four lanes on AVX2. Residues are signed integers held in doubles, and fused multiply-add makes
//! their products exact; R = 1.
//!
//! SAFETY, for every block below: an `Avx2` is made only where AVX2 and FMA are enabled, and each
//! pointer comes from a slice that was just cut to the length accessed.

use std::arch::x86_64::*;

use super::{LanePrime, Lanes};

/// Adding this to an integer in [0, 2^52) leaves the integer in the double's low bits.
const SHIFT: f64 = (1u64 << 52) as f64;
/// Adding this to a number of magnitude at most 2^51 rounds it to an integer.
const ROUND: f64 = 1.5 * SHIFT;

/// The bits below which [`Lanes::accumulate`] cuts a product, and the power of two that does it:
/// adding it to a smaller product rounds that to a multiple of 2^bits.
const fn cut(narrow: bool) -> (u32, f64) {
    if narrow { (51, SHIFT * SHIFT / 2.0) } else { (52, SHIFT * SHIFT) }
}

#[derive(Clone, Copy)]
pub(super) struct Avx2 {
    p: f64,
    reciprocal: f64,
}

impl Avx2 {
    #[target_feature(enable = "avx2,fma")]
    pub(super) fn new(prime: LanePrime) -> Self {
        let p = prime.p as i64 as f64;
        Self { p, reciprocal: 1.0 / p }
    }

    #[inline(always)]
    fn real(self, x: f64) -> __m256d {
        unsafe { _mm256_set1_pd(x) }
    }

    /// x − offset, for integers x in [0, 2^52).
    #[inline(always)]
    fn to_real(self, x: __m256d, offset: f64) -> __m256d {
        unsafe { _mm256_sub_pd(_mm256_or_pd(x, self.real(SHIFT)), self.real(SHIFT + offset)) }
    }

    /// x − q·p, where q is the integer nearest to a·b, for |a·b| ≤ 2^51.
    #[inline(always)]
    fn remainder(self, x: __m256d, a: __m256d, b: __m256d) -> __m256d {
        unsafe {
            let q = _mm256_sub_pd(_mm256_fmadd_pd(a, b, self.real(ROUND)), self.real(ROUND));
            _mm256_fnmadd_pd(q, self.real(self.p), x)
        }
    }
}

impl Lanes for Avx2 {
    type Vector = __m256d;
    /// w and w/p.
    type Factor = (__m256d, __m256d);
    type Sum = (__m256i, __m256i);
    const WIDTH: usize = 4;
    const DOUBLES: bool = true;
    const RADIX_BITS: u32 = 0;

    #[inline(always)]
    fn splat(self, x: u64) -> __m256d {
        self.real(f64::from_bits(x))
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
    fn enter(self, x: __m256d) -> __m256d {
        self.to_real(x, self.p)
    }
    #[inline(always)]
    fn leave(self, x: __m256d) -> __m256d {
        // |x| < p. A comparison finds the negative lanes, since the sign bit is also set in −0.
        unsafe {
            let negative = _mm256_cmp_pd::<_CMP_LT_OQ>(x, self.real(0.0));
            let offset = _mm256_blendv_pd(self.real(SHIFT), self.real(SHIFT + self.p), negative);
            _mm256_xor_pd(_mm256_add_pd(x, offset), self.real(SHIFT))
        }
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
    fn reduce(self, x: __m256d) -> __m256d {
        // The reciprocal is off by a part in 2^53, so the result is within p/2 + |x|/2^53.
        self.remainder(x, x, self.real(self.reciprocal))
    }
    #[inline(always)]
    fn multiplier(self, x: __m256d) -> __m256d {
        // |x|/2^53 < 1/2, and an integer below (p + 1)/2 is below p/2.
        self.reduce(x)
    }
    #[inline(always)]
    fn factor(self, w: __m256d) -> Self::Factor {
        (w, unsafe { _mm256_mul_pd(w, self.real(self.reciprocal)) })
    }
    #[inline(always)]
    fn mul(self, a: __m256d, (w, ratio): Self::Factor) -> __m256d {
        // a·w = high + low exactly. |a·w/p| < |a|/2 < 2^51, and two roundings put a·ratio within a
        // part in 2^52 of it. So |a·w − q·p| < p/2 + |a|·p/2^53 < p/2 + |a|/8. As |low| ≤ 2^48,
        // high − q·p is an integer below 2^53, and exact too.
        unsafe {
            let high = _mm256_mul_pd(a, w);
            let rest = self.remainder(high, a, ratio);
            _mm256_add_pd(rest, _mm256_fmsub_pd(a, w, high))
        }
    }
    #[inline(always)]
    fn mul_once(self, a: __m256d, w: __m256d) -> __m256d {
        // As above: the two roundings are those of `high` and of the reciprocal.
        unsafe {
            let high = _mm256_mul_pd(a, w);
            _mm256_add_pd(self.reduce(high), _mm256_fmsub_pd(a, w, high))
        }
    }
    #[inline(always)]
    fn pair(self, depth: u32, a: __m256d, b: __m256d) -> (__m256d, __m256d) {
        unsafe {
            match depth {
                1 => (_mm256_permute2f128_pd::<0x20>(a, b), _mm256_permute2f128_pd::<0x31>(a, b)),
                _ => (_mm256_unpacklo_pd(a, b), _mm256_unpackhi_pd(a, b)),
            }
        }
    }
    #[inline(always)]
    fn unpair(self, depth: u32, a: __m256d, b: __m256d) -> (__m256d, __m256d) {
        self.pair(depth, a, b)
    }
    #[inline(always)]
    fn spread(self, depth: u32, roots: &[u64]) -> __m256d {
        match depth {
            1 => unsafe { _mm256_blend_pd::<0b1100>(self.splat(roots[0]), self.splat(roots[1])) },
            _ => self.load(roots),
        }
    }
    #[inline(always)]
    fn digit(x: u64) -> u64 {
        (x as i64 as f64).to_bits()
    }
    #[inline(always)]
    fn digits(self, x: __m256d) -> __m256d {
        self.to_real(x, 0.0)
    }
    #[inline(always)]
    fn empty_sum(self) -> Self::Sum {
        unsafe { (_mm256_setzero_si256(), _mm256_setzero_si256()) }
    }
    #[inline(always)]
    fn accumulate<const NARROW: bool>(self, sum: Self::Sum, a: __m256d, b: __m256d) -> Self::Sum {
        // a·b = (high − split) + (low − ROUND) exactly, where the second part is at most 2^51. The
        // bit patterns of the doubles are summed, and `flush` takes the constants off. Only the
        // narrow split + ROUND is a double.
        let (_, split) = cut(NARROW);
        unsafe {
            let high = _mm256_fmadd_pd(a, b, self.real(split));
            let low = if NARROW {
                _mm256_fmadd_pd(a, b, _mm256_sub_pd(self.real(split + ROUND), high))
            } else {
                let low = _mm256_fmadd_pd(a, b, _mm256_sub_pd(self.real(split), high));
                _mm256_add_pd(low, self.real(ROUND))
            };
            (
                _mm256_add_epi64(sum.0, _mm256_castpd_si256(low)),
                _mm256_add_epi64(sum.1, _mm256_castpd_si256(high)),
            )
        }
    }
    #[inline(always)]
    fn flush<const NARROW: bool>(self, sum: Self::Sum, terms: usize, to: &mut [u128]) {
        let ((bits, split), mut low, mut high) = (cut(NARROW), [0; 4], [0; 4]);
        for (to, sum, constant) in [(&mut low, sum.0, ROUND), (&mut high, sum.1, split)] {
            let constants = constant.to_bits().wrapping_mul(terms as u64) as i64;
            unsafe {
                let sum = _mm256_sub_epi64(sum, _mm256_set1_epi64x(constants));
                self.store(to, _mm256_castsi256_pd(sum));
            }
        }
        for ((to, low), high) in to.iter_mut().zip(low).zip(high) {
            *to += (u128::from(high) << bits).wrapping_add_signed(i128::from(low as i64));
        }
    }
}
