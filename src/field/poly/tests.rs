//! Roots and factors against exhaustive search, products, norms, and changes within the precision.

use super::FactorOver;
use crate::arith::int::random::Random;
use crate::construct::{Construction, Eisenstein, Unramified};
use crate::field::tests::{field, some_element, some_field, some_instance};
use crate::field::{Element, Field};
use crate::number::polynomial::Polynomial;
use crate::om::tests::{parse, random_field, random_polynomial};
use crate::{Error, Result, Valuation, analyze};

fn over(field: &Field, g: &Polynomial) -> Vec<Element> {
    g.coefficients().map(|c| field.exact(Polynomial::constant(c))).collect()
}

fn written(field: &Field, coefficients: &[&str]) -> Vec<Element> {
    coefficients.iter().map(|text| field.parse(text).unwrap()).collect()
}

fn product(a: &[Element], b: &[Element]) -> Vec<Element> {
    let mut product = vec![a[0].field().integer(0); a.len() + b.len() - 1];
    for (i, a) in a.iter().enumerate() {
        b.iter().zip(&mut product[i..]).for_each(|(b, c)| *c = &*c + &(a * b));
    }
    product
}

fn value_at(g: &[Element], y: &Element) -> Element {
    g.iter().rev().fold(y.field().integer(0), |sum, c| &(&sum * y) + c)
}

/// As far as both are known.
fn agree(a: &Element, b: &Element) -> bool {
    matches!(a.equals(b), Ok(true) | Err(Error::Precision(_)))
}

fn all_agree(a: &[Element], b: &[Element]) -> bool {
    a.len() == b.len() && a.iter().zip(b).all(|(a, b)| agree(a, b))
}

fn shapes(factors: &[FactorOver]) -> Vec<(usize, usize, usize)> {
    factors
        .iter()
        .map(|factor| (factor.ramification_index(), factor.residue_degree(), factor.multiplicity()))
        .collect()
}

fn some_polynomial(random: &mut Random, p: u64, field: &Field, degree: usize) -> Vec<Element> {
    let mut g: Vec<_> = (0..=degree).map(|_| some_element(random, p, field)).collect();
    if g[degree].is_exact_zero().unwrap() {
        g[degree] = field.exact(Polynomial::one());
    }
    g
}

/// The factors multiply back, fewer digits give the same ones, and the roots are the linear ones.
fn check(field: &Field, g: &[Element]) -> Result<Vec<FactorOver>> {
    let (factors, short, roots) = (field.factor(g, 40)?, field.factor(g, 2)?, field.roots(g, 9)?);
    assert_eq!(shapes(&factors), shapes(&short));
    let mut all = g[g.len() - 1..].to_vec();
    for (factor, short) in factors.iter().zip(&short) {
        assert!(all_agree(factor.coefficients(), short.coefficients()), "{g:?}");
        assert!(factor.coefficients().iter().all(|c| c.error_valuation() >= 40.into()));
        all = (0..factor.multiplicity()).fold(all, |all, _| product(&all, factor.coefficients()));
    }
    assert!(all_agree(&all, g), "{g:?} over {}", field.polynomial());
    assert_eq!(roots.len(), factors.iter().filter(|factor| factor.degree() == 1).count());
    for ((root, times), factor) in roots.iter().zip(&factors) {
        assert!(agree(&root.neg()?, &factor.coefficients()[0]) && *times == factor.multiplicity());
    }
    Ok(factors)
}

#[test]
fn factors_multiply_back() -> Result<()> {
    let random = &mut Random::seeded(1, "factors");
    for case in 0..60 {
        let (p, field) = some_field(random, case, 6);
        let [a, b] = [1 + case % 4, 1 + case % 3].map(|n| some_polynomial(random, p, &field, n));
        check(&field, &product(&a, &b))?;
        // Nearly a square, which makes for a deep tree; then truly one.
        let mut close = product(&a, &a);
        close[0] = &close[0] + &field.pi()?.pow(&(3 + case % 17).into())?;
        check(&field, &close)?;
        if case % 4 < 2 && p < 9 {
            let factors = check(&field, &product(&product(&a, &a), &b))?;
            assert!(factors.iter().any(|factor| factor.multiplicity() > 1));
        }
    }
    Ok(())
}

#[test]
fn over_the_rationals_it_is_the_analysis() -> Result<()> {
    let random = &mut Random::seeded(2, "factors");
    for case in 0..90 {
        let p = [2, 3, 5][case % 3];
        let g = random_field(random, p, 8).mul(&random_polynomial(random, p, 2 + case % 5))?;
        let Ok(analysis) = analyze(&p.into(), &g.clone().into()) else { continue };
        let field = Field::rationals(&p.into())?;
        let factors = field.factor(&over(&field, &g), 30)?;
        let shape =
            |f: &crate::Factor| (f.ramification_index(), f.residue_degree(), f.multiplicity());
        assert_eq!(shapes(&factors), analysis.factors().iter().map(shape).collect::<Vec<_>>());
        for expected in analysis.factor_polynomials(40)? {
            let expected = over(&field, &expected).into_iter().map(|c| c.within(40.into()));
            let expected = expected.collect::<Result<Vec<_>>>()?;
            let is_it = |f: &FactorOver| all_agree(f.coefficients(), &expected);
            assert!(factors.iter().any(is_it), "{g} at {p}");
        }
    }
    Ok(())
}

/// K ⊗ L is the same algebra over either field, so both give the same fields over Q_p.
#[test]
fn composita_are_symmetric() -> Result<()> {
    let random = &mut Random::seeded(3, "factors");
    for case in 0..40 {
        let [(_, a), (_, b)] = [case, case + 6].map(|case| some_field(random, case, 8));
        let composita = |k: &Field, l: &Field| -> Result<Vec<_>> {
            let factors = check(k, &over(k, l.polynomial()))?;
            let shape = |g: &FactorOver| {
                (
                    g.ramification_index() * k.ramification_index(),
                    g.residue_degree() * k.residue_degree(),
                )
            };
            let mut all: Vec<_> = factors.iter().map(shape).collect();
            all.sort_unstable();
            Ok(all)
        };
        assert_eq!(composita(&a, &b)?, composita(&b, &a)?);
    }
    Ok(())
}

/// The classes modulo π^depth, by every digit in turn, at which an integral g has that value.
fn search(field: &Field, g: &[Element], digits: &[Element], depth: i64) -> Result<Vec<Element>> {
    let mut classes = vec![field.integer(0)];
    for k in 0..depth {
        let power = field.uniformizer()?.pow(&k.into())?;
        let finer =
            classes.iter().flat_map(|a| digits.iter().map(|d| d * &power).map(move |d| a + &d));
        classes = finer.filter(|a| value_at(g, a).floor().unwrap().is_none_or(|v| v > k)).collect();
    }
    Ok(classes)
}

#[test]
fn roots_are_those_of_an_exhaustive_search() -> Result<()> {
    let (random, mut total) = (&mut Random::seeded(4, "roots"), 0);
    let fields = [(2, "x^2+2x+2", "0 1"), (3, "x^2+3", "0 1 2"), (2, "x^2+x+1", "0 1 x x+1")];
    for (p, text, digits) in fields.into_iter().cycle().take(60) {
        let field = field(p, text);
        let mut draw = |_| field.element(random_polynomial(random, p, 2));
        let mut g = (0..3).map(&mut draw).collect::<Result<Vec<_>>>()?;
        g.push(field.exact(Polynomial::one()));
        let slope = [g[1].clone(), &g[2] + &g[2], field.parse("3")?];
        let (roots, depth) = (field.roots(&g, 9)?, 7);
        let is_simple =
            |a: &Element| value_at(&slope, a).floor().unwrap().is_some_and(|v| 2 * v < depth);
        let classes =
            search(&field, &g, &written(&field, &digits.split(' ').collect::<Vec<_>>()), depth)?;
        // By Hensel's lemma each such root has q^v(g′) classes, and each such class has a root.
        let size = |a: &Element| {
            let value = value_at(&slope, a).floor().unwrap().unwrap() as usize;
            (p as usize).pow((value * field.residue_degree()) as u32)
        };
        let expected: usize =
            roots.iter().map(|root| &root.0).filter(|a| is_simple(a)).map(size).sum();
        assert_eq!(classes.iter().filter(|a| is_simple(a)).count(), expected, "{g:?}");
        total += roots.len();
    }
    assert!(total > 30);
    Ok(())
}

#[test]
fn no_claimed_digit_depends_on_what_is_unknown() -> Result<()> {
    let (random, mut answered) = (&mut Random::seeded(5, "factors"), 0);
    for case in 0..90 {
        let (p, field) = some_field(random, case, 4);
        let [a, b] = [1 + case % 2, 1 + case % 3].map(|n| some_polynomial(random, p, &field, n));
        let mut blur = |c: &Element| c.within((6 + (random.word() % 12) as i32).into());
        let g = product(&a, &b).iter().map(&mut blur).collect::<Result<Vec<_>>>()?;
        let Some(claimed) = (1..20).rev().find_map(|digits| field.factor(&g, digits).ok()) else {
            continue;
        };
        answered += 1;
        for _ in 0..3 {
            let instance: Vec<_> = g.iter().map(|c| some_instance(random, c, &field)).collect();
            let factors = field.factor(&instance, 25)?;
            assert_eq!(shapes(&factors), shapes(&claimed));
            for claim in &claimed {
                assert!(factors.iter().any(|f| all_agree(f.coefficients(), claim.coefficients())));
            }
        }
    }
    assert!(answered > 45, "{answered}");
    Ok(())
}

#[test]
fn roots_in_a_ball_hold_in_each_of_its_fields() -> Result<()> {
    let g = parse("x^4 + 1");
    let ball = field(2, "x^4 + 4x^3 + 6x^2 + 4x + 2 + O(2^14)");
    let claimed =
        (1..20).rev().find_map(|digits| ball.roots(&over(&ball, &g), digits).ok()).unwrap();
    assert!(claimed.len() == 4 && claimed[0].0.error_valuation() >= 10.into());
    for k in 0..4 {
        let one = field(2, &format!("x^4 + 4x^3 + 6x^2 + 4x + 2 + {k}*2^14"));
        for ((root, _), (claim, _)) in one.roots(&over(&one, &g), 30)?.iter().zip(&claimed) {
            let claim =
                one.element_within(claim.in_x().unwrap().clone(), claim.error_valuation())?;
            assert!(agree(root, &claim));
        }
    }
    Ok(())
}

#[test]
fn known_roots() -> Result<()> {
    let k = field(2, "(x+1)^16 + 1");
    assert_eq!(check(&k, &over(&k, k.polynomial()))?.len(), 16);
    assert_eq!(k.roots(&over(&k, &parse("x^16 - 1")), 1)?.len(), 16);
    let built = Construction::new(2u8)
        .unramified(Unramified::Cyclotomic(11))
        .eisenstein(Eisenstein::Random(3))
        .build()?;
    let k = Field::from_tower(built, None)?;
    assert_eq!(check(&k, &over(&k, &parse("x^11 - 1")))?.len(), 11);
    assert_eq!(shapes(&check(&k, &written(&k, &["t^2*pi^2", "-2*t*pi", "1"]))?), [(1, 1, 2)]);
    let k = Field::from_factor(&analyze(&5u8.into(), &parse("x^4 - 25*7^2").into())?, 1)?;
    assert_eq!(check(&k, &over(&k, &parse("x^4 - 25*7^2")))?.len(), 4);
    assert_eq!(shapes(&check(&k, &written(&k, &["x^2", "-2*x", "1"]))?), [(1, 1, 2)]);
    Ok(())
}

#[test]
fn exact_roots_and_refusals() -> Result<()> {
    let k = field(3, "x^2 - 3");
    let roots = k.roots(&written(&k, &["0", "0", "1", "2*x", "0"]), 5)?;
    let shown: Vec<_> = roots.iter().map(|(root, times)| (root.to_string(), *times)).collect();
    assert_eq!(shown, [("-1/6*x".to_string(), 1), ("0".to_string(), 2)]);
    assert!(k.roots(&written(&k, &["7"]), 5)?.is_empty());
    assert!(matches!(k.roots(&written(&k, &["0"]), 5), Err(Error::Invalid(_))));
    let open: [&[&str]; 4] = [
        &["O(3^20)", "0", "1"],
        &["1 + O(3^20)", "2", "1"],
        &["1", "1", "O(3^5)"],
        &["-1 + O(3^4)", "0", "1"],
    ];
    for g in open {
        assert!(matches!(k.roots(&written(&k, g), 5), Err(Error::Precision(_))), "{g:?}");
    }
    assert_eq!(k.roots(&written(&k, open[3]), 4)?.len(), 2);
    // Roots that are merely very close are parted.
    assert_eq!(k.roots(&written(&k, &["x^2 - 3^400", "-2*x", "1"]), 5)?.len(), 2);
    Ok(())
}

/// The norm from K\[y\]/(g), as the determinant of a multiplication.
fn norm(a: &[Element], g: &[Element]) -> Element {
    let (m, zero) = (g.len() - 1, g[0].field().integer(0));
    let mut rows = vec![a.to_vec()];
    while rows.len() < m {
        let last = &rows[rows.len() - 1];
        let moved = [&zero].into_iter().chain(last).zip(&g[..m]);
        rows.push(moved.map(|(c, g)| c - &(&last[m - 1] * g)).collect());
    }
    fn determinant(rows: &[Vec<Element>], columns: &[usize]) -> Element {
        let term = |k: usize| match [&columns[..k], &columns[k + 1..]].concat() {
            rest if rest.is_empty() => rows[0][columns[k]].clone(),
            rest => &rows[0][columns[k]] * &determinant(&rows[1..], &rest),
        };
        (0..columns.len()).rev().map(term).reduce(|later, own| &own - &later).unwrap()
    }
    determinant(&rows, &(0..m).collect::<Vec<_>>())
}

#[test]
fn a_uniformizer_has_the_right_norm() -> Result<()> {
    let (random, mut seen) = (&mut Random::seeded(6, "generators"), [0; 2]);
    for case in 0..80 {
        let (p, field) = some_field(random, case, 3);
        let a = some_polynomial(random, p, &field, 2);
        let mut g = product(&a, &a);
        g[1] = &g[1] + &field.pi()?.pow(&(case % 9).into())?;
        for factor in field.factor(&g, 90)? {
            let value = norm(&factor.uniformizer()?, factor.coefficients()).valuation()?;
            assert_eq!(
                value,
                Valuation::new(factor.residue_degree() as i64, field.ramification_index())
            );
            seen = [
                seen[0] + usize::from(factor.ramification_index() > 1),
                seen[1] + usize::from(factor.residue_degree() > 1),
            ];
        }
    }
    assert!(seen[0] > 10 && seen[1] > 10, "{seen:?}");
    Ok(())
}

#[test]
fn the_arithmetic_of_polynomials_agrees_with_that_of_their_roots() -> Result<()> {
    use crate::PolynomialOver;
    use crate::field::tests::towers::assert_close;
    let random = &mut Random::seeded(9, "arithmetic");
    for case in 0..18 {
        let (p, k) = some_field(random, case, 4);
        let mut draw = || {
            let a = some_element(random, p, &k);
            if case % 3 == 0 { a } else { a.within(400.into()).unwrap() }
        };
        let (left, right, c) = ([draw(), draw(), draw()], [draw(), draw()], draw());
        let with_roots = |roots: &[Element]| {
            let linear = |a: &Element| PolynomialOver::new(&k, &[-a, k.integer(1)]).unwrap();
            roots.iter().map(linear).reduce(|g, h| g.mul(&h).unwrap()).unwrap()
        };
        let (g, h) = (with_roots(&left), with_roots(&right));
        let product = |all: Vec<Element>| all.into_iter().reduce(|a, b| a * b).unwrap();
        let gaps = left.iter().flat_map(|a| right.iter().map(move |b| a - b));
        assert_close(&g.resultant(&h)?, &product(gaps.collect()), 100);
        let gaps = product([(0, 1), (0, 2), (1, 2)].map(|(i, j)| &left[i] - &left[j]).into());
        assert_close(&g.discriminant()?, &(&gaps * &gaps), 100);
        assert_close(&g.shift(&c)?.evaluate(&right[0])?, &g.evaluate(&(&c + &right[0]))?, 100);
        let (quotient, rest) = g.pow(2)?.div_rem(&h.derivative()?)?;
        let again = quotient.mul(&h.derivative()?)?.add(&rest)?.sub(&g.mul(&g)?)?;
        again.coefficients().iter().for_each(|c| assert_close(c, &k.integer(0), 100));
    }
    Ok(())
}

#[test]
fn a_resultant_needs_one_known_leading_coefficient_and_a_product_keeps_its_recipe() -> Result<()> {
    let k = field(7, "x");
    let [g, h] = ["y^2 - 3", "O(7^9)*y^2 + y + 1"].map(|g| k.parse_polynomial(g).unwrap());
    assert_eq!(g.resultant(&h)?.to_string(), format!("{} + O(7^9)", 7u64.pow(9) - 2));
    assert!(h.discriminant().is_err() && g.div_rem(&h).is_err());
    let product = k.parse_polynomial("y - sqrt(2)")?.mul(&g)?;
    assert_eq!(product.roots(80)?[0].0.error_valuation(), 80.into());
    Ok(())
}
