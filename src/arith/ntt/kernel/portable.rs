//! One lane of Montgomery arithmetic with R = 2^64, for any 64-bit CPU.

use super::LanePrime;
use super::montgomery::Words;

#[derive(Clone, Copy)]
pub(super) struct Portable(pub(super) LanePrime);

#[inline(always)]
fn high(a: u64, b: u64) -> u64 {
    ((u128::from(a) * u128::from(b)) >> 64) as u64
}

impl Words for Portable {
    type Vector = u64;
    type Factor = (u64, u64);
    type Sum = u128;
    const WIDTH: usize = 1;
    const RADIX_BITS: u32 = 64;

    #[inline(always)]
    fn modulus(self) -> u64 {
        self.0.p
    }
    #[inline(always)]
    fn splat(self, x: u64) -> u64 {
        x
    }
    #[inline(always)]
    fn load(self, from: &[u64]) -> u64 {
        from[0]
    }
    #[inline(always)]
    fn load_periodic(self, from: &[u64], _: usize) -> u64 {
        from[0]
    }
    #[inline(always)]
    fn store(self, to: &mut [u64], x: u64) {
        to[0] = x;
    }
    #[inline(always)]
    fn add(self, a: u64, b: u64) -> u64 {
        a.wrapping_add(b)
    }
    #[inline(always)]
    fn sub(self, a: u64, b: u64) -> u64 {
        a.wrapping_sub(b)
    }
    #[inline(always)]
    fn fold(self, a: u64, bound: u64) -> u64 {
        a.min(a.wrapping_sub(bound))
    }
    #[inline(always)]
    fn factor(self, w: u64) -> (u64, u64) {
        (w, w.wrapping_mul(self.0.inverse))
    }
    #[inline(always)]
    fn mul(self, a: u64, (w, companion): (u64, u64)) -> u64 {
        (high(a, w) + self.0.p).wrapping_sub(high(a.wrapping_mul(companion), self.0.p))
    }
    #[inline(always)]
    fn zip(self, a: u64, b: u64) -> (u64, u64) {
        (a, b)
    }
    #[inline(always)]
    fn unzip(self, a: u64, b: u64) -> (u64, u64) {
        (a, b)
    }
    #[inline(always)]
    fn empty_sum(self) -> u128 {
        0
    }
    #[inline(always)]
    fn accumulate(self, sum: u128, a: u64, b: u64) -> u128 {
        sum.wrapping_add(u128::from(a) * u128::from(b))
    }
    #[inline(always)]
    fn flush(self, sum: u128, _: usize, to: &mut [u128]) {
        to[0] += sum;
    }
}
