//! Finite abelian groups.
