//! The roots in one field of the conjugates of another's G.

use super::map::{Theta, conjugate_rows, different, separation};
use crate::arith::int::ceiling_div;
use crate::error::{Error, Result};
use crate::field::{Element, Field, Form};
use crate::number::bivariate::Bivariate;
use crate::number::polynomial::Polynomial;

/// The G of `source` to some digits.
pub(super) struct Search<'a> {
    source: &'a Field,
    target: &'a Field,
    g: Bivariate,
    digits: usize,
    /// Each term of G is right up to this value of `source`.
    known: i64,
}

impl<'a> Search<'a> {
    /// Runs `task` with enough digits of G to decide it, and to give roots these digits.
    ///
    /// A root moves by the error of G less the different. The digits that keep that below the
    /// distance between roots come first, and are doubled while there are more to be had.
    pub(super) fn run<T>(
        source: &'a Field,
        target: &'a Field,
        digits: usize,
        task: impl Fn(&Self) -> Result<T>,
    ) -> Result<T> {
        let apart = (separation(source, source)? + 1).max(digits as i64 * source.e());
        let mut digits = ceiling_div(different(source)? + apart, source.e()) as usize + 1;
        let doubts = [source, target].map(|field| field.doubt().map(|_| field.default_digits()));
        loop {
            let (g, known) = source.known_eisenstein(digits)?;
            match task(&Self { source, target, g, digits, known }) {
                Err(Error::Precision(_)) if doubts.iter().flatten().all(|&most| digits <= most) => {
                    digits *= 2;
                }
                Err(Error::Precision(_)) => return Err(super::map::undetermined()),
                found => return found,
            }
        }
    }

    /// If not, the conjugates agree to these digits, and one search holds for all.
    pub(super) fn involves_t(&self) -> bool {
        self.g.involves_t()
    }

    /// The number of roots where θ has this image, which may be left out if G has no t.
    ///
    /// Where neither G has one, they are counted over Q_p(π): a factor there has its roots in the
    /// target just if it is unramified, of a degree that divides f.
    pub(super) fn count(&self, theta: Option<&Theta>) -> Result<usize> {
        let (target, f) = (self.target, self.target.residue_degree());
        let below = target.tower().and_then(|tower| tower.eisenstein_over_integers());
        let Some(below) = below.filter(|_| f > 1 && !self.involves_t()) else {
            return target.count_roots(&self.conjugate(target, theta)?);
        };
        let ramified = Field::new(target.prime(), &below.clone().into())?;
        let factors = ramified.factor(&self.conjugate(&ramified, None)?, 1)?;
        let split = factors.iter().filter(|factor| factor.e() == 1 && f % factor.degree() == 0);
        Ok(split.map(|factor| factor.degree()).sum())
    }

    /// The roots, in the tower and to these digits.
    pub(super) fn roots(&self, theta: &Theta, digits: usize) -> Result<Vec<Element>> {
        let roots = self.target.roots(&self.conjugate(self.target, Some(theta))?, digits)?;
        let rough = |(root, _): &(Element, usize)| {
            let error = self.target.goal(Form::Tower, digits as i64);
            Ok(self.target.wrap(Form::Tower, root.approximation(Form::Tower, error)?))
        };
        roots.iter().map(rough).collect()
    }

    fn conjugate(&self, within: &Field, theta: Option<&Theta>) -> Result<Vec<Element>> {
        let (ring, e) = (within.tower_ring(self.digits)?, self.source.e());
        let theta =
            theta.filter(|_| self.involves_t()).map(|theta| theta.lifted(&ring)).transpose()?;
        let rows = conjugate_rows(&ring, &self.g, &theta.unwrap_or_default());
        let coefficient = |(row, j): (Vec<u64>, i64)| match j == e {
            true => Ok(within.exact(Polynomial::one())),
            false => {
                within.of_tower_ring(&ring, row, 0, ceiling_div(self.known - j, e) * within.e())
            }
        };
        rows.into_iter().zip(0..).map(coefficient).collect()
    }
}
