//! The methods of the classes, and the functions. No file here uses another.

pub mod analysis;
pub mod basis;
pub mod construct;
pub mod crypto;
mod element;
mod extensions;
mod field;
mod functions;
pub mod galois;
mod lattice;
mod maps;
pub mod matrix;
pub mod naming;
mod notebooks;
mod operators;
mod padic;
mod polynomial;
mod polynomial_over;
mod space;
mod spans;
mod systems;
pub mod tables;
pub mod threads;
mod tower;
pub mod units;
mod vector;
