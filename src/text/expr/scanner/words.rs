//! Tokens that are made of letters: names, and the commands of LaTeX.

use super::{ABRIDGED, Kind, abridged, continuation, span};
use crate::error::{Result, error};
use crate::text::expr::monomials::count_digits;

pub(crate) const GREEK_LETTERS: &str = "alpha beta gamma delta zeta eta theta lambda mu nu xi pi \
                                        varpi rho sigma tau phi varphi chi psi omega";
/// What Python's functions are written after.
const MODULES: [&str; 9] = [
    "numpy.polynomial.",
    "np.polynomial.",
    "sympy.",
    "sp.",
    "numpy.",
    "np.",
    "pari.",
    "flint.",
    "fractions.",
];

/// The text after any name of a Python module.
pub(crate) fn unqualified(text: &str) -> &str {
    let mut rests = MODULES.iter().filter_map(|module| text.strip_prefix(module));
    rests.find(|rest| rest.starts_with(char::is_alphabetic)).unwrap_or(text)
}

/// The letters that are never part of a longer name, so that `θπ` and `tπ` are products. A typeset
/// formula has italic ones, which stand for the upright.
fn lone_letter(letter: char) -> Option<&'static str> {
    Some(match letter {
        'θ' | 'ϑ' | '𝜃' | '𝜗' => "θ",
        'π' | '𝜋' => "π",
        'ϖ' | '𝜛' => "ϖ",
        'ζ' | '𝜁' => "ζ",
        '𝑥' => "x",
        '𝑡' => "t",
        '𝑝' => "p",
        '𝑂' | '𝒪' => "O",
        _ => return None,
    })
}

/// Unicode counts raised letters as letters, but in `xⁿ` one is an exponent.
pub(super) fn is_raised(c: char) -> bool {
    matches!(c, 'ª' | 'º' | 'ʰ'..='ˮ' | 'ᴬ'..='ᵡ' | 'ᶛ'..='ᶿ' | 'ⁱ' | 'ⁿ')
}

/// The name that starts the text, and the length of its spelling.
pub(super) fn name(text: &str) -> (Kind<'_>, usize) {
    let own = unqualified(text);
    let first = own.chars().next().unwrap_or_default();
    let (lone, start) = (lone_letter(first), first.len_utf8());
    let is_indexed = own[start..].starts_with(is_index);
    let length = if lone.is_some() && !is_indexed { start } else { name_length(own, start) };
    let name = lone.filter(|_| length == start).unwrap_or(&own[..length]);
    (Kind::Name(name), text.len() - own.len() + length)
}

fn is_index(c: char) -> bool {
    matches!(c, '0'..='9' | '_' | '₀'..='₉')
}

/// The length of `x`, `a0`, `x_{1}`, `x₁`, or Magma's `$.1` and `K.1`, given that of its start.
fn name_length(text: &str, start: usize) -> usize {
    let inside =
        |c| is_index(c) || (c.is_alphabetic() && !is_raised(c) && lone_letter(c).is_none());
    let length = start + span(&text[start..], inside);
    let (name, rest) = text.split_at(length);
    match rest.as_bytes() {
        [b'.', b'1'..=b'9', ..] => length + 1 + count_digits(&rest.as_bytes()[1..]),
        [b'{', ..] if name.ends_with('_') => {
            let index = 1 + span(&rest[1..], |c| c.is_ascii_alphanumeric());
            if rest[index..].starts_with('}') { length + index + 1 } else { length }
        }
        _ => length,
    }
}

fn command(text: &str) -> &str {
    &text[1..1 + span(&text[1..], |c| c.is_ascii_alphabetic())]
}

/// The length of a LaTeX command that only arranges the page, if the text starts with one.
pub(super) fn latex_spacing(text: &str) -> Option<usize> {
    match command(text) {
        "" if text[1..].starts_with([',', ';', ':', '!', ' ', '(', ')', ']']) => Some(2),
        "" if continuation(&text[1..]).is_some() => Some(2),
        word @ ("left" | "right" | "big" | "Big" | "bigl" | "bigr" | "Bigl" | "Bigr" | "quad"
        | "qquad" | "displaystyle") => Some(1 + word.len()),
        _ => None,
    }
}

pub(super) fn latex_command(text: &str) -> Result<(Kind<'_>, usize)> {
    let word = command(text);
    let length = 1 + word.len();
    match word {
        "cdot" | "times" | "ast" => Ok((Kind::Symbol('*'), length)),
        "equiv" => Ok((Kind::Symbol('='), length)),
        "mathcal" | "mathrm" | "operatorname" if text[length..].starts_with("{O}") => {
            Ok((Kind::Name("O"), length + 3))
        }
        "frac" | "dfrac" | "tfrac" => Ok((Kind::Fraction, length)),
        _ if GREEK_LETTERS.split(' ').any(|letter| letter == word) => {
            let length =
                if text[length..].starts_with('_') { name_length(text, 1) } else { length };
            Ok((Kind::Name(&text[1..length]), length))
        }
        "dots" | "ldots" | "cdots" => Err(error!(Invalid, "{ABRIDGED}")),
        "" => Err(error!(Invalid, "unexpected backslash; a comment needs a line of its own")),
        _ => Err(error!(Invalid, "unknown LaTeX command \\{}", abridged(word))),
    }
}
