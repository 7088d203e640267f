//! Drawing and checking G.

use dashu_int::{IBig, UBig};

use super::checked_modulus;
use super::unramified::Base;
use crate::arith::int::random::{Random, Source};
use crate::arith::int::{least_valuation, log2};
use crate::arith::poly::quotient::Quotient;
use crate::arith::ring::{Modular, with_ring};
use crate::error::{Result, ensure};
use crate::number::bivariate::Bivariate;
use crate::number::polynomial::Polynomial;
use crate::runtime::interrupt::checkpoint;
use crate::runtime::limits;

/// A uniform Eisenstein polynomial with coefficients in [0, p²), drawn from the constant term up.
pub(super) fn draw(p: &UBig, e: usize, random: &mut Random) -> Result<Bivariate> {
    limits::check_memory(96.0 * e as f64 + 2.0 * limits::storage(e, 2.0 * log2(p)), "G")?;
    let coefficient = |j: usize| {
        if j % 4096 == 4095 {
            checkpoint();
        }
        let value = match j {
            0 => p * (random.below(&(p - UBig::ONE)) + UBig::ONE),
            _ if j == e => UBig::ONE,
            _ => p * random.below(p),
        };
        Polynomial::integral(vec![value.into()])
    };
    Ok(Bivariate::new((0..=e).map(coefficient).collect()))
}

/// The conditions that need neither p nor H.
pub(super) fn check_shape(g: &Bivariate) -> Result<()> {
    let coefficients = g.coefficients();
    ensure!(
        coefficients.len() > 1,
        Invalid,
        "G must have degree at least 1 in its variable; write it in x, since t stands for θ"
    );
    let e = limits::check_degree(coefficients.len() as u128 - 1)?;
    ensure!(
        coefficients[e] == Polynomial::one(),
        Invalid,
        "G must be monic, but its coefficient of x^{e} is not 1"
    );
    if g.involves_t() {
        crate::construct::algebra::check_expression(g, "G")?;
    }
    for (j, coefficient) in coefficients.iter().enumerate() {
        ensure!(
            coefficient.is_integral(),
            Invalid,
            "G must have integer coefficients, but its {} has a denominator",
            name(j)
        );
    }
    Ok(())
}

/// Refuses a G that is not Eisenstein over Q_p(θ).
pub(super) fn check(p: &UBig, base: &Base, g: &Bivariate) -> Result<()> {
    let lower = &g.coefficients()[..g.coefficients().len() - 1];
    // The valuations, and later the copy of G over Z.
    limits::check_memory(2.0 * limits::storage(lower.len(), 0.0), "G")?;
    let valuations: Vec<_> = if lower.iter().all(|c| c.len() <= base.degree()) {
        lower.iter().map(|c| least_valuation(c.numerators(), p)).collect()
    } else {
        let h = base.polynomial(p, 2)?;
        with_ring!(checked_modulus(p, 2, h.len(), "the check of G")?, |ring| {
            let integers = Quotient::new(&ring, ring.reduce_all(h.numerators()));
            let reduced = |c: &Polynomial| integers.reduce(ring.reduce_all(c.numerators()));
            lower.iter().map(|c| least_valuation(&ring.lift_all(&reduced(c)), p)).collect()
        })
    };
    for (j, valuation) in valuations.iter().enumerate() {
        ensure!(
            *valuation != Some(0),
            Invalid,
            "G is not Eisenstein: its {} is not divisible by {p}",
            name(j)
        );
    }
    ensure!(
        valuations[0] == Some(1),
        Invalid,
        "G is not Eisenstein: its constant term is divisible by {p}^2"
    );
    Ok(())
}

fn name(j: usize) -> String {
    match j {
        0 => "constant term".into(),
        1 => "coefficient of x".into(),
        _ => format!("coefficient of x^{j}"),
    }
}

/// g as a polynomial over Z, if it has no t.
pub(super) fn over_integers(g: &Bivariate) -> Option<Polynomial> {
    let constant = |c: &Polynomial| c.numerators().first().cloned().unwrap_or(IBig::ZERO);
    (!g.involves_t()).then(|| Polynomial::integral(g.coefficients().iter().map(constant).collect()))
}
