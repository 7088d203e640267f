//! Elementwise loops. Inputs lie in [0, 4p), scalar factors in [0, p), and each product is divided by R.

use super::Lanes;

#[inline(always)]
fn product<L: Lanes>(lanes: L, p: u64, a: &[u64], b: &[u64]) -> L::Vector {
    let b = lanes.fold(lanes.fold(lanes.load(b), lanes.splat(2 * p)), lanes.splat(p));
    lanes.mul(lanes.load(a), lanes.factor(b))
}

/// data ← data·factor, in [0, p).
#[inline(always)]
pub(super) fn scale<L: Lanes>(lanes: L, p: u64, data: &mut [u64], factor: u64) {
    let factor = lanes.factor(lanes.splat(factor));
    for x in data.chunks_exact_mut(L::WIDTH) {
        let scaled = lanes.mul(lanes.load(x), factor);
        lanes.store(x, lanes.fold(scaled, lanes.splat(p)));
    }
}

/// data ← data·own + other·factor, in [0, p).
#[inline(always)]
pub(super) fn combine<L: Lanes>(
    lanes: L,
    p: u64,
    data: &mut [u64],
    own: u64,
    other: &[u64],
    factor: u64,
) {
    let (own, factor) = (lanes.factor(lanes.splat(own)), lanes.factor(lanes.splat(factor)));
    for (x, y) in data.chunks_exact_mut(L::WIDTH).zip(other.chunks_exact(L::WIDTH)) {
        let sum = lanes.add(lanes.mul(lanes.load(x), own), lanes.mul(lanes.load(y), factor));
        lanes.store(x, lanes.fold(lanes.fold(sum, lanes.splat(2 * p)), lanes.splat(p)));
    }
}

/// data ← data·other, in [0, 2p).
#[inline(always)]
pub(super) fn multiply<L: Lanes>(lanes: L, p: u64, data: &mut [u64], other: &[u64]) {
    for (x, y) in data.chunks_exact_mut(L::WIDTH).zip(other.chunks_exact(L::WIDTH)) {
        let product = product(lanes, p, x, y);
        lanes.store(x, product);
    }
}

/// sum ← sum + a·b, with `sum` in [0, 2p) before and after.
#[inline(always)]
pub(super) fn multiply_add<L: Lanes>(lanes: L, p: u64, sum: &mut [u64], a: &[u64], b: &[u64]) {
    let operands = a.chunks_exact(L::WIDTH).zip(b.chunks_exact(L::WIDTH));
    for (x, (a, b)) in sum.chunks_exact_mut(L::WIDTH).zip(operands) {
        let total = lanes.add(lanes.load(x), product(lanes, p, a, b));
        lanes.store(x, lanes.fold(total, lanes.splat(2 * p)));
    }
}
