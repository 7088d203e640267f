//! Linear algebra modulo a power of p, and over Q.

pub(crate) mod dixon;
pub(crate) mod echelon;
pub(crate) mod hermite;
