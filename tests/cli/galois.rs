//! galois.
