//! Numbers known to finitely many digits.

use orthopadic::text::output::Formula;
use orthopadic::{Error, Natural, Padic, Result};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::calls::run;
use crate::numbers::{Number, Object, Prime, Whole, from_natural, from_rational, wrong_type};
use crate::pickles::{Reduced, reduced};
use crate::polynomial::latex;

/// The number `value + O(p^precision)`.
///
/// It carries a result that is not exact. For arithmetic, put it in a field: `K(number)`.
/// Two are equal when they have the same digits and the same precision. Comparing one with an exact
/// number that has those digits raises `PrecisionError`.
#[pyclass(name = "Padic", module = "orthopadic", frozen)]
#[derive(Clone, PartialEq)]
pub struct PyPadic {
    pub number: Padic,
    pub p: Natural,
}

impl PyPadic {
    fn formula(&self) -> Formula<'static> {
        Formula::number(&self.number, &self.p)
    }
}

/// `Ok(false)` if the known digits of some first number are not those of the exact second one.
pub fn tell_apart(p: &Natural, pairs: impl IntoIterator<Item = (Padic, Padic)>) -> Result<bool> {
    for (known, exact) in pairs {
        let gap = known.value - exact.value;
        let gap = known.precision.map_or(Ok(gap.clone().into()), |k| Padic::within(gap, p, k))?;
        if !gap.value.is_zero() {
            return Ok(false);
        }
    }
    let cause = "the two agree as far as they are known, so equality is not determined";
    Err(Error::Precision(cause.into()))
}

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
    fn lift<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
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
        self.formula().to_string()
    }

    fn _repr_latex_(&self) -> String {
        latex(&self.formula())
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<Reduced<'py>> {
        reduced(py, "padic/1", (self.lift(py)?, self.p(py)?, self.precision()))
    }
}
