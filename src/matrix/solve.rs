//! Linear systems, inverses and kernels.

use dashu_ratio::RBig;

use super::Matrix;
use super::elimination::{Elimination, Pivots, others};
use super::entry::{Entry, INFINITE, is_infinite};
use super::exact::Expressed;
use super::integers::{El, Integers, trusted, with_integers};
use super::precision::{Scaling, by_column, least, least_sums, most};
use crate::arith::linear::echelon::{Pivoting, beside_identity};
use crate::arith::ring::matrix::Matrix as Grid;
use crate::error::{Result, ensure};

impl Matrix {
    /// The inverse, for one elimination, or for one modulo each of many primes if it is exact.
    ///
    /// Where the entries are known to valuation N and the Smith form ends with the valuation a_n,
    /// each entry is known to N − 2·a_n at least, and to all that its row and column determine.
    ///
    /// # Errors
    /// [`Error::Invalid`](crate::Error::Invalid) if the matrix is not square or is singular, and
    /// [`Error::Precision`](crate::Error::Precision) if it may be singular.
    pub fn inverse(&self) -> Result<Self> {
        let n = self.side("an inverse")?;
        let most = self.exact_bound()?.min(n);
        ensure!(
            most == n,
            Invalid,
            "the matrix has no inverse: it is {n} × {n}, and its rank is {}",
            match self.rank() {
                Ok(rank) => rank.to_string(),
                Err(_) => format!("at most {most}"),
            }
        );
        if !self.is_exact() {
            return self.approximate_solution(None);
        }
        let found = self.solve(&Self::identity(self.field(), n)?)?;
        Ok(found.expect("the rank is full"))
    }

    /// An X with A·X = B, or `None` if there is none. Where there are many, this one is zero in
    /// the rows that have no pivot.
    ///
    /// # Errors
    /// If A and B differ in their field or their number of rows.
    /// [`Error::Precision`](crate::Error::Precision) if the digits do not determine the rank of A,
    /// or whether there is a solution. They never show that there is one for more inexact equations
    /// than the rank.
    pub fn solve(&self, right: &Self) -> Result<Option<Self>> {
        self.check_beside(right, self.height() == right.height(), "have as many rows")?;
        if self.height() == self.width() && !self.is_exact() && self.exact_bound()? >= self.width()
        {
            return self.approximate_solution(Some(right)).map(Some);
        }
        let pivots = self.pivots()?;
        let found = match self.is_exact() && right.is_exact() {
            true => self.express(pivots, right)?,
            false => Expressed::Unknown,
        };
        let found = match found {
            Expressed::As(found) => found,
            Expressed::Outside => return Ok(None),
            Expressed::Unknown => {
                if pivots.len() < self.height() {
                    let both = self.beside(right);
                    let search = both.search()?;
                    if search.pivots.len() > pivots.len() {
                        return Ok(None);
                    } else if search.most > pivots.len() {
                        return Err(both.open("whether there is a solution", pivots.len()));
                    }
                }
                self.square(pivots).approximate_solution(Some(&right.rows_at(&pivots.rows)))?
            }
        };
        let zeros = vec![Entry::rational(self.field(), RBig::ZERO); right.width()];
        let mut rows = vec![zeros; self.width()];
        pivots.columns.iter().zip(found.into_entries()).for_each(|(&j, row)| rows[j] = row);
        Ok(Some(Self::of(self.field(), right.width(), rows)))
    }

    /// A matrix whose rows are a basis, over the integers of the field, of the integral v with
    /// A·v = 0. It has the identity matrix among its columns, and may have no rows.
    ///
    /// # Errors
    /// [`Error::Precision`](crate::Error::Precision) if the digits do not determine the rank, or
    /// the leading digits of the basis.
    pub fn kernel(&self) -> Result<Self> {
        let (field, n, mut pivots) = (self.field(), self.width(), self.pivots()?.clone());
        if !self.is_exact() && !self.bounds()?.is_flat() {
            // Pivots of least value make the basis integral, and scaled columns give others.
            pivots.columns.clone_from(&self.rows_at(&pivots.rows).lift()?.pivots()?.columns);
            ensure!(
                pivots.columns.len() == pivots.len(),
                Precision,
                "the kernel is not determined"
            );
        }
        let free = others(&pivots.columns, n);
        Self::check_size(field, free.len(), n)?;
        let right = self.columns_at(&free).neg()?;
        let found = match self.is_exact().then(|| self.express(&pivots, &right)).transpose()? {
            Some(Expressed::As(found)) => found,
            _ => self.square(&pivots).approximate_solution(Some(&right.rows_at(&pivots.rows)))?,
        };
        ensure!(
            found.bounds()?.floor() >= 0,
            Precision,
            "the integral vectors of the kernel are not determined; give more digits"
        );
        let vector = |(k, &j): (usize, &usize)| {
            let mut row = vec![Entry::rational(field, RBig::ZERO); n];
            row[j] = Entry::rational(field, RBig::ONE);
            pivots.columns.iter().zip(found.entries()).for_each(|(&i, x)| row[i] = x[k].clone());
            row
        };
        Ok(Self::of(field, n, free.iter().enumerate().map(vector).collect()))
    }

    /// The c with c·A = v, for independent rows and a v that is taken to lie in their span. `None` if
    /// it is known not to.
    pub(crate) fn coordinates(&self, vector: &Self) -> Result<Option<Self>> {
        let (columns, vector) = (self.transpose(), vector.transpose());
        if columns.is_exact() && vector.is_exact() {
            return Ok(columns.solve(&vector)?.map(|c| c.transpose()));
        }
        // Rows are scaled by the digits of both, so that the best known equations are used.
        let errors = &vector.bounds()?.errors;
        let known = columns.clone().blurred(|i, _| errors.data[i])?;
        let pivots = known.pivots().or_else(|_| columns.pivots())?;
        let found = columns
            .rows_at(&pivots.rows)
            .approximate_solution(Some(&vector.rows_at(&pivots.rows)))?;
        Ok(columns.mul(&found)?.is_equal_to(&vector)?.then(|| found.transpose()))
    }

    /// The rows and the columns that have a pivot.
    pub(super) fn square(&self, pivots: &Pivots) -> Self {
        self.rows_at(&pivots.rows).columns_at(&pivots.columns)
    }

    /// A⁻¹·B for a square A, where no B stands for the identity.
    ///
    /// Changes δA and δB move the solution X by A⁻¹·(δB − δA·X), for the changed A. While δA is
    /// shorter than the last pivot, the rows of A⁻¹ keep their lengths.
    fn approximate_solution(&self, right: Option<&Self>) -> Result<Self> {
        let (n, field) = (self.height(), self.field());
        let given = right.map(Self::bounds).transpose()?;
        let width = right.map_or(n, Self::width);
        if n == 0 || width == 0 {
            return Ok(Self::of(field, width, vec![Vec::new(); n]));
        }
        let wanted = given.and_then(|b| Some(most(b.errors.data.iter().copied())? - b.floor()));
        let Scaling { rows, columns, known } = &self.scaling(wanted.unwrap_or(0))?;
        // The columns of B, under the scales of the rows, are each brought to the value 0.
        let scales = match given {
            Some(b) => by_column(&b.floors, rows),
            None => rows.iter().map(|scale| -scale).collect(),
        };
        // The inverse has the denominator of the last pivot, and needs as many more digits.
        let mut spare = field.e();
        loop {
            let working = trusted(field, known + spare)?;
            with_integers!(self, working, 3 * n * (n + width), |o| {
                let scaled = o.read_all(self, &|i, j| rows[i] + columns[j])?;
                let mut found = Elimination::new(o, beside_identity(o.ring(), &scaled), n, *known);
                let Pivots { columns: places, values, .. } = found.pivots.clone();
                if values.len() < n {
                    return Err(self.open("whether the matrix is invertible", values.len()));
                }
                let last = values[n - 1];
                if last > spare {
                    spare = last;
                    continue;
                }
                let reduced = found.substitute(|k, record| o.shift(record, last - values[k]));
                let mut inverse = Grid::zeros(n, n);
                for (row, &j) in reduced.iter_rows().zip(&places) {
                    inverse.row_mut(j).clone_from_slice(&row[n..]);
                }
                let sizes_of_inverse = sizes_of(o, &inverse, working, last);
                let shift = |i: usize, j: usize| rows[i] + most([scales[j]]).unwrap_or(0);
                let right = right.map(|b| o.read_all(b, &shift)).transpose()?;
                let product = right.map(|b| o.ring().block_product(inverse.view(), b.view()));
                let own = product.as_ref().map(|x| sizes_of(o, x, working, last));
                let lengths = by_column(own.as_ref().unwrap_or(&sizes_of_inverse), &vec![0; n]);
                let moved = Grid::from_fn(n, width, |k, j| {
                    let error = given.map_or(INFINITE, |b| b.errors.row(k)[j] - shift(k, j));
                    least([error, known + lengths[j]])
                });
                let errors = least_sums(&sizes_of_inverse, &moved);
                return o.write_all(product.as_ref().unwrap_or(&inverse), &|i, j| {
                    let scale = scales[j] - columns[i];
                    let error = errors.row(i)[j].min(working - last);
                    [scale - last, if is_infinite(scale) { INFINITE } else { scale + error }]
                });
            })
        }
    }
}

/// The least values of entries that are right to the value `known`, over π^shift.
pub(super) fn sizes_of<O: Integers>(o: &O, all: &Grid<El<O>>, known: i64, shift: i64) -> Grid<i64> {
    all.map(|x| o.value(x).map_or(known, |value| value.min(known)) - shift)
}
