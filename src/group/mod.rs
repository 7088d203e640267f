//! Permutation groups and finite abelian groups.
//!
//! A [`PermutationGroup`] knows its order, its members, its orbits and its blocks. A solvable
//! transitive group of degree up to 23 also has a [`Label`].

pub mod abelian;
mod chain;
mod conjugacy;
mod labels;
mod names;
mod orbits;
mod permutation;
mod permutation_group;
#[cfg(test)]
mod tests;

pub use labels::Label;
pub(crate) use permutation::MAX_POINTS;
pub use permutation::Permutation;
pub use permutation_group::PermutationGroup;
