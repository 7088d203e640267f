//! The monic p-integral polynomial that stands for the input, and what is uncertain about it.

use std::borrow::Cow;

use dashu_int::UBig;

use super::input::{Doubt, Ground, Input, Setback, Width};
use super::tree::{self, Known, Stop, Tree, Wanted};
use crate::arith::finite::extension::Extension;
use crate::arith::int::{self, ceiling_div, log2};
use crate::arith::ring::Ring;
use crate::arith::ring::big::BigMod;
use crate::arith::ring::word::WordMod;
use crate::error::{Result, ensure};
use crate::local::Padics;
use crate::number::exact;
use crate::number::padic::PadicPolynomial;
use crate::number::polynomial::{Polynomial, rational_valuation};
use crate::number::valuation::Valuation;
use crate::runtime::limits;

/// g(y) = p^(s·n)·F(y/p^s)/(leading coefficient), with the least s ≥ 0 that makes it p-integral.
#[derive(Clone)]
pub(crate) struct Scaled {
    pub(crate) p: UBig,
    pub(crate) scale: i64,
    pub(crate) g: Polynomial,
    /// Each i and k for which g has a term O(p^k)·y^i. The leading coefficient may have one.
    pub(crate) errors: Vec<(usize, i64)>,
}

impl Scaled {
    /// For f of positive degree.
    pub(crate) fn new(p: &UBig, f: &PadicPolynomial) -> Result<Self> {
        let (center, n) = (f.center(), f.len() - 1);
        let top = rational_valuation(&center.coefficient(n), p);
        let top = top.filter(|&top| f.precision(n).is_none_or(|k| k > top));
        ensure!(
            top.is_some(),
            Precision,
            "the coefficient of x^{n} may be zero, so the degree is not determined; \
             more digits are needed"
        );
        let monic = center.monic();
        let below = int::natural_valuation(monic.denominator(), p) as i64;
        let needed =
            |(i, c)| Some(ceiling_div(below - int::valuation(c, p)? as i64, (n - i) as i64));
        let scale = match below {
            0 => 0,
            _ => monic.numerators()[..n].iter().enumerate().filter_map(needed).fold(0, i64::max),
        };
        if scale > 0 {
            let bits = monic.bits() as f64 + (scale as f64) * n as f64 * log2(p);
            limits::check_polynomial(n, bits, "making the roots integral")?;
        }
        let shifted = |(i, k): (usize, i64)| (i, k - top.unwrap_or(0) + scale * (n - i) as i64);
        let (g, errors) =
            (monic.rescaled(p, scale * n as i64, -scale), f.errors().map(shifted).collect());
        Ok(Self { p: p.clone(), scale, g, errors })
    }

    /// Another polynomial in the same y.
    pub(super) fn with(&self, g: Polynomial, errors: Vec<(usize, i64)>) -> Self {
        Self { p: self.p.clone(), scale: self.scale, g, errors }
    }

    /// Refuses arithmetic on g modulo p^digits if that is over a limit.
    pub(super) fn check_digits(&self, digits: usize) -> Result<()> {
        let what = "working to enough digits for this polynomial";
        limits::check_polynomial(self.g.len(), digits as f64 * log2(&self.p), what)
    }

    /// p^digits, under the same limit.
    pub(crate) fn modulus(&self, digits: usize) -> Result<UBig> {
        self.check_digits(digits).map(|()| self.p.pow(digits))
    }

    /// Whether y divides every polynomial within the error terms.
    pub(super) fn has_root_zero(&self) -> bool {
        self.g.numerators()[0].is_zero() && self.errors.first().is_none_or(|(i, _)| *i > 0)
    }

    /// Splits g into its irreducible factors.
    pub(super) fn tree(&self, known: Known) -> Result<Tree<Polynomial>, Stop> {
        let residues = Extension::prime(&self.p);
        let ground = Ground { carry: residues.one(), residues, ramification: 1 };
        let key = if self.degree() == 1 { self.g.clone() } else { Polynomial::variable() };
        let known = match known {
            Known::Irreducible(_) if self.scale > 0 => Known::Irreducible(None),
            _ => known,
        };
        tree::grow(self, ground, (key, (self.degree(), 0)), known, Wanted::Factors)
    }

    /// As [`Input::doubt`], for the derivative of g.
    pub(super) fn derivative_doubt(&self, y: Valuation) -> Doubt {
        let gain = |i: usize| int::natural_valuation(&i.into(), &self.p) as i64;
        let terms = self.errors.iter().filter(|(i, _)| *i > 0);
        Doubt::least(terms.map(|&(i, k)| (i, i - 1, k + gain(i))), y)
    }

    /// Each i and k for which the monic g is known modulo p^k at y^i only.
    pub(crate) fn monic_errors(&self) -> Vec<(usize, i64)> {
        let n = self.degree();
        let Some((&(_, leading), lower)) = self.errors.split_last().filter(|(last, _)| last.0 == n)
        else {
            return self.errors.clone();
        };
        let relative = |(i, c)| Some((i, leading + int::valuation(c, &self.p)? as i64));
        let lower = lower.iter().copied();
        self.g.numerators()[..n].iter().enumerate().filter_map(relative).chain(lower).collect()
    }
}

impl Input for Scaled {
    type Key = Polynomial;
    type Short = Padics<WordMod>;
    type Long = Padics<BigMod>;

    fn prime(&self) -> &UBig {
        &self.p
    }

    fn degree(&self) -> usize {
        self.g.len() - 1
    }

    fn size(&self) -> usize {
        self.degree()
    }

    fn ring(&self, digits: usize) -> Result<Width<Self::Short, Self::Long>> {
        let modulus = self.modulus(digits)?;
        Ok(match WordMod::fitting(&modulus) {
            Some(ring) => Width::Short(Padics::new(ring, &self.p, digits)),
            None => Width::Long(Padics::new(BigMod::new(modulus), &self.p, digits)),
        })
    }

    fn polynomial(&self, digits: usize) -> Result<Cow<'_, Polynomial>> {
        self.check_digits(digits).map(|()| Cow::Borrowed(&self.g))
    }

    fn whole(&self) -> Option<&Polynomial> {
        Some(&self.g).filter(|g| g.is_monic())
    }

    fn errors(&self) -> &[(usize, i64)] {
        &self.errors
    }

    fn check_hope(&self, setback: Setback, is_squarefree: &mut bool) -> Result<(), Stop> {
        let undetermined = self.errors.first().map(|error| Stop::Undetermined(error.0, None));
        if setback.is_first
            && self.g.numerators()[..2].iter().all(|c| c.is_zero())
            && let Some(stop) = undetermined
        {
            return Err(stop);
        }
        if setback.is_long && !*is_squarefree {
            let parts = exact::squarefree(&self.g)?;
            if parts.iter().any(|(_, multiplicity)| *multiplicity > 1) {
                // Nearly every change that an error term allows would part the repeated roots.
                return Err(undetermined.unwrap_or(Stop::Repeated(parts)));
            }
            *is_squarefree = true;
        }
        Ok(())
    }
}
