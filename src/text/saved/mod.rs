//! The JSON that is read back. Nothing in a file is believed until it has been verified.

pub(crate) mod extensions;
mod field;
mod identity;
pub(crate) mod json;
pub(crate) mod vectors;
