//! Polynomials as sums of terms, in the notation that the parser, GP and Sage read, or in LaTeX.

use std::fmt::{self, Write};

use dashu_int::Sign;
use dashu_ratio::RBig;

use crate::{Bivariate, Padic, PadicPolynomial, Polynomial};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Notation {
    Plain,
    Latex,
}

/// One summand, with its sign kept apart so that a sum can read `a - b`.
pub(super) struct Term {
    pub(super) negative: bool,
    pub(super) body: String,
}

impl Notation {
    pub(super) fn power(self, base: impl fmt::Display, exponent: i64) -> String {
        match self {
            _ if exponent == 1 => base.to_string(),
            Self::Plain => format!("{base}^{exponent}"),
            Self::Latex => format!("{base}^{{{exponent}}}"),
        }
    }

    pub(super) fn number(self, x: &RBig) -> Term {
        let above = x.numerator().to_string();
        let above = above.trim_start_matches('-');
        let body = match self {
            _ if x.denominator().is_one() => above.to_string(),
            Self::Plain => format!("{above}/{}", x.denominator()),
            Self::Latex => format!(r"\frac{{{above}}}{{{}}}", x.denominator()),
        };
        Term { negative: x.sign() == Sign::Negative, body }
    }

    /// The nonzero summands of `value + O(p^k)`.
    pub(super) fn padic(self, x: &Padic, p: impl fmt::Display) -> Vec<Term> {
        let error = |k| Term { negative: false, body: format!("O({})", self.power(p, k)) };
        let value = (!x.value.is_zero()).then(|| self.number(&x.value));
        value.into_iter().chain(x.precision.map(error)).collect()
    }

    /// The summands of (the sum of `coefficient`)·variable^degree.
    pub(super) fn monomial(
        self,
        mut coefficient: Vec<Term>,
        variable: &str,
        degree: usize,
    ) -> Vec<Term> {
        if degree == 0 || coefficient.is_empty() {
            return coefficient;
        }
        let Term { negative, body } = match coefficient.len() {
            1 => coefficient.remove(0),
            _ => Term { negative: false, body: format!("({})", sum(coefficient)) },
        };
        let power = self.power(variable, degree as i64);
        let body = match self {
            _ if body == "1" => power,
            Self::Plain => format!("{body}*{power}"),
            Self::Latex => format!("{body} {power}"),
        };
        vec![Term { negative, body }]
    }

    /// The summands of a polynomial, highest degree first.
    pub(super) fn terms<'a>(
        self,
        f: &'a Polynomial,
        variable: &'a str,
    ) -> impl DoubleEndedIterator<Item = Term> + 'a {
        let nonzero = (0..f.len()).rev().filter(|&k| !f.numerators()[k].is_zero());
        nonzero.flat_map(move |k| self.monomial(vec![self.number(&f.coefficient(k))], variable, k))
    }
}

fn write_sum(out: &mut impl Write, terms: impl IntoIterator<Item = Term>) -> fmt::Result {
    let mut empty = true;
    for Term { negative, body } in terms {
        out.write_str(match (empty, negative) {
            (true, false) => "",
            (true, true) => "-",
            (false, false) => " + ",
            (false, true) => " - ",
        })?;
        out.write_str(&body)?;
        empty = false;
    }
    if empty { out.write_char('0') } else { Ok(()) }
}

pub(super) fn sum(terms: impl IntoIterator<Item = Term>) -> String {
    let mut text = String::new();
    write_sum(&mut text, terms).expect("a string takes any text");
    text
}

/// Writes `x^4 - 3*x^2 + 18`, which parses back to the same polynomial.
impl fmt::Display for Polynomial {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_sum(out, Notation::Plain.terms(self, "x"))
    }
}

/// Writes `x^2 + (1 + O(3^20))*x + 18 + O(3^20)`, which parses back to the same polynomial.
impl fmt::Display for PadicPolynomial {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (plain, p) = (Notation::Plain, self.prime().cloned().unwrap_or_default());
        let coefficients = self.coefficients().enumerate().rev();
        write_sum(out, coefficients.flat_map(|(k, c)| plain.monomial(plain.padic(&c, &p), "x", k)))
    }
}

/// Writes `x^2 + (3*t + 3)*x + 3*t`.
impl fmt::Display for Bivariate {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (plain, coefficients) = (Notation::Plain, self.coefficients().iter().enumerate().rev());
        let terms = |(k, c)| plain.monomial(plain.terms(c, "t").collect(), "x", k);
        write_sum(out, coefficients.flat_map(terms))
    }
}

/// Writes `7/2` or `5 + O(p^3)`. The number does not know its prime, so the letter stands for it.
impl fmt::Display for Padic {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_sum(out, Notation::Plain.padic(self, "p"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn signs_ones_and_fractions() {
        let text = |c: &[i32]| Polynomial::from_integers(c.iter().copied()).to_string();
        assert_eq!(text(&[18, 0, -3, 0, 1]), "x^4 - 3*x^2 + 18");
        assert_eq!(text(&[-1, 1, -1]), "-x^2 + x - 1");
        assert_eq!(text(&[]), "0");
        let thirds = Polynomial::over(vec![3.into(), (-1).into()], 3u8.into());
        assert_eq!(thirds.to_string(), "-1/3*x + 1");
        assert_eq!(sum(Notation::Latex.terms(&thirds, "x")), r"-\frac{1}{3} x + 1");
    }

    #[test]
    fn error_terms_stay_with_their_coefficients() {
        let center = Polynomial::from_integers([18, 0, -3, 1]);
        let f = PadicPolynomial::new(center, &3u8.into(), vec![Some(20), Some(1), Some(5)]);
        assert_eq!(f.to_string(), "x^3 + (-3 + O(3^5))*x^2 + O(3)*x + 18 + O(3^20)");
    }

    #[test]
    fn coefficients_in_t_are_bracketed() {
        let rows = [vec![0, -3], vec![3, 3], vec![1]].map(Polynomial::from_integers);
        assert_eq!(Bivariate::new(rows.to_vec()).to_string(), "x^2 + (3*t + 3)*x - 3*t");
    }
}
