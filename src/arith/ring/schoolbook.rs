//! The product of polynomials in quadratic time, which every ring uses for short ones.

use std::ops::Range;

use super::Ring;

/// The coefficients `wanted` of a·b, for a and b that are not empty.
pub(crate) fn product<R: Ring>(
    ring: &R,
    a: &[R::El],
    b: &[R::El],
    wanted: Range<usize>,
) -> Vec<R::El> {
    let coefficient = |k: usize| {
        let (first, last) = (k.saturating_sub(b.len() - 1), k.min(a.len() - 1));
        ring.sum_of_products(a[first..=last].iter().zip(b[k - last..=k - first].iter().rev()))
    };
    wanted.map(coefficient).collect()
}
