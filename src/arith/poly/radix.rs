//! φ-adic expansions Σ a_j·φ^j with deg a_j < deg φ, in place and by divide and conquer.

use super::Poly;
use super::quotient::Quotient;
use crate::arith::poly;
use crate::arith::ring::Ring;
use crate::runtime::cached::Cached;
use crate::runtime::interrupt::checkpoint;

/// A digit in the base 1 + x + … + x^m takes two sums for each coefficient. This many of them cost
/// about as much as one division by the transforms.
const DIGITS_BY_SUMS: usize = 64;

pub(crate) struct Radix<R: Ring> {
    ring: R,
    phi: Poly<R>,
    /// The longest polynomial that will be converted.
    longest: usize,
    /// φ^(2^k), for each k at which that is shorter than `longest`.
    powers: Cached<Vec<Quotient<R>>>,
}

impl<R: Ring> Radix<R> {
    pub(crate) fn new(ring: &R, phi: Poly<R>, longest: usize) -> Self {
        Self { ring: ring.clone(), phi, longest, powers: Cached::new() }
    }

    fn degree(&self) -> usize {
        self.phi.len() - 1
    }

    fn is_monomial(&self) -> bool {
        self.phi[..self.degree()].iter().all(|c| self.ring.is_zero(c))
    }

    fn is_short(&self, length: usize) -> bool {
        length <= 4 * self.ring.crossover()
    }

    /// The largest φ^(2^k) of degree below `length`.
    fn splitter(&self, length: usize) -> &Quotient<R> {
        let powers = self.powers.get_or_init(|| {
            let square = |power: &Poly<R>| {
                (2 * power.len() - 2 < self.longest).then(|| poly::mul(&self.ring, power, power))
            };
            let divisor = |power: Poly<R>| {
                let quotient = self.longest + 1 - power.len();
                Quotient::for_quotients(&self.ring, power, quotient)
            };
            std::iter::successors(Some(self.phi.clone()), square).map(divisor).collect()
        });
        &powers[((length - 1) / self.degree()).ilog2() as usize]
    }

    /// Replaces a by a_0, a_1, …. Only the first `count` of them are sure to be finished.
    pub(crate) fn expand(&self, a: &mut [R::El], count: usize) {
        if !self.is_monomial() {
            self.expand_part(a, count.saturating_mul(self.degree()));
        }
    }

    fn expand_part(&self, a: &mut [R::El], wanted: usize) {
        let (m, length) = (self.degree(), poly::significant(a).len());
        if length <= m || wanted == 0 {
            return;
        }
        let a = &mut a[..length];
        if wanted.min(length) <= DIGITS_BY_SUMS * m && poly::is_all_ones(&self.phi) {
            for start in (0..wanted.min(length - m)).step_by(m) {
                checkpoint();
                poly::divide_by_ones(&self.ring, &mut a[start..], m);
            }
            return;
        }
        // A few digits of a long polynomial come faster one by one.
        if self.is_short(length) || self.is_short(wanted) {
            for start in (0..wanted.min(length - m)).step_by(m) {
                poly::divide_schoolbook(&self.ring, &mut a[start..], &self.phi[..m]);
            }
            return;
        }
        let splitter = self.splitter(length.min(wanted.saturating_mul(2)));
        splitter.divide_in_place(a);
        let (low, high) = a.split_at_mut(splitter.degree());
        self.expand_part(high, wanted.saturating_sub(low.len()));
        self.expand_part(low, wanted);
    }

    /// The inverse of [`Radix::expand`].
    pub(crate) fn contract(&self, a: &mut [R::El]) {
        if !self.is_monomial() {
            self.contract_part(a);
        }
    }

    fn contract_part(&self, a: &mut [R::El]) {
        let (m, length) = (self.degree(), poly::significant(a).len());
        if length <= m {
            return;
        }
        let a = &mut a[..length];
        // high·(x^k + low) differs from high·x^k, which is already in place, by high·low.
        let absorb = |a: &mut [R::El], power: &[R::El]| {
            let k = power.len() - 1;
            let product = poly::mul(&self.ring, poly::significant(&a[k..]), &power[..k]);
            poly::add_assign(&self.ring, a, &product);
        };
        if self.is_short(length) {
            (0..length - m).step_by(m).rev().for_each(|start| absorb(&mut a[start..], &self.phi));
            return;
        }
        let splitter = self.splitter(length);
        let (low, high) = a.split_at_mut(splitter.degree());
        self.contract_part(low);
        self.contract_part(high);
        absorb(a, splitter.modulus());
    }
}
