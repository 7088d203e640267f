//! The integers O of a p-adic field, modulo a power of p, behind the one trait [`Local`].
//!
//! [`Padics`] is Z_p. A [`FlatRing`] is any O, on the basis θ^i·π^j of a tower or on the powers of
//! a root. A *value* is a valuation counted in whole units of 1/e.

mod digits;
mod evaluation;
pub(crate) mod filtration;
mod flat_ring;
pub(crate) mod frame;
mod frame_tables;
pub(crate) mod hensel;
mod map;
mod norms;
mod padics;
mod powers;
mod projection;
mod step;
#[cfg(test)]
mod tests;
mod tower;

use dashu_int::UBig;

pub(crate) use digits::{Digits, FlatKey};
pub(crate) use flat_ring::{FlatRing, comfortable_digits};
pub(crate) use frame_tables::FrameTables;
pub(crate) use map::RingMap;
pub(crate) use padics::Padics;
pub(crate) use powers::LeadingInverse;

use crate::arith::ring::Ring;

/// O modulo p^digits, which is π^(e·digits). [`Ring::inverse`] inverts its units.
pub(crate) trait Local: Ring {
    fn prime(&self) -> &UBig;
    fn digits(&self) -> usize;
    /// e.
    fn ramification(&self) -> usize;
    /// The value of a, or `None` if that is e·digits or more.
    fn value(&self, a: &Self::El) -> Option<usize>;
    /// π^k, for k below e·digits.
    fn uniformizer_power(&self, k: usize) -> Self::El;
    /// a·p^k. Where k is negative, a is that divisible, and the last −k digits mean nothing.
    fn shifted(&self, a: &Self::El, k: i64) -> Self::El;
    /// An inverse modulo π, or `None` if a is no unit.
    fn residual_inverse(&self, a: &Self::El) -> Option<Self::El>;
    /// The same O to fewer digits, if products are cheaper there.
    fn smaller(&self) -> Option<&Self>;
    /// An element of the same O to other digits. The digits that it gains are arbitrary.
    fn convert(&self, from: &Self, a: &Self::El) -> Self::El;

    /// Something that agrees with a up to this value, and may be cheaper to multiply.
    fn truncated(&self, a: Self::El, _value: usize) -> Self::El {
        a
    }

    /// The cheapest of this ring and the smaller ones that tells values below this one apart.
    fn enough_for(&self, value: usize) -> &Self {
        match self.smaller() {
            Some(smaller) if smaller.digits() * self.ramification() >= value => {
                smaller.enough_for(value)
            }
            _ => self,
        }
    }

    /// 1/a up to this value, or `None` if a is no unit. It costs about four products.
    fn inverse_to(&self, a: &Self::El, value: usize) -> Option<Self::El> {
        let ring = self.enough_for(value);
        if ring.digits() < self.digits() {
            return Some(self.convert(ring, &ring.inverse_to(&ring.convert(self, a), value)?));
        }
        if value <= 1 {
            return self.residual_inverse(a);
        }
        let a = self.truncated(a.clone(), value);
        let rough = self.inverse_to(&a, value.div_ceil(2))?;
        Some(self.truncated(self.refined_inverse(&a, &rough), value))
    }

    /// Some elements over one and the same of this value, which is at most theirs. As many digits
    /// as the value has, rounded up, then mean nothing.
    fn cancelled<const N: usize>(&self, all: [Self::El; N], value: usize) -> [Self::El; N] {
        let (e, level) = (self.ramification(), value.div_ceil(self.ramification()));
        let power = (level * e > value).then(|| self.uniformizer_power(level * e - value));
        all.map(|a| match &power {
            Some(power) => self.shifted(&self.mul(&a, power), -(level as i64)),
            None if level > 0 => self.shifted(&a, -(level as i64)),
            None => a,
        })
    }

    /// As [`hensel::root`], from a root that is simple modulo π.
    fn root_near(
        &self,
        start: &Self::El,
        value: usize,
        evaluate: &impl Fn(&Self, &Self::El) -> [Self::El; 2],
    ) -> Self::El {
        hensel::root(self, start, hensel::Basin::SIMPLE, value, evaluate)
    }
}
