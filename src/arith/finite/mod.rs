//! Finite fields: primes, extensions, and factoring over them.

pub(crate) mod extension;
pub(crate) mod factor;
pub(crate) mod primes;
