//! Conjugacy in the symmetric group, by a search that keeps the orbits on triples.

use super::orbits::TupleOrbits;
use super::{Permutation, PermutationGroup};
use crate::error::{Result, ensure};
use crate::runtime::interrupt::checkpoint;

/// The search holds the cube of the degree in memory, for each generator.
const MAX_CONJUGACY_DEGREE: usize = 64;

/// A group with its orbits on triples, in which points may repeat.
pub(super) struct Triples<'a> {
    group: &'a PermutationGroup,
    numbers: Vec<usize>,
    /// For each orbit, a hash that renaming the points does not change.
    pub(super) colours: Vec<u64>,
}

/// A hash that is the same on every machine and in every release, since the labels rely on it.
pub(super) fn hash(words: impl IntoIterator<Item = u64>) -> u64 {
    words.into_iter().fold(1, |state: u64, word| {
        let mixed = (state ^ word).wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        mixed ^ (mixed >> 29)
    })
}

/// The same, whatever the order of the words.
pub(super) fn unordered_hash(words: impl IntoIterator<Item = u64>) -> u64 {
    words.into_iter().fold(0, |sum, word| sum.wrapping_add(hash([word, word])))
}

impl<'a> Triples<'a> {
    /// An orbit's colour is made of its size, those of the pairs within it, and which of these
    /// orbits coincide. A second round adds what lies over each of the pairs.
    pub(super) fn new(group: &'a PermutationGroup) -> Self {
        let (n, TupleOrbits { numbers, orbits }) = (group.degree(), group.tuple_orbits(3));
        let orbit = |a: usize, b: usize, c: usize| numbers[(a * n + b) * n + c];
        let parts = |tuple: usize| {
            let (a, b, c) = (tuple / (n * n), tuple / n % n, tuple % n);
            let pairs = [(a, b), (b, a), (a, c), (c, a), (b, c), (c, b)];
            (pairs.map(|(a, b)| orbit(a, b, b)), pairs.map(|(x, y)| orbit(x, y, a + b + c - x - y)))
        };
        let first = |&(tuple, _): &(usize, usize)| {
            let all = <[_; 2]>::from(parts(tuple)).concat();
            let place = |own: &usize| all.iter().take_while(|&other| other != own).count();
            hash(all.iter().map(|own| (16 * orbits[*own].1 + place(own)) as u64))
        };
        let first: Vec<u64> = orbits.iter().map(first).collect();
        let mut over = vec![0u64; orbits.len()];
        for (&(tuple, _), &colour) in orbits.iter().zip(&first) {
            let sum = &mut over[parts(tuple).0[0]];
            *sum = sum.wrapping_add(colour);
        }
        let second = |(&(tuple, _), &own): (&(usize, usize), &u64)| {
            hash(parts(tuple).0.map(|pair| over[pair]).into_iter().chain([own]))
        };
        let colours = orbits.iter().zip(&first).map(second).collect();
        Self { group, numbers, colours }
    }

    /// A hash of the colours of the triples (x, gx, g²x) and (x, g²x, g⁴x), over all points x.
    pub(super) fn colour_of(&self, g: &Permutation) -> u64 {
        let n = g.degree();
        unordered_hash((0..n).map(|x| {
            let (y, z) = (g.image(x), g.image(g.image(x)));
            let fourth = g.image(g.image(z));
            self.colours[self.numbers[(x * n + y) * n + z]]
                ^ self.colours[self.numbers[(x * n + z) * n + fourth]].rotate_left(7)
        }))
    }

    /// A permutation that takes this group to the other, which has the same degree.
    pub(super) fn conjugator(&self, other: &Self) -> Option<Permutation> {
        let signature = |of: &Self| (of.group.order(), unordered_hash(of.colours.iter().copied()));
        if signature(self) != signature(other) {
            return None;
        }
        let (n, renaming) = (self.group.degree(), self.search_order().inverse());
        let group = self.group.generators().iter().map(|g| g.conjugate(&renaming));
        let group = PermutationGroup::of(n, group);
        let mut earlier = vec![Vec::new(); n];
        (0..n).for_each(|k| group.chain.orbit(k).for_each(|point| earlier[point].push(k)));
        let (forth, back) = (vec![None; self.colours.len()], vec![false; other.colours.len()]);
        let (from, images, trail) = (&Triples::new(&group), Vec::new(), Vec::new());
        let found = Search { from, to: other, earlier, images, forth, back, trail }.run();
        Some(found?.compose(&renaming))
    }

    /// The points in an order in which the earlier ones leave each few possible images.
    fn search_order(&self) -> Permutation {
        let n = self.group.degree();
        let (mut order, mut rest) = (Vec::new(), Vec::from_iter((0..n).map(|point| (point, 0))));
        let alike =
            |rest: &[(usize, u64)], k: usize| rest.iter().filter(|x| x.1 == rest[k].1).count();
        while let Some(k) = (0..rest.len()).min_by_key(|&k| alike(&rest, k)) {
            let last = rest.remove(k).0;
            order.push(last);
            for (point, class) in &mut rest {
                let orbits = order.iter().map(|a| self.numbers[(a * n + last) * n + *point] as u64);
                *class = hash(orbits.chain([*class]));
            }
        }
        Permutation::of(order)
    }
}

struct Search<'a> {
    from: &'a Triples<'a>,
    to: &'a Triples<'a>,
    /// For each point, the k whose orbit in the chain has it. Of the conjugators that differ by an
    /// element of the group, only the one is tried that gives each k the least image in its orbit.
    earlier: Vec<Vec<usize>>,
    /// Those of the first points.
    images: Vec<usize>,
    /// The orbit that each orbit must go to, whether each is taken, and the order of those findings.
    forth: Vec<Option<usize>>,
    back: Vec<bool>,
    trail: Vec<usize>,
}

impl Search<'_> {
    fn run(&mut self) -> Option<Permutation> {
        checkpoint();
        let (n, k) = (self.earlier.len(), self.images.len());
        if k == n {
            let c = Permutation::of(self.images.iter().copied());
            let mut generators = self.from.group.generators().iter();
            return generators.all(|g| self.to.group.contains(&g.conjugate(&c))).then_some(c);
        }
        let least = self.earlier[k].iter().map(|&j| self.images[j] + 1).max().unwrap_or(0);
        let mark = self.trail.len();
        let mut fitting: Vec<_> = (least..n).filter(|image| !self.images.contains(image)).collect();
        fitting.retain(|&image| {
            let fits = self.place(image);
            self.take_back(mark);
            fits
        });
        // The rest of the orbit of k has larger images, which fit here as well.
        fitting.truncate(fitting.len().saturating_sub(self.from.group.chain.orbit(k).count()));
        fitting.into_iter().find_map(|image| {
            self.place(image);
            let found = self.run();
            self.take_back(mark);
            found
        })
    }

    fn take_back(&mut self, mark: usize) {
        self.images.pop();
        for orbit in self.trail.drain(mark..) {
            self.back[self.forth[orbit].take().expect("it was matched")] = false;
        }
    }

    /// Gives the next point this image, and says whether its triples fit one matching of the orbits.
    fn place(&mut self, image: usize) -> bool {
        let (n, k) = (self.earlier.len(), self.images.len());
        self.images.push(image);
        let triples = (0..=k).rev().flat_map(|i| (0..=k).map(move |j| (i, j)));
        triples.flat_map(|(i, j)| [[i, j, k], [i, k, j], [k, i, j]]).all(|triple| {
            let place = |[a, b, c]: [usize; 3]| (a * n + b) * n + c;
            let own = self.from.numbers[place(triple)];
            let image = self.to.numbers[place(triple.map(|point| self.images[point]))];
            let is_free = !self.back[image] && self.from.colours[own] == self.to.colours[image];
            if self.forth[own].is_none() && is_free {
                (self.forth[own], self.back[image]) = (Some(image), true);
                self.trail.push(own);
            }
            self.forth[own] == Some(image)
        })
    }
}

impl PermutationGroup {
    /// A permutation c for which c·G·c⁻¹ is the other group, if there is one.
    ///
    /// # Errors
    /// If the degree is above 64.
    pub fn conjugator(&self, other: &Self) -> Result<Option<Permutation>> {
        if self.degree() != other.degree() || self.order() != other.order() {
            return Ok(None);
        }
        ensure!(
            self.degree() <= MAX_CONJUGACY_DEGREE,
            Limit,
            "degree {} is over the limit of {MAX_CONJUGACY_DEGREE} for a test of conjugacy",
            self.degree()
        );
        Ok(Triples::new(self).conjugator(&Triples::new(other)))
    }
}
