//! Documents: the tree of values that every format is written from, and saved files.

mod analyses;
pub(super) mod coefficients;
mod digits;
pub(super) mod document;
pub(super) mod elements;
mod extensions;
pub(crate) mod fields;
pub(super) mod formula;
mod identity;
pub(super) mod json;
mod keys;
mod named;
pub(super) mod notation;
mod saved_field;
#[cfg(test)]
mod tests;
mod towers;

pub use analyses::{ANALYSIS_FORMAT, ROUND2_FORMAT};
pub use document::{Document, Record, Value};
pub use elements::{ELEMENT_FORMAT, InTower, Spelling};
pub use extensions::shown as base_and_root;
pub use formula::Formula;
pub use notation::printable;
pub use towers::{FIELD_FORMAT, FoundTower, eisenstein_of};

pub use crate::field::DEFAULT_DIGITS;
