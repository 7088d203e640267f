//! Coordinates on a lattice's orthogonal basis, and inverse matrices, modulo a power of p.

use std::sync::Arc;

use dashu_int::{IBig, UBig};

use super::module::Module;
use super::point::Point;
use super::reduction::Row;
use super::weighted::Weighted;
use crate::arith::int::log2;
use crate::arith::linear::echelon::Echelon;
use crate::arith::ring::matrix::Matrix;
use crate::arith::ring::{Modular, Ring, with_ring};
use crate::error::Result;
use crate::number::polynomial::Polynomial;
use crate::runtime::{limits, parallel};

impl Module {
    /// The span of exact rows, under the maximum norm.
    pub(super) fn plain(
        p: &UBig,
        width: usize,
        rows: impl IntoIterator<Item = Polynomial>,
    ) -> Result<Self> {
        Self::new(Arc::new(Weighted::plain(p, width)), rows.into_iter().map(Point::exact).collect())
    }

    pub(super) fn level(&self, row: &Row) -> i64 {
        row.value.div_euclid(self.axes().unit())
    }

    /// p^digits, unless a few square matrices of such numbers are over a limit.
    pub(super) fn modulus(&self, digits: usize) -> Result<UBig> {
        let (p, what) = (self.axes().prime(), "a change of basis");
        let bits = digits as f64 * log2(p);
        limits::check_integer(bits, what)?;
        limits::check_memory(6.0 * limits::storage(self.basis.len().pow(2), bits), what)?;
        Ok(p.pow(digits))
    }

    /// The coordinates at this lattice's pivots of `points`, the basis of `owner`, each over p to
    /// its level.
    pub(super) fn at_pivots<R: Modular>(
        &self,
        (ring, digits): (&R, usize),
        owner: &Self,
        points: &[Point],
    ) -> Result<Matrix<R::El>> {
        let row = |(point, row): (&Point, &Row)| {
            let all = self.axes().coordinates(&point.center, owner.level(row), digits)?;
            let pick = |b: &Row| all.get(b.axis).map(|c| ring.reduce(c)).unwrap_or_default();
            Ok(self.basis.iter().map(pick).collect())
        };
        let rows = parallel::map(points.iter().zip(&owner.basis), 200 * self.basis.len(), row);
        Ok(Matrix::from_rows(self.basis.len(), rows.into_iter().collect::<Result<Vec<Vec<_>>>>()?))
    }

    /// The inverse of that matrix for the lattice's own basis. Modulo p it is triangular with units
    /// on the diagonal, once the pivots are sorted by weight.
    pub(super) fn inverse_at_pivots<R: Modular>(
        &self,
        (ring, digits): (&R, usize),
        points: &[Point],
    ) -> Result<Matrix<R::El>> {
        let square = self.at_pivots((ring, digits), self, points)?;
        Ok(Echelon::inverse(ring, self.axes().prime(), &square).expect("the pivots are units"))
    }

    /// For a [plain](Module::plain) invertible matrix A: integers and an s for which they, over p^s,
    /// are the inverse of A modulo p^digits.
    ///
    /// The elimination found U·A = D·W, with D diagonal and W invertible over Z_p.
    pub(super) fn inverse(&self, digits: i64) -> Result<(Matrix<IBig>, i64)> {
        let (p, n, last) = (self.axes().prime(), self.basis.len(), self.reduction.last_level);
        let (digits, points) = ((digits + last).max(1) as usize, self.points(&self.basis)?);
        with_ring!(self.modulus(digits)?, |ring| {
            let scaled = self.basis.iter().map(|row| {
                let power = ring.pow_word(&ring.reduce(p.as_ibig()), (last - row.value) as u64);
                row.coefficients
                    .iter()
                    .map(|c| ring.mul(&ring.reduce(c), &power))
                    .collect::<Vec<_>>()
            });
            let left = self.inverse_at_pivots((&ring, digits), &points)?;
            let product = ring.mul_matrices(left.view(), Matrix::from_rows(n, scaled).view());
            let mut inverse = Matrix::zeros(n, n);
            for (row, b) in product.iter_rows().zip(&self.basis) {
                inverse.row_mut(b.axis).clone_from_slice(&ring.lift_balanced(row));
            }
            Ok((inverse, last))
        })
    }

    /// The columns of that inverse, with this many digits more than make them a basis of the lattice
    /// that the true ones span.
    pub(super) fn dual_rows(&self, more: i64) -> Result<Vec<Polynomial>> {
        let (inverse, s) = self.inverse(1 - self.generators.level + more)?;
        let column =
            |j: usize| Polynomial::from_integers(inverse.iter_rows().map(|x| x[j].clone()));
        Ok((0..inverse.columns).map(|j| column(j).rescaled(self.axes().prime(), -s, 0)).collect())
    }
}
