//! Python's objects to and from the library's values. Each file uses only those above it.

pub mod numbers;

pub mod polynomials;

pub mod elements;
pub mod keywords;
pub mod sequences;

pub mod over_field;
pub mod vectors;
