//! Polynomials over F_p, factored over its extensions.

use super::finite_fields::{factors, tower};
use super::*;
use crate::arith::finite::cyclotomic;
use crate::arith::finite::extension::Residue;

fn irreducible(prime: &Extension, random: &mut Random, degree: usize) -> Vec<Residue> {
    let mut draws = std::iter::repeat_with(|| monic(prime, random, degree));
    draws.find(|a| prime.factor_degrees(a).unwrap()[0].degree == degree).unwrap()
}

#[test]
fn factors_from_below_are_those_found_in_the_field_itself() {
    let random = &mut source();
    for (p, steps, degrees) in [
        (2, &[12][..], &[1, 2, 3, 4, 5, 6, 8, 12][..]),
        (2, &[2, 3, 2], &[3, 3, 4, 9, 12]),
        (3, &[9], &[1, 3, 6, 9]),
        (3, &[4, 3], &[2, 3, 4, 8]),
        (5, &[10], &[2, 4, 5, 10]),
        (17, &[8], &[2, 2, 8]),
        ((1 << 89) - 1, &[4], &[1, 2, 4]),
    ] {
        let (prime, field) = (Extension::prime(&p.into()), tower(p, steps, random));
        let mut a = vec![field.one()];
        for &degree in degrees {
            let h = irreducible(&prime, random, degree);
            (0..=pick(random, 2)).for_each(|_| a = poly::mul(&field, &a, &h));
        }
        let mut expected = factors(&field, &a);
        expected.sort_by_key(|(psi, _)| {
            (psi.len(), psi.iter().rev().map(|c| field.digits(c)).collect::<Vec<_>>())
        });
        let parts = field.factor_degrees(&a).unwrap();
        assert_eq!(parts, factor::factor_degrees(&field, &a).unwrap());
        assert_eq!(field.factors_of(&parts), expected);
        expected.retain(|(psi, _)| psi.len() == 2);
        assert_eq!(field.linear_factors(&a), expected);
    }
}

#[test]
fn an_irreducible_polynomial_has_all_its_roots_in_each_field_of_a_multiple_degree() {
    let random = &mut source();
    let small = [2, 3, 5, 7].into_iter().flat_map(|p| (4..=27).map(move |n| (p, n, 1 + n % 2)));
    let large = [(2, 64, 1), (2, 101, 1), (3, 54, 1), (5, 56, 1), (65537, 32, 1), (1009, 13, 3)];
    for (p, n, ratio) in small.chain(large) {
        let prime = Extension::prime(&UBig::from(p as u32));
        let (field, _) = prime.adjoin(&irreducible(&prime, random, n * ratio));
        let h = irreducible(&prime, random, n);
        let roots = field.linear_factors(&h);
        let product = roots.iter().fold(vec![field.one()], |a, b| poly::mul(&field, &a, &b.0));
        assert_eq!(product, h, "{p}, {n}");
        let root = field.neg(&roots[0].0[0]);
        for k in [1, n / 2, n * ratio - 1] {
            assert_eq!(field.frobenius(&root, k), field.pow(&root, &UBig::from(p as u32).pow(k)));
        }
    }
}

#[test]
fn a_cyclotomic_polynomial_is_recognised_above_the_limit() {
    for (p, order, degree) in
        [(2, 100_043, 100_042), (2, 3u64.pow(10), 39_366), (3, 78_125, 62_500)]
    {
        let field = WordMod::new(p);
        let h = cyclotomic::polynomial(&field, order);
        let parts = factor::factor_degrees(&field, &poly::mul(&field, &h, &h)).unwrap();
        assert_eq!(parts, [factor::Part { product: h, degree, multiplicity: 2 }]);
    }
    // This one has two factors, which would still have to be told apart.
    let field = WordMod::new(2);
    let refusal = factor::factor_degrees(&field, &cyclotomic::polynomial(&field, 100_103));
    assert!(matches!(refusal, Err(crate::Error::Limit(_))));
}

#[test]
fn products_of_cyclotomic_polynomials_are_factored_as_their_translates_are() {
    for (p, orders) in [(2, &[105][..]), (3, &[1, 2, 40, 80]), (7, &[9, 45, 90]), (11, &[37, 41])] {
        let field = WordMod::new(p);
        let each = orders.iter().map(|&m| cyclotomic::polynomial(&field, m));
        let a = each.fold(vec![1], |a, b| poly::mul(&field, &a, &b));
        let moved = |a: &[u64]| {
            let step =
                |sum: Vec<u64>, c| poly::add(&field, &poly::mul(&field, &sum, &[1, 1]), &[c]);
            a.iter().copied().rfold(Vec::new(), step)
        };
        let mut parts = factor::factor_degrees(&field, &a).unwrap();
        parts.iter_mut().for_each(|part| part.product = moved(&part.product));
        assert_eq!(parts, factor::factor_degrees(&field, &moved(&a)).unwrap());
    }
}
