//! Calls: error terms, the constructors of other systems, and the functions of an algebra.

use dashu_ratio::RBig;

use super::{Algebra, Parser};
use crate::error::{Result, error};
use crate::text::parse::polynomials::unknown_function;
use crate::text::parse::scanner::{Gap, Kind, Token};
use crate::text::parse::terms::{Terms, Variable};

/// What a constructor of GP, Sage, Magma, Oscar, SymPy or NumPy makes of its arguments.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Constructor {
    ConstantFirst,
    LeadingFirst,
    Cyclotomic,
    Integer,
    Fraction,
}

fn constructor(name: &str) -> Option<Constructor> {
    Some(match name {
        "Polrev" | "Polynomial" | "polynomial" | "fmpz_poly" | "fmpq_poly" | "vector" => {
            Constructor::ConstantFirst
        }
        "Pol" | "Poly" | "PurePoly" | "poly1d" => Constructor::LeadingFirst,
        // Polynomial rings, as Magma's and Oscar's manuals name them.
        "Qx" | "Zx" | "QQx" | "ZZx" => Constructor::ConstantFirst,
        "polcyclo"
        | "cyclotomic_polynomial"
        | "CyclotomicPolynomial"
        | "cyclotomic"
        | "cyclotomic_poly" => Constructor::Cyclotomic,
        "Integer" | "ZZ" | "BigInt" | "fmpz" | "mpz" => Constructor::Integer,
        "Rational" | "Fraction" | "QQ" | "fmpq" | "mpq" => Constructor::Fraction,
        _ => return None,
    })
}

/// The rings over which coefficients mean what they say.
fn is_rational(ring: &str) -> bool {
    ["ZZ", "QQ", "Z", "Q", "Integers", "Rationals", "IntegerRing", "RationalField"].contains(&ring)
}

/// `R`, `Qx`, `ZZx` or `P1`, as people name a ring, and no function such as `Vec`.
fn may_name_ring(name: &str) -> bool {
    let rest = name.trim_start_matches(|c: char| c.is_ascii_uppercase());
    rest.len() < name.len() && rest.len() <= 1 && name.len() <= 3
}

impl<'a, A: Algebra> Parser<'a, A> {
    /// A name before a bracket is a factor only if it is known to stand for a value.
    pub(super) fn is_call(&mut self, name: &str) -> bool {
        let is_apart =
            self.token.gap == Gap::Newline || (self.spaced && self.token.gap != Gap::None);
        let is_head = (self.at('(') || self.at('!')) && !is_apart;
        is_head && !(name == "x" || self.algebra.knows(name) || self.is_operand(name))
    }

    /// The rest of a call, after its name.
    pub(super) fn call(&mut self, name: &str, start: usize) -> Result<A::Value> {
        let is_cast = self.advance()? == Kind::Symbol('!');
        if name == "PolynomialRing" && !is_cast {
            if !self.rationals()? {
                return Err(self.fail("the coefficients must lie in ZZ or QQ"));
            }
            let variable = self.nested(false, Self::options)?;
            self.expect(')')?;
            return self.converted(variable, start);
        }
        if (is_cast || may_name_ring(name)) && self.at('[') {
            self.apply(start, |algebra| algebra.check_conversion())?;
            let list = self.nested(false, |parser| parser.list(Variable::X))?;
            return if is_cast { Ok(()) } else { self.expect(')') }.map(|()| list.into());
        }
        if is_cast && may_name_ring(name) {
            return self.nested(self.spaced, Self::atom);
        }
        let value = self.nested(false, |parser| match constructor(name) {
            _ if is_cast => parser.apply(start, |_| Err(unknown_function(name))),
            Some(constructor) => parser.constructed(constructor, start),
            None => {
                let mut arguments = vec![parser.sum()?];
                while parser.eat(',')? {
                    arguments.push(parser.sum()?);
                }
                parser.apply(start, |algebra| algebra.call(name, arguments))
            }
        })?;
        self.expect(')').map(|()| value)
    }

    /// `[ring ","] (list | sum) ["," variable] ["," "domain" "=" ring]`.
    fn constructed(&mut self, constructor: Constructor, start: usize) -> Result<A::Value> {
        if self.rationals()? {
            self.expect(',')?;
        }
        let mut coefficients = Vec::new();
        match constructor {
            Constructor::Integer => return self.sum(),
            Constructor::Fraction => {
                let above = self.sum()?;
                let below = if self.eat(',')? { self.sum()? } else { return Ok(above) };
                return self.apply(start, |algebra| algebra.div(above, below));
            }
            Constructor::Cyclotomic => {
                let order = A::terms(self.sum()?);
                let found = self.apply(start, |algebra| {
                    let order =
                        order.map(|terms| algebra.arithmetic().constant(terms)).transpose()?;
                    let order =
                        order.flatten().filter(|n| n.denominator().is_one() && *n > RBig::ZERO);
                    let order = order
                        .ok_or_else(|| error!(Invalid, "the order must be a positive integer"))?;
                    algebra
                        .arithmetic()
                        .cyclotomic(order.numerator().try_into().unwrap_or(usize::MAX))
                })?;
                coefficients.extend(found.into_iter().map(|c| A::Value::from(Terms::number(c))));
            }
            _ if self.at('[') => {
                coefficients = self.coefficients()?;
                if constructor == Constructor::LeadingFirst {
                    coefficients.reverse();
                }
            }
            _ => {
                let polynomial = self.sum()?;
                return self.options().map(|_| polynomial);
            }
        }
        let variable = self.options()?;
        self.at_variable(coefficients, variable, start)
    }

    /// Passes `QQ` or `Integers()`, if that is at hand.
    pub(super) fn rationals(&mut self) -> Result<bool> {
        let is_ring = matches!(self.token.kind, Kind::Name(ring) if is_rational(ring));
        if is_ring && self.advance().and_then(|_| self.eat('('))? {
            self.expect(')')?;
        }
        Ok(is_ring)
    }

    /// Whether the name and the bracket at hand start a ring such as `QQ['x']`.
    pub(super) fn is_ring(&self, name: &str) -> bool {
        self.at('[') && self.token.gap == Gap::None && is_rational(name)
    }

    /// The rest of `QQ['x'](…)`, after the name.
    pub(super) fn in_ring(&mut self, start: usize) -> Result<A::Value> {
        self.expect('[')?;
        let variable = self.nested(false, Self::variable)?;
        self.expect(']')?;
        self.converted(Some(variable), start)
    }

    /// `"(" (list | sum) ")"` or `"!" list`, after a ring of polynomials.
    fn converted(&mut self, variable: Option<A::Value>, start: usize) -> Result<A::Value> {
        let is_cast = self.eat('!')?;
        if !is_cast {
            self.expect('(')?;
        }
        let value = self.nested(false, |parser| match is_cast || parser.at('[') {
            true => parser.coefficients().and_then(|all| parser.at_variable(all, variable, start)),
            false => parser.sum(),
        })?;
        if is_cast { Ok(value) } else { self.expect(')').map(|()| value) }
    }

    fn coefficients(&mut self) -> Result<Vec<A::Value>> {
        let mut coefficients = Vec::new();
        self.listed(|parser, spaced| match parser.at('[') {
            true => Err(parser.fail("expected a coefficient, not a list")),
            false => parser.nested(spaced, Self::sum).map(|c| coefficients.push(c)),
        })?;
        Ok(coefficients)
    }

    fn at_variable(
        &mut self,
        coefficients: Vec<A::Value>,
        variable: Option<A::Value>,
        start: usize,
    ) -> Result<A::Value> {
        let variable = match variable {
            Some(variable) => variable,
            None => self.apply(start, |algebra| algebra.name("x"))?,
        };
        self.apply(start, |algebra| evaluate(algebra, coefficients, variable))
    }

    /// The last arguments of a constructor, and the variable if they have one.
    fn options(&mut self) -> Result<Option<A::Value>> {
        let mut variable = None;
        while self.eat(',')? {
            if self.token.kind == Kind::Name("domain") {
                self.advance()?;
                self.expect('=')?;
                self.quoted(|parser, _| match parser.rationals()? {
                    true => Ok(()),
                    false => Err(parser.fail("the domain must be ZZ or QQ")),
                })?;
            } else if variable.is_some() {
                return Err(self.unexpected("one variable and no option"));
            } else {
                variable = Some(self.variable()?);
            }
        }
        Ok(variable)
    }

    fn variable(&mut self) -> Result<A::Value> {
        self.quoted(|parser, is_quoted| match parser.token {
            Token { kind: Kind::Name(name), start, .. } if is_quoted => {
                parser.advance()?;
                parser.apply(start, |algebra| algebra.name(name))
            }
            _ => parser.sum(),
        })
    }

    /// Reads what may be quoted: GP writes 'x, Python 'x' and Julia :x.
    fn quoted<T>(&mut self, read: impl FnOnce(&mut Self, bool) -> Result<T>) -> Result<T> {
        let is_quoted = self.eat('\'')? || self.eat('"')? || self.eat(':')?;
        let value = read(self, is_quoted)?;
        if is_quoted && !self.eat('\'')? {
            self.eat('"')?;
        }
        Ok(value)
    }

    /// `(p^k)`, or any product of powers, after `O`. No power is formed.
    pub(super) fn error_term(&mut self, start: usize) -> Result<A::Value> {
        self.advance()?;
        let (mut order, mut divides) = (RBig::ZERO, false);
        loop {
            let (place, base) = (self.token.start, self.nested(false, Self::atom)?);
            let exponent = self.nested(false, Self::exponent)?.unwrap_or(RBig::ONE);
            let part = self.apply(place, |algebra| algebra.order(base))? * exponent;
            order = if divides { order - part } else { order + part };
            divides = self.eat('/')?;
            if !divides && !self.eat('*')? {
                break;
            }
        }
        self.expect(')')?;
        self.apply(start, |algebra| match order.denominator().is_one() {
            true => Ok(algebra.arithmetic().error_term(order.numerator())?.into()),
            false => algebra.fractional_error(&order),
        })
    }
}

/// Σ c_k·at^k, in linear time if `at` is a variable.
fn evaluate<A: Algebra>(
    algebra: &mut A,
    coefficients: Vec<A::Value>,
    at: A::Value,
) -> Result<A::Value> {
    let mut sum = A::Value::from(Terms::default());
    let variable = A::terms(at.clone()).and_then(|terms| terms.as_variable());
    let Some(variable) = variable else {
        return coefficients.into_iter().rev().try_fold(sum, |sum, c| {
            let product = algebra.mul(sum, at.clone())?;
            algebra.add(product, c)
        });
    };
    for (degree, c) in coefficients.into_iter().enumerate() {
        let c = A::terms(c).filter(|c| !c.involves(variable));
        let c = c.ok_or_else(|| {
            error!(Invalid, "a list holds the coefficients, without the variable")
        })?;
        sum = algebra.add(sum, c.shifted(variable, degree)?.into())?;
    }
    Ok(sum)
}
