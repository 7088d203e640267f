//! Number-theoretic transforms, and the integer convolutions that they give.

pub(crate) mod convolution;
pub(crate) mod kernel;
pub(crate) mod long;
pub(crate) mod transform;
