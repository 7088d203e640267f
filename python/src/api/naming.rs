use pyo3::prelude::*;

use crate::calls::Object;

/// Adds this subject's classes and functions to the module.
pub fn register(_module: &Bound<'_, PyModule>) -> PyResult<()> {
    Ok(())
}

/// Rebuilds a pickled object, if the format is one of this subject's.
pub fn restore<'py>(_format: &str, _state: &Object<'py>) -> PyResult<Option<Object<'py>>> {
    Ok(None)
}
