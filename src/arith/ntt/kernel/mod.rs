//! Vector kernels, chosen at run time.
//!
//! Each back end supplies a few operations on a vector of residues ([`Lanes`]). The loops over them
//! are written once and compiled for each back end. All of the crate's `unsafe` is in this folder.
#![allow(unsafe_code)]

#[cfg(target_arch = "x86_64")]
mod avx2;
mod butterflies;
mod elementwise;
#[cfg(target_arch = "x86_64")]
mod ifma;
mod portable;
mod wide;

use std::sync::OnceLock;

use crate::error::{Result, error};
pub(crate) use wide::View;

/// Every transform, and every slice given to an elementwise loop, is a multiple of this length.
pub(crate) const GRAIN: usize = 64;
/// Operands of [`Kernel::mul_wide`] have at most this many bits.
pub(crate) const WIDE_BITS: usize = 52;

/// A prime below 2^50, with its inverse modulo 2^64.
#[derive(Clone, Copy)]
pub(crate) struct LanePrime {
    p: u64,
    inverse: u64,
}

impl LanePrime {
    pub(crate) fn new(p: u64) -> Self {
        let step = |x: u64, _| x.wrapping_mul(2u64.wrapping_sub(p.wrapping_mul(x)));
        Self { p, inverse: (0..5).fold(p, step) }
    }
}

/// Arithmetic on `WIDTH` residues at once. Holding a value of the type proves that the CPU has the
/// instructions it uses.
trait Lanes: Copy {
    type Vector: Copy;
    /// A multiplier, prepared for [`Lanes::mul`].
    type Factor: Copy;
    /// Sums of double-word products.
    type Sum: Copy;
    const WIDTH: usize;

    fn splat(self, x: u64) -> Self::Vector;
    fn load(self, from: &[u64]) -> Self::Vector;
    /// Lane i gets `from[i % period]`, for a power of two `period` in 2..=WIDTH.
    fn load_periodic(self, from: &[u64], period: usize) -> Self::Vector;
    fn store(self, to: &mut [u64], x: Self::Vector);
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// Takes [0, 2·bound) to [0, bound), for a bound below 2^62.
    fn fold(self, a: Self::Vector, bound: Self::Vector) -> Self::Vector;
    /// Prepares w in [0, p).
    fn factor(self, w: Self::Vector) -> Self::Factor;
    /// a·w/R mod p in [0, 2p), for a in [0, 4p). R is 2^[`Kernel::radix_bits`].
    fn mul(self, a: Self::Vector, w: Self::Factor) -> Self::Vector;
    /// a0 b0 a1 b1 …, as two vectors.
    fn zip(self, a: Self::Vector, b: Self::Vector) -> (Self::Vector, Self::Vector);
    /// The inverse of [`Lanes::zip`].
    fn unzip(self, a: Self::Vector, b: Self::Vector) -> (Self::Vector, Self::Vector);

    fn empty_sum(self) -> Self::Sum;
    /// Adds a·b, for a and b below 2^52. A sum holds up to 1024 terms.
    fn accumulate(self, sum: Self::Sum, a: Self::Vector, b: Self::Vector) -> Self::Sum;
    /// Adds a sum of `terms` terms to the first lanes of `to`, as many as it has.
    fn flush(self, sum: Self::Sum, terms: usize, to: &mut [u128]);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Backend {
    #[cfg(target_arch = "x86_64")]
    Ifma,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    Portable,
}

/// A set of vector instructions that this CPU has. Every kernel gives the same results.
///
/// The fastest is used unless the environment variable `ORTHOPADIC_KERNEL` names another:
/// `avx512ifma`, `avx2` or `portable`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Kernel(Backend);

impl Kernel {
    /// The kernels that this CPU can run, fastest first.
    pub fn available() -> Vec<Self> {
        let mut found = Vec::new();
        #[cfg(target_arch = "x86_64")]
        {
            if is_x86_feature_detected!("avx512f") && is_x86_feature_detected!("avx512ifma") {
                found.push(Self(Backend::Ifma));
            }
            if is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma") {
                found.push(Self(Backend::Avx2));
            }
        }
        found.push(Self(Backend::Portable));
        found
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
            Backend::Portable => "portable",
        }
    }

    /// The residues in one vector.
    pub(crate) fn width(self) -> usize {
        match self.0 {
            #[cfg(target_arch = "x86_64")]
            Backend::Ifma => ifma::Ifma::WIDTH,
            #[cfg(target_arch = "x86_64")]
            Backend::Avx2 => avx2::Avx2::WIDTH,
            Backend::Portable => portable::Portable::WIDTH,
        }
    }

    /// log2 of R, the factor by which each product in this kernel is divided.
    pub(crate) fn radix_bits(self) -> u32 {
        match self.0 {
            #[cfg(target_arch = "x86_64")]
            Backend::Ifma => 52,
            #[cfg(target_arch = "x86_64")]
            Backend::Avx2 => 0,
            Backend::Portable => 64,
        }
    }
}

/// Makes a method of [`Kernel`] from each loop, compiling it once for each back end.
macro_rules! dispatch {
    ($($module:ident::$name:ident($($argument:ident: $type:ty),*);)*) => {
        impl Kernel {$(
            pub(crate) fn $name(self, prime: LanePrime, $($argument: $type),*) {
                #[cfg(target_arch = "x86_64")]
                #[target_feature(enable = "avx512f,avx512ifma")]
                fn with_ifma(prime: LanePrime, $($argument: $type),*) {
                    $module::$name(ifma::Ifma::new(prime), prime.p, $($argument),*);
                }
                #[cfg(target_arch = "x86_64")]
                #[target_feature(enable = "avx2,fma")]
                fn with_avx2(prime: LanePrime, $($argument: $type),*) {
                    $module::$name(avx2::Avx2::new(prime), prime.p, $($argument),*);
                }
                match self.0 {
                    // SAFETY: `available` alone makes this kernel, after detecting both features.
                    #[cfg(target_arch = "x86_64")]
                    Backend::Ifma => unsafe { with_ifma(prime, $($argument),*) },
                    // SAFETY: as above.
                    #[cfg(target_arch = "x86_64")]
                    Backend::Avx2 => unsafe { with_avx2(prime, $($argument),*) },
                    Backend::Portable => $module::$name(portable::Portable(prime), prime.p, $($argument),*),
                }
            }
        )*}
    };
}

dispatch! {
    butterflies::forward_layer(low: &mut [u64], high: &mut [u64], root: u64);
    butterflies::inverse_layer(low: &mut [u64], high: &mut [u64], root: u64);
    butterflies::forward_two_layers(data: &mut [u64], roots: &[u64], node: usize);
    butterflies::inverse_two_layers(data: &mut [u64], roots: &[u64], node: usize);
    butterflies::forward_block(data: &mut [u64], roots: &[u64], node: usize);
    butterflies::inverse_block(data: &mut [u64], roots: &[u64], node: usize);
    elementwise::scale(data: &mut [u64], factor: u64);
    elementwise::combine(data: &mut [u64], own: u64, other: &[u64], factor: u64);
    elementwise::multiply(data: &mut [u64], other: &[u64]);
    elementwise::multiply_add(sum: &mut [u64], a: &[u64], b: &[u64]);
    wide::add_product(a: View<'_, u64>, b: View<'_, u64>, sum: &mut [u128]);
}

impl Kernel {
    /// Adds the integer matrix product a·b to `sum`, row by row. Entries are below 2^52.
    pub(crate) fn mul_wide(self, a: View<'_, u64>, b: View<'_, u64>, sum: &mut [u128]) {
        // No reduction takes place, so any prime will do.
        self.add_product(LanePrime::new(3), a, b, sum);
    }
}
