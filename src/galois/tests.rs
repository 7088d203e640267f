use dashu_int::UBig;
use dashu_ratio::RBig;

use super::GaloisGroup;
use super::closure::{Closure, Orbit};
use crate::arith::int::random::Random;
use crate::classify::FieldList;
use crate::group::{Permutation, PermutationGroup};
use crate::{Break, Embedding, Error, Field, analyze};

fn field(p: u32, text: &str) -> Field {
    Field::new(&p.into(), &text.parse().unwrap()).unwrap()
}

fn all_fields(p: u32, degree: usize) -> impl Iterator<Item = Field> {
    FieldList::new(&p.into(), degree, None, None).unwrap().map(|row| row.unwrap().field().unwrap())
}

fn splitting_field(base: &Field, text: &str) -> Field {
    base.splitting_field(&base.parse_polynomial(&text.replace('x', "y")).unwrap()).unwrap()
}

/// Checks the order, u and the slopes against a Galois extension with this degree, e and breaks.
fn check_invariants(galois: &GaloisGroup, (degree, mut e): (usize, usize), breaks: &[Break]) {
    assert_eq!((galois.order(), galois.inertia().order()), (degree.into(), e.into()));
    let (p, mut slopes) = (usize::try_from(galois.prime()).unwrap(), Vec::new());
    for Break { upper, count, .. } in breaks {
        let times = if upper.is_zero() { 0 } else { (e / (e - count)).ilog(p) as usize };
        slopes.extend(vec![upper + RBig::ONE; times]);
        e -= count;
    }
    assert_eq!(galois.slopes(), slopes);
}

fn check_against(galois: &GaloisGroup, closure: &Field) {
    let shape = (closure.degree(), closure.ramification_index());
    check_invariants(galois, shape, &closure.ramification_breaks().unwrap());
    let discriminant = closure.analysis().unwrap().discriminant_valuation();
    assert_eq!(galois.mean_slope(), RBig::from(discriminant) / RBig::from(closure.degree()));
}

#[test]
fn the_group_is_that_of_the_automorphisms_of_the_splitting_field() {
    let all = [(2, 2, 1), (2, 3, 1), (2, 4, 1), (3, 3, 1), (3, 4, 1), (5, 4, 1)];
    for (p, degree, step) in all.into_iter().chain([(2, 6, 8), (5, 5, 5)]) {
        for field in all_fields(p, degree).step_by(step) {
            let (galois, text) = (field.galois_group().unwrap(), field.polynomial().to_string());
            let closure = splitting_field(&Field::rationals(&p.into()).unwrap(), &text);
            check_against(&galois, &closure);
            let (roots, whole) =
                (field.embeddings(&closure).unwrap(), closure.automorphism_group().unwrap());
            for (found, all) in
                [(galois.inertia(), whole.ramification_subgroup(0)), (galois.group(), whole)]
            {
                let on_roots = |g: &Permutation| {
                    let images =
                        roots.iter().map(|root| all.maps()[g.image(0)].compose(root).unwrap());
                    Permutation::of(
                        images.map(|image| roots.iter().position(|r| *r == image).unwrap()),
                    )
                };
                let own =
                    PermutationGroup::of(degree, all.group().generators().iter().map(on_roots));
                assert!(own.conjugator(found).unwrap().is_some(), "{text} at {p}");
            }
        }
    }
}

#[test]
fn the_group_of_a_product_has_the_invariants_of_its_splitting_field() {
    let mut random = Random::seeded(1, "galois");
    for (p, degrees) in
        [(2, [2, 2, 4]), (2, [2, 3, 2]), (3, [3, 2, 3]), (5, [2, 3, 4]), (7, [3, 2, 3])]
    {
        let lists = degrees.map(|degree| Vec::from_iter(all_fields(p, degree)));
        for _ in 0..4 {
            let pick = |list: &Vec<Field>| {
                format!("({})", list[random.word() as usize % list.len()].polynomial())
            };
            let text = Vec::from_iter(lists.iter().map(pick)).join("*");
            let analysis = analyze(&p.into(), &text.parse().unwrap()).unwrap();
            let galois = analysis.galois_group().unwrap();
            let sizes = Vec::from_iter(galois.group().orbits().iter().map(Vec::len));
            assert_eq!(sizes, Vec::from_iter(analysis.factors().iter().map(crate::Factor::degree)));
            if galois.order() <= UBig::from(72u8) {
                check_against(
                    &galois,
                    &splitting_field(&Field::rationals(&p.into()).unwrap(), &text),
                );
            }
        }
    }
}

#[test]
fn a_group_over_a_field_has_the_invariants_of_its_splitting_field() {
    let cases = [
        (2, "a^2 + a + 1", "y^4 + 2*a*y^3 + 2"),
        (2, "a^2 - 2", "y^4 + a*y^3 + a"),
        (2, "a^2 + 2*a + 2", "(y^2 - a)*(y^2 + a*y + a)*(y^3 - a)"),
        (2, "a^3 - 2", "y^4 + a*y + a"),
        (3, "a^3 + 3*a + 3", "(y^3 + a*y + a)*(y^2 + 1)"),
        (3, "a^2 + 1", "(y^3 - 3)*(y^3 - 3*a - 3)"),
        (3, "a^2 + 3", "y^6 + a*y^2 + a"),
        (5, "a^2 + 2", "(y^3 - 5*a)*(y^2 - 5*a)"),
    ];
    for (p, below, text) in cases {
        let base = Field::rationals(&UBig::from(p as u8)).unwrap();
        let base = base.extend(&base.parse_polynomial(below).unwrap()).unwrap();
        let galois = base.parse_polynomial(text).unwrap().galois_group().unwrap();
        let map = splitting_field(&base, text).inclusion(&base).unwrap();
        let shape = (map.degree(), map.target().ramification_index() / base.ramification_index());
        check_invariants(&galois, shape, &map.ramification_breaks().unwrap());
    }
}

/// The two are found in unrelated ways, and larger groups than a splitting field allows are met.
#[test]
fn subfields_match_the_blocks_of_the_group() {
    let octics = all_fields(2, 8).step_by(37);
    let others =
        all_fields(3, 9).step_by(41).chain(all_fields(3, 6).step_by(7)).chain(all_fields(7, 6));
    for field in
        octics.chain(others).chain([field(2, "x^12 + 2*x^10 + 4*x^3 + 6"), field(3, "x - 3")])
    {
        let (subfields, galois) = (field.subfields().unwrap(), field.galois_group().unwrap());
        let (blocks, all) = (galois.group().blocks(), subfields.inclusions());
        let degrees = Vec::from_iter(blocks.iter().rev().map(|block| field.degree() / block.len()));
        assert_eq!(Vec::from_iter(all.iter().map(|map| map.source().degree())), degrees);
        let within =
            |a: &Vec<usize>| blocks.iter().filter(|b| a.iter().all(|k| b.contains(k))).count();
        let below = |j: usize| (0..all.len()).filter(|&i| subfields.is_within(i, j)).count();
        assert_eq!(
            (0..all.len()).map(below).sum::<usize>(),
            blocks.iter().map(within).sum::<usize>()
        );
        let (place, map) = (all.len() / 2, &all[all.len() / 2]);
        let above = (0..all.len()).filter(|&j| subfields.is_within(place, j)).count();
        assert_eq!(map.intermediate_fields().unwrap().inclusions().len(), above);
        let relative = map.galois_group().unwrap();
        assert_eq!(relative.group().blocks().len(), above);
        assert!((galois.order() % (relative.order() * map.source().degree())).is_zero());
    }
}

/// So no decision rests on a digit that is not known.
#[test]
fn the_answer_does_not_depend_on_the_working_digits() {
    let cases = [
        (2, "x^8 + 4*x^7 + 2*x^4 + 8*x + 6"),
        (2, "x^8 + 4*x^2 + 8*x + 10"),
        (2, "x^12 + 2*x^10 + 4*x^3 + 6"),
        (3, "x^9 + 9*x^2 + 3*x^6 + 3"),
        (5, "x^10 + 5*x^3 + 10"),
    ];
    for field in cases.map(|(p, text)| field(p, text)) {
        let closure =
            |digits| Closure::new(field.prime(), &[Orbit::new(&field, None)], digits).unwrap();
        let usual = closure(None);
        (2..20).for_each(|digits| assert_eq!(closure(Some(digits)), usual, "{field:?}, {digits}"));
    }
}

#[test]
fn a_fixed_field_has_the_index_of_its_group() {
    for field in [
        field(2, "x^8 + 1"),
        field(2, "x^8 + 4*x^6 + 8*x^2 + 4"),
        field(3, "x^6 + 3"),
        field(2, "x^4 - 2"),
    ] {
        let whole = field.automorphism_group().unwrap();
        for i in -1..9 {
            let all = whole.ramification_subgroup(i);
            let inclusion = all.fixed_field().unwrap();
            assert_eq!(inclusion.source().degree() * all.maps().len(), field.degree());
            let is_kept = |map: &&Embedding| map.compose(&inclusion).unwrap() == inclusion;
            assert!(whole.maps().iter().filter(is_kept).eq(all.maps()));
            assert_eq!(
                inclusion.automorphism_group().unwrap().group().order(),
                all.group().order()
            );
        }
    }
    let other = field(2, "x^2 + 1").automorphisms().unwrap();
    assert!(matches!(field(2, "x^2 - 2").fixed_field(&other), Err(Error::Invalid(_))));
}

#[test]
fn too_few_digits_and_too_large_a_closure_are_refused() {
    assert!(matches!(field(2, "x^4 + 2 + O(2^2)").galois_group(), Err(Error::Precision(_))));
    assert!(matches!(field(2, "x^4 + 2 + O(2^2)").subfields(), Err(Error::Precision(_))));
    let enough = field(2, "x^4 + 2 + O(2^5)");
    assert_eq!(enough.galois_group(), field(2, "x^4 + 2").galois_group());
    assert_eq!(enough.subfields().unwrap().inclusions().len(), 3);
    let large = field(2, "x^44 + 2*x^43 + 2*x^6 + 2*x^2 + 2").galois_group();
    assert!(matches!(large, Err(Error::Limit(message)) if message.contains("a field of degree")));
}
