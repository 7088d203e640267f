//! Natural numbers as slices of words, the least first, changed in place and with no allocation.
//!
//! A sum or difference is taken modulo 2^64 to the length of its first operand.

use dashu_int::UBig;

/// a without its leading zero words.
#[inline]
pub(crate) fn significant(a: &[u64]) -> &[u64] {
    &a[..a.iter().rposition(|&word| word != 0).map_or(0, |top| top + 1)]
}

#[inline]
pub(crate) fn is_zero(a: &[u64]) -> bool {
    a.iter().all(|&word| word == 0)
}

/// For slices of one length.
#[inline]
pub(crate) fn is_less(a: &[u64], b: &[u64]) -> bool {
    a.iter().rev().lt(b.iter().rev())
}

/// a += b, for slices of one length. Returns the carry.
#[inline]
pub(crate) fn add(a: &mut [u64], b: &[u64]) -> bool {
    carrying(a, b, u64::overflowing_add)
}

/// a −= b, for slices of one length. Returns the borrow.
#[inline]
pub(crate) fn sub(a: &mut [u64], b: &[u64]) -> bool {
    carrying(a, b, u64::overflowing_sub)
}

/// Words go eight at a time, since a carry stays in the CPU's flag only where there is no loop.
#[inline(always)]
fn carrying(a: &mut [u64], b: &[u64], operation: impl Fn(u64, u64) -> (u64, bool)) -> bool {
    let step = |carry: bool, (a, &b): (&mut u64, &u64)| {
        let (partial, first) = operation(*a, b);
        let (whole, second) = operation(partial, carry.into());
        *a = whole;
        first | second
    };
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks_mut::<8>(), b.as_chunks::<8>());
    let carry = a.iter_mut().zip(b).fold(false, |c, (a, b)| a.iter_mut().zip(b).fold(c, step));
    a_rest.iter_mut().zip(b_rest).fold(carry, step)
}

#[inline]
pub(crate) fn negate(a: &mut [u64]) {
    let mut carry = true;
    for word in a {
        (*word, carry) = (!*word).overflowing_add(carry.into());
    }
}

/// a += b·c over the shorter length. Returns the word that is carried out.
#[inline(always)]
fn add_row(a: &mut [u64], b: &[u64], c: u64) -> u64 {
    a.iter_mut().zip(b).fold(0, |carry, (a, &b)| {
        let sum = u128::from(b) * u128::from(c) + u128::from(*a) + u128::from(carry);
        *a = sum as u64;
        (sum >> 64) as u64
    })
}

/// a −= b·c over the shorter length. Returns the word that is borrowed.
#[inline(always)]
fn sub_row(a: &mut [u64], b: &[u64], c: u64) -> u64 {
    a.iter_mut().zip(b).fold(0, |borrow, (a, &b)| {
        let product = u128::from(b) * u128::from(c) + u128::from(borrow);
        let under;
        (*a, under) = a.overflowing_sub(product as u64);
        (product >> 64) as u64 + u64::from(under)
    })
}

/// sum += a·b, or −= if `NEGATIVE`. The time is least when b is the shorter.
#[inline]
pub(crate) fn accumulate<const NEGATIVE: bool>(sum: &mut [u64], a: &[u64], b: &[u64]) {
    for (i, &c) in b.iter().enumerate().take(sum.len()).filter(|(_, c)| **c != 0) {
        let rest = &mut sum[i..];
        let mut carry = if NEGATIVE { sub_row(rest, a, c) } else { add_row(rest, a, c) };
        for word in rest.iter_mut().skip(a.len()) {
            let over;
            (*word, over) =
                if NEGATIVE { word.overflowing_sub(carry) } else { word.overflowing_add(carry) };
            if !over {
                break;
            }
            carry = 1;
        }
    }
}

/// Long division by a fixed number (Knuth's algorithm D).
#[derive(Clone)]
pub(crate) struct LimbDivisor {
    /// The divisor times 2^shift, whose top bit is set.
    words: Vec<u64>,
    shift: u32,
    /// The two leading words, of which the second is 0 if there is none.
    top: u128,
    /// floor((2^192 − 1)/top) − 2^64.
    reciprocal: u64,
}

impl LimbDivisor {
    /// For a divisor with no leading zero word.
    pub(crate) fn new(divisor: &[u64]) -> Self {
        let (mut words, shift) = (divisor.to_vec(), divisor[divisor.len() - 1].leading_zeros());
        shift_up(&mut words, shift);
        let top = leading_pair(&words);
        let reciprocal = (UBig::from_words(&[u64::MAX; 3]) / top).as_words()[0];
        Self { words, shift, top, reciprocal }
    }

    /// (high·2^64 + low)/top, capped at one word, with no division instruction (Möller and
    /// Granlund). It is the next word of the quotient, or rarely 1 more.
    #[inline(always)]
    fn estimate(&self, high: u128, low: u64) -> u64 {
        if high >= self.top {
            return u64::MAX;
        }
        let guess = (u128::from(self.reciprocal) * (high >> 64)).wrapping_add(high);
        let quotient = ((guess >> 64) as u64).wrapping_add(1);
        let rest = (high << 64 | u128::from(low)).wrapping_sub(self.top);
        let rest = rest.wrapping_sub(self.top.wrapping_mul(guess >> 64));
        let over = (rest >> 64) as u64 >= guess as u64;
        let rest = std::hint::select_unpredictable(over, rest.wrapping_add(self.top), rest);
        quotient.wrapping_sub(over.into()).wrapping_add((rest >= self.top).into())
    }

    /// Leaves the remainder in as many words as the divisor has, and the quotient after it. x is
    /// longer than the divisor, and its top word is zero.
    pub(crate) fn divide(&self, x: &mut [u64]) {
        let (d, width) = (&self.words[..], self.words.len());
        let used = significant(x).len();
        if used < width {
            return;
        }
        let x = &mut x[..=used];
        shift_up(x, self.shift);
        for j in (0..=used - width).rev() {
            let third = if width > 1 { x[j + width - 2] } else { 0 };
            let mut quotient = self.estimate(leading_pair(&x[..=j + width]), third);
            if quotient != 0 && sub_row(&mut x[j..j + width], d, quotient) != x[j + width] {
                add(&mut x[j..j + width], d);
                quotient -= 1;
            }
            x[j + width] = quotient;
        }
        shift_down(&mut x[..width], self.shift);
    }
}

#[inline(always)]
fn leading_pair(a: &[u64]) -> u128 {
    u128::from(a[a.len() - 1]) << 64 | u128::from(a.len().checked_sub(2).map_or(0, |i| a[i]))
}

fn shift_up(a: &mut [u64], bits: u32) {
    let mut below = 0u64;
    for word in a {
        (*word, below) = (*word << bits | below.unbounded_shr(64 - bits), *word);
    }
}

fn shift_down(a: &mut [u64], bits: u32) {
    let mut above = 0u64;
    for word in a.iter_mut().rev() {
        (*word, above) = (*word >> bits | above.unbounded_shl(64 - bits), *word);
    }
}
