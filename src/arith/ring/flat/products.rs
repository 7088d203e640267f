//! Products of flat polynomials.

use std::ops::Range;

use super::{Flat, LONG_WORDS};
use crate::arith::int::limbs;
use crate::arith::ntt::convolution::{Convolver, Digits, Packing, Spectrum};
use crate::arith::ring::{Modular, Ring, schoolbook};
use crate::runtime::interrupt::checkpoint;

/// The length from which the transforms multiply residues of several words faster.
const WIDE_CROSSOVER: usize = 12;
/// The transforms take as long for each place of a product as this many pairs of terms do.
const PAIRS_TO_A_PLACE: usize = 4;
/// The longest operand whose transform is kept. That saves a third of a product, and takes about
/// ten times the operand's memory. The tests lower it, to reach both cases.
const MOST_TRANSFORMED_BITS: usize = if cfg!(test) { 1 << 16 } else { 1 << 23 };

/// A fixed operand, transformed once for the same coefficients of many products.
pub(crate) struct FlatMultiplier(Convolver, Operand, Range<usize>);

enum Operand {
    Transformed(Spectrum),
    /// Over [`MOST_TRANSFORMED_BITS`].
    Plain(Vec<u64>),
}

impl Flat {
    /// The length from which the transforms beat the schoolbook product.
    pub(crate) fn crossover(&self) -> usize {
        match self {
            Self::Word(word) => word.crossover(),
            Self::Wide(_) => WIDE_CROSSOVER,
        }
    }

    /// The product of two polynomials, with as many places as its degree could need.
    pub(crate) fn mul(&self, a: &[u64], b: &[u64]) -> Vec<u64> {
        let width = self.width();
        let (left, right) = (a.len() / width, b.len() / width);
        if left == 0 || right == 0 {
            return Vec::new();
        }
        let length = left + right - 1;
        if left.min(right) < self.crossover() {
            return self.schoolbook(a, b, length);
        }
        if let Some(product) = self.by_terms(a, b, length) {
            return product;
        }
        let convolver = Convolver::new(&self.packing(), length, &(0..length), left.min(right));
        self.unpack(&match self {
            Self::Word(_) => convolver.product(a, b, 0..length),
            Self::Wide(_) if std::ptr::eq(a, b) => {
                let parts = self.parts(a);
                convolver.product(&parts, &parts, 0..length)
            }
            Self::Wide(_) => convolver.product(&self.parts(a), &self.parts(b), 0..length),
        })
    }

    /// The product term by term, if the operands are sparse enough for that to be faster.
    fn by_terms(&self, a: &[u64], b: &[u64], length: usize) -> Option<Vec<u64>> {
        let width = self.width();
        let terms = |x| {
            let all = <[u64]>::chunks_exact(x, width).enumerate();
            all.filter(|(_, c)| !limbs::is_zero(c))
        };
        let budget = PAIRS_TO_A_PLACE * length;
        let [few, others] = [a, b].map(|x| terms(x).take(budget.isqrt() + 1).count());
        let (sparse, other) = if few <= others { (a, b) } else { (b, a) };
        let few = few.min(others);
        if few * few > budget || terms(other).nth(budget / few.max(1)).is_some() {
            return None;
        }
        let (sparse, mut product) = (Vec::from_iter(terms(sparse)), vec![0; length * width]);
        if other.len() / width * few <= budget {
            for (place, c) in sparse {
                self.add_scaled(&mut product[place * width..], other, c);
            }
            return Some(product);
        }
        for (i, x) in terms(other) {
            sparse.iter().for_each(|(j, y)| self.add_scaled(&mut product[(i + j) * width..], x, y));
        }
        Some(product)
    }

    fn schoolbook(&self, a: &[u64], b: &[u64], length: usize) -> Vec<u64> {
        let wide = match self {
            Self::Word(word) => return schoolbook::product(word, a, b, 0..length),
            Self::Wide(wide) => wide,
        };
        let (width, mut sum) = (wide.width(), wide.accumulator());
        let mut product = vec![0; length * width];
        for (k, to) in product.chunks_exact_mut(width).enumerate() {
            if width >= LONG_WORDS || k % 1024 == 1023 {
                checkpoint();
            }
            let first = (k + 1).saturating_sub(b.len() / width);
            let falling = b[..(k - first + 1) * width].chunks_exact(width).rev();
            for (x, y) in a[first * width..].chunks_exact(width).zip(falling) {
                sum.add::<false>(limbs::significant(x), limbs::significant(y));
            }
            sum.finish(to);
        }
        product
    }

    /// For the coefficients `wanted` of products of b with polynomials of at most this length.
    pub(crate) fn prepare(&self, b: &[u64], length: usize, wanted: Range<usize>) -> FlatMultiplier {
        let own = b.len() / self.width();
        let convolver = Convolver::new(&self.packing(), length + own - 1, &wanted, length.min(own));
        let operand = match own * self.packing().bits() > MOST_TRANSFORMED_BITS {
            true => Operand::Plain(b.to_vec()),
            false => Operand::Transformed(self.spectrum(&convolver, b)),
        };
        FlatMultiplier(convolver, operand, wanted)
    }

    pub(crate) fn mul_prepared(&self, a: &[u64], b: &FlatMultiplier) -> Vec<u64> {
        let (convolver, wanted) = (&b.0, b.2.clone());
        self.unpack(&match (self, &b.1) {
            (Self::Word(_), Operand::Transformed(b)) => convolver.product_with(a, b, wanted),
            (Self::Word(_), Operand::Plain(b)) => convolver.product(a, b, wanted),
            (_, Operand::Transformed(b)) => convolver.product_with(&self.parts(a), b, wanted),
            (_, Operand::Plain(b)) => convolver.product(&self.parts(a), &self.parts(b), wanted),
        })
    }

    /// For sums of two products of polynomials of this length, if their transforms are worth keeping.
    pub(crate) fn convolver(&self, length: usize) -> Option<Convolver> {
        let (packing, whole) = (self.packing(), 2 * length - 1);
        let is_short = length * packing.bits() <= MOST_TRANSFORMED_BITS / 2;
        is_short.then(|| Convolver::new(&packing, whole, &(0..whole), 2 * length))
    }

    pub(crate) fn spectrum(&self, convolver: &Convolver, a: &[u64]) -> Spectrum {
        match self {
            Self::Word(_) => convolver.spectrum(a),
            Self::Wide(_) => convolver.spectrum(&self.parts(a)),
        }
    }

    fn parts<'a>(&self, a: &'a [u64]) -> Vec<&'a [u64]> {
        a.chunks_exact(self.width()).collect()
    }

    fn packing(&self) -> Packing {
        match self {
            Self::Word(word) => word.packing(),
            Self::Wide(wide) => Packing::new(wide.bits, wide.bits),
        }
    }

    pub(crate) fn unpack(&self, digits: &Digits) -> Vec<u64> {
        match self {
            Self::Word(word) => word.unpack(digits),
            Self::Wide(wide) => digits.to_flat(wide.width(), |words, to| {
                words.push(0);
                wide.reduce(words, to);
            }),
        }
    }
}
