//! Tables of polynomials: JSON Lines, and the downloads of the LMFDB.

mod objects;

use std::collections::VecDeque;
use std::io::BufRead;

use self::objects::{Known, Spread};
use crate::error::{Result, ensure, error};
use crate::text::parse::cells::{Columns, check_count, content, split};
use crate::text::parse::decode::Lines;
use crate::text::parse::scanner::{NOT_UNICODE, abridged, is_comment, is_space};
use crate::text::parse::{Reading, expression};
use crate::{Natural, PadicPolynomial};

/// One row of a table, good or bad. Its numbers are read by [`Row::parse`].
#[derive(Clone, Debug)]
pub struct Row {
    /// The number of its line, counted from 1.
    pub line: usize,
    /// Its label, if it has one.
    pub label: Option<String>,
    /// The texts of p and of the polynomial.
    texts: Result<(Option<String>, String)>,
    known: Known,
}

impl Row {
    /// The row's p, or else `default_p`, and its polynomial.
    ///
    /// # Errors
    /// If the row is malformed, or there is no p. The message leaves out [`Row::line`].
    pub fn parse(&self, default_p: Option<&Natural>) -> Result<(Natural, PadicPolynomial)> {
        self.reading(default_p).map(|(p, reading)| (p, reading.polynomial))
    }

    /// The same, with the polynomial's variable and any [warning](Reading::warning) about it.
    ///
    /// # Errors
    /// As for [`Row::parse`].
    pub fn reading(&self, default_p: Option<&Natural>) -> Result<(Natural, Reading)> {
        let (p, polynomial) = self.texts.as_ref().map_err(Clone::clone)?;
        let p = match p {
            Some(p) => crate::text::parse::natural(p).map_err(|error| error.at("p"))?,
            None => default_p.cloned().ok_or_else(
                || error!(Invalid => GivePrime, "the row has no p, as a key or a column"),
            )?,
        };
        let mut reading = expression(polynomial, Some(&p)).map_err(|e| e.at("the polynomial"))?;
        reading.polynomial = self.known.apply(&p, reading.polynomial)?;
        Ok((p, reading))
    }
}

/// What the lines so far say about the next one.
#[derive(Clone, Copy)]
enum Layout {
    /// JSON objects, or bare polynomials.
    Loose,
    /// A comment has named the columns, as in every LMFDB download but CSV.
    Announced(Columns),
    Separated(Columns, u8),
    /// Between `columns = […]` and `data = [`.
    BeforeData(Columns),
    Data(Columns),
    /// Among the helper functions that follow the data.
    AfterData(Columns),
}

/// The rows of a table, read as they are needed.
///
/// A table is JSON Lines, or a JSON array, with keys `p`, `poly` and perhaps `label`; a GP, Sage, Magma, text or CSV
/// download of the LMFDB; any CSV with such a header; or one polynomial a line. Every line that is
/// not blank, a comment, a header or a download's helper code gives a row, so a bad line is
/// reported and costs no other.
///
/// ```
/// use orthopadic::text::input::Rows;
///
/// let mut rows = Rows::new("label;p;coeffs\nfirst;3;[-3, 0, 1]\n".as_bytes())?;
/// let row = rows.next().unwrap();
/// assert_eq!((row.line, row.label.as_deref()), (2, Some("first")));
/// assert_eq!(row.parse(None)?, (3u8.into(), "x^2 - 3".parse()?));
/// # Ok::<(), orthopadic::Error>(())
/// ```
pub struct Rows<R> {
    lines: Lines<R>,
    line: usize,
    layout: Layout,
    /// The line at which a `/*` is still open.
    comment: Option<usize>,
    spread: Option<Spread>,
    ready: VecDeque<Row>,
}

/// The text after the opening bracket of `name = [`, `name := [*` or `name = {[`.
fn assigned_list<'a>(line: &'a str, name: &str) -> Option<&'a str> {
    let rest = line.strip_prefix(name)?.trim_start().trim_start_matches(':').strip_prefix('=')?;
    let rest = rest.trim_start_matches([' ', '{', '\\']);
    if rest.is_empty() { Some(rest) } else { opened(rest) }
}

fn opened(text: &str) -> Option<&str> {
    text.strip_prefix("[*").or_else(|| text.strip_prefix('['))
}

/// The entries of a list that has opened, and the text after it if it closes.
fn entries(text: &str) -> Result<(Vec<&str>, Option<&str>)> {
    let (mut cells, rest) = split(text, b',')?;
    if let Some(last) = cells.last_mut() {
        *last = last.trim_end_matches('*');
    }
    Ok((cells, rest.strip_prefix(']')))
}

fn named_columns(list: &str) -> Option<Columns> {
    Columns::named(&entries(list).ok()?.0)
}

impl<R: BufRead> Rows<R> {
    /// Reads up to the first row.
    ///
    /// # Errors
    /// If the input is not text, or has no row.
    pub fn new(reader: R) -> Result<Self> {
        let (lines, ready) = (Lines::new(reader)?, VecDeque::new());
        let mut rows =
            Self { lines, line: 0, layout: Layout::Loose, comment: None, spread: None, ready };
        rows.fill();
        ensure!(
            !rows.ready.is_empty(),
            Invalid,
            r#"there are no rows; expected lines like {{"p": 3, "poly": "x^2 - 3"}}, or an LMFDB download"#
        );
        Ok(rows)
    }

    fn fill(&mut self) {
        while self.ready.is_empty() {
            let Some(line) = self.lines.next() else { return self.finish() };
            self.line += 1;
            match line {
                Ok(line) => self.read(&line),
                Err(error) => self.push(None, Err(error.with_hint("the rest was not read"))),
            }
        }
    }

    fn finish(&mut self) {
        let layout = std::mem::replace(&mut self.layout, Layout::Loose);
        if let Some(spread) = self.spread.take() {
            self.unclosed(&spread);
        } else if let Some(line) = self.comment.take() {
            self.refuse(format!("the comment that starts at line {line} is never closed"));
        } else if matches!(layout, Layout::Data(_) | Layout::BeforeData(_)) {
            self.refuse("the file ends before its list of data does, so it is cut short".into());
        }
    }

    fn push(&mut self, label: Option<String>, mut texts: Result<(Option<String>, String)>) {
        if label.as_ref().is_some_and(|label| label.contains(char::REPLACEMENT_CHARACTER)) {
            texts = Err(error!(Invalid, "the label: {NOT_UNICODE}"));
        }
        self.ready.push_back(Row { line: self.line, label, texts, known: Known::AsWritten });
    }

    fn refuse(&mut self, cause: String) {
        self.push(None, Err(crate::Error::Invalid(cause)));
    }

    /// Whether the line has given all the rows that it may. If so, the rest of it is refused.
    fn is_full(&mut self) -> bool {
        let room = check_count(self.ready.len(), "rows on one line");
        room.map_err(|cause| self.push(None, Err(cause.with_hint("write a row a line")))).is_err()
    }

    fn read(&mut self, whole: &str) {
        if self.gather(whole) {
            return;
        }
        let mut line = whole.trim_matches(is_space);
        while self.comment.is_some() || line.starts_with("/*") {
            self.comment.get_or_insert(self.line);
            let Some((_, rest)) = line.split_once("*/") else { return };
            (self.comment, line) = (None, rest.trim_start());
        }
        if line.chars().all(|c| is_space(c) || matches!(c, ',' | ';' | '"' | '\u{1a}')) {
            return;
        }
        if is_comment(line) {
            let named = opened(line.trim_start_matches(['#', '/', '\\', ' ', '\t']));
            if let Some(columns) = named.and_then(named_columns) {
                self.layout = Layout::Announced(columns);
            }
            return;
        }
        if let Some(names) = assigned_list(line, "columns") {
            return match named_columns(names) {
                Some(columns) => self.layout = Layout::BeforeData(columns),
                None => {
                    self.refuse("no column is `coeffs`; download with polynomials shown".into())
                }
            };
        }
        match (self.layout, assigned_list(line, "data")) {
            (Layout::Announced(columns) | Layout::BeforeData(columns), Some(rest)) => {
                self.data(columns, rest);
            }
            (_, Some(_)) => {
                self.refuse("the line `columns = […]` must come before the data".into())
            }
            (Layout::Data(columns), _) => self.data(columns, line),
            (Layout::BeforeData(columns) | Layout::AfterData(columns), _)
                if opened(line).is_some() =>
            {
                self.data(columns, line);
            }
            _ if line.trim_start_matches('[').starts_with("{\"") => self.object(line),
            (Layout::BeforeData(_) | Layout::AfterData(_), _) => {}
            _ => self.plain(line, whole),
        }
    }

    /// A line of the list `data`, which has any number of rows and may close the list.
    fn data(&mut self, columns: Columns, mut line: &str) {
        self.layout = Layout::Data(columns);
        loop {
            line = line.trim_start_matches(|c| is_space(c) || c == ',');
            if line.is_empty() || line == "\\" || line == "[" || is_comment(line) {
                return;
            }
            if let Some(rest) = line.strip_prefix("*]").or_else(|| line.strip_prefix(']')) {
                self.layout = Layout::AfterData(columns);
                line = rest.trim_start_matches(['}', ';']);
                continue;
            }
            let Some(Ok((cells, Some(rest)))) = opened(line).map(entries) else {
                return self
                    .refuse(format!("expected a whole row `[…]`, not `{}`", abridged(line)));
            };
            if self.is_full() {
                return;
            }
            self.cells(columns, &cells);
            line = rest;
        }
    }

    /// A header, a row under one, or a polynomial.
    fn plain(&mut self, line: &str, whole: &str) {
        // A tab at either end of a line bounds an empty cell.
        let cells = if whole.contains("*/") { line } else { whole };
        if let Some((columns, separator)) = Columns::of_header(cells) {
            self.layout = Layout::Separated(columns, separator);
            return;
        }
        let (columns, separator) = match self.layout {
            Layout::Announced(columns) => (columns, columns.separator_in(cells)),
            Layout::Separated(columns, separator) => (columns, separator),
            // Excel's note of the separator, and the brackets of a JSON array with an object a line.
            _ if line.starts_with("sep=") || line == "[" || line == "]" => return,
            _ if line.starts_with('{') => return self.object(line),
            _ if line
                .contains(['^', '[', '*', '+', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹', '¹']) =>
            {
                return self.push(None, Ok((None, line.into())));
            }
            _ => {
                return self.refuse(format!(
                    "`{}` is not a JSON object, a polynomial, or a header with a column `coeffs` \
                     or `poly`; if it is a title, start it with #",
                    abridged(line)
                ));
            }
        };
        match split(cells, separator) {
            Ok((cells, "")) => self.cells(columns, &cells),
            Err(cause) => self.push(None, Err(cause)),
            _ => self.refuse("the row has a `]` that closes no list".into()),
        }
    }

    fn cells(&mut self, columns: Columns, cells: &[&str]) {
        let cell = |k: usize| cells.get(k).map(|cell| content(cell)).filter(|c| !c.is_empty());
        let texts = if cells.len() < columns.count
            || (columns.count..cells.len()).any(|k| cell(k).is_some())
        {
            Err(error!(
                Invalid,
                "the header has {} columns, but the row has {}",
                columns.count,
                cells.len()
            ))
        } else {
            Ok((columns.prime.and_then(cell), cell(columns.polynomial).unwrap_or_default()))
        };
        self.push(columns.label.and_then(cell), texts);
    }
}

impl<R: BufRead> Iterator for Rows<R> {
    type Item = Row;

    fn next(&mut self) -> Option<Row> {
        self.fill();
        self.ready.pop_front()
    }
}
