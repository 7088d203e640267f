//! The orthogonal basis of a field, and coordinates on it.

use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use crate::arith::int::{ceiling_div, power};
use crate::arith::poly;
use crate::arith::ring::integers::Integers;
use crate::error::{Result, ensure};
use crate::field::element::Kind;
use crate::field::element::exact::{Budget, Exact, coefficient_bits, growth, monomial};
use crate::field::{Element, Field, Form, Uncertainty, Working};
use crate::local::frame::{Expander, Frame};
use crate::number::padic::Padic;
use crate::number::polynomial::{Polynomial, prime_power};
use crate::number::valuation::Valuation;
use crate::runtime::{interrupt::checkpoint, limits};

type Vectors = Box<dyn Iterator<Item = Result<(Valuation, Element)>> + Send>;

/// # The orthogonal basis
impl Field {
    /// An orthogonal basis with valuations in [0, 1), so also a basis of the integers. Its
    /// elements are computed as they are read.
    ///
    /// In a constructed field it is θ^i·π^j, at position j·f + i. Otherwise it is the products of
    /// powers of the [frame](Field::frame) by degree, each over a power of p. Both are exact.
    ///
    /// # Errors
    /// If the basis, or one element, is over a limit.
    pub fn orthogonal_basis(
        &self,
    ) -> Result<impl Iterator<Item = Result<(Valuation, Element)>> + Send + use<>> {
        let (field, e) = (self.clone(), self.ramification_index());
        if self.native_form() == Form::Tower {
            let f = self.residue_degree();
            let vector = move |k: usize| {
                let vector =
                    field.wrap(Form::Tower, Exact::Tower(monomial(RBig::ONE, k % f, k / f)));
                Ok((Valuation::new((k / f) as i64, e), vector))
            };
            return Ok(Box::new((0..self.degree()).map(vector)) as Vectors);
        }
        let frame = self.tables()?.frame();
        let scaled = move |(monomial, weight): (Result<Polynomial>, i64)| {
            let element = field.exact(field.in_x(monomial?, -(weight / e as i64)));
            Ok((Valuation::new(weight % e as i64, e), element))
        };
        let monomials = monomials(frame.keys.clone()).take(self.degree());
        Ok(Box::new(monomials.zip(frame.weights.clone()).map(scaled)))
    }

    /// An exact element of valuation 1/e: a product of powers of p and of the frame.
    ///
    /// # Errors
    /// If it is over a limit.
    pub fn uniformizer(&self) -> Result<Element> {
        let Some(degree) = (self.e() > 1)
            .then(|| self.tables())
            .transpose()?
            .and_then(|tables| tables.uniformizer_place())
        else {
            return Ok(self.exact(Polynomial::constant(self.prime().clone().into())));
        };
        Ok(self.exact(self.frame_monomial(degree)?))
    }

    /// The product of powers of the frame that has this degree, over p to its valuation's floor.
    pub(in crate::field) fn frame_monomial(&self, degree: usize) -> Result<Polynomial> {
        let (frame, mut monomial) = (self.tables()?.frame(), Polynomial::one());
        for (key, times) in frame.keys.iter().zip(frame.exponents(degree)) {
            if let Some(power) = power::try_of(key, &times.into(), |a, b, _| a.mul(b))? {
                monomial = monomial.mul(&power)?;
            }
        }
        Ok(self.in_x(monomial, -(frame.weights[degree] / self.e())))
    }

    /// The element with these n coordinates on the [orthogonal basis](Field::orthogonal_basis).
    ///
    /// # Errors
    /// If there are not n of them, or the element is over a limit.
    pub fn from_coordinates(&self, coordinates: &[Padic]) -> Result<Element> {
        let (n, count) = (self.degree(), coordinates.len());
        ensure!(count == n, Invalid, "a field of degree {n} needs {n} coordinates, not {count}");
        let (mut error, weights) = (None, self.basis_weights()?);
        for (c, weight) in coordinates.iter().zip(&weights) {
            let Some(digits) = c.precision else { continue };
            self.check_digits(n, digits, "this precision")?;
            error =
                Uncertainty::sum(error, Some(Uncertainty::of_value(digits * self.e() + weight)));
        }
        let (values, working) = (coordinates.iter().map(|c| c.value.clone()), Working::usual(self));
        if self.native_form() == Form::Tower {
            return working.bivariate(self.rows_of(&Polynomial::from_rationals(values)?), error);
        }
        let frame = self.tables()?.frame();
        let scaled =
            |(c, weight): (RBig, &i64)| c * prime_power(self.prime(), -(weight / self.e()));
        let numbers = Polynomial::from_rationals(values.zip(&frame.weights).map(scaled))?;
        let mut numerators = poly::padded(numbers.numerators().to_vec(), n);
        exact_expander(frame, &numbers)?.contract(&mut numerators);
        working.polynomial(
            self.in_x(Polynomial::over(numerators, numbers.denominator().clone()), 0),
            error,
        )
    }

    /// The value of each element of the orthogonal basis.
    pub(in crate::field) fn basis_weights(&self) -> Result<Vec<i64>> {
        Ok(match self.native_form() {
            Form::Tower => (0..self.degree()).map(|k| (k / self.residue_degree()) as i64).collect(),
            Form::X => self.chart(&[])?.weights()?,
        })
    }
}

impl Element {
    /// The n coordinates on the field's [orthogonal basis](Field::orthogonal_basis), each with its
    /// precision. The cost is quasi-linear, but for [converting](Element::in_form) to θ and π.
    ///
    /// # Errors
    /// If they are over a limit.
    pub fn coordinates(&self) -> Result<Vec<Padic>> {
        let field = self.field();
        let (entries, error) = match (field.native_form(), self.kind()) {
            (Form::X, _) => self.on_frame()?,
            (Form::Tower, kind) => {
                let exact = match kind {
                    Kind::Exact(a) => field.exactly_in(a, Form::Tower, Budget::UNLIMITED)?,
                    Kind::Approximate(_) => None,
                };
                match exact.as_deref() {
                    Some(Exact::Tower(rows)) => (field.entries_of(rows), None),
                    _ => self.written(Form::Tower).map(|a| (a.entries.clone(), a.error))?,
                }
            }
        };
        let number = |(k, weight): (usize, i64)| {
            if k % 1024 == 0 {
                checkpoint();
            }
            let precision = error.map(|error| ceiling_div(error.value - weight, field.e()));
            match (entries.coefficient(k), precision) {
                (value, Some(digits)) if field.native_form() == Form::X => {
                    field.number(value, 0, digits)
                }
                (value, precision) => Padic { value, precision },
            }
        };
        Ok(field.basis_weights()?.into_iter().enumerate().map(number).collect())
    }

    /// The coordinates of the representative in x, and the bounds on what that leaves out.
    fn on_frame(&self) -> Result<(Polynomial, Option<Uncertainty>)> {
        let (field, chart) = (self.field(), self.field().chart(&[])?);
        let (p, (a, error)) = (field.prime(), chart.written(self)?);
        if let Some(error) = error {
            let shift = field.in_y(&a).content_valuation(p).unwrap_or(0);
            let digits = (ceiling_div(error.value, field.e()) - shift).max(1) as usize;
            let scaled = Polynomial::integral(chart.coordinates(&a, shift, digits)?);
            return Ok((scaled.rescaled(p, shift, 0), Some(error)));
        }
        let (frame, a) = (field.tables()?.frame(), field.in_y(&a));
        let mut numerators = poly::padded(a.numerators().to_vec(), field.degree());
        exact_expander(frame, &a)?.expand(&mut numerators);
        let power = |weight: &i64| -> UBig { p.pow((weight / field.e()) as usize) };
        let scaled: Vec<IBig> =
            numerators.into_iter().zip(&frame.weights).map(|(c, w)| c * power(w)).collect();
        Ok((Polynomial::over(scaled, a.denominator().clone()), None))
    }
}

/// Converts a exactly, unless that is over a limit.
fn exact_expander(frame: &Frame, a: &Polynomial) -> Result<Expander<Integers>> {
    let grown = |(key, length): (&Polynomial, usize)| length as f64 * growth(coefficient_bits(key));
    let bits = a.bits() as f64 + frame.levels().map(grown).sum::<f64>();
    limits::check_polynomial(frame.degree(), bits, "converting exact coordinates")
        .map_err(|cause| cause.with_remedy(crate::Remedy::FinitePrecision))?;
    Ok(Expander::over(&Integers, frame, |key| key.numerators().to_vec()))
}

/// The endless sequence of the products of powers of the keys, by degree, one multiplication each.
fn monomials(keys: Vec<Polynomial>) -> impl Iterator<Item = Result<Polynomial>> + Send {
    // The product of the current powers of each key and all later ones.
    let mut partial = vec![Polynomial::one(); keys.len()];
    let later = (1usize..).map(move |degree| {
        checkpoint();
        let level = keys.iter().rposition(|key| degree % (key.len() - 1) == 0).unwrap_or(0);
        let product = partial[level].mul(&keys[level])?;
        partial[..=level].fill(product.clone());
        Ok(product)
    });
    std::iter::once(Ok(Polynomial::one())).chain(later)
}
