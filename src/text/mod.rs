//! Reading and writing: expressions, tables, JSON documents, exports and plots.
//!
//! | Folder | Job |
//! |---|---|
//! | `expr` | The grammar of expressions, and what their names mean |
//! | `table` | Files and their cells: matrices, lists of vectors, and tables of polynomials |
//! | `documents` | The tree of values that every format is written from, and formulas |
//! | `saved` | The JSON that is read back: fields, extensions and vectors |
//! | `write` | JSON, CSV, LaTeX, GP, Sage and Magma |
//! | `plot` | Pictures |

pub(crate) mod documents;
pub(crate) mod expr;
pub mod input;
mod plot;
pub(crate) mod saved;
pub(crate) mod table;
#[cfg(test)]
mod tests;
pub(crate) mod write;

pub use write::export::Language;
