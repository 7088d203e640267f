//! Discrete logarithms in a cyclic group of residues (Pohlig and Hellman, with Shanks's steps).

use std::collections::BTreeMap;

use crate::arith::finite::extension::{Extension, Residue};
use crate::arith::finite::primes::prime_factors;
use crate::arith::ring::Ring;
use crate::runtime::{cached::Cached, interrupt::checkpoint};

/// The group that one element of a finite field generates.
pub(super) struct CyclicGroup {
    field: Extension,
    pub(super) generator: Residue,
    pub(super) order: u64,
    /// Each prime factor of the order, and the baby steps in its subgroup.
    primes: Vec<(u64, Cached<BTreeMap<Residue, u64>>)>,
}

impl CyclicGroup {
    pub(super) fn new(field: &Extension, generator: Residue, order: u64) -> Self {
        let primes = prime_factors(order).into_iter().map(|prime| (prime, Cached::new())).collect();
        Self { field: field.clone(), generator, order, primes }
    }

    pub(super) fn power(&self, exponent: u64) -> Residue {
        self.field.pow_word(&self.generator, exponent)
    }

    /// The exponent below the order, for an element of the group.
    pub(super) fn log(&self, a: &Residue) -> u64 {
        let field = &self.field;
        // The logarithm is `known` modulo `modulus`, which gains a prime factor at a time.
        let (mut known, mut modulus) = (0, 1);
        for (prime, babies) in &self.primes {
            let (cofactor, stride) = (self.order / prime, prime.isqrt() + 1);
            let babies = babies.get_or_init(|| {
                let base = self.power(cofactor);
                let powers =
                    std::iter::successors(Some(field.one()), |x| Some(field.mul(x, &base)));
                powers.zip(0..stride.min(*prime)).collect()
            });
            let giant = self.power(self.order - cofactor * (stride % prime));
            while (self.order / modulus).is_multiple_of(*prime) {
                let rest = field.mul(a, &self.power(self.order - known));
                let (mut rest, mut leaps) = (field.pow_word(&rest, cofactor / modulus), 0);
                while !babies.contains_key(&rest) {
                    checkpoint();
                    (rest, leaps) = (field.mul(&rest, &giant), leaps + 1);
                }
                known += modulus * (leaps * stride + babies[&rest]);
                modulus *= prime;
            }
        }
        known
    }
}
