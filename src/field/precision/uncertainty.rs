//! What is unknown about an element, and the one polynomial that stands for all it may be.

use crate::arith::int::ceiling_div;
use crate::error::Result;
use crate::field::Field;
use crate::number::polynomial::Polynomial;

/// Two bounds on an unknown term. Both hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Uncertainty {
    /// Its least value.
    pub(crate) value: i64,
    /// The least valuation of its coefficients in x, or `None` if only the value bounds that.
    pub(crate) digits: Option<i64>,
}

impl Uncertainty {
    pub(crate) fn of_value(value: i64) -> Self {
        Self { value, digits: None }
    }

    /// The bounds on a sum. `None` stands for zero.
    pub(crate) fn sum(a: Option<Self>, b: Option<Self>) -> Option<Self> {
        let Some((a, b)) = a.zip(b) else { return a.or(b) };
        let digits = a.digits.zip(b.digits).map(|(a, b)| a.min(b));
        Some(Self { value: a.value.min(b.value), digits })
    }

    /// The bounds after multiplying by a number of Q_p with this valuation.
    pub(crate) fn shifted(self, field: &Field, by: i64) -> Self {
        Self { value: self.value + by * field.e(), digits: self.digits.map(|k| k + by) }
    }
}

impl Field {
    /// The bounds on a polynomial whose coefficients are divisible by p^digits.
    pub(in crate::field) fn uncertainty_of_digits(&self, digits: i64) -> Uncertainty {
        let lowest = (self.degree() as i64 - 1) * self.value_of_x().min(0);
        Uncertainty { value: digits * self.e() + lowest, digits: Some(digits) }
    }

    /// The least valuation of the coefficients in x.
    pub(in crate::field) fn digits_of(&self, error: Uncertainty) -> Result<i64> {
        Ok(match error.digits {
            Some(digits) => digits,
            None if self.model.spans_integers => error.value.div_euclid(self.e()),
            None => {
                self.tables()?.frame().digits_above(error.value, self.prime(), self.model.scale)
            }
        })
    }

    /// The same bounds, with digits only if they imply the value and say more than it.
    pub(in crate::field) fn normalized(&self, error: Uncertainty) -> Uncertainty {
        let by_digits = error.digits.map(|digits| self.uncertainty_of_digits(digits));
        match by_digits.filter(|by_digits| by_digits.value >= error.value) {
            Some(by_digits) if !self.model.spans_integers => by_digits,
            found => Uncertainty::of_value(found.unwrap_or(error).value),
        }
    }

    /// The settled bounds on a sum of two unknown terms.
    pub(in crate::field) fn combined(&self, a: Uncertainty, b: Uncertainty) -> Result<Uncertainty> {
        let value = a.value.min(b.value);
        if a.digits.or(b.digits).is_none() {
            return Ok(Uncertainty::of_value(value));
        }
        let digits = Some(self.digits_of(a)?.min(self.digits_of(b)?));
        Ok(self.normalized(Uncertainty { value, digits }))
    }

    /// The k for which working modulo p^k·O keeps all that is known.
    pub(in crate::field) fn reach(&self, error: Uncertainty) -> Result<i64> {
        Ok(match error.digits {
            Some(digits) => digits + self.depth()?,
            None => ceiling_div(error.value, self.e()),
        })
    }

    /// The representative of a + error, which has no digit that the error could change, and the
    /// error with its digits filled in.
    pub(in crate::field) fn represent(
        &self,
        a: &Polynomial,
        error: Uncertainty,
    ) -> Result<(Polynomial, Uncertainty)> {
        let (p, digits) = (self.prime(), self.digits_of(error)?);
        let content = self.in_y(a).content_valuation(p).unwrap_or(0).min(0);
        self.check_digits(self.degree(), self.reach(error)? - content, "this precision")?;
        let center = match self.uncertainty_of_digits(digits).value >= error.value {
            true => a.truncated(p, digits),
            false => self.in_x(self.tables()?.rounded(&self.in_y(a), error.value), 0),
        };
        Ok((center, Uncertainty { digits: Some(digits), ..error }))
    }

    /// The value of what the error terms of F add when a polynomial a in y is reduced modulo g.
    /// `size` gives the content of a, and a lower bound on μ(a); see [`Field::margin`].
    pub(in crate::field) fn reduction_error(
        &self,
        size: impl FnOnce() -> Result<(i64, i64)>,
    ) -> Result<Option<i64>> {
        let Some(doubt) = self.doubt() else { return Ok(None) };
        let (content, value) = size()?;
        // The quotient is no less divisible than a, and y is integral.
        let absolute = content * self.e() + doubt.value;
        let relative = self.margin(doubt.value)?.map_or(absolute, |margin| value + margin);
        Ok(Some(absolute.max(relative)))
    }

    /// The same for any product of two integers of the field, and so for any polynomial in them.
    pub(in crate::field) fn integral_doubt(&self) -> Result<Option<i64>> {
        self.reduction_error(|| Ok((-2 * self.depth()?, 0)))
    }

    /// How far v(g(y)) is known to exceed the value of the terms of g, if it is known to.
    ///
    /// The frame gives a valuation μ on Q_p\[y\] that is v below degree n, and of which g is a key
    /// polynomial. So a = q·g + r has v(q) ≥ μ(a) − μ(g), and q·g is below μ(a) by this margin.
    pub(in crate::field) fn margin(&self, doubt: i64) -> Result<Option<i64>> {
        let frame = self.tables()?.frame();
        let last = frame.keys.last().zip(frame.key_values().last());
        let own = last.map(|(key, value)| (frame.degree() / (key.len() - 1)) as i64 * value);
        Ok(Some(doubt - own.unwrap_or(self.model.value_of_y)).filter(|&margin| margin > 0))
    }
}
