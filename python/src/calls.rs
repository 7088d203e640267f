//! Calling the library: without the GIL, stopped by Ctrl-C, and with errors as exceptions.

use std::cell::Cell;

use orthopadic::{Error, Remedy, Result, runtime};
use pyo3::call::PyCallArgs;
use pyo3::create_exception;
use pyo3::exceptions::{
    PyArithmeticError, PyKeyboardInterrupt, PyUserWarning, PyValueError, PyZeroDivisionError,
};
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyDict, PyType};

pub type Object<'py> = Bound<'py, PyAny>;

create_exception!(
    orthopadic,
    PrecisionError,
    PyArithmeticError,
    "The input is known to too few digits to determine the answer.

>>> try:
...     op.Padic(0, 3, 5).valuation()
... except op.PrecisionError as error:
...     print(error)
the number is O(3^5), so its valuation is not determined"
);

/// The class `DivisionByZeroError`, which has two bases.
pub fn division_by_zero(py: Python<'_>) -> PyResult<&Bound<'_, PyType>> {
    static CLASS: PyOnceLock<Py<PyType>> = PyOnceLock::new();
    let make = || {
        let bases = (py.get_type::<PyZeroDivisionError>(), py.get_type::<PyValueError>());
        let members = PyDict::new(py);
        members.set_item("__module__", "orthopadic")?;
        members.set_item("__doc__", "The divisor is exactly zero.\n\n>>> issubclass(op.DivisionByZeroError, ValueError)\nTrue")?;
        let class = py.get_type::<PyType>().call1(("DivisionByZeroError", bases, members))?;
        PyResult::Ok(class.cast_into::<PyType>()?.unbind())
    };
    Ok(CLASS.get_or_try_init(py, make)?.bind(py))
}

thread_local! {
    /// What a signal handler raised while the library was at work on this thread.
    static RAISED: Cell<Option<PyErr>> = const { Cell::new(None) };
}

/// The cause, then the arguments that would help.
fn message(error: &Error) -> String {
    let hint = match error.remedy() {
        None => return error.to_string(),
        Some(Remedy::FinitePrecision) => "use precision=N to have it modulo p^N",
        Some(Remedy::RootOrder) => "root_order=M takes a root of unity of any order prime to p",
        Some(Remedy::CyclotomicTheta) => "use q for a larger f",
        Some(Remedy::SearchForH) => "f=F finds an irreducible H of degree F",
        Some(Remedy::ChooseTheta) => "give unramified, q, f or root_order",
        Some(Remedy::Ramify) => "give e=2 or more",
        Some(Remedy::GivePrime) => "add one, or give the prime to parse()",
        Some(Remedy::ReadAsTable) => "read_table reads a file of many",
        Some(Remedy::SaveBasis) => "Lattice.to_json() writes a basis",
        Some(Remedy::SaveField) => "Field.to_json() writes a field",
        Some(Remedy::ChooseFactor) => "Field(F, p, factor=K) takes the K-th that analyze lists",
        Some(Remedy::TowerForm) => "tower() and to_text(\"tower\") give it in theta and pi",
        Some(Remedy::Extend) => "Field.extend adjoins a root",
        Some(Remedy::ChooseExtension) => "choose=K takes the K-th factor, and splitting_field all",
        Some(other) => other.advice(),
    };
    format!("{}; {hint}", error.cause())
}

pub fn exception(error: Error) -> PyErr {
    match error {
        Error::Precision(_) => PrecisionError::new_err(message(&error)),
        _ if error.is_division_by_zero() => Python::attach(|py| match division_by_zero(py) {
            Ok(class) => PyErr::from_type(class.clone(), message(&error)),
            Err(failure) => failure,
        }),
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

/// As [`run`], but work that is known to be brief is just done, since letting go of the GIL would
/// cost as much.
#[inline]
pub fn run_unless_brief<T: Send>(
    py: Python<'_>,
    is_brief: bool,
    work: impl FnOnce() -> Result<T> + Send,
) -> PyResult<T> {
    if is_brief { work().map_err(exception) } else { run(py, work) }
}

/// Issues each message as a `UserWarning` at the caller's line.
pub fn warn(py: Python<'_>, messages: impl IntoIterator<Item: AsRef<str>>) -> PyResult<()> {
    messages.into_iter().try_for_each(|message| {
        let arguments = (message.as_ref(), py.get_type::<PyUserWarning>());
        py.import("warnings")?.call_method1("warn", arguments).map(drop)
    })
}

/// Calls a function of the part of the package that is written in Python.
pub fn helper<'py>(
    py: Python<'py>,
    function: &str,
    arguments: impl PyCallArgs<'py>,
) -> PyResult<Object<'py>> {
    static MODULE: PyOnceLock<Py<PyModule>> = PyOnceLock::new();
    let module = MODULE.get_or_try_init(py, || py.import("orthopadic._helpers").map(Bound::unbind));
    module?.bind(py).call_method1(function, arguments)
}

/// Builds a list, which Ctrl-C can stop however long it is.
pub fn list<'py, T>(
    py: Python<'py>,
    items: impl IntoIterator<Item = T>,
    mut convert: impl FnMut(T) -> PyResult<Object<'py>>,
) -> PyResult<Vec<Object<'py>>> {
    items.into_iter().map(|item| py.check_signals().and_then(|()| convert(item))).collect()
}
