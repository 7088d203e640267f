//! The attack: a secret key from a public one.

use super::tower_recovery::{self, PlainTower};
use super::{PublicKey, SecretKey};
use crate::error::{Result, ensure, error};
use crate::number::polynomial::Polynomial;
use crate::om::{Analysis, analyze};

/// What [`recover`] found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Recovery {
    /// The secret key, which holds the uniformizer. It equals the one that was made with the
    /// public key.
    pub secret_key: SecretKey,
    /// e, from F alone.
    pub ramification_index: usize,
    /// f, from F alone.
    pub residue_degree: usize,
    /// θ, π and their polynomials, if the generator is plain.
    pub tower: Option<PlainTower>,
}

/// Breaks a key, whatever its e, f and generator, from F, the basis and the depth. ρ is not used.
///
/// The OM algorithm gives a frame of F, and with it an orthogonal basis of the field. Inverting the
/// leading coordinates of the public basis then orthogonalises the lattice. The cost is O(m³)
/// operations mod p, and m divisions of polynomials.
///
/// # Errors
/// If the key is damaged, so that F or the basis is not what [`keygen`](super::keygen) makes.
pub fn recover(key: &PublicKey) -> Result<Recovery> {
    let (p, shape) = (key.prime(), key.shape());
    let analysis = analyze(p, &key.polynomial().clone().into())?;
    let damaged = "the public key is damaged";
    ensure!(analysis.is_irreducible(), Invalid, "{damaged}: F is reducible over Q_p");
    let factor = &analysis.factors()[0];
    let (e, f) = (factor.ramification_index(), factor.residue_degree());
    ensure!(e == shape.e, Invalid, "{damaged}: F has e = {e}, but the sizes call for {}", shape.e);
    let phi = radical(&analysis)
        .ok_or_else(|| error!(Invalid, "{damaged}: the powers of ζ do not span the integers"))?;
    let phi = phi.numerators().to_vec();
    let secret_key = SecretKey::new(key.clone(), phi, None).map_err(|cause| cause.at(damaged))?;
    let tower = tower_recovery::recognise(key, secret_key.uniformizer())?;
    Ok(Recovery { secret_key, ramification_index: e, residue_degree: f, tower })
}

/// The φ with F ≡ φ^e mod p, if F is irreducible and the powers of its root span the integers.
pub(super) fn radical(analysis: &Analysis) -> Option<Polynomial> {
    let spans = analysis.is_irreducible() && analysis.index() == Some(0);
    Some(spans.then(|| analysis.scaled_frame())?.keys.last()?.truncated(analysis.prime(), 1))
}
