//! Integer convolutions, from transforms modulo a few primes.

use std::ops::Range;
use std::sync::Arc;

use super::buffer::Buffer;
pub(crate) use super::digits::Digits;
use super::kernel::GRAIN;
use super::packing::pack;
pub(crate) use super::packing::{Packed, Packing};
use super::transform::{Plan, Shape};
use crate::runtime::interrupt::checkpoint;
use crate::runtime::parallel;

/// The values of a polynomial modulo each prime, as multipliers.
pub(crate) struct Spectrum(Vec<Buffer>);

/// Transforms of one shape.
pub(crate) struct Convolver {
    plans: Vec<Arc<Plan>>,
    /// The most bits of a coefficient.
    bits: usize,
    stride: usize,
    shape: Shape,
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

    pub(crate) fn spectrum<T: Packed>(&self, a: &[T]) -> Spectrum {
        Spectrum(parallel::map(&self.plans, self.cost(), |plan| {
            let (mut slots, filled) = self.pack(plan, a);
            plan.forward(&mut slots, filled, self.shape, &|_, values| plan.ring.reduce(values));
            slots
        }))
    }

    /// Collects the coefficients that `product` gives for each prime.
    fn finish(
        &self,
        wanted: Range<usize>,
        product: impl Fn(usize, &Plan) -> Buffer + Sync,
    ) -> Digits {
        checkpoint();
        let residues =
            parallel::map(self.plans.iter().enumerate(), 3 * self.cost(), |(i, plan)| {
                (plan.ring, product(i, plan))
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
            plan.inverse(&mut sum, self.shape, &|at, values| plan.ring.dot(values, &pairs, at));
            sum
        })
    }

    /// Σ_j base^(w_k − w_j − w_(k−j))·a_j·b_(k−j) for each k below the common length, where
    /// w_k − w_(k−1) is `steps[k]`. The exponents must be non-negative, and counted in `terms`.
    pub(crate) fn weighted_product<T: Packed>(
        &self,
        a: &[T],
        b: &[T],
        base: u64,
        steps: &[u8],
    ) -> Digits {
        self.finish(0..a.len(), |_, plan| {
            let (ring, word) = (&plan.ring, &plan.ring.word);
            // Multiplies coefficient k of each row by base^(w_k), a few grains at a time.
            let weigh = |rows: &mut [&mut Buffer], base: u64| {
                let powers: Vec<u64> = (0..64).map(|k| word.pow(base, k)).collect();
                let (mut weight, piece) = (ring.radix, GRAIN * (16 / self.stride).max(1));
                let mut weights =
                    Buffer::new(piece.min(a.len().next_multiple_of(GRAIN)) * self.stride);
                for (i, steps) in steps[..a.len()].chunks(piece).enumerate() {
                    for (slots, &step) in weights.chunks_exact_mut(self.stride).zip(steps) {
                        if step > 0 {
                            weight = word.mul(weight, powers[usize::from(step)]);
                        }
                        slots.fill(weight);
                    }
                    let used = steps.len() * self.stride;
                    let weights = &mut weights[..used.next_multiple_of(GRAIN)];
                    weights[used..].fill(0);
                    ring.enter(weights);
                    for row in rows.iter_mut() {
                        ring.multiply(&mut row[i * piece * self.stride..], weights);
                    }
                }
            };
            let ((mut left, filled), (mut right, _)) = (self.pack(plan, a), self.pack(plan, b));
            weigh(&mut [&mut left, &mut right], word.pow(base, word.value() - 2));
            plan.forward(&mut left, filled, self.shape, &|_, _| ());
            plan.forward(&mut right, filled, self.shape, &|_, _| ());
            let mut product = self.multiply(plan, left, &right);
            weigh(&mut [&mut product], base);
            product
        })
    }
}
