//! Inexact polynomials that one run of the algorithm cannot decide: try each value of the digit
//! that is in the way, and answer if all agree.

use std::collections::VecDeque;

use dashu_int::UBig;
use dashu_ratio::RBig;

use super::analysis::{Factor, Findings, Goal};
use super::tree::{Known, Stop};
use crate::arith::int::log2;
use crate::error::{Result, error};
use crate::number::padic::PadicPolynomial;
use crate::number::polynomial::{Polynomial, prime_power};

/// The cases that are tried have about this many words of coefficients between them.
const BUDGET: f64 = 20_000.0;

pub(super) fn settle(p: &UBig, f: &PadicPolynomial, goal: Goal, stop: Stop) -> Result<Findings> {
    let (term, known) = match stop {
        Stop::Undetermined(term, known) => (term, known),
        Stop::Failed(error) => return Err(error),
        Stop::Repeated(_) => unreachable!("repeated factors are split where they are found"),
    };
    agreed(p, f, goal, term).ok_or_else(|| {
        let cause = known.as_deref().unwrap_or("the factors are not determined");
        error!(Precision, "{cause} at this precision; more digits are needed, first in the coefficient of x^{term}")
    })
}

fn agreed(p: &UBig, f: &PadicPolynomial, goal: Goal, term: usize) -> Option<Findings> {
    let (mut pending, mut answer) = (VecDeque::from([(f.clone(), term)]), None::<Findings>);
    let (count, mut budget) = (u32::try_from(p).ok()?, BUDGET);
    while let Some((ball, term)) = pending.pop_front() {
        let k = ball.precision(term)?;
        let bits = k.unsigned_abs() as f64 * log2(p) + ball.center().bits() as f64;
        budget -= f64::from(count) * f.len() as f64 * (bits / 64.0).ceil();
        if budget < 0.0 {
            return None;
        }
        let mut precisions: Vec<_> = (0..f.len()).map(|i| ball.precision(i)).collect();
        precisions[term] = Some(k + 1);
        for digit in 0..count {
            let center = ball
                .center()
                .add(&Polynomial::monomial(prime_power(p, k) * RBig::from(digit), term));
            let part = PadicPolynomial::new(center, p, precisions.clone());
            match (Findings::new(p, &part, goal, Known::Nothing), &mut answer) {
                (Ok(found), Some(first)) if !agree(first, &found) => return None,
                (Ok(found), Some(first)) => first.other_cases.push(found.factors),
                (Ok(found), None) => answer = Some(found),
                (Err(Stop::Undetermined(term, _)), _) => pending.push_back((part, term)),
                (Err(_), _) => return None,
            }
        }
    }
    // If only the discriminant was in the way, the leaves hold throughout.
    let whole =
        (goal == Goal::Everything).then(|| Findings::new(p, f, Goal::Frames, Known::Nothing));
    answer.map(|found| match whole {
        Some(Ok(whole)) => Findings { discriminant: found.discriminant, ..whole },
        _ => Findings { polygons: Vec::new(), ..found },
    })
}

fn agree(a: &Findings, b: &Findings) -> bool {
    let same = |(a, b): (&Factor, &Factor)| a.shape() == b.shape() && a.frame() == b.frame();
    (a.discriminant, a.index, a.factors.len()) == (b.discriminant, b.index, b.factors.len())
        && a.factors.iter().zip(&b.factors).all(same)
}
