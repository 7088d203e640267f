//! The ways to choose θ, π and ζ, what they give for ever, and what is refused.

use super::*;
use crate::Error;
use crate::Remedy;
use crate::arith::finite::cyclotomic;
use crate::arith::finite::factor::is_irreducible;
use crate::arith::ring::integers::Integers;
use crate::arith::ring::{Modular, with_ring};

fn is_irreducible_mod(p: &UBig, h: &Polynomial) -> bool {
    with_ring!(p, |field| is_irreducible(&field, &field.reduce_all(h.numerators())))
}

fn h(p: u64, unramified: Unramified, digits: usize) -> Polynomial {
    drawn(p, unramified, 1).build().unwrap().unramified(digits).unwrap()
}

#[test]
fn seeds_and_searches_give_the_same_in_every_release() {
    let choices = drawn(5u8, Unramified::Cyclotomic(3), 3).generator(Generator::Random).seed(2024);
    let tower = choices.build().unwrap();
    assert_eq!(tower.seed(), Some(2024));
    assert_eq!(*tower.eisenstein(), integers(&[15, 10, 5, 1]).into());
    assert_eq!(tower.generator(), Some(&bivariate(&[&[2, 4], &[1, 1], &[2, 3]])));
    assert_eq!(h(2, Unramified::Degree(8), 1), integers(&[1, 1, 0, 1, 1, 0, 0, 0, 1]));
    assert_eq!(h(101, Unramified::Degree(5), 1), integers(&[2, 0, 0, 0, 0, 1]));
    assert_eq!(h(3, Unramified::RootOfUnity(91), 2), integers(&[1, 7, 6, 5, 7, 4, 1]));
    let bits = "110011011000010001000000111110000101".bytes().map(|bit| bit - b'0');
    assert_eq!(h(2, Unramified::RootOfUnity(71), 1), Polynomial::from_integers(bits));
}

#[test]
fn a_drawn_seed_is_reported_and_repeats_the_tower() {
    let choices = Construction::new(7u8).eisenstein(Eisenstein::Random(40));
    let (one, two) = (choices.build().unwrap(), choices.build().unwrap());
    assert_ne!(one, two);
    assert_eq!(choices.seed(one.seed().unwrap()).build().unwrap(), one);
    let g = one.0.over_integers.as_ref().unwrap().numerators();
    assert!(g.iter().all(|c| (IBig::ZERO..IBig::from(49)).contains(c)));
}

#[test]
fn a_towers_construction_rebuilds_it_without_randomness() {
    for tower in small_towers() {
        let again = tower.construction().build().unwrap();
        assert_eq!((&again, again.seed(), again.root_order()), (&tower, None, tower.root_order()));
    }
}

#[test]
fn the_search_finds_irreducible_polynomials() {
    for (p, f) in [(2, 64), (2, 200), (3, 27), (7, 12), (65537, 16), ((1 << 61) - 1, 9)] {
        let h = h(p, Unramified::Degree(f), 1);
        assert!(h.degree() == Some(f) && is_irreducible_mod(&p.into(), &h), "{p}, {f}");
    }
    // For some of these primes, every quadratic with coefficients below 4 splits.
    for p in (2..3000).filter(|&p| parameters::is_word_prime(p)) {
        assert!(is_irreducible_mod(&p.into(), &h(p, Unramified::Degree(2), 1)), "{p}");
    }
}

#[test]
fn a_root_of_unity_of_any_order_gives_a_factor_of_the_cyclotomic_polynomial() {
    let orders = [(3, 1, 1), (3, 2, 1), (2, 7, 3), (2, 9, 6), (3, 91, 6), (13, 12, 1), (2, 71, 35)];
    for (p, order, f) in orders.into_iter().chain([(3, 107, 53), (2, 105, 12), (5, 458, 114)]) {
        let (h, p) = (h(p, Unramified::RootOfUnity(order), 30), UBig::from(p));
        assert!(h.degree() == Some(f) && is_irreducible_mod(&p, &h), "{p}, {order}");
        let rest = reduce(&Polynomial::integral(cyclotomic::polynomial(&Integers, order)), &h);
        assert!(rest.truncated(&p, 30).is_zero(), "{p}, {order}");
    }
    assert_eq!(h(2, Unramified::RootOfUnity((1 << 40) - 1), 3).degree(), Some(40));
    assert_eq!(h(2, Unramified::RootOfUnity(9), 1), integers(&[1, 0, 0, 1, 0, 0, 1]));
}

#[test]
fn parameters_are_valid_and_nearest_first() {
    for p in [None, Some(UBig::from(2u8)), Some(UBig::from(101u8))] {
        for degree in [1, 97, 1000] {
            let found = parameters(degree, p.as_ref(), 12).unwrap();
            assert!(found.len() == 12 && found.is_sorted_by_key(|x| x.degree.abs_diff(degree)));
            for x in found {
                let tower = drawn(x.p, Unramified::Cyclotomic(x.q), x.e).build().unwrap();
                assert_eq!(tower.degree(), x.degree);
                assert_eq!(x.sophie_germain, parameters::is_word_prime((x.q - 1) / 2));
            }
        }
    }
    assert!(parameters(0, None, 1).is_err() && parameters(1 << 40, None, 1).is_err());
    assert!(parameters(9, Some(&6u8.into()), 1).is_err() && parameters(9, None, 1001).is_err());
}

#[track_caller]
fn assert_says<T>(result: Result<T>, words: &str) {
    match result {
        Err(Error::Invalid(message) | Error::Limit(message)) => {
            assert!(message.contains(words), "{message:?} lacks {words:?}");
        }
        _ => panic!("no refusal that says {words:?}"),
    }
}

#[test]
fn bad_choices_of_theta_are_refused() {
    let half = Polynomial::over(vec![1.into(), 0.into(), 2.into()], 2u8.into());
    let long = Polynomial::monomial(RBig::ONE, 40_000);
    for (p, choice, words) in [
        (4u8, Unramified::Cyclotomic(11), "p = 4 is not a prime"),
        (1, Unramified::Trivial, "p = 1 is not a prime"),
        (11, Unramified::Cyclotomic(11), "must differ from p"),
        (3, Unramified::Cyclotomic(11), "order is 5, not 10; try q = 7 or q = 17"),
        (2, Unramified::Cyclotomic(15), "q = 15 is not a prime"),
        (2, Unramified::Cyclotomic(0), "q = 0 is not a prime"),
        (2, Unramified::Cyclotomic((1 << 61) - 1), "over the limit"),
        (3, Unramified::RootOfUnity(6), "prime to p"),
        (3, Unramified::RootOfUnity(0), "at least 1"),
        (3, Unramified::RootOfUnity(u64::MAX - 1), "over the limit"),
        (2, Unramified::RootOfUnity(10_000_079), "the limit is an order of"),
        (3, Unramified::Degree(0), "at least 1"),
        (3, Unramified::Degree(5000), "over the limit of 4096"),
        (3, Unramified::Degree(usize::MAX), "over the limit"),
        (5, Unramified::Polynomial(integers(&[1, 0, 1])), "reducible mod 5"),
        (5, Unramified::Polynomial(integers(&[1, 0, 2])), "monic"),
        (5, Unramified::Polynomial(integers(&[1])), "degree at least 1"),
        (5, Unramified::Polynomial(integers(&[])), "degree at least 1"),
        (5, Unramified::Polynomial(half), "integer coefficients"),
        (5, Unramified::Polynomial(long), "over the limit of 32768"),
    ] {
        assert_says(drawn(p, choice, 2).build(), words);
    }
}

#[test]
fn bad_choices_of_pi_are_refused() {
    let third = Polynomial::over(vec![2.into(), 3.into()], 3u8.into());
    for (g, words) in [
        (integers(&[4, 0, 1]).into(), "constant term is divisible by 2^2"),
        (integers(&[0, 1]).into(), "constant term is divisible by 2^2"),
        (integers(&[3, 0, 1]).into(), "constant term is not divisible by 2"),
        (integers(&[2, 2, 1, 1]).into(), "coefficient of x^2 is not divisible by 2"),
        (integers(&[2, 3]).into(), "monic"),
        (integers(&[2]).into(), "degree at least 1"),
        (third.into(), "denominator"),
        (bivariate(&[&[2], &[2, 1], &[1]]), "coefficient of x is not divisible by 2"),
        (bivariate(&[&[2, 2, 2], &[1]]), "constant term is divisible by 2^2"),
    ] {
        assert_says(given(2, Unramified::Cyclotomic(3), g).build(), words);
    }
    let zero_at_theta = bivariate(&[&[2], &[1, 1, 1], &[1]]);
    assert!(given(2, Unramified::Cyclotomic(3), zero_at_theta.clone()).build().is_ok());
    assert_says(given(2, Unramified::Trivial, zero_at_theta).build(), "G involves t");
    assert_says(drawn(2u8, Unramified::Trivial, 0).build(), "at least 1");
    assert_says(drawn(2u8, Unramified::Trivial, 99_999_999_999).build(), "over the limit");
    assert_says(drawn(2u8, Unramified::Cyclotomic(1019), 1 << 20).build(), "over the limit");
}

#[test]
fn an_element_of_a_subfield_is_refused() {
    let half = Polynomial::over(vec![0.into(), 1.into()], 2u8.into());
    let build = |order, z| {
        let choices = given(2, Unramified::RootOfUnity(order), integers(&[-2, 0, 0, 0, 1]));
        choices.generator(Generator::Element(z)).build()
    };
    assert_says(build(3, bivariate(&[&[0, 1]])), "does not involve pi");
    assert_says(build(3, bivariate(&[])), "does not involve pi");
    assert_says(build(3, bivariate(&[&[1], &[1]])), "does not involve t");
    assert_says(build(3, bivariate(&[&[0, 1], &[], &[1]])), "its degree is 4, not 8");
    assert_says(build(3, bivariate(&[&[0, 1, 1], &[1]])), "its degree is 4, not 8");
    assert_says(build(7, bivariate(&[&[0, 1], &[], &[1]])), "too close to a subfield");
    assert_says(build(3, Bivariate::new(vec![half, Polynomial::one()])), "integer coefficients");
    assert!(build(7, bivariate(&[&[0, 1], &[1 << 60], &[1]])).is_ok());
    assert_eq!(build(3, bivariate(&[&[0, 1], &[1]])).unwrap().generator(), None);
}

#[test]
fn oversized_results_are_refused() {
    let huge = drawn(2u8, Unramified::Cyclotomic(1019), 1000).build().unwrap();
    assert_says(huge.exact_polynomial(), Remedy::FinitePrecision.advice());
    assert_says(huge.polynomial(0), "at least 1");
    assert_says(huge.polynomial(1_000_001), "over the limit");
    assert_says(huge.polynomial(1_000_000), "memory");
    assert_says(huge.generators(1_000_000), "memory");
    assert_says(huge.basis(10_000), "memory");
    let wide = drawn(2u8, Unramified::Cyclotomic(59), 60).build().unwrap();
    assert_says(wide.exact_generators(), Remedy::FinitePrecision.advice());
    let searched = drawn(2u8, Unramified::Degree(2048), 10_000);
    assert_says(searched.check_size(None), Remedy::FinitePrecision.advice());
    assert_says(searched.check_size(Some(1000)), "memory");
    assert!(drawn(2u8, Unramified::Degree(2048), 2).check_size(None).is_ok());
    let slow = drawn(2u8, Unramified::Cyclotomic(107), 110).generator(Generator::Random);
    assert_says(slow.build().unwrap().exact_polynomial(), Remedy::FinitePrecision.advice());
    let steep = Bivariate::new(vec![Polynomial::monomial(RBig::ONE, 1 << 21), Polynomial::one()]);
    assert_says(slow.generator(Generator::Element(steep)).build(), "exponent");
    let inexact = drawn(2u8, Unramified::RootOfUnity(7), 2).build().unwrap();
    assert_says(inexact.exact_polynomial(), Remedy::FinitePrecision.advice());
    for (p, n, words) in
        [(4u8, 3, "prime"), (3, 6, "prime to p"), (3, 0, "at least"), (3, 1 << 21, "limit")]
    {
        assert_says(cosets(&p.into(), n), words);
    }
}
