//! The third step of the reduction: all the reduced polynomials whose root has one leading digit.
//!
//! The ring stays that of the given polynomial. A branch holds a root in it, and a polynomial that
//! vanishes at that root as far as its digits are settled. The value of the polynomial there shows
//! the next digit.

use std::ops::ControlFlow;

use super::eisenstein::Eisenstein;
use super::steps::{Step, add_scaled};
use crate::runtime::interrupt::checkpoint;

/// The search of one ring.
pub(super) struct Walk<'a> {
    pub(super) ring: &'a Eisenstein<'a>,
    pub(super) steps: &'a [Step],
    pub(super) last_place: usize,
    /// For digits that are polynomials in the root α, with π = ν(α): the coordinates of 1/ν′(t).
    /// Otherwise they are polynomials in t, and the root is π.
    pub(super) inverse_slope: Option<&'a [u64]>,
    /// A reduced polynomial. Branches end where they exceed it, and the search where one is less.
    pub(super) rival: Option<&'a [u64]>,
}

#[derive(Clone)]
pub(super) struct Branch {
    pub(super) root: Vec<u64>,
    pub(super) polynomial: Vec<u64>,
}

/// The value of a polynomial at a root, and the powers that went into it (Paterson and Stockmeyer).
struct Evaluation {
    value: Vec<u64>,
    /// The terms that the words of the first rows stand for.
    babies: Vec<Vec<u64>>,
    /// The powers of the power of π that follows them, as far as they were needed.
    giants: Vec<Vec<u64>>,
}

/// What is known of the value of a branch's polynomial at its root.
enum Remainder {
    Zero,
    Stale,
    Known(Evaluation),
}

impl Walk<'_> {
    /// Hands over the end of each branch, or breaks with the place at which one beats the rival.
    pub(super) fn run(
        &self,
        polynomial: &[u64],
        end: &mut impl FnMut(Branch),
    ) -> ControlFlow<usize> {
        let (f, mut root) = (self.ring.base.f, vec![0; polynomial.len()]);
        root[f] = 1;
        if let Some(inverse) = self.inverse_slope {
            root[1] = 1;
            root[f..2 * f].copy_from_slice(inverse);
        }
        let remainder =
            if self.inverse_slope.is_some() { Remainder::Stale } else { Remainder::Zero };
        self.follow(Branch { root, polynomial: polynomial.to_vec() }, remainder, (1, 0), end)
    }

    /// Settles the digits from the place `first` on, where `done` steps are behind.
    fn follow(
        &self,
        mut branch: Branch,
        mut remainder: Remainder,
        (first, mut done): (usize, usize),
        end: &mut impl FnMut(Branch),
    ) -> ControlFlow<usize> {
        let base = self.ring.base;
        let (f, p, e) = (base.f, base.powers[1], self.ring.degree() / base.f);
        let mut scratch = vec![0; 3 * f];
        let (digit, rest) = scratch.split_at_mut(f);
        let (change, difference) = rest.split_at_mut(f);
        let (mut i, mut j) = ((first - 1) % e, (first - 1) / e + 1);
        for place in first..=self.last_place {
            (i, j) = if i + 1 == e { (0, j + 1) } else { (i + 1, j) };
            let row = i * f..(i + 1) * f;
            if let Remainder::Stale = remainder {
                remainder = Remainder::Known(self.evaluate(&branch));
            }
            for (digit, k) in digit.iter_mut().zip(row.clone()) {
                *digit = base.digit(branch.polynomial[k], j);
                if let Remainder::Known(at) = &remainder {
                    let sum = *digit + p - base.digit(at.value[k], j);
                    *digit = if sum >= p { sum - p } else { sum };
                }
            }
            let step = self.steps.get(done).filter(|step| step.place == place);
            if let Some(step) = step {
                step.minimize(p, digit, change);
            }
            if let Some(rival) = self.rival {
                let theirs = rival[row.clone()].iter().rev().map(|&c| base.digit(c, j));
                match digit.iter().rev().copied().cmp(theirs) {
                    std::cmp::Ordering::Less => return ControlFlow::Break(place),
                    std::cmp::Ordering::Equal => {}
                    std::cmp::Ordering::Greater => return ControlFlow::Continue(()),
                }
            }
            for ((c, new), difference) in
                branch.polynomial[row].iter_mut().zip(&*digit).zip(&mut *difference)
            {
                let old = *c;
                *c = old - base.digit(old, j) * base.powers[j] + new * base.powers[j];
                *difference = base.modulus.sub(*c, old);
            }
            if let Some(step) = step {
                done += 1;
                for other in &step.kernel {
                    let (mut sibling, mut own) = (branch.clone(), change.to_vec());
                    add_scaled(p, &mut own, other, 1);
                    self.shift(&mut sibling.root, done + 1, &own);
                    self.follow(sibling, Remainder::Stale, (place + 1, done), end)?;
                }
                if change.iter().any(|&c| c != 0) {
                    self.shift(&mut branch.root, done + 1, change);
                    remainder = Remainder::Stale;
                }
            }
            match &mut remainder {
                Remainder::Known(at) if place < self.last_place => self.correct(at, i, difference),
                _ => {}
            }
        }
        // The later digits, which the root's later digits would make zero.
        let (whole, part) = (self.last_place / e, self.last_place % e);
        for (i, row) in branch.polynomial.chunks_mut(f).enumerate() {
            let modulus = base.powers[whole + 1 + usize::from(i <= part)];
            row.iter_mut().filter(|c| **c >= modulus).for_each(|c| *c %= modulus);
        }
        end(branch);
        ControlFlow::Continue(())
    }

    /// Adds a digit of this value to a root.
    fn shift(&self, root: &mut [u64], value: usize, digit: &[u64]) {
        let base = self.ring.base;
        let e = root.len() / base.f;
        for (c, digit) in root[value % e * base.f..].iter_mut().zip(digit) {
            *c = base.modulus.add(*c, digit * base.powers[value / e]);
        }
    }

    fn evaluate(&self, branch: &Branch) -> Evaluation {
        checkpoint();
        let (ring, f, n) = (self.ring, self.ring.base.f, self.ring.degree());
        let monomial = |k: usize| Vec::from_iter((0..n).map(|i| u64::from(i == k)));
        let rows = (n / f / f).isqrt().max(1);
        let mut babies = Vec::with_capacity(rows * f + 1);
        let pi = match self.inverse_slope {
            None => {
                babies.extend((0..f).map(monomial));
                branch.root.clone()
            }
            Some(_) => {
                babies.extend([monomial(0), branch.root.clone()]);
                (1..f).for_each(|k| babies.push(ring.mul(&babies[k], &branch.root)));
                let mut pi = babies.pop().expect("it is the power f");
                ring.add_combination(&mut pi, &babies, &ring.base.nu);
                pi
            }
        };
        babies.push(pi);
        (1..=(rows - 1) * f).for_each(|k| babies.push(ring.mul(&babies[k], &babies[f])));
        // Horner's rule, from the leading term. It may lie within the last block or just past it.
        let mut blocks = branch.polynomial.chunks(rows * f).rev();
        let top = blocks.next().expect("e is positive");
        let mut value = babies[top.len()].clone();
        ring.add_combination(&mut value, &babies, top);
        let giant = babies.pop().expect("it follows the rows");
        for block in blocks {
            value = ring.mul(&value, &giant);
            ring.add_combination(&mut value, &babies, block);
        }
        Evaluation { value, babies, giants: vec![giant] }
    }

    /// Accounts for a change in row i of the polynomial.
    fn correct(&self, at: &mut Evaluation, i: usize, difference: &[u64]) {
        if difference.iter().all(|&c| c == 0) {
            return;
        }
        let (ring, start) = (self.ring, i * difference.len());
        let (leaps, babies) = (start / at.babies.len(), &at.babies[start % at.babies.len()..]);
        if leaps == 0 {
            return ring.add_combination(&mut at.value, babies, difference);
        }
        checkpoint();
        while at.giants.len() < leaps {
            at.giants.push(ring.mul(&at.giants[at.giants.len() - 1], &at.giants[0]));
        }
        let mut term = vec![0; ring.degree()];
        ring.add_combination(&mut term, babies, difference);
        let term = ring.mul(&term, &at.giants[leaps - 1]);
        at.value.iter_mut().zip(term).for_each(|(c, term)| *c = ring.base.modulus.add(*c, term));
    }
}
