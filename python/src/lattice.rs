//! Lattices in a field.

use orthopadic::{Element, Lattice, Rational};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;

use crate::calls::{exception, list, run};
use crate::element::PyElement;
use crate::field::{PyField, element_of, elements_of};
use crate::numbers::{Object, Value, from_rational};
use crate::pickles::{Reduced, reduced};

/// The Z_p-span of some elements, made by `Field.lattice`.
///
/// A longer vector has a smaller valuation. `a in L` tests membership, and `==` whether two
/// lattices have the same points.
#[pyclass(name = "Lattice", module = "orthopadic", frozen)]
pub struct PyLattice {
    pub lattice: Lattice,
    pub field: Py<PyField>,
}

impl PyLattice {
    fn element(&self, py: Python<'_>, element: Element) -> PyElement {
        PyElement::new(self.field.bind(py), element)
    }

    /// An element, or the pair of it and its coefficients on the generators.
    fn vector<'py>(
        &self,
        py: Python<'py>,
        element: Element,
        coefficients: Option<&[Rational]>,
    ) -> PyResult<Object<'py>> {
        let element = self.element(py, element);
        match coefficients {
            Some(row) => (element, list(py, row, |c| from_rational(py, c))?).into_bound_py_any(py),
            None => element.into_bound_py_any(py),
        }
    }
}

#[pymethods]
impl PyLattice {
    /// The field that it lies in.
    #[getter]
    fn field(&self) -> &Py<PyField> {
        &self.field
    }

    /// The elements that it was made from.
    #[getter]
    fn generators(&self, py: Python<'_>) -> Vec<PyElement> {
        self.lattice.generators().iter().map(|a| self.element(py, a.clone())).collect()
    }

    /// The rank over Z_p.
    #[getter]
    fn rank(&self) -> PyResult<usize> {
        self.lattice.rank().map_err(exception)
    }

    /// The valuations of an orthogonal basis, longest vector first. They do not depend on the basis.
    fn successive_maxima(&self) -> PyResult<Vec<Value>> {
        Ok(self.lattice.successive_maxima().map_err(exception)?.into_iter().map(Value).collect())
    }

    /// The valuation of the least distance to a point outside the lattice, or None below full rank.
    fn escape_valuation(&self) -> PyResult<Option<Value>> {
        Ok(self.lattice.escape_valuation().map_err(exception)?.map(Value))
    }

    /// An orthogonal basis, longest vector first.
    ///
    /// With `coefficients`, each is a pair: the vector and its coefficients on `generators`.
    #[pyo3(signature = (*, coefficients = false))]
    fn orthogonal_basis<'py>(
        &self,
        py: Python<'py>,
        coefficients: bool,
    ) -> PyResult<Vec<Object<'py>>> {
        let basis = run(py, || self.lattice.orthogonal_basis())?;
        list(py, basis, |b| self.vector(py, b.element, coefficients.then_some(&b.coefficients)))
    }

    /// A solution of the longest vector problem: a vector of the second largest length.
    ///
    /// With `coefficients`, it is a pair as in `orthogonal_basis`.
    #[pyo3(signature = (*, coefficients = false))]
    fn longest_vector<'py>(&self, py: Python<'py>, coefficients: bool) -> PyResult<Object<'py>> {
        let found = run(py, || self.lattice.longest_vector())?;
        self.vector(py, found.element, coefficients.then_some(&found.coefficients))
    }

    /// A vector of the lattice that is closest to the target.
    ///
    /// With `coefficients`, it is a pair as in `orthogonal_basis`.
    #[pyo3(signature = (target, *, coefficients = false))]
    fn closest_vector<'py>(
        &self,
        target: &Object<'py>,
        coefficients: bool,
    ) -> PyResult<Object<'py>> {
        let (py, target) = (target.py(), element_of(self.lattice.field(), target)?);
        let found = run(py, || self.lattice.closest_vector(&target))?;
        self.vector(py, found.element, coefficients.then_some(&found.coefficients))
    }

    /// The `closest_vector` of each target, found together.
    #[pyo3(signature = (targets, *, coefficients = false))]
    fn closest_vectors<'py>(
        &self,
        targets: &Object<'py>,
        coefficients: bool,
    ) -> PyResult<Vec<Object<'py>>> {
        let (py, targets) = (targets.py(), elements_of(self.lattice.field(), targets, None)?);
        let found = run(py, || self.lattice.closest_vectors(&targets))?;
        list(py, found, |b| self.vector(py, b.element, coefficients.then_some(&b.coefficients)))
    }

    /// The valuation of the distance from the target to the lattice: `math.inf` for a point of it.
    fn distance_valuation(&self, target: &Object<'_>) -> PyResult<Value> {
        let (py, target) = (target.py(), element_of(self.lattice.field(), target)?);
        run(py, || Ok(Value(self.lattice.closest_vector(&target)?.distance)))
    }

    fn __contains__(&self, value: &Object<'_>) -> PyResult<bool> {
        let element = element_of(self.lattice.field(), value)?;
        run(value.py(), || self.lattice.contains(&element))
    }

    fn __eq__(&self, py: Python<'_>, other: &Self) -> PyResult<bool> {
        run(py, || self.lattice.equals(&other.lattice))
    }

    fn __repr__(&self) -> String {
        let field = self.lattice.field();
        let (p, degree) = (field.prime(), field.degree());
        let rank = self.lattice.rank().map_or("unknown rank".into(), |rank| format!("rank {rank}"));
        format!("Lattice of {rank} in a field of degree {degree} over Q_{p}")
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<Reduced<'py>> {
        reduced(py, "lattice/1", (&self.field, self.generators(py)))
    }
}
