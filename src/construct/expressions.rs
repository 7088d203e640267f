//! θ and π as polynomials in ζ.

use dashu_int::IBig;
use dashu_ratio::RBig;

use super::Tower;
use super::algebra::{self, Algebra};
use super::newton::Equation;
use crate::arith::int::log2;
use crate::arith::poly;
use crate::arith::poly::compose::TraceForm;
use crate::arith::poly::gcd::inverse_and_resultant;
use crate::arith::poly::quotient::Quotient;
use crate::arith::ring::crt;
use crate::arith::ring::{Modular, Ring, with_ring};
use crate::error::Result;
use crate::number::polynomial::Polynomial;
use crate::runtime::limits;

impl Tower {
    /// θ and π as polynomials in ζ of degree below n, each coefficient right modulo p^digits.
    ///
    /// The coefficients are integers in [0, p^digits) when the powers of ζ span the ring of
    /// integers, as they do for θ + π and for a random generator. Otherwise they may have powers
    /// of p for denominators.
    ///
    /// For θ + π the cost is that of about log(digits)·log q products modulo F, with √f in place of
    /// log q if θ is not a root of unity. For other generators it is that of about 10√n products.
    ///
    /// # Errors
    /// If `digits` is zero, or it or the memory needed is over a limit.
    pub fn generators(&self, digits: usize) -> Result<(Polynomial, Polynomial)> {
        limits::check_precision(digits)?;
        let [theta, pi] = match self.0.zeta.unit_weights(self.prime()) {
            Some(weights) => self.by_iteration(weights, digits)?,
            None => self.by_traces(digits)?,
        };
        Ok((theta, pi))
    }

    fn by_iteration(&self, weights: &[IBig; 2], digits: usize) -> Result<[Polynomial; 2]> {
        let (p, n, order) = (self.prime(), self.degree(), self.root_order());
        let (what, bits) = ("θ as a polynomial in the generator", digits as f64 * log2(p));
        let babies = if order.is_some() { 0 } else { 3 * self.residue_degree().isqrt() };
        limits::check_integer(bits, what)?;
        limits::check_memory(
            limits::storage(babies * n, bits) + 2.0 * limits::workspace(n, bits),
            what,
        )?;
        let f = self.polynomial(digits)?;
        let theta = Equation { h: &self.0.base.stored, order }.solve(p, &weights[0], &f, digits);
        let pi = complement(&theta, &f, weights).truncated(p, digits as i64);
        Ok([theta, pi])
    }

    /// u = N(ζ) for the [numerator](Algebra::numerator) N of u/F'(ζ), and that division is easy in
    /// the tower. With v(F'(ζ)) ≤ c it loses c digits, and scaling by p^c loses c more.
    fn by_traces(&self, digits: usize) -> Result<[Polynomial; 2]> {
        let (p, slack) = (self.prime(), self.slack()?);
        let working = digits + 2 * slack;
        let (f, h, modulus) = self.presentation(working, "θ as a polynomial in the generator")?;
        let scaled = with_ring!(modulus, |ring| {
            let algebra = Algebra::new(&ring, &h, self.eisenstein());
            let zeta = algebra.element(&self.0.zeta.expression);
            let slope = algebra.evaluate(&f.derivative(), &zeta);
            let inverse = algebra.scaled_inverse(&slope, p, slack, working);
            let f = ring.reduce_all(f.numerators());
            algebra.roots().map(|root| {
                let quotient = algebra.algebra().mul(&root, &inverse);
                Polynomial::lifted(&ring, &algebra.numerator(&quotient, &zeta, &f))
            })
        });
        Ok(scaled.map(|u| u.rescaled(p, -(slack as i64), 0).truncated(p, digits as i64)))
    }

    /// θ and π as polynomials in ζ of degree below n, with exact rational coefficients.
    ///
    /// Each coefficient has about n² bits, so this suits degrees up to a few hundred.
    ///
    /// # Errors
    /// If the tower is not [exact](Tower::is_exact), or the result is over a limit.
    pub fn exact_generators(&self) -> Result<(Polynomial, Polynomial)> {
        let f = self.exact_polynomial()?;
        let quotients = |count| {
            self.exact_quotients(&f, count)
                .map_err(|cause| cause.with_remedy(crate::Remedy::FinitePrecision))
        };
        let Some(weights) = &self.0.zeta.linear else {
            let mut roots = quotients(2)?;
            return Ok((roots.remove(0), roots.remove(0)));
        };
        let theta = match self.0.base.stored.numerators() {
            [constant, _] => Polynomial::from_integers([-constant]),
            _ => quotients(1)?.remove(0),
        };
        let pi = complement(&theta, &f, weights);
        Ok((theta, pi))
    }

    /// The first `count` of θ and π, as N/F' modulo F.
    fn exact_quotients(&self, f: &Polynomial, count: usize) -> Result<Vec<Polynomial>> {
        let (what, n, bits) = ("the exact θ", self.degree(), self.quotient_bits(f));
        crt::check_size(count * n + 1, bits, what)?;
        algebra::check_size(self.ramification_index(), self.residue_degree(), 50.0, what)?;
        let numerators =
            crt::from_images(count * n, self.numerator_bits(f), 8 * f.len(), |field| {
                let algebra = Algebra::new(field, &self.0.base.stored, self.eisenstein());
                let zeta = algebra.element(&self.0.zeta.expression);
                let (f, roots) = (field.reduce_all(f.numerators()), algebra.roots());
                Some(roots[..count].iter().flat_map(|u| algebra.numerator(u, &zeta, &f)).collect())
            });
        let mut scaled = crt::from_images(count * n + 1, bits, 4 * f.len(), |field| {
            let ring = Quotient::new(field, field.reduce_all(f.numerators()));
            let slope = poly::derivative(field, ring.modulus());
            let (inverse, resultant) = inverse_and_resultant(field, &slope, ring.modulus())?;
            let cofactor = poly::scale(field, &inverse, &resultant);
            let times = |numerator: &[IBig]| {
                poly::padded(ring.mul(&poly::trimmed(field.reduce_all(numerator)), &cofactor), n)
            };
            Some(numerators.chunks(n).flat_map(times).chain([resultant]).collect())
        });
        let (sign, resultant) = scaled.pop().unwrap_or_default().into_parts();
        let quotient = |scaled: &[IBig]| {
            Polynomial::over(scaled.iter().map(|c| c.clone() * sign).collect(), resultant.clone())
        };
        Ok(scaled.chunks(n).map(quotient).collect())
    }
}

/// π = (ζ − hθ)/k, modulo the monic f.
fn complement(theta: &Polynomial, f: &Polynomial, [h, k]: &[IBig; 2]) -> Polynomial {
    let x = Polynomial::variable();
    let zeta = if f.len() == 2 { x.sub(f) } else { x };
    zeta.sub(&theta.scale(&h.clone().into())).scale(&(RBig::ONE / RBig::from(k.clone())))
}
