//! From the residues that the transforms leave to the coefficients, by Garner's algorithm.
//!
//! A slot is written in mixed radix, d0 + p0·(d1 + p1·(…)). The digits are found a piece at a time,
//! and used while they are in the cache.

use std::ops::Range;
use std::sync::OnceLock;

use dashu_int::{IBig, UBig};

use super::buffer::Buffer;
use super::kernel::{self, Kernel, LaneRing, WIDEST};
use super::transform::{NttPrime, SHARED_PRIMES};
use crate::arith::int::word::Word;
use crate::runtime::interrupt::checkpoint;
use crate::runtime::parallel;

/// Slots in one piece.
const PIECE: usize = 512;
/// Slots in one thread's share.
const BATCH: usize = 4096;
/// From this many coefficients, vectors reduce them faster than words do, set-up included.
const REDUCE_IN_LANES: usize = 32;

/// Evaluates `$body` with the constant `$count` set to the number of primes.
macro_rules! with_count {
    ($primes:expr, |$count:ident| $body:expr) => {
        with_count!($primes, $count, $body, 1 2 3 4 5 6 7 8)
    };
    ($primes:expr, $count:ident, $body:expr, $($k:literal)*) => {
        match $primes {
            $($k => {
                const $count: usize = $k;
                $body
            })*
            _ => unreachable!("a convolution has one to {SHARED_PRIMES} primes"),
        }
    };
}

/// Digit i is Σ_j weights[j]·d_j over j < i, plus weights[i] times the residue modulo prime i.
fn garner_weights(ring: &LaneRing, i: usize) -> [u64; SHARED_PRIMES] {
    static WEIGHTS: [OnceLock<[u64; SHARED_PRIMES]>; SHARED_PRIMES] =
        [const { OnceLock::new() }; SHARED_PRIMES];
    if i == 0 {
        return [1; SHARED_PRIMES];
    }
    *WEIGHTS[i].get_or_init(|| {
        let (word, mut weights, mut inverse) = (&ring.word, [0; SHARED_PRIMES], 1);
        for j in (0..i).rev() {
            let prime = word.inverse(word.reduce(NttPrime::nth(j).p));
            inverse = word.mul(inverse, prime.expect("the primes are distinct"));
            weights[j] = word.neg(inverse);
        }
        weights[i] = inverse;
        weights
    })
}

/// The slots of a convolution modulo one prime.
struct Residues {
    ring: LaneRing,
    slots: Buffer,
    /// The weights of Garner's algorithm, as factors.
    factors: [u64; SHARED_PRIMES],
}

/// The coefficients of a convolution.
pub(crate) struct Digits {
    residues: Vec<Residues>,
    stride: usize,
    slots: Range<usize>,
}

impl Digits {
    /// The coefficients `wanted`, from loose residues that are too large by 2^scale_bits/R.
    pub(super) fn new(
        residues: Vec<(LaneRing, Buffer)>,
        scale_bits: u32,
        stride: usize,
        wanted: Range<usize>,
    ) -> Self {
        let prepare = |(i, (ring, slots)): (usize, (LaneRing, Buffer))| {
            let (mut factors, p) = (garner_weights(&ring, i), ring.word.value());
            factors[i] = ring.word.mul(factors[i], ring.factor(p - (p >> scale_bits)));
            factors[..=i].iter_mut().for_each(|weight| *weight = ring.factor(*weight));
            Residues { ring, slots, factors }
        };
        let residues = residues.into_iter().enumerate().map(prepare).collect();
        Self { residues, stride, slots: wanted.start * stride..wanted.end * stride }
    }

    fn primes<const K: usize>(&self) -> [u64; K] {
        std::array::from_fn(|i| self.residues[i].ring.word.value())
    }

    /// Calls `visit` for each piece of these slots, with rows of digits, a spare row of the same
    /// length, and the part of them that is meant.
    fn pieces<const K: usize>(
        &self,
        slots: Range<usize>,
        mut visit: impl FnMut([&[u64]; K], &mut [u64], Range<usize>),
    ) {
        let (first, end) = (slots.start / WIDEST * WIDEST, slots.end.next_multiple_of(WIDEST));
        let mut space = Buffer::new((K + 1) * PIECE);
        for start in (first..end).step_by(PIECE) {
            let length = PIECE.min(end - start);
            let (spare, rows) = space.split_at_mut(length);
            let mut digits = [(&[][..], 0); K];
            for (i, (own, row)) in self.residues.iter().zip(rows.chunks_mut(length)).enumerate() {
                digits.iter_mut().zip(own.factors).for_each(|(digit, factor)| digit.1 = factor);
                own.ring.leave(row, Some((&own.slots[start..], own.factors[i])), &digits[..i]);
                digits[i].0 = row;
            }
            let part = slots.start.saturating_sub(start)..length.min(slots.end - start);
            visit(digits.map(|(row, _)| row), spare, part);
        }
    }

    /// The coefficients, which are non-negative and have one slot each, reduced in `ring`.
    pub(crate) fn to_words(&self, ring: &Word) -> Vec<u64> {
        match self.residues.len() {
            1 => self.reduced::<1>(ring),
            2 => self.reduced::<2>(ring),
            3 => self.reduced::<3>(ring),
            _ => self.reduced::<4>(ring),
        }
    }

    fn reduced<const K: usize>(&self, ring: &Word) -> Vec<u64> {
        assert!(self.residues.len() == K && self.stride == 1, "products of words take one slot");
        let (primes, m, slots) = (self.primes::<K>(), ring.value(), self.slots.clone());
        let mut words = kernel::with_capacity(slots.len());
        if primes[..] == [m] {
            self.pieces::<1>(slots, |[digits], _, part| words.extend_from_slice(&digits[part]));
            return words;
        }
        let mut places = [1; K];
        (1..K).for_each(|i| places[i] = ring.mul(places[i - 1], ring.reduce(primes[i - 1])));
        let kernel = Some(Kernel::current()).filter(|_| slots.len() >= REDUCE_IN_LANES);
        let lanes =
            kernel.filter(|kernel| kernel.width() > 1).and_then(|k| LaneRing::new(k, *ring));
        if let Some(lanes) = &lanes {
            places = places.map(|place| lanes.factor(place));
        }
        self.pieces::<K>(slots, |digits, spare, part| {
            if let Some(lanes) = &lanes {
                lanes.leave(
                    spare,
                    None,
                    &std::array::from_fn::<_, K, _>(|i| (digits[i], places[i])),
                );
                return words.extend_from_slice(&spare[part]);
            }
            let (digits, ring) = (digits.map(|row| &row[part.clone()]), *ring);
            if m.is_power_of_two() {
                let term = |k: usize, i: usize| digits[i][k].wrapping_mul(places[i]);
                let sum =
                    |k: usize| (1..K).fold(digits[0][k], |sum, i| sum.wrapping_add(term(k, i)));
                words.extend((0..part.len()).map(|k| sum(k) & (m - 1)));
            } else {
                let term = |k: usize, i: usize| u128::from(digits[i][k]) * u128::from(places[i]);
                let sum =
                    |k: usize| (1..K).fold(digits[0][k].into(), |sum: u128, i| sum + term(k, i));
                words.extend((0..part.len()).map(|k| ring.div_rem_short(sum(k)).1));
            }
        });
        words
    }

    /// The coefficients as integers, each passed through `finish`.
    pub(crate) fn to_integers<T: Send>(&self, finish: impl Fn(IBig) -> T + Sync) -> Vec<T> {
        let batch = (BATCH / self.stride).max(1) * self.stride;
        let mut batches = parallel::map(self.slots.clone().step_by(batch), 20 * batch, |start| {
            let slots = start..self.slots.end.min(start + batch);
            let mut found = Vec::with_capacity(slots.len() / self.stride);
            self.coefficients(slots, &mut |words| found.push(finish(integer(words))));
            found
        });
        if batches.len() == 1 {
            return batches.swap_remove(0);
        }
        let mut all = Vec::with_capacity(self.slots.len() / self.stride);
        batches.into_iter().for_each(|batch| all.extend(batch));
        all
    }

    /// The coefficients, which are not negative, in `width` words each. `reduce` gets the words of
    /// one, which it may overwrite, and the place for the result.
    pub(crate) fn to_flat(
        &self,
        width: usize,
        reduce: impl Fn(&mut Vec<u64>, &mut [u64]) + Sync,
    ) -> Vec<u64> {
        let length = self.slots.len() / self.stride * width;
        let mut flat = kernel::with_capacity(length);
        flat.resize(length, 0);
        let batch = (BATCH / self.stride).max(1);
        let batches = flat.chunks_mut(batch * width).enumerate();
        parallel::map(batches, 20 * batch * self.stride, |(i, places)| {
            let start = self.slots.start + i * batch * self.stride;
            let slots = start..start + places.len() / width * self.stride;
            let mut places = places.chunks_exact_mut(width);
            self.coefficients(slots, &mut |words| {
                reduce(words, places.next().expect("each coefficient has a place"));
            });
        });
        flat
    }

    /// Calls `visit` with each coefficient of these slots, in two's complement. It has at least
    /// four words more than it has slots.
    fn coefficients(&self, slots: Range<usize>, visit: &mut dyn FnMut(&mut Vec<u64>)) {
        checkpoint();
        with_count!(self.residues.len(), |K| self.carry::<K>(slots, visit));
    }

    fn carry<const K: usize>(&self, slots: Range<usize>, visit: &mut dyn FnMut(&mut Vec<u64>)) {
        let (primes, stride) = (self.primes::<K>(), self.stride);
        let (mut words, mut rest) = (Vec::with_capacity(stride + K.max(4)), [0u64; K]);
        self.pieces::<K>(slots, |digits, _, part| {
            let digits = digits.map(|row| &row[part.clone()]);
            for k in 0..part.len() {
                // A slot is below 2^(50K), so K words hold it, what is carried into it, and a sign.
                let (mut sum, mut carry) = (slot(digits.map(|row| row[k]), primes), 0);
                for (word, addend) in sum.iter_mut().zip(rest) {
                    carry += u128::from(*word) + u128::from(addend);
                    (*word, carry) = (carry as u64, carry >> 64);
                }
                let sign = (sum[K - 1] as i64 >> 63) as u64;
                rest = std::array::from_fn(|i| if i + 1 < K { sum[i + 1] } else { sign });
                words.push(sum[0]);
                if words.len() == stride {
                    words.extend_from_slice(&rest);
                    words.extend_from_slice(&[sign; 4][K.min(4)..]);
                    visit(&mut words);
                    words.clear();
                    rest = [0; K];
                }
            }
        });
    }
}

/// The signed value of a slot with these digits, in two's complement.
#[inline(always)]
fn slot<const K: usize>(digits: [u64; K], primes: [u64; K]) -> [u64; K] {
    let (top, p) = (digits[K - 1], primes[K - 1]);
    let mut value = [0; K];
    value[0] = top.wrapping_sub(std::hint::select_unpredictable(top > p / 2, p, 0));
    let negative = (value[0] as i64 >> 63) as u64;
    for used in 1..K {
        // Read without its sign, a negative value is too large by 2^(64·used).
        let (mut carry, prime) = (u128::from(digits[K - 1 - used]), primes[K - 1 - used]);
        for word in &mut value[..used] {
            carry += u128::from(*word) * u128::from(prime);
            (*word, carry) = (carry as u64, carry >> 64);
        }
        value[used] = (carry as u64).wrapping_sub(prime & negative);
    }
    value
}

/// The integer with these words in two's complement, which are overwritten.
pub(crate) fn integer(words: &mut [u64]) -> IBig {
    let negative = words.last().is_some_and(|top| top >> 63 == 1);
    if negative {
        let mut carry = true;
        words.iter_mut().for_each(|word| (*word, carry) = (!*word).overflowing_add(carry.into()));
    }
    let length = words.iter().rposition(|&word| word != 0).map_or(0, |top| top + 1);
    IBig::from_parts(negative.into(), UBig::from_words(&words[..length]))
}
