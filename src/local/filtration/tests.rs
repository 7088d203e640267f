//! Logarithms against the words that they come from, and roots against their powers.

use dashu_int::{IBig, UBig};

use super::Filtration;
use crate::arith::int::random::{Random, Source};
use crate::arith::ring::Ring;
use crate::local::{FlatRing, Local};
use crate::{Bivariate, Polynomial};

/// p, H and e.
const SHAPES: [(u64, &[i64], usize); 14] = [
    (2, &[0, 1], 1),
    (2, &[1, 1], 2),
    (2, &[0, 1], 7),
    (2, &[0, 1], 32),
    (2, &[1, 1, 1], 1),
    (2, &[1, 1, 0, 1], 6),
    (2, &[1, 1, 0, 0, 1], 3),
    (3, &[0, 1], 1),
    (3, &[0, 1], 18),
    (3, &[1, 0, 1], 4),
    (3, &[1, 0, 1], 5),
    (5, &[2, 0, 1], 8),
    (7, &[0, 1], 15),
    ((1 << 61) - 1, &[1, 0, 1], 3),
];

fn draw(random: &mut Random, count: usize, bound: &UBig) -> Vec<IBig> {
    (0..count).map(|_| random.below(bound).into()).collect()
}

/// Each shape with random Eisenstein polynomials, and a source of elements.
fn towers(digits: usize, mut check: impl FnMut(&Filtration, &mut Random)) {
    let mut random = Random::seeded(1, "filtration");
    for (p, h, e) in SHAPES.into_iter().cycle().take(3 * SHAPES.len()) {
        let (p, f) = (UBig::from(p), h.len() - 1);
        let mut rows: Vec<_> = (0..e).map(|_| draw(&mut random, f, &p.sqr())).collect();
        rows[0][0] = (random.below(&(&p - 1u8)) + 1u8).into();
        let scaled = |row: &Vec<IBig>| Polynomial::from_integers(row.iter().map(|c| c * &p));
        let g = Bivariate::new(rows.iter().map(scaled).chain([Polynomial::one()]).collect());
        let ring = FlatRing::tower(&p, digits, &Polynomial::from_integers(h.iter().copied()), &g);
        check(&Filtration::new(&ring), &mut random);
    }
}

fn unit(ring: &FlatRing, random: &mut Random) -> Vec<u64> {
    let bound = ring.scalars().modulus();
    let all = std::iter::repeat_with(|| ring.element(&draw(random, ring.degree(), &bound)));
    all.into_iter().find(|a| ring.value(a) == Some(0)).unwrap()
}

fn agree(ring: &FlatRing, a: &Vec<u64>, b: &Vec<u64>, level: usize) -> bool {
    ring.value(&ring.sub(a, b)).is_none_or(|value| value >= level)
}

#[test]
fn a_class_is_the_word_that_it_was_made_from() {
    towers(6, |units, random| {
        let (ring, p) = (units.ring(), units.ring().prime());
        let exponents: Vec<_> = (0..units.rank()).map(|_| random.below(p)).collect();
        let value = random.word() as usize % (3 * ring.ramification());
        let power = ring.pow(&unit(ring, random), p);
        let a =
            ring.mul(&ring.mul(&units.word(&exponents), &power), &ring.uniformizer_power(value));
        let expected = [UBig::from(value) % p].into_iter().chain(exponents);
        assert!(units.class(&a).unwrap().into_iter().map(UBig::from).eq(expected));
        let (class, base) = units.split(&a, units.horizon(1)).unwrap();
        assert_eq!(units.class(&a).as_ref(), Some(&class));
        let word = units.word(&class[1..].iter().map(|&c| c.into()).collect::<Vec<_>>());
        let rest = ring.mul(&ring.pow(&base, p), &ring.uniformizer_power(class[0] as usize));
        assert!(agree(ring, &ring.mul(&word, &rest), &a, value + units.horizon(1)));
        assert!(units.levels().is_sorted());
        assert_eq!(units.class(&ring.shifted(&a, 5)), None);
    });
}

#[test]
fn just_the_powers_have_roots() {
    towers(7, |units, random| {
        let (ring, level) = (units.ring(), 7 * units.ring().ramification());
        let power = ring.pow(&units.principal_part(&unit(ring, random), level), ring.prime());
        let root = units.principal_root(&power, level).unwrap();
        assert_eq!(ring.pow(&root, ring.prime()), power);
        for number in [0, units.rank() - 1] {
            assert_eq!(
                units.principal_root(&ring.mul(&power, &units.generator(number)), level),
                None
            );
        }
    });
}

#[test]
fn exponents_give_the_unit_back_at_every_level() {
    let mut with_roots = 0;
    towers(5, |units, random| {
        let (ring, e) = (units.ring(), units.ring().ramification());
        for level in [1 + random.word() as usize % (2 * e), 2 * e + 1, 5 * e] {
            let u = units.principal_part(&unit(ring, random), level);
            assert!(agree(ring, &units.word(&units.exponents(&u, level, 12)), &u, level));
            if let Some(relation) = units.relation(level, 12) {
                assert!(agree(ring, &units.word(&relation), &ring.one(), level));
            }
        }
        if let Some(zeta) = units.root_of_unity(5 * e) {
            assert!(agree(ring, &ring.pow(&zeta, ring.prime()), &ring.one(), 5 * e));
            assert!(!agree(ring, &zeta, &ring.one(), e + 1));
            with_roots += usize::from(*ring.prime() > UBig::from(2u8));
        }
    });
    assert!(with_roots > 0);
}
