//! Calls: error terms, the constructors of other systems, and the functions of an algebra.

use dashu_ratio::RBig;

use super::{Algebra, Parser};
use crate::error::{Result, error};
use crate::text::expr::polynomials::unknown_function;
use crate::text::expr::scanner::{Gap, Kind, Token};
use crate::text::expr::terms::{Terms, Variable};

/// What a constructor of GP, Sage, Magma, Oscar, SymPy, FLINT or NumPy makes of its argument.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Constructor {
    ConstantFirst,
    LeadingFirst,
    /// As `ConstantFirst`, but of a list only.
    Vector,
    Cyclotomic,
    Number,
}

/// What may follow that argument.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Second {
    Nothing,
    Variable,
    /// Only `variable=…`, since without the keyword NumPy takes the list for the roots.
    Keyword,
    Denominator,
}

/// Also says whether a ring may come first. No other use of a constructor is known to mean the same.
fn constructor(name: &str) -> Option<(bool, Constructor, Second)> {
    use Constructor::{ConstantFirst, Cyclotomic, LeadingFirst, Number, Vector};
    Some(match name {
        "Polynomial" | "polynomial" => (true, ConstantFirst, Second::Variable),
        "vector" | "Vector" => (true, Vector, Second::Nothing),
        "Polrev" => (false, ConstantFirst, Second::Variable),
        "fmpq_poly" => (false, ConstantFirst, Second::Denominator),
        // The last four are polynomial rings, as Magma's and Oscar's manuals name them.
        "fmpz_poly" | "Qx" | "Zx" | "QQx" | "ZZx" => (false, ConstantFirst, Second::Nothing),
        "Pol" | "Poly" | "PurePoly" => (false, LeadingFirst, Second::Variable),
        "poly1d" => (false, LeadingFirst, Second::Keyword),
        "polcyclo"
        | "cyclotomic_polynomial"
        | "CyclotomicPolynomial"
        | "cyclotomic"
        | "cyclotomic_poly" => (false, Cyclotomic, Second::Variable),
        "Integer" | "ZZ" | "BigInt" | "fmpz" | "mpz" => (false, Number, Second::Nothing),
        "Rational" | "Fraction" | "QQ" | "fmpq" | "mpq" => (false, Number, Second::Denominator),
        _ => return None,
    })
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
        let is_ring = self.ring == Some(name);
        is_head && (is_ring || !(name == "x" || self.algebra.knows(name) || self.is_operand(name)))
    }

    /// The rest of a call, after its name.
    pub(super) fn call(&mut self, name: &str, start: usize) -> Result<A::Value> {
        let is_cast = self.advance()? == Kind::Symbol('!');
        if name == "PolynomialRing" && !is_cast {
            self.ring()?;
            let variable = self.nested(false, |parser| parser.options(Second::Variable))?;
            self.expect(')')?;
            return self.converted(variable, start);
        }
        let is_number = matches!(constructor(name), Some((_, Constructor::Number, _)));
        if (is_cast || (may_name_ring(name) && !is_number)) && self.at('[') {
            self.apply(start, |algebra| algebra.check_conversion())?;
            let list = self.nested(false, |parser| parser.list(Variable::X))?;
            return if is_cast { Ok(()) } else { self.expect(')') }.map(|()| list.into());
        }
        let is_ring = self.ring == Some(name);
        if is_cast && (is_ring || may_name_ring(name)) {
            return self.nested(self.spaced, Self::cast);
        }
        let value = self.nested(false, |parser| match constructor(name) {
            _ if is_cast => parser.apply(start, |_| Err(unknown_function(name))),
            Some(constructor) => parser.constructed(constructor, start),
            None if is_ring => parser.entry(),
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

    /// `[ring ","] (list | sum) ["," second] {"," option}`.
    fn constructed(
        &mut self,
        (takes_ring, constructor, second): (bool, Constructor, Second),
        start: usize,
    ) -> Result<A::Value> {
        if takes_ring && self.is_ring_before(',') {
            self.ring().and_then(|()| self.expect(','))?;
        }
        let value = match constructor {
            Constructor::Number => self.entry()?,
            Constructor::Cyclotomic => {
                let order = self.entry()?;
                let coefficients = self.apply(start, |algebra| cyclotomic(algebra, order))?;
                let at = self.eat(',')?.then(|| self.variable()).transpose()?;
                return self.at_variable(coefficients, at, start);
            }
            _ if self.at('[') || constructor == Constructor::Vector => {
                let mut coefficients = self.coefficients()?;
                if constructor == Constructor::LeadingFirst {
                    coefficients.reverse();
                }
                let variable = self.options(second)?;
                self.at_variable(coefficients, variable, start)?
            }
            _ => self.sum().and_then(|polynomial| self.options(second).map(|_| polynomial))?,
        };
        if second != Second::Denominator || !self.eat(',')? {
            return Ok(value);
        }
        let below = self.entry()?;
        self.apply(start, |algebra| algebra.div(value, below))
    }

    /// An expression where a list would mean something else than a polynomial.
    pub(super) fn entry(&mut self) -> Result<A::Value> {
        if self.at('[') { Err(self.fail("expected a coefficient, not a list")) } else { self.sum() }
    }

    /// What follows a ring of coefficients: `['x'](…)`, or a number that is converted to it.
    pub(super) fn in_ring(&mut self, start: usize) -> Result<A::Value> {
        if self.eat('[')? {
            let variable = self.variable()?;
            self.expect(']')?;
            return self.converted(Some(variable), start);
        }
        if self.eat('!')? {
            return self.cast();
        }
        self.expect('(')?;
        self.nested(false, Self::entry).and_then(|number| self.expect(')').map(|()| number))
    }

    /// What follows Magma's `!`, which binds more tightly than a power.
    fn cast(&mut self) -> Result<A::Value> {
        let (start, is_negative) = (self.token.start, self.eat('-')?);
        let value = self.atom()?;
        match is_negative {
            true if self.at('^') => Err(self.fail("put brackets around the power, or its base")),
            true => self.apply(start, |algebra| algebra.neg(value)),
            false => Ok(value),
        }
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
        self.listed(|parser, spaced| {
            parser.nested(spaced, Self::entry).map(|c| coefficients.push(c))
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
            None => self.apply(start, |algebra| algebra.variable())?,
        };
        self.apply(start, |algebra| evaluate(algebra, coefficients, variable))
    }

    /// The last arguments of a constructor, and the variable if they have one.
    fn options(&mut self, second: Second) -> Result<Option<A::Value>> {
        let mut variable = None;
        while matches!(second, Second::Variable | Second::Keyword) && self.eat(',')? {
            let is_keyword = self.peek() == Some(Kind::Symbol('='));
            match self.token.kind {
                Kind::Name("domain") if is_keyword => {
                    self.advance().and_then(|_| self.advance())?;
                    self.quoted(|parser, _| parser.ring())?;
                    continue;
                }
                Kind::Name("variable" | "var" | "name" | "names" | "symbol") if is_keyword => {
                    self.advance().and_then(|_| self.advance())?;
                }
                _ if is_keyword || variable.is_some() || second == Second::Keyword => {
                    return Err(self.unexpected("one variable and no option"));
                }
                _ => {}
            }
            let (start, found) = (self.token.start, self.variable()?);
            if A::terms(found.clone()).is_some_and(|terms| terms.is_number()) {
                let cause = error!(Invalid, "expected the variable here, not a number");
                return Err(self.scanner.locate(cause, start));
            }
            variable = Some(found);
        }
        Ok(variable)
    }

    fn variable(&mut self) -> Result<A::Value> {
        self.quoted(|parser, is_quoted| match parser.token {
            Token { kind: Kind::Name(name), start, .. } if is_quoted => {
                parser.advance()?;
                parser.apply(start, |algebra| algebra.name(name))
            }
            Token { kind: Kind::Symbol('['), .. } => Err(parser.unexpected("the variable")),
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

fn cyclotomic<A: Algebra>(algebra: &mut A, order: A::Value) -> Result<Vec<A::Value>> {
    let order = algebra.number(order)?.filter(|n| n.is_int() && *n > RBig::ZERO);
    let order = order.ok_or_else(|| error!(Invalid, "the order must be a positive integer"))?;
    let found = algebra.arithmetic().cyclotomic(order.numerator().try_into().unwrap_or(usize::MAX));
    Ok(found?.into_iter().map(|c| Terms::number(c).into()).collect())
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
        let mut from_top = coefficients.into_iter().rev();
        let top = from_top.next().unwrap_or(sum);
        return from_top.try_fold(top, |sum, c| {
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
