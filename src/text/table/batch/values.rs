//! Rows that stand without a header: JSON objects, polynomials, and lists of either.

use super::columns::{Columns, LABEL, POLYNOMIAL, PRIME, check_agreement};
use super::row::{Row, Texts};
use crate::error::{Result, ensure, error};
use crate::text::expr::scanner::{Gap, Kind, Scanner, is_space};
use crate::text::saved::json::{Object, is_object, unquoted};
use crate::text::table::brackets::{MAX_PARTS, balance, group, split};
use crate::text::table::cells::name;
use crate::text::table::matrix::assigned;

/// The keys under which an object may hold its rows.
const TABLE: [&str; 7] = ["data", "rows", "records", "results", "items", "fields", "polynomials"];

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
    let mut found = Found { text, counted: (0, line), rows: Vec::new(), p: None };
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
    /// The prime that the object around the rows states for all of them.
    p: Option<String>,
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
                ensure!(
                    !is_outer || !(text.starts_with('+') || text.starts_with("- ")),
                    Invalid,
                    "this may be the rest of the line above; put each polynomial on one line, with \
                     no space after a first minus sign"
                );
                self.rows.push(Row::new(line, None, self.p.clone(), text.into()));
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

    /// Lists of cells, as pandas writes them beside `columns`.
    fn records(&mut self, columns: &Columns, inside: &'a str) -> Result<()> {
        columns.check()?;
        for part in split(inside, b",")? {
            let line = self.line_of(part);
            let cells = split(group(part).map_or(part, |(inside, _)| inside), b",")?;
            let cell = |json: &str| if json == "null" { String::new() } else { unquoted(json) };
            let mut row = columns.row(line, &Vec::from_iter(cells.into_iter().map(cell)));
            if let Ok(texts) = &mut row.texts {
                texts.p = texts.p.take().or(self.p.clone());
            }
            self.rows.push(row);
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
            find(&TABLE).filter(|_| is_outer && polynomial.is_none()).and_then(group)
        {
            self.p = find(&PRIME).map(unquoted);
            let outcome = match find(&["columns"]).and_then(group) {
                Some((names, _)) => self.records(&Columns::of_list(names), inside),
                None => self.list(inside),
            };
            self.p = None;
            return outcome;
        }
        let texts = || {
            let values = names.iter().filter_map(|(name, key)| Some((&**name, object.raw(key)?)));
            check_agreement(values)?;
            let polynomial =
                polynomial.ok_or_else(|| error!(Invalid, "the row has no key `poly`"))?;
            Ok(Texts {
                p: find(&PRIME).map(unquoted).or(self.p.clone()),
                polynomial: unquoted(polynomial),
                digits: object.polynomial_digits()?,
                variable: object.variable()?,
            })
        };
        self.rows.push(Row::checked(line, label, texts()));
        Ok(())
    }
}
