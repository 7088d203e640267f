//! The Hermite form of a square matrix over Z_p.

use dashu_int::UBig;

use super::echelon::Echelon;
use crate::arith::ring::Modular;
use crate::arith::ring::matrix::Matrix;
use crate::runtime::interrupt::checkpoint;

/// The upper triangular basis of the rows' span with powers of p on its diagonal, and smaller
/// entries above them.
///
/// The modulus must be a multiple of p times each elementary divisor. Reducing by it then moves a
/// row by p times a vector of the lattice, so the rows always span the same one.
pub(crate) fn hermite_form<R: Modular>(ring: &R, p: &UBig, square: Matrix<R::El>) -> Matrix<R::El> {
    // Matrix products clear the columns of the unit pivots, so most multipliers below are zero.
    let n = square.columns;
    let (echelon, leftover) = Echelon::new(ring, p, square, n);
    let all = echelon.rows.iter_rows().chain(leftover.rows.iter_rows());
    let mut rows: Vec<Vec<R::El>> = all.map(<[_]>::to_vec).collect();
    for k in 0..n {
        checkpoint();
        let candidates = (k..n).filter(|&i| !ring.is_zero(&rows[i][k]));
        let least = candidates.map(|i| (ring.valuation(&rows[i][k], p), i)).min();
        let (exponent, found) = least.expect("the rows span a lattice of full rank");
        rows.swap(k, found);
        let power = ring.reduce(p.pow(exponent).as_ibig());
        let inverse = ring.inverse(&ring.quotient(&rows[k][k], &power)).expect("it is prime to p");
        let entries = std::mem::take(&mut rows[k]).into_iter().enumerate();
        let used = entries.filter(|(_, x)| !ring.is_zero(x));
        let pivot: Vec<_> = used.map(|(j, x)| (j, ring.mul(&x, &inverse))).collect();
        for row in rows.iter_mut().filter(|row| !row.is_empty() && row[k] >= power) {
            let multiplier = ring.quotient(&row[k], &power);
            pivot.iter().for_each(|(j, x)| row[*j] = ring.sub(&row[*j], &ring.mul(x, &multiplier)));
        }
        rows[k].resize(n, R::El::default());
        pivot.into_iter().for_each(|(j, x)| rows[k][j] = x);
    }
    Matrix::from_rows(n, rows)
}
