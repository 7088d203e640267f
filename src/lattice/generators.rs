//! The vectors that span a lattice, and exact combinations of them.

use dashu_int::ops::BitTest;
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use crate::arith::int::{self, max_bits};
use crate::arith::ring::matrix::Matrix;
use crate::arith::ring::planes::IntegerMatrix;
use crate::error::{Result, ensure};
use crate::field::{Blur, Element, Field};
use crate::number::polynomial::{Polynomial, rational_valuation};
use crate::runtime::cached::Cached;
use crate::runtime::{interrupt::checkpoint, limits, parallel};

/// Combinations are formed this many at a time.
const BATCH: usize = 96;

pub(super) struct Generators {
    pub(super) field: Field,
    pub(super) elements: Vec<Element>,
    /// The least valuation of a representative, rounded down.
    pub(super) level: i64,
    /// The common denominator of the representatives.
    denominator: UBig,
    /// The numerators of each, over its own denominator.
    numerators: Cached<IntegerMatrix>,
}

impl Generators {
    pub(super) fn new(field: &Field, elements: Vec<Element>) -> Result<Self> {
        ensure!(!elements.is_empty(), Invalid, "there are no vectors");
        let mut denominator = UBig::ONE;
        for element in &elements {
            checkpoint();
            field.check_owns(element)?;
            denominator = int::lcm(&denominator, element.polynomial().denominator());
            limits::check_integer(denominator.bit_len() as f64, "the common denominator")?;
        }
        // Otherwise each thread below would find a tower's frame for itself.
        field.scaled_frame()?;
        let levels = parallel::map(&elements, field.degree(), |a| field.level_of(a.polynomial()));
        let levels = levels.into_iter().collect::<Result<Vec<_>>>()?;
        let level = levels.into_iter().flatten().min().unwrap_or(0);
        Ok(Self { field: field.clone(), elements, level, denominator, numerators: Cached::new() })
    }

    pub(super) fn len(&self) -> usize {
        self.elements.len()
    }

    /// The bounds on the unknown part of a combination.
    pub(super) fn blur(&self, coefficients: &[IBig]) -> Option<Blur> {
        self.blur_by(|i| Some(int::valuation(&coefficients[i], self.field.prime())? as i64))
    }

    pub(super) fn rational_blur(&self, coefficients: &[RBig]) -> Option<Blur> {
        self.blur_by(|i| rational_valuation(&coefficients[i], self.field.prime()))
    }

    fn blur_by(&self, valuation: impl Fn(usize) -> Option<i64>) -> Option<Blur> {
        let term = |(i, a): (usize, &Element)| Some(a.blur()?.shifted(&self.field, valuation(i)?));
        self.elements.iter().enumerate().map(term).fold(None, Blur::sum)
    }

    /// The combination that each row gives.
    pub(super) fn combinations(&self, rows: &Matrix<IBig>) -> Result<Vec<Element>> {
        let centers = self.centers(rows)?.into_iter().enumerate();
        let element = |(i, center)| self.field.blurred(center, self.blur(rows.row(i)));
        parallel::map(centers, 50 * self.field.degree(), element).into_iter().collect()
    }

    /// The same for the representatives alone.
    pub(super) fn centers(&self, rows: &Matrix<IBig>) -> Result<Vec<Polynomial>> {
        let (n, given) = (self.field.degree(), || self.elements.iter().map(Element::polynomial));
        if self.numerators.get().is_none() || rows.rows > 1 {
            let longest = given().map(Polynomial::bits).max().unwrap_or(0);
            let bits = (longest + max_bits(&rows.data) + self.denominator.bit_len()) as f64;
            let held: f64 = given().map(|a| 2.0 * limits::storage(n, a.bits() as f64)).sum();
            let made = limits::storage((rows.rows + 2 * BATCH.min(rows.rows)) * n, bits);
            limits::check_memory(held + made, "the lattice's vectors")?;
        }
        let numerators = self.numerators.get_or_init(|| {
            IntegerMatrix::new(Matrix::from_rows(n, given().map(Polynomial::numerators)))
        });
        let scales: Vec<UBig> = given().map(|a| &self.denominator / a.denominator()).collect();
        let mut centers = Vec::with_capacity(rows.rows);
        for batch in rows.data.chunks(BATCH * self.len()) {
            let data = batch.iter().zip(scales.iter().cycle()).map(|(c, s)| c * s).collect();
            let scaled = Matrix { rows: batch.len() / self.len(), columns: self.len(), data };
            let mut sums = numerators.combine(scaled.view()).data.into_iter();
            let mut center =
                || Polynomial::over(sums.by_ref().take(n).collect(), self.denominator.clone());
            centers.extend((0..scaled.rows).map(|_| center()));
        }
        Ok(centers)
    }
}
