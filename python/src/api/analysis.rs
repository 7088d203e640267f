//! Factoring any polynomial over Q_p.

use orthopadic::internal::DEFAULT_DIGITS;
use orthopadic::{Error, Factor, Field, NewtonPolygon, Side};
use pyo3::prelude::*;

use crate::calls::{Object, run};
use crate::classes::{PyAnalysis, PyField, PyPolynomial, WIDTH};
use crate::convert::numbers::{Count, Prime, Value, from_natural};
use crate::convert::polynomials::{defining, exact, frame};

/// Finds the irreducible factors of a polynomial over Q_p, with their invariants.
///
/// Any polynomial that is not constant will do. If it has terms O(p^k), the answer holds for every
/// polynomial within that precision, or else `PrecisionError` is raised.
///
/// >>> op.analyze("x^4 - 3*x^2 + 18", p=3).factors
/// [Factor(degree=4, e=2, f=2, multiplicity=1)]
#[pyfunction]
pub fn analyze(polynomial: &Object<'_>, p: Prime) -> PyResult<PyAnalysis> {
    let (f, variable) = defining(polynomial, &p.0)?;
    Ok(PyAnalysis { analysis: run(polynomial.py(), || orthopadic::analyze(&p.0, &f))?, variable })
}

/// The monic irreducible factors over Q_p, right to `precision` digits, with their multiplicities.
/// By default they have 20 digits, or all that the polynomial determines.
///
/// >>> op.factor("x^2 - 7", p=3, precision=4)
/// [(x + 13 + O(3^4), 1), (x + 68 + O(3^4), 1)]
#[pyfunction]
#[pyo3(signature = (polynomial, p, precision = None))]
pub fn factor(
    polynomial: &Object<'_>,
    p: Prime,
    precision: Option<Count>,
) -> PyResult<Vec<(PyPolynomial, usize)>> {
    let analysis = analyze(polynomial, p)?;
    let factors = analysis.factor_polynomials(polynomial.py(), precision)?;
    Ok(factors
        .into_iter()
        .zip(analysis.analysis.factors().iter().map(Factor::multiplicity))
        .collect())
}

/// The valuations of the index and of the discriminant, by the textbook Round 2.
///
/// The polynomial is monic and squarefree, with integer coefficients. `analyze` gives the same far
/// faster.
///
/// >>> op.round2("x^9 - 135", p=3)
/// (12, 18)
#[pyfunction]
pub fn round2(polynomial: &Object<'_>, p: Prime) -> PyResult<(u64, u64)> {
    let f = exact(&defining(polynomial, &p.0)?.0)?;
    let found = run(polynomial.py(), || orthopadic::round2(&p.0, &f))?;
    Ok((found.index, found.discriminant_valuation))
}

#[pymethods]
impl PyAnalysis {
    /// The prime.
    ///
    /// >>> op.analyze("x^4 - 3*x^2 + 18", p=3).p
    /// 3
    #[getter]
    fn p<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        from_natural(py, self.analysis.prime())
    }

    /// The polynomial as it was given.
    ///
    /// >>> op.analyze([-3, 0, 1], p=3).polynomial
    /// x^2 - 3
    #[getter]
    fn polynomial(&self) -> PyPolynomial {
        self.analysis.polynomial().clone().into()
    }

    /// The degree of the polynomial.
    ///
    /// >>> op.analyze("x^4 - 3*x^2 + 18", p=3).degree
    /// 4
    #[getter]
    fn degree(&self) -> usize {
        self.analysis.degree()
    }

    /// Whether the polynomial defines a field.
    ///
    /// >>> op.analyze("x^2 - 7", p=3).irreducible
    /// False
    #[getter]
    fn irreducible(&self) -> bool {
        self.analysis.is_irreducible()
    }

    /// The distinct irreducible factors, ordered by degree, then e, then multiplicity.
    ///
    /// >>> [(h.degree, h.multiplicity) for h in op.analyze("(x^2 - 3)*(x - 1)^2", p=3).factors]
    /// [(1, 2), (2, 1)]
    #[getter]
    fn factors(&self) -> Vec<PyFactor> {
        let factor = |position| PyFactor { whole: self.clone(), position };
        (0..self.analysis.factors().len()).map(factor).collect()
    }

    /// The sum, over the distinct factors, of the valuation of their field's discriminant.
    ///
    /// >>> op.analyze("x^4 - 3*x^2 + 18", p=3).discriminant_valuation
    /// 2
    #[getter]
    fn discriminant_valuation(&self) -> u64 {
        self.analysis.discriminant_valuation()
    }

    /// The valuation of the index of Z_p[x]/(F) in its maximal order, or None unless F is monic,
    /// p-integral and squarefree.
    ///
    /// >>> op.analyze("x^4 - 3*x^2 + 18", p=3).index
    /// 2
    #[getter]
    fn index(&self) -> Option<u64> {
        self.analysis.index()
    }

    /// The monic factors, in the order of `factors`, right to `precision` digits.
    ///
    /// >>> op.analyze("x^2 - 7", p=3).factor_polynomials(4)
    /// [x + 13 + O(3^4), x + 68 + O(3^4)]
    #[pyo3(signature = (precision = None))]
    fn factor_polynomials(
        &self,
        py: Python<'_>,
        precision: Option<Count>,
    ) -> PyResult<Vec<PyPolynomial>> {
        let mut digits = precision.map_or(DEFAULT_DIGITS, |k| k.0);
        let factors = run(py, || {
            loop {
                match self.analysis.factor_polynomials(digits) {
                    Err(Error::Precision(_)) if precision.is_none() && digits > 1 => digits -= 1,
                    found => return found,
                }
            }
        })?;
        let known = |factor| PyPolynomial::monic(factor, self.analysis.prime(), Some(digits));
        Ok(factors.into_iter().map(known).collect())
    }

    /// The field that an irreducible polynomial defines, or that of one `factor`, counted from 1.
    ///
    /// >>> op.analyze("(x^2 - 3)*(x - 1)^2", p=3).field(2).e
    /// 2
    #[pyo3(signature = (factor = None))]
    fn field(&self, py: Python<'_>, factor: Option<Count>) -> PyResult<PyField> {
        let field = run(py, || match factor {
            None => Field::from_analysis(self.analysis.clone()),
            Some(number) => Field::from_factor(&self.analysis, number.0),
        })?;
        Ok(self.variable.iter().fold(field, |field, name| field.with_variable(name)).into())
    }

    /// For each step of the algorithm, parents first: the polynomial φ, and the sides of its Newton
    /// polygon as (start, end), where a point is (j, v(a_j)) for the expansion F = Σ a_j φ^j.
    ///
    /// >>> op.analyze("x^2 - 3", p=3).newton_polygons()
    /// [(x, [((0, Fraction(1, 1)), (2, Fraction(0, 1)))])]
    fn newton_polygons(&self) -> Vec<(PyPolynomial, Vec<(Point, Point)>)> {
        let point = |(j, height)| (j, Value(height));
        let side = |side: &Side| (point(side.start), point(side.end));
        let polygon = |polygon: &NewtonPolygon| {
            (polygon.key.clone().into(), polygon.sides.iter().map(side).collect())
        };
        self.analysis.polygons().iter().map(polygon).collect()
    }

    /// A picture of the Newton polygons, as the text of an SVG file.
    ///
    /// >>> "</svg>" in op.analyze("x^4 - 3*x^2 + 18", p=3).to_svg()
    /// True
    fn to_svg(&self, py: Python<'_>) -> PyResult<String> {
        run(py, || Ok(self.analysis.to_svg()))
    }

    fn _repr_svg_(&self, py: Python<'_>) -> PyResult<String> {
        self.to_svg(py)
    }

    fn __repr__(&self) -> String {
        let factors: Vec<_> = self.factors().iter().map(PyFactor::__repr__).collect();
        let polynomial = self.polynomial().formula().brief(WIDTH);
        format!("Analysis of {polynomial} over Q_{}: {}", self.analysis.prime(), factors.join(", "))
    }
}

type Point = (usize, Value);

/// An irreducible factor over Q_p.
///
/// >>> op.analyze("x^4 - 3*x^2 + 18", p=3).factors[0]
/// Factor(degree=4, e=2, f=2, multiplicity=1)
#[pyclass(name = "Factor", module = "orthopadic", frozen)]
pub struct PyFactor {
    pub whole: PyAnalysis,
    pub position: usize,
}

impl PyFactor {
    fn factor(&self) -> &Factor {
        &self.whole.analysis.factors()[self.position]
    }
}

#[pymethods]
impl PyFactor {
    /// The degree, which is e times f.
    ///
    /// >>> h = op.analyze("x^4 - 3*x^2 + 18", p=3).factors[0]
    /// >>> h.degree
    /// 4
    #[getter]
    fn degree(&self) -> usize {
        self.factor().degree()
    }

    /// The ramification index.
    ///
    /// >>> h = op.analyze("x^4 - 3*x^2 + 18", p=3).factors[0]
    /// >>> h.e
    /// 2
    #[getter]
    fn e(&self) -> usize {
        self.factor().ramification_index()
    }

    /// The residue degree.
    ///
    /// >>> h = op.analyze("x^4 - 3*x^2 + 18", p=3).factors[0]
    /// >>> h.f
    /// 2
    #[getter]
    fn f(&self) -> usize {
        self.factor().residue_degree()
    }

    /// How often it divides the polynomial.
    ///
    /// >>> op.analyze("(x^2 - 3)*(x - 1)^2", p=3).factors[0].multiplicity
    /// 2
    #[getter]
    fn multiplicity(&self) -> usize {
        self.factor().multiplicity()
    }

    /// An Okutsu frame: each polynomial, with its valuation at a root.
    ///
    /// >>> h = op.analyze("x^4 - 3*x^2 + 18", p=3).factors[0]
    /// >>> h.frame()
    /// [(x, Fraction(1, 2))]
    fn frame(&self, py: Python<'_>) -> PyResult<Vec<(PyPolynomial, Value)>> {
        run(py, || Ok(self.factor().frame())).map(frame)
    }

    /// The field that it defines: the completion at one prime.
    ///
    /// >>> h = op.analyze("x^4 - 3*x^2 + 18", p=3).factors[0]
    /// >>> h.field().degree
    /// 4
    fn field(&self, py: Python<'_>) -> PyResult<PyField> {
        self.whole.field(py, Some(Count(self.position + 1)))
    }

    fn __repr__(&self) -> String {
        let (degree, e, f, times) = (self.degree(), self.e(), self.f(), self.multiplicity());
        format!("Factor(degree={degree}, e={e}, f={f}, multiplicity={times})")
    }
}
