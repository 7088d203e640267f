//! Vector kernels, chosen at run time.
//!
//! Each back end supplies a few operations on a vector of residues ([`Lanes`]). The loops over them
//! are written once and compiled for each back end. The library's `unsafe` is in this folder and in
//! the carry-less products of `finite::binary::kernel`.
#![allow(unsafe_code)]

#[cfg(target_arch = "x86_64")]
mod avx2;
mod butterflies;
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
mod doubles;
mod elementwise;
#[cfg(test)]
mod emulated;
#[cfg(target_arch = "x86_64")]
mod ifma;
mod lanes;
mod montgomery;
#[cfg(target_arch = "aarch64")]
mod neon;
mod pages;
mod portable;
mod short;
#[cfg(test)]
mod tests;
mod wide;

use std::sync::OnceLock;

use crate::arith::int::word::Word;
use crate::error::{Result, error};
use lanes::Lanes;
pub(crate) use pages::{HUGE_PAGE, keep_heap, with_capacity, zeros};
pub(crate) use wide::View;

/// Every transform is a multiple of this length.
pub(crate) const GRAIN: usize = 64;
/// Every slice given to an elementwise loop is a multiple of this length, the widest vector.
pub(crate) const WIDEST: usize = 8;
/// Operands of [`Kernel::mul_wide`] have at most this many bits.
pub(crate) const WIDE_BITS: usize = 52;
/// The modulus of a [`LaneRing`] has at most this many bits.
pub(crate) const LANE_BITS: usize = 50;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Backend {
    #[cfg(target_arch = "x86_64")]
    Ifma,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "aarch64")]
    Neon,
    Portable,
    #[cfg(test)]
    Emulated,
}

/// A set of vector instructions that this CPU has. Every kernel gives the same results.
///
/// The fastest is used unless the environment variable `ORTHOPADIC_KERNEL` names another:
/// `avx512ifma`, `avx2`, `neon` or `portable`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Kernel(Backend);

impl Kernel {
    /// The kernels that this CPU can run, fastest first.
    pub fn available() -> Vec<Self> {
        let backends = [
            #[cfg(target_arch = "x86_64")]
            (is_x86_feature_detected!("avx512f") && is_x86_feature_detected!("avx512ifma"))
                .then_some(Backend::Ifma),
            #[cfg(target_arch = "x86_64")]
            (is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma"))
                .then_some(Backend::Avx2),
            #[cfg(target_arch = "aarch64")]
            std::arch::is_aarch64_feature_detected!("neon").then_some(Backend::Neon),
            Some(Backend::Portable),
            #[cfg(test)]
            Some(Backend::Emulated),
        ];
        backends.into_iter().flatten().map(Self).collect()
    }

    /// The kernel that the environment asks for.
    ///
    /// # Errors
    /// If `ORTHOPADIC_KERNEL` names no kernel of this CPU. The library then uses the portable one.
    pub fn requested() -> Result<Self> {
        let available = Self::available();
        let Some(name) = std::env::var_os("ORTHOPADIC_KERNEL").filter(|name| !name.is_empty())
        else {
            return Ok(available[0]);
        };
        available.iter().copied().find(|kernel| name == kernel.name()).ok_or_else(|| {
            let names: Vec<_> = available.iter().map(|kernel| kernel.name()).collect();
            error!(Invalid, "ORTHOPADIC_KERNEL is {name:?}, but this CPU has: {}", names.join(", "))
        })
    }

    /// The kernel in use.
    pub fn current() -> Self {
        static CURRENT: OnceLock<Kernel> = OnceLock::new();
        *CURRENT.get_or_init(|| Self::requested().unwrap_or(Self(Backend::Portable)))
    }

    /// The name that `ORTHOPADIC_KERNEL` takes.
    pub fn name(self) -> &'static str {
        match self.0 {
            #[cfg(target_arch = "x86_64")]
            Backend::Ifma => "avx512ifma",
            #[cfg(target_arch = "x86_64")]
            Backend::Avx2 => "avx2",
            #[cfg(target_arch = "aarch64")]
            Backend::Neon => "neon",
            Backend::Portable => "portable",
            #[cfg(test)]
            Backend::Emulated => "emulated",
        }
    }

    /// The residues in one vector.
    pub(crate) fn width(self) -> usize {
        width(self, LanePrime::UNUSED)
    }

    /// Adds the integer matrix product a·b to `sum`, row by row. Entries are below 2^52.
    pub(crate) fn mul_wide(self, a: View<'_, u64>, b: View<'_, u64>, sum: &mut [u128]) {
        add_product(self, LanePrime::UNUSED, a, b, sum);
    }

    /// As [`Kernel::mul_wide`], and faster, where each product of two entries is below 2^103.
    pub(crate) fn mul_narrow(self, a: View<'_, u64>, b: View<'_, u64>, sum: &mut [u128]) {
        add_narrow_product(self, LanePrime::UNUSED, a, b, sum);
    }

    /// As [`Kernel::mul_wide`], by the fastest loop for entries of at most these bits.
    pub(crate) fn mul_within(
        self,
        a: View<'_, u64>,
        b: View<'_, u64>,
        bits: [usize; 2],
        sum: &mut [u128],
    ) {
        match bits[0] + bits[1] {
            _ if short::pays(a.rows, bits) => {
                add_short_product(self, LanePrime::UNUSED, a, b, bits, sum)
            }
            ..=103 => self.mul_narrow(a, b, sum),
            _ => self.mul_wide(a, b, sum),
        }
    }
}

/// An odd modulus below 2^50, with its inverse modulo 2^64.
#[derive(Clone, Copy)]
struct LanePrime {
    p: u64,
    inverse: u64,
}

impl LanePrime {
    /// For the loops that reduce nothing.
    const UNUSED: Self = Self { p: 1, inverse: 1 };
}

/// The integers modulo an odd number below 2^50, as one kernel holds them.
///
/// Each product of its loops is divided by the kernel's R, so a scalar factor is given times R.
#[derive(Clone, Copy)]
pub(crate) struct LaneRing {
    kernel: Kernel,
    prime: LanePrime,
    pub(crate) word: Word,
    /// R, reduced.
    pub(crate) radix: u64,
}

impl LaneRing {
    pub(crate) fn new(kernel: Kernel, word: Word) -> Option<Self> {
        let p = word.value();
        (p % 2 == 1 && p >> LANE_BITS == 0).then(|| {
            let step = |x: u64, _| x.wrapping_mul(2u64.wrapping_sub(p.wrapping_mul(x)));
            let prime = LanePrime { p, inverse: (0..5).fold(p, step) };
            Self { kernel, prime, word, radix: word.reduce_short(1 << radix_bits(kernel, prime)) }
        })
    }

    /// c·R: the factor that multiplies by c.
    pub(crate) fn factor(&self, c: u64) -> u64 {
        self.word.mul(c, self.radix)
    }

    /// A residue of x/2^64 in (0, p + x/2^64], by Montgomery's reduction.
    #[inline(always)]
    pub(crate) fn shift_down(&self, x: u128) -> u64 {
        let LanePrime { p, inverse } = self.prime;
        let multiple = u128::from((x as u64).wrapping_mul(inverse)) * u128::from(p);
        (x >> 64) as u64 + p - (multiple >> 64) as u64
    }
}

/// Makes a function from a loop, compiling it once for each back end.
macro_rules! compile {
    ($module:ident::$name:ident($($argument:ident: $type:ty),*) $(-> $result:ty)?) => {
        fn $name(kernel: Kernel, prime: LanePrime, $($argument: $type),*) $(-> $result)? {
            #[cfg(target_arch = "x86_64")]
            #[target_feature(enable = "avx512f,avx512ifma")]
            fn with_ifma(prime: LanePrime, $($argument: $type),*) $(-> $result)? {
                $module::$name(ifma::Ifma::new(prime), $($argument),*)
            }
            #[cfg(target_arch = "x86_64")]
            #[target_feature(enable = "avx2,fma")]
            fn with_avx2(prime: LanePrime, $($argument: $type),*) $(-> $result)? {
                $module::$name(doubles::Doubles::new(avx2::Avx2::new(), prime), $($argument),*)
            }
            #[cfg(target_arch = "aarch64")]
            #[target_feature(enable = "neon")]
            #[inline(never)]
            fn with_neon(prime: LanePrime, $($argument: $type),*) $(-> $result)? {
                $module::$name(doubles::Doubles::new(neon::Neon::new(), prime), $($argument),*)
            }
            #[inline(never)]
            fn with_words(prime: LanePrime, $($argument: $type),*) $(-> $result)? {
                $module::$name(portable::Portable(prime), $($argument),*)
            }
            match kernel.0 {
                // SAFETY: `available` alone makes this kernel, after detecting its features.
                #[cfg(target_arch = "x86_64")]
                Backend::Ifma => unsafe { with_ifma(prime, $($argument),*) },
                // SAFETY: as above.
                #[cfg(target_arch = "x86_64")]
                Backend::Avx2 => unsafe { with_avx2(prime, $($argument),*) },
                // SAFETY: as above.
                #[cfg(target_arch = "aarch64")]
                Backend::Neon => unsafe { with_neon(prime, $($argument),*) },
                Backend::Portable => with_words(prime, $($argument),*),
                #[cfg(test)]
                Backend::Emulated => $module::$name(emulated::Emulated(prime), $($argument),*),
            }
        }
    };
}

compile!(lanes::width() -> usize);
compile!(lanes::radix_bits() -> u32);
compile!(wide::add_product(a: View<'_, u64>, b: View<'_, u64>, sum: &mut [u128]));
compile!(short::add_short_product(a: View<'_, u64>, b: View<'_, u64>, bits: [usize; 2], sum: &mut [u128]));
compile!(wide::add_narrow_product(a: View<'_, u64>, b: View<'_, u64>, sum: &mut [u128]));

/// Makes a method of [`LaneRing`] from each loop.
macro_rules! methods {
    ($($module:ident::$name:ident($($argument:ident: $type:ty),*) $(-> $result:ty)?;)*) => {
        impl LaneRing {$(
            pub(crate) fn $name(&self, $($argument: $type),*) $(-> $result)? {
                compile!($module::$name($($argument: $type),*) $(-> $result)?);
                $name(self.kernel, self.prime, $($argument),*)
            }
        )*}
    };
}

methods! {
    butterflies::forward_layer(low: &mut [u64], high: &mut [u64], root: u64);
    butterflies::inverse_layer(low: &mut [u64], high: &mut [u64], root: u64);
    butterflies::inverse_tail(low: &mut [u64], high: &mut [u64], root: u64);
    butterflies::forward_two_layers(data: &mut [u64], size: usize, roots: &[u64], first: usize);
    butterflies::inverse_two_layers(data: &mut [u64], size: usize, roots: &[u64], first: usize);
    butterflies::forward_leaves(data: &mut [u64], roots: &[u64], start: usize);
    butterflies::inverse_leaves(data: &mut [u64], roots: &[u64], start: usize);
    elementwise::enter(data: &mut [u64]);
    elementwise::enter_from(data: &mut [u64], from: &[u64]);
    elementwise::residue_of(multiplier: u64) -> u64;
    elementwise::reduce(data: &mut [u64]);
    elementwise::scale(data: &mut [u64], from: &[u64], factor: u64);
    elementwise::horner(data: &mut [u64], factor: u64, other: &[u64]);
    elementwise::combine(data: &mut [u64], own: u64, other: &[u64], factor: u64);
    elementwise::scale_and_subtract(data: &mut [u64], factor: u64, other: &mut [u64]);
    elementwise::multiply(data: &mut [u64], other: &[u64]);
    elementwise::square(data: &mut [u64]);
    elementwise::dot(sum: &mut [u64], onto: bool, pairs: &[[&[u64]; 2]], start: usize);
    elementwise::multiply_residues(data: &mut [u64], other: &[u64], radix_squared: u64);
    elementwise::leave(to: &mut [u64], own: Option<(&[u64], u64)>, others: &[(&[u64], u64)]);
}
