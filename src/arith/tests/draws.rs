//! Seeded inputs.

use crate::arith::finite::factor::FiniteField;
use crate::arith::int::random::Random;
use crate::arith::poly::Poly;
use crate::arith::ring::Modular;

pub(super) fn source() -> Random {
    Random::seeded(1, "tests")
}

pub(super) fn pick(random: &mut Random, bound: usize) -> usize {
    (random.word() % bound as u64) as usize
}

/// Random residues or, one time in four, the largest ones.
pub(super) fn residues<R: Modular>(ring: &R, random: &mut Random, length: usize) -> Poly<R> {
    let extreme = pick(random, 4) == 0;
    (0..length).map(|_| if extreme { ring.neg(&ring.one()) } else { ring.random(random) }).collect()
}

pub(super) fn monic<K: FiniteField>(ring: &K, random: &mut Random, degree: usize) -> Poly<K> {
    (0..degree).map(|_| ring.random(random)).chain([ring.one()]).collect()
}
