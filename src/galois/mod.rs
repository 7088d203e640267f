//! Galois groups and subfields.

pub(crate) mod documents;
