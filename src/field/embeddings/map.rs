//! One map between fields: the images of θ and π to any digits, and its values.

use std::fmt;
use std::sync::{Arc, Mutex, PoisonError};

use dashu_int::IBig;

use crate::arith::finite::extension::Residue;
use crate::arith::int::ceiling_div;
use crate::arith::poly::quotient::flatten;
use crate::arith::ring::Ring;
use crate::error::{Error, Result, ensure, error};
use crate::field::approximation::Approximation;
use crate::field::element::Kind;
use crate::field::{Element, Field, Form, Uncertainty, Working};
use crate::local::{FlatRing, Local};
use crate::number::bivariate::Bivariate;
use crate::number::polynomial::Polynomial;
use crate::runtime::{cached::Cached, interrupt::checkpoint};

/// A map of fields over Q_p, from [`Field::embeddings`] or [`Field::automorphisms`]. Cloning is cheap.
///
/// It holds enough digits to tell it from every other, and finds more when they are asked for.
///
/// ```
/// let field = orthopadic::Field::new(&3u8.into(), &"x^2 - 3".parse()?)?;
/// let flip = &field.automorphisms()?[1];
/// assert_eq!(flip.apply_to(&field.parse("1 + x")?, 2)?.to_string(), "8*x + 1 + O(3^2)");
/// assert!(flip.compose(flip)?.is_identity());
/// # Ok::<(), orthopadic::Error>(())
/// ```
#[derive(Clone)]
pub struct Embedding(Arc<Parts>);

struct Parts {
    source: Field,
    theta: Theta,
    /// The image of π, in the tower of the target, and right beyond the [`separation`].
    pi: Element,
    finest: Mutex<Option<Arc<Images>>>,
}

/// The images of θ and π, which are right up to `value` if F has no error terms.
struct Images {
    ring: FlatRing,
    theta: Vec<u64>,
    pi: Vec<u64>,
    value: i64,
}

/// A root in `target` of the H of `source`: that whose residue is `base` to the power p^twist.
#[derive(Clone)]
pub(super) struct Theta {
    source: Field,
    target: Field,
    base: Arc<Residue>,
    twist: usize,
    residue: Arc<Cached<Residue>>,
}

impl Theta {
    /// θ itself if the two have one H modulo p. The f of `source` divides that of `target`.
    pub(super) fn first(source: &Field, target: &Field) -> Result<Self> {
        let k = target.residue_field()?;
        let [h, own] = [source, target].map(|field| field.unramified(1));
        let [h, own] = [h?, own?].map(|h| target.modulo_p(k, h.numerators()));
        let base = match h.len() {
            2 => k.neg(&h[0]),
            _ if h == own => k.element(&[0u8.into(), 1u8.into()]),
            _ => k.neg(&k.linear_factors(&h)[0].0[0]),
        };
        Ok(Self::of(source, target, base))
    }

    fn of(source: &Field, target: &Field, base: Residue) -> Self {
        let (source, target) = (source.clone(), target.clone());
        Self { source, target, base: Arc::new(base), twist: 0, residue: Arc::default() }
    }

    /// Its image under the k-th power of Frobenius.
    pub(super) fn twisted(&self, k: usize) -> Self {
        let twist = (self.twist + k) % self.source.residue_degree();
        Self { twist, residue: Arc::default(), ..self.clone() }
    }

    fn residue(&self) -> &Residue {
        self.residue.get_or_init(|| {
            let k = self.target.residue_field().expect("the base was found in it");
            k.frobenius(&self.base, self.twist)
        })
    }

    /// The power of Frobenius that it is, if it was found as one.
    fn power(&self) -> Option<usize> {
        let is_own = is_same(&self.source, &self.target)
            && Self::first(&self.source, &self.target).is_ok_and(|own| own.base == self.base);
        is_own.then_some(self.twist)
    }

    /// In a tower ring of the target.
    pub(super) fn lifted(&self, ring: &FlatRing) -> Result<Vec<u64>> {
        let digits = self.target.residue_field()?.digits(self.residue());
        let start = ring.element(&digits.into_iter().map(IBig::from).collect::<Vec<_>>());
        let h = self.source.unramified(ring.digits())?;
        Ok(ring.integer_root(h.numerators(), &start, ring.digits() * ring.ramification()))
    }
}

/// Whether the two are one field with one tower. Two inexact polynomials that show the same digits
/// may still differ, so such a field is only itself.
pub(super) fn is_same(a: &Field, b: &Field) -> bool {
    Arc::ptr_eq(&a.parts, &b.parts) || (a == b && a.tower() == b.tower() && a.doubt().is_none())
}

/// The value of G′(π).
pub(super) fn different(field: &Field) -> Result<i64> {
    Ok(field.ramification_polygon()?[0].1 + field.e() - 1)
}

/// The largest value in `target`, rounded down, of a difference of two roots of the G of `source`.
pub(super) fn separation(source: &Field, target: &Field) -> Result<i64> {
    let &[(_, high), (right, low), ..] = source.ramification_polygon()? else { return Ok(0) };
    let count = right as i64 - 1;
    Ok((count + high - low) * (target.e() / source.e()) / count)
}

/// π, as the image of itself.
pub(super) fn rough_pi(field: &Field) -> Result<Element> {
    let error = Uncertainty::of_value(separation(field, field)? + 1);
    Ok(field.wrap(Form::Tower, field.pi()?.approximation(Form::Tower, error)?))
}

pub(super) fn undetermined() -> Error {
    error!(Precision, "the digits of F do not determine the maps; more are needed")
}

/// The coefficients of an integer polynomial in π and t, where t is this element.
pub(super) fn conjugate_rows(ring: &FlatRing, a: &Bivariate, theta: &Vec<u64>) -> Vec<Vec<u64>> {
    let rows: Vec<_> = a.coefficients().iter().map(|row| ring.element(row.numerators())).collect();
    if !a.involves_t() {
        return rows;
    }
    ring.evaluate(&rows.iter().map(Vec::as_slice).collect::<Vec<_>>(), theta)
}

/// Σ rows\[j\]·at^j.
fn value_at(ring: &FlatRing, rows: &[Vec<u64>], at: &Vec<u64>) -> Vec<u64> {
    let width = ring.scalars().width();
    if rows.iter().all(|row| row.len() <= width) {
        return ring.evaluate(&[&flatten(rows, width)], at).swap_remove(0);
    }
    rows.iter().rev().fold(Vec::new(), |sum, row| {
        checkpoint();
        ring.add(&ring.mul(&sum, at), row)
    })
}

impl Embedding {
    pub(super) fn new(source: &Field, theta: Theta, pi: Element) -> Self {
        Self(Arc::new(Parts { source: source.clone(), theta, pi, finest: Mutex::default() }))
    }

    pub(super) fn identity(field: &Field) -> Result<Self> {
        Ok(Self::new(field, Theta::first(field, field)?, rough_pi(field)?))
    }

    /// The field that it maps from.
    pub fn source(&self) -> &Field {
        &self.0.source
    }

    /// The field that it maps to.
    pub fn target(&self) -> &Field {
        &self.0.theta.target
    }

    /// Whether it maps a field to itself and fixes every element.
    pub fn is_identity(&self) -> bool {
        is_same(self.source(), self.target())
            && Self::identity(self.source()).is_ok_and(|identity| identity == *self)
    }

    /// The image of an element, in the same letters and with the same precision, as far as the two
    /// fields determine it. An exact element gets the default digits of the target, unless it is
    /// rational or the map is a power of [Frobenius](Element::frobenius) that is exact.
    ///
    /// It costs a [conversion](Element::in_form) to the tower, and up to e + 2√n products.
    ///
    /// # Errors
    /// If the element lies in another field than the source, or the work is over a limit.
    pub fn apply(&self, a: &Element) -> Result<Element> {
        self.target().evaluate(None, None, |at| self.image(at, a))
    }

    /// As [`Embedding::apply`], to these digits as far as the element and the fields allow.
    ///
    /// # Errors
    /// Also if `digits` is zero or over the limit.
    pub fn apply_to(&self, a: &Element, digits: usize) -> Result<Element> {
        self.target().evaluate(Some(digits), None, |at| self.image(at, a))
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
        let (source, middle, target) = (first.source(), first.target(), self.target());
        let (at, own) = (Working::usual(target), &self.0.theta);
        let theta = match first.0.theta.power().filter(|_| is_same(source, self.source())) {
            Some(k) => own.twisted(k),
            None => {
                let lift =
                    middle.lift_residues(Form::Tower, &[first.0.theta.residue().clone()], 1)?;
                Theta::of(source, target, self.image(&at, &lift)?.leading_residue()?)
            }
        };
        let apart = separation(source, target)?;
        let pi = self.image(&at, &first.0.pi)?;
        let pi = pi.approximation(Form::Tower, Uncertainty::of_value(apart + 1))?;
        if pi.error.value <= apart {
            return Err(undetermined());
        }
        Ok(Self::new(source, theta, target.wrap(Form::Tower, pi)))
    }

    /// Whether two approximations in the tower stand for one root of G.
    fn has_image(&self, pi: &Element) -> Result<bool> {
        Ok(self.0.pi.sub(pi)?.floor()? > Some(separation(self.source(), self.target())?))
    }

    fn image(&self, at: &Working<'_>, a: &Element) -> Result<Element> {
        let (source, target) = (self.source(), self.target());
        let (a, ratio) = (&*Working::usual(source).adopt(a)?, target.e() / source.e());
        let constant = if let Kind::Exact(exact) = a.kind() { exact.constant() } else { None };
        if let Some(c) = constant.or(a.is_exact_zero()?.then_some(0.into())) {
            return Ok(target.exact(Polynomial::constant(c)).asked_in(a.form()));
        }
        if let Some(k) = self.0.theta.power().filter(|&k| k == 0 || source.frobenius_fixes_pi())
            && self.has_image(&rough_pi(source)?)?
        {
            return at.frobenius_power(&*at.adopt(a)?, k);
        }
        let relative = a.relative_precision().unwrap_or_else(|| ceiling_div(at.relative(), ratio));
        let own = a.relative_to(Form::Tower, relative)?;
        let mut error = own.error.value * ratio;
        if own.known_value().is_none() {
            let zero = Approximation::zero(target.tower_ring(1)?, Uncertainty::of_value(error));
            return Ok(target.wrap(a.form(), zero));
        }
        let base = own.shift * target.e();
        let images = self.images(error - base)?;
        let ring = images.ring.enough_for((error - base) as usize);
        let [theta, pi] = [&images.theta, &images.pi].map(|x| ring.convert(&images.ring, x));
        let rows =
            own.ring.rows(&own.residues).map(|row| ring.scalars().convert(own.ring.scalars(), row));
        let rows: Vec<_> = rows.collect();
        let rows = ring.evaluate(&rows.iter().map(Vec::as_slice).collect::<Vec<_>>(), &theta);
        if rows.len() > 1 {
            error = self.doubt()?.map_or(error, |doubt| error.min(base + doubt));
        }
        let (residues, error) = (value_at(ring, &rows, &pi), Uncertainty::of_value(error));
        Ok(target.wrap(a.form(), Approximation::new(ring.clone(), own.shift, residues, error)))
    }

    /// The value up to which the error terms of either F leave the image of π alone.
    fn doubt(&self) -> Result<Option<i64>> {
        let (source, target) = (self.source(), self.target());
        let ratio = target.e() / source.e();
        let own = source.ring_doubt(Form::Tower)?.map(|doubt| doubt * ratio);
        let least = own.into_iter().chain(target.ring_doubt(Form::Tower)?).min();
        Ok(least.zip(Some(different(source)? * ratio)).map(|(doubt, lost)| doubt - lost))
    }

    /// Newton's iteration on the conjugate of G. Its step doubles what a value has beyond the
    /// separation, since G′/G is the sum of the 1/(y − root).
    fn images(&self, value: i64) -> Result<Arc<Images>> {
        let kept = || self.0.finest.lock().unwrap_or_else(PoisonError::into_inner);
        let known = kept().clone();
        if let Some(known) = known.filter(|known| known.value >= value) {
            return Ok(known);
        }
        let (source, target, e) = (self.source(), self.target(), self.target().e());
        let (apart, slope) = (separation(source, target)?, different(source)? * (e / source.e()));
        // π^complement·G′(y)/p^level is a unit.
        let (level, complement) = (ceiling_div(slope, e), (-slope).rem_euclid(e) as usize);
        let value = value.max(apart + 1);
        let digits = (ceiling_div(value, e) + level) as usize;
        let whole = target.tower_ring(digits)?;
        let theta = self.0.theta.lifted(&whole)?;
        let g = conjugate_rows(&whole, &source.known_eisenstein(digits)?.0, &theta);
        let (mut pi, before) = (self.0.pi.in_tower_ring(&whole, 0)?, |&s: &i64| {
            Some(ceiling_div(s + apart, 2)).filter(|_| s > apart + 1)
        });
        let steps: Vec<_> = std::iter::successors(Some(value), before).collect();
        for &step in steps.iter().rev().skip(1) {
            let ring = whole.enough_for((step + level * e) as usize);
            let g: Vec<_> = g.iter().map(|c| ring.convert(&whole, c)).collect();
            let (y, power) = (ring.convert(&whole, &pi), ring.uniformizer_power(complement));
            let [height, unit] = [&g, &crate::arith::poly::derivative(ring, &g)]
                .map(|g| ring.shifted(&ring.mul(&value_at(ring, g, &y), &power), -level));
            let inverse = ring.inverse_to(&unit, step as usize).ok_or_else(undetermined)?;
            pi = whole.convert(ring, &ring.sub(&y, &ring.mul(&height, &inverse)));
        }
        let images = Arc::new(Images { ring: whole, theta, pi, value });
        *kept() = Some(images.clone());
        Ok(images)
    }
}

/// Maps are equal when they agree on θ and π, of the same towers.
impl PartialEq for Embedding {
    fn eq(&self, other: &Self) -> bool {
        let (a, b) = (&self.0.theta, &other.0.theta);
        is_same(self.source(), other.source())
            && is_same(self.target(), other.target())
            && if a.base == b.base { a.twist == b.twist } else { a.residue() == b.residue() }
            && self.has_image(&other.0.pi) == Ok(true)
    }
}

impl Eq for Embedding {}

impl fmt::Debug for Embedding {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "Embedding {{ source: {:?}, target: {:?} }}", self.source(), self.target())
    }
}
