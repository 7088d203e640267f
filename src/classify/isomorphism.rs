//! Telling fields apart by canonical polynomials, where that is faster than looking for a root.

use super::canonical::Canonical;
use crate::arith::int::{log2, natural_valuation};
use crate::error::{Error, Result};
use crate::field::{Embedding, Field};

/// Whether two reductions cost less than a search that finds no root. As measured, they do in a tame
/// field whose G is long and has conjugates to try. A large Conway polynomial, or wild ramification,
/// turns the balance.
fn is_reduction_faster(field: &Field) -> bool {
    let (p, e, f) = (field.prime(), field.ramification_index(), field.residue_degree());
    natural_valuation(&e.into(), p) == 0 && f > 1 && e >= 12 && f as f64 * log2(p) <= 24.0
}

/// [`Field::isomorphism`], with a faster "no". A map always comes from the search, so that it is the
/// same one in every release.
///
/// # Errors
/// The same.
pub fn find_isomorphism(source: &Field, target: &Field) -> Result<Option<Embedding>> {
    let shape = |field: &Field| (field.prime().clone(), field.degree(), field.residue_degree());
    let is_exact = |field: &Field| field.tower_doubt() == Ok(None);
    if is_reduction_faster(source)
        && shape(source) == shape(target)
        && is_exact(source)
        && is_exact(target)
    {
        match Canonical::of(source).and_then(|own| Ok((own, Canonical::of(target)?))) {
            Ok((own, other)) if own.polynomial != other.polynomial => return Ok(None),
            Ok(_) | Err(Error::Limit(_)) => {}
            Err(error) => return Err(error),
        }
    }
    source.isomorphism(target)
}
