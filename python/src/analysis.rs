//! Factoring any polynomial over Q_p.

use orthopadic::{Analysis, Factor, NewtonPolygon, Polynomial, Side, Valuation};
use pyo3::prelude::*;

use crate::arguments::{defining, exact};
use crate::calls::run;
use crate::field::PyField;
use crate::numbers::{Count, Object, Prime, Value, from_natural};
use crate::pickles::{Reduced, reduced};
use crate::polynomial::{PyPolynomial, WIDTH};

/// Finds the irreducible factors of a polynomial over Q_p, with their invariants.
///
/// Any polynomial that is not constant will do. If it has terms O(p^k), the answer holds for every
/// polynomial within that precision, or else `PrecisionError` is raised.
#[pyfunction]
pub fn analyze(polynomial: &Object<'_>, p: Prime) -> PyResult<PyAnalysis> {
    let f = defining(polynomial)?;
    run(polynomial.py(), || orthopadic::analyze(&p.0, &f)).map(PyAnalysis)
}

/// The monic irreducible factors over Q_p, right to `precision` digits, with their multiplicities.
#[pyfunction]
#[pyo3(signature = (polynomial, p, precision = Count(20)), text_signature = "(polynomial, p, precision=20)")]
pub fn factor(
    polynomial: &Object<'_>,
    p: Prime,
    precision: Count,
) -> PyResult<Vec<(PyPolynomial, usize)>> {
    let analysis = analyze(polynomial, p)?;
    let factors = analysis.factor_polynomials(polynomial.py(), precision)?;
    Ok(factors.into_iter().zip(analysis.0.factors().iter().map(Factor::multiplicity)).collect())
}

/// The valuations of the index and of the discriminant, by the textbook Round 2.
///
/// The polynomial is monic and squarefree, with integer coefficients. `analyze` gives the same far
/// faster.
#[pyfunction]
pub fn round2(polynomial: &Object<'_>, p: Prime) -> PyResult<(u64, u64)> {
    let f = exact(&defining(polynomial)?)?;
    let found = run(polynomial.py(), || orthopadic::round2(&p.0, &f))?;
    Ok((found.index, found.discriminant_valuation))
}

pub fn frame(frame: Vec<(Polynomial, Valuation)>) -> Vec<(PyPolynomial, Value)> {
    frame.into_iter().map(|(key, valuation)| (key.into(), Value(valuation))).collect()
}

/// What `analyze` found. A notebook shows its Newton polygons.
#[pyclass(name = "Analysis", module = "orthopadic", frozen)]
pub struct PyAnalysis(pub Analysis);

#[pymethods]
impl PyAnalysis {
    /// The prime.
    #[getter]
    fn p<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        from_natural(py, self.0.prime())
    }

    /// The polynomial as it was given.
    #[getter]
    fn polynomial(&self) -> PyPolynomial {
        self.0.polynomial().clone().into()
    }

    /// The degree of the polynomial.
    #[getter]
    fn degree(&self) -> usize {
        self.0.degree()
    }

    /// Whether the polynomial defines a field.
    #[getter]
    fn irreducible(&self) -> bool {
        self.0.is_irreducible()
    }

    /// The distinct irreducible factors, ordered by degree, then e, then multiplicity.
    #[getter]
    fn factors(&self) -> Vec<PyFactor> {
        let factor = |position| PyFactor { analysis: self.0.clone(), position };
        (0..self.0.factors().len()).map(factor).collect()
    }

    /// The sum, over the distinct factors, of the valuation of their field's discriminant.
    #[getter]
    fn discriminant_valuation(&self) -> u64 {
        self.0.discriminant_valuation()
    }

    /// The valuation of the index of Z_p[x]/(F) in its maximal order, or None unless F is monic,
    /// p-integral and squarefree.
    #[getter]
    fn index(&self) -> Option<u64> {
        self.0.index()
    }

    /// The monic factors, in the order of `factors`, right to `precision` digits.
    #[pyo3(signature = (precision = Count(20)), text_signature = "($self, precision=20)")]
    fn factor_polynomials(&self, py: Python<'_>, precision: Count) -> PyResult<Vec<PyPolynomial>> {
        let factors = run(py, || self.0.factor_polynomials(precision.0))?;
        let known = |factor| PyPolynomial::monic(factor, self.0.prime(), Some(precision.0));
        Ok(factors.into_iter().map(known).collect())
    }

    /// The field that an irreducible polynomial defines.
    fn field(&self, py: Python<'_>) -> PyResult<PyField> {
        run(py, || orthopadic::Field::from_analysis(self.0.clone())).map(PyField::from)
    }

    /// For each step of the algorithm, parents first: the polynomial φ, and the sides of its Newton
    /// polygon as (start, end), where a point is (j, v(a_j)) for the expansion F = Σ a_j φ^j.
    fn newton_polygons(&self) -> Vec<(PyPolynomial, Vec<(Point, Point)>)> {
        let point = |(j, height)| (j, Value(height));
        let side = |side: &Side| (point(side.start), point(side.end));
        let polygon = |polygon: &NewtonPolygon| {
            (polygon.key.clone().into(), polygon.sides.iter().map(side).collect())
        };
        self.0.polygons().iter().map(polygon).collect()
    }

    /// A picture of the Newton polygons, as the text of an SVG file.
    pub fn to_svg(&self, py: Python<'_>) -> PyResult<String> {
        run(py, || Ok(self.0.to_svg()))
    }

    fn _repr_svg_(&self, py: Python<'_>) -> PyResult<String> {
        self.to_svg(py)
    }

    fn __repr__(&self) -> String {
        let factors: Vec<_> = self.factors().iter().map(PyFactor::__repr__).collect();
        let polynomial = self.polynomial().formula().brief(WIDTH);
        format!("Analysis of {polynomial} over Q_{}: {}", self.0.prime(), factors.join(", "))
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<Reduced<'py>> {
        reduced(py, "analysis/1", (self.polynomial(), self.p(py)?))
    }
}

type Point = (usize, Value);

/// An irreducible factor over Q_p.
#[pyclass(name = "Factor", module = "orthopadic", frozen)]
pub struct PyFactor {
    analysis: Analysis,
    position: usize,
}

impl PyFactor {
    fn factor(&self) -> &Factor {
        &self.analysis.factors()[self.position]
    }
}

#[pymethods]
impl PyFactor {
    /// The degree, which is e times f.
    #[getter]
    fn degree(&self) -> usize {
        self.factor().degree()
    }

    /// The ramification index.
    #[getter]
    fn e(&self) -> usize {
        self.factor().ramification_index()
    }

    /// The residue degree.
    #[getter]
    fn f(&self) -> usize {
        self.factor().residue_degree()
    }

    /// How often it divides the polynomial.
    #[getter]
    fn multiplicity(&self) -> usize {
        self.factor().multiplicity()
    }

    /// An Okutsu frame: each polynomial, with its valuation at a root.
    fn frame(&self, py: Python<'_>) -> PyResult<Vec<(PyPolynomial, Value)>> {
        run(py, || Ok(self.factor().frame())).map(frame)
    }

    fn __repr__(&self) -> String {
        let (degree, e, f, times) = (self.degree(), self.e(), self.f(), self.multiplicity());
        format!("Factor(degree={degree}, e={e}, f={f}, multiplicity={times})")
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<Reduced<'py>> {
        reduced(py, "factor/1", (PyAnalysis(self.analysis.clone()), self.position))
    }
}
