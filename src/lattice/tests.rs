//! Lattices against exhaustive search, planted answers and changes within the precision.

mod bases;
mod fields;
mod precision;
mod spaces;

use dashu_ratio::RBig;

use super::{Lattice, check_orthogonality};
use crate::arith::int::random::Random;
use crate::field::tests::{field, some_element, some_field, some_instance, valuation_by_resultant};
use crate::number::polynomial::{Polynomial, prime_power, rational_valuation};
use crate::om::tests::{parse, random_field, random_polynomial};
use crate::{Element, Error, Field, Result, Valuation};

fn exact(field: &Field, a: Polynomial) -> Element {
    field.element(a).unwrap()
}

fn combination(vectors: &[Element], coefficients: &[RBig]) -> Element {
    assert_eq!(vectors.len(), coefficients.len());
    let field = vectors[0].field();
    assert!(
        coefficients.iter().all(|c| rational_valuation(c, field.prime()).is_none_or(|v| v >= 0))
    );
    let terms = vectors.iter().zip(coefficients).map(|(b, c)| b.in_x().unwrap().scale(c));
    exact(field, terms.fold(Polynomial::default(), |sum, term| sum.add(&term)))
}

fn times(a: &Element, c: &RBig) -> Element {
    exact(a.field(), a.in_x().unwrap().scale(c))
}

/// Every combination with coefficients in [0, bound).
fn points(vectors: &[Element], bound: usize) -> Vec<Element> {
    let point = |code: usize| {
        let digit = |i| RBig::from(code / bound.pow(i as u32) % bound);
        combination(vectors, &(0..vectors.len()).map(digit).collect::<Vec<_>>())
    };
    (0..bound.pow(vectors.len() as u32)).map(point).collect()
}

#[test]
fn tiny_lattices_agree_with_exhaustive_search() -> Result<()> {
    let (mut random, mut compared) = (Random::seeded(1, "lattice"), 0);
    for case in 0..48 {
        let (p, rank, digits) = [(2u64, 2, 4), (2, 3, 3), (3, 2, 3), (3, 1, 5)][case % 4];
        let field = Field::new(&p.into(), &random_field(&mut random, p, 4).into())?;
        let mut vector = || exact(&field, random_polynomial(&mut random, p, field.degree()));
        let (vectors, target) = ((0..rank).map(|_| vector()).collect::<Vec<_>>(), vector());
        let (lattice, points) =
            (Lattice::new(&field, vectors.clone())?, points(&vectors, p.pow(digits) as usize));
        let mut norms: Vec<_> = points.iter().map(valuation_by_resultant).collect();
        norms.sort();
        norms.dedup();
        if norms[0].is_infinite() {
            continue;
        }
        let longest = lattice.longest_vector()?;
        assert_eq!(longest.valuation, norms[1]);
        assert_eq!(valuation_by_resultant(&combination(&vectors, &longest.coefficients)), norms[1]);

        let distance = |point: &Element| valuation_by_resultant(&target.sub(point).unwrap());
        let (best, closest) =
            (points.iter().map(distance).max().unwrap(), lattice.closest_vector(&target)?);
        assert_eq!(distance(&combination(&vectors, &closest.coefficients)), closest.distance);
        // The search sees every lattice point up to a vector of this valuation.
        let seen = norms[0] + Valuation::from(digits as i32);
        assert_eq!(best.min(seen), closest.distance.min(seen));
        compared += usize::from(best < seen);
    }
    assert!(compared > 24);
    Ok(())
}

/// A hidden orthogonal basis of a lattice, the rest of one of the field, and scrambled generators.
struct Planted {
    inside: Vec<(Valuation, Element)>,
    outside: Vec<(Valuation, Element)>,
    generators: Vec<Element>,
}

fn plant(random: &mut Random, field: &Field, spread: u64) -> Result<Planted> {
    let (p, basis) = (field.prime(), field.orthogonal_basis()?.collect::<Result<Vec<_>>>()?);
    let mut inside = Vec::new();
    for (valuation, vector) in &basis {
        let mut vector = vector.clone();
        for (other, shorter) in &basis {
            let scale = prime_power(p, i64::from(other <= valuation));
            vector = vector.add(&times(shorter, &(scale * RBig::from(random.word() % 9))))?;
        }
        let shift = (random.word() % spread) as i32 - 2;
        let scaled = times(&vector, &(prime_power(p, shift.into()) / RBig::from(13)));
        inside.insert(
            random.word() as usize % (inside.len() + 1),
            (*valuation + shift.into(), scaled),
        );
    }
    let outside = inside.split_off(1 + random.word() as usize % basis.len());
    let mut generators: Vec<_> = inside.iter().map(|pair| pair.1.clone()).collect();
    generators.extend((0..random.word() % 3).map(|_| exact(field, Polynomial::default())));
    for _ in 0..6 * generators.len() {
        let [i, j] = [(); 2].map(|()| random.word() as usize % generators.len());
        if i != j {
            let multiple = times(&generators[j], &RBig::from(random.word() as i64 % 4));
            generators[i] = generators[i].add(&multiple)?;
        }
    }
    inside.sort_by_key(|pair| pair.0);
    Ok(Planted { inside, outside, generators })
}

#[test]
fn planted_answers_are_found_exactly() -> Result<()> {
    let mut random = Random::seeded(2, "lattice");
    for case in 0..90 {
        let (_, field) = some_field(&mut random, case, 10);
        let spread = if case % 7 == 0 { 150 } else { 6 };
        let Planted { inside, outside, generators } = plant(&mut random, &field, spread)?;
        let (maxima, hidden): (Vec<_>, Vec<_>) = inside.into_iter().unzip();
        let (lattice, p) = (Lattice::new(&field, generators.clone())?, field.prime());
        assert_eq!((lattice.rank()?, lattice.successive_maxima()?), (maxima.len(), maxima.clone()));
        let last = maxima[maxima.len() - 1] + (-1).into();
        assert_eq!(lattice.escape_valuation()?, outside.is_empty().then_some(last));

        let mut basis = Vec::new();
        for (vector, valuation) in lattice.orthogonal_basis()?.into_iter().zip(&maxima) {
            assert!(vector.element.equals(&combination(&generators, &vector.coefficients))?);
            assert_eq!(
                [vector.valuation, valuation_by_resultant(&vector.element)],
                [*valuation; 2]
            );
            basis.push(vector.element);
        }
        assert_eq!(check_orthogonality(&field, &basis)?.witness, None);
        assert!(lattice.equals(&Lattice::new(&field, hidden.clone())?)?);
        basis[0] = times(&basis[0], &prime_power(p, 1));
        assert!(!lattice.equals(&Lattice::new(&field, basis)?)?);

        let fraction = |_| RBig::from(random.word()) / RBig::from(17);
        let point = combination(&hidden, &(0..hidden.len()).map(fraction).collect::<Vec<_>>());
        let mut targets = vec![(Valuation::INFINITY, point.clone())];
        let escaping = [(&maxima[hidden.len() - 1], &hidden[hidden.len() - 1], -1)];
        let beyond = outside.iter().zip([0, 200]).map(|((v, b), shift)| (v, b, shift));
        for (valuation, vector, shift) in escaping.into_iter().chain(beyond) {
            let offset = times(vector, &prime_power(p, shift.into()));
            targets.push((*valuation + shift.into(), point.add(&offset)?));
        }
        let (distances, targets): (Vec<_>, Vec<_>) = targets.into_iter().unzip();
        for ((closest, target), distance) in
            lattice.closest_vectors(&targets)?.iter().zip(&targets).zip(distances)
        {
            assert!(closest.element.equals(&combination(&generators, &closest.coefficients))?);
            assert_eq!(
                [closest.distance, target.sub(&closest.element)?.valuation()?],
                [distance; 2]
            );
            assert_eq!(lattice.contains(target)?, distance.is_infinite());
        }
    }
    Ok(())
}

#[test]
fn a_witness_is_shorter_than_its_terms() -> Result<()> {
    let (mut random, mut refuted) = (Random::seeded(3, "lattice"), 0);
    for case in 0..120 {
        let (p, field) = some_field(&mut random, case, 8);
        let mut vectors: Vec<_> =
            (0..=case % 4).map(|_| some_element(&mut random, p, &field)).collect();
        vectors.retain(|vector| !vector.in_x().unwrap().is_zero());
        let Ok(mut found) = check_orthogonality(&field, &vectors) else { continue };
        let Some(witness) = found.witness else {
            found.valuations.sort();
            assert_eq!(Lattice::new(&field, vectors)?.successive_maxima()?, found.valuations);
            continue;
        };
        let terms = vectors.iter().zip(&witness).map(|(b, c)| valuation_by_resultant(&times(b, c)));
        assert!(valuation_by_resultant(&combination(&vectors, &witness)) > terms.min().unwrap());
        refuted += 1;
    }
    assert!((20..100).contains(&refuted));
    Ok(())
}

#[test]
fn no_change_within_the_precision_changes_an_answer() -> Result<()> {
    let (mut random, mut answers) = (Random::seeded(4, "lattice"), [0; 3]);
    for case in 0..240 {
        let (p, field) = some_field(&mut random, case, 6);
        let mut given = plant(&mut random, &field, 5)?.generators;
        let near = given[0].add(&times(
            &some_element(&mut random, p, &field),
            &prime_power(field.prime(), case as i64 % 7),
        ))?;
        given.push(near);
        for vector in &mut given {
            if let digits @ 1.. = random.word() as usize % 9 {
                *vector = vector.with_precision(digits + case % 2 * 4)?;
            }
        }
        let mut moved: Vec<_> =
            given.iter().map(|a| some_instance(&mut random, a, &field)).collect();
        let (target, true_target) = (given.pop().unwrap(), moved.pop().unwrap());
        let (claim, truth) = (Lattice::new(&field, given)?, Lattice::new(&field, moved.clone())?);
        let check = |element: &Element, coefficients: &[RBig]| {
            let made = combination(&moved, coefficients);
            let agreement = made.equals(element);
            assert!(
                matches!(agreement, Ok(true) | Err(crate::Error::Precision(_))),
                "{agreement:?}"
            );
            made
        };
        if let Ok(basis) = claim.orthogonal_basis() {
            let made: Vec<_> = basis.iter().map(|b| check(&b.element, &b.coefficients)).collect();
            assert_eq!(claim.successive_maxima()?, truth.successive_maxima()?);
            assert!(Lattice::new(&field, made)?.equals(&truth)?);
            answers[0] += 1;
        }
        if let Ok(longest) = claim.longest_vector() {
            assert_eq!(
                check(&longest.element, &longest.coefficients).valuation()?,
                longest.valuation
            );
            assert_eq!(longest.valuation, truth.longest_vector()?.valuation);
            answers[1] += 1;
        }
        if let Ok(closest) = claim.closest_vector(&target) {
            assert_eq!(closest.distance, truth.closest_vector(&true_target)?.distance);
            let gap = true_target.sub(&check(&closest.element, &closest.coefficients))?;
            assert!(closest.distance.is_infinite() || gap.valuation()? == closest.distance);
            answers[2] += 1;
        }
    }
    assert!(answers.iter().all(|count| (50..235).contains(count)), "{answers:?}");
    Ok(())
}

#[test]
fn what_the_digits_leave_open_is_an_error() -> Result<()> {
    let field = field(3, "x^3 - 3");
    let known = |text: &str| field.element(parse(text))?.with_precision(5);
    let lattice = Lattice::new(&field, vec![known("1")?, known("x")?, known("1 + x")?])?;
    assert!(matches!(lattice.rank(), Err(Error::Precision(_))));
    assert!(matches!(lattice.contains(&known("x + 2")?), Err(Error::Precision(_))));
    assert_eq!(lattice.longest_vector()?.valuation, Valuation::new(1, 3));
    assert_eq!(lattice.closest_vector(&known("9*x^2")?)?.distance, Valuation::new(8, 3));

    let full =
        Lattice::new(&field, ["1", "x", "9*x^2", "x + 1"].map(|a| known(a).unwrap()).into())?;
    assert_eq!((full.rank()?, full.contains(&known("x + 2")?)?), (3, true));

    let exact = |text: &str| field.element(parse(text));
    let mixed = ["1 + O(3)", "1", "1 + 3*x", "x^2"].map(|text| field.parse(text).unwrap());
    assert_eq!(Lattice::new(&field, mixed.into())?.rank()?, 3);
    assert!(Lattice::new(&field, vec![known("1")?, exact("1")?])?.contains(&exact("2")?)?);
    let near = Lattice::new(&field, vec![exact("2 + 2*x")?])?;
    let distance = near.closest_vector(&exact("1 + x + 3^50000*x")?)?.distance;
    assert_eq!(distance, Valuation::new(150_001, 3));

    let zero = field.element(Polynomial::default())?;
    assert!(matches!(
        check_orthogonality(&field, std::slice::from_ref(&zero)),
        Err(Error::Invalid(_))
    ));
    let nothing = Lattice::new(&field, vec![zero])?;
    assert!(nothing.rank()? == 0 && matches!(nothing.longest_vector(), Err(Error::Invalid(_))));
    assert_eq!(nothing.closest_vector(&known("3*x")?)?.distance, Valuation::new(4, 3));
    assert!(matches!(Lattice::new(&field, Vec::new()), Err(Error::Invalid(_))));
    Ok(())
}
