//! One irreducible factor over a field, and its coefficients to any digits.

use std::fmt;
use std::sync::Arc;

use super::integral_roots::IntegralRoots;
use crate::error::{Result, ensure};
use crate::field::{Element, Field, Form, Uncertainty, Working};
use crate::local::FlatKey;
use crate::number::polynomial::Polynomial;
use crate::number::valuation::Valuation;
use crate::om::Branch;

/// A monic irreducible factor of a polynomial over a [`Field`]; see [`Field::factor`].
#[derive(Clone)]
pub struct FactorOver {
    found: Found,
    coefficients: Vec<Element>,
}

/// A factor before it is lifted.
#[derive(Clone)]
pub(super) struct Found {
    /// The squarefree polynomial that it divides.
    pub(super) part: Arc<[Element]>,
    /// `None` if that is linear.
    pub(super) place: Option<Place>,
    pub(super) multiplicity: usize,
}

#[derive(Clone)]
pub(super) struct Place {
    pub(super) roots: Arc<IntegralRoots>,
    pub(super) leaf: Branch<FlatKey>,
}

impl Found {
    /// The degree, e and the multiplicity.
    pub(super) fn shape(&self) -> (usize, usize, usize) {
        let frame = self.place.as_ref().map(|place| place.leaf.frame());
        let (degree, e) = frame.map_or((1, 1), |frame| (frame.degree(), frame.ramification));
        (degree, e, self.multiplicity)
    }

    /// To these digits, or to as many as the input determines.
    pub(super) fn lifted(self, field: &Field, digits: usize, letters: Form) -> Result<FactorOver> {
        let value = digits as i64 * field.e();
        let lower = match self.place.as_ref().filter(|_| self.shape().0 < self.part.len() - 1) {
            Some(place) => place.factor(value)?,
            None => monic(field, &self.part, digits)?,
        };
        let cut = |c: Element| match c.error() {
            Some(error) if error.value > value => c.plus_error(Uncertainty::of_value(value)),
            _ => Ok(c),
        };
        let all = lower.into_iter().chain([field.exact(Polynomial::one())]);
        let coefficients = all.map(|c| Ok(cut(c)?.in_letters(letters))).collect::<Result<_>>()?;
        Ok(FactorOver { found: self, coefficients })
    }
}

/// The lower coefficients over the leading one: exact if they can be, and otherwise to these digits
/// or as many as they have.
fn monic(field: &Field, g: &[Element], digits: usize) -> Result<Vec<Element>> {
    let (top, lower) = g.split_last().expect("the polynomial is not zero");
    let inverse = top.is_exact().then(|| top.inverse()).transpose()?.filter(Element::is_exact);
    let quotient = |c: &Element| match inverse.as_ref().map(|inverse| c.mul(inverse)).transpose()? {
        Some(quotient) if quotient.is_exact() || !c.is_exact() => Ok(quotient),
        _ if c.is_exact_zero()? => Ok(c.clone()),
        _ => field.evaluate(Some(digits), Some(Form::Tower), |at| at.div(c, top)),
    };
    lower.iter().map(quotient).collect()
}

impl Place {
    /// The lower coefficients, right up to this value or as far as they are determined.
    fn factor(&self, value: i64) -> Result<Vec<Element>> {
        let Self { roots, leaf } = self;
        if !roots.is_reversed {
            return roots.factor(leaf, value);
        }
        // The factor is the reverse of h over h(0), which costs twice the value of h(0).
        let constant = roots.root_value(leaf).ceiling_in(leaf.frame().degree()).unwrap_or(0);
        let h = roots.factor(leaf, value + 2 * constant)?;
        let at = Working::usual(&roots.field);
        let inverse = at.inverse(&h[0])?;
        let rest = h[1..].iter().rev().map(|c| at.mul(c, &inverse));
        [Ok(inverse.clone())].into_iter().chain(rest).collect()
    }
}

impl FactorOver {
    /// The degree, which is e·f.
    pub fn degree(&self) -> usize {
        self.found.shape().0
    }

    /// The ramification index, over the field, of the extension that it defines.
    pub fn ramification_index(&self) -> usize {
        self.found.shape().1
    }

    /// The residue degree, over the field, of the extension that it defines.
    pub fn residue_degree(&self) -> usize {
        self.degree() / self.ramification_index()
    }

    /// As [`FactorOver::ramification_index`].
    #[deprecated(note = "use `ramification_index`")]
    pub fn e(&self) -> usize {
        self.ramification_index()
    }

    /// As [`FactorOver::residue_degree`].
    #[deprecated(note = "use `residue_degree`")]
    pub fn f(&self) -> usize {
        self.residue_degree()
    }

    /// How often it divides the polynomial.
    pub fn multiplicity(&self) -> usize {
        self.found.multiplicity
    }

    /// The coefficients, from the constant one to the leading 1. Each is exact, or right to the
    /// valuation that was asked for.
    pub fn coefficients(&self) -> &[Element] {
        &self.coefficients
    }

    /// The root of a linear factor, with its multiplicity.
    pub(super) fn root(&self) -> Result<(Element, usize)> {
        Ok((self.coefficients[0].neg()?, self.multiplicity()))
    }

    /// The factor, if it has these digits.
    pub(super) fn certified(self, digits: usize) -> Result<Self> {
        let known = self.coefficients.iter().map(Element::error_valuation).min();
        let known = known.unwrap_or(Valuation::INFINITY);
        ensure!(
            known >= Valuation::new(digits as i64, 1),
            Precision,
            "the digits of the input determine a {} to valuation {known}, not {digits}; \
             ask for fewer digits or give more",
            if self.degree() == 1 { "root" } else { "factor" }
        );
        Ok(self)
    }

    /// A uniformizer of K\[y\]/(factor). It is an exact polynomial in y of lower degree than the
    /// factor, and comes from the frame with no lifting.
    pub(crate) fn uniformizer(&self) -> Result<Vec<Element>> {
        let field = self.coefficients[0].field();
        let Some(Place { roots, leaf }) = self.found.place.as_ref().filter(|_| self.degree() > 1)
        else {
            return Ok(vec![field.pi()?]);
        };
        // With z = 1/y and d the degree less 1, a(z)/z^d is the reverse of a, at y.
        let power = if roots.is_reversed { self.degree() - 1 } else { 0 };
        let (key, shift) = leaf.uniformizer(&**roots, power)?;
        let element = |coordinates| {
            let entries =
                Polynomial::integral(coordinates).rescaled(field.prime(), -(shift as i64), 0);
            field.tower_element(&field.rows_of(&entries), Valuation::INFINITY)
        };
        let mut a = key.coordinates().map(element).collect::<Result<Vec<_>>>()?;
        if roots.is_reversed {
            a.reverse();
        }
        Ok(a)
    }
}

impl fmt::Debug for FactorOver {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (e, f, times) = (self.ramification_index(), self.residue_degree(), self.multiplicity());
        write!(out, "FactorOver {{ e: {e}, f: {f}, multiplicity: {times} }}")
    }
}
