//! A polynomial ready to be written: with its variable and its error terms, and without a copy.

use std::borrow::Cow;
use std::fmt;

use super::notation::{Notation, Term, sum, write_sum};
use crate::arith::int::ceiling_div;
use crate::number::padic::lifts::short_negative;
use crate::{Bivariate, Natural, Padic, PadicPolynomial, Polynomial, Rational};

/// The characters that the two ends of a number take, with the count of its digits.
const SHORTENED_NUMBER: usize = 23;

/// A polynomial in a named variable. `Display` writes all of it, and writes a residue that is a short
/// negative number with its sign.
#[derive(Clone)]
pub struct Formula<'a> {
    pub(in crate::text) shape: Shape<'a>,
    pub(in crate::text) variable: Cow<'static, str>,
    /// The variable of the coefficients, if they are polynomials.
    inner: Cow<'static, str>,
    /// If there are any, these names with their degrees stand in place of the variable: the k-th
    /// coefficient is that of the product whose exponents are the digits of k in those bases.
    names: Vec<(String, usize)>,
    /// What is known of such coefficients, unless all are exact.
    inner_precision: Option<Box<InnerPrecision>>,
    residues: Residues,
}

/// Which coefficients are residues, and so may be shown by another representative.
#[derive(Clone)]
enum Residues {
    None,
    /// Those that have an error term.
    Marked,
    /// All: that of the k-th power is one modulo p^⌈(value − k·slope)/e⌉.
    All {
        p: Box<Natural>,
        value: i64,
        slope: i64,
        e: i64,
    },
}

/// The first `rows` coefficients each have `columns` numbers. Those of the k-th are known modulo
/// p^⌈(value − k)/rows⌉, as in an element of a tower whose error has this value.
#[derive(Clone)]
struct InnerPrecision {
    p: Natural,
    value: i64,
    rows: usize,
    columns: usize,
}

impl InnerPrecision {
    fn digits(&self, k: usize) -> i64 {
        ceiling_div(self.value - k as i64, self.rows as i64)
    }
}

#[derive(Clone)]
pub(in crate::text) enum Shape<'a> {
    Exact(Cow<'a, Polynomial>),
    /// The first `length` coefficients are known modulo p^digits, and the others exactly.
    Modulo {
        center: Cow<'a, Polynomial>,
        p: Natural,
        digits: i64,
        length: usize,
    },
    /// Each coefficient has a precision of its own.
    Padic(Cow<'a, PadicPolynomial>),
    /// Each coefficient is a polynomial in t.
    Nested(Bivariate),
}

impl<'a> From<Shape<'a>> for Formula<'a> {
    fn from(shape: Shape<'a>) -> Self {
        let (variable, inner, names) = ("x".into(), "t".into(), Vec::new());
        Self { shape, variable, inner, names, inner_precision: None, residues: Residues::Marked }
    }
}

impl<'a> From<&'a Polynomial> for Formula<'a> {
    fn from(f: &'a Polynomial) -> Self {
        Shape::Exact(Cow::Borrowed(f)).into()
    }
}

impl<'a> From<Cow<'a, Polynomial>> for Formula<'a> {
    fn from(f: Cow<'a, Polynomial>) -> Self {
        Shape::Exact(f).into()
    }
}

impl From<Polynomial> for Formula<'_> {
    fn from(f: Polynomial) -> Self {
        Shape::Exact(Cow::Owned(f)).into()
    }
}

impl<'a> From<&'a PadicPolynomial> for Formula<'a> {
    fn from(f: &'a PadicPolynomial) -> Self {
        if f.is_exact() { f.center().into() } else { Shape::Padic(Cow::Borrowed(f)).into() }
    }
}

impl From<PadicPolynomial> for Formula<'_> {
    fn from(f: PadicPolynomial) -> Self {
        if f.is_exact() { f.center().clone().into() } else { Shape::Padic(Cow::Owned(f)).into() }
    }
}

impl From<&Bivariate> for Formula<'_> {
    fn from(f: &Bivariate) -> Self {
        let constants = || f.coefficients().iter().map(|c| c.coefficient(0));
        let flat = (!f.involves_t()).then(|| Polynomial::from_rationals(constants()).ok());
        flat.flatten().map_or_else(|| Shape::Nested(f.clone()).into(), Self::from)
    }
}

impl Formula<'_> {
    /// The constant polynomial that shows a number.
    pub fn number(x: &Padic, p: &Natural) -> Self {
        PadicPolynomial::new(Polynomial::constant(x.value.clone()), p, vec![x.precision]).into()
    }

    /// In another variable than x.
    #[must_use]
    pub fn in_variable(self, variable: impl Into<Cow<'static, str>>) -> Self {
        Self { variable: variable.into(), ..self }
    }

    /// With another variable than t in the coefficients.
    #[must_use]
    pub fn in_inner_variable(self, inner: impl Into<Cow<'static, str>>) -> Self {
        Self { inner: inner.into(), ..self }
    }

    pub(in crate::text) fn in_names(self, names: Vec<(String, usize)>) -> Self {
        Self { names, ..self }
    }

    /// What the k-th coefficient multiplies.
    fn power(&self, notation: Notation, mut k: usize) -> Option<String> {
        if self.names.is_empty() {
            return notation.of_variable(&self.variable, k);
        }
        let factors = self.names.iter().filter_map(|(name, degree)| {
            let rest = k / degree;
            notation.of_variable(name, std::mem::replace(&mut k, rest) % degree)
        });
        factors.reduce(|a, b| a + if notation == Notation::Plain { "*" } else { " " } + &b)
    }

    /// With O(p^digits) added to each of the first `length` coefficients of an exact polynomial.
    #[must_use]
    pub fn modulo(mut self, p: &Natural, digits: Option<usize>, length: usize) -> Self {
        self.shape = match (self.shape, digits) {
            (Shape::Exact(center), Some(digits)) => {
                Shape::Modulo { center, p: p.clone(), digits: digits as i64, length }
            }
            (shape, _) => shape,
        };
        self
    }

    /// As [`Formula::modulo`] for the first `rows` coefficients. Those that are polynomials in t
    /// get the error term on their first `columns` numbers.
    #[must_use]
    pub fn nested_modulo(
        self,
        p: &Natural,
        digits: usize,
        (rows, columns): (usize, usize),
    ) -> Self {
        if !matches!(self.shape, Shape::Nested(_)) {
            return self.modulo(p, Some(digits), rows);
        }
        self.nested_within(p, (digits * rows) as i64, (rows, columns))
    }

    /// A nested formula as an element of a tower with e rows and f columns, with an error of this value.
    pub(in crate::text) fn nested_within(
        self,
        p: &Natural,
        value: i64,
        (rows, columns): (usize, usize),
    ) -> Self {
        let precision = InnerPrecision { p: p.clone(), value, rows, columns };
        Self { inner_precision: Some(Box::new(precision)), ..self }
    }

    /// For a polynomial that is shown without error terms, beside the words "modulo p^digits".
    #[must_use]
    pub fn of_residues(self, p: &Natural, digits: Option<usize>) -> Self {
        digits.into_iter().fold(self, |f, digits| f.up_to(p, digits as i64, 0, 1))
    }

    /// The same beside an error term. It and the variable have these values, in units of 1/e.
    pub(in crate::text) fn up_to(self, p: &Natural, value: i64, slope: i64, e: usize) -> Self {
        let residues = Residues::All { p: Box::new(p.clone()), value, slope, e: e as i64 };
        Self { residues, ..self }
    }

    /// The coefficient of the k-th power as it is shown, in a formula that is not nested.
    fn shown(&self, k: usize) -> Padic {
        let value = self.center().map_or(Rational::ZERO, |f| f.coefficient(k));
        let modulus = match &self.residues {
            Residues::None => None,
            Residues::Marked => self.prime().zip(self.precision(k)),
            Residues::All { p, value, slope, e } => {
                Some((&**p, ceiling_div(value - k as i64 * slope, *e)))
            }
        };
        let negative = modulus.and_then(|(p, digits)| short_negative(&value, p, digits));
        Padic { value: negative.unwrap_or(value), precision: self.precision(k) }
    }

    /// As a polynomial in π whose coefficients are polynomials in θ.
    #[must_use]
    pub fn in_tower(self) -> Self {
        self.in_letters("theta", "pi")
    }

    pub(in crate::text) fn in_letters(self, inner: &'static str, variable: &'static str) -> Self {
        self.in_variable(variable).in_inner_variable(inner)
    }

    /// The coefficient of the k-th power, in a nested formula.
    pub(in crate::text) fn inner(&self, k: usize) -> Formula<'_> {
        let row = match &self.shape {
            Shape::Nested(f) => f.coefficients().get(k),
            _ => None,
        };
        let center = row.map_or_else(|| Cow::Owned(Polynomial::default()), Cow::Borrowed);
        let shape = match self.inner_precision.as_ref().filter(|known| k < known.rows) {
            Some(known) => {
                let (p, digits, length) = (known.p.clone(), known.digits(k), known.columns);
                Shape::Modulo { center, p, digits, length }
            }
            None => Shape::Exact(center),
        };
        let row = Formula::from(shape).in_variable(self.inner.clone());
        match &self.residues {
            Residues::All { p, value, slope, e } => {
                row.up_to(p, value - k as i64 * slope, 0, *e as usize)
            }
            _ => row,
        }
    }

    /// The formula without error terms, p and k, if all of them are O(p^k).
    pub(in crate::text) fn congruence(&self) -> Option<(Formula<'_>, &Natural, i64)> {
        let (shape, p, digits) = match (&self.shape, &self.inner_precision) {
            (Shape::Modulo { center, p, digits, .. }, _) => {
                (Shape::Exact(Cow::Borrowed(center)), p, *digits)
            }
            (Shape::Nested(f), Some(known)) if known.value % known.rows as i64 == 0 => {
                (Shape::Nested(f.clone()), &known.p, known.digits(0))
            }
            _ => return None,
        };
        let center = Formula::from(shape).in_variable(self.variable.clone());
        let center = center.in_inner_variable(self.inner.clone());
        Some((center.up_to(p, digits, 0, 1), p, digits))
    }

    /// The first `length` coefficients of an exact polynomial, each cut to `a + O(p^digits)`.
    pub(in crate::text) fn known_digits(
        &self,
        p: &Natural,
        digits: i64,
        length: usize,
    ) -> Formula<'static> {
        let center = self.center().map(|f| f.truncated(p, digits)).unwrap_or_default();
        Shape::Modulo { center: Cow::Owned(center), p: p.clone(), digits, length }.into()
    }

    /// At most about `width` characters of it, or `None` if the whole fits.
    pub fn abridged(&self, width: usize) -> Option<String> {
        self.shortened(Notation::Plain, width)
    }

    /// The whole if it fits in `width` characters, and otherwise its two ends.
    pub fn brief(&self, width: usize) -> String {
        self.abridged(width).unwrap_or_else(|| self.to_string())
    }

    /// LaTeX without delimiters, abridged to about `width` characters of source.
    pub fn latex(&self, width: usize) -> String {
        self.shortened(Notation::Latex, width).unwrap_or_else(|| sum(self.terms(Notation::Latex)))
    }

    /// The number of coefficients, up to the last that is not exactly zero.
    pub(in crate::text) fn len(&self) -> usize {
        match &self.shape {
            Shape::Exact(f) => f.len(),
            Shape::Modulo { center, length, .. } => center.len().max(*length),
            Shape::Padic(f) => f.len(),
            Shape::Nested(f) => {
                f.coefficients().len().max(self.inner_precision.as_ref().map_or(0, |k| k.rows))
            }
        }
    }

    /// The p of the error terms, if there are any.
    pub(in crate::text) fn prime(&self) -> Option<&Natural> {
        match &self.shape {
            Shape::Modulo { p, .. } => Some(p),
            Shape::Padic(f) => f.prime(),
            Shape::Nested(_) => self.inner_precision.as_ref().map(|known| &known.p),
            Shape::Exact(_) => None,
        }
    }

    /// The polynomial without its error terms, unless it is nested.
    pub(in crate::text) fn center(&self) -> Option<&Polynomial> {
        match &self.shape {
            Shape::Exact(center) | Shape::Modulo { center, .. } => Some(center),
            Shape::Padic(f) => Some(f.center()),
            Shape::Nested(_) => None,
        }
    }

    pub(in crate::text) fn precision(&self, k: usize) -> Option<i64> {
        match &self.shape {
            Shape::Modulo { digits, length, .. } => (k < *length).then_some(*digits),
            Shape::Padic(f) => f.precision(k),
            Shape::Exact(_) | Shape::Nested(_) => None,
        }
    }

    /// The summands, highest degree first.
    pub(in crate::text) fn terms(
        &self,
        notation: Notation,
    ) -> impl DoubleEndedIterator<Item = Term> + '_ {
        self.outer_terms(notation, usize::MAX)
    }

    /// The same, with at most `most` summands from each end of a coefficient that is a polynomial.
    fn outer_terms(
        &self,
        notation: Notation,
        most: usize,
    ) -> impl DoubleEndedIterator<Item = Term> + '_ {
        let p = self.prime().map(Natural::to_string).unwrap_or_default();
        (0..self.len()).rev().flat_map(move |k| {
            let coefficient = match &self.shape {
                Shape::Nested(_) => self.inner(k).both_ends(notation, most),
                _ => Vec::from_iter(notation.padic(&self.shown(k), &p)),
            };
            let power = (!coefficient.is_empty()).then(|| self.power(notation, k));
            notation.monomial(coefficient, power.flatten())
        })
    }

    fn both_ends(&self, notation: Notation, most: usize) -> Vec<Term> {
        let mut terms = self.terms(notation);
        let mut head: Vec<_> = terms.by_ref().take(most).collect();
        let tail: Vec<_> = terms.rev().take(most).collect();
        head.extend(tail.into_iter().rev());
        head
    }

    /// Only the terms that are shown are converted, so this is cheap at any degree.
    fn shortened(&self, notation: Notation, width: usize) -> Option<String> {
        let mut used = 0;
        if self.outer_terms(notation, width).all(|term| {
            used += size(&term);
            used <= width.saturating_add(" + ".len())
        }) {
            return None;
        }
        let whole_terms = self.ends(notation, width, |body| notation.shorten_numbers(body));
        if whole_terms.chars().count() <= width {
            return Some(whole_terms);
        }
        // Two terms are too long already, so a coefficient in t keeps only its own first term.
        Some(self.ends(notation, width, |body| {
            let body = notation.shorten_numbers_over(SHORTENED_NUMBER, body);
            let second = body.find(" + ").into_iter().chain(body.find(" - ")).min();
            match (&self.shape, second.zip(body.rfind(')'))) {
                (Shape::Nested(_), Some((second, close))) if body.starts_with('(') => {
                    format!("{} + {}{}", &body[..second], notation.dots(), &body[close..])
                }
                _ => body,
            }
        }))
    }

    /// The terms from both ends that fit in `width` characters, and at least one from each.
    fn ends(&self, notation: Notation, width: usize, shorten: impl Fn(&str) -> String) -> String {
        let terms = self.outer_terms(notation, width);
        let mut terms = terms.map(|term| Term { body: shorten(&term.body), ..term });
        let (mut head, mut tail, mut used) = (Vec::new(), Vec::new(), " + …".len());
        loop {
            let from_head = head.len() <= tail.len();
            let Some(term) = (if from_head { terms.next() } else { terms.next_back() }) else {
                break;
            };
            used += size(&term);
            let needed = head.is_empty() || tail.is_empty();
            if used > width && !needed {
                head.push(Term { negative: false, body: notation.dots().into() });
                break;
            }
            if from_head { head.push(term) } else { tail.push(term) }
        }
        sum(head.into_iter().chain(tail.into_iter().rev()))
    }
}

/// The characters of a term, with its sign.
fn size(term: &Term) -> usize {
    term.body.chars().count() + " + ".len()
}

impl fmt::Display for Formula<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_sum(out, self.terms(Notation::Plain))
    }
}

/// Writes `x^4 - 3*x^2 + 18`, which parses back to the same polynomial.
impl fmt::Display for Polynomial {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        Formula::from(self).fmt(out)
    }
}

/// Writes `x^2 + (1 + O(3^20))*x + 18 + O(3^20)`, which parses back to the same polynomial.
impl fmt::Display for PadicPolynomial {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        Formula { residues: Residues::None, ..self.into() }.fmt(out)
    }
}

/// Writes `x^2 + (3*t + 3)*x + 3*t`.
impl fmt::Display for Bivariate {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        Formula::from(Shape::Nested(self.clone())).fmt(out)
    }
}

/// Writes `7/2` or `5 + O(p^3)`. The number does not know its prime, so the letter stands for it.
impl fmt::Display for Padic {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_sum(out, Notation::Plain.padic(self, "p"))
    }
}
