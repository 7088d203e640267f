//! Where the rows of a matrix, or of a list of vectors, stand in a text.
//!
//! Only brackets and quotes are followed here, so that the rows can then be read side by side.
//!
//! ```text
//! matrix  = {title} [name "="] (literal | [header] lines)
//! literal = list | name "(" {argument ","} list {"," argument} ")"
//! list    = "[" row {[","] row} "]" | "[" entries {";" entries} "]" | row
//! ```

use super::brackets::{MAX_PARTS, group, split};
use super::json::is_object;
use super::monomials;
use super::scanner::{abridged, is_space, unqualified};
use crate::error::{Error, Result, ensure, error};

const WRAPPERS: [&str; 9] = [
    "Matrix",
    "matrix",
    "Mat",
    "ImmutableMatrix",
    "MutableDenseMatrix",
    "array",
    "asarray",
    "vector",
    "Vector",
];

pub(super) fn is_padding(c: char) -> bool {
    is_space(c) || matches!(c, ',' | ';')
}

/// The text after `name =`, `name :=` or GP's `%1 =`.
pub(super) fn assigned(text: &str) -> &str {
    let is_name = |c: char| c.is_alphanumeric() || matches!(c, '_' | '%' | ':' | ' ');
    text.trim_start_matches(is_name).strip_prefix('=').map_or(text, str::trim_start)
}

/// A file's text, whose parts know their lines.
#[derive(Clone, Copy)]
pub(super) struct Source<'a>(pub(super) &'a str);

impl<'a> Source<'a> {
    /// All that precedes a part of the text.
    pub(super) fn before(self, part: &str) -> &'a str {
        &self.0[..part.as_ptr().addr() - self.0.as_ptr().addr()]
    }

    /// It takes a pass over the text, so it is for errors.
    pub(super) fn line(self, part: &str) -> usize {
        1 + memchr::memchr_iter(b'\n', self.before(part).as_bytes()).count()
    }

    /// The error with the line of a part, unless it has one.
    pub(super) fn locate(self, error: Error, part: &str) -> Error {
        match error.cause().starts_with("line ") {
            true => error,
            false => error.at(format!("line {}", self.line(part))),
        }
    }

    /// `knows` tells which names stand for values, and so make no title.
    pub(super) fn rows(self, knows: &dyn Fn(&str) -> bool) -> Result<Rows<'a>> {
        let text = self.0.trim_start_matches(is_space).trim_end_matches(is_padding);
        if is_object(text) {
            return Ok(vec![text].into());
        }
        if let Some(rows) = self.literal(text)? {
            return Ok(rows);
        }
        let mut rows = self.below_heading(self.lines(text)?, knows)?;
        if let [line] = rows.texts[..]
            && let Some(literal) = self.literal(line)?
        {
            rows = Rows { warnings: rows.warnings, ..literal };
        }
        Ok(rows)
    }

    /// The rows, if the text is one list or call.
    fn literal(self, text: &'a str) -> Result<Option<Rows<'a>>> {
        let list = assigned(text);
        let (name, call) = list.split_at(list.find(['(', '[', '{']).unwrap_or(0));
        let rows = match (unqualified(name), group(call)) {
            // GP prints a 1 × 1 matrix so.
            ("Mat", Some((entry, ""))) if monomials::number(entry).is_some() => {
                Ok(vec![entry].into())
            }
            (name, Some((arguments, ""))) if WRAPPERS.contains(&name) => wrapped(arguments),
            ("" | "QQ" | "ZZ", Some((inside, ""))) if !is_object(call) => {
                listed(call, inside).map(Rows::from)
            }
            ("", Some((inside, "~"))) => match listed(call, inside)? {
                rows if rows.len() > 1 && split(inside, b";")?.len() > 1 => {
                    Err(error!(Invalid, "this matrix is transposed by `~`; write out its rows"))
                }
                rows => Ok(rows.into()),
            },
            ("", None) if call.starts_with('[') => {
                Err(error!(Invalid, "a bracket or a quote is never closed"))
            }
            // A list of rows on one line needs no brackets of its own.
            ("", Some((_, rest))) if call.starts_with('[') && !rest.contains('\n') => {
                split(list, b",;").map(Rows::from)
            }
            _ => return Ok(None),
        };
        rows.map(Some).map_err(|error| self.locate(error, list))
    }

    fn lines(self, text: &'a str) -> Result<Vec<&'a str>> {
        let mut lines = split(text, b"\n")?;
        lines.iter_mut().for_each(|line| *line = line.trim_end_matches(is_padding));
        // GP and Magma print a matrix below its name.
        if lines.first().is_some_and(|line| assigned(line).is_empty()) {
            lines.remove(0);
        }
        lines.retain(|line| {
            !line.trim_matches(|c| c == '"' || is_padding(c)).is_empty()
                && !line.trim_start_matches('"').starts_with("sep=")
        });
        let has_letters = lines.first().is_some_and(|line| line.contains(char::is_alphabetic));
        let goes_on = |line: &&&str| {
            line.starts_with("- ") || line.starts_with(if has_letters { "+" } else { "+ " })
        };
        if let Some(line) = lines.iter().skip(1).find(goes_on) {
            let cause = error!(
                Invalid,
                "`{}` may be the rest of the line above; put each vector on one line, with no \
                 space after a first minus sign",
                abridged(line)
            );
            return Err(self.locate(cause, line));
        }
        Ok(lines)
    }
}

/// The rows of a text.
#[derive(Default)]
pub(super) struct Rows<'a> {
    pub(super) texts: Vec<&'a str>,
    /// The numbers of rows and columns, if they are stated. One flat list is cut to them.
    pub(super) shape: Option<(usize, usize)>,
    /// Whether a header numbers the columns, and not in rising order.
    pub(super) is_unordered: bool,
    pub(super) warnings: Vec<String>,
}

impl<'a> From<Vec<&'a str>> for Rows<'a> {
    fn from(texts: Vec<&'a str>) -> Self {
        Self { texts, ..Self::default() }
    }
}

/// The rows of one list, given with and without its brackets.
fn listed<'a>(list: &'a str, inside: &'a str) -> Result<Vec<&'a str>> {
    let has_entries = |text: &str| {
        let words = || text.split_whitespace().filter(|word| !["+", "-", "*", "/"].contains(word));
        let signs = text.split_whitespace().count() - words().count();
        Ok::<_, Error>(split(text, b",")?.len() > 1 || words().count() > signs + 1)
    };
    let parts = split(inside, b",;")?;
    let is_row = |part: &&str| match group(part) {
        Some((inside, "")) if !part.starts_with('[') => {
            is_object(part) || has_entries(inside) == Ok(true)
        }
        _ => part.starts_with('['),
    };
    if parts.is_empty() || parts.iter().any(is_row) {
        return Ok(parts);
    }
    let rows = split(inside, b";")?;
    if rows.len() > 1 && rows.iter().any(|row| has_entries(row) == Ok(true)) {
        return Ok(rows);
    }
    // Julia ends a row at the end of a line, while NumPy and NTL wrap one long vector.
    let lengths = inside.trim().lines().map(|line| monomials::row(line).map_or(0, |row| row.len()));
    let lengths: Vec<_> = lengths.take(if parts.len() == 1 { MAX_PARTS } else { 0 }).collect();
    ensure!(
        lengths.len() < 2 || lengths.iter().any(|&length| length < 2 || length != lengths[0]),
        Invalid,
        "these lines may be one vector or a row each; end each row with `;`, or join the lines"
    );
    Ok(vec![list])
}

/// The arguments of `Matrix(…)`: a ring and the shape, both optional, the list, and any options.
fn wrapped(arguments: &str) -> Result<Rows<'_>> {
    let (mut sizes, mut rows) = (Vec::new(), None);
    for argument in split(arguments, b",")? {
        let is_ring = argument.trim_end_matches("()").chars().all(char::is_alphabetic);
        match (group(argument), argument.parse::<usize>()) {
            (Some((inside, "")), _) if rows.is_none() && inside.contains('~') => {
                return Err(error!(Invalid, "this matrix is given by columns; leave out `Mat`"));
            }
            (Some((inside, "")), _) if rows.is_none() => rows = Some(listed(argument, inside)?),
            // In GP, a column of rows.
            (Some((inside, "~")), _)
                if rows.is_none()
                    && inside.trim_start().starts_with('[')
                    && !inside.contains('~') =>
            {
                rows = Some(split(inside, b",")?);
            }
            (_, Ok(size)) if rows.is_none() => sizes.push(size),
            _ if rows.is_none() && is_ring => {}
            _ if ["dtype", "sparse", "shape"].iter().any(|key| argument.starts_with(key)) => {}
            _ => {
                return Err(error!(
                    Invalid,
                    "expected QQ or a list of rows, not `{}`",
                    abridged(argument)
                ));
            }
        }
    }
    let texts = rows.ok_or_else(|| error!(Invalid, "expected a list of rows in the brackets"))?;
    match sizes[..] {
        [rows, columns] => Ok(Rows { texts, shape: Some((rows, columns)), ..Rows::default() }),
        // One size counts the rows in Sage and the columns in Magma, so only a square is clear.
        [size] if texts.len() == 1 => {
            Ok(Rows { texts, shape: Some((size, size)), ..Rows::default() })
        }
        [_, ..] if texts.len() == 1 => {
            Err(error!(Invalid, "give the numbers of both rows and columns, or a list of rows"))
        }
        _ => Ok(texts.into()),
    }
}
