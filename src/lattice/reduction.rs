//! The elimination of a lattice's generators, on the coordinates in which they are not all zero.

use std::cmp::Reverse;
use std::sync::Arc;

use dashu_int::IBig;

use super::ambient::Axes;
use super::generators::Generators;
use super::passes::{Found, Passes, Reduce, Sweep, shortened};
use crate::arith::int::{self, log2};
use crate::arith::ring::matrix::Matrix;
use crate::arith::ring::{Modular, with_ring};
use crate::error::Result;
use crate::number::polynomial::Polynomial;
use crate::runtime::limits;

/// From this many generators, those of different levels wait for their own passes. Fewer take under
/// a millisecond either way.
const LEAST_STAGGERED: usize = 16;
/// Levels that are this far apart take long to work through, however few the generators are.
pub(super) const FAR: i64 = 1024;

/// A combination of the generators.
#[derive(Clone)]
pub(super) struct Row {
    /// The value of the combination of their representatives, or a lower bound if it has no pivot.
    pub(super) value: i64,
    /// The coordinate that is its pivot.
    pub(super) axis: usize,
    pub(super) coefficients: Vec<IBig>,
    /// The generator that it began as.
    pub(super) origin: usize,
}

pub(super) struct Reduction {
    /// The generators from which the rows with a pivot came.
    pub(super) origins: Vec<usize>,
    /// The least value that these digits cannot tell from zero, unless it is staggered.
    pub(super) reach: i64,
    /// The level of the shortest row with a pivot.
    pub(super) last_level: i64,
    /// Whether the generators were taken each at its own level. Then it cannot reduce a target.
    pub(super) is_staggered: bool,
    pub(super) digits: usize,
    axes: Arc<dyn Axes>,
    level: i64,
    /// The coordinate of each column, by weight.
    columns: Vec<usize>,
    passes: Box<dyn Reduce + Send + Sync>,
}

/// A reduction, its rows that got a pivot, longest first, and those that became zero.
type Eliminated = (Reduction, Vec<Row>, Vec<Row>);

impl Reduction {
    /// Of the generators over p^level, modulo p^digits.
    pub(super) fn new(given: &Generators, digits: usize) -> Result<Eliminated> {
        Ok(Self::starting(given, digits, vec![0; given.len()], Sweep::Both)?.expect("no row waits"))
    }

    /// The same, but generators that would vanish are taken each to its own digits. `None` if those
    /// are too few.
    pub(super) fn staggered(
        given: &Generators,
        digits: usize,
        sweep: Sweep,
    ) -> Result<Option<Eliminated>> {
        let last = given.levels.iter().flatten().fold(given.level, |last, &level| last.max(level));
        let spread = last - given.level;
        if (given.len() < LEAST_STAGGERED && spread < FAR) || spread < digits as i64 {
            return Self::starting(given, digits, vec![0; given.len()], sweep);
        }
        let start = |level: &Option<i64>| (level.unwrap_or(last) - given.level) as usize;
        Self::starting(given, digits, given.levels.iter().map(start).collect(), sweep)
    }

    fn starting(
        given: &Generators,
        digits: usize,
        starts: Vec<usize>,
        sweep: Sweep,
    ) -> Result<Option<Eliminated>> {
        let (axes, p, m) = (&given.axes, given.axes.prime(), given.len());
        let (bits, last) = (digits as f64 * log2(p), starts.iter().copied().max().unwrap_or(0));
        let check = |width: usize| {
            let copies = if bits <= 63.0 { 2.0 } else { 4.0 };
            let records = limits::storage(m.saturating_mul(m), last as f64 * log2(p));
            let rows = copies * limits::storage(m.saturating_mul(width + m), bits);
            limits::check_memory(rows + if last > 0 { records } else { 0.0 }, "the elimination")
        };
        limits::check_integer(bits, "the elimination")?;
        check(given.support.len())?;
        with_ring!(p.pow(digits), |ring| {
            let shift = |i: usize| given.level + starts[i] as i64;
            let (columns, matrix) = given.residues((&ring, digits), shift, check)?;
            // The best known vectors pivot first, so that the others do not blur them.
            let mut order: Vec<usize> = (0..m).collect();
            if sweep == Sweep::Both {
                order.sort_by_key(|&i| Reverse(given.points[i].error().unwrap_or(i64::MAX)));
            }
            let Some((passes, zero_rows)) =
                Passes::new(ring, (p, digits), &matrix, starts, (&order, sweep))
            else {
                return Ok(None);
            };
            let row = |Found { depth, column, coefficients, origin }, has_pivot: bool| {
                let axis = if has_pivot { columns[column] } else { 0 };
                let weight = if has_pivot { axes.weights()[axis] } else { 0 };
                let value = (given.level + depth as i64) * axes.unit() + weight;
                Row { value, axis, coefficients, origin }
            };
            let mut pivots: Vec<_> = passes.rows().into_iter().map(|x| row(x, true)).collect();
            pivots.sort_by_key(|row| row.value);
            let zero_rows = zero_rows.into_iter().map(|x| row(x, false)).collect();
            let reduction = Self {
                origins: pivots.iter().map(|row| row.origin).collect(),
                reach: (given.level + digits as i64) * axes.unit(),
                last_level: pivots.last().map_or(given.level, |b| b.value.div_euclid(axes.unit())),
                is_staggered: last > 0,
                digits,
                axes: axes.clone(),
                level: given.level,
                columns,
                passes: Box::new(passes),
            };
            Ok(Some((reduction, pivots, zero_rows)))
        })
    }

    /// Reduces a/p^shift, whose valuation is at least the generators' level.
    ///
    /// Returns the value of its distance to the lattice, if that is within reach, and the
    /// coefficients of a lattice vector at that distance.
    pub(super) fn reduce(&self, a: &Polynomial, shift: i64) -> Result<(Option<i64>, Vec<IBig>)> {
        let (p, weights) = (self.axes.prime(), self.axes.weights());
        let mut all = self.axes.coordinates(a, self.level + shift, self.digits)?;
        let take = |&k: &usize| all.get_mut(k).map(std::mem::take).unwrap_or_default();
        let row: Vec<IBig> = self.columns.iter().map(take).collect();
        // No lattice vector changes the coordinates that have no column.
        let others = all.iter().zip(weights).filter_map(|(c, &w)| Some((int::valuation(c, p)?, w)));
        let other = others.min();
        let (leading, coefficients) = self.passes.reduce(&row, other.map_or(self.digits, |x| x.0));
        let leading = leading.map(|(depth, column)| (depth, weights[self.columns[column]]));
        Ok(match other.into_iter().chain(leading).min().filter(|&(depth, _)| depth < self.digits) {
            None => (None, coefficients),
            Some((depth, weight)) => (
                Some((self.level + depth as i64) * self.axes.unit() + weight),
                shortened(coefficients, &p.pow(depth + 1)),
            ),
        })
    }
}

impl Generators {
    /// The coordinates of generator i over p^shift(i), modulo p^digits, on the axes that occur. Those
    /// are listed too, by rising weight.
    pub(super) fn residues<R: Modular>(
        &self,
        (ring, digits): (&R, usize),
        shift: impl Fn(usize) -> i64 + Sync,
        check_width: impl Fn(usize) -> Result<()>,
    ) -> Result<(Vec<usize>, Matrix<R::El>)> {
        let centers: Vec<_> = self.points.iter().map(|a| &a.center).collect();
        let rows = self.axes.each(&centers, digits, |i, axes, a| {
            let all = axes.coordinates(a, shift(i), digits)?;
            let mut row = Vec::with_capacity(all.len().min(self.support.len()));
            let reduced = all.iter().map(|c| ring.reduce(c)).enumerate();
            row.extend(reduced.filter(|(_, c)| !ring.is_zero(c)));
            Ok(row)
        })?;
        packed(rows, self.axes.weights(), check_width)
    }
}

/// The coordinates that occur in some sparse rows, by weight, and the rows on those alone.
fn packed<T: Clone + Default>(
    rows: Vec<Vec<(usize, T)>>,
    weights: &[i64],
    check_width: impl Fn(usize) -> Result<()>,
) -> Result<(Vec<usize>, Matrix<T>)> {
    let length = rows.iter().filter_map(|row| row.last()).map(|(k, _)| k + 1).max().unwrap_or(0);
    let mut places = vec![0; length];
    rows.iter().flatten().for_each(|(k, _)| places[*k] = 1);
    let mut columns: Vec<usize> = (0..length).filter(|&k| places[k] > 0).collect();
    columns.sort_by_key(|&k| weights[k]);
    columns.iter().enumerate().for_each(|(column, &k)| places[k] = column);
    check_width(columns.len())?;
    let mut matrix = Matrix::zeros(rows.len(), columns.len());
    for (i, row) in rows.into_iter().enumerate() {
        let entries = matrix.row_mut(i);
        row.into_iter().for_each(|(k, c)| entries[places[k]] = c);
    }
    Ok((columns, matrix))
}
