//! Integer convolutions, from transforms modulo a few primes.

use std::ops::Range;
use std::sync::Arc;

use super::buffer::Buffer;
pub(crate) use super::digits::Digits;
use super::kernel::{GRAIN, WIDEST};
use super::packing::pack;
pub(crate) use super::packing::{Packed, Packing};
use super::transform::{Plan, Shape};
use crate::runtime::interrupt::checkpoint;
use crate::runtime::parallel;

/// The values of a polynomial modulo each prime, as multipliers.
pub(crate) struct Spectrum(pub(super) Vec<Buffer>);

/// Transforms of one shape.
pub(crate) struct Convolver {
    pub(super) plans: Vec<Arc<Plan>>,
    /// The most bits of a coefficient.
    bits: usize,
    stride: usize,
    pub(super) shape: Shape,
}

impl Convolver {
    /// For the coefficients `wanted` of products of this `length`, each a sum of `terms` products.
    /// The top of a product wraps round onto unwanted low coefficients when that is shorter.
    pub(crate) fn new(
        packing: &Packing,
        length: usize,
        wanted: &Range<usize>,
        terms: usize,
    ) -> Self {
        let (stride, primes) = packing.layout(terms);
        let cycle = (wanted.end.max(length - wanted.start) * stride).next_power_of_two();
        let shape = Shape::new(cycle.min(length.max(wanted.end) * stride));
        let plans = match &packing.own {
            Some(plan) => {
                let fits = plan.points() >= shape.points;
                assert!(fits, "a transform prime is set up for its longest product");
                vec![plan.clone()]
            }
            None => Plan::shared(primes, shape.points),
        };
        Self { plans, bits: packing.bits(), stride, shape }
    }

    /// The nanoseconds of one transform, roughly.
    fn cost(&self) -> usize {
        2 * self.shape.points
    }

    fn pack<T: Packed>(&self, plan: &Plan, a: &[T]) -> (Buffer, usize) {
        debug_assert!(a.len() * self.stride <= self.shape.points);
        let mut slots = Buffer::new(self.shape.span());
        let filled = pack(&plan.ring, &mut slots, a, (self.bits, self.stride));
        (slots, filled)
    }

    fn transform<T: Packed>(&self, plan: &Plan, a: &[T]) -> Buffer {
        let (mut slots, filled) = self.pack(plan, a);
        plan.forward(&mut slots, filled, self.shape, &|_, _| ());
        slots
    }

    /// Writes the values of a, as multipliers.
    pub(super) fn evaluate<T: Packed>(&self, plan: &Plan, a: &[T], slots: &mut [u64]) {
        debug_assert!(a.len() * self.stride <= self.shape.points);
        let filled = pack(&plan.ring, slots, a, (self.bits, self.stride));
        plan.forward(slots, filled, self.shape, &|_, values| plan.ring.reduce(values));
    }

    pub(crate) fn spectrum<T: Packed>(&self, a: &[T]) -> Spectrum {
        Spectrum(parallel::map(&self.plans, self.cost(), |plan| {
            let mut slots = Buffer::new(self.shape.span());
            self.evaluate(plan, a, &mut slots);
            slots
        }))
    }

    /// Collects the coefficients that `product` gives for each prime, by its number.
    fn finish(
        &self,
        wanted: Range<usize>,
        product: impl Fn(usize, &Plan) -> Buffer + Sync,
    ) -> Digits {
        self.finish_with(0..self.plans.len(), wanted, product)
    }

    /// As [`Self::finish`], where each prime has one of the `items`.
    pub(super) fn finish_with<I: ExactSizeIterator + Send>(
        &self,
        items: I,
        wanted: Range<usize>,
        product: impl Fn(I::Item, &Plan) -> Buffer + Sync,
    ) -> Digits {
        checkpoint();
        let residues = parallel::map(items.zip(&self.plans), 3 * self.cost(), |(item, plan)| {
            (plan.ring, product(item, plan))
        });
        Digits::new(residues, self.shape.scale_bits(), self.stride, wanted)
    }

    /// The coefficients of the product of two polynomials with these values.
    fn multiply(&self, plan: &Plan, mut left: Buffer, right: &[u64]) -> Buffer {
        plan.inverse(&mut left, self.shape, &|at, values| plan.ring.multiply(values, &right[at..]));
        left
    }

    pub(crate) fn product<T: Packed>(&self, a: &[T], b: &[T], wanted: Range<usize>) -> Digits {
        self.finish(wanted, |_, plan| {
            let mut left = self.transform(plan, a);
            if std::ptr::eq(a, b) {
                plan.inverse(&mut left, self.shape, &|_, values| plan.ring.square(values));
                return left;
            }
            self.multiply(plan, left, &self.transform(plan, b))
        })
    }

    pub(crate) fn product_with<T: Packed>(
        &self,
        a: &[T],
        b: &Spectrum,
        wanted: Range<usize>,
    ) -> Digits {
        self.finish(wanted, |i, plan| self.multiply(plan, self.transform(plan, a), &b.0[i]))
    }

    pub(crate) fn sum_of_products(
        &self,
        pairs: &[(&Spectrum, &Spectrum)],
        wanted: Range<usize>,
    ) -> Digits {
        self.finish(wanted, |i, plan| {
            let pairs: Vec<_> = pairs.iter().map(|(a, b)| [&a.0[i][..], &b.0[i][..]]).collect();
            let mut sum = Buffer::new(self.shape.span());
            plan.inverse(&mut sum, self.shape, &|at, values| {
                plan.ring.dot(values, false, &pairs, at)
            });
            sum
        })
    }

    /// The values of Σ_k a_k·x^k/base^(w_k), where w_k − w_(k−1) is `steps[k]`, and w_0 = 0.
    pub(crate) fn weighted_spectrum<T: Packed>(
        &self,
        a: &[T],
        base: u64,
        steps: &[u8],
    ) -> Spectrum {
        Spectrum(parallel::map(&self.plans, self.cost(), |plan| {
            self.weighted_transform(plan, a, base, steps)
        }))
    }

    /// Σ_j base^(w_k − w_j − w_(k−j))·a_j·b_(k−j), given the weighted spectrum of a. The exponents
    /// must be non-negative, and counted in `terms`.
    ///
    /// b and its `steps` may start anywhere in a longer series. `wanted` counts from there too.
    pub(crate) fn weighted_product<T: Packed>(
        &self,
        a: &Spectrum,
        b: &[T],
        (base, steps): (u64, &[u8]),
        wanted: Range<usize>,
    ) -> Digits {
        self.finish(wanted.clone(), |i, plan| {
            let mut product =
                self.multiply(plan, self.weighted_transform(plan, b, base, steps), &a.0[i]);
            self.weigh(plan, &mut product, base, &steps[..wanted.end]);
            product
        })
    }

    fn weighted_transform<T: Packed>(
        &self,
        plan: &Plan,
        a: &[T],
        base: u64,
        steps: &[u8],
    ) -> Buffer {
        let (mut slots, filled) = self.pack(plan, a);
        let inverse = plan.ring.word.inverse(base).expect("the base is below the prime");
        self.weigh(plan, &mut slots, inverse, &steps[..a.len()]);
        plan.forward(&mut slots, filled, self.shape, &|_, _| ());
        slots
    }

    /// Multiplies coefficient k by the base to the sum of the steps up to k, a few grains at a time.
    fn weigh(&self, plan: &Plan, slots: &mut [u64], base: u64, steps: &[u8]) {
        let (ring, word, piece) = (&plan.ring, &plan.ring.word, GRAIN * (8 / self.stride).max(1));
        // The steps of a piece add up to the valuation of a product of consecutive integers.
        let count = (piece.min(steps.len()) + 32).next_multiple_of(WIDEST);
        let powers = std::iter::successors(Some(ring.radix), |x| Some(word.mul(*x, base)));
        let (mut powers, mut start) = (Vec::from_iter(powers.take(count)), ring.radix);
        ring.enter(&mut powers);
        let length = piece.min(steps.len().next_multiple_of(GRAIN)) * self.stride;
        let (mut relative, mut weights) = (Buffer::new(length), Buffer::new(length));
        for (steps, slots) in steps.chunks(piece).zip(slots.chunks_mut(piece * self.stride)) {
            let (mut sum, used) = (0, steps.len() * self.stride);
            let mut next = |step: u8| {
                sum += usize::from(step);
                powers[sum]
            };
            match self.stride {
                1 => relative.iter_mut().zip(steps).for_each(|(to, step)| *to = next(*step)),
                n => relative.chunks_mut(n).zip(steps).for_each(|(to, step)| to.fill(next(*step))),
            }
            let relative = &mut relative[..used.next_multiple_of(GRAIN)];
            relative[used..].fill(0);
            ring.scale(&mut weights, relative, start);
            ring.multiply(slots, &weights[..relative.len()]);
            start = word.mul(start, word.pow(base, sum as u64));
        }
    }
}
