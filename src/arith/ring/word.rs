//! The integers modulo m ≤ 2^63.

use std::sync::Arc;

use dashu_int::{IBig, Sign, UBig};

use super::matrix::Matrix;
use super::{Modular, Ring, transform_methods};
use crate::arith::int::word::Word;
use crate::arith::ntt::convolution::{Digits, Packing};
use crate::arith::ntt::kernel::{Kernel, LaneRing, View, WIDEST};
use crate::arith::ntt::transform::{NttPrime, Plan};

/// From this many products, vectors beat words, set-up included.
const MULTIPLY_IN_LANES: usize = 32;

#[derive(Clone)]
pub(crate) struct WordMod {
    word: Word,
    plan: Option<Arc<Plan>>,
}

impl WordMod {
    pub(crate) fn new(m: u64) -> Self {
        Self { word: Word::new(m), plan: None }
    }

    pub(crate) fn fitting(modulus: &UBig) -> Option<Self> {
        u64::try_from(modulus).ok().filter(|&m| m <= 1 << 63).map(Self::new)
    }

    /// The field of a transform prime, for products of at most this length.
    pub(crate) fn transform_field(prime: NttPrime, length: usize) -> Self {
        let plan = Plan::new(Kernel::current(), prime, length.next_power_of_two());
        Self { plan: Some(Arc::new(plan)), ..Self::new(prime.p) }
    }
}

impl std::ops::Deref for WordMod {
    type Target = Word;

    #[inline(always)]
    fn deref(&self) -> &Word {
        &self.word
    }
}

impl Ring for WordMod {
    type El = u64;
    transform_methods!();

    #[inline(always)]
    fn reduce_word(&self, x: u64) -> u64 {
        self.word.reduce(x)
    }

    #[inline(always)]
    fn add(&self, a: &u64, b: &u64) -> u64 {
        self.word.add(*a, *b)
    }

    #[inline(always)]
    fn sub(&self, a: &u64, b: &u64) -> u64 {
        self.word.sub(*a, *b)
    }

    #[inline(always)]
    fn mul(&self, a: &u64, b: &u64) -> u64 {
        self.word.mul(*a, *b)
    }

    fn inverse(&self, a: &u64) -> Option<u64> {
        self.word.inverse(*a)
    }

    #[inline(always)]
    fn sum_of_products<'a>(&self, pairs: impl Iterator<Item = (&'a u64, &'a u64)>) -> u64 {
        let (mut sum, mut carries) = (0u128, 0u64);
        for (a, b) in pairs {
            let (total, carry) = sum.overflowing_add(u128::from(*a) * u128::from(*b));
            (sum, carries) = (total, carries + u64::from(carry));
        }
        if carries == 0 {
            return self.reduce_wide(sum);
        }
        self.append(self.append(self.reduce_word(carries), (sum >> 64) as u64), sum as u64)
    }

    /// Measured on AVX-512: each prime of the transform moves the crossover by about 12.
    fn crossover(&self) -> usize {
        12 + 12 * if self.plan.is_some() { 1 } else { (2 * self.bits() + 9).div_ceil(50) }
    }

    fn mul_matrices(&self, a: View<'_, u64>, b: View<'_, u64>) -> Matrix<u64> {
        crate::arith::ring::planes::mul_words(self, a, b)
    }
}

impl Modular for WordMod {
    fn modulus(&self) -> UBig {
        self.value().into()
    }

    fn reduce(&self, x: &IBig) -> u64 {
        let (sign, words) = x.as_sign_words();
        let magnitude = match words {
            [word] => self.reduce_word(*word),
            _ => words.iter().rev().fold(0, |high, &low| self.append(high, low)),
        };
        if sign == Sign::Negative { self.neg(&magnitude) } else { magnitude }
    }

    fn lift(&self, a: &u64) -> UBig {
        UBig::from_word(*a)
    }

    fn mul_each(&self, a: &mut [u64], b: &[u64]) {
        let mut done = 0;
        if a.len() >= MULTIPLY_IN_LANES {
            let kernel = Some(Kernel::current()).filter(|kernel| kernel.width() > 1);
            if let Some(lanes) = kernel.and_then(|kernel| LaneRing::new(kernel, self.word)) {
                done = a.len() / WIDEST * WIDEST;
                lanes.multiply_residues(&mut a[..done], &b[..done], lanes.factor(lanes.radix));
            }
        }
        a[done..].iter_mut().zip(&b[done..]).for_each(|(a, b)| *a = self.mul(a, b));
    }

    fn packing(&self) -> Packing {
        self.plan.clone().map_or_else(|| Packing::new(self.bits(), self.bits()), Packing::own_prime)
    }

    fn unpack(&self, digits: &Digits) -> Vec<u64> {
        digits.to_words(self)
    }

    fn quotient(&self, a: &u64, d: &u64) -> u64 {
        a / d
    }

    fn valuation(&self, a: &u64, p: &UBig) -> usize {
        crate::arith::int::word_valuation(*a, p.as_words()[0])
    }
}
