//! The cells of one line of a table, and the columns that a header names.

use super::scanner::is_space;
use crate::error::{Result, ensure};

/// The most cells or rows on one line of a table, and the most vectors in a list.
const MAX_ENTRIES: usize = 1 << 20;

/// A longer line is a row, and is not searched for the names of columns.
const MAX_HEADER: usize = 1 << 20;

/// Refuses one more entry, if there are this many already.
pub(super) fn check_count(count: usize, what: &str) -> Result<()> {
    ensure!(count < MAX_ENTRIES, Limit, "the number of {what} is over the limit of {MAX_ENTRIES}");
    Ok(())
}

/// Splits at each `separator` outside quotes and brackets. The last cell ends at a bracket that
/// closes none, and the text from that bracket on is the second result.
pub(super) fn split(line: &str, separator: u8) -> Result<(Vec<&str>, &str)> {
    let (mut cells, mut start, mut depth, mut quoted) = (Vec::new(), 0, 0usize, false);
    for (position, byte) in line.bytes().enumerate() {
        match byte {
            b'"' => quoted = !quoted,
            _ if quoted => {}
            b'[' | b'(' | b'{' => depth += 1,
            b']' if depth == 0 => {
                cells.push(&line[start..position]);
                return Ok((cells, &line[position..]));
            }
            b']' | b')' | b'}' => depth = depth.saturating_sub(1),
            // No cell holds a tab, so one ends a cell whatever brackets are open.
            _ if byte == separator && (depth == 0 || byte == b'\t') => {
                cells.push(&line[start..position]);
                check_count(cells.len(), "entries")?;
                (start, depth) = (position + 1, 0);
            }
            _ => {}
        }
    }
    cells.push(&line[start..]);
    Ok((cells, ""))
}

/// The text of a cell, without quotes, or the link that LMFDB's CSV puts around it.
pub(super) fn content(cell: &str) -> String {
    let mut text = cell.trim_matches(is_space).to_string();
    // A spreadsheet that saves a quoted cell quotes it again.
    for _ in 0..2 {
        if let Some(inside) = text.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
            text = inside.replace("\"\"", "\"");
        }
    }
    match text.strip_prefix("=HYPERLINK(").and_then(|link| link.rsplit('"').nth(1)) {
        Some(shown) => shown.into(),
        None => text,
    }
}

/// Where a table has what is read from it.
#[derive(Clone, Copy)]
pub(super) struct Columns {
    pub(super) count: usize,
    pub(super) polynomial: usize,
    pub(super) prime: Option<usize>,
    pub(super) label: Option<usize>,
}

impl Columns {
    /// `None` unless one of the cells names the column of polynomials.
    pub(super) fn named(cells: &[&str]) -> Option<Self> {
        let decoration = |c| is_space(c) || matches!(c, '$' | '\'');
        let names: Vec<String> = cells
            .iter()
            .map(|cell| content(cell).trim_matches(decoration).to_lowercase())
            .collect();
        let find = |wanted: &[&str]| wanted.iter().find_map(|w| names.iter().position(|n| n == w));
        Some(Self {
            count: names.iter().rposition(|name| !name.is_empty())? + 1,
            polynomial: find(&["coeffs", "poly", "polynomial", "coefficients"])?,
            prime: find(&["p", "prime"]),
            label: find(&["label", "new_label"]),
        })
    }

    /// A tab, unless a spreadsheet has put another separator between the cells of this row.
    pub(super) fn separator_in(self, row: &str) -> u8 {
        let fits = |&s: &u8| split(row, s).is_ok_and(|(cells, _)| cells.len() == self.count);
        if row.contains('\t') { b'\t' } else { b"\t;,".iter().copied().find(fits).unwrap_or(b'\t') }
    }

    /// The columns and separator of a line, if it is the header of a CSV or tab-separated table.
    pub(super) fn of_header(line: &str) -> Option<(Self, u8)> {
        (line.len() <= MAX_HEADER).then_some(())?;
        let with = |separator| Some((Self::named(&split(line, separator).ok()?.0)?, separator));
        // The last of the best is taken, and a tab suits a single column.
        b";,\t".iter().copied().filter_map(with).max_by_key(|(columns, _)| columns.count)
    }
}
