//! One branch of the tree: its polygon, and the step from it to a child.

use std::sync::Arc;

use super::chain::{Chain, Modulo, Slope};
use super::input::{Doubt, Input, with_digits};
use super::polygon::{self, Point};
use crate::arith::finite::extension::Residue;
use crate::arith::poly::radix::Radix;
use crate::error::Result;
use crate::local::Digits;
use crate::local::frame::Frame;
use crate::number::polynomial::Polynomial;
use crate::number::valuation::Valuation;

/// Plain refinements in a row before Newton's step, which costs several, is tried.
const PATIENCE: usize = 3;

/// The roots of g at which the key has a value above `cut`. Values are in the unit of the chain.
#[derive(Clone)]
pub(crate) struct Branch<K = Polynomial> {
    pub(super) chain: Arc<Chain<K>>,
    pub(super) key: K,
    /// The number of those roots, over the degree of the key. At 1, they are one irreducible factor.
    pub(super) length: usize,
    pub(super) cut: i64,
    /// The value of the coefficient of key^length in g.
    pub(super) height: i64,
    /// A lower bound on the value of y, and the doubt there. The root of the tree has none.
    pub(super) origin: Option<(Valuation, Doubt)>,
    pub(super) digits: usize,
    /// The refinements since this branch last split, and its cut at that time.
    pub(super) streak: (usize, i64),
}

/// A side of a polygon, as its children see it.
#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub(super) slope: Slope,
    /// Its height at 0, in the unit that the slope makes.
    pub(super) line: i64,
    pub(super) origin: (Valuation, Doubt),
}

/// The polygon of a branch. A first side of length 1 is one factor whatever its slope, so its left
/// end need not be known.
pub(super) struct Survey {
    pub(super) points: Vec<Point>,
    /// The right end of such a side.
    pub(super) lone: Option<Point>,
    /// The ends and the residual polynomial of each other side.
    pub(super) sides: Vec<(Point, Point, Vec<Residue>)>,
}

impl<K: Clone> Branch<K> {
    pub(crate) fn frame(&self) -> &Frame<K> {
        &self.chain.frame
    }

    pub(crate) fn key(&self) -> &K {
        &self.key
    }

    pub(super) fn with_key(&self, key: K) -> Self {
        Self { key, ..self.clone() }
    }

    /// `None` if these digits do not decide the polygon.
    pub(super) fn survey<R: Digits<Key = K>>(&self, g: &K, at: &Modulo<R>) -> Option<Survey> {
        let m = self.chain.frame.degree();
        let mut blocks = at.ring.expansion(g, &self.key, self.length + 1);
        at.expander.expand(&mut blocks);
        let point = |(j, block)| Some((j, at.value(block)?));
        let points: Vec<Point> = blocks.chunks(m).enumerate().filter_map(point).collect();
        // The hull falls, so the unknown points right of a known one lie above it.
        let mut hull = polygon::lower_hull(&points);
        match hull[..] {
            [(0, _), (1, _), ..] => drop(hull.remove(0)),
            [(0, _), ..] => {}
            [a @ (1, _), b, ..] if polygon::is_steeper(((0, at.horizon()), a), (a, b)) => {}
            _ => return None,
        }
        let side = |ends: &[Point]| {
            let (start, end, slope) = (ends[0], ends[1], polygon::slope(ends[0], ends[1]));
            let length = (end.0 - start.0) / slope.e + 1;
            (start, end, at.residual(&blocks[start.0 * m..], start.1, slope, length))
        };
        let (lone, sides) = (hull.first().copied().filter(|a| a.0 == 1), hull.windows(2).map(side));
        Some(Survey { points, lone, sides: sides.collect() })
    }

    /// A key for the roots with this slope and residual factor, with no digit that it does not need.
    fn representative<I: Input<Key = K>>(
        &self,
        input: &I,
        slope: Slope,
        psi: &[Residue],
    ) -> Result<K> {
        let digits = ((psi.len() as i64 - 1) * slope.h / self.chain.unit) as usize + 1;
        with_digits!(input, digits, |ring| {
            let mut key = Modulo::new(&ring, digits, &self.chain).representative(slope, psi);
            Radix::new(&ring, ring.image(&self.key), key.len()).contract(&mut key);
            Ok(ring.key(&key, digits))
        })
    }

    /// The part of this branch that has this slope and factor.
    pub(super) fn child<I: Input<Key = K>>(
        &self,
        input: &I,
        Edge { slope, line, origin }: Edge,
        (psi, length): &(Vec<Residue>, usize),
    ) -> Result<Self> {
        let growth = slope.e * (psi.len() - 1);
        let chain = match growth {
            1 => self.chain.clone(),
            _ => self.chain.extended(self.key.clone(), slope, psi),
        };
        let key = match input.whole().filter(|_| chain.frame.degree() == input.degree()) {
            Some(g) => g.clone(),
            None => self.representative(input, slope, psi)?,
        };
        let cut = growth as i64 * slope.h;
        let streak = match (growth, *length == self.length) {
            (1, true) => (self.streak.0 + 1, self.streak.1),
            _ => (0, cut),
        };
        let (length, height, origin) = (*length, line - *length as i64 * cut, Some(origin));
        let mut child =
            Self { chain, key, length, cut, height, origin, digits: self.digits, streak };
        if streak.0 >= PATIENCE {
            child.leap(input, cut - streak.1)?;
        }
        Ok(child)
    }
}
