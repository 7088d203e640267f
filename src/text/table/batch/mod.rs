//! Tables of polynomials: JSON, CSV, lists, and the downloads of the LMFDB.

mod columns;
mod row;
mod values;

use std::collections::VecDeque;
use std::io::BufRead;

use self::columns::{Columns, OPEN_QUOTE, has_polynomials, is_header};
pub use self::row::{Row, restored_row, saved_row};
use self::values::Open;
use super::brackets::{MAX_PARTS, group, split};
use super::cells::{MAX_TITLES, is_filler, is_open};
use super::decode::{Lines, check_size};
use crate::error::{Error, Result, ensure, error};
use crate::text::expr::prose::{is_prose, words};
use crate::text::expr::scanner::{abridged, is_comment, is_space};

/// What the lines so far say about the next one.
enum Layout {
    /// JSON objects and polynomials, and perhaps a comment that has named columns.
    Loose(Option<Columns>),
    /// The code of a download, inside its list `data` or outside it.
    Code { columns: Columns, in_data: bool, has_data: bool },
    /// Cells under a header. `open` has the first line and the text of a record that is not over.
    Records { columns: Columns, separator: u8, open: Option<(usize, String)> },
}

/// The rows of a table, read as they are needed.
///
/// A table is JSON objects with keys `p`, `poly` and perhaps `label`, one a line, in an array, or
/// in an array under `data`; CSV with such a header; a GP, Sage, Magma, text or CSV download of the
/// LMFDB; or polynomials, one a line or in a list. Whatever is not blank, a comment, a header with
/// its title, or a download's helper code gives a row, so a bad one is reported and costs no other.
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
    /// `None` once they are over.
    lines: Option<Lines<R>>,
    line: usize,
    layout: Layout,
    /// The line at which a `/*` is still open.
    comment: Option<usize>,
    open: Option<Open>,
    /// Lines that are bad rows unless a header follows them. `None` after the first row.
    titles: Option<Vec<Row>>,
    ready: VecDeque<Row>,
    /// Whether some byte so far was read as Windows-1252.
    is_mended: bool,
}

/// The text after the opening bracket of `name = [`, `name := [*` or `name = {[`.
fn assigned_list<'a>(line: &'a str, name: &str) -> Option<&'a str> {
    let rest = line.strip_prefix(name)?.trim_start().trim_start_matches(':').strip_prefix('=')?;
    let rest = rest.trim_start_matches([' ', '{', '\\']);
    rest.strip_prefix("[*").or(rest.strip_prefix('[')).or(rest.is_empty().then_some(rest))
}

/// The columns that a comment names, as `[Label, Polynomial]` or as a header.
fn announced(comment: &str) -> Option<Columns> {
    let text = comment.trim_start_matches(['#', '/', '\\', ' ', '\t']);
    match group(text) {
        Some((inside, _)) => Some(Columns::of_list(inside)).filter(|c| is_header(&c.header)),
        None => Some(Columns::of_header(text)?.0)
            .filter(|c| c.header.len() > 1 && has_polynomials(&c.header)),
    }
}

impl<R: BufRead> Rows<R> {
    /// Reads up to the first row.
    ///
    /// # Errors
    /// If the input is not text, or has no row.
    pub fn new(reader: R) -> Result<Self> {
        let mut rows = Self {
            lines: Some(Lines::new(reader)?),
            line: 0,
            layout: Layout::Loose(None),
            comment: None,
            open: None,
            titles: Some(Vec::new()),
            ready: VecDeque::new(),
            is_mended: false,
        };
        rows.fill();
        ensure!(
            !rows.ready.is_empty(),
            Invalid,
            r#"there are no rows; expected lines like {{"p": 3, "poly": "x^2 - 3"}}, or an LMFDB download"#
        );
        Ok(rows)
    }

    fn fill(&mut self) {
        while self.ready.is_empty()
            && let Some(lines) = &mut self.lines
        {
            let line = lines.next().transpose();
            self.line = lines.number() + usize::from(line.is_err());
            self.is_mended = lines.is_mended;
            match line.and_then(|line| line.map(|line| self.read(&line)).transpose()) {
                Ok(Some(())) => continue,
                Ok(None) => self.finish(),
                Err(cause) => self.refuse(cause),
            }
            self.lines = None;
        }
    }

    fn finish(&mut self) {
        self.give(Vec::new());
        if let Layout::Records { open: Some((line, _)), .. } = self.layout {
            self.give(vec![Row::bad(line, Error::Invalid(OPEN_QUOTE.into()))]);
        }
        self.abandon();
        if let Some(line) = self.comment {
            self.refuse(error!(Invalid, "the comment that starts at line {line} is never closed"));
        } else if let Layout::Code { in_data: true, .. } | Layout::Code { has_data: false, .. } =
            self.layout
        {
            self.refuse(error!(
                Invalid,
                "the file ends before its list of data does, so it is cut short"
            ));
        }
    }

    fn give(&mut self, rows: Vec<Row>) {
        self.ready.extend(self.titles.take().into_iter().flatten().chain(rows));
    }

    fn refuse(&mut self, cause: Error) {
        self.give(vec![Row::bad(self.line, cause)]);
    }

    fn abandon(&mut self) {
        if let Some(Open { line, .. }) = self.open.take() {
            let cause = error!(Invalid, "a bracket that opens at line {line} is never closed");
            self.give(vec![Row::bad(line, cause)]);
        }
    }

    /// An error here ends the table.
    fn read(&mut self, whole: &str) -> Result<()> {
        if let Layout::Records { columns, separator, open } = &mut self.layout {
            let resumed = open.is_some().then(|| format!("\"{whole}"));
            let (start, mut text) = open.take().unwrap_or((self.line, String::new()));
            text += whole;
            match is_open(resumed.as_deref().unwrap_or(whole), *separator)? {
                true => *open = check_size(text.len()).map(|()| Some((start, text + "\n")))?,
                false => self.ready.extend(columns.record(start, &text, *separator)?),
            }
            return Ok(());
        }
        let mut line = whole.trim_matches(is_space);
        while self.comment.is_some() || line.starts_with("/*") {
            self.comment.get_or_insert(self.line);
            let Some((_, rest)) = line.split_once("*/") else { return Ok(()) };
            (self.comment, line) = (None, rest.trim_start());
        }
        if self.open.as_ref().is_some_and(|open| open.takes(line) || is_comment(line)) {
            return self.gather(if is_comment(line) { "" } else { line });
        }
        self.abandon();
        if is_filler(line) {
            return Ok(());
        }
        if let Some(names) = assigned_list(line, "columns") {
            let columns = Columns::of_list(names.trim_end_matches([']', ';', ' ']));
            return self.start_code(columns);
        }
        if is_comment(line) && !self.is_first_row(line) {
            if let (Layout::Loose(named), Some(columns)) = (&mut self.layout, announced(line)) {
                *named = Some(columns);
            }
            return Ok(());
        }
        let data = assigned_list(line, "data");
        if let (Layout::Loose(Some(columns)), Some(_)) = (&self.layout, data) {
            self.start_code(columns.clone())?;
        }
        match (&self.layout, data) {
            (Layout::Code { .. }, Some(rest)) => self.data(rest),
            (Layout::Code { in_data, .. }, _) if *in_data || line.starts_with('[') => {
                self.data(line)
            }
            (Layout::Code { .. }, _) if !line.starts_with("{\"") => {}
            // A tab at either end of a line bounds an empty cell.
            _ => return self.loose(line, if whole.contains("*/") { line } else { whole }),
        }
        Ok(())
    }

    /// Whether a line that starts as a comment is a row under an announced header, with a label
    /// such as `#1`.
    fn is_first_row(&self, line: &str) -> bool {
        let is_label =
            line.strip_prefix('#').is_some_and(|rest| rest.starts_with(char::is_alphanumeric));
        let fits = |columns: &Columns| {
            columns.separator_in(line).is_some() && line.contains(|c: char| c.is_ascii_digit())
        };
        is_label && matches!(&self.layout, Layout::Loose(Some(columns)) if fits(columns))
    }

    fn start_code(&mut self, columns: Columns) -> Result<()> {
        self.titles = None;
        columns.check()?;
        self.layout = Layout::Code { columns, in_data: false, has_data: false };
        Ok(())
    }

    fn start_records(&mut self, columns: Columns, separator: u8) -> Result<()> {
        self.titles = None;
        columns.check()?;
        self.layout = Layout::Records { columns, separator, open: None };
        Ok(())
    }

    /// A line of the list `data`, which has any number of rows and may close the list.
    fn data(&mut self, mut line: &str) {
        let Layout::Code { columns, in_data, has_data } = &mut self.layout else { return };
        (*in_data, *has_data) = (true, true);
        loop {
            line = line.trim_start_matches(|c| is_space(c) || c == ',');
            if line.is_empty() || line == "\\" || line == "[" || is_comment(line) {
                return;
            }
            if let Some(rest) = line.strip_prefix("*]").or_else(|| line.strip_prefix(']')) {
                (*in_data, line) = (false, rest.trim_start_matches(['}', ';']));
                continue;
            }
            if self.ready.len() == MAX_PARTS {
                return self.refuse(error!(
                    Limit,
                    "the number of rows on one line is over the limit of {MAX_PARTS}"
                ));
            }
            let cells =
                group(line).map(|(inside, rest)| (split(inside.trim_matches('*'), b","), rest));
            let Some((Ok(cells), rest)) = cells else {
                return self.refuse(error!(
                    Invalid,
                    "expected a whole row `[…]`, not `{}`",
                    abridged(line)
                ));
            };
            self.ready.push_back(columns.row(self.line, &cells));
            line = rest;
        }
    }

    /// A header, the first row under an announced one, a title, or the start of a value.
    fn loose(&mut self, line: &str, cells: &str) -> Result<()> {
        let in_array = line.trim_start_matches(|c| is_space(c) || matches!(c, '[' | ',' | ']'));
        if in_array.starts_with('{') {
            return self.gather(in_array);
        }
        // Under an announced header, a row may have a cell `poly`.
        let is_announced = matches!(self.layout, Layout::Loose(Some(_)));
        let is_number = |name: &String| name.starts_with(|c: char| c.is_ascii_digit());
        if let Some((columns, separator)) = Columns::of_header(cells)
            && !(is_announced && columns.header.0.iter().any(is_number))
        {
            return self.start_records(columns, separator);
        }
        // The brackets of a list with a row a line.
        if ["[", "]", "],", "];"].contains(&line) {
            return Ok(());
        }
        if let Layout::Loose(Some(columns)) = &self.layout
            && let Some(separator) = columns.separator_in(cells)
        {
            return self.start_records(columns.clone(), separator).and_then(|()| self.read(cells));
        }
        if is_formula(line) {
            return self.gather(line);
        }
        let cause = error!(
            Invalid,
            "`{}` is not a JSON object, a polynomial, or a header with a column `coeffs` or \
             `poly`; if it is a title, start it with #",
            abridged(line)
        );
        match self.titles.as_mut().filter(|titles| titles.len() < MAX_TITLES) {
            Some(titles) => titles.push(Row::bad(self.line, cause)),
            None => self.refuse(cause),
        }
        Ok(())
    }

    fn gather(&mut self, line: &str) -> Result<()> {
        let mut open = self.open.take().unwrap_or_else(|| Open::new(self.line));
        check_size(open.text.len() + line.len())?;
        match open.add(line) {
            true => self.give(values::rows(open.line, &open.text)),
            false => self.open = Some(open),
        }
        Ok(())
    }
}

/// Whether a line is meant as a polynomial. A hyphen may as well join two words, or a date's parts.
fn is_formula(line: &str) -> bool {
    let is_difference = || {
        line.contains(['-', '−', '–'])
            && line.contains(char::is_alphabetic)
            && words(line).next().is_none()
    };
    let is_list = line.starts_with('[');
    is_list
        || (!is_prose(line) && (line.contains(|c| "^[(*+¹²³⁴⁵⁶⁷⁸⁹".contains(c)) || is_difference()))
}

impl<R: BufRead> Iterator for Rows<R> {
    type Item = Row;

    fn next(&mut self) -> Option<Row> {
        self.fill();
        self.ready.pop_front().map(|row| Row { is_mended: self.is_mended, ..row })
    }
}
