//! Newton's iteration on a key: single-factor lifting (Guàrdia, Nart and Pauli), and the same step
//! towards the middle of a cluster of factors.
//!
//! With g = Σ a_j·φ^j and ℓ the length of the branch, the step is φ + a_(ℓ−1)/(ℓ·a_ℓ) mod φ. It
//! doubles the amount by which the value of φ exceeds the cut.

use std::ops::Range;

use dashu_int::UBig;

use super::branch::Branch;
use super::chain::Modulo;
use super::input::{Input, with_digits};
use crate::arith::int::{ceiling_div, natural_valuation};
use crate::arith::poly::quotient::Quotient;
use crate::arith::poly::{self, Poly};
use crate::arith::ring::{Ring, schoolbook};
use crate::error::Result;
use crate::local::Digits;
use crate::runtime::interrupt::checkpoint;

/// K\[y\]/(φ), with each element held as p^shift times itself, modulo p^digits. A product is right
/// to `shift` digits fewer.
#[derive(Clone)]
struct Fractions<R: Digits> {
    modulo_key: Quotient<R>,
    digits: usize,
    shift: usize,
}

impl<R: Digits> Fractions<R> {
    fn whole(&self, a: &[R::El]) -> Poly<R> {
        let ring = self.modulo_key.base();
        poly::scale(ring, a, &ring.shifted(&ring.one(), self.shift as i64))
    }

    fn product(&self, a: &[R::El], b: &[R::El]) -> Poly<R> {
        self.modulo_key.reduce(poly::mul(self.modulo_key.base(), a, b))
    }

    fn over_power(&self, a: Poly<R>) -> Poly<R> {
        match self.shift {
            0 => a,
            shift => self.modulo_key.base().divided(&a, self.digits, shift),
        }
    }
}

impl<R: Digits> Ring for Fractions<R> {
    type El = Poly<R>;

    fn reduce_word(&self, x: u64) -> Poly<R> {
        self.whole(&self.modulo_key.reduce_word(x))
    }

    fn add(&self, a: &Poly<R>, b: &Poly<R>) -> Poly<R> {
        self.modulo_key.add(a, b)
    }

    fn sub(&self, a: &Poly<R>, b: &Poly<R>) -> Poly<R> {
        self.modulo_key.sub(a, b)
    }

    fn mul(&self, a: &Poly<R>, b: &Poly<R>) -> Poly<R> {
        self.over_power(self.product(a, b))
    }

    /// It takes the chain to start the iteration; see [`Modulo::reciprocal`].
    fn inverse(&self, _: &Poly<R>) -> Option<Poly<R>> {
        None
    }

    fn crossover(&self) -> usize {
        usize::MAX
    }

    fn mul_range(&self, a: &[Poly<R>], b: &[Poly<R>], wanted: Range<usize>) -> Vec<Poly<R>> {
        schoolbook::product(self, a, b, wanted)
    }
}

/// An approximation to p^shift/(ℓ·a_ℓ) mod φ. The shift is large enough to keep it integral.
struct Reciprocal<K> {
    /// The value of ℓ·a_ℓ.
    value: i64,
    shift: usize,
    so_far: Option<K>,
}

impl<K: Clone> Reciprocal<K> {
    fn new(p: &UBig, branch: &Branch<K>) -> Self {
        let chain = &branch.chain;
        let value = branch.height + chain.unit * natural_valuation(&branch.length.into(), p) as i64;
        let shift = ceiling_div(value + chain.frame.largest_weight(), chain.unit) as usize;
        Self { value, shift, so_far: None }
    }

    /// The digits with which a step can be right up to this value.
    fn digits(&self, branch: &Branch<K>, value: i64) -> usize {
        (value / branch.chain.unit) as usize + 2 * self.shift + 2
    }

    /// numerator/divisor mod φ, after doubling the accuracy of the reciprocal `rounds` times.
    fn divide<R: Digits<Key = K>>(
        &mut self,
        (at, modulo_key): (&Modulo<R>, &Quotient<R>),
        [numerator, divisor]: [&[R::El]; 2],
        rounds: u32,
    ) -> Poly<R> {
        let ring = at.ring;
        let mut inverse = match &self.so_far {
            Some(inverse) => ring.image(inverse),
            None => at.reciprocal(divisor, self.value, self.shift),
        };
        let fractions =
            Fractions { modulo_key: modulo_key.clone(), digits: at.digits, shift: self.shift };
        let divisor = fractions.whole(divisor);
        for _ in 0..rounds {
            checkpoint();
            inverse = fractions.refined_inverse(&divisor, &inverse);
        }
        let quotient = fractions.over_power(fractions.product(numerator, &inverse));
        self.so_far = Some(ring.key(&inverse, at.digits));
        quotient
    }
}

impl<K: Clone> Branch<K> {
    /// Adds `step` to the key, and drops the digits beyond this value.
    fn advance<R: Digits<Key = K>>(&mut self, ring: &R, step: &[R::El], value: i64) {
        let digits = (value / self.chain.unit) as usize + 1;
        self.key = ring.key(&poly::add(ring, &ring.image(&self.key), step), digits);
    }

    /// Moves the key towards the middle of its roots, hoping to raise its value by `gain`.
    ///
    /// A step whose value is above the cut leaves a key of the same branch, so it is safe whether or
    /// not the hope is met. Any other step, which p | ℓ can cause, is not taken.
    pub(super) fn leap<I: Input<Key = K>>(&mut self, input: &I, gain: i64) -> Result<()> {
        let (m, mut reciprocal) = (self.chain.frame.degree(), Reciprocal::new(input.prime(), self));
        let (chain, goal) = (self.chain.clone(), self.cut + gain);
        let digits = reciprocal.digits(self, goal);
        with_digits!(input, digits, |ring| {
            let at = Modulo::new(&ring, digits, &chain);
            let blocks = ring.expansion(&*input.polynomial(digits)?, &self.key, self.length + 1);
            let (numerator, top) = blocks[(self.length - 1) * m..].split_at(m);
            let divisor = poly::scale(&ring, top, &ring.reduce_word(self.length as u64));
            let rounds = gain.max(1).ilog2() + 1;
            let modulo_key = Quotient::new(&ring, ring.image(&self.key));
            let step = reciprocal.divide((&at, &modulo_key), [numerator, &divisor], rounds);
            if at.value(&at.coordinates(&step)).is_none_or(|value| value > self.cut) {
                self.advance(&ring, &step, goal);
            }
        });
        Ok(())
    }

    /// A key of this leaf whose value at the roots of the factor is certified to be at least `goal`.
    ///
    /// The last step δ needs no new expansion of g. Let w be the value of φ at a root, and r the
    /// remainder of a_1·δ − a_0 by φ. There a_1·(φ + δ) is r, plus the quotient times φ, less the
    /// a_j·φ^j for j ≥ 2. So φ + δ has a value of at least min(v(r) − height, 2w − cut).
    pub(super) fn lifted<I: Input<Key = K>>(&self, input: &I, goal: i64) -> Result<K> {
        let m = self.chain.frame.degree();
        if let Some(g) = input.whole().filter(|_| m == input.degree()) {
            return Ok(g.clone());
        }
        if goal <= self.cut {
            return Ok(self.key.clone());
        }
        let (mut leaf, mut reciprocal) = (self.clone(), Reciprocal::new(input.prime(), self));
        let g = input.polynomial(reciprocal.digits(self, goal))?;
        let halves = |gain: &i64| (*gain > 2).then(|| ceiling_div(*gain, 2));
        let mut gains: Vec<i64> = std::iter::successors(Some(goal - self.cut), halves).collect();
        loop {
            let aim = gains.pop().map_or(goal, |gain| self.cut + gain);
            let digits = reciprocal.digits(self, aim);
            with_digits!(input, digits, |ring| {
                let at = Modulo::new(&ring, digits, &self.chain);
                let blocks = ring.expansion(&g, &leaf.key, 2);
                let (remainder, cofactor) = blocks.split_at(m);
                let excess =
                    |a: &[_]| at.value(&at.coordinates(a)).unwrap_or(at.horizon()) - self.height;
                let value = excess(remainder);
                if value >= goal {
                    return Ok(leaf.key);
                }
                let modulo_key = Quotient::new(&ring, ring.image(&leaf.key));
                let step = reciprocal.divide((&at, &modulo_key), [remainder, cofactor], 1);
                let is_last = aim == goal && 2 * value - self.cut >= goal && {
                    let product = modulo_key.reduce(poly::mul(&ring, cofactor, &step));
                    excess(&poly::sub(&ring, &product, remainder)) >= goal
                };
                leaf.advance(&ring, &step, aim);
                if is_last {
                    debug_assert!(excess(&ring.expansion(&g, &leaf.key, 1)) >= goal);
                    return Ok(leaf.key);
                }
            });
        }
    }

    /// The monic factor of this leaf, with each coefficient right modulo π^value.
    pub(crate) fn factor_to<I: Input<Key = K>>(&self, input: &I, value: i64) -> Result<K> {
        let frame = &self.chain.frame;
        self.lifted(input, value * frame.unit() + frame.largest_weight())
    }
}
