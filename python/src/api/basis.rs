//! The orthogonal basis of a field, whole or an element at a time.

use std::sync::{Mutex, PoisonError};

use orthopadic::{Element, Result, Valuation};
use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::prelude::*;

use crate::calls::{Object, run};
use crate::classes::{PyElement, PyField};
use crate::convert::elements::{make, padics};

/// The list of a basis of this degree has 2^26 coefficients, which take 1.5 GB or more.
const MAX_LISTED_DEGREE: usize = 8192;

type Vectors = Box<dyn Iterator<Item = Result<(Valuation, Element)>> + Send>;

#[pymethods]
impl PyField {
    /// An orthogonal basis with valuations in [0, 1), which is also a basis of the integers.
    ///
    /// In a constructed field it has θ^i π^j at position j*f + i. At a large degree, use
    /// `iter_basis`.
    ///
    /// >>> K = op.Field("x^4 - 3*x^2 + 18", p=3)
    /// >>> K.orthogonal_basis()
    /// [1, x, 1/3*x^2, 1/3*x^3]
    fn orthogonal_basis(own: &Bound<'_, Self>) -> PyResult<Vec<PyElement>> {
        let field = &own.get().field;
        if field.degree() > MAX_LISTED_DEGREE {
            return Err(PyValueError::new_err(format!(
                "degree {} is over the limit of {MAX_LISTED_DEGREE} for a list; use iter_basis()",
                field.degree()
            )));
        }
        let basis: Vec<_> = run(own.py(), || field.orthogonal_basis()?.collect())?;
        Ok(basis.into_iter().map(|(_, element)| PyElement::new(own, element)).collect())
    }

    /// The elements of `orthogonal_basis`, each computed when it is asked for.
    ///
    /// >>> K = op.construct(p=3, unramified="t^2 + 1", eisenstein="x^2 - 3")
    /// >>> next(K.iter_basis())
    /// 1
    fn iter_basis(own: &Bound<'_, Self>) -> PyResult<PyBasis> {
        let field = &own.get().field;
        let vectors: Vectors = Box::new(run(own.py(), || field.orthogonal_basis())?);
        Ok(PyBasis { vectors: Mutex::new(Some(vectors)), field: own.clone().unbind() })
    }

    /// The element with these coordinates on `orthogonal_basis`.
    ///
    /// >>> K = op.Field("x^2 - 3", p=3)
    /// >>> K.from_coordinates([1, 2])
    /// 2*x + 1
    fn from_coordinates(own: &Bound<'_, Self>, coordinates: &Object<'_>) -> PyResult<PyElement> {
        let coordinates = padics(coordinates, own.get().field.prime())?;
        make(own, |field| field.from_coordinates(&coordinates))
    }
}

/// An iterator over the orthogonal basis of a field.
///
/// >>> K = op.Field("x^2 - 3", p=3)
/// >>> list(K.iter_basis())
/// [1, x]
#[pyclass(name = "BasisIterator", module = "orthopadic._native", frozen)]
pub struct PyBasis {
    /// Taken out for each step, and put back only if the step ends.
    vectors: Mutex<Option<Vectors>>,
    field: Py<PyField>,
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
