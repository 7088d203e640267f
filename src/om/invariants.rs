//! What a leaf of the tree says about its factor: the discriminant, and the factor's digits.

use super::chain::Modulo;
use super::input::{Doubt, Input, with_digits};
use super::scaled::Scaled;
use super::tree::{Branch, Stop};
use crate::arith::int::ceiling_div;
use crate::arith::int::natural_valuation;
use crate::error::Result;
use crate::local::Digits;
use crate::number::polynomial::Polynomial;
use crate::number::valuation::Valuation;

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
        let value = with_digits!(input, digits, |ring| {
            let at = Modulo::new(&ring, digits, &self.chain);
            at.value(&at.coordinates(&ring.image(&slope)))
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
        let key = self.factor_to(input, digits as i64 + drop)?;
        Ok(key.rescaled(&input.p, -drop, input.scale).truncated(&input.p, digits as i64))
    }

    /// The digits of the factor in x that the error terms cannot change, or `None` for all.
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
        let (moved, by_norm) = self.movement(input, value, 0)?;
        let by_value = frame.digits_above(moved, &input.p, input.scale);
        Some(by_value.max(by_norm) - input.scale * frame.degree() as i64)
    }
}

impl<K: Clone> Branch<K> {
    /// An error ε in g moves the factor by ε/(cofactor) in its field. This gives the value of that,
    /// and a bound on its coefficients, which are integral times ε over the cofactor's norm.
    fn movement(&self, input: &impl Input, doubt: Valuation, content: i64) -> Option<(i64, i64)> {
        let frame = &self.chain.frame;
        let least = input.errors().iter().map(|(_, k)| *k).min()? - content;
        let f = (frame.degree() / frame.ramification) as i64;
        let norm = (self.height - content * frame.unit()) * f;
        Some((doubt.ceiling_in(frame.ramification)? - self.height, least - norm))
    }

    /// The value up to which the error terms leave the coefficients of the factor as they are, or
    /// `None` for all. `y` is at most the value of its roots, and `content` is that of g.
    pub(crate) fn determined(&self, input: &impl Input, y: Valuation, content: i64) -> Option<i64> {
        let (frame, (moved, by_norm)) =
            (&self.chain.frame, self.movement(input, input.doubt(y).value, content)?);
        Some(ceiling_div(moved - frame.largest_weight(), frame.unit()).max(by_norm))
    }

    /// The value of the roots. `first` is that of g(0) if the key is still y: then the leaf is
    /// a first side of length 1, whose slope the tree did not need.
    pub(crate) fn root_value(&self, first: Option<i64>) -> Valuation {
        match (first, self.origin) {
            (None, Some((y, _))) => y,
            _ => Valuation::new(first.map_or(0, |constant| constant - self.height), 1),
        }
    }

    pub(crate) fn key(&self) -> &K {
        &self.key
    }
}
