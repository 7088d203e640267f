//! The Z_p-module that some points span: its orthogonal basis, and how much of it is known.

use std::sync::Arc;

use dashu_int::{IBig, UBig};

use super::ambient::Axes;
use super::generators::Generators;
use super::passes::Sweep;
use super::point::Point;
use super::reduction::{Reduction, Row};
use crate::arith::int::log2;
use crate::arith::linear::dixon::Span;
use crate::arith::ring::matrix::Matrix;
use crate::error::{Error, Result, error};
use crate::number::polynomial::Polynomial;
use crate::runtime::cached::Cached;

/// The bits of the modulus for targets. One digit decides most lattices, but more let a closest
/// vector be found in fewer rounds.
pub(super) const TARGET_BITS: f64 = 40.0;
/// From this many generators, the first modulus has only these bits, at which a term of a matrix
/// product is one operation on doubles. Fewer take about a millisecond either way.
const LEAST_SHORT: usize = 64;
const SHORT_BITS: f64 = 22.0;
/// Up to these bits, a term of a matrix product is one product of words.
const WORD_BITS: f64 = 51.0;

/// The digits that fit in these bits, or one.
pub(super) fn digits_within(bits: f64, p: &UBig) -> usize {
    ((bits / log2(p)) as usize).max(1)
}

pub(super) struct Module {
    pub(super) generators: Generators,
    pub(super) reduction: Reduction,
    /// The rows whose leading parts are known, longest first.
    pub(super) basis: Vec<Row>,
    /// The least value of what the lattice may hold beyond the span of those, or `None` for nothing.
    pub(super) horizon: Option<i64>,
    /// The generators from which pivots came, for exact questions of dependence.
    span: Cached<Span>,
    /// For targets, if `reduction` cannot take them or has few digits.
    pub(super) level_reduction: Cached<Reduction>,
}

impl Module {
    pub(super) fn new(axes: Arc<dyn Axes>, points: Vec<Point>) -> Result<Self> {
        Self::eliminating(axes, points, Sweep::Both, 0)
    }

    /// About `expected` digits will cancel.
    pub(super) fn eliminating(
        axes: Arc<dyn Axes>,
        points: Vec<Point>,
        sweep: Sweep,
        expected: i64,
    ) -> Result<Self> {
        let bits = if points.len() < LEAST_SHORT { TARGET_BITS } else { SHORT_BITS };
        let mut digits = digits_within(bits, axes.prime());
        digits = digits.max((expected as usize).min(digits_within(WORD_BITS, axes.prime())));
        let mut generators = Generators::to_digits(axes, points, digits)?;
        loop {
            if let Some((reduction, basis, leftovers)) =
                Reduction::staggered(&generators, digits, sweep)?
            {
                let (span, level_reduction) = (Cached::new(), Cached::new());
                let mut module =
                    Self { generators, reduction, basis, horizon: None, span, level_reduction };
                if module.settle(&leftovers)? {
                    return Ok(module);
                }
                generators = module.generators;
            }
            digits *= 2;
        }
    }

    pub(super) fn axes(&self) -> &dyn Axes {
        &*self.generators.axes
    }

    /// Finds the horizon, and drops the rows that lie beyond their own precision. Returns whether
    /// the reduction had enough digits to account for each row that got no pivot.
    fn settle(&mut self, leftovers: &[Row]) -> Result<bool> {
        let generators = &self.generators;
        let hidden = |row: &Row| {
            generators.error(&row.coefficients, &UBig::ONE).filter(|&error| error <= row.value)
        };
        let mut unknown = Vec::new();
        self.basis.retain(|row| hidden(row).inspect(|&error| unknown.push(error)).is_none());
        let (escape, mut doubtful) = (self.escape(), Vec::new());
        // Then what is left of a row is shorter than any vector of their span outside the lattice.
        let fills =
            generators.least_error().is_none() && self.basis.len() == generators.support.len();
        for row in leftovers {
            match hidden(row) {
                Some(error) => unknown.push(error),
                None if escape.is_some() || fills => {}
                None => doubtful.push(row.origin),
            }
        }
        let Some(relations) = self.relations(&doubtful)? else { return Ok(false) };
        let error = |c: &Polynomial| generators.error(c.numerators(), c.denominator());
        unknown.extend(relations.iter().filter_map(error));
        self.horizon = unknown.into_iter().filter(|&error| escape.is_none_or(|e| error <= e)).min();
        Ok(true)
    }

    /// At full rank, the value above which every vector is in the lattice.
    pub(super) fn escape(&self) -> Option<i64> {
        let axes = self.axes();
        self.basis.get(axes.dimension() - 1).map(|shortest| shortest.value - axes.unit())
    }

    /// Whether the representatives span the same lattice as anything that the generators may be.
    pub(super) fn is_determined(&self) -> bool {
        self.generators.least_error().is_none_or(|error| self.escape().is_some_and(|e| error > e))
    }

    /// The level of the shortest row of the basis.
    pub(super) fn last_level(&self) -> i64 {
        self.basis.last().map_or(0, |row| self.level(row))
    }

    /// For each of these generators, which gave no pivot, the relation between its representative
    /// and those that did. `None` if one has none.
    pub(super) fn relations(&self, numbers: &[usize]) -> Result<Option<Vec<Polynomial>>> {
        let given: Vec<_> = numbers.iter().map(|&i| &self.generators.points[i].center).collect();
        let relation = |(c, &i): (&Polynomial, _)| c.sub(&Polynomial::monomial(1.into(), i));
        Ok(self.express(&given)?.map(|found| found.iter().zip(numbers).map(relation).collect()))
    }

    /// The coefficients that make each target from the generators' representatives, or `None` if
    /// one is outside their span over Q.
    pub(super) fn express(&self, targets: &[&Polynomial]) -> Result<Option<Vec<Polynomial>>> {
        let (generators, origins) = (&self.generators, &self.reduction.origins);
        if targets.iter().all(|target| target.is_zero()) {
            return Ok(Some(vec![Polynomial::default(); targets.len()]));
        }
        let width = generators.support.len();
        let rows = Matrix::from_rows(width, targets.iter().map(|a| generators.gathered(a)));
        let count = |row: &[IBig]| row.iter().filter(|x| !x.is_zero()).count();
        let total: usize = targets.iter().map(|a| count(a.numerators())).sum();
        if origins.is_empty() || count(&rows.data) < total {
            return Ok(None);
        }
        let given = |i: &usize| &generators.points[*i].center;
        let span = self.span.get_or_init(|| {
            Span::new(Matrix::from_rows(
                width,
                origins.iter().map(|i| generators.gathered(given(i))),
            ))
        });
        let Some(found) = span.express(&rows)? else { return Ok(None) };
        let spread = |((row, below), target): ((Vec<IBig>, UBig), &&Polynomial)| {
            let mut numerators = vec![IBig::ZERO; generators.len()];
            origins.iter().zip(row).for_each(|(i, c)| numerators[*i] = c * given(i).denominator());
            Polynomial::over(numerators, below * target.denominator())
        };
        Ok(Some(found.into_iter().zip(targets).map(spread).collect()))
    }

    pub(super) fn whole_basis(&self) -> Result<&[Row]> {
        match self.horizon {
            None => Ok(&self.basis),
            Some(horizon) => Err(self
                .undetermined("the lattice's rank or basis", horizon)
                .with_hint(format_args!("the rank is at least {}", self.basis.len()))),
        }
    }

    /// The sum of the values of an orthogonal basis.
    pub(super) fn volume(&self) -> Result<i64> {
        Ok(self.whole_basis()?.iter().map(|row| row.value).sum())
    }

    /// The vectors of these rows.
    pub(super) fn points(&self, rows: &[Row]) -> Result<Vec<Point>> {
        let coefficients = rows.iter().map(|row| &row.coefficients);
        self.generators.combinations(&Matrix::from_rows(self.generators.len(), coefficients))
    }

    /// An orthogonal basis, which is exact if the lattice is determined.
    pub(super) fn basis_points(&self) -> Result<Vec<Point>> {
        let mut points = self.points(self.whole_basis()?)?;
        if self.is_determined() {
            points.iter_mut().for_each(|point| point.uncertainty = None);
        }
        Ok(points)
    }

    pub(super) fn undetermined(&self, what: &str, value: i64) -> Error {
        let known = self.axes().valuation(value);
        error!(
            Precision,
            "{what} is not determined, as the vectors are known only below valuation {known}; \
             give or ask for more digits"
        )
    }
}
