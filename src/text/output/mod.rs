//! Writing: notation, documents, exports and plots.
//!
//! The names exported here serve the command and the Python package, which are other crates. They
//! are not part of the stable interface.

mod analyses;
mod coefficients;
mod document;
mod export;
mod fields;
mod formula;
mod json;
mod notation;
mod plot;
mod programs;
#[cfg(test)]
mod tests;
mod towers;

pub use analyses::{ANALYSIS_FORMAT, ROUND2_FORMAT};
pub use document::{Document, Record, Value};
pub use export::Language;
pub use fields::abridged_element;
pub use formula::Formula;
pub use notation::printable;
pub use towers::FIELD_FORMAT;

pub use crate::field::DEFAULT_DIGITS;
