//! Exact answers for exact entries.
//!
//! Entries in Q, or in Q\[x\]/(F), are worked on modulo many primes. Others, such as those of a large
//! tower, get formulas that divide by nothing, and an answer if the field's products stay exact.

use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::Matrix;
use super::arithmetic::dot;
use super::elimination::{Pivots, others};
use super::entry::Entry;
use super::images::{Images, Task};
use crate::arith::linear::dixon::Span;
use crate::arith::ring::matrix::Matrix as Grid;
use crate::error::Result;
use crate::field::Element;
use crate::number::polynomial::Polynomial;

/// Up to this many right sides, lifting beats Cramer's rule on a square system over Q.
const MOST_LIFTED: usize = 4;

/// How some columns depend on those that have a pivot.
pub(super) enum Expressed {
    /// They are those times this matrix.
    As(Matrix),
    /// One is outside their span.
    Outside,
    /// The field's arithmetic is not exact enough to tell.
    Unknown,
}

impl Matrix {
    pub(super) fn exact_determinant(&self) -> Result<Option<Element>> {
        if let Some(images) = Images::of(self)? {
            return images.find(Task::Cramer)?[0].element(self.field()).map(Some);
        }
        let Some(charpoly) = self.berkowitz()? else { return Ok(None) };
        if self.height() % 2 == 1 { charpoly[0].neg() } else { Ok(charpoly[0].clone()) }.map(Some)
    }

    pub(super) fn exact_charpoly(&self) -> Result<Option<Vec<Element>>> {
        let Some(images) = Images::of(self)? else { return self.berkowitz() };
        images.find(Task::Charpoly)?.iter().map(|c| c.element(self.field()).map(Some)).collect()
    }

    /// The targets on the columns that have a pivot. Both matrices are exact.
    pub(super) fn express(&self, pivots: &Pivots, targets: &Self) -> Result<Expressed> {
        let (rank, count) = (pivots.len(), targets.width());
        if rank == 0 || count == 0 {
            let empty = Self::of(self.field(), count, vec![Vec::new(); rank]);
            return Ok(if targets.is_zero()? { Expressed::As(empty) } else { Expressed::Outside });
        }
        let basis = self.columns_at(&pivots.columns);
        if (rank < self.height() || count <= MOST_LIFTED)
            && let Some(both) = basis.beside(targets).transpose().rational_rows()?
        {
            return self.lifted(&both[..rank], &both[rank..]);
        }
        let Some((divisor, scaled)) =
            basis.rows_at(&pivots.rows).cramer(&targets.rows_at(&pivots.rows))?
        else {
            return Ok(Expressed::Unknown);
        };
        let rest = others(&pivots.rows, self.height());
        let gap =
            basis.rows_at(&rest).mul(&scaled)?.sub(&targets.rows_at(&rest).scaled(&divisor)?)?;
        Ok(match (gap.is_zero()?, gap.is_exact()) {
            (false, _) => Expressed::Outside,
            (true, false) => Expressed::Unknown,
            (true, true) => Expressed::As(scaled.scaled(&divisor.inverse()?)?),
        })
    }

    /// Each row as a list of numbers, if all entries are rational.
    pub(super) fn rational_rows(&self) -> Result<Option<Vec<Polynomial>>> {
        let row = |row: &Vec<Entry>| {
            let numbers: Option<Vec<_>> = row.iter().map(Entry::as_rational).collect();
            numbers.map(Polynomial::from_rationals).transpose()
        };
        self.entries().iter().map(row).collect()
    }

    /// For columns over Q, whose time follows the size of the answer.
    fn lifted(&self, basis: &[Polynomial], targets: &[Polynomial]) -> Result<Expressed> {
        let integers = |all: &[Polynomial]| {
            Grid::from_rows(self.height(), all.iter().map(Polynomial::numerators))
        };
        let Some(found) = Span::new(integers(basis)).express(&integers(targets))? else {
            return Ok(Expressed::Outside);
        };
        let row = |(i, own): (usize, &Polynomial)| {
            let entry = |((above, below), target): (&(Vec<IBig>, UBig), &Polynomial)| {
                let c =
                    RBig::from_parts(&above[i] * own.denominator(), below * target.denominator());
                Entry::rational(self.field(), c)
            };
            found.iter().zip(targets).map(entry).collect()
        };
        let rows = basis.iter().enumerate().map(row).collect();
        Ok(Expressed::As(Self::of(self.field(), targets.len(), rows)))
    }

    /// For an invertible A: a d that is not zero, and d·A⁻¹·B.
    fn cramer(&self, right: &Self) -> Result<Option<(Element, Self)>> {
        let (field, width) = (self.field(), right.width());
        if let Some(images) = Images::of(&self.beside(right))? {
            let found = images.find(Task::Cramer)?;
            let rows = found[1..].chunks(width).map(<[_]>::to_vec).collect();
            return Ok(Some((found[0].element(field)?, Self::of(field, width, rows))));
        }
        let Some(charpoly) = self.berkowitz()? else { return Ok(None) };
        // By Cayley and Hamilton, A times the polynomial without its constant term is minus that term.
        let mut sum = right.clone();
        for c in charpoly[1..self.height()].iter().rev() {
            sum = self.mul(&sum)?.add(&right.scaled(c)?)?;
            if !sum.is_exact() {
                return Ok(None);
            }
        }
        Ok(Some((charpoly[0].neg()?, sum)))
    }

    /// The characteristic polynomial from n⁴/4 products, unless one of them is not exact.
    fn berkowitz(&self) -> Result<Option<Vec<Element>>> {
        let (field, rows) = (self.field(), self.rows()?);
        let one = field.exact(Polynomial::one());
        // That of the leading k × k block, with the leading coefficient first.
        let mut known = vec![one.clone()];
        for (k, last) in rows.iter().enumerate() {
            let mut column: Vec<_> = rows[..k].iter().map(|row| row[k].clone()).collect();
            let mut series = vec![one.clone(), last[k].neg()?];
            for left in (0..k).rev() {
                series.push(dot(field, last.iter().zip(&column))?.neg()?);
                let next = rows[..k].iter().map(|row| dot(field, row.iter().zip(&column)));
                column = next.take(left * k).collect::<Result<_>>()?;
            }
            let term = |d: usize| dot(field, known.iter().zip(series[..=d].iter().rev()));
            known = (0..k + 2).map(term).collect::<Result<_>>()?;
            if !known.iter().all(Element::is_exact) {
                return Ok(None);
            }
        }
        known.reverse();
        Ok(Some(known))
    }
}
