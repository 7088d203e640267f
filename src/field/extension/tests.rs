//! Extensions against their defining properties.

use crate::arith::int::random::Random;
use crate::{Element, Error, Field, Remedy, Result};

fn field(p: u8, f: &str) -> Field {
    Field::new(&p.into(), &f.parse().unwrap()).unwrap()
}

fn shape(field: &Field) -> (usize, usize) {
    (field.ramification_index(), field.residue_degree())
}

/// The expression is zero to these digits.
fn assert_vanishes(field: &Field, text: &str, digits: usize) {
    assert_zero(&field.at(digits).parse(text).unwrap(), digits as i32);
}

/// The element is zero as far as it is known, which is at least to this valuation.
#[track_caller]
fn assert_zero(a: &Element, least: i32) {
    assert!(a.valuation().map_or(true, crate::Valuation::is_infinite), "{a} is not zero");
    assert!(a.error_valuation() >= least.into(), "{a} is not known to {least} digits");
}

#[test]
fn exact_input_gives_exact_names_three_steps_up() -> Result<()> {
    let mut top = Field::rationals(&2u8.into())?;
    for step in ["w^2 + w + 1", "a^2 - 2", "2*b^2 - 2*a*w", "c - a/b"] {
        top = top.extend(&top.parse_polynomial(step)?)?;
    }
    assert_eq!((shape(&top), top.names()), ((4, 2), vec!["c", "b", "a", "w"]));
    for zero in ["w^3 - 1", "b^4 - 2*w^2", "c*b - a"] {
        assert!(Field::from_json(&top.to_json()?)?.parse(zero)?.valuation()?.is_infinite());
    }
    Ok(())
}

#[test]
fn each_factor_gives_a_field_with_its_root_to_any_digits() -> Result<()> {
    let mut random = Random::seeded(1, "extensions");
    let bases =
        [(2, "x^2 + x + 1"), (2, "x^2 - 12"), (3, "x^4 - 3*x^2 + 18"), (3, "3*x^3 - 1"), (5, "x")];
    for (case, (p, f)) in bases.into_iter().cycle().take(15).enumerate() {
        let base = field(p, f).with_variable("u");
        let mut entry = || {
            let [a, b, k] = [9, 9, 3].map(|bound| random.word() % bound);
            format!("({a} + {b}*u)*{p}^{k}")
        };
        let lower = (0..2 + case % 3).map(|k| format!("{}*y^{k}", entry())).collect::<Vec<_>>();
        let text = format!("(y^{} + {} + {p}^3)*(y - u - 1)^2", lower.len(), lower.join(" + "));
        let g = base.parse_polynomial(&text)?;
        for (k, h) in g.factors(30)?.iter().enumerate() {
            let top = Field::from_json(&base.extend_by_factor(&g, k + 1)?.to_json()?)?;
            let (e, f) = shape(&base);
            assert_eq!(shape(&top), (e * h.ramification_index(), f * h.residue_degree()), "{text}");
            assert_vanishes(&top, &text, 70);
            let root = top.adjoined_root()?.unwrap();
            let horner = |sum: Element, c: &Element| Ok(sum * &root + top.embed(c)?);
            let value = h.coefficients().iter().rev().try_fold(top.parse("0")?, horner)?;
            assert_zero(&value, 6);
            let [a, b] = ["t + pi^3/7", "1/(u + 2*pi + 1/p)"].map(|a| base.parse(a).unwrap());
            assert_zero(&(top.embed(&(&a * &b))? - top.embed(&a)? * top.embed(&b)?), 15);
        }
    }
    Ok(())
}

#[test]
fn a_splitting_field_has_its_local_degree() -> Result<()> {
    for (p, g, expected, roots) in [
        (2, "y^3 - 2", (3, 2), 3),
        (2, "y^4 - 2", (8, 1), 4),
        (2, "y^4 + 2*y + 2", (12, 2), 4),
        (3, "(y^2 + 1)^2*(y^3 - y - 1)*y", (1, 6), 6),
        (7, "y^2 - 2", (1, 1), 2),
        (13, "y^12 - 13", (12, 1), 12),
    ] {
        let base = field(p, "x");
        let top = base.splitting_field(&base.parse_polynomial(g)?)?;
        assert_eq!(shape(&top), expected, "{g}");
        assert_eq!(top.parse_polynomial(&g.replace('y', "z"))?.roots(10)?.len(), roots, "{g}");
        assert_vanishes(&top, g, 50);
    }
    Ok(())
}

#[test]
fn names_that_are_not_exact_live_on() -> Result<()> {
    let base = field(3, "x");
    let first = base.extend_by_factor(&base.parse_polynomial("(a^2 - 7)*(a^2 - 3)")?, 3)?;
    let second = first.extend(&first.parse_polynomial("b^2 + 1 + a*sqrt(7)")?)?;
    let third = second.extend(&second.parse_polynomial("c^3 - a*b")?)?;
    let third = Field::from_json(&third.to_json()?)?;
    assert_eq!(shape(&third), (6, 2));
    assert_vanishes(&third, "c^6 - 3*b^2", 200);
    assert_vanishes(&third, "(b^2 + 1)^2 - 21", 200);
    Ok(())
}

#[test]
fn inexact_input_gives_the_digits_that_it_determines() -> Result<()> {
    let base = field(2, "x^2 + 2*x + 2 + O(2^30)");
    let top = base.extend(&base.parse_polynomial("y^2 - x + O(2^25)")?)?;
    let rest = top.at(100).parse("y^4 + 2*y^2 + 2")?;
    assert_zero(&rest, 20);
    assert!((20.into()..=26.into()).contains(&rest.error_valuation()), "{rest}");
    // Newton's identities lose 31 digits at this degree.
    let base = field(2, "x");
    let top = base.extend(&base.parse_polynomial("y^32 + 2*y + 2 + O(2^6)")?)?;
    assert_eq!(shape(&top), (32, 1));
    let top = base.splitting_field(&base.parse_polynomial("y^4 - 2 + O(2^9)")?)?;
    assert_eq!(shape(&top), (8, 1));
    let vague = field(2, "x").parse_polynomial("y^2 - 2 + O(2^3)")?;
    assert!(matches!(vague.field().extend(&vague), Err(Error::Precision(_))));
    Ok(())
}

#[test]
fn a_constructed_field_keeps_its_theta_or_finds_it_again() -> Result<()> {
    use crate::tower::{Construction, Eisenstein, Unramified};
    let tower = |q| {
        let construction = Construction::new(2u8).unramified(Unramified::Cyclotomic(q));
        Field::from_tower(construction.eisenstein(Eisenstein::Random(3)).seed(1).build()?, Some(20))
    };
    let base = tower(211)?;
    let top = base.extend(&base.parse_polynomial("y^2 - t*pi")?)?;
    assert_eq!(shape(&top), (6, 210));
    assert_zero(&(top.parse("y^2")? - top.embed(&base.parse("t*pi")?)?), 15);
    let base = tower(11)?;
    let top = base.extend(&base.parse_polynomial("y^3 + y + 1")?)?;
    assert_eq!(shape(&top), (3, 30));
    assert_zero(&(top.embed(&base.theta()?)?.pow(&11.into())? - top.parse("1")?), 15);
    Ok(())
}

#[test]
fn bad_input_names_its_cause() -> Result<()> {
    let base = field(5, "x^2 - 5");
    let g = base.parse_polynomial("y^3 + y")?;
    let refusal = base.extend(&g).unwrap_err();
    assert_eq!(refusal.remedy(), Some(Remedy::ChooseExtension));
    assert!(refusal.cause().ends_with("degrees 1 (3 times)"), "{refusal}");
    assert!(base.extend_by_factor(&g, 4).unwrap_err().cause().contains("no factor 4"));
    assert!(base.extend(&base.parse_polynomial("y - y + 1")?).is_err());
    assert!(base.embed(&field(5, "x^2 - 10").generator()?).is_err());
    Ok(())
}

#[test]
fn a_theta_in_z_p_keeps_its_value_in_an_extension() -> Result<()> {
    use crate::tower::{Construction, Eisenstein, Unramified};
    for theta in [Unramified::RootOfUnity(3), Unramified::Polynomial("t - 3".parse()?)] {
        let g = Eisenstein::Polynomial("x^3 - 7*t".parse()?);
        let tower = Construction::new(7u8).unramified(theta).eisenstein(g).build()?;
        let base = Field::from_tower(tower, None)?;
        for (step, expected) in [("(y^2 - 3)*(y - 1)", (3, 2)), ("(y^2 - pi)*(y - 1)", (6, 1))] {
            let top = base.extend_by_factor(&base.parse_polynomial(step)?, 2)?;
            let [cube, theta] = ["pi^3/7", "t"].map(|text| top.embed(&base.parse(text).unwrap()));
            let gap = top.embed(&base.pi()?)?.pow(&3.into())? / top.parse("7")? - theta?;
            assert_zero(&gap, 16);
            assert_eq!((shape(&top), cube?.valuation()?), (expected, 0.into()));
        }
    }
    Ok(())
}

#[test]
fn the_residue_field_of_a_splitting_field_may_grow_twice() -> Result<()> {
    for (p, text, expected) in [
        (3u8, "y^8 - 3*y^4 + 18", (4, 4)),
        (3, "(y^2 + 1)*(y^5 - 3)", (5, 4)),
        (2, "(y^2 + y + 1)*(y^5 - 2)", (5, 4)),
    ] {
        let base = Field::rationals(&p.into())?;
        let top = base.splitting_field(&base.parse_polynomial(text)?)?;
        assert_eq!(shape(&top), expected);
        assert_vanishes(&top, text, 30);
    }
    Ok(())
}

#[test]
fn roots_that_are_huge_or_zero_to_their_digits_still_give_their_field() -> Result<()> {
    let base = Field::rationals(&3u8.into())?;
    for (text, e) in [
        ("y^2 - 1/3 + O(3^0)", 2),
        ("y^2 - 3^-101 + O(3^-50)", 2),
        ("y + O(3^5)", 1),
        ("y - sqrt(7) + sqrt(7)", 1),
    ] {
        let top = base.extend(&base.parse_polynomial(text)?)?;
        assert_eq!(shape(&Field::from_json(&top.to_json()?)?), (e, 1), "{text}");
    }
    let value = |text| base.parse_polynomial(text)?.roots(20)?[0].0.valuation();
    assert_eq!(value("y - 1/(sqrt(7)^2 - 7 + 3^30)")?, (-30).into());
    let roots = base.parse_polynomial("y^2 + y + 3^25*sqrt(7) + O(3^30)")?.roots(20)?;
    assert!(roots.iter().any(|(root, _)| root.valuation() == Ok(25.into())));
    Ok(())
}

#[test]
fn a_file_is_refused_if_its_root_is_only_one_of_the_derivative() -> Result<()> {
    let base = Field::rationals(&3u8.into())?;
    let saved =
        base.extend_by_factor(&base.parse_polynomial("(y^2 - 3)*(y - 1)")?, 2)?.to_json()?;
    let mut file: serde_json::Value = serde_json::from_str(&saved).unwrap();
    file["extends"]["polynomial"] = "[1, -3, 0, 1/3]".into();
    file["extends"]["multiplicity"] = 2.into();
    assert!(Field::from_json(&file.to_string()).unwrap_err().cause().contains("has been changed"));
    Ok(())
}

#[test]
fn a_name_that_is_lost_or_reused_gets_a_warning() -> Result<()> {
    let base = field(3, "a^2 + 1").with_variable("a");
    let warning = |base: &Field, text| {
        Ok::<_, Error>(crate::internal::naming_warning(
            &base.extend(&base.parse_polynomial(text)?)?,
        ))
    };
    assert!(warning(&base, "t^2 - 3")?.unwrap().contains("is not the root"));
    assert!(warning(&base, "a^2 - 3")?.unwrap().contains("no longer"));
    assert_eq!(warning(&base, "b^2 - 3")?, None);
    assert_eq!(warning(&Field::rationals(&3u8.into())?, "x^2 - 3")?, None);
    Ok(())
}

#[test]
fn large_steps_and_splitting_fields_hold_their_roots() -> Result<()> {
    let base = field(2, "x^2 + x + 1");
    let top = base.extend(&base.parse_polynomial("y^512 - 2*x")?)?;
    assert!(top.parse("y^512 - 2*base_x")?.valuation()?.is_infinite());
    for (g, expected) in [("y^64 + 1", (64, 1)), ("y^37 - 1", (1, 36)), ("y^16 - 2", (64, 1))] {
        let base = field(2, "x");
        let top = Field::from_json(&base.splitting_field(&base.parse_polynomial(g)?)?.to_json()?)?;
        assert_eq!((shape(&top), top.unnamed().is_galois()?), (expected, true), "{g}");
        assert_vanishes(&top, g, 30);
    }
    Ok(())
}

#[test]
fn a_file_is_believed_to_be_galois_only_while_it_is_unchanged() -> Result<()> {
    let base = field(2, "x");
    let split = base.splitting_field(&base.parse_polynomial("y^3 - 2")?)?.to_json()?;
    let split: serde_json::Value = serde_json::from_str(&split).unwrap();
    let mut other: serde_json::Value =
        serde_json::from_str(&base.extend(&base.parse_polynomial("y^3 - 2")?)?.to_json()?).unwrap();
    other["extends"]["splits"] = split["extends"]["splits"].clone();
    assert!(Field::from_json(&split.to_string())?.is_split_over_rationals());
    assert!(!Field::from_json(&other.to_string())?.is_galois()?);
    Ok(())
}

#[test]
fn the_file_of_an_extension_of_a_factor_has_all_digits() -> Result<()> {
    let base = Field::from_factor(&crate::analyze(&5u8.into(), &"x^2 + 1".parse()?)?, 1)?;
    let top = Field::from_json(&base.extend(&base.parse_polynomial("y^2 - 5*x")?)?.to_json()?)?;
    assert_vanishes(&top, "y^4 + 25", 90);
    Ok(())
}

#[test]
fn a_letter_that_changed_its_meaning_gets_a_warning() -> Result<()> {
    let warnings =
        |field: &Field, text| crate::text::input::element_with_warnings(field, text).unwrap().1;
    let base = field(3, "w^2 - 3").with_variable("w");
    for (g, letter, name) in [("y^2 - x", "x", "base_x"), ("y^2 - pi", "π", "base_pi")] {
        let top = Field::from_json(&base.extend(&base.parse_polynomial(g)?)?.to_json()?)?;
        assert!(warnings(&top, letter)[0].ends_with(&format!("`{name}`")), "{g}");
        assert!(warnings(&top, "y + t + w").is_empty());
        assert_zero(&top.parse(&format!("y^2 - {name}"))?, 20);
    }
    let top = Field::from_json(&base.extend(&base.parse_polynomial("y^2 - w")?)?.to_json()?)?;
    assert!(warnings(&top, "x + pi").is_empty());
    Ok(())
}
