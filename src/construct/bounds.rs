//! Proven bounds on exact results, in bits. They decide how many primes are used.
//!
//! No coefficient of a polynomial exceeds its maximum on the unit circle, so that is what is
//! bounded. For a complex root θ of H let m = max(1, |θ|). The product of the m is the Mahler
//! measure M(H), which is at most the 2-norm of H (Landau).

use std::f64::consts::FRAC_PI_2;

use dashu_int::UBig;
use dashu_int::ops::UnsignedAbs;

use super::Tower;
use crate::arith::int::{log2, log2_norm};
use crate::number::bivariate::Bivariate;
use crate::number::polynomial::Polynomial;

/// The most values of G̃ that one bound takes. Beyond that, neighbouring roots share the largest.
const SAMPLES: usize = 256;

/// log2 of the 1-norm of each coefficient.
fn sizes(z: &Bivariate) -> Vec<f64> {
    let size = |c: &Polynomial| if c.is_zero() { f64::MIN } else { log2_norm(c.numerators()) };
    z.coefficients().iter().map(size).collect()
}

/// log2 of Σ 2^x.
fn log2_sum(logarithms: impl Iterator<Item = f64> + Clone) -> f64 {
    let top = logarithms.clone().fold(f64::MIN / 2.0, f64::max);
    top + logarithms.map(|x| (x - top).exp2()).sum::<f64>().log2()
}

/// log2 of Σ 2^size_j·r^j. For the sizes of G this is G̃(r), which increases with r.
fn majorant(sizes: &[f64], r: f64) -> f64 {
    let slope = r.log2();
    log2_sum(sizes.iter().enumerate().map(|(j, size)| size + j as f64 * slope))
}

fn degree_in_t(z: &Bivariate) -> f64 {
    z.coefficients().iter().map(|c| c.len().saturating_sub(1)).max().unwrap_or(0) as f64
}

fn log2_euclidean(a: &Polynomial) -> f64 {
    log2(&a.numerators().iter().map(|c| c.unsigned_abs().sqr()).sum::<UBig>().max(UBig::ONE)) / 2.0
}

impl Tower {
    /// A bound on the coefficients of F.
    pub(super) fn polynomial_bits(&self) -> f64 {
        let (g, zeta) = (self.eisenstein(), &self.0.zeta);
        let (e, f) = (self.ramification_index() as f64, self.residue_degree() as f64);
        let own = sizes(g);
        let measure =
            if self.root_order().is_some() { 0.0 } else { log2_euclidean(&self.0.base.stored) };
        if !zeta.is_sum() {
            // F = Π (x − z(θ, π)), and |x − z| ≤ (1 + ‖z‖₁)·m^(deg_t z)·max(1, |π|)^(deg_π z). Over
            // one θ, the max(1, |π|) multiply to at most the 2-norm of `own` times m^(deg_t G).
            let z = &zeta.expression;
            let height = log2_sum(sizes(z).into_iter().chain([0.0]));
            let relative = log2_sum(own.iter().map(|size| 2.0 * size)) / 2.0;
            let degree = z.coefficients().len().saturating_sub(1) as f64;
            return e * f * height
                + measure * (e * degree_in_t(z) + degree * degree_in_t(g))
                + f * degree * relative;
        }
        // F = Π G(θ, x − θ).
        if let Some(q) = self.0.base.prime_order() {
            // The q-th roots of unity lie 2π/q apart, so the k-th nearest to x is within an angle
            // kπ/q, and a distance 2·sin(kπ/2q). Leaving out the root 1 moves each of the others
            // at most one place up that list, so |F(x)| ≤ Π G̃(2·sin(kπ/2q)) over k = 2, …, q.
            let (q, share) = (q as usize, (q as usize - 1).div_ceil(SAMPLES));
            let group = |first: usize| {
                let last = q.min(first + share - 1);
                let distance = 2.0 * (FRAC_PI_2 * last as f64 / q as f64).sin();
                (last + 1 - first) as f64 * majorant(&own, distance)
            };
            return (2..=q).step_by(share).map(group).sum();
        }
        // |x − θ| ≤ 2m, so a term g·θ^i·(x − θ)^j is at most |g|·2^j·m^(i + j).
        let terms = g.coefficients().iter().enumerate().filter(|(_, c)| !c.is_zero());
        let total_degree = terms.map(|(j, c)| j + c.len() - 1).max().unwrap_or(0);
        f * majorant(&own, 2.0) + measure * total_degree as f64
    }

    /// A bound on the N with N(ζ) = u·F'(ζ), for u = θ and for u = π.
    ///
    /// N = Σ u·F/(x − ζ) over the n conjugates. Each quotient is at most 2^n·M(F) on the unit
    /// circle, |θ| ≤ ‖H‖₁, and |π| ≤ ‖G‖₁·‖H‖₁^(deg_t G) (Cauchy).
    pub(super) fn numerator_bits(&self, f: &Polynomial) -> f64 {
        let (g, n) = (self.eisenstein(), self.degree() as f64);
        let theta = log2_norm(self.0.base.stored.numerators());
        let root = majorant(&sizes(g), 1.0) + theta * degree_in_t(g).max(1.0);
        n.log2() + root + n + log2_euclidean(f)
    }

    /// A bound on Res(F, F') and on that multiple of each N/F' mod F. By Cramer's rule they are
    /// the Sylvester determinant with at most one column of F' replaced by N (Hadamard).
    pub(super) fn quotient_bits(&self, f: &Polynomial) -> f64 {
        let (n, slope) = (self.degree() as f64, log2_euclidean(&f.derivative()));
        let replaced = (self.numerator_bits(f) + n.log2()).max(slope);
        (n - 1.0) * (log2_euclidean(f) + slope) + replaced
    }
}
