//! The cells of a line as spreadsheets and data frames write them, and the names in a header.

use std::borrow::Cow;

use super::brackets::group;
use crate::error::Result;
use crate::runtime::limits;
use crate::text::expr::scanner::is_space;

/// The most lines of titles above a header or a first row.
pub(super) const MAX_TITLES: usize = 20;
/// A longer line is a row, and is not searched for the names of columns.
pub(super) const MAX_HEADER: usize = 1 << 20;
/// The last of those that fit best is taken, and a tab suits a single column.
pub(super) const SEPARATORS: [u8; 4] = *b"|;,\t";

pub(super) fn is_padding(c: char) -> bool {
    is_space(c) || matches!(c, ',' | ';')
}

/// Whether a line holds only empty cells, or is Excel's note of the separator.
pub(super) fn is_filler(line: &str) -> bool {
    line.chars().all(|c| c == '"' || is_padding(c))
        || line.trim_start_matches('"').starts_with("sep=")
}

/// The length of the quotation that starts the text. Within it, two quotes stand for one.
fn quotation(text: &str) -> Option<usize> {
    let mut length = 0;
    while text[length..].starts_with('"') {
        length += text[length + 1..].find('"')? + 2;
    }
    Some(length)
}

/// The cells as they are written. The last may be a quotation that is still open. With `joins`, a
/// separator within brackets or after ` # ` parts nothing.
fn split(mut line: &str, separator: u8, joins: bool) -> Result<Vec<&str>> {
    // A bracket that is not closed is text, and no other of its kind is tried.
    let (mut cells, mut brackets) = (Vec::new(), Vec::from(if joins { "[({#" } else { "" }));
    loop {
        let indent = line.len() - line.trim_start_matches(' ').len();
        let open = if indent == 0 { line.len() } else { 0 };
        let mut end = quotation(&line[indent..]).map_or(open, |length| indent + length);
        while let Some(byte) = line.as_bytes().get(end).filter(|&&byte| byte != separator) {
            end += match brackets.contains(byte).then(|| group(&line[end..])) {
                Some(Some((inside, _))) => inside.len() + 2,
                Some(_) if line[..end].ends_with(' ') && line[end..].starts_with("# ") => {
                    line.len() - end
                }
                Some(_) => {
                    brackets.retain(|other| other != byte || *other == b'#');
                    1
                }
                None => 1,
            };
        }
        cells.push(&line[..end]);
        if cells.len() % (1 << 16) == 0 {
            limits::check_memory(128.0 * cells.len() as f64, "reading this row")?;
        }
        let Some(rest) = line.get(end + 1..) else { return Ok(cells) };
        line = rest;
    }
}

/// The cells of a line, as they are written, without the empty ones after the first `width`.
///
/// A label may hold any bracket, so a list that lacks its quotes is kept whole only in a line that
/// has more cells than `width`. The separator ` ` stands for any white space.
pub(super) fn cells(line: &str, separator: u8, width: usize) -> Result<Vec<&str>> {
    if separator == b' ' {
        limits::check_memory(8.0 * line.len() as f64, "reading this row")?;
        return Ok(line.split_whitespace().collect());
    }
    let mut cells = split(line, separator, width == 0 && separator != b'\t')?;
    if width > 0 && cells.len() > width && separator != b'\t' {
        cells = split(line, separator, true)?;
    }
    while cells.len() > width && cells.pop_if(|cell| unquoted(cell).trim().is_empty()).is_some() {}
    Ok(cells)
}

/// Whether a line ends within a quoted cell, which then goes on in the next.
pub(super) fn is_open(line: &str, separator: u8) -> Result<bool> {
    let is_open = |cell: &&str| quotation(cell).is_none();
    Ok(line.contains('"') && split(line, separator, false)?.last().is_some_and(is_open))
}

/// The text of a cell, without the white space and the quotes around it.
pub(super) fn unquoted(cell: &str) -> Cow<'_, str> {
    let cell = cell.trim_matches(is_space);
    match quotation(cell) {
        Some(length) if length == cell.len() && length > 0 => {
            cell[1..length - 1].replace("\"\"", "\"").into()
        }
        _ => cell.into(),
    }
}

/// The text without the link that the LMFDB puts around it, or the apostrophe that keeps it from
/// being a formula.
pub(super) fn content(text: &str) -> &str {
    let is_formula = |rest: &&str| {
        let start = rest.trim_start_matches('\'').trim_start_matches(' ');
        start.starts_with(['=', '+', '-', '@', '\t', '\r', '\n'])
    };
    let text = text.trim_matches(is_space);
    let link = text.strip_prefix("=HYPERLINK(").and_then(|link| link.rsplit('"').nth(1));
    link.or(text.strip_prefix('\'').filter(is_formula)).unwrap_or(text)
}

/// What a key or a header's cell is matched as.
pub(super) fn name(cell: &str) -> String {
    let decoration = |c| is_space(c) || matches!(c, '$' | '\'' | '"' | '*' | '`');
    let name = content(&unquoted(cell)).trim_matches(decoration).to_lowercase();
    // pandas calls a column with no name `Unnamed: 0` once it has read it.
    if name.starts_with("unnamed: ") { String::new() } else { name.replace([' ', '-'], "_") }
}

/// The names of a table's columns, without empty ones at the end.
#[derive(Clone, Default)]
pub(super) struct Header(pub(super) Vec<String>);

impl Header {
    pub(super) fn new(cells: &[&str]) -> Self {
        let mut names: Vec<_> = cells.iter().map(|cell| name(cell)).collect();
        while names.pop_if(|name| name.is_empty()).is_some() {}
        Self(names)
    }

    /// The widest header that the line may be, of those that `fit`, and its separator.
    pub(super) fn of_line(line: &str, fit: impl Fn(&Self, u8) -> bool) -> Option<(Self, u8)> {
        let read = |separator| Some((Self::new(&cells(line, separator, 0).ok()?), separator));
        let all = SEPARATORS.into_iter().filter(|_| line.len() <= MAX_HEADER).filter_map(read);
        all.filter(|(header, separator)| fit(header, *separator)).max_by_key(|found| found.0.len())
    }

    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    /// The columns with these names, the first name's first.
    pub(super) fn find(&self, wanted: &[&str]) -> impl Iterator<Item = usize> {
        wanted.iter().filter_map(|wanted| self.0.iter().position(|name| name == wanted))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::int::random::Random;

    #[test]
    fn what_a_csv_library_writes_comes_back() {
        let (mut random, pieces) = (Random::seeded(1, "cells"), "a\"\",;\t\n[](#é".chars());
        let pieces: Vec<_> = pieces.collect();
        for separator in SEPARATORS.repeat(500) {
            let mut piece = || pieces[random.word() as usize % pieces.len()];
            let row = [1, 3, 5].map(|length| (0..length).map(|_| piece()).collect::<String>());
            let mut writer = csv::WriterBuilder::new().delimiter(separator).from_writer(Vec::new());
            writer.write_record(&row).unwrap();
            let text = String::from_utf8(writer.into_inner().unwrap()).unwrap();
            let text = text.strip_suffix('\n').unwrap();
            let found = cells(text, separator, 3).unwrap();
            assert!(found.len() == 3 && !is_open(text, separator).unwrap(), "{text:?}");
            assert!(
                found.iter().zip(&row).all(|(a, b)| unquoted(a).trim() == b.trim()),
                "{text:?}"
            );
            assert!(text.match_indices('\n').all(|(k, _)| is_open(&text[..k], separator).unwrap()));
        }
    }
}
