//! The two forms against each other, the tower of any field, and the field of one factor.

use dashu_int::{IBig, UBig};

use super::{field, holds, some_element, some_field, valuation_by_resultant};
use crate::arith::int::random::Random;
use crate::construct::{Construction, Eisenstein, Generator, Unramified};
use crate::field::{Element, Field, Form, Working};
use crate::om::tests::{parse, random_polynomial};
use crate::{Bivariate, Error, Polynomial, Remedy, Result, Valuation, analyze};

/// The two agree as far as they are known, which is at least to this valuation.
#[track_caller]
pub(crate) fn assert_close(a: &Element, b: &Element, least: i32) {
    let difference = a - b;
    assert!(difference.error_valuation() >= least.into(), "only {difference} in {:?}", a.field());
    match difference.valuation() {
        Ok(v) => assert!(v.is_infinite(), "{a} is not {b} in {:?}", a.field()),
        Err(error) => assert!(matches!(error, Error::Precision(_)), "{error}"),
    }
}

/// Every kind of H, G and generator, with F exact and not.
pub(crate) fn constructed() -> Vec<Field> {
    let with_t = || Eisenstein::Polynomial("x^3 + 3*t*x + 3*t^2 + 6".parse().unwrap());
    let given = |text: &str| Generator::Element(text.parse().unwrap());
    let cases = [
        (2u8, Unramified::Cyclotomic(5), Eisenstein::Random(4), Generator::Sum, None),
        (2, Unramified::Cyclotomic(11), Eisenstein::Random(6), Generator::Sum, Some(25)),
        (2, Unramified::Cyclotomic(67), Eisenstein::Random(5), Generator::Sum, None),
        (2, Unramified::RootOfUnity(9), Eisenstein::Random(2), given("3*t - pi"), Some(20)),
        (3, Unramified::Cyclotomic(5), Eisenstein::Random(3), given("3*t + 9*pi"), Some(20)),
        (3, Unramified::Cyclotomic(5), Eisenstein::Random(3), given("t + pi^2"), None),
        (3, Unramified::Degree(4), with_t(), Generator::Sum, Some(21)),
        (3, Unramified::Degree(3), with_t(), Generator::Random, None),
        (3, Unramified::RootOfUnity(13), with_t(), Generator::Sum, None),
        (3, Unramified::RootOfUnity(80), Eisenstein::Random(1), Generator::Sum, None),
        (5, Unramified::Trivial, Eisenstein::Random(5), Generator::Sum, Some(30)),
        (5, Unramified::Cyclotomic(2), Eisenstein::Random(4), Generator::Sum, None),
        (7, Unramified::Trivial, Eisenstein::Random(1), Generator::Sum, None),
    ];
    let build = |(p, theta, pi, generator, digits)| {
        let choices = Construction::new(p).unramified(theta).eisenstein(pi).generator(generator);
        Field::from_tower(choices.seed(3).build().unwrap(), digits).unwrap()
    };
    cases.map(build).into()
}

pub(crate) fn some_rows(random: &mut Random, field: &Field) -> Bivariate {
    let p = u64::try_from(field.prime()).unwrap();
    let row = |_| random_polynomial(random, p, field.residue_degree());
    Bivariate::new((0..field.ramification_index()).map(row).collect())
}

/// By Horner's rule, one product for each coefficient.
fn at(a: &Polynomial, x: &Element) -> Element {
    let constant = |c| x.field().exact(Polynomial::constant(c));
    a.coefficients().rev().fold(constant(0.into()), |sum, c| sum * x + constant(c))
}

fn at_both(a: &Bivariate, theta: &Element, pi: &Element) -> Element {
    let zero = pi.field().exact(Polynomial::default());
    a.coefficients().iter().rev().fold(zero, |sum, row| sum * pi + at(row, theta))
}

#[test]
fn a_constructed_field_converts_as_its_generators_say() -> Result<()> {
    let random = &mut Random::seeded(1, "towers");
    for field in constructed() {
        let (tower, exact) = (field.construction().unwrap(), Valuation::INFINITY);
        assert_eq!(field.frame()?, field.analysis()?.factors()[0].frame(), "{field:?}");
        let (theta, pi) = tower.generators(40)?;
        let [theta, pi] =
            [theta, pi].map(|a| field.element(a).unwrap().with_precision(40).unwrap());
        let rows = some_rows(random, &field);
        let (a, truth) = (field.tower_element(&rows, exact)?, at_both(&rows, &theta, &pi));
        assert!(a.is_exact() && a.form() == Form::Tower);
        assert_close(&a.in_form(Form::X)?, &truth, 20);
        assert_close(&a.within(33.into())?.in_form(Form::X)?, &truth, 33);
        assert_close(&truth.in_form(Form::Tower)?, &a, 35);
        assert_eq!(a.valuation()?, truth.valuation()?);
        assert!(a.residue()?.equals(&truth.residue()?)?);
        assert!(a.precision_in_x().unwrap().is_none_or(|digits| digits >= 20));

        let b = field.element(random_polynomial(random, 3, field.degree()))?;
        assert_close(&(&a * &b), &(&truth * &b), 20);
        assert_close(&(&a - &b), &(&truth - &b), 20);
        assert_close(&(&b / &a * &a), &b, 15);
        let p = field.prime();
        for (claim, truth) in [(a.norm()?, truth.norm()?), (a.trace()?, truth.trace()?)] {
            assert!(claim.precision.is_none_or(|digits| digits >= 20));
            assert!(holds(p, &claim, &truth) || holds(p, &truth, &claim), "{field:?}");
        }
    }
    Ok(())
}

#[test]
fn frobenius_is_an_automorphism_that_fixes_pi_and_powers_the_roots_of_unity() -> Result<()> {
    let random = &mut Random::seeded(2, "towers");
    let given = [field(2, "x^5 + x^2 + 1"), field(3, "x^2 + 9"), field(5, "x^3 - 5")];
    for field in constructed().into_iter().chain(given) {
        let p = IBig::from(field.prime().clone());
        let [a, b] = [0, 1]
            .map(|_| field.tower_element(&some_rows(random, &field), Valuation::INFINITY).unwrap());
        let lift = a.teichmuller(12)?;
        assert!(lift.residue()?.equals(&a.residue()?)?);
        assert_close(&lift.pow(&p.pow(field.residue_degree()))?, &lift, 12);
        assert_close(&a.in_form(Form::X)?.teichmuller(3)?, &lift, 3);
        if field.construction().is_some_and(|tower| tower.eisenstein().involves_t()) {
            assert!(a.frobenius().unwrap_err().to_string().contains("no t in G"));
            continue;
        }
        assert_close(&(&a * &b).frobenius()?, &(a.frobenius()? * b.frobenius()?), 20);
        assert_close(&field.pi()?.frobenius()?, &field.pi()?, 20);
        assert_close(&lift.frobenius()?, &lift.pow(&p)?, 12);
    }
    Ok(())
}

#[test]
fn any_field_has_a_tower_that_no_precision_changes() -> Result<()> {
    let random = &mut Random::seeded(3, "towers");
    for case in 0..48 {
        let (p, field) = some_field(random, case, 12);
        let again = Field::new(field.prime(), field.defining_polynomial())?;
        let (h, g) = (field.unramified(1)?, field.eisenstein(30)?);
        assert_eq!(
            analyze(field.prime(), &h.clone().into())?.factors()[0].residue_degree(),
            field.residue_degree()
        );
        assert!(field.pi()?.equals(&field.uniformizer()?)?);
        let in_x = |a: Element| a.within(30.into()).unwrap().in_form(Form::X).unwrap();
        let (theta, pi) = (in_x(field.theta()?), in_x(field.pi()?));
        let zero = field.exact(Polynomial::default());
        assert_close(&at(&h, &theta), &zero, 30);
        assert_close(&at_both(&g, &theta, &pi).within(30.into())?, &zero, 30);
        assert_close(&again.theta()?.within(3.into())?, &theta, 3);

        let a = some_element(random, p, &field);
        let (rows, error) = a.within(25.into())?.rows()?;
        assert_eq!(error, 25.into());
        assert_close(&at_both(&rows, &theta, &pi).within(error)?, &a, 10);
        assert_close(&field.tower_element(&rows, error)?, &a, 25);
    }
    Ok(())
}

#[test]
fn the_tower_of_an_inexact_field_holds_for_each_polynomial_within_it() -> Result<()> {
    let loose = field(3, "x^4 - 3*x^2 + 18 + O(3^12)");
    assert!(matches!(loose.eisenstein(20), Err(Error::Precision(_))));
    let (g, theta) = (loose.eisenstein(8)?, loose.theta()?.in_form(Form::X)?);
    for k in 0..9 {
        let instance = field(3, &format!("x^4 - 3*x^2 + 18 + {k}*3^12"));
        assert_eq!(instance.eisenstein(8)?, g);
        let claim =
            instance.element_within(theta.in_x().unwrap().clone(), theta.error_valuation())?;
        assert_close(&claim, &instance.theta()?, 8);
    }
    Ok(())
}

#[test]
fn the_field_of_a_factor_keeps_valuations_exact() -> Result<()> {
    let random = &mut Random::seeded(4, "towers");
    for (p, text) in [
        (5u8, "x^2 + 1"),
        (2, "(x^3 - x - 8)*(x^2 - 17)^2"),
        (3, "9*x^5 + x^2 - 6"),
        (2, "x^6 - 17"),
    ] {
        let (prime, whole) = (UBig::from(p), parse(text));
        let analysis = analyze(&prime, &whole.clone().into())?;
        for (k, lifted) in analysis.factor_polynomials(300)?.into_iter().enumerate() {
            let (field, near) = (
                Field::from_factor(&analysis, k + 1)?,
                Field::new(&prime, &lifted.clone().into())?,
            );
            let a = lifted
                .truncated(&prime, 45)
                .add(&random_polynomial(random, p.into(), 2).rescaled(&prime, 60, 0));
            let (own, other) = (field.element(a.clone())?, near.element(a)?);
            assert_eq!(own.valuation()?, valuation_by_resultant(&other), "{text}");
            assert!(field.element(whole.clone())?.valuation()?.is_infinite());
            assert!((own.inverse()? * &own).equals(&field.exact(Polynomial::one()))?);
            assert!(own.precision_in_x().unwrap().is_none_or(|digits| digits > 45));
        }
        assert!(Field::from_factor(&analysis, 9).unwrap_err().to_string().contains("no factor 9"));
    }
    Ok(())
}

#[test]
fn a_computation_gets_the_digits_that_its_result_needs() -> Result<()> {
    for field in [field(3, "x^9 - 135"), field(3, "3*x^4 + 1"), constructed().remove(2)] {
        let compute = |at: &Working<'_>| {
            let a = at.add(&field.theta()?, &field.generator()?)?;
            let small = at.sub(&at.mul(&a, &at.inverse(&a)?)?, &field.parse("1 + p^30")?)?;
            at.inverse(&small)
        };
        let found = field.evaluate(Some(10), Some(Form::X), compute)?;
        assert!(found.precision_in_x().unwrap() >= Some(10));
        assert_close(&found, &field.parse("-1/p^30")?, 10);
    }
    Ok(())
}

#[test]
fn powers_traces_and_norms_gain_digits() -> Result<()> {
    assert_eq!(field(3, "x^2 - 3").parse("(1 + x + O(3^6))^27")?.error_valuation(), 9.into());
    let a = field(2, "x^4 - 2").parse("1 + x + O(2^6)")?;
    assert_eq!((a.trace()?.precision, a.norm()?.precision), (Some(8), Some(8)));
    Ok(())
}

#[test]
fn a_large_tower_is_used_without_its_polynomial() -> Result<()> {
    let choices = Construction::new(2u8).unramified(Unramified::Cyclotomic(1019));
    let field =
        Field::from_tower(choices.eisenstein(Eisenstein::Random(600)).seed(1).build()?, Some(3))?;
    let (theta, pi) = (field.theta()?, field.pi()?);
    assert!(theta.pow(&1019.into())?.equals(&field.exact(Polynomial::one()))?);
    assert_eq!(pi.pow(&601.into())?.valuation()?, Valuation::new(601, 600));
    let dense =
        field.tower_element(&some_rows(&mut Random::seeded(5, "towers"), &field), 3.into())?;
    assert_eq!(dense.in_form(Form::X).unwrap_err().remedy(), Some(Remedy::TowerForm));
    assert!(matches!((dense.in_x(), dense.precision_in_x()), (Err(Error::Limit(_)), Err(_))));
    Ok(())
}
