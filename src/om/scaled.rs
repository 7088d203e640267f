//! The monic p-integral polynomial that stands for the input, and what is uncertain about it.

use dashu_int::UBig;

use crate::arith::int::{self, ceiling_div, log2};
use crate::error::{Result, ensure};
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

/// The least value that an error term can have, and the degree of that term.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Doubt {
    pub(crate) value: Valuation,
    pub(super) term: usize,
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

    pub(crate) fn degree(&self) -> usize {
        self.g.len() - 1
    }

    /// Refuses arithmetic on g modulo p^digits if that is over a limit.
    pub(crate) fn modulus(&self, digits: usize) -> Result<UBig> {
        let what = "working to enough digits for this polynomial";
        limits::check_polynomial(self.g.len(), digits as f64 * log2(&self.p), what)?;
        Ok(self.p.pow(digits))
    }

    /// How large the error of g can be where y has this finite value.
    pub(crate) fn doubt(&self, y: Valuation) -> Doubt {
        Self::least(self.errors.iter().map(|&(i, k)| (i, i, k)), y)
    }

    /// The same for the derivative of g.
    pub(super) fn derivative_doubt(&self, y: Valuation) -> Doubt {
        let gain = |i: usize| int::natural_valuation(&i.into(), &self.p) as i64;
        let terms = self.errors.iter().filter(|(i, _)| *i > 0);
        Self::least(terms.map(|&(i, k)| (i, i - 1, k + gain(i))), y)
    }

    fn least(terms: impl Iterator<Item = (usize, usize, i64)>, y: Valuation) -> Doubt {
        let (above, below) = y.fraction().expect("the value of y is finite");
        let value =
            |(term, power, k): (usize, usize, i64)| (k * below as i64 + power as i64 * above, term);
        match terms.map(value).min() {
            Some((value, term)) => Doubt { value: Valuation::new(value, below as usize), term },
            None => Doubt { value: Valuation::INFINITY, term: 0 },
        }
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
