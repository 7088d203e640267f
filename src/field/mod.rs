//! The field layer.
