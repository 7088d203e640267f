//! The working precision: what happens when a result of exact operands cannot be exact, and how a
//! computation is brought to the digits that were asked for.

use std::cell::Cell;

use super::approximation::Approximation;
use super::element::{Kind, least_term};
use super::exact::{Budget, Exact};
use super::{Element, Field, Form, Uncertainty};
use crate::arith::int::ceiling_div;
use crate::error::{Error, Result};
use crate::number::bivariate::Bivariate;
use crate::number::padic::PadicPolynomial;
use crate::number::polynomial::Polynomial;
use crate::runtime::limits;

/// Where digits are asked for, results stay exact up to 8 kB. Otherwise those in θ and π do up to 8 MB.
const WHEN_ASKED: Budget = Budget((1 << 16) as f64);
const IN_A_LARGE_TOWER: Budget = Budget((1 << 26) as f64);
/// How often the working digits are quadrupled when they leave a step undecided.
const RETRIES: usize = 2;

/// The arithmetic of one field at a working precision.
pub(crate) struct Working<'a> {
    pub(super) field: &'a Field,
    /// The relative digits of a result of exact operands that is not exact. `None` for the default.
    digits: Option<usize>,
    /// Whether digits were asked for, so that exactness is worth nothing.
    is_asked: bool,
    /// Whether `digits` has limited a result.
    was_used: Cell<bool>,
}

impl<'a> Working<'a> {
    /// Exact where that is possible, and otherwise with the field's default digits.
    pub(crate) fn usual(field: &'a Field) -> Self {
        Self { field, digits: None, is_asked: false, was_used: Cell::new(false) }
    }

    /// With these relative digits, and exact only where that is cheap.
    pub(crate) fn to(field: &'a Field, digits: usize) -> Self {
        Self { field, digits: Some(digits), is_asked: true, was_used: Cell::new(false) }
    }

    /// Computes in another field with the same digits.
    pub(super) fn in_field<T>(&self, field: &Field, compute: impl FnOnce(&Working<'_>) -> T) -> T {
        let digits = self.digits.or(Some(self.field.default_digits()));
        let other = Working { field, digits, is_asked: self.is_asked, was_used: Cell::new(false) };
        let found = compute(&other);
        self.was_used.set(self.was_used() || other.was_used());
        found
    }

    /// Whether the working digits have limited a result.
    pub(crate) fn was_used(&self) -> bool {
        self.was_used.get()
    }

    pub(crate) fn field(&self) -> &'a Field {
        self.field
    }

    pub(crate) fn is_asked(&self) -> bool {
        self.is_asked
    }

    /// The relative precision, as a value, to give a result that cannot be exact.
    pub(crate) fn relative(&self) -> i64 {
        self.was_used.set(true);
        self.digits.unwrap_or_else(|| self.field.default_digits()) as i64 * self.field.e()
    }

    pub(super) fn budget(&self, form: Form) -> Budget {
        match form {
            _ if self.is_asked => WHEN_ASKED,
            Form::Tower if !self.field.has_exact_roots() => IN_A_LARGE_TOWER,
            _ => Budget::UNLIMITED,
        }
    }

    /// An element that is not an exact zero, in this form. If it is exact, it gets the working digits.
    pub(super) fn approximate(&self, a: &Element, form: Form) -> Result<Approximation> {
        match a.kind() {
            Kind::Approximate(own) => a.approximation(form, own.error),
            Kind::Exact(_) => a.relative_to(form, self.relative()),
        }
    }

    /// As [`Field::element`].
    pub(crate) fn element(&self, polynomial: PadicPolynomial) -> Result<Element> {
        let field = self.field;
        polynomial.check_prime(field.prime())?;
        let x = field.value_of_x();
        let error = polynomial.errors().map(|(i, k)| k * field.e() + i as i64 * x).min();
        self.polynomial(polynomial.into_center(), error.map(Uncertainty::of_value))
    }

    /// The value at x of a polynomial of any degree, plus an unknown part.
    pub(crate) fn polynomial(&self, a: Polynomial, error: Option<Uncertainty>) -> Result<Element> {
        let field = self.field;
        if a.len() <= field.degree() {
            let exact = field.exact(a);
            return error.map_or(Ok(exact.clone()), |error| exact.blurred(error));
        }
        if field.parts.scale > 0 {
            field.check_digits(a.len(), field.parts.scale * a.len() as i64, "reducing modulo F")?;
        }
        let a = field.in_y(&a);
        let bits =
            a.bits() as f64 + ((a.len() - field.degree()) * field.polynomial().bits()) as f64;
        if error.is_none()
            && field.exact_modulus().is_some()
            && self.budget(Form::X).allows(a.len(), bits)
            && let Some(exact) = field.reduced_in_y(a.clone().into_owned())?
        {
            return Ok(field.wrap(Form::X, Exact::X(exact)));
        }
        let (content, least) =
            (a.content_valuation(field.prime()).unwrap_or(0), least_term(field, &a));
        let doubt = field.reduction_error(|| Ok((content, least)))?;
        let given = error.map(|error| error.value).into_iter().chain(doubt).min();
        let value = given.unwrap_or_else(|| least + self.relative());
        let found = field.approximate_in_y(&a, ceiling_div(value, field.e()))?;
        Ok(field.wrap(Form::X, found.with_error(Uncertainty::of_value(value))))
    }

    /// The value at θ and π of a polynomial of any degrees, plus an unknown part.
    pub(crate) fn bivariate(&self, a: Bivariate, error: Option<Uncertainty>) -> Result<Element> {
        let field = self.field;
        let budget = if error.is_some() { Budget(0.0) } else { self.budget(Form::Tower) };
        let exact = match field.reduced_rows(a.clone(), budget)? {
            Some(rows) => Some(Exact::Tower(rows)),
            None if field.tower().is_none() => field.rows_exactly_in_x(&a, budget)?.map(Exact::X),
            None => None,
        };
        if let Some(exact) = exact {
            let exact = field.wrap(Form::Tower, exact);
            return error.map_or(Ok(exact.clone()), |error| exact.blurred(error));
        }
        let least = field.exact_value(&Exact::Tower(a.clone()))?.unwrap_or(0);
        let value = error.map_or_else(|| least + self.relative(), |error| error.value);
        let found = field.approximate_rows(
            &a,
            field.preferred(Form::Tower),
            ceiling_div(value, field.e()),
        )?;
        let error = Uncertainty::of_value(value.min(found.error.value));
        Ok(field.wrap(Form::Tower, found.with_error(error)))
    }
}

impl Field {
    /// Runs `compute` with as many working digits as it takes to give its result `digits`.
    ///
    /// The result is then cut to those digits in `form`, or in its own form: in x both its
    /// coefficients and its unknown part have them, as far as the input allows. Without `digits`, a
    /// result is exact if it can be, and otherwise has the default digits past its valuation's floor.
    pub(crate) fn evaluate(
        &self,
        digits: Option<usize>,
        form: Option<Form>,
        mut compute: impl FnMut(&Working<'_>) -> Result<Element>,
    ) -> Result<Element> {
        digits.map_or(Ok(()), limits::check_precision)?;
        if digits.is_none() && self.doubt().is_some() {
            return compute(&Working::usual(self));
        }
        let wanted = digits.unwrap_or_else(|| self.default_digits());
        let (mut working, mut retries, mut reached) = (wanted, 0, None);
        loop {
            let (is_asked, was_used) = (digits.is_some(), Cell::new(false));
            let at = Working { field: self, digits: Some(working), is_asked, was_used };
            let a = match compute(&at) {
                Err(Error::Precision(_)) if at.was_used.get() && retries < RETRIES => {
                    (working, retries) = (4 * working, retries + 1);
                    continue;
                }
                found => found?,
            };
            if digits.is_none() && (a.is_exact() || !at.was_used.get()) {
                return Ok(a);
            }
            let form = form.unwrap_or(a.form());
            let goal = match (digits, a.kind()) {
                (None, Kind::Approximate(found)) => self.default_goal(form, found.known_value()),
                _ => self.goal(form, wanted as i64),
            };
            let (error, missing) = (a.error().map(|error| error.value), self.missing(&a, goal));
            // If more working digits gained nothing, it is the input that sets the limit.
            if missing == 0 || !at.was_used.get() || error <= reached {
                return a.blurred(goal);
            }
            (working, reached) = (working + missing, error);
        }
    }

    /// How many more digits an element needs to reach a goal.
    fn missing(&self, a: &Element, goal: Uncertainty) -> usize {
        let gap = |error: Uncertainty| self.reach(goal).map_or(0, |k| k * self.e()) - error.value;
        ceiling_div(a.error().map_or(0, gap).max(0), self.e()) as usize
    }

    /// The same for these digits in x.
    pub(crate) fn shortfall(&self, a: &Element, digits: usize) -> usize {
        self.missing(a, self.goal(Form::X, digits as i64))
    }

    /// The unknown part of something that has these digits in a form. In x, a root that is not
    /// integral needs more of them in the coefficients.
    pub(super) fn goal(&self, form: Form, digits: i64) -> Uncertainty {
        if form == Form::Tower {
            return Uncertainty::of_value(digits * self.e());
        }
        let lost = ceiling_div(-self.uncertainty_of_digits(0).value, self.e());
        self.settled(self.uncertainty_of_digits(digits + lost))
    }

    /// The same for the default digits, counted from a positive value rounded down.
    pub(super) fn default_goal(&self, form: Form, value: Option<i64>) -> Uncertainty {
        self.goal(form, self.default_digits() as i64 + value.unwrap_or(0).max(0) / self.e())
    }
}
