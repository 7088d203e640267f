//! Rational polynomials as tuples of integers, in which zeros take no room.

use orthopadic::{Bivariate, Integer, Polynomial, Rational};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyTuple;

use crate::calls::{Object, list, run};
use crate::convert::numbers::{Whole, from_integer, from_natural};

/// No polynomial of the library is longer.
const MAX_LENGTH: usize = 1 << 26;

/// The numerators, their places or `None` if those are 0, 1, 2, …, and the denominator.
pub fn packed<'py>(py: Python<'py>, a: &Polynomial) -> PyResult<Object<'py>> {
    let all = a.numerators();
    let places: Vec<_> = (0..all.len()).filter(|&k| !all[k].is_zero()).collect();
    let (numerators, places) = match 4 * places.len() < all.len() {
        true => {
            (list(py, &places, |&k| from_integer(py, &all[k]))?, Some(PyTuple::new(py, places)?))
        }
        false => (list(py, all, |c| from_integer(py, c))?, None),
    };
    (PyTuple::new(py, numerators)?, places, from_natural(py, a.denominator())?)
        .into_bound_py_any(py)
}

pub fn over(
    py: Python<'_>,
    numerators: Vec<Integer>,
    denominator: Integer,
) -> PyResult<Polynomial> {
    if denominator.is_zero() {
        return Err(damaged());
    }
    run(py, || Polynomial::from_integers(numerators).try_scale(&(Rational::ONE / denominator)))
}

pub fn unpacked(state: &Object<'_>) -> PyResult<Polynomial> {
    let (values, places, Whole(denominator)): (Vec<Whole>, Option<Vec<usize>>, _) =
        state.extract()?;
    let places = places.unwrap_or_else(|| (0..values.len()).collect());
    let last = places.iter().copied().max().unwrap_or(0);
    if last >= MAX_LENGTH || places.len() != values.len() {
        return Err(damaged());
    }
    let mut numerators = vec![Integer::ZERO; last + 1];
    places.into_iter().zip(values).for_each(|(k, Whole(c))| numerators[k] = c);
    over(state.py(), numerators, denominator)
}

pub fn packed_rows<'py>(py: Python<'py>, a: &Bivariate) -> PyResult<Bound<'py, PyTuple>> {
    PyTuple::new(py, list(py, a.coefficients(), |row| packed(py, row))?)
}

pub fn unpacked_rows(state: &Object<'_>) -> PyResult<Bivariate> {
    state.try_iter()?.map(|row| unpacked(&row?)).collect::<PyResult<_>>().map(Bivariate::new)
}

pub fn damaged() -> PyErr {
    PyValueError::new_err("this pickle is damaged")
}
