//! The Hermite form over Z_p, which names a lattice.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use dashu_int::{IBig, UBig};

use super::Lattice;
use super::ambient::Ambient;
use super::generators::Generators;
use super::module::Module;
use super::point::{Digits, Point, Uncertainty};
use super::weighted::Weighted;
use crate::arith::int;
use crate::arith::linear::dixon::Span;
use crate::arith::linear::echelon::Echelon;
use crate::arith::linear::hermite::hermite_form;
use crate::arith::ntt::transform::NttPrime;
use crate::arith::ring::matrix::Matrix;
use crate::arith::ring::word::WordMod;
use crate::arith::ring::{Modular, with_ring};
use crate::error::{Result, error};
use crate::field::Field;
use crate::number::polynomial::{Polynomial, rational_valuation};

/// A value that is equal for two lattices exactly when they are, for use in sets and maps.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LatticeKey<A = Field> {
    ambient: A,
    form: Vec<Polynomial>,
}

impl<A> Hash for LatticeKey<A> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.form.hash(state);
    }
}

/// The Hermite form of some representatives.
struct Form {
    rows: Vec<Polynomial>,
    pivots: Vec<usize>,
    /// For inexact vectors, what is unknown about each row as a combination of them.
    unknown: Vec<Option<Uncertainty>>,
}

impl<A: Ambient> Lattice<A> {
    /// The one basis in which each row's first nonzero entry is a power p^a and lies right of that
    /// of the row above, and the entries above it are in Z\[1/p\] and in [0, p^a). In a field the
    /// entries are the coefficients in x. It is not orthogonal in general.
    ///
    /// At full rank it costs a few eliminations modulo a power of p. Below that, the columns with no
    /// pivot are exact fractions as long as determinants, and are lifted.
    ///
    /// # Errors
    /// If the precision leaves a pivot, or its column, open.
    pub fn hermite_form(&self) -> Result<Vec<A::Vector>> {
        let given = self.on_entries()?;
        let (chart, plain) = (&given.0.chart, given.unweighted()?);
        let module = plain.as_ref().map_or_else(|| given.module(), Ok)?;
        // The way through a vector fills in the digits of the entries.
        let filled =
            |b: Point| if b.error().is_some() { chart.point(&chart.vector(b)?) } else { Ok(b) };
        let points = module.basis_points()?.into_iter().map(filled).collect::<Result<_>>()?;
        let basis = Generators::new(module.generators.axes.clone(), points)?;
        let form = module.form(&basis)?;
        let digits = module.digits_of_form(&basis, &form)?;
        let rows = form.rows.into_iter().zip(digits);
        rows.map(|(row, digits)| self.ambient().with_entries(row, digits)).collect()
    }

    /// The lattice as a value that can be hashed, at the cost of its [Hermite
    /// form](Lattice::hermite_form).
    ///
    /// # Errors
    /// [`Error::Precision`](crate::Error::Precision) unless the lattice [is
    /// determined](Lattice::is_determined), and stays so with its vectors written in x; or in θ and
    /// π, in a large constructed field with an exact H.
    pub fn key(&self) -> Result<LatticeKey<A>> {
        let given = self.moved_to(&self.ambient().exact_chart()?)?;
        let plain = given.unweighted()?;
        let module = plain.as_ref().map_or_else(|| given.module(), Ok)?;
        if let Some(error) = module.generators.least_error().filter(|_| !module.is_determined()) {
            return Err(module.undetermined("the lattice", error));
        }
        let basis = Generators::new(module.generators.axes.clone(), module.basis_points()?)?;
        Ok(LatticeKey { ambient: self.ambient().clone(), form: module.form(&basis)?.rows })
    }
}

impl Module {
    /// The columns of the pivots are the first that are independent. A prime that hides the first
    /// shows in the result, which is then not in echelon form, and only finitely many do.
    fn form(&self, basis: &Generators) -> Result<Form> {
        let (p, rank, support) = (self.axes().prime(), self.basis.len(), &basis.support);
        if rank == 0 {
            return Ok(Form { rows: Vec::new(), pivots: Vec::new(), unknown: Vec::new() });
        }
        // Row i times scales[i] is integral, and those are all p^shift times a unit.
        let below = |b: &Point| int::natural_valuation(b.center.denominator(), p);
        let shift = basis.points.iter().map(below).max().unwrap_or(0);
        let factors: Vec<UBig> = basis.points.iter().map(|b| p.pow(shift - below(b))).collect();
        let pairs = || basis.points.iter().zip(&factors);
        let scales: Vec<UBig> =
            pairs().map(|(b, factor)| b.center.denominator() * factor).collect();
        let data =
            pairs().flat_map(|(b, k)| basis.gathered(&b.center).into_iter().map(move |x| x * k));
        let integers = Matrix { rows: rank, columns: support.len(), data: data.collect() };
        for position in 0.. {
            let Some(columns) = first_independent(&integers, position) else { continue };
            let square = Matrix::select_columns(integers.view(), &columns);
            let (triangle, power) = (triangular(p, &square)?, p.pow(shift));
            let pivots: Vec<usize> = columns.iter().map(|&j| support[j]).collect();
            if rank == support.len() && basis.least_error().is_none() {
                let spread =
                    |row: &[IBig]| Polynomial::over(basis.scattered(row.to_vec()), power.clone());
                let rows = triangle.iter_rows().map(spread).collect();
                return Ok(Form { rows, pivots, unknown: vec![None; rank] });
            }
            let found = Span::new(square).express(&triangle)?.expect("the square is invertible");
            let data =
                found.iter().flat_map(|(row, _)| row.iter().zip(&scales).map(|(c, s)| c * s));
            let changes = Matrix { rows: rank, columns: rank, data: data.collect() };
            let (mut rows, mut unknown) = (Vec::new(), Vec::new());
            for (i, (row, (_, below))) in basis.centers(&changes)?.iter().zip(&found).enumerate() {
                let below = below * &power;
                unknown.push(basis.uncertainty(changes.row(i), &below));
                rows.push(Polynomial::over(row.numerators().to_vec(), row.denominator() * below));
            }
            let starts_at =
                |(row, &k): (&Polynomial, &usize)| row.numerators()[..k].iter().all(IBig::is_zero);
            if rows.iter().zip(&pivots).all(starts_at) {
                return Ok(Form { rows, pivots, unknown });
            }
        }
        unreachable!("the loop ends only by returning")
    }

    /// The digits to which each entry of the form is known. Nothing stands for an exact row.
    ///
    /// Let the form's combinations of the true basis be H + Δ, and let T be H on the pivots' columns.
    /// If those columns span one lattice whatever Δ is, the true form is H + Δ − Δ·T⁻¹ times itself.
    fn digits_of_form(&self, basis: &Generators, form: &Form) -> Result<Vec<Vec<Option<i64>>>> {
        let (p, n, pivots) = (self.axes().prime(), self.axes().dimension(), &form.pivots);
        let Some(error) = basis.least_error() else { return Ok(vec![Vec::new(); pivots.len()]) };
        let digits = |b: &Point, k: usize| b.uncertainty.as_ref()?.digits.at(k);
        let least_of = |b: &Point, k: usize| {
            rational_valuation(&b.center.coefficient(k), p).into_iter().chain(digits(b, k)).min()
        };
        let least: Vec<_> =
            (0..n).map(|k| basis.points.iter().filter_map(|b| least_of(b, k)).min()).collect();
        // A column has no pivot if it is zero, all is exact so far, or no generator is left to start.
        let start = |b: &Point| (0..n).find(|&k| least_of(b, k).is_some());
        let starts: Vec<usize> = self.generators.points.iter().filter_map(start).collect();
        let exact =
            (0..n).take_while(|&k| basis.points.iter().all(|b| digits(b, k).is_none())).count();
        for k in (exact..pivots[pivots.len() - 1]).filter(|&k| least[k].is_some()) {
            if let Err(before) = pivots.binary_search(&k)
                && starts.iter().filter(|&&start| start <= k).count() > before
            {
                let cause =
                    error!(Precision, "whether column {} has a pivot is not determined", k + 1);
                return Err(cause.with_hint("give more digits, or exact vectors"));
            }
        }
        let on_pivots =
            |unknown: &Uncertainty| pivots.iter().filter_map(|&k| unknown.digits.at(k)).min();
        let project = |b: &Point| {
            let center =
                Polynomial::from_rationals(pivots.iter().map(|&k| b.center.coefficient(k)))?;
            let value = b.uncertainty.as_ref().and_then(on_pivots);
            Ok(Point { center, uncertainty: value.map(Uncertainty::of_value) })
        };
        let projected = basis.points.iter().map(project).collect::<Result<_>>()?;
        let square = Self::new(Arc::new(Weighted::plain(p, pivots.len())), projected)?;
        let is_vague =
            |b: &Point| b.uncertainty.as_ref().is_some_and(|u| u.digits == Digits::Implied);
        if !square.is_determined() || basis.points.iter().any(is_vague) {
            return Err(self.undetermined("the Hermite form", error));
        }
        let row = |(unknown, &pivot): (&Option<Uncertainty>, &usize)| {
            let Some(unknown) = unknown else { return Vec::new() };
            let mixed = on_pivots(unknown).map(|digits| digits - square.last_level());
            let entry = |k: usize| {
                let moved = mixed.zip(least[k]).map(|(a, b)| a + b);
                let is_free = k > pivot && pivots.binary_search(&k).is_err();
                unknown.digits.at(k).into_iter().chain(moved).min().filter(|_| is_free)
            };
            (0..n).map(entry).collect()
        };
        Ok(form.unknown.iter().zip(pivots).map(row).collect())
    }
}

/// The first columns that are independent modulo a prime, unless it makes the rows dependent.
fn first_independent(rows: &Matrix<IBig>, position: usize) -> Option<Vec<usize>> {
    if rows.rows == rows.columns {
        return Some((0..rows.rows).collect());
    }
    let field = WordMod::new(NttPrime::nth(position).p);
    let residues = rows.map(|x| field.reduce(x));
    let mut pivots = Echelon::new(&field, &field.modulus(), residues, rows.columns).0.pivots;
    pivots.sort_unstable();
    (pivots.len() == rows.rows).then_some(pivots)
}

/// The Hermite form of an invertible integer matrix.
pub(super) fn triangular(p: &UBig, square: &Matrix<IBig>) -> Result<Matrix<IBig>> {
    let rows = square.iter_rows().map(|row| Polynomial::integral(row.to_vec()));
    let module = Module::plain(p, square.columns, rows)?;
    with_ring!(module.modulus(module.last_level() as usize + 1)?, |ring| {
        let form = hermite_form(&ring, p, square.map(|x| ring.reduce(x)));
        Ok(form.map(|x| ring.lift(x).into()))
    })
}
