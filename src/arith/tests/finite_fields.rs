//! Greatest common divisors and factoring over finite fields.

use super::*;

#[test]
fn half_gcd_matches_euclid() {
    let random = &mut source();
    for p in [2, 3, NttPrime::nth(7).p] {
        let field = WordMod::new(p);
        for (shared, degree) in [(0, 5), (0, 900), (200, 500), (3, 1200)] {
            let common = monic(&field, random, shared);
            let [m, a] =
                [degree, degree - 3].map(|d| poly::mul(&field, &common, &monic(&field, random, d)));
            let (mut x, mut y) = (m.clone(), a.clone());
            while !y.is_empty() {
                (x, y) = (y.clone(), div_rem(&field, &x, &y).1);
            }
            assert_eq!(gcd::gcd(&field, &a, &m), poly::monic(&field, x.clone()));
            let ring = Quotient::new(&field, m.clone());
            assert_eq!(
                ring.inverse(&a).map(|inverse| ring.mul(&inverse, &a)),
                (x.len() == 1).then(|| ring.one())
            );
            if p > 3 {
                let constant = crate::arith::poly::symmetric::modular_charpoly(
                    &ring,
                    &p.into(),
                    &ring.neg(&a),
                )[0];
                assert_eq!(gcd::resultant(&field, &a, &m), constant);
            }
        }
    }
}

/// Multiplies irreducible polynomials, recognised by Ben-Or's test, and factors the product.
fn check_factoring<K: FiniteField>(field: &K, random: &mut Random, largest: usize) {
    let mut expected = std::collections::BTreeMap::new();
    for _ in 0..6 {
        let degree = 1 + pick(random, largest);
        let factor = loop {
            let candidate = monic(field, random, degree);
            let ring = Quotient::new(field, candidate.clone());
            let mut power = ring.generator();
            let irreducible = (0..degree / 2).all(|_| {
                power = ring.pow(&power, &field.order());
                gcd::gcd(field, &candidate, &ring.sub(&power, &ring.generator())).len() == 1
            });
            assert_eq!(factor::is_irreducible(field, &candidate), irreducible);
            if irreducible {
                break candidate;
            }
        };
        *expected.entry(factor).or_insert(0) += 1 + pick(random, 7);
    }
    let repeated = expected.iter().flat_map(|(factor, &count)| std::iter::repeat_n(factor, count));
    let product =
        repeated.fold(vec![field.one()], |product, factor| poly::mul(field, &product, factor));
    assert_eq!(
        factor::factor(field, &product)
            .unwrap()
            .into_iter()
            .collect::<std::collections::BTreeMap<_, _>>(),
        expected
    );
}

#[test]
fn factoring_recovers_planted_factors() {
    let random = &mut source();
    for (p, largest) in [(2, 3), (2, 40), (3, 2), (3, 20), (5, 9), (1_000_003, 12)].repeat(3) {
        check_factoring(&WordMod::new(p), random, largest);
    }
    for p in [2u128, 3, (1 << 89) - 1] {
        let mut field = Extension::prime(&p.into());
        for degree in if p > 3 { &[2][..] } else { &[2, 1, 3] } {
            let psi = std::iter::repeat_with(|| monic(&field, random, *degree))
                .find(|a| factor::is_irreducible(&field, a));
            field = field.adjoin(&psi.unwrap()).0;
            check_factoring(&field, random, 3);
        }
    }
}

#[test]
fn factors_are_listed_by_their_digits_and_gathered_by_degree() {
    let random = &mut source();
    for p in [3u128, (1 << 64) - 59, (1 << 89) - 1] {
        let prime = Extension::prime(&p.into());
        let psi = std::iter::repeat_with(|| monic(&prime, random, 2))
            .find(|a| factor::is_irreducible(&prime, a));
        for field in [prime.adjoin(&psi.unwrap()).0, prime] {
            let mut a = vec![field.one()];
            for degree in [1, 1, 1, 1, 2, 2, 3] {
                let b = monic(&field, random, degree);
                (0..=pick(random, 2)).for_each(|_| a = poly::mul(&field, &a, &b));
            }
            let factors = field.factor(&a).unwrap();
            assert!(factors.is_sorted_by_key(|(psi, _)| {
                (psi.len(), psi.iter().rev().map(|c| field.digits(c)).collect::<Vec<_>>())
            }));
            let parts = field.factor_degrees(&a).unwrap();
            assert_eq!(parts.iter().map(factor::Part::count).sum::<usize>(), factors.len());
            for part in parts {
                let own = factors
                    .iter()
                    .filter(|(psi, k)| (psi.len() - 1, *k) == (part.degree, part.multiplicity));
                assert!(field.factors_of(&part).iter().eq(own.map(|(psi, _)| psi)));
            }
            assert!(field.linear_factors(&a).iter().eq(factors.iter().filter(|f| f.0.len() == 2)));
        }
    }
}
