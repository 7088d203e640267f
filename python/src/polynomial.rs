//! Polynomials as the library returns them.

use orthopadic::text::output::Formula;
use orthopadic::{Bivariate, Natural, PadicPolynomial, Polynomial};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyIterator, PyList, PyTuple};

use crate::arguments::Given;
use crate::calls::{list, run};
use crate::numbers::{Object, from_padic};
use crate::padic::tell_apart;
use crate::pickles::{Reduced, reduced};

/// The most characters that `repr` and a notebook show of one polynomial.
pub const WIDTH: usize = 400;

pub fn latex(formula: &Formula<'_>) -> String {
    format!("${}$", formula.latex(WIDTH))
}

/// A polynomial if there is no t, and otherwise the list of its coefficients as polynomials in t.
pub fn over_t<'py>(py: Python<'py>, g: &Bivariate) -> PyResult<Object<'py>> {
    let coefficients = g.coefficients().iter();
    if g.involves_t() {
        let in_t = coefficients.map(|c| PyPolynomial::from(c.clone()).in_t());
        return in_t.collect::<Vec<_>>().into_bound_py_any(py);
    }
    let flat = run(py, || Polynomial::from_rationals(coefficients.map(|c| c.coefficient(0))))?;
    PyPolynomial::from(flat).into_bound_py_any(py)
}

/// A polynomial over Q_p, from text, a list with the constant term first, or a polynomial of Sage,
/// SymPy, python-flint or cypari2.
///
/// It is a sequence of its coefficients, each an `int`, a `Fraction` or a `Padic`. `str` gives all
/// of it, as GP and Sage read it, and `repr` abridges a long one.
#[pyclass(name = "Polynomial", module = "orthopadic", frozen, sequence)]
pub struct PyPolynomial {
    pub polynomial: PadicPolynomial,
    pub variable: &'static str,
}

impl<T: Into<PadicPolynomial>> From<T> for PyPolynomial {
    fn from(polynomial: T) -> Self {
        Self { polynomial: polynomial.into(), variable: "x" }
    }
}

impl PyPolynomial {
    /// A monic polynomial whose other coefficients are known modulo p^digits, or exactly.
    pub fn monic(center: Polynomial, p: &Natural, digits: Option<usize>) -> Self {
        let precisions = vec![digits.map(|k| k as i64); center.degree().unwrap_or(0)];
        PadicPolynomial::new(center, p, precisions).into()
    }

    pub fn in_t(self) -> Self {
        Self { variable: "t", ..self }
    }

    pub fn formula(&self) -> Formula<'_> {
        Formula::from(&self.polynomial).in_variable(self.variable)
    }

    pub fn coefficient<'py>(&self, py: Python<'py>, k: usize) -> PyResult<Object<'py>> {
        from_padic(py, self.polynomial.coefficient(k), self.polynomial.prime())
    }
}

#[pymethods]
impl PyPolynomial {
    #[new]
    #[pyo3(signature = (value, /))]
    pub fn new(value: &Object<'_>) -> PyResult<Self> {
        Ok(Given::of(value)?.read(value.py())?.polynomial.into())
    }

    /// The degree, which is -1 for zero.
    #[getter]
    fn degree(&self) -> isize {
        self.__len__() as isize - 1
    }

    /// The least k of its terms O(p^k), or None if it is exact.
    #[getter]
    fn precision(&self) -> Option<i64> {
        self.polynomial.coefficients().filter_map(|c| c.precision).min()
    }

    /// The coefficients, constant term first.
    pub fn coefficients<'py>(&self, py: Python<'py>) -> PyResult<Vec<Object<'py>>> {
        list(py, self.polynomial.coefficients(), |c| from_padic(py, c, self.polynomial.prime()))
    }

    /// The exact polynomial that has the known digits.
    fn lift(&self) -> Self {
        Self { polynomial: self.polynomial.center().clone().into(), ..*self }
    }

    fn __len__(&self) -> usize {
        self.polynomial.coefficients().len()
    }

    fn __getitem__<'py>(&self, index: &Object<'py>) -> PyResult<Object<'py>> {
        let (py, length) = (index.py(), self.__len__());
        let from_start = |k: isize| usize::try_from(k).ok().or(length.checked_add_signed(k));
        match index.extract().ok().and_then(from_start) {
            Some(k) if k < length => self.coefficient(py, k),
            // A slice, or an error in the words that a list has for it.
            _ => PyList::new(py, self.coefficients(py)?)?.into_any().get_item(index),
        }
    }

    fn __iter__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyIterator>> {
        PyList::new(py, self.coefficients(py)?)?.try_iter()
    }

    fn __eq__<'py>(&self, other: &Object<'py>) -> PyResult<Object<'py>> {
        let py = other.py();
        if other.is_instance_of::<Self>() || other.is_instance_of::<PyList>() {
            let (mut a, mut b) = (&self.polynomial, &Self::new(other)?.polynomial);
            if a.is_exact() {
                (a, b) = (b, a);
            }
            let Some(p) = a.prime().filter(|_| b.is_exact()) else {
                return (a == b).into_bound_py_any(py);
            };
            let length = a.coefficients().len().max(b.coefficients().len());
            let pairs = (0..length).map(|k| (a.coefficient(k), b.coefficient(k)));
            return run(py, || tell_apart(p, pairs))?.into_bound_py_any(py);
        }
        Ok(py.NotImplemented().into_bound(py))
    }

    fn __hash__(&self, py: Python<'_>) -> PyResult<isize> {
        PyTuple::new(py, self.coefficients(py)?)?.hash()
    }

    fn __str__(&self, py: Python<'_>) -> PyResult<String> {
        run(py, || Ok(self.formula().to_string()))
    }

    fn __repr__(&self) -> String {
        self.formula().brief(WIDTH)
    }

    fn _repr_latex_(&self) -> String {
        latex(&self.formula())
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<Reduced<'py>> {
        reduced(py, "polynomial/1", (self.coefficients(py)?, self.variable))
    }
}
