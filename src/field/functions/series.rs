//! The sums of the power series of log and exp.

use dashu_int::UBig;

use crate::arith::int::{self, factorial_valuation, log2, word_valuation};
use crate::arith::poly::compose::powers;
use crate::arith::ring::Ring;
use crate::error::Result;
use crate::local::{FlatRing, Local};
use crate::runtime::{interrupt::checkpoint, limits};

/// At most this many powers of the argument are kept.
const MAX_STEP: usize = 256;

/// Σ x^k/k from k = 1, which is −log(1 − x), or Σ x^k/k! from k = 0.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Logarithm,
    Exponential,
}

/// As much of a series as is needed for one least value of the argument and one goal.
pub(super) struct Series {
    kind: Kind,
    /// p, or a number beyond every k.
    p: u64,
    value: usize,
    /// The goal, with the value of p^guard added.
    horizon: usize,
    /// Every later term has at least the value of the goal.
    pub(super) terms: usize,
    /// p^guard clears the denominators of those terms.
    pub(super) guard: usize,
}

impl Series {
    /// The series converges at this positive value.
    pub(super) fn new(kind: Kind, p: &UBig, e: i64, value: i64, goal: i64) -> Self {
        let p = u64::try_from(p).unwrap_or(u64::MAX);
        let [q, e, value, goal] = [p.min(1 << 62) as i64, e, value, goal.max(1)].map(i128::from);
        let (terms, guard) = match kind {
            // A term whose k has the valuation j counts only if k·value < goal + j·e.
            Kind::Logarithm => {
                let orders = std::iter::successors(Some(1), |&k| (k < 1 << 60).then(|| k * q));
                let counts = |&(k, j): &(i128, i128)| k.saturating_mul(value) < goal + j * e;
                let guard = orders.zip(0..).filter(counts).last().map_or(0, |(_, j)| j);
                ((goal + guard * e - 1) / value, guard)
            }
            // v(k!) is at most (k − 1)/(p − 1).
            Kind::Exponential => {
                let terms = (goal * (q - 1) - e - 1).max(0) / (value * (q - 1) - e);
                (terms, factorial_valuation(terms as u64, p).into())
            }
        };
        let [value, horizon, terms, guard] =
            [value, goal + guard * e, terms, guard].map(|x| x as usize);
        Self { kind, p, value, horizon, terms, guard }
    }

    /// The digits of a ring that holds the sum.
    pub(super) fn digits(&self, e: i64) -> usize {
        self.horizon.div_ceil(e as usize)
    }

    /// About how many products [`Series::sum`] is worth.
    pub(super) fn cost(&self) -> f64 {
        let terms = self.terms as f64;
        2.0 * terms.sqrt() + terms / 40.0
    }

    /// p^guard times the sum, by rectangular splitting (Smith): about 2√terms products, and for
    /// each term a product with a short integer. Later terms are summed in smaller rings.
    pub(super) fn sum(&self, ring: &FlatRing, x: &Vec<u64>) -> Result<Vec<u64>> {
        let (p, step) = (ring.prime(), (self.terms + 1).isqrt().min(MAX_STEP));
        let bits = (ring.digits() + 2 * ring.guard()) as f64 * log2(p);
        limits::check_memory(2.0 * limits::storage(step * ring.degree(), bits), "this series")?;
        let (babies, modulus) = (powers(ring, x, step), ring.scalars().modulus());
        // The terms so far, over their first power of x, are sum/below.
        let (mut at, mut kept, mut sum, mut below) = (ring, Vec::new(), Vec::new(), UBig::ONE);
        for first in (0..self.terms + 1).step_by(step).rev() {
            checkpoint();
            let finer = ring.enough_for(self.horizon.saturating_sub(first * self.value).max(1));
            if !finer.is(at) {
                let cut = babies.iter().filter(|_| !finer.is(ring));
                kept = cut.map(|baby| finer.convert(ring, baby)).collect();
                (sum, at) = (finer.convert(at, &sum), finer);
            }
            let (babies, scalars) = (if at.is(ring) { &babies } else { &kept }, at.scalars());
            let (numerators, common) = self.block(p, first..(first + step).min(self.terms + 1));
            let mut block = vec![0; babies.iter().map(Vec::len).max().unwrap_or(0)];
            let numerators: Vec<_> = numerators.into_iter().map(Into::into).collect();
            scalars.add_combination(&mut block, babies, &scalars.reduce_all(&numerators));
            sum = at.mul(&sum, &babies[step]);
            if self.kind == Kind::Logarithm {
                sum = at.scaled(&sum, common.as_ibig());
            }
            sum = at.add(&sum, &at.scaled(&block, below.as_ibig()));
            below = below * common % &modulus;
        }
        let inverse = int::inverse_modulo(&below, &modulus).expect("it is prime to p");
        Ok(ring.scaled(&ring.convert(at, &sum), inverse.as_ibig()))
    }

    /// p^guard times these coefficients, as integers over one that is prime to p. For exp they are
    /// also multiplied by the denominators of the blocks before.
    fn block(&self, p: &UBig, places: std::ops::Range<usize>) -> (Vec<UBig>, UBig) {
        let places = places.start as u64..places.end as u64;
        let unit = |k: u64| k.max(1) / self.p.pow(word_valuation(k.max(1), self.p) as u32);
        let common: UBig = places.clone().map(|k| UBig::from(unit(k))).product();
        let mut later = common.clone();
        let numerator = |k: u64| match self.kind {
            Kind::Logarithm if k == 0 => UBig::ZERO,
            Kind::Logarithm => &common / unit(k) * p.pow(self.guard - word_valuation(k, self.p)),
            Kind::Exponential => {
                later /= unit(k);
                &later * p.pow(self.guard - factorial_valuation(k, self.p) as usize)
            }
        };
        (places.map(numerator).collect(), common)
    }
}
