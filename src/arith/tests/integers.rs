//! Single integers and residues.

use super::*;

#[test]
fn residues_behave_as_integers_do() {
    let random = &mut source();
    for (p, k) in prime_powers() {
        with_ring!(p.pow(k), |ring| for _ in 0..30 {
            let (a, b) = (residues(&ring, random, 9), residues(&ring, random, 9));
            let (x, y) = (ring.lift_all(&a), ring.lift_balanced(&b));
            assert_eq!(ring.add(&a[0], &b[0]), ring.reduce(&(&x[0] + &y[0])));
            assert_eq!(ring.sub(&a[0], &b[0]), ring.reduce(&(&x[0] - &y[0])));
            assert_eq!(
                ring.lift(&ring.mul(&a[0], &b[0])),
                int::residue(&(&x[0] * &y[0]), &p.pow(k))
            );
            assert_eq!(
                ring.sum_of_products(a.iter().zip(&b)),
                ring.reduce(&Integers.sum_of_products(x.iter().zip(&y)))
            );
            let unit = int::valuation(&x[0], &p) == Some(0);
            assert_eq!(
                ring.inverse(&a[0]).map(|inverse| ring.mul(&inverse, &a[0])),
                unit.then(|| ring.one())
            );
        });
    }
    for k in [0, 1, 2, 3, 7, 8, 100, 1023] {
        assert_eq!(int::valuation(&(IBig::from(-7) * IBig::from(3).pow(k)), &3u8.into()), Some(k));
    }
}

#[test]
fn long_products_and_divisions_match_the_plain_ones() {
    let random = &mut source();
    for bits in [1, 64, 700, 13_000, 120_000] {
        let top = UBig::ONE << bits;
        for d in [&top - UBig::ONE, top.clone(), &top + random.below(&top)] {
            let divisor = long::Divisor::new(d.clone());
            let others = [0, 5, bits / 3, bits + 63, bits + 66, 3 * bits];
            for q in others.map(|bits| random.below(&(UBig::ONE << bits))) {
                assert_eq!(long::mul(&q, &d), &q * &d);
                for r in [UBig::ZERO, &d - UBig::ONE] {
                    assert_eq!(divisor.div_rem(&q * &d + &r), (q.clone(), r));
                }
            }
        }
    }
    let modulus = UBig::from(3u8).pow(130_000);
    let (ring, a) = (crate::arith::ring::big::BigMod::new(modulus.clone()), random.below(&modulus));
    assert_eq!(ring.mul(&a, &a), a.sqr() % &modulus);
}

#[test]
fn division_in_place_matches_that_of_big_integers() {
    let random = &mut source();
    // Words at the ends of their range reach the rare corrections of the estimate.
    let mut word = || {
        let extremes = [0, 1, 1 << 63, (1 << 63) - 1, u64::MAX - 1, u64::MAX];
        extremes.get(random.word() as usize % 8).copied().unwrap_or_else(|| random.word())
    };
    for case in 0..60_000 {
        let width = 1 + case % 4;
        let mut d: Vec<u64> = (0..width).map(|_| word()).collect();
        d[width - 1] = d[width - 1].max(1);
        let mut x: Vec<u64> = (0..width + case / 4 % 4).map(|_| word()).chain([0]).collect();
        let (a, b) = (UBig::from_words(&x), UBig::from_words(&d));
        int::limbs::LimbDivisor::new(&d).divide(&mut x);
        let (rest, quotient) = x.split_at(width);
        assert_eq!((UBig::from_words(quotient), UBig::from_words(rest)), (&a / &b, a % b));
    }
}

#[test]
fn primality_matches_trial_division_and_rejects_pseudoprimes() {
    for n in 0..6000u64 {
        assert_eq!(primes::is_prime(&n.into()), n > 1 && primes::prime_factors(n) == [n], "{n}");
    }
    // The two smallest strong Lucas pseudoprimes are the only composites below 6000 to pass.
    let passing = (1851..6000)
        .step_by(2)
        .filter(|&n| primes::strong_lucas_test(&WordMod::new(n)) != primes::is_prime(&n.into()));
    assert_eq!(passing.collect::<Vec<u64>>(), [5459, 5777]);
    let mersenne = |k: usize| (UBig::ONE << k) - UBig::ONE;
    assert!([61, 89, 127, 521].into_iter().all(|k| primes::is_prime(&mersenne(k))));
    // Composite Mersenne numbers of prime index are strong pseudoprimes to base 2.
    assert!([67, 101, 257].into_iter().all(|k| !primes::is_prime(&mersenne(k))));
    assert!(!primes::is_prime(&mersenne(89).sqr()));
    assert_eq!(primes::multiplicative_order(&3u8.into(), 91), 6);
}

#[test]
fn remaindering_and_decimal_output_match_single_integers() {
    let random = &mut source();
    for (count, bits) in [
        (1, 1),
        (5000, 40),
        (100, 64),
        (70, 53),
        (130, 3000),
        (30, 30_000),
        (25, 54_000),
        (6, 130_000),
    ] {
        let mut values = integers(random, count, bits);
        values.extend([IBig::ZERO, IBig::from(10).pow(bits / 4), IBig::from(10).pow(bits / 4) - 1]);
        values.extend((0..20).map(|k| IBig::from(10).pow(k.min(bits / 4)) - k % 2));
        let image = |field: &WordMod| (field.value() % 7 != 1).then(|| field.reduce_all(&values));
        assert_eq!(crt::from_images(values.len(), bits as f64 + 1.0, 1, image), values);
        let mut text = Vec::new();
        decimal::write_list(&mut text, &values, ", ").unwrap();
        assert_eq!(
            String::from_utf8(text).unwrap(),
            values.iter().map(IBig::to_string).collect::<Vec<_>>().join(", ")
        );
    }
}

#[test]
fn the_least_valuation_is_that_of_some_value() {
    let random = &mut source();
    for (p, k) in prime_powers() {
        let mut below = |bound: UBig| random.below(&bound);
        let mut value = |i: usize| {
            let shift = usize::try_from(below(40u8.into())).unwrap();
            IBig::from(below(p.pow(k)) * p.pow(shift)) * (i as i64 % 3 - 1)
        };
        let values: Vec<_> = (0..12).map(&mut value).collect();
        for part in (0..=12).map(|start| &values[start..]) {
            let each = part.iter().filter_map(|x| int::valuation(x, &p));
            assert_eq!(int::least_valuation(part, &p), each.min());
        }
    }
}
