//! Elements: how they are made, and what can be asked of them.

use std::fmt;

use dashu_int::IBig;

use super::{Blur, Field};
use crate::arith::int;
use crate::error::{Error, Result, ensure, error};
use crate::number::exact;
use crate::number::padic::PadicPolynomial;
use crate::number::polynomial::Polynomial;
use crate::number::valuation::Valuation;
use crate::runtime::cached::Cached;
use crate::runtime::limits;

/// An element of a [`Field`]: a polynomial in x of degree below n with rational coefficients,
/// perhaps plus an unknown element of at least some valuation.
///
/// Exact elements of an exact field give exact answers. Otherwise each operation bounds the unknown
/// part of its result, and a question that this leaves open is an [`Error::Precision`].
///
/// ```
/// use orthopadic::{Error, Field, Natural};
///
/// let field = Field::new(&Natural::from(3u8), &"x^2 - 3".parse()?)?;
/// let x = field.generator()?.with_precision(5)?;
/// assert_eq!(x.mul(&x)?.to_string(), "3 + O(3^(11/2))");
/// assert!(matches!(x.sub(&x)?.valuation(), Err(Error::Precision(_))));
/// # Ok::<(), orthopadic::Error>(())
/// ```
#[derive(Clone)]
pub struct Element {
    field: Field,
    center: Polynomial,
    blur: Option<Blur>,
    /// The value of `center`.
    pub(super) value: Cached<Option<i64>>,
}

impl Field {
    /// The value of a polynomial of any degree at x.
    ///
    /// A term O(p^k)·x^i stands for any element of the field that is at least as divisible.
    ///
    /// # Errors
    /// If an error term is at another prime, or the remainder modulo F is over a limit.
    pub fn element(&self, polynomial: impl Into<PadicPolynomial>) -> Result<Element> {
        let polynomial = polynomial.into();
        polynomial.check_prime(self.prime())?;
        let x = self.value_of_x();
        let error = polynomial.errors().map(|(i, k)| k * self.unit() + i as i64 * x).min();
        self.reduced(polynomial.into_center(), error.map(Blur::of_value))
    }

    /// The value of a polynomial at x, plus an unknown element of at least this valuation.
    ///
    /// # Errors
    /// If the remainder modulo F, or the precision, is over a limit.
    pub fn element_within(&self, polynomial: Polynomial, error: Valuation) -> Result<Element> {
        let size = error.fraction().map_or(0, |(above, below)| above / below as i64);
        self.check_digits(self.degree(), size, "this precision")?;
        self.reduced(polynomial, error.ceiling_in(self.0.ramification).map(Blur::of_value))
    }

    /// x, the root of F.
    ///
    /// # Errors
    /// If it is over a limit, which can happen only in degree 1.
    pub fn generator(&self) -> Result<Element> {
        self.element(Polynomial::variable())
    }

    /// For a polynomial of degree below n.
    pub(crate) fn exact(&self, center: Polynomial) -> Element {
        Element { field: self.clone(), center, blur: None, value: Cached::new() }
    }

    /// For a polynomial of degree below n.
    pub(crate) fn blurred(&self, center: Polynomial, blur: Option<Blur>) -> Result<Element> {
        let Some(blur) = blur else { return Ok(self.exact(center)) };
        let (center, blur) = self.represent(&center, blur)?;
        Ok(Element { blur: Some(blur), ..self.exact(center) })
    }

    fn reduced(&self, a: Polynomial, blur: Option<Blur>) -> Result<Element> {
        if a.len() <= self.degree() {
            return self.blurred(a, blur);
        }
        let (p, scale) = (self.prime(), self.0.scaled.scale);
        if scale > 0 {
            self.check_digits(a.len(), scale * a.len() as i64, "reducing modulo F")?;
        }
        let a = self.in_y(&a);
        let own = self.reduction_blur(|| {
            let (y, below) = (self.0.value_of_y, int::natural_valuation(a.denominator(), p));
            let term = |(c, i): (&IBig, i64)| {
                Some((int::valuation(c, p)? as i64 - below as i64) * self.unit() + i * y)
            };
            let least = a.numerators().iter().zip(0..).filter_map(term).min();
            Ok((a.content_valuation(p).unwrap_or(0), least.unwrap_or(0)))
        })?;
        let rest = match Blur::sum(blur, own) {
            Some(blur) => self.remainder_modulo(&a, blur.value)?,
            None => exact::divide(&a, &self.0.scaled.g)?.1,
        };
        self.blurred(self.in_x(rest, 0), Blur::sum(blur, own))
    }
}

impl Element {
    /// The field that it lies in.
    pub fn field(&self) -> &Field {
        &self.field
    }

    /// The element as a polynomial in x of degree below n. If it is not exact, this is a
    /// representative that does not depend on the unknown part.
    pub fn polynomial(&self) -> &Polynomial {
        &self.center
    }

    /// Whether there is no unknown part.
    pub fn is_exact(&self) -> bool {
        self.blur.is_none()
    }

    /// The least valuation that the unknown part can have; infinite for an exact element.
    pub fn error_valuation(&self) -> Valuation {
        self.field.valuation(self.blur.map(|blur| blur.value))
    }

    /// The k for which every coefficient of [`Element::polynomial`] is right modulo p^k, or `None`
    /// for an exact element.
    pub fn precision(&self) -> Option<i64> {
        self.blur?.digits
    }

    /// The same element with each coefficient known modulo p^digits at best.
    ///
    /// # Errors
    /// If `digits` is zero or over the limit.
    pub fn with_precision(&self, digits: usize) -> Result<Self> {
        limits::check_precision(digits)?;
        let blur = Blur::sum(self.blur, Some(self.field.blur_of_digits(digits as i64)));
        self.field.blurred(self.center.clone(), blur)
    }

    /// v(a), where v(p) = 1. It takes quasi-linear time, and no resultant.
    ///
    /// # Errors
    /// [`Error::Precision`] if the element cannot be told from zero.
    pub fn valuation(&self) -> Result<Valuation> {
        Ok(self.field.valuation(self.known_value("its valuation")?))
    }

    /// Whether the two are the same element.
    ///
    /// # Errors
    /// [`Error::Precision`] if they agree as far as they are known, but are not both exact, and
    /// [`Error::Invalid`] if they lie in different fields.
    pub fn equals(&self, other: &Self) -> Result<bool> {
        let difference = self.sub(other)?;
        if difference.is_exact() {
            return Ok(difference.center.is_zero());
        }
        ensure!(
            difference.floor()? < difference.blur.map(|blur| blur.value),
            Precision,
            "the elements agree up to {}, so whether they are equal is not determined",
            difference.error_term()
        );
        Ok(false)
    }

    /// The class in the residue field, as its one representative whose coordinates on the frame's
    /// basis are digits in [0, p), and zero where that basis has positive valuation.
    ///
    /// # Errors
    /// If the element is not integral, or is known to no digit.
    pub fn residue(&self) -> Result<Self> {
        if self.floor()?.is_some_and(|value| value < 0) {
            let value = self.field.valuation(self.known_value("its residue")?);
            return Err(error!(Invalid, "an element of valuation {value} has no residue"));
        }
        if self.blur.is_some_and(|blur| blur.value <= 0) {
            return Err(self.undetermined("its residue"));
        }
        Ok(self.field.exact(self.field.rounded(&self.center, 1)?))
    }

    pub(crate) fn blur(&self) -> Option<Blur> {
        self.blur
    }

    /// The value of the representative.
    pub(crate) fn center_value(&self) -> Result<Option<i64>> {
        if let Some(value) = self.value.get() {
            return Ok(*value);
        }
        let value = self.field.value_of(&self.center)?;
        Ok(*self.value.get_or_init(|| value))
    }

    /// The least value that the element can have, or `None` for an exact zero.
    pub(super) fn floor(&self) -> Result<Option<i64>> {
        Ok(self.center_value()?.into_iter().chain(self.blur.map(|blur| blur.value)).min())
    }

    /// The value, or `None` for an exact zero. If it is unknown, the error blames `question`.
    pub(crate) fn known_value(&self, question: &str) -> Result<Option<i64>> {
        let floor = self.floor()?;
        if self.blur.is_some_and(|blur| Some(blur.value) == floor) {
            return Err(self.undetermined(question));
        }
        Ok(floor)
    }

    fn undetermined(&self, question: &str) -> Error {
        let term = self.error_term();
        error!(Precision, "an element is only known to be {term}, so {question} is not determined")
            .with_hint("more digits are needed")
    }

    pub(crate) fn error_term(&self) -> String {
        let (p, error) = (self.field.prime(), self.error_valuation());
        match error.fraction() {
            Some((1, 1)) => format!("O({p})"),
            Some((_, 1)) => format!("O({p}^{error})"),
            _ => format!("O({p}^({error}))"),
        }
    }
}

/// The polynomial, and `+ O(p^v)` for an unknown part of valuation at least v.
impl fmt::Display for Element {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.blur {
            None => write!(out, "{}", self.center),
            Some(_) if self.center.is_zero() => write!(out, "{}", self.error_term()),
            Some(_) => write!(out, "{} + {}", self.center, self.error_term()),
        }
    }
}

impl fmt::Debug for Element {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "Element({self})")
    }
}
