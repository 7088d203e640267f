//! One permutation.

use std::fmt;

use crate::error::{Result, ensure};

/// The most points that a permutation moves. A stabiliser chain takes their square in memory.
pub(crate) const MAX_POINTS: usize = 4096;

/// A permutation of the points 0 to n − 1. It is displayed as cycles of the points 1 to n, in the
/// notation of GAP, Sage and Magma.
///
/// ```
/// let g = orthopadic::group::Permutation::new([1, 2, 0, 3])?;
/// assert_eq!((g.to_string(), g.inverse().image(0)), ("(1,2,3)".into(), 2));
/// # Ok::<(), orthopadic::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Permutation(Vec<u16>);

impl Permutation {
    /// The permutation with these images of 0, 1, …, n − 1.
    ///
    /// # Errors
    /// If they are not those numbers in some order, or n is over the limit.
    pub fn new(images: impl IntoIterator<Item = usize>) -> Result<Self> {
        let images: Vec<usize> = images.into_iter().take(MAX_POINTS + 1).collect();
        check_points(images.len())?;
        let mut is_hit = vec![false; images.len()];
        for &image in &images {
            ensure!(
                is_hit.get_mut(image).is_some_and(|hit| !std::mem::replace(hit, true)),
                Invalid,
                "a permutation of {} points has each of them once among its images",
                images.len()
            );
        }
        Ok(Self::of(images))
    }

    /// For images that are known to be a permutation within the limit.
    pub(crate) fn of(images: impl IntoIterator<Item = usize>) -> Self {
        Self(images.into_iter().map(|image| image as u16).collect())
    }

    pub(crate) fn identity(degree: usize) -> Self {
        Self::of(0..degree)
    }

    /// n.
    pub fn degree(&self) -> usize {
        self.0.len()
    }

    /// The image of a point. Points from n on are fixed.
    pub fn image(&self, point: usize) -> usize {
        self.0.get(point).map_or(point, |&image| image.into())
    }

    /// The images of 0 to n − 1.
    pub fn images(&self) -> impl ExactSizeIterator<Item = usize> + '_ {
        self.0.iter().map(|&image| image.into())
    }

    /// Whether it fixes every point.
    pub fn is_identity(&self) -> bool {
        self.images().eq(0..self.degree())
    }

    /// The permutation that applies `first`, and then this one.
    #[must_use]
    pub fn compose(&self, first: &Self) -> Self {
        if self.degree() == first.degree() {
            return Self(first.images().map(|point| self.0[point]).collect());
        }
        Self::of((0..self.degree().max(first.degree())).map(|k| self.image(first.image(k))))
    }

    /// The inverse.
    #[must_use]
    pub fn inverse(&self) -> Self {
        let mut inverse = vec![0; self.degree()];
        self.images().zip(0..).for_each(|(image, point)| inverse[image] = point);
        Self(inverse)
    }

    /// The cycles of two or more points, each from its least point.
    pub fn cycles(&self) -> Vec<Vec<usize>> {
        let (mut is_seen, mut cycles) = (vec![false; self.degree()], Vec::new());
        for start in (0..self.degree()).filter(|&point| self.image(point) != point) {
            let (mut cycle, mut point) = (Vec::new(), start);
            while !std::mem::replace(&mut is_seen[point], true) {
                cycle.push(point);
                point = self.image(point);
            }
            cycles.extend((!cycle.is_empty()).then_some(cycle));
        }
        cycles
    }

    pub(crate) fn pow(&self, exponent: usize) -> Self {
        let mut power = Self::identity(self.degree());
        for cycle in self.cycles() {
            for (k, &point) in cycle.iter().enumerate() {
                power.0[point] = cycle[(k + exponent) % cycle.len()] as u16;
            }
        }
        power
    }

    /// by·self·by⁻¹, which is this permutation once the points are renamed by `by`.
    pub(crate) fn conjugate(&self, by: &Self) -> Self {
        by.compose(self).compose(&by.inverse())
    }

    pub(super) fn commutator(&self, other: &Self) -> Self {
        other.conjugate(self).compose(&other.inverse())
    }

    pub(super) fn is_even(&self) -> bool {
        self.cycles().iter().filter(|cycle| cycle.len() % 2 == 0).count() % 2 == 0
    }
}

pub(super) fn check_points(count: usize) -> Result<()> {
    ensure!(count <= MAX_POINTS, Limit, "a permutation is over the limit of {MAX_POINTS} points");
    Ok(())
}

impl fmt::Display for Permutation {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_identity() {
            return out.write_str("()");
        }
        self.cycles().iter().try_for_each(|cycle| {
            let points: Vec<_> = cycle.iter().map(|point| (point + 1).to_string()).collect();
            write!(out, "({})", points.join(","))
        })
    }
}
