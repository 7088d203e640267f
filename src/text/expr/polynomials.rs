//! Expressions as polynomials, in one variable or over Q\[t\].

use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::names::THETA;
use super::parser::Algebra;
use super::scanner::abridged;
use super::terms::{Arithmetic, Terms, Variable};
use crate::error::{Error, Result, ensure, error};

pub(crate) struct Polynomials {
    pub(crate) arithmetic: Arithmetic,
    /// The first name met, other than t.
    pub(crate) variable: Option<String>,
    over_t: bool,
    /// One more name of θ.
    theta: Option<String>,
    /// What the letter p stands for.
    prime: Option<UBig>,
    has_variable: bool,
}

impl Polynomials {
    /// For reading this text as a polynomial in one variable.
    pub(crate) fn new(text: &str) -> Self {
        let arithmetic = Arithmetic::new(text.len());
        Self {
            arithmetic,
            variable: None,
            over_t: false,
            theta: None,
            prime: None,
            has_variable: true,
        }
    }

    /// The same, where `p` is this prime.
    pub(crate) fn at_prime(text: &str, p: &UBig) -> Self {
        Self {
            arithmetic: Arithmetic::at_prime(text.len(), p),
            prime: Some(p.clone()),
            ..Self::new(text)
        }
    }

    /// The same, without a variable.
    pub(crate) fn numbers(text: &str, p: &UBig) -> Self {
        Self { has_variable: false, ..Self::at_prime(text, p) }
    }

    pub(crate) fn over_t(text: &str, theta: Option<&str>) -> Self {
        Self { over_t: true, theta: theta.map(String::from), ..Self::new(text) }
    }

    fn is_theta(&self, name: &str) -> bool {
        self.over_t && (THETA.contains(&name) || self.theta.as_deref() == Some(name))
    }
}

/// `x^4` for `x4`, which is what copying from a PDF makes of it.
pub(crate) fn with_exponent(name: &str) -> Option<String> {
    let (letter, digits) = name.split_at(name.chars().next()?.len_utf8());
    (digits.parse::<u32>().ok()? > 1).then(|| format!("{letter}^{digits}"))
}

pub(crate) fn second_variable(first: &str, second: &str) -> Error {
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

pub(crate) fn unknown_function(function: &str) -> Error {
    let hint = match function {
        "Mod" => "apply lift() in GP first",
        _ => "write the value out, with * for a product",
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
        if self.is_theta(name) {
            return Ok(Terms::variable(Variable::T));
        }
        if let Some(p) = self.prime.as_ref().filter(|_| name == "p") {
            return Ok(Terms::number(p.clone().into()));
        }
        ensure!(
            self.has_variable,
            Invalid,
            "expected a number, not `{}`; a title or a note starts with #",
            abridged(name)
        );
        match self.variable.get_or_insert_with(|| name.into()) {
            first if first == name => Ok(Terms::variable(Variable::X)),
            first if self.over_t => {
                Err(second_variable(first, name).with_hint("only t may stand beside it"))
            }
            first => Err(second_variable(first, name)),
        }
    }

    fn knows(&self, name: &str) -> bool {
        self.variable.as_deref() == Some(name)
            || self.is_theta(name)
            || (self.prime.is_some() && name == "p")
    }

    fn order(&mut self, base: Terms) -> Result<RBig> {
        let number = self.arithmetic.constant(base)?.ok_or_else(|| {
            error!(Invalid, "an error term needs the prime as a number, as in O(3^20)")
        })?;
        self.arithmetic.order(&number).map(RBig::from)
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
        self.arithmetic.div(a, b)
    }

    fn pow(&mut self, a: Terms, exponent: &IBig) -> Result<Terms> {
        self.arithmetic.pow(a, exponent)
    }
}
