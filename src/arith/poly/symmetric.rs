//! Power sums modulo a prime power: those of a composed sum, and back to a polynomial.

use dashu_int::UBig;

use super::Poly;
use super::compose::{SimpleTraces, TraceForm};
use super::quotient::Quotient;
use super::series;
use crate::arith::ntt::convolution::Convolver;
use crate::arith::ntt::kernel;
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
        let (mut steps, mut parts) = (vec![0u8; degree + 1], kernel::with_capacity(degree + 1));
        parts.extend(0..=degree as u32);
        if let Some(p) = small_prime.map(|p| p as u32) {
            for k in 1..=degree / p as usize {
                (steps[k * p as usize], parts[k * p as usize]) = (steps[k] + 1, parts[k]);
            }
        }
        let [units, mut inverses] = running_products(ring, &parts[1..]);
        let last = ring.inverse(&units[degree]).expect("a product of numbers prime to p is a unit");
        let scale = vec![last; degree.min(1023) + 1];
        inverses.chunks_mut(scale.len()).for_each(|chunk| ring.mul_each(chunk, &scale));
        Self { ring, small_prime, steps, units, inverses }
    }

    /// Σ_j C(k, j)·s_j·t_(k−j) for each k: the power sums of all sums of two roots. No digit is lost.
    ///
    /// t may end early, and the work is then less.
    pub(crate) fn binomial_convolution(&self, mut s: Poly<R>, mut t: Poly<R>) -> Poly<R> {
        let (ring, length) = (self.ring, self.units.len());
        t.truncate(poly::significant(&t).len().max(1));
        ring.mul_each(&mut s, &self.inverses);
        ring.mul_each(&mut t, &self.inverses);
        let mut sums = match self.small_prime {
            None => poly::mul_range(ring, &s, &t, 0..length),
            Some(p) => self.weighted_product(s, &t, p),
        };
        ring.mul_each(&mut sums, &self.units);
        sums
    }

    /// Σ_j p^(w_k − w_j − w_(k−j))·s_j·t_(k−j), in blocks if t is much the shorter.
    fn weighted_product(&self, mut s: Poly<R>, t: &[R::El], p: u64) -> Poly<R> {
        // The power of p in C(k, j) counts carries, so it is at most k.
        let (length, overlap, packing) = (s.len(), t.len() - 1, self.ring.packing());
        let (terms, (stride, _)) = (length * t.len(), packing.layout(length * t.len()));
        let size = (4 * t.len() * stride).next_power_of_two().max(1024) / stride;
        let (block, convolver) = match size < length {
            true => {
                (size - overlap, Convolver::new(&packing, size + overlap, &(overlap..size), terms))
            }
            false => (length, Convolver::new(&packing, length + overlap, &(0..length), terms)),
        };
        let spectrum = convolver.weighted_spectrum(t, p, &self.steps);
        for start in (0..length).step_by(block).rev() {
            let (first, end) = (start.saturating_sub(overlap), length.min(start + block));
            let (weights, wanted) = ((p, &self.steps[first..]), start - first..end - first);
            let sums = convolver.weighted_product(&spectrum, &s[first..end], weights, wanted);
            s[start..].iter_mut().zip(self.ring.unpack(&sums)).for_each(|(to, sum)| *to = sum);
        }
        s
    }

    /// The monic integral polynomial with these power sums, right to all but [`lost_digits`].
    ///
    /// The result solves Newton's identities modulo M, so it is the true one times exp(∫ M·ε) for
    /// an integral series ε (Lairez and Vaccon).
    pub(crate) fn polynomial(self, mut sums: Poly<R>) -> Poly<R> {
        let Self { ring, small_prime, steps, units, inverses: mut reciprocals } = self;
        ring.mul_each(&mut reciprocals[1..], &units);
        drop(units);
        sums.iter_mut().for_each(|sum| *sum = ring.neg(sum));
        sums[0] = R::El::default();
        let divide = |start: usize, block: &mut [R::El]| {
            ring.mul_each(block, &reciprocals[start..]);
            let Some(p) = small_prime else { return };
            for (x, &step) in block.iter_mut().zip(&steps[start..]).filter(|(_, s)| **s > 0) {
                *x = ring.quotient(x, &ring.reduce_word(p.pow(step.into())));
            }
        };
        let mut coefficients = series::exponential(ring, sums, &divide);
        coefficients.reverse();
        coefficients
    }
}

/// The products of the first k parts, and of all but those, for each k.
///
/// Each product waits for the one before, so the two chains run side by side, two parts at a time.
fn running_products<R: Modular>(ring: &R, parts: &[u32]) -> [Poly<R>; 2] {
    let (n, ring) = (parts.len(), ring.clone());
    let times = |x: &R::El, factor: u64| ring.mul(x, &ring.reduce_word(factor));
    let (mut firsts, mut lasts) = (kernel::zeros(n + 1), kernel::zeros(n + 1));
    let (mut up, mut down) = (ring.one(), ring.one());
    let rising = firsts.chunks_exact_mut(2).zip(parts.chunks_exact(2));
    let falling = lasts.rchunks_exact_mut(2).zip(parts.rchunks_exact(2));
    for ((first, low), (last, high)) in rising.zip(falling) {
        let [low, high] = [low, high].map(|pair| [pair[0], pair[1]].map(u64::from));
        let next = (times(&up, low[0] * low[1]), times(&down, high[0] * high[1]));
        (first[1], last[0]) = (times(&up, low[0]), times(&down, high[1]));
        (first[0], last[1], (up, down)) = (up, down, next);
    }
    if n % 2 == 1 {
        (firsts[n], lasts[0]) = (times(&up, parts[n - 1].into()), times(&down, parts[0].into()));
    }
    (firsts[n - n % 2], lasts[n % 2]) = (up, down);
    [firsts, lasts]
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
