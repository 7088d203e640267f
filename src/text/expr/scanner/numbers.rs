//! Tokens that are made of digits.

use std::borrow::Cow;

use dashu_int::{IBig, UBig};

use super::{ABRIDGED, Kind, Scanner, continuation, span};
use crate::error::{Error, Result, ensure, error};
use crate::runtime::limits;
use crate::text::expr::monomials::{count_digits, digits_value};

pub(super) const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
/// A double holds every integer of this many digits.
const DOUBLE_DIGITS: usize = 15;

/// The integer that a spreadsheet or NumPy wrote as `12.0`, `12.` or `1.2e+01` at the start of the
/// text, and its length. There is none if a digit may be lost, as in `1e+05`, or if the point may
/// part thousands, as in `1.000`.
pub(crate) fn whole_float(text: &str) -> Option<(u64, usize)> {
    let digits = |from: usize| &text[from..from + count_digits(&text.as_bytes()[from..])];
    let whole = digits(0);
    let has_point = text[whole.len()..].starts_with('.');
    let fraction = if has_point { digits(whole.len() + 1) } else { "" };
    let (mut length, mut shift) = (whole.len() + usize::from(has_point) + fraction.len(), 0);
    if let [b'e' | b'E', b'+', b'0'..=b'9', ..] = text.as_bytes()[length..] {
        let exponent = digits(length + 2);
        (length, shift) = (length + 2 + exponent.len(), exponent.parse().ok()?);
    } else if !has_point || fraction.len() == 3 {
        return None;
    }
    let (more, zeros) = fraction.split_at_checked(shift)?;
    let goes_on = text[length..].starts_with(|c: char| c == '.' || c.is_alphanumeric());
    let is_exact = whole.len() + shift <= DOUBLE_DIGITS && zeros.bytes().all(|digit| digit == b'0');
    (is_exact && !goes_on).then(|| Some(([whole, more].concat().parse().ok()?, length)))?
}

/// Whether the text is one integer with this mark between its thousands.
pub(crate) fn is_grouped(text: &str, mark: char) -> bool {
    let has = |part: &str, least| {
        (least..=3).contains(&part.len()) && count_digits(part.as_bytes()) == part.len()
    };
    let groups = text.trim().trim_start_matches(['-', '+']).split_once(mark);
    groups.is_some_and(|(first, rest)| has(first, 1) && rest.split(mark).all(|part| has(part, 3)))
}

impl<'a> Scanner<'a> {
    /// Magma breaks a long number with a backslash at the end of the line.
    pub(super) fn number(&mut self) -> Result<Kind<'a>> {
        // Outside brackets, `1.` may number a line.
        if let Some((value, length)) = self.origin.and_then(|_| whole_float(self.rest()))
            && (self.text.starts_with('[') || !self.rest()[..length].ends_with('.'))
        {
            self.position += length;
            return Ok(Kind::Number(value.into()));
        }
        let mut digits = Cow::Borrowed(self.digits());
        while let Some(length) = continuation(self.rest()) {
            let indent = span(&self.rest()[length..], |c| c == ' ');
            if count_digits(&self.rest().as_bytes()[length + indent..]) == 0 {
                break;
            }
            self.position += length + indent;
            digits.to_mut().extend_from_slice(self.digits());
        }
        let group = self.rest().strip_prefix(['\u{a0}', '\u{2009}', '\u{202f}']);
        ensure!(
            digits.len() > 3 || group.is_none_or(|rest| count_digits(rest.as_bytes()) != 3),
            Invalid,
            "a number takes no separators; between two numbers, put a plain space or a comma"
        );
        match self.rest().as_bytes() {
            [b'.', b'.', b'.', ..] | [0xe2, 0x80, 0xa6, ..] => Err(error!(Invalid, "{ABRIDGED}")),
            [b'.', ..] => Err(decimal()),
            [b'e' | b'E', b'0'..=b'9', ..] | [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => {
                Err(error!(
                    Invalid,
                    "a number such as 1e5 may have lost digits; write all of them, or 10^5 \
                     (or 1*e, if e is the variable)"
                ))
            }
            [b'x' | b'X', digit, ..] if *digits == *b"0" && digit.is_ascii_hexdigit() => {
                Err(error!(Invalid, "write this number in decimal, not hexadecimal"))
            }
            _ => Ok(Kind::Number(checked_value(&digits)?)),
        }
    }

    fn digits(&mut self) -> &'a [u8] {
        let rest = self.rest().as_bytes();
        let count = count_digits(rest);
        self.position += count;
        &rest[..count]
    }
}

pub(super) fn decimal() -> Error {
    error!(Invalid, "a decimal is not exact; write an integer or a fraction, such as 3/2 for 1.5")
}

fn checked_value(digits: &[u8]) -> Result<UBig> {
    limits::check_integer(digits.len() as f64 * std::f64::consts::LOG2_10, "this number")?;
    Ok(digits_value(digits))
}

pub(super) fn superscript(text: &str) -> Result<(Kind<'_>, usize)> {
    let unsigned = text.strip_prefix('⁻').unwrap_or(text);
    let value = |c| SUPERSCRIPTS.iter().position(|&digit| digit == c).map(|k| b'0' + k as u8);
    let digits: Vec<u8> = unsigned.chars().map_while(value).collect();
    ensure!(!digits.is_empty(), Invalid, "expected digits after this raised minus sign");
    let (size, sign) = (IBig::from(checked_value(&digits)?), text.len() - unsigned.len());
    let length = sign + span(unsigned, |c| SUPERSCRIPTS.contains(&c));
    Ok((Kind::Superscript(if sign > 0 { -size } else { size }), length))
}
