//! The eight lanes of IFMA in plain integers, so that every CPU tests the loops at that width and
//! with its 52-bit operands.

use std::array::from_fn;

use super::LanePrime;
use super::montgomery::Words;

const MASK: u64 = (1 << 52) - 1;

type Vector = [u64; 8];

#[derive(Clone, Copy)]
pub(super) struct Emulated(pub(super) LanePrime);

/// The sum plus bits `SHIFT..SHIFT + 52` of a product, of whose factors 52 bits are read.
#[inline(never)]
fn madd<const SHIFT: u32>(sum: Vector, a: Vector, b: Vector) -> Vector {
    let product = |i: usize| u128::from(a[i] & MASK) * u128::from(b[i] & MASK);
    from_fn(|i| sum[i] + ((product(i) >> SHIFT) as u64 & MASK))
}

#[rustfmt::skip]
impl Words for Emulated {
    type Vector = Vector;
    type Factor = (Vector, Vector);
    type Sum = (Vector, Vector);
    const WIDTH: usize = 8;
    const RADIX_BITS: u32 = 52;

    fn modulus(self) -> Vector { [self.0.p; 8] }
    fn splat(self, x: u64) -> Vector { [x; 8] }
    fn load(self, from: &[u64]) -> Vector { from_fn(|i| from[i]) }
    fn load_periodic(self, from: &[u64], period: usize) -> Vector { from_fn(|i| from[i % period]) }
    fn store(self, to: &mut [u64], x: Vector) { to[..8].copy_from_slice(&x) }
    fn add(self, a: Vector, b: Vector) -> Vector { from_fn(|i| a[i] + b[i]) }
    fn sub(self, a: Vector, b: Vector) -> Vector { from_fn(|i| a[i] - b[i]) }
    fn fold(self, a: Vector, bound: Vector) -> Vector {
        from_fn(|i| a[i].min(a[i].wrapping_sub(bound[i])))
    }
    fn factor(self, w: Vector) -> Self::Factor { (w, madd::<0>([0; 8], w, [self.0.inverse; 8])) }
    fn mul(self, a: Vector, (w, companion): Self::Factor) -> Vector {
        let (q, p) = (madd::<0>([0; 8], a, companion), self.modulus());
        self.sub(madd::<52>(p, a, w), madd::<52>([0; 8], q, p))
    }
    fn zip(self, a: Vector, b: Vector) -> (Vector, Vector) {
        [0, 4].map(|start| from_fn(|i| [a, b][i % 2][start + i / 2])).into()
    }
    fn unzip(self, a: Vector, b: Vector) -> (Vector, Vector) {
        [0, 1].map(|start| from_fn(|i| [a, b][i / 4][start + i % 4 * 2])).into()
    }
    fn empty_sum(self) -> Self::Sum { ([0; 8], [0; 8]) }
    fn accumulate(self, (low, high): Self::Sum, a: Vector, b: Vector) -> Self::Sum {
        (madd::<0>(low, a, b), madd::<52>(high, a, b))
    }
    fn flush(self, (low, high): Self::Sum, _: usize, to: &mut [u128]) {
        for ((to, low), high) in to.iter_mut().zip(low).zip(high) {
            *to += u128::from(low) + (u128::from(high) << 52);
        }
    }
}
