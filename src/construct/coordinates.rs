//! The coordinates of a polynomial in ζ on the basis θ^i·π^j.

use dashu_int::IBig;

use super::Tower;
use crate::arith::int::{log2, log2_norm};
use crate::arith::poly::quotient::{Quotient, flatten};
use crate::arith::poly::{self, Poly};
use crate::arith::ring::integers::Integers;
use crate::arith::ring::{Modular, Ring, with_ring};
use crate::error::Result;
use crate::number::bivariate::Bivariate;
use crate::number::polynomial::Polynomial;
use crate::runtime::interrupt::checkpoint;
use crate::runtime::limits;

impl Tower {
    /// The n coordinates of the numerator of a, modulo p^digits or, in an exact tower, exactly.
    pub(crate) fn coordinates(&self, a: &Polynomial, digits: Option<usize>) -> Result<Vec<IBig>> {
        let (p, n) = (self.prime(), self.degree());
        let bits = digits.map_or_else(|| self.coordinate_bits(a), |n| n as f64 * log2(p));
        limits::check_polynomial(2 * n, bits, "finding the coordinates")?;
        let h = self.0.base.polynomial(p, digits.unwrap_or(1))?;
        Ok(match digits {
            None => self.substitute(&Integers, a, &h, <[IBig]>::to_vec),
            Some(digits) => with_ring!(p.pow(digits), |ring| {
                ring.lift_all(&self.substitute(&ring, a, &h, |c| ring.reduce_all(c)))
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
    ) -> Poly<R> {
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
        let value = by_halves(&ring, &image(a.numerators()), &powers);
        poly::padded(flatten(&value, inner.degree()), self.degree())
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
