//! Newton's iteration on a key: single-factor lifting (Guàrdia, Nart and Pauli), and the same step
//! towards the middle of a cluster of factors.
//!
//! With g = Σ a_j·φ^j and ℓ the length of the branch, the step is φ + a_(ℓ−1)/(ℓ·a_ℓ) mod φ. It
//! doubles the amount by which the value of φ exceeds the cut.

use dashu_int::{IBig, UBig};

use super::chain::Modulo;
use super::scaled::Scaled;
use super::tree::{Branch, expansion};
use crate::arith::int::{ceiling_div, natural_valuation};
use crate::arith::poly::quotient::Quotient;
use crate::arith::poly::{self, Poly};
use crate::arith::ring::{Modular, Ring, with_ring};
use crate::error::Result;
use crate::number::polynomial::Polynomial;
use crate::runtime::interrupt::checkpoint;

/// An approximation to p^shift/(ℓ·a_ℓ) mod φ. The shift is large enough to keep it integral.
struct Reciprocal {
    /// The value of ℓ·a_ℓ.
    value: i64,
    shift: usize,
    coefficients: Vec<IBig>,
}

impl Reciprocal {
    fn new(p: &UBig, branch: &Branch) -> Self {
        let frame = &branch.chain.frame;
        let value =
            branch.height + frame.unit() * natural_valuation(&branch.length.into(), p) as i64;
        let shift = ceiling_div(value + frame.largest_weight(), frame.unit()) as usize;
        Self { value, shift, coefficients: Vec::new() }
    }

    /// The digits with which a step can be right up to this value.
    fn digits(&self, branch: &Branch, value: i64) -> usize {
        (value / branch.chain.frame.unit()) as usize + 2 * self.shift + 2
    }

    /// numerator/divisor mod φ, after doubling the accuracy of the reciprocal `rounds` times.
    fn divide<R: Modular>(
        &mut self,
        (at, p, branch): (&Modulo<R>, &UBig, &Branch),
        [numerator, divisor]: [&[R::El]; 2],
        rounds: u32,
    ) -> Poly<R> {
        let ring = at.ring;
        let mut inverse = if self.coefficients.is_empty() {
            at.reciprocal(divisor, self.value, self.shift)
        } else {
            ring.reduce_all(&self.coefficients)
        };
        let modulo_key = Quotient::new(ring, ring.reduce_all(branch.key.numerators()));
        let power = ring.reduce(&p.pow(self.shift).into());
        let product = |a: &[R::El], b: &[R::El]| modulo_key.reduce(poly::mul(ring, a, b));
        let shifted = |a: Poly<R>| a.iter().map(|c| ring.quotient(c, &power)).collect::<Poly<R>>();
        for _ in 0..rounds {
            checkpoint();
            let factor = poly::sub(ring, &[ring.add(&power, &power)], &product(divisor, &inverse));
            inverse = shifted(product(&inverse, &factor));
        }
        self.coefficients = ring.lift_all(&inverse);
        shifted(product(numerator, &inverse))
    }
}

impl Branch {
    /// Adds `step` to the key, and drops the digits beyond this value.
    fn advance<R: Modular>(&mut self, ring: &R, p: &UBig, step: &[R::El], value: i64) {
        let digits = (value / self.chain.frame.unit()) as usize + 1;
        let key = ring.lift_all(&poly::add(ring, &ring.reduce_all(self.key.numerators()), step));
        let key = with_ring!(p.pow(digits), |short| short.lift_balanced(&short.reduce_all(&key)));
        self.key = Polynomial::integral(key);
    }

    /// Moves the key towards the middle of its roots, hoping to raise its value by `gain`.
    ///
    /// A step whose value is above the cut leaves a key of the same branch, so it is safe whether or
    /// not the hope is met. Any other step, which p | ℓ can cause, is not taken.
    pub(super) fn leap(&mut self, input: &Scaled, gain: i64) -> Result<()> {
        let (p, m, mut reciprocal) =
            (&input.p, self.chain.frame.degree(), Reciprocal::new(&input.p, self));
        let (chain, goal) = (self.chain.clone(), self.cut + gain);
        let digits = reciprocal.digits(self, goal);
        with_ring!(input.modulus(digits)?, |ring| {
            let at = Modulo::new(&ring, p, digits, &chain);
            let blocks = expansion(&ring, &input.g, &self.key, self.length + 1);
            let (numerator, top) = blocks[(self.length - 1) * m..].split_at(m);
            let divisor = poly::scale(&ring, top, &ring.reduce_word(self.length as u64));
            let step =
                reciprocal.divide((&at, p, self), [numerator, &divisor], gain.max(1).ilog2() + 1);
            if at.value(&at.coordinates(&step)).is_none_or(|value| value > self.cut) {
                self.advance(&ring, p, &step, goal);
            }
        });
        Ok(())
    }

    /// A key of this leaf whose value at the roots of the factor is certified to be at least `goal`.
    pub(super) fn lifted(&self, input: &Scaled, goal: i64) -> Result<Polynomial> {
        let (p, m) = (&input.p, self.chain.frame.degree());
        if m == input.degree() || goal <= self.cut {
            return Ok(self.key.clone());
        }
        let (mut leaf, mut reciprocal) = (self.clone(), Reciprocal::new(p, self));
        let mut aim = self.cut + 2;
        input.modulus(reciprocal.digits(self, goal))?;
        loop {
            let digits = reciprocal.digits(self, aim);
            with_ring!(input.modulus(digits)?, |ring| {
                let at = Modulo::new(&ring, p, digits, &self.chain);
                let blocks = expansion(&ring, &input.g, &leaf.key, 2);
                let (remainder, cofactor) = blocks.split_at(m);
                let value =
                    at.value(&at.coordinates(remainder)).unwrap_or(at.horizon()) - self.height;
                if value >= goal {
                    return Ok(leaf.key);
                }
                let step = reciprocal.divide((&at, p, &leaf), [remainder, cofactor], 1);
                leaf.advance(&ring, p, &step, aim);
            });
            aim = goal.min(2 * aim - self.cut);
        }
    }
}
