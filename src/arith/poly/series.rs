//! Power series: inverse, quotient, power sums, and the way back from power sums.

use super::{Multiplier, Poly};
use crate::arith::ntt::convolution::Convolver;
use crate::arith::ntt::online::OnlineProduct;
use crate::arith::poly;
use crate::arith::ring::{Modular, Ring};

/// More blocks make [`exponential`] use shorter transforms, and longer sums of them. From 12 to 24 the
/// times differ by a few percent, at lengths from 10^3 to 10^6.
const MOST_BLOCKS: usize = 22;

/// 1/a mod x^length by Newton's iteration, for a with constant term 1.
pub(crate) fn inverse<R: Ring>(ring: &R, a: &[R::El], length: usize) -> Poly<R> {
    if length <= 2 * ring.crossover() {
        let mut terms = vec![ring.one()];
        while terms.len() < length {
            terms.push(ring.neg(&ring.sum_of_products(a[1..].iter().zip(terms.iter().rev()))));
        }
        return terms;
    }
    let known = length.div_ceil(2);
    let mut terms = inverse(ring, a, known);
    let wanted = known..length;
    let correction =
        match (a.len() >= known).then(|| ring.prepare(&terms, length, &wanted)).flatten() {
            // Left in its place, the error is multiplied with the same transform of the terms.
            Some(prepared) => {
                let times = |x: &[R::El]| ring.mul_prepared(x, &terms, &prepared, wanted.clone());
                let error = times(&a[..a.len().min(length)]);
                times(&[vec![R::El::default(); known], error].concat())
            }
            None => {
                let error = poly::mul_range(ring, a, &terms, wanted);
                poly::mul_range(ring, &terms, &error, 0..length - known)
            }
        };
    terms.extend(correction.iter().map(|c| ring.neg(c)));
    terms
}

/// The sums of the k-th powers of the roots of the monic a, for k below `count`.
///
/// They are the series rev(a')/rev(a), found in blocks a few times as long as a, so the cost is
/// linear in `count`.
pub(crate) fn power_sums<R: Ring>(ring: &R, a: &[R::El], count: usize) -> Poly<R> {
    let degree = a.len() - 1;
    let denominator = poly::reversed(a);
    let mut rest = poly::reversed(&poly::padded(poly::derivative(ring, a), degree));
    // Long blocks waste less of each transform, but the first costs as much as three others.
    let size = (6 * degree).max(256).min(count / 4).max(2 * degree).next_power_of_two();
    let block = count.div_ceil(count.div_ceil(size - degree).max(1)).max(degree);
    if count <= block.max(2 * degree) {
        return poly::mul_range(ring, &rest, &inverse(ring, &denominator, count), 0..count);
    }
    let advance = Multiplier::new(ring, inverse(ring, &denominator, block), degree, 0..block);
    let carry =
        Multiplier::new(ring, poly::negated(ring, &denominator), degree, degree..2 * degree);
    let mut sums = Vec::with_capacity(count + block);
    while sums.len() < count {
        sums.extend(advance.times(ring, &rest));
        rest = carry.times(ring, &sums[sums.len() - degree..]);
    }
    sums.truncate(count);
    sums
}

/// Solves k·r_k = Σ_(j ≥ 1) s_j·r_(k−j) with r_0 = 1, to the length of s. `divide(k, x)`
/// divides the entries of x by k, k + 1, ….
///
/// The terms come in one or two dozen blocks, each from the transforms of those before it, so no length
/// is much dearer than its neighbours. The cost is that of two to three products.
pub(crate) fn exponential<R: Modular>(
    ring: &R,
    mut s: Poly<R>,
    divide: &impl Fn(usize, &mut [R::El]),
) -> Poly<R> {
    let length = s.len();
    if length <= 4 * ring.crossover() {
        let mut terms = vec![ring.one()];
        for k in 1..length {
            terms.push(ring.sum_of_products(s[1..].iter().zip(terms.iter().rev())));
            divide(k, &mut terms[k..]);
        }
        return terms;
    }
    let packing = ring.packing();
    let (stride, _) = packing.layout(length);
    let m = (length.div_ceil(MOST_BLOCKS).max(8) * stride).next_power_of_two().max(32) / stride;
    let convolver = Convolver::new(&packing, 3 * m - 1, &(m..2 * m), length);
    let mut block = exponential(ring, s[..m].to_vec(), divide);
    let reciprocal = convolver.spectrum(&inverse(ring, &block, m));
    let (mut sums, mut first) = (OnlineProduct::new(&convolver, m, length), None);
    for start in (m..length).step_by(m) {
        // With r₀ the first block, the new one is r₀·h, where x·h' = (what the old blocks add)/r₀.
        let added = ring.unpack(&sums.next(&block, &s));
        let mut h = ring.unpack(&convolver.product_with(&added, &reciprocal, 0..added.len()));
        divide(start, &mut h);
        s[start - m..start].swap_with_slice(&mut block);
        let first = first.get_or_insert_with(|| sums.first_block());
        block = ring.unpack(&convolver.product_with(&h, first, 0..h.len()));
    }
    s[length - block.len()..].swap_with_slice(&mut block);
    s
}
