//! Products and powers, each sized before it is formed.

use dashu_int::ops::{BitTest, UnsignedAbs};
use dashu_int::{IBig, Sign, UBig};
use dashu_ratio::RBig;

use super::{
    Arithmetic, TERM_BYTES, Term, Terms, Variable, bits, least, power_cost, reduction_cost,
};
use crate::arith::int::{log2, log2_norm};
use crate::error::{Result, ensure};
use crate::runtime::limits;

/// A transform costs about as much as this many products of terms for each coefficient it gives.
const DENSE_COST: f64 = 4.0;

fn degrees(terms: &Terms) -> [usize; 2] {
    [Variable::X, Variable::T].map(|variable| terms.degree(variable))
}

impl Arithmetic {
    pub(crate) fn mul(&mut self, a: Terms, b: Terms) -> Result<Terms> {
        let (a, b) = (self.collected(a)?, self.collected(b)?);
        let ([ax, at], [bx, bt]) = (degrees(&a), degrees(&b));
        let (length, stride) = (limits::check_degree((ax + bx) as u128)? + 1, at + bt + 1);
        limits::check_degree((at + bt) as u128)?;
        let pairs = a.0.len() as f64 * b.0.len() as f64;
        if pairs > DENSE_COST * (length * stride) as f64 && a.is_exact() && b.is_exact() {
            let (a, b) = (self.packed(a, stride)?, self.packed(b, stride)?);
            let size = TERM_BYTES + (a.bits() + b.bits()) as f64 / 8.0;
            self.spend((length * stride) as f64 * size)?;
            return self.unpacked(&a.mul(&b)?, stride);
        }
        self.afford(pairs * TERM_BYTES)?;
        limits::check_memory(2.0 * pairs * TERM_BYTES, "this product")?;
        let mut product = Vec::with_capacity(pairs as usize);
        for left in &a.0 {
            for right in &b.0 {
                product.push(self.mul_terms(left, right)?);
            }
        }
        Ok(Terms(product))
    }

    /// (a + O(p^j))(b + O(p^k)) = ab + O(p^min(j + v(b), k + v(a), j + k)).
    fn mul_terms(&mut self, a: &Term, b: &Term) -> Result<Term> {
        let size = bits(&a.value) + bits(&b.value);
        limits::check_integer(size, "this product")?;
        self.spend(TERM_BYTES + size / 8.0 + reduction_cost(&a.value, &b.value))?;
        let mut precision = None;
        for (one, other) in [(a, b), (b, a)] {
            if let Some(k) = one.precision {
                let v = least(self.valuation(&other.value)?, other.precision);
                precision = least(precision, v.map(|v| k + v));
            }
        }
        Ok(Term {
            degrees: [0, 1].map(|i| a.degrees[i] + b.degrees[i]),
            value: &a.value * &b.value,
            precision: precision.map(|k| self.checked_precision(k)).transpose()?,
        })
    }

    pub(crate) fn pow(&mut self, a: Terms, exponent: &IBig) -> Result<Terms> {
        let mut a = self.collected(a)?;
        if exponent.sign() == Sign::Negative {
            ensure!(
                degrees(&a) == [0, 0],
                Invalid,
                "a polynomial cannot have a negative power of the variable"
            );
            a = self.inverse(a)?;
        }
        let exponent = exponent.unsigned_abs();
        if exponent.is_zero() {
            return Ok(Terms::number(RBig::ONE));
        }
        // The powers of 0, 1 and −1 depend only on the parity of the exponent, and every other
        // power this high is over a limit.
        let n = usize::try_from(&exponent).unwrap_or(usize::MAX - usize::from(!exponent.bit(0)));
        for degree in degrees(&a).into_iter().filter(|&degree| degree > 0) {
            ensure!(exponent.bit_len() <= 64, Limit, "this exponent is over the limit on degrees");
            limits::check_degree(degree as u128 * n as u128)?;
        }
        if let [Term { degrees, value, precision: None }] = a.0.as_mut_slice() {
            let size = |x: &UBig| if x.is_one() { 0.0 } else { n as f64 * log2(x) };
            let size = size(&value.numerator().unsigned_abs()) + size(value.denominator());
            limits::check_integer(size, "this power")?;
            self.spend(power_cost(size))?;
            let n = if size == 0.0 && n > limits::MAX_DEGREE { 2 + n % 2 } else { n };
            *degrees = degrees.map(|degree| degree * n as u32);
            if !value.is_one() {
                *value = value.pow(n as isize);
            }
            return Ok(a);
        }
        self.check_power(&a, n)?;
        ensure!(exponent.bit_len() <= 64 || a.0.is_empty(), Limit, "this exponent is too large");
        (0..n.ilog2()).rev().try_fold(a.clone(), |power, bit| {
            let square = self.mul(power.clone(), power)?;
            if n >> bit & 1 == 1 { self.mul(square, a.clone()) } else { Ok(square) }
        })
    }

    /// No coefficient of a^n exceeds the n-th power of the sum of the absolute values.
    fn check_power(&mut self, a: &Terms, n: usize) -> Result<()> {
        let values = a.0.iter().map(|term| term.value.clone()).collect();
        let values = self.over_common_denominator(values)?;
        let size = n as f64 * (log2_norm(values.numerators()) + log2(values.denominator()));
        limits::check_integer(size, "this power")?;
        let dense: f64 = degrees(a).map(|degree| degree as f64 * n as f64 + 1.0).iter().product();
        let sparse = (n as f64 + 1.0).powf(a.0.len() as f64 - 1.0);
        self.afford(dense.min(sparse) * (TERM_BYTES + size / 8.0))
    }
}
