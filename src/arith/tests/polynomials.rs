//! The arithmetic of polynomials and series.

use super::*;

#[test]
fn products_match_the_schoolbook() {
    let random = &mut source();
    for (p, k) in prime_powers() {
        with_ring!(p.pow(k), |ring| for _ in 0..8 {
            let [a, b] = [200, 130].map(|most| {
                let length = 1 + pick(random, most);
                residues(&ring, random, length)
            });
            let whole = schoolbook::product(&ring, &a, &b, 0..a.len() + b.len() - 1);
            let start = pick(random, whole.len());
            let wanted = start..start + 1 + pick(random, whole.len() - start);
            assert_eq!(poly::mul_range(&ring, &a, &b, wanted.clone()), whole[wanted]);
            assert_eq!(poly::mul(&ring, &a, &b), poly::trimmed(whole));
            assert_eq!(poly::mul(&ring, &a, &a), poly::mul(&ring, &a, &a.clone()));
        });
    }
    for (left, right) in [
        (1, 1),
        (20, 21),
        (63, 64),
        (65, 65),
        (95, 96),
        (96, 96),
        (30, 128),
        (64, 700),
        (300, 300),
        (130, 130),
        (190, 200),
        (3, 385),
    ] {
        let (a, b) = (integers(random, 40, left), integers(random, 77, right));
        assert_eq!(
            poly::mul_range(&Integers, &a, &b, 0..116),
            schoolbook::product(&Integers, &a, &b, 0..116)
        );
    }
}

#[test]
fn the_largest_coefficients_fit_their_slots() {
    let sizes = (1..210).map(|bits| (bits, 16)).chain((60..100).map(|bits| (bits, 128)));
    for (bits, length) in sizes {
        let top = (IBig::ONE << bits) - IBig::ONE;
        let [a, b] = [top.clone(), -top].map(|x| vec![x; length]);
        for b in [&a, &b] {
            let all = 0..2 * length - 1;
            assert_eq!(poly::mul(&Integers, &a, b), schoolbook::product(&Integers, &a, b, all));
        }
    }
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

#[test]
fn a_short_binomial_convolution_matches_pascals_triangle() {
    let random = &mut source();
    for (p, k, short) in [(2u32, 51, 1), (2, 63, 90), (3, 100, 40), (7, 300, 9), (5003, 2, 30)] {
        with_ring!(UBig::from(p).pow(k), |ring| {
            let [s, t] = [2500, short].map(|length| residues(&ring, random, length));
            let (mut row, mut expected) = (poly::padded(vec![ring.one()], short), Vec::new());
            for k in 0..s.len() {
                let terms = poly::reversed(&s[(k + 1).saturating_sub(short)..=k]);
                let scaled: Vec<_> = row.iter().zip(&t).map(|(a, b)| ring.mul(a, b)).collect();
                expected.push(ring.sum_of_products(scaled.iter().zip(&terms)));
                (1..short).rev().for_each(|j| row[j] = ring.add(&row[j], &row[j - 1]));
            }
            let factorials = Factorials::new(&ring, &p.into(), s.len() - 1);
            assert_eq!(factorials.binomial_convolution(s, t), expected, "{p}^{k}");
        });
    }
}

#[test]
fn division_by_a_sum_of_powers_matches_the_schoolbook() {
    let (random, ring) = (&mut source(), &WordMod::new(3u64.pow(20)));
    for (m, length) in [(2, 0), (2, 3), (2, 300), (6, 6), (6, 9), (58, 117), (58, 700)] {
        let (a, phi) = (residues(ring, random, length), vec![1; m + 1]);
        let [mut found, mut expected, mut digits] = [(); 3].map(|()| a.clone());
        Quotient::new(ring, phi.clone()).divide_in_place(&mut found);
        poly::divide_schoolbook(ring, &mut expected, &phi[..m]);
        assert_eq!(found, expected);
        let radix = Radix::new(ring, phi, length);
        radix.expand(&mut digits, length);
        radix.contract(&mut digits);
        assert_eq!(digits, a);
    }
}
