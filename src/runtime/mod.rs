//! How the library uses the machine: threads, vector kernels, memory and interruption.

pub(crate) mod cached;
pub(crate) mod interrupt;
pub(crate) mod limits;
mod memory;
pub(crate) mod meter;
pub(crate) mod parallel;

pub use crate::arith::ntt::kernel::Kernel;
pub use interrupt::interruptible;
#[doc(hidden)]
pub use meter::Meter;
pub use parallel::{set_threads, threads};

/// One polynomial product modulo a word, the unit in which the benchmark states a cost. It is not
/// part of the stable interface.
#[doc(hidden)]
pub fn reference_product(a: &[u64], b: &[u64], modulus: u64) -> Vec<u64> {
    crate::arith::poly::mul(&crate::arith::ring::word::WordMod::new(modulus), a, b)
}
