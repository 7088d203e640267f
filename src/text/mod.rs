//! Reading and writing: expressions, tables, JSON documents, exports and plots.

mod csv;
pub(crate) mod documents;
mod export;
pub mod input;
mod latex;
pub(crate) mod parse;
mod plot;
pub(crate) mod series;

pub use export::Language;
