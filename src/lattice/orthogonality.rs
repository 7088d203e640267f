//! The paper's criterion for orthogonality (Theorem 3.3 and Lemma 4.6).

use std::collections::BTreeMap;

use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::ambient::Ambient;
use crate::arith::int::log2;
use crate::arith::linear::echelon::Echelon;
use crate::arith::ring::matrix::Matrix;
use crate::arith::ring::{Modular, with_ring};
use crate::error::{Result, ensure, error};
use crate::field::{Element, Field};
use crate::number::valuation::Valuation;
use crate::runtime::{limits, parallel};

/// What [`check_orthogonality`] found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Orthogonality {
    /// The valuation of each vector.
    pub valuations: Vec<Valuation>,
    /// `None` if the vectors are orthogonal. Otherwise integers c_i for which v(Σ c_i·b_i) is more
    /// than the least v(c_i·b_i).
    pub witness: Option<Vec<RBig>>,
}

/// Decides whether v(Σ c_i·b_i) = min v(c_i·b_i) for all c_i in Q_p.
///
/// That holds exactly when, among vectors whose valuations differ by integers, the leading
/// coordinates are independent over F_p.
///
/// # Errors
/// If there is no vector, or one is zero, cannot be told from zero, or lies in another field.
///
/// ```
/// use orthopadic::{Field, Natural, check_orthogonality};
///
/// let field = Field::new(&Natural::from(3u8), &"x^6 + x^3 + 1".parse()?)?;
/// let x = field.generator()?;
/// let found = check_orthogonality(&field, &[x.mul(&x)?, x])?;
/// assert_eq!(found.witness, Some(vec![(-1).into(), 1.into()]));
/// # Ok::<(), orthopadic::Error>(())
/// ```
pub fn check_orthogonality(field: &Field, vectors: &[Element]) -> Result<Orthogonality> {
    orthogonality(field, vectors)
}

pub(super) fn orthogonality<A: Ambient>(
    ambient: &A,
    vectors: &[A::Vector],
) -> Result<Orthogonality> {
    ensure!(!vectors.is_empty(), Invalid, "there are no vectors");
    let chart = ambient.chart_for(&vectors.iter().collect::<Vec<_>>())?;
    let (p, unit, cost) = (chart.prime(), chart.unit(), 100 * chart.dimension());
    let value = |(i, vector): (usize, &A::Vector)| {
        let zero = || error!(Invalid, "zero is in no orthogonal basis");
        (ambient.valuation_of(vector))
            .and_then(|v| v.ceiling_in(unit as usize).ok_or_else(zero))
            .map_err(|cause| cause.at(format_args!("vector {}", i + 1)))
    };
    let values = parallel::map(vectors.iter().enumerate(), cost, value);
    let values = values.into_iter().collect::<Result<Vec<i64>>>()?;
    // For each weight, its vectors and its axes.
    let mut classes = BTreeMap::<i64, (Vec<usize>, Vec<usize>)>::new();
    for (i, value) in values.iter().enumerate() {
        classes.entry(value.rem_euclid(unit)).or_default().0.push(i);
    }
    for (k, weight) in chart.weights().iter().enumerate() {
        classes.entry(*weight).and_modify(|class| class.1.push(k));
    }
    let mut witness = None;
    for (mut members, axes) in classes.into_values() {
        // Any f + 1 vectors with f coordinates are dependent.
        let f = axes.len();
        members.truncate(f + 1);
        let level = |i: usize| values[i].div_euclid(unit);
        let leading = |&i: &usize| {
            let point = chart.point(&vectors[i])?;
            ensure!(
                point.error().is_none_or(|error| error > values[i]),
                Precision,
                "the leading part of vector {} is not determined; more digits are needed",
                i + 1
            );
            let all = chart.coordinates(&point.center, level(i), 1)?;
            Ok(axes.iter().map(|&k| all.get(k).cloned().unwrap_or_default()).collect())
        };
        let size = limits::storage(members.len() * (f + members.len()), log2(p));
        limits::check_memory(2.0 * size, "the test of orthogonality")?;
        let rows = parallel::map(&members, cost, leading);
        if let Some(relation) = dependency(p, f, rows.into_iter().collect::<Result<_>>()?) {
            let terms = || members.iter().zip(&relation).filter(|(_, c)| !c.is_zero());
            let top = terms().map(|(&i, _)| level(i)).max().unwrap_or(0);
            let coefficients = witness.insert(vec![RBig::ZERO; vectors.len()]);
            for (&i, c) in terms() {
                coefficients[i] = (c * p.pow((top - level(i)) as usize)).into();
            }
            break;
        }
    }
    let valuations = values.into_iter().map(|value| chart.valuation(value)).collect();
    Ok(Orthogonality { valuations, witness })
}

/// A relation modulo p among rows of length f, if there is one.
fn dependency(p: &UBig, f: usize, rows: Vec<Vec<IBig>>) -> Option<Vec<IBig>> {
    with_ring!(p, |ring| {
        let matrix = Matrix::from_rows(f, rows.into_iter().map(|row| ring.reduce_all(&row)));
        let (_, leftover) = Echelon::recorded(&ring, p, &matrix);
        (leftover.rows.rows > 0).then(|| ring.lift_balanced(&leftover.rows.row(0)[f..]))
    })
}
