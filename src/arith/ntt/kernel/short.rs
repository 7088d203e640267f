//! The product of a matrix of short entries by another, with one fused multiply-add for each term.

use super::Lanes;
use super::wide::{View, add_narrow_product};

/// Terms in one sum of doubles.
const DEPTH: usize = 256;
/// Products of this many bits keep that sum below 2^53, where doubles are exact.
const PRODUCT_BITS: usize = 45;
/// A tile of this shape fills the sixteen registers of AVX2.
const ROWS: usize = 6;
const COLUMNS: usize = 8;

/// Whether the left entries are short enough that the right ones take at most two pieces, and there
/// are enough rows to pay for converting those.
pub(super) fn pays(rows: usize, [left, right]: [usize; 2]) -> bool {
    rows >= ROWS && left + right.div_ceil(2) <= PRODUCT_BITS
}

/// For x below 2^52. It compiles to vector instructions, which a cast does not.
#[inline(always)]
fn real(x: u64) -> f64 {
    const SHIFT: f64 = (1u64 << 52) as f64;
    f64::from_bits(x | SHIFT.to_bits()) - SHIFT
}

#[inline(always)]
fn tile(a: &[[f64; ROWS]], panel: &[[f64; COLUMNS]]) -> [[f64; COLUMNS]; ROWS] {
    let mut sums = [[0.0; COLUMNS]; ROWS];
    for (a, b) in a.iter().zip(panel) {
        for i in 0..ROWS {
            for j in 0..COLUMNS {
                sums[i][j] = a[i].mul_add(b[j], sums[i][j]);
            }
        }
    }
    sums
}

/// Adds a·b to `sum`, for entries of at most these bits, where that [`pays`].
#[inline(always)]
pub(super) fn add_short_product<L: Lanes>(
    lanes: L,
    a: View<'_, u64>,
    b: View<'_, u64>,
    bits: [usize; 2],
    sum: &mut [u128],
) {
    if !L::DOUBLES {
        return add_narrow_product(lanes, a, b, sum);
    }
    let (piece, depth) = (PRODUCT_BITS - bits[0], DEPTH.min(b.rows));
    let mut packed = vec![[0.0; ROWS]; depth * a.rows.div_ceil(ROWS)];
    let mut panel = vec![[0.0; COLUMNS]; depth];
    for top in (0..b.rows).step_by(DEPTH) {
        let count = DEPTH.min(b.rows - top);
        for i in 0..a.rows {
            for (to, x) in packed[i / ROWS * depth..].iter_mut().zip(&a.row(i)[top..top + count]) {
                to[i % ROWS] = real(*x);
            }
        }
        for left in (0..b.columns).step_by(COLUMNS) {
            // The places past the last row or column hold whatever was there, and their sums are dropped.
            let width = COLUMNS.min(b.columns - left);
            for shift in (0..bits[1]).step_by(piece) {
                let cut = |x: u64| real(x >> shift & ((1 << piece) - 1));
                for (to, k) in panel.iter_mut().zip(top..top + count) {
                    match b.row(k)[left..].first_chunk::<COLUMNS>() {
                        Some(from) => (0..COLUMNS).for_each(|j| to[j] = cut(from[j])),
                        None => (0..width).for_each(|j| to[j] = cut(b.row(k)[left + j])),
                    }
                }
                for (a, rows) in packed.chunks(depth).zip(sum.chunks_mut(ROWS * b.columns)) {
                    // Keeps the tile's stores whole, so that its sums stay in vectors.
                    let sums = std::hint::black_box(tile(a, &panel[..count]));
                    for (row, sums) in rows.chunks_mut(b.columns).zip(&sums) {
                        for (to, x) in row[left..left + width].iter_mut().zip(sums) {
                            *to += u128::from(*x as i64 as u64) << (shift % 64);
                        }
                    }
                }
            }
        }
    }
}
