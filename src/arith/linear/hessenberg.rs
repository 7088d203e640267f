//! Characteristic polynomials through the Hessenberg form. All the work is in dot products.

use crate::arith::ring::Ring;
use crate::arith::ring::matrix::Matrix;
use crate::runtime::interrupt::checkpoint;
use crate::runtime::meter::Steps;

/// The place of an entry that divides all the others, and the quotients of all by it.
pub(crate) type Division<T> = (usize, Vec<T>);

/// The columns of a Hessenberg matrix H that is similar to A, each down to the subdiagonal.
///
/// A·L = L·H is solved a column at a time, for a lower triangular L with ones on its diagonal.
/// `divide` gets entries that are not all zero; if it gives up, so does this.
pub(crate) fn form<R: Ring>(
    ring: &R,
    mut a: Matrix<R::El>,
    divide: impl Fn(&[R::El]) -> Option<Division<R::El>>,
) -> Option<Vec<Vec<R::El>>> {
    let (n, steps) = (a.rows, Steps::start(a.rows));
    // The rows of L so far, left of the diagonal, and its latest column from the diagonal down.
    let (mut lower, mut latest) = (vec![Vec::new(); n], vec![R::El::default(); n]);
    let mut columns = Vec::with_capacity(n);
    for k in 0..n {
        checkpoint();
        latest[0] = ring.one();
        lower[k + 1..].iter_mut().zip(&latest[1..]).for_each(|(row, x)| row.push(x.clone()));
        let mut column: Vec<R::El> = Vec::with_capacity(n);
        for (row, lower) in a.iter_rows().zip(&lower) {
            let image = ring.sum_of_products(row[k..].iter().zip(&latest));
            let known = ring.sum_of_products(lower.iter().zip(&column));
            column.push(ring.sub(&image, &known));
        }
        let rest = &mut column[k + 1..];
        if rest.iter().all(|x| ring.is_zero(x)) {
            latest = rest.to_vec();
        } else {
            let place;
            (place, latest) = divide(rest)?;
            rest.swap(0, place);
            latest.swap(0, place);
            let (near, far) = (k + 1, k + 1 + place);
            lower.swap(near, far);
            (0..n).for_each(|j| a.data.swap(near * n + j, far * n + j));
            (0..n).for_each(|i| a.row_mut(i).swap(near, far));
        }
        column.truncate(k + 2);
        columns.push(column);
        steps.advance();
    }
    Some(columns)
}

/// The characteristic polynomial of the matrix that [`form`] gave, with all its n + 1 coefficients.
/// It divides by nothing.
pub(crate) fn charpoly<R: Ring>(ring: &R, columns: &[Vec<R::El>]) -> Vec<R::El> {
    // powers[d] has the coefficient of x^d for each leading block of d rows or more.
    let mut powers = vec![vec![ring.one()]];
    for (k, column) in columns.iter().enumerate() {
        checkpoint();
        let (mut weights, mut product) = (column[..=k].to_vec(), ring.one());
        for i in (0..k).rev() {
            product = ring.mul(&product, &columns[i][i + 1]);
            weights[i] = ring.mul(&weights[i], &product);
        }
        let mut below = R::El::default();
        for (d, known) in powers.iter_mut().enumerate() {
            let next = ring.sub(&below, &ring.sum_of_products(weights[d..].iter().zip(&*known)));
            below = known[k - d].clone();
            known.push(next);
        }
        powers.push(vec![ring.one()]);
    }
    powers.into_iter().filter_map(|mut known| known.pop()).collect()
}
