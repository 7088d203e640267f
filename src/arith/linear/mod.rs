//! Linear algebra modulo a power of p, and over Q.

pub(crate) mod dixon;
pub(crate) mod echelon;
pub(crate) mod hermite;
pub(crate) mod hessenberg;
pub(crate) mod powers;
pub(crate) mod unimodular;
