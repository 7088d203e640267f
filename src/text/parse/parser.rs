//! The grammar of expressions. Each is evaluated as it is read, in an [`Algebra`].

use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::scanner::{Kind, Scanner, Token, abridged, is_space};
use super::terms::{Arithmetic, Terms, Variable};
use crate::error::{Error, Result, error};
use crate::runtime::interrupt::checkpoint;
use crate::runtime::limits;

/// How deep brackets and towers of exponents may go. Each level takes a few kilobytes of stack.
const MAX_NESTING: usize = 200;

/// What expressions mean. Every algebra contains the polynomials.
pub(super) trait Algebra {
    type Value: From<Terms>;

    fn arithmetic(&mut self) -> &mut Arithmetic;
    /// The value as a polynomial, if it is held as one. Numbers always are.
    fn terms(value: Self::Value) -> Option<Terms>;
    /// What the letter p stands for, if the prime is known.
    fn prime(&self) -> Option<&UBig> {
        None
    }
    fn name(&mut self, name: &str) -> Result<Self::Value>;
    /// Whether the name has stood for a variable.
    fn is_variable(&self, name: &str) -> bool;
    /// Whether an entry of a list may be a polynomial in t.
    fn is_over_t(&self) -> bool;
    fn call(&mut self, function: &str, arguments: Vec<Self::Value>) -> Result<Self::Value>;
    /// O(p^v), for a v that is not an integer.
    fn fractional_error(&mut self, _p: UBig, _v: RBig) -> Result<Self::Value> {
        Err(not_an_integer())
    }
    fn neg(&mut self, a: Self::Value) -> Result<Self::Value>;
    fn add(&mut self, a: Self::Value, b: Self::Value) -> Result<Self::Value>;
    fn mul(&mut self, a: Self::Value, b: Self::Value) -> Result<Self::Value>;
    fn div(&mut self, a: Self::Value, b: Self::Value) -> Result<Self::Value>;
    fn pow(&mut self, a: Self::Value, exponent: &IBig) -> Result<Self::Value>;
}

fn not_an_integer() -> Error {
    error!(Invalid, "an exponent must be an integer")
}

pub(super) struct Parser<'a, A> {
    scanner: Scanner<'a>,
    token: Token<'a>,
    algebra: &'a mut A,
    depth: usize,
    /// Whether a space ends an entry, as it does directly inside `[18 0 -3]`.
    spaced: bool,
    count: usize,
}

impl<'a, A: Algebra> Parser<'a, A> {
    pub(super) fn new(scanner: Scanner<'a>, algebra: &'a mut A) -> Self {
        let token = Token { kind: Kind::End, start: 0, after_space: false, after_newline: false };
        Self { scanner, token, algebra, depth: 0, spaced: false, count: 0 }
    }

    /// The whole text: an expression, perhaps after `name =`, perhaps before `= 0` or `;`.
    pub(super) fn statement(mut self) -> Result<A::Value> {
        // A list that is too long is refused before any of it is evaluated.
        let commas = memchr::memchr_iter(b',', self.scanner.rest().as_bytes()).count();
        limits::check_degree(commas as u128)?;
        let assigned = self.assignment();
        self.advance()?;
        if self.token.kind == Kind::End {
            return Err(error!(Invalid, "the text is empty; expected something like x^2 + 3"));
        }
        let value = self.sum()?;
        let start = self.token.start;
        let equated = self.eat('=')? && self.advance()? != Kind::Number(0u8.into());
        if equated || assigned.is_some_and(|name| self.algebra.is_variable(name)) {
            let cause = error!(Invalid, "this is an equation; move every term to one side");
            return Err(self.scanner.locate(cause, if equated { start } else { 0 }));
        }
        let mut ended = false;
        while self.eat(';')? {
            ended = true;
        }
        match self.token.kind {
            Kind::End => Ok(value),
            _ if ended => Err(self.fail("only one expression is expected, but more follows `;`")),
            Kind::Symbol(',') => Err(self.fail(
                "unexpected `,`; a list needs square brackets, and a number takes no separators",
            )),
            _ => Err(self.unexpected("an operator")),
        }
    }

    /// Passes `f =`, `f(x) :=` or GP's `%1 =`, and gives the name.
    fn assignment(&mut self) -> Option<&'a str> {
        use Kind::{Name, Number, Symbol};
        let mut ahead = self.scanner.clone();
        let mut next = || ahead.next().ok().map(|token| token.kind);
        let name = match next()? {
            Name(name) => match next()? {
                Symbol('=') => name,
                Symbol('(') => match [next()?, next()?, next()?] {
                    [Name(_), Symbol(')'), Symbol('=')] => name,
                    _ => return None,
                },
                _ => return None,
            },
            Symbol('%') if matches!([next()?, next()?], [Number(_), Symbol('=')]) => "%",
            _ => return None,
        };
        self.scanner = ahead;
        Some(name)
    }

    fn advance(&mut self) -> Result<Kind<'a>> {
        self.count += 1;
        if self.count.is_multiple_of(4096) {
            checkpoint();
        }
        Ok(std::mem::replace(&mut self.token, self.scanner.next()?).kind)
    }

    fn at(&self, symbol: char) -> bool {
        self.token.kind == Kind::Symbol(symbol)
    }

    fn eat(&mut self, symbol: char) -> Result<bool> {
        Ok(self.at(symbol) && self.advance().map(|_| true)?)
    }

    fn expect(&mut self, symbol: char) -> Result<()> {
        if self.eat(symbol)? { Ok(()) } else { Err(self.unexpected(&format!("`{symbol}`"))) }
    }

    fn fail(&self, cause: &str) -> Error {
        self.scanner.locate(Error::Invalid(cause.into()), self.token.start)
    }

    fn unexpected(&self, wanted: &str) -> Error {
        let found = match &self.token.kind {
            Kind::End => "the text ends".into(),
            Kind::Symbol(symbol) => format!("found `{symbol}`"),
            Kind::Name(name) => format!("found `{}`", abridged(name)),
            Kind::Superscript(_) => "found an exponent".into(),
            Kind::Number(_) | Kind::Fraction => "found a number".into(),
        };
        let hint = match self.token.after_newline && self.token.kind != Kind::End {
            true => "; one expression is read, so start a title or a note with #",
            false => "",
        };
        self.fail(&format!("expected {wanted}, but {found}{hint}"))
    }

    /// Runs an operation of the algebra, whose errors point at `start`.
    fn apply<T>(&mut self, start: usize, work: impl FnOnce(&mut A) -> Result<T>) -> Result<T> {
        work(self.algebra).map_err(|error| self.scanner.locate(error, start))
    }

    fn nested<T>(&mut self, spaced: bool, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.depth == MAX_NESTING {
            let cause = error!(Limit, "the nesting is over the limit of {MAX_NESTING} levels");
            return Err(self.scanner.locate(cause, self.token.start));
        }
        let outer = std::mem::replace(&mut self.spaced, spaced);
        self.depth += 1;
        let value = read(self);
        (self.depth, self.spaced) = (self.depth - 1, outer);
        value
    }

    fn sum(&mut self) -> Result<A::Value> {
        let mut sum = self.product()?;
        while self.at('+') || self.at('-') {
            // `[1 -3]` has two entries, and `[1 - 3]` has one.
            if self.spaced && self.token.after_space && !self.scanner.rest().starts_with(is_space) {
                break;
            }
            let (start, term) = (self.token.start, self.product()?);
            sum = self.apply(start, |algebra| algebra.add(sum, term))?;
        }
        Ok(sum)
    }

    fn product(&mut self) -> Result<A::Value> {
        let mut product = self.signed()?;
        loop {
            let start = self.token.start;
            let apart = self.token.after_newline || (self.spaced && self.token.after_space);
            let adjacent = !apart
                && matches!(self.token.kind, Kind::Name(_) | Kind::Fraction | Kind::Symbol('('));
            product = if adjacent || self.eat('*')? {
                let factor = self.signed()?;
                self.apply(start, |algebra| algebra.mul(product, factor))?
            } else if self.eat('/')? {
                let divisor = self.signed()?;
                self.apply(start, |algebra| algebra.div(product, divisor))?
            } else {
                return Ok(product);
            };
        }
    }

    /// A power, after any signs.
    fn signed(&mut self) -> Result<A::Value> {
        let mut negative = false;
        while self.at('+') || self.at('-') {
            negative ^= self.advance()? == Kind::Symbol('-');
        }
        let mut value = self.atom()?;
        let start = self.token.start;
        if let Some(exponent) = self.exponent()? {
            value = self.apply(start, |algebra| match exponent.denominator().is_one() {
                true => algebra.pow(value, exponent.numerator()),
                false => Err(not_an_integer()),
            })?;
        }
        if negative { self.apply(start, |algebra| algebra.neg(value)) } else { Ok(value) }
    }

    fn exponent(&mut self) -> Result<Option<RBig>> {
        if let Kind::Superscript(exponent) = self.token.kind.clone() {
            return self.advance().map(|_| Some(exponent.into()));
        }
        if !self.eat('^')? {
            return Ok(None);
        }
        let (start, value) = (self.token.start, self.nested(self.spaced, Self::signed)?);
        self.apply(start, |algebra| {
            let number = A::terms(value).map(|terms| algebra.arithmetic().constant(terms));
            number.transpose()?.flatten().map(Some).ok_or_else(not_an_integer)
        })
    }

    fn atom(&mut self) -> Result<A::Value> {
        let start = self.token.start;
        match self.token.kind {
            Kind::Symbol('[') => Ok(self.list(Variable::X)?.into()),
            Kind::Symbol('(') => self.enclosed(')'),
            Kind::Symbol('{') => self.enclosed('}'),
            Kind::Symbol(quote @ ('"' | '\'')) => self.enclosed(quote),
            Kind::Symbol(_) | Kind::Superscript(_) | Kind::End => {
                Err(self.unexpected("a number, a variable or `(`"))
            }
            _ => match self.advance()? {
                Kind::Number(number) => Ok(Terms::number(number.into()).into()),
                Kind::Name("O") if self.at('(') => self.error_term(start),
                Kind::Name(name) if self.at('(') && self.is_function(name) => {
                    self.call(name, start)
                }
                Kind::Name(name) => self.apply(start, |algebra| algebra.name(name)),
                _ => {
                    let (above, below) = (self.braced()?, self.braced()?);
                    self.apply(start, |algebra| algebra.div(above, below))
                }
            },
        }
    }

    /// `x(x + 1)` and `pi(pi + 1)` are products, and `sqrt(2)` is not.
    fn is_function(&self, name: &str) -> bool {
        name.chars().count() > 2 && !self.algebra.is_variable(name) && !self.token.after_space
    }

    fn braced(&mut self) -> Result<A::Value> {
        if self.at('{') { self.enclosed('}') } else { Err(self.unexpected("`{`")) }
    }

    fn enclosed(&mut self, close: char) -> Result<A::Value> {
        self.advance()?;
        let value = self.nested(false, Self::sum)?;
        if self.at(',') {
            return Err(self.fail("unexpected `,`; a list needs square brackets"));
        }
        self.expect(close).map(|()| value)
    }

    fn call(&mut self, function: &str, start: usize) -> Result<A::Value> {
        let mut arguments = Vec::new();
        while arguments.is_empty() || self.at(',') {
            self.advance()?;
            arguments.push(self.nested(false, Self::sum)?);
        }
        self.expect(')')?;
        self.apply(start, |algebra| algebra.call(function, arguments))
    }

    /// `(p^k)` or `(p)`, after `O`.
    fn error_term(&mut self, start: usize) -> Result<A::Value> {
        self.advance()?;
        let p = match (&self.token.kind, self.algebra.prime()) {
            (Kind::Number(p), _) | (Kind::Name("p"), Some(p)) => p.clone(),
            _ => return Err(self.fail("an error term needs the prime as a number, as in O(3^20)")),
        };
        self.advance()?;
        let digits = self.nested(false, Self::exponent)?.unwrap_or(RBig::ONE);
        self.expect(')')?;
        self.apply(start, |algebra| match digits.denominator().is_one() {
            true => Ok(algebra.arithmetic().error_term(p, digits.numerator())?.into()),
            false => algebra.fractional_error(p, digits),
        })
    }

    /// The coefficients of a polynomial in `variable`, constant term first.
    fn list(&mut self, variable: Variable) -> Result<Terms> {
        let separator = self.separator();
        let over_t = variable == Variable::X && self.algebra.is_over_t();
        self.advance()?;
        let (mut sum, mut degree) = (Terms::default(), 0);
        while !self.eat(']')? {
            let start = self.token.start;
            let entry = match self.token.kind {
                Kind::Symbol('[') if over_t => Some(self.list(Variable::T)?),
                Kind::Symbol('[') => return Err(self.fail("expected a coefficient, not a list")),
                Kind::End => return Err(self.unexpected("`]`")),
                _ => A::terms(self.nested(separator.is_none(), Self::sum)?),
            };
            let entry = entry.filter(|entry| {
                !entry.involves(Variable::X) && (over_t || !entry.involves(Variable::T))
            });
            sum = self.apply(start, |algebra| {
                let cause =
                    || error!(Invalid, "a list holds the coefficients, without the variable");
                algebra.arithmetic().add(sum, entry.ok_or_else(cause)?.shifted(variable, degree)?)
            })?;
            degree += 1;
            match separator {
                _ if self.at(']') => {}
                Some(separator) if self.eat(separator)? => {}
                Some(separator) => return Err(self.unexpected(&format!("`{separator}` or `]`"))),
                None if self.token.after_space => {}
                None => return Err(self.unexpected("`]`")),
            }
        }
        // GP marks a column with a tilde.
        self.eat('~').map(|_| sum)
    }

    /// The first comma or semicolon of the list that has just opened.
    fn separator(&self) -> Option<char> {
        let (mut ahead, mut depth) = (self.scanner.clone(), 0usize);
        loop {
            match ahead.next().ok()?.kind {
                Kind::Symbol(separator @ (',' | ';')) if depth == 0 => return Some(separator),
                Kind::Symbol('(' | '[' | '{') if depth < MAX_NESTING => depth += 1,
                Kind::Symbol(')' | ']' | '}') => depth = depth.checked_sub(1)?,
                Kind::Symbol('(' | '[' | '{') | Kind::End => return None,
                _ => {}
            }
        }
    }
}
