//! The vectors of a field or a space, and lists and matrices of them.

use orthopadic::text::input;
use orthopadic::{Ambient, Element, Field, Lattice, Padic, Space, Vector};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyString;

use super::elements::{element, padics};
use super::numbers::Count;
use crate::calls::{Object, helper, run, warn};
use crate::classes::{AnyLattice, PyElement, PyField, PyLattice, PySpace, PyVector};

pub type VectorOf<H> = <<H as Home>::Ambient as Ambient>::Vector;

/// The Python side of a space in which lattices lie.
pub trait Home {
    type Ambient: Ambient;

    fn vector(&self, value: &Object<'_>) -> PyResult<VectorOf<Self>>;

    /// Those of an iterable, the rows or the columns of a matrix, or those of a file's text.
    /// Text is worked out to `digits`.
    fn vectors(
        &self,
        values: &Object<'_>,
        columns: bool,
        digits: Option<usize>,
    ) -> PyResult<Vec<VectorOf<Self>>>;

    fn object<'py>(&self, py: Python<'py>, vector: VectorOf<Self>) -> PyResult<Object<'py>>;

    fn lattice(&self, py: Python<'_>, lattice: Lattice<Self::Ambient>) -> PyLattice;
}

impl Home for Py<PyField> {
    type Ambient = Field;

    fn vector(&self, value: &Object<'_>) -> PyResult<Element> {
        element(self.bind(value.py()), value, None)
    }

    fn vectors(
        &self,
        values: &Object<'_>,
        columns: bool,
        digits: Option<usize>,
    ) -> PyResult<Vec<Element>> {
        let (py, field) = (values.py(), &self.get().field);
        if let Ok(text) = values.cast::<PyString>() {
            let text = text.to_str()?;
            let (found, warnings) = run(py, || input::vectors_to(field, text, columns, digits))?;
            return warn(py, warnings).map(|()| found);
        }
        let each = |value: PyResult<Object<'_>>| {
            let value = py.check_signals().and(value)?;
            let digits = digits.filter(|_| value.is_instance_of::<PyString>());
            element(self.bind(py), &value, digits.map(Count))
        };
        helper(py, "elements", (values, columns))?.try_iter()?.map(each).collect()
    }

    fn object<'py>(&self, py: Python<'py>, vector: Element) -> PyResult<Object<'py>> {
        PyElement::new(self.bind(py), vector).into_bound_py_any(py)
    }

    fn lattice(&self, py: Python<'_>, lattice: Lattice) -> PyLattice {
        PyLattice(AnyLattice::InField(lattice, self.clone_ref(py)))
    }
}

impl PySpace {
    /// The space of these rows.
    fn holding(&self, rows: &[Vec<Padic>]) -> orthopadic::Result<Space> {
        match rows.first() {
            Some(row) if self.is_open => Space::new(self.space.prime(), row.len()),
            _ => Ok(self.space.clone()),
        }
    }

    /// The entries of one vector.
    fn row(&self, value: &Object<'_>) -> PyResult<Vec<Padic>> {
        let (py, p) = (value.py(), self.space.prime());
        let Ok(text) = value.cast::<PyString>() else {
            return padics(value, p);
        };
        let text = text.to_str()?;
        let rows = <[_; 1]>::try_from(run(py, || input::matrix(text, p))?);
        rows.map(|[row]| row)
            .map_err(|_| PyValueError::new_err("expected one vector, not a matrix"))
    }

    pub fn rows(&self, values: &Object<'_>, columns: bool) -> PyResult<Vec<Vec<Padic>>> {
        let (py, p) = (values.py(), self.space.prime());
        if let Ok(text) = values.cast::<PyString>() {
            let text = text.to_str()?;
            let (rows, warnings) = run(py, || input::matrix_with_warnings(text, p, columns))?;
            return warn(py, warnings).map(|()| rows);
        }
        let each = |row: PyResult<_>| py.check_signals().and_then(|()| self.row(&row?));
        helper(py, "rows", (values, columns))?.try_iter()?.map(each).collect()
    }
}

impl Home for PySpace {
    type Ambient = Space;

    fn vector(&self, value: &Object<'_>) -> PyResult<Vector> {
        if let Ok(own) = value.cast::<PyVector>()
            && *own.get().0.space() == self.space
        {
            return Ok(own.get().0.clone());
        }
        let rows = [self.row(value)?];
        run(value.py(), || self.holding(&rows)?.vector(rows.into_iter().flatten()))
    }

    fn vectors(
        &self,
        values: &Object<'_>,
        columns: bool,
        _: Option<usize>,
    ) -> PyResult<Vec<Vector>> {
        // A vector of this space may know more than its entries do.
        if let Ok(own) = values.extract::<Vec<Bound<'_, PyVector>>>()
            && !columns
            && own.iter().all(|vector| *vector.get().0.space() == self.space)
        {
            return Ok(own.iter().map(|vector| vector.get().0.clone()).collect());
        }
        let rows = self.rows(values, columns)?;
        run(values.py(), || self.holding(&rows)?.vectors(rows))
    }

    fn object<'py>(&self, py: Python<'py>, vector: Vector) -> PyResult<Object<'py>> {
        PyVector(vector).into_bound_py_any(py)
    }

    fn lattice(&self, _: Python<'_>, lattice: Lattice<Space>) -> PyLattice {
        PyLattice(AnyLattice::InSpace(lattice))
    }
}
