//! The ring of integers.

use std::ops::Range;

use dashu_int::IBig;

use super::{Ring, schoolbook};
use crate::arith::int::{bits, max_bits};
use crate::arith::ntt::convolution::{Convolver, Packing};

#[derive(Clone)]
pub(crate) struct Integers;

impl Ring for Integers {
    type El = IBig;

    fn reduce_word(&self, x: u64) -> IBig {
        x.into()
    }

    fn is_zero(&self, a: &IBig) -> bool {
        a.is_zero()
    }

    fn add(&self, a: &IBig, b: &IBig) -> IBig {
        a + b
    }

    fn sub(&self, a: &IBig, b: &IBig) -> IBig {
        a - b
    }

    fn mul(&self, a: &IBig, b: &IBig) -> IBig {
        a * b
    }

    fn inverse(&self, a: &IBig) -> Option<IBig> {
        (bits(a) == 1).then(|| a.clone())
    }

    fn sum_of_products<'a>(&self, pairs: impl Iterator<Item = (&'a IBig, &'a IBig)>) -> IBig {
        pairs
            .filter(|(a, b)| !a.is_zero() && !b.is_zero())
            .fold(IBig::ZERO, |sum, (a, b)| sum + a * b)
    }

    fn crossover(&self) -> usize {
        12
    }

    fn mul_range(&self, a: &[IBig], b: &[IBig], wanted: Range<usize>) -> Vec<IBig> {
        let terms = a.len().min(b.len());
        if terms < self.crossover() {
            return schoolbook::product(self, a, b, wanted);
        }
        let packing = Packing::new(max_bits(a), max_bits(b));
        Convolver::new(&packing, a.len() + b.len() - 1, &wanted, terms)
            .product(a, b, wanted)
            .to_integers(|x| x)
    }
}
