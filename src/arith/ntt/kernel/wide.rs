//! The blocked product of matrices of 52-bit integers, with double-word results.
//!
//! Matrix products mod p^N, Chinese remaindering and decimal output all run on this one loop.

use std::ops::Range;

use super::Lanes;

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
#[inline(always)]
fn tile<L: Lanes, const ROWS: usize, const VECTORS: usize>(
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
                *sum = lanes.accumulate(*sum, a, lanes.load(&b[j * L::WIDTH..]));
            }
        }
    }
    for (i, sums) in sums.into_iter().enumerate() {
        for (to, part) in sum[i * stride..][..width].chunks_mut(L::WIDTH).zip(sums) {
            lanes.flush(part, panel.rows, to);
        }
    }
}

#[inline(always)]
fn tiled<L: Lanes, const ROWS: usize, const VECTORS: usize>(
    lanes: L,
    a: View<'_, u64>,
    b: View<'_, u64>,
    sum: &mut [u128],
) {
    #[repr(align(64))]
    struct Panel([u64; DEPTH * 32]);
    let mut packed = Panel([0; DEPTH * 32]);
    let full = VECTORS * L::WIDTH;
    for top in (0..b.rows).step_by(DEPTH) {
        let inner = top..b.rows.min(top + DEPTH);
        for left in (0..b.columns).step_by(full) {
            let width = full.min(b.columns - left);
            let mut panel = b.block(inner.clone(), left..left + width);
            if width < full || a.rows > ROWS {
                for k in 0..panel.rows {
                    packed.0[k * full..][..width].copy_from_slice(panel.row(k));
                }
                panel = View::new(&packed.0, panel.rows, full);
            }
            let mut row = 0;
            while row < a.rows {
                let to = (&mut sum[row * b.columns + left..], b.columns, width);
                let rest = a.block(row..a.rows, inner.clone());
                if rest.rows >= ROWS {
                    tile::<L, ROWS, VECTORS>(lanes, rest, panel, to);
                    row += ROWS;
                } else {
                    tile::<L, 1, VECTORS>(lanes, rest, panel, to);
                    row += 1;
                }
            }
        }
    }
}

/// Each tile shape fills its back end's registers.
#[inline(always)]
pub(super) fn add_product<L: Lanes>(
    lanes: L,
    _: u64,
    a: View<'_, u64>,
    b: View<'_, u64>,
    sum: &mut [u128],
) {
    debug_assert!(a.columns == b.rows && sum.len() == a.rows * b.columns);
    match L::WIDTH {
        8 => tiled::<L, 3, 4>(lanes, a, b, sum),
        4 => tiled::<L, 2, 2>(lanes, a, b, sum),
        _ => tiled::<L, 1, 4>(lanes, a, b, sum),
    }
}
