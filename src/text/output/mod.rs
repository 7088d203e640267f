//! The text/output layer.
