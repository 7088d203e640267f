//! Lattices: Z_p-spans of vectors in a normed space, which may be a field.
//!
//! On an orthogonal basis of the space, the valuation of a vector is the least weight of a
//! coordinate, so every problem here is Gaussian elimination modulo a power of p.

mod ambient;
mod closest;
mod common;
pub(crate) mod documents;
mod dual;
mod generators;
mod gram_schmidt;
mod hermite;
mod in_field;
mod inverse;
mod matrices;
mod module;
mod norm_basis;
mod operators;
mod orthogonality;
mod pairs;
mod passes;
mod point;
mod reduction;
mod space;
#[cfg(test)]
mod tests;
mod vector;
mod weighted;

use std::fmt;
use std::sync::Arc;

use dashu_ratio::RBig;

pub use ambient::Ambient;
pub use closest::Closest;
pub use common::CommonVector;
pub use hermite::LatticeKey;
pub use orthogonality::{Orthogonality, check_orthogonality};
pub use pairs::Comparison;
pub use space::Space;
pub use vector::Vector;

use self::ambient::Chart;
use self::module::Module;
use self::point::Point;
use self::reduction::Row;
use crate::error::{Result, ensure, error};
use crate::field::{Element, Field};
use crate::number::valuation::Valuation;
use crate::runtime::cached::Cached;
use crate::runtime::{limits, parallel};

/// The Z_p-span of some vectors, orthogonalised once. Cloning is cheap.
///
/// [`Lattice::new`] makes one in a field, and [`Space::lattice`] one in Q_p^n. `+` is the sum, `&`
/// the intersection and `<=` inclusion.
///
/// With exact generators every answer is exact. Otherwise an answer holds whatever their unknown
/// parts are, and a question that those leave open is an [`Error::Precision`](crate::Error::Precision).
///
/// ```
/// use orthopadic::{Field, Lattice, Natural};
///
/// let field = Field::new(&Natural::from(3u8), &"x^4 - 4x^2 + 16".parse()?)?;
/// let element = |text: &str| field.element(text.parse::<orthopadic::Polynomial>()?);
/// let lattice = Lattice::new(&field, vec![element("1")?, element("x^2")?])?;
/// assert_eq!(lattice.longest_vector()?.valuation.to_string(), "1/2");
/// assert_eq!(lattice.closest_vector(&element("x^2 + 9x")?)?.distance.to_string(), "2");
/// # Ok::<(), orthopadic::Error>(())
/// ```
#[derive(Clone)]
pub struct Lattice<A: Ambient = Field>(Arc<Parts<A>>);

struct Parts<A: Ambient> {
    ambient: A,
    generators: Vec<A::Vector>,
    chart: Arc<dyn Chart<A::Vector>>,
    /// It waits until it is needed only for exact vectors under weights that are far apart.
    module: Cached<Module>,
    /// The same lattice on the space's other chart.
    moved: Cached<Lattice<A>>,
}

/// A vector of a lattice, and how the generators make it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct LatticeVector<V = Element> {
    /// The vector.
    pub element: V,
    /// Its valuation.
    pub valuation: Valuation,
    /// One number for each generator, which is p-integral except in a Gram-Schmidt basis. `element`
    /// is exactly that combination.
    pub coefficients: Vec<RBig>,
}

impl Lattice {
    /// The lattice that these elements span. They may be dependent.
    ///
    /// The cost is that of one elimination on m rows of length n + m modulo a power of p, which
    /// fits a word unless the successive maxima are far apart.
    ///
    /// # Errors
    /// If there is no generator, one lies in another field, or the matrix is over the memory limit.
    pub fn new(field: &Field, generators: Vec<Element>) -> Result<Self> {
        ensure!(!generators.is_empty(), Invalid, "there are no vectors");
        Self::spanned(field, generators)
    }

    /// The field that it lies in.
    pub fn field(&self) -> &Field {
        &self.0.ambient
    }
}

impl<A: Ambient> Lattice<A> {
    fn spanned(ambient: &A, generators: Vec<A::Vector>) -> Result<Self> {
        let chart = ambient.chart_for(&generators.iter().collect::<Vec<_>>())?;
        Self::on_chart(ambient, chart, generators)
    }

    fn on_chart(
        ambient: &A,
        chart: Arc<dyn Chart<A::Vector>>,
        mut generators: Vec<A::Vector>,
    ) -> Result<Self> {
        if generators.is_empty() {
            generators.push(chart.vector(Point::default())?);
        }
        let entries = generators.iter().map(|a| chart.length(a)).sum();
        limits::check_memory(limits::storage(entries, 0.0), "the lattice's vectors")?;
        let points = parallel::map(&generators, 10 * chart.dimension(), |a| chart.point(a));
        let points = points.into_iter().collect::<Result<Vec<_>>>()?;
        let module =
            match chart.far_values().is_some() && points.iter().all(|a| a.error().is_none()) {
                true => Cached::new(),
                false => Module::new(chart.clone(), points)?.into(),
            };
        let (ambient, moved) = (ambient.clone(), Cached::new());
        Ok(Self(Arc::new(Parts { ambient, generators, chart, module, moved })))
    }

    fn module(&self) -> Result<&Module> {
        self.0.module.get_or_try(|| Module::new(self.0.chart.clone(), self.points()?))
    }

    /// The generators on the chart.
    fn points(&self) -> Result<Vec<Point>> {
        self.generators().iter().map(|a| self.0.chart.point(a)).collect()
    }

    /// The same lattice under the maximum norm, if it is exact and its own weights are far apart. An
    /// orthogonal basis for those needs as many digits as they are apart.
    fn unweighted(&self) -> Result<Option<Module>> {
        let chart = &self.0.chart;
        let points = chart.far_values().map(|_| self.points()).transpose()?;
        let points = points.filter(|all| all.iter().all(|a| a.error().is_none()));
        let centers = points.map(|all| all.into_iter().map(|a| a.center));
        centers.map(|rows| Module::plain(chart.prime(), chart.dimension(), rows)).transpose()
    }

    /// The lattice that these points span, on the same chart.
    fn of_points(&self, points: Vec<Point>) -> Result<Self> {
        let chart = &self.0.chart;
        let vectors = parallel::map(points, 50 * chart.dimension(), |point| chart.vector(point));
        Self::on_chart(self.ambient(), chart.clone(), vectors.into_iter().collect::<Result<_>>()?)
    }

    fn moved_to(&self, chart: &Arc<dyn Chart<A::Vector>>) -> Result<Self> {
        if chart.is_default() == self.0.chart.is_default() {
            return Ok(self.clone());
        }
        let moved = || Self::on_chart(self.ambient(), chart.clone(), self.generators().to_vec());
        self.0.moved.get_or_try(moved).cloned()
    }

    /// The same on the chart for its own vectors and these.
    fn ready_for(&self, others: &[A::Vector]) -> Result<Self> {
        if others.iter().all(|a| self.0.chart.suits(a)) {
            return Ok(self.clone());
        }
        let all: Vec<_> = self.generators().iter().chain(others).collect();
        self.moved_to(&self.ambient().chart_for(&all)?)
    }

    /// The same on the default chart, where the entries of an element are its coefficients in x.
    fn on_entries(&self) -> Result<Self> {
        self.moved_to(&self.ambient().chart_for(&[])?)
    }

    /// The space that it lies in.
    pub fn ambient(&self) -> &A {
        &self.0.ambient
    }

    /// The generators, as they were given.
    pub fn generators(&self) -> &[A::Vector] {
        &self.0.generators
    }

    /// Whether it is one known set of vectors: its generators are exact, or it has full rank and holds
    /// all that their unknown parts may be.
    pub fn is_determined(&self) -> bool {
        self.0.module.get().is_none_or(Module::is_determined)
    }

    /// The rank over Z_p.
    ///
    /// # Errors
    /// [`Error::Precision`](crate::Error::Precision) if the generators are dependent as far as they are known.
    pub fn rank(&self) -> Result<usize> {
        Ok(self.module()?.whole_basis()?.len())
    }

    /// The valuations v_1 ≤ … ≤ v_m of any orthogonal basis. The norms are p^(−v_i).
    ///
    /// # Errors
    /// As for [`Lattice::rank`].
    pub fn successive_maxima(&self) -> Result<Vec<Valuation>> {
        let valuation = |row: &Row| self.0.chart.valuation(row.value);
        Ok(self.module()?.whole_basis()?.iter().map(valuation).collect())
    }

    /// The sum of the [successive maxima](Lattice::successive_maxima): the valuation of the volume.
    /// At full rank in Q_p^n with the maximum norm, it is that of the determinant of any basis.
    ///
    /// # Errors
    /// As for [`Lattice::rank`].
    pub fn determinant_valuation(&self) -> Result<Valuation> {
        Ok(self.0.chart.valuation(self.module()?.volume()?))
    }

    /// At full rank, the valuation v_n − 1 of the least distance from the lattice to a point
    /// outside it. At a lower rank there is no least distance.
    ///
    /// # Errors
    /// As for [`Lattice::rank`].
    pub fn escape_valuation(&self) -> Result<Option<Valuation>> {
        self.module()?.whole_basis()?;
        Ok(self.module()?.escape().map(|value| self.0.chart.valuation(value)))
    }

    /// An orthogonal basis, longest vector first.
    ///
    /// # Errors
    /// As for [`Lattice::rank`], and if the vectors are over the memory limit.
    pub fn orthogonal_basis(&self) -> Result<Vec<LatticeVector<A::Vector>>> {
        self.vectors(self.module()?.whole_basis()?)
    }

    /// Solves the longest vector problem: a vector of the second largest norm, since any basis has
    /// one of the largest. Its valuation is the lesser of v_1 + 1 and the least v_i above v_1.
    ///
    /// # Errors
    /// If the lattice is zero, or its generators are known to too few digits.
    pub fn longest_vector(&self) -> Result<LatticeVector<A::Vector>> {
        let Module { basis, horizon, .. } = self.module()?;
        let Some(first) = basis.first() else {
            self.module()?.whole_basis()?;
            return Err(error!(Invalid, "the lattice is zero, so it has no longest vector"));
        };
        let multiple = first.value + self.0.chart.unit();
        let second = match basis.iter().find(|row| row.value > first.value) {
            Some(row) if row.value <= multiple => row.clone(),
            _ => {
                let coefficients = first.coefficients.iter().map(|c| c * self.0.chart.prime());
                Row { value: multiple, coefficients: coefficients.collect(), ..*first }
            }
        };
        if let Some(horizon) = horizon.filter(|&horizon| horizon < second.value) {
            return Err(self.module()?.undetermined("the second largest norm", horizon));
        }
        Ok(self.vectors(&[second])?.remove(0))
    }

    fn vectors(&self, rows: &[Row]) -> Result<Vec<LatticeVector<A::Vector>>> {
        let (chart, points) = (&self.0.chart, self.module()?.points(rows)?);
        let vector = |(point, row): (Point, &Row)| {
            Ok(LatticeVector {
                element: chart.vector(point)?,
                valuation: chart.valuation(row.value),
                coefficients: row.coefficients.iter().cloned().map(RBig::from).collect(),
            })
        };
        let pairs = points.into_iter().zip(rows);
        parallel::map(pairs, 50 * chart.dimension(), vector).into_iter().collect()
    }
}

impl<A: Ambient> fmt::Debug for Lattice<A> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (ambient, count) = (self.ambient(), self.generators().len());
        write!(out, "Lattice {{ {}: {ambient:?}, generators: {count} }}", A::NOUN)
    }
}
