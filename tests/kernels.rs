//! The tests of the kernels without the rest of the library, which `scripts/test-arm` builds for Arm
//! in a fraction of the time. Without `--cfg emulated` it is empty: the library has the same tests.
#![allow(unexpected_cfgs, unused)]
#![cfg(emulated)]

#[path = "../src/arith"]
mod arith {
    pub(crate) mod finite;
    pub(crate) mod int;
    pub(crate) mod ntt;
    pub(crate) mod poly;
    pub(crate) mod ring;
    mod tests {
        mod draws;
        mod kernels;
    }
}
#[path = "../src/error.rs"]
mod error;
#[path = "../src/runtime/mod.rs"]
mod runtime;

use error::{Error, Remedy, Result};
