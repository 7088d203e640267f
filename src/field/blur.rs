//! What is unknown about an element, and the one polynomial that stands for all it may be.

use super::Field;
use crate::arith::integer::ceiling_div;
use crate::arith::polynomial::Polynomial;
use crate::error::Result;

/// Two bounds on an unknown term. Both hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Blur {
    /// Its least value.
    pub(crate) value: i64,
    /// The least valuation of its coefficients in x, or `None` if only the value bounds that.
    pub(crate) digits: Option<i64>,
}

impl Blur {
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
        Self { value: self.value + by * field.unit(), digits: self.digits.map(|k| k + by) }
    }
}

impl Field {
    /// The bounds on a polynomial whose coefficients are divisible by p^digits.
    pub(super) fn blur_of_digits(&self, digits: i64) -> Blur {
        let lowest = (self.degree() as i64 - 1) * self.value_of_x().min(0);
        Blur { value: digits * self.unit() + lowest, digits: Some(digits) }
    }

    /// The representative of a + blur, which has no digit that the blur could change, and the blur
    /// with its digits filled in.
    pub(super) fn represent(&self, a: &Polynomial, blur: Blur) -> Result<(Polynomial, Blur)> {
        self.check_digits(self.degree(), blur.value / self.unit(), "this precision")?;
        let p = self.prime();
        let as_coefficients = |digits: &i64| self.blur_of_digits(*digits).value >= blur.value;
        if let Some(digits) = blur.digits.filter(as_coefficients) {
            return Ok((a.truncated(p, digits), self.blur_of_digits(digits)));
        }
        let digits = ceiling_div(blur.value - self.scaled_frame()?.largest_weight(), self.unit());
        let center = match as_coefficients(&digits) {
            true => a.truncated(p, digits),
            false => self.rounded(a, blur.value)?,
        };
        Ok((center, Blur { digits: Some(digits), ..blur }))
    }

    /// How far v(g(y)) is known to exceed the value of the terms of g, if it is known to.
    ///
    /// g is a key polynomial of the frame's valuation μ on Q_p\[y\]. So a product a·b = q·g + r has
    /// v(q) ≥ v(a) + v(b) − μ(g), and the error q·g is smaller than a·b by this margin.
    pub(super) fn margin(&self, doubt: i64) -> Result<Option<i64>> {
        let frame = self.scaled_frame()?;
        let last = frame.keys.last().zip(frame.key_values().last());
        let own = last.map(|(key, value)| (frame.degree() / (key.len() - 1)) as i64 * value);
        Ok(own.map(|own| doubt - own).filter(|&margin| margin > 0))
    }
}
