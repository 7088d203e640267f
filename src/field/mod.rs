//! Finite extensions of Q_p, and their elements.
//!
//! A field knows its source, and finds the rest once, on demand. Inside, the variable is the
//! integral y = p^s·x of the OM algorithm, and a *value* is a valuation in whole units of 1/e.

mod approximation;
mod arithmetic;
mod basis;
mod conversion;
mod coordinates;
mod element;
mod embeddings;
mod exact;
pub(crate) mod extension;
mod found_tower;
mod frobenius;
mod functions;
mod held;
mod norms;
mod operators;
mod polynomials;
mod presentation;
mod ramification;
mod random;
mod residues;
mod source;
#[cfg(test)]
pub(crate) mod tests;
mod towers;
mod uncertainty;
mod working;

use std::fmt;
use std::sync::Arc;

use dashu_int::UBig;

pub(crate) use coordinates::Chart;
pub use element::{Element, Form};
pub use embeddings::Embedding;
pub use functions::Expansion;
pub use held::Held;
pub use polynomials::FactorOver;
pub use polynomials::PolynomialOver;
pub(crate) use polynomials::Recipe;
pub use ramification::Break;
pub(crate) use uncertainty::Uncertainty;
pub(crate) use working::Working;

use crate::arith::int::log2;
use crate::construct::Tower;
use crate::error::{Result, ensure};
use crate::number::padic::PadicPolynomial;
use crate::number::polynomial::Polynomial;
use crate::number::valuation::Valuation;
use crate::om::{Analysis, Goal};
use crate::runtime::cached::Cached;
use crate::runtime::limits;
use source::Source;

/// The digits of a result that cannot be exact, unless others are asked for.
pub const DEFAULT_DIGITS: usize = 20;

/// The field Q_p\[x\]/(F), however it was given. Cloning is cheap.
///
/// If F has terms O(p^k), every answer holds for each polynomial within that precision.
///
/// ```
/// use orthopadic::{Field, Natural, Polynomial};
///
/// let field = Field::new(&Natural::from(3u8), &"x^4 - 3x^2 + 18".parse()?)?;
/// assert_eq!((field.ramification_index(), field.residue_degree()), (2, 2));
///
/// let a = field.element(Polynomial::from_integers([3, 0, 1]))?;
/// assert_eq!(a.inverse()?.valuation()?.to_string(), "-1");
/// # Ok::<(), orthopadic::Error>(())
/// ```
#[derive(Clone)]
pub struct Field {
    parts: Arc<Parts>,
    variable: Option<Arc<str>>,
    extension: Option<Arc<extension::Extension>>,
}

struct Parts {
    p: UBig,
    ramification: usize,
    defining: PadicPolynomial,
    source: Source,
    /// The s of y = p^s·x.
    scale: i64,
    /// A lower bound, where F is known to too few digits or has degree 1.
    value_of_y: i64,
    /// Whether the powers of x span the integers, so that digits and values say the same.
    spans_integers: bool,
    /// For [`Goal::Frames`].
    framed: Cached<Analysis>,
    /// For [`Goal::Everything`].
    analysis: Cached<Analysis>,
    /// The vertices of the ramification polygon.
    polygon: Cached<Vec<(usize, i64)>>,
    residue_field: Cached<crate::arith::finite::extension::Extension>,
    presentation: presentation::Caches,
    conversion: conversion::Caches,
    layout: Cached<towers::Layout>,
    towers: found_tower::Caches,
    relations: exact::Caches,
}

impl Field {
    /// p.
    pub fn prime(&self) -> &UBig {
        &self.parts.p
    }

    /// n = ef, the degree over Q_p.
    pub fn degree(&self) -> usize {
        self.parts.defining.len() - 1
    }

    /// e.
    pub fn ramification_index(&self) -> usize {
        self.parts.ramification
    }

    /// f.
    pub fn residue_degree(&self) -> usize {
        self.degree() / self.parts.ramification
    }

    /// F, without its error terms.
    pub fn polynomial(&self) -> &Polynomial {
        self.parts.defining.center()
    }

    /// F, with its error terms.
    pub fn defining_polynomial(&self) -> &PadicPolynomial {
        &self.parts.defining
    }

    /// The digits to which every coefficient of F is given, or `None` if F is exact.
    ///
    /// A constructed field, and that of a factor of an exact polynomial, find more when they need them.
    pub fn precision(&self) -> Option<usize> {
        match self.parts.source {
            Source::Construction { digits, .. } => digits,
            _ => self.parts.defining.errors().map(|(_, k)| k.max(0) as usize).min(),
        }
    }

    /// The same field, in which `name` also stands for x.
    #[must_use]
    pub fn with_variable(self, name: &str) -> Self {
        Self { variable: Some(name.into()), ..self }
    }

    /// The name in which F was written, if one was given.
    pub fn variable(&self) -> Option<&str> {
        self.variable.as_deref()
    }

    /// The construction, if the field came from one. Every field has [`Field::unramified`] and
    /// [`Field::eisenstein`].
    pub fn tower(&self) -> Option<&Tower> {
        match &self.parts.source {
            Source::Construction { tower, .. } => Some(tower),
            _ => None,
        }
    }

    /// The exact polynomial and the number of its factor, if the field is that of one factor.
    pub fn factor_source(&self) -> Option<(&Polynomial, usize)> {
        match &self.parts.source {
            Source::Factor(part) => Some((part.whole.polynomial().center(), part.number)),
            _ => None,
        }
    }

    /// What the OM algorithm finds for F. It takes as many digits of F as it needs and can get.
    ///
    /// # Errors
    /// If that is over a limit, or the digits of F do not determine the discriminant.
    pub fn analysis(&self) -> Result<&Analysis> {
        self.parts.analysis.get_or_try(|| self.analysed(Goal::Everything))
    }

    /// The same, but the discriminant is left as zero unless it was already known.
    pub(crate) fn framed(&self) -> Result<&Analysis> {
        self.parts.framed.get_or_try(|| self.analysed(Goal::Frames))
    }

    /// An Okutsu frame; see [`Factor::frame`](crate::Factor::frame).
    ///
    /// # Errors
    /// If finding it is over a limit.
    pub fn frame(&self) -> Result<Vec<(Polynomial, Valuation)>> {
        Ok(self.tables()?.frame().unscaled(self.prime(), self.parts.scale))
    }

    /// Refuses digits that are none, or over the limit for elements of this field.
    ///
    /// # Errors
    /// In those cases.
    pub fn check_precision(&self, digits: usize) -> Result<()> {
        limits::check_precision(digits)?;
        self.check_digits(self.degree(), digits as i64, "this precision")
    }

    /// e, which is the value of p.
    pub(crate) fn e(&self) -> i64 {
        self.parts.ramification as i64
    }

    pub(crate) fn valuation(&self, value: Option<i64>) -> Valuation {
        value.map_or(Valuation::INFINITY, |value| Valuation::new(value, self.parts.ramification))
    }

    /// Refuses an element of another field.
    pub(crate) fn check_owns(&self, element: &Element) -> Result<()> {
        ensure!(self == element.field(), Invalid, "the elements lie in two different fields");
        Ok(())
    }

    /// Refuses `what` if this many coefficients of this many digits are over a limit.
    fn check_digits(&self, length: usize, digits: i64, what: &str) -> Result<()> {
        limits::check_polynomial(length, digits.unsigned_abs() as f64 * log2(self.prime()), what)
    }
}

/// Fields are equal when they have the same p and the same monic F. If F is not exact, they must
/// also have the same error terms and come from the same tower or polynomial, if any.
impl PartialEq for Field {
    fn eq(&self, other: &Self) -> bool {
        let (a, b) = (&self.parts, &other.parts);
        Arc::ptr_eq(a, b)
            || (a.p == b.p
                && a.scale == b.scale
                && match (self.exact_monic(), other.exact_monic()) {
                    (None, None) => a.source.is_same(&b.source),
                    (own, other) => own == other,
                })
    }
}

impl Eq for Field {}

impl fmt::Debug for Field {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (p, e, f) = (self.prime(), self.ramification_index(), self.residue_degree());
        write!(out, "Field {{ p: {p}, e: {e}, f: {f} }}")
    }
}
