//! Polynomials over a finite field modulo a fixed one, whose shape may make reduction and the
//! Frobenius map cheap.

use std::ops::Range;
use std::sync::Arc;

use dashu_int::UBig;
use dashu_int::ops::BitTest;

use super::factor::FiniteField;
use super::frobenius::{Algebra, Frobenius, Map};
use crate::arith::int::random::Random;
use crate::arith::int::word::Word;
use crate::arith::poly::compose::Composer;
use crate::arith::poly::quotient::Quotient;
use crate::arith::poly::{self, Poly, gcd};
use crate::arith::ring::Ring;

/// The most terms in the tail of a sparse modulus.
const SPARSE_TERMS: usize = 16;
/// The largest q at which a(x^q) is reduced by a sparse modulus faster than a^q is found.
const SMALL_FIELD: usize = 13;
/// The degree from which an inverse modulo a cyclic modulus is found faster from the norm.
const INVERSE_BY_NORM: usize = 20_000;

/// The ring K\[x\]/(m).
#[derive(Clone)]
pub(crate) struct Modulus<K: FiniteField> {
    ring: Quotient<K>,
    shape: Arc<Shape<K::El>>,
    /// The order of K.
    q: UBig,
}

enum Shape<T> {
    /// x^n as the sum of these terms.
    Sparse(Vec<(usize, T)>),
    /// m = (x^(n+1) − 1)/(x − 1).
    Cyclic,
    Dense,
}

impl<K: FiniteField> Modulus<K> {
    /// For a monic m of positive degree.
    pub(crate) fn new(field: &K, m: Poly<K>) -> Self {
        let (n, one) = (m.len() - 1, field.one());
        let terms = || m[..n].iter().enumerate().filter(|(_, c)| !field.is_zero(c));
        let shape = if terms().nth(SPARSE_TERMS.min(n / 4)).is_none() {
            Shape::Sparse(terms().map(|(i, c)| (i, field.neg(c))).collect())
        } else if m.iter().all(|c| *c == one) {
            Shape::Cyclic
        } else {
            Shape::Dense
        };
        Self { ring: Quotient::new(field, m), shape: Arc::new(shape), q: field.order() }
    }

    pub(crate) fn base(&self) -> &K {
        self.ring.base()
    }

    /// The norm to K.
    pub(crate) fn norm(&self, a: &[K::El]) -> K::El {
        gcd::resultant(self.base(), a, self.ring.modulus())
    }

    /// q, if a^q is best found as a(x^q).
    fn spreads(&self) -> Option<usize> {
        let small = usize::try_from(&self.q).ok().filter(|&q| q <= SMALL_FIELD);
        small.filter(|_| matches!(*self.shape, Shape::Sparse(_)))
    }
}

impl<K: FiniteField> Ring for Modulus<K> {
    type El = Poly<K>;

    fn reduce_word(&self, x: u64) -> Poly<K> {
        poly::trimmed(vec![self.base().reduce_word(x)])
    }

    fn add(&self, a: &Poly<K>, b: &Poly<K>) -> Poly<K> {
        self.ring.add(a, b)
    }

    fn sub(&self, a: &Poly<K>, b: &Poly<K>) -> Poly<K> {
        self.ring.sub(a, b)
    }

    fn mul(&self, a: &Poly<K>, b: &Poly<K>) -> Poly<K> {
        self.reduce(poly::mul(self.base(), a, b))
    }

    fn inverse(&self, a: &Poly<K>) -> Option<Poly<K>> {
        gcd::inverse(self.base(), a, self.ring.modulus())
    }

    fn crossover(&self) -> usize {
        self.ring.crossover()
    }

    fn mul_range(&self, a: &[Poly<K>], b: &[Poly<K>], wanted: Range<usize>) -> Vec<Poly<K>> {
        self.ring.mul_range(a, b, wanted)
    }
}

impl<K: FiniteField> Algebra for Modulus<K> {
    fn scalars(&self) -> UBig {
        self.q.clone()
    }

    fn degree(&self) -> usize {
        self.ring.degree()
    }

    fn reduce(&self, mut a: Poly<K>) -> Poly<K> {
        let (field, n) = (self.base(), self.degree());
        match &*self.shape {
            _ if a.len() <= n => {}
            Shape::Sparse(terms) => {
                // From the top down, place i gets what the quotient's term at n + i − k gives it.
                let (count, one) = (a.len() - n, field.one());
                let end = terms.last().map_or(0, |(k, _)| k + count);
                for i in (0..end).rev() {
                    let reaching = terms.iter().filter(|(k, _)| i.wrapping_sub(*k) < count);
                    let pairs = reaching.map(|(k, c)| (c, &a[n + i - k]));
                    a[i] = field.sum_of_products(pairs.chain([(&one, &a[i])]));
                }
            }
            Shape::Cyclic => {
                let (low, high) = a.split_at_mut(n + 1);
                high.chunks(n + 1).for_each(|block| poly::add_assign(field, low, block));
                let top = low[n].clone();
                low.iter_mut().for_each(|c| *c = field.sub(c, &top));
            }
            Shape::Dense => return self.ring.reduce(a),
        }
        a.truncate(n);
        poly::trimmed(a)
    }

    fn generator(&self) -> Poly<K> {
        self.ring.generator()
    }

    fn random(&self, count: usize, random: &mut Random) -> Poly<K> {
        poly::trimmed((0..count).map(|_| self.base().random(random)).collect())
    }

    fn raise(&self, a: &Poly<K>, k: usize) -> Poly<K> {
        let field = self.base();
        if let Shape::Cyclic = *self.shape {
            let period = Word::new(self.degree() as u64 + 1);
            let (step, mut place) = (period.pow(&self.q % period.value(), k as u64), 0);
            let mut image = vec![K::El::default(); self.degree() + 1];
            for c in a {
                image[place as usize] = field.add(&image[place as usize], c);
                place = period.add(place, step);
            }
            return self.reduce(image);
        }
        (0..k).fold(a.clone(), |a, _| match self.spreads() {
            _ if a.len() <= 1 => a,
            Some(q) => {
                let mut image = vec![K::El::default(); (a.len() - 1) * q + 1];
                image.iter_mut().step_by(q).zip(a).for_each(|(to, c)| *to = c);
                self.reduce(image)
            }
            None => self.pow(&a, &self.q),
        })
    }

    /// Modulo a cyclic m the conjugates of a are permutations of
    /// it, so their product takes fewer than 2·log2 n products (Itoh and Tsujii).
    fn field_inverse(&self, a: &Poly<K>) -> Option<Poly<K>> {
        let n = self.degree();
        // Euclid's algorithm ends at once on a short polynomial, and so on a short multiple of x^k.
        let spread = a.iter().skip_while(|c| self.base().is_zero(c)).count();
        if !matches!(*self.shape, Shape::Cyclic) || n < INVERSE_BY_NORM || spread < n / 8 {
            return self.inverse(a);
        }
        let others = Frobenius::first(self, 1).norm(self.raise(a, 1), n - 1);
        let [norm] = &self.mul(a, &others)[..] else { return None };
        Some(poly::scale(self.base(), &others, &self.base().inverse(norm)?))
    }

    fn raising_cost(&self, k: usize) -> f64 {
        match (&*self.shape, self.spreads()) {
            (Shape::Cyclic, _) => 0.25,
            (_, Some(q)) => (k * (q - 1)) as f64 / 3.0,
            _ => k as f64 * (self.q.bit_len() + self.q.count_ones() - 2) as f64,
        }
    }

    fn composer(&self, at: &Poly<K>, steps: usize) -> Map<Poly<K>> {
        let composer = Composer::with_steps((self.base(), self, self.degree()), at, steps);
        Box::new(move |a| composer.evaluate(a))
    }

    fn matrix_cost(&self) -> f64 {
        // Only prime fields have a fast product of matrices.
        self.degree() as f64 / if self.base().dimension() == 1 { 64.0 } else { 8.0 }
    }

    fn room(&self) -> usize {
        let limbs = self.base().characteristic().as_words().len();
        let words = self.base().dimension() * limbs + size_of::<K::El>() / 8;
        (1 << 21) / (self.degree() * words)
    }
}
