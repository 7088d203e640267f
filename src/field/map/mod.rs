//! Maps between fields. An inclusion, an automorphism and a subfield are all an [`Embedding`].
//!
//! A map takes θ to a root of H, which its residue names, and π to a root of the matching conjugate
//! of G, which its first digits name. So no root of F is looked for.

mod apply;
mod down;
mod find;
mod group;
mod relative;
#[cfg(test)]
mod tests;
mod theta;
mod walk;

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use dashu_int::ops::UnsignedAbs;
use dashu_int::{IBig, Sign};

pub use down::Symmetric;
pub(super) use group::Inertia;
pub(super) use theta::Theta;

use super::{Element, Field, Form, Uncertainty, Working};
use crate::arith::finite::primes::prime_factors;
use crate::arith::int::{ceiling_div, power};
use crate::error::{Error, Result, ensure, error};
use crate::local::{Local, RingMap};
use crate::number::polynomial::Polynomial;
use crate::runtime::cached::{Cached, Finest};

/// A map of fields over Q_p, from [`Field::embeddings`], [`Field::automorphisms`] or
/// [`Field::inclusion`]. It makes its target a field over its source. Cloning is cheap.
///
/// It holds enough digits to tell it from every other, and finds more when they are asked for.
///
/// ```
/// let field = orthopadic::Field::new(&3u8.into(), &"x^2 - 3".parse()?)?;
/// let flip = &field.automorphisms()?[1];
/// assert_eq!(field.at(2).apply(flip, &field.parse("1 + x")?)?.to_string(), "8*x + 1 + O(3^2)");
/// assert_eq!(flip.order()?, 2);
/// # Ok::<(), orthopadic::Error>(())
/// ```
#[derive(Clone)]
pub struct Embedding {
    source: Field,
    target: Field,
    parts: Arc<Parts>,
}

struct Parts {
    exactly: Option<Exactly>,
    /// It may wait only in a map that no user holds yet; see [`Embedding::located`].
    place: Cached<Place>,
    /// By the value up to which the image of π is right.
    finest: Finest<RingMap>,
}

/// What is known exactly of a map.
#[derive(Clone)]
pub(crate) enum Exactly {
    /// The two fields are one.
    Identity,
    /// The image of x.
    X(Element),
    /// The image of π, where θ goes to θ.
    Pi(Element),
}

/// What tells a map from every other.
#[derive(Clone)]
struct Place {
    theta: Theta,
    /// The entries of the image of π in the target's tower, up to the [`separation`].
    pi: Polynomial,
}

/// The value of G′(π).
fn different(field: &Field) -> Result<i64> {
    Ok(field.ramification_polygon()?[0].1 + field.e() - 1)
}

/// The largest value in `target`, rounded down, of a difference of two roots of the G of `source`.
fn separation(source: &Field, target: &Field) -> Result<i64> {
    let &[(_, high), (right, low), ..] = source.ramification_polygon()? else { return Ok(0) };
    let count = right as i64 - 1;
    Ok((count + high - low) * (target.e() / source.e()) / count)
}

/// The value in `target` up to which the error terms of either F leave a conjugate of G alone.
fn doubt(source: &Field, target: &Field) -> Result<Option<i64>> {
    let own = source.ring_doubt(Form::Tower)?.map(|doubt| doubt * (target.e() / source.e()));
    Ok(own.into_iter().chain(target.ring_doubt(Form::Tower)?).min())
}

fn undetermined() -> Error {
    error!(Precision => MoreDigits, "the digits of F do not determine the maps")
}

/// The entries of an image of π up to the separation.
fn first_digits(source: &Field, pi: &Element) -> Result<Polynomial> {
    let (target, apart) = (pi.field(), separation(source, pi.field())?);
    if apart == 0 {
        return Ok(Polynomial::default());
    }
    let pi = pi.approximation(Form::Tower, Uncertainty::of_value(apart + 1))?;
    if pi.error.value <= apart {
        return Err(undetermined());
    }
    Ok(target.wrap(Form::Tower, pi).written(Form::Tower)?.entries.clone())
}

impl Embedding {
    fn of(source: &Field, target: &Field, exactly: Option<Exactly>, place: Cached<Place>) -> Self {
        let parts = Arc::new(Parts { exactly, place, finest: Finest::default() });
        Self { source: source.clone(), target: target.clone(), parts }
    }

    /// For an image of π in the target that is right beyond the separation.
    pub(super) fn new(source: &Field, theta: Theta, pi: &Element) -> Result<Self> {
        let exactly = (pi.is_exact() && theta.keeps_rows()).then(|| Exactly::Pi(pi.clone()));
        let place = Place { theta, pi: first_digits(source, pi)? };
        Ok(Self::of(source, pi.field(), exactly, place.into()))
    }

    /// For an exact image of x. Where the source has degree 1, that is never looked at.
    pub(super) fn of_generator(source: &Field, x: Element) -> Self {
        Self::of(source, &x.field().clone(), Some(Exactly::X(x)), Cached::new())
    }

    /// The identity, between two names of one field.
    pub(crate) fn identity(source: &Field, target: &Field) -> Self {
        Self::of(source, target, Some(Exactly::Identity), Cached::new())
    }

    /// The map with this exact image of x, once that is shown to be a root of F.
    pub(crate) fn from_generator(source: &Field, x: Element) -> Result<Self> {
        let at = Working::usual(x.field());
        at.check_vanishes(&at.constants(source.polynomial()), &x)?;
        Ok(Self::of_generator(source, x))
    }

    /// The map with these images, once each is shown to single out a root. θ may be left out where it
    /// goes to θ, or where f = 1.
    pub(crate) fn from_images(
        source: &Field,
        theta: Option<&Element>,
        pi: &Element,
    ) -> Result<Self> {
        let target = pi.field();
        let fits = target.e() % source.e() == 0
            && target.residue_degree().is_multiple_of(source.residue_degree())
            && source.prime() == target.prime();
        ensure!(fits, Invalid, "the degrees allow no such map");
        let theta = match theta {
            Some(theta) => {
                theta.check_residue()?;
                Theta::checked(source, target, theta.leading_residue()?)?
            }
            None => Some(Theta::first(source, target)?)
                .filter(Theta::keeps_rows)
                .ok_or_else(|| error!(Invalid, "the image of θ is missing"))?,
        };
        ensure!(pi.floor()?.is_none_or(|v| v > 0), Invalid, "the image of π is not a root");
        if source.e() > 1 {
            let walk = walk::Walk::new(source, target, &theta)?;
            ensure!(
                walk.is_root(&first_digits(source, pi)?)?,
                Invalid,
                "the image of π is not a root"
            );
        }
        let is_exact =
            match source.exact_eisenstein().filter(|_| pi.is_exact() && theta.keeps_rows()) {
                Some(g) => apply::exact_value(&Working::usual(target), g, pi)?.is_exact_zero()?,
                None => false,
            };
        let rough = || pi.plus_error(Uncertainty::of_value(separation(source, target)? + 1));
        Self::new(source, theta, &if is_exact { pi.clone() } else { rough()? })
    }

    /// The same map, between other names of its fields.
    pub(super) fn between(&self, source: &Field, target: &Field) -> Self {
        Self { source: source.clone(), target: target.clone(), parts: self.parts.clone() }
    }

    /// Whether the two came from one map.
    pub(super) fn is_copy_of(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.parts, &other.parts)
    }

    pub(crate) fn exactly(&self) -> Option<&Exactly> {
        self.parts.exactly.as_ref()
    }

    fn place(&self) -> Result<&Place> {
        let (source, target) = (&self.source, &self.target);
        self.parts.place.get_or_try(|| {
            let apart = separation(source, target)?;
            let image = |a: Element, value: i64| {
                let error = Uncertainty::of_value(ceiling_div(value, self.ratio()));
                self.image(
                    &Working::usual(target),
                    &source.wrap(Form::Tower, a.approximation(Form::Tower, error)?),
                )
            };
            let theta = match self.exactly() {
                Some(Exactly::X(_)) if source.residue_degree() > 1 => Theta::with_residue(
                    source,
                    target,
                    image(source.theta()?, 1)?.leading_residue()?,
                )?,
                _ => Theta::first(source, target)?,
            };
            let pi = if apart == 0 { target.integer(0) } else { image(source.pi()?, apart + 1)? };
            Ok(Place { theta, pi: first_digits(source, &pi)? })
        })
    }

    /// The map, ready for a user: comparing it cannot fail any more.
    pub(super) fn located(self) -> Result<Self> {
        self.place()?;
        Ok(self)
    }

    /// The images of θ, unless it can be left out, and of π, with the digits that single them out.
    pub(crate) fn rough_images(&self) -> Result<(Option<Element>, Element)> {
        let (Place { theta, pi }, target) = (self.place()?, &self.target);
        let residue = || target.lift_residues(Form::Tower, &[theta.residue(target).clone()], 1);
        let pi = match self.exactly() {
            Some(Exactly::Pi(pi)) => pi.clone(),
            _ => {
                let error = Uncertainty::of_value(separation(&self.source, target)? + 1);
                let center = target
                    .wrap(Form::Tower, super::element::exact::Exact::Tower(target.rows_of(pi)));
                target.wrap(Form::Tower, center.approximation(Form::Tower, error)?)
            }
        };
        Ok(((!theta.keeps_rows()).then(residue).transpose()?, pi))
    }

    /// The map on the two towers, with the image of π right up to this value if the fields are exact.
    ///
    /// Newton's step on the conjugate of G doubles what a value has beyond the separation, since G′/G
    /// is the sum of the 1/(y − root).
    pub(crate) fn in_rings(&self, value: i64) -> Result<RingMap> {
        let (source, target, place) = (&self.source, &self.target, self.place()?);
        let (radius, slope) =
            (separation(source, target)? as usize, different(source)? * self.ratio());
        let (value, e) = ((value.max(1) as usize).max(radius + 1), target.ramification_index());
        let finest = self.parts.finest.at_least(value, |coarser| {
            let known = coarser.as_ref().map_or(radius + 1, |(known, _)| *known);
            let basin = crate::local::hensel::Basin { known, radius, slope: slope as usize };
            let map = place.theta.in_rings(source, target, basin.digits(value, e))?;
            let start = match coarser {
                Some((_, own)) => map.target.convert(&own.target, &own.pi),
                None => map.target.element(place.pi.numerators()),
            };
            let pi = map.target.root_of(&map.eisenstein(), &start, basin, value);
            Result::<_>::Ok((value, RingMap { pi, ..map }))
        })?;
        Ok(finest.with_digits(finest.target.enough_for(value.max(2 * e)).digits()))
    }

    /// The value up to which the error terms of either F leave the image of π alone.
    pub(crate) fn doubt(&self) -> Result<Option<i64>> {
        let lost = different(&self.source)? * self.ratio();
        Ok(doubt(&self.source, &self.target)?.map(|doubt| doubt - lost))
    }

    /// The value in the target of the source's π.
    fn ratio(&self) -> i64 {
        self.target.e() / self.source.e()
    }

    /// The field that it maps from.
    pub fn source(&self) -> &Field {
        &self.source
    }

    /// The field that it maps to.
    pub fn target(&self) -> &Field {
        &self.target
    }

    /// Whether it maps a field to itself and fixes every element.
    pub fn is_identity(&self) -> bool {
        let is_fixed = |theta: &Theta| match self.source.residues() {
            Ok(k) if !theta.keeps_rows() => {
                k.digits(theta.residue(&self.target)) == [0u8.into(), 1u8.into()]
            }
            _ => theta.keeps_rows(),
        };
        self.fixes_pi() && self.parts.place.get().is_none_or(|place| is_fixed(&place.theta))
    }

    /// Whether it maps a field to itself, and π to the root that starts as π does.
    fn fixes_pi(&self) -> bool {
        let pi = || Polynomial::monomial(1.into(), self.source.residue_degree());
        self.source.is_same(&self.target)
            && match self.parts.place.get() {
                Some(place) => self.source.e() == 1 || place.pi == pi(),
                None => matches!(self.exactly(), Some(Exactly::Identity)),
            }
    }

    /// The map that applies `first`, and then this one.
    ///
    /// # Errors
    /// If the target of `first` is not the source of this map, or the digits of an inexact F do
    /// not determine the result.
    pub fn compose(&self, first: &Self) -> Result<Self> {
        ensure!(
            first.target() == self.source(),
            Invalid,
            "the first map does not end in the field where the second starts"
        );
        self.after(first)?.located()
    }

    /// The same, for a map that no user gets.
    pub(super) fn after(&self, first: &Self) -> Result<Self> {
        let (source, target, at) = (&first.source, &self.target, Working::usual(&self.target));
        let is_shared = first.target.is_same(&self.source);
        match (first.exactly(), self.exactly()) {
            (Some(Exactly::Identity), _) if is_shared => return Ok(self.between(source, target)),
            (_, Some(Exactly::Identity)) if is_shared => return Ok(first.between(source, target)),
            (Some(Exactly::X(x)), Some(Exactly::X(_))) if is_shared => {
                return Ok(Self::of_generator(source, self.image(&at, x)?));
            }
            _ => {}
        }
        let (theta, pi) = first.rough_images()?;
        let theta = match (first.place()?.theta.power().filter(|_| is_shared), theta) {
            _ if source.residue_degree() == 1 => Theta::first(source, target)?,
            (Some(k), _) => self.place()?.theta.twisted(k),
            (None, theta) => {
                let theta = theta.map_or_else(|| first.target.theta(), Ok)?;
                Theta::with_residue(source, target, self.image(&at, &theta)?.leading_residue()?)?
            }
        };
        if is_shared && first.fixes_pi() {
            let place = Place { theta, pi: self.place()?.pi.clone() };
            return Ok(Self::of(source, target, None, place.into()));
        }
        let digits = ceiling_div(separation(source, target)? + 1, target.e()) as usize;
        Self::new(source, theta, &self.image(&Working::to(target, digits), &pi)?)
    }

    fn check_automorphism(&self, what: &str) -> Result<()> {
        ensure!(
            self.source.is_same(&self.target),
            Invalid,
            "only a map of a field to itself has {what}"
        );
        Ok(())
    }

    /// The map that undoes this one.
    ///
    /// # Errors
    /// If the two fields have different degrees, or as for [`Embedding::compose`].
    pub fn inverse(&self) -> Result<Self> {
        let (source, target) = (&self.source, &self.target);
        ensure!(self.degree() == 1, Invalid, "a map into a field of larger degree has no inverse");
        if source.is_same(target) {
            // The order of an automorphism divides the degree.
            return self.pow(&(source.degree() - 1).into());
        }
        let digits = (separation(target, source)? / source.e()) as usize + 1;
        let back = |a: Element| {
            source.evaluate(Some(digits), Some(Form::Tower), |at| self.preimage_at(at, &a))
        };
        let theta = Theta::with_residue(target, source, back(target.theta()?)?.leading_residue()?)?;
        Self::new(target, theta, &back(target.pi()?)?)
    }

    /// An automorphism applied k times, for any integer k.
    ///
    /// # Errors
    /// If it is no automorphism, or as for [`Embedding::compose`].
    pub fn pow(&self, exponent: &IBig) -> Result<Self> {
        self.check_automorphism("powers")?;
        let rest = exponent.unsigned_abs() % self.source.degree();
        let count =
            if exponent.sign() == Sign::Negative { self.source.degree() - rest } else { rest };
        let found = power::try_of(self, &count.into(), |a, b, _| a.compose(b))?;
        found.map_or_else(|| Self::identity(&self.target, &self.target).located(), Ok)
    }

    /// The least positive power of an automorphism that is the identity.
    ///
    /// # Errors
    /// As for [`Embedding::pow`].
    pub fn order(&self) -> Result<usize> {
        self.check_automorphism("an order")?;
        least_period(self.source.degree(), |k| Ok(self.pow(&k.into())?.is_identity()))
    }
}

/// The least divisor of `most` that passes a test, where the multiples of one do.
fn least_period(mut most: usize, passes: impl Fn(usize) -> Result<bool>) -> Result<usize> {
    for prime in prime_factors(most as u64).into_iter().map(|prime| prime as usize) {
        while most.is_multiple_of(prime) && passes(most / prime)? {
            most /= prime;
        }
    }
    Ok(most)
}

/// Maps are equal when they agree on θ and π, of the same towers. That is always decided.
impl PartialEq for Embedding {
    fn eq(&self, other: &Self) -> bool {
        let [a, b] =
            [self, other].map(|map| map.parts.place.get().expect("a user's map is located"));
        self.source.is_same(&other.source)
            && self.target.is_same(&other.target)
            && a.pi == b.pi
            && a.theta.is_like(&b.theta, &self.target)
    }
}

impl Eq for Embedding {}

impl Hash for Embedding {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let place = self.parts.place.get().expect("a user's map is located");
        place.pi.hash(state);
        if self.source.residue_degree() > 1 {
            self.target
                .residues()
                .ok()
                .map(|k| k.digits(place.theta.residue(&self.target)))
                .hash(state);
        }
    }
}

impl fmt::Debug for Embedding {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "Embedding {{ source: {:?}, target: {:?} }}", self.source, self.target)
    }
}
