//! The OM algorithm (MacLane; Guàrdia, Montes and Nart): the factors of a polynomial over a local
//! field, each with its invariants and an Okutsu frame.
//!
//! The work is done on an integral g(y), modulo a power of p that grows until each decision is
//! certain. [`Input`] is what it needs to know of g. Over Q_p, g is monic and y = p^s·x.

mod analysis;
mod branch;
mod chain;
mod digit_search;
mod input;
mod invariants;
mod lifting;
mod node;
mod polygon;
mod round2;
mod scaled;
#[cfg(test)]
pub(crate) mod tests;
mod tree;
mod uniformizer;
mod unscaled;

pub(crate) use analysis::analyze_irreducible;
pub use analysis::{Analysis, Factor, analyze};
pub(crate) use analysis::{Goal, analyze_for};
pub(crate) use branch::Branch;
pub(crate) use input::{Ground, Input, Setback, Width};
pub(crate) use polygon::lower_hull;
pub use polygon::{NewtonPolygon, Side};
pub use round2::{Round2, round2};
pub(crate) use scaled::Scaled;
pub(crate) use tree::{Known, Stop, Wanted, grow};
