//! The smaller field that a question is relative to.

use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;

use crate::calls::{Object, run};
use crate::classes::{PyEmbedding, PyField};

/// The map into `field` that an object stands for: a field below it, or a map.
pub fn inclusion(field: &Bound<'_, PyField>, base: &Object<'_>) -> PyResult<PyEmbedding> {
    let (py, own, target) = (field.py(), &field.get().field, field.clone().unbind());
    if let Ok(given) = base.cast::<PyEmbedding>() {
        let PyEmbedding { map, source, .. } = given.get();
        if map.target() != own {
            return Err(PyValueError::new_err("the map does not end in this field"));
        }
        return Ok(PyEmbedding { map: map.clone(), source: source.clone_ref(py), target });
    }
    let source = base.cast::<PyField>().map_err(|_| {
        PyTypeError::new_err("expected a field below this one, or a map into this one")
    })?;
    let below = &source.get().field;
    Ok(PyEmbedding {
        map: run(py, || own.inclusion(below))?,
        source: source.clone().unbind(),
        target,
    })
}
