//! What the secret allows: closest vectors.
//!
//! Let φ be monic of degree f with F ≡ φ^e mod p. Then φ(ζ) is a uniformizer, and the ζ^i·φ(ζ)^j
//! are an orthogonal basis of K, on which the coordinates of an element are its φ-adic expansion.
//! The change of basis S makes the first m coordinates of S·β the identity matrix mod p. So S·β is
//! an orthogonal basis of L, and the ζ^i·φ(ζ)^j with j ≥ k extend it to one of K.
//!
//! A target's first m coordinates are therefore those of its closest vector on S·β. Unless it lies
//! in L + pO, its distance is over |p|, and so only their residues mod p matter.

use dashu_int::IBig;

use super::{PublicKey, Vector};
use crate::arith::linear::echelon::Echelon;
use crate::arith::poly::radix::Radix;
use crate::arith::poly::{self, Poly};
use crate::arith::ring::matrix::Matrix;
use crate::arith::ring::{Modular, with_ring};
use crate::error::{Result, ensure, error};
use crate::number::polynomial::Polynomial;
use crate::runtime::{interrupt::checkpoint, parallel};

/// Hides whether p fits a word.
pub(super) trait Trapdoor: Send + Sync {
    /// Row i of S.
    fn row(&self, i: usize) -> Vector;
    /// For each target, the coefficients on β of a closest vector, mod p.
    fn closest(&self, targets: &[Vector]) -> Vec<Vector>;
}

/// Checks φ against the key. S is checked too if it is given, and otherwise computed.
pub(super) fn new(
    key: &PublicKey,
    phi: &Polynomial,
    change: Option<Vec<Vector>>,
) -> Result<Box<dyn Trapdoor>> {
    with_ring!(key.prime(), |field| Ok(Box::new(Residues::new(field, key, phi, change)?)))
}

struct Residues<R: Modular> {
    field: R,
    radix: Radix<R>,
    depth: usize,
    change: Matrix<R::El>,
}

impl<R: Modular> Residues<R> {
    fn new(
        field: R,
        key: &PublicKey,
        phi: &Polynomial,
        given: Option<Vec<Vector>>,
    ) -> Result<Self> {
        let (shape, m) = (key.shape(), key.rank());
        let radix = Radix::new(&field, field.reduce_all(phi.numerators()), shape.degree() + 1);
        let mut digits = field.reduce_all(key.polynomial().numerators());
        radix.expand(&mut digits, usize::MAX);
        ensure!(
            poly::significant(&digits[..shape.degree()]).is_empty(),
            Invalid,
            "the uniformizer does not belong to this field: F is not its e-th power modulo p"
        );
        let mut residues = Self { field, radix, depth: shape.depth, change: Matrix::zeros(0, m) };
        let (field, cost) = (&residues.field, 50 * shape.degree());
        let rows = parallel::map(0..m, cost, |i| residues.coordinates(&key.span().vector(i)));
        let leading = Matrix::from_rows(m, rows);
        residues.change = match given {
            Some(rows) => {
                let change = Matrix::from_rows(m, rows.into_iter().map(|r| field.reduce_all(&r)));
                let product = field.mul_matrices(change.view(), leading.view());
                let identity = |k: usize| field.reduce_word(k.is_multiple_of(m + 1).into());
                ensure!(
                    product.data.iter().enumerate().all(|(k, x)| *x == identity(k)),
                    Invalid,
                    "the secret key is damaged: its change of basis does not fit its basis"
                );
                change
            }
            None => Echelon::inverse(field, &shape.p, &leading).ok_or_else(|| {
                error!(
                    Invalid,
                    "the basis spans no lattice of depth {}: it is dependent modulo that power of \
                     the maximal ideal",
                    shape.depth
                )
            })?,
        };
        Ok(residues)
    }

    /// The first m coordinates of a.
    fn coordinates(&self, a: &[IBig]) -> Poly<R> {
        checkpoint();
        let mut digits = self.field.reduce_all(a);
        self.radix.expand(&mut digits, self.depth);
        digits[..self.change.columns].to_vec()
    }
}

impl<R: Modular> Trapdoor for Residues<R> {
    fn row(&self, i: usize) -> Vector {
        self.field.lift_all(self.change.row(i))
    }

    fn closest(&self, targets: &[Vector]) -> Vec<Vector> {
        let cost = 50 * targets.first().map_or(0, Vec::len);
        let rows = parallel::map(targets, cost, |target| self.coordinates(target));
        let leading = Matrix::from_rows(self.change.rows, rows);
        let found = self.field.mul_matrices(leading.view(), self.change.view());
        found.iter_rows().map(|row| self.field.lift_all(row)).collect()
    }
}
