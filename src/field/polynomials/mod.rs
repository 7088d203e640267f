//! Polynomials over a field: their factors and roots.
