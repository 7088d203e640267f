//! Finite extensions of Q_p.

use orthopadic::internal::{Formula, tower_letter, uses_names};
use orthopadic::{Element, Field, analyze};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;

use crate::calls::{Object, exception, run};
use crate::classes::{PyAnalysis, PyElement, PyField, PyPolynomial, WIDTH};
use crate::convert::elements::{element, make};
use crate::convert::keywords;
use crate::convert::numbers::{Count, Prime, Value, from_natural};
use crate::convert::polynomials::{defining, frame};

impl PyField {
    pub fn with_digits(field: Field, digits: Option<Count>) -> PyResult<Self> {
        let chosen =
            digits.into_iter().try_fold(field, |field, k| field.with_default_precision(k.0));
        chosen.map(Self::from).map_err(exception)
    }
}

#[pymethods]
impl PyField {
    #[new]
    #[pyo3(signature = (polynomial, p, factor = None, *, default_precision = None))]
    fn new(
        polynomial: &Object<'_>,
        p: Prime,
        factor: Option<Count>,
        default_precision: Option<Count>,
    ) -> PyResult<Self> {
        let (f, variable) = defining(polynomial, &p.0)?;
        let field = run(polynomial.py(), || match factor {
            None => Field::new(&p.0, &f),
            Some(number) => Field::from_factor(&analyze(&p.0, &f)?, number.0),
        })?;
        Self::with_digits(
            variable.iter().fold(field, |field, name| field.with_variable(name)),
            default_precision,
        )
    }

    /// Q_p itself, as a field of degree 1.
    ///
    /// >>> op.Field.rationals(7)("1/2 + O(7^3)")
    /// 172 + O(7^3)
    #[staticmethod]
    #[pyo3(signature = (p, *, default_precision = None))]
    fn rationals(py: Python<'_>, p: Prime, default_precision: Option<Count>) -> PyResult<Self> {
        Self::with_digits(run(py, || Field::rationals(&p.0))?, default_precision)
    }

    /// The same field, in which a result that cannot be exact has these digits in place of 20.
    /// `Field`, `rationals` and `construct` take them as `default_precision`.
    ///
    /// >>> op.Field.rationals(7).with_default_precision(3)(2).sqrt()
    /// 108 + O(7^3)
    fn with_default_precision(&self, precision: Count) -> PyResult<Self> {
        Self::with_digits(self.field.clone(), Some(precision))
    }

    /// The digits that were chosen for results that cannot be exact, or None.
    ///
    /// >>> op.Field("x^2 - 3", p=3, default_precision=50).default_precision
    /// 50
    #[getter]
    fn default_precision(&self) -> Option<usize> {
        self.field.default_precision()
    }

    fn _tower_letter(&self, name: &str) -> Option<&'static str> {
        tower_letter(&self.field, name)
    }

    /// An element of a larger field lies in this one if it does so as far as it is known.
    fn __contains__(own: &Bound<'_, Self>, value: &Object<'_>) -> PyResult<bool> {
        let py = own.py();
        match Self::__call__(own, value, None) {
            Err(error) if error.is_instance_of::<PyValueError>(py) => Ok(false),
            Err(error) if error.is_instance_of::<PyTypeError>(py) => Ok(false),
            found => found.map(|_| true),
        }
    }

    /// Reads what `to_json` and the commands `construct`, `analyze` and `extend` write.
    ///
    /// >>> K = op.Field("x^4 - 3*x^2 + 18", p=3)
    /// >>> op.Field.from_json(K.to_json()) == K
    /// True
    #[staticmethod]
    fn from_json(py: Python<'_>, text: &str) -> PyResult<Self> {
        run(py, || Field::from_json(text)).map(Self::from)
    }

    /// The text of a file that the command reads with `--field`.
    ///
    /// >>> import json
    /// >>> K = op.Field("x^2 - 3", p=3)
    /// >>> json.loads(K.to_json())["polynomial"]
    /// ['-3', '0', '1']
    fn to_json(&self, py: Python<'_>) -> PyResult<String> {
        run(py, || self.field.to_json())
    }

    /// A program in "gp", "sage" or "magma" that defines the field.
    ///
    /// >>> K = op.Field("x^2 - 3", p=3)
    /// >>> K.export("gp").splitlines()[-1]
    /// "F = Polrev([-3, 0, 1], 'x);"
    fn export(&self, py: Python<'_>, language: &str) -> PyResult<String> {
        let language = keywords::language(language)?;
        run(py, || self.field.export(language))
    }

    /// The prime.
    ///
    /// >>> op.Field("x^4 - 3*x^2 + 18", p=3).p
    /// 3
    #[getter]
    fn p<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        from_natural(py, self.field.prime())
    }

    /// The degree over Q_p, which is e times f.
    ///
    /// >>> op.Field("x^4 - 3*x^2 + 18", p=3).degree
    /// 4
    #[getter]
    fn degree(&self) -> usize {
        self.field.degree()
    }

    /// The ramification index.
    ///
    /// >>> op.Field("x^4 - 3*x^2 + 18", p=3).e
    /// 2
    #[getter]
    fn e(&self) -> usize {
        self.field.ramification_index()
    }

    /// The residue degree.
    ///
    /// >>> op.Field("x^4 - 3*x^2 + 18", p=3).f
    /// 2
    #[getter]
    fn f(&self) -> usize {
        self.field.residue_degree()
    }

    /// F, the minimal polynomial of the generator.
    ///
    /// >>> K = op.construct(p=3, unramified="t^2 + 1", eisenstein="x^2 - 3")
    /// >>> K.polynomial
    /// x^4 - 4*x^2 + 16
    #[getter]
    fn polynomial(&self) -> PyPolynomial {
        self.field.defining_polynomial().clone().into()
    }

    /// The digits to which F is known, or None if it is exact.
    ///
    /// >>> op.Field("x^2 - 3 + O(3^9)", p=3).precision
    /// 9
    #[getter]
    fn precision(&self) -> Option<usize> {
        self.field.precision()
    }

    /// The valuation of the discriminant of the field.
    ///
    /// >>> op.Field("x^4 - 3*x^2 + 18", p=3).discriminant_valuation
    /// 2
    #[getter]
    fn discriminant_valuation(&self, py: Python<'_>) -> PyResult<u64> {
        run(py, || Ok(self.field.analysis()?.discriminant_valuation()))
    }

    /// x, the root of F.
    ///
    /// >>> K = op.Field("x^2 - 3", p=3)
    /// >>> K.generator**3
    /// 3*x
    #[getter]
    fn generator(own: &Bound<'_, Self>) -> PyResult<PyElement> {
        make(own, Field::generator)
    }

    /// An exact element of valuation 1/e.
    ///
    /// >>> op.Field("x^2 - 27", p=3).uniformizer
    /// 1/3*x
    #[getter]
    fn uniformizer(own: &Bound<'_, Self>) -> PyResult<PyElement> {
        make(own, Field::uniformizer)
    }

    /// x, the root of F, as `generator` is.
    ///
    /// >>> K = op.Field("x^2 - 3", p=3)
    /// >>> K.gen()**3
    /// 3*x
    #[pyo3(name = "gen")]
    fn generator_as_in_sage(own: &Bound<'_, Self>) -> PyResult<PyElement> {
        Self::generator(own)
    }

    /// An integer of the field, uniform modulo p^precision and known to that valuation.
    ///
    /// A `seed` gives the same element on every machine and in every release.
    ///
    /// >>> K = op.Field("x^2 - 3", p=3)
    /// >>> K.random_element(precision=3, seed=1)
    /// -4*x + 19 + O(3^3)
    #[pyo3(signature = (precision = None, seed = None))]
    fn random_element(
        own: &Bound<'_, Self>,
        precision: Option<Count>,
        seed: Option<Count>,
    ) -> PyResult<PyElement> {
        make(own, |field| {
            field.random_element(Count::or_default(precision, field), seed.map(Count::word))
        })
    }

    /// What `analyze` finds for F.
    ///
    /// >>> op.Field("x^4 - 3*x^2 + 18", p=3).analysis().index
    /// 2
    fn analysis(&self, py: Python<'_>) -> PyResult<PyAnalysis> {
        let variable = self.field.variable().map(String::from);
        Ok(PyAnalysis { analysis: run(py, || self.field.analysis().cloned())?, variable })
    }

    /// An Okutsu frame: each polynomial, with its valuation at the generator.
    ///
    /// >>> op.Field("x^4 - 3*x^2 + 18", p=3).frame()
    /// [(x, Fraction(1, 2))]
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
        let in_names = match value.cast::<PyElement>() {
            Ok(a) => a.get().in_names,
            Err(_) => value.extract::<&str>().is_ok_and(|text| uses_names(field, text)),
        };
        let found = match above.filter(is_above) {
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
        };
        Ok(found?.named(in_names))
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
