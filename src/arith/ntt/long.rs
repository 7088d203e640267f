//! Products and divisions of single long integers, by the transforms.

use std::slice::from_ref;

use dashu_int::UBig;
use dashu_int::ops::BitTest;

use super::convolution::{Convolver, Packing};
use super::kernel::Kernel;

/// Whether factors of this many bits are multiplied faster by the transforms.
pub(crate) fn is_long(bits: usize) -> bool {
    bits >= 12_000 && bits >= 12_000 * 8 / Kernel::current().width()
}

pub(crate) fn mul(a: &UBig, b: &UBig) -> UBig {
    if !is_long(64 * a.as_words().len().min(b.as_words().len())) {
        return a * b;
    }
    let convolver = Convolver::new(&Packing::new(a.bit_len(), b.bit_len()), 1, &(0..1), 1);
    convolver.product(from_ref(a), from_ref(b), 0..1).to_integers(|x| x.into_parts().1).remove(0)
}

/// Division by a fixed d, with two products (Barrett).
pub(crate) struct Divisor {
    d: UBig,
    /// The most bits of a quotient that one step finds: a word more than d has.
    step: usize,
    /// floor(2^(bits of d + step) / d).
    reciprocal: UBig,
}

impl Divisor {
    pub(crate) fn new(d: UBig) -> Self {
        let step = d.bit_len() + 64;
        Self { reciprocal: (UBig::ONE << (d.bit_len() + step)) / &d, d, step }
    }

    pub(crate) fn div_rem(&self, mut x: UBig) -> (UBig, UBig) {
        let (bits, mut quotient) = (self.d.bit_len(), UBig::ZERO);
        while x >= self.d {
            // The estimate is never too large, and only a few short of the quotient of the top of x.
            let shift = x.bit_len().saturating_sub(bits + self.step);
            let unused = self.step.saturating_sub(x.bit_len() - bits + 1);
            let estimate = mul(&(&x >> (shift + bits - 1)), &(&self.reciprocal >> unused));
            let estimate = (estimate >> (self.step + 1 - unused)).max(UBig::ONE);
            x -= mul(&estimate, &self.d) << shift;
            quotient += estimate << shift;
        }
        (quotient, x)
    }
}
