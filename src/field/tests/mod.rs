//! Fields and elements against resultants, ring laws and changes within the precision.

mod exact_input;
pub(super) mod towers;

use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::{Element, Field};
use crate::arith::int::random::Random;
use crate::construct::{Construction, Eisenstein, Generator, Unramified};
use crate::number::exact;
use crate::number::padic::{Padic, PadicPolynomial};
use crate::number::polynomial::{Polynomial, prime_power, rational_valuation};
use crate::om::tests::{parse, random_field, random_polynomial};
use crate::{Error, Result, Valuation};

pub(crate) fn field(p: u64, text: &str) -> Field {
    Field::new(&p.into(), &text.parse().unwrap()).unwrap()
}

/// Deep fields, some with roots that are not integral, at small and large primes.
pub(crate) fn some_field(random: &mut Random, case: usize, largest: usize) -> (u64, Field) {
    let p = [2, 3, 2, 5, 3, u64::MAX - 58][case % 6];
    let f = random_field(random, p, if p < 9 { largest } else { largest.min(4) });
    let f = f.rescaled(&p.into(), 0, [0, 0, 2, 0, -1][case % 5]).scale(&RBig::from(7));
    (p, Field::new(&p.into(), &f.into()).unwrap())
}

pub(crate) fn some_element(random: &mut Random, p: u64, field: &Field) -> Element {
    let scale = prime_power(&p.into(), (random.word() % 4) as i64 - 1) / RBig::from(11);
    let length = 1 + random.word() as usize % (field.degree() + 1);
    field.element(random_polynomial(random, p, length).scale(&scale)).unwrap()
}

/// An exact element that `a` may be, in a field that its own may be.
pub(crate) fn some_instance(random: &mut Random, a: &Element, field: &Field) -> Element {
    let center = field.element(a.in_x().unwrap().clone()).unwrap();
    let Some(error) = a.error_in_x().unwrap() else { return center };
    let p = field.prime();
    let term = |sum: Element, vector: Result<(Valuation, Element)>| {
        let (valuation, vector) = vector.unwrap();
        let gap = error.value - valuation.ceiling_in(field.ramification_index()).unwrap();
        let least = crate::arith::int::ceiling_div(gap, field.e());
        let c = prime_power(p, least) * RBig::from(random.word() % 30);
        sum.add(&field.exact(vector.in_x().unwrap().scale(&c))).unwrap()
    };
    let moved = field.orthogonal_basis().unwrap().fold(field.exact(Polynomial::default()), term);
    let digits = a.precision_in_x().unwrap().unwrap();
    let content = moved.in_x().unwrap().content_valuation(p).unwrap_or(digits);
    center
        .add(&field.exact(moved.in_x().unwrap().rescaled(p, (digits - content).max(0), 0)))
        .unwrap()
}

/// v(a) from the norm alone.
pub(crate) fn valuation_by_resultant(a: &Element) -> Valuation {
    let norm = exact::norm(a.in_x().unwrap(), &a.field().polynomial().monic()).unwrap();
    let value = rational_valuation(&norm, a.field().prime());
    value.map_or(Valuation::INFINITY, |value| Valuation::new(value, a.field().degree()))
}

fn determinant(mut rows: Vec<Vec<RBig>>) -> RBig {
    let mut product = RBig::ONE;
    for k in 0..rows.len() {
        let found = rows.iter().position(|row| !row[k].is_zero()).unwrap();
        let pivot = rows.remove(found);
        product *= &pivot[k];
        for row in &mut rows {
            let ratio = &row[k] / &pivot[k];
            row.iter_mut().zip(&pivot).for_each(|(x, y)| *x -= &ratio * y);
        }
    }
    product
}

#[test]
fn the_basis_passes_the_determinant_certificate() {
    let mut random = Random::seeded(1, "field");
    for case in 0..60 {
        let p = [2, 3, 5][case % 3];
        let field = Field::new(&p.into(), &random_field(&mut random, p, 12).into()).unwrap();
        let (n, e, f) = (field.degree(), field.ramification_index(), field.residue_degree());
        let (mut total, mut rows) = (Valuation::from(0), Vec::new());
        for vector in field.orthogonal_basis().unwrap() {
            let (valuation, vector) = vector.unwrap();
            assert_eq!(valuation, valuation_by_resultant(&vector));
            assert!(Valuation::from(0) <= valuation && valuation < Valuation::from(1));
            total = total + valuation;
            rows.push((0..n).map(|k| vector.in_x().unwrap().coefficient(k)).collect());
        }
        let volume = rational_valuation(&determinant(rows), field.prime()).unwrap();
        let index = field.analysis().unwrap().index().unwrap() as i64;
        assert_eq!(total, Valuation::new(2 * (volume + index) + (f * (e - 1)) as i64, 2));
        assert_eq!(valuation_by_resultant(&field.uniformizer().unwrap()), Valuation::new(1, e));
    }
}

#[test]
fn exact_elements_obey_the_laws_of_a_valued_field() -> Result<()> {
    let mut random = Random::seeded(2, "field");
    for case in 0..90 {
        let (p, field) = some_field(&mut random, case, 9);
        let [a, b, c] = [(); 3].map(|()| some_element(&mut random, p, &field));
        assert!(a.mul(&b.add(&c)?)?.equals(&a.mul(&b)?.add(&c.mul(&a)?)?)?);
        assert_eq!(a.valuation()?, valuation_by_resultant(&a));
        assert!(field.from_coordinates(&a.coordinates()?)?.equals(&a)?);
        let mut sum = a.neg()?;
        for (c, vector) in a.coordinates()?.into_iter().zip(field.orthogonal_basis()?) {
            sum = sum.add(&field.exact(vector?.1.in_x().unwrap().scale(&c.value)))?;
        }
        assert!(sum.in_x().unwrap().is_zero());

        let (charpoly, n) = (a.charpoly()?.center().clone(), field.degree());
        let constant = |c| field.exact(Polynomial::constant(c));
        let at_a = |sum: Element, c| sum.mul(&a)?.add(&constant(c));
        assert!(charpoly.coefficients().rev().try_fold(sum, at_a)?.in_x().unwrap().is_zero());
        assert_eq!(a.trace()?.value, -charpoly.coefficient(n - 1));
        assert_eq!(a.neg()?.norm()?.value, charpoly.coefficient(0));
        if !b.in_x().unwrap().is_zero() {
            assert!(a.div(&b)?.mul(&b)?.equals(&a)?);
            assert!(b.pow(&(-3).into())?.mul(&b.pow(&4.into())?)?.equals(&b)?);
        }
    }
    Ok(())
}

#[test]
fn teichmuller_lifts_are_roots_of_unity_with_the_same_residue() -> Result<()> {
    let mut random = Random::seeded(3, "field");
    for case in 0..36 {
        let (p, field) = some_field(&mut random, case, 8);
        let digits = |_| Padic { value: (random.word() % p.min(99)).into(), precision: None };
        let a = field.from_coordinates(&(0..field.degree()).map(digits).collect::<Vec<_>>())?;
        let (lift, residue) = (a.teichmuller(7)?, a.residue()?);
        assert!(a.sub(&residue)?.valuation()? > Valuation::from(0));
        assert!(lift.residue()?.equals(&residue)?);
        if !residue.in_x().unwrap().is_zero() {
            let change = lift.pow(&field.prime().pow(field.residue_degree()).into())?.sub(&lift)?;
            assert_eq!((change.in_x().unwrap().len(), change.error_valuation()), (0, 7.into()));
        }
    }
    Ok(())
}

/// Whether every digit of `claim` is one of `truth`.
fn holds(p: &UBig, claim: &Padic, truth: &Padic) -> bool {
    let gap = rational_valuation(&(&claim.value - &truth.value), p);
    gap.is_none_or(|gap| claim.precision.is_some_and(|digits| digits <= gap))
}

fn check_claims(claim: &Element, truth: &Element) -> Result<()> {
    let (field, p) = (truth.field(), truth.field().prime());
    let gap = field.element(claim.in_x().unwrap().clone())?.sub(truth)?;
    assert!(gap.valuation()? >= claim.error_valuation(), "{claim} is not {truth} in {field:?}");
    assert!(
        gap.in_x().unwrap().truncated(p, claim.precision_in_x().unwrap().unwrap_or(1000)).is_zero()
    );
    assert!(claim.valuation().ok().is_none_or(|v| Ok(v) == truth.valuation()));
    let numbers = |a: &Element| -> Result<Vec<Padic>> {
        let mut numbers = vec![a.norm()?, a.trace()?];
        numbers.extend(a.charpoly()?.coefficients().chain(a.coordinates()?));
        Ok(numbers)
    };
    for (claim, truth) in numbers(claim)?.iter().zip(&numbers(truth)?) {
        assert!(holds(p, claim, truth), "{claim:?} is not {truth:?} in {field:?}");
    }
    Ok(())
}

#[test]
fn no_change_within_the_precision_changes_a_claimed_digit() -> Result<()> {
    let (mut random, mut checked) = (Random::seeded(4, "field"), 0);
    let operations: [fn(&Element, &Element) -> Result<Element>; 9] = [
        Element::add,
        Element::mul,
        Element::div,
        |a, _| a.inverse(),
        |a, b| a.pow(&3.into())?.sub(b),
        |a, _| a.residue(),
        |a, b| a.field().element(a.in_x().unwrap().mul(b.in_x().unwrap())?),
        |a, _| a.pow(&12.into()),
        |a, _| a.in_form(super::Form::Tower)?.pow(&2.into()),
    ];
    for case in 0..150 {
        let (p, exact) = some_field(&mut random, case, 6);
        let (prime, center) = (UBig::from(p), exact.polynomial().clone());
        let digits = (case % 2 == 1).then(|| 2 + (random.word() % 14) as i64);
        let loose = PadicPolynomial::new(center.clone(), &prime, vec![digits; center.len()]);
        let Ok(field) = Field::new(&prime, &loose) else { continue };
        let noise = random_polynomial(&mut random, p, digits.map_or(0, |_| center.len()));
        let moved = center.add(&noise.rescaled(&prime, digits.unwrap_or(0), 0));
        let instance = Field::new(&prime, &moved.into())?;
        let [a, b] = [case % 3, case / 3 % 3].map(|kind| {
            let (a, digits) = (some_element(&mut random, p, &field), 1 + random.word() % 12);
            match kind {
                0 => a.with_precision(digits as usize).unwrap(),
                1 => field
                    .element_within(a.in_x().unwrap().clone(), Valuation::new(digits as i64, 2))
                    .unwrap(),
                _ => a,
            }
        });
        let [true_a, true_b] = [&a, &b].map(|a| some_instance(&mut random, a, &instance));
        for (number, operation) in operations.iter().enumerate() {
            let Ok(claim) = operation(&a, &b) else { continue };
            let truth = match number {
                6 => instance.element(a.in_x().unwrap().mul(b.in_x().unwrap())?)?,
                8 => true_a.mul(&true_a)?,
                _ => operation(&true_a, &true_b)?,
            };
            check_claims(&claim, &truth)?;
            checked += 1;
        }
    }
    assert!(checked > 500, "{checked}");
    Ok(())
}

#[test]
fn norms_and_inverses_where_x_is_barely_not_integral_agree_with_exact_ones() -> Result<()> {
    let random = &mut Random::seeded(9, "mirror");
    for (p, text) in [(3, "3*x^24 + 1"), (2, "4*x^27 + 4*x^5 + 1"), (5, "25*x^40 + 5*x^20 + 2")] {
        let field = field(p, text);
        for error in [1, 4, 30] {
            let exact = some_element(random, p, &field);
            let rough = exact.within(exact.valuation()? + error.into())?;
            let (norm, charpoly, truth) = (rough.norm()?, rough.charpoly()?, exact.charpoly()?);
            assert!(holds(field.prime(), &norm, &exact.norm()?) && !norm.value.is_zero());
            let agrees = |k| holds(field.prime(), &charpoly.coefficient(k), &truth.coefficient(k));
            assert!((0..field.degree()).all(agrees), "{text}");
            let (inverse, truth) = (rough.inverse()?, exact.inverse()?);
            assert_eq!(inverse.error_valuation(), truth.valuation()? + error.into());
            assert_eq!(inverse.in_x()?, truth.within(inverse.error_valuation())?.in_x()?);
        }
    }
    Ok(())
}

#[test]
fn products_and_inverses_keep_all_their_relative_precision() -> Result<()> {
    let field = field(3, "x^9 - 135");
    let a = field.element_within(field.uniformizer()?.in_x().unwrap().clone(), 10.into())?;
    assert_eq!(a.pow(&900.into())?.error_valuation(), Valuation::new(900 + 89 + 18, 9));
    assert_eq!(a.inverse()?.error_valuation(), Valuation::new(88, 9));
    let x = field.generator()?;
    assert_eq!(a.div(&x.add(&x.mul(&x)?)?)?.error_valuation(), Valuation::new(87, 9));
    Ok(())
}

#[test]
fn an_inexact_field_keeps_relative_precision_however_a_power_is_written() -> Result<()> {
    for (polynomial, error) in
        [("x^2 + 3 + O(3^20)", 39), ("3*x^2 + 1 + O(3^20)", 0), ("x - 3 + O(3^20)", 59)]
    {
        let field = field(3, polynomial);
        for power in [field.parse("x^40")?, field.element(parse("x^40"))?] {
            assert_eq!(power.error_valuation(), error.into(), "{polynomial}");
        }
    }
    Ok(())
}

#[test]
fn an_export_has_the_digits_that_a_wild_discriminant_calls_for() -> Result<()> {
    // 20 digits, 1 for the frame, and 7 for the discriminant's valuation of 31.
    assert!(field(2, "x^8 + 2").export(crate::text::Language::Sage)?.contains("Qp(p, 28)"));
    Ok(())
}

#[test]
fn a_field_does_not_need_its_discriminant() -> Result<()> {
    let field = field(2, "x^8 + O(2^3)*x + 2");
    assert_eq!(field.generator()?.valuation()?, Valuation::new(1, 8));
    assert!(matches!(field.analysis(), Err(Error::Precision(_))));
    Ok(())
}

#[test]
fn the_representative_does_not_depend_on_the_unknown_part() -> Result<()> {
    let mut random = Random::seeded(5, "field");
    for case in 0..60 {
        let (p, field) = some_field(&mut random, case, 8);
        let error = Valuation::new(case as i64 % 17 - 3, 3);
        let a = some_element(&mut random, p, &field);
        let a = field.element_within(a.in_x().unwrap().clone(), error)?;
        let other = some_instance(&mut random, &a, &field).in_x().unwrap().clone();
        assert_eq!(field.element_within(other, error)?.in_x().unwrap(), a.in_x().unwrap());
    }
    Ok(())
}

#[test]
fn a_constructed_field_has_the_papers_basis() -> Result<()> {
    let skewed = Generator::Element("t + t*pi + 3*pi^2".parse()?);
    for (theta, generator, digits) in [
        (Unramified::Cyclotomic(5), Generator::Sum, None),
        (Unramified::Cyclotomic(5), Generator::Sum, Some(1)),
        (Unramified::Cyclotomic(5), skewed, None),
        (Unramified::Degree(2), Generator::Random, Some(9)),
        (Unramified::RootOfUnity(8), Generator::Sum, None),
    ] {
        let construction = Construction::new(3u8).unramified(theta).generator(generator);
        let tower = construction.eisenstein(Eisenstein::Random(3)).seed(1).build()?;
        let field = Field::from_tower(tower, digits)?;
        let (theta, pi, f) = (field.theta()?, field.pi()?, field.residue_degree());
        assert_eq!(pi.valuation()?, Valuation::new(1, 3));
        for (position, vector) in field.orthogonal_basis()?.enumerate() {
            let (valuation, vector) = vector?;
            assert_eq!(vector.valuation()?, valuation);
            let product =
                theta.pow(&(position % f).into())?.mul(&pi.pow(&(position / f).into())?)?;
            assert!(product.equals(&vector)?);
            let coordinates = vector.coordinates()?;
            for (k, c) in coordinates.iter().enumerate() {
                let truth = Padic { value: u8::from(k == position).into(), precision: None };
                assert_eq!(*c, truth);
            }
            assert!(field.from_coordinates(&coordinates)?.equals(&vector)?);
        }
    }
    Ok(())
}

#[test]
fn refusals_name_their_cause() -> Result<()> {
    let message = |result: Result<Element>| result.unwrap_err().to_string();
    let reducible = Field::new(&5u8.into(), &parse("(x^2 + 1)*(x^3 + 5)").into());
    assert!(reducible.unwrap_err().to_string().contains("degrees 1, 1, 3"));
    let (gauss, other) = (field(3, "x^2 + 1"), field(3, "x^2 + 3"));
    let (x, huge) = (gauss.generator()?, IBig::from(10).pow(30));
    assert!(message(x.add(&other.generator()?)).contains("different fields"));
    assert!(x.equals(&field(3, "2*x^2 + 2").generator()?)?);
    assert!(message(x.sub(&x)?.inverse()).contains("zero"));
    assert!(message(other.generator()?.inverse()?.residue()).contains("-1/2"));

    assert_eq!(x.pow(&huge)?.in_x().unwrap(), &Polynomial::one());
    let grows = gauss.element(parse("x + 1"))?;
    assert!(matches!(grows.pow(&huge), Err(Error::Limit(_))));
    assert_eq!(grows.with_precision(5)?.pow(&huge)?.precision_in_x().unwrap(), Some(5));
    let shrinks = other.generator()?.with_precision(5)?;
    assert!(matches!(shrinks.pow(&huge), Err(Error::Limit(_))));
    assert!(message(x.pow(&(IBig::ONE << (1 << 20)))).contains("exponent"));
    let unknown = shrinks.sub(&shrinks)?;
    assert!(matches!(unknown.inverse(), Err(Error::Precision(_))));
    assert!(matches!(shrinks.equals(&shrinks), Err(Error::Precision(_))));
    Ok(())
}
