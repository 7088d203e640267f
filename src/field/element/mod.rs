//! Elements, and what can be asked of them.

pub(super) mod approximation;
mod arithmetic;
pub(super) mod chart;
pub(super) mod exact;
mod forms;
pub(super) mod lifts;
mod make;
mod operators;
mod random;
pub(crate) mod stored;

use std::sync::Arc;

pub(super) use make::least_term;

use crate::error::{Error, Result, error};
use crate::field::element::approximation::Approximation;
use crate::field::element::exact::Exact;
use crate::field::{Field, Uncertainty};
use crate::number::polynomial::Polynomial;
use crate::number::valuation::Valuation;
use crate::runtime::cached::Cached;
use crate::runtime::limits;

/// The letters in which an element is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Form {
    /// A polynomial in x, of degree below n.
    X,
    /// A polynomial in θ and π, of degrees below f and e.
    Tower,
}

/// An element of a [`Field`]: a polynomial with rational coefficients, in x or in θ and π, perhaps
/// plus an unknown element of at least some valuation. Cloning is cheap.
///
/// It stays in the [`Form`] in which it came, and is converted when that is asked for. Exact
/// elements give exact answers where the field allows. Otherwise each operation bounds the unknown
/// part of its result, and a question that this leaves open is an [`Error::Precision`].
///
/// The operators `+`, `-`, `*` and `/` panic where the methods of the same names return an error.
///
/// ```
/// use orthopadic::{Error, Field, Natural};
///
/// let field = Field::new(&Natural::from(3u8), &"x^2 - 3".parse()?)?;
/// let x = field.generator()?.with_precision(5)?;
/// assert_eq!((&x * &x).to_string(), "3 + O(3^(11/2))");
/// assert!(matches!(x.sub(&x)?.valuation(), Err(Error::Precision(_))));
/// # Ok::<(), orthopadic::Error>(())
/// ```
#[derive(Clone)]
pub struct Element {
    field: Field,
    form: Form,
    data: Arc<Data>,
}

struct Data {
    kind: Kind,
    /// The value of an exact element.
    value: Cached<Option<i64>>,
    /// By form.
    written: [Cached<Box<Written>>; 2],
}

pub(in crate::field) enum Kind {
    Exact(Exact),
    Approximate(Approximation),
}

/// The entries of an element in one form, without any digit that its unknown part could change.
pub(in crate::field) struct Written {
    /// The coefficients in x, or that of θ^i·π^j at the place j·f + i.
    pub(in crate::field) entries: Polynomial,
    /// In x, its digits are filled in.
    pub(in crate::field) error: Option<Uncertainty>,
}

impl From<Exact> for Kind {
    fn from(a: Exact) -> Self {
        Self::Exact(a)
    }
}

impl From<Approximation> for Kind {
    fn from(a: Approximation) -> Self {
        Self::Approximate(a)
    }
}

impl Element {
    /// The field that it lies in.
    pub fn field(&self) -> &Field {
        &self.field
    }

    /// The letters in which it came: [`Form::Tower`] if θ or π went into it.
    pub fn form(&self) -> Form {
        self.form
    }

    /// Whether there is no unknown part.
    ///
    /// An exact element in θ and π, or in the field of a factor, may still have a
    /// [precision](Element::precision_in_x) when it is written in x.
    pub fn is_exact(&self) -> bool {
        matches!(self.kind(), Kind::Exact(_))
    }

    /// The least valuation that the unknown part can have; infinite for an exact element.
    pub fn error_valuation(&self) -> Valuation {
        self.field.valuation(self.error().map(|error| error.value))
    }

    /// The same element with each coefficient in x known modulo p^digits at best.
    ///
    /// # Errors
    /// If `digits` is zero or over the limit.
    pub fn with_precision(&self, digits: usize) -> Result<Self> {
        limits::check_precision(digits)?;
        self.plus_error(self.field.uncertainty_of_digits(digits as i64))
    }

    /// The same element plus an unknown one of at least this valuation.
    ///
    /// # Errors
    /// If that is over a limit.
    pub fn within(&self, error: Valuation) -> Result<Self> {
        self.field
            .uncertainty(error)?
            .map_or_else(|| Ok(self.clone()), |error| self.plus_error(error))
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
    /// [`Error::Precision`] if they agree as far as they are known, but their difference is not
    /// exact, and [`Error::Invalid`] if they lie in different fields.
    pub fn equals(&self, other: &Self) -> Result<bool> {
        let difference = self.sub(other)?;
        match difference.kind() {
            Kind::Exact(_) => difference.is_exact_zero(),
            Kind::Approximate(a) if a.known_value().is_some() => Ok(false),
            Kind::Approximate(_) => Err(error!(
                Precision,
                "the elements agree up to {}, so whether they are equal is not determined; \
                 is_equal_to and is_zero compare as far as the digits are known",
                difference.error_term()
            )),
        }
    }

    /// Whether it is zero as far as it is known.
    ///
    /// # Errors
    /// If deciding that for an exact element is over a limit.
    pub fn is_zero(&self) -> Result<bool> {
        match self.kind() {
            Kind::Exact(_) => self.is_exact_zero(),
            Kind::Approximate(a) => Ok(a.known_value().is_none()),
        }
    }

    /// Whether the two agree as far as both are known.
    ///
    /// # Errors
    /// If they lie in different fields.
    ///
    /// ```
    /// let two = orthopadic::Field::rationals(&7u8.into())?.parse("2")?;
    /// let square = two.sqrt()?.pow(&2.into())?;
    /// assert!(square.is_equal_to(&two)? && square.equals(&two).is_err());
    /// # Ok::<(), orthopadic::Error>(())
    /// ```
    pub fn is_equal_to(&self, other: &Self) -> Result<bool> {
        self.sub(other)?.is_zero()
    }

    /// The rational number, if it is exact and is written as one.
    pub fn as_rational(&self) -> Option<dashu_ratio::RBig> {
        match self.kind() {
            Kind::Exact(a) => a.constant(),
            Kind::Approximate(_) => None,
        }
    }

    /// About the count of the coefficients that it holds, and their bits.
    pub(crate) fn size(&self) -> (usize, f64) {
        match self.kind() {
            Kind::Exact(a) => a.size(),
            Kind::Approximate(a) => {
                let width = a.ring.scalars().width();
                (a.residues.len() / width, 64.0 * width as f64)
            }
        }
    }

    pub(in crate::field) fn kind(&self) -> &Kind {
        &self.data.kind
    }

    /// The form in which it is held, which may not be that in which it came.
    #[inline]
    pub(crate) fn held_form(&self) -> Form {
        match self.kind() {
            Kind::Exact(a) => a.form(),
            Kind::Approximate(a) => a.form(),
        }
    }

    /// The same element, for a field that differs from its own only in its names.
    pub(crate) fn moved_to(&self, field: &Field) -> Self {
        Self { field: field.clone(), form: self.form, data: self.data.clone() }
    }

    /// The same element, to be written in other letters.
    pub(in crate::field) fn in_letters(&self, form: Form) -> Self {
        Self { form, ..self.clone() }
    }

    pub(crate) fn error(&self) -> Option<Uncertainty> {
        match self.kind() {
            Kind::Exact(_) => None,
            Kind::Approximate(a) => Some(a.error),
        }
    }

    pub(crate) fn is_exact_zero(&self) -> Result<bool> {
        Ok(match self.kind() {
            Kind::Exact(Exact::X(a)) if a.len() > self.field.degree() => self.floor()?.is_none(),
            Kind::Exact(a) => a.constant().is_some_and(|c| c.is_zero()),
            Kind::Approximate(_) => false,
        })
    }

    /// The least value that the element can have, or `None` for an exact zero.
    pub(crate) fn floor(&self) -> Result<Option<i64>> {
        match self.kind() {
            Kind::Exact(a) => self.data.value.get_or_try(|| self.field.exact_value(a)).copied(),
            Kind::Approximate(a) => Ok(Some(a.floor())),
        }
    }

    /// The value, or `None` for an exact zero. If it is unknown, the error blames `question`.
    pub(crate) fn known_value(&self, question: &str) -> Result<Option<i64>> {
        match self.kind() {
            Kind::Approximate(a) if a.known_value().is_none() => Err(self.undetermined(question)),
            _ => self.floor(),
        }
    }

    pub(in crate::field) fn undetermined(&self, question: &str) -> Error {
        let term = self.error_term();
        error!(Precision, "an element is only known to be {term}, so {question} is not determined")
            .with_remedy(crate::Remedy::MoreDigits)
    }

    pub(crate) fn error_term(&self) -> String {
        self.field.error_term(self.error_valuation())
    }
}

impl Field {
    /// O(p^error).
    pub(crate) fn error_term(&self, error: Valuation) -> String {
        match (self.prime(), error.fraction()) {
            (p, Some((1, 1))) => format!("O({p})"),
            (p, Some((_, 1))) => format!("O({p}^{error})"),
            (p, _) => format!("O({p}^({error}))"),
        }
    }
}
