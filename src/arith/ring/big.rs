//! The integers modulo m of any size.

use std::sync::Arc;

use dashu_int::fast_div::ConstDivisor;
use dashu_int::ops::{BitTest, PowerOfTwo};
use dashu_int::{IBig, Sign, UBig};

use super::matrix::{self, Matrix};
use super::planes::Planes;
use super::{Modular, Ring, transform_methods};
use crate::arith::int;
use crate::arith::ntt::convolution::{Digits, Packing};
use crate::arith::ntt::kernel::View;
use crate::arith::ntt::long;
use crate::runtime::cached::Cached;

#[derive(Clone)]
pub(crate) struct BigMod {
    m: UBig,
    bits: usize,
    reduction: Arc<Reduction>,
}

enum Reduction {
    /// For a power of two.
    Mask,
    Short(ConstDivisor),
    /// Set up when it is first needed, since that takes a long division.
    Long(Cached<long::Divisor>),
}

impl BigMod {
    pub(crate) fn new(m: UBig) -> Self {
        let bits = (&m - UBig::ONE).bit_len();
        let reduction = match m.is_power_of_two() {
            true => Reduction::Mask,
            false if long::is_long(bits / 2) => Reduction::Long(Cached::new()),
            false => Reduction::Short(ConstDivisor::new_with_reciprocal(m.clone())),
        };
        Self { m, bits, reduction: Arc::new(reduction) }
    }

    pub(crate) fn reduce_natural(&self, mut x: UBig) -> UBig {
        match &*self.reduction {
            _ if x < self.m => x,
            Reduction::Short(divisor) => x % divisor,
            Reduction::Long(_) if !long::is_long(x.bit_len() - self.bits) => x % &self.m,
            Reduction::Long(divisor) => {
                divisor.get_or_init(|| long::Divisor::new(self.m.clone())).div_rem(x).1
            }
            Reduction::Mask => {
                x.clear_high_bits(self.bits);
                x
            }
        }
    }

    fn reduce_owned(&self, x: IBig) -> UBig {
        let (sign, magnitude) = x.into_parts();
        let reduced = self.reduce_natural(magnitude);
        if sign == Sign::Negative { self.neg(&reduced) } else { reduced }
    }
}

impl Ring for BigMod {
    type El = UBig;
    transform_methods!();

    fn reduce_word(&self, x: u64) -> UBig {
        self.reduce_natural(x.into())
    }

    fn is_zero(&self, a: &UBig) -> bool {
        a.is_zero()
    }

    fn add(&self, a: &UBig, b: &UBig) -> UBig {
        let sum = a + b;
        if sum >= self.m { sum - &self.m } else { sum }
    }

    fn sub(&self, a: &UBig, b: &UBig) -> UBig {
        if a >= b { a - b } else { a + &self.m - b }
    }

    fn mul(&self, a: &UBig, b: &UBig) -> UBig {
        self.reduce_natural(long::mul(a, b))
    }

    fn inverse(&self, a: &UBig) -> Option<UBig> {
        int::inverse_modulo(a, &self.m)
    }

    fn sum_of_products<'a>(&self, pairs: impl Iterator<Item = (&'a UBig, &'a UBig)>) -> UBig {
        let nonzero = pairs.filter(|(a, b)| !a.is_zero() && !b.is_zero());
        self.reduce_natural(nonzero.fold(UBig::ZERO, |sum, (a, b)| sum + long::mul(a, b)))
    }

    fn crossover(&self) -> usize {
        if self.bits <= 4096 { 12 } else { 6 }
    }

    fn mul_matrices(&self, a: View<'_, UBig>, b: View<'_, UBig>) -> Matrix<UBig> {
        if !Planes::pays(a.rows, b.rows, b.columns, self.bits) {
            return matrix::schoolbook(self, a, b);
        }
        Planes::of(a).mul(&Planes::of(b), |_, _, x| self.reduce_natural(x))
    }
}

impl Modular for BigMod {
    fn modulus(&self) -> UBig {
        self.m.clone()
    }

    fn reduce(&self, x: &IBig) -> UBig {
        self.reduce_owned(x.clone())
    }

    fn lift(&self, a: &UBig) -> UBig {
        a.clone()
    }

    fn packing(&self) -> Packing {
        Packing::new(self.bits, self.bits)
    }

    fn unpack(&self, digits: &Digits) -> Vec<UBig> {
        digits.to_integers(|x| self.reduce_owned(x))
    }

    fn quotient(&self, a: &UBig, d: &UBig) -> UBig {
        a / d
    }

    fn valuation(&self, a: &UBig, p: &UBig) -> usize {
        int::natural_valuation(a, p)
    }
}
