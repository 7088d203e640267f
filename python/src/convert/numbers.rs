//! Integers, fractions and valuations, to and from Python's own types.

use std::sync::atomic::{AtomicBool, Ordering};

use orthopadic::internal::DEFAULT_DIGITS;
use orthopadic::{Field, Integer, Natural, Padic, Rational, Result, Valuation};
use pyo3::call::PyCallArgs;
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyBytes, PyDict, PyFloat, PyInt, PyString, PyType};
use pyo3::{IntoPyObjectExt, intern};

use crate::calls::{Object, helper, list};
use crate::classes::PyPadic;

fn fraction_type(py: Python<'_>) -> PyResult<&Bound<'_, PyType>> {
    static FRACTION: PyOnceLock<Py<PyType>> = PyOnceLock::new();
    FRACTION.import(py, "fractions", "Fraction")
}

fn is_imported(module: &Bound<'_, PyString>) -> PyResult<bool> {
    static MODULES: PyOnceLock<Py<PyDict>> = PyOnceLock::new();
    MODULES.import(module.py(), "sys", "modules")?.contains(module)
}

/// A `Fraction`, of a subclass that can be compared with Sage's numbers if Sage is in use.
fn fraction<'py>(py: Python<'py>, parts: impl PyCallArgs<'py>) -> PyResult<Object<'py>> {
    static IN_SAGE: PyOnceLock<Py<PyType>> = PyOnceLock::new();
    match is_imported(intern!(py, "sage.rings.integer"))? {
        true => IN_SAGE.import(py, "orthopadic._helpers", "SageFraction")?.call1(parts),
        false => fraction_type(py)?.call1(parts),
    }
}

/// Once Sage has p-adic rings, teaches them to take a `Padic` with its precision.
pub fn introduce_to_sage(py: Python<'_>) -> PyResult<()> {
    static DONE: AtomicBool = AtomicBool::new(false);
    if !DONE.load(Ordering::Relaxed) && is_imported(intern!(py, "sage.rings.padics.factory"))? {
        DONE.store(helper(py, "teach_sage", ())?.is_truthy()?, Ordering::Relaxed);
    }
    Ok(())
}

pub fn from_natural<'py>(py: Python<'py>, x: &Natural) -> PyResult<Object<'py>> {
    match u64::try_from(x) {
        Ok(small) => small.into_bound_py_any(py),
        Err(_) => py.get_type::<PyInt>().call_method1(
            intern!(py, "from_bytes"),
            (PyBytes::new(py, &x.to_le_bytes()), intern!(py, "little")),
        ),
    }
}

pub fn from_integer<'py>(py: Python<'py>, x: &Integer) -> PyResult<Object<'py>> {
    match (i64::try_from(x), x.as_ubig()) {
        (Ok(small), _) => small.into_bound_py_any(py),
        (_, Some(natural)) => from_natural(py, natural),
        (_, None) => from_integer(py, &-x)?.neg(),
    }
}

/// An `int` if it is whole, and otherwise a `Fraction`.
pub fn from_rational<'py>(py: Python<'py>, x: &Rational) -> PyResult<Object<'py>> {
    if x.denominator().is_one() { from_integer(py, x.numerator()) } else { from_fraction(py, x) }
}

/// A `Fraction`, even if it is whole.
pub fn from_fraction<'py>(py: Python<'py>, x: &Rational) -> PyResult<Object<'py>> {
    fraction(py, (from_integer(py, x.numerator())?, from_natural(py, x.denominator())?))
}

/// A `Padic` unless it is exact.
pub fn from_padic<'py>(py: Python<'py>, x: Padic, p: Option<&Natural>) -> PyResult<Object<'py>> {
    match p.filter(|_| x.precision.is_some()) {
        Some(p) => {
            introduce_to_sage(py)?;
            PyPadic { number: x, p: p.clone() }.into_bound_py_any(py)
        }
        None => from_rational(py, &x.value),
    }
}

/// What `int()` makes of a number: itself, or the lift of a p-adic integer.
pub fn whole<'py>(py: Python<'py>, x: &Padic) -> PyResult<Object<'py>> {
    match x.value.is_int() && x.precision.is_none_or(|k| k >= 0) {
        true => from_integer(py, x.value.numerator()),
        false => Err(PyValueError::new_err("this is no integer; lift() gives a fraction")),
    }
}

pub fn from_padics<'py>(
    py: Python<'py>,
    numbers: impl IntoIterator<Item = Padic>,
    p: &Natural,
) -> PyResult<Vec<Object<'py>>> {
    list(py, numbers, |x| from_padic(py, x, Some(p)))
}

/// A valuation on its way out, as a `Fraction` or `math.inf`.
pub struct Value(pub Valuation);

impl<'py> IntoPyObject<'py> for Value {
    type Target = PyAny;
    type Output = Object<'py>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Object<'py>> {
        match self.0.fraction() {
            Some(parts) => fraction(py, parts),
            None => Ok(PyFloat::new(py, f64::INFINITY).into_any()),
        }
    }
}

fn integer(x: &Object<'_>) -> PyResult<Integer> {
    if let Ok(small) = x.extract::<i64>() {
        return Ok(small.into());
    }
    let (py, size) = (x.py(), x.abs()?);
    let bits: usize = size.call_method0(intern!(py, "bit_length"))?.extract()?;
    let bytes =
        size.call_method1(intern!(py, "to_bytes"), (bits.div_ceil(8), intern!(py, "little")))?;
    let size = Integer::from(Natural::from_le_bytes(bytes.cast::<PyBytes>()?.as_bytes()));
    Ok(if x.lt(0)? { -size } else { size })
}

/// A number on its way in.
pub enum Number {
    Exact(Rational),
    Inexact(PyPadic),
}

impl Number {
    /// `None` if the object is not a number.
    pub fn of(x: &Object<'_>) -> PyResult<Option<Self>> {
        match Self::native(x)? {
            None => Self::native(&helper(x.py(), "number", (x,))?),
            found => Ok(found),
        }
    }

    /// `None` unless the object is an `int`, a `Fraction` or a `Padic`.
    pub fn native(x: &Object<'_>) -> PyResult<Option<Self>> {
        let py = x.py();
        Ok(Some(if x.is_instance_of::<PyInt>() {
            Self::Exact(integer(x)?.into())
        } else if let Ok(padic) = x.cast::<PyPadic>() {
            Self::Inexact(padic.get().clone())
        } else if x.get_type().is(fraction_type(py)?) {
            let part = |name| x.getattr(name)?.extract::<Whole>().map(|whole| whole.0);
            let (above, below) = (part("numerator")?, part("denominator")?);
            Self::Exact(Rational::from_parts_signed(above, below))
        } else {
            return Ok(None);
        }))
    }

    /// The arguments of `pow` after the base.
    pub fn exponent(x: &Object<'_>, modulus: Option<&Object<'_>>) -> PyResult<Rational> {
        if modulus.is_some() {
            return Err(PyTypeError::new_err("pow() takes no modulus; give the base a precision"));
        }
        match Self::of(x)? {
            Some(Self::Exact(exponent)) => Ok(exponent),
            _ => Err(wrong_type("an integer or a Fraction as the exponent", x)),
        }
    }

    /// As an `int`, a `Fraction` or a `Padic`.
    pub fn into_object(self, py: Python<'_>) -> PyResult<Object<'_>> {
        match self {
            Self::Exact(value) => from_rational(py, &value),
            Self::Inexact(padic) => padic.into_bound_py_any(py),
        }
    }

    /// As a number of Q_p.
    pub fn at(self, p: &Natural) -> PyResult<Padic> {
        match self {
            Self::Exact(value) => Ok(value.into()),
            Self::Inexact(padic) if padic.p == *p => Ok(padic.number),
            Self::Inexact(padic) => Err(PyValueError::new_err(format!(
                "a number is at another prime, {}, and not at p = {p}",
                padic.p
            ))),
        }
    }
}

pub fn wrong_type(wanted: &str, found: &Object<'_>) -> PyErr {
    let name = found.get_type().name().map_or_else(|_| "this".into(), |name| name.to_string());
    PyTypeError::new_err(format!("expected {wanted}, not {name}"))
}

/// An argument that is an integer, of any system.
pub struct Whole(pub Integer);

impl FromPyObject<'_, '_> for Whole {
    type Error = PyErr;

    fn extract(x: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        match Number::of(&x)? {
            Some(Number::Exact(x)) if x.denominator().is_one() => Ok(Self(x.into_parts().0)),
            Some(_) => Err(PyValueError::new_err("expected an integer, not a fraction or a Padic")),
            None => Err(wrong_type("an integer", &x)),
        }
    }
}

/// An argument that is meant as a prime. The library checks that it is one.
pub struct Prime(pub Natural);

impl FromPyObject<'_, '_> for Prime {
    type Error = PyErr;

    fn extract(x: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        let negative = |_| PyValueError::new_err("p must be a prime, but it is negative");
        Natural::try_from(x.extract::<Whole>()?.0).map(Self).map_err(negative)
    }
}

/// An argument that is a degree, a number of digits, a seed or the like.
#[derive(Clone, Copy)]
pub struct Count(pub usize);

impl FromPyObject<'_, '_> for Count {
    type Error = PyErr;

    fn extract(x: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        let Whole(count) = x.extract()?;
        usize::try_from(&count).map(Self).map_err(|_| {
            PyValueError::new_err(match count.as_ubig() {
                Some(_) => "this number is over the limit of 2^64 - 1",
                None => "this number cannot be negative",
            })
        })
    }
}

impl Count {
    /// The digits that were asked for, or else those chosen for the field, or else 20.
    pub fn or_default(digits: Option<Self>, field: &Field) -> usize {
        digits.map(|k| k.0).or(field.default_precision()).unwrap_or(DEFAULT_DIGITS)
    }

    pub fn word(self) -> u64 {
        self.0 as u64
    }
}

/// `==` on two numbers. Those that have the same digits and the same precision are equal.
pub fn same_number(a: &Padic, b: &Padic, p: &Natural) -> Result<bool> {
    if a.precision == b.precision { a.is_equal_to(b, p) } else { a.equals(b, p) }
}
