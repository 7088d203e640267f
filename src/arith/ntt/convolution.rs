//! Integer convolutions, from transforms modulo up to four primes.
//!
//! A long coefficient is cut into words that are laid out `stride` slots apart (Kronecker
//! substitution), so the cost is quasi-linear in both the length and the size of the coefficients.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use dashu_int::{IBig, Sign, UBig};

use super::kernel::GRAIN;
use super::transform::{Buffer, NttPrime, Plan};
use crate::arith::int::word::Word;
use crate::runtime::interrupt::checkpoint;
use crate::runtime::parallel;

/// A coefficient that can be cut into words.
pub(crate) trait Packed: Sync {
    /// Writes words congruent to the coefficient's, in [0, 4p). A single slot takes a coefficient
    /// of two words whole.
    fn pack(&self, slots: &mut [u64], p: u64);
}

/// The four largest primes are within 2^36 of 2^50, so this lands in [0, 2p).
#[inline(always)]
fn shrink(word: u64, p: u64) -> u64 {
    word - (word >> 50) * p
}

/// As [`shrink`], for two words. Each round takes off 14 bits or more.
#[inline(always)]
fn shrink_pair(low: u64, high: u64, p: u64) -> u64 {
    let mut x = u128::from(high) << 64 | u128::from(low);
    while x >> 64 != 0 {
        x -= (x >> 50) * u128::from(p);
    }
    shrink(x as u64, p)
}

impl Packed for u64 {
    #[inline(always)]
    fn pack(&self, slots: &mut [u64], p: u64) {
        slots[0] = shrink(*self, p);
    }
}

impl Packed for UBig {
    fn pack(&self, slots: &mut [u64], p: u64) {
        self.as_ibig().pack(slots, p);
    }
}

/// The words of a natural number, the least first.
impl Packed for &[u64] {
    #[inline(always)]
    fn pack(&self, slots: &mut [u64], p: u64) {
        (Sign::Positive, *self).pack(slots, p);
    }
}

impl Packed for IBig {
    fn pack(&self, slots: &mut [u64], p: u64) {
        self.as_sign_words().pack(slots, p);
    }
}

impl Packed for (Sign, &[u64]) {
    #[inline(always)]
    fn pack(&self, slots: &mut [u64], p: u64) {
        let (sign, words) = *self;
        let signed = |x: u64| if sign == Sign::Negative { 2 * p - x } else { x };
        match (slots, words) {
            ([slot], &[low, high]) => *slot = signed(shrink_pair(low, high, p)),
            (slots, _) => {
                slots.iter_mut().zip(words).for_each(|(to, &x)| *to = signed(shrink(x, p)))
            }
        }
    }
}

/// How the coefficients of two operands go into the slots of a transform.
#[derive(Clone)]
pub(crate) struct Packing {
    stride: usize,
    /// Bits of the product of two coefficients, as far as it falls in one slot.
    slot_bits: usize,
    /// Bits of the whole product, if no coefficient has more than two words.
    pair_bits: Option<usize>,
    /// The tables, when the modulus is itself a transform prime and so needs no other.
    own: Option<Arc<Plan>>,
}

impl Packing {
    pub(crate) fn new(left_bits: usize, right_bits: usize) -> Self {
        let (left, right) = (left_bits.div_ceil(64).max(1), right_bits.div_ceil(64).max(1));
        let slot_bits = left_bits.min(64) + right_bits.min(64) + ceiling_log2(left.min(right));
        let pair_bits = (left.max(right) <= 2).then_some(left_bits + right_bits);
        Self { stride: left + right - 1, slot_bits, pair_bits, own: None }
    }

    pub(crate) fn own_prime(plan: Arc<Plan>) -> Self {
        Self { own: Some(plan), ..Self::new(50, 50) }
    }

    /// The slots of a coefficient, and how many primes hold a signed sum of this many products.
    pub(crate) fn layout(&self, terms: usize) -> (usize, usize) {
        // The product of k of the primes exceeds 2^(50k − 1); two more bits keep the sign certain.
        let primes = |bits: usize| (bits + ceiling_log2(terms) + 3).div_ceil(50);
        match self.pair_bits.map(primes) {
            _ if self.own.is_some() => (1, 1),
            // Just above a word, one slot with a fourth prime beats three slots.
            Some(whole @ ..=4) => (1, whole),
            _ => (self.stride, primes(self.slot_bits)),
        }
    }
}

fn ceiling_log2(n: usize) -> usize {
    n.next_power_of_two().ilog2() as usize
}

/// The values of a polynomial, modulo each prime.
pub(crate) struct Spectrum(Vec<Buffer>);

/// Transforms of one shape.
pub(crate) struct Convolver {
    plans: Vec<Arc<Plan>>,
    stride: usize,
    size: usize,
    points: usize,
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
        let size = (wanted.end.max(length - wanted.start) * stride).next_power_of_two().max(GRAIN);
        let points = (length * stride).next_multiple_of((size / 16).max(GRAIN)).min(size);
        let plans = match &packing.own {
            Some(plan) => {
                assert!(plan.size() >= size, "a transform prime is set up for its longest product");
                vec![plan.clone()]
            }
            None => (0..primes).map(|i| Plan::shared(i, size)).collect(),
        };
        Self { plans, stride, size, points }
    }

    fn cost(&self) -> usize {
        2 * self.points
    }

    fn pack<T: Packed>(&self, plan: &Plan, a: &[T]) -> Buffer {
        let (mut slots, p) = (Buffer::zeros(self.size), plan.ring.value());
        if self.stride == 1 {
            slots.chunks_exact_mut(1).zip(a).for_each(|(slot, x)| x.pack(slot, p));
        } else {
            slots.chunks_exact_mut(self.stride).zip(a).for_each(|(slots, x)| x.pack(slots, p));
        }
        slots
    }

    fn transform<T: Packed>(&self, plan: &Plan, a: &[T]) -> Buffer {
        debug_assert!(a.len() * self.stride <= self.size);
        let mut slots = self.pack(plan, a);
        plan.forward(&mut slots, a.len() * self.stride, self.points);
        slots
    }

    pub(crate) fn spectrum<T: Packed>(&self, a: &[T]) -> Spectrum {
        Spectrum(parallel::map(&self.plans, self.cost(), |plan| self.transform(plan, a)))
    }

    /// Transforms back what `values` gives for each prime: products of two spectra.
    fn finish(
        &self,
        wanted: Range<usize>,
        values: impl Fn(usize, &Plan) -> Buffer + Sync,
    ) -> Digits {
        checkpoint();
        let residues =
            parallel::map(self.plans.iter().enumerate(), 2 * self.cost(), |(i, plan)| {
                let mut values = values(i, plan);
                plan.inverse(&mut values, self.points);
                values
            });
        self.to_digits(residues, wanted)
    }

    pub(crate) fn product<T: Packed>(&self, a: &[T], b: &[T], wanted: Range<usize>) -> Digits {
        self.finish(wanted, |_, plan| {
            let mut left = self.transform(plan, a);
            if std::ptr::eq(a, b) {
                let mut square = Buffer::zeros(self.size);
                plan.multiply_add(&mut square[..self.points], &left, &left);
                return square;
            }
            plan.multiply(&mut left[..self.points], &self.transform(plan, b));
            left
        })
    }

    pub(crate) fn product_with<T: Packed>(
        &self,
        a: &[T],
        b: &Spectrum,
        wanted: Range<usize>,
    ) -> Digits {
        self.finish(wanted, |i, plan| {
            let mut left = self.transform(plan, a);
            plan.multiply(&mut left[..self.points], &b.0[i]);
            left
        })
    }

    pub(crate) fn sum_of_products(
        &self,
        pairs: &[(&Spectrum, &Spectrum)],
        wanted: Range<usize>,
    ) -> Digits {
        self.finish(wanted, |i, plan| {
            let mut sum = Buffer::zeros(self.size);
            // Each piece of the sum stays in the cache while all the pairs are added to it.
            for (piece, sum) in sum[..self.points].chunks_mut(2048).enumerate() {
                for (a, b) in pairs {
                    plan.multiply_add(sum, &a.0[i][2048 * piece..], &b.0[i][2048 * piece..]);
                }
            }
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
        let filled = a.len() * self.stride;
        let span = filled.next_multiple_of(GRAIN);
        let residues = parallel::map(&self.plans, 6 * self.cost(), |plan| {
            let (ring, mut weights) = (&plan.ring, Buffer::zeros(span));
            let set_weights = |weights: &mut [u64], base: u64| {
                let powers: Vec<u64> = (0..64).map(|k| ring.pow(base, k)).collect();
                let mut weight = plan.radix;
                for (slots, &step) in weights.chunks_exact_mut(self.stride).zip(steps) {
                    if step > 0 {
                        weight = ring.mul(weight, powers[usize::from(step)]);
                    }
                    slots.fill(weight);
                }
            };
            set_weights(&mut weights, ring.pow(base, ring.value() - 2));
            let [mut left, right] = [a, b].map(|operand| {
                let mut slots = self.pack(plan, operand);
                plan.multiply(&mut slots[..span], &weights);
                plan.forward(&mut slots, filled, self.points);
                slots
            });
            plan.multiply(&mut left[..self.points], &right);
            plan.inverse(&mut left, self.points);
            set_weights(&mut weights, base);
            plan.multiply(&mut left[..span], &weights);
            left
        });
        self.to_digits(residues, 0..a.len())
    }

    /// Garner's algorithm, which also takes off the factor size/R that the transforms leave.
    fn to_digits(&self, mut digits: Vec<Buffer>, wanted: Range<usize>) -> Digits {
        let slots = wanted.start * self.stride..wanted.end * self.stride;
        let span = slots.start / GRAIN * GRAIN..slots.end.next_multiple_of(GRAIN);
        for (i, plan) in self.plans.iter().enumerate() {
            let (ring, p) = (&plan.ring, plan.ring.value());
            let mut factor = ring.mul(plan.radix, p - (p >> self.size.ilog2()));
            let (lower, rest) = digits.split_at_mut(i);
            let digit = &mut rest[0][span.clone()];
            if i == 0 {
                plan.scale(digit, factor);
            }
            for (j, lower) in lower.iter().enumerate() {
                let inverse = prime_inverses()[i][j];
                plan.combine(
                    digit,
                    ring.mul(factor, inverse),
                    &lower[span.clone()],
                    ring.neg(inverse),
                );
                factor = 1;
            }
        }
        let primes = self.plans.iter().map(|plan| plan.ring.value()).collect();
        Digits { digits, primes, stride: self.stride, slots }
    }
}

/// Entry (i, j) is the inverse of prime j modulo prime i.
fn prime_inverses() -> &'static [[u64; 4]; 4] {
    static INVERSES: OnceLock<[[u64; 4]; 4]> = OnceLock::new();
    INVERSES.get_or_init(|| {
        let primes = [0, 1, 2, 3].map(|i| NttPrime::nth(i).p);
        primes.map(|p| primes.map(|other| Word::new(p).pow(other % p, p - 2)))
    })
}

/// The slots of a convolution in mixed radix: d0 + p0·(d1 + p1·(…)).
pub(crate) struct Digits {
    digits: Vec<Buffer>,
    primes: Vec<u64>,
    stride: usize,
    slots: Range<usize>,
}

impl Digits {
    /// The coefficients, which are non-negative and have one slot each, reduced in `ring`.
    pub(crate) fn to_words(&self, ring: &Word) -> Vec<u64> {
        let digit = |i: usize| &self.digits[i][self.slots.clone()];
        if self.primes == [ring.value()] {
            return digit(0).to_vec();
        }
        let mut place = [1; 4];
        for i in 1..self.primes.len() {
            place[i] = ring.mul(place[i - 1], ring.reduce(self.primes[i - 1]));
        }
        fn combine<const K: usize>(ring: &Word, digits: [&[u64]; K], place: [u64; 4]) -> Vec<u64> {
            let sum =
                |k: usize| (0..K).map(|i| u128::from(digits[i][k]) * u128::from(place[i])).sum();
            (0..digits[0].len()).map(|k| ring.reduce_short(sum(k))).collect()
        }
        match self.primes.len() {
            1 => combine(ring, [0].map(digit), place),
            2 => combine(ring, [0, 1].map(digit), place),
            3 => combine(ring, [0, 1, 2].map(digit), place),
            _ => combine(ring, [0, 1, 2, 3].map(digit), place),
        }
    }

    /// The signed value of a slot, in 256-bit two's complement.
    fn slot(&self, k: usize) -> [u64; 4] {
        let top = self.primes.len() - 1;
        let (digit, p) = (self.digits[top][k], self.primes[top]);
        let mut value =
            if digit > p / 2 { [digit.wrapping_sub(p), !0, !0, !0] } else { [digit, 0, 0, 0] };
        for i in (0..top).rev() {
            let mut carry = u128::from(self.digits[i][k]);
            for word in &mut value {
                carry += u128::from(*word) * u128::from(self.primes[i]);
                (*word, carry) = (carry as u64, carry >> 64);
            }
        }
        value
    }

    /// The coefficients as integers, each passed through `finish`.
    pub(crate) fn to_integers<T: Send>(&self, finish: impl Fn(IBig) -> T + Sync) -> Vec<T> {
        let batch = (4096 / self.stride).max(1) * self.stride;
        let batches = parallel::map(self.slots.clone().step_by(batch), 30 * batch, |start| {
            checkpoint();
            let mut words = Vec::with_capacity(self.stride + 4);
            let firsts = (start..self.slots.end.min(start + batch)).step_by(self.stride);
            firsts.map(|first| finish(self.coefficient(first, &mut words))).collect::<Vec<T>>()
        });
        batches.into_iter().flatten().collect()
    }

    /// The coefficients, which are not negative, in `width` words each. `reduce` gets the words of
    /// one, which it may overwrite, and the place for the result.
    pub(crate) fn to_flat(
        &self,
        width: usize,
        reduce: impl Fn(&mut Vec<u64>, &mut [u64]) + Sync,
    ) -> Vec<u64> {
        let mut flat = vec![0; self.slots.len() / self.stride * width];
        let batch = (4096 / self.stride).max(1);
        let batches = flat.chunks_mut(batch * width).enumerate();
        parallel::map(batches, 30 * batch * self.stride, |(i, places)| {
            checkpoint();
            let mut words = Vec::with_capacity(self.stride + 4);
            for (k, place) in places.chunks_exact_mut(width).enumerate() {
                self.words(self.slots.start + (i * batch + k) * self.stride, &mut words);
                reduce(&mut words, place);
            }
        });
        flat
    }

    /// The coefficient that starts at this slot, in two's complement.
    fn words(&self, first: usize, words: &mut Vec<u64>) {
        words.clear();
        let mut rest = [0u64; 4];
        for k in first..first + self.stride {
            let mut carry = 0;
            for (word, addend) in rest.iter_mut().zip(self.slot(k)) {
                carry += u128::from(*word) + u128::from(addend);
                (*word, carry) = (carry as u64, carry >> 64);
            }
            words.push(rest[0]);
            rest = [rest[1], rest[2], rest[3], (rest[3] as i64 >> 63) as u64];
        }
        words.extend(rest);
    }

    fn coefficient(&self, first: usize, words: &mut Vec<u64>) -> IBig {
        self.words(first, words);
        if words.last() == Some(&0) {
            let length = words.iter().rposition(|&word| word != 0).map_or(0, |top| top + 1);
            return UBig::from_words(&words[..length]).into();
        }
        words.iter_mut().for_each(|word| *word = !*word);
        !IBig::from(UBig::from_words(words))
    }
}
