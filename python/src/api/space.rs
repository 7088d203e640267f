//! Q_p^n with any norm.

use orthopadic::{Space, Valuation};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyString;

use crate::calls::{Object, helper, run};
use crate::classes::{PyLattice, PySpace, PyVector};
use crate::convert::numbers::{Count, Prime, Value, from_natural};
use crate::convert::polynomials::rational;
use crate::convert::vectors::Home;

/// `repr` lists at most this many weights.
const SHOWN_WEIGHTS: usize = 16;

impl PySpace {
    fn sized(&self) -> PyResult<&Space> {
        let open = || PyValueError::new_err("this space has no dimension; give it dimension=n");
        (!self.is_open).then_some(&self.space).ok_or_else(open)
    }
}

#[pymethods]
impl PySpace {
    #[new]
    #[pyo3(signature = (p, dimension = None, weights = None, basis = None, *, columns = false))]
    fn new(
        py: Python<'_>,
        p: Prime,
        dimension: Option<Count>,
        weights: Option<&Object<'_>>,
        basis: Option<&Object<'_>>,
        columns: bool,
    ) -> PyResult<Self> {
        let open = Self { space: run(py, || Space::new(&p.0, 1))?, is_open: true };
        let rows = basis.map(|basis| open.rows(basis, columns)).transpose()?;
        let read = |weights: &Object<'_>| -> PyResult<Vec<_>> {
            let entries = match weights.is_instance_of::<PyString>() {
                true => weights.call_method1("split", (",",))?,
                false => helper(py, "entries", (weights,))?,
            };
            entries.try_iter()?.map(|weight| rational(&weight?)).collect()
        };
        let weights = weights.map(read).transpose()?;
        let (counted, length) = (weights.as_ref().map(Vec::len), rows.as_ref().map(Vec::len));
        let Some(n) = dimension.map(|n| n.0).or(counted).or(length) else { return Ok(open) };
        if let Some(count) = counted.filter(|&count| count != n) {
            return Err(PyValueError::new_err(format!(
                "dimension {n} needs {n} weights, not {count}"
            )));
        }
        run(py, || {
            let space =
                weights.map_or_else(|| Space::new(&p.0, n), |w| Space::weighted(&p.0, &w))?;
            rows.map_or(Ok(space.clone()), |rows| space.with_basis(rows)).map(Self::from)
        })
    }

    /// The prime.
    ///
    /// >>> op.Space(3).p
    /// 3
    #[getter]
    pub fn p<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        from_natural(py, self.space.prime())
    }

    /// n, or None if the vectors give it.
    ///
    /// >>> op.Space(3, weights=[0, 2]).dimension
    /// 2
    #[getter]
    pub fn dimension(&self) -> Option<usize> {
        (!self.is_open).then(|| self.space.dimension())
    }

    /// The valuations of `basis` or of the unit vectors, or None if there is no dimension.
    ///
    /// >>> op.Space(3, weights=[0, 2]).weights
    /// [Fraction(0, 1), Fraction(2, 1)]
    #[getter]
    pub fn weights(&self) -> Option<Vec<Value>> {
        (!self.is_open).then(|| self.space.weights().into_iter().map(Value).collect())
    }

    /// The orthogonal basis that defines the norm, or None for the unit vectors.
    ///
    /// >>> op.Space(3, basis=[[1, 1], [0, 3]]).basis
    /// [[1, 1], [0, 3]]
    #[getter]
    fn basis(&self) -> Option<Vec<PyVector>> {
        Some(self.space.basis()?.into_iter().map(PyVector).collect())
    }

    /// The space with the dual norm under the dot product, in which dual lattices lie.
    ///
    /// >>> op.Space(3, weights=[0, 2]).dual()
    /// Q_3^2 with the weights 0, -2
    fn dual(&self, py: Python<'_>) -> PyResult<Self> {
        Ok(Self { space: run(py, || self.space.dual())?, ..*self })
    }

    /// Z_p^n. Its `elementary_divisors` with a lattice are the Smith form of that lattice's matrix.
    ///
    /// >>> op.Space(3, weights=[0, 2]).standard_lattice().generators
    /// [[1, 0], [0, 1]]
    fn standard_lattice(&self, py: Python<'_>) -> PyResult<PyLattice> {
        let space = self.sized()?;
        Ok(Home::lattice(self, py, run(py, || space.standard_lattice())?))
    }

    #[pyo3(signature = (value, /, precision = None))]
    fn __call__(&self, value: &Object<'_>, precision: Option<Count>) -> PyResult<PyVector> {
        let vector = self.vector(value)?;
        let cut = || precision.map_or(Ok(vector.clone()), |digits| vector.with_precision(digits.0));
        run(value.py(), cut).map(PyVector)
    }

    fn __eq__(&self, other: &Self) -> bool {
        self == other
    }

    fn __hash__(&self, py: Python<'_>) -> PyResult<isize> {
        (self.p(py)?, self.dimension()).into_pyobject(py)?.hash()
    }

    fn __repr__(&self) -> String {
        let (p, weights) = (self.space.prime(), self.space.weights());
        let n = self.dimension().map_or("n".into(), |n| n.to_string());
        let has_basis = self.space.basis().is_some();
        if !has_basis && weights.iter().all(|&weight| weight == Valuation::from(0)) {
            return format!("Q_{p}^{n} with the maximum norm");
        }
        let mut shown: Vec<_> = weights.iter().take(SHOWN_WEIGHTS).map(|w| w.to_string()).collect();
        shown.extend((weights.len() > SHOWN_WEIGHTS).then(|| "…".into()));
        let place = if has_basis { " on a given basis" } else { "" };
        format!("Q_{p}^{n} with the weights {}{place}", shown.join(", "))
    }
}
