//! How the library uses the machine: threads, vector kernels, memory and interruption.

pub(crate) mod interrupt;
pub(crate) mod limits;
pub(crate) mod parallel;

pub use crate::arith::kernel::Kernel;
pub use interrupt::interruptible;
pub use parallel::{set_threads, threads};
