//! The three stages of factoring: by multiplicity (Yun), by degree (Kaltofen and Shoup), and within
//! one degree (Cantor and Zassenhaus). Polynomials are monic.

use dashu_int::ops::BitTest;

use super::frobenius::{Algebra, Frobenius};
use super::polynomials::Polynomials;
use crate::arith::int::power;
use crate::arith::int::random::Random;
use crate::arith::ring::Ring;
use crate::runtime::interrupt::checkpoint;

/// About how many products share one gcd in the search for degrees.
const PRODUCTS_TO_A_GCD: usize = 64;

/// Coprime squarefree polynomials whose powers multiply to a.
pub(super) fn by_multiplicity<P: Polynomials>(all: &P, a: P::Poly) -> Vec<(P::Poly, usize)> {
    let n = all.degree(&a);
    if n <= 1 {
        return if n == 1 { vec![(a, 1)] } else { Vec::new() };
    }
    // Yun's algorithm sorts the factors by multiplicity mod p, working on short polynomials only.
    let slope = all.derivative(&a);
    let mut rest = all.gcd(&a, &slope);
    if all.degree(&rest) == 0 {
        return vec![(a, 1)];
    }
    let (mut radical, mut slope) = (all.divide(&a, &rest), all.divide(&slope, &rest));
    let (mut parts, mut multiplicity) = (Vec::new(), 0);
    while all.degree(&radical) > 0 {
        checkpoint();
        multiplicity += 1;
        slope = all.sub(&slope, &all.derivative(&radical));
        let part = all.gcd(&radical, &slope);
        if all.degree(&part) > 0 {
            (radical, slope) = (all.divide(&radical, &part), all.divide(&slope, &part));
            parts.push((part, multiplicity));
        }
    }
    if parts.iter().map(|(part, k)| all.degree(part) * k).sum::<usize>() == n {
        return parts;
    }
    // What is left is a p-th power.
    for (part, multiplicity) in &parts {
        if let Some(power) = power::of(part, &(multiplicity - 1).into(), |a, b| all.mul(a, b)) {
            rest = all.divide(&rest, &power);
        }
    }
    let ((root, p), mut merged) = (all.deflate(&rest), Vec::new());
    for (mut deep, times) in by_multiplicity(all, root) {
        for (part, multiplicity) in &mut parts {
            let common = all.gcd(&deep, part);
            (deep, *part) = (all.divide(&deep, &common), all.divide(part, &common));
            merged.push((common, p * times + *multiplicity));
        }
        merged.push((deep, p * times));
    }
    merged.into_iter().chain(parts).filter(|(part, _)| all.degree(part) > 0).collect()
}

fn product<A: Ring>(ring: &A, factors: &[A::El]) -> A::El {
    factors[1..].iter().fold(factors[0].clone(), |product, a| ring.mul(&product, a))
}

/// A search for the degrees of the factors of a squarefree polynomial.
struct Degrees<'a, P: Polynomials> {
    all: &'a P,
    found: Vec<(P::Poly, usize)>,
}

/// Takes the factors that divide the test of this position and no earlier one.
type Owner<'a, 'b, P> = &'b dyn Fn(&mut Degrees<'a, P>, <P as Polynomials>::Poly, usize);

impl<'a, P: Polynomials> Degrees<'a, P> {
    /// Shares out `batch`, each of whose factors divides one of the tests, by bisection. Test i
    /// has position `first + i`, and catches the degrees above `width` times its position.
    fn share(
        &mut self,
        batch: P::Poly,
        tests: &[P::Poly],
        (first, width): (usize, usize),
        owner: Owner<'a, '_, P>,
    ) {
        let (all, n) = (self.all, self.all.degree(&batch));
        if n == 0 {
        } else if n < 2 * (first * width + 1) {
            self.found.push((batch, n));
        } else if tests.len() == 1 {
            owner(self, batch, first);
        } else {
            checkpoint();
            let (ring, (early, late)) = (all.modulo(&batch), tests.split_at(tests.len() / 2));
            let early: Vec<_> = early.iter().map(|test| ring.reduce(test.clone())).collect();
            let part = all.gcd(&batch, &product(&ring, &early));
            let rest = all.divide(&batch, &part);
            self.share(part, &early, (first, width), owner);
            self.share(rest, late, (first + early.len(), width), owner);
        }
    }

    /// As [`Self::share`], for tests of one degree each.
    fn share_degrees(&mut self, batch: P::Poly, tests: &[P::Poly], covered: usize) {
        self.share(batch, tests, (covered, 1), &|own, part, i| own.found.push((part, i + 1)));
    }

    /// Takes from `rest` what it has in common with the tests.
    fn take(&self, ring: &P::Modulo, rest: &mut P::Poly, tests: &[P::Poly]) -> P::Poly {
        let batch = self.all.gcd(rest, &product(ring, tests));
        if self.all.degree(&batch) > 0 {
            *rest = self.all.divide(rest, &batch);
        }
        batch
    }
}

/// The product of the factors of each degree of the squarefree a.
///
/// A factor divides x^(q^i) − x^(q^j) just if its degree divides i − j. That takes about n/2
/// products and √(2n) compositions if a is irreducible, and ends sooner if its factors are small.
pub(super) fn by_degree<P: Polynomials>(all: &P, a: P::Poly) -> Vec<(P::Poly, usize)> {
    let n = all.degree(&a);
    if n == 1 {
        return vec![(a, 1)];
    }
    let (mut ring, mut rest, mut search) = (all.modulo(&a), a, Degrees { all, found: Vec::new() });
    let is_open = |rest: &P::Poly, covered: usize| 2 * (covered + 1) <= all.degree(rest);
    // The baby steps x^(q^i) are tested in growing runs, since small factors may be all there is.
    let (stride, mut covered) = ((n / 2).isqrt(), 0);
    let step = Frobenius::first(&ring, stride);
    let mut babies = vec![ring.generator(), step.image().clone()];
    while covered < stride && is_open(&rest, covered) {
        let end = stride.min(4 * covered + 1);
        (babies.len()..=end).for_each(|i| babies.push(step.apply(&babies[i - 1])));
        let tests: Vec<_> = babies[covered + 1..].iter().map(|y| ring.sub(y, &babies[0])).collect();
        let batch = search.take(&ring, &mut rest, &tests);
        search.share_degrees(batch, &tests, covered);
        covered = end;
    }
    drop(step);
    let mut image = babies.pop().unwrap_or_default();
    let mut giant = image.clone();
    while is_open(&rest, covered) {
        if 2 * all.degree(&rest) <= ring.degree() {
            ring = all.modulo(&rest);
            for y in babies.iter_mut().chain([&mut image, &mut giant]) {
                *y = ring.reduce(std::mem::take(y));
            }
        }
        let leaps =
            |rest: &P::Poly, covered: usize| (all.degree(rest) / 2 - covered).div_ceil(stride);
        let leap = Frobenius::new(&ring, stride, Some(image.clone()), leaps(&rest, covered));
        let differences =
            |y: &P::Poly| -> Vec<_> { babies.iter().rev().map(|baby| ring.sub(y, baby)).collect() };
        while is_open(&rest, covered) && 2 * all.degree(&rest) > ring.degree() {
            let (mut giants, mut tests) = (Vec::new(), Vec::new());
            for _ in 0..leaps(&rest, covered).min(PRODUCTS_TO_A_GCD.div_ceil(stride)) {
                giant = leap.apply(&giant);
                tests.push(product(&ring, &differences(&giant)));
                giants.push(giant.clone());
            }
            let (batch, first) = (search.take(&ring, &mut rest, &tests), covered / stride);
            search.share(batch, &tests, (first, stride), &|search, part, i| {
                search.share_degrees(part, &differences(&giants[i - first]), i * stride);
            });
            covered += stride * tests.len();
        }
    }
    let mut found = search.found;
    found.extend(Some(all.degree(&rest)).filter(|&n| n > 0).map(|n| (rest, n)));
    found
}

/// Splits a product of distinct irreducible polynomials of one degree. The random choices affect
/// only the time taken and the order.
pub(super) fn within_degree<P: Polynomials>(all: &P, a: P::Poly, degree: usize) -> Vec<P::Poly> {
    let mut random = Random::seeded(0, "factor");
    // With each product go x^q, if it is known, and an element that is constant modulo each factor.
    let (mut pending, mut factors) = (vec![(a, None, P::Poly::default())], Vec::new());
    while let Some((a, image, constants)) = pending.pop() {
        checkpoint();
        if all.degree(&a) == degree {
            factors.push(a);
            continue;
        }
        let (ring, mut image) = (all.modulo(&a), image);
        let mut constants = if degree == 1 { ring.generator() } else { ring.reduce(constants) };
        if all.degree(&constants) == 0 {
            let step =
                Frobenius::new(&ring, 1, image.map(|y| ring.reduce(y)), degree.ilog2() as usize);
            while all.degree(&constants) == 0 {
                constants = step.trace(ring.random(ring.degree(), &mut random), degree);
            }
            image = Some(step.image().clone());
        }
        let part = loop {
            let part = all.gcd(&a, &splitter(all, &ring, &constants, &mut random));
            if (1..ring.degree()).contains(&all.degree(&part)) {
                break part;
            }
        };
        pending.push((all.divide(&a, &part), image.clone(), constants.clone()));
        pending.push((part, image, constants));
    }
    factors
}

/// An element that tells two different values of `constants` apart about every other time, by
/// vanishing at just one of them.
fn splitter<P: Polynomials>(
    all: &P,
    ring: &P::Modulo,
    constants: &P::Poly,
    random: &mut Random,
) -> P::Poly {
    let (scalar, q) = (ring.random(1, random), ring.scalars());
    if q.bit(0) {
        return ring.sub(&ring.pow(&ring.add(constants, &scalar), &(q >> 1)), &ring.one());
    }
    let a = if all.dimension() == 1 { constants.clone() } else { ring.mul(constants, &scalar) };
    (1..all.dimension()).fold(a.clone(), |sum, _| ring.add(&ring.mul(&sum, &sum), &a))
}
