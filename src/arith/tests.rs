//! Each fast algorithm against a naive one or an identity, on seeded inputs.

use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::compose::{Composer, SimpleTraces, TraceForm, powers};
use super::echelon::Echelon;
use super::extension::Extension;
use super::factor::{self, FiniteField};
use super::integer::{self, Integers};
use super::kernel::Kernel;
use super::matrix::{self, Matrix};
use super::ntt::{Buffer, NttPrime, Plan};
use super::planes::IntegerMatrix;
use super::poly::{self, Poly};
use super::polynomial::Polynomial;
use super::quotient::{Quotient, div_rem};
use super::radix::Radix;
use super::random::{Random, Source};
use super::ring::{Modular, Ring, with_ring};
use super::symmetric::{Factorials, lost_digits};
use super::word::WordMod;
use super::{crt, decimal, dixon, exact, gcd, long, primes, series};

fn source() -> Random {
    Random::seeded(1, "tests")
}

fn pick(random: &mut Random, bound: usize) -> usize {
    (random.word() % bound as u64) as usize
}

/// Prime powers on both sides of each boundary between representations.
fn prime_powers() -> Vec<(UBig, usize)> {
    let large = (UBig::ONE << 127) - UBig::ONE;
    let small = [
        (2u8, 1),
        (2, 32),
        (2, 52),
        (2, 63),
        (2, 64),
        (2, 129),
        (3, 2),
        (3, 32),
        (3, 39),
        (3, 40),
        (5, 300),
    ];
    small.into_iter().map(|(p, k)| (p.into(), k)).chain([(large.clone(), 1), (large, 3)]).collect()
}

/// Random residues or, one time in four, the largest ones.
fn residues<R: Modular>(ring: &R, random: &mut Random, length: usize) -> Poly<R> {
    let extreme = pick(random, 4) == 0;
    (0..length).map(|_| if extreme { ring.neg(&ring.one()) } else { ring.random(random) }).collect()
}

fn monic<K: FiniteField>(ring: &K, random: &mut Random, degree: usize) -> Poly<K> {
    (0..degree).map(|_| ring.random(random)).chain([ring.one()]).collect()
}

fn integers(random: &mut Random, length: usize, bits: usize) -> Vec<IBig> {
    (0..length)
        .map(|_| IBig::from(random.below(&(UBig::ONE << (bits + 1)))) - (IBig::ONE << bits))
        .collect()
}

#[test]
fn every_kernel_multiplies_at_every_truncation() {
    let random = &mut source();
    for kernel in Kernel::available() {
        for (position, size) in [(0, 64), (1, 128), (2, 512), (900, 1024), (3, 1 << 14)] {
            let plan = Plan::new(kernel, NttPrime::nth(position), size);
            let (ring, p) = (&plan.ring, plan.ring.value());
            for points in (1..=size / 64).rev().step_by(1 + size / 1100).map(|k| 64 * k) {
                let short = 1 + pick(random, points.min(70));
                let operands =
                    [short, points + 1 - short].map(|length| residues(ring, random, length));
                let [mut a, b] = operands.clone().map(|operand| {
                    let mut data = Buffer::zeros(size);
                    data.iter_mut().zip(&operand).for_each(|(to, x)| *to = x + 3 * p);
                    plan.forward(&mut data, operand.len(), points);
                    data
                });
                plan.multiply(&mut a[..points], &b);
                plan.inverse(&mut a, points);
                plan.scale(&mut a, ring.mul(&plan.radix, &ring.inverse(&(size as u64)).unwrap()));
                assert_eq!(
                    a[..points],
                    poly::schoolbook(ring, &operands[0], &operands[1], 0..points),
                    "{kernel:?}"
                );
            }
        }
    }
}

#[test]
fn every_kernel_multiplies_matrices() {
    let random = &mut source();
    let digits = WordMod::new(1 << 52);
    for kernel in Kernel::available() {
        for (rows, inner, columns) in
            [(1, 1, 1), (1, 300, 70), (7, 129, 33), (4, 256, 64), (5, 1100, 3)].repeat(4)
        {
            let a = Matrix { rows, columns: inner, data: residues(&digits, random, rows * inner) };
            let b =
                Matrix { rows: inner, columns, data: residues(&digits, random, inner * columns) };
            let mut sums = vec![0; rows * columns];
            kernel.mul_wide(a.view(), b.view(), &mut sums);
            let naive = |k: usize| {
                (0..inner)
                    .map(|j| u128::from(a.row(k / columns)[j]) * u128::from(b.row(j)[k % columns]))
                    .sum()
            };
            assert_eq!(sums, (0..rows * columns).map(naive).collect::<Vec<u128>>(), "{kernel:?}");
        }
    }
}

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
                integer::residue(&(&x[0] * &y[0]), &p.pow(k))
            );
            assert_eq!(
                ring.sum_of_products(a.iter().zip(&b)),
                ring.reduce(&Integers.sum_of_products(x.iter().zip(&y)))
            );
            let unit = integer::valuation(&x[0], &p) == Some(0);
            assert_eq!(
                ring.inverse(&a[0]).map(|inverse| ring.mul(&inverse, &a[0])),
                unit.then(|| ring.one())
            );
        });
    }
    for k in [0, 1, 2, 3, 7, 8, 100, 1023] {
        assert_eq!(
            integer::valuation(&(IBig::from(-7) * IBig::from(3).pow(k)), &3u8.into()),
            Some(k)
        );
    }
}

#[test]
fn products_match_the_schoolbook() {
    let random = &mut source();
    for (p, k) in prime_powers() {
        with_ring!(p.pow(k), |ring| for _ in 0..8 {
            let [a, b] = [200, 130].map(|most| {
                let length = 1 + pick(random, most);
                residues(&ring, random, length)
            });
            let whole = poly::schoolbook(&ring, &a, &b, 0..a.len() + b.len() - 1);
            let start = pick(random, whole.len());
            let wanted = start..start + 1 + pick(random, whole.len() - start);
            assert_eq!(poly::mul_range(&ring, &a, &b, wanted.clone()), whole[wanted]);
            assert_eq!(poly::mul(&ring, &a, &b), poly::trimmed(whole));
            assert_eq!(poly::mul(&ring, &a, &a), poly::mul(&ring, &a, &a.clone()));
        });
    }
    for (left, right) in
        [(1, 1), (20, 21), (63, 64), (65, 65), (95, 96), (96, 96), (30, 128), (64, 700), (300, 300)]
    {
        let (a, b) = (integers(random, 40, left), integers(random, 77, right));
        assert_eq!(
            poly::mul_range(&Integers, &a, &b, 0..116),
            poly::schoolbook(&Integers, &a, &b, 0..116)
        );
    }
}

#[test]
fn the_largest_coefficients_fit_their_slots() {
    for (bits, length) in (60..100).flat_map(|bits| [(bits, 16), (bits, 128)]) {
        let top = (IBig::ONE << bits) - IBig::ONE;
        let [a, b] = [top.clone(), -top].map(|x| vec![x; length]);
        for b in [&a, &b] {
            let all = 0..2 * length - 1;
            assert_eq!(poly::mul(&Integers, &a, b), poly::schoolbook(&Integers, &a, b, all));
        }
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
    let (ring, a) = (super::big::BigMod::new(modulus.clone()), random.below(&modulus));
    assert_eq!(ring.mul(&a, &a), a.sqr() % &modulus);
}

#[test]
fn division_and_expansion_multiply_back() {
    let random = &mut source();
    for (p, k) in prime_powers() {
        with_ring!(p.pow(k), |ring| for (length, degree) in
            [(9, 1), (300, 1), (700, 7), (650, 130), (420, 300), (5, 8)]
        {
            let (a, phi) = (residues(&ring, random, length), monic(&ring, random, degree));
            let (quotient, rest) = div_rem(&ring, &a, &phi);
            assert!(rest.len() <= degree);
            assert_eq!(
                poly::add(&ring, &poly::mul(&ring, &quotient, &phi), &rest),
                poly::trimmed(a.clone())
            );

            let (radix, mut digits, mut first) =
                (Radix::new(&ring, phi.clone(), length), a.clone(), a.clone());
            radix.expand(&mut digits, usize::MAX);
            radix.expand(&mut first, 3);
            assert_eq!(first[..length.min(3 * degree)], digits[..length.min(3 * degree)]);
            let horner = digits
                .chunks(degree)
                .rev()
                .fold(vec![], |sum, digit| poly::add(&ring, &poly::mul(&ring, &sum, &phi), digit));
            assert_eq!(horner, poly::trimmed(a.clone()));
            radix.contract(&mut digits);
            assert_eq!(digits, a);
        });
    }
}

#[test]
fn power_sums_lead_back_to_the_polynomial() {
    let random = &mut source();
    for (p, k) in prime_powers() {
        for degree in [1, 5, 64, 257, 700] {
            with_ring!(p.pow(k + lost_digits(&p, degree)), |ring| {
                let a = monic(&ring, random, degree);
                let back = Factorials::new(&ring, &p, degree).polynomial(series::power_sums(
                    &ring,
                    &a,
                    degree + 1,
                ));
                let digits = |a: &[_]| Polynomial::lifted(&ring, a).truncated(&p, k as i64);
                assert_eq!(digits(&back), digits(&a), "{p}^{k}, degree {degree}");
            });
        }
    }
}

#[test]
fn power_sums_of_known_roots() {
    let random = &mut source();
    for (p, k) in prime_powers() {
        with_ring!(p.pow(k), |ring| {
            let (left, right, count) =
                (residues(&ring, random, 3), residues(&ring, random, 50), 1100);
            let naive = |roots: &[_]| {
                roots.iter().fold(vec![], |sum, root| {
                    poly::add(&ring, &sum, &powers(&ring, root, count - 1))
                })
            };
            let [s, t] = [&left, &right].map(|roots| {
                let a = roots.iter().fold(vec![ring.one()], |a, root| {
                    poly::mul(&ring, &a, &[ring.neg(root), ring.one()])
                });
                series::power_sums(&ring, &a, count)
            });
            assert_eq!(poly::trimmed(t.clone()), naive(&right));
            let sums: Vec<_> =
                left.iter().flat_map(|a| right.iter().map(|b| ring.add(a, b))).collect();
            assert_eq!(
                poly::trimmed(Factorials::new(&ring, &p, count - 1).binomial_convolution(s, t)),
                naive(&sums)
            );
        });
    }
}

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
                let constant = exact::modular_charpoly(&ring, &p.into(), &ring.neg(&a))[0];
                assert_eq!(gcd::resultant(&field, &a, &m), constant);
            }
        }
    }
}

#[test]
fn composition_and_traces_match_repeated_products() {
    let (random, field) = (&mut source(), WordMod::new(3u64.pow(30)));
    let ring = Quotient::new(&field, monic(&field, random, 90));
    let (at, a) = (monic(&field, random, 89), monic(&field, random, 100));
    let all = powers(&ring, &at, 100);
    let naive = all
        .iter()
        .zip(&a)
        .fold(vec![], |sum, (power, c)| ring.add(&sum, &poly::scale(&field, power, c)));
    assert_eq!(Composer::new(&ring, &at, a.len()).evaluate(&a), naive);
    let sums = series::power_sums(&field, ring.modulus(), 90);
    let traces: Vec<u64> =
        all.iter().map(|power| field.sum_of_products(power.iter().zip(&sums))).collect();
    assert_eq!(SimpleTraces::new(&ring).traces_of_powers(&ring.one(), &at, 101), traces);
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
fn matrix_products_and_echelon_forms() {
    let random = &mut source();
    for (p, k) in prime_powers() {
        with_ring!(p.pow(k), |ring| for (rows, inner, columns) in
            [(1, 9, 70), (60, 20, 35), (13, 40, 9)]
        {
            let a = Matrix { rows, columns: inner, data: residues(&ring, random, rows * inner) };
            let b = Matrix { rows: inner, columns, data: residues(&ring, random, inner * columns) };
            let product = ring.mul_matrices(a.view(), b.view());
            assert_eq!(product, matrix::schoolbook(&ring, a.view(), b.view()));

            let (echelon, leftover) = Echelon::recorded(&ring, &p, &product);
            let first_unit =
                |row: &[_]| row[..columns].iter().position(|x| !(ring.lift(x) % &p).is_zero());
            assert!(
                echelon
                    .rows
                    .iter_rows()
                    .zip(&echelon.pivots)
                    .all(|(row, &j)| first_unit(row) == Some(j))
            );
            assert!(leftover.rows.iter_rows().all(|row| first_unit(row).is_none()));
            let square = Matrix::select_columns(echelon.rows.view(), &echelon.pivots);
            assert_eq!(
                square,
                super::echelon::beside_identity(&ring, &Matrix::zeros(square.rows, 0))
            );
            let record = echelon.rows.view().block(0..square.rows, columns..columns + rows);
            let expected =
                Matrix::from_rows(columns, echelon.rows.iter_rows().map(|row| &row[..columns]));
            assert_eq!(ring.mul_matrices(record, product.view()), expected);
        });
    }
    let a = Matrix { rows: 5, columns: 12, data: integers(random, 60, 130) };
    let b = Matrix { rows: 12, columns: 17, data: integers(random, 204, 52) };
    assert_eq!(
        IntegerMatrix::new(b.clone()).combine(a.view()),
        matrix::schoolbook(&Integers, a.view(), b.view())
    );
}

#[test]
fn exact_spans() {
    let random = &mut source();
    let mut rows = Matrix { rows: 6, columns: 9, data: integers(random, 54, 90) };
    let (scales, weights) = (integers(random, 6, 200), integers(random, 6, 150));
    let mut target =
        matrix::schoolbook(&Integers, super::kernel::View::new(&weights, 1, 6), rows.view()).data;
    (0..6).for_each(|i| {
        rows.row_mut(i).iter_mut().for_each(|x| *x *= &scales[i] * NttPrime::nth(0).p)
    });
    let span = dixon::Span::new(rows);
    let expected = weights
        .iter()
        .zip(&scales)
        .map(|(w, s)| RBig::from_parts_signed(w.clone(), s * NttPrime::nth(0).p));
    assert_eq!(span.express(&target).unwrap(), Some(expected.collect()));
    target[8] += IBig::from(NttPrime::nth(1).p).pow(3);
    assert_eq!(span.express(&target).unwrap(), None);
}

#[test]
fn exact_arithmetic_modulo_a_rational_polynomial() {
    let random = &mut source();
    for n in [1, 2, 7, 30] {
        let m = Polynomial::integral(integers(random, n + 1, 40)).monic();
        let a = Polynomial::over(integers(random, n, 70), 12u8.into());
        let times =
            |x: &Polynomial, y: &Polynomial| exact::divide(&x.mul(y).unwrap(), &m).unwrap().1;
        assert_eq!(times(&a, &exact::inverse(&a, &m).unwrap()), Polynomial::one());
        let charpoly = exact::charpoly(&a, &m).unwrap();
        let value = charpoly
            .coefficients()
            .rev()
            .fold(Polynomial::default(), |sum, c| times(&sum, &a).add(&Polynomial::constant(c)));
        assert!(value.is_zero() && charpoly.is_monic() && charpoly.degree() == Some(n));
        assert_eq!(exact::norm(&a.neg(), &m).unwrap(), charpoly.coefficient(0));
        assert_eq!(exact::trace(&a.neg(), &m).unwrap(), charpoly.coefficient(n - 1));

        let other = Polynomial::integral(integers(random, 4, 300));
        let product = [&m, &m, &m, &other]
            .into_iter()
            .fold(Polynomial::one(), |product, x| product.mul(x).unwrap());
        assert_eq!(exact::squarefree(&product).unwrap(), [(other.monic(), 1), (m, 3)]);
    }
}
