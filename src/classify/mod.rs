//! Canonical polynomials, families, and all fields of a degree.

pub(crate) mod documents;
