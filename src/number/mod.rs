//! The public values: exact and inexact numbers and polynomials, and valuations.

pub(crate) mod bivariate;
pub(crate) mod exact;
mod operators;
pub(crate) mod padic;
pub(crate) mod polynomial;
pub(crate) mod valuation;
