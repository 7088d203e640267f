//! Maps against the roots of F, the mass formula, group laws and changes within the precision.

use dashu_ratio::RBig;

use crate::arith::int::random::Random;
use crate::field::tests::towers::{assert_close, constructed};
use crate::field::tests::{field, some_element, some_field};
use crate::field::{Element, Field};
use crate::number::polynomial::prime_power;
use crate::om::tests::random_polynomial;
use crate::{Error, PadicPolynomial, Polynomial, Result};

fn roots_of_f(source: &Field, target: &Field) -> Result<Vec<(Element, usize)>> {
    let f = source.tower().filter(|tower| tower.is_exact()).map(|tower| tower.exact_polynomial());
    let f = f.transpose()?.unwrap_or_else(|| source.polynomial().clone());
    let all: Vec<_> = f.coefficients().map(|c| target.exact(Polynomial::constant(c))).collect();
    target.roots(&all, 25)
}

fn small_fields(random: &mut Random) -> Vec<Field> {
    let galois =
        [(2, "x^8 + 1"), (3, "x^6 + 3"), (2, "x^6 + 108"), (2, "x^4 + 2*x^2 + 4"), (5, "x^4 - 50")];
    let built = constructed().into_iter().filter(|field| field.degree() <= 16);
    let mut all: Vec<_> = built.filter(|field| field.tower().unwrap().is_exact()).collect();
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
        let images = maps.iter().map(|map| map.apply_to(&x, 25)).collect::<Result<Vec<_>>>()?;
        for (root, _) in roots {
            let is_near =
                |image: &&Element| (*image - &root).floor().unwrap() >= Some(25 * field.e());
            assert_eq!(images.iter().filter(is_near).count(), 1, "{field:?}");
        }
        for (k, map) in maps.iter().enumerate() {
            let [first, second, both] =
                [&a, &b, &(a.within(200.into())? * &b)].map(|c| map.apply_to(c, 90));
            assert_close(&both?, &(first? * second?), 70);
            let other = &maps[(3 * k + 1) % maps.len()];
            let composite = map.compose(other)?;
            assert_eq!(maps.iter().filter(|map| **map == composite).count(), 1);
            assert_close(&composite.apply_to(&a, 30)?, &map.apply(&other.apply_to(&a, 30)?)?, 30);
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
            let image = map.apply_to(&source.generator()?, 25)?;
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
    let fields = small_fields(random).into_iter().filter(|field| field.tower().is_none());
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
                claim.polynomial().clone(),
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
    let root = a.isomorphism(&b)?.unwrap().apply_to(&a.generator()?, 20)?;
    assert_eq!(root.error_valuation().to_string(), "5/2");
    Ok(())
}
