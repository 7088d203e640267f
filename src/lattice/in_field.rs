//! A field as a supplier of coordinates and weights.

use std::sync::Arc;

use dashu_int::{IBig, UBig};

use super::ambient::{Ambient, Axes, Chart, Supplier};
use super::dual::trace_duals;
use super::point::{Digits, Point, Uncertainty};
use crate::arith::int::power;
use crate::error::Result;
use crate::field::{Blur, Element, Field};
use crate::number::padic::PadicPolynomial;
use crate::number::polynomial::Polynomial;
use crate::number::valuation::Valuation;

struct FieldChart {
    field: Field,
    weights: Vec<i64>,
}

impl Ambient for Field {
    type Vector = Element;
}

impl Supplier<Element> for Field {
    const NOUN: &'static str = "field";

    fn chart_for(&self, _: &[&Element]) -> Result<Arc<dyn Chart<Element>>> {
        let weights = self.scaled_frame()?.weights.iter().map(|w| w % self.unit()).collect();
        Ok(Arc::new(FieldChart { field: self.clone(), weights }))
    }

    fn valuation_of(&self, vector: &Element) -> Result<Valuation> {
        self.check_owns(vector)?;
        vector.valuation()
    }

    fn with_entries(&self, center: Polynomial, digits: Vec<Option<i64>>) -> Result<Element> {
        self.element(PadicPolynomial::new(center, self.prime(), digits))
    }

    fn paired_with(&self, rows: &[Polynomial], digits: i64) -> Result<(Self, Vec<Element>)> {
        Ok((self.clone(), trace_duals(self, rows, digits)?))
    }

    fn has_exact_pairing(&self) -> bool {
        self.defining_polynomial().is_exact()
    }
}

impl Axes for FieldChart {
    fn prime(&self) -> &UBig {
        self.field.prime()
    }

    fn unit(&self) -> i64 {
        self.field.ramification_index() as i64
    }

    fn weights(&self) -> &[i64] {
        &self.weights
    }

    fn level(&self, a: &Polynomial) -> Result<Option<i64>> {
        self.field.level_of(a)
    }

    fn coordinates(&self, a: &Polynomial, shift: i64, digits: usize) -> Result<Vec<IBig>> {
        self.field.coordinates_modulo(a, shift, digits)
    }
}

impl Chart<Element> for FieldChart {
    fn point(&self, vector: &Element) -> Result<Point> {
        self.field.check_owns(vector)?;
        let uncertainty = vector.blur().map(|blur| Uncertainty {
            value: blur.value,
            digits: blur.digits.map_or(Digits::Implied, Digits::All),
        });
        Ok(Point { center: vector.polynomial().clone(), uncertainty })
    }

    fn vector(&self, point: Point) -> Result<Element> {
        let blur = point.uncertainty.map(|Uncertainty { value, digits }| match digits {
            Digits::All(digits) => Blur { value, digits: Some(digits) },
            _ => Blur { value, digits: None },
        });
        self.field.blurred(point.center, blur)
    }

    fn axes(&self, numbers: &[usize]) -> Result<Vec<Element>> {
        let frame = self.field.frame()?;
        let axis = |&k: &usize| self.field.element(frame_monomial(self.prime(), &frame, k)?);
        numbers.iter().map(axis).collect()
    }

    fn is_default(&self) -> bool {
        true
    }
}

/// The product of powers of the frame that has this degree, over p to its level.
fn frame_monomial(
    p: &UBig,
    frame: &[(Polynomial, Valuation)],
    mut degree: usize,
) -> Result<Polynomial> {
    let (mut product, mut total) = (Polynomial::one(), Valuation::from(0));
    for (key, valuation) in frame.iter().rev() {
        let times = degree / (key.len() - 1);
        degree %= key.len() - 1;
        let mul = |a: &Result<Polynomial>, b: &Result<Polynomial>| {
            Polynomial::mul(a.as_ref().map_err(Clone::clone)?, b.as_ref().map_err(Clone::clone)?)
        };
        if let Some(power) = power::of(&Ok(key.clone()), &times.into(), mul) {
            product = product.mul(&power?)?;
            total = (0..times).fold(total, |total, _| total + *valuation);
        }
    }
    let level = total.fraction().map_or(0, |(above, below)| above.div_euclid(below as i64));
    Ok(product.rescaled(p, -level, 0))
}
