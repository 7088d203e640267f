//! Gram and Schmidt's process: elimination in the given order, with multipliers in Q_p.

use dashu_int::IBig;

use super::ambient::Ambient;
use super::generators::Generators;
use super::module::{TARGET_BITS, digits_within};
use super::passes::shortened;
use super::{Lattice, LatticeVector};
use crate::arith::int::log2;
use crate::arith::linear::echelon::{Echelon, beside_identity};
use crate::arith::linear::powers::Powers;
use crate::arith::ring::{Modular, Ring, with_ring};
use crate::error::{Result, ensure, error};
use crate::field::{Attempt, refine};
use crate::number::polynomial::Polynomial;
use crate::runtime::limits;

/// The change of basis keeps the volume, and the values of a basis add up to the volume only if it
/// is orthogonal. That proves the answer, and the digits are doubled until it does.
pub(super) fn gram_schmidt<A: Ambient>(
    ambient: &A,
    vectors: &[A::Vector],
) -> Result<Vec<LatticeVector<A::Vector>>> {
    ensure!(!vectors.is_empty(), Invalid, "there are no vectors");
    let lattice = Lattice::spanned(ambient, vectors.to_vec())?;
    let (chart, module, count) = (&lattice.0.chart, lattice.module()?, vectors.len());
    let rank = lattice.rank()?;
    ensure!(rank == count, Invalid, "the vectors are dependent: there are {count}, of rank {rank}");
    refine(digits_within(TARGET_BITS, chart.prime()), |digits| {
        if let Some(rows) = coefficients(&module.generators, digits)? {
            let points = module.generators.rational_combinations(&rows)?;
            let values = module.axes().each(
                &Vec::from_iter(points.iter().map(|a| &a.center)),
                1,
                |_, axes, a| axes.value(a),
            )?;
            let values: Vec<i64> = values.into_iter().flatten().collect();
            if values.iter().sum::<i64>() == module.volume()? {
                let vector = |((point, value), row): ((super::Point, i64), Polynomial)| {
                    if let Some(error) = point.error().filter(|&error| error <= value) {
                        return Err(module.undetermined("the Gram-Schmidt basis", error));
                    }
                    let coefficients = (0..count).map(|j| row.coefficient(j)).collect();
                    let (element, valuation) = (chart.vector(point)?, chart.valuation(value));
                    Ok(LatticeVector { element, valuation, coefficients })
                };
                let basis = points.into_iter().zip(values).zip(rows).map(vector);
                return basis.collect::<Result<_>>().map(Attempt::Done);
            }
        }
        Ok(Attempt::Short(error!(Precision, "the Gram-Schmidt basis is not determined")))
    })
}

/// The lower triangular change of basis, if these digits seem to be enough.
///
/// Each row is taken over p to its level. Once the earlier rows have reduced it, it is divided by p
/// until it has a unit. The record starts as a power of p times the identity, to bear that.
fn coefficients(given: &Generators, digits: usize) -> Result<Option<Vec<Polynomial>>> {
    let (p, count, below) = (given.axes.prime(), given.len(), (digits / 3) as i64);
    let levels: Vec<i64> = given.levels.iter().flatten().copied().collect();
    let last = levels.iter().copied().fold(given.level, i64::max);
    let (bits, what) = ((digits as i64 + last - given.level) as f64 * log2(p), "the elimination");
    limits::check_integer(bits, what)?;
    let check =
        |width| limits::check_memory(4.0 * limits::storage(count * (width + count), bits), what);
    check(given.support.len())?;
    let (mut rows, mut powers) = (Vec::with_capacity(count), Powers::of(p));
    with_ring!(p.pow(digits), |ring| {
        let matrix = given.residues((&ring, digits), |i| levels[i], check)?.1;
        let (n, mut wide) = (matrix.columns, beside_identity(&ring, &matrix));
        (0..count).for_each(|i| wide.row_mut(i)[n + i] = ring.reduce(powers.get(below).as_ibig()));
        Echelon::watched(&ring, p, wide, n, &mut |k, row| {
            let used = row[..n].iter().filter(|x| !ring.is_zero(x));
            let lost = used.map(|x| ring.valuation(x, p) as i64).min();
            let Some(lost) = lost.filter(|lost| below + lost < digits as i64) else { return };
            let mut record = shortened(ring.lift_all(&row[n..n + k]), powers.get(below + lost + 1));
            record.push(IBig::from(powers.get(below).clone()));
            for (x, level) in record.iter_mut().zip(&levels).filter(|(x, _)| !x.is_zero()) {
                *x *= powers.get(last - level);
            }
            rows.push(Polynomial::over(record, powers.get(below + last - levels[k]).clone()));
            if lost > 0 {
                let power = ring.reduce(powers.get(lost).as_ibig());
                row.iter_mut().for_each(|x| *x = ring.quotient(x, &power));
            }
        });
    });
    Ok((rows.len() == count).then_some(rows))
}
