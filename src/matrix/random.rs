//! Random matrices that are invertible over the integers.

use dashu_int::IBig;

use super::Matrix;
use super::entry::Entry;
use super::integers::digits_for;
use crate::arith::int::random::{Random, Source as _};
use crate::arith::linear::unimodular;
use crate::arith::ring::{Modular, with_ring};
use crate::error::Result;
use crate::field::Field;
use crate::number::padic::Padic;

impl Matrix {
    /// An n × n matrix that is invertible over the integers of the field. It is uniform modulo
    /// p^digits and known to that valuation; its [lift](Matrix::lift) is exact.
    ///
    /// A seed gives the same matrix on every machine and in every release. Without one, the
    /// randomness comes from the system.
    ///
    /// # Errors
    /// If `digits` is zero, or the matrix is over a limit.
    pub fn random_unimodular(
        field: &Field,
        n: usize,
        digits: usize,
        seed: Option<u64>,
    ) -> Result<Self> {
        field.check_precision(digits)?;
        Self::check_size(field, n, n)?;
        let (p, degree, error) = (field.prime(), field.degree(), digits as i64 * field.e());
        digits_for(field, error, n * n)?;
        let (modulus, mut random) = (p.pow(digits), Random::new(seed, "unimodular")?);
        // An entry is its coordinates on the θ^i·π^j.
        let draw_row =
            || (0..n * degree).map(|_| random.below(&modulus).into()).collect::<Vec<IBig>>();
        if degree == 1 {
            let rows = with_ring!(p, |ring| {
                unimodular::draw(&ring, p, n, draw_row, |row| ring.reduce_all(row))
            });
            let entry = |x: IBig| Entry::Number(Padic { value: x.into(), precision: Some(error) });
            let rows = rows.into_iter().map(|row| row.into_iter().map(entry).collect());
            return Ok(Self::of(field, n, rows.collect()));
        }
        let ring = field.tower_ring(digits)?;
        let elements =
            |row: &Vec<IBig>| row.chunks(degree).map(|x| ring.element(x)).collect::<Vec<_>>();
        let entry = |x| field.of_tower_ring(&ring, x, 0, error).map(Entry::Element);
        let rows = unimodular::draw(&ring, p, n, draw_row, elements);
        let rows = rows.iter().map(|row| elements(row).into_iter().map(entry).collect());
        Ok(Self::of(field, n, rows.collect::<Result<_>>()?))
    }
}
