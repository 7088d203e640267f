//! Axes along the unit vectors, with any weights.

use dashu_int::{IBig, UBig};

use super::ambient::Axes;
use crate::arith::int::{self, log2};
use crate::arith::linear::powers::Powers;
use crate::error::Result;
use crate::number::polynomial::Polynomial;
use crate::runtime::limits;

/// Unit vector k has the value shifts\[k\]·unit + weights\[k\].
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Weighted {
    p: UBig,
    unit: i64,
    weights: Vec<i64>,
    shifts: Vec<i64>,
}

impl Weighted {
    pub(super) fn new(p: &UBig, unit: i64, values: impl Iterator<Item = i64>) -> Self {
        let (shifts, weights) = values.map(|v| (v.div_euclid(unit), v.rem_euclid(unit))).unzip();
        Self { p: p.clone(), unit, weights, shifts }
    }

    /// The maximum norm.
    pub(super) fn plain(p: &UBig, dimension: usize) -> Self {
        Self::new(p, 1, std::iter::repeat_n(0, dimension))
    }

    /// The value of each unit vector.
    pub(super) fn values(&self) -> impl ExactSizeIterator<Item = i64> {
        self.shifts.iter().zip(&self.weights).map(|(shift, weight)| shift * self.unit + weight)
    }

    /// By how much the levels of the unit vectors differ.
    pub(super) fn spread(&self) -> i64 {
        let shifts = || self.shifts.iter();
        shifts().max().zip(shifts().min()).map_or(0, |(most, least)| most - least)
    }
}

impl Axes for Weighted {
    fn prime(&self) -> &UBig {
        &self.p
    }

    fn unit(&self) -> i64 {
        self.unit
    }

    fn weights(&self) -> &[i64] {
        &self.weights
    }

    /// One division shows that an entry cannot lower the level, which most do not.
    fn level(&self, a: &Polynomial) -> Result<Option<i64>> {
        let (mut least, mut powers) = (None, Powers::of(&self.p));
        for (x, shift) in a.numerators().iter().zip(&self.shifts).filter(|(x, _)| !x.is_zero()) {
            let is_lower = least.is_none_or(|least| {
                let gap = least - shift;
                gap > 0 && (gap >= int::bits(x) as i64 || !(x % powers.get(gap)).is_zero())
            });
            if is_lower {
                least = int::valuation(x, &self.p).map(|v| v as i64 + shift);
            }
        }
        Ok(least.map(|least| least - int::natural_valuation(a.denominator(), &self.p) as i64))
    }

    fn coordinates(&self, a: &Polynomial, shift: i64, digits: usize) -> Result<Vec<IBig>> {
        limits::check_integer(digits as f64 * log2(&self.p), "a coordinate")?;
        let (mut powers, modulus) = (Powers::of(&self.p), self.p.pow(digits));
        let below = int::natural_valuation(a.denominator(), &self.p) as i64;
        let rest = a.denominator() / powers.get(below) % &modulus;
        let inverse = int::inverse_modulo(&rest, &modulus).expect("what is left is prime to p");
        let coordinate = |(x, own): (&IBig, &i64)| {
            let scaled = match own - shift - below {
                k if x.is_zero() || k >= digits as i64 => return IBig::ZERO,
                0 => x.clone(),
                k @ 1.. => x * powers.get(k),
                k => x / powers.get(-k),
            };
            if inverse.is_one() { scaled } else { scaled * &inverse % &modulus }
        };
        Ok(a.numerators().iter().zip(&self.shifts).map(coordinate).collect())
    }
}
