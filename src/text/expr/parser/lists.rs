//! Lists of coefficients, and the rows of matrices.
//!
//! ```text
//! list    = "[" [ring "|"] entries "]" ["~"]
//! row     = heading (list | "(" entries ")" | entries)
//! entries = sum {"," sum} | sum {";" sum} | sum {space sum}
//! ```

use super::{Algebra, NO_SEPARATORS, Parser};
use crate::error::{Result, error};
use crate::text::expr::scanner::{Gap, Kind, is_grouped};
use crate::text::expr::terms::{Terms, Variable};

pub(crate) struct Row<V> {
    /// An expression is a row of one entry.
    pub(crate) entries: Vec<V>,
    pub(crate) is_enclosed: bool,
}

/// What stands between the entries of a list.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Separator {
    Mark(char),
    Space,
    /// There is one expression.
    None,
}

impl<A: Algebra> Parser<'_, A> {
    /// The whole text as the row of a matrix.
    pub(crate) fn row(self) -> Result<Row<A::Value>> {
        self.row_of(false)
    }

    /// The same. In a matrix `of_elements`, an entry may be a list, and a space parts any two.
    pub(crate) fn row_of(mut self, of_elements: bool) -> Result<Row<A::Value>> {
        self.spaced = of_elements;
        let assigned = self.begin()?;
        if self.at('"')
            && self.scanner.rest().split_once('"').is_some_and(|(n, _)| is_grouped(n, ','))
        {
            return Err(self.fail(NO_SEPARATORS));
        }
        let mut closers = Vec::new();
        while let Some(close) = self.enclosure(closers.len()).filter(|_| closers.len() < 2) {
            self.advance()?;
            closers.push(close);
            if close != '"' {
                break;
            }
        }
        let close = closers.last().copied();
        let (mut entries, mut doubtful) = (Vec::new(), None);
        self.entries(close, |parser, spaced| {
            if parser.at('[') && !(entries.is_empty() || of_elements) {
                return Err(parser.fail("expected a coefficient, not a list"));
            }
            // `1,000` and `1 000` are one number to their writer.
            if close.is_none() && !entries.is_empty() && parser.scanner.is_padded(&parser.token) {
                return Err(parser.fail("a number takes no separators, and no leading zeros"));
            }
            if close.is_none() && parser.is_bracketed_number() {
                doubtful.get_or_insert(parser.token.start);
            }
            parser.nested(spaced, Self::sum).map(|entry| entries.push(entry))
        })?;
        if let Some(start) = doubtful.filter(|_| entries.len() > 1) {
            let cause = error!(Invalid, "a spreadsheet writes -2 as (2); remove the brackets");
            return Err(self
                .scanner
                .locate(cause.with_hint("give the sign, if there is one"), start));
        }
        for &close in closers.iter().rev() {
            self.expect(close)?;
            self.eat('~')?;
        }
        self.end(assigned)?;
        Ok(Row { entries, is_enclosed: close.is_some_and(|close| close != '"') })
    }

    /// Whether the entry at hand is just a number in round brackets, perhaps quoted.
    fn is_bracketed_number(&self) -> bool {
        use Kind::{Number, Symbol};
        if !self.at('(') && !self.at('"') {
            return false;
        }
        let kinds = std::iter::once(self.token.clone()).chain(self.scanner.ahead());
        let mut tokens = kinds.take(6).filter(|token| token.kind != Symbol('"'));
        let start: Vec<_> = tokens.by_ref().take(3).map(|token| token.kind).collect();
        matches!(start[..], [Symbol('('), Number(_), Symbol(')')])
            && tokens
                .next()
                .is_none_or(|next| next.gap == Gap::Tab || matches!(next.kind, Symbol(',' | ';')))
    }

    /// What closes the bracket or quote at hand, if that holds all the rest but `outer` quotes.
    fn enclosure(&self, outer: usize) -> Option<char> {
        let Kind::Symbol(open) = self.token.kind else { return None };
        let close = [']', ')', '}', '"'][['[', '(', '{', '"'].iter().position(|&c| c == open)?];
        let (mut ahead, mut depth) = (self.scanner.ahead().map(|token| token.kind), 1);
        ahead.find(|kind| {
            match *kind {
                Kind::Symbol(symbol) if symbol == close => depth -= 1,
                Kind::Symbol(symbol) if symbol == open => depth += 1,
                _ => {}
            }
            depth == 0
        })?;
        (ahead.filter(|kind| !matches!(kind, Kind::Symbol('~' | ';'))).nth(outer).is_none())
            .then_some(close)
    }

    /// The separator of the entries that start at the token at hand. Outside square brackets a
    /// space is one only among numbers alone, each with its sign, or where there is a tab.
    fn separator(&self, close: Option<char>) -> Separator {
        let (mut depth, mut numbers_alone, mut has_tab) = (0usize, true, false);
        let mut tokens = std::iter::once(self.token.clone()).chain(self.scanner.ahead()).peekable();
        let mut is_first = true;
        while let Some(token) = tokens.next() {
            let touches = tokens.peek().is_some_and(|next| next.gap == Gap::None);
            has_tab |= depth == 0 && !is_first && token.gap == Gap::Tab;
            match token.kind {
                Kind::Symbol(';') if tokens.peek().is_none_or(|next| next.kind == token.kind) => {
                    break;
                }
                Kind::Symbol(mark @ (',' | ';')) if depth == 0 => return Separator::Mark(mark),
                Kind::Symbol('(' | '[' | '{') if depth == super::MAX_NESTING => break,
                Kind::Symbol('(' | '[' | '{') => (depth, numbers_alone) = (depth + 1, false),
                Kind::Symbol(')' | ']' | '}') if depth == 0 => break,
                Kind::Symbol(')' | ']' | '}') => depth -= 1,
                Kind::Number(_) | Kind::Symbol('"') => {}
                Kind::Symbol('+' | '-') if touches && (is_first || token.gap != Gap::None) => {}
                Kind::Symbol('/') if touches && token.gap == Gap::None => {}
                _ => numbers_alone = false,
            }
            numbers_alone &= is_first || token.gap != Gap::Newline;
            is_first = false;
        }
        if close == Some(']') || numbers_alone || has_tab || self.spaced {
            Separator::Space
        } else {
            Separator::None
        }
    }

    /// Calls `entry` at each entry before `close`, telling it whether a space ends the entry.
    fn entries(
        &mut self,
        close: Option<char>,
        mut entry: impl FnMut(&mut Self, bool) -> Result<()>,
    ) -> Result<()> {
        // Magma states the ring of the entries.
        if close == Some(']') && self.is_ring_before('|') {
            self.ring().and_then(|()| self.expect('|'))?;
        }
        let separator = self.separator(close);
        let is_over = |parser: &Self| match close {
            Some(close) => parser.at(close),
            None => {
                parser.token.kind == Kind::End
                    || (parser.at(';') && separator != Separator::Mark(';'))
            }
        };
        let end = close.map_or("the end of the row".into(), |close| format!("`{close}`"));
        while !is_over(self) {
            if self.token.kind == Kind::End {
                return Err(self.unexpected(&end));
            }
            entry(self, separator == Separator::Space)?;
            match separator {
                _ if is_over(self) => {}
                Separator::Mark(mark) if self.eat(mark)? => {}
                Separator::Mark(mark) => return Err(self.unexpected(&format!("`{mark}` or {end}"))),
                Separator::Space if self.token.gap != Gap::None => {}
                Separator::Space => return Err(self.unexpected(&end)),
                Separator::None => break,
            }
        }
        Ok(())
    }

    /// The entries of the list that opens here.
    pub(super) fn listed(
        &mut self,
        mut entry: impl FnMut(&mut Self, bool) -> Result<()>,
    ) -> Result<()> {
        self.expect('[')?;
        let mut length = 0;
        self.entries(Some(']'), |parser, spaced| {
            length += 1;
            entry(parser, spaced)
        })?;
        self.algebra.note_list(length);
        self.expect(']')?;
        if length == 1 && self.at('*') {
            return Err(self.fail("in Python this repeats the list; write out every coefficient"));
        }
        if self.at('+') && self.peek() == Some(Kind::Symbol('[')) {
            return Err(self.fail("in Python this joins the lists; write one list"));
        }
        // GP marks a column with a tilde.
        self.eat('~').map(drop)
    }

    /// The coefficients of a polynomial in `variable`, constant term first.
    pub(super) fn list(&mut self, variable: Variable) -> Result<Terms> {
        let over_t = variable == Variable::X && self.algebra.is_over_t();
        let (mut sum, mut degree) = (Terms::default(), 0);
        self.listed(|parser, spaced| {
            let start = parser.token.start;
            let entry = match parser.token.kind {
                Kind::Symbol('[') if over_t => Some(parser.list(Variable::T)?),
                Kind::Symbol('[') => return Err(parser.fail("expected a coefficient, not a list")),
                _ => A::terms(parser.nested(spaced, Self::sum)?),
            };
            let entry =
                entry.filter(|entry| entry.is_number() || (over_t && !entry.involves(Variable::X)));
            sum = parser.apply(start, |algebra| {
                let cause =
                    || error!(Invalid, "a list holds the coefficients, without the variable");
                let term = entry.ok_or_else(cause)?.shifted(variable, degree)?;
                algebra.arithmetic().add(std::mem::take(&mut sum), term)
            })?;
            degree += 1;
            Ok(())
        })?;
        Ok(sum)
    }
}
