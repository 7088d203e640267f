//! Documents: the tree of values that every format is written from.

mod analyses;
mod digits;
pub(super) mod document;
pub(super) mod elements;
pub(crate) mod fields;
pub(super) mod formula;
mod named;
pub(super) mod notation;
mod towers;

pub use analyses::{ANALYSIS_FORMAT, ROUND2_FORMAT};
pub use document::{Document, Record, Value};
pub use elements::{ELEMENT_FORMAT, InTower, Spelling};
pub use formula::Formula;
pub use notation::printable;
pub use towers::{FIELD_FORMAT, FoundTower, eisenstein_of};

pub use crate::field::DEFAULT_DIGITS;
pub use crate::text::saved::extensions::shown as base_and_root;
