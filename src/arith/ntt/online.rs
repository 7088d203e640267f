//! A product of two series, one of which becomes known a block at a time, as the product is found.

use std::ops::Range;

use super::buffer::Buffer;
use super::convolution::{Convolver, Digits, Packed, Spectrum};
use super::transform::Plan;

/// Values that are summed together when the first half is carried, so that they stay in the cache.
const STRIP: usize = 256;
/// Words between two transforms, which would otherwise compete for the same lines of the cache.
const GAP: usize = 72;

/// Step t takes block t of the one series, and gives what the blocks so far add to block t + 1 of the
/// product. That is the middle of Σ_j block_j·window_(t−j), where window i is the blocks i and i + 1
/// of the series that is known.
///
/// Only half of the transforms are kept. Halfway, all that the blocks so far add to the later sums
/// is found at once, and takes their places. The later windows are then no longer needed.
pub(crate) struct OnlineProduct<'a> {
    convolver: &'a Convolver,
    /// The length of a block.
    size: usize,
    /// For each prime, the transforms of half of the blocks, and then of half of the windows.
    rows: Vec<Buffer>,
    steps: usize,
    done: usize,
}

impl<'a> OnlineProduct<'a> {
    /// For series of this length, in two or more blocks of this size.
    pub(crate) fn new(convolver: &'a Convolver, size: usize, length: usize) -> Self {
        let steps = length.div_ceil(size) - 1;
        let mut product = Self { convolver, size, rows: Vec::new(), steps, done: 0 };
        let words = product.place(2 * product.half()).start;
        product.rows = convolver.plans.iter().map(|_| Buffer::new(words)).collect();
        product
    }

    fn half(&self) -> usize {
        self.steps.div_ceil(2)
    }

    fn window<'b, T>(&self, known: &'b [T], i: usize) -> &'b [T] {
        &known[i * self.size..known.len().min((i + 2) * self.size)]
    }

    /// Where a row has its transform i.
    fn place(&self, i: usize) -> Range<usize> {
        let span = self.convolver.shape.span();
        i * (span + GAP)..i * (span + GAP) + span
    }

    /// The transform of the first block, just after the first step.
    pub(crate) fn first_block(&self) -> Spectrum {
        debug_assert_eq!(self.done, 1);
        Spectrum(self.rows.iter().map(|row| Buffer::copy_of(&row[self.place(0)])).collect())
    }

    /// Takes a step. The places of the `known` series before those of this block are not read.
    pub(crate) fn next<T: Packed>(&mut self, block: &[T], known: &[T]) -> Digits {
        let wanted = self.size..self.window(known, self.done).len();
        let (mut rows, convolver, half) =
            (std::mem::take(&mut self.rows), self.convolver, self.half());
        let (is_late, t) = (self.done >= half, self.done % half);
        let digits = convolver.finish_with(rows.iter_mut(), wanted, |row, plan| {
            if self.done == half {
                self.carry(plan, row, known);
            }
            let mut sum = Buffer::new(convolver.shape.span());
            match is_late {
                true => sum.copy_from_slice(&row[self.place(t)]),
                false => {
                    convolver.evaluate(plan, self.window(known, t), &mut row[self.place(half + t)])
                }
            }
            convolver.evaluate(plan, block, &mut row[self.place(t)]);
            let pair = |j: usize| [j, half + t - j].map(|i| &row[self.place(i)]);
            let pairs: Vec<_> = (0..=t).map(pair).collect();
            plan.inverse(&mut sum, convolver.shape, &|at, values| {
                plan.ring.dot(values, is_late, &pairs, at);
            });
            sum
        });
        (self.rows, self.done) = (rows, self.done + 1);
        digits
    }

    /// Replaces block t by what the first half of the blocks adds to the sum t of the second half.
    fn carry<T: Packed>(&self, plan: &Plan, row: &mut [u64], known: &[T]) {
        let (half, points) = (self.half(), self.convolver.shape.points);
        let count = self.steps - half;
        let (mut later, mut sums) =
            (Buffer::new(self.place(count).start), Buffer::new(count * STRIP));
        for i in 0..count {
            self.convolver.evaluate(plan, self.window(known, half + i), &mut later[self.place(i)]);
        }
        for at in (0..points).step_by(STRIP) {
            let (length, mut pairs) = (STRIP.min(points - at), Vec::with_capacity(half));
            let window = |i: usize| match i.checked_sub(half) {
                Some(i) => &later[self.place(i)],
                None => &row[self.place(half + i)],
            };
            for (t, sum) in sums.chunks_mut(STRIP).enumerate() {
                pairs.clear();
                pairs.extend((0..half).map(|j| [&row[self.place(j)], window(half + t - j)]));
                plan.ring.dot(&mut sum[..length], false, &pairs, at);
            }
            for (t, sum) in sums.chunks(STRIP).enumerate() {
                row[self.place(t)][at..at + length].copy_from_slice(&sum[..length]);
            }
        }
    }
}
