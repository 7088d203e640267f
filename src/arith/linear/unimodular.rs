//! Random matrices that are invertible modulo p.

use dashu_int::UBig;

use super::echelon::{Echelon, Pivoting};
use crate::arith::ring::matrix::Matrix;

/// n rows of `draw_row` whose `residues` are independent. The ring may be any local one.
///
/// A row that depends on the earlier ones is drawn again alone, which keeps a uniform draw uniform.
/// Whole matrices would mostly fail where the residue field is small.
pub(crate) fn draw<R: Pivoting, Row>(
    ring: &R,
    p: &UBig,
    n: usize,
    mut draw_row: impl FnMut() -> Row,
    residues: impl Fn(&Row) -> Vec<R::El>,
) -> Vec<Row> {
    let mut rows: Vec<Row> = (0..n).map(|_| draw_row()).collect();
    let (echelon, dependent) =
        Echelon::new(ring, p, Matrix::from_rows(n, rows.iter().map(&residues)), n);
    let mut echelons = vec![echelon];
    for i in dependent.origins {
        loop {
            rows[i] = draw_row();
            let mut rest = residues(&rows[i]);
            echelons.iter().for_each(|echelon| echelon.reduce(ring, &mut rest));
            if rest.iter().any(|x| ring.is_pivot(x, p)) {
                echelons.push(Echelon::new(ring, p, Matrix::from_rows(n, [rest]), n).0);
                break;
            }
        }
    }
    rows
}
