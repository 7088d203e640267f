//! The coordinates of a polynomial in ζ on the basis θ^i·π^j.

use dashu_int::IBig;

use super::Tower;
use crate::arith::int::{log2, log2_norm};
use crate::arith::poly::quotient::Quotient;
use crate::arith::poly::{self, Poly};
use crate::arith::ring::integers::Integers;
use crate::arith::ring::{Modular, Ring, with_ring};
use crate::error::{Result, ensure};
use crate::number::bivariate::Bivariate;
use crate::number::polynomial::Polynomial;
use crate::runtime::interrupt::checkpoint;
use crate::runtime::limits;

/// The most work on one conversion, as the degree times min(e, f). It is about a minute of one core.
const MAX_STEPS: usize = 1 << 26;

impl Tower {
    /// The numerator of a at ζ, as a polynomial in θ for each power of π. It is right modulo
    /// p^digits or, if H is exact or plays no part, exactly.
    pub(crate) fn coordinates(
        &self,
        a: &Polynomial,
        digits: Option<usize>,
    ) -> Result<Vec<Vec<IBig>>> {
        let (p, (length, exact_bits)) = (self.prime(), self.coordinate_size(a));
        let bits = digits.map_or(exact_bits, |n| n as f64 * log2(p));
        limits::check_polynomial(2 * length, bits, "writing this element in θ and π")?;
        let terms = a.numerators().iter().filter(|c| !c.is_zero()).count();
        let narrow = self.ramification_index().min(self.residue_degree());
        let steps = (a.len() * narrow).min(terms.saturating_mul(length));
        ensure!(
            steps <= MAX_STEPS,
            Limit,
            "writing this element in θ and π takes about {steps:.1e} steps, over the limit of {MAX_STEPS:.1e}"
        );
        let h = self.0.base.polynomial(p, digits.unwrap_or(1))?;
        Ok(match digits {
            None => self.substitute(&Integers, a, &h, <[IBig]>::to_vec),
            Some(digits) => with_ring!(p.pow(digits), |ring| {
                let rows = self.substitute(&ring, a, &h, |c| ring.reduce_all(c));
                rows.iter().map(|row| ring.lift_all(row)).collect()
            }),
        })
    }

    /// a(ζ) in R\[t, y\]/(H, G), by halves, so that only the last few products are of full size.
    fn substitute<R: Ring>(
        &self,
        scalars: &R,
        a: &Polynomial,
        h: &Polynomial,
        image: impl Fn(&[IBig]) -> Poly<R>,
    ) -> Vec<Poly<R>> {
        let inner = Quotient::new(scalars, image(h.numerators()));
        let rows = |z: &Bivariate| -> Vec<_> {
            z.coefficients().iter().map(|c| inner.reduce(image(c.numerators()))).collect()
        };
        let ring = Quotient::new(&inner, rows(self.eisenstein()));
        let mut powers = vec![ring.reduce(rows(&self.0.zeta.expression))];
        while 1 << powers.len() < a.len() {
            let last = &powers[powers.len() - 1];
            powers.push(ring.mul(last, last));
        }
        by_halves(&ring, &image(a.numerators()), &powers)
    }

    /// How many coordinates a(ζ) can have, and their bits.
    ///
    /// Multiplying by θ stretches the 1-norm of coordinates by at most ‖H‖₁, and multiplying by π
    /// by at most as much as the terms of G together do.
    pub(crate) fn coordinate_size(&self, a: &Polynomial) -> (usize, f64) {
        let (e, f, degree) = (self.ramification_index(), self.residue_degree(), a.len().max(1) - 1);
        let theta = if self.root_order().is_some() {
            0.0
        } else {
            log2_norm(self.0.base.stored.numerators())
        };
        let stretch = |z: &Bivariate, pi: f64| {
            let term = |(j, c): (usize, &Polynomial)| {
                log2_norm(c.numerators()) + c.degree().unwrap_or(0) as f64 * theta + j as f64 * pi
            };
            let terms = z.coefficients().iter().enumerate().map(term);
            (terms.len().max(1) as f64).log2() + terms.fold(0.0, f64::max)
        };
        let zeta = stretch(&self.0.zeta.expression, stretch(self.eisenstein(), 0.0));
        let is_narrow = self.0.zeta.linear.is_some() && self.0.over_integers.is_some();
        let length = if is_narrow || degree == 0 { a.len().min(e) * a.len().min(f) } else { e * f };
        // A root of unity of order M has M powers, each reduced once.
        let once = log2_norm(self.0.base.stored.numerators()) - theta;
        (length, log2_norm(a.numerators()) + degree as f64 * zeta + once)
    }
}

/// The value of a at z, given z^(2^k) for each 2^k below the length of a.
fn by_halves<R: Ring>(
    ring: &Quotient<Quotient<R>>,
    a: &[R::El],
    powers: &[Vec<Poly<R>>],
) -> Vec<Poly<R>> {
    checkpoint();
    let a = poly::significant(a);
    if a.len() <= 1 {
        return poly::trimmed(vec![a.to_vec()]);
    }
    let k = (a.len() - 1).ilog2() as usize;
    let [low, high] = [&a[..1 << k], &a[1 << k..]].map(|half| by_halves(ring, half, powers));
    ring.add(&low, &ring.mul(&high, &powers[k]))
}
