//! Generators of the integers of a leaf's field L over those of K.

use super::branch::Branch;
use super::chain::Modulo;
use super::input::{Input, with_digits};
use crate::arith::finite::extension::{Extension, Residue};
use crate::arith::finite::factor::FiniteField;
use crate::arith::finite::primes::prime_factors;
use crate::arith::int::ceiling_div;
use crate::arith::int::random::Random;
use crate::arith::poly;
use crate::arith::ring::Ring;
use crate::error::Result;
use crate::local::Digits;

impl<K: Clone> Branch<K> {
    /// [a, b] and s, for which a/(p^s·y^power) is a uniformizer of L and b/(p^s·y^power) is a unit
    /// whose residue generates the residue field of L over that of K.
    ///
    /// The leaf has degree 2 or more, and `power` is below that degree.
    pub(crate) fn generators<I: Input<Key = K>>(
        &self,
        input: &I,
        power: usize,
    ) -> Result<([K; 2], usize)> {
        let (chain, frame) = (&self.chain, &self.chain.frame);
        let y = self.origin.and_then(|(y, _)| y.ceiling_in(frame.ramification));
        let value = power as i64 * y.expect("a leaf with a frame came from a side");
        let shift = ceiling_div(frame.largest_weight(), chain.unit);
        let (target, field) = (value + shift * chain.unit, &chain.field);
        let digits = ((target + 1) / chain.unit) as usize + 1;
        let generator = residue_generator(field, frame.degree() / frame.ramification);
        with_digits!(input, digits, |ring| {
            let at = Modulo::new(&ring, digits, chain);
            let mut monomial = poly::padded(Vec::new(), power);
            monomial.push(ring.one());
            let residue = field.mul(&generator, &at.residue(&monomial, value));
            let both = [at.lift(&field.one(), target + 1), at.lift(&residue, target)];
            Ok((both.map(|a| ring.key(&a, digits)), shift as usize))
        })
    }
}

/// An element that generates the field over its subfield of index f. At least half of them do.
fn residue_generator(field: &Extension, f: usize) -> Residue {
    let (p, mut random) = (field.characteristic(), Random::seeded(0, "residue generator"));
    let orders: Vec<_> =
        prime_factors(f as u64).iter().map(|&r| p.pow(field.dimension() / r as usize)).collect();
    let mut candidate = field.one();
    while orders.iter().any(|order| field.pow(&candidate, order) == candidate) {
        candidate = field.random(&mut random);
    }
    candidate
}
