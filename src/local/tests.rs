//! One suite of laws, run on each ring, at sizes that reach every way to multiply and reduce.

use std::sync::Arc;

use dashu_int::{IBig, UBig};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::{FlatRing, FrameTables, Local, Padics};
use crate::arith::int::random::{Random, Source};
use crate::arith::poly::quotient::{Quotient, flatten};
use crate::arith::poly::{self};
use crate::arith::ring::big::BigMod;
use crate::arith::ring::{Modular, Ring, schoolbook, with_ring};
use crate::construct::{Construction, Eisenstein, Unramified};
use crate::{Bivariate, Polynomial};

fn config(cases: u32) -> Config {
    Config { cases, failure_persistence: None, rng_seed: RngSeed::Fixed(1), ..Config::default() }
}

/// Prime powers on both sides of each boundary: of primes in a transform, of a word, of two words
/// in one slot, of a full top word, and of long residues.
fn precisions() -> impl Strategy<Value = (u64, usize)> {
    let large = (1 << 61) - 1;
    let twos = [1, 2, 19, 45, 63, 64, 65, 90, 128, 129, 700, 4200].map(|k| (2, k));
    let odd =
        [(3, 1), (3, 12), (3, 39), (3, 40), (3, 41), (5, 55), (5, 200), (3, 2700), (large, 2)];
    proptest::sample::select([&twos[..], &odd[..]].concat())
}

/// Random coordinates; or one time in three, few of them or the largest ones.
fn coordinates(random: &mut Random, count: usize, modulus: &UBig) -> Vec<IBig> {
    let kind = random.word() % 6;
    let entry = |_| match kind {
        0 => IBig::from(modulus - UBig::ONE),
        1 if !random.word().is_multiple_of(count as u64 / 2 + 1) => IBig::ZERO,
        _ => random.below(modulus).into(),
    };
    (0..count).map(entry).collect()
}

fn laws<R: Local>(ring: &R, mut draw: impl FnMut() -> R::El) {
    let (e, horizon) = (ring.ramification(), ring.ramification() * ring.digits());
    let same =
        |a: &R::El, b: &R::El, law: &str| assert_eq!(ring.value(&ring.sub(a, b)), None, "{law}");
    let (a, b, c) = (draw(), draw(), draw());
    same(&ring.mul(&a, &b), &ring.mul(&b, &a), "commutative");
    same(&ring.mul(&a, &a), &ring.mul(&a, &a.clone()), "square");
    same(&ring.mul(&ring.mul(&a, &b), &c), &ring.mul(&a, &ring.mul(&b, &c)), "associative");
    let sum = ring.add(&ring.mul(&a, &b), &ring.mul(&a, &c));
    same(&ring.mul(&a, &ring.add(&b, &c)), &sum, "distributive");
    same(&ring.add(&ring.mul(&a, &ring.one()), &ring.neg(&a)), &R::El::default(), "one and zero");

    let k = (horizon - 1).min(e + 1);
    let moved = ring.mul(&a, &ring.uniformizer_power(k));
    assert_eq!(ring.value(&moved), ring.value(&a).map(|v| v + k).filter(|&v| v < horizon));
    let both = ring.value(&a).zip(ring.value(&b)).map(|(a, b)| a + b).filter(|&v| v < horizon);
    assert_eq!(ring.value(&ring.mul(&a, &b)), both);
    let back = ring.sub(&ring.shifted(&ring.shifted(&a, 1), -1), &a);
    assert!(ring.value(&back).is_none_or(|v| v >= horizon - e));

    let unit = if ring.value(&b) == Some(0) { b.clone() } else { ring.add(&b, &ring.one()) };
    same(&ring.mul(&unit, &ring.inverse(&unit).unwrap()), &ring.one(), "inverse");
    assert!(k == 0 || ring.inverse(&moved).is_none());
    if let Some(smaller) = ring.smaller() {
        let down = |a: &R::El| smaller.convert(ring, a);
        let difference = smaller.sub(&down(&ring.mul(&a, &b)), &smaller.mul(&down(&a), &down(&b)));
        assert_eq!(smaller.value(&difference), None);
    }

    let (left, right) = ([a.clone(), b.clone(), c.clone(), unit.clone()], [c, a, unit, b, draw()]);
    let expected = schoolbook::product(ring, &left, &right, 2..5);
    for (found, expected) in ring.mul_range(&left, &right, 2..5).iter().zip(&expected) {
        same(found, expected, "polynomials");
    }
}

/// The shortcuts of a flat ring, against its plain products and sums.
fn shortcuts(ring: &FlatRing, mut draw: impl FnMut() -> Vec<u64>, scalars: &[IBig]) {
    let (a, b) = (draw(), draw());
    assert_eq!(ring.times(&b, 9)(&a), ring.mul(&a, &b));
    let horner = |sum: Vec<u64>, c| ring.add(&ring.mul(&sum, &a), &ring.scaled(&ring.one(), c));
    let expected = scalars.iter().rev().fold(Vec::new(), horner);
    let found = ring.evaluate(&[&ring.scalars().reduce_all(scalars)], &a);
    assert_eq!(ring.value(&ring.sub(&found[0], &expected)), None);
}

/// A tower whose H is cyclotomic, sparse or dense, and whose G is small, long or has t.
fn tower(p: u64, (kind, e, with_t): (usize, usize, bool), seed: u64) -> (Polynomial, Bivariate) {
    let order = |least: u64| {
        let is_full = |q: &u64| {
            crate::tower::parameters(*q as usize - 1, Some(&p.into()), 9)
                .unwrap()
                .iter()
                .any(|x| x.q == *q)
        };
        (least..).find(is_full).unwrap()
    };
    let theta = match kind {
        0 => Unramified::Trivial,
        1 => Unramified::Degree(3),
        2 => Unramified::Cyclotomic(order(5)),
        _ => Unramified::Cyclotomic(order(60)),
    };
    let built = Construction::new(p).unramified(theta).eisenstein(Eisenstein::Random(e)).seed(seed);
    let (built, random) = (built.build().unwrap(), &mut Random::seeded(seed, "tower"));
    let (mut h, f) = (built.unramified(1).unwrap(), built.residue_degree());
    let mut noise = |length: usize| {
        let factor = IBig::from(p) * p;
        let entries = coordinates(random, length, &(UBig::ONE << 200));
        Polynomial::integral(entries.into_iter().map(|c| c * &factor).collect())
    };
    if kind == 4 {
        h = Polynomial::integral(poly::add(
            &crate::arith::ring::integers::Integers,
            h.numerators(),
            noise(f).numerators(),
        ));
    }
    let mut g = built.eisenstein().coefficients().to_vec();
    for c in g[..e].iter_mut().filter(|_| with_t) {
        *c = Polynomial::integral(poly::add(
            &crate::arith::ring::integers::Integers,
            c.numerators(),
            noise(f).numerators(),
        ));
    }
    (h, Bivariate::new(g))
}

proptest! {
    #![proptest_config(config(60))]

    #[test]
    fn z_p_obeys_the_laws((p, digits) in precisions(), seed: u64) {
        let (p, random) = (UBig::from(p), &mut Random::seeded(seed, "laws"));
        let modulus = p.pow(digits);
        with_ring!(modulus, |ring| {
            let draw = || ring.reduce(&coordinates(random, 1, &modulus)[0]);
            laws(&Padics::new(ring.clone(), &p, digits), draw);
        });
    }

    #[test]
    fn a_tower_obeys_the_laws_and_matches_nested_polynomials(
        (p, digits) in precisions(),
        kind in 0..5usize,
        e in proptest::sample::select(vec![1, 2, 5, 14, 150]),
        with_t: bool,
        seed: u64,
    ) {
        let size = [1, 3, 6, 70, 70][kind] * e * (digits * p.ilog2() as usize / 64 + 1);
        prop_assume!(size <= 2500);
        let (h, g) = tower(p, (kind, e, with_t), seed);
        let (p, f, random) = (UBig::from(p), h.len() - 1, &mut Random::seeded(seed, "laws"));
        let (ring, modulus) = (FlatRing::tower(&p, digits, &h, &g), p.pow(digits));
        laws(&ring, || ring.element(&coordinates(random, e * f, &modulus)));
        let scalars = coordinates(random, 17, &modulus);
        shortcuts(&ring, || ring.element(&coordinates(random, e * f, &modulus)), &scalars);

        let big = BigMod::new(modulus.clone());
        let inner = Quotient::new(&big, big.reduce_all(h.numerators()));
        let row = |c: &[IBig]| inner.reduce(big.reduce_all(c));
        let nested = Quotient::new(&inner, g.coefficients().iter().map(|c| row(c.numerators())).collect());
        let [a, b] = [0, 1].map(|_| coordinates(random, e * f, &modulus));
        let [left, right] = [&a, &b].map(|a| poly::trimmed(a.chunks(f).map(row).collect()));
        let expected = big.lift_all(&flatten(&nested.mul(&left, &right), f));
        prop_assert_eq!(ring.mul(&ring.element(&a), &ring.element(&b)), ring.element(&expected));
    }

    #[test]
    fn the_powers_of_a_root_obey_the_laws(
        (p, digits) in precisions(),
        shape in proptest::sample::select(vec![(0, 1), (0, 7), (0, 150), (1, 1), (1, 4), (3, 1), (4, 2)]),
        depth in 0..3i64,
        seed: u64,
    ) {
        prop_assume!(p < 100 && (digits < 1000 || shape.0 < 3 && shape.1 < 10));
        let (h, g) = tower(p, (shape.0, shape.1, false), seed);
        let choices = Construction::new(p).unramified(Unramified::Polynomial(h));
        let built = choices.eisenstein(Eisenstein::Polynomial(g)).build().unwrap();
        let (p, n, random) = (UBig::from(p), built.degree(), &mut Random::seeded(seed, "laws"));
        // p^depth·ζ has an index.
        let depth = if n < 20 { depth } else { 0 };
        let g = built.exact_polynomial().unwrap().rescaled(&p, depth * n as i64, -depth);
        let analysis = crate::analyze(&p, &g.clone().into()).unwrap();
        let tables = Arc::new(FrameTables::new(&p, analysis.scaled_frame().clone()));
        let leading = Arc::new(move |a: &Polynomial| analysis.factors()[0].leading_inverse(a, 0).unwrap());
        let ring = FlatRing::powers(digits, &g, &tables, Some(leading));
        let (modulus, all) = (p.pow(digits), digits + 2 * tables.depth());
        let scalars = coordinates(random, 17, &modulus);
        let mut draw = || ring.element(&tables.scaled_element(&coordinates(random, n, &modulus), all));
        laws(&ring, &mut draw);
        shortcuts(&ring, draw, &scalars);
    }
}

/// A tower with this H, and a random G of degree e.
fn random_tower(random: &mut Random, p: u64, h: &str, e: usize, digits: usize) -> FlatRing {
    let linear = Polynomial::from_integers([-IBig::from(p), IBig::ONE]);
    let ground = FlatRing::tower(&p.into(), digits, &h.parse().unwrap(), &linear.into());
    ground.with_eisenstein(random_eisenstein(random, &ground, e))
}

fn any_integer(random: &mut Random, ring: &FlatRing) -> Vec<u64> {
    let modulus = ring.scalars().modulus();
    ring.element(&(0..ring.degree()).map(|_| random.below(&modulus).into()).collect::<Vec<_>>())
}

fn any_unit(random: &mut Random, ring: &FlatRing) -> Vec<u64> {
    std::iter::repeat_with(|| any_integer(random, ring)).find(|a| ring.value(a) == Some(0)).unwrap()
}

fn random_eisenstein(random: &mut Random, ring: &FlatRing, degree: usize) -> Vec<Vec<u64>> {
    let mut lower = vec![any_unit(random, ring)];
    lower.extend((1..degree).map(|_| any_integer(random, ring)));
    lower.iter().map(|c| ring.mul(c, &ring.uniformizer_power(1))).chain([ring.one()]).collect()
}

#[test]
fn an_eisenstein_step_holds_its_root_and_leads_back_down() {
    let random = &mut Random::seeded(1, "steps");
    let cases = [
        (2, "t", 1, 3, 9),
        (2, "t", 6, 2, 70),
        (2, "t^3 + t + 1", 4, 6, 12),
        (3, "t^2 + 1", 9, 3, 8),
        (5, "t^2 + 2", 1, 30, 7),
    ];
    for (p, h, e, d, digits) in cases {
        let base = random_tower(random, p, h, e, digits);
        let eisenstein = random_eisenstein(random, &base, d);
        let map = base.eisenstein_step(&eisenstein);
        let (top, pi) = (&map.target, map.target.uniformizer_power(1));
        assert!(top.values_at(&[&map.apply(&eisenstein)], &pi)[0].is_empty());
        assert!(top.values_at(&[&map.eisenstein()], &map.pi)[0].is_empty());
        let [a, b] = [0, 1].map(|_| any_integer(random, &base));
        let images = map.apply(&[base.mul(&a, &b), a, b]);
        assert_eq!(images[0], top.mul(&images[1], &images[2]));

        let is_close = |a: &Vec<u64>, b: &Vec<u64>| {
            base.value(&base.sub(a, b)).is_none_or(|value| value >= (digits - 5) * e)
        };
        assert!(map.charpoly(&pi).iter().zip(&eisenstein).all(|(a, b)| is_close(a, b)));
        let unit = any_unit(random, top);
        assert!(is_close(&map.norm(&top.neg(&unit)), &map.charpoly(&unit)[0]));
    }
}
