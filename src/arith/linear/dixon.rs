//! Exact linear dependence over Q, by lifting modulo a word prime (Dixon).

use dashu_int::ops::{BitTest, DivRem};
use dashu_int::{IBig, UBig};

use super::echelon::Echelon;
use crate::arith::int::{self, balanced};
use crate::arith::ntt::kernel::View;
use crate::arith::ntt::transform::NttPrime;
use crate::arith::ring::matrix::Matrix;
use crate::arith::ring::planes::IntegerMatrix;
use crate::arith::ring::word::WordMod;
use crate::arith::ring::{Modular, Ring};
use crate::error::Result;
use crate::runtime::interrupt::checkpoint;
use crate::runtime::limits;

/// Targets are lifted this many at a time, as matrix products.
const BATCH: usize = 48;

/// Numerators, and their common denominator.
pub(crate) type Fractions = (Vec<IBig>, UBig);

/// Integer rows that are independent over Q.
pub(crate) struct Span {
    rows: IntegerMatrix,
    width: usize,
    /// A prime modulo which the rows stay independent.
    field: WordMod,
    /// Columns on which they are, and the inverse of that square block.
    pivots: Vec<usize>,
    inverse: Matrix<u64>,
}

impl Span {
    /// The rows must be independent over Q, so that only finitely many primes fail.
    pub(crate) fn new(rows: Matrix<IBig>) -> Self {
        let (field, echelon) = (0..)
            .find_map(|position| {
                let field = WordMod::new(NttPrime::nth(position).p);
                let (echelon, _) =
                    Echelon::recorded(&field, &field.modulus(), &rows.map(|x| field.reduce(x)));
                (echelon.pivots.len() == rows.rows).then_some((field, echelon))
            })
            .expect("the search has no end but success");
        let inverse =
            Matrix::from_rows(rows.rows, echelon.rows.iter_rows().map(|row| &row[rows.columns..]));
        Self {
            width: rows.columns,
            rows: IntegerMatrix::new(rows),
            field,
            pivots: echelon.pivots,
            inverse,
        }
    }

    /// The coefficients that combine the rows to each target, or `None` if one is outside their span.
    ///
    /// Both answers are proofs. A solution has no ℓ in its denominators, so it would lift for
    /// ever; and a candidate is returned only after it has been multiplied out.
    pub(crate) fn express(&self, targets: &Matrix<IBig>) -> Result<Option<Vec<Fractions>>> {
        let mut all = Vec::with_capacity(targets.rows);
        for batch in targets.data.chunks(BATCH * targets.columns) {
            let Some((numerators, denominator)) = self.lift(batch, targets.rows)? else {
                return Ok(None);
            };
            let rows = numerators.chunks(self.pivots.len());
            all.extend(rows.map(|row| (row.to_vec(), denominator.clone())));
        }
        Ok(Some(all))
    }

    /// Solves for some of `total` targets, one after another in the slice.
    fn lift(&self, targets: &[IBig], total: usize) -> Result<Option<Fractions>> {
        let (field, rank, width) = (&self.field, self.pivots.len(), self.width);
        let (prime, count) = (IBig::from(field.value()), targets.len() / width);
        let (mut rest, mut solution) = (targets.to_vec(), vec![UBig::ZERO; count * rank]);
        let (mut modulus, mut next_try) = (UBig::ONE, 1usize);
        for steps in 1.. {
            checkpoint();
            let at_pivots = rest.chunks(width).flat_map(|row| self.pivots.iter().map(|&j| &row[j]));
            let known: Vec<u64> = at_pivots.map(|x| field.reduce(x)).collect();
            let digits =
                field.mul_matrices(View::new(&known, count, rank), self.inverse.view()).data;
            let used = self.rows.combine(View::new(&field.lift_all(&digits), count, rank));
            for (rest, used) in rest.iter_mut().zip(used.data) {
                let (quotient, remainder) = (std::mem::take(rest) - used).div_rem(&prime);
                if !remainder.is_zero() {
                    return Ok(None);
                }
                *rest = quotient;
            }
            solution.iter_mut().zip(digits).for_each(|(x, digit)| *x += &modulus * digit);
            modulus *= field.value();
            if steps == next_try {
                if let Some(found) = self.candidate(&solution, &modulus, targets) {
                    return Ok(Some(found));
                }
                next_try += next_try.div_ceil(3);
                let (what, bits) = ("an exact linear relation", 50.0 * next_try as f64);
                limits::check_integer(bits, what)?;
                let held = 4 * count * (rank + width) + total * rank / 2;
                limits::check_memory(limits::storage(held, bits), what)?;
            }
        }
        unreachable!("the loop ends only by returning")
    }

    fn candidate(&self, solution: &[UBig], modulus: &UBig, targets: &[IBig]) -> Option<Fractions> {
        // The slack makes a chance match, which would cost a wasted product, rare.
        let bits = modulus.bit_len().saturating_sub(20) / 2;
        let mut denominator = UBig::ONE;
        for x in solution {
            denominator *= small_multiplier(x * &denominator % modulus, modulus, bits);
            if denominator.bit_len() > bits {
                return None;
            }
        }
        let numerators: Vec<IBig> =
            solution.iter().map(|x| balanced(x * &denominator % modulus, modulus)).collect();
        let rank = self.pivots.len();
        let product = self.rows.combine(View::new(&numerators, numerators.len() / rank, rank)).data;
        let solves = product.iter().zip(targets).all(|(found, t)| *found == t * &denominator);
        solves.then_some((numerators, denominator))
    }
}

/// The first d in the continued fraction of x/m for which d·x mod m has at most this many bits.
fn small_multiplier(x: UBig, m: &UBig, bits: usize) -> UBig {
    if int::bits(&balanced(x.clone(), m)) <= bits {
        return UBig::ONE;
    }
    let (mut remainders, mut multipliers) = ((m.clone(), x), (UBig::ZERO, UBig::ONE));
    while remainders.1.bit_len() > bits {
        checkpoint();
        let (quotient, rest) = remainders.0.div_rem(&remainders.1);
        let next = multipliers.0 + quotient * &multipliers.1;
        (remainders, multipliers) = ((remainders.1, rest), (multipliers.1, next));
    }
    multipliers.1
}
