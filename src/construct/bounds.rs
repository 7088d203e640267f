//! Proven bounds on exact results, in bits. They decide how many primes are used.
//!
//! No coefficient of a polynomial exceeds its maximum on the unit circle, so that is what is
//! bounded. For a complex root θ of H let m = max(1, |θ|). The product of the m is the Mahler
//! measure M(H), which is at most the 2-norm of H (Landau).

use std::collections::BTreeMap;
use std::f64::consts::FRAC_PI_2;
use std::ops::RangeInclusive;

use dashu_int::UBig;
use dashu_int::ops::UnsignedAbs;

use super::Tower;
use super::complex_roots::ComplexRoots;
use crate::arith::int::{log2, log2_norm};
use crate::number::bivariate::Bivariate;
use crate::number::polynomial::Polynomial;

/// The most values of G̃ that one bound takes. Beyond that, neighbouring roots share the largest.
const SAMPLES: usize = 256;
/// The most runs of coefficients that get a bound of their own, and the unit of their length. Each
/// needs its own tables for Chinese remaindering.
const RUNS: (usize, usize) = (24, 64);
/// The circles on which F is bounded have the radii √2 to these powers.
const RADII: RangeInclusive<i32> = -5..=9;

/// log2 of the 1-norm of each coefficient.
fn sizes(z: &Bivariate) -> Vec<f64> {
    let size = |c: &Polynomial| if c.is_zero() { f64::MIN } else { log2_norm(c.numerators()) };
    z.coefficients().iter().map(size).collect()
}

/// log2 of Σ 2^x.
fn log2_sum(logarithms: impl Iterator<Item = f64> + Clone) -> f64 {
    let top = logarithms.clone().fold(f64::MIN / 2.0, f64::max);
    top + logarithms.map(|x| (x - top).exp2()).sum::<f64>().log2()
}

/// log2 of Σ 2^size_j·r^j. For the sizes of G this is G̃(r), which increases with r.
fn majorant(sizes: &[f64], r: f64) -> f64 {
    let slope = r.log2();
    let terms = sizes.iter().enumerate().filter(|(_, size)| **size > f64::MIN);
    log2_sum(terms.map(|(j, size)| size + j as f64 * slope))
}

/// Upper bounds on [`majorant`] from a few of its values. It is convex in log r, so it lies below
/// each chord.
struct Majorants {
    sizes: Vec<f64>,
    /// By the number of steps in log2 r.
    known: BTreeMap<i32, f64>,
}

impl Majorants {
    const STEP: f64 = 0.125;

    fn new(sizes: Vec<f64>) -> Self {
        Self { sizes, known: BTreeMap::new() }
    }

    fn at(&mut self, r: f64) -> f64 {
        let place = r.max(0.125).log2() / Self::STEP;
        let [low, high] = [0, 1].map(|k| {
            let steps = place.floor() as i32 + k;
            let radius = (f64::from(steps) * Self::STEP).exp2();
            *self.known.entry(steps).or_insert_with(|| majorant(&self.sizes, radius))
        });
        low + (high - low) * (place - place.floor())
    }
}

fn degree_in_t(z: &Bivariate) -> f64 {
    z.coefficients().iter().map(|c| c.len().saturating_sub(1)).max().unwrap_or(0) as f64
}

fn log2_euclidean(a: &Polynomial) -> f64 {
    log2(&a.numerators().iter().map(|c| c.unsigned_abs().sqr()).sum::<UBig>().max(UBig::ONE)) / 2.0
}

impl Tower {
    /// A bound on the coefficients of F.
    pub(super) fn polynomial_bits(&self) -> f64 {
        let (g, zeta) = (self.eisenstein(), &self.0.zeta);
        let (e, f) = (self.ramification_index() as f64, self.residue_degree() as f64);
        let own = sizes(g);
        if !zeta.is_sum() {
            // F = Π (x − z(θ, π)), and |x − z| ≤ (1 + ‖z‖₁)·m^(deg_t z)·max(1, |π|)^(deg_π z). Over
            // one θ, the max(1, |π|) multiply to at most the 2-norm of `own` times m^(deg_t G).
            let z = &zeta.expression;
            let height = log2_sum(sizes(z).into_iter().chain([0.0]));
            let relative = log2_sum(own.iter().map(|size| 2.0 * size)) / 2.0;
            let degree = z.coefficients().len().saturating_sub(1) as f64;
            return e * f * height
                + self.measure_bits() * (e * degree_in_t(z) + degree * degree_in_t(g))
                + f * degree * relative;
        }
        self.bits_on_circle(1.0, 1, |distance| majorant(&own, distance))
    }

    /// For ζ = θ + π, a bound on F = Π G(θ, x − θ) where |x| = r, given log2 G̃ or more. The circle
    /// between two roots of unity is taken in this many `arcs`.
    fn bits_on_circle(&self, r: f64, arcs: usize, mut size: impl FnMut(f64) -> f64) -> f64 {
        let Some(q) = self.0.base.prime_order() else {
            // |x − θ| ≤ (1 + r)·m, so a term g·θ^i·(x − θ)^j is at most |g|·(1 + r)^j·m^(i + j).
            let terms = self.eisenstein().coefficients().iter().enumerate();
            let degrees = terms.filter(|(_, c)| !c.is_zero()).map(|(j, c)| j + c.len() - 1);
            return self.residue_degree() as f64 * size(1.0 + r)
                + self.measure_bits() * degrees.max().unwrap_or(0) as f64;
        };
        // In units of π/q, let x lie at an angle u ≤ 1 from the nearest q-th root of unity. The k-th
        // nearest is then at k − u for even k, and at k − 1 + u for odd k. Leaving out the root 1
        // removes a factor no smaller than that of k = 1, so k = 2, …, q bound the product.
        let (q, share) = (q as usize, (q as usize - 1).div_ceil(SAMPLES));
        let on_arc = |arc: usize| {
            let [start, end] = [arc, arc + 1].map(|u| u as f64 / arcs as f64);
            let group = |first: usize| {
                let last = q.min(first + share - 1);
                let angle = last as f64 - if last % 2 == 0 { start } else { 1.0 - end };
                let chord = 2.0 * (FRAC_PI_2 * angle / q as f64).sin();
                (last + 1 - first) as f64 * size((1.0 - r).hypot(r.sqrt() * chord))
            };
            (2..=q).step_by(share).map(group).sum()
        };
        (0..arcs).map(on_arc).fold(0.0, f64::max)
    }

    /// The coefficients of F from the highest down, as runs with their ends and bounds. None is
    /// over `most`, which bounds them all.
    ///
    /// The coefficient of x^k is at most r^−k times the maximum of F on any circle |x| = r (Cauchy).
    /// Over the whole of F that saves about a third of the bits.
    pub(super) fn runs(&self, most: f64) -> Vec<(usize, f64)> {
        let length = self.degree() + 1;
        let step = length.div_ceil(RUNS.0).next_multiple_of(RUNS.1);
        if !self.0.zeta.is_sum() || length <= 2 * step {
            return vec![(length, most)];
        }
        let mut table = Majorants::new(sizes(self.eisenstein()));
        let arcs = self.0.base.prime_order().map_or(1, |q| (64 / q as usize).clamp(1, 16));
        // The roots of G give the closer bound where there are fewer of them than of H.
        let roots = self.0.base.prime_order().zip(self.0.over_integers.as_ref());
        let roots = roots.filter(|(q, g)| g.len() as u64 <= *q);
        let roots = roots.and_then(|(q, g)| Some((q, ComplexRoots::new(g.numerators())?)));
        let line = |slope: f64| match &roots {
            Some((q, roots)) => (slope, roots.bits_on_circle(*q, slope.exp2())),
            None => (slope, self.bits_on_circle(slope.exp2(), arcs, |r| table.at(r))),
        };
        let lines: Vec<_> = RADII.map(|half| f64::from(half) / 2.0).map(line).collect();
        let run = |start: usize| {
            let end = length.min(start + step);
            let bound = |&(slope, bits): &(f64, f64)| {
                bits - slope * (length - if slope > 0.0 { end } else { start + 1 }) as f64
            };
            (end, lines.iter().map(bound).fold(most, f64::min).max(0.0))
        };
        (0..length).step_by(step).map(run).collect()
    }

    /// A bound on log2 M(H).
    fn measure_bits(&self) -> f64 {
        if self.root_order().is_some() { 0.0 } else { log2_euclidean(&self.0.base.stored) }
    }

    /// A bound on the N with N(ζ) = u·F'(ζ), for u = θ and for u = π.
    ///
    /// N = Σ u·F/(x − ζ) over the n conjugates. Each quotient is at most 2^n·M(F) on the unit
    /// circle, |θ| ≤ ‖H‖₁, and |π| ≤ ‖G‖₁·‖H‖₁^(deg_t G) (Cauchy).
    pub(super) fn numerator_bits(&self, f: &Polynomial) -> f64 {
        let (g, n) = (self.eisenstein(), self.degree() as f64);
        let theta = log2_norm(self.0.base.stored.numerators());
        let root = majorant(&sizes(g), 1.0) + theta * degree_in_t(g).max(1.0);
        n.log2() + root + n + log2_euclidean(f)
    }

    /// A bound on Res(F, F') and on that multiple of each N/F' mod F. By Cramer's rule they are
    /// the Sylvester determinant with at most one column of F' replaced by N (Hadamard).
    pub(super) fn quotient_bits(&self, f: &Polynomial) -> f64 {
        let (n, slope) = (self.degree() as f64, log2_euclidean(&f.derivative()));
        let replaced = (self.numerator_bits(f) + n.log2()).max(slope);
        (n - 1.0) * (log2_euclidean(f) + slope) + replaced
    }
}
