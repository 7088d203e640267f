//! Finite extensions of Q_p.

use orthopadic::internal::{DEFAULT_DIGITS, Formula};
use orthopadic::{Element, Field, analyze};
use pyo3::prelude::*;

use crate::calls::{Object, run};
use crate::classes::{PyAnalysis, PyElement, PyField, PyPolynomial, WIDTH};
use crate::convert::elements::{element, make};
use crate::convert::keywords;
use crate::convert::numbers::{Count, Prime, Value, from_natural};
use crate::convert::polynomials::{defining, frame};

#[pymethods]
impl PyField {
    #[new]
    #[pyo3(signature = (polynomial, p, factor = None))]
    fn new(polynomial: &Object<'_>, p: Prime, factor: Option<Count>) -> PyResult<Self> {
        let (f, variable) = defining(polynomial, &p.0)?;
        let field = run(polynomial.py(), || match factor {
            None => Field::new(&p.0, &f),
            Some(number) => Field::from_factor(&analyze(&p.0, &f)?, number.0),
        })?;
        Ok(variable.iter().fold(field, |field, name| field.with_variable(name)).into())
    }

    /// Q_p itself, as a field of degree 1.
    #[staticmethod]
    fn rationals(py: Python<'_>, p: Prime) -> PyResult<Self> {
        run(py, || Field::rationals(&p.0)).map(Self::from)
    }

    /// Reads what `to_json` and the commands `construct`, `analyze` and `extend` write.
    #[staticmethod]
    fn from_json(py: Python<'_>, text: &str) -> PyResult<Self> {
        run(py, || Field::from_json(text)).map(Self::from)
    }

    /// The text of a file that the command reads with `--field`.
    fn to_json(&self, py: Python<'_>) -> PyResult<String> {
        run(py, || self.field.to_json())
    }

    /// A program in "gp", "sage" or "magma" that defines the field.
    fn export(&self, py: Python<'_>, language: &str) -> PyResult<String> {
        let language = keywords::language(language)?;
        run(py, || self.field.export(language))
    }

    /// The prime.
    #[getter]
    fn p<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        from_natural(py, self.field.prime())
    }

    /// The degree over Q_p, which is e times f.
    #[getter]
    fn degree(&self) -> usize {
        self.field.degree()
    }

    /// The ramification index.
    #[getter]
    fn e(&self) -> usize {
        self.field.ramification_index()
    }

    /// The residue degree.
    #[getter]
    fn f(&self) -> usize {
        self.field.residue_degree()
    }

    /// F, the minimal polynomial of the generator.
    #[getter]
    fn polynomial(&self) -> PyPolynomial {
        self.field.defining_polynomial().clone().into()
    }

    /// The digits to which F is known, or None if it is exact.
    #[getter]
    fn precision(&self) -> Option<usize> {
        self.field.precision()
    }

    /// The valuation of the discriminant of the field.
    #[getter]
    fn discriminant_valuation(&self, py: Python<'_>) -> PyResult<u64> {
        run(py, || Ok(self.field.analysis()?.discriminant_valuation()))
    }

    /// x, the root of F.
    #[getter]
    fn generator(own: &Bound<'_, Self>) -> PyResult<PyElement> {
        make(own, Field::generator)
    }

    /// An exact element of valuation 1/e.
    #[getter]
    fn uniformizer(own: &Bound<'_, Self>) -> PyResult<PyElement> {
        make(own, Field::uniformizer)
    }

    /// x, the root of F, as `generator` is.
    #[pyo3(name = "gen")]
    fn generator_as_in_sage(own: &Bound<'_, Self>) -> PyResult<PyElement> {
        Self::generator(own)
    }

    /// An integer of the field, uniform modulo p^precision and known to that valuation.
    ///
    /// A `seed` gives the same element on every machine and in every release.
    #[pyo3(
        signature = (precision = Count(DEFAULT_DIGITS), seed = None),
        text_signature = "($self, precision=20, seed=None)"
    )]
    fn random_element(
        own: &Bound<'_, Self>,
        precision: Count,
        seed: Option<Count>,
    ) -> PyResult<PyElement> {
        make(own, |field| field.random_element(precision.0, seed.map(Count::word)))
    }

    /// What `analyze` finds for F.
    fn analysis(&self, py: Python<'_>) -> PyResult<PyAnalysis> {
        let variable = self.field.variable().map(String::from);
        Ok(PyAnalysis { analysis: run(py, || self.field.analysis().cloned())?, variable })
    }

    /// An Okutsu frame: each polynomial, with its valuation at the generator.
    fn frame(&self, py: Python<'_>) -> PyResult<Vec<(PyPolynomial, Value)>> {
        run(py, || self.field.frame()).map(frame)
    }

    #[pyo3(signature = (value, /, precision = None))]
    fn __call__(
        own: &Bound<'_, Self>,
        value: &Object<'_>,
        precision: Option<Count>,
    ) -> PyResult<PyElement> {
        let (field, digits) = (&own.get().field, precision.map(|k| k.0));
        let above = value.cast::<PyElement>().ok().map(|a| &a.get().element);
        let is_above = |a: &&Element| {
            a.field().degree() > field.degree() || (a.field() != field && a.field().extends(field))
        };
        match above.filter(is_above) {
            Some(a) => {
                make(own, |field| field.at(digits).preimage(&a.field().inclusion(field)?, a))
            }
            // What is exactly zero is not cut while it is read.
            None => {
                let a = element(own, value, precision)?;
                match digits.filter(|_| a.is_exact()) {
                    Some(digits) => make(own, |_| a.with_precision(digits)),
                    None => Ok(PyElement::new(own, a)),
                }
            }
        }
    }

    fn __eq__(&self, other: &Self) -> bool {
        self.field == other.field
    }

    fn __hash__(&self, py: Python<'_>) -> PyResult<isize> {
        (self.p(py)?, self.e(), self.f()).into_pyobject(py)?.hash()
    }

    fn __repr__(&self) -> String {
        let (p, e, f) = (self.field.prime(), self.e(), self.f());
        let polynomial = Formula::from(self.field.defining_polynomial()).brief(WIDTH / 2);
        format!("Q_{p}[x]/({polynomial}), with e = {e} and f = {f}")
    }
}
