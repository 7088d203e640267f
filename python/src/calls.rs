//! Calling the library: without the GIL, stopped by Ctrl-C, and with errors as exceptions.

use std::cell::Cell;

use orthopadic::{Error, Remedy, Result, runtime};
use pyo3::create_exception;
use pyo3::exceptions::{PyArithmeticError, PyKeyboardInterrupt, PyUserWarning, PyValueError};
use pyo3::prelude::*;

create_exception!(
    orthopadic,
    PrecisionError,
    PyArithmeticError,
    "The input is known to too few digits to determine the answer."
);

thread_local! {
    /// What a signal handler raised while the library was at work on this thread.
    static RAISED: Cell<Option<PyErr>> = const { Cell::new(None) };
}

/// The cause, then the arguments that would help.
pub fn message(error: &Error) -> String {
    let hint = match error.remedy() {
        None => return error.to_string(),
        Some(Remedy::FinitePrecision) => "use precision=N to have it modulo p^N",
        Some(Remedy::RootOrder) => "root_order=M takes a root of unity of any order prime to p",
        Some(Remedy::CyclotomicTheta) => "use q for a larger f",
        Some(Remedy::SearchForH) => "f=F finds an irreducible H of degree F",
        Some(Remedy::ChooseTheta) => "give unramified, q, f or root_order",
        Some(Remedy::Ramify) => "give e=2 or more",
        Some(Remedy::GivePrime) => "add one, or give the prime to parse()",
        Some(Remedy::SaveField) => "Field.to_json() writes a field",
        Some(Remedy::ChooseFactor) => "factor=K takes the field of the K-th that analyze lists",
        Some(Remedy::TowerForm) => "tower() gives it in theta and pi, with no conversion",
        Some(Remedy::Extend) => "Field.extend adjoins a root",
        Some(Remedy::ChooseExtension) => "choose=K takes the K-th factor, and splitting_field all",
        Some(other) => other.advice(),
    };
    format!("{}; {hint}", error.cause())
}

pub fn exception(error: Error) -> PyErr {
    match error {
        Error::Precision(_) => PrecisionError::new_err(message(&error)),
        _ => PyValueError::new_err(message(&error)),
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
