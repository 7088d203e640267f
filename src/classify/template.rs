//! The wild fields with one polygon and one list of residual polynomials (Pauli and Sinclair).
//!
//! Their reduced Eisenstein polynomials over Z_p\[t\] are those with any digits in some coordinates,
//! and fixed digits in the others. A field is listed at the first of its polynomials, in the order
//! of the places, so nothing has to be remembered.

use std::ops::ControlFlow;
use std::sync::Arc;

use super::eisenstein::Eisenstein;
use super::reduction::{Family, Reduction};
use super::steps::Step;
use super::walk::Walk;
use crate::arith::ring::Ring;
use crate::error::Result;
use crate::runtime::interrupt::checkpoint;

/// The polynomials of a part of a template, which one thread searches, have at most this many words.
const PART: usize = 1 << 12;

pub(super) struct Template {
    pub(super) reduction: Reduction,
    /// For digits that are polynomials in t.
    steps: Vec<Step>,
    fixed: Vec<u64>,
    /// From the most significant to the least.
    free: Vec<Coordinate>,
    /// How many of those are constant within a part.
    shared: usize,
}

/// One coefficient of one digit.
struct Coordinate {
    place: usize,
    word: usize,
    /// The exponent of p.
    j: usize,
}

/// The templates of a family.
pub(super) fn templates(family: Arc<Family>) -> impl Iterator<Item = Result<Template>> {
    let mut places: Vec<usize> = family.points.iter().filter_map(|point| point.place).collect();
    places.dedup();
    let (classes, q) = (family.scalings.classes(), family.polygon.p.pow(family.base.f as u32));
    (0..classes * q.pow(places.len() as u32)).filter_map(move |number| {
        checkpoint();
        let Family { base, polygon, scalings, .. } = &*family;
        let (p, e, f, r) = (polygon.p, polygon.e, base.f, number % classes);
        let mut fixed = base.residues.coordinates(&scalings.constant(r));
        fixed.iter_mut().for_each(|c| *c *= p);
        fixed.resize(e * f, 0);
        let mut rest = number / classes;
        for place in places.iter().rev() {
            for c in &mut fixed[place % e * f..][..f] {
                (*c, rest) = (*c + rest % p * base.powers[place / e + 1], rest / p);
            }
        }
        Template::new(&family, r, fixed, &places).transpose()
    })
}

impl Template {
    /// `None` if the digits at these places miss a vertex, or if another choice makes them less.
    fn new(
        family: &Arc<Family>,
        r: u64,
        fixed: Vec<u64>,
        places: &[usize],
    ) -> Result<Option<Self>> {
        let Family { base, polygon, points, .. } = &**family;
        let has_vertex = |&(k, _): &(usize, i64)| {
            let point = points.iter().find(|point| point.k == k);
            point.is_some_and(|at| at.place.is_none_or(|s| !base.digit_at(&fixed, s).is_zero()))
        };
        if !polygon.vertices.iter().all(has_vertex) {
            return Ok(None);
        }
        let (own, least) = family.normalized(&fixed)?;
        if least.r != r || own.iter().map(|(_, c)| c).ne(&least.coefficients) {
            return Ok(None);
        }
        let (steps, mut free) = (family.steps(&least, &base.residues.field.one()), Vec::new());
        let reduction = Reduction::new(family, least)?;
        for place in
            (1..=polygon.last_place()).filter(|s| polygon.allows(*s) && !places.contains(s))
        {
            let step = steps.binary_search_by_key(&place, |step| step.place).ok();
            let pivots = step.map_or(&[][..], |step| &steps[step].pivots);
            let open = (0..base.f).rev().filter(|&k| pivots.iter().all(|own| own.coordinate != k));
            let (start, j) = (place % polygon.e * base.f, place / polygon.e + 1);
            free.extend(open.map(|k| Coordinate { place, word: start + k, j }));
        }
        let own = (PART / fixed.len()).max(1).ilog(polygon.p as usize);
        let shared = free.len().saturating_sub(own as usize);
        Ok(Some(Self { reduction, steps, fixed, free, shared }))
    }

    pub(super) fn parts(&self) -> u64 {
        self.reduction.family.polygon.p.pow(self.shared as u32)
    }

    /// Calls `found` with each polynomial of a part that is the first of its field, and with the
    /// number of its automorphisms.
    pub(super) fn search(&self, mut part: u64, mut found: impl FnMut(&[u64], usize)) {
        let (base, mut polynomial) = (&self.reduction.family.base, self.fixed.clone());
        let (p, (shared, own)) = (base.powers[1], self.free.split_at(self.shared));
        for at in shared.iter().rev() {
            polynomial[at.word] += part % p * base.powers[at.j];
            part /= p;
        }
        loop {
            checkpoint();
            // A polynomial that is beaten at a place shares that fate with all that start like it.
            let mut last = usize::MAX;
            match self.automorphisms(&polynomial) {
                ControlFlow::Continue(count) => found(&polynomial, count),
                ControlFlow::Break(place) => last = place,
            }
            let advanced = own.iter().rev().any(|at| {
                let (word, power) = (&mut polynomial[at.word], base.powers[at.j]);
                let digit = base.digit(*word, at.j);
                let rises = at.place <= last && digit + 1 < p;
                *word = if rises { *word + power } else { *word - digit * power };
                rises
            });
            if !advanced {
                return;
            }
        }
    }

    /// Their number, or a place at which an earlier polynomial of the same field first differs.
    fn automorphisms(&self, polynomial: &[u64]) -> ControlFlow<usize, usize> {
        let (family, mut total) = (&self.reduction.family, 0);
        for (conjugate, _, count) in self.reduction.conjugates(polynomial) {
            let walk = Walk {
                ring: &Eisenstein::new(&family.base, &conjugate),
                steps: &self.steps,
                last_place: family.polygon.last_place(),
                inverse_slope: None,
                rival: Some(polynomial),
            };
            walk.run(&conjugate, &mut |_| total += count)?;
        }
        ControlFlow::Continue(total)
    }
}
