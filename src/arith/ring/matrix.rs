//! Dense row-major matrices.

use super::Ring;
use crate::arith::ntt::kernel::View;
use crate::runtime::interrupt::checkpoint;
use crate::runtime::parallel;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Matrix<T> {
    pub(crate) rows: usize,
    pub(crate) columns: usize,
    pub(crate) data: Vec<T>,
}

impl<T> Matrix<T> {
    pub(crate) fn view(&self) -> View<'_, T> {
        View::new(&self.data, self.rows, self.columns)
    }

    pub(crate) fn row(&self, i: usize) -> &[T] {
        &self.data[i * self.columns..][..self.columns]
    }

    pub(crate) fn row_mut(&mut self, i: usize) -> &mut [T] {
        &mut self.data[i * self.columns..][..self.columns]
    }

    pub(crate) fn iter_rows(&self) -> impl ExactSizeIterator<Item = &[T]> {
        (0..self.rows).map(|i| self.row(i))
    }

    /// The matrix whose entry in row i and column j is `entry(i, j)`.
    pub(crate) fn from_fn(
        rows: usize,
        columns: usize,
        mut entry: impl FnMut(usize, usize) -> T,
    ) -> Self {
        let mut data = Vec::with_capacity(rows * columns);
        (0..rows).for_each(|i| data.extend((0..columns).map(|j| entry(i, j))));
        Self { rows, columns, data }
    }

    pub(crate) fn map<U>(&self, change: impl FnMut(&T) -> U) -> Matrix<U> {
        Matrix {
            rows: self.rows,
            columns: self.columns,
            data: self.data.iter().map(change).collect(),
        }
    }
}

impl<T: Clone + Default> Matrix<T> {
    pub(crate) fn zeros(rows: usize, columns: usize) -> Self {
        Self { rows, columns, data: vec![T::default(); rows * columns] }
    }

    /// Short rows are filled with zeros.
    pub(crate) fn from_rows(columns: usize, rows: impl IntoIterator<Item: AsRef<[T]>>) -> Self {
        let rows = rows.into_iter();
        let mut matrix =
            Self { rows: 0, columns, data: Vec::with_capacity(rows.size_hint().0 * columns) };
        rows.for_each(|row| matrix.push(row.as_ref()));
        matrix
    }

    pub(crate) fn push(&mut self, row: &[T]) {
        self.rows += 1;
        self.data.extend_from_slice(row);
        self.data.resize(self.rows * self.columns, T::default());
    }

    pub(crate) fn transposed(&self) -> Self {
        Self::from_fn(self.columns, self.rows, |i, j| self.row(j)[i].clone())
    }

    pub(crate) fn select_columns(from: View<'_, T>, columns: &[usize]) -> Self {
        let data = (0..from.rows)
            .flat_map(|i| columns.iter().map(move |&j| from.row(i)[j].clone()))
            .collect();
        Self { rows: from.rows, columns: columns.len(), data }
    }

    /// Fills a matrix in bands of rows, in parallel. `band` gets its first row and its entries.
    pub(super) fn in_bands(
        (rows, columns): (usize, usize),
        height: usize,
        nanoseconds_a_row: usize,
        band: impl Fn(usize, &mut [T]) + Sync,
    ) -> Self
    where
        T: Send,
    {
        let mut matrix = Self::zeros(rows, columns);
        let bands = matrix.data.chunks_mut((height * columns).max(1)).enumerate();
        parallel::map(bands, height.saturating_mul(nanoseconds_a_row), |(i, entries)| {
            checkpoint();
            band(i * height, entries);
        });
        matrix
    }
}

pub(crate) fn schoolbook<R: Ring>(
    ring: &R,
    a: View<'_, R::El>,
    b: View<'_, R::El>,
) -> Matrix<R::El> {
    Matrix::in_bands((a.rows, b.columns), 1, 20 * b.rows * b.columns, |i, row| {
        for (j, entry) in row.iter_mut().enumerate() {
            *entry = ring.sum_of_products(a.row(i).iter().zip((0..b.rows).map(|k| &b.row(k)[j])));
        }
    })
}
