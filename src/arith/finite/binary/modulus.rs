//! Polynomials over F_2 modulo a fixed one.

use std::ops::Range;
use std::sync::Arc;

use dashu_int::UBig;

use super::kernel::Carryless;
use super::{
    Bits, add, add_shifted, add_words, divide_by_reciprocal, even_part, exponents, gcd, high,
    length, mul, reciprocal, split_off, trim, unpack,
};
use crate::arith::finite::frobenius::{Algebra, Frobenius, Map};
use crate::arith::int::random::Random;
use crate::arith::poly;
use crate::arith::poly::compose::powers;
use crate::arith::ring::Ring;
use crate::runtime::interrupt::checkpoint;

/// The most words that are not zero in the tail of a sparse modulus.
const SPARSE_WORDS: usize = 6;
/// Beyond this many square roots, of a product each, a power of Frobenius is taken instead.
const MOST_SQUARE_ROOTS: usize = 64;

/// The ring F_2\[x\]/(m).
#[derive(Clone)]
pub(crate) struct BinaryModulus(Arc<(Bits, Shape)>);

enum Shape {
    /// m = x^n + a tail, by its words that are not zero, which ends `gap` places lower.
    Sparse {
        tail: Vec<(usize, u64)>,
        gap: usize,
    },
    /// m = (x^(n+1) − 1)/(x − 1).
    Cyclic,
    Dense {
        reciprocal: Bits,
    },
}

impl BinaryModulus {
    /// For m of positive degree.
    pub(crate) fn new(m: Bits) -> Self {
        let (n, mut low) = (length(&m) - 1, m.clone());
        split_off(&mut low, n);
        let gap = n + 1 - length(&low);
        let tail: Vec<_> = low.into_iter().enumerate().filter(|(_, word)| *word != 0).collect();
        let shape = if tail.len() <= SPARSE_WORDS && gap >= (n / 4).min(1024) {
            Shape::Sparse { tail, gap }
        } else if m.iter().map(|word| word.count_ones() as usize).sum::<usize>() == n + 1 {
            Shape::Cyclic
        } else {
            Shape::Dense { reciprocal: reciprocal(&m, n) }
        };
        Self(Arc::new((m, shape)))
    }

    fn modulus(&self) -> &[u64] {
        &self.0.0
    }

    /// The square root of x, modulo a squarefree m. Since m = E² + x·O², it is E/O.
    fn root_of_x(&self) -> Bits {
        let [even, odd] = halves(self.modulus());
        self.mul(&even, &self.inverse(&odd).expect("a squarefree m is prime to its derivative"))
    }
}

/// The E and O with a = E² + x·O².
fn halves(a: &[u64]) -> [Bits; 2] {
    [even_part(a), even_part(&high(a, 1))]
}

impl Ring for BinaryModulus {
    type El = Bits;

    fn reduce_word(&self, x: u64) -> Bits {
        poly::trimmed(vec![x & 1])
    }

    fn add(&self, a: &Bits, b: &Bits) -> Bits {
        add(a, b)
    }

    fn sub(&self, a: &Bits, b: &Bits) -> Bits {
        add(a, b)
    }

    fn mul(&self, a: &Bits, b: &Bits) -> Bits {
        self.reduce(mul(a, b))
    }

    fn inverse(&self, a: &Bits) -> Option<Bits> {
        gcd::inverse(a, self.modulus())
    }

    fn crossover(&self) -> usize {
        4
    }

    /// One product over F_2, by Kronecker substitution.
    fn mul_range(&self, a: &[Bits], b: &[Bits], wanted: Range<usize>) -> Vec<Bits> {
        let longest = |parts: &[Bits]| parts.iter().map(|a| length(a)).fold(1, usize::max);
        let stride = longest(a) + longest(b) - 1;
        let joined = |parts: &[Bits]| {
            let mut whole = Vec::new();
            let terms = parts.iter().enumerate();
            terms.for_each(|(i, part)| add_shifted(&mut whole, part, i * stride));
            whole
        };
        let (left, right) = (joined(a), (!std::ptr::eq(a, b)).then(|| joined(b)));
        let mut product = mul(&left, right.as_ref().unwrap_or(&left));
        split_off(&mut product, wanted.end * stride);
        let mut parts: Vec<_> =
            wanted.rev().map(|i| self.reduce(split_off(&mut product, i * stride))).collect();
        parts.reverse();
        parts
    }
}

impl Algebra for BinaryModulus {
    fn scalars(&self) -> UBig {
        2u8.into()
    }

    fn degree(&self) -> usize {
        length(self.modulus()) - 1
    }

    fn reduce(&self, mut a: Bits) -> Bits {
        let n = self.degree();
        match &self.0.1 {
            Shape::Sparse { tail, gap } => {
                while length(&a) > n {
                    // Whole words of the top, or all of it: either way it lands below its start.
                    let start = (length(&a) - n).saturating_sub(*gap.max(&64)).div_ceil(64);
                    let top = split_off(&mut a, n + 64 * start);
                    a.resize(start + (n / 64 + 1).max(top.len() + (n + 1 - gap) / 64 + 1), 0);
                    for &(place, word) in tail {
                        Carryless::current().add_product(&mut a[start + place..], &top, &[word]);
                    }
                    trim(&mut a);
                }
            }
            Shape::Cyclic => {
                while length(&a) > n + 1 {
                    let shift = (length(&a) - 1) / (n + 1) * (n + 1);
                    let top = split_off(&mut a, shift);
                    add_shifted(&mut a, &top, 0);
                }
                if length(&a) > n {
                    add_shifted(&mut a, self.modulus(), 0);
                }
            }
            Shape::Dense { reciprocal } => {
                divide_by_reciprocal(&mut a, self.modulus(), reciprocal);
            }
        }
        a
    }

    fn generator(&self) -> Bits {
        self.reduce(vec![2])
    }

    fn random(&self, count: usize, random: &mut Random) -> Bits {
        let mut words = poly::trimmed((0..count.div_ceil(64)).map(|_| random.word()).collect());
        split_off(&mut words, count);
        words
    }

    fn raise(&self, a: &Bits, k: usize) -> Bits {
        if !matches!(self.0.1, Shape::Cyclic) || k < 16 {
            let square = |a: Bits, i: usize| {
                if i % 64 == 63 {
                    checkpoint();
                }
                self.mul(&a, &a)
            };
            return (0..k).fold(a.clone(), square);
        }
        let (period, mut place) = (self.degree() + 1, 0);
        let step = crate::arith::int::word::Word::new(period as u64).pow(2, k as u64) as usize;
        let mut image = vec![0; period.div_ceil(64)];
        for bit in unpack(a) {
            image[place / 64] ^= u64::from(bit) << (place % 64);
            place += step;
            place -= if place >= period { period } else { 0 };
        }
        self.reduce(poly::trimmed(image))
    }

    fn raising_cost(&self, k: usize) -> f64 {
        // A square is linear in the words, and a product grows as their power 1.6.
        let linear = 1.0 / (1.0 + self.degree() as f64 / 512.0).powf(0.6);
        match self.0.1 {
            Shape::Sparse { .. } => k as f64 * linear,
            Shape::Cyclic => k.min(16) as f64 * linear,
            Shape::Dense { .. } => k as f64 * 0.7,
        }
    }

    fn matrix_cost(&self) -> f64 {
        (self.degree() as f64).sqrt() / 2.0
    }

    fn room(&self) -> usize {
        (1 << 27) / self.degree()
    }

    fn composer(&self, at: &Bits, steps: usize) -> Map<Bits> {
        let (ring, mut babies) = (self.clone(), powers(self, at, steps));
        let giant = babies.pop().unwrap_or_default();
        Box::new(move |a| {
            let mut rest = a.clone();
            (0..length(a).div_ceil(steps)).rev().fold(Vec::new(), |sum, i| {
                checkpoint();
                let mut sum = poly::padded(ring.mul(&sum, &giant), ring.modulus().len());
                let block = split_off(&mut rest, i * steps);
                exponents(&block).for_each(|j| add_words(&mut sum, &babies[j]));
                poly::trimmed(sum)
            })
        })
    }

    fn lower(&self, a: &Bits, _: &UBig, count: usize) -> Bits {
        let count = count % self.degree();
        if count == 0 {
            return a.clone();
        }
        if count > MOST_SQUARE_ROOTS {
            return Frobenius::first(self, 1).power(self.degree() - count, 1).apply(a);
        }
        let root = self.root_of_x();
        (0..count).fold(a.clone(), |a, _| {
            let [even, odd] = halves(&a);
            add(&even, &self.mul(&root, &odd))
        })
    }
}
