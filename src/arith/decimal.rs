//! Decimal output of many integers at once.
//!
//! Changing base is linear in the digits, so a batch is one product with a table of powers of two.

use std::io::{self, Write};

use dashu_int::ops::{BitTest, UnsignedAbs};
use dashu_int::{IBig, Sign, UBig};

use crate::arith::int::max_bits;
use crate::arith::ntt::kernel::{Kernel, WIDE_BITS};
use crate::arith::ntt::long::{self, Divisor};
use crate::arith::ring::matrix::Matrix;
use crate::arith::ring::planes::digit;
use crate::runtime::interrupt::checkpoint;
use crate::runtime::parallel;

const BASE_DIGITS: usize = 15;
const BASE: u64 = 10u64.pow(BASE_DIGITS as u32);
/// Above this many digits in base 2^52, integers are first cut into pieces.
const LONGEST: usize = 1024;
/// The decimal digits of a piece. They fill just under 512 digits in base 2^52.
const PIECE: usize = 8000;
/// Integers in one product with the table.
const BATCH: usize = 48;
/// From this many digits the table no longer fits the cache, so each reading of it serves more integers.
const LARGE_TABLE: usize = 256;

/// The decimal digits of x < 10^8, as eight bytes.
#[inline(always)]
fn eight_digits(x: u64) -> [u8; 8] {
    // Split into halves, quarters and single digits, all lanes of the word at once.
    let halves = (x / 10_000) | (x % 10_000) << 32;
    let hundreds = (halves * 10_486) >> 20 & 0x7f_0000_007f;
    let pairs = hundreds | (halves - 100 * hundreds) << 16;
    let tens = (pairs * 103) >> 10 & 0x000f_000f_000f_000f;
    (tens | (pairs - 10 * tens) << 8 | 0x3030_3030_3030_3030).to_le_bytes()
}

/// Appends x without leading zeros.
#[inline(always)]
pub(crate) fn push_word(text: &mut Vec<u8>, x: u64) {
    const EIGHT: u64 = 100_000_000;
    let sixteen = |x: u64| {
        let [high, low] = [x / EIGHT, x % EIGHT].map(|half| u64::from_le_bytes(eight_digits(half)));
        u128::from(high) | u128::from(low) << 64
    };
    let mut push_trimmed = |x: u64| {
        let digits = sixteen(x);
        let zeros = ((digits ^ u128::from_le_bytes([b'0'; 16])).trailing_zeros() / 8).min(15);
        text.extend_from_slice(&(digits >> (8 * zeros)).to_le_bytes());
        text.truncate(text.len() - zeros as usize);
    };
    if x < EIGHT * EIGHT {
        return push_trimmed(x);
    }
    push_trimmed(x / (EIGHT * EIGHT));
    text.extend_from_slice(&sixteen(x % (EIGHT * EIGHT)).to_le_bytes());
}

#[inline]
pub(crate) fn push_integer(text: &mut Vec<u8>, x: &IBig) {
    match x.as_sign_words() {
        (_, []) => text.push(b'0'),
        (sign, [word]) => {
            if sign == Sign::Negative {
                text.push(b'-');
            }
            push_word(text, *word);
        }
        _ => text.extend_from_slice(x.to_string().as_bytes()),
    }
}

/// Row k holds 2^(52k) in base 10^15.
struct Table(Matrix<u64>);

impl Table {
    fn columns(rows: usize) -> usize {
        rows * WIDE_BITS / 49 + 2
    }

    fn new(rows: usize) -> Self {
        let mut table = Matrix::zeros(rows, Self::columns(rows));
        let mut power = vec![0; table.columns];
        power[0] = 1;
        for k in 0..rows {
            table.row_mut(k).copy_from_slice(&power);
            let mut carry = 0;
            for place in &mut power[..Self::columns(k + 1)] {
                (carry, *place) = div_rem_base(u128::from(*place) << WIDE_BITS, carry);
            }
        }
        Self(table)
    }

    fn push_all(&self, text: &mut Vec<u8>, values: &[IBig], separator: &[u8]) {
        let inner = max_bits(values).div_ceil(WIDE_BITS).max(1);
        let columns = Self::columns(inner);
        // Each 13 words are 16 digits.
        let mut digits = Matrix::zeros(values.len(), inner.next_multiple_of(16));
        for (row, x) in digits.data.chunks_mut(digits.columns).zip(values) {
            let (whole, rest) = x.as_sign_words().1.as_chunks::<13>();
            let mut last = [0; 13];
            last[..rest.len()].copy_from_slice(rest);
            for (to, words) in
                row.as_chunks_mut::<16>().0.iter_mut().zip(whole.iter().chain([&last]))
            {
                *to = std::array::from_fn(|k| digit(words, k));
            }
        }
        let mut sums = vec![0u128; values.len() * columns];
        Kernel::current().mul_narrow(
            digits.view().block(0..values.len(), 0..inner),
            self.0.view().block(0..inner, 0..columns),
            &mut sums,
        );
        let mut places = vec![[0; BASE_DIGITS]; columns];
        for (sums, x) in sums.chunks(columns).zip(values) {
            let mut carry = 0;
            for (to, &sum) in places.iter_mut().rev().zip(sums) {
                let place;
                (carry, place) = div_rem_base(sum, carry);
                write_place(to, place);
            }
            let all = places.as_flattened();
            let zeros = all.iter().position(|&byte| byte != b'0').unwrap_or(all.len() - 1);
            text.extend_from_slice(separator);
            text.extend((x.sign() == Sign::Negative).then_some(b'-'));
            text.extend_from_slice(&all[zeros..]);
        }
    }
}

/// The quotient and remainder by 10^15 of x + carry, for an earlier quotient as the carry and
/// x < 2^112. That holds 1024 terms below 2^52·10^15.
#[inline(always)]
fn div_rem_base(x: u128, carry: u64) -> (u64, u64) {
    const RECIPROCAL: u128 = (1 << 112) / BASE as u128;
    // The estimate of x/10^15 is too small by less than 3, and does not wait for the carry.
    let estimate = ((u128::from((x >> 48) as u64) * RECIPROCAL) >> 64) as u64;
    let rest = (x as u64).wrapping_sub(estimate.wrapping_mul(BASE)) + carry;
    (estimate + rest / BASE, rest % BASE)
}

/// Writes x < 10^15, three digits at a time.
#[inline(always)]
fn write_place(to: &mut [u8; BASE_DIGITS], x: u64) {
    const SCALE: u128 = (1u128 << 113).div_ceil(BASE as u128);
    static TRIPLES: [[u8; 4]; 1024] = {
        let (mut all, mut k) = ([*b"0000"; 1024], 0);
        while k < 1000 {
            let digits = (k / 100) | (k / 10 % 10) << 8 | (k % 10) << 16;
            (all[k as usize], k) = (u32::to_le_bytes(digits | 0x30_3030), k + 1);
        }
        all
    };
    // x/10^15 in 64 bits. It is too large by under 2^−62, which changes none of its 15 digits.
    let mut fraction = ((u128::from(x) * SCALE) >> 49) as u64 + 1;
    for start in (0..BASE_DIGITS).step_by(3) {
        let product = u128::from(fraction) * 1000;
        let length = 4.min(BASE_DIGITS - start);
        to[start..start + length].copy_from_slice(&TRIPLES[(product >> 64) as usize][..length]);
        fraction = product as u64;
    }
}

/// Cuts integers that are too long for a table into pieces, by halves.
struct Halver {
    /// Entry k divides by 10^(PIECE·2^k).
    powers: Vec<Divisor>,
}

impl Halver {
    fn new(bits: usize) -> Self {
        let square =
            |power: &UBig| (2 * power.bit_len() - 2 < bits).then(|| long::mul(power, power));
        let powers = std::iter::successors(Some(UBig::from(10u8).pow(PIECE)), square);
        Self { powers: powers.map(Divisor::new).collect() }
    }

    fn push(&self, table: &Table, text: &mut Vec<u8>, x: &IBig) {
        let mut pieces = vec![x.unsigned_abs()];
        for power in self.powers.iter().rev() {
            let halves = pieces.into_iter().flat_map(|piece| <[_; 2]>::from(power.div_rem(piece)));
            pieces = halves.skip_while(UBig::is_zero).collect();
        }
        let (pieces, mut digits) = (Vec::from_iter(pieces.into_iter().map(IBig::from)), Vec::new());
        pieces.chunks(BATCH).for_each(|batch| table.push_all(&mut digits, batch, b" "));
        text.extend((x.sign() == Sign::Negative).then_some(b'-'));
        text.extend(x.is_zero().then_some(b'0'));
        for (k, piece) in digits.split(|&byte| byte == b' ').skip(1).enumerate() {
            text.resize(text.len() + if k == 0 { 0 } else { PIECE - piece.len() }, b'0');
            text.extend_from_slice(piece);
        }
    }
}

/// Writes the integers in decimal, with `separator` between them.
pub(crate) fn write_list(out: &mut dyn Write, values: &[IBig], separator: &str) -> io::Result<()> {
    let length = max_bits(values).div_ceil(WIDE_BITS).max(1);
    let halver = (length > LONGEST && values.len() >= 8).then(|| Halver::new(max_bits(values)));
    let table = match length {
        2..=LONGEST if values.len() >= 24 => Some(Table::new(length)),
        _ => halver.as_ref().map(|_| Table::new(LONGEST / 2)),
    };
    let batch = match length {
        1 => 4096,
        2..LARGE_TABLE => BATCH,
        LARGE_TABLE..=LONGEST => 3 * BATCH,
        _ => 1,
    };
    let (mut skip, mut texts, mut written) = (separator.len(), Vec::new(), Ok(()));
    let mut write = |texts: Vec<Vec<u8>>| {
        texts.iter().try_for_each(|text| out.write_all(&text[std::mem::take(&mut skip)..]))
    };
    // A wave of a few megabytes is converted in parallel while the one before is written.
    let digits_in_a_wave = if parallel::threads() == 1 { 0 } else { 1 << 17 };
    let batches = (digits_in_a_wave / (batch * length)).max(parallel::threads());
    for wave in values.chunks(batch * batches) {
        let earlier = || written = write(texts);
        texts = parallel::map_beside(earlier, wave.chunks(batch), 15 * batch * length, |values| {
            checkpoint();
            let mut text = Vec::with_capacity(values.len() * (16 * length + separator.len()));
            match (&table, &halver) {
                (Some(table), None) => table.push_all(&mut text, values, separator.as_bytes()),
                (table, halver) => values.iter().for_each(|x| {
                    // A separator is too short to be worth a call that copies it.
                    separator.bytes().for_each(|byte| text.push(byte));
                    match table.as_ref().zip(halver.as_ref()) {
                        Some((table, halver)) => halver.push(table, &mut text, x),
                        None => push_integer(&mut text, x),
                    }
                }),
            }
            text
        });
        std::mem::replace(&mut written, Ok(()))?;
    }
    write(texts)
}
