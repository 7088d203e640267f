//! Expressions as polynomials, in one variable or over Q\[t\].

use dashu_int::IBig;

use super::parser::Algebra;
use super::scanner::abridged;
use super::terms::{Arithmetic, Terms, Variable};
use crate::error::{Error, Result, error};

/// The spellings of θ.
pub(super) const THETA: [&str; 3] = ["t", "theta", "θ"];

pub(super) struct Polynomials {
    pub(super) arithmetic: Arithmetic,
    /// The first name met, other than t.
    pub(super) variable: Option<String>,
    over_t: bool,
}

impl Polynomials {
    /// For reading this text as a polynomial in one variable.
    pub(super) fn new(text: &str) -> Self {
        Self { arithmetic: Arithmetic::new(text.len()), variable: None, over_t: false }
    }

    pub(super) fn over_t(text: &str) -> Self {
        Self { over_t: true, ..Self::new(text) }
    }
}

/// `x^4` for `x4`, which is what copying from a PDF makes of it.
pub(super) fn with_exponent(name: &str) -> Option<String> {
    let (letter, digits) = name.split_at(name.chars().next()?.len_utf8());
    (digits.parse::<u32>().ok()? > 1).then(|| format!("{letter}^{digits}"))
}

pub(super) fn second_variable(first: &str, second: &str) -> Error {
    let is_word = |name: &str| name.chars().filter(|c| c.is_alphabetic()).count() > 2;
    let hint = match with_exponent(first).or_else(|| with_exponent(second)) {
        Some(power) => format!("write a power as {power}"),
        None if first == "p" || second == "p" => "write the prime as a number".into(),
        None if is_word(first) || is_word(second) => {
            "a title or a note needs a line of its own that starts with #".into()
        }
        None => "use one name throughout".into(),
    };
    error!(Invalid, "there are two variables, `{}` and `{}`", abridged(first), abridged(second))
        .with_hint(hint)
}

pub(super) fn unknown_function(function: &str) -> Error {
    let hint = match function {
        "Mod" => "apply lift() in GP first",
        _ => "write the polynomial out, with * for a product",
    };
    error!(Invalid, "`{}` is not a known function; {hint}", abridged(function))
}

impl Algebra for Polynomials {
    type Value = Terms;

    fn arithmetic(&mut self) -> &mut Arithmetic {
        &mut self.arithmetic
    }

    fn terms(value: Terms) -> Option<Terms> {
        Some(value)
    }

    fn name(&mut self, name: &str) -> Result<Terms> {
        if self.over_t && THETA.contains(&name) {
            return Ok(Terms::variable(Variable::T));
        }
        match self.variable.get_or_insert_with(|| name.into()) {
            first if first == name => Ok(Terms::variable(Variable::X)),
            first if self.over_t => {
                Err(second_variable(first, name).with_hint("only t may stand beside it"))
            }
            first => Err(second_variable(first, name)),
        }
    }

    fn is_variable(&self, name: &str) -> bool {
        self.variable.as_deref() == Some(name) || (self.over_t && THETA.contains(&name))
    }

    fn is_over_t(&self) -> bool {
        self.over_t
    }

    fn call(&mut self, function: &str, _: Vec<Terms>) -> Result<Terms> {
        Err(unknown_function(function))
    }

    fn neg(&mut self, a: Terms) -> Result<Terms> {
        Ok(a.neg())
    }

    fn add(&mut self, a: Terms, b: Terms) -> Result<Terms> {
        self.arithmetic.add(a, b)
    }

    fn mul(&mut self, a: Terms, b: Terms) -> Result<Terms> {
        self.arithmetic.mul(a, b)
    }

    fn div(&mut self, a: Terms, b: Terms) -> Result<Terms> {
        let inverse = self.arithmetic.inverse(b)?;
        self.arithmetic.mul(a, inverse)
    }

    fn pow(&mut self, a: Terms, exponent: &IBig) -> Result<Terms> {
        self.arithmetic.pow(a, exponent)
    }
}
