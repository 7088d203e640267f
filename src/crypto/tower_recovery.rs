//! Recovering θ, π and G when ζ = θ + π, as the conclusion of Zhang and Deng's paper foresees.
//!
//! Nothing has to be guessed. θ ≡ ζ modulo the maximal ideal, so Newton's iteration from ζ finds the
//! root θ of any H that reduces to φ; for a root of unity, that is the Teichmüller lift of ζ. Then
//! G(y) is the factor of F(θ + y) that reduces to y^e.

use dashu_int::ops::BitTest;
use dashu_int::{IBig, UBig};

use super::{PublicKey, Shape};
use crate::arith::poly::quotient::{Quotient, div_rem};
use crate::arith::poly::radix::Radix;
use crate::arith::poly::{self, Poly};
use crate::arith::ring::{Modular, Ring, with_ring};
use crate::construct::{lift_factor, residue_inverse, root_near_generator};
use crate::error::Result;
use crate::number::bivariate::Bivariate;
use crate::number::polynomial::Polynomial;

/// The most bits of p^f at which H is lifted as a factor of t^(p^f − 1) − 1, one squaring a bit.
const MAX_ORDER_BITS: usize = 1 << 16;

/// A tower in which the key's generator ζ is θ + π. All of it is modulo p^N.
///
/// The key determines θ only modulo p. If f > 1 and the uniformizer's polynomial φ gives a G
/// without t, H is φ; otherwise θ is the Teichmüller lift of ζ. So for the paper's fields these are
/// the H and G that were used.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PlainTower {
    /// H, the minimal polynomial of θ.
    pub unramified: Polynomial,
    /// G, the minimal polynomial of π over Q_p(θ).
    pub eisenstein: Bivariate,
    /// θ as a polynomial in ζ.
    pub theta: Polynomial,
    /// π as a polynomial in ζ.
    pub pi: Polynomial,
}

/// The tower, if the key shows that its generator is plain.
///
/// At depth 2 or more it is plain just when L holds 1, ζ, …, ζ^(k−1). At depth 1, L does not depend
/// on π, so the only sign is that G(0) has no t modulo p².
pub(super) fn recognise(key: &PublicKey, phi: &Polynomial) -> Result<Option<PlainTower>> {
    let (shape, p, f) = (key.shape(), key.prime(), key.polynomial());
    for j in 1..shape.depth {
        let power: Vec<IBig> = (0..=j).map(|i| u8::from(i == j).into()).collect();
        if !key.span().solve(&power)?.1.iter().all(IBig::is_zero) {
            return Ok(None);
        }
    }
    // φ itself is H for a root of unity of prime order, and for the H that a search finds.
    let (mut h, mut g) = (phi.clone(), eisenstein(shape, f, phi));
    // No choice of θ changes the constant term of G modulo p².
    if shape.depth == 1 && g.coefficients()[0].truncated(p, 2).len() > 1 {
        return Ok(None);
    }
    // At f = 1 every θ gives a G without t, so that says nothing for φ.
    let is_doubtful = g.involves_t() || (shape.f == 1 && *phi != Polynomial::variable());
    if is_doubtful && shape.f * p.bit_len() <= MAX_ORDER_BITS {
        h = lift_factor(p, &(p.pow(shape.f) - UBig::ONE), phi, shape.precision)?;
        g = eisenstein(shape, f, &h);
    }
    let theta = root_near_generator(p, &h, f, shape.precision);
    let pi = Polynomial::variable().sub(&theta).truncated(p, shape.precision as i64);
    Ok(Some(PlainTower { unramified: h, eisenstein: g, theta, pi }))
}

/// The minimal polynomial of ζ − θ over Q_p(θ), for the root θ of h.
fn eisenstein(shape: &Shape, f: &Polynomial, h: &Polynomial) -> Bivariate {
    with_ring!(shape.modulus, |base| {
        let ring = Quotient::new(&base, base.reduce_all(h.numerators()));
        let constant = |c| poly::trimmed(vec![base.reduce(c)]);
        let mut shifted: Vec<_> = f.numerators().iter().map(constant).collect();
        // y^(eN) is zero modulo G and p^N, so the later terms of F(θ + y) have no effect.
        let length = shifted.len().min(shape.e * shape.precision + 1);
        let linear = vec![ring.neg(&ring.generator()), ring.one()];
        Radix::new(&ring, linear, shifted.len()).expand(&mut shifted, length);
        shifted.truncate(length);
        // F has θ as a root of order e mod p and no more, so this coefficient is a unit.
        let inverse = residue_inverse(&shape.p, h.numerators(), &base.lift_all(&shifted[shape.e]));
        let g = distinguished(&ring, &poly::trimmed(shifted), base.reduce_all(&inverse), shape);
        Bivariate::new(g.iter().map(|c| Polynomial::lifted(&base, c)).collect())
    })
}

/// The monic factor of a that reduces to y^e (Weierstrass preparation), by Hensel's lemma.
/// `inverse` is that of the coefficient of y^e, modulo p.
fn distinguished<R: Ring>(ring: &R, a: &[R::El], inverse: R::El, shape: &Shape) -> Poly<R> {
    let steps = |target: usize| target.next_power_of_two().ilog2();
    let mut g = poly::padded(Vec::new(), shape.e);
    g.push(ring.one());
    let (mut inverse, mut refinements) = (vec![inverse], steps(shape.e));
    for _ in 0..steps(shape.precision) {
        let (cofactor, rest) = div_rem(ring, a, &g);
        let modulo = Quotient::new(ring, g.clone());
        let (cofactor, two) = (modulo.reduce(cofactor), modulo.reduce_word(2));
        // The first pass takes the inverse from modulo (p, y) to modulo p.
        for _ in 0..std::mem::replace(&mut refinements, 1) {
            inverse = modulo.mul(&inverse, &modulo.sub(&two, &modulo.mul(&inverse, &cofactor)));
        }
        poly::add_assign(ring, &mut g, &modulo.mul(&rest, &inverse));
    }
    g
}
