//! The flags that several commands share.

pub mod field;
pub mod leading_minus;
pub mod over;
pub mod over_field;
pub mod tower;
pub mod vectors;
