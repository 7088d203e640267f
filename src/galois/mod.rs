//! Galois groups and subfields.
//!
//! | To get | Call |
//! |---|---|
//! | The [`GaloisGroup`] of a field, or of any polynomial | [`Field::galois_group`](crate::Field::galois_group), [`Analysis::galois_group`](crate::Analysis::galois_group) |
//! | The same over a field | [`Embedding::galois_group`], [`PolynomialOver::galois_group`](crate::PolynomialOver::galois_group) |
//! | The [`Subfields`] | [`Field::subfields`](crate::Field::subfields), [`Embedding::intermediate_fields`] |
//! | A field's own [`AutomorphismGroup`] | [`Field::automorphism_group`](crate::Field::automorphism_group) |

mod automorphisms;
mod closure;
pub(crate) mod documents;
mod group;
mod subfields;
#[cfg(test)]
mod tests;

pub use automorphisms::AutomorphismGroup;
pub use group::GaloisGroup;
pub use subfields::Subfields;

use crate::local::{FlatRing, Local};
use crate::{Embedding, Result};

/// The images of θ and π in a tower ring of the target, and the value up to which they are right.
/// That is at most these digits. The θ of a source with f = 1 counts as zero.
fn images(map: &Embedding, ring: &FlatRing, digits: usize) -> Result<([Vec<u64>; 2], usize)> {
    let wanted = (digits * ring.ramification()) as i64;
    let (own, has_theta) = (map.in_rings(wanted)?, map.source().residue_degree() > 1);
    let theta = match &own.theta {
        _ if !has_theta => Vec::new(),
        Some(theta) => ring.convert(&own.target, theta),
        None => ring.element(&[0.into(), 1.into()]),
    };
    let known = map.doubt()?.map_or(wanted, |doubt| doubt.clamp(0, wanted));
    Ok(([theta, ring.convert(&own.target, &own.pi)], known as usize))
}
