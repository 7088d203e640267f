//! Pickles. Each names its kind and version, and every later release must read it.

use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::analysis::analyze;
use crate::crypto::{PyCiphertext, PyPublicKey, PySecretKey, PySignature, recover};
use crate::element::PyElement;
use crate::field::PyField;
use crate::numbers::Object;
use crate::padic::PyPadic;
use crate::polynomial::PyPolynomial;

pub type Reduced<'py> = (Object<'py>, (&'static str, Object<'py>));

/// What `__reduce__` returns, for a state that [`restore`] reads under the name `format`.
pub fn reduced<'py>(
    py: Python<'py>,
    format: &'static str,
    state: impl IntoPyObject<'py>,
) -> PyResult<Reduced<'py>> {
    Ok((
        py.import("orthopadic._native")?.getattr("_restore")?,
        (format, state.into_bound_py_any(py)?),
    ))
}

/// Rebuilds a pickled object.
#[pyfunction(name = "_restore")]
pub fn restore<'py>(format: &str, state: &Object<'py>) -> PyResult<Object<'py>> {
    let py = state.py();
    let part = |k: usize| state.get_item(k);
    match format {
        "padic/1" => {
            PyPadic::new(&part(0)?, part(1)?.extract()?, part(2)?.extract()?)?.into_bound_py_any(py)
        }
        "polynomial/1" => {
            let polynomial = PyPolynomial::new(&part(0)?)?;
            if part(1)?.eq("t")? { polynomial.in_t() } else { polynomial }.into_bound_py_any(py)
        }
        "analysis/1" => analyze(&part(0)?, part(1)?.extract()?)?.into_bound_py_any(py),
        "factor/1" => part(0)?.getattr("factors")?.get_item(part(1)?),
        "field/1" => {
            let field = PyField::from_json(py, part(0)?.extract()?)?.0;
            PyField(field, part(1)?.extract()?).into_bound_py_any(py)
        }
        "element/1" => PyElement::restore(state)?.into_bound_py_any(py),
        "lattice/1" => part(0)?.call_method1("lattice", (part(1)?,)),
        "public-key/1" => PyPublicKey::from_json(py, state.extract()?)?.into_bound_py_any(py),
        "secret-key/1" => PySecretKey::from_json(py, state.extract()?)?.into_bound_py_any(py),
        "signature/1" => PySignature::from_json(py, state.extract()?)?.into_bound_py_any(py),
        "ciphertext/1" => PyCiphertext::from_json(py, state.extract()?)?.into_bound_py_any(py),
        "recovery/1" => recover(py, state.cast::<PyPublicKey>()?.get())?.into_bound_py_any(py),
        _ => Err(PyValueError::new_err(format!(
            "this pickle has the format {format:?}, which needs a later version of orthopadic"
        ))),
    }
}
