//! A map is pickled as the images of θ and π, by which it is found again among all the maps.

use orthopadic::{Element, Embedding, Error, Result};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;

use super::numbers::damaged;
use crate::calls::{Object, run};
use crate::classes::{PyElement, PyEmbedding, PyField};

/// Two roots of G differ by less than 2 + v(e) in valuation, and e is at most 2^25.
const DIGITS: usize = 28;

pub fn state<'py>(py: Python<'py>, own: &PyEmbedding) -> PyResult<Object<'py>> {
    let [theta, pi] = own.images(py, DIGITS)?;
    (&own.source, &own.target, theta, pi).into_bound_py_any(py)
}

fn may_map(map: &Embedding, from: Result<Element>, to: &Element) -> Result<bool> {
    match map.target().at(DIGITS).apply(map, &from?)?.equals(to) {
        Err(Error::Precision(_)) => Ok(true),
        answer => answer,
    }
}

pub fn restore<'py>(state: &Object<'py>) -> PyResult<PyEmbedding> {
    let (source, target, theta, pi): (Py<PyField>, Py<PyField>, Py<PyElement>, Py<PyElement>) =
        state.extract()?;
    let (from, to) = (&source.get().field, &target.get().field);
    let found = run(state.py(), || {
        for map in from.embeddings(to)? {
            if may_map(&map, from.theta(), &theta.get().element)?
                && may_map(&map, from.pi(), &pi.get().element)?
            {
                return Ok(Some(map));
            }
        }
        Ok(None)
    })?;
    Ok(PyEmbedding { map: found.ok_or_else(damaged)?, source, target })
}
