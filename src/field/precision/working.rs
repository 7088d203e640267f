//! The working precision: what happens when a result of exact operands cannot be exact.

use std::cell::Cell;

use crate::arith::int::ceiling_div;
use crate::error::Result;
use crate::field::element::approximation::Approximation;
use crate::field::element::exact::{Budget, Exact};
use crate::field::element::{Kind, least_term};
use crate::field::{Element, Field, Form, Uncertainty};
use crate::number::bivariate::Bivariate;
use crate::number::padic::PadicPolynomial;
use crate::number::polynomial::Polynomial;

/// Where digits are asked for, results stay exact up to 8 kB. Otherwise those in θ and π do up to 8 MB.
const WITH_A_GOAL: Budget = Budget((1 << 16) as f64);
const IN_A_LARGE_TOWER: Budget = Budget((1 << 26) as f64);

/// The arithmetic of one field at a working precision.
pub(crate) struct Working<'a> {
    pub(in crate::field) field: &'a Field,
    /// The relative digits of a result of exact operands that is not exact. `None` for the default.
    digits: Option<usize>,
    /// Whether digits were asked for, so that exactness is worth nothing.
    has_goal: bool,
    /// Whether `digits` has limited a result.
    was_used: Cell<bool>,
    /// Whether no error term has come from the input.
    is_exact: Cell<bool>,
}

impl<'a> Working<'a> {
    /// Exact where that is possible, and otherwise with the field's default digits.
    pub(crate) fn usual(field: &'a Field) -> Self {
        Self { digits: None, ..Self::with(field, 0, false) }
    }

    /// With these relative digits, and exact only where that is cheap.
    pub(crate) fn to(field: &'a Field, digits: usize) -> Self {
        Self::with(field, digits, true)
    }

    pub(super) fn with(field: &'a Field, digits: usize, has_goal: bool) -> Self {
        let (was_used, is_exact) = (Cell::new(false), Cell::new(field.doubt().is_none()));
        Self { field, digits: Some(digits), has_goal, was_used, is_exact }
    }

    /// Computes in another field with the same digits.
    pub(crate) fn in_field<T>(&self, field: &Field, compute: impl FnOnce(&Working<'_>) -> T) -> T {
        let digits = self.digits.unwrap_or_else(|| self.field.default_digits());
        let other = Working::with(field, digits, self.has_goal);
        let found = compute(&other);
        self.was_used.set(self.was_used() || other.was_used());
        self.note_input(other.is_exact());
        found
    }

    /// Whether no error term has come from the input so far.
    pub(crate) fn is_exact(&self) -> bool {
        self.is_exact.get()
    }

    pub(crate) fn note_input(&self, is_exact: bool) {
        self.is_exact.set(self.is_exact() && is_exact);
    }

    /// Whether the working digits have limited a result.
    pub(crate) fn was_used(&self) -> bool {
        self.was_used.get()
    }

    pub(crate) fn field(&self) -> &'a Field {
        self.field
    }

    pub(crate) fn has_goal(&self) -> bool {
        self.has_goal
    }

    /// The relative precision, as a value, to give a result that cannot be exact.
    pub(crate) fn relative(&self) -> i64 {
        self.was_used.set(true);
        self.digits.unwrap_or_else(|| self.field.default_digits()) as i64 * self.field.e()
    }

    /// The same in digits.
    pub(crate) fn digits(&self) -> usize {
        (self.relative() / self.field.e()) as usize
    }

    /// For a result that is held in one form, and written in these letters. What is written in x
    /// is exact in the tower only so that short questions are decided.
    pub(in crate::field) fn budget_in(&self, form: Form, letters: Form) -> Budget {
        if letters < form && self.field.exact_modulus().is_none() {
            WITH_A_GOAL
        } else {
            self.budget(form)
        }
    }

    pub(in crate::field) fn budget(&self, form: Form) -> Budget {
        match form {
            _ if self.has_goal => WITH_A_GOAL,
            Form::Tower if !self.field.has_exact_roots() => IN_A_LARGE_TOWER,
            _ => Budget::UNLIMITED,
        }
    }

    /// An element that is not an exact zero, in this form. If it is exact, it gets the working digits.
    pub(in crate::field) fn approximate(&self, a: &Element, form: Form) -> Result<Approximation> {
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
        self.note_input(error.is_none());
        if a.len() <= field.degree() {
            let exact = field.exact(a);
            return error.map_or(Ok(exact.clone()), |error| exact.plus_error(error));
        }
        if field.model.scale > 0 {
            field.check_digits(a.len(), field.model.scale * a.len() as i64, "reducing modulo F")?;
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
        if error.is_none()
            && field.exact_modulus().is_none()
            && field.native_form() == Form::Tower
            && let Some(rows) =
                field.exactly_in(&Exact::X(a.clone().into_owned()), Form::Tower, WITH_A_GOAL)?
        {
            return Ok(field.wrap(Form::X, rows.into_owned()));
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
        self.note_input(error.is_none());
        let budget = if error.is_some() { Budget(0.0) } else { self.budget(Form::Tower) };
        let exact = match field.reduced_rows(a.clone(), budget)? {
            Some(rows) => Some(Exact::Tower(rows)),
            None if field.native_form() == Form::X => {
                field.rows_exactly_in_x(&a, budget)?.map(Exact::X)
            }
            None => None,
        };
        if let Some(exact) = exact {
            let exact = field.wrap(Form::Tower, exact);
            return error.map_or(Ok(exact.clone()), |error| exact.plus_error(error));
        }
        let least = field.exact_value(&Exact::Tower(a.clone()))?.unwrap_or(0);
        let value = error.map_or_else(|| least + self.relative(), |error| error.value);
        let found =
            field.approximate_rows(&a, field.native_form(), ceiling_div(value, field.e()))?;
        let error = Uncertainty::of_value(value.min(found.error.value));
        Ok(field.wrap(Form::Tower, found.with_error(error)))
    }
}
