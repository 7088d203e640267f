//! The ramification of a field, its residue field, and its orthogonal basis.

mod basis;
pub(super) mod ramification;
pub(super) mod residue_field;
mod residues;
