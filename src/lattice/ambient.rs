//! What a lattice needs of the space that it lies in: coordinates and weights.
//!
//! A vector is held as its rational *entries*, in a [`Polynomial`]. Its *coordinates* are on an
//! orthogonal basis with valuations in [0, 1). A *value* is a valuation times [`Axes::unit`], and a
//! *level* is a valuation rounded down.

use std::fmt::{Debug, Display};
use std::sync::Arc;

use dashu_int::{IBig, UBig};

use super::point::Point;
use crate::arith::int;
use crate::error::Result;
use crate::number::padic::Padic;
use crate::number::polynomial::Polynomial;
use crate::number::valuation::Valuation;
use crate::runtime::parallel;

/// A normed space over Q_p in which lattices lie: a [`Field`](crate::Field) or a
/// [`Space`](crate::Space). Only this crate implements it.
#[expect(private_bounds, reason = "the private part seals the trait")]
pub trait Ambient: Supplier<<Self as Ambient>::Vector> + Clone + Eq + Debug + Send + Sync {
    /// The type of its vectors.
    type Vector: Clone + Debug + Display + Send + Sync + 'static;
}

pub(crate) trait Supplier<V>: Sized {
    /// What messages call such a space.
    const NOUN: &'static str;

    /// The coordinates in which these vectors are cheap.
    fn chart_for(&self, vectors: &[&V]) -> Result<Arc<dyn Chart<V>>>;

    /// The one chart on which lattices are named: that on which most vectors are exact.
    fn exact_chart(&self) -> Result<Arc<dyn Chart<V>>> {
        self.chart_for(&[])
    }

    /// The valuation of a vector of this space.
    fn valuation_of(&self, vector: &V) -> Result<Valuation>;

    /// The vector with these entries on the default chart, each known to its digits. An empty list of
    /// digits makes all exact.
    fn with_entries(&self, center: Polynomial, digits: Vec<Option<i64>>) -> Result<V>;

    /// The dual space, and in it for each row the vector that pairs with entries on the default chart
    /// as the row does, to at least `digits` digits past its valuation if the pairing is exact.
    fn paired_with(&self, rows: &[Polynomial], digits: i64) -> Result<(Self, Vec<V>)>;

    fn has_exact_pairing(&self) -> bool;

    /// The pairing of each two of these vectors, and the same vectors in the dual space.
    fn gram_matrix(&self, vectors: &[V]) -> Result<(Vec<Vec<Padic>>, Self, Vec<V>)>;

    /// The coordinates on some basis of the space, on which they keep all that is known.
    fn numbers_of(&self, vector: &V) -> Result<Vec<Padic>>;
}

/// An orthogonal basis of a space.
pub(crate) trait Axes: Send + Sync {
    fn prime(&self) -> &UBig;

    /// The value of p.
    fn unit(&self) -> i64;

    /// The value of each axis, in [0, unit).
    fn weights(&self) -> &[i64];

    /// `None` for zero.
    fn level(&self, a: &Polynomial) -> Result<Option<i64>>;

    /// Integers that are the coordinates of a/p^shift modulo p^digits, for v(a) ≥ shift. Zeros at
    /// the end may be left out.
    fn coordinates(&self, a: &Polynomial, shift: i64, digits: usize) -> Result<Vec<IBig>>;

    /// The value of each unit vector, if they are orthogonal and those values are far apart.
    fn far_values(&self) -> Option<Vec<i64>> {
        None
    }

    /// Other axes and entries on them that have the same levels, and the same coordinates to these
    /// digits, if it pays to convert all at once.
    fn simplified(&self, _: &[&Polynomial], _digits: usize) -> Result<Option<Simplified<'_>>> {
        Ok(None)
    }

    fn dimension(&self) -> usize {
        self.weights().len()
    }

    /// `None` for zero.
    fn value(&self, a: &Polynomial) -> Result<Option<i64>> {
        let Some(level) = self.level(a)? else { return Ok(None) };
        let coordinates = self.coordinates(a, level, 1)?;
        let is_unit = |c: &IBig| !c.is_zero() && !int::residue(c, self.prime()).is_zero();
        let leading = coordinates.iter().zip(self.weights()).filter(|(c, _)| is_unit(c));
        Ok(leading.map(|(_, weight)| level * self.unit() + weight).min())
    }

    fn valuation(&self, value: i64) -> Valuation {
        Valuation::new(value, self.unit() as usize)
    }
}

pub(crate) type Simplified<'a> = (&'a dyn Axes, Vec<Polynomial>);

impl dyn Axes + '_ {
    /// Calls `work` in parallel with the number of each vector, and with axes and entries that stand
    /// for it to these digits.
    pub(super) fn each<T: Send>(
        &self,
        all: &[&Polynomial],
        digits: usize,
        work: impl Fn(usize, &dyn Axes, &Polynomial) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        let (simple, longest) = (self.simplified(all, digits)?, all.iter().map(|a| a.len()).max());
        let one = |i: usize| match &simple {
            Some((axes, converted)) => work(i, *axes, &converted[i]),
            None => work(i, self, all[i]),
        };
        parallel::map(0..all.len(), 100 * longest.unwrap_or(0), one).into_iter().collect()
    }
}

/// Axes, with the way between their entries and the vectors that users hold.
pub(crate) trait Chart<V>: Axes {
    /// Refuses a vector of another space.
    fn point(&self, vector: &V) -> Result<Point>;

    /// At least the number of entries of its point.
    fn length(&self, vector: &V) -> usize;

    fn vector(&self, point: Point) -> Result<V>;

    /// An exact multiple of each of these axes.
    fn axes(&self, numbers: &[usize]) -> Result<Vec<V>>;

    /// Whether this is the chart for no vectors. A space has at most one other.
    fn is_default(&self) -> bool {
        true
    }

    /// False if one more vector may call for the other chart.
    fn suits(&self, _: &V) -> bool {
        true
    }
}
