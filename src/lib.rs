//! Orthogonal bases and lattices in p-adic fields.
//!
//! v is the valuation with v(p) = 1, so a longer vector has a smaller valuation. Vectors b_i are
//! *orthogonal* when v(Σ c_i·b_i) = min v(c_i·b_i) for all c_i in Q_p.
//!
//! | To | Start at |
//! |---|---|
//! | Build a field together with an orthogonal basis | [`tower::Construction`] |
//! | Factor a polynomial over Q_p, and find e, f and the index | [`analyze`] |
//! | Compute in a field | [`Field`], [`Element`] |
//! | Extend a field, and go back down | [`Field::extend`], [`Embedding`] |
//! | Find unit groups, Hilbert symbols and norm groups | [`units`] |
//! | Find a Galois group, or the subfields | [`galois`] |
//! | Name a field, or list all fields of a degree | [`classify`] |
//! | Find a determinant, an inverse, a kernel or a Smith form | [`Matrix`] |
//! | Orthogonalise a lattice, or find a longest or closest vector | [`Lattice`] |
//! | Do the same in Q_p^n with any norm, or add, intersect and compare lattices | [`Space`] |
//! | Run and break the research schemes, which **are not secure** | [`crypto`] |
//!
//! ```
//! use orthopadic::{Field, Lattice, Natural};
//!
//! let field = Field::new(&Natural::from(3u8), &"x^9 - 135".parse()?)?;
//! assert_eq!(field.uniformizer()?.valuation()?.to_string(), "1/9");
//!
//! let lattice = Lattice::new(&field, vec![field.parse("1")?, field.parse("x + 1")?])?;
//! let closest = lattice.closest_vector(&field.parse("x^2 + 5x")?)?;
//! assert_eq!(closest.distance.to_string(), "2/3");
//! # Ok::<(), orthopadic::Error>(())
//! ```
//!
//! # Precision
//!
//! Polynomials have rational coefficients, and exact input gives exact answers. Input known to
//! finitely many digits ([`PadicPolynomial`], [`Element::with_precision`]) gives answers that hold
//! for everything within that precision, or an [`Error::Precision`]. Working precision is chosen and
//! certified inside.
//!
//! [`Field::at`] asks for a number of digits.
//!
//! # Errors
//!
//! A method reports bad input as an [`Error`], and checks sizes before it allocates memory. The
//! operators, such as `a / b`, cannot return one: they panic where the method of their name fails.

#![deny(unsafe_code)]
#![warn(missing_docs)]

#[cfg(not(target_pointer_width = "64"))]
compile_error!("orthopadic needs a 64-bit target");

mod arith;
pub mod classify;
mod construct;
pub mod crypto;
mod error;
mod field;
pub mod galois;
pub mod group;
#[doc(hidden)]
pub mod internal;
mod lattice;
mod local;
pub mod matrix;
mod number;
mod om;
pub mod runtime;
pub mod text;
pub mod tower;
pub mod units;

pub use dashu_int::{IBig as Integer, UBig as Natural};
pub use dashu_ratio::RBig as Rational;
pub use error::{Error, Remedy, Result};
pub use field::{
    AtPrecision, Break, Element, Embedding, Expansion, FactorOver, Field, Form, PolynomialOver,
    ResidueClass, ResidueField,
};
pub use lattice::{
    Ambient, Closest, CommonVector, Comparison, Lattice, LatticeKey, LatticeVector, Orthogonality,
    Space, Vector, check_orthogonality,
};
pub use matrix::Matrix;
pub use number::bivariate::Bivariate;
pub use number::padic::{Padic, PadicPolynomial};
pub use number::polynomial::Polynomial;
pub use number::valuation::Valuation;
pub use om::{Analysis, Factor, NewtonPolygon, Round2, Side, analyze, round2};

#[cfg(doctest)]
#[doc = include_str!("../docs/rust.md")]
struct Manual;

/// Programs rely on these traits, which a private field could take away unnoticed.
const _: () = {
    use std::panic::{RefUnwindSafe, UnwindSafe};
    const fn is_plain<T: Send + Sync + UnwindSafe + RefUnwindSafe>() {}
    is_plain::<(Field, Element, Analysis, Embedding, PolynomialOver)>();
};
