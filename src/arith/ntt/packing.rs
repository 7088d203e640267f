//! How integers go into the slots of a transform.
//!
//! A coefficient of a few words takes one slot, modulo up to eight primes. A longer one is cut into
//! words that are laid out `stride` slots apart (Kronecker substitution), so the cost is
//! quasi-linear in both the length and the size of the coefficients.

use std::slice::from_ref;
use std::sync::Arc;

use dashu_int::{IBig, Sign, UBig};

use super::kernel::{GRAIN, LANE_BITS, LaneRing, WIDEST};
use super::transform::{Plan, SHARED_PRIMES};

/// Slots that are written and then converted while they are in the cache.
const PIECE: usize = 1024;

/// A coefficient that can be cut into words.
pub(crate) trait Packed: Sync + Sized {
    /// The sign, and the words of the magnitude, the least first.
    fn words(&self) -> (Sign, &[u64]);

    /// The coefficients themselves, if each is a word.
    fn as_single_words(_: &[Self]) -> Option<&[u64]> {
        None
    }
}

impl Packed for u64 {
    #[inline(always)]
    fn words(&self) -> (Sign, &[u64]) {
        (Sign::Positive, from_ref(self))
    }

    fn as_single_words(all: &[u64]) -> Option<&[u64]> {
        Some(all)
    }
}

impl Packed for UBig {
    #[inline(always)]
    fn words(&self) -> (Sign, &[u64]) {
        (Sign::Positive, self.as_words())
    }
}

/// The words of a natural number, the least first.
impl Packed for &[u64] {
    #[inline(always)]
    fn words(&self) -> (Sign, &[u64]) {
        (Sign::Positive, self)
    }
}

impl Packed for IBig {
    #[inline(always)]
    fn words(&self) -> (Sign, &[u64]) {
        self.as_sign_words()
    }
}

/// The sizes of the coefficients of two operands.
#[derive(Clone)]
pub(crate) struct Packing {
    bits: [usize; 2],
    /// The tables, when the modulus is itself a transform prime and so needs no other.
    pub(super) own: Option<Arc<Plan>>,
}

impl Packing {
    pub(crate) fn new(left_bits: usize, right_bits: usize) -> Self {
        Self { bits: [left_bits, right_bits], own: None }
    }

    pub(crate) fn own_prime(plan: Arc<Plan>) -> Self {
        Self { own: Some(plan), ..Self::new(LANE_BITS, LANE_BITS) }
    }

    /// The slots of a coefficient, and how many primes hold a signed sum of this many products.
    pub(crate) fn layout(&self, terms: usize) -> (usize, usize) {
        if self.own.is_some() {
            return (1, 1);
        }
        // A sum is below 2^b. The product of k primes exceeds (2^(50k))·7/8, so for 50k ≥ b + 2 the
        // sum is within 2/7 of it, and the top digit alone shows the sign.
        let primes = |bits: usize, terms: usize| {
            (bits + terms.next_power_of_two().ilog2() as usize + 2).div_ceil(LANE_BITS)
        };
        let [left, right] = self.bits;
        let [short, long] = [left.min(right), left.max(right)].map(|bits| bits.div_ceil(64).max(1));
        let (whole, stride) = (primes(left + right, terms), short + long - 1);
        let cut = primes(left.min(64) + right.min(64), terms * short);
        if whole <= SHARED_PRIMES && whole <= stride * cut { (1, whole) } else { (stride, cut) }
    }

    /// The most bits of a coefficient.
    pub(crate) fn bits(&self) -> usize {
        self.bits[0].max(self.bits[1])
    }
}

/// A residue in [0, 2p) of a word. With δ = 2^50 − p it is below 2^50 + 2^14·δ, and the shared
/// primes have (2^14 + 2)·δ ≤ 2^50.
#[inline(always)]
fn shrink(word: u64, p: u64) -> u64 {
    word - (word >> LANE_BITS) * p
}

/// ±x in [0, 2p), for x in that range.
#[inline(always)]
fn signed(sign: Sign, x: u64, p: u64) -> u64 {
    std::hint::select_unpredictable(sign == Sign::Negative && x != 0, 2 * p - x, x)
}

/// Writes the tight residues of coefficients of at most `bits` bits, `stride` slots apart, and
/// zeros up to a positive multiple of [`GRAIN`]. Returns that length.
pub(super) fn pack<T: Packed>(
    ring: &LaneRing,
    slots: &mut [u64],
    a: &[T],
    (bits, stride): (usize, usize),
) -> usize {
    let (p, filled) = (ring.word.value(), (a.len() * stride).max(1).next_multiple_of(GRAIN));
    let slots = &mut slots[..filled];
    // The slots before this one hold residues, and the others integers.
    let mut entered = 0;
    let mut enter_to = |slots: &mut [u64], end: usize| {
        ring.enter(&mut slots[entered..end / WIDEST * WIDEST]);
        entered = end / WIDEST * WIDEST;
    };
    if let Some(words) = T::as_single_words(a).filter(|_| bits <= LANE_BITS && stride == 1) {
        let whole = words.len() / WIDEST * WIDEST;
        ring.enter_from(slots, &words[..whole]);
        slots[whole..words.len()].copy_from_slice(&words[whole..]);
        slots[words.len()..].fill(0);
        ring.enter(&mut slots[whole..]);
        return filled;
    }
    // Entry k is 2^(64(k + 1)), which a Montgomery reduction takes to the place of word k.
    let mut places = [0; SHARED_PRIMES];
    if stride == 1 && bits > 64 {
        let mut place = 1;
        for entry in &mut places[..bits.div_ceil(64)] {
            place = ring.word.append(place, 0);
            *entry = place;
        }
    }
    let (count, mut end) = ((PIECE / stride).max(1), 0);
    for a in a.chunks(count) {
        let piece = &mut slots[end..][..a.len() * stride];
        if stride > 1 {
            for (slots, (sign, words)) in piece.chunks_exact_mut(stride).zip(a.iter().map(T::words))
            {
                let (used, rest) = slots.split_at_mut(words.len().min(stride));
                let pairs = used.iter_mut().zip(words);
                match sign {
                    Sign::Positive => pairs.for_each(|(to, &x)| *to = shrink(x, p)),
                    Sign::Negative => {
                        pairs.for_each(|(to, &x)| *to = signed(sign, shrink(x, p), p))
                    }
                }
                rest.fill(0);
            }
        } else if bits <= 64 {
            for (slot, (sign, words)) in piece.iter_mut().zip(a.iter().map(T::words)) {
                *slot = signed(sign, shrink(words.first().copied().unwrap_or(0), p), p);
            }
        } else {
            for (slot, (sign, words)) in piece.iter_mut().zip(a.iter().map(T::words)) {
                let terms = words.iter().zip(places).map(|(&x, y)| u128::from(x) * u128::from(y));
                *slot = signed(sign, shrink(ring.shift_down(terms.sum()), p), p);
            }
        }
        end += a.len() * stride;
        enter_to(slots, end);
    }
    slots[end..].fill(0);
    enter_to(slots, filled);
    filled
}
