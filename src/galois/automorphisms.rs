//! The automorphisms of a field as a group, with its ramification subgroups.

use crate::arith::ring::Ring;
use crate::error::{Result, ensure};
use crate::group::{Permutation, PermutationGroup};
use crate::local::Local;
use crate::runtime::interrupt::checkpoint;
use crate::{Embedding, Field};

/// Each product of a generator and an automorphism is looked for among all of them.
const MAX_AUTOMORPHISMS: usize = 1024;

/// A group of automorphisms of one field, which need not be Galois.
///
/// ```
/// let field = orthopadic::Field::new(&2u8.into(), &"x^8 + 1".parse()?)?;
/// let all = field.automorphism_group()?;
/// assert_eq!(all.group().name().as_deref(), Some("C4 x C2"));
/// assert_eq!(all.lower_breaks(), [1, 3, 7]);
/// let deep = all.ramification_subgroup(3);
/// assert_eq!(deep.fixed_field()?.source().polynomial().to_string(), "x^2 + 2*x + 2");
/// # Ok::<(), orthopadic::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct AutomorphismGroup {
    maps: Vec<Embedding>,
    /// For each map, its action on the list by composition from the left.
    permutations: Vec<Permutation>,
    /// For each map, the largest i with it in G_i, and `i64::MAX` for the identity.
    depths: Vec<i64>,
}

impl AutomorphismGroup {
    /// The identity is the first of the maps, which are a group.
    fn new(maps: Vec<Embedding>) -> Result<Self> {
        let count = maps.len();
        let mut permutations = vec![None; count];
        permutations[0] = Some(Permutation::identity(count));
        let mut generators = Vec::new();
        while let Some(next) = permutations.iter().position(Option::is_none) {
            let place = |map: &Embedding| {
                checkpoint();
                let product = maps[next].compose(map)?;
                Ok(maps.iter().position(|other| *other == product).expect("they are a group"))
            };
            generators.push(Permutation::new(maps.iter().map(place).collect::<Result<Vec<_>>>()?)?);
            let mut work: Vec<Permutation> = permutations.iter().flatten().cloned().collect();
            while let Some(g) = work.pop() {
                for product in generators.iter().map(|s| s.compose(&g)) {
                    if permutations[product.image(0)].replace(product.clone()).is_none() {
                        work.push(product);
                    }
                }
            }
        }
        let depths = [Ok(i64::MAX)].into_iter().chain(maps[1..].iter().map(depth));
        let (depths, permutations) =
            (depths.collect::<Result<_>>()?, permutations.into_iter().flatten());
        Ok(Self { maps, permutations: permutations.collect(), depths })
    }

    /// The automorphisms, with the identity first.
    pub fn maps(&self) -> &[Embedding] {
        &self.maps
    }

    /// For each of the [maps](Self::maps), how composing with it from the left permutes them. So the
    /// k-th takes 0 to k.
    pub fn permutations(&self) -> &[Permutation] {
        &self.permutations
    }

    /// The group of those permutations. It is transitive, and so has a label up to the order 23.
    pub fn group(&self) -> PermutationGroup {
        PermutationGroup::of(self.maps.len(), self.permutations.iter().cloned())
    }

    /// The i, from −1 on, at which G_i is larger than G_(i+1).
    pub fn lower_breaks(&self) -> Vec<i64> {
        let all = std::collections::BTreeSet::from_iter(self.depths[1..].iter().copied());
        all.into_iter().collect()
    }

    /// G_i in the lower numbering: the σ with σ(a) ≡ a modulo π^(i+1) for every integer a. G_0 is the
    /// inertia group, and G_1 its wild part.
    #[must_use]
    pub fn ramification_subgroup(&self, i: i64) -> Self {
        let kept: Vec<usize> = self.places_in(i).collect();
        let place = |k: usize| kept.binary_search(&k).expect("G_i is a group");
        let restricted = |g: &Permutation| Permutation::of(kept.iter().map(|&k| place(g.image(k))));
        Self {
            maps: kept.iter().map(|&k| self.maps[k].clone()).collect(),
            permutations: kept.iter().map(|&k| restricted(&self.permutations[k])).collect(),
            depths: kept.iter().map(|&k| self.depths[k]).collect(),
        }
    }

    /// The places of the maps of G_i.
    pub(super) fn places_in(&self, i: i64) -> impl Iterator<Item = usize> {
        (0..self.maps.len()).filter(move |&k| self.depths[k] >= i)
    }

    /// The inclusion of the subfield that it fixes.
    ///
    /// # Errors
    /// As for [`Field::fixed_field`].
    pub fn fixed_field(&self) -> Result<Embedding> {
        let generators = self
            .group()
            .generators()
            .iter()
            .map(|g| self.maps[g.image(0)].clone())
            .collect::<Vec<_>>();
        self.maps[0].target().fixed_field(&generators)
    }
}

/// For an automorphism other than the identity. No break exceeds e, so σπ − π has a value of at
/// most e + 1.
fn depth(map: &Embedding) -> Result<i64> {
    let (field, ring) = (map.target(), map.target().tower_ring(3)?);
    let [theta, pi] = super::images(map, &ring, 3)?.0;
    let own = field.theta()?.in_tower_ring(&ring, 0)?;
    if field.residue_degree() > 1 && ring.value(&ring.sub(&theta, &own)) == Some(0) {
        return Ok(-1);
    }
    let moved = ring.value(&ring.sub(&pi, &ring.uniformizer_power(1)));
    Ok(moved.expect("a map holds enough digits to tell it from the identity") as i64 - 1)
}

/// The count is asked for only if the degree allows too many.
fn check_count(degree: usize, count: impl FnOnce() -> Result<usize>) -> Result<()> {
    ensure!(
        degree <= MAX_AUTOMORPHISMS || count()? <= MAX_AUTOMORPHISMS,
        Limit,
        "the field has over {MAX_AUTOMORPHISMS} automorphisms, the limit for their group"
    );
    Ok(())
}

impl Field {
    /// The group of its [automorphisms](Field::automorphisms) over Q_p.
    ///
    /// # Errors
    /// As for [`Field::automorphisms`], and if their number is over the limit.
    pub fn automorphism_group(&self) -> Result<AutomorphismGroup> {
        check_count(self.degree(), || self.automorphism_count())?;
        AutomorphismGroup::new(self.automorphisms()?)
    }
}

impl Embedding {
    /// The group of the automorphisms of the target that fix the image of the source.
    ///
    /// # Errors
    /// As for [`Field::automorphism_group`].
    pub fn automorphism_group(&self) -> Result<AutomorphismGroup> {
        check_count(self.degree(), || self.automorphism_count())?;
        AutomorphismGroup::new(self.automorphisms()?)
    }
}
