//! The residue field's multiplicative group modulo t-th powers, for a divisor t of q − 1.
//!
//! The power with the exponent (q − 1)/t takes it onto the roots of unity of order t. So only t is
//! factored, however large q is.

use std::collections::HashMap;
use std::hash::{BuildHasher, RandomState};

use dashu_int::ops::{BitTest, DivRem};
use dashu_int::{IBig, UBig};

use super::factoring::{factors, power_modulo};
use crate::arith::finite::extension::{Extension, Residue};
use crate::arith::finite::factor::FiniteField;
use crate::arith::finite::frobenius::Frobenius;
use crate::arith::finite::polynomials::{Polynomials, with_polynomials};
use crate::arith::int::{gcd, inverse_modulo};
use crate::arith::ring::{Modular, Ring, with_ring};
use crate::error::{Result, ensure};
use crate::local::filtration::Filtration;
use crate::runtime::cached::Cached;
use crate::runtime::interrupt::checkpoint;

/// A discrete logarithm is taken in groups whose primes have at most this many bits.
const MAX_LOGARITHM_BITS: usize = 44;

pub(super) struct Cyclic {
    k: Extension,
    /// H modulo p.
    h: Vec<IBig>,
    /// t.
    pub(super) order: UBig,
    primes: Vec<(UBig, usize)>,
    /// The degree of the subfield that the roots of unity of order t generate.
    degree: usize,
    /// The generator, and its root of unity.
    generator: Cached<[Residue; 2]>,
    searches: Cached<Vec<Search>>,
}

/// The number of roots of unity of order dividing n in the field with p^f elements.
pub(super) fn roots_dividing(n: &UBig, p: &UBig, f: usize) -> UBig {
    gcd(n, &(power_modulo(p, f, n) + n - UBig::ONE))
}

impl Cyclic {
    /// The group modulo n-th powers.
    pub(super) fn new(filtration: &Filtration, n: &UBig) -> Result<Self> {
        let k = filtration.residues().clone();
        let (p, f) = (k.characteristic(), k.dimension());
        let order = roots_dividing(n, &p, f);
        let holds_all = |&d: &usize| f.is_multiple_of(d) && roots_dividing(&order, &p, d) == order;
        Ok(Self {
            degree: (1..=f).find(holds_all).expect("the whole field does"),
            primes: factors(&order, &p, f)?,
            h: filtration.residue_polynomial().iter().cloned().map(IBig::from).collect(),
            generator: Cached::new(),
            searches: Cached::new(),
            order,
            k,
        })
    }

    /// a^((q − 1)/t), by way of the norm to the subfield where that lies.
    pub(super) fn root_of_unity(&self, a: &Residue) -> Residue {
        let (k, p, count) = (&self.k, self.k.characteristic(), self.k.dimension() / self.degree);
        if self.order.is_one() {
            return k.one();
        }
        let digits: Vec<IBig> = k.digits(a).into_iter().map(IBig::from).collect();
        let norm = || {
            with_ring!(p, |prime| with_polynomials!(&prime, |all, read, write| {
                let ring = all.modulo(&read(&prime.reduce_all(&self.h)));
                let step = Frobenius::first(&ring, 1).power(self.degree, 8);
                let norm = write(step.norm(read(&prime.reduce_all(&digits)), count));
                k.element(&norm.iter().map(|c| prime.lift(c)).collect::<Vec<_>>())
            }))
        };
        let norm = if count > 1 { norm() } else { a.clone() };
        k.pow(&norm, &((p.pow(self.degree) - UBig::ONE) / &self.order))
    }

    /// The order of a root of unity whose order divides t.
    pub(super) fn order_of(&self, root: &Residue) -> UBig {
        let mut order = self.order.clone();
        for (prime, _) in &self.primes {
            while (&order % prime).is_zero() && self.k.pow(root, &(&order / prime)) == self.k.one()
            {
                order /= prime;
            }
        }
        order
    }

    /// The first residue that generates the group, and its root of unity. Residues are taken as the
    /// numbers whose digits in base p are their coordinates, from θ on, or from 1 if f is 1.
    pub(super) fn generator(&self) -> &[Residue; 2] {
        let p = self.k.characteristic();
        self.generator.get_or_init(|| {
            let mut number = if self.k.dimension() > 1 { p.clone() } else { UBig::ONE };
            loop {
                checkpoint();
                let (mut digits, mut rest) = (Vec::new(), number.clone());
                while !rest.is_zero() {
                    let (high, low) = rest.div_rem(&p);
                    digits.push(low);
                    rest = high;
                }
                let candidate = self.k.element(&digits);
                let root = self.root_of_unity(&candidate);
                if self.order_of(&root) == self.order {
                    return [candidate, root];
                }
                number += 1u8;
            }
        })
    }

    /// The exponent of the class of a on the generator (Pohlig and Hellman).
    pub(super) fn log(&self, a: &Residue) -> Result<UBig> {
        let bits = self.primes.last().map_or(0, |(prime, _)| prime.bit_len());
        ensure!(
            bits <= MAX_LOGARITHM_BITS,
            Limit,
            "this needs a discrete logarithm in the residue field, in a group of prime order with \
             {bits} bits, over the limit of {MAX_LOGARITHM_BITS}"
        );
        let (k, root, base) = (&self.k, self.root_of_unity(a), &self.generator()[1]);
        let search = |(prime, _): &(UBig, usize)| {
            Search::new(k, k.pow(base, &(&self.order / prime)), prime.as_words()[0])
        };
        let searches = self.searches.get_or_init(|| self.primes.iter().map(search).collect());
        let mut log = UBig::ZERO;
        for ((prime, times), search) in self.primes.iter().zip(searches) {
            let size = prime.pow(*times);
            let cofactor = &self.order / &size;
            let part =
                search.by_halves(k, &k.pow(&root, &cofactor), &k.pow(base, &cofactor), *times);
            log += part * inverse_modulo(&(&cofactor % &size), &size).expect("coprime") * cofactor;
        }
        Ok(log % &self.order)
    }
}

/// Baby steps and giant steps in a group of prime order.
struct Search {
    base: Residue,
    prime: u64,
    /// The first exponents, by a hash of their powers.
    babies: HashMap<u64, u64>,
    hasher: RandomState,
}

impl Search {
    fn new(k: &Extension, base: Residue, prime: u64) -> Self {
        let (hasher, mut power) = (RandomState::new(), k.one());
        let mut babies = HashMap::new();
        for exponent in 0..prime.isqrt() {
            checkpoint();
            if babies.insert(hasher.hash_one(k.digits(&power)), exponent).is_some() {
                return Self::new(k, base, prime);
            }
            power = k.mul(&power, &base);
        }
        Self { base, prime, babies, hasher }
    }

    fn log(&self, k: &Extension, a: &Residue) -> u64 {
        let stride = self.babies.len() as u64;
        let (giant, mut rest) = (k.pow_word(&self.base, self.prime - stride), a.clone());
        let found = (0..self.prime).step_by(stride as usize).find_map(|whole| {
            checkpoint();
            let baby = self.babies.get(&self.hasher.hash_one(k.digits(&rest)));
            rest = k.mul(&rest, &giant);
            baby.map(|baby| whole + baby).filter(|&log| k.pow_word(&self.base, log) == *a)
        });
        found.expect("it lies in the group")
    }

    /// The logarithm to a base of order prime^times, of which this search's base is the last power.
    fn by_halves(&self, k: &Extension, a: &Residue, base: &Residue, times: usize) -> UBig {
        if times == 1 {
            return self.log(k, a).into();
        }
        let (half, rest) = (times / 2, times - times / 2);
        let [lower, upper] = [half, rest].map(|times| UBig::from(self.prime).pow(times));
        let low = self.by_halves(k, &k.pow(a, &upper), &k.pow(base, &upper), half);
        let left = k.mul(a, &k.pow(base, &(&lower * &upper - &low)));
        low + self.by_halves(k, &left, &k.pow(base, &lower), rest) * lower
    }
}
