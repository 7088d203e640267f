//! Lattices, in a field or in a space.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use orthopadic::internal::{Written, representative};
use orthopadic::{Integer, Rational};
use pyo3::IntoPyObjectExt;
use pyo3::basic::CompareOp;
use pyo3::exceptions::{PyAttributeError, PyTypeError, PyValueError};
use pyo3::prelude::*;

use super::matrix::PyMatrix;
use crate::calls::{Object, list, run};
use crate::classes::{AnyLattice, PyElement, PyField, PyLattice, PySpace};
use crate::convert::keywords;
use crate::convert::numbers::{Number, Value, from_padics, from_rational};
use crate::convert::vectors::{Home, VectorOf};

/// Evaluates `$body` with the lattice of either kind, and its [`Home`].
macro_rules! either {
    ($own:expr, |$home:pat_param, $lattice:ident| $body:expr) => {
        match &$own.0 {
            AnyLattice::InField($lattice, $home) => $body,
            AnyLattice::InSpace($lattice) => {
                let $home = &PySpace::from($lattice.ambient().clone());
                $body
            }
        }
    };
}

/// The same for two lattices of one kind.
macro_rules! both {
    ($own:expr, $other:expr, |$home:pat_param, $a:ident, $b:ident| $body:expr) => {
        match (&$own.0, &$other.0) {
            (AnyLattice::InField($a, $home), AnyLattice::InField($b, _)) => $body,
            (AnyLattice::InSpace($a), AnyLattice::InSpace($b)) => {
                let $home = &PySpace::from($a.ambient().clone());
                $body
            }
            _ => Err(PyValueError::new_err("one lattice lies in a field, and the other does not")),
        }
    };
}

/// A vector, or the pair of it and its coefficients on the generators.
pub fn combination<'py, H: Home>(
    py: Python<'py>,
    home: &H,
    vector: VectorOf<H>,
    coefficients: Option<&[Rational]>,
) -> PyResult<Object<'py>> {
    let vector = home.object(py, vector)?;
    match coefficients {
        Some(row) => (vector, list(py, row, |c| from_rational(py, c))?).into_bound_py_any(py),
        None => Ok(vector),
    }
}

#[pymethods]
impl PyLattice {
    /// The field that it lies in. A lattice of a `Space` has only `space`.
    ///
    /// >>> op.Field("x^2 - 3", 3).lattice([1]).field.degree
    /// 2
    #[getter]
    fn field(&self) -> PyResult<&Py<PyField>> {
        match &self.0 {
            AnyLattice::InField(_, field) => Ok(field),
            _ => Err(PyAttributeError::new_err("this lattice lies in no field; see its space")),
        }
    }

    /// The `Field` or the `Space` that it lies in.
    ///
    /// >>> op.Space(3).lattice([[1, 2], [0, 9]]).space
    /// Q_3^2 with the maximum norm
    #[getter]
    pub fn space<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        match &self.0 {
            AnyLattice::InField(_, field) => field.into_bound_py_any(py),
            AnyLattice::InSpace(own) => PySpace::from(own.ambient().clone()).into_bound_py_any(py),
        }
    }

    /// The vectors that it was made from.
    ///
    /// >>> op.Space(3).lattice([[1, 2], [0, 9]]).generators
    /// [[1, 2], [0, 9]]
    #[getter]
    pub fn generators<'py>(&self, py: Python<'py>) -> PyResult<Vec<Object<'py>>> {
        either!(self, |home, own| list(py, own.generators(), |a| home.object(py, a.clone())))
    }

    /// The rank over Z_p.
    ///
    /// >>> op.Space(3).lattice([[1, 2], [3, 6]]).rank
    /// 1
    #[getter]
    fn rank(&self, py: Python<'_>) -> PyResult<usize> {
        either!(self, |_, own| run(py, || own.rank()))
    }

    /// The valuations of an orthogonal basis, longest vector first. They do not depend on the basis.
    ///
    /// >>> op.Space(3).lattice([[1, 2], [0, 9]]).successive_maxima()
    /// [Fraction(0, 1), Fraction(2, 1)]
    fn successive_maxima(&self, py: Python<'_>) -> PyResult<Vec<Value>> {
        let maxima = either!(self, |_, own| run(py, || own.successive_maxima())?);
        Ok(maxima.into_iter().map(Value).collect())
    }

    /// The sum of the `successive_maxima`. At full rank under the maximum norm, it is the valuation
    /// of the determinant of any basis.
    ///
    /// >>> op.Space(3).lattice([[1, 2], [0, 9]]).determinant_valuation
    /// Fraction(2, 1)
    #[getter]
    fn determinant_valuation(&self, py: Python<'_>) -> PyResult<Value> {
        either!(self, |_, own| run(py, || own.determinant_valuation()).map(Value))
    }

    /// The index of this lattice in another that spans the same subspace: a power of p, which is a
    /// fraction if the other is the smaller.
    ///
    /// >>> L = op.Space(3).lattice([[1, 2], [0, 9]])
    /// >>> (3 * L).index_in(L)
    /// 9
    fn index_in<'py>(&self, py: Python<'py>, other: &Self) -> PyResult<Object<'py>> {
        let (k, p) = both!(self, other, |_, a, b| {
            run(py, || Ok((b.index_valuation(a)?, a.ambient().shape().0.clone())))
        })?;
        let power = Rational::from(Integer::from(p.pow(k.unsigned_abs() as usize)));
        from_rational(py, &if k < 0 { Rational::ONE / power } else { power })
    }

    /// The matrix over Q_p whose rows are the `generators`. In a field a row has the coefficients in x.
    ///
    /// >>> op.Space(3).lattice([[1, 2], [0, 9]]).matrix()
    /// [1, 2]
    /// [0, 9]
    fn matrix(&self, py: Python<'_>) -> PyResult<PyMatrix> {
        PyMatrix::new(py, either!(self, |_, own| run(py, || own.matrix()))?)
    }

    /// The lattice of the products v·A, for a square matrix over Q_p. `L * A` is the same.
    ///
    /// >>> op.Space(3).lattice([[1, 2], [0, 9]]).image([[0, 1], [3, 0]]).generators
    /// [[6, 1], [27, 0]]
    fn image(&self, matrix: &Object<'_>) -> PyResult<Self> {
        let py = matrix.py();
        either!(self, |home, own| {
            let map = super::matrix::over_base(own.ambient().shape().0, matrix)?;
            Ok(Home::lattice(home, py, run(py, || own.image(&map))?))
        })
    }

    /// The coefficients in Q_p of a vector of the span on the `generators`, which must be independent.
    /// An inexact vector need only lie in the span as far as it is known.
    ///
    /// >>> L = op.Space(3).lattice([[1, 2], [0, 9]])
    /// >>> L.coordinates(L.space([2, 13], precision=5))
    /// [2 + O(3^5), 1 + O(3^3)]
    fn coordinates<'py>(&self, vector: &Object<'py>) -> PyResult<Vec<Object<'py>>> {
        either!(self, |home, own| {
            let (py, vector) = (vector.py(), home.vector(vector)?);
            from_padics(py, run(py, || own.coordinates(&vector))?, own.ambient().shape().0)
        })
    }

    /// The valuation of the least distance to a point outside the lattice, or None below full rank.
    ///
    /// >>> op.Space(3).lattice([[1, 2], [0, 9]]).escape_valuation()
    /// Fraction(1, 1)
    fn escape_valuation(&self, py: Python<'_>) -> PyResult<Option<Value>> {
        Ok(either!(self, |_, own| run(py, || own.escape_valuation())?).map(Value))
    }

    /// An orthogonal basis, longest vector first.
    ///
    /// With `coefficients`, each is a pair: the vector and its coefficients on `generators`.
    ///
    /// >>> op.Space(3).lattice([[1, 1], [1, 4]]).orthogonal_basis()
    /// [[1, 1], [0, 3]]
    #[pyo3(signature = (*, coefficients = false))]
    fn orthogonal_basis<'py>(
        &self,
        py: Python<'py>,
        coefficients: bool,
    ) -> PyResult<Vec<Object<'py>>> {
        either!(self, |home, own| list(py, run(py, || own.orthogonal_basis())?, |b| {
            combination(py, home, b.element, coefficients.then_some(&b.coefficients))
        }))
    }

    /// The one basis in Hermite form, on the entries as they are given: in a field, the
    /// coefficients in x. It is not orthogonal in general.
    ///
    /// >>> op.Space(3).lattice([[2, 1], [1, 5]]).hermite_form()
    /// [[1, 5], [0, 9]]
    fn hermite_form<'py>(&self, py: Python<'py>) -> PyResult<Vec<Object<'py>>> {
        either!(self, |home, own| list(py, run(py, || own.hermite_form())?, |b| home.object(py, b)))
    }

    /// A solution of the longest vector problem: a vector of the second largest length.
    ///
    /// With `coefficients`, it is a pair as in `orthogonal_basis`.
    ///
    /// >>> op.Space(3).lattice([[1, 2], [0, 9]]).longest_vector()
    /// [3, 6]
    #[pyo3(signature = (*, coefficients = false))]
    fn longest_vector<'py>(&self, py: Python<'py>, coefficients: bool) -> PyResult<Object<'py>> {
        either!(self, |home, own| {
            let found = run(py, || own.longest_vector())?;
            combination(py, home, found.element, coefficients.then_some(&found.coefficients))
        })
    }

    /// A vector of the lattice that is closest to the target.
    ///
    /// With `coefficients`, it is a pair as in `orthogonal_basis`.
    ///
    /// >>> op.Space(3).lattice([[1, 2], [0, 9]]).closest_vector([1, 5])
    /// [1, 2]
    #[pyo3(signature = (target, *, coefficients = false))]
    fn closest_vector<'py>(
        &self,
        target: &Object<'py>,
        coefficients: bool,
    ) -> PyResult<Object<'py>> {
        either!(self, |home, own| {
            let (py, target) = (target.py(), home.vector(target)?);
            let found = run(py, || own.closest_vector(&target))?;
            combination(py, home, found.element, coefficients.then_some(&found.coefficients))
        })
    }

    /// The `closest_vector` of each target, found together.
    ///
    /// >>> op.Space(3).lattice([[1, 2], [0, 9]]).closest_vectors([[1, 5], [0, 9]])
    /// [[1, 2], [0, 9]]
    #[pyo3(signature = (targets, *, coefficients = false, columns = false))]
    fn closest_vectors<'py>(
        &self,
        targets: &Object<'py>,
        coefficients: bool,
        columns: bool,
    ) -> PyResult<Vec<Object<'py>>> {
        either!(self, |home, own| {
            let (py, targets) = (targets.py(), home.vectors(targets, columns, None)?);
            list(py, run(py, || own.closest_vectors(&targets))?, |b| {
                combination(py, home, b.element, coefficients.then_some(&b.coefficients))
            })
        })
    }

    /// The valuation of the distance from the target to the lattice: `math.inf` for a point of it.
    ///
    /// >>> op.Space(3).lattice([[1, 2], [0, 9]]).distance_valuation([1, 5])
    /// Fraction(1, 1)
    fn distance_valuation(&self, target: &Object<'_>) -> PyResult<Value> {
        either!(self, |home, own| {
            let (py, target) = (target.py(), home.vector(target)?);
            run(py, || Ok(Value(own.closest_vector(&target)?.distance)))
        })
    }

    /// The vectors of the span that pair with the whole lattice into Z_p. In a field the pairing is
    /// the trace of the product. In a space it is the dot product, and the result lies in the dual
    /// space.
    ///
    /// >>> op.Space(3).lattice([[1, 2], [0, 9]]).dual().determinant_valuation
    /// Fraction(-2, 1)
    fn dual(&self, py: Python<'_>) -> PyResult<Self> {
        either!(self, |home, own| Ok(Home::lattice(home, py, run(py, || own.dual())?)))
    }

    /// A lattice whose span is orthogonal to this one's, and with it the whole space.
    ///
    /// >>> op.Space(3).lattice([[3, 1]]).complement().generators
    /// [[1, 0]]
    fn complement(&self, py: Python<'_>) -> PyResult<Self> {
        either!(self, |home, own| Ok(Home::lattice(home, py, run(py, || own.complement())?)))
    }

    /// The exponents a_1 ≤ a_2 ≤ … for which a basis b_i of this lattice gives one p^(a_i) b_i of
    /// the other. The two must span one subspace.
    ///
    /// With `basis`, each is the pair of a_i and b_i.
    ///
    /// >>> L = op.Space(3).lattice([[1, 2], [0, 9]])
    /// >>> L.space.standard_lattice().elementary_divisors(L)
    /// [0, 2]
    #[pyo3(signature = (other, *, basis = false))]
    fn elementary_divisors<'py>(
        &self,
        py: Python<'py>,
        other: &Self,
        basis: bool,
    ) -> PyResult<Vec<Object<'py>>> {
        both!(self, other, |home, a, b| {
            match basis.then(|| run(py, || a.compare(b))).transpose()?.and_then(|c| c.divisors) {
                Some(pairs) => {
                    list(py, pairs, |(k, b)| (k, home.object(py, b)?).into_bound_py_any(py))
                }
                None => {
                    list(py, run(py, || a.elementary_divisors(b))?, |k| k.into_bound_py_any(py))
                }
            }
        })
    }

    /// The rank and an orthogonal basis as JSON, which `lattice` and the command's `--vectors` read.
    ///
    /// >>> L = op.Space(3).lattice([[1, 2], [0, 9]])
    /// >>> L.space.lattice(L.to_json()) == L
    /// True
    fn to_json(&self, py: Python<'_>) -> PyResult<String> {
        either!(self, |_, own| run(py, || own.to_json()))
    }

    /// A program in "gp", "sage" or "magma" that defines the space, and the matrix `M` whose rows
    /// are an orthogonal basis.
    ///
    /// >>> "M = Mat(" in op.Space(3).lattice([[1, 2], [0, 9]]).export("gp")
    /// True
    fn export(&self, py: Python<'_>, language: &str) -> PyResult<String> {
        let language = keywords::language(language)?;
        either!(self, |_, own| run(py, || own.export(language)))
    }

    fn __add__(&self, py: Python<'_>, other: &Self) -> PyResult<Self> {
        both!(self, other, |home, a, b| Ok(Home::lattice(home, py, run(py, || a.sum(b))?)))
    }

    fn __rmul__<'py>(&self, other: &Object<'py>) -> PyResult<Object<'py>> {
        let py = other.py();
        let is_element = other.is_instance_of::<PyElement>();
        let number = if is_element { None } else { Number::of(other)? };
        match (&self.0, number) {
            (_, Some(number)) => either!(self, |home, own| {
                let number = number.at(own.ambient().shape().0)?;
                Home::lattice(home, py, run(py, || own.scaled(&representative(&number)?))?)
            }),
            (AnyLattice::InField(own, home), None) if is_element => {
                let factor = home.vector(other)?;
                Home::lattice(home, py, run(py, || own.times(&factor))?)
            }
            // An element of Q_p is its own trace.
            (_, None) if is_element && other.getattr("field")?.getattr("degree")?.eq(1)? => {
                return self.__rmul__(&other.call_method0("trace")?);
            }
            _ => return Ok(py.NotImplemented().into_bound(py)),
        }
        .into_bound_py_any(py)
    }

    fn __mul__<'py>(&self, other: &Object<'py>) -> PyResult<Object<'py>> {
        match other.is_instance_of::<PyMatrix>() {
            true => self.image(other)?.into_bound_py_any(other.py()),
            false => self.__rmul__(other),
        }
    }

    fn __and__(&self, py: Python<'_>, other: &Self) -> PyResult<Self> {
        both!(self, other, |home, a, b| Ok(Home::lattice(home, py, run(py, || a.intersection(b))?)))
    }

    fn __contains__(&self, value: &Object<'_>) -> PyResult<bool> {
        either!(self, |home, own| {
            let vector = home.vector(value)?;
            run(value.py(), || own.contains(&vector))
        })
    }

    fn __richcmp__(&self, py: Python<'_>, other: &Self, operator: CompareOp) -> PyResult<bool> {
        // Lattices of two spaces may share a set, so they are unequal, but they have no order.
        let is_beside = both!(self, other, |_, a, b| Ok(a.ambient() == b.ambient()));
        if matches!(operator, CompareOp::Eq | CompareOp::Ne) && !is_beside.unwrap_or(false) {
            return Ok(matches!(operator, CompareOp::Ne));
        }
        both!(self, other, |_, a, b| run(py, || Ok(match operator {
            CompareOp::Eq => a.equals(b)?,
            CompareOp::Ne => !a.equals(b)?,
            CompareOp::Le => b.includes(a)?,
            CompareOp::Ge => a.includes(b)?,
            CompareOp::Lt => b.includes(a)? && !a.includes(b)?,
            CompareOp::Gt => a.includes(b)? && !b.includes(a)?,
        })))
    }

    /// By the Hermite form.
    fn __hash__(&self, py: Python<'_>) -> PyResult<u64> {
        either!(self, |_, own| match own.is_determined() {
            true => run(py, || Ok(BuildHasherDefault::<DefaultHasher>::new().hash_one(own.key()?))),
            false =>
                Err(PyTypeError::new_err("a lattice that its digits leave open is not hashable")),
        })
    }

    fn __repr__(&self, py: Python<'_>) -> String {
        let rank = self.rank(py).map_or("unknown rank".into(), |rank| format!("rank {rank}"));
        match &self.0 {
            AnyLattice::InField(own, _) => {
                let (p, degree) = (own.field().prime(), own.field().degree());
                format!("Lattice of {rank} in a field of degree {degree} over Q_{p}")
            }
            AnyLattice::InSpace(own) => {
                let (p, n) = (own.ambient().prime(), own.ambient().dimension());
                format!("Lattice of {rank} in Q_{p}^{n}")
            }
        }
    }
}
