//! Approximate elements, and their arithmetic with the precision of each result.

use std::borrow::Cow;
use std::sync::atomic::{AtomicUsize, Ordering};

use dashu_int::UBig;
use dashu_ratio::RBig;

use crate::arith::int::{self, ceiling_div, log2, power};
use crate::arith::ring::Ring;
use crate::error::{Result, ensure};
use crate::field::{Field, Form, Uncertainty};
use crate::local::{FlatRing, Local};
use crate::number::polynomial::{prime_power, rational_valuation};
use crate::runtime::limits;

/// A valuation beyond this many digits is checked against the limits, before it can overflow.
const LARGE_SHIFT: i64 = 1 << 16;
/// A power gains at most this many digits, or as many as it had, since each is paid for.
const LEAST_GAIN: i64 = 64;
const UNKNOWN: usize = usize::MAX;

/// p^shift·residues, plus an unknown part.
///
/// The residues are an integer of the field that p does not divide, or else empty. They may have
/// digits that the unknown part makes meaningless, which are dropped when they are written.
pub(in crate::field) struct Approximation {
    pub(in crate::field) ring: FlatRing,
    pub(in crate::field) shift: i64,
    pub(in crate::field) residues: Vec<u64>,
    pub(in crate::field) error: Uncertainty,
    /// The value of the residues, which is below e, or [`UNKNOWN`].
    value: AtomicUsize,
}

impl Clone for Approximation {
    fn clone(&self) -> Self {
        self.with_error(self.error)
    }
}

impl Approximation {
    /// For any residues. The ring reaches as far as the error, which is settled.
    #[inline(always)]
    pub(in crate::field) fn new(
        ring: FlatRing,
        shift: i64,
        residues: Vec<u64>,
        error: Uncertainty,
    ) -> Self {
        let Some((level, value)) = ring.level(&residues) else { return Self::zero(ring, error) };
        let residues = if level > 0 { ring.shifted(&residues, -(level as i64)) } else { residues };
        let value = value.map_or(UNKNOWN, |value| value % ring.ramification()).into();
        Self { ring, shift: shift + level as i64, residues, error, value }
    }

    pub(in crate::field) fn zero(ring: FlatRing, error: Uncertainty) -> Self {
        Self { ring, shift: 0, residues: Vec::new(), error, value: UNKNOWN.into() }
    }

    pub(in crate::field) fn form(&self) -> Form {
        if self.ring.is_tower() { Form::Tower } else { Form::X }
    }

    /// The same center with another unknown part.
    pub(in crate::field) fn with_error(&self, error: Uncertainty) -> Self {
        let (ring, residues) = (self.ring.clone(), self.residues.clone());
        let value = self.value.load(Ordering::Relaxed).into();
        Self { ring, shift: self.shift, residues, error, value }
    }

    pub(in crate::field) fn into_error(self, error: Uncertainty) -> Self {
        Self { error, ..self }
    }

    /// The value of the center, or `None` if that is zero.
    pub(in crate::field) fn center_value(&self) -> Option<i64> {
        if self.value.load(Ordering::Relaxed) == UNKNOWN {
            self.value.store(self.ring.value(&self.residues)?, Ordering::Relaxed);
        }
        let e = self.ring.ramification() as i64;
        Some(self.shift * e + self.value.load(Ordering::Relaxed) as i64)
    }

    /// The value, if the unknown part cannot change it.
    pub(in crate::field) fn known_value(&self) -> Option<i64> {
        self.center_value().filter(|&value| value < self.error.value)
    }

    /// The least value that the element can have.
    pub(in crate::field) fn floor(&self) -> i64 {
        self.known_value().unwrap_or(self.error.value)
    }

    /// The center over p^shift, in a ring of the same form. It must be that divisible.
    #[expect(
        clippy::owned_cow,
        reason = "a ring's methods take its element type, which is a vector"
    )]
    #[inline(always)]
    pub(in crate::field) fn within(&self, ring: &FlatRing, shift: i64) -> Cow<'_, Vec<u64>> {
        let residues = match ring.is(&self.ring) {
            true => Cow::Borrowed(&self.residues),
            false => Cow::Owned(ring.convert(&self.ring, &self.residues)),
        };
        match self.shift - shift {
            gap if gap == 0 || residues.is_empty() => residues,
            gap => Cow::Owned(ring.shifted(&residues, gap)),
        }
    }
}

impl Field {
    /// A ring with these digits: that of an operand where possible, which takes no lock.
    #[inline(always)]
    fn ring_beside(&self, operands: &[&Approximation], digits: i64) -> Result<FlatRing> {
        let digits = digits.max(1) as usize;
        match operands.iter().find(|a| a.ring.suits(digits)) {
            Some(a) => Ok(a.ring.clone()),
            None => self.ring(operands[0].form(), digits),
        }
    }

    /// a + b or a − b, for two of one form.
    #[inline(always)]
    pub(in crate::field) fn sum(
        &self,
        a: &Approximation,
        b: &Approximation,
        subtract: bool,
    ) -> Result<Approximation> {
        let error = self.combined(a.error, b.error)?;
        let reach = self.reach(error)?;
        let shifts = [a, b].into_iter().filter(|x| !x.residues.is_empty()).map(|x| x.shift);
        let Some(shift) = shifts.min().filter(|&shift| shift < reach) else {
            return Ok(Approximation::zero(a.ring.clone(), error));
        };
        let ring = self.ring_beside(&[a, b], reach - shift)?;
        let (a, b) = (a.within(&ring, shift), b.within(&ring, shift));
        let residues = if subtract { ring.sub(&a, &b) } else { ring.add(&a, &b) };
        Ok(Approximation::new(ring, shift, residues, error))
    }

    /// a·c, for a rational c that is not zero.
    pub(in crate::field) fn scaled(&self, a: &Approximation, c: &RBig) -> Result<Approximation> {
        let (p, scalars) = (self.prime(), a.ring.scalars());
        let by = rational_valuation(c, p).unwrap_or(0);
        let (above, below) = (c * prime_power(p, -by)).into_parts();
        let (modulus, error) = (scalars.modulus(), a.error.shifted(self, by));
        let inverse = int::inverse_modulo(&(below % &modulus), &modulus).expect("it is prime to p");
        self.check_size(error.value / self.e())?;
        // The center must not be cut short of its digits, which a cut element's ring may lack.
        let ring = self.ring_beside(&[a], self.reach(a.error)? - a.shift)?;
        if !a.residues.is_empty() && ring.digits() > a.ring.digits() {
            let residues = a.within(&ring, a.shift).into_owned();
            return self.scaled(&Approximation { ring, residues, ..a.clone() }, c);
        }
        let residues = a.ring.scaled(&a.residues, &(above * inverse));
        Ok(Approximation { shift: a.shift + by, residues, ..a.with_error(error) })
    }

    /// a·b, for two of one form. (a + α)(b + β) − a·b is a·β + α·(b + β), so the product has the
    /// lesser relative precision of the two.
    pub(in crate::field) fn product(
        &self,
        a: &Approximation,
        b: &Approximation,
    ) -> Result<Approximation> {
        let (e, shift) = (self.e(), a.shift + b.shift);
        let mut error = (a.error.value + b.floor()).min(b.error.value + a.floor());
        self.check_size(error / e)?;
        let value = a.known_value().zip(b.known_value()).map(|(a, b)| a + b);
        if value.is_some() && self.doubt().is_some() {
            error = self.product_doubt(a, b)?.map_or(error, |doubt| doubt.min(error));
        }
        let Some(value) = value.filter(|&value| value < error) else {
            return Ok(Approximation::zero(a.ring.clone(), Uncertainty::of_value(error)));
        };
        let ring = self.ring_beside(&[a, b], ceiling_div(error, e) - shift)?;
        let left = a.within(&ring, a.shift);
        let mut residues = match std::ptr::eq(a, b) {
            true => ring.mul(&left, &left),
            false => ring.mul(&left, &b.within(&ring, b.shift)),
        };
        let level = value.div_euclid(e);
        if level > shift {
            residues = ring.shifted(&residues, shift - level);
        }
        let (error, value) = (Uncertainty::of_value(error), (value.rem_euclid(e) as usize).into());
        Ok(Approximation { ring, shift: level, residues, error, value })
    }

    /// The value of what the error terms of F add to a product of centers.
    fn product_doubt(&self, a: &Approximation, b: &Approximation) -> Result<Option<i64>> {
        if a.ring.is_tower() {
            let doubt = self.tower_doubt()?;
            return Ok(doubt.map(|doubt| doubt + (a.shift + b.shift) * self.e()));
        }
        let length = |x: &Approximation| x.residues.len() / x.ring.scalars().width();
        if length(a) + length(b) <= self.degree() + 1 {
            return Ok(None);
        }
        let content = |x: &Approximation| {
            let least = x.ring.scalars().least_valuation(&x.residues, self.prime());
            x.shift + least.map_or(0, |(digits, _)| digits as i64) - x.ring.guard() as i64
        };
        self.reduction_error(|| Ok((content(a) + content(b), a.floor() + b.floor())))
    }

    /// 1/a, for an a of this known value. It has the same relative precision.
    pub(in crate::field) fn reciprocal(
        &self,
        a: &Approximation,
        value: i64,
    ) -> Result<Approximation> {
        let (e, relative) = (self.e(), a.error.value - value);
        // π^complement·a/p^level is a unit.
        let (level, complement) = (ceiling_div(value, e), (-value).rem_euclid(e) as usize);
        let ring = self.ring_beside(&[a], ceiling_div(relative, e) + level - a.shift)?;
        let invert = |unit| ring.inverse_to(unit, relative as usize).expect("its value is 0");
        let center = a.within(&ring, a.shift);
        let residues = if complement == 0 {
            invert(&center)
        } else {
            let power = ring.uniformizer_power(complement);
            ring.mul(&invert(&ring.shifted(&ring.mul(&center, &power), -1)), &power)
        };
        let error = Uncertainty::of_value(relative - value);
        let inverse =
            Approximation { ring, shift: -level, residues, error, value: complement.into() };
        if self.doubt().is_none() {
            return Ok(inverse);
        }
        // The true inverse is z/(1 − δ) for δ = 1 − a·z, and δ is as small as F can show it to be.
        let near_one = self.product(a, &inverse)?;
        let known = near_one.error.value;
        ensure!(known > 0, Precision, "F is known to too few digits to invert this element");
        Ok(inverse.with_error(Uncertainty::of_value(known - value)))
    }

    /// a^exponent, for a positive exponent.
    ///
    /// (1 + ε)^p is 1 + p·ε·(a unit) + ε^p, so each factor p of the exponent takes a relative
    /// precision r to the lesser of r + e and p·r.
    pub(in crate::field) fn power(
        &self,
        a: &Approximation,
        exponent: &UBig,
    ) -> Result<Approximation> {
        let (p, e) = (self.prime(), self.e());
        let size = (a.floor().abs() as f64 / e as f64) * log2(exponent).min(99.0).exp2();
        limits::check_polynomial(self.degree(), size * log2(p), "this power")
            .map_err(|cause| cause.with_hint("only a unit has any power"))?;
        let mut base = Cow::Borrowed(a);
        if let Some(value) = a.known_value() {
            let (own, small) = (a.error.value - value, i64::try_from(p).unwrap_or(i64::MAX));
            let most = own + own.max(LEAST_GAIN * e);
            let steps = 0..int::natural_valuation(exponent, p);
            let relative = steps.fold(own, |r, _| r.saturating_mul(small).min(r + e).min(most));
            if relative > own {
                base = Cow::Owned(a.with_error(Uncertainty::of_value(value + relative)));
            }
        }
        let product = |x: &Approximation, y: &Approximation, _| self.product(x, y);
        Ok(power::try_of(&*base, exponent, product)?.expect("the exponent is positive"))
    }

    fn check_size(&self, digits: i64) -> Result<()> {
        match digits.abs() > LARGE_SHIFT {
            true => self.check_digits(self.degree(), digits, "this product"),
            false => Ok(()),
        }
    }
}
