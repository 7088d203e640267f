//! The columns that a header names, and the row that cells make under it.

use super::Row;
use crate::error::{Error, Result, ensure, error};
use crate::text::parse::brackets::{balance, split};
use crate::text::parse::scanner::{is_comment, is_space};

/// A longer line is a row, and is not searched for the names of columns.
const MAX_HEADER: usize = 1 << 20;
/// The last of those that fit best is taken, and a tab suits a single column.
const SEPARATORS: [u8; 4] = *b"|;,\t";

pub(super) const POLYNOMIAL: [&str; 6] =
    ["coeffs", "poly", "polynomial", "coefficients", "pol", "defining_polynomial"];
pub(super) const PRIME: [&str; 2] = ["p", "prime"];
pub(super) const LABEL: [&str; 2] = ["label", "new_label"];

/// The names of a table's columns.
#[derive(Clone)]
pub(super) struct Columns {
    names: Vec<String>,
    /// Whether text has quotes of its own, as in a download, besides any that CSV adds.
    is_quoted: bool,
}

pub(super) fn reader<R: std::io::Read>(source: R, separator: u8) -> csv::Reader<R> {
    csv::ReaderBuilder::new()
        .delimiter(separator)
        .has_headers(false)
        .flexible(true)
        .from_reader(source)
}

fn cells(line: &str, separator: u8) -> Vec<String> {
    let record = reader(line.as_bytes(), separator).records().next().and_then(|record| record.ok());
    record.iter().flatten().map(String::from).collect()
}

/// The text of a cell, without the link that the LMFDB puts around it, or the apostrophe that keeps
/// it from being a formula.
fn content(cell: &str, is_quoted: bool) -> &str {
    let mut text = cell.trim_matches(is_space);
    if is_quoted || cell.starts_with(' ') {
        text = text.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(text);
    }
    let is_formula = |rest: &&str| {
        rest.trim_start_matches('\'')
            .trim_start_matches(' ')
            .starts_with(['=', '+', '-', '@', '\t', '\r', '\n'])
    };
    let link = text.strip_prefix("=HYPERLINK(").and_then(|link| link.rsplit('"').nth(1));
    link.or(text.strip_prefix('\'').filter(is_formula)).unwrap_or(text)
}

/// What a key or a header's cell is matched as.
pub(super) fn name(cell: &str) -> String {
    let decoration = |c| is_space(c) || matches!(c, '$' | '\'' | '*' | '`');
    content(cell, true).trim_matches(decoration).to_lowercase().replace([' ', '-'], "_")
}

/// Refuses a row that has two different values under the name of its prime or its polynomial.
pub(super) fn check_agreement<'a>(cells: impl Iterator<Item = (&'a str, &'a str)>) -> Result<()> {
    let mut found: Vec<(&str, &str)> = Vec::new();
    for (name, text) in cells.filter(|(name, _)| PRIME.contains(name) || POLYNOMIAL.contains(name))
    {
        match found.iter().find(|(earlier, _)| *earlier == name) {
            Some((_, first)) => {
                ensure!(*first == text, Invalid, "the row has two values of `{name}`; rename one");
            }
            None => found.push((name, text)),
        }
    }
    Ok(())
}

impl Columns {
    fn new(cells: &[impl AsRef<str>], is_quoted: bool) -> Self {
        let mut names: Vec<_> = cells.iter().map(|cell| name(cell.as_ref())).collect();
        while names.pop_if(|name| name.is_empty()).is_some() {}
        Self { names, is_quoted }
    }

    /// From what stands in the brackets of `["label", "coeffs"]`.
    pub(super) fn of_list(inside: &str) -> Self {
        Self::new(&split(inside.trim_matches('*'), b",").unwrap_or_default(), true)
    }

    /// The columns and separator of a line, if it is a header.
    pub(super) fn of_header(line: &str) -> Option<(Self, u8)> {
        let words = POLYNOMIAL.iter().chain(&LABEL);
        let lower = (line.len() <= MAX_HEADER).then(|| line.to_lowercase())?;
        words.into_iter().any(|word| lower.contains(word)).then_some(())?;
        let all =
            SEPARATORS.map(|separator| (Self::new(&cells(line, separator), false), separator));
        all.into_iter()
            .filter(|(columns, _)| columns.is_header())
            .max_by_key(|(columns, _)| columns.len())
    }

    pub(super) fn len(&self) -> usize {
        self.names.len()
    }

    /// The columns with these names, the first name's first.
    fn find(&self, wanted: &[&str]) -> impl Iterator<Item = usize> {
        wanted.iter().filter_map(|wanted| self.names.iter().position(|name| name == wanted))
    }

    pub(super) fn is_header(&self) -> bool {
        self.lack().is_none() || (self.len() > 1 && self.find(&LABEL).next().is_some())
    }

    pub(super) fn has_number(&self) -> bool {
        self.names.iter().any(|name| name.starts_with(|c: char| c.is_ascii_digit()))
    }

    /// The error for a table without polynomials.
    pub(super) fn lack(&self) -> Option<Error> {
        self.find(&POLYNOMIAL).next().is_none().then(|| {
            error!(Invalid, "the table has no column `poly`, `polynomial` or `coeffs`").with_hint(
                "in the LMFDB, tick `Polynomial` under the columns to display, and download again",
            )
        })
    }

    /// The separator with which this line fits the columns.
    pub(super) fn separator_in(&self, line: &str) -> Option<u8> {
        let fit = |separator: u8| {
            let cells = self.regrouped(cells(line, separator), separator);
            let is_whole = cells.iter().all(|cell| balance(cell) == Some(0));
            let fits = cells.len() == self.len() || (separator == b'\t' && cells.len() > 1);
            fits.then_some((is_whole, separator))
        };
        Some(SEPARATORS.into_iter().filter_map(fit).max_by_key(|&(is_whole, _)| is_whole)?.1)
    }

    /// Joins the pieces of lists that lack their quotes, and drops the empty cells past the columns.
    fn regrouped(&self, cells: Vec<String>, separator: u8) -> Vec<String> {
        let (mut joined, mut depth) = (Vec::<String>::new(), 0);
        let has_surplus = cells.len() > self.len() && separator != b'\t';
        for cell in cells {
            let bare = cell.trim_matches(|c| c == '"' || is_space(c));
            let is_inside = depth > 0;
            if has_surplus && (is_inside || bare.starts_with('[')) {
                depth += balance(bare).unwrap_or(0);
            }
            match joined.last_mut().filter(|_| is_inside) {
                Some(last) => last.extend([&*char::from(separator).to_string(), &cell]),
                None => joined.push(cell),
            }
        }
        while joined.len() > self.len() && joined.pop_if(|cell| cell.trim().is_empty()).is_some() {}
        joined
    }

    /// The row of a CSV record, unless it is blank, a comment, or the header again, perhaps in
    /// another order. A label may look like any of these, so the whole record decides.
    pub(super) fn record(&mut self, line: usize, cells: Vec<String>, separator: u8) -> Option<Row> {
        let first = cells.first()?.trim_start_matches(is_space);
        let is_number = self.find(&PRIME).chain(self.find(&POLYNOMIAL)).any(|k| k == 0);
        let is_prose =
            first.trim_start_matches(['#', '/', '\\']).chars().next().is_none_or(is_space);
        let is_note =
            is_comment(first) || (first.starts_with("/*") && cells.last()?.ends_with("*/"));
        let cells = self.regrouped(cells, separator);
        let is_alone = cells[1..].iter().all(|cell| cell.trim().is_empty());
        let is_rule = |c| is_space(c) || (separator == b'|' && matches!(c, '-' | ':'));
        if (is_note && (is_number || is_alone || (is_prose && cells.len() != self.len())))
            || cells.iter().all(|cell| cell.chars().all(is_rule))
        {
            return None;
        }
        let is_name = |cell: &String| cell.len() < 200 && self.names.contains(&name(cell));
        if cells.len() == self.len() && cells.iter().all(is_name) {
            let again = Self::new(&cells, self.is_quoted);
            if self.names.iter().all(|name| again.names.contains(name)) {
                *self = again;
                return None;
            }
        }
        Some(self.row(line, &cells))
    }

    pub(super) fn row(&self, line: usize, cells: &[impl AsRef<str>]) -> Row {
        let cell = |wanted: &[&str]| {
            let texts = self.find(wanted).filter_map(|k| cells.get(k));
            let mut texts = texts.map(|cell| content(cell.as_ref(), self.is_quoted));
            texts.find(|text| !text.is_empty()).map(String::from)
        };
        if cells.len() == self.len() {
            let texts = cells.iter().map(|cell| content(cell.as_ref(), self.is_quoted));
            if let Err(cause) = check_agreement(self.names.iter().map(String::as_str).zip(texts)) {
                return Row { label: cell(&LABEL), ..Row::bad(line, cause) };
            }
            return Row::new(
                line,
                cell(&LABEL),
                cell(&PRIME),
                cell(&POLYNOMIAL).unwrap_or_default(),
            );
        }
        let (wanted, found) = (self.len(), cells.len());
        let mut cause = error!(Invalid, "the header has {wanted} columns, but the row has {found}");
        if cells.iter().any(|cell| cell.as_ref().contains('\n')) {
            cause = cause.with_hint("a quote that is not closed has taken in the lines below");
        }
        Row { label: cell(&LABEL), ..Row::bad(line, cause) }
    }
}
