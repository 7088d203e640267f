//! An element is pickled as it is held, so that nothing is converted and no digit is lost.

use orthopadic::internal::Stored;
use orthopadic::{Bivariate, Form};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::PyTuple;

use super::numbers::{damaged, over, packed_rows, unpacked_rows};
use crate::calls::{Object, run};
use crate::classes::{PyElement, PyField};
use crate::convert::elements::make;
use crate::convert::keywords::{form, form_name};
use crate::convert::numbers::Whole;

pub fn state<'py>(py: Python<'py>, own: &PyElement) -> PyResult<Object<'py>> {
    let Stored { letters, form, rows, error } = run(py, || Stored::of(&own.element))?;
    let rows = packed_rows(py, &rows)?;
    (&own.field, form_name(letters), form_name(form), rows, error, own.in_names)
        .into_bound_py_any(py)
}

pub fn restore<'py>(state: &Object<'py>) -> PyResult<PyElement> {
    let (field, letters, held, rows, error): (Bound<'py, PyField>, String, String, Object<'py>, _) =
        state.cast::<PyTuple>()?.get_slice(0, 5).extract()?;
    // Older pickles end before this.
    let in_names = state.get_item(5).map_or(Ok(false), |flag| flag.is_truthy())?;
    let (letters, form, rows) = (form(&letters)?, form(&held)?, unpacked_rows(&rows)?);
    Ok(make(&field, |field| Stored { letters, form, rows, error }.restore(field))?.named(in_names))
}

/// From a polynomial in x, and the valuation and the digits of its unknown part.
pub fn of_first_version(state: &Object<'_>) -> PyResult<PyElement> {
    type State<'py> = (Bound<'py, PyField>, (Vec<Whole>, Whole), Option<((i64, i64), i64)>);
    let (field, (numerators, Whole(denominator)), error): State<'_> = state.extract()?;
    let center = over(state.py(), numerators.into_iter().map(|c| c.0).collect(), denominator)?;
    let e = field.get().field.ramification_index() as i64;
    let bounds = |((above, below), digits): ((i64, i64), i64)| {
        let value = above.checked_mul(e).and_then(|scaled| scaled.checked_div(below));
        value.map(|value| (value, Some(digits))).ok_or_else(damaged)
    };
    let (rows, error) = (Bivariate::new(vec![center]), error.map(bounds).transpose()?);
    make(&field, |field| Stored { letters: Form::X, form: Form::X, rows, error }.restore(field))
}
