//! A field as a supplier of coordinates and weights.

use std::sync::Arc;

use dashu_int::{IBig, UBig};

use super::ambient::{Ambient, Axes, Chart, Supplier};
use super::common::{self, CommonVector};
use super::dual::trace_duals;
use super::gram_schmidt::gram_schmidt;
use super::point::{Digits, Point, Uncertainty};
use super::{LatticeVector, Space};
use crate::error::Result;
use crate::field::{self, Element, Field, Form};
use crate::number::padic::{Padic, PadicPolynomial};
use crate::number::polynomial::Polynomial;
use crate::number::valuation::Valuation;
use crate::runtime::parallel;

struct FieldChart {
    chart: field::Chart,
    weights: Vec<i64>,
}

fn with_weights(chart: field::Chart) -> Result<Arc<dyn Chart<Element>>> {
    Ok(Arc::new(FieldChart { weights: chart.weights()?, chart }))
}

/// Bases of the field over Q_p.
impl Field {
    /// [`Space::gram_schmidt`] for elements of this field.
    ///
    /// # Errors
    /// As there, and if an element lies in another field.
    pub fn gram_schmidt(&self, vectors: &[Element]) -> Result<Vec<LatticeVector>> {
        gram_schmidt(self, vectors)
    }

    /// A basis of the field that is orthogonal both for its own norm, and for the norm that the
    /// space gives to the n coefficients in x.
    ///
    /// # Errors
    /// If the space has another p, or a dimension that is not the degree.
    pub fn common_basis(&self, other: &Space) -> Result<Vec<CommonVector>> {
        common::of_axes(self, None, other)
    }
}

impl Ambient for Field {
    type Vector = Element;
}

impl Supplier<Element> for Field {
    const NOUN: &'static str = "field";

    fn chart_for(&self, vectors: &[&Element]) -> Result<Arc<dyn Chart<Element>>> {
        with_weights(self.chart(vectors)?)
    }

    fn exact_chart(&self) -> Result<Arc<dyn Chart<Element>>> {
        with_weights(Field::exact_chart(self)?)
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

    fn gram_matrix(&self, vectors: &[Element]) -> Result<(Vec<Vec<Padic>>, Self, Vec<Element>)> {
        let count = vectors.len();
        let row = |i: usize| vectors[..=i].iter().map(|b| b.mul(&vectors[i])?.trace()).collect();
        let half = parallel::map(0..count, 100 * count * self.degree(), row);
        let half = half.into_iter().collect::<Result<Vec<Vec<_>>>>()?;
        let row = |i: usize| (0..count).map(|j| half[i.max(j)][i.min(j)].clone()).collect();
        Ok(((0..count).map(row).collect(), self.clone(), vectors.to_vec()))
    }

    fn numbers_of(&self, vector: &Element) -> Result<Vec<Padic>> {
        self.check_owns(vector)?;
        vector.coordinates()
    }
}

impl Axes for FieldChart {
    fn prime(&self) -> &UBig {
        self.chart.field().prime()
    }

    fn unit(&self) -> i64 {
        self.chart.field().e()
    }

    fn weights(&self) -> &[i64] {
        &self.weights
    }

    fn level(&self, a: &Polynomial) -> Result<Option<i64>> {
        self.chart.level(a)
    }

    fn coordinates(&self, a: &Polynomial, shift: i64, digits: usize) -> Result<Vec<IBig>> {
        self.chart.coordinates(a, shift, digits)
    }

    fn value(&self, a: &Polynomial) -> Result<Option<i64>> {
        self.chart.value(a)
    }
}

impl Chart<Element> for FieldChart {
    fn point(&self, vector: &Element) -> Result<Point> {
        self.chart.field().check_owns(vector)?;
        let (center, error) = self.chart.written(vector)?;
        let uncertainty = error.map(|error| Uncertainty {
            value: error.value,
            digits: error.digits.map_or(Digits::Implied, Digits::All),
        });
        Ok(Point { center, uncertainty })
    }

    fn length(&self, vector: &Element) -> usize {
        self.chart.length(vector)
    }

    fn vector(&self, point: Point) -> Result<Element> {
        let error = point.uncertainty.map(|Uncertainty { value, digits }| match digits {
            Digits::All(digits) => field::Uncertainty { value, digits: Some(digits) },
            _ => field::Uncertainty::of_value(value),
        });
        self.chart.element(point.center, error)
    }

    fn axes(&self, numbers: &[usize]) -> Result<Vec<Element>> {
        numbers.iter().map(|&k| self.chart.axis(k)).collect()
    }

    fn is_default(&self) -> bool {
        self.chart.form() == Form::X
    }

    fn suits(&self, vector: &Element) -> bool {
        self.chart.suits(vector)
    }
}
