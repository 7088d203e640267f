//! The grammar of expressions. Each is evaluated as it is read, in an [`Algebra`].
//!
//! ```text
//! statement = heading sum ["=" "0"] {";"}
//! sum       = product {("+" | "-") product}
//! product   = signed {["*" | "/"] signed}
//! signed    = {"+" | "-"} atom ["^" signed]
//! atom      = number | name | "(" sum ")" | list | call | "O(" powers ")" | "\frac{" sum "}{" sum "}"
//! ```
//!
//! [`headings`] has headings, [`lists`] lists and rows, [`calls`] calls and error terms, and
//! [`rings`] the rings that a call may name.

mod calls;
mod headings;
mod lists;
mod rings;

use std::collections::HashSet;

use dashu_int::IBig;
use dashu_ratio::RBig;

use super::monomials::count_digits;
use super::scanner::{Gap, Kind, Scanner, Token, abridged, is_space};
use super::terms::{Arithmetic, Terms, Variable};
use crate::error::{Error, Result, error};
use crate::runtime::interrupt::checkpoint;
use crate::runtime::limits;

/// How deep brackets and towers of exponents may go. Each level takes a few kilobytes of stack.
const MAX_NESTING: usize = 200;

const NO_SEPARATORS: &str =
    "a number takes no separators; write 1200 for 1,200, and a list in square brackets";

/// What expressions mean. Every algebra contains the polynomials.
pub(crate) trait Algebra {
    type Value: Clone + From<Terms>;

    fn arithmetic(&mut self) -> &mut Arithmetic;
    /// The value as a polynomial, if it is held as one. Numbers always are.
    fn terms(value: Self::Value) -> Option<Terms>;
    fn name(&mut self, name: &str) -> Result<Self::Value>;
    /// The variable of a constructor that names none.
    fn variable(&mut self) -> Result<Self::Value> {
        self.name("x")
    }
    /// The value, if it is an exact number.
    fn number(&mut self, value: Self::Value) -> Result<Option<RBig>> {
        Self::terms(value).map_or(Ok(None), |terms| self.arithmetic().constant(terms))
    }
    /// Whether the name is known to stand for a value.
    fn knows(&self, name: &str) -> bool;
    /// Whether an entry of a list may be a polynomial in t.
    fn is_over_t(&self) -> bool;
    fn call(&mut self, function: &str, arguments: Vec<Self::Value>) -> Result<Self::Value>;
    /// Takes note of a list of this many coefficients.
    fn note_list(&mut self, _length: usize) {}
    /// Refuses `K([…])` and `K![…]`, where other systems would not read the list as we do.
    fn check_conversion(&self) -> Result<()> {
        Ok(())
    }
    /// The valuation of the base of an error term.
    fn order(&mut self, base: Self::Value) -> Result<RBig>;
    /// O(p^v), for a v that is not an integer.
    fn fractional_error(&mut self, _v: &RBig) -> Result<Self::Value> {
        Err(not_an_integer())
    }
    fn neg(&mut self, a: Self::Value) -> Result<Self::Value>;
    fn add(&mut self, a: Self::Value, b: Self::Value) -> Result<Self::Value>;
    fn mul(&mut self, a: Self::Value, b: Self::Value) -> Result<Self::Value>;
    fn div(&mut self, a: Self::Value, b: Self::Value) -> Result<Self::Value>;
    fn pow(&mut self, a: Self::Value, exponent: &IBig) -> Result<Self::Value>;
    /// a^(m/n), for n > 1.
    fn root(&mut self, _a: Self::Value, _exponent: &RBig) -> Result<Self::Value> {
        Err(not_an_integer())
    }
}

fn not_an_integer() -> Error {
    error!(Invalid, "an exponent must be an integer")
}

pub(crate) struct Parser<'a, A> {
    scanner: Scanner<'a>,
    token: Token<'a>,
    algebra: &'a mut A,
    depth: usize,
    /// Whether a space ends an entry, as it does directly inside `[18 0 -3]`.
    spaced: bool,
    /// The tokens passed since the headings, and whether the last was a number.
    count: usize,
    after_number: bool,
    /// The names that stand somewhere without a bracket after them, once one is in doubt.
    operands: Option<HashSet<&'a str>>,
    /// The name that was last given as a ring.
    ring: Option<&'a str>,
}

impl<'a, A: Algebra> Parser<'a, A> {
    pub(crate) fn new(scanner: Scanner<'a>, algebra: &'a mut A) -> Self {
        let token = Token { kind: Kind::End, start: 0, gap: Gap::None };
        Self {
            scanner,
            token,
            algebra,
            depth: 0,
            spaced: false,
            count: 0,
            after_number: false,
            operands: None,
            ring: None,
        }
    }

    /// The whole text as one expression.
    pub(crate) fn statement(mut self) -> Result<A::Value> {
        let assigned = self.begin()?;
        let value = self.sum()?;
        self.end(assigned).map(|()| value)
    }

    /// Passes the headings, and gives the name that the last of them assigns to.
    fn begin(&mut self) -> Result<Option<&'a str>> {
        // A list that is too long is refused before any of it is evaluated.
        let commas = memchr::memchr_iter(b',', self.scanner.rest().as_bytes()).count();
        limits::check_degree(commas as u128)?;
        self.valuation_column()?;
        let assigned = self.assignment()?;
        self.advance()?;
        self.count = 0;
        if self.token.kind == Kind::End {
            return Err(error!(Invalid, "the text is empty; expected something like x^2 + 3"));
        }
        Ok(assigned)
    }

    fn end(&mut self, assigned: Option<&'a str>) -> Result<()> {
        let start = self.token.start;
        let equated = self.eat('=')? && self.advance()? != Kind::Number(0u8.into());
        if equated || assigned.is_some_and(|name| self.is_operand(name)) {
            let cause = error!(Invalid, "this is an equation; move every term to one side");
            return Err(self.scanner.locate(cause, if equated { start } else { 0 }));
        }
        let mut ended = false;
        while self.eat(';')? {
            ended = true;
        }
        match self.token.kind {
            Kind::End => Ok(()),
            _ if ended => Err(self.fail("only one expression is expected, but more follows `;`")),
            Kind::Symbol(',') => Err(self.stray_comma()),
            _ => Err(self.unexpected("an operator")),
        }
    }

    /// Whether the name stands in the text other than before a bracket, `=` or `!`.
    fn is_operand(&mut self, name: &str) -> bool {
        let find = || {
            let (mut names, mut tokens) =
                (HashSet::new(), self.scanner.rewound().ahead().peekable());
            while let Some(token) = tokens.next() {
                let is_head = matches!(
                    tokens.peek(),
                    Some(Token { kind: Kind::Symbol('(' | '=' | '!'), .. })
                );
                if let (Kind::Name(name), false) = (token.kind, is_head) {
                    names.insert(name);
                }
            }
            names
        };
        self.operands.get_or_insert_with(find).contains(name)
    }

    fn advance(&mut self) -> Result<Kind<'a>> {
        self.count += 1;
        self.after_number = matches!(self.token.kind, Kind::Number(_));
        if self.count.is_multiple_of(4096) {
            checkpoint();
        }
        Ok(std::mem::replace(&mut self.token, self.scanner.next()?).kind)
    }

    fn at(&self, symbol: char) -> bool {
        self.token.kind == Kind::Symbol(symbol)
    }

    /// The token after the one at hand.
    fn peek(&self) -> Option<Kind<'a>> {
        self.scanner.ahead().next().map(|token| token.kind)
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
        let hint = match self.token.gap == Gap::Newline && self.token.kind != Kind::End {
            true => "; one expression is read, so start a title or a note with #",
            false => "",
        };
        self.fail(&format!("expected {wanted}, but {found}{hint}"))
    }

    /// For a comma at hand that parts no entries.
    fn stray_comma(&self) -> Error {
        self.fail(match count_digits(self.scanner.rest().as_bytes()) {
            3 if self.after_number => NO_SEPARATORS,
            1.. if self.after_number => {
                "unexpected `,`; write a decimal as a fraction, and a list in square brackets"
            }
            _ => "unexpected `,`; a list needs square brackets",
        })
    }

    fn columns(&self) -> Error {
        self.fail("this gap may part two columns; close it up, or give a table a header")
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
            let touches = !self.scanner.rest().starts_with(is_space);
            match self.token.gap {
                Gap::None => {}
                _ if self.spaced && touches => break,
                Gap::Tab if touches => return Err(self.columns()),
                Gap::Wide if touches && self.count == 1 && self.after_number => {
                    return Err(self.columns());
                }
                _ => {}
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
            let apart =
                self.token.gap == Gap::Newline || (self.spaced && self.token.gap != Gap::None);
            let adjacent = !apart
                && matches!(self.token.kind, Kind::Name(_) | Kind::Fraction | Kind::Symbol('('));
            if adjacent && self.token.gap >= Gap::Wide {
                return Err(self.columns());
            }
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
                false => algebra.root(value, &exponent),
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
        self.apply(start, |algebra| algebra.number(value)?.map(Some).ok_or_else(not_an_integer))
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
            _ if self.is_conversion() => {
                self.ring()?;
                self.nested(self.spaced, |parser| parser.in_ring(start))
            }
            _ => match self.advance()? {
                Kind::Number(number) => Ok(Terms::number(number.into()).into()),
                Kind::Name("O" | "BigO") if self.at('(') => self.error_term(start),
                Kind::Name(name) if self.is_call(name) => self.call(name, start),
                Kind::Name(name) => self.apply(start, |algebra| algebra.name(name)),
                _ => {
                    let (above, below) = (self.braced()?, self.braced()?);
                    self.apply(start, |algebra| algebra.div(above, below))
                }
            },
        }
    }

    fn braced(&mut self) -> Result<A::Value> {
        if self.at('{') { self.enclosed('}') } else { Err(self.unexpected("`{`")) }
    }

    fn enclosed(&mut self, close: char) -> Result<A::Value> {
        self.advance()?;
        let value = self.nested(false, Self::sum)?;
        if self.at(',') {
            return Err(self.stray_comma());
        }
        self.expect(close).map(|()| value)
    }
}
