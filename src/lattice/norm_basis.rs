//! Rows that a norm makes orthogonal, and coordinates on them.

use std::sync::{Arc, Mutex, PoisonError};

use dashu_int::{IBig, UBig};

use super::module::Module;
use super::point::Point;
use crate::arith::ring::matrix::Matrix;
use crate::arith::ring::planes::IntegerMatrix;
use crate::error::{Result, error};
use crate::number::polynomial::Polynomial;

pub(super) struct NormBasis {
    /// The rows, under the maximum norm.
    pub(super) module: Module,
    /// The best inverse so far.
    inverse: Mutex<Option<Arc<Inverse>>>,
}

/// `numerators` over p^shift is the inverse, to `digits` digits relative to the rows' content.
struct Inverse {
    digits: i64,
    numerators: IntegerMatrix,
    shift: i64,
}

impl NormBasis {
    /// For as many rows as each has entries.
    pub(super) fn new(p: &UBig, rows: &[Point]) -> Result<Self> {
        let module = Module::plain(p, rows.len(), rows.iter().map(|row| row.center.clone()))?;
        let Some(k) = (1..=rows.len()).find(|k| !module.reduction.origins.contains(&(k - 1)))
        else {
            return Ok(Self { module, inverse: Mutex::default() });
        };
        Err(match rows.iter().any(|row| row.uncertainty.is_some()) {
            true => error!(
                Precision,
                "row {k} of the norm's basis depends on the others as far as they are known"
            ),
            false => error!(Invalid, "the norm's basis is singular: row {k} depends on the others"),
        })
    }

    pub(super) fn rows(&self) -> &[Point] {
        &self.module.generators.points
    }

    /// The least valuation of an entry of each row.
    pub(super) fn contents(&self) -> impl Iterator<Item = i64> {
        self.module.generators.levels.iter().flatten().copied()
    }

    /// The coefficients of each vector on the rows, each right to `digits` digits past the least valuation
    /// among them.
    ///
    /// That least valuation is at most the content of the vector less the content of the rows.
    pub(super) fn coefficients(&self, all: &[&Polynomial], digits: i64) -> Result<Vec<Polynomial>> {
        let kept = || self.inverse.lock().unwrap_or_else(PoisonError::into_inner);
        let known = kept().clone().filter(|inverse| inverse.digits >= digits);
        let inverse = match known {
            Some(inverse) => inverse,
            None => {
                let (matrix, shift) = self.module.inverse(digits - self.module.generators.level)?;
                let found = Inverse { digits, numerators: IntegerMatrix::new(matrix), shift };
                kept().insert(Arc::new(found)).clone()
            }
        };
        let rows = Matrix::from_rows(self.rows().len(), all.iter().map(|a| a.numerators()));
        let (p, found) = (self.module.axes().prime(), inverse.numerators.combine(rows.view()));
        let vector = |(row, a): (&[IBig], &&Polynomial)| {
            Polynomial::over(row.to_vec(), a.denominator().clone()).rescaled(p, -inverse.shift, 0)
        };
        Ok(found.iter_rows().zip(all).map(vector).collect())
    }
}
