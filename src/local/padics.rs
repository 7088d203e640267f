//! Z_p modulo a power of p.

use std::ops::Range;

use dashu_int::UBig;

use super::Local;
use crate::arith::ntt::kernel::View;
use crate::arith::ring::matrix::Matrix;
use crate::arith::ring::{Modular, Prepared, Ring};

/// The integers modulo p^digits, which know their p.
#[derive(Clone)]
pub(crate) struct Padics<R: Modular> {
    pub(crate) ring: R,
    p: UBig,
    digits: usize,
}

impl<R: Modular> Padics<R> {
    /// `ring` has the modulus p^digits.
    pub(crate) fn new(ring: R, p: &UBig, digits: usize) -> Self {
        Self { ring, p: p.clone(), digits }
    }

    fn power(&self, k: usize) -> R::El {
        self.ring.reduce(self.p.pow(k.min(self.digits)).as_ibig())
    }
}

/// Hands each method on to the ring within.
macro_rules! delegate {
    ($($name:ident($($argument:ident: $type:ty),*) -> $result:ty;)*) => {$(
        #[inline(always)]
        fn $name(&self, $($argument: $type),*) -> $result {
            self.ring.$name($($argument),*)
        }
    )*};
}

impl<R: Modular> Ring for Padics<R> {
    type El = R::El;

    delegate! {
        reduce_word(x: u64) -> R::El;
        is_zero(a: &R::El) -> bool;
        add(a: &R::El, b: &R::El) -> R::El;
        sub(a: &R::El, b: &R::El) -> R::El;
        mul(a: &R::El, b: &R::El) -> R::El;
        inverse(a: &R::El) -> Option<R::El>;
        crossover() -> usize;
        mul_range(a: &[R::El], b: &[R::El], wanted: Range<usize>) -> Vec<R::El>;
        mul_matrices(a: View<'_, R::El>, b: View<'_, R::El>) -> Matrix<R::El>;
        prepare(b: &[R::El], length: usize, wanted: &Range<usize>) -> Option<Prepared>;
        mul_prepared(a: &[R::El], b: &[R::El], with: &Prepared, wanted: Range<usize>) -> Vec<R::El>;
    }

    #[inline(always)]
    fn sum_of_products<'a>(&self, pairs: impl Iterator<Item = (&'a R::El, &'a R::El)>) -> R::El {
        self.ring.sum_of_products(pairs)
    }
}

impl<R: Modular> Local for Padics<R> {
    fn prime(&self) -> &UBig {
        &self.p
    }

    fn digits(&self) -> usize {
        self.digits
    }

    fn ramification(&self) -> usize {
        1
    }

    fn value(&self, a: &R::El) -> Option<usize> {
        (!self.is_zero(a)).then(|| self.ring.valuation(a, &self.p))
    }

    fn uniformizer_power(&self, k: usize) -> R::El {
        self.power(k)
    }

    fn shifted(&self, a: &R::El, k: i64) -> R::El {
        match self.power(k.unsigned_abs() as usize) {
            power if k >= 0 || self.is_zero(&power) => self.mul(a, &power),
            power => self.ring.quotient(a, &power),
        }
    }

    fn residual_inverse(&self, a: &R::El) -> Option<R::El> {
        self.inverse(a)
    }

    fn smaller(&self) -> Option<&Self> {
        None
    }

    fn convert(&self, from: &Self, a: &R::El) -> R::El {
        self.ring.reduce(from.ring.lift(a).as_ibig())
    }
}
