//! Arithmetic that knows nothing of fields over Q_p. Each folder uses only those before it: `int`,
//! `ntt`, `ring`, `poly`, then `decimal`, `finite` and `linear`.

pub(crate) mod decimal;
pub(crate) mod finite;
pub(crate) mod int;
pub(crate) mod linear;
pub(crate) mod ntt;
pub(crate) mod poly;
pub(crate) mod ring;
#[cfg(test)]
mod tests;
