//! Gaussian elimination that always pivots on an entry of least weight, modulo a power of p.
//!
//! The columns are sorted by their weight in [0, 1). Each pass brings the longest rows that are left
//! to reduced echelon form on their first units, and the rows with no unit are divided by p for the
//! next. All multipliers are p-integral, so the lattice is kept; and the leading entries of the rows
//! lie in different columns, so they are orthogonal.
//!
//! Row j may be given over p^s_j, and then waits for the pass of that depth. So the digits need
//! only cover what cancels, however far apart the lengths are. Each row goes on with a record: for
//! a row at depth d, once λ digits have cancelled, its coefficient on row j times p^(s_j − d + λ).

use std::cmp::Reverse;

use dashu_int::{IBig, UBig};

use crate::arith::int::balanced;
use crate::arith::linear::echelon::Echelon;
use crate::arith::linear::powers::Powers;
use crate::arith::poly;
use crate::arith::ring::Modular;
use crate::arith::ring::matrix::Matrix;
use crate::runtime::interrupt::checkpoint;

/// A combination of the given rows.
pub(super) struct Found {
    /// The valuation of its leading entry, or a lower bound if it became zero.
    pub(super) depth: usize,
    /// The column of that entry.
    pub(super) column: usize,
    pub(super) coefficients: Vec<IBig>,
    /// The row that it began as.
    pub(super) origin: usize,
}

/// Which rows of its own pass are subtracted from a row.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sweep {
    /// All the others, so that targets can be reduced.
    Both,
    /// Only those that come before it in the order.
    Forward,
}

struct Pass<R: Modular> {
    depth: usize,
    /// λ. The rows' pivots are p^λ.
    lost: usize,
    echelon: Echelon<R>,
}

pub(super) struct Passes<R: Modular> {
    ring: R,
    p: UBig,
    width: usize,
    /// s_j.
    starts: Vec<usize>,
    passes: Vec<Pass<R>>,
}

pub(super) trait Reduce {
    /// Subtracts lattice vectors while that makes the row shorter. Returns the valuation and column
    /// of the leading entry that is left, and the coefficients of what was subtracted. No pass
    /// deeper than `last` is used. Every s_j must be zero.
    fn reduce(&self, row: &[IBig], last: usize) -> (Option<(usize, usize)>, Vec<IBig>);
}

/// The representatives of least absolute value modulo m, of numbers that are not negative.
pub(super) fn shortened(mut numbers: Vec<IBig>, m: &UBig) -> Vec<IBig> {
    for x in numbers.iter_mut().filter(|x| !x.is_zero()) {
        *x = match (x.as_sign_words().1, m.as_words()) {
            (&[x], &[m]) if x % m > m - x % m => (i128::from(x % m) - i128::from(m)).into(),
            (&[x], &[m]) => (x % m).into(),
            _ => balanced(std::mem::take(x).into_parts().1 % m, m),
        };
    }
    numbers
}

impl<R: Modular> Passes<R> {
    /// Prefers as pivots the rows that come first in `order`. Also returns the rows that became
    /// zero. `None` if the digits ran out while a row was waiting.
    pub(super) fn new(
        ring: R,
        (p, digits): (&UBig, usize),
        matrix: &Matrix<R::El>,
        starts: Vec<usize>,
        (order, sweep): (&[usize], Sweep),
    ) -> Option<(Self, Vec<Found>)> {
        let (n, columns) = (matrix.columns, matrix.columns + matrix.rows);
        // Rows are known by their places in `order`. The next to start are at the end of the queue.
        let start = |k: &usize| starts[order[*k]];
        let mut queue: Vec<usize> = (0..matrix.rows).collect();
        queue.sort_by_key(|k| Reverse(start(k)));
        let mut waiting = Matrix::from_rows(columns, queue.iter().map(|&k| matrix.row(order[k])));
        queue.iter().enumerate().for_each(|(i, &k)| waiting.row_mut(i)[n + order[k]] = ring.one());
        let mut this =
            Self { ring, p: p.clone(), width: n, starts: starts.clone(), passes: Vec::new() };
        // The active rows are kept over p^depth, and their last `lost` digits mean nothing.
        let (mut active, mut places) = (Matrix::zeros(0, columns), Vec::new());
        let (mut depth, mut lost) = (0, 0);
        loop {
            checkpoint();
            let leads = active.iter_rows().filter_map(|row| Some(this.leading(&row[..n])?.0));
            let Some(step) = leads.chain(queue.last().map(|k| start(k) - depth)).min() else {
                break;
            };
            if active.rows > 0 {
                if lost + step >= digits {
                    break;
                }
                this.rescale(&mut active, 0..n, R::quotient, step);
                this.rescale(&mut waiting, n..columns, R::mul, step);
                lost += step;
            }
            depth += step;
            let later = queue.partition_point(|k| start(k) > depth);
            if later < queue.len() {
                let mut all: Vec<_> = places.iter().copied().zip(active.iter_rows()).collect();
                all.extend(queue.drain(later..).zip(waiting.iter_rows().skip(later)));
                all.sort_by_key(|pair| pair.0);
                places = all.iter().map(|pair| pair.0).collect();
                active = Matrix::from_rows(columns, all.into_iter().map(|pair| pair.1));
                waiting.rows = later;
                waiting.data.truncate(later * columns);
                waiting.data.shrink_to_fit();
            }
            let mut seen = Matrix::zeros(0, columns);
            let (mut echelon, leftover) =
                Echelon::watched(&this.ring, p, active, n, &mut |_, row| {
                    if sweep == Sweep::Forward {
                        seen.push(row);
                    }
                });
            echelon.reduce_rows(&this.ring, &mut waiting);
            if sweep == Sweep::Forward {
                echelon.rows =
                    Matrix::from_rows(columns, echelon.origins.iter().map(|&i| seen.row(i)));
            }
            this.rescale(&mut echelon.rows, 0..n, R::mul, lost);
            echelon.origins.iter_mut().for_each(|origin| *origin = order[places[*origin]]);
            places = leftover.origins.iter().map(|&origin| places[origin]).collect();
            active = leftover.rows;
            if !echelon.pivots.is_empty() {
                this.passes.push(Pass { depth, lost, echelon });
            }
        }
        let mut powers = Powers::of(p);
        let zero_row = |(row, &k): (&[R::El], &usize)| Found {
            depth: depth - lost + digits,
            column: 0,
            coefficients: this.unscaled(this.ring.lift_all(&row[n..]), (depth, lost), &mut powers),
            origin: order[k],
        };
        let zero_rows = active.iter_rows().zip(&places).map(zero_row).collect();
        queue.is_empty().then_some((this, zero_rows))
    }

    fn power(&self, depth: usize) -> R::El {
        self.ring.reduce(self.p.pow(depth).as_ibig())
    }

    /// Multiplies or divides some columns by p^k.
    fn rescale(
        &self,
        rows: &mut Matrix<R::El>,
        columns: std::ops::Range<usize>,
        by: impl Fn(&R, &R::El, &R::El) -> R::El,
        k: usize,
    ) {
        let power = self.power(k);
        for i in (0..rows.rows).filter(|_| k > 0) {
            rows.row_mut(i)[columns.clone()]
                .iter_mut()
                .for_each(|x| *x = by(&self.ring, x, &power));
        }
    }

    /// The coefficients that a record stands for.
    fn unscaled(
        &self,
        mut record: Vec<IBig>,
        (depth, lost): (usize, usize),
        powers: &mut Powers<'_>,
    ) -> Vec<IBig> {
        for (x, &start) in record.iter_mut().zip(&self.starts).filter(|(x, _)| !x.is_zero()) {
            match depth as i64 - (lost + start) as i64 {
                0 => {}
                k @ 1.. => *x *= powers.get(k),
                k => *x /= powers.get(-k),
            }
        }
        record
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

    /// The rows with a pivot, by depth.
    ///
    /// Their coefficients keep only the digits that can reach a leading entry. Vectors of the
    /// lattice with the same leading entries are again an orthogonal basis of it.
    pub(super) fn rows(&self) -> Vec<Found> {
        let (mut found, mut powers) = (Vec::new(), Powers::of(&self.p));
        for &Pass { depth, lost, ref echelon } in &self.passes {
            let modulus = self.p.pow(lost + 1);
            for ((row, &column), &origin) in
                echelon.rows.iter_rows().zip(&echelon.pivots).zip(&echelon.origins)
            {
                let record = shortened(self.ring.lift_all(&row[self.width..]), &modulus);
                found.push(Found {
                    depth,
                    column,
                    coefficients: self.unscaled(record, (depth, lost), &mut powers),
                    origin,
                });
            }
        }
        found
    }
}

impl<R: Modular> Reduce for Passes<R> {
    fn reduce(&self, row: &[IBig], last: usize) -> (Option<(usize, usize)>, Vec<IBig>) {
        let (ring, n) = (&self.ring, self.width);
        let mut row = poly::padded(ring.reduce_all(row), n + self.starts.len());
        for Pass { depth, echelon, .. } in self.passes.iter().take_while(|pass| pass.depth <= last)
        {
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
