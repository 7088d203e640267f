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
                let pairs = entries.iter_mut().zip(sums);
                if 2 * ring.bits() + b.rows.ilog2() as usize >= 63 {
                    return pairs.for_each(|(entry, sum)| *entry = ring.reduce_wide(sum));
                }
                // A sum is below 2^63, so this quotient is short by 1 at most.
                let (m, reciprocal) = (ring.value(), u128::from(u64::MAX / ring.value()));
                for (entry, sum) in pairs.map(|(entry, sum)| (entry, sum as u64)) {
                    let rest = sum - ((u128::from(sum) * reciprocal) >> 64) as u64 * m;
                    *entry = rest.min(rest.wrapping_sub(m));
                }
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
pub(crate) enum IntegerMatrix {
    Plain(Matrix<IBig>),
    /// The entries plus an offset that makes them natural, that offset, and the column sums.
    Shifted(Planes, UBig, Vec<IBig>),
}

/// Rows of this width plus an offset that makes them all natural, and that offset.
fn shift(width: usize, rows: &[&[IBig]], bits: usize) -> (Planes, UBig) {
    let signed = rows.iter().any(|row| row.iter().any(|x| x.as_ubig().is_none()));
    let offset = if signed { UBig::ONE << bits } else { UBig::ZERO };
    let count = (bits + usize::from(signed)).max(1).div_ceil(WIDE_BITS);
    let mut planes = vec![Matrix::zeros(rows.len(), width); count];
    for (i, row) in rows.iter().enumerate() {
        for (j, x) in row.iter().chain(std::iter::repeat(&IBig::ZERO)).take(width).enumerate() {
            if count == 1 {
                let x = i64::try_from(x).expect("it has one digit") + (i64::from(signed) << bits);
                planes[0].data[i * width + j] = x as u64;
                continue;
            }
            let shifted = signed.then(|| x + offset.as_ibig());
            let words = shifted.as_ref().unwrap_or(x).as_sign_words().1;
            planes
                .iter_mut()
                .enumerate()
                .for_each(|(k, to)| to.data[i * width + j] = digit(words, k));
        }
    }
    (Planes(planes), offset)
}

impl Planes {
    /// The sum of the entries at each list of places.
    fn sums<I: Iterator<Item = usize>>(
        &self,
        count: usize,
        places: impl Fn(usize) -> I,
    ) -> Vec<UBig> {
        let mut words = Vec::new();
        let sum = |k| {
            let sum = |plane: &Matrix<u64>| places(k).map(|at| u128::from(plane.data[at])).sum();
            assemble(self.0.iter().map(sum), &mut words)
        };
        (0..count).map(sum).collect()
    }
}

impl IntegerMatrix {
    pub(crate) fn new(entries: Matrix<IBig>) -> Self {
        Self::of_rows(entries.columns, &entries.iter_rows().collect::<Vec<_>>())
    }

    /// Short rows are filled with zeros.
    pub(crate) fn of_rows(width: usize, rows: &[&[IBig]]) -> Self {
        let lengths = rows.iter().flat_map(|row| row.iter().map(crate::arith::int::bits));
        let (bits, total) = lengths.fold((0, 0), |(most, total), own| (own.max(most), total + own));
        // One long entry would make every plane as large as the matrix.
        let count = rows.len() * width;
        if bits * count > 8 * (total + 64 * count) || !Planes::pays(3, rows.len(), width, bits) {
            return Self::Plain(Matrix::from_rows(width, rows));
        }
        let (planes, offset) = shift(width, rows, bits);
        let added = IBig::from(&offset * rows.len());
        let sums = planes.sums(width, |j| (j..count).step_by(width));
        Self::Shifted(planes, offset, sums.into_iter().map(|sum| sum - &added).collect())
    }

    /// a times this matrix.
    pub(crate) fn combine(&self, a: View<'_, IBig>) -> Matrix<IBig> {
        let (planes, offset, column_sums) = match self {
            Self::Plain(entries) => return matrix::schoolbook(&Integers, a, entries.view()),
            Self::Shifted(planes, offset, column_sums) => (planes, offset, column_sums),
        };
        let (bits, Matrix { rows, columns, .. }) = (max_bits(a.entries()), &planes.0[0]);
        if !Planes::pays(3, 4, 8, bits) {
            let shifted = planes.sums(rows * columns, std::iter::once).into_iter();
            let data: Vec<_> = shifted.map(|x| x - offset.as_ibig()).collect();
            return matrix::schoolbook(&Integers, a, View::new(&data, *rows, *columns));
        }
        let (natural, own_offset) =
            shift(a.columns, &Vec::from_iter((0..a.rows).map(|i| a.row(i))), bits);
        let by_row = natural.sums(a.rows, |i| i * a.columns..(i + 1) * a.columns);
        let by_row: Vec<IBig> = by_row.into_iter().map(|sum| (sum * offset).into()).collect();
        let by_column: Vec<IBig> =
            column_sums.iter().map(|sum| Integers.mul(sum, own_offset.as_ibig())).collect();
        let short =
            |all: &[IBig]| all.iter().map(|x| i128::try_from(x).ok()).collect::<Option<Vec<_>>>();
        if let ([_], [_], Some(by_row), Some(by_column)) =
            (&natural.0[..], &planes.0[..], short(&by_row), short(&by_column))
        {
            return natural.bands(planes, |top, sums, entries| {
                let rows = entries.chunks_mut(*columns).zip(sums.chunks(*columns));
                for ((row, sums), own) in rows.zip(&by_row[top..]) {
                    for ((entry, &sum), other) in row.iter_mut().zip(sums).zip(&by_column) {
                        *entry = (sum as i128 - own - other).into();
                    }
                }
            });
        }
        natural.mul(planes, |i, j, x| IBig::from(x) - &by_row[i] - &by_column[j])
    }
}
