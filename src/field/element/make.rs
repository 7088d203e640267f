//! The ways to make an element.

use std::sync::Arc;

use dashu_int::IBig;
use dashu_ratio::RBig;

use super::exact::Exact;
use super::{Data, Element, Form, Kind};
use crate::arith::int;
use crate::error::{Result, error};
use crate::field::{Field, Uncertainty, Working};
use crate::number::bivariate::Bivariate;
use crate::number::padic::PadicPolynomial;
use crate::number::polynomial::Polynomial;
use crate::number::valuation::Valuation;
use crate::runtime::cached::Cached;
use crate::runtime::limits;

/// # Elements
impl Field {
    /// The value of a polynomial of any degree at x.
    ///
    /// A term O(p^k)·x^i stands for any element of the field that is at least as divisible.
    ///
    /// # Errors
    /// If an error term is at another prime, or the remainder modulo F is over a limit.
    pub fn element(&self, polynomial: impl Into<PadicPolynomial>) -> Result<Element> {
        Working::usual(self).element(polynomial.into())
    }

    /// The value of a polynomial at x, plus an unknown element of at least this valuation.
    ///
    /// # Errors
    /// If the remainder modulo F, or the precision, is over a limit.
    pub fn element_within(&self, polynomial: Polynomial, error: Valuation) -> Result<Element> {
        Working::usual(self).polynomial(polynomial, self.uncertainty(error)?)
    }

    /// The value of a polynomial of any degrees at θ and π, plus an unknown element of at least
    /// this valuation, which may be infinite.
    ///
    /// # Errors
    /// If the element, or the precision, is over a limit.
    pub fn tower_element(&self, polynomial: &Bivariate, error: Valuation) -> Result<Element> {
        Working::usual(self).bivariate(polynomial.clone(), self.uncertainty(error)?)
    }

    /// x, the root of F.
    ///
    /// # Errors
    /// If it is over a limit, which can happen only in degree 1.
    pub fn generator(&self) -> Result<Element> {
        self.element(Polynomial::variable())
    }

    /// The least valuation in the field that is not below v, as a bound for [`Element::within`].
    ///
    /// # Errors
    /// If v is over the limit on precisions.
    pub fn valuation_from(&self, v: &RBig) -> Result<Valuation> {
        let (e, most) = (self.ramification_index(), limits::MAX_PRECISION);
        let value = i64::try_from((v * RBig::from(e)).ceil()).ok();
        let value = value.filter(|value| value.unsigned_abs() as usize / e <= most);
        let over = || error!(Limit, "the precision is over the limit of {most} digits");
        Ok(Valuation::new(value.ok_or_else(over)?, e))
    }

    pub(crate) fn uncertainty(&self, error: Valuation) -> Result<Option<Uncertainty>> {
        let size = error.fraction().map_or(0, |(above, below)| above / below as i64);
        self.check_digits(self.degree(), size, "this precision")?;
        Ok(error.ceiling_in(self.ramification_index()).map(Uncertainty::of_value))
    }

    /// An integer.
    pub(crate) fn integer(&self, k: i64) -> Element {
        self.exact(Polynomial::from_integers([k]))
    }

    /// For a polynomial of degree below n.
    pub(crate) fn exact(&self, a: Polynomial) -> Element {
        self.wrap(Form::X, Kind::Exact(Exact::X(a)))
    }

    #[inline(always)]
    pub(in crate::field) fn wrap(&self, form: Form, kind: impl Into<Kind>) -> Element {
        let data = Data { kind: kind.into(), value: Cached::new(), written: Default::default() };
        Element { field: self.clone(), form, data: Arc::new(data) }
    }
}

/// The value of Σ a_i·y^i is at least the least value of a term.
pub(in crate::field) fn least_term(field: &Field, a: &Polynomial) -> i64 {
    let (p, y) = (field.prime(), field.model.value_of_y);
    let below = int::natural_valuation(a.denominator(), p) as i64;
    let term =
        |(c, i): (&IBig, i64)| Some((int::valuation(c, p)? as i64 - below) * field.e() + i * y);
    a.numerators().iter().zip(0..).filter_map(term).min().unwrap_or(0)
}
