//! Ring operations, inverses, powers and Teichmüller lifts, with the precision of each result.

use dashu_int::ops::{BitTest, UnsignedAbs};
use dashu_int::{IBig, Sign, UBig};
use dashu_ratio::RBig;

use super::{Blur, Element};
use crate::arith::int::{self, ceiling_div, log2};
use crate::error::{Result, ensure, error};
use crate::number::exact;
use crate::number::polynomial::Polynomial;
use crate::runtime::{interrupt::checkpoint, limits};

/// Each bit of an exponent costs a product.
const MAX_EXPONENT_BITS: usize = 1 << 20;

/// Each operation fails if the elements lie in different fields or the result is over a limit, so
/// these are methods and not operators.
impl Element {
    /// a + b.
    pub fn add(&self, other: &Self) -> Result<Self> {
        self.combined(other, Polynomial::add)
    }

    /// a − b.
    pub fn sub(&self, other: &Self) -> Result<Self> {
        self.combined(other, Polynomial::sub)
    }

    /// −a.
    pub fn neg(&self) -> Result<Self> {
        self.field().blurred(self.polynomial().neg(), self.blur())
    }

    /// a·b, in quasi-linear time. The result has the lesser relative precision of the two.
    pub fn mul(&self, other: &Self) -> Result<Self> {
        let field = self.field();
        field.check_owns(other)?;
        let pair = [self.polynomial(), other.polynomial()];
        let Some(blur) = self.product_blur(other)? else {
            let product = field.in_y(pair[0]).mul(&field.in_y(pair[1]))?;
            return Ok(field.exact(field.in_x(exact::divide(&product, &field.0.scaled.g)?.1, 0)));
        };
        let digits = ceiling_div(blur.value, field.unit());
        field.check_digits(field.degree(), digits, "this product")?;
        let center = match pair.iter().position(|a| a.len() <= 1) {
            Some(i) => pair[1 - i].scale(&pair[i].coefficient(0)),
            None => field.product_modulo(pair, digits)?,
        };
        let product = field.blurred(center, Some(blur))?;
        if let (Some(Some(a)), Some(Some(b))) = (self.value.get(), other.value.get())
            && a + b < blur.value
        {
            product.value.get_or_init(|| Some(a + b));
        }
        Ok(product)
    }

    /// a/b. It also fails as [`Element::inverse`] does.
    pub fn div(&self, other: &Self) -> Result<Self> {
        self.field().check_owns(other)?;
        // An exact inverse is long, and a quotient that is not exact needs only its first digits.
        let wanted = self.blur().zip(self.floor()?).map(|(blur, floor)| blur.value - floor + 1);
        self.mul(&other.inverse_to(wanted)?)
    }

    /// 1/a, with the relative precision of a.
    ///
    /// # Errors
    /// [`Error::Invalid`](crate::Error::Invalid) for zero, and
    /// [`Error::Precision`](crate::Error::Precision) for what cannot be told from zero.
    pub fn inverse(&self) -> Result<Self> {
        self.inverse_to(None)
    }

    /// a^k, for any integer k. a^0 is 1.
    ///
    /// # Errors
    /// As for [`Element::inverse`] if k is negative, and if the power is too large to hold.
    pub fn pow(&self, exponent: &IBig) -> Result<Self> {
        ensure!(
            int::bits(exponent) <= MAX_EXPONENT_BITS,
            Limit,
            "the exponent has {} bits, over the limit of {MAX_EXPONENT_BITS}",
            int::bits(exponent)
        );
        match exponent.sign() {
            Sign::Negative => self.inverse()?.power(&exponent.unsigned_abs()),
            Sign::Positive => self.power(&exponent.unsigned_abs()),
        }
    }

    /// The root of unity of order prime to p with the same residue, or zero if the residue is. The
    /// unknown part has valuation `digits`, or less if F is known to fewer.
    ///
    /// # Errors
    /// As for [`Element::residue`], and if `digits` is zero or over the limit.
    pub fn teichmuller(&self, digits: usize) -> Result<Self> {
        limits::check_precision(digits)?;
        let (field, mut root) = (self.field(), self.residue()?);
        if root.polynomial().is_zero() {
            return Ok(root);
        }
        let (p, f) = (field.prime(), field.residue_degree());
        limits::check_integer(f as f64 * log2(p), "the order of the residue field")?;
        field.check_digits(field.degree(), digits as i64, "this precision")?;
        let order = p.pow(f) - UBig::ONE;
        let share = field.exact(Polynomial::constant(RBig::ONE / RBig::from(order.clone())));
        let (one, goal) = (field.exact(Polynomial::one()), digits as i64 * field.unit());
        let mut known = 1;
        // Newton's step for T^order = 1 doubles the value of the error.
        while known < goal {
            let trial = root.within(goal.min(2 * known))?;
            let next = trial.add(&trial.mul(&one.sub(&trial.power(&order)?)?)?.mul(&share)?)?;
            match next.blur() {
                Some(blur) if blur.value > known => (root, known) = (next, blur.value),
                _ => break,
            }
        }
        root.within(known)
    }

    fn combined(
        &self,
        other: &Self,
        by: fn(&Polynomial, &Polynomial) -> Polynomial,
    ) -> Result<Self> {
        self.field().check_owns(other)?;
        let (a, b) = (self.polynomial(), other.polynomial());
        if a.denominator() != b.denominator() {
            let (count, bits) = (a.len().max(b.len()), (a.bits() + b.bits()) as f64);
            limits::check_memory(3.0 * limits::storage(count, bits), "this sum")?;
        }
        self.field().blurred(by(a, b), Blur::sum(self.blur(), other.blur()))
    }

    /// The representative, with an unknown part of this value in place of its own.
    fn within(&self, value: i64) -> Result<Self> {
        self.field().blurred(self.polynomial().clone(), Some(Blur::of_value(value)))
    }

    /// The bounds on (a + α)(b + β) − a·b, and on what the error terms of F add to a·b.
    fn product_blur(&self, other: &Self) -> Result<Option<Blur>> {
        let (field, mut blur) = (self.field(), None);
        for (a, b) in [(self, other), (other, self)] {
            let Some(own) = a.blur() else { continue };
            let term = match b.floor()? {
                Some(value) if b.is_exact() && b.polynomial().len() == 1 => {
                    Some(own.shifted(field, value / field.unit()))
                }
                value => value.map(|value| Blur::of_value(own.value + value)),
            };
            blur = Blur::sum(blur, term);
        }
        if self.polynomial().len() + other.polynomial().len() > field.degree() + 1 {
            let content = |a: &Self| field.in_y(a.polynomial()).content_valuation(field.prime());
            let own = field.reduction_blur(|| {
                let values = self.center_value()?.unwrap_or(0) + other.center_value()?.unwrap_or(0);
                Ok((content(self).unwrap_or(0) + content(other).unwrap_or(0), values))
            })?;
            blur = Blur::sum(blur, own);
        }
        Ok(blur)
    }

    /// 1/a, whose relative error need not be of more than the value `wanted`.
    fn inverse_to(&self, wanted: Option<i64>) -> Result<Self> {
        let (field, center) = (self.field(), self.polynomial());
        ensure!(!(self.is_exact() && center.is_zero()), Invalid, "division by zero");
        if self.is_exact() && (center.len() == 1 || (wanted.is_none() && field.0.doubt.is_none())) {
            let inverse = exact::inverse(&field.in_y(center), &field.0.scaled.g)?;
            return Ok(field.exact(field.in_x(inverse, 0)));
        }
        let value = self.known_value("its inverse")?.unwrap_or(0);
        let own = self.blur().map(|blur| blur.value - value);
        let most =
            [wanted, own, field.0.doubt.map(|doubt| doubt.value)].into_iter().flatten().min();
        field.check_digits(field.degree(), most.unwrap_or(0) / field.unit(), "this inverse")?;
        let start = field.framed()?.factors()[0].leading_inverse(&field.in_y(center), value)?;
        let (one, mut guess) = (field.exact(Polynomial::one()), field.exact(field.in_x(start, 0)));
        let (mut known, mut aim) = (0, 2);
        // 1/a = z/(1 − δ) for δ = 1 − a·z, so the size of δ certifies z, and z + z·δ improves it.
        loop {
            let trial = guess.within(aim - value)?;
            let defect = one.sub(&self.mul(&trial)?)?;
            let next = trial.add(&trial.mul(&defect)?)?;
            let squared = defect.floor()?.map_or(aim, |floor| 2 * floor);
            let reached = next.blur().map_or(aim, |blur| blur.value + value).min(squared);
            if reached > known {
                (guess, known) = (next, reached);
            }
            if reached < aim || wanted.is_some_and(|wanted| known >= wanted) {
                break;
            }
            aim = (2 * known)
                .min(most.filter(|&most| most >= known).map_or(i64::MAX, |most| most + 1));
        }
        if known == 0 {
            return Err(error!(Precision, "F is known to too few digits to invert this element"));
        }
        guess.within(known - value)
    }

    fn power(&self, exponent: &UBig) -> Result<Self> {
        let (field, what) = (self.field(), "this power");
        let Some(top) = exponent.bit_len().checked_sub(1) else {
            return Ok(field.exact(Polynomial::one()));
        };
        let (mut power, mut sizes) = (self.clone(), [f64::MAX; 3]);
        for bit in (0..top).rev() {
            checkpoint();
            // A size that has doubled twice goes on doubling, so the refusal need not wait for it.
            sizes = [sizes[1], sizes[2], power.size()];
            if sizes[2] > 1024.0 && sizes.windows(2).all(|pair| pair[1] > 1.8 * pair[0]) {
                let left = log2(exponent) - log2(&(exponent >> (bit + 1)));
                let bits = (sizes[2] * left.exp2()).min(f64::MAX);
                limits::check_polynomial(power.polynomial().len().max(1), bits, what)
                    .map_err(|cause| cause.with_hint("a unit with O(p^N) added has any power"))?;
            }
            power = power.mul(&power)?;
            if exponent.bit(bit) {
                power = power.mul(self)?;
            }
        }
        Ok(power)
    }

    /// The bits of the largest number that stands for it.
    fn size(&self) -> f64 {
        let digits = self.blur().map_or(0, |blur| blur.value.abs() / self.field().unit());
        (self.polynomial().bits() as f64).max(digits as f64 * log2(self.field().prime()))
    }
}
