//! Orbits on points and on tuples of points, and blocks.

use std::collections::BTreeSet;

use super::PermutationGroup;
use crate::runtime::interrupt::checkpoint;

/// The orbits on the tuples of one length. A tuple is written as a number in base n.
pub(super) struct TupleOrbits {
    /// The number of each tuple's orbit.
    pub(super) numbers: Vec<usize>,
    /// The least tuple of each orbit, and the orbit's size.
    pub(super) orbits: Vec<(usize, usize)>,
}

impl PermutationGroup {
    /// The orbits, each in rising order, by their least points.
    pub fn orbits(&self) -> Vec<Vec<usize>> {
        let TupleOrbits { numbers, orbits } = self.tuple_orbits(1);
        let mut all = vec![Vec::new(); orbits.len()];
        numbers.iter().enumerate().for_each(|(point, &orbit)| all[orbit].push(point));
        all
    }

    /// Whether it has exactly one orbit.
    pub fn is_transitive(&self) -> bool {
        self.degree() > 0 && self.chain.orbit(0).count() + 1 == self.degree()
    }

    /// The blocks that contain the point 0 and lie in its orbit, by rising size. A block is a set
    /// that each element either keeps or moves off itself. In a Galois group they match the subfields.
    pub fn blocks(&self) -> Vec<Vec<usize>> {
        if self.degree() == 0 {
            return Vec::new();
        }
        let (mut found, mut work) = (BTreeSet::from([(1, vec![0])]), vec![vec![0]]);
        while let Some(block) = work.pop() {
            for point in self.chain.orbit(0).filter(|point| block.binary_search(point).is_err()) {
                checkpoint();
                let larger = self.least_block(block.iter().copied().chain([point]));
                if found.insert((larger.len(), larger.clone())) {
                    work.push(larger);
                }
            }
        }
        found.into_iter().map(|(_, block)| block).collect()
    }

    /// The least block with 0 and these points. Whenever two points are joined, so are their images.
    fn least_block(&self, points: impl Iterator<Item = usize>) -> Vec<usize> {
        let mut parents: Vec<usize> = (0..self.degree()).collect();
        let root = |parents: &mut [usize], mut point: usize| {
            while parents[point] != point {
                (parents[point], point) = (parents[parents[point]], parents[point]);
            }
            point
        };
        let mut work: Vec<_> = points.map(|point| (0, point)).collect();
        while let Some((a, b)) = work.pop() {
            let [x, y] = [a, b].map(|point| root(&mut parents, point));
            if x != y {
                parents[x.max(y)] = x.min(y);
                work.extend(self.generators().iter().map(|g| (g.image(a), g.image(b))));
            }
        }
        (0..self.degree()).filter(|&point| root(&mut parents, point) == 0).collect()
    }

    pub(super) fn tuple_orbits(&self, length: u32) -> TupleOrbits {
        let n = self.degree();
        let on_tuples = |g: &super::Permutation| {
            (0..length).fold(vec![0], |shorter: Vec<usize>, _| {
                let mut longer = Vec::with_capacity(shorter.len() * n);
                shorter.iter().for_each(|start| longer.extend(g.images().map(|k| start * n + k)));
                longer
            })
        };
        let actions: Vec<_> = self.generators().iter().map(on_tuples).collect();
        let (mut numbers, mut orbits) = (vec![usize::MAX; n.pow(length)], Vec::new());
        let mut work = Vec::new();
        for start in 0..numbers.len() {
            if numbers[start] != usize::MAX {
                continue;
            }
            let mut size = 0;
            numbers[start] = orbits.len();
            work.push(start);
            while let Some(tuple) = work.pop() {
                size += 1;
                for image in actions.iter().map(|action| action[tuple]) {
                    if std::mem::replace(&mut numbers[image], orbits.len()) == usize::MAX {
                        work.push(image);
                    }
                }
            }
            orbits.push((start, size));
        }
        TupleOrbits { numbers, orbits }
    }
}
