//! Rows that stand without a header: JSON objects, polynomials, and lists of either.

use super::columns::{LABEL, POLYNOMIAL, PRIME, name};
use super::row::{Row, Texts};
use crate::error::{Result, ensure, error};
use crate::text::parse::json::{Object, is_object, unquoted};
use crate::text::parse::layout::{MAX_PARTS, assigned, balance, group, split};
use crate::text::parse::scanner::{Gap, Kind, Scanner, is_space};

/// The lines of a value whose brackets are still open.
pub(super) struct Open {
    pub(super) line: usize,
    pub(super) text: String,
    depth: isize,
}

impl Open {
    pub(super) fn new(line: usize) -> Self {
        Self { line, text: String::new(), depth: 0 }
    }

    /// Whether the line can be more of this value, so that a row that is cut short costs no other.
    pub(super) fn takes(&self, line: &str) -> bool {
        let text = self.text.trim_end();
        match line.chars().next() {
            Some('{') => {
                text.ends_with('[')
                    || text.ends_with("},")
                    || (text.ends_with(':') && text.contains('\n'))
            }
            Some(']' | '}' | ')' | '"' | ',' | '+' | '-' | '*') | None => true,
            Some(_) => text.ends_with(['[', '{', '(', ',', ':', '+', '-', '*', '\\']),
        }
    }

    /// Adds a line, and tells whether the value is complete.
    pub(super) fn add(&mut self, line: &str) -> bool {
        self.text.extend([line, "\n"]);
        self.depth = balance(line).map_or(0, |change| self.depth + change);
        self.depth <= 0
    }
}

/// The rows of a complete value, which starts at this line.
pub(super) fn rows(line: usize, text: &str) -> Vec<Row> {
    let mut found = Found { text, counted: (0, line), rows: Vec::new() };
    if let Err(cause) =
        found.value(text.trim_end_matches(|c| is_space(c) || c == ',' || c == ';'), true)
    {
        found.rows.push(Row::bad(found.counted.1, cause));
    }
    found.rows
}

struct Found<'a> {
    text: &'a str,
    /// An offset in the text, and the number of its line. Parts come in order.
    counted: (usize, usize),
    rows: Vec<Row>,
}

impl<'a> Found<'a> {
    fn line_of(&mut self, part: &str) -> usize {
        let offset = (part.as_ptr().addr() - self.text.as_ptr().addr()).max(self.counted.0);
        self.counted =
            (offset, self.counted.1 + self.text[self.counted.0..offset].matches('\n').count());
        self.counted.1
    }

    fn value(&mut self, text: &'a str, is_outer: bool) -> Result<()> {
        let line = self.line_of(text);
        if is_object(text) {
            let parts = split(text, b",")?;
            // The last object of an array has its bracket after it.
            for object in parts
                .iter()
                .flat_map(|part| Object::all(part.trim_end_matches(|c| c == ']' || is_space(c))))
            {
                ensure!(
                    self.rows.len() < MAX_PARTS,
                    Limit,
                    "the number of rows on one line is over the limit of {MAX_PARTS}"
                );
                self.object(line, &object?, is_outer)?;
            }
            return Ok(());
        }
        // GP puts braces around what takes many lines.
        let unbraced = |text: &'a str| match group(text) {
            Some((inside, "")) if text.starts_with('{') => inside.trim().trim_end_matches(';'),
            _ => text,
        };
        let list = unbraced(assigned(unbraced(text)));
        let is_more_than_numbers =
            |c: char| matches!(c, '[' | '{' | '$') || (c.is_alphabetic() && !"Op".contains(c));
        match group(list) {
            Some((inside, "" | "~"))
                if is_outer && list.starts_with('[') && inside.contains(is_more_than_numbers) =>
            {
                self.list(inside)
            }
            _ => {
                let tokens: Vec<_> = Scanner::new(text).ahead().take(2).collect();
                let is_column = matches!(&tokens[..], [first, second] if second.gap != Gap::None
                    && matches!((&first.kind, &second.kind), (Kind::Number(_), Kind::Name(_))));
                ensure!(
                    !is_outer || !is_column || text.contains("^{"),
                    Invalid,
                    "the first number may be a column or a factor; write `*` after a factor, or put \
                     commas between the columns and the header `p,poly` above them"
                );
                self.rows.push(Row::new(line, None, None, text.into()));
                Ok(())
            }
        }
    }

    fn list(&mut self, inside: &'a str) -> Result<()> {
        for part in split(inside.trim_matches('*'), b",;")? {
            if let Err(cause) =
                self.value(part.trim_start_matches(|c| c == '\\' || is_space(c)), false)
            {
                self.rows.push(Row::bad(self.counted.1, cause));
            }
        }
        Ok(())
    }

    fn object(&mut self, line: usize, object: &Object<'a>, is_outer: bool) -> Result<()> {
        let names: Vec<_> = object.keys().map(|key| (name(key), key)).collect();
        let find = |wanted: &[&str]| {
            let keys =
                wanted.iter().filter_map(|wanted| names.iter().find(|(name, _)| name == wanted));
            keys.filter_map(|(_, key)| object.raw(key)).next()
        };
        let (polynomial, label) = (find(&POLYNOMIAL), find(&LABEL).map(unquoted));
        if let Some((inside, _)) =
            find(&["data"]).filter(|_| is_outer && polynomial.is_none()).and_then(group)
        {
            return self.list(inside);
        }
        let texts = || {
            let polynomial =
                polynomial.ok_or_else(|| error!(Invalid, "the row has no key `poly`"))?;
            Ok(Texts {
                p: find(&PRIME).map(unquoted),
                polynomial: unquoted(polynomial),
                digits: object.polynomial_digits()?,
                variable: object.variable()?,
            })
        };
        self.rows.push(Row::checked(line, label, texts()));
        Ok(())
    }
}
