//! How well the entries are known, and the scales of rows and columns that explain it.

use super::Matrix;
use super::entry::{Entry, INFINITE, is_infinite};
use super::integers::trusted;
use crate::arith::ring::matrix::Matrix as Grid;
use crate::error::Result;
use crate::field::DEFAULT_DIGITS;
use crate::runtime::interrupt::checkpoint;
use crate::runtime::parallel;

pub(super) struct Bounds {
    /// The least value that each entry can have.
    pub(super) floors: Grid<i64>,
    /// The least value of the unknown part of each.
    pub(super) errors: Grid<i64>,
}

/// Entry (i, j) over π^(rows\[i\] + columns\[j\]) is integral, and is known to the value `known`.
pub(super) struct Scaling {
    pub(super) rows: Vec<i64>,
    pub(super) columns: Vec<i64>,
    pub(super) known: i64,
}

pub(super) fn least(values: impl IntoIterator<Item = i64>) -> i64 {
    values.into_iter().filter(|&value| !is_infinite(value)).min().unwrap_or(INFINITE)
}

pub(super) fn most(values: impl IntoIterator<Item = i64>) -> Option<i64> {
    values.into_iter().filter(|&value| !is_infinite(value)).max()
}

/// For each row, the least of its values less those of their columns.
pub(super) fn by_row(values: &Grid<i64>, columns: &[i64]) -> Vec<i64> {
    let terms = |row: &[i64]| {
        least(row.iter().zip(columns).filter(|pair| !is_infinite(*pair.1)).map(|(x, c)| x - c))
    };
    values.iter_rows().map(terms).collect()
}

/// For each column, the least of its values less those of their rows.
pub(super) fn by_column(values: &Grid<i64>, rows: &[i64]) -> Vec<i64> {
    let mut found = vec![INFINITE; values.columns];
    for (row, r) in values.iter_rows().zip(rows).filter(|pair| !is_infinite(*pair.1)) {
        found.iter_mut().zip(row).for_each(|(least, x)| *least = (*least).min(x - r));
    }
    found.into_iter().map(|value| least([value])).collect()
}

/// The least a_ik + b_kj for each i and j, which bounds a product of matrices with those values.
///
/// It takes quadratic time where the rows of a or the columns of b are constant.
pub(super) fn least_sums(a: &Grid<i64>, b: &Grid<i64>) -> Grid<i64> {
    let (top, bottom) = (by_column(b, &vec![0; b.rows]), |row: &[i64]| least(row.iter().copied()));
    let is_level = b.iter_rows().all(|row| row == top);
    let row = |row: &[i64]| {
        checkpoint();
        let own = bottom(row);
        if is_level || row.iter().all(|&x| x == own) {
            return top.iter().map(|x| least([own + x])).collect();
        }
        by_column(b, &row.iter().map(|&x| if is_infinite(x) { x } else { -x }).collect::<Vec<_>>())
    };
    let cost = if is_level { b.columns } else { b.data.len() };
    Grid::from_rows(b.columns, parallel::map(a.iter_rows(), cost, row))
}

impl Bounds {
    /// The least value of any entry.
    pub(super) fn floor(&self) -> i64 {
        least(self.floors.data.iter().copied())
    }

    /// The least value of any unknown part.
    pub(super) fn error(&self) -> i64 {
        least(self.errors.data.iter().copied())
    }

    /// Whether all the entries are known to one value.
    pub(super) fn is_flat(&self) -> bool {
        self.errors.data.windows(2).all(|pair| pair[0] == pair[1])
    }

    /// The numbers of the exact rows, and of the exact columns.
    pub(super) fn exact_lines(&self) -> [Vec<usize>; 2] {
        let Grid { rows, columns, .. } = self.errors;
        [by_row(&self.errors, &vec![0; columns]), by_column(&self.errors, &vec![0; rows])]
            .map(|errors| (0..errors.len()).filter(|&k| is_infinite(errors[k])).collect())
    }
}

impl Matrix {
    pub(super) fn bounds(&self) -> Result<&Bounds> {
        self.0.bounds.get_or_try(|| {
            let (rows, columns, p) = (self.height(), self.width(), self.field().prime());
            let mut data = Vec::with_capacity(rows * columns);
            for row in self.entries() {
                checkpoint();
                row.iter().try_for_each(|entry| entry.floor(p).map(|floor| data.push(floor)))?;
            }
            let errors = Grid::from_fn(rows, columns, |i, j| Entry::error(&self.entries()[i][j]));
            Ok(Bounds { floors: Grid { rows, columns, data }, errors })
        })
    }

    /// The same scale for all entries, and representatives taken to this value.
    pub(super) fn uniform(&self, known: i64) -> Result<Scaling> {
        let floor = most([self.bounds()?.floor()]).unwrap_or(0);
        let (rows, columns) = (vec![floor; self.height()], vec![0; self.width()]);
        Ok(Scaling { rows, columns, known: trusted(self.field(), known)? })
    }

    /// Scales under which all entries are known equally well, and as many as can be no better.
    ///
    /// An exact row or column is given the digits of the others, and at least the value `wanted`,
    /// beyond all that cancels among the exact ones.
    pub(super) fn scaling(&self, wanted: i64) -> Result<Scaling> {
        let Bounds { floors, errors } = self.bounds()?;
        let mut rows = by_row(errors, &vec![0; self.width()]);
        let mut columns = by_column(errors, &rows);
        let depth = |rows: &[i64], columns: &[i64]| {
            let gaps = by_row(floors, columns).into_iter().zip(rows).map(|(floor, r)| r - floor);
            most(gaps.zip(rows).filter(|pair| !is_infinite(*pair.1)).map(|pair| pair.0))
        };
        let mut spare = (DEFAULT_DIGITS as i64 * self.field().e()).max(wanted);
        spare = spare.max(depth(&rows, &columns).unwrap_or(0));
        for part in self.exact_parts()?.into_iter().flatten() {
            spare += part.search()?.pivots.spread();
        }
        let fill = |scales: &mut [i64], floors: Vec<i64>| {
            for (scale, floor) in scales.iter_mut().zip(floors).filter(|x| is_infinite(*x.0)) {
                *scale = most([floor + spare]).unwrap_or(0);
            }
        };
        fill(&mut columns, by_column(floors, &rows));
        fill(&mut rows, by_row(floors, &columns));
        let known = depth(&rows, &columns).unwrap_or(0).max(0);
        rows.iter_mut().for_each(|scale| *scale -= known);
        Ok(Scaling { rows, columns, known: trusted(self.field(), known)? })
    }

    /// The exact rows and the exact columns, where there are any. An exact matrix is given once.
    pub(super) fn exact_parts(&self) -> Result<[Option<Self>; 2]> {
        if self.is_exact() {
            return Ok([Some(self.clone()), None]);
        }
        let [rows, columns] = self.bounds()?.exact_lines();
        Ok([
            (!rows.is_empty()).then(|| self.rows_at(&rows)),
            (!columns.is_empty()).then(|| self.columns_at(&columns)),
        ])
    }
}
