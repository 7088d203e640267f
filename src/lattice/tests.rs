//! Lattices against exhaustive search, planted answers and changes within the precision.
