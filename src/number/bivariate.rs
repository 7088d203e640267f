//! Polynomials whose coefficients are polynomials in t.

use std::sync::Arc;

use super::polynomial::Polynomial;
use crate::arith::poly;

/// A polynomial over Q\[t\], such as an Eisenstein polynomial over the unramified subfield, or an
/// expression in θ and π. Cloning is cheap.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Bivariate(Arc<Vec<Polynomial>>);

impl Bivariate {
    /// From the coefficients, constant term first, each a polynomial in t.
    pub fn new(coefficients: Vec<Polynomial>) -> Self {
        Self(Arc::new(poly::trimmed(coefficients)))
    }

    /// The coefficients up to the degree, constant term first, each a polynomial in t.
    pub fn coefficients(&self) -> &[Polynomial] {
        &self.0
    }

    /// Whether any coefficient has positive degree in t.
    pub fn involves_t(&self) -> bool {
        self.0.iter().any(|coefficient| coefficient.len() > 1)
    }
}

impl From<Polynomial> for Bivariate {
    fn from(polynomial: Polynomial) -> Self {
        Self::new(polynomial.coefficients().map(Polynomial::constant).collect())
    }
}
