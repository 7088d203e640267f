//! How many threads the library uses.

use orthopadic::runtime;
use pyo3::prelude::*;

use crate::convert::numbers::Count;

/// Sets how many threads later calls may use; 0 means one for each core. No result depends on it.
///
/// >>> op.set_threads(0)
#[pyfunction]
pub fn set_threads(count: Count) {
    runtime::set_threads(count.0);
}

/// How many threads a call may use.
///
/// >>> op.threads() >= 1
/// True
#[pyfunction]
pub fn threads() -> usize {
    runtime::threads()
}
