//! The Python package: each class wraps one type of the library, and does no arithmetic itself.

mod analysis;
mod arguments;
mod basis;
mod calls;
mod crypto;
mod element;
mod field;
mod lattice;
mod numbers;
mod padic;
mod pickles;
mod polynomial;
mod tables;
mod tower;

use orthopadic::runtime;
use pyo3::prelude::*;

use crate::numbers::Count;

/// Sets how many threads later calls may use; 0 means one for each core. No result depends on it.
#[pyfunction]
fn set_threads(count: Count) {
    runtime::set_threads(count.0);
}

/// How many threads a call may use.
#[pyfunction]
fn threads() -> usize {
    runtime::threads()
}

#[pymodule]
mod _native {
    use pyo3::prelude::*;

    #[pymodule_export]
    use super::{
        analysis::{PyAnalysis, PyFactor, analyze, factor, round2},
        basis::PyBasis,
        calls::PrecisionError,
        crypto::{
            PyCiphertext, PyPublicKey, PyRecovery, PySecretKey, PySignature, keygen, recover,
        },
        element::PyElement,
        field::PyField,
        lattice::PyLattice,
        padic::PyPadic,
        pickles::restore,
        polynomial::PyPolynomial,
        set_threads,
        tables::{PyRow, read_table},
        threads,
        tower::{construct, cosets, parameters},
    };

    #[pymodule_init]
    fn init(module: &Bound<'_, PyModule>) -> PyResult<()> {
        orthopadic::runtime::Kernel::requested().map_err(crate::calls::exception)?;
        module.add("__version__", env!("CARGO_PKG_VERSION"))
    }
}
