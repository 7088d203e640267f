//! A group that is given by permutations.

use std::fmt;
use std::sync::Arc;

use dashu_int::UBig;

use super::Permutation;
use super::chain::Chain;
use super::permutation::check_points;
use crate::error::{Result, ensure};

/// A subgroup of the symmetric group on the points 0 to n − 1. Cloning is cheap.
///
/// Two groups are equal when they have the same elements.
///
/// ```
/// use orthopadic::group::{Permutation, PermutationGroup};
///
/// let square = [Permutation::new([1, 2, 3, 0])?, Permutation::new([2, 1, 0, 3])?];
/// let group = PermutationGroup::new(4, square)?;
/// assert_eq!((group.order(), group.name()), (8u8.into(), Some("D4".into())));
/// assert_eq!(group.label().unwrap().to_string(), "4T3");
/// assert_eq!(group.blocks(), [vec![0], vec![0, 2], vec![0, 1, 2, 3]]);
/// # Ok::<(), orthopadic::Error>(())
/// ```
#[derive(Clone)]
pub struct PermutationGroup {
    degree: usize,
    generators: Arc<[Permutation]>,
    pub(super) chain: Arc<Chain>,
}

impl PermutationGroup {
    /// The group that these permutations of `degree` points generate.
    ///
    /// # Errors
    /// If one of them has another degree, or that is over the limit.
    pub fn new(degree: usize, generators: impl IntoIterator<Item = Permutation>) -> Result<Self> {
        check_points(degree)?;
        let generators: Vec<_> = generators.into_iter().collect();
        ensure!(
            generators.iter().all(|g| g.degree() == degree),
            Invalid,
            "each generator must be a permutation of {degree} points"
        );
        Ok(Self::of(degree, generators))
    }

    pub(crate) fn of(degree: usize, generators: impl IntoIterator<Item = Permutation>) -> Self {
        let mut chain = Chain::new(degree);
        let generators = generators.into_iter().filter(|g| chain.insert(g)).collect();
        Self { degree, generators, chain: Arc::new(chain) }
    }

    /// n, the number of points.
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// Those of the given generators that the earlier ones do not generate.
    pub fn generators(&self) -> &[Permutation] {
        &self.generators
    }

    /// The number of elements.
    pub fn order(&self) -> UBig {
        self.chain.order()
    }

    /// Whether this permutation is an element.
    pub fn contains(&self, g: &Permutation) -> bool {
        g.degree() == self.degree && self.chain.contains(g)
    }

    /// Whether all its elements commute.
    pub fn is_abelian(&self) -> bool {
        self.commutators().all(|g| g.is_identity())
    }

    fn commutators(&self) -> impl Iterator<Item = Permutation> + '_ {
        let all = self.generators();
        (0..all.len()).flat_map(move |i| all[..i].iter().map(move |h| all[i].commutator(h)))
    }

    /// The subgroup that the commutators generate.
    pub(super) fn derived(&self) -> Self {
        let (mut chain, mut generators) = (Chain::new(self.degree), Vec::new());
        let mut work: Vec<_> = self.commutators().collect();
        while let Some(g) = work.pop() {
            if chain.insert(&g) {
                work.extend(self.generators.iter().map(|by| g.conjugate(by)));
                generators.push(g);
            }
        }
        Self { degree: self.degree, generators: generators.into(), chain: Arc::new(chain) }
    }
}

impl PartialEq for PermutationGroup {
    fn eq(&self, other: &Self) -> bool {
        self.degree == other.degree
            && self.order() == other.order()
            && self.generators.iter().all(|g| other.contains(g))
    }
}

impl Eq for PermutationGroup {}

/// As GAP writes and reads it.
impl fmt::Display for PermutationGroup {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let generators: Vec<_> = self.generators.iter().map(Permutation::to_string).collect();
        write!(
            out,
            "Group({})",
            if generators.is_empty() { "()".into() } else { generators.join(", ") }
        )
    }
}

impl fmt::Debug for PermutationGroup {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{self} on {} points", self.degree)
    }
}
