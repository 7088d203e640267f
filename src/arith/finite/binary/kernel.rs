//! Carry-less products of words: by PCLMULQDQ or PMULL where the CPU has one, and by tables elsewhere.
#![allow(unsafe_code)]

use std::sync::OnceLock;

use crate::arith::ntt::kernel::Kernel;

/// A way to multiply words without carries that this CPU has. All give the same results.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Carryless(Backend);

#[derive(Clone, Copy, Debug)]
enum Backend {
    #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
    Instruction,
    Tables,
}

impl Carryless {
    pub(crate) const PORTABLE: Self = Self(Backend::Tables);

    /// The fastest, unless the portable kernel is in use.
    pub(crate) fn current() -> Self {
        static CURRENT: OnceLock<Carryless> = OnceLock::new();
        *CURRENT.get_or_init(|| match Kernel::current().name() {
            "portable" => Self::PORTABLE,
            #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
            _ if register::is_present() => Self(Backend::Instruction),
            _ => Self::PORTABLE,
        })
    }

    /// The words from which Karatsuba's method beats [`Self::add_product`].
    pub(super) fn crossover(self) -> usize {
        match self.0 {
            #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
            Backend::Instruction => 28,
            Backend::Tables => 4,
        }
    }

    /// Adds a·b to `sum`, which has the words of both together. It is faster if b is the shorter.
    pub(super) fn add_product(self, sum: &mut [u64], a: &[u64], b: &[u64]) {
        match self.0 {
            // SAFETY: `current` alone makes this back end, after detecting the feature.
            #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
            Backend::Instruction => unsafe { instruction::add_product(sum, a, b) },
            Backend::Tables => tables::add_product(sum, a, b),
        }
    }

    /// Writes a² to `square`, which has twice its words.
    pub(super) fn square(self, square: &mut [u64], a: &[u64]) {
        match self.0 {
            // SAFETY: `current` alone makes this back end, after detecting the feature.
            #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
            Backend::Instruction => unsafe { instruction::square(square, a) },
            Backend::Tables => tables::square(square, a),
        }
    }
}

/// Two words in a register. `product` takes the high word of a if bit 0 of `WHICH` is set, and that
/// of b if bit 4 is. `up_and_down` moves by a word each way.
#[cfg(target_arch = "x86_64")]
mod register {
    use std::arch::x86_64::*;
    pub(super) use std::arch::x86_64::{
        __m128i as Pair, _mm_clmulepi64_si128 as product, _mm_xor_si128 as xor,
    };

    pub(super) fn is_present() -> bool {
        is_x86_feature_detected!("pclmulqdq")
    }

    #[inline]
    #[target_feature(enable = "pclmulqdq")]
    pub(super) fn load([low, high]: [u64; 2]) -> Pair {
        _mm_set_epi64x(high as i64, low as i64)
    }

    #[inline]
    #[target_feature(enable = "pclmulqdq")]
    pub(super) fn words(x: Pair) -> [u64; 2] {
        [_mm_cvtsi128_si64(x) as u64, _mm_cvtsi128_si64(_mm_srli_si128::<8>(x)) as u64]
    }

    #[inline]
    #[target_feature(enable = "pclmulqdq")]
    pub(super) fn up_and_down(x: Pair) -> [Pair; 2] {
        [_mm_slli_si128::<8>(x), _mm_srli_si128::<8>(x)]
    }
}

/// The same on Arm, where the feature `aes` includes PMULL.
#[cfg(target_arch = "aarch64")]
mod register {
    use std::arch::aarch64::*;
    pub(super) use std::arch::aarch64::{uint64x2_t as Pair, veorq_u64 as xor};

    pub(super) fn is_present() -> bool {
        std::arch::is_aarch64_feature_detected!("aes")
    }

    #[inline]
    #[target_feature(enable = "aes")]
    pub(super) fn load([low, high]: [u64; 2]) -> Pair {
        vcombine_u64(vcreate_u64(low), vcreate_u64(high))
    }

    #[inline]
    #[target_feature(enable = "aes")]
    pub(super) fn words(x: Pair) -> [u64; 2] {
        [vgetq_lane_u64::<0>(x), vgetq_lane_u64::<1>(x)]
    }

    #[inline]
    #[target_feature(enable = "aes")]
    pub(super) fn up_and_down(x: Pair) -> [Pair; 2] {
        [vextq_u64::<1>(vdupq_n_u64(0), x), vextq_u64::<1>(x, vdupq_n_u64(0))]
    }

    #[inline]
    #[target_feature(enable = "aes")]
    pub(super) fn product<const WHICH: usize>(a: Pair, b: Pair) -> Pair {
        vreinterpretq_u64_p128(vmull_p64(words(a)[WHICH & 1], words(b)[WHICH >> 4]))
    }
}

#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
mod instruction {
    use super::register::{Pair, load, product, up_and_down, words, xor};

    /// Adds a times `factor`, which has two words if `TWO` and otherwise one.
    #[inline]
    #[cfg_attr(target_arch = "x86_64", target_feature(enable = "pclmulqdq"))]
    #[cfg_attr(target_arch = "aarch64", target_feature(enable = "aes"))]
    fn add_row<const TWO: bool>(sum: &mut [u64], a: &[u64], factor: Pair) {
        let mut carry = load([0, 0]);
        let mut next = |x: [u64; 2]| {
            let x = load(x);
            let (mut middle, mut high) = (product::<0x01>(x, factor), load([0, 0]));
            if TWO {
                middle = xor(middle, product::<0x10>(x, factor));
                high = product::<0x11>(x, factor);
            }
            let [up, down] = up_and_down(middle);
            let low = xor(xor(product::<0x00>(x, factor), up), carry);
            carry = xor(high, down);
            low
        };
        let (pairs, odd) = a.as_chunks::<2>();
        let (body, rest) = sum.split_at_mut(2 * pairs.len());
        for (to, &x) in body.as_chunks_mut::<2>().0.iter_mut().zip(pairs) {
            *to = words(xor(load(*to), next(x)));
        }
        let low = next([odd.first().copied().unwrap_or(0), 0]);
        let last = [words(low), words(carry)];
        rest.iter_mut().zip(last.as_flattened()).for_each(|(to, x)| *to ^= x);
    }

    #[cfg_attr(target_arch = "x86_64", target_feature(enable = "pclmulqdq"))]
    #[cfg_attr(target_arch = "aarch64", target_feature(enable = "aes"))]
    pub(super) fn add_product(sum: &mut [u64], a: &[u64], b: &[u64]) {
        let (pairs, odd) = b.as_chunks::<2>();
        for (i, &pair) in pairs.iter().enumerate() {
            add_row::<true>(&mut sum[2 * i..][..a.len() + 2], a, load(pair));
        }
        if let [word] = *odd {
            add_row::<false>(&mut sum[b.len() - 1..][..a.len() + 1], a, load([word, 0]));
        }
    }

    #[cfg_attr(target_arch = "x86_64", target_feature(enable = "pclmulqdq"))]
    #[cfg_attr(target_arch = "aarch64", target_feature(enable = "aes"))]
    pub(super) fn square(square: &mut [u64], a: &[u64]) {
        for (to, &x) in square.as_chunks_mut::<2>().0.iter_mut().zip(a) {
            *to = words(product::<0x00>(load([x, 0]), load([x, 0])));
        }
    }
}

mod tables {
    pub(super) fn add_product(sum: &mut [u64], a: &[u64], b: &[u64]) {
        for (i, &factor) in b.iter().enumerate() {
            // The factor times each polynomial of four bits.
            let mut table = [0u128; 16];
            for k in 1..16 {
                table[k] = (table[k / 2] << 1) ^ if k % 2 == 1 { factor.into() } else { 0 };
            }
            let mut carry = 0;
            for (to, &x) in sum[i..].iter_mut().zip(a) {
                let term = |k: usize| table[(x >> (4 * k)) as usize & 15] << (4 * k);
                let product = (0..16).fold(0, |product, k| product ^ term(k));
                *to ^= product as u64 ^ carry;
                carry = (product >> 64) as u64;
            }
            sum[i + a.len()] ^= carry;
        }
    }

    pub(super) fn square(square: &mut [u64], a: &[u64]) {
        // Each round moves every other group of bits up by its width.
        let spread = |half: u32| {
            let round = |x: u64, width: u32| (x | x << width) & (u64::MAX / ((1 << width) + 1));
            [16, 8, 4, 2, 1].into_iter().fold(half.into(), round)
        };
        for (to, &x) in square.as_chunks_mut::<2>().0.iter_mut().zip(a) {
            *to = [spread(x as u32), spread((x >> 32) as u32)];
        }
    }
}
