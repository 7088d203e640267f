//! The truncated number-theoretic transform (van der Hoeven) modulo primes just below 2^50.

use std::ops::{Deref, DerefMut};
use std::sync::{Arc, Mutex, PoisonError};

use super::kernel::{GRAIN, Kernel, LanePrime};
use crate::arith::int::word::Word;
use crate::runtime::interrupt::checkpoint;

/// Each prime is 1 modulo 2 to this power, which is the largest transform size.
const TWO_ADICITY: u32 = 28;
/// Each prime has more than this many bits.
pub(crate) const PRIME_BITS: usize = 49;
/// Blocks up to this length (32 kB) are transformed layer by layer; longer ones depth first.
const CACHE_BLOCK: usize = 4096;
/// Larger tables are dropped after use rather than kept for the life of the process.
const LARGEST_CACHED: usize = 1 << 22;

/// A prime with a root of unity of order 2^28.
#[derive(Clone, Copy, Debug)]
pub(crate) struct NttPrime {
    pub(crate) p: u64,
    root: u64,
}

impl NttPrime {
    /// The prime at this position, from the largest down. There are about 120,000.
    pub(crate) fn nth(position: usize) -> Self {
        static FOUND: Mutex<Vec<NttPrime>> = Mutex::new(Vec::new());
        let mut found = FOUND.lock().unwrap_or_else(PoisonError::into_inner);
        let mut candidate = found.last().map_or((1 << 50) + 1, |prime| prime.p);
        while found.len() <= position {
            candidate -= 1 << TWO_ADICITY;
            assert!(candidate >> PRIME_BITS == 1, "the limits keep within the transform primes");
            found.extend(Self::prove(candidate));
        }
        found[position]
    }

    /// Proth's theorem: p is prime if some a^((p−1)/2) is −1, and that a gives the root.
    fn prove(p: u64) -> Option<Self> {
        if [3, 5, 7, 11, 13, 17, 19, 23].iter().any(|&small| p.is_multiple_of(small)) {
            return None;
        }
        let ring = Word::new(p);
        let (base, sign) =
            (3..200).map(|a| (a, ring.pow(a, p / 2))).find(|&(_, sign)| sign != 1)?;
        (sign == p - 1).then(|| Self { p, root: ring.pow(base, p >> TWO_ADICITY) })
    }
}

/// Words that start on a cache line.
pub(crate) struct Buffer {
    words: Vec<u64>,
    start: usize,
}

impl Buffer {
    pub(crate) fn zeros(length: usize) -> Self {
        let mut words = vec![0u64; length + 7];
        let start = words.as_ptr().align_offset(64).min(7);
        words.truncate(start + length);
        Self { words, start }
    }
}

impl Deref for Buffer {
    type Target = [u64];
    fn deref(&self) -> &[u64] {
        &self.words[self.start..]
    }
}

impl DerefMut for Buffer {
    fn deref_mut(&mut self) -> &mut [u64] {
        &mut self.words[self.start..]
    }
}

/// The tables for transforms up to a given size modulo one prime.
pub(crate) struct Plan {
    pub(crate) ring: Word,
    kernel: Kernel,
    prime: LanePrime,
    /// The kernel's R, mod p. The roots are stored multiplied by it.
    pub(crate) radix: u64,
    roots: Buffer,
    inverse_roots: Buffer,
}

impl Plan {
    pub(crate) fn new(kernel: Kernel, prime: NttPrime, size: usize) -> Self {
        assert!(size <= 1 << TWO_ADICITY, "the memory limit keeps within the largest transform");
        let ring = Word::new(prime.p);
        let radix = ring.reduce_wide(1 << kernel.radix_bits());
        let (lane_prime, half) = (LanePrime::new(prime.p), size.max(GRAIN) / 2);
        // In bit-reversed order, the second half of each prefix is the first half times a root.
        let table = |root: u64| {
            let mut roots = Buffer::zeros(half);
            roots[0] = radix;
            for level in 0..half.ilog2() {
                let step = ring.pow(root, 1 << (TWO_ADICITY - 2 - level));
                roots.copy_within(..1 << level, 1 << level);
                let fresh = &mut roots[1 << level..2 << level];
                if fresh.len() < GRAIN {
                    fresh.iter_mut().for_each(|w| *w = ring.mul(*w, step));
                } else {
                    kernel.scale(lane_prime, fresh, ring.mul(step, radix));
                }
            }
            roots
        };
        let roots = table(prime.root);
        let inverse_roots = table(ring.pow(prime.root, (1 << TWO_ADICITY) - 1));
        Self { ring, kernel, prime: lane_prime, radix, roots, inverse_roots }
    }

    /// A shared plan for one of the four largest primes.
    pub(crate) fn shared(position: usize, size: usize) -> Arc<Self> {
        static CACHE: Mutex<[Option<Arc<Plan>>; 4]> = Mutex::new([const { None }; 4]);
        let cache = || CACHE.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(plan) = cache()[position].as_ref().filter(|plan| plan.size() >= size) {
            return plan.clone();
        }
        let plan = Arc::new(Self::new(Kernel::current(), NttPrime::nth(position), size));
        if size <= LARGEST_CACHED {
            cache()[position] = Some(plan.clone());
        }
        plan
    }

    pub(crate) fn size(&self) -> usize {
        2 * self.roots.len()
    }

    /// data ← data·factor, fully reduced.
    pub(crate) fn scale(&self, data: &mut [u64], factor: u64) {
        self.kernel.scale(self.prime, data, self.ring.mul(factor, self.radix));
    }

    /// data ← data·own + other·factor, fully reduced.
    pub(crate) fn combine(&self, data: &mut [u64], own: u64, other: &[u64], factor: u64) {
        let prepared = |c: u64| self.ring.mul(c, self.radix);
        self.kernel.combine(self.prime, data, prepared(own), other, prepared(factor));
    }

    /// data ← data·other/R, in [0, 2p).
    pub(crate) fn multiply(&self, data: &mut [u64], other: &[u64]) {
        self.kernel.multiply(self.prime, data, other);
    }

    /// sum ← sum + a·b/R, in [0, 2p).
    pub(crate) fn multiply_add(&self, sum: &mut [u64], a: &[u64], b: &[u64]) {
        self.kernel.multiply_add(self.prime, sum, a, b);
    }

    /// The first `points` values of the polynomial in `data`, which is zero from `filled` on.
    /// Values are in [0, 4p) before and after; `points` is a multiple of [`GRAIN`].
    pub(crate) fn forward(&self, data: &mut [u64], filled: usize, points: usize) {
        self.forward_from(0, data, filled, points);
    }

    fn forward_from(&self, node: usize, data: &mut [u64], filled: usize, points: usize) {
        let (size, half) = (data.len(), data.len() / 2);
        if points == size && (filled > half || size == GRAIN) {
            return self.forward_whole(node, data);
        }
        let (low, high) = data.split_at_mut(half);
        if filled > half {
            self.kernel.forward_layer(self.prime, low, high, self.roots[node]);
        } else if points > half {
            high[..filled].copy_from_slice(&low[..filled]);
        }
        self.forward_from(2 * node, low, filled.min(half), points.min(half));
        if points > half {
            self.forward_from(2 * node + 1, high, filled.min(half), points - half);
        }
    }

    fn forward_whole(&self, node: usize, data: &mut [u64]) {
        if data.len() <= CACHE_BLOCK {
            return self.kernel.forward_block(self.prime, data, &self.roots, node);
        }
        checkpoint();
        self.kernel.forward_two_layers(self.prime, data, &self.roots, node);
        for (i, part) in data.chunks_exact_mut(data.len() / 4).enumerate() {
            self.forward_whole(4 * node + i, part);
        }
    }

    /// From `points` values in [0, 2p) of a polynomial of at most that length, its coefficients
    /// times the size of `data`, in [0, 2p).
    pub(crate) fn inverse(&self, data: &mut [u64], points: usize) {
        data[points..].fill(0);
        self.inverse_from(0, data, points);
    }

    /// `data` holds values up to `points`, and after that the known coefficients times its size.
    fn inverse_from(&self, node: usize, data: &mut [u64], points: usize) {
        if points == data.len() {
            return self.inverse_whole(node, data);
        }
        if points == 0 {
            return;
        }
        let (ring, half) = (&self.ring, data.len() / 2);
        let (low, high) = data.split_at_mut(half);
        let (one, root) = (self.radix, self.roots[node]);
        let combine = |data: &mut [u64], own, other: &[u64], factor| {
            self.kernel.combine(self.prime, data, own, other, factor);
        };
        if points >= half {
            let known = points - half;
            self.inverse_whole(2 * node, low);
            combine(&mut high[known..], ring.neg(root), &low[known..], one);
            combine(&mut low[known..], one, &high[known..], one);
            self.inverse_from(2 * node + 1, high, known);
            self.kernel.inverse_layer(
                self.prime,
                &mut low[..known],
                &mut high[..known],
                self.inverse_roots[node],
            );
        } else {
            let halve = |c: u64| ring.mul(c, ring.value().div_ceil(2));
            combine(&mut low[points..], halve(one), &high[points..], halve(root));
            self.inverse_from(2 * node, low, points);
            combine(&mut low[..points], ring.add(one, one), &high[..points], ring.neg(root));
        }
    }

    fn inverse_whole(&self, node: usize, data: &mut [u64]) {
        if data.len() <= CACHE_BLOCK {
            return self.kernel.inverse_block(self.prime, data, &self.inverse_roots, node);
        }
        for (i, part) in data.chunks_exact_mut(data.len() / 4).enumerate() {
            self.inverse_whole(4 * node + i, part);
        }
        self.kernel.inverse_two_layers(self.prime, data, &self.inverse_roots, node);
    }
}
