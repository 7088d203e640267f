//! Maps between fields: finding them, and counting them without finding them.
//!
//! A map takes θ to a root of H, which its residue names, and π to a root of the matching
//! conjugate of G. So no root of F is looked for.

mod map;
mod search;
#[cfg(test)]
mod tests;

pub use map::Embedding;
use map::Theta;
use search::Search;

use super::Field;
use crate::arith::finite::primes::prime_factors;
use crate::arith::int::word::Word;
use crate::arith::int::{natural_valuation, word_gcd};
use crate::error::Result;
use crate::runtime::interrupt::checkpoint;

impl Field {
    /// Every embedding of this field in `other`, of which there may be none.
    ///
    /// Most pairs are ruled out by e, f, the discriminant and the breaks. Otherwise it finds the
    /// roots of G in `other` to a few digits: once if G has no t, and f times if it has.
    ///
    /// # Errors
    /// [`Error::Precision`](crate::Error::Precision) if the digits of an inexact F leave the maps
    /// open, and [`Error::Limit`](crate::Error::Limit) if a tower is over a limit.
    ///
    /// ```
    /// use orthopadic::Field;
    ///
    /// let [small, large] = ["x^2 - 2", "x^4 + 1"].map(|f| Field::new(&2u8.into(), &f.parse()?));
    /// let (small, large) = (small?, large?);
    /// let maps = small.embeddings(&large)?;
    /// assert_eq!(maps.len(), 2);
    /// assert_eq!(maps[0].apply(&small.parse("x")?)?.valuation()?.to_string(), "1/2");
    /// # Ok::<(), orthopadic::Error>(())
    /// ```
    pub fn embeddings(&self, other: &Self) -> Result<Vec<Embedding>> {
        self.find_embeddings(other, false)
    }

    /// Every automorphism over Q_p, with the identity first.
    ///
    /// # Errors
    /// As for [`Field::embeddings`].
    pub fn automorphisms(&self) -> Result<Vec<Embedding>> {
        self.embeddings(self)
    }

    /// One isomorphism from this field to `other`, if there is one. The search stops at it.
    ///
    /// # Errors
    /// As for [`Field::embeddings`].
    pub fn isomorphism(&self, other: &Self) -> Result<Option<Embedding>> {
        if self.degree() != other.degree() {
            return Ok(None);
        }
        Ok(self.find_embeddings(other, true)?.into_iter().next())
    }

    /// Whether there is an [isomorphism](Field::isomorphism). No digit of it is found.
    ///
    /// # Errors
    /// As for [`Field::embeddings`].
    pub fn is_isomorphic(&self, other: &Self) -> Result<bool> {
        if self.degree() != other.degree() || !self.may_embed_in(other)? {
            return Ok(false);
        }
        if self.e() == 1 || map::is_same(self, other) {
            return Ok(true);
        }
        Search::run(self, other, 0, |search| {
            if !search.involves_t() {
                return Ok(search.count(None)? > 0);
            }
            let first = Theta::first(self, other)?;
            for k in 0..self.residue_degree() {
                if search.count(Some(&first.twisted(k)))? > 0 {
                    return Ok(true);
                }
            }
            Ok(false)
        })
    }

    /// The number of automorphisms over Q_p. None is found: it counts the roots of G, and tests
    /// O(log f) of its conjugates for a root.
    ///
    /// # Errors
    /// As for [`Field::embeddings`].
    pub fn automorphism_count(&self) -> Result<usize> {
        // The powers of Frobenius that extend to the field are the multiples of a divisor of f.
        let (f, mut period) = (self.residue_degree(), self.residue_degree());
        for prime in prime_factors(f as u64).into_iter().map(|prime| prime as usize) {
            while period % prime == 0 && self.extends_frobenius(period / prime)? {
                period /= prime;
            }
        }
        Ok(f / period * self.inertia_count()?)
    }

    /// Whether the field is Galois over Q_p, so that it has n automorphisms.
    ///
    /// # Errors
    /// As for [`Field::embeddings`].
    pub fn is_galois(&self) -> Result<bool> {
        let e = self.ramification_index();
        Ok(self.inertia_bound()? == e && self.inertia_count()? == e && self.extends_frobenius(1)?)
    }

    /// Whether some automorphism is the k-th power of Frobenius on θ.
    fn extends_frobenius(&self, k: usize) -> Result<bool> {
        if self.e() == 1 || self.residue_degree() == 1 {
            return Ok(true);
        }
        Search::run(self, self, 0, |search| {
            Ok(!search.involves_t()
                || search.count(Some(&Theta::first(self, self)?.twisted(k)))? > 0)
        })
    }

    /// The number of automorphisms that fix θ.
    fn inertia_count(&self) -> Result<usize> {
        let (e, bound) = (self.ramification_index(), self.inertia_bound()?);
        // A tame field is that of an e-th root, so the bound is met.
        if bound == 1 || e == 2 || natural_valuation(&e.into(), self.prime()) == 0 {
            return Ok(bound);
        }
        Search::run(self, self, 0, |search| search.count(Some(&Theta::first(self, self)?)))
    }

    /// A bound on that number. σπ/π has a root of unity for its residue, and σ a whole break.
    fn inertia_bound(&self) -> Result<usize> {
        let (mut wild, mut tame) = (1, 1);
        for ends in self.ramification_polygon()?.windows(2) {
            let (count, fall) = (ends[1].0 - ends[0].0, (ends[0].1 - ends[1].1) as usize);
            match fall {
                0 => tame = (ends[1].0 / ends[0].0) as u64,
                _ if fall % count == 0 => wild += count,
                _ => {}
            }
        }
        if tame == 1 {
            return Ok(wild);
        }
        let order = Word::new(tame).pow(self.prime() % tame, self.residue_degree() as u64);
        Ok(wild * word_gcd(tame, order + tame - 1) as usize)
    }

    /// Whether the invariants allow an embedding.
    fn may_embed_in(&self, other: &Self) -> Result<bool> {
        let ratio = other.e() / self.e();
        if self.prime() != other.prime()
            || other.e() % self.e() != 0
            || !other.residue_degree().is_multiple_of(self.residue_degree())
        {
            return Ok(false);
        }
        // Differents add up in a tower, and that of the upper step is at least its e − 1.
        if self.doubt().is_none() && other.doubt().is_none() {
            let rest = other.different()? - ratio * self.different()?;
            if rest < ratio - 1 || (ratio == 1 && rest > 0) {
                return Ok(false);
            }
        }
        Ok(ratio > 1 || self.ramification_polygon()? == other.ramification_polygon()?)
    }

    /// By the power of Frobenius on θ. `stops` ends the search at the first that has any.
    fn find_embeddings(&self, other: &Self, stops: bool) -> Result<Vec<Embedding>> {
        if stops && map::is_same(self, other) {
            return Ok(vec![Embedding::identity(self)?]);
        }
        if !self.may_embed_in(other)? {
            return Ok(Vec::new());
        }
        let digits = (map::separation(self, other)? / other.e()) as usize + 1;
        let is_rigid = map::is_same(self, other) && self.inertia_bound()? == 1;
        let first = Theta::first(self, other)?;
        let mut found = Search::run(self, other, digits, |search| {
            let (mut found, mut roots) = (Vec::new(), Vec::new());
            for k in 0..self.residue_degree() {
                checkpoint();
                let theta = first.twisted(k);
                if k == 0 && is_rigid {
                    roots = vec![map::rough_pi(self)?];
                } else if k == 0 || search.involves_t() {
                    roots = search.roots(&theta, digits)?;
                }
                let map = |pi| Embedding::new(self, theta.clone(), pi);
                found.extend(roots.iter().cloned().map(map));
                if stops && !found.is_empty() {
                    break;
                }
            }
            Ok(found)
        })?;
        if let Some(place) =
            found.iter().take(self.ramification_index()).position(Embedding::is_identity)
        {
            found[..=place].rotate_right(1);
        }
        Ok(found)
    }
}
