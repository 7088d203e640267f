//! The determinant and the characteristic polynomial.

use dashu_ratio::RBig;

use super::Matrix;
use super::elimination::Elimination;
use super::entry::{Entry, INFINITE};
use super::integers::{El, Integers, trusted, with_integers};
use super::precision::{Bounds, Scaling, by_column, by_row, least, most};
use crate::arith::linear::hessenberg::{self, Division};
use crate::arith::ring::Ring;
use crate::arith::ring::matrix::Matrix as Grid;
use crate::error::Result;
use crate::field::{DEFAULT_DIGITS, Element};

impl Matrix {
    /// The determinant, for one elimination, or for one modulo each of many primes if it is exact.
    ///
    /// Where the entries are known to valuation N and the Smith form has the valuations
    /// a_1 ≤ … ≤ a_n, it is known to N + a_1 + … + a_(n−1). It may be zero to those digits.
    ///
    /// # Errors
    /// If the matrix is not square, or the result is over a limit.
    pub fn determinant(&self) -> Result<Element> {
        let (n, field) = (self.side("a determinant")?, self.field());
        if let Some(exact) =
            self.is_exact().then(|| self.exact_determinant()).transpose()?.flatten()
        {
            return Ok(exact);
        }
        let Scaling { rows, columns, known } = &self.scaling(0)?;
        let scale = rows.iter().chain(columns).sum::<i64>();
        let entry = with_integers!(self, *known, self.len(), |o| {
            let scaled = o.read_all(self, &|i, j| rows[i] + columns[j])?;
            let found = Elimination::new(o, scaled, n, *known);
            let values = &found.pivots.values;
            let value = scale + values.iter().sum::<i64>();
            let error = value + (n - values.len()) as i64 * known;
            match values.last() {
                Some(last) if values.len() == n => {
                    o.write(&[found.unit()], &|_| [value, value + known - last])?
                }
                _ if self.exact_bound()? < n => vec![Entry::rational(field, RBig::ZERO)],
                _ => o.write(&[Default::default()], &|_| [error, error])?,
            }
        });
        entry[0].element(field)
    }

    /// The n + 1 coefficients of det(y − A), constant term first. It takes about n³ products, and
    /// that for each of many primes if it is exact.
    ///
    /// Where the entries are known to valuation N and the Smith form has the valuations
    /// a_1 ≤ … ≤ a_n, the coefficient of y^(n−k) is known to N + a_1 + … + a_(k−1). Positive a_i
    /// count until they have doubled the digits.
    ///
    /// # Errors
    /// If the matrix is not square, or the result is over a limit.
    pub fn charpoly(&self) -> Result<Vec<Element>> {
        let (n, field) = (self.side("a characteristic polynomial")?, self.field());
        if let Some(exact) = self.is_exact().then(|| self.exact_charpoly()).transpose()?.flatten() {
            return Ok(exact);
        }
        let (bounds, mut errors) = (self.bounds()?, Vec::with_capacity(n));
        let (floor, usual) = (bounds.floor(), DEFAULT_DIGITS as i64 * field.e());
        let flat = trusted(field, most([bounds.error() - floor]).unwrap_or(usual - floor.min(0)))?;
        // A term of a minor of k rows has one unknown part, beside a minor of k − 1 rows.
        let values = self.pivots_under(&self.uniform(flat)?)?.values;
        let (mut sum, mut needed) = (0, flat);
        for k in 0..n {
            errors.push(flat + sum);
            needed = needed.max(flat + sum.min(k as i64 * -floor.min(0)));
            sum += values.get(k).unwrap_or(&flat);
        }
        let is_flat = bounds.is_flat();
        if !is_flat {
            for (k, (own, other)) in errors.iter_mut().zip(by_rows(bounds)).enumerate() {
                *own = (*own).max(other - (k as i64 + 1) * floor);
            }
        }
        let best = most(bounds.errors.data.iter().map(|error| error - floor)).unwrap_or(flat);
        let known = trusted(
            field,
            errors.iter().fold(flat, |most, &own| most.max(own)).min(needed + best),
        )?;
        // Where the precision is flat, the similarity changes the matrix within it.
        let similar =
            with_integers!(self, if is_flat { flat } else { known }, 2 * self.len(), |o| {
                let scaled = o.read_all(self, &|_, _| floor)?;
                let columns = hessenberg::form(o.ring(), scaled, |column| divided(o, column));
                let (columns, error) =
                    (columns.expect("a least entry divides"), if is_flat { flat } else { known });
                columns.iter().map(|x| o.write(x, &|_| [0, error])).collect::<Result<Vec<_>>>()?
            });
        let mut entries = with_integers!(self, known, self.len(), |o| {
            let columns = similar.iter().map(|x| o.read(x, &|_| 0)).collect::<Result<Vec<_>>>()?;
            o.write(&hessenberg::charpoly(o.ring(), &columns)[..n], &|d| {
                let shift = (n - d) as i64 * floor;
                [shift, shift + errors[n - d - 1].min(known)]
            })?
        });
        entries.push(Entry::rational(field, RBig::ONE));
        entries.iter().map(|entry| entry.element(field)).collect()
    }
}

fn divided<O: Integers>(o: &O, column: &[El<O>]) -> Option<Division<El<O>>> {
    let ((value, place), mut all) = (o.least(column)?, column.to_vec());
    o.shift(&mut all, -value);
    let inverse = o.ring().inverse(&all[place])?;
    Some((place, all.iter().map(|x| o.ring().mul(x, &inverse)).collect()))
}

/// For k = 1 to n, the error of the principal minors of k rows, from the size and the error of each
/// row. Those minors stay as they are when the scales of the columns are moved to the rows.
fn by_rows(Bounds { floors, errors }: &Bounds) -> Vec<i64> {
    let n = floors.rows;
    let own = by_column(errors, &by_row(errors, &vec![0; n]));
    let own: Vec<i64> = own.into_iter().map(|scale| most([scale]).unwrap_or(0)).collect();
    let bound = |scales: &[i64]| {
        let each = |values: &Grid<i64>| {
            by_row(values, scales).into_iter().zip(scales).map(|(x, s)| x + s).collect::<Vec<_>>()
        };
        let mut rows: Vec<(i64, i64)> = each(floors).into_iter().zip(each(errors)).collect();
        rows.sort_unstable();
        let mut sum = 0;
        let bound = |k: usize| {
            // The row with the unknown part takes the place of one of the k longest.
            let swapped = |(i, &(floor, error)): (usize, &(i64, i64))| {
                if i < k { error + (rows[k].0 - floor) } else { error }
            };
            let error = sum + least(rows.iter().enumerate().map(swapped));
            sum = least([sum + rows[k].0]);
            error.min(INFINITE)
        };
        (0..n).map(bound).collect::<Vec<_>>()
    };
    bound(&vec![0; n]).into_iter().zip(bound(&own)).map(|(a, b)| a.max(b)).collect()
}
