//! Where the rows of a matrix, or of a list of vectors, stand in a text.
//!
//! Only brackets and quotes are followed here, so that the rows can then be read side by side.
//!
//! ```text
//! matrix = [name "="] (list | name "(" {argument ","} list {"," argument} ")") | [header] lines
//! list   = "[" row {[","] row} "]" | "[" entries {";" entries} "]" | row
//! ```

use super::json::is_object;
use super::monomials;
use super::scanner::{abridged, is_space};
use crate::error::{Error, Result, ensure, error};

/// The most rows of a matrix, and the most cells or rows on one line of a table.
pub(super) const MAX_PARTS: usize = 1 << 20;

const WRAPPERS: [&str; 8] =
    ["Matrix", "matrix", "Mat", "array", "np.array", "numpy.array", "vector", "Vector"];

/// Calls `visit` with the place of each byte outside quotes, brackets and comments, and of each
/// outermost bracket, until it returns false. Gives the depth of brackets at the end, or `None`
/// inside a quote.
fn outermost(text: &str, mut visit: impl FnMut(usize, u8) -> bool) -> Option<isize> {
    const MARKS: [bool; 256] = {
        let (mut marks, mut k) = ([false; 256], 0);
        while k < 8 {
            marks[b"\"#[({])}"[k] as usize] = true;
            k += 1;
        }
        marks
    };
    let (bytes, mut depth, mut at) = (text.as_bytes(), 0, 0);
    while let Some(&byte) = bytes.get(at) {
        let rest = &bytes[at + 1..];
        let is_outer = depth <= 0 || (depth == 1 && matches!(byte, b']' | b')' | b'}'));
        if is_outer && !visit(at, byte) {
            break;
        }
        match byte {
            b'[' | b'(' | b'{' => depth += 1,
            b']' | b')' | b'}' => depth -= 1,
            b'#' => at += memchr::memchr(b'\n', rest).unwrap_or(rest.len()),
            b'"' => {
                let mut escaped = false;
                let ends = |&b: &u8| {
                    !std::mem::replace(&mut escaped, false) && {
                        escaped = b == b'\\';
                        b == b'"'
                    }
                };
                at += rest.iter().position(ends)? + 1;
            }
            _ if depth > 0 => at += rest.iter().take_while(|&&b| !MARKS[b as usize]).count(),
            _ => {}
        }
        at += 1;
    }
    Some(depth)
}

/// How many more brackets a line opens than it closes, or `None` if it ends inside a quote.
pub(super) fn balance(line: &str) -> Option<isize> {
    outermost(line, |_, _| true)
}

/// The trimmed parts between the outermost separators, without empty ones at the end.
pub(super) fn split<'a>(text: &'a str, separators: &[u8]) -> Result<Vec<&'a str>> {
    let (mut parts, mut start, mut closed) = (Vec::new(), 0, None);
    // Rows in brackets need no comma between them.
    let is_list = separators.len() > 1;
    outermost(text, |at, byte| {
        let follows = matches!((closed, byte), (Some(b']'), b'[') | (Some(b')'), b'('));
        if separators.contains(&byte)
            || (is_list && follows && text[start..at].trim_start().as_bytes()[0] == byte)
        {
            parts.push(text[start..at].trim_matches(is_space));
            start = at + usize::from(!follows);
        }
        if !byte.is_ascii_whitespace() {
            closed = Some(byte);
        }
        parts.len() <= MAX_PARTS
    });
    parts.push(text[start..].trim_matches(is_space));
    while parts.pop_if(|last| last.is_empty()).is_some() {}
    ensure!(
        parts.len() <= MAX_PARTS,
        Limit,
        "the number of rows or entries is over the limit of {MAX_PARTS}"
    );
    Ok(parts)
}

/// What the bracket that starts the text holds, and what follows it.
pub(super) fn group(text: &str) -> Option<(&str, &str)> {
    let close = b"])}"[b"[({".iter().position(|open| text.as_bytes().first() == Some(open))?];
    let mut end = 0;
    outermost(text, |at, _| {
        end = at;
        at == 0
    });
    (text.as_bytes()[end] == close).then(|| (&text[1..end], &text[end + 1..]))
}

fn is_padding(c: char) -> bool {
    is_space(c) || matches!(c, ',' | ';' | '\u{1a}')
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

    pub(super) fn rows(self) -> Result<Rows<'a>> {
        let text = self.0.trim_start_matches(is_space).trim_end_matches(is_padding);
        if is_object(text) {
            return Ok(vec![text].into());
        }
        let list = assigned(text);
        let (name, call) = list.split_at(list.find(['(', '[', '{']).unwrap_or(0));
        let rows = match (name, group(call)) {
            (_, Some((arguments, ""))) if WRAPPERS.contains(&name) => wrapped(arguments),
            ("" | "QQ" | "ZZ", Some((inside, ""))) => listed(call, inside).map(Rows::from),
            ("", Some((inside, "~"))) => match listed(call, inside)? {
                rows if rows.len() > 1 && split(inside, b";")?.len() > 1 => {
                    Err(error!(Invalid, "this matrix is transposed by `~`; write out its rows"))
                }
                rows => Ok(rows.into()),
            },
            ("", None) if call.starts_with('[') => {
                Err(error!(Invalid, "a bracket or a quote is never closed"))
            }
            _ => self.lines(text).map(Rows::from),
        };
        rows.map_err(|error| self.locate(error, list))
    }

    fn lines(self, text: &'a str) -> Result<Vec<&'a str>> {
        let mut lines = split(text, b"\n")?;
        lines.iter_mut().for_each(|line| *line = line.trim_end_matches(is_padding));
        lines.retain(|line| {
            !line.trim_matches(|c| c == '"' || is_padding(c)).is_empty()
                && !line.starts_with("sep=")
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
        self.below_header(lines)
    }

    /// A header has names alone, as many as the next line has cells. If one is `element`, the
    /// other columns only describe the vectors.
    fn below_header(self, mut lines: Vec<&'a str>) -> Result<Vec<&'a str>> {
        let [first, second, ..] = lines[..] else { return Ok(lines) };
        let separator = b",;\t".iter().copied().find(|&byte| first.as_bytes().contains(&byte));
        let cells = |line: &'a str| match separator {
            Some(separator) => split(line, &[separator]),
            None => Ok(line.split_whitespace().take(MAX_PARTS).collect()),
        };
        let names: Vec<_> =
            cells(first)?.iter().map(|c| c.trim_matches('"').to_lowercase()).collect();
        let is_name = |(k, name): (usize, &String)| {
            let inside = |c: char| c.is_alphanumeric() || "_^ .".contains(c);
            let is_prime = name == "p" || name.starts_with("p^");
            (k == 0 && name == "1")
                || (name.starts_with(char::is_alphabetic) && name.chars().all(inside) && !is_prime)
        };
        let column = names.iter().position(|name| name == "element" || name == "vector");
        if let Some(column) = column.filter(|_| separator.is_some() || names.len() == 1) {
            let is_cut =
                names.iter().any(|name| name.contains("precision") || name.contains("error"));
            ensure!(
                !is_cut,
                Invalid,
                "the precision stands in a column of its own; give the JSON instead"
            );
            let cell = |line: &&'a str| match cells(line)? {
                _ if names.len() == 1 => Ok(*line),
                row if (column + 1..=names.len()).contains(&row.len()) => Ok(row[column]),
                _ => Err(self.locate(error!(Invalid, "the row does not fit the header"), line)),
            };
            return lines[1..].iter().map(cell).collect();
        }
        let is_numeric =
            |line: &str| !line.contains(|c: char| c.is_alphabetic() && !"Op".contains(c));
        if names.len() > 1
            && names.iter().enumerate().all(is_name)
            && is_numeric(second)
            && cells(second)?.len() == names.len()
        {
            let labels = ["id", "index", "label", "name", "no", "row", "valuation"];
            if let Some(name) = names.iter().find(|name| labels.contains(&name.as_str())) {
                return Err(error!(Invalid, "the column `{name}` holds no coordinates; remove it"));
            }
            lines.remove(0);
        }
        Ok(lines)
    }
}

/// The rows of a text.
pub(super) struct Rows<'a> {
    pub(super) texts: Vec<&'a str>,
    /// The numbers of rows and columns, if they are stated. One flat list is cut to them.
    pub(super) shape: Option<(usize, usize)>,
}

impl<'a> From<Vec<&'a str>> for Rows<'a> {
    fn from(texts: Vec<&'a str>) -> Self {
        Self { texts, shape: None }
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
            (Some((inside, "")), _) if rows.is_none() && !inside.contains('~') => {
                rows = Some(listed(argument, inside)?);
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
        [rows, columns] => Ok(Rows { texts, shape: Some((rows, columns)) }),
        [_, ..] if texts.len() == 1 => {
            Err(error!(Invalid, "give the numbers of both rows and columns, or a list of rows"))
        }
        _ => Ok(texts.into()),
    }
}
