//! Minors of a matrix over Q or Q\[x\]/(F), from their images modulo many primes.

use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::Matrix;
use super::entry::Entry;
use crate::arith::int::{self, log2, log2_norm};
use crate::arith::linear::echelon::{Echelon, Pivoting, is_odd};
use crate::arith::linear::hessenberg;
use crate::arith::poly::{self, quotient::Quotient, quotient::flatten};
use crate::arith::ring::matrix::Matrix as Grid;
use crate::arith::ring::word::WordMod;
use crate::arith::ring::{Modular, Ring, crt};
use crate::error::{Remedy, Result};
use crate::field::{Field, Form};
use crate::number::polynomial::Polynomial;
use crate::runtime::parallel;

/// Above this degree, elements in θ and π are not written in x.
const MOST_CONVERTED_DEGREE: usize = 64;

#[derive(Clone, Copy)]
pub(super) enum Task {
    /// For a square A beside B: det A, and then the rows of det A·A⁻¹·B. If B has a column, A is
    /// invertible.
    Cramer,
    Charpoly,
}

pub(super) struct Images<'a> {
    field: &'a Field,
    letters: Form,
    /// Each row is its numerators over its denominator.
    numerators: Grid<Vec<IBig>>,
    denominators: Vec<UBig>,
}

impl<'a> Images<'a> {
    /// `None` unless the entries are rational, or they and F are exact in x.
    pub(super) fn of(a: &'a Matrix) -> Result<Option<Self>> {
        let (field, letters) = (a.field(), a.letters());
        let is_usable = field.defining_polynomial().is_exact()
            && (letters == Form::X || field.degree() <= MOST_CONVERTED_DEGREE);
        let in_x = |entry: &Entry| match entry.as_rational() {
            Some(c) => Ok(Some(Polynomial::constant(c))),
            None if !is_usable => Ok(None),
            None => {
                let a = entry.element(field)?.in_form(Form::X)?;
                a.is_exact().then(|| a.in_x().cloned()).transpose()
            }
        };
        let (mut numerators, mut denominators) = (Grid::zeros(0, a.width()), Vec::new());
        for row in a.entries() {
            let Some(row) = row.iter().map(in_x).collect::<Result<Option<Vec<_>>>>()? else {
                return Ok(None);
            };
            let below = row.iter().fold(UBig::ONE, |below, a| int::lcm(&below, a.denominator()));
            let scaled = |a: &Polynomial| {
                let factor = &below / a.denominator();
                a.numerators().iter().map(|c| c * &factor).collect()
            };
            numerators.push(&row.iter().map(scaled).collect::<Vec<_>>());
            denominators.push(below);
        }
        Ok(Some(Self { field, letters, numerators, denominators }))
    }

    /// A minor times the rows' denominators is an integer polynomial, which Hadamard's bound limits
    /// on the unit circle. Each step of its division by F multiplies its size by that of F at most.
    pub(super) fn find(&self, task: Task) -> Result<Vec<Entry>> {
        let (n, width) = (self.numerators.rows, self.numerators.columns);
        let degree = |row: &[Vec<IBig>]| row.iter().map(Vec::len).fold(1, usize::max) - 1;
        let total: usize = self.numerators.iter_rows().map(degree).sum();
        let modulus = (total > 0).then(|| self.field.polynomial().monic());
        let length = modulus.as_ref().map_or(1, |f| f.len() - 1);
        let steps = (total + 1).saturating_sub(length);
        let size = |(row, below): (&[Vec<IBig>], &UBig)| {
            let logs: Vec<f64> = row.iter().map(|a| log2_norm(a)).chain([log2(below)]).collect();
            let top = logs.iter().copied().fold(0.0, f64::max);
            1.0 + top + logs.iter().map(|x| (2.0 * (x - top)).exp2()).sum::<f64>().log2() / 2.0
        };
        let mut bits = self.numerators.iter_rows().zip(&self.denominators).map(size).sum::<f64>();
        bits += ((total + 1) as f64).log2();
        bits += modulus.as_ref().map_or(0.0, |f| steps as f64 * log2_norm(f.numerators()));
        let count = match task {
            Task::Cramer => 1 + n * (width - n),
            Task::Charpoly => n + 1,
        };
        crt::check_size(count * length, bits, "the exact answer")
            .map_err(|cause| cause.with_remedy(Remedy::FinitePrecision))?;
        let mut scale: UBig = self.denominators.iter().product();
        scale *= modulus.as_ref().map_or(UBig::ONE, |f| f.denominator().pow(steps));
        let integers = crt::from_images(count * length, bits, 4 * length, |field| {
            let inverse = |below: &UBig| field.inverse(&field.reduce(below.as_ibig()));
            let inverses = self.denominators.iter().map(inverse).collect::<Option<Vec<_>>>()?;
            let term = |i: usize, c: &IBig| field.mul(&field.reduce(c), &inverses[i]);
            let entry =
                |i: usize, j: usize| self.numerators.row(i)[j].iter().map(move |c| term(i, c));
            let found = match &modulus {
                None => {
                    task.run(field, field, Grid::from_fn(n, width, |i, j| entry(i, j).sum()))?
                }
                Some(f) => {
                    let image =
                        Grid::from_fn(n, width, |i, j| poly::trimmed(entry(i, j).collect()));
                    flatten(
                        &task.run(&Quotient::new(field, f.image(field)?), field, image)?,
                        length,
                    )
                }
            };
            Some(poly::scale(field, &found, &field.reduce(scale.as_ibig())))
        });
        let entry = |numerators: &[IBig]| match numerators {
            [c] => Ok(Entry::rational(self.field, RBig::from_parts(c.clone(), scale.clone()))),
            _ => {
                let a = self.field.exact(Polynomial::over(numerators.to_vec(), scale.clone()));
                let asked = (self.letters == Form::Tower).then(|| a.in_form(Form::Tower));
                Ok(Entry::Element(asked.transpose()?.filter(|a| a.is_exact()).unwrap_or(a)))
            }
        };
        parallel::map(integers.chunks(length), bits as usize, entry).into_iter().collect()
    }
}

impl Task {
    /// `None` for a prime that divides a pivot, as only finitely many do.
    fn run<R: Pivoting>(self, ring: &R, field: &WordMod, a: Grid<R::El>) -> Option<Vec<R::El>> {
        let (n, p) = (a.rows, field.modulus());
        if let Self::Charpoly = self {
            let divide = |column: &[R::El]| {
                let place = column.iter().position(|x| ring.is_pivot(x, &p))?;
                Some((place, poly::scale(ring, column, &ring.inverse(&column[place])?)))
            };
            return Some(hessenberg::charpoly(ring, &hessenberg::form(ring, a, divide)?));
        }
        let (echelon, rest) = Echelon::new(ring, &p, a, n);
        if !rest.origins.is_empty() {
            let is_zero = rest.rows.columns == n && poly::significant(&rest.rows.data).is_empty();
            return is_zero.then(|| vec![R::El::default()]);
        }
        let is_odd = is_odd(&echelon.origins, &echelon.pivots);
        let determinant = if is_odd { ring.neg(&echelon.divisor) } else { echelon.divisor.clone() };
        Some(
            [vec![determinant.clone()], poly::scale(ring, &echelon.carried(n).data, &determinant)]
                .concat(),
        )
    }
}
