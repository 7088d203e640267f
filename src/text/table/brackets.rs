//! Cutting a text at its outermost brackets and separators, without reading what they hold.

use crate::error::{Result, ensure};
use crate::text::expr::scanner::is_space;

/// The most rows of a matrix, and the most cells or rows on one line of a table.
pub(crate) const MAX_PARTS: usize = 1 << 20;

/// Calls `visit` with the place of each byte outside quotes, brackets and comments, and of each
/// outermost bracket, until it returns false. Gives the depth of brackets at the end, or `None`
/// inside a quote.
fn outermost(text: &str, mut visit: impl FnMut(usize, u8) -> bool) -> Option<isize> {
    const MARKS: [bool; 256] = {
        let (mut marks, mut k) = ([false; 256], 0);
        while k < 8 {
            marks[b"\"#[({])}"[k] as usize] = true;
            k += 1;
        }
        marks
    };
    let (bytes, mut depth, mut at) = (text.as_bytes(), 0, 0);
    while let Some(&byte) = bytes.get(at) {
        let rest = &bytes[at + 1..];
        let is_outer = depth <= 0 || (depth == 1 && matches!(byte, b']' | b')' | b'}'));
        if is_outer && !visit(at, byte) {
            break;
        }
        match byte {
            b'[' | b'(' | b'{' => depth += 1,
            b']' | b')' | b'}' => depth -= 1,
            b'#' => at += memchr::memchr(b'\n', rest).unwrap_or(rest.len()),
            b'"' => {
                let mut escaped = false;
                let ends = |&b: &u8| {
                    !std::mem::replace(&mut escaped, false) && {
                        escaped = b == b'\\';
                        b == b'"'
                    }
                };
                at += rest.iter().position(ends)? + 1;
            }
            _ if depth > 0 => at += rest.iter().take_while(|&&b| !MARKS[b as usize]).count(),
            _ => {}
        }
        at += 1;
    }
    Some(depth)
}

/// How many more brackets a line opens than it closes, or `None` if it ends inside a quote.
pub(crate) fn balance(line: &str) -> Option<isize> {
    outermost(line, |_, _| true)
}

/// Without white space, and without the backslash that Magma puts before a list of integers.
pub(crate) fn trimmed(text: &str) -> &str {
    let text = text.trim_matches(is_space);
    if text.starts_with(r"\[") && !text.contains(r"\]") { &text[1..] } else { text }
}

/// The trimmed parts between the outermost separators, without empty ones at the end.
pub(crate) fn split<'a>(text: &'a str, separators: &[u8]) -> Result<Vec<&'a str>> {
    let (mut parts, mut start, mut closed) = (Vec::new(), 0, None);
    // Rows in brackets need no comma between them.
    let is_list = separators.len() > 1;
    outermost(text, |at, byte| {
        let follows = matches!((closed, byte), (Some(b']'), b'[') | (Some(b')'), b'('));
        if separators.contains(&byte)
            || (is_list && follows && text[start..at].trim_start().as_bytes()[0] == byte)
        {
            parts.push(trimmed(&text[start..at]));
            start = at + usize::from(!follows);
        }
        if !byte.is_ascii_whitespace() {
            closed = Some(byte);
        }
        parts.len() <= MAX_PARTS
    });
    parts.push(trimmed(&text[start..]));
    while parts.pop_if(|last| last.is_empty()).is_some() {}
    ensure!(
        parts.len() <= MAX_PARTS,
        Limit,
        "the number of rows or entries is over the limit of {MAX_PARTS}"
    );
    Ok(parts)
}

/// What the bracket that starts the text holds, and what follows it.
pub(crate) fn group(text: &str) -> Option<(&str, &str)> {
    let close = b"])}"[b"[({".iter().position(|open| text.as_bytes().first() == Some(open))?];
    let mut end = 0;
    outermost(text, |at, _| {
        end = at;
        at == 0
    });
    (text.as_bytes()[end] == close).then(|| (&text[1..end], &text[end + 1..]))
}
