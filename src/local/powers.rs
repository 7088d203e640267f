//! O on the powers of a root y of a monic integral polynomial g.
//!
//! Z_p\[y\] may be smaller than O, but it holds p^c·O for the `guard` c. So the coordinates are the
//! coefficients of p^c·a, modulo p^(digits + 2c). A product of two is divided by p^c, after which it
//! is right modulo p^(digits + c)·Z_p\[y\]. That is an error in p^digits·O: no digit is lost.

use std::ops::Range;
use std::panic::RefUnwindSafe;
use std::sync::Arc;

use dashu_int::IBig;

use super::flat_ring::{Basis, FlatRing};
use super::{FrameTables, Local};
use crate::arith::finite::field_inverse;
use crate::arith::poly::quotient::flatten;
use crate::arith::poly::remainder::FlatModulus;
use crate::arith::ring::big::BigMod;
use crate::arith::ring::flat::Flat;
use crate::arith::ring::{Modular, Ring};
use crate::number::polynomial::Polynomial;

/// Takes a polynomial in y that is a unit to one that is its inverse modulo π.
pub(crate) type LeadingInverse =
    Arc<dyn Fn(&Polynomial) -> Polynomial + Send + Sync + RefUnwindSafe>;

pub(super) struct Powers {
    g: FlatModulus,
    tables: Arc<FrameTables>,
    /// Needed only where the guard is not 0.
    leading_inverse: Option<LeadingInverse>,
}

impl FlatRing {
    /// g has the frame of `tables`, and is right to `digits` and twice the frame's depth.
    pub(crate) fn powers(
        digits: usize,
        g: &Polynomial,
        tables: &Arc<FrameTables>,
        leading_inverse: Option<LeadingInverse>,
    ) -> Self {
        Self::new(tables.prime(), digits, tables.depth(), |scalars| {
            let mut low = scalars.reduce_all(&g.numerators()[..g.len() - 1]);
            if !g.is_integral() {
                let inverse =
                    crate::arith::int::inverse_modulo(g.denominator(), &scalars.modulus());
                let inverse = IBig::from(inverse.expect("g is p-integral"));
                low = scalars.scaled(&low, &scalars.reduce_all(&[inverse]));
            }
            let g = FlatModulus::new(scalars, low, 1);
            Basis::Powers(Powers { g, tables: tables.clone(), leading_inverse })
        })
    }

    /// On the powers of y, the polynomial part of g·Σ s_k/y^(k+1), for n terms s_k.
    pub(crate) fn numerator(&self, terms: &[IBig]) -> Vec<u64> {
        let scalars = self.scalars();
        let Basis::Powers(powers) = self.basis() else { unreachable!("a tower has no g") };
        let terms = scalars.reduce_all(terms);
        let backwards = scalars.reversed(&terms);
        let low = scalars.mul(powers.g.low(), &backwards);
        // The leading 1 of g adds the terms themselves.
        let mut part = backwards;
        scalars.add(&mut part, &low[terms.len()..]);
        self.shifted(&part, self.guard() as i64)
    }

    /// On the powers of y, the value of a flat polynomial of any degree.
    pub(crate) fn remainder(&self, a: Vec<u64>) -> Vec<u64> {
        match self.basis() {
            Basis::Powers(powers) => powers.g.reduced(a),
            Basis::Tower(_) => unreachable!("a tower takes rows"),
        }
    }
}

impl Powers {
    pub(super) fn over(&self, scalars: &Flat) -> Self {
        let leading_inverse = self.leading_inverse.clone();
        Self { g: self.g.over(scalars), tables: self.tables.clone(), leading_inverse }
    }

    pub(super) fn degree(&self) -> usize {
        self.tables.frame().degree()
    }

    pub(super) fn ramification(&self) -> usize {
        self.tables.frame().ramification
    }

    pub(super) fn guard(&self) -> usize {
        self.tables.depth()
    }

    /// Whether the content of a polynomial gives its valuation rounded down, but not its value.
    pub(super) fn level_is_content(&self) -> bool {
        self.guard() == 0 && !self.tables.is_monomial()
    }

    pub(super) fn value(&self, ring: &FlatRing, a: &[u64]) -> Option<usize> {
        let (scalars, p, e) = (ring.scalars(), ring.prime(), self.ramification());
        if self.guard() > 0 {
            let value = self.tables.value(&Polynomial::integral(scalars.lift_all(a)))?;
            return Some(value as usize - self.guard() * e);
        }
        let (content, place) = scalars.least_valuation(a, p)?;
        if self.tables.is_monomial() {
            return Some(content * e + self.tables.frame().weights[place] as usize);
        }
        let (residues, mut primitive) = (Flat::new(p), a.to_vec());
        if content > 0 {
            scalars.divide(&mut primitive, &p.pow(content));
        }
        let leading = residues.lift_all(&residues.convert(scalars, &primitive));
        Some(content * e + self.tables.value(&Polynomial::integral(leading))? as usize)
    }

    /// Where y is a uniformizer, the high powers of y count for nothing at a low value.
    pub(super) fn truncated(&self, ring: &FlatRing, mut a: Vec<u64>, value: usize) -> Vec<u64> {
        if self.guard() == 0 && self.tables.is_monomial() && self.ramification() > value {
            a.truncate(value * ring.scalars().width());
        }
        ring.scalars().trimmed(a)
    }

    pub(super) fn uniformizer_power(&self, ring: &FlatRing, k: usize) -> Vec<u64> {
        let scaled = self.tables.scaled_uniformizer(ring.digits() + 2 * self.guard());
        ring.pow_word(&ring.element(&scaled), k as u64)
    }

    pub(super) fn residual_inverse(&self, ring: &FlatRing, a: &[u64]) -> Option<Vec<u64>> {
        let (scalars, p, guard) = (ring.scalars(), ring.prime(), self.guard() as i64);
        if let Some(leading_inverse) = self.leading_inverse.as_ref().filter(|_| guard > 0) {
            self.value(ring, a).filter(|&value| value == 0)?;
            let unit = Polynomial::integral(scalars.lift_all(a)).rescaled(p, -guard, 0);
            return Some(ring.element(leading_inverse(&unit).rescaled(p, guard, 0).numerators()));
        }
        // The last key, or g itself if there is no ramification, is irreducible mod p.
        match self.tables.frame().keys.last().filter(|_| self.ramification() > 1) {
            Some(key) => {
                inverse_modulo(ring, &scalars.reduce_all(&key.numerators()[..key.len() - 1]), a)
            }
            None => inverse_modulo(ring, self.g.low(), a),
        }
    }

    pub(super) fn only_modulus(&self) -> Option<&FlatModulus> {
        Some(&self.g)
    }

    pub(super) fn product(&self, ring: &FlatRing, a: &[u64], b: &[u64]) -> Vec<u64> {
        ring.unscaled(self.g.reduced(ring.scalars().mul(a, b)))
    }

    /// Some coefficients of a product of polynomials over the ring.
    pub(super) fn products(
        &self,
        ring: &FlatRing,
        a: &[Vec<u64>],
        b: &[Vec<u64>],
        wanted: Range<usize>,
    ) -> Vec<Vec<u64>> {
        let scalars = ring.scalars();
        let longest = |a: &[Vec<u64>]| a.iter().map(Vec::len).fold(scalars.width(), usize::max);
        let stride = longest(a) + longest(b) - scalars.width();
        let mut product = scalars.mul(&flatten(a, stride), &flatten(b, stride));
        let blocks = product.chunks_mut(stride).take(wanted.end).skip(wanted.start);
        blocks.map(|block| ring.unscaled(self.g.reduce(block).to_vec())).collect()
    }
}

/// 1/a modulo p and the monic irreducible polynomial with these lower coefficients.
pub(super) fn inverse_modulo(ring: &FlatRing, low: &[u64], a: &[u64]) -> Option<Vec<u64>> {
    let (scalars, residues) = (ring.scalars(), Flat::new(ring.prime()));
    let [mut h, a] = [low, a].map(|x| residues.convert(scalars, x));
    h.extend(residues.reduce_all(&[IBig::ONE]));
    if let Flat::Word(field) = &residues {
        return Some(scalars.convert(&residues, &field_inverse(field, &h, &a)?));
    }
    let field = BigMod::new(ring.prime().clone());
    let [h, a] = [h, a].map(|x| field.reduce_all(&residues.lift_all(&x)));
    Some(ring.element(&field.lift_all(&field_inverse(&field, &h, &a)?)))
}
