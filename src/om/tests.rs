//! The OM algorithm against known values, Round 2, and identities that do not trust it.

use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::{Analysis, analyze, round2};
use crate::Error;
use crate::arith::int::random::{Random, Source};
use crate::number::exact;
use crate::number::padic::PadicPolynomial;
use crate::number::polynomial::{Polynomial, prime_power, rational_valuation};

pub(crate) fn parse(text: &str) -> Polynomial {
    text.parse().unwrap()
}

fn run(p: u64, f: &Polynomial) -> Analysis {
    analyze(&p.into(), &f.clone().into()).unwrap()
}

fn shapes(analysis: &Analysis) -> Vec<(usize, usize, usize)> {
    let shape = |f: &super::Factor| (f.ramification_index(), f.residue_degree(), f.multiplicity());
    analysis.factors().iter().map(shape).collect()
}

/// Coefficients that are often divisible by p, which makes for deep trees.
pub(crate) fn random_polynomial(random: &mut Random, p: u64, length: usize) -> Polynomial {
    let mut coefficient = |_| {
        let digits = IBig::from(random.below(&UBig::from(p).pow(2))) - p;
        digits * IBig::from(p).pow(random.word() as usize % 4)
    };
    Polynomial::from_integers((0..length).map(&mut coefficient).collect::<Vec<_>>())
}

fn random_monic(random: &mut Random, p: u64, degree: usize) -> Polynomial {
    random_polynomial(random, p, degree).add(&Polynomial::monomial(RBig::ONE, degree))
}

/// A monic irreducible polynomial of at most this degree, built in layers.
pub(crate) fn random_field(random: &mut Random, p: u64, largest: usize) -> Polynomial {
    let mut f = random_monic(random, p, 1);
    for _ in 0..40 {
        let (m, times) = (f.len() - 1, 2 + random.word() as usize % 3);
        if m * times <= largest {
            let power = (1..times).fold(f.clone(), |power, _| power.mul(&f).unwrap());
            let depth = prime_power(&p.into(), (random.word() % (3 * m * times) as u64) as i64);
            let next = power.add(&random_polynomial(random, p, m * times).scale(&depth));
            if run(p, &next).is_irreducible() {
                f = next;
            }
        }
    }
    f
}

fn discriminant_valuation(p: u64, f: &Polynomial) -> Option<i64> {
    rational_valuation(&exact::norm(&f.derivative(), f).unwrap(), &p.into())
}

/// v(disc f) = 2·index + v(field discriminants), and the lifted factors multiply back.
fn check_identities(p: u64, f: &Polynomial, digits: usize) -> Analysis {
    let analysis = run(p, f);
    let total =
        analysis.index().map(|index| (2 * index + analysis.discriminant_valuation()) as i64);
    assert_eq!(total, discriminant_valuation(p, f), "{f} at {p}");
    let [short, long] = [digits, digits + 40].map(|n| analysis.factor_polynomials(n).unwrap());
    let mut product = Polynomial::one();
    for ((factor, short), long) in analysis.factors().iter().zip(short).zip(long) {
        assert_eq!(short, long.truncated(&p.into(), digits as i64), "{f} at {p}");
        product = (0..factor.multiplicity()).fold(product, |all, _| all.mul(&long).unwrap());
    }
    assert!(product.sub(f).truncated(&p.into(), digits as i64 + 40).is_zero(), "{f} at {p}");
    analysis
}

#[test]
fn known_values() {
    for (p, f, shape, index) in [
        (3, "x^6 + x^3 + 1", vec![(6, 1, 1)], 0),
        (3, "x^4 - 3*x^2 + 18", vec![(2, 2, 1)], 2),
        (3, "x^9 - 135", vec![(9, 1, 1)], 12),
        (3, "x^2 - 3^20", vec![(1, 1, 1), (1, 1, 1)], 10),
        (3, "x^2 - 3^21", vec![(2, 1, 1)], 10),
        (2, "x^4 + 6*x^3 + 17*x^2 + 24*x + 13", vec![(2, 2, 1)], 0),
        (5, "x", vec![(1, 1, 1)], 0),
        (5, "x^3 - x", vec![(1, 1, 1); 3], 0),
    ] {
        let analysis = check_identities(p, &parse(f), 5);
        assert_eq!((shapes(&analysis), analysis.index()), (shape, Some(index)), "{f}");
    }
}

#[test]
fn the_deep_family_of_guardia_nart_and_pauli() {
    let mut family = vec!["x".to_string(), "(x^2 + 5)".to_string()];
    for (rule, index) in [
        ("E1^2 + 4*5^3*x", 3),
        ("E2^3 + 5^11", 52),
        ("E3^3 + 5^29*x*E2", 553),
        ("E4^2 + 4*5^42*x*E1*E3^2", 2300),
        ("E5^2 + 5^88*x*E3*E4", 9378),
    ] {
        let text = (1..family.len())
            .fold(rule.to_string(), |text, k| text.replace(&format!("E{k}"), &family[k]));
        let (f, level) = (parse(&text), family.len());
        let analysis = run(5, &f);
        assert_eq!((shapes(&analysis), analysis.index()), (vec![(f.len() - 1, 1, 1)], Some(index)));
        assert_eq!(
            (analysis.factors()[0].frame().len(), analysis.polygons().len()),
            (level, level)
        );
        family.push(format!("({f})"));
    }
}

#[test]
fn random_polynomials_agree_with_round_2() {
    let mut random = Random::seeded(1, "om");
    for case in 0..300 {
        let p = [2, 2, 3, 3, 5, 7][case % 6];
        let f = if case % 4 == 0 {
            random_field(&mut random, p, 8)
        } else {
            random_monic(&mut random, p, 2 + case % 8)
        };
        let analysis = check_identities(p, &f, 1 + case % 9);
        if let Some(index) = analysis.index() {
            let truth = round2(&p.into(), &f).unwrap();
            assert_eq!(
                (index, analysis.discriminant_valuation()),
                (truth.index, truth.discriminant_valuation),
                "{f}"
            );
        }
    }
}

#[test]
fn invariants_survive_a_change_of_generator() {
    let mut random = Random::seeded(2, "om");
    for case in 0..120 {
        let p = [2, 3, 2, 5, (1 << 61) - 1, u64::MAX - 58][case % 6];
        let f = random_field(&mut random, p, if p < 9 { 16 } else { 6 });
        let shift = prime_power(&p.into(), case as i64 % 3 - 1);
        let other =
            exact::charpoly(&random_polynomial(&mut random, p, f.len() - 1).scale(&shift), &f)
                .unwrap();
        let (before, after) = (run(p, &f), run(p, &other.scale(&RBig::from(6))));
        if after.factors()[0].multiplicity() == 1 {
            assert_eq!(shapes(&before), shapes(&after), "{f} and {other} at {p}");
            assert_eq!(
                before.discriminant_valuation(),
                after.discriminant_valuation(),
                "{f} at {p}"
            );
        }
    }
}

#[test]
fn knowing_that_a_polynomial_is_irreducible_changes_no_frame() {
    let frame = |p: u64, f: &Polynomial, radical: Option<&Polynomial>| {
        let found =
            super::analyze_irreducible(&p.into(), &f.clone().into(), super::Goal::Frames, radical);
        found.unwrap().factors()[0].frame()
    };
    let mut random = Random::seeded(5, "om");
    for p in [2, 3, 5].repeat(20) {
        let f = random_field(&mut random, p, 16);
        assert_eq!(frame(p, &f, None), run(p, &f).factors()[0].frame(), "{f} at {p}");
    }
    let f = parse("x^4 + 6*x^3 + 17*x^2 + 24*x + 13");
    assert_eq!(frame(2, &f, Some(&parse("x^2 + x + 1"))), run(2, &f).factors()[0].frame());
    assert_eq!(frame(2, &parse("x^44497 + x^8575 + 1"), None).len(), 1);
}

#[test]
fn close_factors_are_told_apart() {
    let mut random = Random::seeded(3, "om");
    for case in 0..60 {
        let p = [2, 3, 5][case % 3];
        let far = prime_power(&p.into(), 70);
        let f = random_field(&mut random, p, 6).add(&Polynomial::constant(&far / RBig::from(7)));
        let mut planted = vec![f.clone()];
        for copy in 1..2 + case as i64 % 3 {
            let gap = prime_power(&p.into(), 80 + 150 * (case as i64 % 2) + 9 * copy);
            planted.push(f.add(&random_monic(&mut random, p, f.len() - 2).scale(&gap)));
        }
        let product = planted.iter().fold(Polynomial::one(), |all, f| all.mul(f).unwrap());
        let found = check_identities(p, &product, 3).factor_polynomials(400).unwrap();
        assert_eq!(found.len(), planted.len());
        assert!(
            planted.iter().all(|f| found.contains(&f.truncated(&p.into(), 400))),
            "{product} at {p}"
        );
    }
}

#[test]
fn refinement_leaps_over_a_long_common_expansion() {
    // Digit by digit, each of these would take 60,000 steps on numbers of that many digits.
    for (p, f, shape) in
        [(3, "(7*x - 1)^2 - 3^120001", (2, 1, 1)), (2, "(7*x^2 + 7*x + 1)^2 + 2^120001", (2, 2, 1))]
    {
        assert_eq!(shapes(&run(p, &parse(f))), [shape]);
    }
}

#[test]
fn repeated_factors_and_roots_that_are_not_integral() {
    let analysis = run(3, &parse("5*(3*x - 1)^3 * (9*x^2 + 3)^2 * (x^2 + 1) * x^4"));
    assert_eq!(shapes(&analysis), [(1, 1, 3), (1, 1, 4), (1, 2, 1), (2, 1, 2)]);
    assert_eq!((analysis.index(), analysis.discriminant_valuation()), (None, 1));
    let factors = ["x + 26/3", "x", "x^2 + 1", "x^2 + 1/3"].map(parse);
    assert_eq!(analysis.factor_polynomials(2).unwrap(), factors);
}

fn inexact(p: u64, text: &str) -> crate::Result<Analysis> {
    analyze(&p.into(), &text.parse().unwrap())
}

#[test]
fn inexact_polynomials_are_answered_when_determined() {
    assert_eq!(shapes(&inexact(3, "(x^4 - 3*x^2 + 18)*(1 + O(3^20))").unwrap()), [(2, 2, 1)]);
    assert_eq!(shapes(&inexact(3, "x^2 + x + O(3)").unwrap()), [(1, 1, 1); 2]);
    assert_eq!(shapes(&inexact(3, "x^4 + (3 + O(3^2))*x^2").unwrap()), [(1, 1, 2), (2, 1, 1)]);
    for (p, text) in [
        (3, "x^2 + O(3^20)"),
        (3, "(x + 1)^1000 + O(3^1000000)"),
        (3, "O(3^5)*x^2 + x + 1"),
        (2, "x^2 + O(2)*x + 2"),
        (3, "x^3 + O(3^0)*x + 1"),
    ] {
        assert!(matches!(inexact(p, text), Err(Error::Precision(_))), "{text}");
    }
    let scaled = inexact(3, "(3*x + 1)*(x^30 + 3)*(1 + O(3^20))").unwrap();
    assert_eq!(scaled.factor_polynomials(18).unwrap()[1], parse("x^30 + 3"));
    assert_eq!(shapes(&inexact(2, "(1 + O(2))*x^3 + x + 1").unwrap()), [(1, 3, 1)]);
}

#[test]
fn factors_have_all_the_digits_that_are_determined() {
    for (text, factors) in [
        ("x*(x^2-4*x-4) + O(2^4)*x^2 + O(2^4)*x", ["x", "x^2 + 12*x + 12"]),
        ("(8+O(2^9))*x^3 + O(2^9)*x^2 + 58*x - 66 + O(2^9)", ["x + 15", "x^2 + x + 33/4"]),
    ] {
        let analysis = inexact(2, text).unwrap();
        assert_eq!(analysis.factor_polynomials(4), Ok(factors.map(parse).into()), "{text}");
        assert!(matches!(analysis.factor_polynomials(5), Err(Error::Precision(_))), "{text}");
    }
}

#[test]
fn factors_with_roots_of_every_size_are_the_planted_ones() {
    let mut random = Random::seeded(6, "om");
    for case in 0..150 {
        let p = [2, 3, 2, 5][case % 4];
        let mut draw = |_| {
            let slope = (random.word() % 9) as i64 - 2;
            random_field(&mut random, p, 8).rescaled(&p.into(), 0, slope).monic()
        };
        let mut planted: Vec<_> = (0..2 + case % 3).map(&mut draw).collect();
        let near = Polynomial::constant(prime_power(&p.into(), 70));
        planted.extend((case % 5 == 0).then(|| planted[0].add(&near)));
        let analysis =
            run(p, &planted.iter().fold(Polynomial::one(), |all, f| all.mul(f).unwrap()));
        let found = analysis.factor_polynomials(90).unwrap();
        if found.len() == planted.len() && planted.iter().all(|f| run(p, f).is_irreducible()) {
            let sum: u64 = planted.iter().map(|f| run(p, f).discriminant_valuation()).sum();
            assert_eq!(analysis.discriminant_valuation(), sum);
        }
        for f in planted.iter().filter(|f| run(p, f).is_irreducible()) {
            assert!(found.contains(&f.truncated(&p.into(), 90)), "{f} at {p}");
        }
    }
}

#[test]
fn an_answer_holds_throughout_the_precision() {
    let (mut random, mut answered) = (Random::seeded(4, "om"), 0);
    for case in 0..800 {
        let p = [2u64, 3][case % 2];
        let (prime, n) = (UBig::from(p), 2 + case % 5);
        let center =
            random_monic(&mut random, p, n).scale(&prime_power(&prime, case as i64 % 3 - 1));
        let precisions: Vec<_> =
            (0..=n).map(|_| Some((random.word() % 9) as i64).filter(|&k| k > 0)).collect();
        // Some have the exact root 0.
        let zeros = usize::from(case % 7 == 0);
        let center = center.mul(&Polynomial::monomial(RBig::ONE, zeros)).unwrap();
        let precisions = [vec![None; zeros], precisions].concat();
        let claim = match analyze(
            &prime,
            &PadicPolynomial::new(center.clone(), &prime, precisions.clone()),
        ) {
            Err(Error::Precision(_)) => continue,
            claim => claim.unwrap(),
        };
        answered += 1;
        let is_refused =
            |digits| matches!(claim.factor_polynomials(digits), Err(Error::Precision(_)));
        let digits = (1..12).take_while(|&digits| !is_refused(digits)).last();
        for _ in 0..8 {
            let noise = |k: &Option<i64>| {
                k.map_or(RBig::ZERO, |k| prime_power(&prime, k) * RBig::from(random.word() % 99))
            };
            let f = center.add(&Polynomial::from_rationals(precisions.iter().map(noise)).unwrap());
            let truth = run(p, &f);
            assert_eq!(
                (shapes(&truth), truth.discriminant_valuation()),
                (shapes(&claim), claim.discriminant_valuation()),
                "{f}"
            );
            assert!(truth.index().zip(claim.index()).is_none_or(|(a, b)| a == b), "{f}");
            if let Some(digits) = digits {
                let found = truth.factor_polynomials(digits).unwrap();
                assert!(
                    claim
                        .factor_polynomials(digits)
                        .unwrap()
                        .iter()
                        .all(|factor| found.contains(factor)),
                    "{f}"
                );
            }
        }
    }
    assert!(answered > 100);
}

#[test]
fn refusals() {
    for (p, text) in [(4, "x^2 + 1"), (3, "0"), (3, "7"), (5, "x^2 + O(3)")] {
        assert!(matches!(inexact(p, text), Err(Error::Invalid(_))), "{text}");
    }
    assert!(matches!(inexact(2, "x^40001 + x + 1"), Err(Error::Limit(_))));
}
