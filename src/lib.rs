#![allow(dead_code, unused_imports, unused_macros)]
mod arith;
mod error;
pub mod runtime;
pub use error::{Error, Result};
