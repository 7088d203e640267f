//! Lists of coefficients, which are nearly all of a large document.

use std::io::{self, Write};

use crate::Rational;
use crate::arith::decimal::{push_integer, write_list};
use crate::runtime::interrupt::checkpoint;
use crate::text::documents::formula::Formula;

/// Appends `a` or `a/b`.
pub(in crate::text) fn push_rational(text: &mut Vec<u8>, x: &Rational) {
    push_integer(text, x.numerator());
    if !x.denominator().is_one() {
        text.push(b'/');
        push_integer(text, x.denominator().as_ibig());
    }
}

/// Writes the coefficients of a formula that is not nested, constant term first, with `separator`
/// between them. Each one that is known modulo p^k is followed by `error(k)`.
pub(in crate::text) fn write_coefficients(
    out: &mut dyn Write,
    formula: &Formula<'_>,
    separator: &str,
    error: &dyn Fn(i64) -> String,
) -> io::Result<()> {
    let Some(center) = formula.center() else { return Ok(()) };
    let (mut start, length, mut text) = (0, formula.len(), Vec::new());
    while start < length {
        // A run of coefficients with the same precision is one list with a longer separator.
        let precision = formula.precision(start);
        let end = (start..length).find(|&k| formula.precision(k) != precision).unwrap_or(length);
        let suffix = precision.map(error).unwrap_or_default();
        let between = format!("{suffix}{separator}");
        if start > 0 {
            out.write_all(separator.as_bytes())?;
        }
        let integers = if center.is_integral() { end.min(center.len()).max(start) } else { start };
        if integers > start {
            write_list(out, &center.numerators()[start..integers], &between)?;
        }
        for k in integers..end {
            checkpoint();
            text.clear();
            if k > start {
                text.extend_from_slice(between.as_bytes());
            }
            push_rational(&mut text, &center.coefficient(k));
            out.write_all(&text)?;
        }
        out.write_all(suffix.as_bytes())?;
        start = end;
    }
    Ok(())
}

/// Writes each item, with `separator` between them.
pub(in crate::text) fn write_joined<T>(
    out: &mut dyn Write,
    items: impl IntoIterator<Item = T>,
    separator: &str,
    mut write: impl FnMut(&mut dyn Write, T) -> io::Result<()>,
) -> io::Result<()> {
    for (position, item) in items.into_iter().enumerate() {
        if position > 0 {
            out.write_all(separator.as_bytes())?;
        }
        write(out, item)?;
    }
    Ok(())
}
