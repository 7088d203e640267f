//! The methods by which a field and a space take vectors: to span a lattice, to check them, or to
//! orthogonalise them.

use orthopadic::internal::Written;
use orthopadic::{CommonVector, Lattice, Result, Space, Vector, check_orthogonality};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use super::lattice::combination;
use super::matrix::PyMatrix;
use crate::calls::{Object, list, run};
use crate::classes::{PyField, PyLattice, PySpace};
use crate::convert::numbers::{Count, Value, from_rational};
use crate::convert::vectors::{Home, VectorOf};

fn witness<'py>(
    py: Python<'py>,
    found: orthopadic::Orthogonality,
) -> PyResult<Option<Vec<Object<'py>>>> {
    found.witness.map(|witness| list(py, &witness, |c| from_rational(py, c))).transpose()
}

/// The vectors that an argument stands for, which may be the rows of one of our matrices.
fn given<H: Home>(
    home: &H,
    vectors: &Object<'_>,
    columns: bool,
    digits: Option<usize>,
) -> PyResult<Vec<VectorOf<H>>> {
    let py = vectors.py();
    let Ok(own) = vectors.cast::<PyMatrix>().map(Bound::get) else {
        return home.vectors(vectors, columns, digits);
    };
    let (rows, (m, n)) = (own.tolist(py)?, own.matrix.shape());
    match own.matrix.field().degree() {
        1 => home.vectors(&rows.into_bound_py_any(py)?, columns, digits),
        _ if m.min(n) <= 1 => home.vectors(&rows.concat().into_bound_py_any(py)?, false, digits),
        _ => Err(PyValueError::new_err(
            "a matrix over a larger field gives vectors only if it is one row or column of them",
        )),
    }
}

macro_rules! takes_vectors {
    (
        $class:ident, |$own:ident| $home:expr, $ambient:expr, $span:expr, $check:expr,
        $start:literal
    ) => {
        #[pymethods]
        impl $class {
            /// The Z_p-span of some vectors, which may be dependent.
            ///
            /// They are a list, the rows of a matrix of any system (or its `columns`), or the text
            /// of a vectors file. With `precision`, they count as known modulo p to that power,
            /// which keeps the numbers short.
            ///
            #[doc = $start]
            /// >>> V.lattice([[1, 0], [4, 0]]).rank
            /// 1
            #[pyo3(signature = (vectors, precision = None, *, columns = false))]
            fn lattice(
                $own: &Bound<'_, Self>,
                vectors: &Object<'_>,
                precision: Option<Count>,
                columns: bool,
            ) -> PyResult<PyLattice> {
                let (py, home, own) = (vectors.py(), $home, $own.get());
                let mut vectors = given(home, vectors, columns, precision.map(|digits| digits.0))?;
                let lattice = run(py, || {
                    if let Some(Count(digits)) = precision {
                        let cut = vectors.iter().map(|a| a.with_precision(digits));
                        vectors = cut.collect::<Result<_>>()?;
                    }
                    ($span)(own, vectors)
                })?;
                Ok(Home::lattice(home, py, lattice))
            }

            /// Whether every combination of the vectors is as long as its longest term.
            ///
            #[doc = $start]
            /// >>> V.is_orthogonal([[1, 1], [1, 4]])
            /// False
            #[pyo3(signature = (vectors, *, columns = false))]
            fn is_orthogonal(
                own: &Bound<'_, Self>,
                vectors: &Object<'_>,
                columns: bool,
            ) -> PyResult<bool> {
                Ok(Self::orthogonality_witness(own, vectors, columns)?.is_none())
            }

            /// The coefficients of a combination that is shorter than its longest term, or None if
            /// the vectors are orthogonal.
            ///
            #[doc = $start]
            /// >>> V.orthogonality_witness([[1, 1], [1, 4]])
            /// [-1, 1]
            #[pyo3(signature = (vectors, *, columns = false))]
            fn orthogonality_witness<'py>(
                $own: &Bound<'py, Self>,
                vectors: &Object<'py>,
                columns: bool,
            ) -> PyResult<Option<Vec<Object<'py>>>> {
                let (py, vectors, own) =
                    (vectors.py(), given($home, vectors, columns, None)?, $own.get());
                witness(py, run(py, || ($check)(own, &vectors))?)
            }

            /// The orthogonal basis that Gram and Schmidt's process makes of independent vectors:
            /// the k-th is the k-th given one, plus a combination over Q_p of the earlier ones.
            ///
            /// With `coefficients`, each is a pair: the vector and its coefficients on the given ones.
            ///
            #[doc = $start]
            /// >>> V.gram_schmidt([[3, 3], [1, 10]], coefficients=True)[1][1]
            /// [Fraction(-1, 3), 1]
            #[pyo3(signature = (vectors, *, coefficients = false, columns = false))]
            fn gram_schmidt<'py>(
                $own: &Bound<'py, Self>,
                vectors: &Object<'py>,
                coefficients: bool,
                columns: bool,
            ) -> PyResult<Vec<Object<'py>>> {
                let (py, home, own) = (vectors.py(), $home, $own.get());
                let vectors = given(home, vectors, columns, None)?;
                let basis = run(py, || ($ambient)(own, &vectors, None)?.gram_schmidt(&vectors))?;
                list(py, basis, |b| {
                    combination(py, home, b.element, coefficients.then_some(&b.coefficients))
                })
            }

            /// A basis that is orthogonal both for this norm and for that of another `Space`, which
            /// in a field measures the coefficients in x. It spans the whole space, or the span of
            /// `vectors`.
            ///
            /// With `valuations`, each is a triple: the vector, and its valuation under each norm.
            ///
            #[doc = $start]
            /// >>> W = op.Space(3, basis=[[1, 1], [1, 4]])
            /// >>> basis = V.common_basis(W)
            /// >>> V.is_orthogonal(basis), W.is_orthogonal([b.list() for b in basis])
            /// (True, True)
            #[pyo3(signature = (other, vectors = None, *, valuations = false, columns = false))]
            fn common_basis<'py>(
                $own: &Bound<'py, Self>,
                other: &PySpace,
                vectors: Option<&Object<'py>>,
                valuations: bool,
                columns: bool,
            ) -> PyResult<Vec<Object<'py>>> {
                let (py, home, own) = ($own.py(), $home, $own.get());
                let vectors = vectors.map(|all| given(home, all, columns, None)).transpose()?;
                let basis = run(py, || {
                    let ambient = ($ambient)(own, vectors.as_deref().unwrap_or(&[]), Some(other))?;
                    let other = match other.is_open {
                        true => Space::new(other.space.prime(), ambient.shape().1)?,
                        false => other.space.clone(),
                    };
                    match vectors {
                        Some(vectors) => ($span)(own, vectors)?.common_basis(&other),
                        None => ambient.common_basis(&other),
                    }
                })?;
                list(py, basis, |CommonVector { element, valuation, other_valuation, .. }| {
                    let vector = home.object(py, element)?;
                    match valuations {
                        true => {
                            (vector, Value(valuation), Value(other_valuation)).into_bound_py_any(py)
                        }
                        false => Ok(vector),
                    }
                })
            }
        }
    };
}

/// A space with no dimension takes that of the vectors, or else that of another space.
fn space_of(own: &PySpace, vectors: &[Vector], other: Option<&PySpace>) -> Result<Space> {
    match (vectors.first(), other.and_then(PySpace::dimension)) {
        (Some(first), _) => Ok(first.space().clone()),
        _ if !own.is_open => Ok(own.space.clone()),
        (None, Some(n)) => Space::new(own.space.prime(), n),
        (None, None) => Err(orthopadic::Error::Invalid(
            "there are no vectors, and the space has no dimension".into(),
        )),
    }
}

takes_vectors!(
    PyField,
    |own| own.as_unbound(),
    |own: &PyField, _, _: Option<&PySpace>| Result::<_>::Ok(own.field.clone()),
    |own: &PyField, vectors| Lattice::new(&own.field, vectors),
    |own: &PyField, vectors| check_orthogonality(&own.field, vectors),
    " >>> V = op.Field(\"x^2 + 1\", 3)"
);
takes_vectors!(
    PySpace,
    |own| own.get(),
    space_of,
    |own, vectors: Vec<_>| space_of(own, &vectors, None)?.lattice(vectors),
    |own, vectors| space_of(own, vectors, None)?.check_orthogonality(vectors),
    " >>> V = op.Space(3)"
);
