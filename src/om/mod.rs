//! The OM algorithm (MacLane; Guàrdia, Montes and Nart): the factors of a polynomial over Q_p,
//! each with its invariants and an Okutsu frame.
//!
//! The work is done on a monic p-integral g(y), where y = p^s·x, modulo a power of p that grows
//! until each decision is certain.

mod analysis;
mod chain;
mod digit_search;
mod invariants;
mod lifting;
mod polygon;
mod round2;
mod scaled;
#[cfg(test)]
pub(crate) mod tests;
mod tree;

pub(crate) use crate::local::frame::{Expander, Frame};
#[allow(unused_imports)]
pub(crate) use analysis::analyze_irreducible;
pub use analysis::{Analysis, Factor, analyze};
pub(crate) use analysis::{Goal, analyze_for};
pub use polygon::{NewtonPolygon, Side};
pub use round2::{Round2, round2};
pub(crate) use scaled::Scaled;
