//! What may stand before an expression, and is no part of it.
//!
//! ```text
//! heading = ["v" "=" valuation gap [monomial "≡"]] [(name | name "(" name ")" | "%" number) "="]
//! ```

use super::{Algebra, Parser};
use crate::error::{Result, error};
use crate::text::expr::scanner::{Gap, Kind, Token};

impl<'a, A: Algebra> Parser<'a, A> {
    /// Passes the `v = 1/2` that the command prints before a vector.
    pub(super) fn valuation_column(&mut self) -> Result<()> {
        use Kind::{Name, Number, Symbol};
        let mut ahead = self.scanner.ahead();
        if !ahead.by_ref().take(2).map(|token| token.kind).eq([Name("v"), Symbol('=')]) {
            return Ok(());
        }
        let tokens: Vec<_> = ahead.take(6).collect();
        let sign = usize::from(tokens.first().is_some_and(|token| token.kind == Symbol('-')));
        let length = match &tokens[sign..] {
            [
                Token { kind: Number(_), .. },
                Token { kind: Symbol('/'), .. },
                Token { kind: Number(_), .. },
                ..,
            ] => sign + 3,
            [Token { kind: Number(_) | Name("inf"), .. }, ..] => sign + 1,
            _ => return Ok(()),
        };
        match &tokens[length..] {
            [] | [Token { gap: Gap::None, .. }, ..] => Ok(()),
            [Token { kind: Symbol('+' | '*' | '/' | '^' | ';' | ','), .. }, ..] => Ok(()),
            [Token { kind: Symbol('-'), .. }, next, ..] if next.gap != Gap::None => Ok(()),
            [Token { gap: Gap::Space, start, .. }, ..] => {
                let cause =
                    error!(Invalid, "the number after `v =` may be a valuation or a factor");
                Err(self.scanner.locate(cause.with_hint("remove `v =`, and any valuation"), *start))
            }
            _ => self.pass(2 + length).and_then(|()| self.monomial()),
        }
    }

    /// Passes `f =`, `f(x) :=`, `F(x) ≡` or GP's `%1 =`, and gives the name.
    pub(super) fn assignment(&mut self) -> Result<Option<&'a str>> {
        use Kind::{Name, Number, Symbol};
        let kinds: Vec<_> = self.scanner.ahead().take(5).map(|token| token.kind).collect();
        let (name, length) = match kinds[..] {
            [Name(name), Symbol('='), ..] => (name, 2),
            [Name(name), Symbol('('), Name(_), Symbol(')'), Symbol('=')] => (name, 5),
            [Symbol('%'), Number(_), Symbol('='), ..] => ("%", 3),
            _ => return Ok(None),
        };
        self.pass(length)?;
        Ok(Some(name))
    }

    /// Passes the `θ^i π^j ≡` that names an element of a constructed basis.
    fn monomial(&mut self) -> Result<()> {
        use Kind::{Name, Number, Symbol};
        let kinds: Vec<_> = self.scanner.ahead().take(8).map(|token| token.kind).collect();
        let is_part = |kind: &&Kind<'_>| matches!(kind, Name("θ" | "π") | Number(_) | Symbol('^'));
        let length = kinds.iter().take_while(is_part).count();
        if kinds.get(length) == Some(&Symbol('=')) { self.pass(length + 1) } else { Ok(()) }
    }

    fn pass(&mut self, tokens: usize) -> Result<()> {
        (0..tokens).try_for_each(|_| self.scanner.next().map(drop))
    }
}
