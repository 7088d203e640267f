//! Where input comes from, and where results and messages go.

pub mod atomic_file;
pub mod failure;
pub mod ordered_pool;
pub mod output;
pub mod page;
pub mod progress;
pub mod signals;
pub mod source;
