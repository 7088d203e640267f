//! The vectors that span a lattice, and exact combinations of them.

use std::ops::Range;
use std::sync::Arc;

use dashu_int::ops::BitTest;
use dashu_int::{IBig, UBig};

use super::ambient::Axes;
use super::point::{Point, Uncertainty};
use crate::arith::int::{self, max_bits};
use crate::arith::ring::matrix::Matrix;
use crate::arith::ring::planes::IntegerMatrix;
use crate::error::Result;
use crate::number::polynomial::Polynomial;
use crate::runtime::cached::Cached;
use crate::runtime::meter::Steps;
use crate::runtime::{interrupt::checkpoint, limits, parallel};

/// Combinations are formed this many at a time.
const BATCH: usize = 96;

pub(super) struct Generators {
    pub(super) axes: Arc<dyn Axes>,
    /// At least one.
    pub(super) points: Vec<Point>,
    /// The level of each representative.
    pub(super) levels: Vec<Option<i64>>,
    /// The least of those.
    pub(super) level: i64,
    /// The places at which some representative has an entry that is not zero.
    pub(super) support: Vec<usize>,
    /// The stretches of inexact vectors that have the same bounds.
    runs: Vec<Range<usize>>,
    /// The common denominator of the representatives.
    denominator: UBig,
    /// The numerators of each on the support, over its own denominator.
    numerators: Cached<IntegerMatrix>,
}

impl Generators {
    /// No vectors are taken as one that is zero.
    pub(super) fn new(axes: Arc<dyn Axes>, points: Vec<Point>) -> Result<Self> {
        Self::to_digits(axes, points, 1)
    }

    /// The same, where coordinates to these digits will be asked for.
    pub(super) fn to_digits(
        axes: Arc<dyn Axes>,
        mut points: Vec<Point>,
        digits: usize,
    ) -> Result<Self> {
        points.resize_with(points.len().max(1), Point::default);
        let (mut denominator, mut is_used) = (UBig::ONE, Vec::new());
        for Point { center, .. } in &points {
            checkpoint();
            denominator = int::lcm(&denominator, center.denominator());
            limits::check_integer(denominator.bit_len() as f64, "the common denominator")?;
            is_used.resize(is_used.len().max(center.len()), false);
            is_used.iter_mut().zip(center.numerators()).for_each(|(is, x)| *is |= !x.is_zero());
        }
        let support = (0..is_used.len()).filter(|&k| is_used[k]).collect();
        let centers: Vec<_> = points.iter().map(|a| &a.center).collect();
        let levels = axes.each(&centers, digits, |_, axes, a| axes.level(a))?;
        let level = levels.iter().flatten().copied().min().unwrap_or(0);
        let (mut runs, mut end) = (Vec::new(), 0);
        for run in points.chunk_by(|a, b| a.uncertainty == b.uncertainty) {
            end += run.len();
            runs.extend(run[0].uncertainty.is_some().then_some(end - run.len()..end));
        }
        Ok(Self {
            axes,
            points,
            levels,
            level,
            support,
            runs,
            denominator,
            numerators: Cached::new(),
        })
    }

    pub(super) fn len(&self) -> usize {
        self.points.len()
    }

    /// The least value of the unknown part of any of them.
    pub(super) fn least_error(&self) -> Option<i64> {
        self.points.iter().filter_map(Point::error).min()
    }

    /// The least value of the unknown part of a combination.
    pub(super) fn error(&self, numerators: &[IBig], denominator: &UBig) -> Option<i64> {
        let terms = self.unknown_terms(numerators, denominator);
        terms.map(|(term, shift)| term.value + shift * self.axes.unit()).min()
    }

    /// The bounds on the unknown part of a combination.
    pub(super) fn uncertainty(&self, above: &[IBig], below: &UBig) -> Option<Uncertainty> {
        let terms = self.unknown_terms(above, below);
        terms.fold(None, |sum, (term, shift)| Some(term.added_to(sum, shift, self.axes.unit())))
    }

    fn unknown_terms(
        &self,
        numerators: &[IBig],
        denominator: &UBig,
    ) -> impl Iterator<Item = (&Uncertainty, i64)> {
        let p = self.axes.prime();
        let below = int::natural_valuation(denominator, p) as i64;
        self.runs.iter().filter_map(move |run| {
            let coefficients = numerators.get(run.start..run.end.min(numerators.len()))?;
            let shift = int::least_valuation(coefficients, p)? as i64 - below;
            Some((self.points[run.start].uncertainty.as_ref()?, shift))
        })
    }

    /// The numerators of a on the support.
    pub(super) fn gathered(&self, a: &Polynomial) -> Vec<IBig> {
        self.support.iter().map(|&k| a.numerators().get(k).cloned().unwrap_or_default()).collect()
    }

    /// The entries of a vector that has these on the support.
    pub(super) fn scattered(&self, values: impl IntoIterator<Item = IBig>) -> Vec<IBig> {
        let length = self.support.last().map_or(0, |k| k + 1);
        if length == self.support.len() {
            return values.into_iter().take(length).collect();
        }
        let mut entries = vec![IBig::ZERO; length];
        self.support.iter().zip(values).for_each(|(&k, x)| entries[k] = x);
        entries
    }

    /// The combination that each row gives.
    pub(super) fn combinations(&self, rows: &Matrix<IBig>) -> Result<Vec<Point>> {
        let point =
            |(center, row)| Point { center, uncertainty: self.uncertainty(row, &UBig::ONE) };
        let pairs = self.centers(rows)?.into_iter().zip(rows.iter_rows());
        Ok(parallel::map(pairs.collect::<Vec<_>>(), 20 * self.len(), point))
    }

    /// The same for rows of rational coefficients.
    pub(super) fn rational_combinations(&self, rows: &[Polynomial]) -> Result<Vec<Point>> {
        let whole = Matrix::from_rows(self.len(), rows.iter().map(Polynomial::numerators));
        let point = |(sum, row): (Polynomial, &Polynomial)| Point {
            center: Polynomial::over(
                sum.numerators().to_vec(),
                sum.denominator() * row.denominator(),
            ),
            uncertainty: self.uncertainty(row.numerators(), row.denominator()),
        };
        Ok(self.centers(&whole)?.into_iter().zip(rows).map(point).collect())
    }

    /// The same for the representatives alone.
    pub(super) fn centers(&self, rows: &Matrix<IBig>) -> Result<Vec<Polynomial>> {
        let (n, given) = (self.support.len(), || self.points.iter().map(|a| &a.center));
        let length = self.support.last().map_or(0, |k| k + 1);
        if self.numerators.get().is_none() || rows.rows > 1 {
            let longest = given().map(Polynomial::bits).max().unwrap_or(0);
            let bits = (longest + max_bits(&rows.data) + self.denominator.bit_len()) as f64;
            let held: f64 = given().map(|a| 2.0 * limits::storage(n, a.bits() as f64)).sum();
            let made = limits::storage((rows.rows + 2 * BATCH.min(rows.rows)) * n, bits);
            let zeros = limits::storage(rows.rows * (length - n), 0.0);
            limits::check_memory(held + made + zeros, "the lattice's vectors")?;
        }
        let numerators = self.numerators.get_or_init(|| match length == n {
            true => {
                IntegerMatrix::of_rows(n, &given().map(Polynomial::numerators).collect::<Vec<_>>())
            }
            false => IntegerMatrix::new(Matrix::from_rows(n, given().map(|a| self.gathered(a)))),
        });
        let scales: Vec<UBig> = given().map(|a| &self.denominator / a.denominator()).collect();
        let (mut centers, steps) = (Vec::with_capacity(rows.rows), Steps::start(rows.rows));
        for batch in rows.data.chunks(BATCH * self.len()) {
            let scaled = |(c, s): (&IBig, &UBig)| if s.is_one() { c.clone() } else { c * s };
            let data = batch.iter().zip(scales.iter().cycle()).map(scaled).collect();
            let scaled = Matrix { rows: batch.len() / self.len(), columns: self.len(), data };
            let mut sums = numerators.combine(scaled.view()).data.into_iter();
            let mut center =
                || Polynomial::over(self.scattered(sums.by_ref()), self.denominator.clone());
            centers.extend((0..scaled.rows).map(|_| center()).inspect(|_| steps.advance()));
        }
        Ok(centers)
    }
}
