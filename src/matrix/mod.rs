//! Matrices over a field.

pub(crate) mod documents;
