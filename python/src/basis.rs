//! The orthogonal basis of a field, whole or an element at a time.

use std::sync::{Mutex, PoisonError};

use orthopadic::{Element, Result, Valuation};
use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::prelude::*;

use crate::calls::run;
use crate::element::PyElement;
use crate::field::PyField;

/// The list of a basis of this degree has 2^26 coefficients, which take 1.5 GB or more.
const MAX_LISTED_DEGREE: usize = 8192;

type Vectors = Box<dyn Iterator<Item = Result<(Valuation, Element)>> + Send>;

pub fn whole(field: &Bound<'_, PyField>) -> PyResult<Vec<PyElement>> {
    let own = &field.get().0;
    if own.degree() > MAX_LISTED_DEGREE {
        return Err(PyValueError::new_err(format!(
            "degree {} is over the limit of {MAX_LISTED_DEGREE} for a list; use iter_basis()",
            own.degree()
        )));
    }
    let basis: Vec<_> = run(field.py(), || own.orthogonal_basis()?.collect())?;
    Ok(basis.into_iter().map(|(_, element)| PyElement::new(field, element)).collect())
}

/// An iterator over the orthogonal basis of a field.
#[pyclass(name = "BasisIterator", module = "orthopadic._native", frozen)]
pub struct PyBasis {
    /// Taken out for each step, and put back only if the step ends.
    vectors: Mutex<Option<Vectors>>,
    field: Py<PyField>,
}

impl PyBasis {
    pub fn new(field: &Bound<'_, PyField>) -> PyResult<Self> {
        let own = &field.get().0;
        let vectors: Vectors = Box::new(run(field.py(), || own.orthogonal_basis())?);
        Ok(Self { vectors: Mutex::new(Some(vectors)), field: field.clone().unbind() })
    }
}

#[pymethods]
impl PyBasis {
    fn __iter__(own: Py<Self>) -> Py<Self> {
        own
    }

    fn __next__(&self, py: Python<'_>) -> PyResult<Option<PyElement>> {
        let slot = || self.vectors.lock().unwrap_or_else(PoisonError::into_inner);
        let mut vectors = slot().take().ok_or_else(|| {
            PyRuntimeError::new_err(
                "this iterator is in use, or was stopped in the middle of a step",
            )
        })?;
        let next = run(py, || vectors.next().transpose())?;
        *slot() = Some(vectors);
        Ok(next.map(|(_, element)| PyElement::new(self.field.bind(py), element)))
    }
}
