//! Four doubles on NEON, in two registers. Its 32 registers then hold what the 16 of AVX2 do, so the
//! loops keep their shapes.
//!
//! SAFETY, for every block below: a `Neon` is made only where NEON is enabled, and each pointer
//! comes from a slice that was just cut to the length accessed.

use std::arch::aarch64::*;

use super::doubles::Reals;

type Vector = [float64x2_t; 2];

#[derive(Clone, Copy)]
pub(super) struct Neon(());

impl Neon {
    #[target_feature(enable = "neon")]
    pub(super) fn new() -> Self {
        Self(())
    }
}

/// Applies an instruction to each half of the vectors.
macro_rules! halves {
    ($instruction:ident($($x:ident),*)) => {
        unsafe { [$instruction($($x[0]),*), $instruction($($x[1]),*)] }
    };
    ($instruction:ident($($x:ident),*) on words) => {
        unsafe {
            [
                vreinterpretq_f64_u64($instruction($(vreinterpretq_u64_f64($x[0])),*)),
                vreinterpretq_f64_u64($instruction($(vreinterpretq_u64_f64($x[1])),*)),
            ]
        }
    };
}

impl Reals for Neon {
    type Vector = Vector;

    #[inline(always)]
    fn splat(self, x: f64) -> Vector {
        self.splat_halves(x, x)
    }
    #[inline(always)]
    fn load(self, from: &[u64]) -> Vector {
        let from = from[..4].as_ptr().cast::<f64>();
        unsafe { [vld1q_f64(from), vld1q_f64(from.add(2))] }
    }
    #[inline(always)]
    fn store(self, to: &mut [u64], x: Vector) {
        let to = to[..4].as_mut_ptr().cast::<f64>();
        unsafe {
            vst1q_f64(to, x[0]);
            vst1q_f64(to.add(2), x[1]);
        }
    }
    #[inline(always)]
    fn add(self, a: Vector, b: Vector) -> Vector {
        halves!(vaddq_f64(a, b))
    }
    #[inline(always)]
    fn sub(self, a: Vector, b: Vector) -> Vector {
        halves!(vsubq_f64(a, b))
    }
    #[inline(always)]
    fn mul(self, a: Vector, b: Vector) -> Vector {
        halves!(vmulq_f64(a, b))
    }
    #[inline(always)]
    fn add_product(self, c: Vector, a: Vector, b: Vector) -> Vector {
        halves!(vfmaq_f64(c, a, b))
    }
    #[inline(always)]
    fn sub_product(self, c: Vector, a: Vector, b: Vector) -> Vector {
        halves!(vfmsq_f64(c, a, b))
    }
    #[inline(always)]
    fn xor(self, a: Vector, b: Vector) -> Vector {
        halves!(veorq_u64(a, b) on words)
    }
    #[inline(always)]
    fn add_words(self, a: Vector, b: Vector) -> Vector {
        halves!(vaddq_u64(a, b) on words)
    }
    #[inline(always)]
    fn if_negative(self, x: Vector, a: Vector, b: Vector) -> Vector {
        let negative = halves!(vcltzq_f64(x));
        halves!(vbslq_f64(negative, a, b))
    }
    #[inline(always)]
    fn zip_halves(self, a: Vector, b: Vector) -> (Vector, Vector) {
        ([a[0], b[0]], [a[1], b[1]])
    }
    #[inline(always)]
    fn zip_lanes(self, a: Vector, b: Vector) -> (Vector, Vector) {
        (halves!(vzip1q_f64(a, b)), halves!(vzip2q_f64(a, b)))
    }
    #[inline(always)]
    fn splat_halves(self, a: f64, b: f64) -> Vector {
        unsafe { [vdupq_n_f64(a), vdupq_n_f64(b)] }
    }
}
