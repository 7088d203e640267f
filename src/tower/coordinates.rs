//! The coordinates of a polynomial in ζ on the basis θ^i·π^j.

use dashu_int::{IBig, UBig};

use super::Tower;
use super::algebra::{self, Algebra};
use crate::arith::bivariate::Bivariate;
use crate::arith::compose::TraceForm;
use crate::arith::integer::{log2, log2_norm};
use crate::arith::poly;
use crate::arith::polynomial::Polynomial;
use crate::arith::ring::{Modular, with_ring};
use crate::error::Result;

impl Tower {
    /// The n coordinates of the numerator of a, modulo p^digits or, in an exact tower, exactly.
    pub(crate) fn coordinates(&self, a: &Polynomial, digits: Option<usize>) -> Result<Vec<IBig>> {
        let (p, e, f) = (self.prime(), self.ramification_index(), self.residue_degree());
        let bits = digits.map_or_else(|| self.coordinate_bits(a), |n| n as f64 * log2(p));
        algebra::check_size(e, f, bits, "the coordinates")?;
        let modulus = digits.map_or_else(|| UBig::ONE << (bits as usize + 3), |n| p.pow(n));
        let h = self.0.base.polynomial(p, digits.unwrap_or(1))?;
        Ok(with_ring!(modulus, |ring| {
            let algebra = Algebra::new(&ring, &h, self.eisenstein());
            let value = algebra.evaluate(a, &algebra.element(&self.0.zeta.expression));
            ring.lift_balanced(&poly::padded(algebra.coordinates(&value), e * f))
        }))
    }

    /// Multiplying by θ stretches the 1-norm of coordinates by at most ‖H‖₁, and multiplying by π
    /// by at most as much as the terms of G together do.
    fn coordinate_bits(&self, a: &Polynomial) -> f64 {
        let theta = log2_norm(self.0.base.stored.numerators());
        let stretch = |z: &Bivariate, pi: f64| {
            let term = |(j, c): (usize, &Polynomial)| {
                log2_norm(c.numerators()) + c.degree().unwrap_or(0) as f64 * theta + j as f64 * pi
            };
            let terms = z.coefficients().iter().enumerate().map(term);
            (terms.len().max(1) as f64).log2() + terms.fold(0.0, f64::max)
        };
        let zeta = stretch(&self.0.zeta.expression, stretch(self.eisenstein(), 0.0));
        log2_norm(a.numerators()) + a.degree().unwrap_or(0) as f64 * zeta
    }
}
