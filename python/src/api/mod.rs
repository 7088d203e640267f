//! The methods of the classes, and the functions. No file here uses another.

pub mod analysis;
pub mod basis;
pub mod construct;
pub mod crypto;
mod element;
mod field;
mod lattice;
mod notebooks;
mod operators;
mod padic;
mod polynomial;
mod space;
mod spans;
mod systems;
pub mod tables;
pub mod threads;
mod tower;
mod vector;
