//! The squarefree parts of an exact polynomial over a field, each up to a constant factor.

use crate::arith::poly;
use crate::arith::poly::quotient::{Quotient, div_rem};
use crate::arith::ring::Ring;
use crate::arith::ring::word::WordMod;
use crate::error::{Error, Result};
use crate::field::element::Kind;
use crate::field::exact::Exact;
use crate::field::{Element, Field, Form};
use crate::number::exact;
use crate::number::polynomial::Polynomial;
use crate::runtime::interrupt::checkpoint;

/// The largest prime below 2^62.
const LARGE_PRIME: u64 = (1 << 62) - 57;

/// Each part with its multiplicity.
type Parts = Vec<(Vec<Element>, usize)>;
/// The error `None` says that the field's arithmetic was not exact.
type Exactly<T> = std::result::Result<T, Option<Error>>;

/// Without the leading coefficients that are exactly zero.
pub(super) fn trimmed(mut a: Vec<Element>) -> Result<Vec<Element>> {
    while a.last().map_or(Ok(false), Element::is_exact_zero)? {
        a.pop();
    }
    Ok(a)
}

/// The parts, if every coefficient is rational. That takes a gcd modulo a prime.
pub(super) fn over_rationals(field: &Field, g: &[Element]) -> Result<Option<Parts>> {
    let rational = |c: &Element| match c.kind() {
        Kind::Exact(c) => c.constant(),
        Kind::Approximate(_) => None,
    };
    let all = g.iter().map(rational).collect::<Option<Vec<_>>>();
    let Some(all) = all.filter(|all| all.len() > 1) else { return Ok(None) };
    let part = |(part, times): (Polynomial, usize)| {
        (part.coefficients().map(|c| field.exact(Polynomial::constant(c))).collect(), times)
    };
    let parts = exact::squarefree(&Polynomial::from_rationals(all)?.monic())?;
    Ok(Some(parts.into_iter().map(part).collect()))
}

/// The parts by Euclid's algorithm, or `None` if the field's arithmetic on g is not exact.
pub(super) fn parts(g: &[Element]) -> Result<Option<Parts>> {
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
    let term =
        |(c, k): (&Element, u64)| exactly(c.mul(&c.field().exact(Polynomial::from_integers([k]))));
    let slope = g.iter().zip(0..).skip(1).map(term).collect::<Exactly<Vec<_>>>()?;
    let mut repeated = gcd(g.to_vec(), slope)?;
    if repeated.len() == 1 {
        return Ok(vec![(g.to_vec(), 1)]);
    }
    let (mut distinct, mut parts, mut times) = (divide(g, &repeated)?.0, Vec::new(), 1);
    while distinct.len() > 1 {
        let more = gcd(repeated.clone(), distinct.clone())?;
        parts.push((divide(&distinct, &more)?.0, times));
        (repeated, distinct, times) = (divide(&repeated, &more)?.0, more, times + 1);
    }
    Ok(parts)
}

fn exactly(a: Result<Element>) -> Exactly<Element> {
    Some(a?).filter(Element::is_exact).ok_or(None)
}

fn scaled(a: &[Element], by: &Element) -> Exactly<Vec<Element>> {
    a.iter().map(|c| exactly(c.mul(by))).collect()
}

/// Each divisor is made monic where its leading coefficient has an exact inverse.
fn gcd(mut a: Vec<Element>, mut b: Vec<Element>) -> Exactly<Vec<Element>> {
    while let Some(top) = b.last() {
        if b.len() == 1 {
            return Ok(vec![top.field().exact(Polynomial::one())]);
        }
        if let Ok(inverse) = exactly(top.inverse()) {
            b = scaled(&b, &inverse)?;
        }
        let remainder = divide(&a, &b)?.1;
        (a, b) = (b, remainder);
    }
    Ok(a)
}

/// The quotient and remainder by b of a times a power of the leading coefficient of b.
fn divide(a: &[Element], b: &[Element]) -> Exactly<(Vec<Element>, Vec<Element>)> {
    let (top, lower) = b.split_last().expect("the divisor is not zero");
    let is_monic = exactly(top.sub(&top.field().exact(Polynomial::one())))?.is_exact_zero()?;
    let (mut quotient, mut rest) = (Vec::new(), a.to_vec());
    while let Some(start) = rest.len().checked_sub(b.len()) {
        checkpoint();
        let digit = rest.remove(rest.len() - 1);
        if !is_monic {
            (quotient, rest) = (scaled(&quotient, top)?, scaled(&rest, top)?);
        }
        for (c, term) in rest[start..].iter_mut().zip(scaled(lower, &digit)?) {
            *c = exactly(c.sub(&term))?;
        }
        quotient.push(digit);
    }
    quotient.reverse();
    Ok((quotient, trimmed(rest)?))
}
