//! Lists of elements: one a line, in brackets, or in a document that a command wrote.

use serde::Deserialize;
use serde_json::value::RawValue;

use super::cells::{check_count, split};
use super::elements::{Elements, error_valuation, plain_element};
use super::scanner::{Scanner, abridged, is_space, without_comments};
use crate::error::{Result, ensure, error};
use crate::field::Blur;
use crate::runtime::{limits, parallel};
use crate::{Element, Field, PadicPolynomial, Valuation};

/// Reads a list of elements, each as [`Field::parse`] does.
///
/// The text has one element a line; or is one list of them in brackets, as JSON and GP write it;
/// or is JSON that a command wrote, whose `basis` or `element` is read with its precision. A single
/// list of numbers, such as `[1, 3]`, is one element.
///
/// # Errors
/// If there is no element, or one is malformed. The message names the line.
///
/// ```
/// use orthopadic::text::input::vectors;
///
/// let field = orthopadic::Field::new(&3u8.into(), &"x^2 - 3".parse()?)?;
/// for text in ["1 + x\n[0, 3]", r#"[["1", "1"], ["0", "3"]]"#, "[x + 1, 3*x]"] {
///     assert_eq!(vectors(&field, text)?[1].polynomial().to_string(), "3*x");
/// }
/// # Ok::<(), orthopadic::Error>(())
/// ```
pub fn vectors(field: &Field, text: &str) -> Result<Vec<Element>> {
    let text = without_comments(text);
    let mut entries = Entries { field, text: &text, counted: (0, 1), found: Vec::new() };
    entries.find()?;
    let entries = entries.found;
    ensure!(
        !entries.is_empty(),
        Invalid,
        "there are no vectors; expected one a line, such as x^2 + 1 or [1, 0, 1]"
    );
    let plain = parallel::map(&entries, 4 * text.len() / entries.len(), |entry| {
        plain_element(field, entry.text)
    });
    // One allowance serves all the lines, with room for each to fill a vector.
    let mut algebra = Elements::new(field, text.len() + 16 * entries.len() * field.degree());
    let read = |(entry, plain): (&Entry, Option<Element>)| {
        let evaluate = || algebra.read(entry.scanner()).and_then(|a| algebra.keep(&a).map(|()| a));
        let element = plain.map_or_else(evaluate, Ok);
        element.and_then(|element| entry.known.apply(element)).map_err(|error| {
            let place = format!("line {}", entry.line);
            if error.to_string().starts_with("line ") { error } else { error.at(place) }
        })
    };
    entries.iter().zip(plain).map(read).collect()
}

/// How much of an element its document says is known.
#[derive(Clone, Copy)]
enum Known {
    AsWritten,
    Digits(usize),
    /// The least valuation of the error, and the digits of the coefficients.
    Within(Valuation, Option<i64>),
}

impl Known {
    fn apply(self, element: Element) -> Result<Element> {
        match self {
            Self::AsWritten => Ok(element),
            Self::Digits(digits) => element.with_precision(digits),
            Self::Within(error, digits) => {
                let field = element.field();
                let value = error.ceiling_in(field.ramification_index());
                let blur = Blur::sum(element.blur(), value.map(|value| Blur { value, digits }));
                field.blurred(element.polynomial().clone(), blur)
            }
        }
    }
}

struct Entry<'a> {
    text: &'a str,
    line: usize,
    /// What precedes it on its line.
    before: &'a str,
    known: Known,
}

impl Entry<'_> {
    fn scanner(&self) -> Scanner<'_> {
        Scanner::at_line(self.text, self.line, self.before)
    }
}

/// A document, or a row of its basis.
#[derive(Deserialize)]
struct Object<'a> {
    format: Option<String>,
    #[serde(borrow)]
    p: Option<&'a RawValue>,
    degree: Option<usize>,
    polynomial: Option<&'a RawValue>,
    exact: Option<bool>,
    precision: Option<&'a RawValue>,
    error_valuation: Option<String>,
    element: Option<&'a RawValue>,
    basis: Option<&'a RawValue>,
}

struct Entries<'a> {
    field: &'a Field,
    text: &'a str,
    /// An offset in the text, and the number of its line.
    counted: (usize, usize),
    found: Vec<Entry<'a>>,
}

pub(super) fn is_object(text: &str) -> bool {
    text.strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with(['"', '}']))
}

/// Whether the entries of a list are more than numbers, so that the list is not one element.
fn has_vectors(entries: &str) -> bool {
    entries.contains(|c: char| c == '[' || c == '$' || (c.is_alphabetic() && !"Op".contains(c)))
}

impl<'a> Entries<'a> {
    fn find(&mut self) -> Result<()> {
        let text = self.text.trim_matches(is_space);
        if is_object(text) {
            return self.objects(text, Known::AsWritten);
        }
        let Some(cells) = self.only_list(text)? else { return self.lines() };
        cells.into_iter().try_for_each(|cell| self.value(cell, Known::AsWritten))
    }

    /// The entries, if the text is one list of vectors, perhaps after `name =` or before `;`.
    fn only_list(&mut self, text: &'a str) -> Result<Option<Vec<&'a str>>> {
        let is_name = |c: char| c.is_alphanumeric() || matches!(c, '_' | '%' | ':' | ' ');
        let list = text.trim_start_matches(is_name).strip_prefix('=').map_or(text, str::trim_start);
        let Some(inside) = list.strip_prefix('[') else { return Ok(None) };
        let is_end =
            |rest: &str| rest.chars().all(|c| is_space(c) || matches!(c, ';' | '~' | '\u{1a}'));
        let (first, rest) = inside.split_once(']').unwrap_or((inside, ""));
        if !has_vectors(first) && !first.trim().is_empty() {
            return Ok(is_end(rest).then(|| vec![list.trim_end_matches('\u{1a}')]));
        }
        let (mut cells, rest) = split(inside, b',')?;
        let Some(rest) = rest.strip_prefix(']') else {
            let cause = error!(Invalid, "a bracket or a quote is never closed");
            return Err(cause.at(format!("line {}", self.line_of(list))));
        };
        if !is_end(rest) {
            return Ok(None);
        }
        cells.iter_mut().for_each(|cell| *cell = cell.trim_matches(is_space));
        cells.pop_if(|last| last.is_empty());
        Ok(Some(cells))
    }

    fn lines(&mut self) -> Result<()> {
        let is_padding = |c| is_space(c) || matches!(c, ',' | ';' | '\u{1a}');
        for line in self.text.lines() {
            let line = line.trim_start_matches(is_space).trim_end_matches(is_padding);
            let goes_on =
                !self.found.is_empty() && (line.starts_with('+') || line.starts_with("- "));
            ensure!(
                !goes_on,
                Invalid,
                "line {}: `{}` may be the rest of the line above; put each vector on one line, \
                 with no space after a first minus sign",
                self.line_of(line),
                abridged(line)
            );
            if !line.is_empty() {
                self.value(line, Known::AsWritten)?;
            }
        }
        Ok(())
    }

    /// Where a part of the text starts.
    fn offset(&self, part: &str) -> usize {
        part.as_ptr().addr() - self.text.as_ptr().addr()
    }

    /// Parts mostly come in order, so the text is counted once.
    fn line_of(&mut self, part: &str) -> usize {
        let offset = self.offset(part);
        let (from, line) = if offset < self.counted.0 { (0, 1) } else { self.counted };
        self.counted = (offset, line + self.text[from..offset].matches('\n').count());
        self.counted.1
    }

    fn value(&mut self, text: &'a str, known: Known) -> Result<()> {
        if is_object(text) { self.objects(text, known) } else { self.push(text, known) }
    }

    fn push(&mut self, text: &'a str, known: Known) -> Result<()> {
        check_count(self.found.len(), "vectors")?;
        if self.found.len().is_power_of_two() || self.found.len().is_multiple_of(4096) {
            let coefficients = (self.found.len() + 1) * (self.field.degree() + 16);
            limits::check_memory(limits::storage(coefficients, 0.0), "this list of vectors")?;
        }
        let (line, before) = (self.line_of(text), &self.text[..self.offset(text)]);
        self.found.push(Entry { text, line, before, known });
        Ok(())
    }

    /// Documents, one after another.
    fn objects(&mut self, text: &'a str, known: Known) -> Result<()> {
        for object in serde_json::Deserializer::from_str(text).into_iter::<Object>() {
            let object = object.map_err(|cause| self.malformed(text, &cause))?;
            let known = self.check(&object, known)?;
            match (object.basis, object.element) {
                (Some(rows), _) => self.rows(rows.get(), known)?,
                (None, Some(element)) => self.push(element.get(), known)?,
                (None, None) => {
                    let cause = error!(Invalid, "this JSON has no key `basis` or `element`");
                    return Err(cause.with_remedy(crate::Remedy::SaveBasis));
                }
            }
        }
        Ok(())
    }

    /// The list under the key `basis`.
    fn rows(&mut self, list: &'a str, known: Known) -> Result<()> {
        let inside =
            list.strip_prefix('[').ok_or_else(|| error!(Invalid, "`basis` is not a list"))?;
        let mut rows = split(inside, b',')?.0.into_iter().map(str::trim);
        rows.try_for_each(|row| if row.is_empty() { Ok(()) } else { self.row(row, known) })
    }

    fn row(&mut self, text: &'a str, known: Known) -> Result<()> {
        if !is_object(text) {
            return self.push(text, known);
        }
        let row: Object =
            serde_json::from_str(text).map_err(|cause| self.malformed(text, &cause))?;
        let (line, known) = (self.line_of(text), self.check(&row, known)?);
        let missing = || error!(Invalid, "line {line}: this vector has no key `element`");
        self.push(row.element.ok_or_else(missing)?.get(), known)
    }

    fn malformed(&mut self, text: &str, cause: &serde_json::Error) -> crate::Error {
        let line = self.line_of(text) + cause.line().saturating_sub(1);
        let cause = cause.to_string();
        let cause = cause.rsplit_once(" at line ").map_or(&*cause, |(cause, _)| cause);
        error!(Invalid, "line {line}: the JSON is malformed: {}", abridged(cause))
    }

    /// Refuses a document about another field, and tells how much of its elements is known.
    fn check(&self, object: &Object<'_>, outer: Known) -> Result<Known> {
        let field = self.field;
        if let Some(format) = &object.format {
            ensure!(
                format.starts_with("orthopadic/") && format.ends_with("/1"),
                Invalid,
                "the format `{}` is not one that this version reads",
                abridged(format)
            );
        }
        let p = object.p.map(|p| crate::text::parse::natural(p.get())).transpose()?;
        let f =
            object.polynomial.map(|f| crate::text::parse::coefficient_list(f.get())).transpose()?;
        // A constructed field and a key state their precision once, for all that they hold.
        let is_reduced =
            object.exact.is_some() || object.format.as_ref().is_some_and(|f| f.contains("key"));
        let digits = object.precision.filter(|_| is_reduced || object.element.is_some());
        let digits = digits.map(|digits| digits.get().parse::<i32>().map(i64::from)).transpose();
        let digits = digits.map_err(|_| error!(Invalid, "`precision` is not a small integer"))?;
        limits::check_precision(digits.map_or(1, |k| k.unsigned_abs().max(1) as usize))?;
        let is_same = |f: &PadicPolynomial| {
            let difference = f.center().sub(field.polynomial()).content_valuation(field.prime());
            let own = field.defining_polynomial().errors().map(|(_, k)| k);
            let theirs = digits.filter(|_| object.exact != Some(true));
            difference.is_none_or(|v| own.chain(theirs).any(|k| k <= v))
        };
        ensure!(
            p.is_none_or(|p| p == *field.prime())
                && object.degree.is_none_or(|degree| degree == field.degree())
                && f.as_ref().is_none_or(is_same),
            Invalid,
            "these vectors belong to another field: its p or its polynomial is different"
        );
        Ok(match (&object.error_valuation, digits) {
            (Some(error), _) if error == "inf" => Known::AsWritten,
            (Some(error), _) => Known::Within(
                crate::text::parse::rational(error)
                    .and_then(|v| error_valuation(field, &v))
                    .map_err(|cause| cause.at("error_valuation"))?,
                digits,
            ),
            (None, Some(digits)) => Known::Digits(digits.max(0) as usize),
            (None, None) => outer,
        })
    }
}
