//! MacLane chains: a frame together with its tower of residue fields.
//!
//! Each value u has one canonical monomial M(u) = p^k·π^j·Π φ_i^(d_i), with 0 ≤ j < e and
//! 0 ≤ d_i < e_i. The residue of a polynomial a is the class of a/M(v(a)). Level i adjoins
//! the class z_i of φ_i^(e_i)/M(e_i·γ_i).

use std::sync::Arc;

use super::input::Ground;
use crate::arith::finite::extension::{Extension, Residue};
use crate::arith::poly::{self, Poly};
use crate::arith::ring::Ring;
use crate::arith::ring::word::WordMod;
use crate::local::Digits;
use crate::local::frame::{Expander, Frame};

/// A slope h/e in lowest terms, in the unit of the chain that it extends.
#[derive(Clone, Copy)]
pub(super) struct Slope {
    pub(super) h: i64,
    pub(super) e: usize,
}

pub(super) struct Chain<K> {
    pub(super) frame: Frame<K>,
    pub(super) field: Extension,
    /// The value of p.
    pub(super) unit: i64,
    /// The class that the last level adjoins, or with no level that of π^e/p.
    root: Residue,
    top: Option<Level<K>>,
}

struct Level<K> {
    below: Arc<Chain<K>>,
    slope: Slope,
    /// 1/h mod e.
    inverse: i64,
    f: usize,
}

impl<K> Level<K> {
    /// The exponent of this level's key in M(value), and the value left for the levels below.
    fn split(&self, value: i64) -> (usize, i64) {
        let e = self.slope.e as i64;
        let digit = value.rem_euclid(e) * self.inverse % e;
        (digit as usize, (value - digit * self.slope.h) / e)
    }
}

impl<K: Clone> Chain<K> {
    pub(super) fn new(Ground { residues, ramification, carry }: Ground) -> Arc<Self> {
        let (frame, unit) = (Frame::trivial(), ramification as i64);
        Arc::new(Self { frame, field: residues, unit, root: carry, top: None })
    }

    pub(super) fn extended(self: &Arc<Self>, key: K, slope: Slope, psi: &[Residue]) -> Arc<Self> {
        let (f, (field, root)) = (psi.len() - 1, self.field.adjoin(psi));
        let inverse = match slope.e as u64 {
            1 => 0,
            e => {
                WordMod::new(e).inverse(&(slope.h as u64 % e)).expect("a slope is in lowest terms")
            }
        };
        let top = Level { below: self.clone(), slope, inverse: inverse as i64, f };
        let frame = self.frame.extended(key, slope.h, slope.e, f);
        Arc::new(Self { frame, field, unit: self.unit * slope.e as i64, root, top: Some(top) })
    }

    /// The class of Π M(u)^k over the given (u, k), divided by the canonical monomial of its value.
    pub(super) fn twist(&self, factors: &[(i64, usize)]) -> Residue {
        let Some(level) = &self.top else {
            let exponent =
                |&(value, times): &(i64, usize)| value.rem_euclid(self.unit) * times as i64;
            let carry = factors.iter().map(exponent).sum::<i64>() / self.unit;
            return self.field.pow_word(&self.root, carry as u64);
        };
        let (mut exponent, mut below) = (0, Vec::with_capacity(factors.len() + 1));
        for &(value, times) in factors {
            let (digit, rest) = level.split(value);
            exponent += digit * times;
            below.push((rest, times));
        }
        let carry = exponent / level.slope.e;
        below.push((level.slope.h, carry));
        self.field.mul(&self.field.pow_word(&self.root, carry as u64), &level.below.twist(&below))
    }

    /// What the residue of a coefficient of this value is multiplied by at z^k, on a side of rise h.
    fn twisted(&self, residue: Residue, (value, h, k): (i64, i64, usize), undo: bool) -> Residue {
        if k == 0 || self.unit == 1 || residue.is_zero() {
            return residue;
        }
        let twist = self.twist(&[(value, 1), (h, k)]);
        self.field.mul(&residue, &if undo { self.invert(&twist) } else { twist })
    }

    pub(super) fn invert(&self, residue: &Residue) -> Residue {
        self.field.inverse(residue).expect("the residue is not zero")
    }
}

/// A chain, computing modulo p^digits.
pub(super) struct Modulo<'a, R: Digits> {
    pub(super) ring: &'a R,
    pub(super) expander: Expander<R>,
    pub(super) digits: usize,
    chain: &'a Chain<R::Key>,
}

impl<'a, R: Digits> Modulo<'a, R> {
    pub(super) fn new(ring: &'a R, digits: usize, chain: &'a Chain<R::Key>) -> Self {
        let expander = Expander::over(ring, &chain.frame, |key| ring.image(key));
        Self { ring, expander, digits, chain }
    }

    /// The least value that these digits cannot certify.
    pub(super) fn horizon(&self) -> i64 {
        self.digits as i64 * self.chain.unit
    }

    pub(super) fn coordinates(&self, a: &[R::El]) -> Poly<R> {
        let mut coordinates = poly::padded(a.to_vec(), self.chain.frame.degree());
        self.expander.expand(&mut coordinates);
        coordinates
    }

    /// The value, if it is below the horizon.
    pub(super) fn value(&self, coordinates: &[R::El]) -> Option<i64> {
        self.chain.frame.least_weight(coordinates, self.horizon(), |c| self.ring.value(c))
    }

    /// The residue of a polynomial of this value.
    pub(super) fn residue(&self, a: &[R::El], value: i64) -> Residue {
        self.residue_in(self.chain, &self.coordinates(a), value)
    }

    /// A polynomial with this residue and value, which is at least the largest weight.
    pub(super) fn lift(&self, residue: &Residue, value: i64) -> Poly<R> {
        let mut coordinates = vec![R::El::default(); self.chain.frame.degree()];
        self.lift_in(self.chain, &mut coordinates, residue, value);
        self.expander.contract(&mut coordinates);
        coordinates
    }

    /// The class of a/M(value), where `value` is below the horizon and at most that of a.
    fn residue_in(&self, chain: &Chain<R::Key>, coordinates: &[R::El], value: i64) -> Residue {
        match &chain.top {
            _ if value < 0 => Residue::default(),
            None if self.ring.is_zero(&coordinates[0]) => Residue::default(),
            None => chain.field.element(&self.ring.digit(&coordinates[0], value as usize)),
            Some(level) => {
                let (below, (first, rest)) = (&level.below, level.split(value));
                let coordinates = &coordinates[first * below.frame.degree()..];
                let parts = self.residual_in(below, coordinates, rest, level.slope, level.f);
                below.field.join_blocks(&parts)
            }
        }
    }

    /// The residual polynomial, of this length, of the side that starts at the first block.
    pub(super) fn residual(
        &self,
        blocks: &[R::El],
        value: i64,
        slope: Slope,
        length: usize,
    ) -> Vec<Residue> {
        self.residual_in(self.chain, blocks, value, slope, length)
    }

    fn residual_in(
        &self,
        chain: &Chain<R::Key>,
        blocks: &[R::El],
        value: i64,
        slope: Slope,
        length: usize,
    ) -> Vec<Residue> {
        let m = chain.frame.degree();
        let coefficient = |k: usize| {
            let value = value - k as i64 * slope.h;
            let residue = self.residue_in(chain, &blocks[k * slope.e * m..][..m], value);
            chain.twisted(residue, (value, slope.h, k), false)
        };
        (0..length).map(coefficient).collect()
    }

    /// The leading part of p^shift/a, where a has this value and the quotient is integral.
    pub(super) fn reciprocal(&self, a: &[R::El], value: i64, shift: usize) -> Poly<R> {
        let (chain, rest) = (self.chain, shift as i64 * self.chain.unit - value);
        let twist = chain.twist(&[(value, 1), (rest, 1)]);
        self.lift(&chain.invert(&chain.field.mul(&self.residue(a, value), &twist)), rest)
    }

    /// Sets the coordinates of a polynomial with this residue and value, at least the largest weight.
    fn lift_in(
        &self,
        chain: &Chain<R::Key>,
        coordinates: &mut [R::El],
        residue: &Residue,
        value: i64,
    ) {
        match &chain.top {
            _ if residue.is_zero() => {}
            None => coordinates[0] = self.ring.term(&chain.field.digits(residue), value as usize),
            Some(level) => {
                let (below, (first, rest)) = (&level.below, level.split(value));
                let parts = below.field.blocks(residue).into_iter();
                let blocks = &mut coordinates[first * below.frame.degree()..];
                self.lift_residual_in(below, blocks, parts, rest, level.slope);
            }
        }
    }

    fn lift_residual_in(
        &self,
        chain: &Chain<R::Key>,
        blocks: &mut [R::El],
        residual: impl Iterator<Item = Residue>,
        value: i64,
        slope: Slope,
    ) {
        let m = chain.frame.degree();
        for (k, residue) in residual.enumerate() {
            let value = value - k as i64 * slope.h;
            let residue = chain.twisted(residue, (value, slope.h, k), true);
            self.lift_in(chain, &mut blocks[k * slope.e * m..][..m], &residue, value);
        }
    }

    /// The expansion in φ of a monic polynomial with one side of this slope and residual polynomial ψ.
    pub(super) fn representative(&self, slope: Slope, psi: &[Residue]) -> Poly<R> {
        let (chain, f) = (self.chain, psi.len() - 1);
        let leading = chain.twist(&[(slope.h, f)]);
        let lower = psi[..f].iter().map(|c| chain.field.mul(c, &leading));
        let mut blocks = vec![R::El::default(); slope.e * f * chain.frame.degree()];
        self.lift_residual_in(chain, &mut blocks, lower, f as i64 * slope.h, slope);
        self.expander.contract(&mut blocks);
        blocks.push(self.ring.one());
        blocks
    }
}
