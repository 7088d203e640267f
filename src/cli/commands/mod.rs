//! A file for each command: parse, call the library, print.

pub mod analyze;
pub mod check;
pub mod construct;
pub mod cosets;
pub mod crypto;
pub mod eval;
pub mod extend;
pub mod factor;
pub mod fields;
pub mod hilbert;
pub mod isomorphic;
pub mod lattice;
pub mod matrix;
pub mod norms;
pub mod params;
pub mod roots;
pub mod units;
