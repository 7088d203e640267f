//! Cancels the digits of a unit by generators and p-th powers, a block of levels at a time.
//!
//! From the level i up to the lesser of 2i and e + i/p, products are sums and the p-th power is
//! additive. So all digits there are read at once, and there are O(log e) blocks.

use std::ops::Range;

use dashu_int::{IBig, UBig};

use super::{Filtration, critical_preimages, monomial, shifted_row};
use crate::arith::finite::factor::FiniteField;
use crate::arith::ring::Ring;
use crate::local::{FlatRing, Local};
use crate::runtime::interrupt::checkpoint;

/// A product of generators is expanded as a polynomial if at most this many times e rows count.
const EXPANDED_ROWS: usize = 3;
/// And if that polynomial has at most this many places.
const EXPANDED_PLACES: usize = 1 << 22;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Wanted {
    Digits,
    /// The base of a p-th power. The first digit that is not zero ends the search.
    Base,
    Both,
}

/// The unit, times the generators to the powers `digits`, times `base`^p, is 1.
pub(super) struct Peeled {
    /// In [0, p).
    pub(super) digits: Vec<UBig>,
    pub(super) base: Vec<u64>,
}

/// What cancels a block: the generators with these numbers, and (1 + `delta`)^p.
struct Step {
    generators: Vec<(usize, UBig)>,
    delta: Vec<u64>,
}

impl Filtration {
    /// Peels an element of U_1 up to the level `end`.
    pub(super) fn peel(&self, u: &[u64], end: usize, wanted: Wanted) -> Option<Peeled> {
        let ring = self.ring.enough_for(end);
        let (one, mut u) = (ring.one(), ring.convert(&self.ring, &u.to_vec()));
        let (mut digits, mut base) = (vec![UBig::ZERO; self.rank()], one.clone());
        loop {
            checkpoint();
            let rest = ring.sub(&u, &one);
            let Some(level) = ring.value(&rest).filter(|&level| level < end) else { break };
            let (step, reached) = if level < self.critical() {
                let additive = (2 * level).min(self.e + level.div_ceil(self.p));
                let reached = additive.min((level + 1).next_multiple_of(self.e)).min(end);
                (self.below_critical(ring, &rest, level..reached), reached)
            } else if level * (self.p - 1) == self.p * self.e {
                (self.at_critical(ring, &rest, wanted), level + 1)
            } else {
                // Newton's step, which leaves the square of δ times p, and δ^p.
                let (delta, own) = (ring.neg(&ring.shifted(&rest, -1)), level - self.e);
                (Step { generators: Vec::new(), delta }, (level + own).min(self.p * own))
            };
            if wanted == Wanted::Base && !step.generators.is_empty() {
                return None;
            }
            let factor = ring.add(&one, &step.delta);
            if wanted != Wanted::Digits {
                base = ring.mul(&base, &factor);
            }
            step.generators.iter().for_each(|(number, c)| digits[*number] = c.clone());
            if reached >= end {
                break;
            }
            let generators = self.product(ring, &step.generators, level, end);
            for by in [generators, ring.pow(&factor, ring.prime())] {
                u = match 2 * level >= end {
                    true => ring.add(&u, &ring.sub(&by, &one)),
                    false => ring.mul(&u, &by),
                };
            }
        }
        Some(Peeled { digits, base: self.ring.convert(ring, &base) })
    }

    /// −a/π^(e·whole) modulo p.
    fn lowered(&self, ring: &FlatRing, a: &Vec<u64>, whole: usize) -> Vec<u64> {
        let mut lowered = ring.neg(&ring.shifted(a, -(whole as i64)));
        for _ in 0..whole {
            lowered = ring.mul(&lowered, &ring.convert(&self.ring, self.epsilon()));
        }
        lowered
    }

    /// The levels lie between two multiples of e.
    fn below_critical(&self, ring: &FlatRing, rest: &Vec<u64>, levels: Range<usize>) -> Step {
        let (k, lowered) = (&self.residues, self.lowered(ring, rest, levels.start / self.e));
        let (mut generators, mut rows) = (Vec::new(), Vec::new());
        for level in levels {
            let digits = self.row_digits(ring, &lowered, level % self.e);
            if level % self.p != 0 {
                let first = (level - 1 - level / self.p) * self.f;
                generators.extend((first..).zip(digits).filter(|(_, c)| !c.is_zero()));
            } else if digits.iter().any(|c| !c.is_zero()) {
                rows.resize(level / self.p, Vec::new());
                rows.push(self.lift_in(ring, &k.characteristic_root(&k.element(&digits))));
            }
        }
        Step { generators, delta: ring.of_rows(rows) }
    }

    fn at_critical(&self, ring: &FlatRing, rest: &Vec<u64>, wanted: Wanted) -> Step {
        let (k, level) = (&self.residues, self.critical());
        let lowered = self.lowered(ring, rest, level / self.e);
        let mut z = k.element(&self.row_digits(ring, &lowered, level % self.e));
        let mut step = Step { generators: Vec::new(), delta: Vec::new() };
        if let Some(kernel) = self.kernel() {
            let mut term = vec![UBig::ZERO; kernel.power + 1];
            term[kernel.power] = self.obstruction(kernel, &z).into();
            z = k.sub(&z, &k.element(&term));
            step.generators
                .extend(term.pop().filter(|c| !c.is_zero()).map(|c| (self.rank() - 1, c)));
        }
        if wanted == Wanted::Both || (wanted == Wanted::Base && step.generators.is_empty()) {
            let d = critical_preimages(k, self.epsilon_residue(), &z).swap_remove(0);
            step.delta = shifted_row(ring, self.lift_in(ring, &d), level - self.e);
        }
        step
    }

    /// The product of powers of generators from the level `least` on, up to the level `end`.
    ///
    /// As a polynomial in θ and π that is not reduced, a factor costs a shift and a sum.
    pub(super) fn product(
        &self,
        ring: &FlatRing,
        factors: &[(usize, UBig)],
        least: usize,
        end: usize,
    ) -> Vec<u64> {
        let most = (end - 1) / least;
        let count = |c: &UBig| usize::try_from(c).map_or(most, |c| c.min(most));
        let degree: usize = factors.iter().map(|(n, c)| self.place(*n).1 * count(c)).sum();
        let stride = degree.min((self.f - 1) * most) + 1;
        if factors.len() <= 1 || end > EXPANDED_ROWS * self.e + 1 || end * stride > EXPANDED_PLACES
        {
            return factors.iter().fold(ring.one(), |product, (number, c)| {
                checkpoint();
                let (level, power) = self.place(*number);
                let generator = ring.add(&ring.one(), &monomial(ring, level, power));
                ring.mul(&product, &ring.pow(&generator, c))
            });
        }
        let (scalars, width) = (ring.scalars(), ring.scalars().width());
        let (length, start) = (end * stride * width, least * stride * width);
        let (mut sum, mut old, mut used) = (vec![0; length], Vec::new(), width);
        sum[0] = 1;
        // From the top down, since high levels do not meet each other.
        for (number, c) in factors.iter().rev() {
            checkpoint();
            let (level, power) = self.place(*number);
            let shift = (level * stride + power) * width;
            old.clear();
            old.extend_from_slice(&sum[start..used.min(length - shift).max(start)]);
            let mut binomial = UBig::ONE;
            for t in 1..=count(c).min((end - 1) / level) {
                binomial = binomial * (c - UBig::from(t - 1)) / t;
                let target = &mut sum[t * shift..];
                let (head, tail) = target.split_at_mut(start.min(target.len()));
                let old = &old[..old.len().min(tail.len())];
                let scale = scalars.reduce_all(&[IBig::from(binomial.clone())]);
                scalars.add(head, &scale);
                match binomial.is_one() {
                    true => scalars.add(tail, old),
                    false => scalars.add_scaled(tail, old, &scale),
                }
            }
            used = length.min(used + count(c) * shift);
        }
        ring.of_rows(sum[..used].chunks(stride * width).map(<[u64]>::to_vec))
    }
}
