//! F, θ, π and the basis, against naive computations and identities.

use super::*;
use crate::arith::int::max_bits;

fn is_divisible(a: &Polynomial, p: &UBig, digits: usize) -> bool {
    a.content_valuation(p).is_none_or(|v| v >= digits as i64)
}

/// Compares F at n + 1 integers a, which determine it, with Res_t(H, G(t, a − t)).
fn assert_is_the_resultant(tower: &Tower) {
    let (f, h) = (tower.exact_polynomial().unwrap(), tower.unramified(1).unwrap());
    assert_eq!(f.degree(), Some(tower.degree()));
    for a in 0..=tower.degree() as i64 {
        let g = substitute(tower.eisenstein(), &(integers(&[0, 1]), integers(&[a, -1])), &h);
        let value = f.numerators().iter().rev().fold(IBig::ZERO, |sum, c| sum * a + c);
        assert_eq!(value, resultant(&h, &g), "{tower:?} at {a}");
    }
}

#[test]
fn the_polynomial_is_the_resultant() {
    let sums = small_towers().into_iter().filter(|t| t.is_exact() && t.generator().is_none());
    sums.for_each(|tower| assert_is_the_resultant(&tower));
    let mut random = Random::seeded(2, "resultant");
    for (p, q, e, terms, size) in
        [(2, 11, 16, 1, 2), (3, 7, 27, 1, 1 << 60), (2, 3, 150, 1, 3), (5, 7, 20, 6, 1 << 40)]
    {
        let g = eisenstein(&UBig::from(p), e, terms, size, &mut random);
        assert_is_the_resultant(&given(p, Unramified::Cyclotomic(q), g).build().unwrap());
    }
}

#[test]
fn the_size_bound_holds_and_is_close_for_the_papers_fields() {
    let steep =
        given(2, Unramified::Polynomial(integers(&[1, 1_000_001, 1])), integers(&[2, 0, 0, 0, 1]));
    for tower in small_towers().into_iter().filter(Tower::is_exact).chain(steep.build()) {
        let f = tower.exact_polynomial().unwrap();
        assert!(max_bits(f.numerators()) as f64 <= tower.polynomial_bits() + 1.0, "{tower:?}");
    }
    for (q, e) in [(59, 40), (5, 300), (523, 20)] {
        let tower = drawn(2u8, Unramified::Cyclotomic(q), e).build().unwrap();
        let (f, bound) = (tower.exact_polynomial().unwrap(), tower.polynomial_bits());
        let ratio = bound / max_bits(f.numerators()) as f64;
        assert!((1.0..1.4).contains(&ratio), "q = {q}: {ratio}");
        assert_eq!(f.truncated(tower.prime(), 70), tower.polynomial(70).unwrap());
    }
}

#[test]
fn each_run_of_coefficients_is_within_its_bound() {
    let mut random = Random::seeded(3, "runs");
    let steep = Unramified::Polynomial(integers(&[1, 1_000_001, 1]));
    for (p, theta, e, terms, size) in [
        (3, Unramified::Cyclotomic(2), 300, 1, 1),
        (2, Unramified::Cyclotomic(3), 200, 1, 1),
        (2, Unramified::Cyclotomic(5), 100, 1, 1 << 50),
        (2, Unramified::Cyclotomic(11), 20, 4, 9),
        (2, Unramified::Cyclotomic(293), 1, 1, 1),
        (2, Unramified::Cyclotomic(523), 2, 1, 3),
        (2, Unramified::Cyclotomic(59), 17, 1, 2),
        (2, Unramified::Cyclotomic(19), 18, 1, 1 << 12),
        (2, Unramified::Cyclotomic(29), 9, 1, 1 << 60),
        (3, Unramified::Degree(20), 12, 1, 2),
        (2, steep, 90, 2, 5),
    ] {
        let mut binomial = vec![0; e + 1];
        (binomial[0], binomial[e]) = (p as i64, 1);
        for g in [eisenstein(&p.into(), e, terms, size, &mut random), integers(&binomial).into()] {
            let tower = given(p, theta.clone(), g).build().unwrap();
            let (f, mut start) = (tower.exact_polynomial().unwrap(), 0);
            assert_eq!(f.truncated(tower.prime(), 70), tower.polynomial(70).unwrap());
            let falling: Vec<_> = f.numerators().iter().rev().collect();
            for (end, bits) in tower.runs(f64::INFINITY) {
                assert!(max_bits(falling[start..end].iter().copied()) as f64 <= bits + 1.0);
                start = end;
            }
            assert_eq!(start, f.len());
        }
    }
}

#[test]
fn the_runs_take_few_more_bits_than_they_have() {
    for (q, e) in [(59, 17), (523, 4)] {
        let tower = drawn(2u8, Unramified::Cyclotomic(q), e).build().unwrap();
        let bound = tower.runs(f64::INFINITY).iter().map(|run| run.1).fold(0.0, f64::max);
        let ratio = bound / max_bits(tower.exact_polynomial().unwrap().numerators()) as f64;
        assert!((1.0..1.15).contains(&ratio), "q = {q}: {ratio}");
    }
}

#[test]
fn the_polynomial_to_a_precision_is_the_exact_one_reduced() {
    let larger = [(2u8, 11, 64), (3, 5, 81), (5, 7, 125), (2, 179, 2)]
        .map(|(p, q, e)| drawn(p, Unramified::Cyclotomic(q), e).build().unwrap());
    let hidden = drawn(2u8, Unramified::Degree(8), 16).generator(Generator::Random).build();
    for tower in small_towers().into_iter().chain(larger).chain(hidden) {
        let finer = if tower.is_exact() { tower.exact_polynomial() } else { tower.polynomial(99) };
        for digits in [1, 2, 23, 56, 64] {
            let expected = finer.as_ref().unwrap().truncated(tower.prime(), digits as i64);
            assert_eq!(tower.polynomial(digits).unwrap(), expected, "{tower:?} to {digits}");
        }
    }
}

fn residuals(tower: &Tower, roots: &(Polynomial, Polynomial), f: &Polynomial) -> [Polynomial; 3] {
    let zeta = substitute(&tower.0.zeta.expression, roots, f);
    [
        evaluate(&tower.unramified(300).unwrap(), &roots.0, f),
        substitute(tower.eisenstein(), roots, f),
        reduce(&zeta.sub(&Polynomial::variable()), f),
    ]
}

#[test]
fn the_exact_generators_are_roots_that_give_zeta() {
    for tower in small_towers().iter().filter(|t| t.is_exact() && t.degree() <= 9) {
        let (f, roots) = (tower.exact_polynomial().unwrap(), tower.exact_generators().unwrap());
        assert!(residuals(tower, &roots, &f).iter().all(Polynomial::is_zero), "{tower:?}");
        for digits in [1, 7] {
            let cut = |a: &Polynomial| a.truncated(tower.prime(), digits as i64);
            let expected = (cut(&roots.0), cut(&roots.1));
            assert_eq!(tower.generators(digits).unwrap(), expected, "{tower:?} to {digits}");
        }
    }
}

#[test]
fn the_generators_to_a_precision_are_roots_that_give_zeta() {
    let larger = [
        drawn(2u8, Unramified::Cyclotomic(11), 8),
        drawn(3u8, Unramified::Degree(5), 9),
        drawn(2u8, Unramified::RootOfUnity(31), 12).generator(Generator::Random),
    ];
    let inexact = small_towers().into_iter().filter(|tower| !tower.is_exact());
    for tower in inexact.chain(larger.map(|choices| choices.build().unwrap())) {
        // Denominators make the naive evaluation lose digits that the roots do have.
        let spare = if tower.0.zeta.spans_integers { 0 } else { 4 * tower.slack().unwrap() };
        let (f, roots) = (tower.polynomial(20 + spare), tower.generators(20 + spare).unwrap());
        for residual in residuals(&tower, &roots, &f.unwrap()) {
            assert!(is_divisible(&residual, tower.prime(), 20), "{tower:?}");
        }
        let cut = |a: &Polynomial| a.truncated(tower.prime(), 2);
        assert_eq!(tower.generators(2).unwrap(), (cut(&roots.0), cut(&roots.1)), "{tower:?}");
    }
}

#[test]
fn the_basis_is_the_products_of_powers() {
    for tower in small_towers() {
        let (p, e, f) = (tower.prime(), tower.ramification_index(), tower.residue_degree());
        let fine = 3 + 4 * tower.slack().unwrap();
        let (modulus, (theta, pi)) =
            (tower.polynomial(fine).unwrap(), tower.generators(fine).unwrap());
        let (mut expected, mut first) = (Vec::new(), Polynomial::one());
        for j in 0..e {
            let row =
                std::iter::successors(Some(first.clone()), |a| Some(product(a, &theta, &modulus)));
            expected.extend(row.take(f).map(|a| (Valuation::new(j as i64, e), a.truncated(p, 3))));
            first = product(&first, &pi, &modulus);
        }
        assert_eq!(tower.basis(3).unwrap().collect::<Vec<_>>(), expected, "{tower:?}");
    }
}

#[test]
fn rows_and_products_give_the_same_basis() {
    let tower = drawn(2u8, Unramified::Cyclotomic(29), 5).build().unwrap();
    for digits in [1, 40, 100] {
        let [rows, products] = [f64::MAX, 0.0].map(|limit| tower.elements(digits, limit).unwrap());
        assert!(rows.take(tower.degree()).eq(products.take(tower.degree())));
    }
}
