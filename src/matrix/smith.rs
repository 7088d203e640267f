//! The Smith form over the integers of the field.

use dashu_ratio::RBig;

use super::Matrix;
use super::elimination::{Elimination, Pivots, others};
use super::entry::Entry;
use super::integers::{Integers, with_integers};
use super::precision::{least_sums, most};
use super::solve::sizes_of;
use crate::arith::int::balanced;
use crate::arith::linear::echelon::beside_identity;
use crate::arith::ring::Ring;
use crate::arith::ring::matrix::Matrix as Grid;
use crate::error::{Error, Result, error};
use crate::number::padic::Padic;
use crate::number::valuation::Valuation;
use crate::runtime::interrupt::checkpoint;

/// The Smith form of a matrix A, with the matrices that give it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SmithForm {
    /// The valuations on the diagonal, rising. There are as many as the rank.
    pub divisors: Vec<Valuation>,
    /// left·A·right: powers of a uniformizer on the diagonal, and zeros, each with an error term.
    /// For an exact A those terms are just shorter than the last power.
    pub diagonal: Matrix,
    /// An exact matrix that is invertible over the integers.
    pub left: Matrix,
    /// Another such matrix.
    pub right: Matrix,
}

impl Matrix {
    /// The valuations a_1 ≤ a_2 ≤ … of the Smith form, for one elimination. There are as many as the
    /// rank, and the first k add up to the least valuation of a minor of k rows.
    ///
    /// # Errors
    /// [`Error::Precision`] if the digits do not determine them.
    pub fn elementary_divisors(&self) -> Result<Vec<Valuation>> {
        let (pivots, bounds) = (self.pivots()?, self.bounds()?);
        let shift = match (self.is_exact(), bounds.is_flat()) {
            (true, _) => 0,
            (false, true) => bounds.floor(),
            (false, false) => return Ok(self.smith_form()?.divisors),
        };
        Ok(self.valuations(pivots, shift))
    }

    /// The Smith form with its two transforms, which cost about three eliminations more.
    ///
    /// # Errors
    /// As [`Matrix::elementary_divisors`].
    pub fn smith_form(&self) -> Result<SmithForm> {
        let (m, n, field) = (self.height(), self.width(), self.field());
        let (rank, bounds) = (self.rank()?, self.bounds()?);
        Self::check_size(field, m.max(n), m.max(n))?;
        if rank == 0 {
            let (left, right) = (Self::identity(field, m)?, Self::identity(field, n)?);
            return Ok(SmithForm { divisors: Vec::new(), diagonal: self.clone(), left, right });
        }
        let floor = bounds.floor();
        // Exact entries beside inexact ones are taken far enough for the last pivot.
        let mut known = most(bounds.errors.data.iter().map(|error| error - floor)).unwrap_or(0);
        if self.is_exact() || !bounds.is_flat() {
            known = known.max(self.lift()?.search()?.pivots.spread() + 1);
        }
        let known = self.uniform(known)?.known;
        with_integers!(self, known, 2 * (m + n) * (m + n), |o| {
            let (ring, scaled) = (o.ring(), o.read_all(self, &|_, _| floor)?);
            let mut found = Elimination::new(o, beside_identity(ring, &scaled), n, known);
            let (pivots, left) = (found.pivots.clone(), found.carried());
            let reduced = found.substitute(|k, record| {
                record.fill(Default::default());
                record[k] = ring.one();
            });
            let (count, free) = (pivots.len(), others(&pivots.columns, n));
            let mut right = Grid::zeros(n, n);
            for (row, &i) in reduced.iter_rows().zip(&pivots.columns) {
                let (inverse, kernel) = right.row_mut(i).split_at_mut(count);
                inverse.clone_from_slice(&row[n..n + count]);
                kernel.iter_mut().zip(&free).for_each(|(x, &j)| *x = ring.neg(&row[j]));
            }
            free.iter().zip(count..).for_each(|(&i, j)| right.row_mut(i)[j] = ring.one());
            let mut errors = bounds.errors.map(|error| (error - floor).min(known));
            if !bounds.is_flat() {
                errors = least_sums(&sizes_of(o, &left, known, 0), &errors);
                errors = least_sums(&errors, &sizes_of(o, &right, known, 0));
            }
            if count != rank || !(bounds.is_flat() || is_stable(&pivots.values, errors.clone())) {
                return Err(undetermined());
            }
            let mut diagonal = Grid::zeros(m, n);
            for (k, &value) in pivots.values.iter().enumerate() {
                diagonal.row_mut(k)[k] = ring.one();
                o.shift(&mut diagonal.row_mut(k)[k..=k], value);
            }
            let exact = |grid| o.write_all(grid, &|_, _| [0, known])?.shortened(known);
            Ok(SmithForm {
                divisors: self.valuations(&pivots, floor),
                diagonal: o
                    .write_all(&diagonal, &|i, j| [floor, floor + errors.row(i)[j].min(known)])?,
                left: exact(&left)?,
                right: exact(&right)?,
            })
        })
    }

    fn valuations(&self, pivots: &Pivots, shift: i64) -> Vec<Valuation> {
        pivots.values.iter().map(|value| self.field().valuation(Some(value + shift))).collect()
    }

    /// Exact representatives of integral entries that are known to this value; in Q_p, the least.
    fn shortened(&self, known: i64) -> Result<Self> {
        let modulus = self.field().prime().pow((known / self.field().e()) as usize);
        self.map(|entry| match entry {
            Entry::Number(Padic { value, .. }) => {
                let natural = value.numerator().clone().into_parts().1;
                Ok(Entry::Number(RBig::from(balanced(natural, &modulus)).into()))
            }
            other => other.lift(),
        })
    }
}

fn undetermined() -> Error {
    error!(Precision, "the Smith form is not determined; give more digits, or exact entries")
}

/// Whether a diagonal matrix with these values keeps its Smith form when entries of the values
/// `errors` are added: each pivot in turn stays the least entry of what is left.
fn is_stable(values: &[i64], mut errors: Grid<i64>) -> bool {
    for (k, &value) in values.iter().enumerate() {
        checkpoint();
        let top = errors.row(k)[k..].to_vec();
        for i in k..errors.rows {
            let row = &mut errors.row_mut(i)[k..];
            if top[0] <= value || row.iter().any(|&error| error < value) {
                return false;
            }
            let multiplier = row[0] - value;
            row.iter_mut().zip(&top).for_each(|(error, by)| *error = (*error).min(multiplier + by));
        }
    }
    true
}
