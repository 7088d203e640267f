//! The readers of text. Their public path, and their front page, are [`super::input`].

mod cells;
mod decode;
mod elements;
mod monomials;
mod parser;
mod polynomials;
mod rows;
mod scanner;
mod terms;
#[cfg(test)]
mod tests;
mod vectors;

use std::borrow::Cow;
use std::str::FromStr;

pub use decode::{decode, read_all};
pub use rows::{Row, Rows};
pub use vectors::vectors;

use self::parser::Parser;
use self::polynomials::Polynomials;
use self::scanner::Scanner;
use crate::error::{ensure, error};
use crate::runtime::limits;
use crate::{Bivariate, Error, Natural, PadicPolynomial, Polynomial, Rational, Result};

/// A polynomial, and how its text was understood.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reading {
    /// The polynomial.
    pub polynomial: PadicPolynomial,
    /// The name of the variable, unless the text was a list or a constant.
    pub variable: Option<String>,
    /// Why the text may not mean what its writer meant, as when a list is monic only if reversed.
    pub warning: Option<String>,
}

/// How a list of these coefficients is understood.
impl From<PadicPolynomial> for Reading {
    fn from(polynomial: PadicPolynomial) -> Self {
        Self { warning: warning(polynomial.center(), None), polynomial, variable: None }
    }
}

/// Reads a polynomial in one variable of any name. A sum of monomials takes linear time.
///
/// The JSON of a field or an analysis gives its polynomial, with its precision.
///
/// # Errors
/// A syntax error, which the message points at; a second variable; a size over the limits.
///
/// ```
/// let reading = orthopadic::text::input::polynomial("y⁴ − 3y² + 18")?;
/// assert_eq!(reading.polynomial, "[18, 0, -3, 0, 1]".parse()?);
/// assert_eq!(reading.variable.as_deref(), Some("y"));
/// # Ok::<(), orthopadic::Error>(())
/// ```
pub fn polynomial(text: &str) -> Result<Reading> {
    if !vectors::is_object(text.trim_start()) {
        return expression(text);
    }
    let mut rows = Rows::new(text.as_bytes())?;
    let (Some(row), None) = (rows.next(), rows.next()) else {
        return Err(error!(Invalid => ReadAsTable, "expected one whole JSON object"));
    };
    Ok(Reading { polynomial: row.parse(None)?.1, variable: None, warning: None })
}

fn expression(text: &str) -> Result<Reading> {
    let (polynomial, variable) = match monomials::polynomial(text, limits::MAX_DEGREE) {
        Some((polynomial, variable)) => (polynomial.into(), variable.map(String::from)),
        None => {
            let mut algebra = Polynomials::new(text);
            let terms = Parser::new(Scanner::new(text), &mut algebra).statement()?;
            (algebra.arithmetic.polynomial(terms)?, algebra.variable)
        }
    };
    let warning = warning(polynomial.center(), variable.as_deref());
    Ok(Reading { polynomial, variable, warning })
}

fn warning(polynomial: &Polynomial, variable: Option<&str>) -> Option<String> {
    match (variable, polynomial.degree()?) {
        (None, 1..) if !polynomial.is_monic() && polynomial.coefficient(0).is_one() => Some(
            "the list was read constant term first, but is monic only when reversed; \
             reverse it if its first entry is the leading coefficient"
                .into(),
        ),
        (Some(name), 1) => polynomials::with_exponent(name).map(|power| {
            format!("`{name}` was read as the name of the variable; for a power, write {power}")
        }),
        _ => None,
    }
}

/// Reads a polynomial over Q\[t\], in one more variable of any name.
///
/// A list holds the coefficients, each a number, a polynomial in t, or a list.
///
/// # Errors
/// As for [`polynomial`], and for a term O(p^k).
///
/// ```
/// use orthopadic::text::input::bivariate;
///
/// assert_eq!(bivariate("x^2 + (6t + 3)x + 3")?, bivariate("[3, [3, 6], 1]")?);
/// # Ok::<(), orthopadic::Error>(())
/// ```
pub fn bivariate(text: &str) -> Result<Bivariate> {
    Ok(over_t(text)?.0)
}

/// Reads the generator of a tower: a polynomial in `t` and `pi`, and in no other name.
///
/// # Errors
/// As for [`bivariate`], and for any other name.
pub fn generator(text: &str) -> Result<Bivariate> {
    match over_t(text)? {
        (_, Some(name)) if !elements::PI.contains(&&*name) => Err(error!(
            Invalid,
            "`{}` is not a known name; give an expression in t and pi, or the word random",
            scanner::abridged(&name)
        )),
        (generator, _) => Ok(generator),
    }
}

fn over_t(text: &str) -> Result<(Bivariate, Option<String>)> {
    let mut algebra = Polynomials::over_t(text);
    let terms = Parser::new(Scanner::new(text), &mut algebra).statement()?;
    Ok((algebra.arithmetic.bivariate(terms)?, algebra.variable))
}

/// Reads a whole number, such as `7` or `2^127 - 1`.
///
/// # Errors
/// If the text is anything else.
pub fn natural(text: &str) -> Result<Natural> {
    let (numerator, denominator) = rational(text)?.into_parts();
    Natural::try_from(numerator).ok().filter(|_| denominator.is_one()).ok_or_else(|| {
        error!(Invalid, "`{}` is not a non-negative integer", scanner::abridged(text))
    })
}

/// Reads an exact number, quickly if it is an integer or `a/b`.
pub(crate) fn rational(text: &str) -> Result<Rational> {
    if let Some(number) = monomials::number(text) {
        return Ok(number);
    }
    let mut algebra = Polynomials::new(text);
    let number = match Parser::new(Scanner::new(text), &mut algebra).statement() {
        _ if algebra.variable.is_some() || text.contains('[') => None,
        terms => algebra.arithmetic.constant(terms?)?,
    };
    number.ok_or_else(|| error!(Invalid, "`{}` is not an exact number", scanner::abridged(text)))
}

/// The JSON in a file's text, once the memory for its numbers is known to be there.
pub(crate) fn json(text: &str) -> Result<Cow<'_, str>> {
    let commas = memchr::memchr_iter(b',', text.as_bytes()).count();
    let bytes = 2.0 * limits::storage(commas, 0.0) + text.len() as f64;
    limits::check_memory(bytes, "reading this file")?;
    Ok(scanner::without_comments(text.trim_start_matches('\u{feff}')))
}

/// Reads a JSON array of coefficients, each a number or a string, constant term first.
pub(crate) fn coefficient_list(text: &str) -> Result<PadicPolynomial> {
    ensure!(
        text.trim_start().starts_with('['),
        Invalid,
        "expected a list of coefficients, not `{}`",
        scanner::abridged(text)
    );
    text.parse()
}

/// Reads an expression or a list, as [`polynomial`] does.
impl FromStr for PadicPolynomial {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Ok(expression(text)?.polynomial)
    }
}

/// Reads as [`polynomial`] does, but refuses terms O(p^k).
impl FromStr for Polynomial {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let polynomial: PadicPolynomial = text.parse()?;
        ensure!(polynomial.is_exact(), Invalid, "{}", terms::NOT_EXACT);
        Ok(polynomial.center().clone())
    }
}

/// Reads as [`bivariate`] does.
impl FromStr for Bivariate {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        bivariate(text)
    }
}
