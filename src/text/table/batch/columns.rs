//! The columns that a table of polynomials has, and the row that cells make under them.

use std::borrow::Cow;

use super::Row;
use crate::error::{Result, ensure, error};
use crate::text::expr::scanner::{is_comment, is_space};
use crate::text::table::brackets::{balance, split};
use crate::text::table::cells::{Header, SEPARATORS, cells, content, name, unquoted};

pub(super) const POLYNOMIAL: [&str; 6] =
    ["coeffs", "poly", "polynomial", "coefficients", "pol", "defining_polynomial"];
pub(super) const PRIME: [&str; 2] = ["p", "prime"];
pub(super) const LABEL: [&str; 2] = ["label", "new_label"];
pub(super) const OPEN_QUOTE: &str = "a quote that is not closed has taken in the lines below";

#[derive(Clone)]
pub(super) struct Columns {
    pub(super) header: Header,
    /// Whether text has quotes of its own, as in a download, besides any that CSV adds.
    is_quoted: bool,
}

/// Refuses a row that has two different values under the name of its prime or its polynomial.
pub(super) fn check_agreement<'a>(cells: impl Iterator<Item = (&'a str, &'a str)>) -> Result<()> {
    let mut found = std::collections::BTreeMap::new();
    for (name, text) in cells.filter(|(name, _)| PRIME.contains(name) || POLYNOMIAL.contains(name))
    {
        let first = *found.entry(name).or_insert(text);
        ensure!(first == text, Invalid, "the row has two values of `{name}`; rename one");
    }
    Ok(())
}

pub(super) fn has_polynomials(header: &Header) -> bool {
    header.find(&POLYNOMIAL).next().is_some()
}

pub(super) fn is_header(header: &Header) -> bool {
    has_polynomials(header) || (header.len() > 1 && header.find(&LABEL).next().is_some())
}

impl Columns {
    /// From what stands in the brackets of `["label", "coeffs"]`.
    pub(super) fn of_list(inside: &str) -> Self {
        let names = split(inside.trim_matches('*'), b",").unwrap_or_default();
        Self { header: Header::new(&names), is_quoted: true }
    }

    /// The columns and separator of a line, if it is a header.
    pub(super) fn of_header(line: &str) -> Option<(Self, u8)> {
        // Every name of a polynomial or a label has one of these letters, and few formulas do.
        line.contains(['o', 'O', 'l', 'L']).then_some(())?;
        let (header, separator) = Header::of_line(line, |header, _| is_header(header))?;
        Some((Self { header, is_quoted: false }, separator))
    }

    /// Refuses a table without polynomials.
    pub(super) fn check(&self) -> Result<()> {
        ensure!(
            has_polynomials(&self.header),
            Invalid,
            "the table has no column `poly`, `polynomial` or `coeffs`; in the LMFDB, tick \
             `Polynomial` under the columns to display, and download again"
        );
        Ok(())
    }

    /// The separator with which this line fits the columns.
    pub(super) fn separator_in(&self, line: &str) -> Option<u8> {
        let fit = |separator: u8| {
            let cells = cells(line, separator, self.header.len()).ok()?;
            let is_whole = cells.iter().all(|cell| balance(&unquoted(cell)) == Some(0));
            let fits = cells.len() == self.header.len() || (separator == b'\t' && cells.len() > 1);
            fits.then_some((is_whole, separator))
        };
        Some(SEPARATORS.into_iter().filter_map(fit).max_by_key(|&(is_whole, _)| is_whole)?.1)
    }

    /// The row of a CSV record, unless it is blank, a comment, or the header again, perhaps in
    /// another order. A label may look like any of these, so the whole record decides.
    pub(super) fn record(&mut self, line: usize, text: &str, separator: u8) -> Result<Option<Row>> {
        let (names, written) = (&self.header.0, cells(text, separator, self.header.len())?);
        let cells: Vec<_> = written.iter().map(|cell| unquoted(cell)).collect();
        let first = cells[0].trim_start_matches(is_space);
        let is_number =
            self.header.find(&PRIME).chain(self.header.find(&POLYNOMIAL)).any(|k| k == 0);
        let is_prose =
            first.trim_start_matches(['#', '/', '\\']).chars().next().is_none_or(is_space);
        let is_note = is_comment(first) || (first.starts_with("/*") && text.ends_with("*/"));
        let is_alone = cells[1..].iter().all(|cell| cell.trim().is_empty());
        let is_rule = |c| is_space(c) || (separator == b'|' && matches!(c, '-' | ':'));
        if (is_note && (is_number || is_alone || (is_prose && cells.len() != names.len())))
            || cells.iter().all(|cell| cell.chars().all(is_rule))
        {
            return Ok(None);
        }
        let is_name = |cell: &&str| cell.len() < 200 && names.contains(&name(cell));
        if cells.len() == names.len() && written.iter().all(is_name) {
            let again = Header::new(&written);
            if names.iter().all(|name| again.0.contains(name)) {
                self.header = again;
                return Ok(None);
            }
        }
        Ok(Some(self.row(line, &cells)))
    }

    pub(super) fn row(&self, line: usize, cells: &[impl AsRef<str>]) -> Row {
        let own = |cell| if self.is_quoted { unquoted(cell) } else { Cow::from(cell) };
        let cells: Vec<_> = cells.iter().map(|cell| own(cell.as_ref())).collect();
        let cell = |wanted: &[&str]| {
            let mut texts = self.header.find(wanted).filter_map(|k| Some(content(cells.get(k)?)));
            texts.find(|text| !text.is_empty()).map(String::from)
        };
        let (wanted, found) = (self.header.len(), cells.len());
        let unfit = || error!(Invalid, "the header has {wanted} columns, but the row has {found}");
        let names = self.header.0.iter().map(String::as_str);
        let checked = match cells.iter().any(|cell| cell.contains('\n')) {
            _ if found == wanted => check_agreement(names.zip(cells.iter().map(|c| content(c)))),
            true => Err(unfit().with_hint(OPEN_QUOTE)),
            false => Err(unfit()),
        };
        match checked {
            Ok(()) => {
                Row::new(line, cell(&LABEL), cell(&PRIME), cell(&POLYNOMIAL).unwrap_or_default())
            }
            Err(cause) => Row { label: cell(&LABEL), ..Row::bad(line, cause) },
        }
    }
}
