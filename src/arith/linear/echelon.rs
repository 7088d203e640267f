//! Gauss–Jordan elimination modulo a power of p, on unit pivots, as matrix products.

use dashu_int::UBig;

use crate::arith::ntt::kernel::View;
use crate::arith::poly;
use crate::arith::ring::Modular;
use crate::arith::ring::matrix::Matrix;
use crate::runtime::meter::Steps;

/// Rows in reduced echelon form: each is 1 at its own pivot column and 0 at the others'.
#[derive(Clone)]
pub(crate) struct Echelon<R: Modular> {
    pub(crate) rows: Matrix<R::El>,
    /// Each row's pivot column, which is the first at which it has a unit.
    pub(crate) pivots: Vec<usize>,
    /// The number of the given row from which each row came.
    pub(crate) origins: Vec<usize>,
}

/// Given rows that were left with no unit, and their numbers. Each has had only rows of the
/// echelon subtracted from it, and is zero at every pivot.
pub(crate) struct Leftover<R: Modular> {
    pub(crate) rows: Matrix<R::El>,
    pub(crate) origins: Vec<usize>,
}

impl<R: Modular> Echelon<R> {
    /// Eliminates with pivots among the first `width` columns; later ones are carried along.
    pub(crate) fn new(
        ring: &R,
        p: &UBig,
        mut matrix: Matrix<R::El>,
        width: usize,
    ) -> (Self, Leftover<R>) {
        let (mut pivots, columns) = (vec![None; matrix.rows], matrix.columns);
        let steps = Steps::start(matrix.rows);
        eliminate((ring, p), &mut matrix.data, (width, columns), &mut pivots, &steps);
        let (origins, others): (Vec<usize>, Vec<usize>) =
            (0..matrix.rows).partition(|&i| pivots[i].is_some());
        let gather =
            |numbers: &[usize]| Matrix::from_rows(columns, numbers.iter().map(|&i| matrix.row(i)));
        let leftover = Leftover { rows: gather(&others), origins: others };
        let rows = if leftover.origins.is_empty() { matrix } else { gather(&origins) };
        (Self { rows, pivots: pivots.into_iter().flatten().collect(), origins }, leftover)
    }

    /// As [`Echelon::new`], with an identity matrix appended that records the row operations.
    pub(crate) fn recorded(ring: &R, p: &UBig, matrix: &Matrix<R::El>) -> (Self, Leftover<R>) {
        Self::new(ring, p, beside_identity(ring, matrix), matrix.columns)
    }

    /// Subtracts from `row` the combination that clears its pivot columns.
    pub(crate) fn reduce(&self, ring: &R, row: &mut [R::El]) {
        let multipliers = Matrix::select_columns(View::new(row, 1, row.len()), &self.pivots);
        let product = ring.mul_matrices(
            multipliers.view(),
            self.rows.view().block(0..self.rows.rows, 0..row.len()),
        );
        poly::sub_assign(ring, row, &product.data);
    }

    /// The same for each row of a matrix as wide as this one.
    pub(crate) fn reduce_rows(&self, ring: &R, rows: &mut Matrix<R::El>) {
        if rows.rows > 0 && !self.pivots.is_empty() {
            let pivots: Vec<_> = self.pivots.iter().copied().map(Some).collect();
            clear(ring, &mut rows.data, &self.rows.data, &pivots);
        }
    }
}

pub(crate) fn beside_identity<R: Modular>(ring: &R, matrix: &Matrix<R::El>) -> Matrix<R::El> {
    let mut wide = Matrix::from_rows(matrix.columns + matrix.rows, matrix.iter_rows());
    (0..matrix.rows).for_each(|i| wide.row_mut(i)[matrix.columns + i] = ring.one());
    wide
}

fn eliminate<R: Modular>(
    (ring, p): (&R, &UBig),
    data: &mut [R::El],
    (width, columns): (usize, usize),
    pivots: &mut [Option<usize>],
    steps: &Steps,
) {
    if pivots.len() <= 1 {
        let is_unit = |x: &R::El| !ring.is_zero(x) && ring.valuation(x, p) == 0;
        if let Some(column) = data.iter().take(width).position(is_unit) {
            let inverse = ring.inverse(&data[column]).expect("a number prime to p is a unit");
            data.iter_mut().filter(|x| !ring.is_zero(x)).for_each(|x| *x = ring.mul(x, &inverse));
            pivots[0] = Some(column);
        }
        return steps.advance();
    }
    let (top_pivots, bottom_pivots) = pivots.split_at_mut(pivots.len() / 2);
    let (top, bottom) = data.split_at_mut(top_pivots.len() * columns);
    eliminate((ring, p), top, (width, columns), top_pivots, steps);
    clear(ring, bottom, top, top_pivots);
    eliminate((ring, p), bottom, (width, columns), bottom_pivots, steps);
    clear(ring, top, bottom, bottom_pivots);
}

/// Clears the pivot columns of the rows `by` from the rows `target`.
fn clear<R: Modular>(ring: &R, target: &mut [R::El], by: &[R::El], pivots: &[Option<usize>]) {
    let columns = by.len() / pivots.len();
    let used: Vec<usize> = pivots.iter().flatten().copied().collect();
    let multipliers =
        Matrix::select_columns(View::new(target, target.len() / columns, columns), &used);
    if multipliers.data.iter().all(|x| ring.is_zero(x)) {
        return;
    }
    let pivot_rows = by.chunks(columns).zip(pivots).filter_map(|(row, pivot)| pivot.map(|_| row));
    let gathered =
        (used.len() < pivots.len()).then(|| Matrix::from_rows(columns, pivot_rows.clone()));
    let by = gathered.as_ref().map_or_else(|| View::new(by, used.len(), columns), Matrix::view);
    // Earlier pivots leave zeros on the left, and the record of operations has zeros on the right.
    let start = pivot_rows
        .clone()
        .map(|row| row.iter().take_while(|x| ring.is_zero(x)).count())
        .fold(columns, usize::min);
    let end = pivot_rows.map(|row| poly::significant(row).len()).fold(start, usize::max);
    let product = ring.mul_matrices(multipliers.view(), by.block(0..used.len(), start..end));
    for (row, product) in target.chunks_mut(columns).zip(product.iter_rows()) {
        poly::sub_assign(ring, &mut row[start..], product);
    }
}
