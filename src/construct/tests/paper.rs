//! The results of Zhang and Deng's paper on this construction, under their printed numbers.

use super::*;
use crate::arith::finite::factor::is_irreducible;
use crate::arith::ring::Modular;
use crate::arith::ring::word::WordMod;

/// The definition, tried on every combination with coefficients in [0, p) by norms alone. That is
/// enough when the valuations lie in [0, 1).
fn is_orthogonal(vectors: &[Polynomial], f: &Polynomial, p: u64) -> bool {
    let own: Vec<_> = vectors.iter().map(|a| valuation(a, f, &p.into())).collect();
    assert!(own.iter().all(|v| *v < Valuation::from(1)));
    (1..p.pow(vectors.len() as u32)).all(|code| {
        let (mut sum, mut least) = (Polynomial::default(), Valuation::INFINITY);
        for (k, vector) in vectors.iter().enumerate() {
            let digit = code / p.pow(k as u32) % p;
            sum = sum.add(&vector.scale(&digit.into()));
            least = if digit == 0 { least } else { least.min(own[k]) };
        }
        valuation(&sum, f, &p.into()) == least
    })
}

fn powers_of_x(count: usize) -> Vec<Polynomial> {
    (0..count).map(|k| Polynomial::monomial(RBig::ONE, k)).collect()
}

fn assert_basis_is_orthogonal(tower: &Tower) {
    let (p, f) = (u64::try_from(tower.prime()).unwrap(), tower.polynomial(40).unwrap());
    let (stated, basis): (Vec<_>, Vec<_>) = tower.basis(1).unwrap().unzip();
    assert!(basis.iter().map(|a| valuation(a, &f, tower.prime())).eq(stated), "{tower:?}");
    assert!(basis.len() == tower.degree() && is_orthogonal(&basis, &f, p), "{tower:?}");
}

fn example() -> Tower {
    given(3, Unramified::Polynomial(integers(&[1, 0, 1])), integers(&[-3, 0, 1])).build().unwrap()
}

#[test]
fn lemma_4_1_the_powers_of_zeta_are_not_orthogonal_when_f_is_reducible_mod_p() {
    assert!(!is_orthogonal(&powers_of_x(4), &example().exact_polynomial().unwrap(), 3));
}

#[test]
fn example_4_2_a_ninth_root_of_unity_is_one_plus_a_uniformizer() {
    let shifted = integers(&[3, 9, 18, 21, 15, 6, 1]);
    let tower = given(3, Unramified::Polynomial(integers(&[-1, 1])), shifted).build().unwrap();
    let f = tower.exact_polynomial().unwrap();
    assert_eq!(f, integers(&[1, 0, 0, 1, 0, 0, 1]));
    assert_eq!(valuation(&integers(&[-1, 1]), &f, tower.prime()), Valuation::new(1, 6));
    assert!(!is_orthogonal(&powers_of_x(6), &f, 3));
    assert_basis_is_orthogonal(&tower);
}

#[test]
fn theorem_4_3_unramified_powers_are_orthogonal_exactly_when_h_is_irreducible_mod_p() {
    // All generate the unramified quadratic extension of Q_3: i, 1 + i and 1 + 3i.
    for (h, expected) in [([1, 0, 1], true), ([2, -2, 1], true), ([10, -2, 1], false)] {
        assert_eq!(is_orthogonal(&powers_of_x(2), &integers(&h), 3), expected);
        assert_eq!(drawn(3u8, Unramified::Polynomial(integers(&h)), 1).build().is_ok(), expected);
    }
}

#[test]
fn corollary_4_5_powers_are_orthogonal_up_to_the_degree_of_the_residue() {
    // The residue of θ + θ⁴ + 2θ, for a fifth root of unity θ, lies in F_4.
    let z = Generator::Element(bivariate(&[&[0, 3, 0, 0, 1]]));
    let tower = drawn(2u8, Unramified::Cyclotomic(5), 1).generator(z).build().unwrap();
    let f = tower.exact_polynomial().unwrap();
    assert!(is_orthogonal(&powers_of_x(2), &f, 2) && !is_orthogonal(&powers_of_x(3), &f, 2));
}

#[test]
fn theorem_4_7_any_uniformizer_and_residue_basis_give_an_orthogonal_basis() {
    let g = bivariate(&[&[2, 2], &[0, 6], &[4], &[1]]);
    let choices = given(2, Unramified::Degree(3), g).generator(Generator::Random).seed(5);
    assert_basis_is_orthogonal(&choices.build().unwrap());
}

#[test]
fn example_4_8_the_field_of_i_and_the_root_of_three() {
    assert_eq!(example().exact_polynomial().unwrap(), integers(&[16, 0, -4, 0, 1]));
    let over = |numerators: [i64; 4], below: u8| {
        Polynomial::over(numerators.map(IBig::from).to_vec(), below.into())
    };
    let roots = (over([0, 0, 0, 1], 8), over([0, 8, 0, -1], 8));
    assert_eq!(example().exact_generators().unwrap(), roots);
    assert_basis_is_orthogonal(&example());
}

#[test]
fn lemma_4_9_the_compositum_has_residue_degree_f_and_ramification_index_e() {
    let tower = drawn(2u8, Unramified::Cyclotomic(5), 6).build().unwrap();
    let (f, h) = (tower.exact_polynomial().unwrap(), tower.unramified(1).unwrap());
    let power = (0..6).fold(Polynomial::one(), |power, _| power.mul(&h).unwrap());
    assert_eq!(f.truncated(tower.prime(), 1), power.truncated(tower.prime(), 1));
    assert_eq!(valuation(&h, &f, tower.prime()), Valuation::new(1, 6));
}

#[test]
fn theorem_4_10_the_products_of_powers_are_an_orthogonal_basis() {
    for (p, f, e) in [(2u8, 2, 4), (2, 3, 3), (3, 2, 3), (3, 1, 5), (5, 2, 2)] {
        assert_basis_is_orthogonal(&drawn(p, Unramified::Degree(f), e).build().unwrap());
    }
}

#[test]
fn theorem_5_1_the_powers_of_a_root_of_unity_are_orthogonal() {
    for (p, order) in [(2, 7), (2, 9), (2, 15), (3, 8), (3, 13)] {
        let tower = drawn(p, Unramified::RootOfUnity(order), 1).build().unwrap();
        let h = tower.unramified(20).unwrap();
        assert!(is_orthogonal(&powers_of_x(tower.residue_degree()), &h, p), "{p}, {order}");
    }
}

#[test]
fn example_5_2_one_and_i_are_orthogonal_over_q_3() {
    let h = drawn(3u8, Unramified::RootOfUnity(4), 1).build().unwrap().unramified(1).unwrap();
    assert!(h == integers(&[1, 0, 1]) && is_orthogonal(&powers_of_x(2), &h, 3));
}

#[test]
fn definition_5_3_the_cosets_are_the_orbits_of_p() {
    let found: Vec<_> = cosets(&2u8.into(), 15).unwrap().into_iter().map(|c| c.elements).collect();
    assert_eq!(found, [&[0][..], &[1, 2, 4, 8], &[3, 6, 12, 9], &[5, 10], &[7, 14, 13, 11]]);
}

#[test]
fn lemma_5_4_each_coset_gives_a_minimal_polynomial_and_they_factor_x_to_the_n_minus_one() {
    for (p, n) in [(2, 1), (3, 2), (2, 15), (2, 51), (2, 255), (3, 80), (3, 91), (7, 6), (2, 213)] {
        let (field, prime) = (WordMod::new(p), UBig::from(p));
        let h = drawn(p, Unramified::RootOfUnity(n), 1).build().unwrap().unramified(1).unwrap();
        let power = |k: u64| Polynomial::monomial(RBig::ONE, k as usize);
        let mut all = Polynomial::one();
        for Coset { elements, factor } in cosets(&prime, n).unwrap() {
            assert_eq!(factor.degree(), Some(elements.len()));
            assert!(is_irreducible(&field, &field.reduce_all(factor.numerators())));
            let term = |(k, c): (usize, RBig)| power(k as u64 * elements[0] % n).scale(&c);
            let terms = factor.coefficients().enumerate().map(term);
            let value = terms.fold(Polynomial::default(), |sum, term| sum.add(&term));
            assert!(reduce(&value, &h).truncated(&prime, 1).is_zero(), "{p}, {n}, {elements:?}");
            all = all.mul(&factor).unwrap().truncated(&prime, 1);
        }
        assert_eq!(all, power(n).sub(&Polynomial::one()).truncated(&prime, 1));
    }
}

#[test]
fn lemma_5_5_modulo_a_safe_prime_the_non_residues_are_the_primitive_roots() {
    for q in [5, 7, 11, 23, 47, 59] {
        for p in (2..300).filter(|&p| parameters::is_word_prime(p) && p % q != q - 1) {
            let is_residue = (1..q).any(|x| x * x % q == p % q);
            let accepted = drawn(p, Unramified::Cyclotomic(q), 1).build().is_ok();
            // The lemma as printed also admits p = q, which is no primitive root.
            assert_eq!(accepted, !is_residue && p != q, "{p}, {q}");
        }
    }
}

#[test]
fn lemma_5_6_h_theta_plus_pi_generates_the_field() {
    for h in [2, 3, -9, 10] {
        let z = Generator::Element(bivariate(&[&[0, h], &[1]]));
        let f = example().construction().generator(z).build().unwrap().exact_polynomial().unwrap();
        assert_eq!(f, integers(&[(h * h + 3).pow(2), 0, 2 * h * h - 6, 0, 1]));
    }
}

#[test]
fn lemma_5_7_distinct_roots_of_unity_are_at_distance_one() {
    let tower = drawn(2u8, Unramified::RootOfUnity(21), 2).build().unwrap();
    let (f, (theta, _)) = (tower.polynomial(9).unwrap(), tower.generators(9).unwrap());
    let mut power = Polynomial::one();
    for k in 1..=21 {
        power = product(&power, &theta, &f).truncated(tower.prime(), 9);
        let expected = if k < 21 { Valuation::from(0) } else { Valuation::INFINITY };
        assert_eq!(valuation(&power.sub(&Polynomial::one()), &f, tower.prime()), expected);
    }
}

#[test]
fn lemma_5_8_theta_plus_pi_generates_the_field() {
    for (p, q, e) in [(2u8, 3, 6), (2, 5, 4), (3, 7, 3), (5, 3, 5)] {
        let tower = drawn(p, Unramified::Cyclotomic(q), e).build().unwrap();
        let f = tower.exact_polynomial().unwrap();
        assert!(f.degree() == Some(tower.degree()) && !resultant(&f, &f.derivative()).is_zero());
    }
}

#[test]
fn the_algorithm_of_section_5_gives_a_field_and_its_orthogonal_basis() {
    let small = given(2, Unramified::Cyclotomic(3), integers(&[2, 2, 1])).build().unwrap();
    assert_eq!(small.exact_polynomial().unwrap(), integers(&[13, 24, 17, 6, 1]));
    assert_basis_is_orthogonal(&drawn(2u8, Unramified::Cyclotomic(5), 2).build().unwrap());
}
