//! An element as it is held, for programs that store it, hash it, or judge what it will cost.

use std::hash::{Hash, Hasher};

use dashu_ratio::RBig;

use super::element::Kind;
use super::exact::Exact;
use super::{Element, Field, Form, Uncertainty, Working};
use crate::error::{Error, Result};
use crate::number::bivariate::Bivariate;

/// Above this degree, [`Element::words`] does not look at the coefficients of an exact element.
const MAX_MEASURED_DEGREE: usize = 32;

/// All that is known of an element. It is not part of the stable interface.
#[doc(hidden)]
pub struct Held {
    /// Those in which it came.
    pub letters: Form,
    /// That of `rows`.
    pub form: Form,
    /// One polynomial in x, or one in θ for each power of π.
    pub rows: Bivariate,
    /// e times the valuation of the unknown part, and perhaps the digits of its coefficients in x.
    pub error: Option<(i64, Option<i64>)>,
}

#[doc(hidden)]
impl Element {
    /// It takes no conversion. [`Field::restored`] undoes it.
    pub fn held(&self) -> Result<Held> {
        let rows = match self.kind() {
            Kind::Exact(Exact::X(a)) => Bivariate::new(vec![a.clone()]),
            Kind::Exact(Exact::Tower(rows)) => rows.clone(),
            Kind::Approximate(a) if a.form() == Form::Tower => self.tower()?.0,
            Kind::Approximate(_) => Bivariate::new(vec![self.written(Form::X)?.entries.clone()]),
        };
        let error = self.error().map(|error| (error.value, error.digits));
        Ok(Held { letters: self.form(), form: self.held_form(), rows, error })
    }

    /// About the words of a dense element with coefficients like its own, or more.
    #[inline]
    pub fn words(&self) -> usize {
        let (field, n) = (self.field(), self.field().degree());
        match self.kind() {
            Kind::Approximate(a) => n * a.ring.scalars().width(),
            Kind::Exact(_) if n > MAX_MEASURED_DEGREE || field.factor_source().is_some() => {
                usize::MAX
            }
            // An exact inverse is n times as long.
            Kind::Exact(a) => n * (1 + n * (a.size().1 as usize + field.polynomial().bits()) / 64),
        }
    }

    /// The rational number, if it is exact and is written as one.
    pub fn as_rational(&self) -> Option<RBig> {
        match self.kind() {
            Kind::Exact(a) => a.constant(),
            Kind::Approximate(_) => None,
        }
    }

    /// Hashes the valuation and the first digits of an exact element, in a form that depends on the
    /// field alone. So those that [`Element::equals`] finds equal agree, whatever their own forms.
    pub fn hash_value(&self, state: &mut impl Hasher) -> Result<()> {
        let (field, value) = (self.field(), self.floor()?);
        // With an exact F, a constructed field is equal to that of its polynomial.
        let is_only_a_tower = field.tower().is_some() && field.exact_monic().is_none();
        let form = if is_only_a_tower { Form::Tower } else { Form::X };
        value.hash(state);
        let cut = self.in_form(form).and_then(|a| a.blurred(field.default_goal(form, value)));
        match cut.and_then(|a| a.written(form).map(|a| a.entries.hash(state))) {
            // What cannot be converted cannot be compared with the other form either.
            Err(Error::Limit(_) | Error::Precision(_)) => Ok(()),
            done => done,
        }
    }
}

#[doc(hidden)]
impl Field {
    /// The element that was held so.
    pub fn restored(&self, held: Held) -> Result<Element> {
        let working = Working::usual(self);
        let center = match held.form {
            Form::X => {
                let a = held.rows.coefficients().first().cloned().unwrap_or_default();
                working.polynomial(a, None)?
            }
            Form::Tower => working.bivariate(held.rows, None)?,
        };
        let Some((value, digits)) = held.error else { return Ok(center.asked_in(held.letters)) };
        for size in [value / self.e(), digits.unwrap_or(0)] {
            self.check_digits(self.degree(), size, "this precision")?;
        }
        let error = self.settled(Uncertainty { value, digits });
        Ok(self.wrap(held.letters, center.approximation(held.form, error)?))
    }
}
