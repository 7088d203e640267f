//! The orthogonal basis of a field, and coordinates on it.

use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::{Blur, DEFAULT_DIGITS, Element, Field};
use crate::arith::int::{self, ceiling_div};
use crate::arith::poly;
use crate::arith::ring::integers::Integers;
use crate::error::{Result, ensure, error};
use crate::number::padic::Padic;
use crate::number::polynomial::{Polynomial, prime_power};
use crate::number::valuation::Valuation;
use crate::om::{Expander, Frame};
use crate::runtime::{interrupt::checkpoint, limits};

/// θ and π are exact while n²·(bits of F), which is about their size, is at most this.
const EXACT_ROOT_BITS: f64 = (1 << 24) as f64;

type Vectors = Box<dyn Iterator<Item = Result<(Valuation, Element)>> + Send>;

impl Field {
    /// An orthogonal basis with valuations in [0, 1), so also a basis of the integers. Its
    /// elements are computed as they are read.
    ///
    /// In a constructed field it is θ^i·π^j, at position j·f + i, with the precision of
    /// [`Field::theta`]. Otherwise it is exact: the products of powers of the [frame](Field::frame)
    /// by degree, each over a power of p.
    ///
    /// # Errors
    /// If the basis, or one element, is over a limit.
    pub fn orthogonal_basis(
        &self,
    ) -> Result<impl Iterator<Item = Result<(Valuation, Element)>> + Send + use<>> {
        let (field, e) = (self.clone(), self.ramification_index());
        let Some(tower) = self.tower() else {
            let frame = self.scaled_frame()?;
            let keys = frame.keys.iter().map(|key| (key.clone(), key.len() - 1)).collect();
            let weights = frame.weights.clone();
            let scaled = move |(monomial, weight): (Result<Polynomial>, i64)| {
                let element = field.exact(field.in_x(monomial?, -(weight / e as i64)));
                Ok((Valuation::new(weight % e as i64, e), element))
            };
            let monomials = products(Polynomial::one(), keys, Polynomial::mul);
            return Ok(Box::new(monomials.take(self.degree()).zip(weights).map(scaled)) as Vectors);
        };
        if let Some(digits) = self.root_digits() {
            let blur = Some(self.blur_of_digits(digits as i64));
            return Ok(Box::new(
                tower.basis(digits)?.map(move |(v, b)| Ok((v, field.blurred(b, blur)?))),
            ));
        }
        let f = self.residue_degree();
        let factors = vec![(self.theta()?, 1), (self.pi()?, f)];
        let vectors = products(self.exact(Polynomial::one()), factors, Element::mul);
        let valued = move |(k, b): (usize, Result<_>)| Ok((Valuation::new((k / f) as i64, e), b?));
        Ok(Box::new(vectors.take(self.degree()).enumerate().map(valued)))
    }

    /// An exact element of valuation 1/e: a product of powers of p and of the frame.
    ///
    /// # Errors
    /// If it is over a limit.
    pub fn uniformizer(&self) -> Result<Element> {
        if self.unit() == 1 {
            return Ok(self.exact(Polynomial::constant(self.prime().clone().into())));
        }
        let frame = self.scaled_frame()?;
        let position = frame.weights.iter().position(|weight| weight % self.unit() == 1);
        let degree = position.expect("the weights take every value modulo 1");
        let (shift, mut monomial) = (frame.weights[degree] / self.unit(), Polynomial::one());
        for (key, times) in frame.keys.iter().zip(frame.exponents(degree)) {
            let mut power = Polynomial::one();
            for bit in (0..usize::BITS - times.leading_zeros()).rev() {
                power = power.mul(&power)?;
                if times >> bit & 1 == 1 {
                    power = power.mul(key)?;
                }
            }
            monomial = monomial.mul(&power)?;
        }
        Ok(self.exact(self.in_x(monomial, -shift)))
    }

    /// θ, in a constructed field.
    ///
    /// It is exact if F is, and n²·(bits of F) is at most 2^24, which reaches a degree of about 250.
    /// Otherwise it has the digits of F, or 20 if F is exact.
    ///
    /// # Errors
    /// If the field was not constructed, or θ is over a limit.
    pub fn theta(&self) -> Result<Element> {
        self.root(0)
    }

    /// π, in a constructed field. Its precision is that of [`Field::theta`].
    ///
    /// # Errors
    /// If the field was not constructed, or π is over a limit.
    pub fn pi(&self) -> Result<Element> {
        self.root(1)
    }

    /// The element with these n coordinates on the [orthogonal basis](Field::orthogonal_basis).
    ///
    /// # Errors
    /// If there are not n of them, or the element is over a limit.
    pub fn from_coordinates(&self, coordinates: &[Padic]) -> Result<Element> {
        let (n, count) = (self.degree(), coordinates.len());
        ensure!(count == n, Invalid, "a field of degree {n} needs {n} coordinates, not {count}");
        let (mut blur, weights) = (None, self.basis_weights()?);
        for (digits, weight) in
            coordinates.iter().zip(&weights).filter_map(|(c, w)| Some((c.precision?, w)))
        {
            self.check_digits(n, digits, "this precision")?;
            blur = Blur::sum(blur, Some(Blur::of_value(digits * self.unit() + weight)));
        }
        let values = coordinates.iter().map(|c| c.value.clone());
        let unknown = self.blurred(Polynomial::default(), blur)?;
        if self.tower().is_some() {
            let used = coordinates.iter().rposition(|c| !c.value.is_zero()).map_or(0, |k| k + 1);
            let mut terms = values.take(used).zip(self.orthogonal_basis()?);
            return terms.try_fold(unknown, |sum, (c, vector)| {
                sum.add(&vector?.1.mul(&self.exact(Polynomial::constant(c)))?)
            });
        }
        let frame = self.scaled_frame()?;
        let scaled =
            |(c, weight): (RBig, &i64)| c * prime_power(self.prime(), -(weight / self.unit()));
        let numbers = Polynomial::from_rationals(values.zip(&frame.weights).map(scaled))?;
        let mut numerators = poly::padded(numbers.numerators().to_vec(), n);
        exact_expander(frame, &numbers)?.contract(&mut numerators);
        self.blurred(
            self.in_x(Polynomial::over(numerators, numbers.denominator().clone()), 0),
            blur,
        )
    }

    /// The value of each element of the orthogonal basis.
    fn basis_weights(&self) -> Result<Vec<i64>> {
        Ok(match self.tower() {
            Some(_) => (0..self.degree()).map(|k| (k / self.residue_degree()) as i64).collect(),
            None => self.scaled_frame()?.weights.iter().map(|w| w % self.unit()).collect(),
        })
    }

    /// The digits of θ and π, unless they are exact.
    fn root_digits(&self) -> Option<usize> {
        let size = (self.degree() as f64).powi(2) * self.polynomial().bits() as f64;
        self.precision().or((size > EXACT_ROOT_BITS).then_some(DEFAULT_DIGITS))
    }

    fn root(&self, which: usize) -> Result<Element> {
        let tower = self.tower().ok_or_else(|| {
            error!(Invalid, "only a constructed field has t and pi; this one has just x")
        })?;
        let digits = self.root_digits();
        let roots = match self.0.roots.get() {
            Some(roots) => roots,
            None => {
                let found =
                    digits.map_or_else(|| tower.exact_generators(), |n| tower.generators(n))?;
                self.0.roots.get_or_init(|| found.into())
            }
        };
        self.blurred(roots[which].clone(), digits.map(|n| self.blur_of_digits(n as i64)))
    }
}

impl Element {
    /// The n coordinates on the field's [orthogonal basis](Field::orthogonal_basis), each with its
    /// precision. The cost is quasi-linear, or up to that of about √n products in a constructed field.
    ///
    /// # Errors
    /// If they are over a limit.
    pub fn coordinates(&self) -> Result<Vec<Padic>> {
        let (field, a) = (self.field(), self.polynomial());
        let (p, unit) = (field.prime(), field.unit());
        let content = field.in_y(a).content_valuation(p);
        let inexact_tower = field.tower().is_some_and(|tower| !tower.is_exact());
        let of_tower = field.precision().zip(content).filter(|_| inexact_tower);
        let of_tower = of_tower.map(|(digits, content)| (digits as i64 + content) * unit);
        let Some(error) = self.blur().map(|blur| blur.value).into_iter().chain(of_tower).min()
        else {
            let values = self.exact_coordinates()?;
            return Ok(values.into_iter().map(|value| Padic { value, precision: None }).collect());
        };
        let shift = content.unwrap_or(0);
        let digits = (ceiling_div(error, unit) - shift).max(1) as usize;
        let scaled = match field.tower() {
            Some(tower) => {
                let primitive = a.rescaled(p, -shift, 0).truncated(p, digits as i64);
                tower.coordinates(&primitive, Some(digits))?
            }
            None => field.coordinates_modulo(a, shift, digits)?,
        };
        let number = |(c, weight): (IBig, i64)| {
            self.number(c.into(), shift, ceiling_div(error - weight, unit))
        };
        Ok(scaled.into_iter().zip(field.basis_weights()?).map(number).collect())
    }

    fn exact_coordinates(&self) -> Result<Vec<RBig>> {
        let field = self.field();
        let a = field.in_y(self.polynomial());
        let over = |c: IBig| {
            checkpoint();
            RBig::from_parts(c, a.denominator().clone())
        };
        if let Some(tower) = field.tower() {
            return Ok(tower.coordinates(&a, None)?.into_iter().map(over).collect());
        }
        let frame = field.scaled_frame()?;
        let mut numerators = poly::padded(a.numerators().to_vec(), field.degree());
        exact_expander(frame, &a)?.expand(&mut numerators);
        let power = |weight: &i64| -> UBig { field.prime().pow((weight / field.unit()) as usize) };
        Ok(numerators.into_iter().zip(&frame.weights).map(|(c, w)| over(c * power(w))).collect())
    }
}

/// Converts a exactly, unless that is over a limit.
///
/// Each place that a key moves a coefficient multiplies it by at most about the key's largest root.
fn exact_expander(frame: &Frame, a: &Polynomial) -> Result<Expander<Integers>> {
    let growth = |(key, length): (&Polynomial, usize)| {
        let lower = key.numerators().iter().rev().zip(0..).skip(1);
        let root = lower.map(|(c, gap)| int::bits(c) as f64 / f64::from(gap)).fold(0.0, f64::max);
        if root > 0.0 { length as f64 * (root + 1.0) } else { 0.0 }
    };
    let bits = a.bits() as f64 + frame.levels().map(growth).sum::<f64>();
    limits::check_polynomial(frame.degree(), bits, "converting exact coordinates")
        .map_err(|cause| cause.with_hint("give the element a precision"))?;
    Ok(Expander::over(&Integers, frame, |key| key.numerators().to_vec()))
}

/// The endless sequence of products of `factors`, one multiplication each. A factor comes with the
/// position at which it first stands alone, which the next factor's is a multiple of.
fn products<T: Clone + Send>(
    one: T,
    factors: Vec<(T, usize)>,
    mul: fn(&T, &T) -> Result<T>,
) -> impl Iterator<Item = Result<T>> + Send {
    // The product of the current powers of each factor and all later ones.
    let mut partial = vec![one.clone(); factors.len()];
    let later = (1usize..).map(move |position| {
        checkpoint();
        let level = factors.iter().rposition(|(_, first)| position % first == 0).unwrap_or(0);
        let product = mul(&partial[level], &factors[level].0)?;
        partial[..=level].fill(product.clone());
        Ok(product)
    });
    std::iter::once(Ok(one)).chain(later)
}
