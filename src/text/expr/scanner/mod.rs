//! Splitting an expression into tokens, and pointing at a place in it.

mod numbers;
mod words;

use std::borrow::Cow;

use dashu_int::{IBig, UBig};

use self::numbers::{SUPERSCRIPTS, decimal, superscript};
pub(crate) use self::numbers::{is_grouped, whole_float};
pub(crate) use self::words::{GREEK_LETTERS, unqualified};
use self::words::{is_raised, latex_command, latex_spacing};
use super::monomials::count_digits;
use crate::error::{Error, Result, ensure, error};

/// How many characters an error shows on each side of its place.
const CONTEXT: usize = 30;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Kind<'a> {
    Number(UBig),
    Superscript(IBig),
    Name(&'a str),
    /// An operator, bracket or separator, in its ASCII spelling.
    Symbol(char),
    /// LaTeX's `\frac`.
    Fraction,
    End,
}

#[derive(Clone, Debug)]
pub(crate) struct Token<'a> {
    pub(crate) kind: Kind<'a>,
    pub(crate) start: usize,
    pub(crate) gap: Gap,
}

/// The white space before a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Gap {
    None,
    Space,
    /// Two spaces or more, as between columns.
    Wide,
    Tab,
    Newline,
}

#[derive(Clone)]
pub(crate) struct Scanner<'a> {
    text: &'a str,
    position: usize,
    /// If the text is a row of a file: all that precedes it.
    origin: Option<&'a str>,
    previous: Option<char>,
}

/// The start of a text, on one line, fit to be quoted in a message.
pub(crate) fn abridged(text: &str) -> String {
    let mut characters = text.trim().chars().map(printable);
    let start: String = characters.by_ref().take(2 * CONTEXT).collect();
    if characters.next().is_some() { start + "…" } else { start }
}

fn printable(character: char) -> char {
    if character.is_control() { ' ' } else { character }
}

/// What copying from a page brings along unseen, and the mark with which DOS ends a file.
fn is_invisible(character: char) -> bool {
    matches!(character, '\u{1a}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}')
        || matches!(character, '\u{2060}' | '\u{2066}'..='\u{2069}' | '\u{feff}')
}

pub(crate) fn is_space(character: char) -> bool {
    character.is_whitespace() || is_invisible(character)
}

/// Whether a line that starts so is a comment.
pub(crate) fn is_comment(line: &str) -> bool {
    ["#", "//", r"\\", "```"].iter().any(|mark| line.starts_with(mark)) && !is_failed_cell(line)
}

/// With comment lines emptied, since their brackets and commas must not count.
pub(crate) fn without_comments(text: &str) -> Cow<'_, str> {
    let is_skipped = |line: &str| is_comment(line.trim_start_matches(is_space));
    if !text.lines().any(is_skipped) {
        return text.into();
    }
    text.lines().flat_map(|line| [if is_skipped(line) { "" } else { line }, "\n"]).collect()
}

/// A spreadsheet writes these in place of a value, so to skip one would lose that value unnoticed.
fn is_failed_cell(text: &str) -> bool {
    let marks = ["#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!"];
    marks.iter().any(|mark| text.starts_with(mark))
}

fn span(text: &str, accept: impl Fn(char) -> bool) -> usize {
    text.find(|character| !accept(character)).unwrap_or(text.len())
}

/// The length of a backslash and the line end after it, if the text starts so.
fn continuation(text: &str) -> Option<usize> {
    ["\\\r\n", "\\\n"].iter().find(|mark| text.starts_with(**mark)).map(|mark| mark.len())
}

impl<'a> Scanner<'a> {
    pub(crate) fn new(text: &'a str) -> Self {
        Self { text, position: 0, origin: None, previous: None }
    }

    /// For a part of a file, which follows the text `before`.
    pub(crate) fn after(before: &'a str, text: &'a str) -> Self {
        Self { origin: Some(before), ..Self::new(text) }
    }

    /// The same text from its start.
    pub(crate) fn rewound(&self) -> Self {
        Self { origin: self.origin, ..Self::new(self.text) }
    }

    /// The tokens to come, up to the end or the first error.
    pub(crate) fn ahead(&self) -> impl Iterator<Item = Token<'a>> + use<'a> {
        let mut scanner = self.clone();
        std::iter::from_fn(move || scanner.token().ok().filter(|token| token.kind != Kind::End))
    }

    /// Whether a token is a number with a leading zero.
    pub(crate) fn is_padded(&self, token: &Token<'_>) -> bool {
        matches!(self.text.as_bytes()[token.start..], [b'0', b'0'..=b'9', ..])
    }

    /// The text after the last token.
    pub(crate) fn rest(&self) -> &'a str {
        &self.text[self.position..]
    }

    /// Adds to an error its line and column, and an excerpt with a caret.
    pub(crate) fn locate(&self, error: Error, position: usize) -> Error {
        let (before, after) = self.text.split_at(position.min(self.text.trim_end().len()));
        let left = before.rsplit('\n').next().unwrap_or_default();
        let column = left.chars().count();
        let mut excerpt = String::from(if column > CONTEXT { "…" } else { "" });
        excerpt.extend(left.chars().skip(column.saturating_sub(CONTEXT)).map(printable));
        let indent = excerpt.chars().count();
        let mut right = after.lines().next().unwrap_or_default().chars().map(printable);
        excerpt.extend(right.by_ref().take(CONTEXT));
        excerpt.extend(right.next().map(|_| '…'));
        let place = match self.origin.or(self.text.trim_end().contains('\n').then_some("")) {
            Some(earlier) => {
                let first = 1 + earlier.matches('\n').count();
                let lines = before.matches('\n').count();
                let margin = earlier.chars().rev().take_while(|&c| lines == 0 && c != '\n').count();
                format!("line {}, column {}", first + lines, margin + column + 1)
            }
            None => format!("column {}", column + 1),
        };
        let mut error = error.at(place);
        let (Error::Invalid(message) | Error::Limit(message) | Error::Precision(message)) =
            &mut error;
        *message += &format!("\n  {excerpt}\n  {:indent$}^", "");
        error
    }

    pub(crate) fn next(&mut self) -> Result<Token<'a>> {
        self.token().map_err(|(error, position)| self.locate(error, position))
    }

    fn token(&mut self) -> Result<Token<'a>, (Error, usize)> {
        let gap = self.skip().map_err(|error| (error, self.position))?;
        let start = self.position;
        let kind = self.kind().map_err(|error| (error, start))?;
        self.previous = Some(if let Kind::Symbol(symbol) = kind { symbol } else { ' ' });
        Ok(Token { kind, start, gap })
    }

    /// Passes white space, comments and LaTeX's spacing.
    fn skip(&mut self) -> Result<Gap> {
        let (mut gap, mut in_display) = (Gap::None, false);
        loop {
            let rest = self.rest();
            let Some(first) = rest.chars().next() else { return Ok(gap) };
            let newline = gap == Gap::Newline;
            let outside = matches!(self.previous, None | Some(';'));
            self.position += match first {
                // It makes no gap, or one number would be read as a row of two.
                _ if is_invisible(first) => {
                    self.position += first.len_utf8();
                    continue;
                }
                _ if is_space(first) => {
                    gap = gap.max(match first {
                        '\n' | '\r' | '\u{85}' | '\u{2028}' | '\u{2029}' => Gap::Newline,
                        '\t' => Gap::Tab,
                        ' ' if rest.starts_with("  ") && self.previous.is_some() => Gap::Wide,
                        _ => Gap::Space,
                    });
                    first.len_utf8()
                }
                '#' | '/' | '\\' | '`'
                    if is_comment(rest) && (newline || outside || first == '#') =>
                {
                    let divisor = |c: char| c.is_ascii_digit() || c == '(';
                    ensure!(
                        outside || !rest.strip_prefix("//").is_some_and(|r| r.starts_with(divisor)),
                        Invalid,
                        "this `//` may be a comment or a division; put a space after it for a \
                         comment, or join it to the line above for a division"
                    );
                    span(rest, |c| c != '\n' && c != '\r')
                }
                '/' if rest.starts_with("/*") => {
                    let length = rest[2..].find("*/");
                    length.ok_or_else(|| error!(Invalid, "this comment is never closed"))? + 4
                }
                '$' if !rest.starts_with("$.") => 1,
                // Magma opens a list of integers so, and LaTeX a formula, which it ends with `\]`.
                '\\' if rest.starts_with(r"\[") => {
                    if self.previous.is_some() || in_display || !rest.contains(r"\]") {
                        return Ok(gap);
                    }
                    in_display = true;
                    2
                }
                '\\' => match continuation(rest).or_else(|| latex_spacing(rest)) {
                    Some(length) => length,
                    None => return Ok(gap),
                },
                _ => return Ok(gap),
            };
            gap = gap.max(Gap::Space);
        }
    }

    fn kind(&mut self) -> Result<Kind<'a>> {
        let rest = self.rest();
        let Some(first) = rest.chars().next() else { return Ok(Kind::End) };
        let symbol = |symbol| (Kind::Symbol(symbol), first.len_utf8());
        let (kind, length) = match first {
            '0'..='9' => return self.number(),
            '*' if rest.starts_with("**") => (Kind::Symbol('^'), 2),
            '*' if rest.starts_with("*]") => (Kind::Symbol(']'), 2),
            '[' if rest.starts_with("[*") => (Kind::Symbol('['), 2),
            '/' if rest.starts_with("//") => (Kind::Symbol('/'), 2),
            ':' | '=' if rest[1..].starts_with('=') => (Kind::Symbol('='), 2),
            '+' | '-' | '*' | '/' | '^' | '(' | ')' | '[' | ']' | '{' | '}' => symbol(first),
            ',' | ';' | '=' | '"' | '\'' | '~' | '%' | '!' | ':' | '|' => symbol(first),
            '≡' => symbol('='),
            '−' | '–' | '—' | '‒' | '‐' | '‑' | '－' => symbol('-'),
            '＋' => symbol('+'),
            '×' | '·' | '⋅' | '∗' | '\u{2062}' => symbol('*'),
            '÷' | '∕' | '⁄' => symbol('/'),
            'ˆ' => symbol('^'),
            '“' | '”' | '„' => symbol('"'),
            '‘' | '’' => symbol('\''),
            '\\' if rest.starts_with(r"\[") => (Kind::Symbol('['), 2),
            '\\' => latex_command(rest)?,
            _ if first == '⁻' || SUPERSCRIPTS.contains(&first) => superscript(rest)?,
            _ if is_raised(first) => {
                return Err(error!(Invalid, "write a letter in an exponent after `^`, as in x^p"));
            }
            _ if first.is_alphabetic() || first == '$' => words::name(rest),
            '.' if count_digits(&rest.as_bytes()[1..]) > 0 => return Err(decimal()),
            '.' | '…' if first == '…' || rest.starts_with("...") => {
                return Err(error!(Invalid, "{ABRIDGED}"));
            }
            '#' => return Err(error!(Invalid, "this is a spreadsheet's mark of a missing value")),
            char::REPLACEMENT_CHARACTER => return Err(error!(Invalid, "{NOT_UNICODE}")),
            _ => return Err(error!(Invalid, "unexpected character {first:?}")),
        };
        self.position += length;
        Ok(kind)
    }
}

const ABRIDGED: &str = "the text is abridged; give every term";
pub(crate) const NOT_UNICODE: &str = "a character is damaged; save the original file as UTF-8";
