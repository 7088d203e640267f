//! Reading and writing: expressions, tables, JSON documents, exports and plots.

pub mod input;
#[doc(hidden)]
pub mod output;
