//! Gaussian elimination that always pivots on an entry of least weight, modulo a power of p.
//!
//! The columns are the coordinates, sorted by their weight in [0, 1). Each pass brings the rows that
//! are left to reduced echelon form on their first units, and the rows with no unit are divided by p
//! for the next. All multipliers are p-integral, so the lattice is kept; and the leading entries of
//! the rows lie in different columns, so they are orthogonal.

use std::cmp::Reverse;

use dashu_int::{IBig, UBig};

use super::generators::Generators;
use crate::arith::int::{balanced, log2};
use crate::arith::linear::echelon::Echelon;
use crate::arith::poly;
use crate::arith::ring::matrix::Matrix;
use crate::arith::ring::{Modular, with_ring};
use crate::error::Result;
use crate::field::{Element, Field};
use crate::number::polynomial::Polynomial;
use crate::runtime::{interrupt::checkpoint, limits, parallel};

/// A combination of the generators.
#[derive(Clone)]
pub(super) struct Row {
    /// The value of the combination of their representatives, or a lower bound if it has no pivot.
    pub(super) value: i64,
    pub(super) coefficients: Vec<IBig>,
    /// The generator that it began as.
    pub(super) origin: usize,
}

pub(super) struct Reduction {
    /// The generators from which the rows with a pivot came.
    pub(super) origins: Vec<usize>,
    /// The least value that these digits cannot tell from zero.
    pub(super) reach: i64,
    /// The valuation of the shortest row with a pivot, rounded down.
    pub(super) last_level: i64,
    columns: Columns,
    passes: Box<dyn Reduce + Send + Sync>,
}

/// The coordinates of vectors over p^level, modulo p^digits, by weight.
struct Columns {
    field: Field,
    level: i64,
    digits: usize,
    /// The weight and the number of each coordinate.
    order: Vec<(i64, usize)>,
}

/// For each pass, its depth d and its rows, whose pivots are p^d. Each row goes on with the
/// coefficients that make it from the generators.
struct Passes<R: Modular> {
    ring: R,
    p: UBig,
    passes: Vec<(usize, Echelon<R>)>,
    generators: usize,
}

trait Reduce {
    /// Subtracts lattice vectors while that makes the row shorter. Returns the valuation and column
    /// of the leading entry that is left, and the coefficients of what was subtracted.
    fn reduce(&self, row: &[IBig]) -> (Option<(usize, usize)>, Vec<IBig>);
}

impl Columns {
    fn row(&self, a: &Polynomial, shift: i64) -> Result<Vec<IBig>> {
        let mut coordinates = self.field.coordinates_modulo(a, self.level + shift, self.digits)?;
        Ok(self.order.iter().map(|&(_, k)| std::mem::take(&mut coordinates[k])).collect())
    }

    fn value(&self, depth: usize, column: usize) -> i64 {
        (self.level + depth as i64) * self.field.unit() + self.order[column].0
    }
}

/// The weight in [0, e) and the number of each coordinate, sorted.
pub(super) fn by_weight(field: &Field) -> Result<Vec<(i64, usize)>> {
    let weights = field.scaled_frame()?.weights.iter().map(|weight| weight % field.unit());
    let mut order: Vec<_> = weights.zip(0..).collect();
    order.sort_unstable();
    Ok(order)
}

impl Reduction {
    /// Also returns the rows that got a pivot, longest first, and those that became zero.
    pub(super) fn new(given: &Generators, digits: usize) -> Result<(Self, Vec<Row>, Vec<Row>)> {
        let (field, p) = (&given.field, given.field.prime());
        let (m, n, bits) = (given.len(), field.degree(), digits as f64 * log2(p));
        let entries = m.saturating_mul(n + m);
        let copies = if bits <= 63.0 { 2.0 } else { 4.0 };
        limits::check_integer(bits, "the elimination")?;
        limits::check_memory(copies * limits::storage(entries, bits), "the elimination")?;
        let columns =
            Columns { field: field.clone(), level: given.level, digits, order: by_weight(field)? };
        let reach = columns.value(digits, 0);
        with_ring!(p.pow(digits), |ring| {
            let row = |a: &Element| Ok(ring.reduce_all(&columns.row(a.polynomial(), 0)?));
            let rows = parallel::map(&given.elements, 200 * n, row);
            let matrix = Matrix::from_rows(n, rows.into_iter().collect::<Result<Vec<_>>>()?);
            // The best known vectors pivot first, so that the others do not blur them.
            let mut origins: Vec<usize> = (0..m).collect();
            origins.sort_by_key(|&i| Reverse(given.elements[i].error_valuation()));
            let (passes, zero_rows) = Passes::new(ring, (p, digits), &matrix, origins);
            let leftover = |(origin, coefficients)| Row { value: reach, coefficients, origin };
            let (pivots, depth) = passes.rows(&columns);
            let reduction = Self {
                origins: pivots.iter().map(|row| row.origin).collect(),
                reach,
                last_level: given.level + depth as i64,
                columns,
                passes: Box::new(passes),
            };
            Ok((reduction, pivots, zero_rows.into_iter().map(leftover).collect()))
        })
    }

    /// The same to four times the digits.
    pub(super) fn finer(&self, given: &Generators) -> Result<Self> {
        Ok(Self::new(given, 4 * self.columns.digits)?.0)
    }

    /// Reduces a/p^shift, whose valuation is at least the generators' level.
    ///
    /// Returns the value of its distance to the lattice, if that is within reach, and the
    /// coefficients of a lattice vector at that distance.
    pub(super) fn reduce(&self, a: &Polynomial, shift: i64) -> Result<(Option<i64>, Vec<IBig>)> {
        let (leading, coefficients) = self.passes.reduce(&self.columns.row(a, shift)?);
        let Some((depth, column)) = leading else { return Ok((None, coefficients)) };
        let short = shortened(coefficients, &self.columns.field.prime().pow(depth + 1));
        Ok((Some(self.columns.value(depth, column)), short))
    }
}

/// The representatives of least absolute value modulo m, of numbers that are not negative.
fn shortened(mut numbers: Vec<IBig>, m: &UBig) -> Vec<IBig> {
    for x in &mut numbers {
        *x = balanced(std::mem::take(x).into_parts().1 % m, m);
    }
    numbers
}

impl<R: Modular> Passes<R> {
    /// Takes the rows in the order `origins`. Also returns the origin and the coefficients of each
    /// row that became zero.
    fn new(
        ring: R,
        (p, digits): (&UBig, usize),
        matrix: &Matrix<R::El>,
        mut origins: Vec<usize>,
    ) -> (Self, Vec<(usize, Vec<IBig>)>) {
        let n = matrix.columns;
        let mut rows = Matrix::from_rows(n + matrix.rows, origins.iter().map(|&i| matrix.row(i)));
        origins.iter().enumerate().for_each(|(k, i)| rows.row_mut(k)[n + i] = ring.one());
        let mut this = Self { ring, p: p.clone(), passes: Vec::new(), generators: matrix.rows };
        let lead = |this: &Self, row: &[R::El]| Some(this.leading(&row[..n])?.0);
        // The rows that are left are kept over p^depth, so their last `depth` digits mean nothing.
        let mut depth = 0;
        while let Some(step) = rows.iter_rows().filter_map(|row| lead(&this, row)).min()
            && depth + step < digits
        {
            checkpoint();
            let ring = &this.ring;
            let rescale = |rows: &mut Matrix<R::El>, by: fn(&R, &R::El, &R::El) -> R::El, k| {
                let power = this.power(k);
                for row in rows.data.chunks_mut(n + matrix.rows).filter(|_| k > 0) {
                    row[..n].iter_mut().for_each(|x| *x = by(ring, x, &power));
                }
            };
            rescale(&mut rows, R::quotient, step);
            let (mut echelon, leftover) = Echelon::new(ring, p, rows, n);
            (rows, depth) = (leftover.rows, depth + step);
            rescale(&mut echelon.rows, R::mul, depth);
            echelon.origins.iter_mut().for_each(|origin| *origin = origins[*origin]);
            origins = leftover.origins.iter().map(|&origin| origins[origin]).collect();
            this.passes.push((depth, echelon));
        }
        let coefficients = rows.iter_rows().map(|row| this.ring.lift_all(&row[n..]));
        let zero_rows = origins.into_iter().zip(coefficients).collect();
        (this, zero_rows)
    }

    fn power(&self, depth: usize) -> R::El {
        self.ring.reduce(self.p.pow(depth).as_ibig())
    }

    /// The least valuation of an entry, and the first column that has it.
    fn leading(&self, row: &[R::El]) -> Option<(usize, usize)> {
        let mut least: Option<(usize, usize)> = None;
        for (column, x) in row.iter().enumerate().filter(|(_, x)| !self.ring.is_zero(x)) {
            let found = (self.ring.valuation(x, &self.p), column);
            if found.0 == 0 {
                return Some(found);
            }
            least = Some(least.map_or(found, |least| least.min(found)));
        }
        least
    }

    /// The rows with a pivot, longest first, and the depth of the last pass.
    ///
    /// Their coefficients keep only the digits that can reach a leading entry. Vectors of the
    /// lattice with the same leading entries are again an orthogonal basis of it.
    fn rows(&self, columns: &Columns) -> (Vec<Row>, usize) {
        let mut found = Vec::new();
        for (depth, echelon) in &self.passes {
            let modulus = self.p.pow(depth + 1);
            for ((row, &pivot), &origin) in
                echelon.rows.iter_rows().zip(&echelon.pivots).zip(&echelon.origins)
            {
                let coefficients = self.ring.lift_all(&row[columns.order.len()..]);
                let coefficients = shortened(coefficients, &modulus);
                found.push(Row { value: columns.value(*depth, pivot), coefficients, origin });
            }
        }
        found.sort_by_key(|row| row.value);
        (found, self.passes.last().map_or(0, |pass| pass.0))
    }
}

impl<R: Modular> Reduce for Passes<R> {
    fn reduce(&self, row: &[IBig]) -> (Option<(usize, usize)>, Vec<IBig>) {
        let (ring, n) = (&self.ring, row.len());
        let mut row = poly::padded(ring.reduce_all(row), n + self.generators);
        for (depth, echelon) in &self.passes {
            if self.leading(&row[..n]).is_none_or(|(found, _)| found < *depth) {
                break;
            }
            let power = self.power(*depth);
            let data = echelon.pivots.iter().map(|&j| ring.quotient(&row[j], &power)).collect();
            let multipliers = Matrix { rows: 1, columns: echelon.pivots.len(), data };
            let product = ring.mul_matrices(multipliers.view(), echelon.rows.view());
            poly::sub_assign(ring, &mut row, &product.data);
        }
        (self.leading(&row[..n]), ring.lift_all(&poly::negated(ring, &row[n..])))
    }
}
