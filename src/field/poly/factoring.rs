//! The factors and roots of a polynomial over a field.
//!
//! The root 0 and the repeated factors are split off exactly. The OM algorithm then finds the
//! factors with integral roots in the polynomial itself and the others in its reverse, so that no
//! coefficient is scaled.

use std::sync::Arc;

use super::arithmetic::trimmed;
use super::factor::{FactorOver, Found, Place};
use super::integral_roots::IntegralRoots;
use super::squarefree;
use crate::arith::int::log2;
use crate::error::{Result, ensure, error};
use crate::field::may_be_zero;
use crate::field::{Element, Field, Working};
use crate::om::{Stop, Wanted};
use crate::runtime::{limits, parallel};

/// Once two roots agree to this many bits, exact arithmetic is asked whether they are equal.
const SUSPICIOUS_BITS: f64 = 128.0;
/// Where exact arithmetic cannot tell, roots are followed until they agree to this many bits.
const MAX_AGREEMENT_BITS: f64 = 16384.0;

/// # Roots and factors
impl Field {
    /// The roots in this field of a polynomial, constant term first, each with its multiplicity.
    ///
    /// Each is exact, or right to valuation `digits`. The root 0 and that of an exact linear
    /// polynomial are exact. The order is that of the linear factors in [`Field::factor`], and does
    /// not depend on `digits`. Lifting is quadratic, and factors of higher degree are not found.
    ///
    /// # Errors
    /// [`Error::Invalid`](crate::Error::Invalid) for the zero polynomial, and
    /// [`Error::Precision`](crate::Error::Precision) if the digits of the polynomial or of the
    /// field do not determine the roots that far.
    ///
    /// ```
    /// use orthopadic::{Field, Natural, Polynomial};
    ///
    /// let field = Field::new(&Natural::from(5u8), &"x^2 - 5".parse()?)?;
    /// let [one, zero] = [1, 0].map(|c| field.element(Polynomial::from_integers([c])).unwrap());
    /// assert_eq!(field.roots(&[one.clone(), zero, one], 20)?.len(), 2);
    /// # Ok::<(), orthopadic::Error>(())
    /// ```
    pub fn roots(&self, polynomial: &[Element], digits: usize) -> Result<Vec<(Element, usize)>> {
        limits::check_precision(digits)?;
        let factors = self.lifted_factors(polynomial, digits, Wanted::Roots)?.into_iter();
        factors.map(|factor| factor.certified(digits)?.root()).collect()
    }

    /// The distinct monic irreducible factors over this field of a polynomial, constant term first.
    ///
    /// They are ordered by degree, then e, then multiplicity, in a way that does not depend on
    /// `digits`. Each coefficient is exact, or right to valuation `digits`. Lifting is quadratic.
    ///
    /// # Errors
    /// As for [`Field::roots`].
    pub fn factor(&self, polynomial: &[Element], digits: usize) -> Result<Vec<FactorOver>> {
        limits::check_precision(digits)?;
        let factors = self.factors_towards(polynomial, digits)?;
        factors.into_iter().map(|factor| factor.certified(digits)).collect()
    }

    /// As [`Field::factor`], with fewer digits where the input determines no more.
    pub(in crate::field) fn factors_towards(
        &self,
        polynomial: &[Element],
        digits: usize,
    ) -> Result<Vec<FactorOver>> {
        self.lifted_factors(polynomial, digits, Wanted::Factors)
    }

    /// The same for [`Field::roots`].
    pub(super) fn roots_towards(
        &self,
        polynomial: &[Element],
        digits: usize,
    ) -> Result<Vec<(Element, usize)>> {
        self.lifted_factors(polynomial, digits, Wanted::Roots)?
            .iter()
            .map(FactorOver::root)
            .collect()
    }

    /// The first root that [`Field::roots`] would give. No other is lifted.
    pub(in crate::field) fn first_root(
        &self,
        polynomial: &[Element],
        digits: usize,
    ) -> Result<Option<Element>> {
        let first = self.split(polynomial, Wanted::Roots)?.into_iter().next();
        first.map(|found| Ok(found.lifted(self, digits, self.native_form())?.root()?.0)).transpose()
    }

    fn lifted_factors(
        &self,
        polynomial: &[Element],
        digits: usize,
        wanted: Wanted,
    ) -> Result<Vec<FactorOver>> {
        limits::check_working_digits(digits)?;
        let found = self.split(polynomial, wanted)?;
        // Rational numbers have no letters, and a constructed field's own are θ and π.
        let forms = polynomial.iter().filter(|c| c.as_rational().is_none()).map(Element::form);
        let letters = forms.max().unwrap_or(self.native_form());
        let work = 200 * self.degree() * polynomial.len() * digits.min(1000);
        parallel::map(found, work, |found| found.lifted(self, digits, letters))
            .into_iter()
            .collect()
    }

    fn split(&self, polynomial: &[Element], wanted: Wanted) -> Result<Vec<Found>> {
        limits::check_degree(polynomial.len().saturating_sub(1) as u128)?;
        let (mut g, mut zeros) = (Vec::with_capacity(polynomial.len()), 0);
        for c in polynomial {
            let c = Working::usual(self).adopt(c)?.into_owned();
            match g.is_empty() && c.is_exact_zero()? {
                true => zeros += 1,
                false => g.push(c),
            }
        }
        let g = trimmed(g)?;
        ensure!(!g.is_empty(), Invalid, "the polynomial is zero, so every element is a root");
        ensure!(
            g[g.len() - 1].known_value("").is_ok(),
            Precision => MoreDigits,
            "the coefficient of degree {} may be zero, so the degree is not determined",
            zeros + g.len() - 1
        );
        let mut found = Vec::new();
        if zeros > 0 {
            let y = [0, 1].map(|c| self.integer(c));
            found.push(Found { part: y.into(), place: None, multiplicity: zeros });
        }
        let is_exact = g.iter().all(Element::is_exact) && self.doubt().is_none();
        let what = if wanted == Wanted::Roots { "roots" } else { "factors" };
        found.extend(self.split_any(g, wanted).map_err(|stop| match stop {
            Stop::Failed(error) => error,
            _ if is_exact => may_be_zero(
                "two roots may be equal",
                (MAX_AGREEMENT_BITS / log2(self.prime())) as usize,
            ),
            _ => error!(Precision => MoreDigits, "the {what} are not determined at this precision"),
        })?);
        found.sort_by_key(Found::shape);
        Ok(found)
    }

    /// For a g that has no root 0.
    fn split_any(&self, g: Vec<Element>, wanted: Wanted) -> Result<Vec<Found>, Stop> {
        let within = |bits: f64| Some((bits / log2(self.prime())).max(4.0) as i64);
        if !g.iter().all(Element::is_exact) {
            return self.split_part(g, 1, wanted, None);
        }
        let parts = match squarefree::of_rationals(self, &g)? {
            Some(parts) => parts,
            None => match self.split_part(g.clone(), 1, wanted, within(SUSPICIOUS_BITS)) {
                Err(Stop::Undetermined(..)) => match squarefree::parts(&g)? {
                    Some(parts) => parts,
                    None => return self.split_part(g, 1, wanted, within(MAX_AGREEMENT_BITS)),
                },
                found => return found,
            },
        };
        let mut found = Vec::new();
        for (part, multiplicity) in parts {
            found.extend(self.split_part(part, multiplicity, wanted, None)?);
        }
        Ok(found)
    }

    /// It stops at roots that agree to more than `patience` digits.
    fn split_part(
        &self,
        g: Vec<Element>,
        multiplicity: usize,
        wanted: Wanted,
        patience: Option<i64>,
    ) -> Result<Vec<Found>, Stop> {
        let (part, mut found): (Arc<[Element]>, _) = (g.into(), Vec::new());
        if part.len() == 2 {
            found.push(Found { part, place: None, multiplicity });
        } else if part.len() > 2 {
            for is_reversed in [false, true] {
                let roots = Arc::new(IntegralRoots::new(self, &part, is_reversed, patience)?);
                found.extend(roots.leaves(wanted)?.into_iter().map(|leaf| {
                    let place = Some(Place { roots: roots.clone(), leaf });
                    Found { part: part.clone(), place, multiplicity }
                }));
            }
        }
        Ok(found)
    }
}
