//! Rows that are JSON objects.

use std::io::BufRead;

use serde::Deserialize;
use serde_json::value::RawValue;

use super::{Layout, Rows};
use crate::error::{Result, error};
use crate::runtime::limits;
use crate::text::parse::decode::check_size;
use crate::text::parse::scanner::is_space;
use crate::{Natural, PadicPolynomial};

/// The start of a JSON object that takes many lines.
pub(super) struct Spread {
    line: usize,
    indent: usize,
    text: String,
}

#[derive(Deserialize)]
struct Object<'a> {
    #[serde(borrow)]
    p: Option<&'a RawValue>,
    poly: Option<&'a RawValue>,
    polynomial: Option<&'a RawValue>,
    coeffs: Option<&'a RawValue>,
    label: Option<&'a RawValue>,
    format: Option<&'a RawValue>,
    exact: Option<&'a RawValue>,
    precision: Option<&'a RawValue>,
    polynomial_precision: Option<Vec<Option<i64>>>,
    rank: Option<&'a RawValue>,
}

/// How much of its polynomial an object says is known.
#[derive(Clone, Debug)]
pub(super) enum Known {
    AsWritten,
    /// The text of the digits of each coefficient but the leading one.
    Monic(String),
    Each(Vec<Option<i64>>),
}

impl Object<'_> {
    /// In an analysis, `precision` is that of the factors. A key's F is never exact.
    fn known(&mut self) -> Known {
        let is_ours = self.format.is_some_and(|name| name.get().starts_with("\"orthopadic/"));
        let is_cut = self.exact.is_some_and(|exact| exact.get() == "false");
        match self.polynomial_precision.take() {
            Some(each) => Known::Each(each),
            None if is_cut || (is_ours && self.rank.is_some()) => {
                Known::Monic(self.precision.map_or("", RawValue::get).into())
            }
            None => Known::AsWritten,
        }
    }
}

impl Known {
    pub(super) fn apply(&self, p: &Natural, f: PadicPolynomial) -> Result<PadicPolynomial> {
        let mut precisions = match self {
            Self::AsWritten => return Ok(f),
            Self::Each(each) => each.clone(),
            Self::Monic(text) => {
                let digits = text.parse().map_err(|_| {
                    error!(Invalid, "the polynomial is not exact, but has no number `precision`")
                })?;
                vec![Some(digits); f.len().saturating_sub(1)]
            }
        };
        f.check_prime(p)?;
        precisions.resize(precisions.len().max(f.len()), None);
        for (i, known) in precisions.iter_mut().enumerate() {
            *known = known.iter().copied().chain(f.precision(i)).min();
            limits::check_precision(known.map_or(1, |k| k.unsigned_abs().max(1) as usize))?;
        }
        Ok(PadicPolynomial::new(f.into_center(), p, precisions))
    }
}

impl<R: BufRead> Rows<R> {
    /// Gathers an object that is laid out over many lines, and tells whether this line is part of
    /// one. It ends at the brace that is indented as its first line is.
    pub(super) fn gather(&mut self, whole: &str) -> bool {
        let line = whole.trim_matches(is_space);
        let indent = whole.len() - whole.trim_start_matches(is_space).len();
        match self.spread.take() {
            Some(mut spread) if indent > spread.indent || line.starts_with(['"', '}']) => {
                spread.text += line;
                if indent <= spread.indent && line.starts_with('}') {
                    let last = std::mem::replace(&mut self.line, spread.line);
                    self.object(&spread.text);
                    self.line = last;
                } else if let Err(cause) = check_size(spread.text.len()) {
                    self.push(None, Err(cause));
                } else {
                    self.spread = Some(spread);
                }
                return true;
            }
            Some(spread) if line.is_empty() => self.spread = Some(spread),
            Some(spread) => self.unclosed(&spread),
            None => {}
        }
        let opens = line == "{" && self.comment.is_none() && matches!(self.layout, Layout::Loose);
        if opens {
            self.spread = Some(Spread { line: self.line, indent, text: line.into() });
        }
        opens
    }

    pub(super) fn unclosed(&mut self, spread: &Spread) {
        self.refuse(format!("the JSON object that starts at line {} is never closed", spread.line));
    }

    /// A line of JSON objects, which may be part of an array.
    pub(super) fn object(&mut self, mut line: &str) {
        let text = |raw: &RawValue| {
            serde_json::from_str(raw.get()).unwrap_or_else(|_| raw.get().to_string())
        };
        loop {
            line = line.trim_start_matches(|c| is_space(c) || matches!(c, '[' | ',' | ']'));
            let mut stream = serde_json::Deserializer::from_str(line).into_iter::<Object>();
            match stream.next() {
                None => return,
                _ if self.is_full() => return,
                Some(Err(cause)) => {
                    let cause = cause.to_string().replace(" at line 1 ", " at ");
                    return self
                        .refuse(format!("expected a whole JSON object on the line: {cause}"));
                }
                Some(Ok(mut object)) => {
                    let texts = match object.poly.or(object.polynomial).or(object.coeffs) {
                        Some(polynomial) => Ok((object.p.map(text), text(polynomial))),
                        None => Err(error!(Invalid, "the row has no key `poly`")),
                    };
                    self.push(object.label.map(text), texts);
                    self.ready.back_mut().expect("a row was just pushed").known = object.known();
                }
            }
            line = &line[stream.byte_offset()..];
        }
    }
}
