//! Permutation groups and finite abelian groups.

pub mod abelian;
