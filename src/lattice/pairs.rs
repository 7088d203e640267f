//! Two lattices: inclusion, elementary divisors, sum and intersection.

use dashu_int::ops::UnsignedAbs;
use dashu_int::{IBig, UBig};

use super::Lattice;
use super::ambient::Ambient;
use super::generators::Generators;
use super::module::Module;
use super::point::{Point, Uncertainty};
use super::reduction::Reduction;
use crate::arith::int::{self, ceiling_div};
use crate::arith::ring::matrix::Matrix;
use crate::arith::ring::{Modular, Ring, with_ring};
use crate::error::{Error, Result, ensure, error};
use crate::field::Element;
use crate::number::polynomial::Polynomial;

/// How a lattice L lies to another, M.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Comparison<V = Element> {
    /// Whether M ⊆ L.
    pub contains: bool,
    /// Whether L ⊆ M.
    pub contained: bool,
    /// Where the two span one subspace, pairs (a_i, b_i) with a_1 ≤ a_2 ≤ …: the b_i are a basis of
    /// L, and the p^(a_i)·b_i are one of M.
    pub divisors: Option<Vec<(i64, V)>>,
}

impl<A: Ambient> Lattice<A> {
    /// The least lattice that holds both, for one elimination. Its generators are those of the two.
    ///
    /// # Errors
    /// If they lie in different spaces, or the matrix is over the memory limit.
    pub fn sum(&self, other: &Self) -> Result<Self> {
        self.check_beside(other)?;
        Self::spanned(self.ambient(), [self.generators(), other.generators()].concat())
    }

    /// The vectors that lie in both. Its rank may be 0.
    ///
    /// It costs a few eliminations modulo a power of p. Where neither span holds the other, exact
    /// lattices also need the subspace that they share, whose entries are as long as determinants.
    ///
    /// # Errors
    /// If they lie in different spaces, or their precision leaves its rank open.
    pub fn intersection(&self, other: &Self) -> Result<Self> {
        let [first, second] = self.beside(other)?;
        first.of_points(first.module()?.intersection(second.module()?)?)
    }

    /// Whether each holds the other, and their elementary divisors. It costs a few eliminations
    /// modulo a power of p, and below full rank an exact comparison of the spans.
    ///
    /// # Errors
    /// If they lie in different spaces, or their precision leaves any of this open.
    pub fn compare(&self, other: &Self) -> Result<Comparison<A::Vector>> {
        let [first, second] = self.beside(other)?;
        let (chart, l, m) = (&first.0.chart, first.module()?, second.module()?);
        let Some(pairs) = l.divisors(m)? else {
            // The spans differ, so only the larger rank can hold the other.
            let contains = l.basis.len() > m.basis.len() && l.includes(m)?;
            let contained = m.basis.len() > l.basis.len() && m.includes(l)?;
            return Ok(Comparison { contains, contained, divisors: None });
        };
        let vector = |(a, point)| Ok((a, chart.vector(point)?));
        Ok(Comparison {
            contains: pairs.iter().all(|pair| pair.0 >= 0),
            contained: pairs.iter().all(|pair| pair.0 <= 0),
            divisors: Some(pairs.into_iter().map(vector).collect::<Result<_>>()?),
        })
    }

    /// The exponents a_1 ≤ a_2 ≤ … of [`Comparison::divisors`]: the Smith form of a matrix that
    /// takes a basis of this lattice to one of the other.
    ///
    /// # Errors
    /// As [`Lattice::compare`], and if the two span different subspaces.
    pub fn elementary_divisors(&self, other: &Self) -> Result<Vec<i64>> {
        let [first, second] = self.beside(other)?;
        let pairs = first.module()?.divisors(second.module()?)?.ok_or_else(|| {
            error!(Invalid, "the lattices span different subspaces, so they have no divisors")
        })?;
        Ok(pairs.into_iter().map(|pair| pair.0).collect())
    }

    /// The k for which the index of the other lattice in this one is p^k: the sum of the
    /// [elementary divisors](Lattice::elementary_divisors). It is defined, and may be negative, also
    /// where this lattice does not hold the other.
    ///
    /// # Errors
    /// If the two span different subspaces, or their precision leaves that open.
    pub fn index_valuation(&self, other: &Self) -> Result<i64> {
        let [first, second] = self.beside(other)?;
        let (l, m) = (first.module()?, second.module()?);
        let agree = l.whole_basis()?.len() == m.whole_basis()?.len() && l.spans(m)?;
        ensure!(agree, Invalid, "the lattices span different subspaces, so there is no index");
        Ok((m.volume()? - l.volume()?) / l.axes().unit())
    }

    /// Whether the other lattice lies in this one, at the cost of [`Lattice::compare`] at most.
    ///
    /// # Errors
    /// If they lie in different spaces, or their precision leaves the question open.
    pub fn includes(&self, other: &Self) -> Result<bool> {
        let [first, second] = self.beside(other)?;
        first.module()?.includes(second.module()?)
    }

    /// Whether the two are the same lattice.
    ///
    /// # Errors
    /// As [`Lattice::includes`].
    pub fn equals(&self, other: &Self) -> Result<bool> {
        self.check_beside(other)?;
        // A sublattice with the same successive maxima has index 1.
        Ok(self.successive_maxima()? == other.successive_maxima()? && self.includes(other)?)
    }

    fn check_beside(&self, other: &Self) -> Result<()> {
        let same = self.ambient() == other.ambient();
        ensure!(same, Invalid, "the lattices lie in two different {}s", A::NOUN);
        Ok(())
    }

    /// The two on one chart.
    fn beside(&self, other: &Self) -> Result<[Self; 2]> {
        self.check_beside(other)?;
        let first = self.ready_for(other.generators())?;
        let second = other.moved_to(&first.0.chart)?;
        Ok([first, second])
    }
}

impl Module {
    fn includes(&self, other: &Self) -> Result<bool> {
        if self.is_determined() && other.is_determined() {
            let inside = |pairs: Vec<(i64, Point)>| pairs.iter().all(|pair| pair.0 >= 0);
            return Ok(self.spans(other)? && inside(self.adapted(other)?));
        }
        let mut answer = Ok(true);
        for generator in &other.generators.points {
            match self.contains(generator) {
                Ok(true) => {}
                Err(open @ Error::Precision(_)) => answer = Err(open),
                settled => return settled,
            }
        }
        answer
    }

    /// Whether the span over Q_p holds the other's.
    fn spans(&self, other: &Self) -> Result<bool> {
        let (rank, theirs) = (self.whole_basis()?.len(), other.whole_basis()?.len());
        if theirs == 0 || theirs > rank || self.escape().is_some() {
            return Ok(theirs <= rank);
        }
        let Some(error) = self.least_error_with(other) else {
            let (own, given) = (&self.generators.support, &other.generators);
            if own.len() == rank {
                return Ok(given.support.iter().all(|k| own.binary_search(k).is_ok()));
            }
            let rows = other.reduction.origins.iter().map(|&i| &given.points[i].center);
            return Ok(self.express(&rows.collect::<Vec<_>>())?.is_some());
        };
        match self.joined(other)?.basis.len() > rank {
            true => Ok(false),
            false => Err(self.undetermined("whether one span holds the other", error)),
        }
    }

    fn least_error_with(&self, other: &Self) -> Option<i64> {
        [self, other].iter().filter_map(|module| module.generators.least_error()).min()
    }

    /// The sum, on this one's basis and then the other's.
    fn joined(&self, other: &Self) -> Result<Self> {
        let mut points = self.basis_points()?;
        points.extend(other.basis_points()?);
        Self::new(self.generators.axes.clone(), points)
    }

    /// For a determined lattice whose span holds the other's: pairs (a_i, b_i) by rising a_i, where
    /// the b_i are part of a basis of this one and the p^(a_i)·b_i are a basis of the other.
    ///
    /// The other's basis is C times this one's, where C is a matrix with independent rows modulo p
    /// between two diagonal ones. So their spreads bound its Smith form, which elimination with the
    /// least pivot finds.
    fn adapted(&self, other: &Self) -> Result<Vec<(i64, Point)>> {
        let (Some(own), Some(theirs)) = (self.basis.first(), other.basis.first()) else {
            return Ok(Vec::new());
        };
        let (p, unit, points) = (self.axes().prime(), self.axes().unit(), other.basis_points()?);
        let (last, first) = (self.last_level(), other.level(theirs));
        let digits = (last - self.level(own) + other.last_level() - first + 1) as usize;
        let rows: Vec<_> = with_ring!(self.modulus(digits)?, |ring| {
            let inverse = self.inverse_at_pivots((&ring, digits), &self.basis_points()?)?;
            let given = self.at_pivots((&ring, digits), other, &points)?;
            let power = |k: i64| ring.pow_word(&ring.reduce(p.as_ibig()), k as u64);
            let scales: Vec<_> = self.basis.iter().map(|b| power(last - self.level(b))).collect();
            let product = ring.mul_matrices(given.view(), inverse.view());
            let scaled = product.iter_rows().zip(&other.basis).map(|(row, b)| {
                let own = power(other.level(b) - first);
                let mut row: Vec<_> = row.iter().map(|x| ring.mul(x, &own)).collect();
                ring.mul_each(&mut row, &scales);
                Polynomial::lifted(&ring, &row)
            });
            scaled.collect()
        });
        let smith = Self::plain(p, self.basis.len(), rows)?;
        let changes = Matrix::from_rows(points.len(), smith.basis.iter().map(|b| &b.coefficients));
        let made = Generators::new(self.generators.axes.clone(), points)?.combinations(&changes)?;
        let shortest = self.basis[self.basis.len() - 1].value;
        let pair = |(point, row): (Point, &super::Row)| {
            let a = row.value - last + first;
            let b = point.shifted(p, -a, unit);
            // An unknown part that lies in p times this lattice leaves the b_i part of a basis.
            match b.error().filter(|&error| error <= shortest) {
                Some(error) => Err(self.undetermined("an elementary divisor", error + a * unit)),
                None => Ok((a, b)),
            }
        };
        made.into_iter().zip(&smith.basis).map(pair).collect()
    }

    /// What [`Comparison::divisors`] holds.
    fn divisors(&self, other: &Self) -> Result<Option<Vec<(i64, Point)>>> {
        if self.whole_basis()?.len() != other.whole_basis()?.len() || !self.spans(other)? {
            return Ok(None);
        }
        if self.is_determined() {
            return self.adapted(other).map(Some);
        }
        if let Some(error) = self.least_error_with(other).filter(|_| !other.is_determined()) {
            return Err(self.undetermined("an elementary divisor", error));
        }
        let (p, unit) = (self.axes().prime(), self.axes().unit());
        let pairs = other.adapted(self)?.into_iter().rev();
        Ok(Some(pairs.map(|(a, b)| (-a, b.shifted(p, a, unit))).collect()))
    }

    fn intersection(&self, other: &Self) -> Result<Vec<Point>> {
        let ranks = [self.whole_basis()?.len(), other.whole_basis()?.len()];
        if ranks.contains(&0) {
            return Ok(Vec::new());
        }
        for (large, small) in [(self, other), (other, self)] {
            if large.is_determined() && large.spans(small)? {
                match large.cut(small) {
                    Err(Error::Precision(_)) => {}
                    found => return found,
                }
            }
        }
        // The shorter lattice comes first, since its vectors carry less of an error.
        let is_shorter = self.basis[0].value >= other.basis[0].value;
        let (first, second) = if is_shorter { (self, other) } else { (other, self) };
        let sum = first.joined(second)?;
        if sum.basis.len() == ranks[0] + ranks[1] {
            return Ok(Vec::new());
        }
        if sum.generators.least_error().is_some() {
            return sum.near_relations(first);
        }
        let origins = &sum.reduction.origins;
        let dependent: Vec<_> =
            (0..sum.generators.len()).filter(|i| !origins.contains(i)).collect();
        let relations = sum.relations(&dependent)?.expect("the origins span the others");
        let halves = relations.iter().map(|c| &c.numerators()[..c.len().min(first.basis.len())]);
        let shared = sum.generators.centers(&Matrix::from_rows(sum.generators.len(), halves))?;
        let span = |points| Self::new(self.generators.axes.clone(), points);
        let shared = span(shared.iter().map(|a| Point::exact(primitive(a))).collect())?;
        second.cut(&span(first.adapted(&shared)?.into_iter().map(|pair| pair.1).collect())?)
    }

    /// The intersection, under the conditions of [`Module::adapted`].
    fn cut(&self, other: &Self) -> Result<Vec<Point>> {
        let (p, unit) = (self.axes().prime(), self.axes().unit());
        Ok(self.adapted(other)?.into_iter().map(|(a, b)| b.shifted(p, a.max(0), unit)).collect())
    }

    /// For an inexact sum on the basis of `first` and another: the part in `first` of each relation.
    ///
    /// A row that the elimination makes zero is really some vector in p^t times the sum, if that has
    /// full rank. So it is within p^t of a true relation, and for t > 0 those are a basis of all.
    fn near_relations(&self, first: &Self) -> Result<Vec<Point>> {
        let (generators, unit) = (&self.generators, self.axes().unit());
        let most = generators.points.iter().filter_map(Point::error).max().unwrap_or(0);
        let open = |error| self.undetermined("the rank of the intersection", error);
        let escape = self.escape().ok_or_else(|| open(generators.least_error().unwrap_or(most)))?;
        let last = ceiling_div(most, unit).max(self.last_level() + 1);
        let leftovers = Reduction::new(generators, (last - generators.level + 1) as usize)?.2;
        let halves = leftovers.iter().map(|row| &row.coefficients[..first.basis.len()]);
        let mut points = generators.combinations(&Matrix::from_rows(generators.len(), halves))?;
        for (point, row) in points.iter_mut().zip(&leftovers) {
            let error = generators.error(&row.coefficients, &UBig::ONE);
            let error = error.map_or(row.value, |error| error.min(row.value));
            let t = ceiling_div(error - escape, unit) - 1;
            if t < 1 {
                return Err(open(error));
            }
            point.blur(&Uncertainty::of_value(t * unit + first.basis[0].value), unit);
        }
        Ok(points)
    }
}

/// The multiple of a whose entries are coprime integers.
fn primitive(a: &Polynomial) -> Polynomial {
    let common = |common: UBig, x: &IBig| int::gcd(&common, &x.unsigned_abs());
    let content = a.numerators().iter().fold(UBig::ZERO, common).max(UBig::ONE);
    Polynomial::from_integers(a.numerators().iter().map(|x| x / &content))
}
