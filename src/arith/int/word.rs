//! Arithmetic modulo one word m ≤ 2^63, with no division instruction.

use super::power;

/// A modulus with its reciprocal. Residues lie in [0, m).
#[derive(Clone, Copy)]
pub(crate) struct Word {
    m: u64,
    /// m << shift has its top bit set.
    shift: u32,
    /// floor((2^128 − 1) / (m << shift)) − 2^64, as in Möller and Granlund's division.
    reciprocal: u64,
}

impl Word {
    pub(crate) fn new(m: u64) -> Self {
        debug_assert!((2..=1 << 63).contains(&m));
        let shift = m.leading_zeros();
        Self { m, shift, reciprocal: (u128::MAX / u128::from(m << shift)) as u64 }
    }

    pub(crate) fn value(&self) -> u64 {
        self.m
    }

    pub(crate) fn bits(&self) -> usize {
        64 - (self.m - 1).leading_zeros() as usize
    }

    /// Quotient and remainder of x < m·2^64.
    #[inline(always)]
    pub(crate) fn div_rem_short(&self, x: u128) -> (u64, u64) {
        let (x, divisor) = (x << (self.shift & 63), self.m << self.shift);
        let estimate = (u128::from(self.reciprocal) * (x >> 64)).wrapping_add(x);
        let quotient = ((estimate >> 64) as u64).wrapping_add(1);
        let rest = (x as u64).wrapping_sub(quotient.wrapping_mul(divisor));
        let over = rest > estimate as u64;
        let quotient = quotient.wrapping_sub(u64::from(over));
        let rest = std::hint::select_unpredictable(over, rest.wrapping_add(divisor), rest);
        if rest >= divisor {
            (quotient + 1, (rest - divisor) >> self.shift)
        } else {
            (quotient, rest >> self.shift)
        }
    }

    /// Reduces x < m·2^64.
    #[inline(always)]
    pub(crate) fn reduce_short(&self, x: u128) -> u64 {
        if self.m & (self.m - 1) == 0 { x as u64 & (self.m - 1) } else { self.div_rem_short(x).1 }
    }

    #[inline(always)]
    pub(crate) fn reduce_wide(&self, x: u128) -> u64 {
        let high = if x >> 64 < u128::from(self.m) {
            (x >> 64) as u64
        } else {
            self.reduce_short(x >> 64)
        };
        self.append(high, x as u64)
    }

    /// high·2^64 + low, for a reduced `high`.
    #[inline(always)]
    pub(crate) fn append(&self, high: u64, low: u64) -> u64 {
        self.reduce_short(u128::from(high) << 64 | u128::from(low))
    }

    #[inline(always)]
    pub(crate) fn reduce(&self, x: u64) -> u64 {
        if x < self.m { x } else { self.append(0, x) }
    }

    #[inline(always)]
    pub(crate) fn add(&self, a: u64, b: u64) -> u64 {
        (a + b).min((a + b).wrapping_sub(self.m))
    }

    #[inline(always)]
    pub(crate) fn sub(&self, a: u64, b: u64) -> u64 {
        let difference = a.wrapping_sub(b);
        difference.min(difference.wrapping_add(self.m))
    }

    #[inline(always)]
    pub(crate) fn neg(&self, a: u64) -> u64 {
        self.sub(0, a)
    }

    #[inline(always)]
    pub(crate) fn mul(&self, a: u64, b: u64) -> u64 {
        self.reduce_short(u128::from(a) * u128::from(b))
    }

    pub(crate) fn pow(&self, a: u64, exponent: u64) -> u64 {
        power::of(&a, &exponent.into(), |a, b| self.mul(*a, *b)).unwrap_or(1)
    }

    /// The inverse of a unit.
    pub(crate) fn inverse(&self, a: u64) -> Option<u64> {
        let (mut r, mut s) = ((self.m, a), (0i128, 1i128));
        while r.1 != 0 {
            let quotient = r.0 / r.1;
            (r, s) = ((r.1, r.0 - quotient * r.1), (s.1, s.0 - i128::from(quotient) * s.1));
        }
        (r.0 == 1).then(|| (s.0 + if s.0 < 0 { i128::from(self.m) } else { 0 }) as u64)
    }
}
