//! A field's arithmetic modulo powers of p: products, values, and coordinates on the frame.

use std::any::Any;
use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, PoisonError};

use dashu_int::{IBig, UBig};

use super::Field;
use crate::arith::int::{ceiling_div, log2};
use crate::arith::poly::quotient::Quotient;
use crate::arith::poly::{self, Poly};
use crate::arith::ring::{Modular, Ring};
use crate::error::Result;
use crate::number::polynomial::Polynomial;
use crate::om::{Expander, Frame};
use crate::runtime::cached::Cached;

/// Tables are kept for this many precisions.
const KEPT: usize = 6;

/// The [`Tables`] of the precisions that were last used, newest first.
#[derive(Default)]
pub(super) struct Cache(Mutex<Vec<(usize, Arc<dyn Any + Send + Sync>)>>);

struct Tables<R: Ring> {
    quotient: Cached<Quotient<R>>,
    expander: Cached<Expander<R>>,
}

/// The field's polynomials in y, modulo p^digits.
pub(super) struct Residues<'a, R: Modular> {
    field: &'a Field,
    pub(super) ring: R,
    tables: Arc<Tables<R>>,
}

/// Evaluates `$body` with `$at` bound to the [`Residues`] of `$field` to `$digits` digits.
macro_rules! modulo {
    ($field:expr, $digits:expr, |$at:ident| $body:expr) => {{
        let digits: usize = $digits;
        $crate::arith::ring::with_ring!($field.0.scaled.modulus(digits)?, |ring| {
            let $at = $crate::field::modular::Residues::new($field, ring, digits);
            $body
        })
    }};
}
pub(super) use modulo;

impl<'a, R: Modular> Residues<'a, R> {
    pub(super) fn new(field: &'a Field, ring: R, digits: usize) -> Self {
        let mut kept = field.0.rings.0.lock().unwrap_or_else(PoisonError::into_inner);
        let entry = match kept.iter().position(|entry| entry.0 == digits) {
            Some(position) => kept.remove(position).1,
            None => Arc::new(Tables::<R> { quotient: Cached::new(), expander: Cached::new() }),
        };
        kept.insert(0, (digits, entry.clone()));
        kept.truncate(KEPT);
        Self { field, ring, tables: entry.downcast().expect("the digits decide the ring") }
    }

    pub(super) fn quotient(&self) -> &Quotient<R> {
        let g = || self.image(&self.field.0.scaled.g, 0);
        self.tables.quotient.get_or_init(|| Quotient::new(&self.ring, g()))
    }

    pub(super) fn expander(&self, frame: &Frame) -> &Expander<R> {
        self.tables.expander.get_or_init(|| Expander::new(&self.ring, frame))
    }

    /// The image of a/p^shift, which is p-integral.
    pub(super) fn image(&self, a: &Polynomial, shift: i64) -> Poly<R> {
        poly::trimmed(a.image_over(&self.ring, self.field.prime(), shift))
    }

    /// The coordinates of a/p^shift on the monomials of the frame.
    pub(super) fn coordinates(&self, frame: &Frame, a: &Polynomial, shift: i64) -> Poly<R> {
        let mut coordinates = poly::padded(self.image(a, shift), frame.degree());
        self.expander(frame).expand(&mut coordinates);
        coordinates
    }

    /// The value of a polynomial, if it is below these digits.
    ///
    /// Most values are decided by the first coordinates, which cost one division.
    fn least_weight(&self, frame: &Frame, a: Poly<R>, digits: usize) -> Option<i64> {
        let (a, horizon) = (poly::padded(a, frame.degree()), digits as i64 * frame.unit());
        let mut count = 1;
        loop {
            let first = self.expander(frame).first_coordinates(a.clone(), count);
            let later = frame.weights.get(first.len());
            let limit = later.map_or(horizon, |&weight| weight.min(horizon));
            let least = frame.least_weight((&self.ring, self.field.prime()), &first, limit);
            if least.is_some() || limit == horizon {
                return least;
            }
            count = if count == 1 { 8 } else { frame.degree() };
        }
    }
}

impl Field {
    /// The value of a polynomial in x of degree below n, or `None` for zero.
    ///
    /// Once the content is out, some coordinate is a unit, so the largest weight bounds the value.
    pub(crate) fn value_of(&self, a: &Polynomial) -> Result<Option<i64>> {
        let (p, a) = (self.prime(), self.in_y(a));
        let Some(content) = a.content_valuation(p) else { return Ok(None) };
        if a.len() == 1 {
            return Ok(Some(content * self.unit()));
        }
        let frame = self.scaled_frame()?;
        let enough = (frame.largest_weight() / self.unit()) as usize + 1;
        let mut digits = enough.min(((62.9 / log2(p)) as usize).max(1));
        loop {
            let least =
                modulo!(self, digits, |at| at.least_weight(frame, at.image(&a, content), digits));
            if let Some(least) = least {
                return Ok(Some(content * self.unit() + least));
            }
            digits = enough.min(4 * digits);
        }
    }

    /// The valuation of a rounded down, which needs no coordinates if y generates the integers.
    pub(crate) fn level_of(&self, a: &Polynomial) -> Result<Option<i64>> {
        if self.scaled_frame()?.largest_weight() < self.unit() {
            return Ok(self.in_y(a).content_valuation(self.prime()));
        }
        Ok(self.value_of(a)?.map(|value| value.div_euclid(self.unit())))
    }

    /// The coordinates of a/p^shift modulo p^digits, for v(a) ≥ shift, on the monomials of the
    /// frame scaled to valuations in [0, 1).
    pub(crate) fn coordinates_modulo(
        &self,
        a: &Polynomial,
        shift: i64,
        digits: usize,
    ) -> Result<Vec<IBig>> {
        let (p, a, frame) = (self.prime(), self.in_y(a), self.scaled_frame()?);
        let deepest = (frame.largest_weight() / self.unit()) as usize;
        let mut coordinates = modulo!(self, digits + deepest, |at| {
            at.ring.lift_all(&at.coordinates(frame, &a, shift - deepest as i64))
        });
        if deepest > 0 {
            let (mut powers, modulus) = (Powers::new(self), p.pow(digits));
            for (c, weight) in coordinates.iter_mut().zip(&frame.weights) {
                *c = &*c / powers.get(deepest as i64 - weight / self.unit()) % &modulus;
            }
        }
        Ok(coordinates)
    }

    /// a·b to `digits` digits in y, for polynomials in x that are not zero.
    pub(super) fn product_modulo(&self, pair: [&Polynomial; 2], digits: i64) -> Result<Polynomial> {
        let pair = pair.map(|a| self.in_y(a));
        let [left, right] = [0, 1].map(|i| pair[i].content_valuation(self.prime()).unwrap_or(0));
        let Ok(digits @ 1..) = usize::try_from(digits - left - right) else {
            return Ok(Polynomial::default());
        };
        let product = modulo!(self, digits, |at| {
            let product = at.quotient().mul(&at.image(&pair[0], left), &at.image(&pair[1], right));
            Polynomial::lifted(&at.ring, &product)
        });
        Ok(self.in_x(product, left + right))
    }

    /// a mod g up to an element of this value, for a polynomial in y.
    pub(super) fn remainder_modulo(&self, a: &Polynomial, value: i64) -> Result<Polynomial> {
        let content = a.content_valuation(self.prime()).unwrap_or(0);
        let digits = (ceiling_div(value, self.unit()) - content).max(1);
        self.check_digits(a.len(), digits, "reducing modulo F")?;
        let rest = modulo!(self, digits as usize, |at| {
            Polynomial::lifted(&at.ring, &at.quotient().reduce(at.image(a, content)))
        });
        Ok(rest.rescaled(self.prime(), content, 0))
    }

    /// The polynomial whose coordinates are those of a, without the digits of this value or more.
    ///
    /// It depends only on the class of a modulo the elements of that value.
    pub(super) fn rounded(&self, a: &Polynomial, value: i64) -> Result<Polynomial> {
        let (p, a) = (self.prime(), self.in_y(a));
        let kept = |weight: i64| ceiling_div(value - weight, self.unit());
        let Some(content) = a.content_valuation(p).filter(|&content| content < kept(0)) else {
            return Ok(Polynomial::default());
        };
        let (frame, mut powers) = (self.scaled_frame()?, Powers::new(self));
        let rounded = modulo!(self, (kept(0) - content) as usize, |at| {
            let mut coordinates = at.coordinates(frame, &a, content);
            for (c, &weight) in coordinates.iter_mut().zip(&frame.weights) {
                if kept(weight) < kept(0) {
                    let short = at.ring.lift(c) % powers.get((kept(weight) - content).max(0));
                    *c = at.ring.reduce(short.as_ibig());
                }
            }
            at.expander(frame).contract(&mut coordinates);
            Polynomial::lifted(&at.ring, &coordinates)
        });
        Ok(self.in_x(rounded, content))
    }
}

/// Powers of p, each computed once.
struct Powers<'a>(&'a Field, BTreeMap<i64, UBig>);

impl<'a> Powers<'a> {
    fn new(field: &'a Field) -> Self {
        Self(field, BTreeMap::new())
    }

    fn get(&mut self, exponent: i64) -> &UBig {
        self.1.entry(exponent).or_insert_with(|| self.0.prime().pow(exponent as usize))
    }
}
