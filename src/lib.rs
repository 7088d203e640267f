//! Orthogonal bases and lattices in p-adic fields.

#![allow(dead_code, unused_imports, unused_macros)]

#[cfg(not(target_pointer_width = "64"))]
compile_error!("orthopadic needs a 64-bit target");

mod arith;
pub mod crypto;
mod error;
mod field;
mod lattice;
mod om;
pub mod runtime;
pub mod text;
pub mod tower;

pub use arith::bivariate::Bivariate;
pub use arith::padic::{Padic, PadicPolynomial};
pub use arith::polynomial::Polynomial;
pub use arith::valuation::Valuation;
pub use dashu_int::{IBig as Integer, UBig as Natural};
pub use dashu_ratio::RBig as Rational;
pub use error::{Error, Result};
pub use field::{Element, Field};
pub use lattice::{Closest, Lattice, LatticeVector, Orthogonality, check_orthogonality};
pub use om::{Analysis, Factor, NewtonPolygon, Round2, Side, analyze, round2};
