//! Greatest common divisors and inverses over F_2.

use super::kernel::Carryless;
use super::{Bits, add_shifted, divide, high, length, mul, split_off, trim};
use crate::arith::poly::gcd::halving::{self, Pair, Steps, Transition};

/// The length below which halving does not pay.
const SHORT: usize = 4096;

struct Packed;

/// Euclid's steps on two words, until the second has at most `stop` coefficients. The entries of the
/// matrix fit a word if that is at most 64 fewer than the first has.
fn word_steps([mut a, mut b]: [u128; 2], stop: u32) -> [[u64; 2]; 2] {
    let (mut upper, mut lower) = ([1u64, 0], [0, 1]);
    while 128 - b.leading_zeros() > stop {
        while let Some(shift) = b.leading_zeros().checked_sub(a.leading_zeros()) {
            a ^= b << shift;
            upper = [upper[0] ^ lower[0] << shift, upper[1] ^ lower[1] << shift];
        }
        (a, b, upper, lower) = (b, a, lower, upper);
    }
    [upper, lower]
}

impl Steps for Packed {
    type Entry = u64;

    fn one(&self) -> Bits {
        vec![1]
    }

    fn length(&self, a: &[u64]) -> usize {
        length(a)
    }

    fn short(&self) -> usize {
        SHORT
    }

    fn split_off(&self, a: &mut Bits, count: usize) -> Bits {
        split_off(a, count)
    }

    fn add_shifted(&self, a: &mut Bits, b: &[u64], shift: usize) {
        add_shifted(a, b, shift);
    }

    fn apply(&self, matrix: &Transition<u64>, pairs: Vec<&mut Pair<u64>>) {
        for pair in pairs {
            *pair = [0, 1].map(|row| {
                let mut sum = mul(&matrix[0][row], &pair[0]);
                add_shifted(&mut sum, &mul(&matrix[1][row], &pair[1]), 0);
                sum
            });
        }
    }

    fn step(&mut self, pair: &mut Pair<u64>, followers: &mut [Pair<u64>]) {
        let [a, b] = pair;
        let quotient = divide(a, b);
        std::mem::swap(a, b);
        for [u, v] in followers {
            add_shifted(u, &mul(&quotient, v), 0);
            std::mem::swap(u, v);
        }
    }

    /// The top 127 coefficients decide the steps that take off 63 of them (Lehmer).
    fn run_down(&mut self, pair: &mut Pair<u64>, stop: usize, followers: &mut [Pair<u64>]) {
        let (kernel, mut spare) = (Carryless::current(), [Vec::new(), Vec::new()]);
        while length(&pair[1]) > stop {
            let n = length(&pair[0]);
            let skip = n.saturating_sub(127);
            let decided = n.saturating_sub(64).max(stop);
            if length(&pair[1]) <= decided {
                self.step(pair, followers);
                continue;
            }
            let top = |a: &Bits| high(a, skip).iter().rfold(0, |x, &w| x << 64 | u128::from(w));
            let rows = word_steps(pair.each_ref().map(top), (decided - skip) as u32);
            for pair in followers.iter_mut().chain([&mut *pair]) {
                for (sum, row) in spare.iter_mut().zip(rows) {
                    sum.clear();
                    sum.resize(pair[0].len().max(pair[1].len()) + 1, 0);
                    kernel.add_product(sum, &pair[0], &row[..1]);
                    kernel.add_product(sum, &pair[1], &row[1..]);
                    trim(sum);
                }
                std::mem::swap(pair, &mut spare);
            }
        }
    }
}

pub(crate) fn gcd(a: &[u64], b: &[u64]) -> Bits {
    halving::run(&mut Packed, [a.to_vec(), b.to_vec()], &mut [])
}

/// 1/a modulo m, if they are coprime and a is the shorter.
pub(crate) fn inverse(a: &[u64], m: &[u64]) -> Option<Bits> {
    let mut cofactors = [[vec![], vec![1]]];
    let common = halving::run(&mut Packed, [m.to_vec(), a.to_vec()], &mut cofactors);
    let [[inverse, _]] = cofactors;
    (common == [1]).then_some(inverse)
}
