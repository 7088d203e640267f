//! An element in x and in the tower: how it is converted, approximated and written.

use std::borrow::Cow;
use std::fmt;

use super::approximation::Approximation;
use super::exact::Exact;
use super::{Element, Form, Kind, Written};
use crate::arith::int::ceiling_div;
use crate::error::Result;
use crate::field::model::Task;
use crate::field::{Uncertainty, Working};
use crate::number::bivariate::Bivariate;
use crate::number::polynomial::Polynomial;
use crate::number::valuation::Valuation;
use crate::runtime::cached::Cached;
use crate::runtime::limits;

impl Element {
    /// The element as a polynomial in x of degree below n, right to [`Element::precision_in_x`]. If
    /// it is not exact, this is a representative that does not depend on the unknown part.
    ///
    /// # Errors
    /// If the first call converts it, as [`Element::in_form`] does, and that is over a limit.
    pub fn in_x(&self) -> Result<&Polynomial> {
        match self.kind() {
            Kind::Exact(Exact::X(a)) if a.len() <= self.field.degree() => Ok(a),
            _ => Ok(&self.written(Form::X)?.entries),
        }
    }

    /// The k for which every coefficient of [`Element::in_x`] is right modulo p^k, or `None` if they
    /// are exact.
    ///
    /// # Errors
    /// As for [`Element::in_x`].
    pub fn precision_in_x(&self) -> Result<Option<i64>> {
        Ok(self.error_in_x()?.and_then(|error| error.digits))
    }

    /// The element as a polynomial in π over Q\[t\], of degrees below e and f, and the least
    /// valuation of what that leaves out. In a constructed field it is read off.
    ///
    /// # Errors
    /// If the [conversion](Element::in_form) is over a limit.
    pub fn rows(&self) -> Result<(Bivariate, Valuation)> {
        if let Kind::Exact(Exact::Tower(rows)) = self.kind() {
            return Ok((rows.clone(), Valuation::INFINITY));
        }
        let Written { entries, error } = self.written(Form::Tower)?;
        Ok((self.field.rows_of(entries), self.field.valuation(error.map(|error| error.value))))
    }

    /// As [`Element::in_x`], but zero where that fails.
    #[deprecated(note = "use `in_x`, which reports a conversion that is over a limit")]
    pub fn polynomial(&self) -> &Polynomial {
        static ZERO: Cached<Polynomial> = Cached::new();
        self.in_x().unwrap_or_else(|_| ZERO.get_or_init(Polynomial::default))
    }

    /// As [`Element::precision_in_x`], but hugely negative where that fails.
    #[deprecated(note = "use `precision_in_x`, which reports a conversion that is over a limit")]
    pub fn precision(&self) -> Option<i64> {
        self.precision_in_x().unwrap_or(Some(-(limits::MAX_INTEGER_BITS as i64)))
    }

    /// As [`Element::rows`].
    #[deprecated(note = "use `rows`")]
    pub fn tower(&self) -> Result<(Bivariate, Valuation)> {
        self.rows()
    }

    /// An exact element that agrees with this one as far as it is known: its representative in x, or
    /// in θ and π if it came in them in a constructed field, or would lose digits in x.
    ///
    /// # Errors
    /// If it is over a limit.
    pub fn lift(&self) -> Result<Self> {
        let Some(error) = self.error() else { return Ok(self.clone()) };
        let loses_digits =
            || self.error_in_x().map(|own| own.is_some_and(|own| own.value < error.value));
        let in_tower = self.form.min(self.field.native_form()) == Form::Tower || loses_digits()?;
        self.representative(if in_tower { Form::Tower } else { Form::X })
    }

    /// The exact element that stands for it in one form.
    pub(crate) fn representative(&self, form: Form) -> Result<Self> {
        let exact = match form {
            Form::Tower => Exact::Tower(self.rows()?.0),
            Form::X => Exact::X(self.in_x()?.clone()),
        };
        Ok(self.field.wrap(self.form, exact))
    }

    /// The bounds on what [`Element::in_x`] leaves out.
    pub(crate) fn error_in_x(&self) -> Result<Option<Uncertainty>> {
        match self.kind() {
            Kind::Exact(Exact::X(a)) if a.len() <= self.field.degree() => Ok(None),
            _ => Ok(self.written(Form::X)?.error),
        }
    }

    pub(in crate::field) fn written(&self, form: Form) -> Result<&Written> {
        Ok(self.data.written[form as usize].get_or_try(|| self.write(form).map(Box::new))?)
    }

    /// The same element, held and written in these letters.
    ///
    /// An exact element stays exact where its entries in that form are rational and of moderate
    /// size; θ and π are exact in x up to a degree of about 250. Otherwise it gets the field's
    /// default digits, counted from its valuation if that is positive.
    ///
    /// In a constructed field, a term a(θ)·b(π) is written in x for a few products, and any element
    /// is a sum of min(e, f) such terms. The way back costs about as much. In any other field both
    /// ways take O(n²) operations, after O(n³) for the first conversion to the tower.
    ///
    /// # Errors
    /// If the conversion is over a limit.
    pub fn in_form(&self, form: Form) -> Result<Self> {
        let field = self.field();
        let error = match self.kind() {
            Kind::Approximate(a) if a.form() == form => return Ok(self.in_letters(form)),
            Kind::Approximate(a) => a.error,
            Kind::Exact(a) => {
                let budget = Working::usual(field).budget(Form::Tower);
                let exact = field.exactly_in(a, form, budget)?;
                match exact.filter(|a| !matches!(&**a, Exact::X(a) if a.len() > field.degree())) {
                    Some(Cow::Borrowed(_)) => return Ok(self.in_letters(form)),
                    Some(Cow::Owned(a)) => return Ok(field.wrap(form, a)),
                    None if self.is_exact_zero()? => {
                        return field.exact(Polynomial::default()).in_form(form);
                    }
                    None => field.default_goal(form, self.floor()?),
                }
            }
        };
        Ok(field.wrap(form, self.approximation(form, error)?))
    }

    /// The same element plus an unknown part.
    pub(crate) fn plus_error(&self, error: Uncertainty) -> Result<Self> {
        let (field, error) = (self.field(), self.field().normalized(error));
        let form = if error.digits.is_some() { Form::X } else { self.working_form() };
        Ok(field.wrap(self.form(), self.approximation(form, error)?))
    }

    /// The form in which arithmetic on it is done if that is not exact.
    pub(in crate::field) fn working_form(&self) -> Form {
        self.field.form_for(Task::Arithmetic, &[self])
    }

    /// The value of the unknown part over the element's, or `None` for an exact element.
    pub(crate) fn relative_precision(&self) -> Option<i64> {
        match self.kind() {
            Kind::Exact(_) => None,
            Kind::Approximate(a) => Some(a.error.value - a.floor()),
        }
    }

    /// An element that is not an exact zero, with at most this relative precision.
    pub(in crate::field) fn relative_to(&self, form: Form, relative: i64) -> Result<Approximation> {
        self.approximation(form, Uncertainty::of_value(self.floor()?.unwrap_or(0) + relative))
    }

    /// The element in a form, plus an unknown part whose bounds are settled.
    pub(in crate::field) fn approximation(
        &self,
        form: Form,
        error: Uncertainty,
    ) -> Result<Approximation> {
        let field = self.field();
        let mut error = self.error().map_or(Ok(error), |own| field.combined(own, error))?;
        if form == Form::Tower {
            error.digits = None;
        }
        let center = match self.kind() {
            Kind::Approximate(a) if a.form() == form => return Ok(a.with_error(error)),
            Kind::Approximate(a) => Cow::Owned(field.center(a)),
            Kind::Exact(a) => Cow::Borrowed(a),
        };
        let reach = field.reach(error)?;
        let found = match (&*center, form) {
            (Exact::Tower(rows), _) => field.approximate_rows(rows, form, reach)?,
            (Exact::X(a), Form::X) => field.approximate_in_y(&field.in_y(a), reach)?,
            (Exact::X(a), Form::Tower) => field.approximate_in_tower(a, reach)?,
        };
        // Only the error terms of F make a conversion fall short.
        if found.error.value < reach * field.e() {
            error = field.combined(error, found.error)?;
        }
        Ok(found.into_error(error))
    }

    fn write(&self, form: Form) -> Result<Written> {
        let (field, held) = (self.field(), self.in_form(form)?);
        let (entries, error) = match held.kind() {
            Kind::Exact(Exact::X(a)) => (a.clone(), None),
            Kind::Exact(Exact::Tower(rows)) => (field.entries_of(rows), None),
            Kind::Approximate(a) => match field.center(a) {
                Exact::X(center) => {
                    let (center, error) = field.represent(&center, a.error)?;
                    (center, Some(error))
                }
                Exact::Tower(rows) => {
                    let kept = |j: i64| ceiling_div(a.error.value - j, field.e());
                    field.check_digits(
                        field.degree(),
                        kept(0) - a.shift.min(0),
                        "this precision",
                    )?;
                    let cut = |(row, j): (&Polynomial, i64)| row.truncated(field.prime(), kept(j));
                    let rows =
                        Bivariate::new(rows.coefficients().iter().zip(0..).map(cut).collect());
                    (field.entries_of(&rows), Some(a.error))
                }
            },
        };
        Ok(Written { entries, error })
    }
}

/// The polynomial in x, and `+ O(p^v)` for an unknown part of valuation at least v. Where it cannot be
/// written in x, the cause stands in its place.
impl fmt::Display for Element {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let term =
            |error: Uncertainty| self.field.error_term(self.field.valuation(Some(error.value)));
        match self.in_x().and_then(|center| Ok((center, self.error_in_x()?.map(term)))) {
            Ok((center, None)) => write!(out, "{center}"),
            Ok((center, Some(term))) if center.is_zero() => write!(out, "{term}"),
            Ok((center, Some(term))) => write!(out, "{center} + {term}"),
            Err(error) => write!(out, "<{}>", error.cause()),
        }
    }
}

impl fmt::Debug for Element {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "Element({self})")
    }
}
