//! Finite extensions of Q_p, and their elements.
//!
//! Inside, the variable is the integral y = p^s·x of the OM algorithm, and a *value* is a valuation in
//! whole units of 1/e.
//!
//! | Folder | Job |
//! |---|---|
//! | `model` | What a field was given as, its powers of x, and its tower |
//! | `precision` | Error bounds, the working precision, and the driver that raises it |
//! | `element` | Exact and approximate elements, and their arithmetic |
//! | `functions` | Roots, log, exp, Teichmüller lifts and norms |
//! | `poly` | Polynomials over a field |
//! | `map` | Embeddings, and all that concerns one field over another |
//! | `extension` | New fields, by adjoining roots |
//! | `invariants` | Ramification, the residue field and the basis |

mod element;
pub(crate) mod extension;
mod functions;
mod invariants;
mod map;
mod model;
mod poly;
mod precision;
#[cfg(test)]
pub(crate) mod tests;

use std::fmt;
use std::sync::Arc;

use dashu_int::UBig;

pub(crate) use element::chart::Chart;
pub(crate) use element::stored;
pub use element::{Element, Form};
pub use functions::Expansion;
pub use invariants::ramification::Break;
pub use invariants::residue_field::{ResidueClass, ResidueField};
pub(crate) use map::Exactly;
pub use map::{Embedding, Symmetric};
pub(crate) use poly::Recipe;
pub(crate) use poly::arithmetic::COEFFICIENT_BYTES;
pub use poly::{FactorOver, PolynomialOver};
pub use precision::at::AtPrecision;
pub(crate) use precision::driver::{Attempt, may_be_zero, refine, refine_within};
pub(crate) use precision::uncertainty::Uncertainty;
pub(crate) use precision::working::Working;

use crate::arith::int::log2;
use crate::error::{Result, ensure};
use crate::number::padic::PadicPolynomial;
use crate::number::polynomial::Polynomial;
use crate::number::valuation::Valuation;
use crate::runtime::limits;
use model::Model;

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
    model: Arc<Model>,
    variable: Option<Arc<str>>,
    theta_name: Option<Arc<str>>,
    /// The default digits, if they were chosen.
    digits: Option<usize>,
    extension: Option<Arc<extension::Extension>>,
}

/// # Invariants and names
impl Field {
    /// p.
    pub fn prime(&self) -> &UBig {
        &self.model.p
    }

    /// n = ef, the degree over Q_p.
    pub fn degree(&self) -> usize {
        self.model.defining.len() - 1
    }

    /// e.
    pub fn ramification_index(&self) -> usize {
        self.model.ramification
    }

    /// f.
    pub fn residue_degree(&self) -> usize {
        self.degree() / self.model.ramification
    }

    /// F, without its error terms.
    pub fn polynomial(&self) -> &Polynomial {
        self.model.defining.center()
    }

    /// F, with its error terms.
    pub fn defining_polynomial(&self) -> &PadicPolynomial {
        &self.model.defining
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

    /// The same field, in which `name` also stands for θ.
    #[must_use]
    pub fn with_theta_name(self, name: &str) -> Self {
        Self { theta_name: Some(name.into()), ..self }
    }

    /// The name in which H was written, if one was given.
    pub fn theta_name(&self) -> Option<&str> {
        self.theta_name.as_deref()
    }

    /// The same field, in which a result that cannot be exact has these digits, as far as the input
    /// allows. Its extensions and its JSON keep them.
    ///
    /// # Errors
    /// If they are zero or over the limit.
    ///
    /// ```
    /// let field = orthopadic::Field::rationals(&7u8.into())?.with_default_precision(3)?;
    /// assert_eq!(field.parse("sqrt(2)")?.to_string(), "108 + O(7^3)");
    /// # Ok::<(), orthopadic::Error>(())
    /// ```
    pub fn with_default_precision(self, digits: usize) -> Result<Self> {
        self.check_precision(digits).map(|()| Self { digits: Some(digits), ..self })
    }

    /// The digits that [`Field::with_default_precision`] chose, if it did.
    pub fn default_precision(&self) -> Option<usize> {
        self.digits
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
        self.model.ramification as i64
    }

    pub(crate) fn valuation(&self, value: Option<i64>) -> Valuation {
        value.map_or(Valuation::INFINITY, |value| Valuation::new(value, self.model.ramification))
    }

    /// Refuses an element of another field.
    pub(crate) fn check_owns(&self, element: &Element) -> Result<()> {
        ensure!(self == element.field(), Invalid, "the elements lie in two different fields");
        Ok(())
    }

    /// Refuses `what` if this many coefficients of this many digits are over a limit.
    pub(crate) fn check_digits(&self, length: usize, digits: i64, what: &str) -> Result<()> {
        limits::check_polynomial(length, digits.unsigned_abs() as f64 * log2(self.prime()), what)
    }
}

impl fmt::Debug for Field {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (p, e, f) = (self.prime(), self.ramification_index(), self.residue_degree());
        write!(out, "Field {{ p: {p}, e: {e}, f: {f} }}")
    }
}
