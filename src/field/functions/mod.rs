//! Roots, logarithms, exponentials, norms, minimal polynomials and expansions of elements.
//!
//! `docs/precision.md` derives the precision of each result.

mod expansion;
mod exponential;
mod frobenius;
mod logarithm;
mod minpoly;
mod mirror;
mod norms;
mod nth_root;
mod series;
#[cfg(test)]
mod tests;
mod unit_roots;

use dashu_int::UBig;

pub use expansion::Expansion;

use super::{Element, Field, Uncertainty, Working};
use crate::arith::int::power;
use crate::error::Result;
use crate::field::element::Kind;
use crate::field::element::approximation::Approximation;
use crate::field::element::exact::{Budget, Exact};

/// A result is tested for being exact only while that takes no more than 32 kB.
const EXACT_TEST: Budget = Budget((1 << 18) as f64);

impl Field {
    /// p, or a number beyond every e if p is that large.
    fn small_prime(&self) -> i64 {
        i64::from(i32::try_from(self.prime()).unwrap_or(i32::MAX))
    }

    /// e/(p − 1), rounded down. On the values above it, log and exp are inverse isometries.
    fn radius(&self) -> i64 {
        self.e() / (self.small_prime() - 1)
    }

    /// The least value of a^p − 1, where a − 1 has this value.
    fn after_power(&self, value: i64) -> i64 {
        value.saturating_mul(self.small_prime()).min(value + self.e())
    }
}

impl Approximation {
    /// The same center, taken to be right to this value past its own.
    fn with_relative(&self, relative: i64) -> Self {
        self.with_error(Uncertainty::of_value(self.floor() + relative))
    }
}

impl Element {
    /// The exact power of an exact element, if the exponent is positive and the power is short.
    fn short_power(&self, exponent: &UBig) -> Result<Option<Self>> {
        let (field, Kind::Exact(base)) = (self.field(), self.kind()) else { return Ok(None) };
        let product = |a: &Exact, b: &Exact, _| {
            Working::usual(field).exact_product([a, b], |_| EXACT_TEST).map_err(Some)?.ok_or(None)
        };
        match power::try_of(base, exponent, product) {
            Ok(power) => Ok(power.map(|power| field.wrap(self.form(), power))),
            Err(error) => error.map_or(Ok(None), Err),
        }
    }

    /// Whether both are exact and are seen to be equal.
    fn is_exactly(&self, other: &Self) -> Result<bool> {
        self.sub(other)?.is_exact_zero()
    }
}
