//! What is unknown about an element, and the one polynomial that stands for all it may be.

use super::Field;
use crate::error::Result;
use crate::number::polynomial::Polynomial;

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
        let digits = self.scaled_frame()?.digits_above(blur.value, p, self.0.scaled.scale);
        let center = match as_coefficients(&digits) {
            true => a.truncated(p, digits),
            false => self.rounded(a, blur.value)?,
        };
        Ok((center, Blur { digits: Some(digits), ..blur }))
    }

    /// What the error terms of F add when a polynomial a in y is reduced modulo g. `size` gives
    /// the content of a, and a lower bound on μ(a); see [`Field::margin`].
    pub(super) fn reduction_blur(
        &self,
        size: impl FnOnce() -> Result<(i64, i64)>,
    ) -> Result<Option<Blur>> {
        let Some(doubt) = self.0.doubt else { return Ok(None) };
        let (content, value) = size()?;
        // The quotient is no less divisible than a, and y is integral.
        let absolute = content * self.unit() + doubt.value;
        let relative = self.margin(doubt.value)?.map_or(absolute, |margin| value + margin);
        Ok(Some(Blur::of_value(absolute.max(relative))))
    }

    /// How far v(g(y)) is known to exceed the value of the terms of g, if it is known to.
    ///
    /// The frame gives a valuation μ on Q_p\[y\] that is v below degree n, and of which g is a key
    /// polynomial. So a = q·g + r has v(q) ≥ μ(a) − μ(g), and q·g is below μ(a) by this margin.
    pub(super) fn margin(&self, doubt: i64) -> Result<Option<i64>> {
        let frame = self.scaled_frame()?;
        let last = frame.keys.last().zip(frame.key_values().last());
        let own = last.map(|(key, value)| (frame.degree() / (key.len() - 1)) as i64 * value);
        Ok(Some(doubt - own.unwrap_or(self.0.value_of_y)).filter(|&margin| margin > 0))
    }
}
