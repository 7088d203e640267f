//! A field on the powers of y: its frame, its polynomial to any digits, and its rings.

use std::borrow::Cow;
use std::sync::Arc;

use super::source::Source;
use crate::arith::int::ceiling_div;
use crate::arith::ring::{Modular, with_ring};
use crate::construct::Tower;
use crate::error::Result;
use crate::field::{DEFAULT_DIGITS, Field, Form};
use crate::local::frame::Frame;
use crate::local::{FlatRing, FrameTables, LeadingInverse, Local, comfortable_digits};
use crate::number::polynomial::Polynomial;
use crate::runtime::cached::{Cached, Finest};
use crate::runtime::limits;

#[derive(Default)]
pub(in crate::field) struct Caches {
    tables: Cached<Arc<FrameTables>>,
    /// The finest ring so far in each form. It leads to all the smaller ones.
    rings: [Finest<FlatRing>; 2],
}

/// # Its polynomial to more digits
impl Field {
    /// The frame in y.
    pub(in crate::field) fn tables(&self) -> Result<&Arc<FrameTables>> {
        self.model.presentation.tables.get_or_try(|| {
            let frame = match self.construction().map(known_frame).transpose()?.flatten() {
                Some(frame) => frame,
                None => self.framed()?.scaled_frame().clone(),
            };
            let tables = FrameTables::new(self.prime(), frame);
            self.check_digits(self.degree(), tables.depth() as i64 + 1, "the frame's basis")?;
            Ok(Arc::new(tables))
        })
    }

    /// The least c for which p^c·O lies in Z_p\[y\].
    pub(in crate::field) fn depth(&self) -> Result<i64> {
        Ok(if self.model.spans_integers { 0 } else { self.tables()?.depth() as i64 })
    }

    /// The monic g(y), if F is exact.
    pub(in crate::field) fn exact_monic(&self) -> Option<&Polynomial> {
        match &self.model.source {
            Source::Polynomial { scaled, doubt: None } => Some(&scaled.g),
            Source::Construction { digits: None, .. } => Some(self.polynomial()),
            _ => None,
        }
    }

    /// A monic polynomial over Q of which y is a root, if one is at hand.
    pub(in crate::field) fn exact_modulus(&self) -> Option<&Polynomial> {
        match &self.model.source {
            Source::Factor(part) => Some(&part.multiple),
            _ => self.exact_monic(),
        }
    }

    /// g(y), right to these digits. Where F is only known within error terms, it is their center.
    pub(in crate::field) fn monic(&self, digits: usize) -> Result<Cow<'_, Polynomial>> {
        Ok(match &self.model.source {
            Source::Polynomial { scaled, .. } => Cow::Borrowed(&scaled.g),
            Source::Construction { tower, digits: Some(own) } if *own < digits => {
                Cow::Owned(tower.polynomial(digits)?)
            }
            Source::Construction { .. } => Cow::Borrowed(self.polynomial()),
            Source::Factor(part) => {
                let (scale, n) = (self.model.scale, self.degree() as i64);
                Cow::Owned(part.factor().lifted(digits)?.rescaled(self.prime(), scale * n, -scale))
            }
        })
    }

    /// F over its leading coefficient, right modulo p^digits. A constructed field, and that of a
    /// factor of an exact polynomial, have any number of digits.
    ///
    /// # Errors
    /// If `digits` is zero, over the limit, or more than the error terms of F allow.
    pub fn monic_polynomial(&self, digits: usize) -> Result<Polynomial> {
        limits::check_precision(digits)?;
        let monic = match &self.model.source {
            Source::Polynomial { .. } => self.framed()?.factor_polynomials(digits)?.remove(0),
            Source::Factor(part) => part.factor().lifted(digits)?,
            Source::Construction { .. } => self.monic(digits)?.into_owned(),
        };
        Ok(monic.truncated(self.prime(), digits as i64))
    }

    /// The digits of a result that cannot be exact. Where F is inexact, they are all that it gives.
    pub(in crate::field) fn default_digits(&self) -> usize {
        match (self.digits, &self.model.source, self.doubt()) {
            (Some(digits), ..) | (_, &Source::Construction { digits: Some(digits), .. }, _) => {
                digits
            }
            (.., Some(doubt)) => ceiling_div(doubt.value, self.e()).max(1) as usize,
            _ => DEFAULT_DIGITS,
        }
    }

    /// O modulo p^digits or a somewhat higher power, on the basis of this form.
    pub(in crate::field) fn ring(&self, form: Form, digits: usize) -> Result<FlatRing> {
        let finer = |_| self.new_ring(form, digits).map(|ring| (ring.digits(), ring));
        let finest = self.model.presentation.rings[form as usize].at_least(digits, finer)?;
        Ok(finest.enough_for(digits * self.ramification_index()).clone())
    }

    fn new_ring(&self, form: Form, digits: usize) -> Result<FlatRing> {
        let (p, n) = (self.prime(), self.degree());
        let guards = if form == Form::X { 2 * self.depth()? as usize } else { 0 };
        let length = if form == Form::Tower && self.residue_degree() > 1 { 2 * n } else { n };
        self.check_digits(length, (digits + guards) as i64, "this precision")?;
        let mut rounded = comfortable_digits(p, n, digits, guards);
        Ok(if form == Form::Tower {
            // G may have to be found on the powers of y, which carry more digits.
            if self.construction().is_none() {
                rounded = rounded.min(comfortable_digits(p, n, digits, 2 * self.depth()? as usize));
            }
            let (h, g) = self.relations(rounded)?;
            FlatRing::tower(p, rounded, &h, &g)
        } else {
            // A few more digits are not worth computing F again.
            let at_hand =
                self.construction().and(self.precision()).map(|own| own.saturating_sub(guards));
            rounded = at_hand.filter(|&own| own >= digits).map_or(rounded, |own| own.min(rounded));
            let (g, leading) = (self.monic(rounded + guards)?, self.leading_inverse()?);
            FlatRing::powers(rounded, &g, self.tables()?, leading)
        })
    }

    fn leading_inverse(&self) -> Result<Option<LeadingInverse>> {
        if self.depth()? == 0 {
            return Ok(None);
        }
        let factor = self.framed()?.factors()[0].clone();
        Ok(Some(Arc::new(move |unit| {
            factor.leading_inverse(unit, 0).expect("the ring's digits passed the same limit")
        })))
    }

    pub(in crate::field) fn in_y<'a>(&self, a: &'a Polynomial) -> Cow<'a, Polynomial> {
        match self.model.scale {
            0 => Cow::Borrowed(a),
            scale => Cow::Owned(a.rescaled(self.prime(), 0, -scale)),
        }
    }

    /// p^shift·a(y), in x.
    pub(in crate::field) fn in_x(&self, a: Polynomial, shift: i64) -> Polynomial {
        match (shift, self.model.scale) {
            (0, 0) => a,
            (shift, scale) => a.rescaled(self.prime(), shift, scale),
        }
    }

    pub(crate) fn value_of_x(&self) -> i64 {
        self.model.value_of_y - self.model.scale * self.e()
    }
}

/// Where the powers of ζ span the integers, F ≡ φ^e mod p, and the frame is x and φ. A key that
/// raises no degree is left out. φ has the digits of least absolute value, as the OM algorithm's has.
fn known_frame(tower: &Tower) -> Result<Option<Frame>> {
    let (e, f, mut frame) = (tower.ramification_index(), tower.residue_degree(), Frame::trivial());
    if !tower.spans_integers() {
        return Ok(None);
    }
    if f > 1 {
        frame = frame.extended(Polynomial::variable(), 0, 1, f);
    }
    if let Some(radical) = (e > 1).then(|| tower.radical()).transpose()?.flatten() {
        let key = with_ring!(tower.prime(), |field| {
            field.lift_balanced(&field.reduce_all(radical.numerators()))
        });
        frame = frame.extended(Polynomial::integral(key), 1, e, 1);
    }
    Ok(Some(frame))
}
