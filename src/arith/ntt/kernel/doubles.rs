//! Four residues as signed integers held in doubles, whose products fused multiply-add makes exact;
//! R = 1.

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

/// The instructions on four doubles from which [`Lanes`] follows. Each rounds once, to the nearest.
/// Holding a value of the type proves that the CPU has them.
pub(super) trait Reals: Copy {
    type Vector: Copy;

    fn splat(self, x: f64) -> Self::Vector;
    fn load(self, from: &[u64]) -> Self::Vector;
    fn store(self, to: &mut [u64], x: Self::Vector);
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn mul(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// c + a·b.
    fn add_product(self, c: Self::Vector, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// c − a·b.
    fn sub_product(self, c: Self::Vector, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// Of the bit patterns.
    fn xor(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// The wrapping sum of the bit patterns.
    fn add_words(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// a where x < 0, and b elsewhere, as for −0.
    fn if_negative(self, x: Self::Vector, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// a0 a1 b0 b1, and a2 a3 b2 b3.
    fn zip_halves(self, a: Self::Vector, b: Self::Vector) -> (Self::Vector, Self::Vector);
    /// a0 b0 a2 b2, and a1 b1 a3 b3.
    fn zip_lanes(self, a: Self::Vector, b: Self::Vector) -> (Self::Vector, Self::Vector);
    /// a a b b.
    fn splat_halves(self, a: f64, b: f64) -> Self::Vector;
}

#[derive(Clone, Copy)]
pub(super) struct Doubles<R> {
    reals: R,
    p: f64,
    reciprocal: f64,
}

impl<R: Reals> Doubles<R> {
    #[inline(always)]
    pub(super) fn new(reals: R, prime: LanePrime) -> Self {
        let p = prime.p as i64 as f64;
        Self { reals, p, reciprocal: 1.0 / p }
    }

    /// x − offset, for integers x in [0, 2^52).
    #[inline(always)]
    fn to_real(self, x: R::Vector, offset: f64) -> R::Vector {
        let r = self.reals;
        r.sub(r.xor(x, r.splat(SHIFT)), r.splat(SHIFT + offset))
    }

    /// x − q·p, where q is the integer nearest to a·b, for |a·b| ≤ 2^51.
    #[inline(always)]
    fn remainder(self, x: R::Vector, a: R::Vector, b: R::Vector) -> R::Vector {
        let r = self.reals;
        let q = r.sub(r.add_product(r.splat(ROUND), a, b), r.splat(ROUND));
        r.sub_product(x, q, r.splat(self.p))
    }
}

impl<R: Reals> Lanes for Doubles<R> {
    type Vector = R::Vector;
    /// w and w/p.
    type Factor = (R::Vector, R::Vector);
    type Sum = (R::Vector, R::Vector);
    const WIDTH: usize = 4;
    const DOUBLES: bool = true;
    const RADIX_BITS: u32 = 0;

    #[inline(always)]
    fn splat(self, x: u64) -> R::Vector {
        self.reals.splat(f64::from_bits(x))
    }
    #[inline(always)]
    fn load(self, from: &[u64]) -> R::Vector {
        self.reals.load(from)
    }
    #[inline(always)]
    fn store(self, to: &mut [u64], x: R::Vector) {
        self.reals.store(to, x);
    }
    #[inline(always)]
    fn enter(self, x: R::Vector) -> R::Vector {
        self.to_real(x, self.p)
    }
    #[inline(always)]
    fn leave(self, x: R::Vector) -> R::Vector {
        // |x| < p.
        let r = self.reals;
        let offset = r.if_negative(x, r.splat(SHIFT + self.p), r.splat(SHIFT));
        r.xor(r.add(x, offset), r.splat(SHIFT))
    }
    #[inline(always)]
    fn add(self, a: R::Vector, b: R::Vector) -> R::Vector {
        self.reals.add(a, b)
    }
    #[inline(always)]
    fn sub(self, a: R::Vector, b: R::Vector) -> R::Vector {
        self.reals.sub(a, b)
    }
    #[inline(always)]
    fn reduce(self, x: R::Vector) -> R::Vector {
        // The reciprocal is off by a part in 2^53, so the result is within p/2 + |x|/2^53.
        self.remainder(x, x, self.reals.splat(self.reciprocal))
    }
    #[inline(always)]
    fn multiplier(self, x: R::Vector) -> R::Vector {
        // |x|/2^53 < 1/2, and an integer below (p + 1)/2 is below p/2.
        self.reduce(x)
    }
    #[inline(always)]
    fn factor(self, w: R::Vector) -> Self::Factor {
        (w, self.reals.mul(w, self.reals.splat(self.reciprocal)))
    }
    #[inline(always)]
    fn mul(self, a: R::Vector, (w, ratio): Self::Factor) -> R::Vector {
        // a·w = high − low exactly. |a·w/p| < |a|/2 < 2^51, and two roundings put a·ratio within a
        // part in 2^52 of it. So |a·w − q·p| < p/2 + |a|·p/2^53 < p/2 + |a|/8. As |low| ≤ 2^48,
        // high − q·p is an integer below 2^53, and exact too.
        let (r, high) = (self.reals, self.reals.mul(a, w));
        r.sub(self.remainder(high, a, ratio), r.sub_product(high, a, w))
    }
    #[inline(always)]
    fn mul_once(self, a: R::Vector, w: R::Vector) -> R::Vector {
        // As above: the two roundings are those of `high` and of the reciprocal.
        let (r, high) = (self.reals, self.reals.mul(a, w));
        r.sub(self.reduce(high), r.sub_product(high, a, w))
    }
    #[inline(always)]
    fn pair(self, depth: u32, a: R::Vector, b: R::Vector) -> (R::Vector, R::Vector) {
        if depth == 1 { self.reals.zip_halves(a, b) } else { self.reals.zip_lanes(a, b) }
    }
    #[inline(always)]
    fn unpair(self, depth: u32, a: R::Vector, b: R::Vector) -> (R::Vector, R::Vector) {
        self.pair(depth, a, b)
    }
    #[inline(always)]
    fn spread(self, depth: u32, roots: &[u64]) -> R::Vector {
        match depth {
            1 => self.reals.splat_halves(f64::from_bits(roots[0]), f64::from_bits(roots[1])),
            _ => self.load(roots),
        }
    }
    #[inline(always)]
    fn digit(x: u64) -> u64 {
        (x as i64 as f64).to_bits()
    }
    #[inline(always)]
    fn digits(self, x: R::Vector) -> R::Vector {
        self.to_real(x, 0.0)
    }
    #[inline(always)]
    fn empty_sum(self) -> Self::Sum {
        (self.splat(0), self.splat(0))
    }
    #[inline(always)]
    fn accumulate<const NARROW: bool>(
        self,
        sum: Self::Sum,
        a: R::Vector,
        b: R::Vector,
    ) -> Self::Sum {
        // a·b = (high − split) + (low − ROUND) exactly, where the second part is at most 2^51. The
        // bit patterns of the doubles are summed, and `flush` takes the constants off. Only the
        // narrow split + ROUND is a double.
        let (r, (_, split)) = (self.reals, cut(NARROW));
        let high = r.add_product(r.splat(split), a, b);
        let low = if NARROW {
            r.add_product(r.sub(r.splat(split + ROUND), high), a, b)
        } else {
            r.add(r.add_product(r.sub(r.splat(split), high), a, b), r.splat(ROUND))
        };
        (r.add_words(sum.0, low), r.add_words(sum.1, high))
    }
    #[inline(always)]
    fn flush<const NARROW: bool>(self, sum: Self::Sum, terms: usize, to: &mut [u128]) {
        let ((bits, split), mut low, mut high) = (cut(NARROW), [0; 4], [0; 4]);
        for (to, sum, constant) in [(&mut low, sum.0, ROUND), (&mut high, sum.1, split)] {
            let constants = constant.to_bits().wrapping_mul(terms as u64).wrapping_neg();
            self.store(to, self.reals.add_words(sum, self.splat(constants)));
        }
        for ((to, low), high) in to.iter_mut().zip(low).zip(high) {
            *to += (u128::from(high) << bits).wrapping_add_signed(i128::from(low as i64));
        }
    }
}
