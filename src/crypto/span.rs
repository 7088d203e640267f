//! What the public basis β allows, modulo p^N: combining it, and testing membership in L.

use dashu_int::{IBig, UBig};

use super::{Shape, Vector};
use crate::arith::linear::echelon::Echelon;
use crate::arith::poly::quotient::Quotient;
use crate::arith::poly::{self, Multiplier};
use crate::arith::ring::matrix::Matrix;
use crate::arith::ring::{Modular, with_ring};
use crate::error::{Result, error};
use crate::number::polynomial::Polynomial;
use crate::runtime::cached::Cached;
use crate::runtime::parallel;

/// Hides whether p^N fits a word.
pub(super) trait Span: Send + Sync {
    /// β_i.
    fn vector(&self, i: usize) -> Vector;
    /// Σ a_i·β_i + ρ·r for each a, where r is the matching entry of `noise`, or else zero.
    fn combine(&self, coefficients: &[Vector], noise: &[Vector]) -> Vec<Vector>;
    /// The c and the r, zero at the pivots of β, with a = Σ c_i·β_i + r. So r is zero just on L.
    fn solve(&self, a: &[IBig]) -> Result<(Vector, Vector)>;
}

pub(super) fn new(
    shape: &Shape,
    f: &Polynomial,
    basis: Vec<Vector>,
    rho: &[IBig],
) -> Box<dyn Span> {
    let n = shape.degree();
    with_ring!(shape.modulus, |base| {
        Box::new(Rows {
            p: shape.p.clone(),
            ring: Quotient::new(&base, base.reduce_all(f.numerators())),
            basis: Matrix::from_rows(n, basis.into_iter().map(|row| base.reduce_all(&row))),
            rho: Multiplier::new(&base, base.reduce_all(rho), n, 0..2 * n - 1),
            echelon: Cached::new(),
        })
    })
}

struct Rows<R: Modular> {
    p: UBig,
    ring: Quotient<R>,
    basis: Matrix<R::El>,
    rho: Multiplier<R>,
    /// With its record of row operations, or `None` if the basis is dependent mod p.
    echelon: Cached<Option<Echelon<R>>>,
}

impl<R: Modular> Span for Rows<R> {
    fn vector(&self, i: usize) -> Vector {
        self.ring.base().lift_all(self.basis.row(i))
    }

    fn combine(&self, coefficients: &[Vector], noise: &[Vector]) -> Vec<Vector> {
        let base = self.ring.base();
        let rows = coefficients.iter().map(|row| base.reduce_all(row));
        let weights = Matrix::from_rows(self.basis.rows, rows);
        let mut sums = base.mul_matrices(weights.view(), self.basis.view());
        let n = sums.columns;
        parallel::map(sums.data.chunks_mut(n).enumerate(), 50 * n, |(i, sum)| {
            if let Some(r) = noise.get(i) {
                let product = self.ring.reduce(self.rho.times(base, &base.reduce_all(r)));
                poly::add_assign(base, sum, &product);
            }
            base.lift_all(sum)
        })
    }

    fn solve(&self, a: &[IBig]) -> Result<(Vector, Vector)> {
        let (base, m, n) = (self.ring.base(), self.basis.rows, self.basis.columns);
        let echelon = self.echelon.get_or_init(|| {
            let (echelon, leftover) = Echelon::recorded(base, &self.p, &self.basis);
            leftover.origins.is_empty().then_some(echelon)
        });
        let echelon = echelon.as_ref().ok_or_else(|| {
            error!(Invalid, "the public key is damaged: its basis is dependent modulo p")
        })?;
        let mut row = poly::padded(base.reduce_all(a), n + m);
        echelon.reduce(base, &mut row);
        Ok((base.lift_all(&poly::negated(base, &row[n..])), base.lift_all(&row[..n])))
    }
}
