//! Polynomials over F_2, with 64 coefficients in a word and no leading zero word.

pub(crate) mod gcd;
pub(crate) mod kernel;
pub(crate) mod modulus;

use self::kernel::Carryless;
use crate::arith::poly;
use crate::runtime::interrupt::checkpoint;

pub(crate) type Bits = Vec<u64>;

/// Quotients with fewer terms than this are taken off a term at a time.
const SHORT_QUOTIENT: usize = 8;

pub(crate) fn pack<T>(coefficients: &[T], is_one: impl Fn(&T) -> bool) -> Bits {
    let word = |chunk: &[T]| chunk.iter().rev().fold(0, |word, c| word << 1 | u64::from(is_one(c)));
    poly::trimmed(coefficients.chunks(64).map(word).collect())
}

pub(crate) fn unpack(a: &[u64]) -> impl Iterator<Item = bool> {
    (0..length(a)).map(move |i| a[i / 64] >> (i % 64) & 1 == 1)
}

/// The number of coefficients.
pub(crate) fn length(a: &[u64]) -> usize {
    a.last().map_or(0, |top| 64 * a.len() - top.leading_zeros() as usize)
}

/// The exponents of the terms, rising.
fn exponents(a: &[u64]) -> impl Iterator<Item = usize> {
    a.iter().enumerate().filter(|(_, word)| **word != 0).flat_map(|(i, &word)| {
        let rests = std::iter::successors(Some(word), |w| Some(w & (w - 1)).filter(|w| *w != 0));
        rests.map(move |rest| 64 * i + rest.trailing_zeros() as usize)
    })
}

fn trim(a: &mut Bits) {
    a.truncate(poly::significant(a).len());
}

fn add_words(a: &mut [u64], b: &[u64]) {
    a.iter_mut().zip(b).for_each(|(a, b)| *a ^= b);
}

pub(crate) fn add(a: &[u64], b: &[u64]) -> Bits {
    let mut sum = a.to_vec();
    add_shifted(&mut sum, b, 0);
    sum
}

/// Adds b·x^shift to a.
fn add_shifted(a: &mut Bits, b: &[u64], shift: usize) {
    let (start, bits) = (shift / 64, (shift % 64) as u32);
    if let Some(last) = b.last() {
        a.resize(a.len().max(start + b.len() + usize::from(bits > 0)), 0);
        if bits == 0 {
            add_words(&mut a[start..], b);
        } else {
            a[start] ^= b[0] << bits;
            for ((to, high), low) in a[start + 1..].iter_mut().zip(&b[1..]).zip(b) {
                *to ^= high << bits | low >> (64 - bits);
            }
            a[start + b.len()] ^= last >> (64 - bits);
        }
    }
    trim(a);
}

/// a without its lowest `count` coefficients.
fn high(a: &[u64], count: usize) -> Bits {
    let (a, bits) = (a.get(count / 64..).unwrap_or_default(), (count % 64) as u32);
    let Some(last) = a.last().filter(|_| bits > 0) else { return a.to_vec() };
    let words = a.iter().zip(&a[1..]).map(|(low, high)| low >> bits | high << (64 - bits));
    poly::trimmed(words.chain([last >> bits]).collect())
}

/// Leaves the lowest `count` coefficients in a, and returns the others.
fn split_off(a: &mut Bits, count: usize) -> Bits {
    let top = high(a, count);
    a.truncate(count / 64 + 1);
    if let Some(word) = a.get_mut(count / 64) {
        *word &= (1 << (count % 64)) - 1;
    }
    trim(a);
    top
}

/// The polynomial whose coefficient i is coefficient 2i of a.
pub(crate) fn even_part(a: &[u64]) -> Bits {
    // Each round closes the gaps between pairs of groups of bits.
    let round = |x: u64, width: u32| (x | x >> width) & (u64::MAX / ((1 << (2 * width)) + 1));
    let gather = |word: u64| [1, 2, 4, 8, 16].into_iter().fold(word & (u64::MAX / 3), round);
    let word = |pair: &[u64]| pair.iter().rev().fold(0, |word, &half| word << 32 | gather(half));
    poly::trimmed(a.chunks(2).map(word).collect())
}

pub(crate) fn derivative(a: &[u64]) -> Bits {
    poly::trimmed(a.iter().map(|word| word >> 1 & (u64::MAX / 3)).collect())
}

pub(crate) fn mul(a: &[u64], b: &[u64]) -> Bits {
    mul_with(Carryless::current(), a, b)
}

pub(crate) fn mul_with(kernel: Carryless, a: &[u64], b: &[u64]) -> Bits {
    let mut product = vec![0; a.len() + b.len()];
    if std::ptr::eq(a, b) {
        kernel.square(&mut product, a);
    } else {
        let halves = a.len().min(b.len()) >= kernel.crossover();
        let mut scratch = vec![0; if halves { 4 * a.len().max(b.len()) + 256 } else { 0 }];
        add_product(kernel, &mut product, a, b, &mut scratch);
    }
    poly::trimmed(product)
}

/// Adds a·b to `sum` by Karatsuba's method. A level of n words takes 2n + 6 of the scratch space.
fn add_product(kernel: Carryless, sum: &mut [u64], a: &[u64], b: &[u64], scratch: &mut [u64]) {
    let (a, b) = if a.len() < b.len() { (b, a) } else { (a, b) };
    if b.len() < kernel.crossover() {
        return kernel.add_product(sum, a, b);
    }
    if b.len() >= 1024 {
        checkpoint();
    }
    let half = a.len().div_ceil(2).next_multiple_of(2);
    let (a0, a1) = a.split_at(half);
    if b.len() <= half {
        add_product(kernel, sum, a0, b, scratch);
        return add_product(kernel, &mut sum[half..], a1, b, scratch);
    }
    let (b0, b1) = b.split_at(half);
    let (part, scratch) = scratch.split_at_mut(2 * half);
    for (x, y, start) in [(a0, b0, 0), (a1, b1, half)] {
        let part = &mut part[..x.len() + y.len()];
        part.fill(0);
        add_product(kernel, part, x, y, scratch);
        add_words(&mut sum[start..], part);
        add_words(&mut sum[start + half..], part);
    }
    let (x, y) = part.split_at_mut(half);
    for (to, low, high) in [(&mut *x, a0, a1), (&mut *y, b0, b1)] {
        to.copy_from_slice(low);
        add_words(to, high);
    }
    add_product(kernel, &mut sum[half..], x, y, scratch);
}

/// The quotient of x^(k + deg m) by m, by Newton's iteration y ← y²·m.
fn reciprocal(m: &[u64], k: usize) -> Bits {
    let n = length(m) - 1;
    if k == 0 || n == 0 {
        let mut power = Vec::new();
        add_shifted(&mut power, &[1], k);
        return power;
    }
    let top = high(m, n.saturating_sub(k));
    let y = reciprocal(&top, k / 2);
    high(&mul(&mul(&y, &y), &top), k / 2 * 2 + n.min(k) - k)
}

/// Leaves the remainder in a and returns the quotient, given a [`reciprocal`] of m (Barrett).
fn divide_by_reciprocal(a: &mut Bits, m: &[u64], reciprocal: &[u64]) -> Bits {
    let (n, k, mut quotient) = (length(m) - 1, length(reciprocal) - 1, Vec::new());
    while length(a) > n {
        let count = (length(a) - n).min(k + 1);
        let shift = length(a) - n - count;
        let part = high(&mul(&high(a, n + shift), &high(reciprocal, k + 1 - count)), count - 1);
        add_shifted(a, &mul(&part, m), shift);
        add_shifted(&mut quotient, &part, shift);
    }
    quotient
}

/// Leaves the remainder in a and returns the quotient, for m that is not zero.
pub(crate) fn divide(a: &mut Bits, m: &[u64]) -> Bits {
    let excess = length(a).saturating_sub(length(m));
    if excess >= SHORT_QUOTIENT {
        return divide_by_reciprocal(a, m, &reciprocal(m, excess.min(length(m).max(1024))));
    }
    let mut quotient = 0;
    while let Some(shift) = length(a).checked_sub(length(m)) {
        add_shifted(a, m, shift);
        quotient |= 1 << shift;
    }
    poly::trimmed(vec![quotient])
}
