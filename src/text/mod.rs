//! Reading and writing: expressions, tables, JSON documents, exports and plots.

pub mod input;
mod keys;
#[doc(hidden)]
pub mod output;
mod saved_field;

pub use output::Language;
