//! The layers of the number-theoretic transform.
//!
//! Node j of the transform holds a polynomial modulo x^(2m) − w², where w is `roots[j]`, and splits
//! it modulo x^m − w (node 2j) and x^m + w (node 2j + 1). Forward layers keep values in [0, 4p).
//! Inverse layers take the inverse roots, keep values in [0, 2p), and double them.
//!
//! Nothing here may use a closure: it would be compiled without the back end's CPU features.

use super::Lanes;

#[inline(always)]
fn butterfly<L: Lanes, const FORWARD: bool>(
    lanes: L,
    twice_p: L::Vector,
    (x, y): (L::Vector, L::Vector),
    root: L::Factor,
) -> (L::Vector, L::Vector) {
    if FORWARD {
        let (x, y) = (lanes.fold(x, twice_p), lanes.mul(y, root));
        (lanes.add(x, y), lanes.sub(lanes.add(x, twice_p), y))
    } else {
        (lanes.fold(lanes.add(x, y), twice_p), lanes.mul(lanes.sub(lanes.add(x, twice_p), y), root))
    }
}

#[inline(always)]
fn layer<L: Lanes, const FORWARD: bool>(
    lanes: L,
    p: u64,
    low: &mut [u64],
    high: &mut [u64],
    root: u64,
) {
    let (twice_p, root) = (lanes.splat(2 * p), lanes.factor(lanes.splat(root)));
    for (a, b) in low.chunks_exact_mut(L::WIDTH).zip(high.chunks_exact_mut(L::WIDTH)) {
        let (x, y) = butterfly::<L, FORWARD>(lanes, twice_p, (lanes.load(a), lanes.load(b)), root);
        lanes.store(a, x);
        lanes.store(b, y);
    }
}

#[inline(always)]
fn two_layers<L: Lanes, const FORWARD: bool>(
    lanes: L,
    p: u64,
    data: &mut [u64],
    roots: &[u64],
    node: usize,
) {
    let twice_p = lanes.splat(2 * p);
    let top = lanes.factor(lanes.splat(roots[node]));
    let left = lanes.factor(lanes.splat(roots[2 * node]));
    let right = lanes.factor(lanes.splat(roots[2 * node + 1]));
    let quarter = data.len() / 4;
    let (low, high) = data.split_at_mut(2 * quarter);
    let ((q0, q1), (q2, q3)) = (low.split_at_mut(quarter), high.split_at_mut(quarter));
    let low = q0.chunks_exact_mut(L::WIDTH).zip(q1.chunks_exact_mut(L::WIDTH));
    let high = q2.chunks_exact_mut(L::WIDTH).zip(q3.chunks_exact_mut(L::WIDTH));
    for ((q0, q1), (q2, q3)) in low.zip(high) {
        let (mut a, mut b, mut c, mut d) =
            (lanes.load(q0), lanes.load(q1), lanes.load(q2), lanes.load(q3));
        if FORWARD {
            (a, c) = butterfly::<L, FORWARD>(lanes, twice_p, (a, c), top);
            (b, d) = butterfly::<L, FORWARD>(lanes, twice_p, (b, d), top);
        }
        (a, b) = butterfly::<L, FORWARD>(lanes, twice_p, (a, b), left);
        (c, d) = butterfly::<L, FORWARD>(lanes, twice_p, (c, d), right);
        if !FORWARD {
            (a, c) = butterfly::<L, FORWARD>(lanes, twice_p, (a, c), top);
            (b, d) = butterfly::<L, FORWARD>(lanes, twice_p, (b, d), top);
        }
        lanes.store(q0, a);
        lanes.store(q1, b);
        lanes.store(q2, c);
        lanes.store(q3, d);
    }
}

/// All layers of the nodes of two vectors each that fill `data`, four nodes at a time to hide latency.
///
/// Zipping the two vectors brings the next layer's partners into the same lane, and puts that
/// layer's roots in a pattern of period 2, then 4, and so on. The output stays in zipped order.
#[inline(always)]
fn leaves<L: Lanes, const FORWARD: bool>(
    lanes: L,
    p: u64,
    data: &mut [u64],
    roots: &[u64],
    first: usize,
) {
    let twice_p = lanes.splat(2 * p);
    let last = L::WIDTH.ilog2();
    for (group, data) in data.chunks_exact_mut(8 * L::WIDTH).enumerate() {
        let mut pairs = [(twice_p, twice_p); 4];
        for (i, pair) in pairs.iter_mut().enumerate() {
            *pair = (
                lanes.load(&data[2 * i * L::WIDTH..]),
                lanes.load(&data[(2 * i + 1) * L::WIDTH..]),
            );
        }
        macro_rules! step {
            ($depth:expr) => {
                if $depth <= last {
                    let roots = &roots[(first + 4 * group) << $depth..][..4 << $depth];
                    for (i, pair) in pairs.iter_mut().enumerate() {
                        let root = match $depth {
                            0 => lanes.splat(roots[i]),
                            _ => lanes.load_periodic(&roots[i << $depth..], 1 << $depth),
                        };
                        if FORWARD && $depth != 0 {
                            *pair = lanes.zip(pair.0, pair.1);
                        }
                        *pair = butterfly::<L, FORWARD>(lanes, twice_p, *pair, lanes.factor(root));
                        if !FORWARD && $depth != 0 {
                            *pair = lanes.unzip(pair.0, pair.1);
                        }
                    }
                }
            };
        }
        let depths: [u32; 4] = if FORWARD { [0, 1, 2, 3] } else { [3, 2, 1, 0] };
        step!(depths[0]);
        step!(depths[1]);
        step!(depths[2]);
        step!(depths[3]);
        for (i, pair) in pairs.into_iter().enumerate() {
            lanes.store(&mut data[2 * i * L::WIDTH..], pair.0);
            lanes.store(&mut data[(2 * i + 1) * L::WIDTH..], pair.1);
        }
    }
}

/// The whole transform below `node`, for a block that fits in the cache.
#[inline(always)]
fn block<L: Lanes, const FORWARD: bool>(
    lanes: L,
    p: u64,
    data: &mut [u64],
    roots: &[u64],
    node: usize,
) {
    let depth = (data.len() / (2 * L::WIDTH)).ilog2();
    let (length, single, passes) = (data.len(), depth % 2, depth / 2);
    if !FORWARD {
        leaves::<L, FORWARD>(lanes, p, data, roots, node << depth);
    } else if single == 1 {
        let (low, high) = data.split_at_mut(length / 2);
        layer::<L, FORWARD>(lanes, p, low, high, roots[node]);
    }
    for pass in 0..passes {
        let level = single + 2 * if FORWARD { pass } else { passes - 1 - pass };
        for i in 0..1 << level {
            let part = &mut data[i * (length >> level)..][..length >> level];
            two_layers::<L, FORWARD>(lanes, p, part, roots, (node << level) + i);
        }
    }
    if FORWARD {
        leaves::<L, FORWARD>(lanes, p, data, roots, node << depth);
    } else if single == 1 {
        let (low, high) = data.split_at_mut(length / 2);
        layer::<L, FORWARD>(lanes, p, low, high, roots[node]);
    }
}

macro_rules! both_directions {
    ($forward:ident, $inverse:ident = $generic:ident($($argument:ident: $type:ty),*)) => {
        #[inline(always)]
        pub(super) fn $forward<L: Lanes>(lanes: L, p: u64, $($argument: $type),*) {
            $generic::<L, true>(lanes, p, $($argument),*);
        }
        #[inline(always)]
        pub(super) fn $inverse<L: Lanes>(lanes: L, p: u64, $($argument: $type),*) {
            $generic::<L, false>(lanes, p, $($argument),*);
        }
    };
}

both_directions!(forward_layer, inverse_layer = layer(low: &mut [u64], high: &mut [u64], root: u64));
both_directions!(forward_two_layers, inverse_two_layers = two_layers(data: &mut [u64], roots: &[u64], node: usize));
both_directions!(forward_block, inverse_block = block(data: &mut [u64], roots: &[u64], node: usize));
