//! Choosing ζ, and proving that it generates the field.

use dashu_int::ops::BitTest;
use dashu_int::{IBig, UBig};

use super::Tower;
use super::algebra::{self, Algebra};
use super::unramified::{Base, residual_charpoly};
use crate::arith::finite::factor::is_squarefree;
use crate::arith::int::random::{Random, Source};
use crate::arith::int::{log2, natural_valuation};
use crate::arith::ntt::transform::NttPrime;
use crate::arith::poly::gcd::gcd;
use crate::arith::ring::word::WordMod;
use crate::arith::ring::{Modular, with_ring};
use crate::error::{Error, Result, ensure, error};
use crate::number::bivariate::Bivariate;
use crate::number::exact;
use crate::number::polynomial::Polynomial;
use crate::runtime::limits;

/// Where H is not exact, F'(ζ) must differ from zero modulo a power of p of at most this many bits,
/// or modulo p^[`FIRST_DIGITS`].
const MAX_CERTIFICATE_BITS: usize = 4096;
const FIRST_DIGITS: usize = 8;

#[derive(Debug)]
pub(super) struct Zeta {
    pub(super) expression: Bivariate,
    /// h and k, if ζ = hθ + kπ.
    pub(super) linear: Option<[IBig; 2]>,
    /// Whether Z_p\[ζ\] is the whole ring of integers.
    pub(super) spans_integers: bool,
}

impl Zeta {
    fn new(expression: Bivariate, spans_integers: bool) -> Self {
        let linear = match expression.coefficients() {
            [low, high] => match (low.numerators(), high.numerators()) {
                ([constant, h], [k]) if constant.is_zero() => Some([h.clone(), k.clone()]),
                _ => None,
            },
            _ => None,
        };
        Self { expression, linear, spans_integers }
    }

    pub(super) fn sum() -> Self {
        Self::new(Bivariate::new(vec![Polynomial::variable(), Polynomial::one()]), true)
    }

    pub(super) fn is_sum(&self) -> bool {
        self.linear == Some([IBig::ONE, IBig::ONE])
    }

    /// h and k, if ζ = hθ + kπ and both are units.
    pub(super) fn unit_weights(&self, p: &UBig) -> Option<&[IBig; 2]> {
        self.linear.as_ref().filter(|weights| weights.iter().all(|w| !(w % p.as_ibig()).is_zero()))
    }

    /// Σ z_j(θ)·π^j, where each z_j is drawn again until it is as [`spans_integers`] asks.
    pub(super) fn draw(p: &UBig, base: &Base, e: usize, random: &mut Random) -> Result<Self> {
        algebra::check_size(e, base.degree(), log2(p), "a random generator")?;
        let mut coefficients = Vec::with_capacity(e);
        while coefficients.len() < e {
            let z = Polynomial::from_integers((0..base.degree()).map(|_| random.below(p)));
            let fits = match coefficients.len() {
                0 => generates_residue_field(p, base, &z)?,
                1 => !z.is_zero(),
                _ => true,
            };
            coefficients.extend(fits.then_some(z));
        }
        Ok(Self::new(Bivariate::new(coefficients), true))
    }

    pub(super) fn given(p: &UBig, base: &Base, g: &Bivariate, z: &Bivariate) -> Result<Self> {
        ensure!(
            z.coefficients().iter().all(Polynomial::is_integral),
            Invalid,
            "the generator must have integer coefficients; multiply it by their denominator"
        );
        algebra::check_expression(z, "the generator")?;
        let zeta = Self::new(z.clone(), true);
        let spans_integers = zeta.unit_weights(p).is_some() || spans_integers(p, base, g, z)?;
        Ok(Self { spans_integers, ..zeta })
    }
}

/// Z_p\[z\] is the ring of integers exactly when z_0(θ) generates the residue field and, for e > 1,
/// z_1(θ) is a unit: with ψ the minimal polynomial of z_0(θ), ψ(z) = ψ'(z_0)·z_1·π + O(π²).
fn spans_integers(p: &UBig, base: &Base, g: &Bivariate, z: &Bivariate) -> Result<bool> {
    let coefficient = |j: usize| z.coefficients().get(j).cloned().unwrap_or_default();
    limits::check_polynomial(base.degree(), log2(p), "the check of the generator")?;
    let is_unit = |a: Polynomial| {
        with_ring!(p, |field| {
            let [a, h] = [&a, &base.stored].map(|x| field.reduce_all(x.numerators()));
            gcd(&field, &a, &h).len() == 1
        })
    };
    Ok((g.coefficients().len() == 2 || is_unit(coefficient(1)))
        && generates_residue_field(p, base, &coefficient(0))?)
}

fn generates_residue_field(p: &UBig, base: &Base, a: &Polynomial) -> Result<bool> {
    let charpoly = residual_charpoly(p, &base.stored, a)?;
    Ok(with_ring!(p, |field| is_squarefree(&field, &field.reduce_all(charpoly.numerators()))))
}

fn in_a_subfield(reason: &str) -> Error {
    error!(Invalid, "the generator does not generate the field: {reason}; t + pi always does")
}

impl Tower {
    /// The φ with coefficients in [0, p) and F ≡ φ^e mod p, if the powers of ζ span the integers.
    pub(crate) fn radical(&self) -> Result<Option<Polynomial>> {
        let (p, h, zeta) = (self.prime(), &self.0.base.stored, &self.0.zeta);
        if zeta.is_sum() {
            return Ok(Some(h.truncated(p, 1)));
        }
        let residue = zeta.expression.coefficients().first().cloned().unwrap_or_default();
        zeta.spans_integers.then(|| residual_charpoly(p, h, &residue)).transpose()
    }

    /// ζ generates the field exactly when its characteristic polynomial F is squarefree.
    pub(super) fn check_generator(&self) -> Result<()> {
        let zeta = &self.0.zeta;
        if zeta.spans_integers {
            return Ok(());
        }
        if self.ramification_index() > 1 && zeta.expression.coefficients().len() < 2 {
            return Err(in_a_subfield("it does not involve pi"));
        }
        let involves_t = zeta.expression.involves_t() || self.eisenstein().involves_t();
        if self.residue_degree() > 1 && !involves_t {
            return Err(in_a_subfield("it does not involve t"));
        }
        if !self.is_exact() {
            return self.slack().map(drop);
        }
        // One squarefree image is a proof, and nearly every prime gives one.
        self.check_power_sums(50.0, "the check of the generator")?;
        let squarefree_modulo = |position| {
            let length = self.degree() + 1;
            let field = WordMod::transform_field(NttPrime::nth(position), 8 * length);
            is_squarefree(
                &field,
                &self.image(&field, &field.modulus(), &self.0.base.stored, length),
            )
        };
        if (0..2).any(squarefree_modulo) {
            return Ok(());
        }
        let exact = self.integer_polynomial("the check of the generator")?;
        match exact::squarefree(&exact)?[0].0.len() - 1 {
            degree if degree == self.degree() => Ok(()),
            degree => Err(in_a_subfield(&format!("its degree is {degree}, not {}", self.degree()))),
        }
    }

    /// An integer c with v(F'(ζ)) ≤ c. Then p^c times any integer of the field lies in Z_p\[ζ\].
    pub(super) fn slack(&self) -> Result<usize> {
        let (p, e) = (self.prime(), self.ramification_index());
        if self.0.zeta.spans_integers {
            // F'(ζ) generates the different, whose valuation is below 1 + v(e).
            return Ok(1 + natural_valuation(&e.into(), p));
        }
        if let Some(&slack) = self.0.slack.get() {
            return Ok(slack);
        }
        let mut digits = FIRST_DIGITS;
        loop {
            let (f, h, modulus) = self.presentation(digits, "the check of the generator")?;
            let order = with_ring!(modulus, |ring| {
                let algebra = Algebra::new(&ring, &h, self.eisenstein());
                let zeta = algebra.element(&self.0.zeta.expression);
                algebra.order(&algebra.evaluate(&f.derivative(), &zeta), p)
            });
            if let Some(order) = order {
                return Ok(*self.0.slack.get_or_init(|| order.div_ceil(e)));
            }
            ensure!(
                self.is_exact() || 2 * digits * (p.bit_len() - 1) <= MAX_CERTIFICATE_BITS,
                Limit,
                "the generator does not generate the field, or is too close to a subfield to tell \
                 within the limit of {digits} digits; t + pi always does"
            );
            digits *= 2;
        }
    }
}
