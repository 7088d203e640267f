//! Elementwise loops. Residues are loose unless it is said otherwise, scalar factors are integers
//! in [0, p), and each product is divided by R.
//!
//! Nothing here may use a closure: it would be compiled without the back end's CPU features.

use super::{Lanes, WIDEST};

/// Vectors that are summed side by side, to hide latency.
const ABREAST: usize = 4;

/// Turns integers in [0, 2p) into tight residues.
#[inline(always)]
pub(super) fn enter<L: Lanes>(lanes: L, data: &mut [u64]) {
    if L::DOUBLES {
        for x in data.chunks_exact_mut(L::WIDTH) {
            let entered = lanes.enter(lanes.load(x));
            lanes.store(x, entered);
        }
    }
}

/// As [`enter`], for integers that lie elsewhere.
#[inline(always)]
pub(super) fn enter_from<L: Lanes>(lanes: L, data: &mut [u64], from: &[u64]) {
    for (x, y) in data.chunks_exact_mut(L::WIDTH).zip(from.chunks_exact(L::WIDTH)) {
        lanes.store(x, lanes.enter(lanes.load(y)));
    }
}

/// The integer in [0, p) that a multiplier stands for.
#[inline(always)]
pub(super) fn residue_of<L: Lanes>(lanes: L, multiplier: u64) -> u64 {
    let mut found = [0; WIDEST];
    lanes.store(&mut found, lanes.leave(lanes.splat(multiplier)));
    found[0]
}

/// Makes multipliers of the residues.
#[inline(always)]
pub(super) fn reduce<L: Lanes>(lanes: L, data: &mut [u64]) {
    for x in data.chunks_exact_mut(L::WIDTH) {
        let reduced = lanes.multiplier(lanes.load(x));
        lanes.store(x, reduced);
    }
}

/// data ← from·factor, as multipliers.
#[inline(always)]
pub(super) fn scale<L: Lanes>(lanes: L, data: &mut [u64], from: &[u64], factor: u64) {
    let factor = lanes.constant(factor);
    for (x, y) in data.chunks_exact_mut(L::WIDTH).zip(from.chunks_exact(L::WIDTH)) {
        lanes.store(x, lanes.multiplier(lanes.mul(lanes.load(y), factor)));
    }
}

/// data ← data·factor + other. Doubles in `other` are medium, and grow by less than p.
#[inline(always)]
pub(super) fn horner<L: Lanes>(lanes: L, data: &mut [u64], factor: u64, other: &[u64]) {
    let factor = lanes.constant(factor);
    for (x, y) in data.chunks_exact_mut(L::WIDTH).zip(other.chunks_exact(L::WIDTH)) {
        let sum = lanes.add(lanes.mul(lanes.load(x), factor), lanes.reduce_words(lanes.load(y)));
        lanes.store(x, sum);
    }
}

/// data ← data·own + other·factor, which is medium.
#[inline(always)]
pub(super) fn combine<L: Lanes>(lanes: L, data: &mut [u64], own: u64, other: &[u64], factor: u64) {
    let (own, factor) = (lanes.constant(own), lanes.constant(factor));
    for (x, y) in data.chunks_exact_mut(L::WIDTH).zip(other.chunks_exact(L::WIDTH)) {
        let sum = lanes.add(lanes.mul(lanes.load(x), own), lanes.mul(lanes.load(y), factor));
        lanes.store(x, lanes.reduce_words(sum));
    }
}

/// data ← data·factor, and then other ← other − data, which goes from medium to loose.
#[inline(always)]
pub(super) fn scale_and_subtract<L: Lanes>(
    lanes: L,
    data: &mut [u64],
    factor: u64,
    other: &mut [u64],
) {
    let factor = lanes.constant(factor);
    for (x, y) in data.chunks_exact_mut(L::WIDTH).zip(other.chunks_exact_mut(L::WIDTH)) {
        let product = lanes.mul(lanes.load(x), factor);
        let difference = lanes.sub(lanes.load(y), product);
        lanes.store(x, product);
        lanes.store(y, difference);
    }
}

/// data ← data·other, which is tight.
#[inline(always)]
pub(super) fn multiply<L: Lanes>(lanes: L, data: &mut [u64], other: &[u64]) {
    for (x, y) in data.chunks_exact_mut(L::WIDTH).zip(other.chunks_exact(L::WIDTH)) {
        let product = lanes.mul_once(lanes.load(x), lanes.multiplier(lanes.load(y)));
        lanes.store(x, product);
    }
}

/// data ← data², which is tight.
#[inline(always)]
pub(super) fn square<L: Lanes>(lanes: L, data: &mut [u64]) {
    for x in data.chunks_exact_mut(L::WIDTH) {
        let value = lanes.load(x);
        lanes.store(x, lanes.mul_once(value, lanes.multiplier(value)));
    }
}

/// sum ← Σ a·b, which is tight, over pairs of multipliers that are read from `start` on. The length
/// is a multiple of [`super::GRAIN`]. With `onto`, the products are added to the tight sum there.
#[inline(always)]
pub(super) fn dot<L: Lanes>(
    lanes: L,
    sum: &mut [u64],
    onto: bool,
    pairs: &[[&[u64]; 2]],
    start: usize,
) {
    let step = ABREAST * L::WIDTH;
    for (i, to) in sum.chunks_exact_mut(step).enumerate() {
        let (mut sums, start) = ([lanes.splat(0); ABREAST], start + i * step);
        if onto {
            for (k, sum) in sums.iter_mut().enumerate() {
                *sum = lanes.load(&to[k * L::WIDTH..]);
            }
        }
        // A product of two doubles is within 9p/16, so twelve and a tight sum stay within 8p.
        for pairs in pairs.chunks(12) {
            for [a, b] in pairs {
                let (a, b) = (&a[start..start + step], &b[start..start + step]);
                for (k, sum) in sums.iter_mut().enumerate() {
                    let (a, b) = (lanes.load(&a[k * L::WIDTH..]), lanes.load(&b[k * L::WIDTH..]));
                    *sum = lanes.reduce_words(lanes.add(*sum, lanes.mul_once(a, b)));
                }
            }
            for sum in &mut sums {
                *sum = lanes.reduce(*sum);
            }
        }
        for (to, sum) in to.chunks_exact_mut(L::WIDTH).zip(sums) {
            lanes.store(to, sum);
        }
    }
}

/// data ← data·other, with no division by R, where all are integers in [0, p).
#[inline(always)]
pub(super) fn multiply_residues<L: Lanes>(
    lanes: L,
    data: &mut [u64],
    other: &[u64],
    radix_squared: u64,
) {
    let radix_squared = lanes.constant(radix_squared);
    for (x, y) in data.chunks_exact_mut(L::WIDTH).zip(other.chunks_exact(L::WIDTH)) {
        // Two tight doubles have a product no larger than that of a medium one and a multiplier.
        let mut product = lanes.mul_once(lanes.enter(lanes.load(x)), lanes.enter(lanes.load(y)));
        if L::RADIX_BITS > 0 {
            product = lanes.mul(product, radix_squared);
        }
        lanes.store(x, lanes.leave(product));
    }
}

/// to ← Σ row·factor, as integers in [0, p). `own` is a row of residues, and `others` are up to
/// eight rows of integers below 2^50.
///
/// However small p is, a double below 2^50 has a quotient below 2^49, and so a product within
/// 5p/8. The sum stays within 7p/8 + 5p.
#[inline(always)]
pub(super) fn leave<L: Lanes>(
    lanes: L,
    to: &mut [u64],
    own: Option<(&[u64], u64)>,
    others: &[(&[u64], u64)],
) {
    if let Some((from, factor)) = own {
        let factor = lanes.constant(factor);
        let places = to.chunks_exact_mut(L::WIDTH).zip(from.chunks_exact(L::WIDTH));
        let Some((&(other, weight), _)) = others.split_first() else {
            for (to, x) in places {
                lanes.store(to, lanes.leave(lanes.mul(lanes.load(x), factor)));
            }
            return;
        };
        if others.len() == 1 {
            let weight = lanes.constant(weight);
            for ((to, x), y) in places.zip(other.chunks_exact(L::WIDTH)) {
                let term = lanes.mul(lanes.digits(lanes.load(y)), weight);
                let sum = lanes.add(lanes.mul(lanes.load(x), factor), term);
                lanes.store(to, lanes.leave(lanes.reduce(sum)));
            }
            return;
        }
        for (to, x) in places {
            lanes.store(to, lanes.mul(lanes.load(x), factor));
        }
    } else {
        to.fill(0);
    }
    for (k, &(other, weight)) in others.iter().enumerate() {
        let (weight, last) = (lanes.constant(weight), k + 1 == others.len());
        for (to, y) in to.chunks_exact_mut(L::WIDTH).zip(other.chunks_exact(L::WIDTH)) {
            let sum = lanes.add(lanes.load(to), lanes.mul(lanes.digits(lanes.load(y)), weight));
            lanes.store(
                to,
                if last { lanes.leave(lanes.reduce(sum)) } else { lanes.reduce_words(sum) },
            );
        }
    }
}
