//! Polynomials over Q_p, from text, a list, a number, or an object of any system, and back.

use orthopadic::internal::{eisenstein_in, generator_in, is_reserved};
use orthopadic::text::input::{self, Reading};
use orthopadic::{Bivariate, Natural, PadicPolynomial, Polynomial, Rational, Valuation};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyList, PyString, PyTuple};

use super::numbers::{Number, Value, from_padic, wrong_type};
use crate::calls::{Object, helper, run, warn};
use crate::classes::{PyPadic, PyPolynomial};

pub enum Given {
    Text(String),
    /// With the name of the variable, unless it was a list or a number.
    Coefficients(PadicPolynomial, Option<String>),
}

pub fn is_list(value: &Object<'_>) -> bool {
    value.is_instance_of::<PyList>() || value.is_instance_of::<PyTuple>()
}

impl Given {
    pub fn of(value: &Object<'_>) -> PyResult<Self> {
        if let Ok(text) = value.cast::<PyString>() {
            return Ok(Self::Text(text.to_cow()?.into_owned()));
        }
        if let Ok(own) = value.cast::<PyPolynomial>() {
            let PyPolynomial { polynomial, variable } = own.get();
            return Ok(Self::Coefficients(polynomial.clone(), Some(String::from(*variable))));
        }
        if is_list(value) {
            return Ok(Self::Coefficients(coefficients(value)?, None));
        }
        if let Some(number) = Number::native(value)? {
            return Ok(Self::Coefficients(from_numbers(value.py(), vec![number])?, None));
        }
        let found = helper(value.py(), "polynomial", (value,))?;
        if found.is_instance_of::<PyString>() {
            return Self::of(&found);
        }
        let (variable, list) = found.extract()?;
        Ok(Self::Coefficients(coefficients(&list)?, variable))
    }

    /// Where the prime is known, the letter p may stand for it.
    pub fn read(self, py: Python<'_>, p: Option<&Natural>) -> PyResult<Reading> {
        match (self, p) {
            (Self::Text(text), None) => run(py, || input::polynomial(&text)),
            (Self::Text(text), Some(p)) => run(py, || input::polynomial_at(&text, p)),
            (Self::Coefficients(polynomial, variable), _) => {
                let mut reading = Reading::from(polynomial);
                reading.warning.take_if(|_| variable.is_some());
                reading.variable = variable;
                Ok(reading)
            }
        }
    }
}

/// A polynomial whose roots are wanted, and its variable. It warns if it may have been misread.
pub fn defining(value: &Object<'_>, p: &Natural) -> PyResult<(PadicPolynomial, Option<String>)> {
    let reading = Given::of(value)?.read(value.py(), Some(p))?;
    warn(value.py(), reading.warning)?;
    Ok((reading.polynomial, reading.variable.filter(|name| name != "x")))
}

pub fn exact(polynomial: &PadicPolynomial) -> PyResult<Polynomial> {
    let inexact = || PyValueError::new_err("an exact polynomial is needed here, without O(p^k)");
    polynomial.is_exact().then(|| polynomial.center().clone()).ok_or_else(inexact)
}

/// A polynomial over Q[t]. Each entry of a list is itself a polynomial in t.
pub fn bivariate(value: &Object<'_>, theta: Option<&str>) -> PyResult<Bivariate> {
    let py = value.py();
    if is_list(value) {
        let in_t =
            |entry: PyResult<Object<'_>>| exact(&Given::of(&entry?)?.read(py, None)?.polynomial);
        return Ok(Bivariate::new(value.try_iter()?.map(in_t).collect::<PyResult<_>>()?));
    }
    match Given::of(value)? {
        Given::Text(text) => run(py, || eisenstein_in(&text, theta)),
        Given::Coefficients(f, Some(name)) if name != "p" && name != "x" && is_reserved(&name) => {
            run(py, || input::bivariate(&written_in(&f, &name)))
        }
        Given::Coefficients(polynomial, _) => Ok(exact(&polynomial)?.into()),
    }
}

/// The generator of a tower, whose only names are t and pi.
pub fn in_t_and_pi(value: &Object<'_>, theta: Option<&str>) -> PyResult<Bivariate> {
    if is_list(value) {
        return bivariate(value, theta);
    }
    let text = match Given::of(value)? {
        Given::Text(text) => text,
        Given::Coefficients(f, name) => written_in(&f, name.as_deref().unwrap_or("pi")),
    };
    run(value.py(), || generator_in(&text, theta))
}

/// The text of a polynomial has no other x than its variable.
pub fn written_in(f: &PadicPolynomial, name: &str) -> String {
    f.to_string().replace('x', name)
}

/// A number, or the text of one.
pub fn number(entry: &Object<'_>, p: Option<&Natural>) -> PyResult<Number> {
    if !entry.is_instance_of::<PyString>() {
        return Number::of(entry)?.ok_or_else(|| wrong_type("a number", entry));
    }
    let Reading { polynomial, variable, .. } = Given::of(entry)?.read(entry.py(), p)?;
    if variable.is_some() || polynomial.coefficients().len() > 1 {
        return Err(PyValueError::new_err(
            "expected a number or a coefficient, without the variable",
        ));
    }
    let number = polynomial.coefficient(0);
    Ok(match polynomial.prime() {
        Some(p) if number.precision.is_some() => Number::Inexact(PyPadic { number, p: p.clone() }),
        _ => Number::Exact(number.value),
    })
}

/// An exact number, or the text of one.
pub fn rational(value: &Object<'_>) -> PyResult<Rational> {
    match number(value, None)? {
        Number::Exact(value) => Ok(value),
        Number::Inexact(_) => Err(PyValueError::new_err("an exact number is needed here")),
    }
}

fn coefficients(list: &Object<'_>) -> PyResult<PadicPolynomial> {
    let numbers = list.try_iter()?.map(|entry| number(&entry?, None));
    from_numbers(list.py(), numbers.collect::<PyResult<_>>()?)
}

fn from_numbers(py: Python<'_>, numbers: Vec<Number>) -> PyResult<PadicPolynomial> {
    let (mut prime, mut precisions) = (None::<Natural>, Vec::new());
    let mut values: Vec<Rational> = Vec::with_capacity(numbers.len());
    for number in numbers {
        match number {
            Number::Exact(value) => values.push(value),
            Number::Inexact(padic) => {
                if *prime.get_or_insert_with(|| padic.p.clone()) != padic.p {
                    return Err(PyValueError::new_err("the error terms have different primes"));
                }
                precisions.resize(values.len(), None);
                precisions.push(padic.number.precision);
                values.push(padic.number.value);
            }
        }
    }
    let center = run(py, || Polynomial::from_rationals(values))?;
    Ok(PadicPolynomial::new(center, &prime.unwrap_or_default(), precisions))
}

pub fn coefficient<'py>(py: Python<'py>, f: &PadicPolynomial, k: usize) -> PyResult<Object<'py>> {
    from_padic(py, f.coefficient(k), f.prime())
}

/// A polynomial if there is no t, and otherwise the list of its coefficients as polynomials in t.
///
/// With `known`, which is p, some digits and f, all but the last coefficient have those digits.
pub fn over_t<'py>(
    py: Python<'py>,
    g: &Bivariate,
    known: Option<(&Natural, Option<usize>, usize)>,
) -> PyResult<Object<'py>> {
    let (rows, unused) = (g.coefficients(), Natural::ZERO);
    let (p, digits, f) = known.unwrap_or((&unused, None, 1));
    if f > 1 || g.involves_t() {
        let row = |(j, row): (usize, &Polynomial)| {
            let digits = digits.filter(|_| j + 1 < rows.len()).map(|k| k as i64);
            PyPolynomial::from(PadicPolynomial::new(row.clone(), p, vec![digits; f])).in_t()
        };
        return rows.iter().enumerate().map(row).collect::<Vec<_>>().into_bound_py_any(py);
    }
    let flat = run(py, || Polynomial::from_rationals(rows.iter().map(|c| c.coefficient(0))))?;
    PyPolynomial::monic(flat, p, digits).into_bound_py_any(py)
}

pub fn frame(frame: Vec<(Polynomial, Valuation)>) -> Vec<(PyPolynomial, Value)> {
    frame.into_iter().map(|(key, valuation)| (key.into(), Value(valuation))).collect()
}
