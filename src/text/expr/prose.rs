//! Telling titles, and the words for a missing value, from formulas.

use super::scanner::{GREEK_LETTERS, is_space};

/// What programs write in place of a number.
const NO_NUMBERS: [&str; 9] =
    ["na", "nan", "none", "null", "nil", "inf", "infinity", "true", "false"];

pub(crate) fn is_no_number(name: &str) -> bool {
    NO_NUMBERS.iter().any(|word| word.eq_ignore_ascii_case(name))
}

/// Whether a name is more likely a word than a variable.
pub(crate) fn is_word(name: &str) -> bool {
    name.chars().nth(1).is_some()
        && name.chars().all(|c| c.is_alphabetic() && !('α'..='ω').contains(&c))
        && !GREEK_LETTERS.split(' ').any(|letter| letter.eq_ignore_ascii_case(name))
}

/// The words of a line before any assignment or comment, each with all that follows it there.
pub(crate) fn words(line: &str) -> impl Iterator<Item = (&str, &str)> {
    // A title is short, and a formula may be very long.
    let line = &line[..line.char_indices().nth(300).map_or(line.len(), |(at, _)| at)];
    let marks = ["=", ":=", "≡", "#", "//", "/*", r"\\"];
    let mut rest =
        &line[..marks.iter().filter_map(|mark| line.find(mark)).min().unwrap_or(line.len())];
    let is_inside = |c: char| c.is_alphanumeric() || matches!(c, '_' | '\\');
    let names = std::iter::from_fn(move || {
        rest = rest.trim_start_matches(|c| !is_inside(c));
        let name;
        (name, rest) = rest.split_at(rest.find(|c| !is_inside(c)).unwrap_or(rest.len()));
        (!name.is_empty()).then_some((name, rest))
    });
    names.filter(|(name, _)| is_word(name) && !is_no_number(name))
}

/// Whether a word is followed by a colon, or by a space and no operator, as in no formula.
pub(crate) fn is_prose(line: &str) -> bool {
    words(line).any(|(_, rest)| {
        let next = rest.trim_start_matches(is_space);
        next.starts_with(':')
            || (next.len() < rest.len()
                && next.starts_with(|c: char| c.is_alphanumeric() || c == '('))
    })
}
