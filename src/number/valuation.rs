//! Valuations, which are exact fractions or infinite.

use std::cmp::Ordering;
use std::fmt;
use std::ops::Add;

use crate::arith::int::{ceiling_div, word_gcd};

/// A value of v, where v(p) = 1: a fraction, or infinity for zero. A longer vector has a smaller one.
///
/// ```
/// use orthopadic::Valuation;
///
/// assert_eq!(Valuation::from(2).fraction(), Some((2, 1)));
/// assert!(Valuation::from(2) < Valuation::INFINITY);
/// assert_eq!(Valuation::INFINITY.to_string(), "inf");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Valuation {
    numerator: i64,
    /// Prime to the numerator. Infinity is 1/0.
    denominator: u64,
}

impl Valuation {
    /// The valuation of zero.
    pub const INFINITY: Self = Self { numerator: 1, denominator: 0 };

    /// numerator/denominator, for a positive denominator.
    pub(crate) fn new(numerator: i64, denominator: usize) -> Self {
        let common = word_gcd(numerator.unsigned_abs(), denominator as u64);
        Self { numerator: numerator / common as i64, denominator: denominator as u64 / common }
    }

    /// Whether this is the valuation of zero.
    pub fn is_infinite(self) -> bool {
        self.denominator == 0
    }

    /// The numerator and denominator in lowest terms, or `None` for infinity.
    pub fn fraction(self) -> Option<(i64, u64)> {
        (!self.is_infinite()).then_some((self.numerator, self.denominator))
    }

    /// The least integer k with k/e at or above this, or `None` for infinity.
    pub(crate) fn ceiling_in(self, e: usize) -> Option<i64> {
        self.fraction().map(|(above, below)| ceiling_div(above * e as i64, below as i64))
    }
}

impl From<i32> for Valuation {
    fn from(value: i32) -> Self {
        Self::new(value.into(), 1)
    }
}

impl Add for Valuation {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        if self.is_infinite() || other.is_infinite() {
            return Self::INFINITY;
        }
        let common = word_gcd(self.denominator, other.denominator);
        let (left, right) = (other.denominator / common, self.denominator / common);
        let numerator = self.numerator * left as i64 + other.numerator * right as i64;
        Self::new(numerator, (self.denominator * left) as usize)
    }
}

impl Ord for Valuation {
    fn cmp(&self, other: &Self) -> Ordering {
        let cross = |a: &Self, b: &Self| i128::from(a.numerator) * i128::from(b.denominator);
        cross(self, other).cmp(&cross(other, self))
    }
}

impl PartialOrd for Valuation {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Valuation {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(&match self.denominator {
            0 => "inf".to_string(),
            1 => self.numerator.to_string(),
            below => format!("{}/{below}", self.numerator),
        })
    }
}
