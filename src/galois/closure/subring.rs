//! A subfield with the same residue field, on the powers of its uniformizer ρ.
//!
//! If ρ has the value q, the rows 0, q, 2q, … of its powers make a matrix that is triangular modulo
//! p with units on the diagonal. So one elimination serves for every element, and loses no digit.

use super::floats::{Float, Floats};
use super::{Stop, Try};
use crate::arith::int::ceiling_div;
use crate::arith::poly::compose::powers;
use crate::arith::ring::Ring;
use crate::local::FlatRing;
use crate::runtime::interrupt::checkpoint;

pub(super) struct Subring<'a> {
    /// The unramified ring, whose elements are rows.
    rows: &'a FlatRing,
    field: &'a Floats,
    uniformizer: Float,
    /// The value up to which the powers of ρ are right.
    known: usize,
    /// The matrix as LU, with the inverses of the pivots on the diagonal.
    factors: Vec<Vec<Vec<u64>>>,
    /// The first power of ρ that is not in the basis.
    top: Vec<u64>,
}

impl<'a> Subring<'a> {
    pub(super) fn new(rows: &'a FlatRing, field: &'a Floats, uniformizer: Float) -> Try<Self> {
        Stop::unless(uniformizer.known > 0)?;
        let (rho, known) = field.integer(&uniformizer, 0);
        let size = field.e() / uniformizer.value as usize;
        let mut powers = powers(field.ring(), &rho, size);
        let top = powers.pop().expect("there is one more than the basis has");
        let mut this = Self { rows, field, uniformizer, known, factors: Vec::new(), top };
        let columns: Vec<_> = powers.iter().map(|power| this.selected(power)).collect();
        for i in 0..size {
            checkpoint();
            let mut row: Vec<Vec<u64>> = Vec::new();
            for (j, column) in columns.iter().enumerate() {
                let above = this.factors.iter().map(|earlier| &earlier[j]);
                let entry = rows.sub(&column[i], &rows.sum_of_products(row.iter().zip(above)));
                row.push(match j.cmp(&i) {
                    std::cmp::Ordering::Less => rows.mul(&entry, &this.factors[j][j]),
                    std::cmp::Ordering::Equal => rows.inverse(&entry).expect("it is a unit"),
                    std::cmp::Ordering::Greater => entry,
                });
            }
            this.factors.push(row);
        }
        Ok(this)
    }

    fn step(&self) -> usize {
        self.uniformizer.value as usize
    }

    fn selected(&self, a: &[u64]) -> Vec<Vec<u64>> {
        let rows = self.field.ring().rows(a).step_by(self.step()).map(<[u64]>::to_vec);
        crate::arith::poly::padded(rows.collect(), self.field.e() / self.step())
    }

    /// The coefficients on the powers of ρ of an integer of the subfield.
    fn coordinates(&self, a: &[u64]) -> Vec<Vec<u64>> {
        let (ring, mut x) = (self.rows, self.selected(a));
        for (i, row) in self.factors.iter().enumerate() {
            x[i] = ring.sub(&x[i], &ring.sum_of_products(row.iter().zip(&x[..i])));
        }
        for (i, row) in self.factors.iter().enumerate().rev() {
            let rest = ring.sum_of_products(row.iter().zip(&x).skip(i + 1));
            x[i] = ring.mul(&ring.sub(&x[i], &rest), &row[i]);
        }
        x
    }

    /// An element of the subfield, in the tower that ρ makes.
    pub(super) fn preimage(&self, a: &Float) -> Try<Float> {
        let (field, step) = (self.field, self.step());
        let value = ceiling_div(a.value, step as i64);
        if a.known == 0 {
            return Ok(Float { value, unit: self.rows.one(), known: 0 });
        }
        let unit = field.product([(a, 1), (&self.uniformizer, -value)])?;
        let known = unit.known.min(self.known) / step;
        Ok(Float { value, unit: field.ring().of_rows(self.coordinates(&unit.unit)), known })
    }

    /// The coefficients of the polynomial of ρ, and the value in the subfield up to which its terms
    /// are right.
    pub(super) fn eisenstein(&self) -> Try<(Vec<Vec<u64>>, usize)> {
        let sure = self.known / self.step();
        Stop::unless(sure > 2 * self.factors.len())?;
        let lower = self.coordinates(&self.field.ring().neg(&self.top));
        Ok((lower.into_iter().chain([self.rows.one()]).collect(), sure))
    }
}
