//! Pickles. Each names its kind and version, and every later release must read it.

mod elements;
mod fields;
mod maps;
mod numbers;

use orthopadic::internal::{restored_row, saved_row};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyTuple;

use crate::api::analysis::{PyFactor, analyze};
use crate::api::crypto::{
    PyCiphertext, PyPublicKey, PyRecovery, PySecretKey, PySignature, recover,
};
use crate::api::residues::{PyResidue, PyResidueField};
use crate::api::tables::PyRow;
use crate::api::{galois, matrix, naming, units};
use crate::calls::{Object, exception, helper};
use crate::classes::{
    PyAnalysis, PyElement, PyEmbedding, PyField, PyLattice, PyPadic, PyPolynomial,
    PyPolynomialOver, PySpace, PyVector,
};
use crate::convert::numbers::{from_natural, from_padics};

/// Gives each class its `__reduce__`, with a state that [`restore`] reads under that name.
macro_rules! pickles {
    ($($class:ident, $format:literal, |$py:ident, $own:pat_param| $state:expr;)*) => {$(
        #[pymethods]
        impl $class {
            fn __reduce__<'py>(own: &Bound<'py, Self>) -> PyResult<Object<'py>> {
                let ($py, $own) = (own.py(), own);
                let restore = $py.import("orthopadic._native")?.getattr("_restore")?;
                (restore, ($format, $state)).into_bound_py_any($py)
            }
        }
    )*};
}
pub(crate) use pickles;

pickles! {
    PyPadic, "padic/1", |py, own| {
        (own.get().lift(py)?, from_natural(py, &own.get().p)?, own.get().number.precision)
    };
    PyPolynomial, "polynomial/1", |py, own| (own.get().coefficients(py)?, own.get().variable);
    PyAnalysis, "analysis/2", |py, own| {
        (own.getattr("polynomial")?, own.getattr("p")?, &own.get().variable)
    };
    PyFactor, "factor/1", |py, own| (own.get().whole.clone(), own.get().position);
    PyRow, "row/1", |py, own| saved_row(&own.get().0);
    PyField, "field/2", |py, own| fields::definition(own)?;
    PyElement, "element/2", |py, own| elements::state(py, own.get())?;
    PyPolynomialOver, "polynomial-over/1", |py, own| {
        let PyPolynomialOver { polynomial, field, invariants } = own.get();
        (field, own.get().coefficients(py), polynomial.unknown(), invariants)
    };
    PyEmbedding, "embedding/1", |py, own| maps::state(py, own.get())?;
    PyResidueField, "residue-field/1", |py, own| &own.get().field;
    PyResidue, "residue/1", |py, own| (&own.get().field, own.get().list(py)?);
    PySpace, "space/1", |py, own| space_state(py, own.get())?;
    PyVector, "vector/1", |py, own| (own.get().space(), own.get().list(py)?);
    PyLattice, "lattice/1", |py, own| (own.get().space(py)?, own.get().generators(py)?);
    PyPublicKey, "public-key/1", |py, own| own.get().to_json(py)?;
    PySecretKey, "secret-key/1", |py, own| own.get().to_json(py)?;
    PySignature, "signature/1", |py, own| own.get().to_json(py)?;
    PyCiphertext, "ciphertext/1", |py, own| own.get().to_json(py)?;
    PyRecovery, "recovery/1", |py, own| own.get().secret_key().public_key();
}

/// The arguments of `Space`.
fn space_state<'py>(py: Python<'py>, own: &PySpace) -> PyResult<Object<'py>> {
    let row = |row: orthopadic::Vector| from_padics(py, row.entries(), own.space.prime());
    let rows = |rows: Vec<_>| rows.into_iter().map(row).collect::<PyResult<Vec<_>>>();
    let weights = own.weights().filter(|weights| weights.iter().any(|w| w.0 != 0.into()));
    let basis = own.space.basis().map(rows).transpose()?;
    (own.p(py)?, own.dimension(), weights, basis).into_bound_py_any(py)
}

/// Rebuilds a pickled object.
#[pyfunction(name = "_restore")]
pub fn restore<'py>(format: &str, state: &Object<'py>) -> PyResult<Object<'py>> {
    let py = state.py();
    let part = |k: usize| state.get_item(k);
    match format {
        "padic/1" => py.get_type::<PyPadic>().call1(state.cast::<PyTuple>()?),
        "polynomial/1" => {
            let polynomial = PyPolynomial::new(&part(0)?)?;
            if part(1)?.eq("t")? { polynomial.in_t() } else { polynomial }.into_bound_py_any(py)
        }
        "analysis/1" | "analysis/2" => {
            let variable = if format == "analysis/1" { None } else { part(2)?.extract()? };
            PyAnalysis { variable, ..analyze(&part(0)?, part(1)?.extract()?)? }
                .into_bound_py_any(py)
        }
        "factor/1" => part(0)?.getattr("factors")?.get_item(part(1)?),
        "row/1" => PyRow(restored_row(state.extract()?).map_err(exception)?).into_bound_py_any(py),
        "field/1" | "field/2" => {
            // The first version's text has the seed, which it also held apart.
            let definition = if format == "field/1" { part(0)? } else { state.clone() };
            let known = helper(py, "known_field", (&definition,))?;
            match known.is_none() {
                true => helper(py, "keep_field", (&definition, fields::build(&definition)?)),
                false => Ok(known),
            }
        }
        "element/1" => elements::of_first_version(state)?.into_bound_py_any(py),
        "element/2" => elements::restore(state)?.into_bound_py_any(py),
        "polynomial-over/1" => {
            let own = PyPolynomialOver::new(part(0)?.cast()?, &part(1)?)?;
            let polynomial = own.polynomial.with_unknown(part(2)?.extract()?);
            let invariants = part(3)?.extract()?;
            PyPolynomialOver { polynomial, field: own.field, invariants }.into_bound_py_any(py)
        }
        "embedding/1" => maps::restore(state)?.into_bound_py_any(py),
        "residue-field/1" => state.call_method0("residue_field"),
        "residue/1" => part(0)?.call_method0("residue_field")?.call1((part(1)?,)),
        "space/1" => py.get_type::<PySpace>().call1(state.cast::<PyTuple>()?),
        "vector/1" => part(0)?.call1((part(1)?,)),
        "lattice/1" => part(0)?.call_method1("lattice", (part(1)?,)),
        "public-key/1" => PyPublicKey::from_json(py, state.extract()?)?.into_bound_py_any(py),
        "secret-key/1" => PySecretKey::from_json(py, state.extract()?)?.into_bound_py_any(py),
        "signature/1" => PySignature::from_json(py, state.extract()?)?.into_bound_py_any(py),
        "ciphertext/1" => PyCiphertext::from_json(py, state.extract()?)?.into_bound_py_any(py),
        "recovery/1" => recover(py, state.cast::<PyPublicKey>()?.get())?.into_bound_py_any(py),
        _ => {
            let subjects = [matrix::restore, units::restore, naming::restore, galois::restore];
            let found = subjects.iter().find_map(|restore| restore(format, state).transpose());
            found.unwrap_or_else(|| {
                Err(PyValueError::new_err(format!(
                    "this pickle has the format {format:?}, which needs a later version of orthopadic"
                )))
            })
        }
    }
}
