//! A uniformizer of the field L of a leaf, read off its frame.

use super::branch::Branch;
use super::chain::Modulo;
use super::input::{Input, with_digits};
use crate::arith::int::ceiling_div;
use crate::arith::ring::Ring;
use crate::error::Result;
use crate::local::Digits;

impl<K: Clone> Branch<K> {
    /// a and s, for which a/(p^s·y^power) is a uniformizer of L.
    ///
    /// The leaf has degree 2 or more, and `power` is below that degree.
    pub(crate) fn uniformizer<I: Input<Key = K>>(
        &self,
        input: &I,
        power: usize,
    ) -> Result<(K, usize)> {
        let (chain, frame) = (&self.chain, &self.chain.frame);
        let y = self.origin.and_then(|(y, _)| y.ceiling_in(frame.ramification));
        let value = power as i64 * y.expect("a leaf with a frame came from a side");
        let shift = ceiling_div(frame.largest_weight(), chain.unit);
        let (target, field) = (value + shift * chain.unit, &chain.field);
        let digits = ((target + 1) / chain.unit) as usize + 1;
        with_digits!(input, digits, |ring| {
            let lift = Modulo::new(&ring, digits, chain).lift(&field.one(), target + 1);
            Ok((ring.key(&lift, digits), shift as usize))
        })
    }
}
