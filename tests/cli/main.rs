//! The command as its users meet it: arguments in; output, files and an exit status out.

mod analyze;
mod batch;
mod construct;
mod crypto;
mod field_files;
mod formats;
mod galois;
mod inputs;
mod lattice;
mod maps;
mod matrix;
mod naming;
mod output;
mod polynomials;
mod relative;
mod shell;
mod spaces;
mod tower;
mod units;
