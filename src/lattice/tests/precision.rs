//! Each answer for inexact vectors of Q_p^n holds for vectors that they may be.

use dashu_ratio::RBig;
use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::TestRunner;

use super::spaces::{Case, Rows, cases, config, entries, span};
use crate::arith::int::random::Random;
use crate::number::polynomial::{prime_power, rational_valuation};
use crate::text::input;
use crate::{Error, Lattice, Padic, Result, Space, Vector};

/// The answer, unless the digits leave it open.
pub(super) fn settled<T>(found: Result<T>) -> Option<T> {
    match found {
        Err(Error::Precision(_)) => None,
        found => Some(found.unwrap()),
    }
}

/// The rows to some digits, and one lattice that they may span.
pub(super) fn blurred(
    random: &mut Random,
    space: &Space,
    rows: &Rows,
) -> Result<[Lattice<Space>; 2]> {
    let (p, style, least) = (space.prime(), random.word() % 4, 1 + random.word() % 14);
    let (mut given, mut moved) = (Vec::new(), rows.clone());
    for row in &mut moved {
        // Rough rows beside fine ones leave a lattice of full rank open, with a basis that is known.
        let least =
            if style == 3 { [1 + least % 3, 30][random.word() as usize % 2] } else { least };
        let mut entry = |x: &mut RBig| {
            let is_exact =
                style == 0 || (style == 1 && (x.is_zero() || random.word().is_multiple_of(3)));
            let digits = (least + if style == 2 { 0 } else { random.word() % 3 }) as i64;
            let known = Padic { value: x.clone(), precision: (!is_exact).then_some(digits) };
            *x += prime_power(p, digits) * RBig::from(if is_exact { 0 } else { random.word() % 7 });
            known
        };
        given.push(space.vector(row.iter_mut().map(&mut entry))?);
    }
    Ok([space.lattice(given)?, span(space, &moved)])
}

pub(super) fn may_be(vector: &Vector, truth: &[RBig]) -> bool {
    vector.entries().iter().zip(truth).all(|(x, y)| {
        let gap = rational_valuation(&(&x.value - y), vector.space().prime());
        gap.is_none_or(|gap| x.precision.is_some_and(|digits| gap >= digits))
    })
}

/// The true lattice has the claimed maxima, and a vector within the error of each claimed one.
pub(super) fn check(claim: Result<Lattice<Space>>, truth: &Lattice<Space>) -> Result<bool> {
    let Some(basis) = settled(claim.and_then(|claim| claim.orthogonal_basis())) else {
        return Ok(false);
    };
    assert_eq!(basis.iter().map(|b| b.valuation).collect::<Vec<_>>(), truth.successive_maxima()?);
    for b in basis {
        let center = truth.ambient().vector(entries(std::slice::from_ref(&b.element)).remove(0))?;
        assert!(truth.closest_vector(&center)?.distance >= b.element.error_valuation());
    }
    Ok(true)
}

#[test]
fn no_change_within_the_precision_changes_an_operation() -> Result<()> {
    let (mut runner, mut random) = (TestRunner::new(config(1)), Random::seeded(6, "lattice"));
    let (strategy, mut answers) = (cases(), [0; 6]);
    // The dual of a lattice that the digits leave open is known in one case of 200.
    for _ in 0..3000 {
        let Case { space, rows } = strategy.new_tree(&mut runner).unwrap().current();
        let [a, true_a] = blurred(&mut random, &space, &rows[0])?;
        let [b, true_b] = blurred(&mut random, &space, &rows[1])?;
        let mut count = |k: usize, is_answered: bool| {
            answers[k] += usize::from(is_answered && !a.is_determined())
        };
        count(0, check(a.sum(&b), &(&true_a + &true_b))?);
        let both = &true_a & &true_b;
        count(1, check(a.intersection(&b), &both)? && both.rank()? > 0);
        if true_a.rank()? == space.dimension() {
            count(2, check(a.dual(), &true_a.dual()?)?);
        }
        if let Some(form) = settled(a.hermite_form()) {
            let truth = entries(&true_a.hermite_form()?);
            assert!(
                form.len() == truth.len() && form.iter().zip(&truth).all(|(x, y)| may_be(x, y))
            );
            count(3, true);
        }
        if let Some(found) = settled(a.compare(&b)) {
            let [found, truth] = [found, true_a.compare(&true_b)?].map(|c| {
                let divisors =
                    c.divisors.map(|all| all.into_iter().map(|x| x.0).collect::<Vec<_>>());
                (c.contains, c.contained, divisors)
            });
            assert_eq!(found, truth);
            count(4, true);
        }
        if let Some(rest) = settled(a.complement()) {
            let mut maxima = [true_a.successive_maxima()?, rest.successive_maxima()?].concat();
            maxima.sort();
            assert_eq!(
                (maxima.len(), &maxima),
                (space.dimension(), &(rest + &true_a).successive_maxima()?)
            );
            count(5, true);
        }
        assert_eq!(settled(a.key()), a.is_determined().then(|| true_a.key().unwrap()));
    }
    assert!(answers.iter().all(|&count| count >= 10), "{answers:?}");
    Ok(())
}

#[test]
fn each_entry_keeps_its_own_digits() -> Result<()> {
    let (p, half) = (3u8.into(), RBig::ONE / RBig::from(2));
    let space = Space::weighted(&p, &[RBig::ZERO, RBig::from(9) + half])?;
    let read = |text: &str| space.lattice(space.vectors(input::matrix(text, &p)?)?);
    let basis = read("[1, 0; 1, -1 + O(3^2)]")?.orthogonal_basis()?;
    assert_eq!(basis[1].element.to_string(), "[0, 1 + O(3^2)]");
    assert_eq!(basis[1].element.error_valuation().to_string(), "23/2");
    let form = read("[2 + O(3^4), 1 + O(3^6)]")?.hermite_form()?;
    assert_eq!(form[0].to_string(), "[1, 41 + O(3^4)]");
    assert!(settled(read("[O(3^20), 1]")?.hermite_form()).is_none());

    let based = |text: &str| settled(space.with_basis(input::matrix(text, &p).unwrap()));
    assert_eq!(based("[1 + O(3), 0; O(3^10), 1]").unwrap().basis().unwrap().len(), 2);
    assert!(based("[1, 0; O(3^9), 1]").is_none() && based("[1, 1; 1, 1 + O(3)]").is_none());
    Ok(())
}
