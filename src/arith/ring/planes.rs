//! Matrix products for entries of any size, by cutting them into planes of 52-bit digits.

use dashu_int::ops::BitTest;
use dashu_int::{IBig, UBig};

use super::Ring;
use super::integers::Integers;
use super::matrix::{self, Matrix};
use super::word::WordMod;
use crate::arith::int::max_bits;
use crate::arith::ntt::kernel::{Kernel, View, WIDE_BITS};

pub(super) const DIGIT_MASK: u64 = (1 << WIDE_BITS) - 1;
/// Rows in one thread's share of a product.
const BAND: usize = 48;

/// Digit k of the integer with these words, in base 2^52.
pub(crate) fn digit(words: &[u64], k: usize) -> u64 {
    let word = |i: usize| u128::from(words.get(k * WIDE_BITS / 64 + i).copied().unwrap_or(0));
    ((word(0) | word(1) << 64) >> (k * WIDE_BITS % 64)) as u64 & DIGIT_MASK
}

/// Σ sums_k·2^(52k), for sums below 2^127. `words` is scratch space.
pub(super) fn assemble(sums: impl Iterator<Item = u128>, words: &mut Vec<u64>) -> UBig {
    words.clear();
    let (mut carry, mut pending, mut pending_bits) = (0u128, 0u128, 0);
    for sum in sums.chain([0, 0]) {
        carry += sum;
        pending |= (carry & u128::from(DIGIT_MASK)) << pending_bits;
        (carry, pending_bits) = (carry >> WIDE_BITS, pending_bits + WIDE_BITS);
        if pending_bits >= 64 {
            words.push(pending as u64);
            (pending, pending_bits) = (pending >> 64, pending_bits - 64);
        }
    }
    words.push(pending as u64);
    UBig::from_words(words)
}

/// A matrix of natural numbers, as one matrix for each digit.
pub(crate) struct Planes(Vec<Matrix<u64>>);

impl Planes {
    /// Whether planes beat the schoolbook product at this shape. Their cost is quadratic in `bits`.
    pub(super) fn pays(rows: usize, inner: usize, columns: usize, bits: usize) -> bool {
        rows >= 3 && inner >= 4 && columns >= 8 && bits <= 200 * WIDE_BITS
    }

    pub(super) fn of(a: View<'_, UBig>) -> Self {
        let count = a.entries().map(BitTest::bit_len).fold(1, usize::max).div_ceil(WIDE_BITS);
        Self::cut(a, count, |x| x.as_words())
    }

    fn cut<T>(a: View<'_, T>, count: usize, words: impl Fn(&T) -> &[u64]) -> Self {
        let plane = |k| {
            let mut data = Vec::with_capacity(a.rows * a.columns);
            (0..a.rows).for_each(|i| data.extend(a.row(i).iter().map(|x| digit(words(x), k))));
            Matrix { rows: a.rows, columns: a.columns, data }
        };
        Self((0..count).map(plane).collect())
    }

    /// Calls `finish` for each band of the product with its first row, its sums for each power of
    /// 2^52 one after another, and the entries to fill.
    fn bands<T: Clone + Default + Send>(
        &self,
        other: &Self,
        finish: impl Fn(usize, &[u128], &mut [T]) + Sync,
    ) -> Matrix<T> {
        let (inner, columns) = (other.0[0].rows, other.0[0].columns);
        let places = self.0.len() + other.0.len() - 1;
        let cost = self.0.len() * other.0.len() * (inner / 16 + 4) * columns;
        // Each band copies all of `other` into panels, and holds `places` sums for each entry.
        let height = (4 * BAND / places / 6 * 6).clamp(6, BAND);
        let bits = |a: &Matrix<u64>| 64 - a.data.iter().fold(0, |all, x| all | x).leading_zeros();
        let lengths: Vec<_> = self.0.iter().map(|a| bits(a) as usize).collect();
        Matrix::in_bands((self.0[0].rows, columns), height, cost, |top, entries| {
            let mut sums = vec![0u128; places * entries.len()];
            for (i, a) in self.0.iter().enumerate() {
                let a = a.view().block(top..top + entries.len() / columns, 0..inner);
                for (b, sums) in other.0.iter().zip(sums.chunks_mut(entries.len()).skip(i)) {
                    Kernel::current().mul_within(a, b.view(), [lengths[i], WIDE_BITS], sums);
                }
            }
            finish(top, &sums, entries);
        })
    }

    /// The product, with `finish` applied to each row number, column number and entry.
    pub(super) fn mul<T: Clone + Default + Send>(
        &self,
        other: &Self,
        finish: impl Fn(usize, usize, UBig) -> T + Sync,
    ) -> Matrix<T> {
        let columns = other.0[0].columns;
        self.bands(other, |top, sums, entries| {
            let (mut words, count) = (Vec::new(), entries.len());
            for (i, row) in entries.chunks_mut(columns).enumerate() {
                for (j, entry) in row.iter_mut().enumerate() {
                    let places = sums[i * columns + j..].iter().step_by(count).copied();
                    let value = match sums.len() == count {
                        true => sums[i * columns + j].into(),
                        false => assemble(places, &mut words),
                    };
                    *entry = finish(top + i, j, value);
                }
            }
        })
    }
}

pub(super) fn mul_words(ring: &WordMod, a: View<'_, u64>, b: View<'_, u64>) -> Matrix<u64> {
    if a.rows * b.rows * b.columns < 512 || (ring.bits() > WIDE_BITS && a.rows < 3) {
        return matrix::schoolbook(ring, a, b);
    }
    if ring.bits() <= WIDE_BITS {
        return Matrix::in_bands(
            (a.rows, b.columns),
            BAND,
            (b.rows / 16 + 4) * b.columns,
            |top, entries| {
                let mut sums = vec![0u128; entries.len()];
                Kernel::current().mul_within(
                    a.block(top..top + entries.len() / b.columns, 0..b.rows),
                    b,
                    [ring.bits(); 2],
                    &mut sums,
                );
                entries
                    .iter_mut()
                    .zip(sums)
                    .for_each(|(entry, sum)| *entry = ring.reduce_wide(sum));
            },
        );
    }
    let [a, b] = [a, b].map(|x| Planes::cut(x, 2, std::slice::from_ref));
    a.bands(&b, |_, sums, entries| {
        for sums in sums.chunks(entries.len()).rev() {
            for (entry, sum) in entries.iter_mut().zip(sums) {
                *entry = ring.reduce_wide((u128::from(*entry) << WIDE_BITS) + sum);
            }
        }
    })
}

/// An integer matrix, set up to be multiplied from the left many times.
pub(crate) struct IntegerMatrix {
    pub(crate) entries: Matrix<IBig>,
    /// The entries plus an offset that makes them natural, that offset, and the column sums.
    shifted: Option<(Planes, UBig, Vec<IBig>)>,
}

/// Adds to each entry an offset that makes them all natural.
fn shift(a: View<'_, IBig>) -> (Matrix<UBig>, UBig) {
    let signed = a.entries().any(|x| x.as_ubig().is_none());
    let offset = if signed { UBig::ONE << max_bits(a.entries()) } else { UBig::ZERO };
    let data = a.entries().map(|x| (x + offset.as_ibig()).into_parts().1).collect();
    (Matrix { rows: a.rows, columns: a.columns, data }, offset)
}

impl IntegerMatrix {
    pub(crate) fn new(entries: Matrix<IBig>) -> Self {
        // One long entry would make every plane as large as the matrix.
        let bits = max_bits(&entries.data);
        let total: usize = entries.data.iter().map(|x| crate::arith::int::bits(x) + 64).sum();
        let even = bits * entries.data.len() <= 8 * total;
        let shifted = (even && Planes::pays(3, entries.rows, entries.columns, bits)).then(|| {
            let (planes, offset) = match entries.data.iter().all(|x| x.as_ubig().is_some()) {
                true => {
                    let count = bits.max(1).div_ceil(WIDE_BITS);
                    (Planes::cut(entries.view(), count, |x| x.as_sign_words().1), UBig::ZERO)
                }
                false => {
                    let (natural, offset) = shift(entries.view());
                    (Planes::of(natural.view()), offset)
                }
            };
            let mut sums = vec![IBig::ZERO; entries.columns];
            entries
                .iter_rows()
                .for_each(|row| sums.iter_mut().zip(row).for_each(|(sum, x)| *sum += x));
            (planes, offset, sums)
        });
        Self { entries, shifted }
    }

    /// a times this matrix.
    pub(crate) fn combine(&self, a: View<'_, IBig>) -> Matrix<IBig> {
        let short = Planes::pays(3, 4, 8, max_bits(a.entries()));
        let Some((planes, offset, column_sums)) = self.shifted.as_ref().filter(|_| short) else {
            return matrix::schoolbook(&Integers, a, self.entries.view());
        };
        let (natural, own_offset) = shift(a);
        let by_row: Vec<IBig> =
            natural.iter_rows().map(|row| (row.iter().sum::<UBig>() * offset).into()).collect();
        let by_column: Vec<IBig> =
            column_sums.iter().map(|sum| Integers.mul(sum, own_offset.as_ibig())).collect();
        Planes::of(natural.view()).mul(planes, |i, j, x| match offset.is_zero() {
            true => IBig::from(x) - &by_column[j],
            false => IBig::from(x) - &by_row[i] - &by_column[j],
        })
    }
}
