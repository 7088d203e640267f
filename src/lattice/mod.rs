//! The lattice layer.
