//! Q_p^n with any norm, as a supplier of coordinates and weights.

use std::fmt;
use std::sync::Arc;

use dashu_int::ops::Abs;
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::ambient::{Ambient, Axes, Chart, Simplified, Supplier};
use super::common::{self, CommonVector};
use super::gram_schmidt::gram_schmidt;
use super::norm_basis::NormBasis;
use super::orthogonality::orthogonality;
use super::point::Point;
use super::reduction::FAR;
use super::vector::Vector;
use super::weighted::Weighted;
use super::{Lattice, LatticeVector, Orthogonality};
use crate::arith::finite::primes::check_prime;
use crate::arith::int::{self, ceiling_div};
use crate::error::{Result, ensure, error};
use crate::field::Field;
use crate::matrix::Matrix;
use crate::number::padic::Padic;
use crate::number::polynomial::Polynomial;
use crate::number::valuation::Valuation;
use crate::runtime::cached::Cached;
use crate::runtime::limits::{self, MAX_DEGREE, MAX_PRECISION};
use crate::runtime::parallel;

/// Q_p^n with a norm. Cloning is cheap.
///
/// Every norm has an orthogonal basis (the paper's Proposition 2.1), so it is given by n vectors
/// and their valuations, the *weights*. Two spaces are equal when they were given the same ones.
///
/// ```
/// use orthopadic::{Rational, Space};
///
/// let weights = [Rational::ZERO, Rational::from_parts(1.into(), 2u8.into())];
/// let space = Space::weighted(&3u8.into(), &weights)?;
/// let vector = |entries: [i32; 2]| space.vector(entries.map(Rational::from));
/// assert_eq!(vector([3, 1])?.valuation()?.to_string(), "1/2");
///
/// let lattice = space.lattice(vec![vector([1, 1])?, vector([1, 4])?])?;
/// assert_eq!(lattice.successive_maxima()?[1].to_string(), "3/2");
/// assert_eq!(space.standard_lattice()?.elementary_divisors(&lattice)?, [0, 1]);
/// # Ok::<(), orthopadic::Error>(())
/// ```
#[derive(Clone)]
pub struct Space(Arc<Parts>);

struct Parts {
    /// The norm, on the coefficients on `basis`.
    weighted: Weighted,
    basis: Option<NormBasis>,
    /// The space that this is the dual of, if it was made so.
    primal: Option<Space>,
    /// The value of each unit vector.
    entry_values: Cached<Vec<i64>>,
}

impl Space {
    /// Q_p^n with the maximum norm: a vector's valuation is the least of its entries'.
    ///
    /// # Errors
    /// If p is not prime, or n is zero or over the limit on degrees.
    pub fn new(p: &UBig, dimension: usize) -> Result<Self> {
        check_shape(p, dimension)?;
        Ok(Self::of(Weighted::plain(p, dimension), None, None))
    }

    /// Q_p^n in which the unit vectors are orthogonal, and have these valuations.
    ///
    /// # Errors
    /// As [`Space::new`], and if a weight is beyond ±10^6 or their common denominator is over 2^25.
    pub fn weighted(p: &UBig, weights: &[RBig]) -> Result<Self> {
        check_shape(p, weights.len())?;
        let mut unit = UBig::ONE;
        for (weight, k) in weights.iter().zip(1..) {
            unit = int::lcm(&unit, weight.denominator());
            ensure!(
                unit <= MAX_DEGREE.into(),
                Limit,
                "the common denominator of the weights is over the limit of {MAX_DEGREE}"
            );
            ensure!(
                weight.clone().abs() <= MAX_PRECISION.into(),
                Limit,
                "weight {k} is beyond the limit of ±{MAX_PRECISION}"
            );
        }
        let small = |x: IBig| i64::try_from(x).expect("the limits keep values in a word");
        let values = weights.iter().map(|w| small(w.numerator() * (&unit / w.denominator())));
        Ok(Self::of(Weighted::new(p, small(unit.clone().into()), values), None, None))
    }

    /// The space in which these n rows are orthogonal and have the weights, in place of the unit
    /// vectors. It costs one elimination, and each vector then costs a product with a matrix.
    ///
    /// # Errors
    /// If the rows are not a basis, or are known to too few digits to determine the norm.
    pub fn with_basis(&self, rows: Vec<Vec<Padic>>) -> Result<Self> {
        let (n, count) = (self.dimension(), rows.len());
        ensure!(count == n, Invalid, "the norm's basis needs {n} rows, not {count}");
        let points: Vec<_> = self.vectors(rows)?.iter().map(|row| row.point().clone()).collect();
        let basis = NormBasis::new(self.prime(), &points)?;
        let space = Self::of(self.0.weighted.clone(), Some(basis), None);
        // Rows that differ by shorter vectors give the same norm.
        for ((row, weight), k) in points.iter().zip(self.0.weighted.values()).zip(1..) {
            let Some(unknown) = &row.uncertainty else { continue };
            ensure!(
                space.value_of_digits(&unknown.digits)?.is_none_or(|error| error > weight),
                Precision,
                "row {k} of the norm's basis has too few digits to determine the norm"
            );
        }
        Ok(space)
    }

    fn of(weighted: Weighted, basis: Option<NormBasis>, primal: Option<Self>) -> Self {
        Self(Arc::new(Parts { weighted, basis, primal, entry_values: Cached::new() }))
    }

    /// p.
    pub fn prime(&self) -> &UBig {
        self.0.weighted.prime()
    }

    /// n.
    pub fn dimension(&self) -> usize {
        self.0.weighted.dimension()
    }

    /// The valuation of each vector of the [basis](Space::basis).
    pub fn weights(&self) -> Vec<Valuation> {
        self.0.weighted.values().map(|value| self.valuation(value)).collect()
    }

    /// The orthogonal basis that defines the norm, or `None` for the unit vectors.
    pub fn basis(&self) -> Option<Vec<Vector>> {
        let rows = self.0.basis.as_ref()?.rows();
        Some(rows.iter().map(|row| Vector::new(self, row.clone())).collect())
    }

    /// The space with the dual norm under the dot product, whose weights are the negatives.
    ///
    /// Its basis is near enough to the dual basis to give exactly the same norm, and has short
    /// entries. It costs one inverse matrix modulo a power of p.
    ///
    /// # Errors
    /// If that is over a limit.
    pub fn dual(&self) -> Result<Self> {
        if let Some(primal) = &self.0.primal {
            return Ok(primal.clone());
        }
        let (p, own) = (self.prime(), &self.0.weighted);
        let inverse = |basis: &NormBasis| {
            let rows = basis.module.dual_rows(own.spread() + 1)?;
            NormBasis::new(p, &rows.into_iter().map(Point::exact).collect::<Vec<_>>())
        };
        let weighted = Weighted::new(p, own.unit(), own.values().map(|value| -value));
        Ok(Self::of(weighted, self.0.basis.as_ref().map(inverse).transpose()?, Some(self.clone())))
    }

    /// The vector with these n entries, each exact or known modulo its own power of p.
    ///
    /// # Errors
    /// If there are not n of them, or a precision is over the limit.
    pub fn vector(&self, entries: impl IntoIterator<Item: Into<Padic>>) -> Result<Vector> {
        let (values, digits): (Vec<_>, Vec<_>) =
            entries.into_iter().map(Into::into).map(|x: Padic| (x.value, x.precision)).unzip();
        let (n, count) = (self.dimension(), values.len());
        let noun = if count == 1 { "entry" } else { "entries" };
        ensure!(count == n, Invalid, "it has {count} {noun}, but the space has dimension {n}");
        let most = digits.iter().flatten().map(|k| k.unsigned_abs()).fold(1, u64::max);
        limits::check_precision(most as usize)?;
        self.with_entries(Polynomial::from_rationals(values)?, digits)
    }

    /// [`Space::vector`] for each row, in parallel.
    ///
    /// # Errors
    /// That of the first row that has one, with its number.
    pub fn vectors(&self, rows: Vec<Vec<Padic>>) -> Result<Vec<Vector>> {
        let vector = |(i, row): (usize, Vec<Padic>)| {
            self.vector(row).map_err(|cause| cause.at(format_args!("row {}", i + 1)))
        };
        let rows = rows.into_iter().enumerate();
        parallel::map(rows, 30 * self.dimension(), vector).into_iter().collect()
    }

    /// The lattice that these vectors span, at the cost stated for [`Lattice::new`]. They may be
    /// dependent. None at all are taken as one that is zero.
    ///
    /// # Errors
    /// If one lies in another space, or the matrix is over the memory limit.
    pub fn lattice(&self, generators: Vec<Vector>) -> Result<Lattice<Self>> {
        Lattice::spanned(self, generators)
    }

    /// Z_p^n. The [elementary divisors](Lattice::elementary_divisors) of a lattice in it are the
    /// Smith form of that lattice's matrix.
    ///
    /// # Errors
    /// If an n × n matrix is over the memory limit.
    pub fn standard_lattice(&self) -> Result<Lattice<Self>> {
        let n = self.dimension();
        limits::check_memory(limits::storage(n * n, 0.0), "the standard lattice")?;
        let unit = |k| Vector::new(self, Point::exact(Polynomial::monomial(RBig::ONE, k)));
        self.lattice((0..n).map(unit).collect())
    }

    /// [`check_orthogonality`](crate::check_orthogonality) for vectors of this space.
    ///
    /// # Errors
    /// As there.
    pub fn check_orthogonality(&self, vectors: &[Vector]) -> Result<Orthogonality> {
        orthogonality(self, vectors)
    }

    /// The orthogonal basis that Gram and Schmidt's process makes of independent vectors: from each,
    /// the closest vector of the subspace of the earlier ones is subtracted. So the k-th has the
    /// coefficient 1 on the k-th given vector, and others in Q_p on the earlier ones.
    ///
    /// It costs two eliminations. The coefficients are exact, and have few digits.
    ///
    /// # Errors
    /// If the vectors are dependent, or are known to too few digits.
    ///
    /// ```
    /// let space = orthopadic::Space::new(&3u8.into(), 2)?;
    /// let rows = orthopadic::text::input::matrix("[3, 3; 1, 10]", space.prime())?;
    /// let basis = space.gram_schmidt(&space.vectors(rows)?)?;
    /// assert_eq!(basis[1].element.to_string(), "[0, 9]");
    /// assert_eq!(basis[1].coefficients[0].to_string(), "-1/3");
    /// # Ok::<(), orthopadic::Error>(())
    /// ```
    pub fn gram_schmidt(&self, vectors: &[Vector]) -> Result<Vec<LatticeVector<Vector>>> {
        gram_schmidt(self, vectors)
    }

    /// A basis of this space that is orthogonal both for its norm and for that of the other.
    ///
    /// # Errors
    /// If the two differ in p or in their dimension.
    pub fn common_basis(&self, other: &Self) -> Result<Vec<CommonVector<Vector>>> {
        let values = self.0.weighted.values().collect();
        common::of_axes(self, Some(values), other)
    }

    /// By how many digits the weights differ.
    pub(super) fn spread(&self) -> i64 {
        self.0.weighted.spread()
    }

    /// The value of each unit vector.
    pub(super) fn entry_values(&self) -> Result<&[i64]> {
        let values = self.0.entry_values.get_or_try(|| match self.0.basis {
            None => Ok(self.0.weighted.values().collect()),
            Some(_) => {
                let unit = |k| Polynomial::monomial(RBig::ONE, k);
                let units: Vec<_> = (0..self.dimension()).map(unit).collect();
                let value = |_, axes: &dyn Axes, a: &Polynomial| Ok(axes.value(a)?.unwrap_or(0));
                <dyn Axes>::each(self, &Vec::from_iter(&units), 1, value)
            }
        });
        Ok(values?)
    }

    /// The least valuation that each entry of a vector of this value can have.
    pub(super) fn digits_of_value(&self, value: i64) -> Vec<i64> {
        let each = self.0.weighted.values().map(|weight| ceiling_div(value - weight, self.unit()));
        let Some(basis) = &self.0.basis else { return each.collect() };
        let least = each.zip(basis.contents()).map(|(k, content)| k + content).min();
        vec![least.unwrap_or(0); self.dimension()]
    }

    fn check_owns(&self, vector: &Vector) -> Result<()> {
        ensure!(self == vector.space(), Invalid, "the vectors lie in two different spaces");
        Ok(())
    }
}

fn check_shape(p: &UBig, dimension: usize) -> Result<()> {
    check_prime(p)?;
    ensure!(dimension > 0, Invalid, "a space needs a dimension of at least 1");
    ensure!(
        dimension <= MAX_DEGREE,
        Limit,
        "dimension {dimension} is over the limit of {MAX_DEGREE}"
    );
    limits::check_memory(limits::storage(dimension, 0.0), "this space")
}

impl Ambient for Space {
    type Vector = Vector;
}

impl Supplier<Vector> for Space {
    const NOUN: &'static str = "space";

    fn chart_for(&self, _: &[&Vector]) -> Result<Arc<dyn Chart<Vector>>> {
        Ok(Arc::new(self.clone()))
    }

    fn valuation_of(&self, vector: &Vector) -> Result<Valuation> {
        self.check_owns(vector)?;
        let (value, error) = (self.value(&vector.point().center)?, vector.point().error());
        match error.filter(|&error| value.is_none_or(|value| error <= value)) {
            None => Ok(value.map_or(Valuation::INFINITY, |value| self.valuation(value))),
            Some(error) => Err(error!(
                Precision,
                "a vector is only known to have a valuation of {} or more; more digits are needed",
                self.valuation(error)
            )),
        }
    }

    fn with_entries(&self, center: Polynomial, digits: Vec<Option<i64>>) -> Result<Vector> {
        Vector::with_digits(self, Point::exact(center), super::point::Digits::of(digits))
    }

    fn paired_with(&self, rows: &[Polynomial], _: i64) -> Result<(Self, Vec<Vector>)> {
        let dual = self.dual()?;
        let vectors =
            rows.iter().map(|row| Vector::new(&dual, Point::exact(row.clone()))).collect();
        Ok((dual, vectors))
    }

    fn has_exact_pairing(&self) -> bool {
        true
    }

    fn gram_matrix(&self, vectors: &[Vector]) -> Result<(Vec<Vec<Padic>>, Self, Vec<Vector>)> {
        let (rows, dual): (Vec<_>, _) =
            (vectors.iter().map(Vector::entries).collect(), self.dual()?);
        let matrix = Matrix::from_numbers(&Field::rationals(self.prime())?, rows.clone())?;
        let gram = matrix.mul(&matrix.transpose())?.numbers().expect("the field is Q_p");
        Ok((gram, dual.clone(), dual.vectors(rows)?))
    }

    fn numbers_of(&self, vector: &Vector) -> Result<Vec<Padic>> {
        self.check_owns(vector).map(|()| vector.entries())
    }
}

impl Axes for Space {
    fn prime(&self) -> &UBig {
        self.0.weighted.prime()
    }

    fn unit(&self) -> i64 {
        self.0.weighted.unit()
    }

    fn weights(&self) -> &[i64] {
        self.0.weighted.weights()
    }

    fn far_values(&self) -> Option<Vec<i64>> {
        let Parts { weighted, basis, .. } = &*self.0;
        (basis.is_none() && weighted.spread() >= FAR).then(|| weighted.values().collect())
    }

    fn simplified(&self, all: &[&Polynomial], digits: usize) -> Result<Option<Simplified<'_>>> {
        let Parts { weighted, basis, .. } = &*self.0;
        let Some(basis) = basis else { return Ok(None) };
        Ok(Some((weighted, basis.coefficients(all, weighted.spread() + digits as i64)?)))
    }

    fn level(&self, a: &Polynomial) -> Result<Option<i64>> {
        let Parts { weighted, basis, .. } = &*self.0;
        let Some(basis) = basis else { return weighted.level(a) };
        weighted.level(&basis.coefficients(&[a], weighted.spread() + 1)?[0])
    }

    fn coordinates(&self, a: &Polynomial, shift: i64, digits: usize) -> Result<Vec<IBig>> {
        let Parts { weighted, basis, .. } = &*self.0;
        let Some(basis) = basis else { return weighted.coordinates(a, shift, digits) };
        let coefficients = basis.coefficients(&[a], weighted.spread() + digits as i64)?;
        weighted.coordinates(&coefficients[0], shift, digits)
    }
}

impl Chart<Vector> for Space {
    fn point(&self, vector: &Vector) -> Result<Point> {
        self.check_owns(vector)?;
        Ok(vector.point().clone())
    }

    fn length(&self, vector: &Vector) -> usize {
        vector.point().center.len()
    }

    fn vector(&self, point: Point) -> Result<Vector> {
        Vector::rounded(self, point)
    }

    fn axes(&self, numbers: &[usize]) -> Result<Vec<Vector>> {
        let axis = |&k: &usize| match &self.0.basis {
            Some(basis) => basis.rows()[k].clone(),
            None => Point::exact(Polynomial::monomial(RBig::ONE, k)),
        };
        Ok(numbers.iter().map(|k| Vector::new(self, axis(k))).collect())
    }
}

impl PartialEq for Space {
    fn eq(&self, other: &Self) -> bool {
        let rows = [self, other].map(|space| space.0.basis.as_ref().map(NormBasis::rows));
        Arc::ptr_eq(&self.0, &other.0)
            || (self.0.weighted == other.0.weighted && rows[0] == rows[1])
    }
}

impl Eq for Space {}

impl fmt::Debug for Space {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "Space {{ p: {}, dimension: {} }}", self.prime(), self.dimension())
    }
}
