//! The om layer.
