//! Finding the rows and cells of a text, without reading what they hold.
//!
//! [`brackets`] cuts lists, and [`cells`] the lines of a spreadsheet. Their two users are [`matrix`],
//! for vectors, and [`batch`], for tables of polynomials.

pub(crate) mod batch;
pub(crate) mod brackets;
mod cells;
pub(crate) mod decode;
pub(crate) mod matrix;
