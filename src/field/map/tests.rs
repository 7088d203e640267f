//! Maps against the roots of F, the mass formula, group laws and changes within the precision.

use std::collections::HashSet;

use dashu_ratio::RBig;

use crate::arith::int::random::Random;
use crate::field::tests::towers::{assert_close, constructed, some_rows};
use crate::field::tests::{field, some_element, some_field};
use crate::field::{Element, Embedding, Field};
use crate::number::polynomial::prime_power;
use crate::om::tests::random_polynomial;
use crate::{Error, PadicPolynomial, Polynomial, Result};

fn roots_of_f(source: &Field, target: &Field) -> Result<Vec<(Element, usize)>> {
    let f = source
        .construction()
        .filter(|tower| tower.is_exact())
        .map(|tower| tower.exact_polynomial());
    let f = f.transpose()?.unwrap_or_else(|| source.polynomial().clone());
    let all: Vec<_> = f.coefficients().map(|c| target.exact(Polynomial::constant(c))).collect();
    target.roots(&all, 25)
}

fn small_fields(random: &mut Random) -> Vec<Field> {
    let galois =
        [(2, "x^8 + 1"), (3, "x^6 + 3"), (2, "x^6 + 108"), (2, "x^4 + 2*x^2 + 4"), (5, "x^4 - 50")];
    let built = constructed().into_iter().filter(|field| field.degree() <= 16);
    let mut all: Vec<_> = built.filter(|field| field.construction().unwrap().is_exact()).collect();
    all.extend(galois.map(|(p, f)| field(p, f)));
    all.extend((0..36).map(|case| some_field(random, case, 8).1));
    all
}

#[test]
fn the_automorphisms_take_x_to_each_root_of_f_and_form_a_group() -> Result<()> {
    let random = &mut Random::seeded(1, "embeddings");
    for field in small_fields(random) {
        let (maps, roots) = (field.automorphisms()?, roots_of_f(&field, &field)?);
        assert_eq!([maps.len(), field.automorphism_count()?], [roots.len(); 2], "{field:?}");
        assert_eq!(field.is_galois()?, maps.len() == field.degree());
        assert!(maps[0].is_identity());
        let (x, [a, b]) = (field.generator()?, [0, 1].map(|_| some_element(random, 3, &field)));
        let images = maps
            .iter()
            .map(|map| map.target().at(25).apply(map, &x))
            .collect::<Result<Vec<_>>>()?;
        for (root, _) in roots {
            let is_near =
                |image: &&Element| (*image - &root).floor().unwrap() >= Some(25 * field.e());
            assert_eq!(images.iter().filter(is_near).count(), 1, "{field:?}");
        }
        for (k, map) in maps.iter().enumerate() {
            let [first, second, both] =
                [&a, &b, &(a.within(200.into())? * &b)].map(|c| map.target().at(90).apply(map, c));
            assert_close(&both?, &(first? * second?), 70);
            let other = &maps[(3 * k + 1) % maps.len()];
            let composite = map.compose(other)?;
            assert_eq!(maps.iter().filter(|map| **map == composite).count(), 1);
            assert_close(
                &composite.target().at(30).apply(&composite, &a)?,
                &map.apply(&other.target().at(30).apply(other, &a)?)?,
                30,
            );
        }
    }
    Ok(())
}

#[test]
fn the_embeddings_are_as_many_as_the_roots_of_f() -> Result<()> {
    let given = [
        "x - 5",
        "x^2 + 1",
        "x^2 - 2",
        "x^2 + 6",
        "x^2 + 3",
        "x^3 - 2",
        "x^3 + x + 1",
        "x^3 + x^2 + 1",
        "x^4 + 1",
        "x^4 - 2",
        "x^4 + 2*x^2 + 4",
        "x^4 - x^2 + 1",
        "x^6 + 108",
        "x^6 + x + 1",
        "x^8 + 1",
    ];
    let mut all = given.map(|f| field(2, f)).to_vec();
    all.extend(constructed().into_iter().take(1));
    for (source, target) in all.iter().flat_map(|a| all.iter().map(move |b| (a, b))) {
        let (maps, roots) = (source.embeddings(target)?, roots_of_f(source, target)?);
        assert_eq!(maps.len(), roots.len(), "{} in {}", source.polynomial(), target.polynomial());
        let is_onto = !maps.is_empty() && source.degree() == target.degree();
        assert_eq!(
            [source.is_isomorphic(target)?, source.isomorphism(target)?.is_some()],
            [is_onto; 2]
        );
        for map in &maps {
            let image = map.target().at(25).apply(map, &source.generator()?)?;
            let distance = |(root, _): &(Element, usize)| (&image - root).floor().unwrap();
            assert!(roots.iter().any(|root| distance(root) >= Some(25 * target.e())));
            let moved = target.automorphisms()?.pop().unwrap().compose(map)?;
            assert!(maps.contains(&moved));
        }
    }
    assert_eq!(all[1].is_isomorphic(&field(3, "x^2 + 1")), Ok(false));
    assert!(all[1].automorphisms()?[1].compose(&all[2].automorphisms()?[1]).is_err());
    Ok(())
}

/// Over the classes of totally ramified fields of degree n, Σ p^(n − 1 − d)/|Aut| is 1 (Serre).
#[test]
fn the_classes_of_eisenstein_polynomials_have_the_mass_of_serre() -> Result<()> {
    for (p, n, digits, count) in [(2u64, 2, 3, 6), (3, 3, 2, 9), (5, 4, 1, 4), (2, 4, 3, 48)] {
        let (mut classes, mut mass) = (Vec::<Field>::new(), RBig::ZERO);
        let random = &mut Random::seeded(2, "embeddings");
        // A class with a large discriminant needs coefficients of high valuation.
        let mut draw = || p.pow(random.word() as u32 % 3) * (random.word() % p.pow(digits + 1));
        for _ in 0..if count > 9 { 1200 } else { 200 } {
            let lower: Vec<u64> = (0..n).map(|_| p * draw()).collect();
            let constant = p * (1 + lower[0] / p % (p - 1)) + p * p * draw();
            let g = Polynomial::from_integers([&[constant], &lower[1..], &[1]].concat());
            let field = Field::new(&p.into(), &g.into())?;
            if !classes.iter().any(|class| class.is_isomorphic(&field).unwrap()) {
                let d = field.analysis()?.discriminant_valuation() as i64;
                mass += prime_power(&p.into(), n - 1 - d) / RBig::from(field.automorphism_count()?);
                classes.push(field);
            }
        }
        assert_eq!((classes.len(), mass), (count, RBig::ONE), "degree {n} at {p}");
    }
    Ok(())
}

#[test]
fn the_breaks_are_the_distances_of_the_conjugates_and_add_up_to_the_discriminant() -> Result<()> {
    for field in small_fields(&mut Random::seeded(3, "embeddings")) {
        let (breaks, e) = (field.ramification_breaks()?, RBig::from(field.e()));
        let each = || breaks.iter().flat_map(|own| vec![own.lower.clone(); own.count]);
        let total = each().fold(RBig::ZERO, |sum, lower| sum + lower + RBig::ONE);
        let discriminant = field.analysis()?.discriminant_valuation();
        assert_eq!(total * RBig::from(field.residue_degree()), discriminant.into());
        for own in &breaks {
            let sum =
                each().fold(own.lower.clone(), |sum, lower| sum + lower.min(own.lower.clone()));
            assert_eq!(sum / &e, own.upper);
        }
        if field.is_galois()? {
            let (theta, pi, mut distances) = (field.theta()?, field.pi()?, Vec::new());
            for map in &field.automorphisms()?[1..] {
                if (map.apply(&theta)? - &theta).floor()? != Some(0) {
                    distances.push(RBig::from((map.apply(&pi)? - &pi).floor()?.unwrap() - 1));
                }
            }
            distances.sort();
            assert_eq!(distances, each().collect::<Vec<_>>());
        }
    }
    Ok(())
}

#[test]
fn no_change_of_f_within_its_precision_changes_an_answer() -> Result<()> {
    let (random, mut answers) = (&mut Random::seeded(4, "embeddings"), 0);
    let fields = small_fields(random).into_iter().filter(|field| field.construction().is_none());
    for (own, digits) in
        fields.flat_map(|field| [2, 3, 5, 9, 30].map(|digits| (field.clone(), digits)))
    {
        let (p, n, center) = (own.prime(), own.degree(), own.polynomial().monic());
        let ball = PadicPolynomial::new(center.clone(), p, vec![Some(digits); n]);
        let Ok(ball) = Field::new(p, &ball) else { continue };
        let change = random_polynomial(random, u64::try_from(p).unwrap(), n).rescaled(p, digits, 0);
        let other = Field::new(p, &center.add(&change).into())?;
        fn holds<T: PartialEq + std::fmt::Debug>(claim: Result<T>, truth: Result<T>) {
            assert!(matches!(claim, Err(Error::Precision(_))) || claim == truth, "{claim:?}");
        }
        holds(ball.ramification_breaks(), other.ramification_breaks());
        holds(ball.automorphism_count(), other.automorphism_count());
        holds(ball.is_isomorphic(&own), other.is_isomorphic(&own));
        let Ok(maps) = ball.automorphisms() else { continue };
        let truths = roots_of_f(&other, &other)?;
        for map in maps {
            let claim = map.apply(&ball.generator()?)?;
            let claim = other.element_within(
                claim.in_x().unwrap().clone(),
                claim.error_valuation().min(25.into()),
            )?;
            assert!(truths.iter().any(|(root, _)| (&claim - root).valuation().is_err()), "{claim}");
            answers += 1;
        }
    }
    assert!(answers > 60, "{answers}");
    Ok(())
}

#[test]
fn two_inexact_polynomials_with_the_same_digits_are_two_unknowns() -> Result<()> {
    let pair = |p, text| [0, 1].map(|_| field(p, text));
    let [a, b] = pair(2, "x^2 - 2 + O(2^2)");
    assert!(matches!(a.is_isomorphic(&b), Err(crate::Error::Precision(_))) && a.is_isomorphic(&a)?);
    let [a, b] = pair(3, "x^2 - 3 + O(3^3)");
    let root = b.at(20).apply(&a.isomorphism(&b)?.unwrap(), &a.generator()?)?;
    assert_eq!(root.error_valuation().to_string(), "5/2");
    Ok(())
}

#[test]
fn products_of_generators_are_the_automorphisms_that_the_roots_give() -> Result<()> {
    let mut fields = small_fields(&mut Random::seeded(5, "embeddings"));
    fields.extend(
        [(2, "x^32 + 1"), (3, "x^18 + x^9 + 1"), (2, "x^16 - 2"), (7, "x^6 - 7")]
            .map(|(p, f)| field(p, f)),
    );
    let base = field(2, "x");
    fields.push(base.splitting_field(&base.parse_polynomial("y^4 + 2*y + 2")?)?.unnamed());
    for field in fields.iter().filter(|field| field.e() > 1) {
        let [listed, composed] = [field.automorphisms()?, field.composed_automorphisms(1)?];
        assert_eq!([composed.len(), field.automorphism_count()?], [listed.len(); 2], "{field:?}");
        assert_eq!(HashSet::<_>::from_iter(&composed), HashSet::from_iter(&listed), "{field:?}");
        for map in listed.iter().take(6) {
            assert!(map.compose(&map.inverse()?)?.is_identity());
            let powers = std::iter::successors(Some(map.clone()), |power| power.compose(map).ok());
            assert_eq!(powers.take_while(|power| !power.is_identity()).count() + 1, map.order()?);
        }
    }
    Ok(())
}

/// Maps of every kind: exact and not, over several steps, with and without a change of θ.
fn inclusions() -> Result<Vec<Embedding>> {
    let mut all = Vec::new();
    for (p, f, steps) in [
        (2, "x^2 + x + 1", &["a^2 - 2*x", "b^3 - a"][..]),
        (3, "3*x^2 - 1", &["(a^3 - 3*a + x)*(a - 1)", "b^2 + 1"]),
        (2, "x^2 - 2", &["(a^4 + x*a + x)*(a - 1)"]),
    ] {
        let (base, mut top) = (field(p, f), None::<Field>);
        for step in steps {
            let below = top.unwrap_or(base.clone());
            let g = below.parse_polynomial(step)?;
            let above = below.extend_by_factor(&g, g.factors(5)?.len())?;
            all.extend([
                above.inclusion(&below)?,
                above.inclusion(&base)?,
                above.unramified_part()?,
            ]);
            top = Some(above);
        }
    }
    for (small, large) in
        [("x^2 - 2", "x^8 + 1"), ("x^2 + x + 1", "x^6 + 108"), ("x^3 - 2", "x^6 + 108")]
    {
        all.extend(field(2, small).embeddings(&field(2, large))?.pop());
    }
    for field in constructed().iter().filter(|field| field.degree() < 70) {
        all.extend([field.unramified_part()?, field.prime_inclusion()?]);
    }
    Ok(all)
}

fn as_element(field: &Field, x: crate::Padic) -> Result<Element> {
    field.element(PadicPolynomial::new(
        Polynomial::constant(x.value),
        field.prime(),
        vec![x.precision],
    ))
}

#[test]
fn going_down_in_two_steps_is_going_down_in_one() -> Result<()> {
    let random = &mut Random::seeded(6, "embeddings");
    for map in inclusions()? {
        let (base, top, p) =
            (map.source(), map.target(), u64::try_from(map.source().prime()).unwrap());
        let exact = top
            .element(random_polynomial(random, p, top.degree()))?
            .add(&top.pi()?)?
            .mul(&top.pi()?)?;
        for a in [exact.clone(), exact.within(18.into())?] {
            let [norm, trace] = [map.norm(&a)?, map.trace(&a)?];
            assert_close(&as_element(base, norm.norm()?)?, &as_element(base, a.norm()?)?, 15);
            assert_close(&as_element(base, trace.trace()?)?, &as_element(base, a.trace()?)?, 15);
            let g = map.charpoly(&a)?;
            let (lower, d) = (g.coefficients(), map.degree());
            assert_close(&lower[d - 1], &-&trace, 15);
            assert_close(&lower[0], &if d % 2 == 0 { norm.clone() } else { -&norm }, 15);
            let horner = |sum: Element, c| Result::<_>::Ok(sum * &a + map.apply(c)?);
            assert_close(
                &lower.iter().rev().try_fold(top.integer(0), horner)?,
                &top.integer(0),
                15,
            );
            assert_close(&map.preimage(&map.apply(&norm)?)?, &norm, 15);
        }
        let finer = base.at(70).norm(&map, &exact.lift()?)?;
        assert!(finer.error_valuation() >= 70.into(), "{map:?}");
        let outside = map.preimage(&top.theta()?.add(&top.pi()?)?);
        assert_eq!(matches!(outside, Err(Error::Invalid(_))), map.degree() > 1, "{map:?}");
    }
    Ok(())
}

#[test]
fn no_change_of_an_element_within_its_precision_changes_what_lies_below() -> Result<()> {
    let random = &mut Random::seeded(7, "embeddings");
    for map in inclusions()?.into_iter().filter(|map| map.target().degree() <= 18) {
        let (base, top, p) =
            (map.source(), map.target(), u64::try_from(map.source().prime()).unwrap());
        let mut draw = |k: u64| {
            let unit =
                top.tower_element(&some_rows(random, top), crate::Valuation::INFINITY).unwrap();
            unit * top.pi().unwrap().pow(&(k + p % 2).into()).unwrap()
        };
        for (value, error) in [(0, 1), (1, 4), (2, 2 * top.e() as u64 + 1)] {
            let center = draw(value);
            let ball =
                center.within(crate::Valuation::new(error as i64, top.ramification_index()))?;
            let other = center + draw(error);
            assert_close(&map.norm(&ball)?, &base.at(40).norm(&map, &other)?, 0);
            assert_close(&map.trace(&ball)?, &base.at(40).trace(&map, &other)?, 0);
            let [claim, truth] = [map.charpoly(&ball)?, base.at(40).charpoly(&map, &other)?];
            claim
                .coefficients()
                .iter()
                .zip(truth.coefficients())
                .for_each(|(a, b)| assert_close(a, b, 0));
        }
    }
    Ok(())
}

#[test]
fn the_relative_breaks_and_automorphisms_are_those_of_the_conjugates() -> Result<()> {
    for map in inclusions()? {
        let (base, top, breaks) = (map.source(), map.target(), map.ramification_breaks()?);
        let total = breaks
            .iter()
            .fold(RBig::ZERO, |sum, own| sum + (&own.lower + RBig::ONE) * RBig::from(own.count));
        assert_eq!(total * RBig::from(map.residue_degree()), map.discriminant_valuation()?.into());
        assert_eq!(breaks.iter().map(|own| own.count).sum::<usize>() + 1, map.ramification_index());
        if top.degree() <= 18 {
            let g = base.at(60).charpoly(&map, &top.generator()?)?;
            let g = g.coefficients().iter().map(|c| map.apply(c)).collect::<Result<Vec<_>>>()?;
            let count = top.roots(&g, 1)?.len();
            assert_eq!(
                [map.automorphisms()?.len(), map.automorphism_count()?],
                [count; 2],
                "{map:?}"
            );
        }
    }
    Ok(())
}

#[test]
fn the_norm_by_reciprocity_is_that_of_the_characteristic_polynomial() -> Result<()> {
    use crate::tower::{Construction, Eisenstein, Unramified};
    let choices = Construction::new(2u8)
        .unramified(Unramified::Cyclotomic(5))
        .eisenstein(Eisenstein::Random(41));
    let top = Field::from_tower(choices.seed(1).build()?, Some(8))?;
    let (map, a) = (top.unramified_part()?, top.parse("pi^3/(t + pi) + O(2^8)")?);
    assert_close(&-map.norm(&a)?, &map.charpoly(&a)?.coefficients()[0], 10);
    Ok(())
}

#[test]
fn an_isomorphism_has_an_inverse_and_exact_input_comes_down_exactly() -> Result<()> {
    let [a, b] = ["x^4 - 2*x^2 + 4", "x^4 + 2*x^2 + 4"].map(|f| field(2, f));
    for map in
        a.embeddings(&b)?.into_iter().chain(field(2, "x^2 - 2").embeddings(&field(2, "x^2 - 18"))?)
    {
        assert!(map.inverse()?.compose(&map)?.is_identity());
    }
    let base = field(3, "x^2 - 3");
    let top = base.extend(&base.parse_polynomial("y^4 - x")?)?;
    let (map, square) = (top.inclusion(&base)?, top.parse("y^2 + 1")?);
    let shown = Vec::from_iter(map.minpoly(&square)?.coefficients().iter().map(Element::to_string));
    assert_eq!(shown, ["-x + 1", "-2", "1"]);
    assert!(top.inclusion(&field(3, "x^2 - 6")).is_err() && map.inverse().is_err());
    Ok(())
}
