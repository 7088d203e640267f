//! Minimal polynomials over Q_p.

use dashu_ratio::RBig;

use crate::error::{Error, Result, error};
use crate::field::element::Kind;
use crate::field::element::exact::Exact;
use crate::field::may_be_zero;
use crate::field::{Attempt, Element, Field, Form, refine, refine_within};
use crate::number::bivariate::Bivariate;
use crate::number::exact;
use crate::number::padic::PadicPolynomial;
use crate::number::polynomial::Polynomial;
use crate::om::{Goal, analyze_for};

/// An exact element is tried to this multiple of the default digits.
const MOST_TIMES: usize = 16;

impl Element {
    /// The monic minimal polynomial over Q_p. It is exact for an exact element of a field with an
    /// exact F, and costs about a [characteristic polynomial](Element::charpoly).
    ///
    /// # Errors
    /// [`Error::Precision`] for an inexact element, unless its digits show that it generates the
    /// field: generators lie arbitrarily close to every element.
    ///
    /// ```
    /// let field = orthopadic::Field::new(&2u8.into(), &"x^4 - 2".parse()?)?;
    /// assert_eq!(field.parse("x^2 + 1")?.minpoly()?.center().to_string(), "x^2 - 2*x - 1");
    /// # Ok::<(), orthopadic::Error>(())
    /// ```
    pub fn minpoly(&self) -> Result<PadicPolynomial> {
        let field = self.field();
        let Kind::Exact(own) = self.kind() else { return self.generator_minpoly() };
        if let Some(c) = own.constant() {
            return Ok(Polynomial::from_rationals([-c, RBig::ONE])?.into());
        }
        if let Exact::Tower(rows) = own
            && let Some(below) = field.in_subfield(rows)?
        {
            return below.minpoly();
        }
        let in_x = self.in_form(Form::X)?;
        if let (Kind::Exact(_), Some(modulus)) = (in_x.kind(), field.exact_monic()) {
            return Ok(radical(&field.in_y(in_x.in_x()?), modulus)?.into());
        }
        if let (Exact::X(a), Some(multiple)) = (own, field.exact_modulus()) {
            return self.vanishing_factor(radical(&field.in_y(a), multiple)?);
        }
        let first = field.default_digits();
        let found = refine_within(first, MOST_TIMES * first, |digits| {
            let own = if digits == first { self.clone() } else { self.to_relative(digits)? };
            Attempt::of(own.generator_minpoly())
        });
        let Err(error @ Error::Precision(_)) = found else { return found };
        match field.with_exact_polynomial()? {
            Some(exact) => exact.wrap(self.form(), own.clone()).minpoly(),
            None if field.doubt().is_none() => Err(may_be_zero(error.cause(), MOST_TIMES * first)),
            None => Err(error),
        }
    }

    /// With this many digits past its valuation, for an element that is not zero.
    fn to_relative(&self, digits: usize) -> Result<Self> {
        let (field, form) = (self.field(), self.working_form());
        Ok(field.wrap(self.form(), self.relative_to(form, digits as i64 * field.e())?))
    }

    /// The characteristic polynomial, if its digits show that it is irreducible.
    fn generator_minpoly(&self) -> Result<PadicPolynomial> {
        let charpoly = self.charpoly()?;
        let is_irreducible = charpoly.len() == 2
            || match analyze_for(self.field().prime(), &charpoly, Goal::Frames) {
                Err(Error::Precision(_)) => false,
                found => found?.is_irreducible(),
            };
        is_irreducible.then_some(charpoly).ok_or_else(|| {
            error!(
                Precision,
                "the digits of the element do not show that it generates the field, so the degree \
                 of its minimal polynomial is not determined"
            )
        })
    }

    /// The factor over Q_p of a squarefree polynomial of which this exact element is a root.
    fn vanishing_factor(&self, multiple: Polynomial) -> Result<PadicPolynomial> {
        let (field, p) = (self.field(), self.field().prime());
        let analysis = analyze_for(p, &multiple.clone().into(), Goal::Frames)?;
        if analysis.is_irreducible() {
            return Ok(multiple.into());
        }
        refine(field.default_digits(), |digits| {
            let (at, mut left) = (self.to_relative(digits)?, Vec::new());
            for factor in analysis.factor_polynomials(digits)? {
                let precisions = vec![Some(digits as i64); factor.len() - 1];
                let term = |sum: Self, c: RBig| {
                    let c = field.exact(Polynomial::constant(c));
                    sum.mul(&at)?.add(&c.within((digits as i32).into())?)
                };
                let one = field.exact(Polynomial::one());
                let value = factor.coefficients().rev().skip(1).try_fold(one, term)?;
                if value.relative_precision() == Some(0) {
                    left.push(PadicPolynomial::new(factor, p, precisions));
                }
            }
            Ok(match left.len() {
                1 => Attempt::Done(left.remove(0)),
                _ => Attempt::Short(error!(Precision, "the factor is not determined")),
            })
        })
    }
}

/// The minimal polynomial over Q of a modulo a monic squarefree polynomial.
fn radical(a: &Polynomial, modulus: &Polynomial) -> Result<Polynomial> {
    let charpoly = exact::charpoly(a, modulus)?;
    let [_, radical, _] = exact::gcd_with_cofactors(&charpoly, &charpoly.derivative())?;
    Ok(radical.monic())
}

impl Field {
    /// The same element in Q_p(θ) or Q_p(π), if it is written in one that is a smaller field.
    fn in_subfield(&self, rows: &Bivariate) -> Result<Option<Element>> {
        let (p, digits) = (self.prime(), self.default_digits());
        let g = self.rational_eisenstein();
        let (defining, a) = match (rows.coefficients(), g) {
            _ if self.e() == 1 || self.residue_degree() == 1 => return Ok(None),
            ([row], _) => (self.unramified_with_errors(digits)?, row.clone()),
            (all, Some(g)) if !rows.involves_t() => (
                g.clone().into(),
                Polynomial::from_rationals(all.iter().map(|c| c.coefficient(0)))?,
            ),
            _ => return Ok(None),
        };
        Self::new(p, &defining)?.element(a).map(Some)
    }
}
