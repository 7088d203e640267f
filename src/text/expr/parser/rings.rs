//! The rings that other systems name for the coefficients of a polynomial or a matrix.
//!
//! ```text
//! ring = name | rationals "(" ")" | padics "(" prime [options] ")"
//! ```
//!
//! The numbers are read as they are written. A ring's own number of digits adds no error term.

use super::{Algebra, Parser};
use crate::error::{Result, error};
use crate::text::expr::scanner::{Gap, Kind};

const RATIONALS: [&str; 8] =
    ["ZZ", "QQ", "Z", "Q", "Integers", "Rationals", "IntegerRing", "RationalField"];
const PADICS: [&str; 10] = [
    "Qp",
    "Zp",
    "QpCR",
    "ZpCR",
    "ZpCA",
    "pAdicField",
    "pAdicRing",
    "padic_field",
    "PadicField",
    "FlintPadicField",
];
/// Functions that make rings in which a number means something else.
const OTHERS: [&str; 8] =
    ["GF", "FiniteField", "Zmod", "IntegerModRing", "ResidueClassRing", "RealField", "Zq", "Qq"];
/// No ring is written with more tokens.
const MAX_TOKENS: usize = 40;

impl<A: Algebra> Parser<'_, A> {
    /// The whole text as a ring.
    pub(crate) fn whole_ring(mut self) -> Result<()> {
        self.advance().and_then(|_| self.ring())?;
        self.end(None)
    }

    /// Whether a ring starts here, where one would be followed by this symbol.
    pub(super) fn is_ring_before(&self, symbol: char) -> bool {
        let Kind::Name(name) = self.token.kind else { return false };
        let mut ahead = self.scanner.ahead().map(|token| token.kind).take(MAX_TOKENS);
        let is_maker = [&RATIONALS[..], &PADICS, &OTHERS].iter().any(|all| all.contains(&name));
        let next = match ahead.next() {
            Some(Kind::Symbol('(')) if is_maker => {
                ahead.find(|kind| *kind == Kind::Symbol(')')).and_then(|_| ahead.next())
            }
            next => next,
        };
        next == Some(Kind::Symbol(symbol)) && (symbol != ',' || name != "x")
    }

    /// Whether a ring starts here that something is converted to, as in `QQ['x'](…)` or `Qp(5)(7)`.
    pub(super) fn is_conversion(&self) -> bool {
        let Kind::Name(name) = self.token.kind else { return false };
        let (is_rational, is_padic) = (RATIONALS.contains(&name), PADICS.contains(&name));
        if !(is_rational || is_padic || self.ring == Some(name)) {
            return false;
        }
        let mut ahead = self.scanner.ahead();
        match ahead.next().map(|token| (token.kind, token.gap)) {
            Some((Kind::Symbol('['), Gap::None)) => true,
            Some((Kind::Symbol('('), _)) if is_padic => {
                "[(!".chars().any(|c| self.is_ring_before(c))
            }
            Some((Kind::Symbol('('), _)) => {
                ahead.next().is_some_and(|t| t.kind == Kind::Symbol(')'))
            }
            _ => false,
        }
    }

    /// Passes a ring. A name alone may be that of any ring, and is taken for one over Q_p.
    pub(super) fn ring(&mut self) -> Result<()> {
        let start = self.token.start;
        let Kind::Name(name) = self.token.kind else { return Err(self.unexpected("a ring")) };
        self.advance()?;
        if !self.eat('(')? {
            self.ring = Some(name);
            return Ok(());
        }
        if RATIONALS.contains(&name) && self.eat(')')? {
            return Ok(());
        }
        if !PADICS.contains(&name) {
            let cause = error!(Invalid, "the numbers must lie in ZZ or QQ, or in Z_p or Q_p");
            return Err(self.scanner.locate(cause, start));
        }
        if self.peek() == Some(Kind::Symbol('=')) && self.token.kind == Kind::Name("p") {
            self.advance().and_then(|_| self.advance())?;
        }
        if self.token.kind == Kind::Name("p") {
            self.advance()?;
        } else {
            let prime = self.nested(false, Self::entry)?;
            self.apply(start, |algebra| {
                let prime = algebra.number(prime)?;
                let prime =
                    prime.ok_or_else(|| error!(Invalid, "a p-adic ring takes its prime"))?;
                algebra.arithmetic().set_prime(&prime)
            })?;
        }
        if self.at(',') || self.at(';') || self.at(':') {
            while !(self.at(')') || self.token.kind == Kind::End) {
                self.advance()?;
            }
        }
        self.expect(')')
    }
}
