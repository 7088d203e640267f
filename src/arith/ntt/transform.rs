//! The truncated number-theoretic transform (van der Hoeven) modulo primes just below 2^50.

use std::sync::{Arc, Mutex, PoisonError};

use super::buffer::Buffer;
use super::kernel::{GRAIN, Kernel, LaneRing, WIDEST};
use crate::arith::int::word::Word;
use crate::runtime::interrupt::checkpoint;

/// Each prime is 1 modulo 2 to this power, which is the largest transform size.
const TWO_ADICITY: u32 = 28;
/// Each prime has more than this many bits.
pub(crate) const PRIME_BITS: usize = 49;
/// Blocks up to this length (16 kB) are transformed layer by layer; longer ones depth first.
const CACHE_BLOCK: usize = 2048;
/// The most primes that one convolution uses.
pub(super) const SHARED_PRIMES: usize = 8;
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

/// How many values a truncated transform takes, and how they lie in its buffer.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shape {
    /// A multiple of [`GRAIN`].
    pub(crate) points: usize,
    /// The size of the node that holds the first points: the largest power of two among them.
    head: usize,
    /// The size of the least node that holds the rest, or zero.
    tail: usize,
}

impl Shape {
    /// For polynomials of this length. A power of two from [`GRAIN`] on is taken as it is, and
    /// gives cyclic products.
    pub(crate) fn new(length: usize) -> Self {
        // Each halving of the step adds passes over the tail, and from 1/64 of the size they cost
        // what they save. So does all truncation above 15/16 of it.
        let size = length.next_power_of_two().max(GRAIN);
        let points = length.max(1).next_multiple_of((size / 64).max(GRAIN));
        Self::exactly(if 16 * points > 15 * size { size } else { points })
    }

    pub(crate) fn exactly(points: usize) -> Self {
        let head = 1 << points.ilog2();
        let tail = if points == head { 0 } else { (points - head).next_power_of_two() };
        Self { points, head, tail }
    }

    /// The words that a transform works in.
    pub(crate) fn span(&self) -> usize {
        self.head + self.tail
    }

    /// log2 of the factor by which the inverse transform multiplies.
    pub(crate) fn scale_bits(&self) -> u32 {
        self.head.ilog2()
    }
}

/// Something to do to each block of values, given where it starts, while it is in the cache.
type Visit<'a> = &'a dyn Fn(usize, &mut [u64]);

/// The tables for transforms up to a given number of points modulo one prime.
pub(crate) struct Plan {
    pub(crate) ring: LaneRing,
    /// The size of the nodes whose layers take place within vectors.
    leaf: usize,
    /// Multipliers, times the kernel's R.
    roots: Buffer,
    inverse_roots: Buffer,
}

impl Plan {
    pub(crate) fn new(kernel: Kernel, prime: NttPrime, points: usize) -> Self {
        assert!(points <= 1 << TWO_ADICITY, "the memory limit keeps within the largest transform");
        let word = Word::new(prime.p);
        let ring = LaneRing::new(kernel, word).expect("a transform prime fits in a lane");
        let length = points.max(1).next_multiple_of(GRAIN) / 2;
        // In bit-reversed order, the second half of each prefix is the first half times a root.
        let table = |root: u64| {
            let mut steps = [root; TWO_ADICITY as usize - 1];
            (1..steps.len()).rev().for_each(|k| steps[k - 1] = word.mul(steps[k], steps[k]));
            let mut roots = Buffer::new(length);
            roots[0] = ring.radix;
            for k in 1..WIDEST {
                roots[k] = word.mul(roots[k - (1 << k.ilog2())], steps[k.ilog2() as usize]);
            }
            ring.enter(&mut roots[..WIDEST]);
            ring.reduce(&mut roots[..WIDEST]);
            for level in WIDEST.ilog2()..length.next_power_of_two().ilog2() {
                let (known, fresh) = roots.split_at_mut(1 << level);
                ring.scale(fresh, known, ring.factor(steps[level as usize]));
            }
            roots
        };
        let roots = table(prime.root);
        let inverse_roots = table(word.pow(prime.root, (1 << TWO_ADICITY) - 1));
        Self { ring, leaf: 2 * kernel.width(), roots, inverse_roots }
    }

    /// Shared plans for this many of the largest primes.
    pub(crate) fn shared(count: usize, points: usize) -> Vec<Arc<Self>> {
        type Plans = [Option<Arc<Plan>>; SHARED_PRIMES];
        static CACHE: Mutex<Plans> = Mutex::new([const { None }; SHARED_PRIMES]);
        let cache = || CACHE.lock().unwrap_or_else(PoisonError::into_inner);
        let large_enough = |plan: &Option<Arc<Self>>| plan.clone().filter(|p| p.points() >= points);
        let mut plans: Vec<_> = cache()[..count].iter().map_while(large_enough).collect();
        for position in plans.len()..count {
            // Tables grow in steps, so that ever longer products rebuild them only a few times.
            let points = points.next_multiple_of(points.next_power_of_two() / 8);
            cache()[position].take_if(|_| points <= LARGEST_CACHED);
            plans.push(Arc::new(Self::new(Kernel::current(), NttPrime::nth(position), points)));
            if points <= LARGEST_CACHED {
                cache()[position] = plans.last().cloned();
            }
        }
        plans
    }

    pub(crate) fn points(&self) -> usize {
        2 * self.roots.len()
    }

    fn root(&self, node: usize) -> u64 {
        self.ring.residue_of(self.roots[node])
    }

    /// The c, times R, for which the tail's node works modulo x^tail − c. It has c^(head/tail) = −1.
    fn tail_root(&self, shape: Shape) -> u64 {
        match shape.head / shape.tail {
            1 => self.ring.word.neg(self.ring.radix),
            node => self.root(node / 2),
        }
    }

    /// sum ← (sum·first + the last row)·c + the row before, and so on, for the rows of this length
    /// in `rows`. Without `first`, the sum starts as the last row.
    fn fold(&self, sum: &mut [u64], mut first: Option<u64>, c: u64, rows: &[u64], length: usize) {
        for row in rows.chunks(length).rev() {
            match first.replace(c) {
                Some(factor) => self.ring.horner(sum, factor, row),
                None => sum.copy_from_slice(&row[..sum.len()]),
            }
        }
    }

    /// The values of the polynomial whose tight coefficients are the first `filled` of `data`.
    ///
    /// `data` has the length of the shape's span, and `filled` is a positive multiple of [`GRAIN`]
    /// within its points. The values are loose, and are handed to `after`.
    pub(crate) fn forward(&self, data: &mut [u64], filled: usize, shape: Shape, after: Visit<'_>) {
        let Shape { points, head, tail } = shape;
        if tail == 0 || tail == head {
            return self.forward_from(0, data, filled, points, after);
        }
        // The tail is found straight from the coefficients, so the nodes above it take no memory.
        let ((low, high), c) = (data.split_at_mut(head), self.tail_root(shape));
        if filled > head {
            // With a = low + x^head·high, the head is low + high, which is medium, and the tail is
            // that less twice `high`.
            high[filled - head..].fill(0);
            self.ring.horner(low, self.ring.radix, &high[..filled - head]);
            self.fold(high, Some(self.ring.word.add(c, c)), c, low, tail);
        } else {
            let rows = filled.next_multiple_of(tail);
            low[filled..rows].fill(0);
            self.fold(high, None, c, &low[..rows], tail);
        }
        self.forward_from(head / tail, high, filled.min(tail), points - head, after);
        self.forward_from(0, low, filled.min(head), head, after);
    }

    fn forward_from(
        &self,
        node: usize,
        data: &mut [u64],
        filled: usize,
        points: usize,
        after: Visit<'_>,
    ) {
        let (size, half) = (data.len(), data.len() / 2);
        if points == size && filled > half {
            data[filled..].fill(0);
            return self.forward_whole(node, data, after);
        }
        let ((low, high), both) = (data.split_at_mut(half), filled.saturating_sub(half));
        if both > 0 {
            self.ring.forward_layer(low, &mut high[..both], self.root(node));
        }
        let filled = filled.min(half);
        if points > half {
            high[both..filled].copy_from_slice(&low[both..filled]);
            self.forward_from(2 * node + 1, high, filled, points - half, after);
        }
        self.forward_from(2 * node, low, filled, points.min(half), after);
    }

    /// Whether an odd number of layers lies between a node of this size and the leaves.
    fn is_odd(&self, size: usize) -> bool {
        (size / self.leaf).ilog2() % 2 == 1
    }

    fn forward_whole(&self, node: usize, data: &mut [u64], after: Visit<'_>) {
        let (ring, length, mut size) = (&self.ring, data.len(), data.len());
        if length > CACHE_BLOCK {
            if length > 8 * CACHE_BLOCK {
                checkpoint();
            }
            ring.forward_two_layers(data, size, &self.roots, node);
            let parts = data.chunks_exact_mut(length / 4).zip(4 * node..);
            return parts.for_each(|(part, node)| self.forward_whole(node, part, after));
        }
        let mut first = node;
        if self.is_odd(size) {
            let (low, high) = data.split_at_mut(length / 2);
            ring.forward_layer(low, high, self.root(node));
            (size, first) = (size / 2, 2 * first);
        }
        while size > self.leaf {
            ring.forward_two_layers(data, size, &self.roots, first);
            (size, first) = (size / 4, 4 * first);
        }
        ring.forward_leaves(data, &self.roots, node * length);
        after(node * length, data);
    }

    /// The loose coefficients, times 2^[`Shape::scale_bits`], of the polynomial that is no longer
    /// than the points and has these values. `before` must leave the values tight.
    pub(crate) fn inverse(&self, data: &mut [u64], shape: Shape, before: Visit<'_>) {
        let (Shape { points, head, tail }, word) = (shape, &self.ring.word);
        let (low, high) = data.split_at_mut(head);
        self.inverse_whole(0, low, before);
        if tail == 0 {
            return;
        }
        // The polynomial is low + (x^head − 1)·g, where g is as long as the points in the tail. In
        // the tail's node it is u = low − 2g, so past g the coefficients of u are those of `low`.
        let (known, rows, c) = (points - head, (head / tail) as u64, self.tail_root(shape));
        let (one, p) = (self.ring.radix, word.value());
        if known < tail {
            self.fold(&mut high[known..], None, c, &low[known..], tail);
            if rows > 1 {
                let fraction = word.mul(one, p - p / rows);
                self.ring.combine(&mut high[known..], fraction, low, 0);
            }
        }
        self.inverse_from(head / tail, high, known, before);
        // `high` holds u/rows on the scale of `low`, and c^rows = −1, so this fold gives low − u.
        self.fold(&mut high[..known], Some(word.mul(c, rows)), c, low, tail);
        self.ring.scale_and_subtract(&mut high[..known], word.mul(one, p.div_ceil(2)), low);
    }

    /// `data` holds values up to `points`, and after that the known coefficients, loose and times
    /// its size. The other coefficients come out medium.
    fn inverse_from(&self, node: usize, data: &mut [u64], points: usize, before: Visit<'_>) {
        if points == data.len() {
            return self.inverse_whole(node, data, before);
        }
        if points == 0 {
            return;
        }
        let (ring, word, half) = (&self.ring, &self.ring.word, data.len() / 2);
        let ((low, high), one, root) = (data.split_at_mut(half), ring.radix, self.root(node));
        if let Some(known) = points.checked_sub(half) {
            self.inverse_whole(2 * node, low, before);
            ring.inverse_tail(&mut low[known..], &mut high[known..], root);
            self.inverse_from(2 * node + 1, high, known, before);
            ring.inverse_layer(&mut low[..known], high, ring.residue_of(self.inverse_roots[node]));
        } else {
            let halve = |c: u64| word.mul(c, word.value().div_ceil(2));
            ring.combine(&mut low[points..], halve(one), &high[points..], halve(root));
            self.inverse_from(2 * node, low, points, before);
            ring.combine(&mut low[..points], word.add(one, one), high, word.neg(root));
        }
    }

    fn inverse_whole(&self, node: usize, data: &mut [u64], before: Visit<'_>) {
        let (ring, length, roots) = (&self.ring, data.len(), &self.inverse_roots);
        if length > CACHE_BLOCK {
            if length > 8 * CACHE_BLOCK {
                checkpoint();
            }
            let parts = data.chunks_exact_mut(length / 4).zip(4 * node..);
            parts.for_each(|(part, node)| self.inverse_whole(node, part, before));
            return ring.inverse_two_layers(data, length, roots, node);
        }
        before(node * length, data);
        ring.inverse_leaves(data, roots, node * length);
        let mut size = 4 * self.leaf;
        while size <= length {
            ring.inverse_two_layers(data, size, roots, node * (length / size));
            size *= 4;
        }
        if self.is_odd(length) {
            let (low, high) = data.split_at_mut(length / 2);
            ring.inverse_layer(low, high, ring.residue_of(roots[node]));
        }
    }
}
