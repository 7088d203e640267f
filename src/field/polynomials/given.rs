//! A polynomial over a field as it was given, which can be asked for more digits.

use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

use super::FactorOver;
use crate::error::{Error, Result};
use crate::field::{DEFAULT_DIGITS, Element, Field, Working};
use crate::runtime::limits;

/// How often the digits of the coefficients are doubled before a question counts as undetermined.
const DOUBLINGS: usize = 6;

/// A polynomial in a named unknown, with coefficients in a [`Field`].
///
/// One that [`Field::parse_polynomial`] read keeps its text. So a coefficient such as `sqrt(17)`,
/// which is no exact element, is evaluated again to as many digits as a question needs.
///
/// ```
/// let field = orthopadic::Field::new(&2u8.into(), &"x^2 + x + 1".parse()?)?;
/// let g = field.parse_polynomial("y^2 - sqrt(17)^2 * x")?;
/// assert_eq!(g.roots(100)?[0].0.error_valuation().to_string(), "100");
/// # Ok::<(), orthopadic::Error>(())
/// ```
#[derive(Clone)]
pub struct PolynomialOver {
    field: Field,
    coefficients: Arc<[Element]>,
    unknown: Arc<str>,
    recipe: Option<Recipe>,
}

/// The way to the coefficients at any working precision.
#[derive(Clone)]
pub(crate) struct Recipe {
    pub(crate) text: Arc<str>,
    pub(crate) evaluate: fn(&Working<'_>, &str) -> Result<Vec<Element>>,
}

impl PolynomialOver {
    /// From the coefficients, constant term first. The unknown is `y`.
    ///
    /// # Errors
    /// If a coefficient lies neither in the field nor in one that it [extends](Field::embed).
    pub fn new(field: &Field, coefficients: &[Element]) -> Result<Self> {
        let coefficients = coefficients.iter().map(|c| field.embed(c)).collect::<Result<_>>()?;
        Ok(Self { field: field.clone(), coefficients, unknown: "y".into(), recipe: None })
    }

    /// The recipe is kept only if the working precision limited a coefficient.
    pub(crate) fn from_recipe(field: &Field, recipe: Recipe) -> Result<Self> {
        let mut more = (1..=DOUBLINGS).map(|k| Working::to(field, DEFAULT_DIGITS << k));
        let mut at = Working::usual(field);
        let coefficients = loop {
            match ((recipe.evaluate)(&at, &recipe.text), more.next()) {
                (Err(Error::Precision(_)), Some(finer)) if at.was_used() => at = finer,
                (found, _) => break found?,
            }
        };
        Ok(Self { recipe: at.was_used().then_some(recipe), ..Self::new(field, &coefficients)? })
    }

    /// With another name for the unknown, which an [extension](Field::extend) gives to its root.
    #[must_use]
    pub fn with_unknown(self, name: &str) -> Self {
        Self { unknown: name.into(), ..self }
    }

    /// The field of the coefficients.
    pub fn field(&self) -> &Field {
        &self.field
    }

    /// The name of the unknown.
    pub fn unknown(&self) -> &str {
        &self.unknown
    }

    /// The coefficients, constant term first. Those that cannot be exact have the default digits.
    pub fn coefficients(&self) -> &[Element] {
        &self.coefficients
    }

    /// The text, if more digits can be had from it.
    pub(crate) fn text(&self) -> Option<&str> {
        self.recipe.as_ref().map(|recipe| &*recipe.text)
    }

    /// The coefficients, worked out with these digits.
    pub(in crate::field) fn at(&self, digits: usize) -> Result<Cow<'_, [Element]>> {
        Ok(match &self.recipe {
            None => Cow::Borrowed(&self.coefficients),
            Some(recipe) => {
                Cow::Owned((recipe.evaluate)(&Working::to(&self.field, digits), &recipe.text)?)
            }
        })
    }

    /// The answer for the coefficients, with more of their digits while it is not determined.
    pub(in crate::field) fn asked<T>(
        &self,
        digits: usize,
        question: impl Fn(&[Element]) -> Result<T>,
    ) -> Result<T> {
        limits::check_precision(digits)?;
        let (mut spare, mut left) = (DEFAULT_DIGITS, DOUBLINGS);
        loop {
            match self.at(digits + spare).and_then(|g| question(&g)) {
                Err(Error::Precision(_)) if self.recipe.is_some() && left > 0 => {}
                found => return found,
            }
            (spare, left) = (2 * spare, left - 1);
        }
    }

    /// As [`Field::roots`]. A root that would be zero to these digits gets those that show its
    /// valuation, if the coefficients determine it.
    ///
    /// # Errors
    /// As for [`Field::roots`].
    pub fn roots(&self, digits: usize) -> Result<Vec<(Element, usize)>> {
        let (mut roots, mut finer) = (self.asked(digits, |g| self.field.roots(g, digits))?, digits);
        let is_small = |(root, _): &(Element, usize)| root.valuation().is_err();
        // No root is smaller than the lowest coefficient allows, so the search ends.
        let lowest = self.coefficients.iter().find(|c| c.is_exact_zero() != Ok(true));
        let mut has_gained = lowest.is_some_and(|c| c.valuation().is_ok());
        while has_gained && roots.iter().any(is_small) {
            (finer, has_gained) = (2 * finer, false);
            let more = self.asked(finer, |g| self.field.roots_towards(g, finer))?;
            for (root, more) in roots.iter_mut().zip(more).filter(|(root, _)| is_small(root)) {
                has_gained |= more.0.error_valuation() > root.0.error_valuation();
                *root = more;
            }
        }
        Ok(roots)
    }

    /// As [`Field::factor`].
    ///
    /// # Errors
    /// As for [`Field::roots`].
    pub fn factors(&self, digits: usize) -> Result<Vec<FactorOver>> {
        self.asked(digits, |g| self.field.factor(g, digits))
    }
}

impl fmt::Debug for PolynomialOver {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "PolynomialOver({}, {:?})", self.unknown, self.coefficients)
    }
}
