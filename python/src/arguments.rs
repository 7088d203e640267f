//! Polynomials as callers give them: text, a list, a number, or an object of any system.

use orthopadic::text::input::{self, Reading};
use orthopadic::{Bivariate, Natural, PadicPolynomial, Polynomial, Rational};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyList, PyString, PyTuple};

use crate::calls::{run, warn};
use crate::numbers::{Number, Object, foreign, wrong_type};
use crate::polynomial::PyPolynomial;

/// The names of θ and π.
const ROOTS: [&str; 5] = ["t", "theta", "θ", "pi", "π"];

pub enum Given {
    Text(String),
    /// With the name of the variable, unless it was a list or a number.
    Coefficients(PadicPolynomial, Option<String>),
}

fn is_list(value: &Object<'_>) -> bool {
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
        let found = foreign("polynomial", value)?;
        if found.is_instance_of::<PyString>() {
            return Self::of(&found);
        }
        let (variable, list) = found.extract()?;
        Ok(Self::Coefficients(coefficients(&list)?, variable))
    }

    /// Where t or pi mean something else than x does, so that the parser must see the name.
    pub fn with_names(value: &Object<'_>) -> PyResult<Self> {
        match Self::of(value)? {
            Self::Coefficients(_, Some(name)) if ROOTS.contains(&&*name) => {
                Self::of(&foreign("text", value)?)
            }
            other => Ok(other),
        }
    }

    pub fn read(self, py: Python<'_>) -> PyResult<Reading> {
        match self {
            Self::Text(text) => run(py, || input::polynomial(&text)),
            Self::Coefficients(polynomial, variable) => {
                let mut reading = Reading::from(polynomial);
                reading.warning.take_if(|_| variable.is_some());
                Ok(reading)
            }
        }
    }
}

/// A polynomial whose roots are wanted, with a warning if it may have been misread.
pub fn defining(value: &Object<'_>) -> PyResult<PadicPolynomial> {
    let reading = Given::of(value)?.read(value.py())?;
    reading.warning.map_or(Ok(()), |warning| warn(value.py(), &warning))?;
    Ok(reading.polynomial)
}

pub fn exact(polynomial: &PadicPolynomial) -> PyResult<Polynomial> {
    let inexact = || PyValueError::new_err("an exact polynomial is needed here, without O(p^k)");
    polynomial.is_exact().then(|| polynomial.center().clone()).ok_or_else(inexact)
}

/// A polynomial over Q[t]. Each entry of a list is itself a polynomial in t.
pub fn bivariate(value: &Object<'_>) -> PyResult<Bivariate> {
    let py = value.py();
    if is_list(value) {
        let in_t = |entry: PyResult<Object<'_>>| exact(&Given::of(&entry?)?.read(py)?.polynomial);
        return Ok(Bivariate::new(value.try_iter()?.map(in_t).collect::<PyResult<_>>()?));
    }
    match Given::with_names(value)? {
        Given::Text(text) => run(py, || input::bivariate(&text)),
        Given::Coefficients(polynomial, _) => Ok(exact(&polynomial)?.into()),
    }
}

/// The generator of a tower, whose only names are t and pi.
pub fn in_t_and_pi(value: &Object<'_>) -> PyResult<Bivariate> {
    if is_list(value) {
        return bivariate(value);
    }
    let text: String = foreign("text", value)?.extract()?;
    run(value.py(), || input::generator(&text))
}

/// The entries of a list, each a number or the text of one.
pub fn numbers(list: &Object<'_>) -> PyResult<Vec<Number>> {
    let number = |entry: PyResult<Object<'_>>| {
        let mut entry = entry?;
        if entry.is_instance_of::<PyString>() {
            let reading = Given::of(&entry)?.read(entry.py())?;
            if reading.variable.is_some() || reading.polynomial.coefficients().len() > 1 {
                return Err(PyValueError::new_err(
                    "a list holds coefficients, without the variable",
                ));
            }
            entry = PyPolynomial::from(reading.polynomial).coefficient(entry.py(), 0)?;
        }
        Number::of(&entry)?.ok_or_else(|| wrong_type("a number in the list", &entry))
    };
    list.try_iter()?.map(number).collect()
}

fn coefficients(list: &Object<'_>) -> PyResult<PadicPolynomial> {
    from_numbers(list.py(), numbers(list)?)
}

pub fn from_numbers(py: Python<'_>, numbers: Vec<Number>) -> PyResult<PadicPolynomial> {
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
