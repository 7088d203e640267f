//! The methods by which a field and a space take vectors: to span a lattice, or to check them.

use orthopadic::{Lattice, Result, Space, check_orthogonality};
use pyo3::prelude::*;

use crate::calls::{Object, list, run};
use crate::classes::{PyField, PyLattice, PySpace};
use crate::convert::numbers::{Count, from_rational};
use crate::convert::vectors::Home;

fn witness<'py>(
    py: Python<'py>,
    found: orthopadic::Orthogonality,
) -> PyResult<Option<Vec<Object<'py>>>> {
    found.witness.map(|witness| list(py, &witness, |c| from_rational(py, c))).transpose()
}

macro_rules! takes_vectors {
    ($class:ident, |$own:ident| $home:expr, $span:expr, $check:expr) => {
        #[pymethods]
        impl $class {
            /// The Z_p-span of some vectors, which may be dependent.
            ///
            /// They are a list, the rows of a matrix of any system (or its `columns`), or the text
            /// of a vectors file. With `precision`, they count as known modulo p to that power,
            /// which keeps the numbers short.
            #[pyo3(signature = (vectors, precision = None, *, columns = false))]
            fn lattice(
                $own: &Bound<'_, Self>,
                vectors: &Object<'_>,
                precision: Option<Count>,
                columns: bool,
            ) -> PyResult<PyLattice> {
                let (py, home, own) = (vectors.py(), $home, $own.get());
                let mut vectors =
                    home.vectors(vectors, columns, precision.map(|digits| digits.0))?;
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
            #[pyo3(signature = (vectors, *, columns = false))]
            fn orthogonality_witness<'py>(
                $own: &Bound<'py, Self>,
                vectors: &Object<'py>,
                columns: bool,
            ) -> PyResult<Option<Vec<Object<'py>>>> {
                let (py, vectors, own) =
                    (vectors.py(), $home.vectors(vectors, columns, None)?, $own.get());
                witness(py, run(py, || ($check)(own, &vectors))?)
            }
        }
    };
}

fn space_of(own: &PySpace, vectors: &[orthopadic::Vector]) -> Result<Space> {
    match vectors.first() {
        Some(first) => Ok(first.space().clone()),
        None if own.is_open => Err(orthopadic::Error::Invalid(
            "there are no vectors, and the space has no dimension".into(),
        )),
        None => Ok(own.space.clone()),
    }
}

takes_vectors!(
    PyField,
    |own| own.as_unbound(),
    |own: &PyField, vectors| Lattice::new(&own.field, vectors),
    |own: &PyField, vectors| check_orthogonality(&own.field, vectors)
);
takes_vectors!(
    PySpace,
    |own| own.get(),
    |own, vectors: Vec<_>| space_of(own, &vectors)?.lattice(vectors),
    |own, vectors| space_of(own, vectors)?.check_orthogonality(vectors)
);
