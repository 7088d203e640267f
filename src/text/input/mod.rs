//! The text/input layer.
