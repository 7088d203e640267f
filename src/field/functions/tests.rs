//! The functions against their series and identities, exhaustive search, and changes of precision.

use dashu_int::IBig;
use dashu_ratio::RBig;

use crate::arith::int::random::Random;
use crate::field::tests::towers::{assert_close, constructed, some_rows};
use crate::field::tests::{field, some_element, some_field, some_instance};
use crate::field::{Element, Field, Form};
use crate::om::tests::random_polynomial;
use crate::{Error, PadicPolynomial, Polynomial, Remedy, Result, Valuation, analyze};

fn number(field: &Field, c: impl Into<RBig>) -> Element {
    field.exact(Polynomial::constant(c.into()))
}

/// Fields of every source, with elements that are not zero in either form.
fn cases(random: &mut Random, count: usize) -> Vec<[Element; 2]> {
    let mut found = Vec::new();
    for case in 0..count {
        let (p, field) = some_field(random, case, 8);
        found.push([0, 1].map(|_| some_element(random, p, &field)));
    }
    for field in constructed().into_iter().filter(|field| field.degree() < 100) {
        let a = field.tower_element(&some_rows(random, &field), Valuation::INFINITY).unwrap();
        found.push([a, some_element(random, 3, &field)]);
    }
    let split = analyze(&2u8.into(), &"(x^4 - 2)*(x - 1) + 64".parse().unwrap()).unwrap();
    let wild = [field(3, "x^6 + x^3 + 1"), field(2, "x^8 + 1"), field(2, "x^12 + 2*x^6 + 4")];
    for field in wild.into_iter().chain([1, 2].map(|k| Field::from_factor(&split, k).unwrap())) {
        found.push([0, 1].map(|_| some_element(random, 2, &field)));
    }
    found.retain(|pair| pair.iter().all(|a| !a.is_exact_zero().unwrap()));
    found
}

/// a times the power of π that gives it this value.
fn with_value(a: &Element, value: i64) -> Result<Element> {
    a.mul(&a.field().uniformizer()?.within(200.into())?.pow(&(value - a.floor()?.unwrap()).into())?)
}

#[test]
fn log_and_exp_are_their_series() -> Result<()> {
    let random = &mut Random::seeded(1, "functions");
    for [a, _] in cases(random, 12).into_iter().filter(|[a, _]| a.field().degree() < 13) {
        let field = a.field();
        let x = with_value(&a.within(60.into())?, field.radius() + field.e())?;
        let (mut power, mut term) = (number(field, 1), number(field, 1));
        let (mut log, mut exp) = (number(field, 0), number(field, 1));
        for k in 1..40 {
            (power, term) = (&power * &x, &term * &x / number(field, k));
            (log, exp) = (log - &power / number(field, k), exp + &term);
        }
        assert_close(&field.at(15).log(&(number(field, 1) - &x))?, &log, 15);
        assert_close(&field.at(15).exp(&x)?, &exp, 15);
    }
    Ok(())
}

#[test]
fn log_takes_products_to_sums_and_exp_undoes_it() -> Result<()> {
    let random = &mut Random::seeded(2, "functions");
    for (case, [a, b]) in cases(random, 24).into_iter().enumerate() {
        let (field, digits) = (a.field(), [1, 7, 30, 130][case % 4]);
        let product = a.within(190.into())? * &b;
        let sum = field.at(digits).log(&a)? + field.at(digits).log(&b)?;
        assert_close(&field.at(digits).log(&product)?, &sum, digits as i32);
        let x = with_value(&a.within(190.into())?, field.radius() + 1)?;
        let x = x.within((digits as i32 + 1).into())?;
        let back = x.exp()?.log()?;
        assert_eq!(back.error_valuation(), x.error_valuation());
        assert_close(&back, &x, digits as i32);
    }
    Ok(())
}

#[test]
fn a_root_is_the_same_at_every_precision_and_in_either_form() -> Result<()> {
    let random = &mut Random::seeded(3, "functions");
    for (case, [a, _]) in cases(random, 36).into_iter().enumerate() {
        let (field, a) = (a.field(), with_value(&a.within(90.into())?, case as i64 % 5 - 1)?);
        for n in [2, [3, 4, 6, 5, 9, 8, 1][case % 7]] {
            let power = a.pow(&n.into())?;
            let root = power.nth_root(n)?;
            let lost = field.lost_in_root(n);
            assert_eq!(root.relative_precision(), power.relative_precision().map(|r| r - lost));
            assert_close(&root.pow(&n.into())?, &power, 40);
            let rough = power.relative_to(power.held_form(), lost + field.radius() + 1)?;
            assert_close(&field.wrap(Form::X, rough).nth_root(n)?, &root, -1);
            for form in [Form::X, Form::Tower] {
                assert_close(&power.in_form(form)?.nth_root(n)?, &root, 40);
            }
            assert!(n % 2 == 1 || power.is_square()?);
        }
    }
    Ok(())
}

/// The units modulo π^count, by their digits.
fn units(field: &Field, count: i64) -> Result<Vec<Element>> {
    let (p, f) = (u64::try_from(field.prime()).unwrap(), field.residue_degree() as u32);
    let (theta, pi) = (field.theta()?.within(9.into())?, field.pi()?.within(9.into())?);
    let mut all = vec![number(field, 0)];
    for place in 0..count * i64::from(f) {
        let step =
            theta.pow(&(place % i64::from(f)).into())? * pi.pow(&(place / i64::from(f)).into())?;
        let moved = |a: &Element| (0..p).map(|c| a + &step * number(field, c)).collect::<Vec<_>>();
        all = all.iter().flat_map(moved).collect();
    }
    all.retain(|a| a.floor() == Ok(Some(0)));
    Ok(all)
}

#[test]
fn the_powers_are_as_many_as_the_index_formula_says() -> Result<()> {
    // The n-th powers have the index |μ_n|·p^(degree·v(n)) among the units.
    let table = [
        (2, "x", 2, 4),
        (2, "x", 8, 16),
        (2, "x^2 + 1", 4, 64),
        (2, "x^3 - 2", 2, 16),
        (2, "x^2 + 3", 2, 8),
        (2, "x^2 + x + 1", 6, 24),
        (3, "x^2 + 3", 3, 27),
        (3, "x^2 - 3", 6, 18),
        (3, "x^3 - 3", 3, 27),
        (7, "x^2 + 1", 4, 4),
    ];
    for (p, polynomial, n, index) in table {
        let field = field(p, polynomial);
        let lost = field.lost_in_root(n);
        let all = units(&field, if lost == 0 { 1 } else { lost + field.radius() + 1 })?;
        let mut powers = 0;
        for a in &all {
            match a.nth_root(n) {
                Ok(root) => assert_close(&root.pow(&n.into())?, a, 8),
                Err(error) => assert_eq!(error.remedy(), Some(Remedy::Extend), "{error}"),
            }
            powers += usize::from(a.nth_root(n).is_ok());
            assert!(n != 2 || a.is_square()? == a.sqrt().is_ok());
        }
        assert_eq!(powers * index, all.len(), "{polynomial} at {p}");
    }
    Ok(())
}

#[test]
fn no_change_within_the_precision_changes_a_claimed_digit() -> Result<()> {
    let (random, mut claims) = (&mut Random::seeded(4, "functions"), 0);
    for case in 0..150 {
        let (p, own) = some_field(random, case % 30, 6);
        let (mut given, mut other) = (own.clone(), own.clone());
        if case % 2 == 1 {
            let (center, digits) = (own.polynomial().monic(), 3 + case as i64 % 23);
            let known = vec![Some(digits); own.degree()];
            let ball = PadicPolynomial::new(center.clone(), own.prime(), known);
            let Ok(ball) = Field::new(own.prime(), &ball) else { continue };
            let change =
                random_polynomial(random, p, own.degree()).rescaled(own.prime(), digits, 0);
            (given, other) = (ball, Field::new(own.prime(), &center.add(&change).into())?);
        }
        let a = some_element(random, p, &own);
        let a = [a.clone(), &a * &a, a * number(&own, p).pow(&2.into())?][case / 2 % 3].clone();
        let Some(value) = a.floor()? else { continue };
        let error = own.valuation(Some(value + 1 + (random.word() % (6 * own.e() as u64)) as i64));
        let a = given.element_within(a.in_x().unwrap().clone(), error)?;
        let instance = some_instance(random, &a, &other);
        let functions: [fn(&Element) -> Result<Element>; 4] =
            [Element::log, Element::exp, Element::sqrt, |a| a.nth_root(3)];
        for function in functions {
            match (function(&a), function(&instance.within(90.into())?)) {
                (Err(Error::Precision(_)), _) => {}
                (Ok(claim), Ok(truth)) => {
                    let (center, error) = (claim.in_x().unwrap().clone(), claim.error_valuation());
                    assert_close(&other.element_within(center, error)?, &truth, -99);
                    claims += 1;
                }
                (claim, truth) => assert_eq!(claim.unwrap_err(), truth.unwrap_err()),
            }
        }
    }
    assert!(claims > 200, "{claims}");
    Ok(())
}

#[test]
fn the_rules_of_precision_are_sharp() -> Result<()> {
    let shown = |p, polynomial, a, function: fn(&Element) -> Result<Element>| {
        Ok::<_, Error>(function(&field(p, polynomial).parse(a)?)?.error_valuation().to_string())
    };
    assert_eq!(shown(2, "x^8 - 2", "1 + O(x)", Element::log)?, "-2");
    assert_eq!(shown(3, "x^3 - 3", "x + 3 + O(3^5)", Element::log)?, "14/3");
    assert_eq!(shown(3, "x^2 - 3", "O(3)", Element::exp)?, "1");
    assert_eq!(shown(2, "x", "68 + O(2^5)", Element::sqrt)?, "3");
    assert_eq!(shown(3, "x^2 - 3", "1 + O(x^3)", |a| a.nth_root(3))?, "1/2");
    for (p, polynomial, a, n) in
        [(2, "x", "1 + O(4)", 2), (3, "x^2 + 3", "1 + O(x^3)", 3), (5, "x", "O(5^9)", 2)]
    {
        assert!(matches!(field(p, polynomial).parse(a)?.nth_root(n), Err(Error::Precision(_))));
    }
    assert_eq!(field(2, "x").parse("3 + O(4)")?.is_square(), Ok(false));
    assert!(matches!(field(2, "x").parse("O(2)")?.exp(), Err(Error::Precision(_))));
    Ok(())
}

#[test]
fn short_results_are_exact_and_the_chosen_root_is_pinned() -> Result<()> {
    let roots = [
        (5, "x", "4", 2, "2"),
        (3, "x", "4", 2, "-2"),
        (2, "x", "9/100", 2, "-3/10"),
        (7, "x", "10^60", 2, "1000000000000000000000000000000"),
        (5, "x", "-8", 3, "-2"),
        (2, "x^2 - 2", "2", 2, "x"),
        (2, "x^2 + 1", "-1", 2, "-x"),
        (3, "x^4 - 3*x^2 + 18", "(x + 1)^2", 2, "x + 1"),
        (3, "x^2 - 3", "0", 7, "0"),
    ];
    for (p, polynomial, a, n, root) in roots {
        assert_eq!(field(p, polynomial).parse(a)?.nth_root(n)?.to_string(), root);
    }
    let cyclotomic = field(3, "x^6 + x^3 + 1");
    for a in ["1", "-9", "x", "-x^4/3", "1 + 2*x^3"] {
        assert!(cyclotomic.parse(a)?.log()?.is_exact_zero()?, "{a}");
    }
    assert_eq!(cyclotomic.parse("1 + 3^50")?.log()?.error_valuation(), 70.into());
    assert_eq!(cyclotomic.parse("0")?.exp()?.to_string(), "1");
    for refused in [cyclotomic.parse("0")?.log(), cyclotomic.parse("1 + 2*x^3")?.exp()] {
        assert!(matches!(refused, Err(Error::Invalid(_))));
    }
    Ok(())
}

#[test]
fn an_expansion_sums_to_its_element() -> Result<()> {
    let random = &mut Random::seeded(5, "functions");
    for [a, _] in cases(random, 18).into_iter().filter(|[a, _]| a.field().degree() < 25) {
        let (field, expansion) = (a.field(), a.expansion()?);
        let (pi, mut sum) = (field.pi()?.within(60.into())?, number(field, 0));
        assert_eq!(expansion.digits.len() as i64, field.default_digits() as i64 * field.e());
        assert!(!expansion.digits[0].is_zero());
        for digit in expansion.digits.iter().rev() {
            assert!(
                digit.len() <= field.residue_degree()
                    && *digit == digit.truncated(field.prime(), 1)
            );
            sum = sum * &pi
                + field.tower_element(&crate::Bivariate::new(vec![digit.clone()]), 60.into())?;
        }
        let rest = &a / pi.pow(&IBig::from(expansion.start))? - sum;
        assert!(rest.floor()? >= Some(expansion.digits.len() as i64), "{field:?}");
    }
    Ok(())
}

#[test]
fn a_minimal_polynomial_has_the_degree_of_its_subfield() -> Result<()> {
    let degree = |a: &Element| a.minpoly().map(|minpoly| minpoly.len() - 1);
    let octic = field(2, "x^8 - 2");
    for (a, truth) in [("x^4 + 3", 2), ("x^6 - x^2", 4), ("7", 1), ("x + O(2^9)", 8)] {
        assert_eq!(degree(&octic.parse(a)?), Ok(truth));
    }
    assert!(matches!(degree(&octic.parse("x^2 + O(2^9)")?), Err(Error::Precision(_))));
    for field in constructed().into_iter().filter(|field| field.degree() < 25) {
        assert_eq!(degree(&field.theta()?), Ok(field.residue_degree()));
        assert_eq!(degree(&field.generator()?), Ok(field.degree()));
    }
    // Over Q_5, x^4 + 1 is (x^2 − i)(x^2 + i).
    let analysis = analyze(&5u8.into(), &"x^4 + 1".parse()?)?;
    for k in [1, 2] {
        let square = Field::from_factor(&analysis, k)?.parse("x^2")?;
        let minpoly = square.minpoly()?;
        assert_eq!(minpoly.len(), 2);
        assert_close(
            &number(square.field(), -minpoly.coefficient(0).value).within(20.into())?,
            &square,
            20,
        );
    }
    Ok(())
}
