//! Calling the library: without the GIL, stopped by Ctrl-C, and with errors as exceptions.

use std::cell::Cell;

use orthopadic::{Error, Result, runtime};
use pyo3::create_exception;
use pyo3::exceptions::{PyArithmeticError, PyKeyboardInterrupt, PyUserWarning, PyValueError};
use pyo3::prelude::*;

create_exception!(
    orthopadic,
    PrecisionError,
    PyArithmeticError,
    "The input is known to too few digits to determine the answer."
);

/// The library's hints name the command's flags. These are the same in Python.
const SPELLINGS: [(&str, &str); 9] = [
    ("`orthopadic analyze --precision N` prints", "`orthopadic.factor` gives"),
    ("--precision N", "precision=N"),
    ("--precision", "precision"),
    ("--root-order", "root_order"),
    ("--unramified, -q, -f", "unramified, q, f"),
    ("-q for a larger", "q for a larger"),
    ("give -e ", "give e="),
    ("; -f ", "; f="),
    ("one with -p", "one to parse()"),
];

thread_local! {
    /// What a signal handler raised while the library was at work on this thread.
    static RAISED: Cell<Option<PyErr>> = const { Cell::new(None) };
}

pub fn exception(error: Error) -> PyErr {
    match error {
        Error::Precision(message) => PrecisionError::new_err(message),
        other => {
            let reword = |message: String, (flag, keyword)| message.replace(flag, keyword);
            PyValueError::new_err(SPELLINGS.into_iter().fold(other.to_string(), reword))
        }
    }
}

fn a_handler_raised() -> bool {
    let raised = Python::try_attach(|py| py.check_signals().err()).flatten();
    raised.map(|error| RAISED.set(Some(error))).is_some()
}

/// Runs `work` while other Python threads go on, until it ends or a signal handler raises.
pub fn run<T: Send>(py: Python<'_>, work: impl FnOnce() -> Result<T> + Send) -> PyResult<T> {
    match py.detach(|| runtime::interruptible(a_handler_raised, work)) {
        Some(outcome) => outcome.map_err(exception),
        None => Err(RAISED.take().unwrap_or_else(|| PyKeyboardInterrupt::new_err(()))),
    }
}

/// Issues a `UserWarning` at the caller's line.
pub fn warn(py: Python<'_>, message: &str) -> PyResult<()> {
    let category = py.get_type::<PyUserWarning>();
    py.import("warnings")?.call_method1("warn", (message, category)).map(drop)
}

/// Builds a list, which Ctrl-C can stop however long it is.
pub fn list<'py, T>(
    py: Python<'py>,
    items: impl IntoIterator<Item = T>,
    mut convert: impl FnMut(T) -> PyResult<Bound<'py, PyAny>>,
) -> PyResult<Vec<Bound<'py, PyAny>>> {
    items.into_iter().map(|item| py.check_signals().and_then(|()| convert(item))).collect()
}
