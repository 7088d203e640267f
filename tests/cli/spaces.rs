//! Lattices in normed spaces that are given by a matrix.
