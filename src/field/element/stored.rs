//! An element as it is held, for programs that store it, hash it, or judge what it will cost.

use std::hash::{Hash, Hasher};

use super::exact::Exact;
use super::{Element, Form, Kind};
use crate::error::{Error, Result};
use crate::field::{Field, Uncertainty, Working};
use crate::number::bivariate::Bivariate;

/// Above this degree, [`words`] does not look at the coefficients of an exact element.
const MAX_MEASURED_DEGREE: usize = 32;

/// All that is known of an element.
pub struct Stored {
    /// Those in which it came.
    pub letters: Form,
    /// That of `rows`.
    pub form: Form,
    /// One polynomial in x, or one in θ for each power of π.
    pub rows: Bivariate,
    /// e times the valuation of the unknown part, and perhaps the digits of its coefficients in x.
    pub error: Option<(i64, Option<i64>)>,
}

impl Stored {
    /// It takes no conversion.
    pub fn of(a: &Element) -> Result<Self> {
        let rows = match (a.kind(), a.held_form()) {
            (Kind::Exact(Exact::X(a)), _) => Bivariate::new(vec![a.clone()]),
            (_, Form::Tower) => a.rows()?.0,
            (_, Form::X) => Bivariate::new(vec![a.in_x()?.clone()]),
        };
        let error = a.error().map(|error| (error.value, error.digits));
        Ok(Self { letters: a.form(), form: a.held_form(), rows, error })
    }

    /// The element that was stored so.
    pub fn restore(self, field: &Field) -> Result<Element> {
        let working = Working::usual(field);
        let center = match self.form {
            Form::X => {
                let a = self.rows.coefficients().first().cloned().unwrap_or_default();
                working.polynomial(a, None)?
            }
            Form::Tower => working.bivariate(self.rows, None)?,
        };
        let Some((value, digits)) = self.error else { return Ok(center.in_letters(self.letters)) };
        for size in [value / field.e(), digits.unwrap_or(0)] {
            field.check_digits(field.degree(), size, "this precision")?;
        }
        let error = field.normalized(Uncertainty { value, digits });
        Ok(field.wrap(self.letters, center.approximation(self.form, error)?))
    }
}

/// The form in which an element is held, which may not be that in which it came.
#[inline]
pub fn held_form(a: &Element) -> Form {
    a.held_form()
}

/// About the words of a dense element with coefficients like those of this one, or more.
#[inline]
pub fn words(a: &Element) -> usize {
    let (field, n) = (a.field(), a.field().degree());
    match a.kind() {
        Kind::Approximate(a) => n * a.ring.scalars().width(),
        Kind::Exact(_) if n > MAX_MEASURED_DEGREE || field.factor_source().is_some() => usize::MAX,
        // An exact inverse is n times as long.
        Kind::Exact(a) => n * (1 + n * (a.size().1 as usize + field.polynomial().bits()) / 64),
    }
}

/// Hashes the valuation and the first digits of an exact element, in a form that depends on the field
/// alone. So those that [`Element::equals`] finds equal agree, whatever their own forms.
pub fn hash_value(a: &Element, state: &mut impl Hasher) -> Result<()> {
    let (field, value) = (a.field(), a.floor()?);
    // With an exact F, a constructed field is equal to that of its polynomial.
    let form = if field.exact_monic().is_none() { field.native_form() } else { Form::X };
    value.hash(state);
    let cut = a.in_form(form).and_then(|a| a.plus_error(field.default_goal(form, value)));
    match cut.and_then(|a| a.written(form).map(|a| a.entries.hash(state))) {
        // What cannot be converted cannot be compared with the other form either.
        Err(Error::Limit(_) | Error::Precision(_)) => Ok(()),
        done => done,
    }
}
