//! Exact elements that have the known digits of another, and short coefficients.

use dashu_int::UBig;
use dashu_ratio::RBig;

use super::{Element, Form};
use crate::arith::int::ceiling_div;
use crate::error::Result;
use crate::number::bivariate::Bivariate;
use crate::number::padic::Padic;
use crate::number::polynomial::Polynomial;
use crate::number::valuation::Valuation;

/// Lifts each coefficient, given the digits of the k-th.
pub(in crate::field) fn lifted(
    a: &Polynomial,
    p: &UBig,
    digits: impl Fn(i64) -> i64,
    lift: fn(&Padic, &UBig) -> Result<RBig>,
) -> Result<Polynomial> {
    let each = |(value, k)| lift(&Padic { value, precision: Some(digits(k)) }, p);
    Polynomial::from_rationals(a.coefficients().zip(0..).map(each).collect::<Result<Vec<_>>>()?)
}

impl Element {
    /// As [`Element::lift`], with each coefficient [of least absolute value](Padic::lift_centered).
    ///
    /// # Errors
    /// As for [`Element::lift`].
    pub fn lift_centered(&self) -> Result<Self> {
        self.lift_by(Padic::lift_centered)
    }

    /// As [`Element::lift`], with each coefficient [the short fraction](Padic::rational_reconstruction)
    /// that has its known digits.
    ///
    /// # Errors
    /// [`Error::Precision`](crate::Error::Precision) if a coefficient has none.
    ///
    /// ```
    /// let field = orthopadic::Field::new(&3u8.into(), &"x^2 - 3".parse()?)?;
    /// let a = field.parse("x/2 - 5/7 + O(3^9)")?;
    /// assert_eq!(a.rational_reconstruction()?.to_string(), "1/2*x - 5/7");
    /// # Ok::<(), orthopadic::Error>(())
    /// ```
    pub fn rational_reconstruction(&self) -> Result<Self> {
        self.lift_by(Padic::rational_reconstruction)
    }

    fn lift_by(&self, lift: fn(&Padic, &UBig) -> Result<RBig>) -> Result<Self> {
        let (field, Some(error)) = (self.field(), self.error()) else { return Ok(self.clone()) };
        let (center, p, e) = (self.lift()?, field.prime(), field.e());
        let found = if center.held_form() == Form::X {
            let digits = |k| ceiling_div(error.value - k * field.value_of_x(), e);
            // A coefficient may be known to fewer digits than its own term must have. Those are tried first.
            let own = self.precision_in_x()?.filter(|_| !field.model.spans_integers);
            let found = lifted(center.in_x()?, p, |k| own.unwrap_or(digits(k)), lift);
            match found.and_then(|found| field.element(found)) {
                Ok(found) if found.is_equal_to(self)? => found,
                _ => field.element(lifted(center.in_x()?, p, digits, lift)?)?,
            }
        } else {
            let row = |(row, j)| lifted(row, p, |_| ceiling_div(error.value - j, e), lift);
            let rows = center.rows()?.0;
            let rows = rows.coefficients().iter().zip(0i64..).map(row).collect::<Result<_>>()?;
            field.tower_element(&Bivariate::new(rows), Valuation::INFINITY)?
        };
        Ok(found.in_letters(self.form()))
    }
}
