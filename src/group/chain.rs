//! A stabiliser chain on the base 0, 1, 2, …, by the method of Schreier and Sims.

use dashu_int::UBig;

use super::Permutation;
use crate::runtime::interrupt::checkpoint;

/// Level k is the subgroup that fixes the points below k.
#[derive(Clone)]
pub(super) struct Chain(Vec<Level>);

#[derive(Clone, Default)]
struct Level {
    generators: Vec<Permutation>,
    /// For each other point of the orbit of k, an element that takes it to k. It is empty if there
    /// is no such point.
    back: Vec<Option<Permutation>>,
}

impl Chain {
    /// That of the trivial group.
    pub(super) fn new(degree: usize) -> Self {
        Self(vec![Level::default(); degree])
    }

    pub(super) fn order(&self) -> UBig {
        (0..self.0.len()).map(|k| UBig::from(1 + self.orbit(k).count())).product()
    }

    /// The other points to which level k takes k.
    pub(super) fn orbit(&self, k: usize) -> impl Iterator<Item = usize> + '_ {
        self.0[k].back.iter().enumerate().filter_map(|(point, g)| g.as_ref().map(|_| point))
    }

    pub(super) fn contains(&self, g: &Permutation) -> bool {
        let mut g = g.clone();
        for (k, level) in self.0.iter().enumerate() {
            if g.image(k) != k {
                let Some(Some(back)) = level.back.get(g.image(k)) else { return false };
                g = back.compose(&g);
            }
        }
        true
    }

    /// Every element.
    pub(super) fn elements(&self) -> Vec<Permutation> {
        let mut all = vec![Permutation::identity(self.0.len())];
        for level in self.0.iter().rev() {
            let cosets = level.back.iter().flatten();
            let more: Vec<_> = cosets.flat_map(|g| all.iter().map(|h| h.compose(g))).collect();
            all.extend(more);
        }
        all
    }

    /// Adds a generator, and says whether the group grew.
    pub(super) fn insert(&mut self, g: &Permutation) -> bool {
        self.insert_at(0, g)
    }

    /// g fixes the points below k. Every product of a generator and a coset's representative is
    /// either a new representative or, by Schreier's lemma, gives a generator of the next level.
    fn insert_at(&mut self, mut k: usize, g: &Permutation) -> bool {
        if self.contains(g) {
            return false;
        }
        while g.image(k) == k && self.0[k].back.is_empty() {
            self.0[k].generators.push(g.clone());
            k += 1;
        }
        let level = &mut self.0[k];
        level.generators.push(g.clone());
        level.back.resize(g.degree(), None);
        let mut work: Vec<_> =
            level.back.iter().flatten().map(|t| g.compose(&t.inverse())).collect();
        work.push(g.clone());
        while let Some(h) = work.pop() {
            checkpoint();
            let (level, point) = (&mut self.0[k], h.image(k));
            let rest = match &level.back[point] {
                _ if point == k => h,
                Some(back) => back.compose(&h),
                None => {
                    level.back[point] = Some(h.inverse());
                    work.extend(level.generators.iter().map(|s| s.compose(&h)));
                    continue;
                }
            };
            self.insert_at(k + 1, &rest);
        }
        true
    }
}
