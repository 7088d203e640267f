//! Residues as words, with Montgomery's product and Harvey's lazy ranges.

use super::lanes;

/// The operations on vectors of words from which [`lanes::Lanes`] follows.
pub(super) trait Words: Copy {
    type Vector: Copy;
    type Factor: Copy;
    type Sum: Copy;
    const WIDTH: usize;
    const RADIX_BITS: u32;

    /// p in each lane.
    fn modulus(self) -> Self::Vector;
    fn splat(self, x: u64) -> Self::Vector;
    fn load(self, from: &[u64]) -> Self::Vector;
    /// Lane i gets `from[i % period]`, for a power of two `period` in 2..=WIDTH.
    fn load_periodic(self, from: &[u64], period: usize) -> Self::Vector;
    fn store(self, to: &mut [u64], x: Self::Vector);
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// Takes [0, 2·bound) to [0, bound), for a bound below 2^62.
    fn fold(self, a: Self::Vector, bound: Self::Vector) -> Self::Vector;
    /// Prepares w in [0, p).
    fn factor(self, w: Self::Vector) -> Self::Factor;
    /// a·w/R mod p in [0, 2p), for a below 2^52.
    fn mul(self, a: Self::Vector, w: Self::Factor) -> Self::Vector;
    /// a0 b0 a1 b1 …, as two vectors.
    fn zip(self, a: Self::Vector, b: Self::Vector) -> (Self::Vector, Self::Vector);
    /// The inverse of [`Words::zip`].
    fn unzip(self, a: Self::Vector, b: Self::Vector) -> (Self::Vector, Self::Vector);
    fn empty_sum(self) -> Self::Sum;
    fn accumulate(self, sum: Self::Sum, a: Self::Vector, b: Self::Vector) -> Self::Sum;
    fn flush(self, sum: Self::Sum, terms: usize, to: &mut [u128]);

    #[inline(always)]
    fn twice_modulus(self) -> Self::Vector {
        self.add(self.modulus(), self.modulus())
    }
}

impl<W: Words> lanes::Lanes for W {
    type Vector = W::Vector;
    type Factor = W::Factor;
    type Sum = W::Sum;
    const WIDTH: usize = W::WIDTH;
    const DOUBLES: bool = false;
    const RADIX_BITS: u32 = W::RADIX_BITS;

    #[inline(always)]
    fn splat(self, x: u64) -> W::Vector {
        W::splat(self, x)
    }
    #[inline(always)]
    fn load(self, from: &[u64]) -> W::Vector {
        W::load(self, from)
    }
    #[inline(always)]
    fn store(self, to: &mut [u64], x: W::Vector) {
        W::store(self, to, x);
    }
    #[inline(always)]
    fn enter(self, x: W::Vector) -> W::Vector {
        x
    }
    #[inline(always)]
    fn leave(self, x: W::Vector) -> W::Vector {
        self.fold(x, self.modulus())
    }
    #[inline(always)]
    fn add(self, a: W::Vector, b: W::Vector) -> W::Vector {
        W::add(self, a, b)
    }
    #[inline(always)]
    fn sub(self, a: W::Vector, b: W::Vector) -> W::Vector {
        W::sub(self, W::add(self, a, self.twice_modulus()), b)
    }
    #[inline(always)]
    fn reduce(self, x: W::Vector) -> W::Vector {
        self.fold(x, self.twice_modulus())
    }
    #[inline(always)]
    fn multiplier(self, x: W::Vector) -> W::Vector {
        self.fold(self.fold(x, self.twice_modulus()), self.modulus())
    }
    #[inline(always)]
    fn factor(self, w: W::Vector) -> W::Factor {
        W::factor(self, w)
    }
    #[inline(always)]
    fn mul(self, a: W::Vector, w: W::Factor) -> W::Vector {
        W::mul(self, a, w)
    }
    #[inline(always)]
    fn mul_once(self, a: W::Vector, w: W::Vector) -> W::Vector {
        W::mul(self, a, W::factor(self, w))
    }
    // Each zip doubles the period in which the nodes repeat along the lanes.
    #[inline(always)]
    fn pair(self, _: u32, a: W::Vector, b: W::Vector) -> (W::Vector, W::Vector) {
        self.zip(a, b)
    }
    #[inline(always)]
    fn unpair(self, _: u32, a: W::Vector, b: W::Vector) -> (W::Vector, W::Vector) {
        self.unzip(a, b)
    }
    #[inline(always)]
    fn spread(self, depth: u32, roots: &[u64]) -> W::Vector {
        self.load_periodic(roots, 1 << depth)
    }
    #[inline(always)]
    fn digit(x: u64) -> u64 {
        x
    }
    #[inline(always)]
    fn digits(self, x: W::Vector) -> W::Vector {
        x
    }
    #[inline(always)]
    fn empty_sum(self) -> W::Sum {
        W::empty_sum(self)
    }
    #[inline(always)]
    fn accumulate<const NARROW: bool>(self, sum: W::Sum, a: W::Vector, b: W::Vector) -> W::Sum {
        W::accumulate(self, sum, a, b)
    }
    #[inline(always)]
    fn flush<const NARROW: bool>(self, sum: W::Sum, terms: usize, to: &mut [u128]) {
        W::flush(self, sum, terms, to);
    }
}
