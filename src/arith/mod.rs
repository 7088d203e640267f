//! Integers modulo m, transforms, polynomials, finite fields and matrices. Nothing here knows of
//! fields over Q_p.

pub(crate) mod big;
pub(crate) mod bivariate;
pub(crate) mod compose;
pub(crate) mod convolution;
pub(crate) mod crt;
pub(crate) mod decimal;
pub(crate) mod dixon;
pub(crate) mod echelon;
pub(crate) mod exact;
pub(crate) mod extension;
pub(crate) mod factor;
pub(crate) mod gcd;
pub(crate) mod integer;
pub(crate) mod kernel;
pub(crate) mod long;
pub(crate) mod matrix;
pub(crate) mod ntt;
pub(crate) mod padic;
pub(crate) mod planes;
pub(crate) mod poly;
pub(crate) mod polynomial;
pub(crate) mod primes;
pub(crate) mod quotient;
pub(crate) mod radix;
pub(crate) mod random;
pub(crate) mod ring;
pub(crate) mod series;
pub(crate) mod symmetric;
#[cfg(test)]
mod tests;
pub(crate) mod valuation;
pub(crate) mod word;
