//! Number-theoretic transforms, and the integer convolutions that they give.

pub(crate) mod buffer;
pub(crate) mod convolution;
mod digits;
pub(crate) mod kernel;
pub(crate) mod long;
pub(crate) mod online;
mod packing;
pub(crate) mod transform;
