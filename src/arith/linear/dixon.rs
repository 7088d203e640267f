//! Exact linear dependence over Q, by lifting modulo a word prime (Dixon).

use dashu_int::ops::{BitTest, DivRem};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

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

/// Integer rows that are independent over Q.
pub(crate) struct Span {
    rows: IntegerMatrix,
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
        Self { rows: IntegerMatrix::new(rows), field, pivots: echelon.pivots, inverse }
    }

    /// The coefficients that combine the rows to `target`, or `None` if it is outside their span.
    ///
    /// Both answers are proofs. A solution has no ℓ in its denominators, so it would lift for
    /// ever; and a candidate is returned only after it has been multiplied out.
    pub(crate) fn express(&self, target: &[IBig]) -> Result<Option<Vec<RBig>>> {
        let (field, rank) = (&self.field, self.pivots.len());
        let prime = IBig::from(field.value());
        let mut rest = crate::arith::poly::padded(target.to_vec(), self.rows.entries.columns);
        let (mut solution, mut modulus, mut next_try) = (vec![UBig::ZERO; rank], UBig::ONE, 1usize);
        for steps in 1.. {
            checkpoint();
            let known: Vec<u64> = self.pivots.iter().map(|&j| field.reduce(&rest[j])).collect();
            let digits = field.mul_matrices(View::new(&known, 1, rank), self.inverse.view()).data;
            let used = self.rows.combine(View::new(&field.lift_all(&digits), 1, rank));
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
                if let Some(found) = self.candidate(&solution, &modulus, target) {
                    return Ok(Some(found));
                }
                next_try += next_try.div_ceil(3);
                let what = "an exact linear relation";
                limits::check_integer(50.0 * next_try as f64, what)?;
                limits::check_memory(
                    4.0 * limits::storage(rank + rest.len(), 50.0 * next_try as f64),
                    what,
                )?;
            }
        }
        unreachable!("the loop ends only by returning")
    }

    fn candidate(&self, solution: &[UBig], modulus: &UBig, target: &[IBig]) -> Option<Vec<RBig>> {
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
        let product = self.rows.combine(View::new(&numerators, 1, numerators.len())).data;
        let wanted = target.iter().map(|t| t * &denominator).chain(std::iter::repeat(IBig::ZERO));
        let solves = product.into_iter().zip(wanted).all(|(found, wanted)| found == wanted);
        solves.then(|| {
            numerators.into_iter().map(|x| RBig::from_parts(x, denominator.clone())).collect()
        })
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
