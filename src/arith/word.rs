//! The integers modulo m ≤ 2^63.

use std::sync::Arc;

use dashu_int::{IBig, Sign, UBig};

use super::convolution::{Digits, Packing};
use super::kernel::{GRAIN, Kernel, View};
use super::matrix::Matrix;
use super::ntt::{NttPrime, Plan};
use super::ring::{Modular, Ring, transform_methods};

#[derive(Clone)]
pub(crate) struct WordMod {
    m: u64,
    /// m << shift has its top bit set.
    shift: u32,
    /// floor((2^128 − 1) / (m << shift)) − 2^64, as in Möller and Granlund's division.
    reciprocal: u64,
    plan: Option<Arc<Plan>>,
}

impl WordMod {
    pub(crate) fn new(m: u64) -> Self {
        debug_assert!((2..=1 << 63).contains(&m));
        let shift = m.leading_zeros();
        Self { m, shift, reciprocal: (u128::MAX / u128::from(m << shift)) as u64, plan: None }
    }

    pub(crate) fn fitting(modulus: &UBig) -> Option<Self> {
        u64::try_from(modulus).ok().filter(|&m| m <= 1 << 63).map(Self::new)
    }

    /// The field of a transform prime, for products of at most this length.
    pub(crate) fn transform_field(prime: NttPrime, length: usize) -> Self {
        let plan = Plan::new(Kernel::current(), prime, length.next_power_of_two());
        Self { plan: Some(Arc::new(plan)), ..Self::new(prime.p) }
    }

    pub(crate) fn value(&self) -> u64 {
        self.m
    }

    pub(crate) fn bits(&self) -> usize {
        64 - (self.m - 1).leading_zeros() as usize
    }

    /// Quotient and remainder of x < m·2^64.
    #[inline(always)]
    pub(crate) fn div_rem_short(&self, x: u128) -> (u64, u64) {
        let (x, divisor) = (x << (self.shift & 63), self.m << self.shift);
        let estimate = (u128::from(self.reciprocal) * (x >> 64)).wrapping_add(x);
        let quotient = ((estimate >> 64) as u64).wrapping_add(1);
        let rest = (x as u64).wrapping_sub(quotient.wrapping_mul(divisor));
        let over = rest > estimate as u64;
        let quotient = quotient.wrapping_sub(u64::from(over));
        let rest = std::hint::select_unpredictable(over, rest.wrapping_add(divisor), rest);
        if rest >= divisor {
            (quotient + 1, (rest - divisor) >> self.shift)
        } else {
            (quotient, rest >> self.shift)
        }
    }

    /// Reduces x < m·2^64.
    #[inline(always)]
    pub(crate) fn reduce_short(&self, x: u128) -> u64 {
        if self.m & (self.m - 1) == 0 { x as u64 & (self.m - 1) } else { self.div_rem_short(x).1 }
    }

    #[inline(always)]
    pub(crate) fn reduce_wide(&self, x: u128) -> u64 {
        let high = if x >> 64 < u128::from(self.m) {
            (x >> 64) as u64
        } else {
            self.reduce_short(x >> 64)
        };
        self.append(high, x as u64)
    }

    /// high·2^64 + low, for a reduced `high`.
    #[inline(always)]
    fn append(&self, high: u64, low: u64) -> u64 {
        self.reduce_short(u128::from(high) << 64 | u128::from(low))
    }
}

impl Ring for WordMod {
    type El = u64;
    transform_methods!();

    #[inline(always)]
    fn reduce_word(&self, x: u64) -> u64 {
        if x < self.m { x } else { self.append(0, x) }
    }

    #[inline(always)]
    fn add(&self, a: &u64, b: &u64) -> u64 {
        (a + b).min((a + b).wrapping_sub(self.m))
    }

    #[inline(always)]
    fn sub(&self, a: &u64, b: &u64) -> u64 {
        let difference = a.wrapping_sub(*b);
        difference.min(difference.wrapping_add(self.m))
    }

    #[inline(always)]
    fn mul(&self, a: &u64, b: &u64) -> u64 {
        self.reduce_short(u128::from(*a) * u128::from(*b))
    }

    fn inverse(&self, a: &u64) -> Option<u64> {
        let (mut r, mut s) = ((self.m, *a), (0i128, 1i128));
        while r.1 != 0 {
            let quotient = r.0 / r.1;
            (r, s) = ((r.1, r.0 - quotient * r.1), (s.1, s.0 - i128::from(quotient) * s.1));
        }
        (r.0 == 1).then(|| (s.0 + if s.0 < 0 { i128::from(self.m) } else { 0 }) as u64)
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
        super::planes::mul_words(self, a, b)
    }
}

impl Modular for WordMod {
    fn modulus(&self) -> UBig {
        self.m.into()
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
        if let Some(plan) = self.plan.as_ref().filter(|_| a.len() >= GRAIN) {
            done = a.len() / GRAIN * GRAIN;
            plan.multiply(&mut a[..done], b);
            plan.scale(&mut a[..done], plan.radix);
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
        super::integer::word_valuation(*a, p.as_words()[0])
    }
}
