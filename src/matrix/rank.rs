//! The rank, and the pivots that prove it.

use super::Matrix;
use super::elimination::{Elimination, Pivots, others};
use super::entry::is_infinite;
use super::exact::Expressed;
use super::integers::{Integers, with_integers};
use super::precision::Scaling;
use crate::arith::int::log2;
use crate::error::{Error, Result, error};

/// The first elimination of an exact matrix has as many digits as fit these bits.
const FIRST_BITS: f64 = 50.0;
/// Where exact entries have no exact products, a pivot is looked for to this many digits.
const MOST_DIGITS: i64 = 1000;

pub(super) struct Search {
    /// Those that are sure. For an exact matrix their values are those of the Smith form.
    pub(super) pivots: Pivots,
    /// The rank is no higher.
    pub(super) most: usize,
}

impl Matrix {
    /// The rank, for one elimination. Below full rank, an exact matrix also has its dependent rows
    /// solved for.
    ///
    /// # Errors
    /// [`Error::Precision`] if the rank is not the same for all that the entries may be. So an
    /// inexact matrix has a rank below full only where its exact rows or columns are dependent.
    pub fn rank(&self) -> Result<usize> {
        Ok(self.pivots()?.len())
    }

    pub(super) fn pivots(&self) -> Result<&Pivots> {
        let Search { pivots, most } = self.search()?;
        if pivots.len() == *most { Ok(pivots) } else { Err(self.open("the rank", pivots.len())) }
    }

    /// The error for a question that depends on a rank of at least `rank`.
    pub(super) fn open(&self, question: &str, rank: usize) -> Error {
        let start = format!("{question} is not determined: past rank {rank}, what is left");
        match self.is_exact() {
            true => error!(
                Precision,
                "{start} is zero to all the digits tried, and the field cannot tell if it is exactly zero"
            ),
            false => error!(
                Precision,
                "{start} is zero as far as it is known; give more digits, or exact entries"
            ),
        }
    }

    pub(super) fn search(&self) -> Result<&Search> {
        self.0.search.get_or_try(|| {
            let mut most = self.height().min(self.width());
            if most == 0 || is_infinite(self.bounds()?.floor()) {
                return Ok(Search { pivots: Pivots::default(), most: 0 });
            }
            if self.is_exact() {
                return self.search_exactly();
            }
            let pivots = self.pivots_under(&self.scaling(0)?)?;
            if pivots.len() < most {
                most = most.min(self.exact_bound()?);
            }
            Ok(Search { pivots, most })
        })
    }

    /// The bound on the rank that the exact rows and columns give.
    pub(super) fn exact_bound(&self) -> Result<usize> {
        let ([rows, columns], mut most) = (self.exact_parts()?, usize::MAX);
        if let Some(rows) = rows {
            most = rows.search()?.most + self.height() - rows.height();
        }
        if let Some(columns) = columns {
            most = most.min(columns.search()?.most + self.width() - columns.width());
        }
        Ok(most)
    }

    /// The pivots of the scaled matrix.
    pub(super) fn pivots_under(&self, scaling: &Scaling) -> Result<Pivots> {
        let Scaling { rows, columns, known } = scaling;
        with_integers!(self, *known, self.len(), |o| {
            let scaled = o.read_all(self, &|i, j| rows[i] + columns[j])?;
            Ok(Elimination::new(o, scaled, self.width(), *known).pivots)
        })
    }

    /// Doubles the digits until the rows with no pivot are proven to depend on the others.
    fn search_exactly(&self) -> Result<Search> {
        let (field, full) = (self.field(), self.height().min(self.width()));
        let mut known = ((FIRST_BITS / log2(field.prime())) as i64).max(1) * field.e();
        let (mut tried, mut is_decidable) = (None, true);
        loop {
            let scaling = self.uniform(known)?;
            let mut pivots = self.pivots_under(&scaling)?;
            pivots.values.iter_mut().for_each(|value| *value += scaling.rows[0]);
            let rank = pivots.len();
            if rank < full && tried.replace(rank) != Some(rank) {
                let (lines, pivots_there) = match self.height() < self.width() {
                    true => (self.transpose(), pivots.transposed()),
                    false => (self.clone(), pivots.clone()),
                };
                let free = lines.columns_at(&others(&pivots_there.columns, full));
                match lines.express(&pivots_there, &free)? {
                    Expressed::As(_) => return Ok(Search { pivots, most: rank }),
                    found => is_decidable = matches!(found, Expressed::Outside),
                }
            }
            let is_last = !is_decidable && known >= MOST_DIGITS * field.e();
            if rank == full || is_last || scaling.known < known {
                return Ok(Search { pivots, most: full });
            }
            known *= 2;
        }
    }
}
