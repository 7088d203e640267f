//! The paper's criterion for orthogonality (Theorem 3.3 and Lemma 4.6).

use std::collections::BTreeMap;

use dashu_int::IBig;
use dashu_ratio::RBig;

use super::reduction::by_weight;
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
    ensure!(!vectors.is_empty(), Invalid, "there are no vectors");
    let (order, unit) = (by_weight(field)?, field.unit());
    let value = |(i, vector): (usize, &Element)| {
        let value = field.check_owns(vector).and_then(|()| vector.known_value("its valuation"));
        value
            .and_then(|value| {
                value.ok_or_else(|| error!(Invalid, "zero is in no orthogonal basis"))
            })
            .map_err(|cause| cause.at(format_args!("vector {}", i + 1)))
    };
    let values = parallel::map(vectors.iter().enumerate(), 100 * field.degree(), value);
    let values = values.into_iter().collect::<Result<Vec<i64>>>()?;
    let mut classes = BTreeMap::<i64, Vec<usize>>::new();
    (0..values.len()).for_each(|i| classes.entry(values[i].rem_euclid(unit)).or_default().push(i));
    let (f, mut witness) = (field.residue_degree(), None);
    for (class, mut members) in classes {
        // A class has f coordinates, so any f + 1 of its vectors are dependent.
        members.truncate(f + 1);
        let level = |i: usize| values[i].div_euclid(unit);
        let leading = |&i: &usize| {
            let all = field.coordinates_modulo(vectors[i].polynomial(), level(i), 1)?;
            Ok(order[class as usize * f..][..f].iter().map(|&(_, k)| all[k].clone()).collect())
        };
        let size = limits::storage(members.len() * (f + members.len()), log2(field.prime()));
        limits::check_memory(2.0 * size, "the test of orthogonality")?;
        let rows = parallel::map(&members, 100 * field.degree(), leading);
        if let Some(relation) = dependency(field, rows.into_iter().collect::<Result<_>>()?) {
            let terms = || members.iter().zip(&relation).filter(|(_, c)| !c.is_zero());
            let top = terms().map(|(&i, _)| level(i)).max().unwrap_or(0);
            let coefficients = witness.insert(vec![RBig::ZERO; vectors.len()]);
            for (&i, c) in terms() {
                coefficients[i] = (c * field.prime().pow((top - level(i)) as usize)).into();
            }
            break;
        }
    }
    let valuations = values.into_iter().map(|value| field.valuation(Some(value))).collect();
    Ok(Orthogonality { valuations, witness })
}

/// A relation modulo p among rows of length f, if there is one.
fn dependency(field: &Field, rows: Vec<Vec<IBig>>) -> Option<Vec<IBig>> {
    let (p, f) = (field.prime(), field.residue_degree());
    with_ring!(p, |ring| {
        let matrix = Matrix::from_rows(f, rows.into_iter().map(|row| ring.reduce_all(&row)));
        let (_, leftover) = Echelon::recorded(&ring, p, &matrix);
        (leftover.rows.rows > 0).then(|| ring.lift_balanced(&leftover.rows.row(0)[f..]))
    })
}
