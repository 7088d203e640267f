//! The fast path for what programs print: a sum of monomials, or a list of numbers.
//!
//! Each function gives `None` for any other text, right or wrong, and leaves it to the parser.

use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use crate::runtime::interrupt::checkpoint;
use crate::runtime::limits;
use crate::{Padic, Polynomial};

/// Longer numbers go to the parser, which accounts for the cost of their arithmetic.
const MAX_DIGITS: usize = 20_000;

/// The value of a string of decimal digits.
pub(crate) fn digits_value(digits: &[u8]) -> UBig {
    let word = |digits: &[u8]| {
        let (eights, rest) = digits.as_chunks();
        let high = eights.iter().fold(0, |value, &eight| value * 100_000_000 + eight_digits(eight));
        rest.iter().fold(high, |value, digit| value * 10 + u64::from(digit - b'0'))
    };
    match digits.len() {
        0..=19 => word(digits).into(),
        20..=38 => {
            let (high, low) = digits.split_at(digits.len() - 19);
            (u128::from(word(high)) * 10u128.pow(19) + u128::from(word(low))).into()
        }
        39..=152 => {
            let (high, low) = digits.as_rchunks::<19>();
            let mut words = [word(high), 0, 0, 0, 0, 0, 0, 0];
            for piece in low {
                let mut carry = u128::from(word(piece));
                for place in &mut words[..digits.len().div_ceil(19)] {
                    carry += u128::from(*place) * 10u128.pow(19);
                    (*place, carry) = (carry as u64, carry >> 64);
                }
            }
            UBig::from_words(&words)
        }
        _ => str::from_utf8(digits).ok().and_then(|text| text.parse().ok()).expect("only digits"),
    }
}

/// Joins digits into pairs, pairs into fours and fours into eight, all lanes of the word at once.
#[inline(always)]
fn eight_digits(digits: [u8; 8]) -> u64 {
    let ones = u64::from_le_bytes(digits) & 0x0f0f_0f0f_0f0f_0f0f;
    let pairs = (ones * 10 + (ones >> 8)) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs * 100 + (pairs >> 16)) & 0x0000_ffff_0000_ffff;
    (fours * 10_000 + (fours >> 32)) & 0xffff_ffff
}

/// How many bytes at the start are decimal digits.
#[inline(always)]
pub(crate) fn count_digits(bytes: &[u8]) -> usize {
    let (eights, rest) = bytes.as_chunks();
    for (k, &eight) in eights.iter().enumerate() {
        // A lane is a digit if it is now below 10. A carry can only spoil lanes after a non-digit.
        let lanes = u64::from_le_bytes(eight) ^ 0x3030_3030_3030_3030;
        let others = (lanes | lanes.wrapping_add(0x7676_7676_7676_7676)) & 0x8080_8080_8080_8080;
        if others != 0 {
            return 8 * k + others.trailing_zeros() as usize / 8;
        }
    }
    8 * eights.len() + rest.iter().take_while(|byte| byte.is_ascii_digit()).count()
}

struct Cursor<'a>(&'a [u8]);

impl<'a> Cursor<'a> {
    #[inline(always)]
    fn eat(&mut self, byte: u8) -> bool {
        let found = self.0.first() == Some(&byte);
        if found {
            self.0 = &self.0[1..];
        }
        found
    }

    #[inline(always)]
    fn skip_space(&mut self) {
        self.0 = self.0.trim_ascii_start();
    }

    #[inline(always)]
    fn take(&mut self, count: usize) -> &'a [u8] {
        let taken;
        (taken, self.0) = self.0.split_at(count);
        taken
    }

    #[inline(always)]
    fn natural(&mut self) -> Option<UBig> {
        let digits = self.take(count_digits(self.0));
        (1..=MAX_DIGITS).contains(&digits.len()).then(|| digits_value(digits))
    }

    /// `a` or `a/b`, as a numerator and any denominator.
    #[inline(always)]
    fn fraction(&mut self, negative: bool) -> Option<(IBig, Option<UBig>)> {
        let numerator = IBig::from(self.natural()?);
        let denominator = match self.eat(b'/') {
            true => Some(self.natural().filter(|below| !below.is_zero())?),
            false => None,
        };
        Some((if negative { -numerator } else { numerator }, denominator))
    }

    /// The exponent of `x` or `x^k`, where x must be `variable` once that is known.
    #[inline(always)]
    fn power(&mut self, variable: &mut Option<u8>) -> Option<usize> {
        let &letter = self.0.first().filter(|&&byte| byte.is_ascii_alphabetic() && byte != b'O')?;
        (*variable.get_or_insert(letter) == letter).then(|| self.take(1))?;
        if !self.eat(b'^') {
            return Some(1);
        }
        let digits = self.take(count_digits(self.0));
        let value = || digits.iter().fold(0, |value, digit| value * 10 + usize::from(digit - b'0'));
        (1..=8).contains(&digits.len()).then(value)
    }
}

/// Numerators by degree, and the denominators that some of them have.
struct Coefficients {
    max_degree: usize,
    numerators: Vec<IBig>,
    denominators: Vec<(usize, UBig)>,
}

impl Coefficients {
    fn new(max_degree: usize) -> Self {
        Self { max_degree, numerators: Vec::new(), denominators: Vec::new() }
    }

    /// Gives up on a degree that was met before.
    #[inline(always)]
    fn set(&mut self, degree: usize, (numerator, below): (IBig, Option<UBig>)) -> Option<()> {
        if degree >= self.numerators.len() {
            (degree <= self.max_degree).then_some(())?;
            if degree >= self.numerators.capacity() {
                checkpoint();
                limits::check_memory(limits::storage(3 * degree, 0.0), "").ok()?;
            }
            self.numerators.resize(degree + 1, IBig::ZERO);
        }
        self.numerators[degree].is_zero().then_some(())?;
        if !numerator.is_zero() {
            self.numerators[degree] = numerator;
            self.denominators.extend(below.map(|below| (degree, below)));
        }
        Some(())
    }

    fn finish(mut self) -> Option<Polynomial> {
        if self.denominators.is_empty() {
            return Some(Polynomial::integral(self.numerators));
        }
        self.denominators.sort_unstable_by_key(|(degree, _)| *degree);
        let mut denominators = self.denominators.into_iter().peekable();
        Polynomial::from_rationals(self.numerators.into_iter().enumerate().map(|(k, numerator)| {
            match denominators.next_if(|(degree, _)| *degree == k) {
                Some((_, below)) => RBig::from_parts(numerator, below),
                None => numerator.into(),
            }
        }))
        .ok()
    }
}

/// `a` or `a/b`, perhaps negative.
pub(crate) fn number(text: &str) -> Option<RBig> {
    let mut cursor = Cursor(text.as_bytes());
    let negative = cursor.eat(b'-');
    match cursor.fraction(negative).filter(|_| cursor.0.is_empty())? {
        (numerator, Some(denominator)) => Some(RBig::from_parts(numerator, denominator)),
        (numerator, None) => Some(numerator.into()),
    }
}

/// `-x^2 + 3/2*x + 1` or `[1, "3/2", -1]`, and the letter that is its variable.
pub(crate) fn polynomial(text: &str, max_degree: usize) -> Option<(Polynomial, Option<char>)> {
    let text = text.trim_ascii();
    match text.starts_with('[') {
        true => Some((coefficients(text, max_degree)?, None)),
        false => sum(Cursor(text.as_bytes()), Coefficients::new(max_degree)),
    }
}

/// The polynomial whose coefficients are a [`row`].
pub(crate) fn coefficients(text: &str, max_degree: usize) -> Option<Polynomial> {
    let mut coefficients = Coefficients::new(max_degree);
    entries(text, |degree, number| coefficients.set(degree, number))?;
    coefficients.finish()
}

/// `1 -2`, `(1, 3/2)` or `["1"; "-2"]`.
pub(crate) fn row(text: &str) -> Option<Vec<Padic>> {
    let mut row = Vec::new();
    entries(text, |_, (numerator, below)| {
        row.push(Padic::from(match below {
            Some(below) => RBig::from_parts(numerator, below),
            None => numerator.into(),
        }));
        Some(())
    })?;
    Some(row)
}

#[inline(always)]
fn entries(
    text: &str,
    mut take: impl FnMut(usize, (IBig, Option<UBig>)) -> Option<()>,
) -> Option<()> {
    let mut cursor = Cursor(match text.as_bytes().trim_ascii() {
        [b'[', inside @ .., b']'] | [b'(', inside @ .., b')'] => inside.trim_ascii(),
        bare => bare,
    });
    let mut separator = None;
    for position in 0..=limits::MAX_DEGREE {
        let quoted = cursor.eat(b'"');
        let negative = cursor.eat(b'-');
        (!matches!(cursor.0, [b'0', b'0'..=b'9', ..])).then_some(())?;
        take(position, cursor.fraction(negative)?)?;
        (!quoted || cursor.eat(b'"')).then_some(())?;
        let Some(&next) = cursor.0.first() else { return Some(()) };
        cursor.skip_space();
        let found = match *cursor.0.first()? {
            mark @ (b',' | b';') => cursor.eat(mark).then_some(mark)?,
            _ => next.is_ascii_whitespace().then_some(b' ')?,
        };
        (*separator.get_or_insert(found) == found).then(|| cursor.skip_space())?;
    }
    None
}

fn sum(
    mut cursor: Cursor<'_>,
    mut coefficients: Coefficients,
) -> Option<(Polynomial, Option<char>)> {
    // A tab or a wide space may part the columns of a row.
    memchr::memchr(b'\t', cursor.0).is_none().then_some(())?;
    let mut variable = None;
    let mut negative = cursor.eat(b'-');
    loop {
        cursor.skip_space();
        if cursor.0.first()?.is_ascii_digit() {
            let coefficient = cursor.fraction(negative)?;
            let degree = if cursor.eat(b'*') { cursor.power(&mut variable)? } else { 0 };
            coefficients.set(degree, coefficient)?;
        } else {
            let sign = if negative { IBig::NEG_ONE } else { IBig::ONE };
            coefficients.set(cursor.power(&mut variable)?, (sign, None))?;
        }
        (variable.is_some() || !cursor.0.starts_with(b"  ")).then(|| cursor.skip_space())?;
        if cursor.0.is_empty() {
            return Some((coefficients.finish()?, variable.map(char::from)));
        }
        negative = cursor.eat(b'-');
        (negative || cursor.eat(b'+')).then_some(())?;
    }
}
