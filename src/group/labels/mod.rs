//! The labels nTk of the solvable transitive groups of degree up to 23.
//!
//! `table.txt`, which `scripts/transitive_labels` writes, has a hash of invariants for each group.
//! Where several share one, all but the last also have generators, for a test of conjugacy. Since
//! every such group is listed, one that is conjugate to none of those is the last.

#[cfg(test)]
mod writing;

use std::fmt;
use std::sync::LazyLock;

use super::conjugacy::{Triples, hash, unordered_hash};
use super::{Permutation, PermutationGroup};

const MAX_LABELLED_DEGREE: usize = 23;
/// Up to this order the hash covers every element.
const MAX_LISTED_ORDER: usize = 4096;
/// The hash is written as this many letters.
const KEY_LETTERS: u32 = 5;

/// The name nTk of a transitive group of degree n, up to conjugacy, as in GAP, Magma and the LMFDB.
///
/// The numbering is that of Butler and McKay, Royle, and Hulpke.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Label {
    /// n.
    pub degree: usize,
    /// k.
    pub number: usize,
}

impl fmt::Display for Label {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}T{}", self.degree, self.number)
    }
}

/// For each degree, its lines: the key, k, and any generators, as the images of a, b, c, ….
static TABLE: LazyLock<Vec<Vec<&str>>> = LazyLock::new(|| {
    let parts = include_str!("table.txt").split("\ndegree ").skip(1);
    parts.map(|part| part.lines().skip(1).collect()).collect()
});

impl PermutationGroup {
    /// Its label, if it is transitive, solvable, and of degree up to 23. Every Galois group of an
    /// irreducible polynomial over a p-adic field is transitive and solvable.
    pub fn label(&self) -> Option<Label> {
        let degree = self.degree();
        if degree > MAX_LABELLED_DEGREE || !self.is_transitive() {
            return None;
        }
        let triples = Triples::new(self);
        let key = self.key(&triples)?;
        TABLE[degree - 1].iter().filter_map(|line| line.strip_prefix(&key)).find_map(|line| {
            let mut words = line.split_whitespace();
            let number = words.next()?.parse().ok()?;
            let read = |word: &str| Permutation::of(word.bytes().map(|c| (c - b'a').into()));
            let listed = Self::of(degree, words.map(read));
            (listed.generators().is_empty() || Triples::new(&listed).conjugator(&triples).is_some())
                .then_some(Label { degree, number })
        })
    }

    /// A hash of its orbits on triples, of its elements if they are few, and of the order, the parity
    /// and the orbits on pairs of each group of its derived series. It is `None` if that series does
    /// not reach the trivial group.
    fn key(&self, triples: &Triples<'_>) -> Option<String> {
        let mut words = vec![unordered_hash(triples.colours.iter().copied())];
        if self.order() <= MAX_LISTED_ORDER.into() {
            words.push(unordered_hash(self.chain.elements().iter().map(|g| triples.colour_of(g))));
        }
        let mut group = self.clone();
        while !group.generators().is_empty() {
            words.extend(group.order().as_words());
            words.push(group.generators().iter().all(Permutation::is_even).into());
            words.push(unordered_hash(group.tuple_orbits(2).orbits.iter().map(|o| o.1 as u64)));
            group = Some(group.derived()).filter(|derived| derived.order() < group.order())?;
        }
        let all = hash(words);
        Some((0..KEY_LETTERS).map(|k| char::from(b'a' + (all / 26u64.pow(k) % 26) as u8)).collect())
    }
}
