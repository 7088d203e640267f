//! What stands around the numbers of a matrix that has a row a line: titles, a header, and columns
//! of labels on either side.

use super::{Rows, Source};
use crate::error::{Error, Result, ensure, error};
use crate::text::expr::monomials;
use crate::text::expr::prose::{is_no_number, is_prose, words};
use crate::text::expr::scanner::{abridged, is_grouped, is_space};
use crate::text::table::cells::{Header, MAX_HEADER, MAX_TITLES, cells, is_padding, unquoted};

/// The columns that hold whole vectors.
const VECTORS: [&str; 3] = ["element", "vector", "tower"];

/// Whether a column of this name holds no part of a vector.
fn is_label(name: &str) -> bool {
    let labels = ["", "id", "index", "label", "name", "no", "nr", "row", "valuation"];
    let notes = ["note", "comment", "remark"];
    labels.contains(&name) || notes.contains(&name.strip_suffix('s').unwrap_or(name))
}

/// Whether the cells are `first`, `first + 1`, and so on.
fn counts<'a>(cells: impl IntoIterator<Item = &'a str>, first: usize) -> bool {
    cells.into_iter().zip(first..).all(|(cell, k)| unquoted(cell).parse() == Ok(k))
}

/// Whether a cell, in lower case, starts with a name that no number starts with.
fn is_name(cell: &str) -> bool {
    let head = cell.split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap_or_default();
    let is_call = cell[head.len()..].starts_with('(') && (head == "o" || head.len() > 1);
    cell.starts_with(char::is_alphabetic)
        && !(head == "p" || is_no_number(head) || is_call || cell.contains(['+', '*', '=']))
}

fn is_numeric(line: &str) -> bool {
    !line.contains(|c: char| c.is_alphabetic() && !"OpeE".contains(c))
}

/// A line as a header, with its separator. One that is too long for that has no names.
fn header(line: &str) -> Result<(Header, u8)> {
    let is_used = |_: &Header, separator| separator != b'|' && line.as_bytes().contains(&separator);
    match Header::of_line(line, is_used) {
        None if line.len() <= MAX_HEADER => Ok((Header::new(&cells(line, b' ', 0)?), b' ')),
        found => Ok(found.unwrap_or((Header::default(), b' '))),
    }
}

impl Header {
    /// The rows under this line, if it is a header.
    fn rows<'a>(
        &self,
        separator: u8,
        source: Source<'a>,
        lines: &[&'a str],
    ) -> Result<Option<Rows<'a>>> {
        let (width, is_spaced) = (self.len(), separator == b' ');
        let cells = |line: &'a str| {
            let cells = cells(line, separator, 0)?.into_iter();
            Ok::<Vec<_>, Error>(cells.map(|cell| cell.trim_matches(is_space)).collect())
        };
        let unfit = |line| source.locate(error!(Invalid, "the row does not fit the header"), line);
        if let Some(column) = self.find(&VECTORS).min().filter(|_| !is_spaced || width == 1) {
            ensure!(
                !self.0.iter().any(|name| name.contains("precision") || name.contains("error")),
                Invalid,
                "the precision stands in a column of its own; give the JSON instead"
            );
            let cell = |line: &&'a str| match cells(line)? {
                _ if width == 1 => Ok(*line),
                row if (column + 1..=width).contains(&row.len()) => Ok(row[column]),
                _ => Err(unfit(line)),
            };
            return lines
                .iter()
                .map(cell)
                .collect::<Result<Vec<_>>>()
                .map(|rows| Some(rows.into()));
        }
        let first = cells(lines[0])?;
        // pandas and R print the numbers of the rows under no name.
        let is_indexed = first.len() == width + 1 && {
            let is_mark = |c: char| if is_spaced { is_space(c) } else { c == separator.into() };
            let index = || lines.iter().map(|line| line.split(is_mark).next().unwrap_or_default());
            lines.len() > 1 && (counts(index(), 0) || counts(index(), 1))
        };
        let is_labelled = !is_indexed && self.0.first().is_some_and(|name| is_label(name));
        let mut names = &self.0[usize::from(is_labelled)..];
        while let [rest @ .., last] = names
            && is_label(last)
        {
            names = rest;
        }
        let skipped = usize::from(is_indexed || is_labelled);
        // Empty cells at the end of a line are not counted.
        let (end, most) = (skipped + names.len(), usize::from(is_indexed) + width);
        let is_named = match names {
            [one, x, rest @ ..] if one == "1" && x.chars().count() == 1 && is_name(x) => {
                (x == "x" || !rest.is_empty())
                    && rest.iter().all(|name| name.starts_with(x.as_str()))
            }
            _ => names.iter().all(|name| is_name(name)),
        };
        let is_counted = skipped == 1 && counts(names.iter().map(String::as_str), 0);
        if names.len() < 2
            || !(is_named || is_counted)
            || !(end..=most).contains(&first.len())
            || !first[skipped..end].iter().all(|cell| is_numeric(cell))
        {
            return Ok(None);
        }
        if let Some(name) = names.iter().find(|name| is_label(name)) {
            return Err(error!(Invalid, "the column `{name}` holds no coordinates; remove it"));
        }
        let numbers = |line: &&'a str| match cells(line)? {
            row if !(end..=most).contains(&row.len()) || row[end - 1].is_empty() => {
                Err(unfit(line))
            }
            row => {
                let place = |cell: &str| cell.as_ptr().addr() - line.as_ptr().addr();
                Ok(&line[place(row[skipped])..place(row[end - 1]) + row[end - 1].len()])
            }
        };
        let mut rows = Rows::from(lines.iter().map(numbers).collect::<Result<Vec<_>>>()?);
        let number = |name: &String| {
            name.split(|c: char| !c.is_ascii_digit())
                .rfind(|run| !run.is_empty())?
                .parse::<u64>()
                .ok()
        };
        let numbers: Option<Vec<_>> = names.iter().map(number).collect();
        rows.is_unordered = numbers.is_some_and(|numbers| !numbers.is_sorted());
        let is_lettered = names.iter().all(|name| name.chars().count() == 1);
        if rows.is_unordered || (is_lettered && !names.is_sorted()) {
            rows.warnings
                .push("the columns were read from left to right, not by their names".into());
        }
        if is_indexed {
            rows.warnings.push("the first line and the first column were read as labels".into());
        }
        Ok(Some(rows))
    }
}

/// Whether a line is text, and neither a mistyped vector nor a row with a label.
fn is_title(line: &str, next: &str) -> bool {
    let line = line.trim_matches(|c| c == '"' || is_padding(c));
    let pieces = |line: &'_ str| line.split(is_padding).filter(|piece| !piece.is_empty()).count();
    let numbers = line.split(is_padding).filter(|piece| monomials::number(piece).is_some()).count();
    let count = words(line).count();
    let is_row = count == 1 && numbers > 0 && (numbers > 1 || pieces(line) == pieces(next));
    let is_capital = words(line).any(|(word, _)| {
        line.starts_with(word) && word.len() > 3 && word.starts_with(char::is_uppercase)
    });
    let is_text = match count {
        _ if line.ends_with(':') => true,
        0 | 1 => is_capital && !line.contains(['+', '*', '^', '[', '=']) && !line.ends_with(')'),
        _ => is_prose(line) && !line.contains(['+', '*', '[']),
    };
    is_text && !is_row && !line.contains('\n')
}

impl<'a> Source<'a> {
    /// The rows among these lines. A line of known names is no header.
    pub(super) fn below_heading(
        self,
        lines: Vec<&'a str>,
        knows: &dyn Fn(&str) -> bool,
    ) -> Result<Rows<'a>> {
        let (mut lines, mut warnings) = (&lines[..], Vec::new());
        let mut rows = loop {
            let [first, rest @ ..] = lines else { break Rows::default() };
            if rest.is_empty() || first.split(is_padding).all(|name| name.is_empty() || knows(name))
            {
                break lines.to_vec().into();
            }
            let (header, separator) = header(first)?;
            if let Some(rows) = header.rows(separator, self, rest)? {
                break rows;
            }
            if warnings.len() == MAX_TITLES
                || words(first).all(|(word, _)| knows(word))
                || !is_title(first, rest[0])
            {
                let names = header.0.iter().map(String::as_str);
                if separator != b' ' && names.len() > 1 && counts(names, 0) {
                    warnings.push(format!(
                        "`{}` was read as a vector; if it is a header, start it with #",
                        abridged(first)
                    ));
                }
                break lines.to_vec().into();
            }
            warnings.push(format!("`{}` was skipped as a title", abridged(first)));
            lines = rest;
        };
        rows.warnings.append(&mut warnings);
        self.check_tabs(&rows.texts).map(|()| rows)
    }

    /// Between tabs, an empty cell or a space inside a number would shift the entries after it.
    fn check_tabs(self, rows: &[&'a str]) -> Result<()> {
        let is_blank = |cell: &&str| unquoted(cell).trim().is_empty();
        let filled = |row: &str| row.split('\t').filter(|cell| !is_blank(cell)).count();
        if !self.0.contains('\t') {
            return Ok(());
        }
        let most = rows.iter().map(|row| filled(row)).max().unwrap_or(0);
        for row in rows.iter().filter(|row| !row.contains([',', ';', '[', '='])) {
            let has_gap = self.before(row).ends_with('\t') || row.split('\t').any(|c| is_blank(&c));
            let cause = match row.split('\t').any(|cell| is_grouped(cell, ' ')) {
                true if most > 1 => "a number takes no separators",
                _ if has_gap && filled(row) < most => "a cell is empty; write 0 for a zero",
                _ => continue,
            };
            return Err(self.locate(error!(Invalid, "{cause}"), row));
        }
        Ok(())
    }
}
