//! Deciding isomorphism by canonical polynomials, where that is faster than looking for a root.

use dashu_int::IBig;

use super::canonical::Canonical;
use super::residues::{reduced, value_at};
use crate::arith::int::{log2, natural_valuation};
use crate::arith::ring::Ring;
use crate::error::{Error, Result};
use crate::field::{Embedding, Field};
use crate::local::{Digits, Local};

/// Whether two reductions cost less than a search for a root. As measured, they do in a tame field
/// whose residue degree is large, or whose G is long and has conjugates to try. A large Conway
/// polynomial, or wild ramification, turns the balance.
fn is_reduction_faster(field: &Field) -> bool {
    let (p, e, f) = (field.prime(), field.ramification_index(), field.residue_degree());
    let is_long = f > 1 && e >= 12 && f as f64 * log2(p) <= 24.0;
    natural_valuation(&e.into(), p) == 0 && (f >= 48 || is_long)
}

/// [`Field::isomorphism`], by whichever way is faster.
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
        match by_reduction(source, target) {
            Err(Error::Limit(_)) => {}
            found => return found,
        }
    }
    source.isomorphism(target)
}

/// The map that takes one root of the canonical polynomial to the other. With α for that root, it
/// writes π on the powers of ν(α) as far as the last break.
pub(super) fn by_reduction(source: &Field, target: &Field) -> Result<Option<Embedding>> {
    let (from, to) = (Canonical::of(source)?, Canonical::of(target)?);
    if from.polynomial != to.polynomial {
        return Ok(None);
    }
    let (e, basin) = (source.ramification_index(), from.basin()?);
    let (digits, known) = (basin.known.div_ceil(e), if e == 1 { 1 } else { basin.known });
    let (own, other) = (source.tower_ring(digits)?, target.tower_ring(digits)?);
    let (rough, image) = (from.rough_root()?, to.rough_root()?);

    let (k, residues) = (source.residues()?, target.residues()?);
    let theta = value_at(residues, &rough.theta, &reduced(residues, &image.t));
    let theta = other.element(&Vec::from_iter(residues.digits(&theta).into_iter().map(IBig::from)));
    let theta =
        other.integer_root(source.unramified(other.digits())?.numerators(), &theta, digits * e);

    let (step, other_step) = (from.nu_at_root(&own, &rough)?, to.nu_at_root(&other, &image)?);
    let (mut power, mut other_power) = (own.one(), other.one());
    let (mut rest, mut pi) = (own.of_rows([Vec::new(), own.one()]), Vec::new());
    for value in 1..known {
        crate::runtime::interrupt::checkpoint();
        (power, other_power) = (own.mul(&power, &step), other.mul(&other_power, &other_step));
        let [above, below] = [&rest, &power].map(|a| k.element(&own.digit(a, value)));
        let digit = k.mul(&above, &k.inverse(&below).expect("ν(α) is a uniformizer"));
        let digit = Vec::from_iter(k.digits(&digit).into_iter().map(IBig::from));
        rest = own.sub(&rest, &own.mul(&own.element(&digit), &power));
        let digit = other.evaluate(&[&other.element(&digit)], &theta).swap_remove(0);
        pi = other.add(&pi, &other.mul(&digit, &other_power));
    }
    let theta = target.of_tower_ring(&other, theta, 0, 1)?;
    let pi = target.of_tower_ring(&other, pi, 0, known as i64)?;
    Embedding::from_images(source, Some(&theta).filter(|_| source.residue_degree() > 1), &pi)
        .map(Some)
}
