//! The Python package: each class wraps one type of the library, and does no arithmetic itself.
//!
//! Each part uses only those above it.
//!
//! | Part | Job |
//! |---|---|
//! | `calls` | Calling the library and the package's Python helpers; errors and warnings |
//! | `classes` | What the classes that refer to each other hold |
//! | `convert` | Python's objects to and from the library's values |
//! | `below` | The smaller field that a question is relative to |
//! | `api` | The methods and functions, a file for each subject |
//! | `pickles` | Saving and restoring every class |

// Docstrings are for Python, whose examples start with `>>>`.
#![allow(clippy::doc_lazy_continuation)]

mod api;
mod below;
mod calls;
mod classes;
mod convert;
mod pickles;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    use pyo3::prelude::*;

    #[pymodule_export]
    use super::{
        api::{
            analysis::{PyFactor, analyze, factor, round2},
            basis::PyBasis,
            construct::{construct, cosets, parameters},
            crypto::{
                PyCiphertext, PyPublicKey, PyRecovery, PySecretKey, PySignature, keygen, recover,
            },
            residues::{PyResidue, PyResidueField},
            tables::{PyRow, read_table},
            threads::{set_threads, threads},
        },
        calls::PrecisionError,
        classes::{
            PyAnalysis, PyElement, PyEmbedding, PyField, PyLattice, PyPadic, PyPolynomial,
            PyPolynomialOver, PySpace, PyVector,
        },
        pickles::restore,
    };

    #[pymodule_init]
    fn init(module: &Bound<'_, PyModule>) -> PyResult<()> {
        orthopadic::runtime::Kernel::requested().map_err(crate::calls::exception)?;
        crate::api::matrix::register(module)?;
        crate::api::units::register(module)?;
        crate::api::naming::register(module)?;
        crate::api::galois::register(module)?;
        module.add("DivisionByZeroError", crate::calls::division_by_zero(module.py())?)?;
        module.add("__version__", env!("CARGO_PKG_VERSION"))
    }
}
