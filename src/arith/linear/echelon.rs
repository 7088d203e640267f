//! Gauss–Jordan elimination modulo a power of p, on unit pivots, as matrix products.

use dashu_int::UBig;

use crate::arith::ntt::kernel::View;
use crate::arith::poly;
use crate::arith::poly::quotient::Quotient;
use crate::arith::ring::matrix::Matrix;
use crate::arith::ring::word::WordMod;
use crate::arith::ring::{Modular, Ring};
use crate::runtime::interrupt::checkpoint;
use crate::runtime::meter::Steps;

/// A ring in which p is nilpotent, and whose units can be told at little cost.
pub(crate) trait Pivoting: Ring {
    fn is_pivot(&self, x: &Self::El, p: &UBig) -> bool;

    /// [`Ring::mul_matrices`], or something faster.
    fn block_product(&self, a: View<'_, Self::El>, b: View<'_, Self::El>) -> Matrix<Self::El> {
        self.mul_matrices(a, b)
    }
}

impl<R: Modular> Pivoting for R {
    fn is_pivot(&self, x: &R::El, p: &UBig) -> bool {
        !self.is_zero(x) && self.valuation(x, p) == 0
    }
}

impl Pivoting for Quotient<WordMod> {
    fn is_pivot(&self, x: &Vec<u64>, _: &UBig) -> bool {
        !x.is_empty() && self.inverse(x).is_some()
    }
}

/// Sees each row with its number, when the earlier rows have reduced it and no later one has. It may
/// change the row before a pivot is looked for.
pub(crate) type Watcher<'a, T> = dyn FnMut(usize, &mut [T]) + 'a;

/// Rows in reduced echelon form: each is 1 at its own pivot column and 0 at the others'.
#[derive(Clone)]
pub(crate) struct Echelon<R: Ring> {
    pub(crate) rows: Matrix<R::El>,
    /// Each row's pivot column, which is the first at which it has a unit.
    pub(crate) pivots: Vec<usize>,
    /// The number of the given row from which each row came.
    pub(crate) origins: Vec<usize>,
    /// The product of the units by which the rows were divided.
    pub(crate) divisor: R::El,
}

/// Given rows that were left with no unit, and their numbers. Each has had only rows of the
/// echelon subtracted from it, and is zero at every pivot.
pub(crate) struct Leftover<R: Ring> {
    pub(crate) rows: Matrix<R::El>,
    pub(crate) origins: Vec<usize>,
}

impl<R: Pivoting> Echelon<R> {
    /// Eliminates with pivots among the first `width` columns; later ones are carried along.
    pub(crate) fn new(
        ring: &R,
        p: &UBig,
        matrix: Matrix<R::El>,
        width: usize,
    ) -> (Self, Leftover<R>) {
        Self::watched(ring, p, matrix, width, &mut |_, _| {})
    }

    /// As [`Echelon::new`], and shows each row as a forward elimination has it.
    pub(crate) fn watched(
        ring: &R,
        p: &UBig,
        mut matrix: Matrix<R::El>,
        width: usize,
        watcher: &mut Watcher<'_, R::El>,
    ) -> (Self, Leftover<R>) {
        let (mut pivots, columns) = (vec![None; matrix.rows], matrix.columns);
        let steps = Steps::start(matrix.rows);
        let (mut number, mut divisor) = (0, ring.one());
        let mut normalise = |row: &mut [R::El]| {
            watcher(number, row);
            number += 1;
            steps.advance();
            let column = row.iter().take(width).position(|x| ring.is_pivot(x, p))?;
            let inverse = ring.inverse(&row[column]).expect("a pivot is a unit");
            divisor = ring.mul(&divisor, &row[column]);
            row.iter_mut().filter(|x| !ring.is_zero(x)).for_each(|x| *x = ring.mul(x, &inverse));
            Some(column)
        };
        eliminate(ring, &mut matrix.data, &mut pivots, &mut normalise);
        let (origins, others): (Vec<usize>, Vec<usize>) =
            (0..matrix.rows).partition(|&i| pivots[i].is_some());
        let gather =
            |numbers: &[usize]| Matrix::from_rows(columns, numbers.iter().map(|&i| matrix.row(i)));
        let leftover = Leftover { rows: gather(&others), origins: others };
        let rows = if leftover.origins.is_empty() { matrix } else { gather(&origins) };
        (Self { rows, pivots: pivots.into_iter().flatten().collect(), origins, divisor }, leftover)
    }

    /// As [`Echelon::new`], with an identity matrix appended that records the row operations.
    pub(crate) fn recorded(ring: &R, p: &UBig, matrix: &Matrix<R::El>) -> (Self, Leftover<R>) {
        Self::new(ring, p, beside_identity(ring, matrix), matrix.columns)
    }

    /// The inverse of a square matrix, if every row gets a pivot.
    pub(crate) fn inverse(ring: &R, p: &UBig, square: &Matrix<R::El>) -> Option<Matrix<R::El>> {
        let (echelon, leftover) = Self::recorded(ring, p, square);
        leftover.origins.is_empty().then(|| echelon.carried(square.columns))
    }

    /// The columns past a square that is invertible, in the order of the pivots: the solution.
    pub(crate) fn carried(&self, width: usize) -> Matrix<R::El> {
        let mut solution = Matrix::zeros(width, self.rows.columns - width);
        for (row, &pivot) in self.rows.iter_rows().zip(&self.pivots) {
            solution.row_mut(pivot).clone_from_slice(&row[width..]);
        }
        solution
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

pub(crate) fn beside_identity<R: Ring>(ring: &R, matrix: &Matrix<R::El>) -> Matrix<R::El> {
    let mut wide = Matrix::from_rows(matrix.columns + matrix.rows, matrix.iter_rows());
    (0..matrix.rows).for_each(|i| wide.row_mut(i)[matrix.columns + i] = ring.one());
    wide
}

/// Whether the permutation that takes each of `from` to its place in `to` is odd.
pub(crate) fn is_odd(from: &[usize], to: &[usize]) -> bool {
    let (mut images, mut is_odd) = (vec![0; from.len()], false);
    from.iter().zip(to).for_each(|(&i, &j)| images[i] = j);
    for i in 0..images.len() {
        while images[i] != i {
            let j = images[i];
            images.swap(i, j);
            is_odd = !is_odd;
        }
    }
    is_odd
}

/// `normalise` gets the rows in their order, and gives each its pivot.
fn eliminate<R: Pivoting>(
    ring: &R,
    data: &mut [R::El],
    pivots: &mut [Option<usize>],
    normalise: &mut dyn FnMut(&mut [R::El]) -> Option<usize>,
) {
    if pivots.len() <= 1 {
        return pivots.iter_mut().for_each(|pivot| *pivot = normalise(data));
    }
    let columns = data.len() / pivots.len();
    let (top_pivots, bottom_pivots) = pivots.split_at_mut(pivots.len() / 2);
    let (top, bottom) = data.split_at_mut(top_pivots.len() * columns);
    eliminate(ring, top, top_pivots, normalise);
    clear(ring, bottom, top, top_pivots);
    eliminate(ring, bottom, bottom_pivots, normalise);
    clear(ring, top, bottom, bottom_pivots);
}

/// Clears the pivot columns of the rows `by` from the rows `target`.
fn clear<R: Pivoting>(ring: &R, target: &mut [R::El], by: &[R::El], pivots: &[Option<usize>]) {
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
    checkpoint();
    let product = ring.block_product(multipliers.view(), by.block(0..used.len(), start..end));
    for (row, product) in target.chunks_mut(columns).zip(product.iter_rows()) {
        poly::sub_assign(ring, &mut row[start..], product);
    }
}
