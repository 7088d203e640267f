//! Power sums modulo a prime power: those of a composed sum, and back to a polynomial.

use dashu_int::UBig;

use super::Poly;
use super::compose::{SimpleTraces, TraceForm};
use super::quotient::Quotient;
use super::series;
use crate::arith::int::word_valuation;
use crate::arith::ntt::convolution::Convolver;
use crate::arith::poly;
use crate::arith::ring::Modular;
use crate::arith::ring::Ring;

/// The digits that [`Factorials::polynomial`] loses at this degree: floor(log_p degree).
pub(crate) fn lost_digits(p: &UBig, degree: usize) -> usize {
    u64::try_from(p).map_or(0, |p| (degree.max(1) as u64).ilog(p) as usize)
}

/// k! = p^(w_k)·u_k with u_k a unit, for k up to a degree, modulo a power of p.
pub(crate) struct Factorials<'a, R: Modular> {
    ring: &'a R,
    /// p, if it is at most the degree.
    small_prime: Option<u64>,
    /// v_p(k), which is w_k − w_(k−1).
    steps: Vec<u8>,
    units: Poly<R>,
    inverses: Poly<R>,
}

impl<'a, R: Modular> Factorials<'a, R> {
    pub(crate) fn new(ring: &'a R, p: &UBig, degree: usize) -> Self {
        let small_prime = u64::try_from(p).ok().filter(|&p| p <= degree as u64);
        let mut steps = vec![0u8; degree + 1];
        let mut parts: Vec<u32> = (0..=degree as u32).collect();
        if let Some(p) = small_prime {
            for k in (p as usize..=degree).step_by(p as usize) {
                steps[k] = word_valuation(k as u64, p) as u8;
                parts[k] /= (p as u32).pow(steps[k].into());
            }
        }
        let units = running_products(ring, ring.one(), &parts[1..]);
        let last = ring.inverse(&units[degree]).expect("a product of numbers prime to p is a unit");
        parts[1..].reverse();
        let mut inverses = running_products(ring, last, &parts[1..]);
        inverses.reverse();
        Self { ring, small_prime, steps, units, inverses }
    }

    /// Σ_j C(k, j)·s_j·t_(k−j) for each k: the power sums of all sums of two roots. No digit is lost.
    pub(crate) fn binomial_convolution(&self, mut s: Poly<R>, mut t: Poly<R>) -> Poly<R> {
        let (ring, length) = (self.ring, self.units.len());
        ring.mul_each(&mut s, &self.inverses);
        ring.mul_each(&mut t, &self.inverses);
        let mut sums = match self.small_prime {
            None => poly::mul_range(ring, &s, &t, 0..length),
            // The power of p in C(k, j) counts carries, so it is at most k.
            Some(p) => {
                let convolver =
                    Convolver::new(&ring.packing(), 2 * length - 1, &(0..length), length * length);
                ring.unpack(&convolver.weighted_product(&s, &t, p, &self.steps))
            }
        };
        ring.mul_each(&mut sums, &self.units);
        sums
    }

    /// The monic integral polynomial with these power sums, right to all but [`lost_digits`].
    ///
    /// The result solves Newton's identities modulo M, so it is the true one times exp(∫ M·ε) for
    /// an integral series ε (Lairez and Vaccon).
    pub(crate) fn polynomial(&self, mut sums: Poly<R>) -> Poly<R> {
        let ring = self.ring;
        sums.iter_mut().for_each(|sum| *sum = ring.neg(sum));
        sums[0] = R::El::default();
        let divide = |start: usize, block: &mut [R::El]| {
            ring.mul_each(block, &self.units[start - 1..]);
            ring.mul_each(block, &self.inverses[start..]);
            let Some(p) = self.small_prime else { return };
            for (x, &step) in block.iter_mut().zip(&self.steps[start..]).filter(|(_, s)| **s > 0) {
                *x = ring.quotient(x, &ring.reduce_word(p.pow(step.into())));
            }
        };
        let mut coefficients = series::exponential(ring, &sums, &divide);
        coefficients.reverse();
        coefficients
    }
}

/// `start` times each prefix of `parts`. Taking them in pairs halves the chain of products that
/// wait for each other.
fn running_products<R: Modular>(ring: &R, mut start: R::El, parts: &[u32]) -> Poly<R> {
    let times = |x: &R::El, factor: u64| ring.mul(x, &ring.reduce_word(factor));
    let mut products = Vec::with_capacity(parts.len() + 2);
    for pair in parts.chunks(2) {
        let next = times(&start, pair.iter().map(|&part| u64::from(part)).product());
        let between = times(&start, pair[0].into());
        products.extend([std::mem::replace(&mut start, next), between]);
    }
    products.push(start);
    products.truncate(parts.len() + 1);
    products
}

/// The characteristic polynomial of a in `ring`, which is over Z/p^k; see [`Factorials::polynomial`].
pub(crate) fn modular_charpoly<R: Modular>(
    ring: &Quotient<R>,
    p: &UBig,
    a: &Vec<R::El>,
) -> Vec<R::El> {
    let sums = SimpleTraces::new(ring).traces_of_powers(&ring.one(), a, ring.degree() + 1);
    Factorials::new(ring.base(), p, ring.degree()).polynomial(sums)
}
