//! What a leaf of the tree says about its factor: the discriminant, and the factor's digits.

use super::chain::Modulo;
use super::scaled::{Doubt, Scaled};
use super::tree::{Branch, Stop};
use crate::arith::int::natural_valuation;
use crate::arith::ring::with_ring;
use crate::error::Result;
use crate::number::polynomial::Polynomial;

impl Branch {
    /// The valuation of the discriminant of this leaf's field.
    ///
    /// With F the factor, it is n·v(F′) − 2·index, and at most f·(e − 1 + e·v(e)) (Ore).
    pub(super) fn discriminant(&self, input: &Scaled) -> Result<u64, Stop> {
        let (frame, p) = (&self.chain.frame, &input.p);
        let (e, f) = (frame.unit(), (frame.degree() / frame.ramification) as i64);
        let wild = natural_valuation(&frame.ramification.into(), p) as i64;
        let Some((y, doubt)) = self.origin.filter(|_| wild > 0) else {
            return Ok((f * (e - 1)) as u64);
        };
        let twice_index = 2 * frame.index() as i64;
        let bound = e - 1 + e * wild + twice_index / f;
        // Differentiating a polynomial of degree below n lowers its value by at most this.
        let loss = frame.key_values().fold(0, i64::max);
        let slope = self.lifted(input, bound + loss + 1)?.derivative();
        let digits = (bound / e) as usize + 1;
        let value = with_ring!(input.modulus(digits)?, |ring| {
            let at = Modulo::new(&ring, p, digits, &self.chain);
            at.value(&at.coordinates(&slope.image(&ring).expect("a key is p-integral")))
        });
        let value = value.expect("Ore's bound holds");
        let (doubt, margin) = match frame.degree() == input.degree() {
            true => (input.derivative_doubt(y), 0),
            false => (doubt, self.height + loss),
        };
        if doubt.value <= frame.valuation(value + margin) {
            let known =
                format!("a factor has e = {e} and f = {f}, but its discriminant is not determined");
            return Err(Stop::Undetermined(doubt.term, Some(known)));
        }
        Ok((f * value - twice_index) as u64)
    }

    /// The monic factor in x, with each coefficient right modulo p^digits.
    pub(super) fn factor(&self, input: &Scaled, digits: usize) -> Result<Polynomial> {
        let frame = &self.chain.frame;
        let drop = input.scale * frame.degree() as i64;
        input.modulus(digits + drop as usize)?;
        let key =
            self.lifted(input, (digits as i64 + drop) * frame.unit() + frame.largest_weight())?;
        Ok(key.rescaled(&input.p, -drop, input.scale).truncated(&input.p, digits as i64))
    }

    /// The digits of the factor in x that the error terms cannot change, or `None` for all.
    ///
    /// An error ε in g moves the factor by ε/(cofactor) in its field. Its value bounds its
    /// coefficients, and so does the fact that they are p-integral times ε over the cofactor's norm.
    pub(super) fn determined_digits(&self, input: &Scaled) -> Option<i64> {
        let (frame, n) = (&self.chain.frame, input.degree());
        if frame.degree() == n {
            return input
                .monic_errors()
                .iter()
                .map(|(i, k)| k - input.scale * (n - i) as i64)
                .min();
        }
        let (_, Doubt { value, .. }) = self.origin?;
        let moved = value.ceiling_in(frame.ramification)? - self.height;
        let by_value = frame.digits_above(moved, &input.p, input.scale);
        let least = input.errors.iter().map(|(_, k)| *k).min()?;
        let by_norm = least - self.height * (frame.degree() / frame.ramification) as i64;
        Some(by_value.max(by_norm) - input.scale * frame.degree() as i64)
    }
}
