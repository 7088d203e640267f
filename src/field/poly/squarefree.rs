//! The squarefree parts of an exact polynomial over a field, each up to a constant factor.

use super::arithmetic::over_rationals;
use crate::arith::poly;
use crate::arith::poly::quotient::{Quotient, div_rem};
use crate::arith::ring::Ring;
use crate::arith::ring::word::WordMod;
use crate::error::{Error, Result};
use crate::field::element::Kind;
use crate::field::element::exact::Exact;
use crate::field::{Element, Field, Form, Working};
use crate::number::exact;
use crate::runtime::interrupt::checkpoint;

/// The largest prime below 2^62.
const LARGE_PRIME: u64 = (1 << 62) - 57;

/// Each part with its multiplicity.
type Parts = Vec<(Vec<Element>, usize)>;
/// The error `None` says that the field's arithmetic was not exact.
type Exactly<T> = std::result::Result<T, Option<Error>>;

/// The parts, if every coefficient is rational. That takes a gcd modulo a prime.
pub(super) fn of_rationals(field: &Field, g: &[Element]) -> Result<Option<Parts>> {
    let Some(g) = over_rationals(g)?.filter(|g| g.len() > 1) else { return Ok(None) };
    let part = |(part, times)| (Working::usual(field).constants(&part), times);
    Ok(Some(exact::squarefree(&g.monic())?.into_iter().map(part).collect()))
}

/// The parts by Euclid's algorithm, or `None` if the field's arithmetic on g is not exact.
pub(in crate::field) fn parts(g: &[Element]) -> Result<Option<Parts>> {
    if is_squarefree_modulo_a_prime(g)? {
        return Ok(Some(vec![(g.to_vec(), 1)]));
    }
    match musser(g) {
        Ok(parts) => Ok(Some(parts)),
        Err(None | Some(Error::Precision(_))) => Ok(None),
        Err(Some(error)) => Err(error),
    }
}

/// Whether Euclid's algorithm on g and g′ ends in a unit, modulo one large prime. Then their
/// resultant is not zero, and the long rational numbers of the exact algorithm are spared.
fn is_squarefree_modulo_a_prime(g: &[Element]) -> Result<bool> {
    let (field, prime) = (g[0].field(), WordMod::new(LARGE_PRIME));
    let modulus = field.exact_modulus().and_then(|modulus| modulus.image(&prime));
    let Some(ring) = modulus.map(|modulus| Quotient::new(&prime, modulus)) else {
        return Ok(false);
    };
    let mut a = Vec::new();
    for c in g {
        let c = c.in_form(Form::X)?;
        let Kind::Exact(Exact::X(c)) = c.kind() else { return Ok(false) };
        let Some(image) = field.in_y(c).image(&prime) else { return Ok(false) };
        a.push(ring.reduce(image));
    }
    let mut b = poly::derivative(&ring, &a);
    if b.len() + 1 < g.len() {
        return Ok(false);
    }
    while let Some(inverse) = b.last().and_then(|top| ring.inverse(top)) {
        checkpoint();
        if b.len() == 1 {
            return Ok(true);
        }
        b = poly::scale(&ring, &b, &inverse);
        let remainder = div_rem(&ring, &a, &b).1;
        (a, b) = (b, remainder);
    }
    Ok(false)
}

/// Musser's algorithm takes only gcds and quotients, so constant factors do not disturb it.
fn musser(g: &[Element]) -> Exactly<Parts> {
    let at = &Working::usual(g[0].field());
    let mut repeated = gcd(at, g.to_vec(), at.derivative(g)?)?;
    if repeated.len() == 1 {
        return Ok(vec![(g.to_vec(), 1)]);
    }
    let (mut distinct, mut parts, mut times) = (quotient(at, g, &repeated)?, Vec::new(), 1);
    while distinct.len() > 1 {
        let more = gcd(at, repeated.clone(), distinct.clone())?;
        parts.push((quotient(at, &distinct, &more)?, times));
        (repeated, distinct, times) = (quotient(at, &repeated, &more)?, more, times + 1);
    }
    Ok(parts)
}

fn exactly(a: Vec<Element>) -> Exactly<Vec<Element>> {
    Some(a).filter(|a| a.iter().all(Element::is_exact)).ok_or(None)
}

fn quotient(at: &Working<'_>, a: &[Element], b: &[Element]) -> Exactly<Vec<Element>> {
    let [quotient, _] = at.pseudo_divide(a, b)?;
    exactly(quotient)
}

/// Each divisor is made monic where its leading coefficient has an exact inverse.
fn gcd(at: &Working<'_>, mut a: Vec<Element>, mut b: Vec<Element>) -> Exactly<Vec<Element>> {
    while !b.is_empty() {
        if b.len() == 1 {
            return Ok(vec![at.field.integer(1)]);
        }
        b = exactly(at.monic(&b)?.0).unwrap_or(b);
        let [_, remainder] = at.pseudo_divide(&a, &b)?;
        (a, b) = (b, exactly(remainder)?);
    }
    Ok(a)
}
