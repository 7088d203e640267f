//! Sums of terms, in the notation that the parser, GP and Sage read, or in LaTeX.

use std::fmt::{self, Write};

use dashu_int::Sign;
use dashu_ratio::RBig;

use crate::text::expr::scanner::GREEK_LETTERS;
use crate::text::write::latex::escaped;
use crate::{Natural, Padic, Valuation};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::text) enum Notation {
    Plain,
    Latex,
}

/// One summand, with its sign kept apart so that a sum can read `a - b`.
pub(in crate::text) struct Term {
    pub(in crate::text) negative: bool,
    pub(in crate::text) body: String,
}

impl Term {
    /// What comes before it in a sum.
    pub(in crate::text) fn sign(&self, is_first: bool) -> &'static str {
        match (is_first, self.negative) {
            (true, false) => "",
            (true, true) => "-",
            (false, false) => " + ",
            (false, true) => " - ",
        }
    }
}

impl Notation {
    /// The summand that stands for any element of at least this valuation.
    pub(in crate::text) fn error_term(self, p: &Natural, v: Valuation) -> Term {
        let power = match (v.fraction(), self) {
            (Some((k, 1)), _) => self.power(p, k),
            (_, Self::Plain) => format!("{p}^({v})"),
            (_, Self::Latex) => format!("{p}^{{{v}}}"),
        };
        Term { negative: false, body: format!("O({power})") }
    }

    pub(in crate::text) fn power(self, base: impl fmt::Display, exponent: i64) -> String {
        match self {
            _ if exponent == 1 => base.to_string(),
            Self::Plain => format!("{base}^{exponent}"),
            Self::Latex => format!("{base}^{{{exponent}}}"),
        }
    }

    pub(in crate::text) fn number(self, x: &RBig) -> Term {
        let above = x.numerator().to_string();
        let above = above.trim_start_matches('-');
        let body = match self {
            _ if x.denominator().is_one() => above.to_string(),
            Self::Plain => format!("{above}/{}", x.denominator()),
            Self::Latex => format!(r"\frac{{{above}}}{{{}}}", x.denominator()),
        };
        Term { negative: x.sign() == Sign::Negative, body }
    }

    /// `value + O(p^k)` as one summand, so that abridging never parts the two; `None` for zero.
    pub(in crate::text) fn padic(self, x: &Padic, p: impl fmt::Display) -> Option<Term> {
        let value = (!x.value.is_zero()).then(|| self.number(&x.value));
        let Some(k) = x.precision else { return value };
        let error = format!("O({})", self.power(p, k));
        Some(match value {
            Some(term) => Term { body: format!("{} + {error}", term.body), ..term },
            None => Term { negative: false, body: error },
        })
    }

    /// A power of a variable, or `None` for the exponent 0.
    pub(in crate::text) fn of_variable(self, name: &str, exponent: usize) -> Option<String> {
        let is_greek = || GREEK_LETTERS.split(' ').any(|letter| letter == name);
        let name = match self {
            Self::Latex if is_greek() => format!("\\{name}"),
            Self::Latex if name.len() > 1 => format!(r"\text{{{}}}", escaped(name)),
            _ => name.into(),
        };
        (exponent > 0).then(|| self.power(name, exponent as i64))
    }

    /// The summands of (the sum of `coefficient`)·power.
    pub(in crate::text) fn monomial(
        self,
        mut coefficient: Vec<Term>,
        power: Option<String>,
    ) -> Vec<Term> {
        let Some(power) = power.filter(|_| !coefficient.is_empty()) else { return coefficient };
        let Term { negative, body } = match coefficient.len() {
            1 if !coefficient[0].body.contains(" + ") => coefficient.remove(0),
            _ => Term { negative: false, body: format!("({})", sum(coefficient)) },
        };
        let body = match self {
            _ if body == "1" => power,
            Self::Plain => format!("{body}*{power}"),
            Self::Latex => format!("{body} {power}"),
        };
        vec![Term { negative, body }]
    }

    pub(in crate::text) fn dots(self) -> &'static str {
        if self == Self::Latex { r"\cdots" } else { "…" }
    }

    /// Shortens each long run of digits to its two ends.
    pub(in crate::text) fn shorten_numbers(self, text: &str) -> String {
        self.shorten_numbers_over(40, text)
    }

    /// The same for the runs of more than `longest` digits.
    pub(in crate::text) fn shorten_numbers_over(self, longest: usize, text: &str) -> String {
        let mut short = String::new();
        for piece in text.split_inclusive(|c: char| !c.is_ascii_digit()) {
            let length = piece.bytes().take_while(u8::is_ascii_digit).count();
            if length <= longest {
                short += piece;
                continue;
            }
            let (head, tail) = (&piece[..5], &piece[length - 5..]);
            short += &match self {
                Self::Plain => format!("{head}…({length} digits)…{tail}"),
                Self::Latex => format!(r"{head}\ldots({length}\text{{ digits}})\ldots{tail}"),
            };
        }
        short
    }
}

pub(in crate::text) fn write_sum(
    out: &mut impl Write,
    terms: impl IntoIterator<Item = Term>,
) -> fmt::Result {
    let mut empty = true;
    for term in terms {
        out.write_str(term.sign(empty))?;
        out.write_str(&term.body)?;
        empty = false;
    }
    if empty { out.write_char('0') } else { Ok(()) }
}

pub(in crate::text) fn sum(terms: impl IntoIterator<Item = Term>) -> String {
    let mut text = String::new();
    write_sum(&mut text, terms).expect("a string takes any text");
    text
}

/// Whether a terminal would act on the character, or reorder the text around it.
pub(in crate::text) fn steers_terminal(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// The text with each character that could steer a terminal written as an escape, such as `\u{1b}`.
pub fn printable(text: &str) -> String {
    let shown = |c| if steers_terminal(c) { c.escape_default().to_string() } else { c.to_string() };
    text.chars().map(shown).collect()
}
