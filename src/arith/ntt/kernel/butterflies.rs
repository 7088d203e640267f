//! The layers of the number-theoretic transform.
//!
//! Node j of the transform holds a polynomial modulo x^(2m) − w², where w is `roots[j]`, and splits
//! it modulo x^m − w (node 2j) and x^m + w (node 2j + 1). Forward layers keep residues loose.
//! Inverse layers take the inverse roots, keep residues medium, and double them.
//!
//! Words are reduced in every butterfly. Doubles are reduced only where the bounds below need it.
//! They are in units of p, and use that a product of a double within B is within 1/2 + B/8.
//!
//! Nothing here may use a closure: it would be compiled without the back end's CPU features.

use super::Lanes;

type Pair<L> = (<L as Lanes>::Vector, <L as Lanes>::Vector);
/// The places of one vector in each quarter of a node.
type Quarters<'a> = ((&'a mut [u64], &'a mut [u64]), (&'a mut [u64], &'a mut [u64]));

#[inline(always)]
fn reduce_if<L: Lanes>(lanes: L, always: bool, x: L::Vector) -> L::Vector {
    if always { lanes.reduce(x) } else { lanes.reduce_words(x) }
}

/// x + product and x − product.
#[inline(always)]
fn split<L: Lanes>(lanes: L, reduce: bool, x: L::Vector, product: L::Vector) -> Pair<L> {
    let x = reduce_if(lanes, reduce, x);
    (lanes.add(x, product), lanes.sub(x, product))
}

/// x + y and (x − y)·root. If it reduces it takes medium residues to tight ones, and otherwise
/// tight ones to medium ones.
#[inline(always)]
fn join<L: Lanes>(lanes: L, reduce: bool, (x, y): Pair<L>, root: L::Factor) -> Pair<L> {
    let product = lanes.mul(lanes.sub(x, y), root);
    (reduce_if(lanes, reduce, lanes.add(x, y)), product)
}

/// One forward layer, with a `root` in [0, p). Doubles come out within 1/2 + 7/8.
#[inline(always)]
pub(super) fn forward_layer<L: Lanes>(lanes: L, low: &mut [u64], high: &mut [u64], root: u64) {
    let root = lanes.constant(root);
    for (a, b) in low.chunks_exact_mut(L::WIDTH).zip(high.chunks_exact_mut(L::WIDTH)) {
        let (x, y) = split(lanes, true, lanes.load(a), lanes.mul(lanes.load(b), root));
        lanes.store(a, x);
        lanes.store(b, y);
    }
}

/// One inverse layer, with a `root` in [0, p).
#[inline(always)]
pub(super) fn inverse_layer<L: Lanes>(lanes: L, low: &mut [u64], high: &mut [u64], root: u64) {
    let root = lanes.constant(root);
    for (a, b) in low.chunks_exact_mut(L::WIDTH).zip(high.chunks_exact_mut(L::WIDTH)) {
        let (x, y) = join(lanes, true, (lanes.load(a), lanes.load(b)), root);
        lanes.store(a, x);
        lanes.store(b, y);
    }
}

/// The inverse layer where the high input is known: from a medium a + w·b and a loose 2b, a medium
/// 2a and a loose a − w·b. Doubles reach 2 + 1 in `high`, and 5 in `low` before it is reduced.
#[inline(always)]
pub(super) fn inverse_tail<L: Lanes>(lanes: L, low: &mut [u64], high: &mut [u64], root: u64) {
    let root = lanes.constant(root);
    for (a, b) in low.chunks_exact_mut(L::WIDTH).zip(high.chunks_exact_mut(L::WIDTH)) {
        let x = lanes.load(a);
        let y = lanes.reduce_words(lanes.sub(x, lanes.mul(lanes.load(b), root)));
        lanes.store(a, lanes.reduce(lanes.add(x, y)));
        lanes.store(b, y);
    }
}

/// Two layers of each node of this size in `data`, from the node `first` on.
///
/// Forward, only a is reduced: b and d grow to 3 + 7/8, which a product can take, and the results
/// are within 1/2 + 7/8 + 1.
#[inline(always)]
fn two_layers<L: Lanes, const FORWARD: bool>(
    lanes: L,
    data: &mut [u64],
    size: usize,
    roots: &[u64],
    first: usize,
) {
    let (quarter, mut data) = (size / 4, data);
    for (top, below) in roots[first..].iter().zip(roots[2 * first..].chunks_exact(2)) {
        let Some((node, rest)) = data.split_at_mut_checked(4 * quarter) else { return };
        data = rest;
        let top = lanes.factor(lanes.splat(*top));
        let left = lanes.factor(lanes.splat(below[0]));
        let right = lanes.factor(lanes.splat(below[1]));
        let (low, high) = node.split_at_mut(2 * quarter);
        let ((q0, q1), (q2, q3)) = (low.split_at_mut(quarter), high.split_at_mut(quarter));
        let low = q0.chunks_exact_mut(L::WIDTH).zip(q1.chunks_exact_mut(L::WIDTH));
        let high = q2.chunks_exact_mut(L::WIDTH).zip(q3.chunks_exact_mut(L::WIDTH));
        let (mut places, roots) = (low.zip(high), [top, left, right]);
        // The first layer of each step stands beside the second of the step before, so that a CPU
        // that looks only a little ahead has two chains of products to overlap.
        let Some(mut place) = places.next() else { return };
        let mut halfway = first_layer::<L, FORWARD>(lanes, &place, &roots);
        for next in places {
            let ahead = first_layer::<L, FORWARD>(lanes, &next, &roots);
            second_layer::<L, FORWARD>(lanes, place, halfway, &roots);
            (place, halfway) = (next, ahead);
        }
        second_layer::<L, FORWARD>(lanes, place, halfway, &roots);
    }
}

#[inline(always)]
fn first_layer<L: Lanes, const FORWARD: bool>(
    lanes: L,
    ((q0, q1), (q2, q3)): &Quarters<'_>,
    &[top, left, right]: &[L::Factor; 3],
) -> [Pair<L>; 2] {
    let (a, b, c, d) = (lanes.load(q0), lanes.load(q1), lanes.load(q2), lanes.load(q3));
    if FORWARD {
        let (c, d) = (lanes.mul(c, top), lanes.mul(d, top));
        [split(lanes, true, a, c), split(lanes, false, b, d)]
    } else {
        [join(lanes, true, (a, b), left), join(lanes, true, (c, d), right)]
    }
}

#[inline(always)]
fn second_layer<L: Lanes, const FORWARD: bool>(
    lanes: L,
    ((q0, q1), (q2, q3)): Quarters<'_>,
    halfway: [Pair<L>; 2],
    &[top, left, right]: &[L::Factor; 3],
) {
    let (a, b, c, d);
    if FORWARD {
        let [(x0, x2), (x1, x3)] = halfway;
        let (x1, x3) = (lanes.mul(x1, left), lanes.mul(x3, right));
        ((a, b), (c, d)) = (split(lanes, false, x0, x1), split(lanes, false, x2, x3));
    } else {
        let [(x0, x1), (x2, x3)] = halfway;
        ((a, c), (b, d)) = (join(lanes, false, (x0, x2), top), join(lanes, false, (x1, x3), top));
    }
    lanes.store(q0, a);
    lanes.store(q1, b);
    lanes.store(q2, c);
    lanes.store(q3, d);
}

/// All layers of the nodes of two vectors each that fill `data`, which begins at the point `start`.
/// Four nodes go at a time, to hide latency, and the values stay in the order that
/// [`Lanes::pair`] leaves.
///
/// Doubles have three layers here, and the middle one reduces. Forward they grow from 3 to 3 + 7/8,
/// 3/2 and 3/2 + 11/16. The inverse starts from tight values.
#[inline(always)]
fn leaves<L: Lanes, const FORWARD: bool>(lanes: L, data: &mut [u64], roots: &[u64], start: usize) {
    const { assert!(!L::DOUBLES || L::WIDTH == 4) };
    let (first, last) = (start / (2 * L::WIDTH), L::WIDTH.ilog2());
    for (group, data) in data.chunks_exact_mut(8 * L::WIDTH).enumerate() {
        let mut pairs = [(lanes.splat(0), lanes.splat(0)); 4];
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
                            _ => lanes.spread($depth, &roots[i << $depth..]),
                        };
                        let (x, y) = *pair;
                        *pair = if FORWARD {
                            let (x, y) =
                                if $depth == 0 { (x, y) } else { lanes.pair($depth, x, y) };
                            split(lanes, $depth == 1, x, lanes.mul_once(y, root))
                        } else {
                            let product = lanes.mul_once(lanes.sub(x, y), root);
                            let sum = reduce_if(lanes, $depth == 1, lanes.add(x, y));
                            if $depth == 0 {
                                (sum, product)
                            } else {
                                lanes.unpair($depth, sum, product)
                            }
                        };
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

macro_rules! both_directions {
    ($forward:ident, $inverse:ident = $generic:ident($($argument:ident: $type:ty),*)) => {
        #[inline(always)]
        pub(super) fn $forward<L: Lanes>(lanes: L, $($argument: $type),*) {
            $generic::<L, true>(lanes, $($argument),*);
        }
        #[inline(always)]
        pub(super) fn $inverse<L: Lanes>(lanes: L, $($argument: $type),*) {
            $generic::<L, false>(lanes, $($argument),*);
        }
    };
}

both_directions!(forward_two_layers, inverse_two_layers = two_layers(data: &mut [u64], size: usize, roots: &[u64], first: usize));
both_directions!(forward_leaves, inverse_leaves = leaves(data: &mut [u64], roots: &[u64], start: usize));
