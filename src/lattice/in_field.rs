//! A field as a supplier of coordinates and weights.

use std::sync::Arc;

use dashu_int::{IBig, UBig};

use super::ambient::{Ambient, Axes, Chart, Supplier};
use super::point::{Digits, Point, Uncertainty};
use crate::error::Result;
use crate::field::{Blur, Element, Field};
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
}
