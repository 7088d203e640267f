//! A basis that is orthogonal for two norms (Weil).
//!
//! An orthogonal basis for the first norm is scaled to valuations in [0, 1), and sorted with the
//! shortest vector first. It stays orthogonal when a vector takes a multiple of an earlier one, or p
//! times a multiple of a later one. A forward elimination for the second norm does nothing else.

use std::cmp::Reverse;
use std::sync::Arc;

use super::ambient::{Ambient, Axes, Chart};
use super::generators::Generators;
use super::module::Module;
use super::passes::Sweep;
use super::point::{Digits, Point};
use super::reduction::Row;
use super::{Lattice, Space, Vector};
use crate::arith::ring::matrix::Matrix;
use crate::error::{Result, ensure};
use crate::field::Element;
use crate::number::valuation::Valuation;
use crate::runtime::{limits, parallel};

/// A vector of a basis that is orthogonal for two norms.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CommonVector<V = Element> {
    /// The vector.
    pub element: V,
    /// Its valuation in its own space.
    pub valuation: Valuation,
    /// Its valuation under the other norm.
    pub other_valuation: Valuation,
}

impl<A: Ambient> Lattice<A> {
    /// A basis of the lattice's span over Q_p that is orthogonal both for the norm of its own space
    /// and for that of the other, which in a field measures the coefficients in x. It is no basis of
    /// the lattice in general. The longest vector comes first.
    ///
    /// # Errors
    /// If the spaces differ in p or in their dimension, or the generators are known to too few digits.
    ///
    /// ```
    /// use orthopadic::Space;
    /// use orthopadic::text::input::matrix;
    ///
    /// let p = 3u8.into();
    /// let space = Space::new(&p, 3)?;
    /// let other = Space::weighted(&p, &[0.into(), 2.into(), 5.into()])?;
    /// let plane = space.lattice(space.vectors(matrix("[1, 1, 0; 1, 0, 1]", &p)?)?)?;
    /// let basis = plane.common_basis(&other)?;
    /// assert_eq!(basis[1].other_valuation.to_string(), "2");
    /// # Ok::<(), orthopadic::Error>(())
    /// ```
    pub fn common_basis(&self, other: &Space) -> Result<Vec<CommonVector<A::Vector>>> {
        let given = self.on_entries()?;
        let (chart, module) = (&given.0.chart, given.module()?);
        if given.rank()? == chart.dimension() && module.generators.least_error().is_some() {
            return of_axes(self.ambient(), None, other);
        }
        let values = module.basis.iter().map(|row| row.value);
        common(chart, values.zip(module.basis_points()?).collect(), other)
    }
}

/// For the whole space. The values of its axes may be known.
pub(super) fn of_axes<A: Ambient>(
    ambient: &A,
    values: Option<Vec<i64>>,
    other: &Space,
) -> Result<Vec<CommonVector<A::Vector>>> {
    let chart = ambient.chart_for(&[])?;
    let n = chart.dimension();
    limits::check_memory(4.0 * limits::storage(n * n, 0.0), "a basis of the space")?;
    let axis = |(k, axis): (usize, &A::Vector)| {
        // The rows of a norm's basis give the same norm without their unknown parts.
        let center = chart.point(axis)?.center;
        let value = values.as_ref().map_or_else(|| chart.value(&center), |all| Ok(Some(all[k])))?;
        Ok((value.expect("no axis is zero"), Point::exact(center)))
    };
    let axes = chart.axes(&(0..n).collect::<Vec<_>>())?;
    common(&chart, axes.iter().enumerate().map(axis).collect::<Result<_>>()?, other)
}

/// For an orthogonal basis of a subspace, with its values.
fn common<V: Send>(
    chart: &Arc<dyn Chart<V>>,
    mut basis: Vec<(i64, Point)>,
    other: &Space,
) -> Result<Vec<CommonVector<V>>> {
    let (p, n, unit) = (chart.prime(), chart.dimension(), chart.unit());
    let (q, m) = (other.prime(), other.dimension());
    ensure!((p, n) == (q, m), Invalid, "the norms are on Q_{p}^{n} and on Q_{q}^{m}");
    basis.sort_by_key(|pair| Reverse(pair.0.rem_euclid(unit)));
    let (mut values, mut own, mut theirs) = (Vec::new(), Vec::new(), Vec::new());
    for (value, point) in basis {
        let point = point.shifted(p, -value.div_euclid(unit), unit);
        theirs.push(match point.error() {
            None => point.clone(),
            // The way through a vector fills in the digits of the entries.
            Some(_) => {
                let filled = chart.point(&chart.vector(point.clone())?)?;
                let digits = filled.uncertainty.map_or(Digits::of([]), |unknown| unknown.digits);
                ensure!(digits != Digits::Implied, Precision, "the entries are not determined");
                let center = Point::exact(point.center.clone());
                Vector::with_digits(other, center, digits)?.point().clone()
            }
        });
        values.push(value);
        own.push(point);
    }
    // Between two dense bases, as many digits cancel as the weights of both are apart.
    let spread = values.iter().max().zip(values.iter().min()).map_or(0, |(a, b)| (a - b) / unit);
    let expected = spread + other.spread() + 4;
    let module = Module::eliminating(Arc::new(other.clone()), theirs, Sweep::Forward, expected)?;
    let (rows, own) = (module.whole_basis()?, Generators::new(chart.clone(), own)?);
    let changes = Matrix::from_rows(own.len(), rows.iter().map(|row| &row.coefficients));
    let vector = |(point, row): (Point, &Row)| {
        let (value, level) = (values[row.origin], values[row.origin].div_euclid(unit));
        Ok(CommonVector {
            element: chart.vector(point.shifted(p, level, unit))?,
            valuation: chart.valuation(value),
            other_valuation: other.valuation(row.value + level * other.unit()),
        })
    };
    let found = parallel::map(own.combinations(&changes)?.into_iter().zip(rows), 50 * n, vector);
    let mut found = found.into_iter().collect::<Result<Vec<_>>>()?;
    found.sort_by_key(|b| (b.valuation, b.other_valuation));
    Ok(found)
}
