//! Reading and writing: expressions, tables, JSON documents, exports and plots.

mod csv;
pub(crate) mod decimal;
pub(crate) mod documents;
mod export;
pub mod input;
mod latex;
mod parse;
mod plot;
mod series;

pub use export::Language;

/// What the command and the Python package, which are other crates, write with. It is not part of
/// the stable interface.
#[doc(hidden)]
pub mod output {
    pub use super::documents::*;
    pub use super::export::Language;
    pub use super::series::Series;
}
