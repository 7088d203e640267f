//! Indexing and equality, for the classes that are sequences.

use orthopadic::Result;
use pyo3::prelude::*;
use pyo3::types::PyList;

use crate::calls::{Object, list};

/// What a list of these items gives for an index or a slice.
pub fn item<'py>(
    index: &Object<'py>,
    length: usize,
    at: impl Fn(usize) -> PyResult<Object<'py>>,
) -> PyResult<Object<'py>> {
    let from_start = |k: isize| usize::try_from(k).ok().or(length.checked_add_signed(k));
    match index.extract().ok().and_then(from_start) {
        Some(k) if k < length => at(k),
        // A slice, or an error in the words that a list has for it.
        _ => PyList::new(index.py(), list(index.py(), 0..length, at)?)?.into_any().get_item(index),
    }
}

/// Whether two sequences are equal, given that of each pair. One that differs settles it.
pub fn all_equal(answers: Vec<Result<bool>>) -> Result<bool> {
    match answers.contains(&Ok(false)) {
        true => Ok(false),
        false => answers.into_iter().try_fold(true, |_, answer| answer),
    }
}
