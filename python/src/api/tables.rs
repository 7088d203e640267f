//! Tables of polynomials: JSON Lines, CSV, and the downloads of the LMFDB.

use std::path::PathBuf;

use orthopadic::text::input::{Row, Rows};
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::calls::{Object, run, warn};
use crate::classes::PyPolynomial;
use crate::convert::numbers::{Prime, from_natural};

/// The rows of a file of JSON Lines, a CSV file or a download of the LMFDB.
///
/// Every line of data gives a row, good or bad. `Row.parse` reads its numbers.
///
/// >>> import pathlib
/// >>> _ = pathlib.Path("table.csv").write_text("label,p,poly\nfirst,3,x^2 - 3")
/// >>> op.read_table("table.csv")
/// [Row(line=2, label='first')]
#[pyfunction]
pub fn read_table(py: Python<'_>, path: PathBuf) -> PyResult<Vec<PyRow>> {
    // Python opens the file, so that an `OSError` has its usual attributes.
    let content =
        py.import("pathlib")?.call_method1("Path", (&path,))?.call_method0("read_bytes")?;
    let bytes = content.cast::<PyBytes>()?.as_bytes();
    run(py, || Ok(Rows::new(bytes).map_err(|error| error.at(path.display()))?.map(PyRow).collect()))
}

/// A row of a table.
///
/// >>> import pathlib
/// >>> _ = pathlib.Path("table.csv").write_text("label,p,poly\nfirst,3,x^2 - 3")
/// >>> row = op.read_table("table.csv")[0]
/// >>> row
/// Row(line=2, label='first')
#[pyclass(name = "Row", module = "orthopadic", frozen)]
pub struct PyRow(pub Row);

#[pymethods]
impl PyRow {
    /// The number of its line, counted from 1.
    ///
    /// >>> import pathlib
    /// >>> _ = pathlib.Path("table.csv").write_text("label,p,poly\nfirst,3,x^2 - 3")
    /// >>> row = op.read_table("table.csv")[0]
    /// >>> row.line
    /// 2
    #[getter]
    fn line(&self) -> usize {
        self.0.line
    }

    /// Its label, if it has one.
    ///
    /// >>> import pathlib
    /// >>> _ = pathlib.Path("table.csv").write_text("label,p,poly\nfirst,3,x^2 - 3")
    /// >>> row = op.read_table("table.csv")[0]
    /// >>> row.label
    /// 'first'
    #[getter]
    fn label(&self) -> Option<&str> {
        self.0.label.as_deref()
    }

    /// Its polynomial and its prime, as `Field` and `analyze` take them. `p` serves a row that has
    /// no prime. A bad row raises `ValueError`.
    ///
    /// >>> import pathlib
    /// >>> _ = pathlib.Path("table.csv").write_text("label,p,poly\nfirst,3,x^2 - 3")
    /// >>> row = op.read_table("table.csv")[0]
    /// >>> row.parse()
    /// (x^2 - 3, 3)
    #[pyo3(signature = (p = None))]
    fn parse<'py>(
        &self,
        py: Python<'py>,
        p: Option<Prime>,
    ) -> PyResult<(PyPolynomial, Object<'py>)> {
        let place = format!("line {}", self.0.line);
        let read = || self.0.reading(p.as_ref().map(|p| &p.0)).map_err(|error| error.at(&place));
        let (p, reading) = run(py, read)?;
        warn(py, reading.warning.map(|warning| format!("{place}: {warning}")))?;
        Ok((reading.polynomial.into(), from_natural(py, &p)?))
    }

    fn __repr__(&self, py: Python<'_>) -> PyResult<String> {
        Ok(format!("Row(line={}, label={})", self.0.line, self.label().into_pyobject(py)?.repr()?))
    }
}
