//! Natural numbers as slices of words, the least first, changed in place and with no allocation.
//!
//! A sum or difference is taken modulo 2^64 to the length of its first operand.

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
    a.iter_mut().zip(b).fold(false, |carry, (a, &b)| {
        let sum = u128::from(*a) + u128::from(b) + u128::from(carry);
        *a = sum as u64;
        sum >> 64 != 0
    })
}

/// a −= b, for slices of one length. Returns the borrow.
#[inline]
pub(crate) fn sub(a: &mut [u64], b: &[u64]) -> bool {
    a.iter_mut().zip(b).fold(false, |borrow, (a, &b)| {
        let difference = u128::from(*a).wrapping_sub(u128::from(b) + u128::from(borrow));
        *a = difference as u64;
        difference >> 64 != 0
    })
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
}

impl LimbDivisor {
    /// For a divisor with no leading zero word.
    pub(crate) fn new(divisor: &[u64]) -> Self {
        let (mut words, shift) = (divisor.to_vec(), divisor[divisor.len() - 1].leading_zeros());
        shift_up(&mut words, shift);
        Self { words, shift }
    }

    /// Leaves the remainder in as many words as the divisor has, and the quotient after it. x is
    /// longer than the divisor, and its top word is zero.
    pub(crate) fn divide(&self, x: &mut [u64]) {
        let (d, width) = (&self.words[..], self.words.len());
        let used = significant(x).len();
        if used < width {
            return;
        }
        let (x, top) = (&mut x[..=used], u128::from(d[width - 1]));
        shift_up(x, self.shift);
        for j in (0..=used - width).rev() {
            let leading = u128::from(x[j + width]) << 64 | u128::from(x[j + width - 1]);
            // The estimate is at most 2 too large, since the top bit of the divisor is set.
            let mut quotient = (leading / top).min(u64::MAX.into()) as u64;
            let borrow = sub_row(&mut x[j..j + width], d, quotient);
            let mut left = x[j + width].wrapping_sub(borrow);
            while left != 0 {
                left = left.wrapping_add(add(&mut x[j..j + width], d).into());
                quotient -= 1;
            }
            x[j + width] = quotient;
        }
        shift_down(&mut x[..width], self.shift);
    }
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
