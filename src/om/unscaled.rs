//! A leaf of the scaled g, moved to a polynomial whose coefficients are as short as the input's.
//!
//! Scaling by p^s adds about s·n digits to the value of each cofactor, and Newton's iteration pays
//! for them three times. But it needs only the roots of its own factor to be integral: so they are
//! in the primitive multiple of F itself, or else their inverses are in the reverse of that.

use super::branch::Branch;
use super::input::Input;
use super::scaled::Scaled;
use super::tree::{Known, Stop};
use crate::error::Result;
use crate::number::polynomial::Polynomial;

pub(super) struct Unscaled {
    /// It is primitive, and has no scale and no error terms.
    pub(super) input: Scaled,
    pub(super) leaf: Branch,
    /// If the roots were inverted, the valuation of the product of the inverses.
    pub(super) inverted: Option<i64>,
}

impl Branch {
    /// `None` if there is nothing to gain, or the key is too far from a root to be inverted.
    pub(super) fn unscaled(&self, input: &Scaled) -> Result<Option<Unscaled>> {
        let (p, s, frame) = (&input.p, input.scale, self.frame());
        let (n, m, unit) = (input.degree() as i64, frame.degree() as i64, frame.unit());
        if s == 0 || m == n {
            return Ok(None);
        }
        let x = self.value_of_roots(input).ceiling_in(frame.ramification).map(|y| y - s * unit);
        // The value of 1/x, where that is positive.
        let z = x.map_or(0, |x| (-x).max(0));
        if z > 0 && self.key == Polynomial::variable() {
            return Ok(None);
        }
        let (mut g, mut key) = (input.g.rescaled(p, -s * n, s), self.key.rescaled(p, -s * m, s));
        let content = g.content_valuation(p).unwrap_or(0);
        g = g.rescaled(p, -content, 0);
        if z > 0 {
            (g, key) = (g.reversed(g.len(), g.len()), key.reversed(key.len(), key.len()).monic());
        }
        // The key is as close to the factor as the frame is fine, so its own frame will do.
        let own = |g| Scaled { p: p.clone(), scale: 0, g, errors: Vec::new() };
        let chain = match own(key.clone()).tree(Known::Irreducible(None)) {
            Ok(tree) => tree.leaves[0].branch(input)?.chain.clone(),
            Err(Stop::Failed(error)) => return Err(error),
            Err(_) => unreachable!("a key is exact and irreducible"),
        };
        let mut leaf = self.with_key(key);
        leaf.chain = chain;
        leaf.cut = (self.cut - s * m * unit + 2 * m * z).max(0);
        leaf.height = self.height - (s * (n - m) + content) * unit + (n - 2 * m) * z;
        Ok(Some(Unscaled { input: own(g), leaf, inverted: (z > 0).then_some(m * z / unit) }))
    }
}
