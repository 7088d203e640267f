//! The blocked product of matrices of 52-bit integers, with double-word results.
//!
//! Matrix products mod p^N, Chinese remaindering and decimal output all run on this one loop.

use std::ops::Range;

use super::Lanes;
use crate::arith::ntt::buffer::Buffer;

/// Rows of the right operand in one panel, which then stays in the first-level cache.
const DEPTH: usize = 128;

/// A borrowed block of a row-major matrix.
pub(crate) struct View<'a, T> {
    data: &'a [T],
    stride: usize,
    pub(crate) rows: usize,
    pub(crate) columns: usize,
}

impl<T> Clone for View<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for View<'_, T> {}

impl<'a, T> View<'a, T> {
    pub(crate) fn new(data: &'a [T], rows: usize, columns: usize) -> Self {
        Self { data: &data[..rows * columns], stride: columns, rows, columns }
    }

    #[inline(always)]
    pub(crate) fn row(self, i: usize) -> &'a [T] {
        &self.data[i * self.stride..][..self.columns]
    }

    #[inline(always)]
    pub(crate) fn block(self, rows: Range<usize>, columns: Range<usize>) -> Self {
        let start = (rows.start * self.stride + columns.start).min(self.data.len());
        Self {
            data: &self.data[start..],
            stride: self.stride,
            rows: rows.len(),
            columns: columns.len(),
        }
    }

    pub(crate) fn entries(self) -> impl Iterator<Item = &'a T> {
        (0..self.rows).flat_map(move |i| self.row(i))
    }
}

/// Adds `ROWS` rows of a·panel to `sum`, whose rows are `stride` apart and have `width` places.
///
/// The panel has rows of `VECTORS` vectors. Both operands hold what [`Lanes::digits`] gives.
#[inline(always)]
fn tile<L: Lanes, const ROWS: usize, const VECTORS: usize, const NARROW: bool>(
    lanes: L,
    a: View<'_, u64>,
    panel: View<'_, u64>,
    (sum, stride, width): (&mut [u128], usize, usize),
) {
    let mut rows = [a.row(0); ROWS];
    for (i, row) in rows.iter_mut().enumerate() {
        *row = &a.row(i)[..panel.rows];
    }
    let mut sums = [[lanes.empty_sum(); VECTORS]; ROWS];
    for k in 0..panel.rows {
        let b = &panel.data[k * panel.stride..][..VECTORS * L::WIDTH];
        for (sums, row) in sums.iter_mut().zip(rows) {
            let a = lanes.splat(row[k]);
            for (j, sum) in sums.iter_mut().enumerate() {
                *sum = lanes.accumulate::<NARROW>(*sum, a, lanes.load(&b[j * L::WIDTH..]));
            }
        }
    }
    for (i, sums) in sums.into_iter().enumerate() {
        for (to, part) in sum[i * stride..][..width].chunks_mut(L::WIDTH).zip(sums) {
            lanes.flush::<NARROW>(part, panel.rows, to);
        }
    }
}

/// Copies `from` to rows that are `stride` apart, in the form that [`Lanes::accumulate`] takes.
#[inline(always)]
fn pack<'a, L: Lanes>(
    lanes: L,
    from: View<'_, u64>,
    to: &'a mut [u64],
    stride: usize,
) -> View<'a, u64> {
    let whole = from.columns / L::WIDTH * L::WIDTH;
    for k in 0..from.rows {
        let (from, to) = (from.row(k), &mut to[k * stride..][..stride]);
        for (from, to) in from.chunks_exact(L::WIDTH).zip(to.chunks_exact_mut(L::WIDTH)) {
            lanes.store(to, lanes.digits(lanes.load(from)));
        }
        for (from, to) in from[whole..].iter().zip(&mut to[whole..]) {
            *to = L::digit(*from);
        }
    }
    View::new(to, from.rows, stride)
}

#[inline(always)]
fn tiled<L: Lanes, const ROWS: usize, const VECTORS: usize, const NARROW: bool>(
    lanes: L,
    a: View<'_, u64>,
    b: View<'_, u64>,
    sum: &mut [u128],
) {
    let (full, depth) = (VECTORS * L::WIDTH, DEPTH.min(b.rows));
    let mut space = Buffer::new(depth * (full + if L::DOUBLES { a.rows } else { 0 }));
    let (panel_space, rows_space) = space.split_at_mut(depth * full);
    for top in (0..b.rows).step_by(DEPTH) {
        let inner = top..b.rows.min(top + DEPTH);
        let mut a = a.block(0..a.rows, inner.clone());
        if L::DOUBLES {
            a = pack(lanes, a, rows_space, inner.len());
        }
        for left in (0..b.columns).step_by(full) {
            // The lanes past `width` hold whatever was there, and their sums are dropped.
            let width = full.min(b.columns - left);
            let mut panel = b.block(inner.clone(), left..left + width);
            // Tables of powers are triangular, and their zeros are not worth multiplying.
            let mut skipped = 0;
            while skipped < panel.rows && is_zero(panel.row(skipped)) {
                skipped += 1;
            }
            if skipped == panel.rows {
                continue;
            }
            panel = panel.block(skipped..panel.rows, 0..width);
            if L::DOUBLES || width < full || a.rows > ROWS {
                panel = pack(lanes, panel, panel_space, full);
            }
            let mut row = 0;
            while row < a.rows {
                let to = (&mut sum[row * b.columns + left..], b.columns, width);
                let rest = a.block(row..a.rows, skipped..inner.len());
                if rest.rows >= ROWS {
                    tile::<L, ROWS, VECTORS, NARROW>(lanes, rest, panel, to);
                    row += ROWS;
                } else {
                    tile::<L, 1, VECTORS, NARROW>(lanes, rest, panel, to);
                    row += 1;
                }
            }
        }
    }
}

fn is_zero(row: &[u64]) -> bool {
    row.iter().all(|&x| x == 0)
}

/// Each tile shape fills its back end's registers.
#[inline(always)]
fn product<L: Lanes, const NARROW: bool>(
    lanes: L,
    a: View<'_, u64>,
    b: View<'_, u64>,
    sum: &mut [u128],
) {
    debug_assert!(a.columns == b.rows && sum.len() == a.rows * b.columns);
    match L::WIDTH {
        8 => tiled::<L, 3, 4, NARROW>(lanes, a, b, sum),
        4 => tiled::<L, 2, 2, NARROW>(lanes, a, b, sum),
        _ => tiled::<L, 1, 4, NARROW>(lanes, a, b, sum),
    }
}

#[inline(always)]
pub(super) fn add_product<L: Lanes>(
    lanes: L,
    a: View<'_, u64>,
    b: View<'_, u64>,
    sum: &mut [u128],
) {
    product::<L, false>(lanes, a, b, sum);
}

#[inline(always)]
pub(super) fn add_narrow_product<L: Lanes>(
    lanes: L,
    a: View<'_, u64>,
    b: View<'_, u64>,
    sum: &mut [u128],
) {
    product::<L, true>(lanes, a, b, sum);
}
