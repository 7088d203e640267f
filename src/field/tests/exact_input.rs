//! Exact input gets its answer, unless the question is whether something is exactly zero.

use super::field;
use crate::internal::element_and_valuation;
use crate::tower::{Construction, Eisenstein, Unramified};
use crate::{Error, Field, Form, Lattice, Result};

#[track_caller]
fn assert_may_be_zero<T>(outcome: Result<T>) {
    let error = outcome.err().expect("it has no answer");
    assert!(matches!(error, Error::Precision(_)) && error.remedy().is_none(), "{error}");
    assert!(error.cause().contains("exactly zero"), "{error}");
}

#[test]
fn a_small_divisor_or_result_is_followed_until_it_shows() -> Result<()> {
    let k = field(3, "x");
    assert_eq!(k.parse("1/(sqrt(7)^2 - 7 + 3^400)")?.valuation()?, (-400).into());
    assert_eq!(element_and_valuation(&k, "sqrt(7)^2 - 7 + 3^400", None, None)?.2?, 400.into());
    assert_may_be_zero(k.parse("1/(sqrt(7)^2 - 7)"));
    assert_may_be_zero(k.parse_polynomial("(y - sqrt(7))^2")?.roots(5));
    let (zero, _, valuation) = element_and_valuation(&k, "sqrt(7)^2 - 7", None, None)?;
    assert_eq!(zero.to_string(), "O(3^20)");
    assert_may_be_zero(valuation);
    let inexact = k.parse("1/(sqrt(7)^2 - 7 + O(3^30))").unwrap_err();
    assert_eq!(inexact.remedy(), Some(crate::Remedy::MoreDigits));
    Ok(())
}

#[test]
fn what_exact_arithmetic_shows_to_be_zero_is_zero() -> Result<()> {
    assert!(field(2, "x^7 + 2").parse("log(pi)")?.valuation()?.is_infinite());
    assert!(field(3, "x").at(10).parse("1 - 1")?.valuation()?.is_infinite());
    let choices =
        Construction::new(2u8).unramified(Unramified::Degree(2)).eisenstein(Eisenstein::Random(2));
    let k = Field::from_tower(choices.seed(1).build()?, Some(10))?;
    let mut times = Vec::from_iter(
        k.parse_polynomial("(y - 1)^2*(y - x)")?.roots(8)?.iter().map(|root| root.1),
    );
    times.sort();
    assert_eq!(times, [1, 2]);
    assert_eq!(Lattice::new(&k, vec![k.parse("x^5")?, k.parse("2*x^5")?])?.rank()?, 1);
    Ok(())
}

#[test]
fn a_lift_agrees_as_far_as_the_element_is_known() -> Result<()> {
    let k = field(2, "x^2 + (4 + O(2^5))*x - 24 + O(2^5)");
    assert_eq!(k.parse("25 + O(2^5)")?.in_form(Form::Tower)?.lift()?.to_string(), "25");
    Ok(())
}

#[test]
fn residues_have_the_arithmetic_of_the_field() -> Result<()> {
    for k in [field(3, "x^4 - 3*x^2 + 18"), field(2, "x^3 + x + 1"), field(5, "x^2 - 5")] {
        let [a, b] = ["t + pi + 1", "t^2*pi + 7"].map(|text| k.parse(text).unwrap());
        let [left, right] = [a.reduction()?, b.reduction()?];
        assert_eq!((&a * &b - &b / &a).reduction()?, left.mul(&right)?.sub(&right.div(&left)?)?);
        assert_eq!(left.pow(&k.residue_field()?.order()?.into())?, left);
        assert_eq!(left.lift()?.reduction()?, left);
        assert!(k.pi()?.reduction()?.inverse().unwrap_err().is_division_by_zero());
    }
    Ok(())
}
