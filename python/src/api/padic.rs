//! Numbers known to finitely many digits.

use orthopadic::Padic;
use orthopadic::internal::Formula;
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::calls::{Object, run};
use crate::classes::PyPadic;
use crate::convert::numbers::{
    Number, Prime, Whole, from_natural, from_rational, introduce_to_sage, tell_apart, wrong_type,
};

#[pymethods]
impl PyPadic {
    #[new]
    pub fn new(value: &Object<'_>, p: Prime, precision: Whole) -> PyResult<Self> {
        let center = match Number::of(value)? {
            Some(Number::Exact(center)) => center,
            Some(Number::Inexact(_)) => {
                return Err(PyValueError::new_err("the value must be exact"));
            }
            None => return Err(wrong_type("a number", value)),
        };
        introduce_to_sage(value.py())?;
        let digits = i64::try_from(&precision.0).unwrap_or(i64::MAX);
        Ok(Self { number: run(value.py(), || Padic::within(center, &p.0, digits))?, p: p.0 })
    }

    /// The prime.
    #[getter]
    fn p<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        from_natural(py, &self.p)
    }

    /// The number is known modulo p to this power.
    #[getter]
    fn precision(&self) -> Option<i64> {
        self.number.precision
    }

    /// The known digits, as an `int` or a `Fraction`.
    pub fn lift<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        from_rational(py, &self.number.value)
    }

    fn __eq__<'py>(&self, other: &Object<'py>) -> PyResult<Object<'py>> {
        let py = other.py();
        match Number::of(other).ok().flatten() {
            Some(Number::Inexact(other)) => (*self == other).into_bound_py_any(py),
            Some(Number::Exact(value)) => {
                let pair = [(self.number.clone(), Padic::from(value))];
                run(py, || tell_apart(&self.p, pair))?.into_bound_py_any(py)
            }
            None => Ok(py.NotImplemented().into_bound(py)),
        }
    }

    fn __hash__(&self, py: Python<'_>) -> PyResult<isize> {
        self.lift(py)?.hash()
    }

    fn __repr__(&self) -> String {
        Formula::number(&self.number, &self.p).to_string()
    }
}
