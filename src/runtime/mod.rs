//! How the library uses the machine: threads, vector kernels, memory and interruption.

pub(crate) mod cached;
pub(crate) mod interrupt;
pub(crate) mod limits;
mod memory;
pub(crate) mod meter;
pub(crate) mod parallel;

pub use crate::arith::ntt::kernel::Kernel;
pub use interrupt::interruptible;
pub use parallel::{set_threads, threads};
