//! What a leaf of the tree says about its factor: the discriminant, and the factor's digits.

use super::branch::Branch;
use super::chain::Modulo;
use super::input::{Input, with_digits};
use super::node::Node;
use super::scaled::Scaled;
use super::tree::Stop;
use super::unscaled::Unscaled;
use crate::arith::int::{self, ceiling_div, natural_valuation};
use crate::error::Result;
use crate::local::Digits;
use crate::number::polynomial::Polynomial;
use crate::number::valuation::Valuation;

impl Node {
    /// The valuation of the discriminant of this leaf's field.
    pub(super) fn discriminant(&self, input: &Scaled) -> Result<u64, Stop> {
        let frame = self.frame();
        let (e, f) = (frame.unit(), (frame.degree() / frame.ramification) as i64);
        if natural_valuation(&frame.ramification.into(), &input.p) == 0 {
            return Ok((f * (e - 1)) as u64);
        }
        let leaf = self.branch(input)?;
        let discriminant = match leaf.unscaled(input)? {
            Some(Unscaled { input, leaf, .. }) => leaf.wild_discriminant(&input)?,
            None => leaf.wild_discriminant(input)?,
        };
        let y = leaf.value_of_roots(input);
        let (doubt, margin) = match frame.degree() == input.degree() {
            true => (input.derivative_doubt(y), 0),
            false => (input.doubt(y), leaf.height + leaf.derivative_loss()),
        };
        if doubt.value <= frame.valuation((discriminant + 2 * frame.index() as i64) / f + margin) {
            let known =
                format!("a factor has e = {e} and f = {f}, but its discriminant is not determined");
            return Err(Stop::Undetermined(doubt.term, Some(known)));
        }
        Ok(discriminant as u64)
    }
}

impl Branch {
    /// Differentiating a polynomial of lower degree than the factor lowers its value by at most this.
    fn derivative_loss(&self) -> i64 {
        self.frame().key_values().fold(0, i64::max)
    }

    /// With F the factor, it is n·v(F′) − 2·index, and at most f·(e − 1 + e·v(e)) (Ore).
    fn wild_discriminant(&self, input: &Scaled) -> Result<i64> {
        let frame = self.frame();
        let (e, f) = (frame.unit(), (frame.degree() / frame.ramification) as i64);
        let wild = natural_valuation(&frame.ramification.into(), &input.p) as i64;
        let twice_index = 2 * frame.index() as i64;
        let bound = e - 1 + e * wild + twice_index / f;
        let slope = self.lifted(input, bound + self.derivative_loss() + 1)?.derivative();
        let digits = (bound / e) as usize + 1;
        let value = with_digits!(input, digits, |ring| {
            let at = Modulo::new(&ring, digits, &self.chain);
            at.value(&at.coordinates(&ring.image(&slope)))
        });
        Ok(f * value.expect("Ore's bound holds") - twice_index)
    }

    /// As [`Branch::root_value`].
    pub(super) fn value_of_roots(&self, input: &Scaled) -> Valuation {
        if self.key != Polynomial::variable() {
            return self.root_value(None);
        }
        let constant = int::valuation(&input.g.numerators()[0], &input.p);
        constant.map_or(Valuation::INFINITY, |value| self.root_value(Some(value as i64)))
    }

    /// The monic factor in x, with each coefficient right modulo p^digits.
    pub(super) fn factor(&self, input: &Scaled, digits: usize) -> Result<Polynomial> {
        let (p, digits) = (&input.p, digits as i64);
        let factor = match self.unscaled(input)? {
            Some(Unscaled { input, leaf, inverted: None }) => leaf.factor_to(&input, digits)?,
            // Dividing by the constant term costs twice its valuation.
            Some(Unscaled { input, leaf, inverted: Some(constant) }) => {
                let h = leaf.factor_to(&input, digits + 2 * constant)?;
                h.reversed(h.len(), h.len()).monic()
            }
            None => {
                let drop = input.scale * self.frame().degree() as i64;
                input.check_digits((digits + drop) as usize)?;
                self.factor_to(input, digits + drop)?.rescaled(p, -drop, input.scale)
            }
        };
        Ok(factor.truncated(p, digits))
    }

    /// The digits of the factor in x that the error terms cannot change, or `None` for all.
    pub(super) fn determined_digits(&self, input: &Scaled) -> Option<i64> {
        let (frame, n) = (self.frame(), input.degree());
        if frame.degree() == n {
            let errors = input.monic_errors().into_iter();
            return errors.map(|(i, k)| k - input.scale * (n - i) as i64).min();
        }
        // An error term may hide the value of a first root, but not raise its lower bound.
        let hidden =
            input.errors.first().filter(|(i, _)| *i == 0 && self.key == Polynomial::variable());
        let y = self.value_of_roots(input);
        let y = hidden.map_or(y, |&(_, k)| y.min(self.root_value(Some(k))));
        let (moved, mut by_norm) = self.movement(input, y, 0)?;
        if input.has_root_zero() {
            // Both the error and the cofactor are multiples of y.
            by_norm += y.ceiling_in(frame.degree())?;
        }
        let by_value = frame.digits_above(moved, &input.p, input.scale);
        Some(by_value.max(by_norm) - input.scale * frame.degree() as i64)
    }
}

impl<K: Clone> Branch<K> {
    /// An error ε in g moves the factor by ε/(cofactor) in its field. This gives the value of that,
    /// and a bound on its coefficients, which are integral times ε over the cofactor's norm.
    fn movement(&self, input: &impl Input, y: Valuation, content: i64) -> Option<(i64, i64)> {
        let frame = self.frame();
        let least = input.errors().iter().map(|(_, k)| *k).min()? - content;
        let f = (frame.degree() / frame.ramification) as i64;
        let norm = (self.height - content * frame.unit()) * f;
        Some((input.doubt(y).value.ceiling_in(frame.ramification)? - self.height, least - norm))
    }

    /// The value up to which the error terms leave the coefficients of the factor as they are, or
    /// `None` for all. `y` is at most the value of its roots, and `content` is that of g.
    pub(crate) fn determined(&self, input: &impl Input, y: Valuation, content: i64) -> Option<i64> {
        let (frame, (moved, by_norm)) = (self.frame(), self.movement(input, y, content)?);
        Some(ceiling_div(moved - frame.largest_weight(), frame.unit()).max(by_norm))
    }

    /// The value of the roots of a leaf. `first` is that of g(0) if the key is still y: then the
    /// leaf is a first side of length 1, whose slope the tree did not need.
    pub(crate) fn root_value(&self, first: Option<i64>) -> Valuation {
        match (first, self.origin) {
            (None, Some((y, _))) => y,
            _ => Valuation::new(first.map_or(0, |constant| constant - self.height), 1),
        }
    }
}
