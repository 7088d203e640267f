//! Arithmetic and comparison in Q_p. Each result has all the digits that its operands determine.

use dashu_int::ops::{BitTest, UnsignedAbs};
use dashu_int::{IBig, Sign, UBig};
use dashu_ratio::RBig;

use super::{Padic, check_error_term};
use crate::Valuation;
use crate::arith::int;
use crate::arith::ring::{Modular, Ring, with_ring};
use crate::error::{Error, Result, error};
use crate::number::polynomial::{prime_power, rational_valuation};
use crate::runtime::limits;

fn bits(x: &RBig) -> f64 {
    int::bits(x.numerator()).max(x.denominator().bit_len()) as f64
}

impl Padic {
    /// The sum.
    ///
    /// # Errors
    /// If p is not prime, or a precision or the size of the result is over a limit.
    pub fn add(&self, other: &Self, p: &UBig) -> Result<Self> {
        self.check_with(other, p)?;
        Self::to(&self.value + &other.value, p, self.precision.into_iter().chain(other.precision))
    }

    /// The difference.
    ///
    /// # Errors
    /// As [`Padic::add`].
    pub fn sub(&self, other: &Self, p: &UBig) -> Result<Self> {
        self.add(&Self { value: -&other.value, ..*other }, p)
    }

    /// The product.
    ///
    /// # Errors
    /// As [`Padic::add`].
    pub fn mul(&self, other: &Self, p: &UBig) -> Result<Self> {
        self.check_with(other, p)?;
        // (a + O(p^j))(b + O(p^k)) = ab + O(p^min(j + v(b), k + v(a), j + k)).
        let error = |(a, b): (&Self, &Self)| Some(a.precision? + b.least_valuation(p)?);
        let errors = [(self, other), (other, self)].into_iter().filter_map(error);
        Self::to(&self.value * &other.value, p, errors)
    }

    /// The quotient.
    ///
    /// # Errors
    /// As [`Padic::add`], and if the divisor is zero or cannot be told from zero.
    pub fn div(&self, other: &Self, p: &UBig) -> Result<Self> {
        self.mul(&other.inverse(p)?, p)
    }

    /// The power with any integer exponent.
    ///
    /// # Errors
    /// As [`Padic::div`].
    pub fn pow(&self, exponent: &IBig, p: &UBig) -> Result<Self> {
        let base = if exponent.sign() == Sign::Negative { &self.inverse(p)? } else { self };
        let n = exponent.unsigned_abs();
        base.check(p)?;
        if n.is_zero() {
            return Ok(RBig::ONE.into());
        }
        let Some((k, v)) = base.precision.zip(base.least_valuation(p)) else {
            let size = int::log2(&(base.value.numerator().unsigned_abs()).max(UBig::ONE))
                .max(int::log2(base.value.denominator()));
            // Of 0, 1 and −1 only the parity of the exponent matters.
            let n = if size == 0.0 { UBig::from(2 - u8::from(n.bit(0))) } else { n };
            limits::check_integer(size * n.to_f64().value(), "this power")?;
            return Ok(base.value.pow(n.try_into().expect("it is within the limit")).into());
        };
        let shift = i64::try_from(IBig::from(v) * &n).unwrap_or(i64::MAX);
        // (1 + O(p^r))^n = 1 + O(p^(r + v(n))) for r ≥ 1. The square of an odd number is 1 mod 8.
        let gained = int::natural_valuation(&n, p) as i64;
        let known = match k - v {
            0 => 0,
            1 if gained > 0 && *p == UBig::from(2u8) => 2 + gained,
            own => own + gained,
        };
        check_error_term(p, shift.unsigned_abs().saturating_add(known as u64))?;
        if known == 0 {
            return Self::within(RBig::ZERO, p, shift);
        }
        let unit = Self::cut(&base.value / prime_power(p, v), p, k - v).value;
        let power = with_ring!(p.pow(known as usize), |ring| {
            ring.lift(&ring.pow(&ring.reduce(unit.numerator()), &n))
        });
        Ok(Self {
            value: RBig::from(power) * prime_power(p, shift),
            precision: Some(shift + known),
        })
    }

    /// The valuation, with v(p) = 1.
    ///
    /// # Errors
    /// If p is not prime, or the number is not exact and cannot be told from zero.
    pub fn valuation(&self, p: &UBig) -> Result<Valuation> {
        let v = self.known_valuation(p, "its valuation is not determined")?;
        Ok(v.map_or(Valuation::INFINITY, |v| Valuation::new(v, 1)))
    }

    /// Whether it is zero as far as it is known.
    ///
    /// # Errors
    /// If p is not prime, or the precision is over a limit.
    pub fn is_zero(&self, p: &UBig) -> Result<bool> {
        self.check(p).map(|()| self.least_valuation(p) == self.precision)
    }

    /// Whether the two agree as far as both are known.
    ///
    /// # Errors
    /// As [`Padic::add`].
    pub fn is_equal_to(&self, other: &Self, p: &UBig) -> Result<bool> {
        self.sub(other, p)?.is_zero(p)
    }

    /// Whether the two are the same number.
    ///
    /// # Errors
    /// [`Error::Precision`] if they agree as far as they are known, but one is not exact.
    pub fn equals(&self, other: &Self, p: &UBig) -> Result<bool> {
        match self.sub(other, p)? {
            Self { value, precision: Some(k) } if value.is_zero() => Err(error!(
                Precision,
                "the numbers agree up to O({p}^{k}), so whether they are equal is not determined; \
                 is_equal_to and is_zero compare as far as the digits are known"
            )),
            difference => Ok(difference.value.is_zero()),
        }
    }

    /// 1/(a + O(p^k)) = 1/a + O(p^(k − 2v(a))).
    fn inverse(&self, p: &UBig) -> Result<Self> {
        let v = self.known_valuation(p, "it cannot be a divisor")?;
        let v = v.ok_or_else(Error::division_by_zero)?;
        Self::to(RBig::ONE / &self.value, p, self.precision.map(|k| k - 2 * v))
    }

    /// The value with the least of these precisions.
    fn to(value: RBig, p: &UBig, precisions: impl IntoIterator<Item = i64>) -> Result<Self> {
        match precisions.into_iter().min() {
            Some(digits) => Self::within(value, p, digits),
            None => Ok(value.into()),
        }
    }

    fn check_with(&self, other: &Self, p: &UBig) -> Result<()> {
        self.check(p).and_then(|()| other.check(p))?;
        limits::check_integer(bits(&self.value) + bits(&other.value), "this number")
    }

    /// The least valuation that it can have, or `None` for an exact zero.
    pub(super) fn least_valuation(&self, p: &UBig) -> Option<i64> {
        rational_valuation(&self.value, p).into_iter().chain(self.precision).min()
    }

    fn known_valuation(&self, p: &UBig, otherwise: &str) -> Result<Option<i64>> {
        self.check(p)?;
        match self.least_valuation(p) {
            Some(k) if self.precision == Some(k) => {
                Err(error!(Precision, "the number is O({p}^{k}), so {otherwise}"))
            }
            v => Ok(v),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::int::random::Random;

    type Operation = fn(&Padic, &Padic, &UBig) -> Result<Padic>;

    /// A number with few digits, and exact numbers that fill in its next two in every way.
    fn sample(random: &mut Random, p: &UBig) -> (Padic, Vec<Padic>) {
        let mut below = |bound: u64| (random.word() % bound) as i64;
        let (value, k) = (RBig::from(below(200)) * prime_power(p, below(4) - 2), below(5) - 1);
        let known = Padic::within(value, p, k).unwrap();
        let fill = |c: u8| (&known.value + RBig::from(c) * prime_power(p, k)).into();
        (known.clone(), (0..p.pow(2).try_into().unwrap()).map(fill).collect())
    }

    /// Every value agrees with the claim, and two of them differ in the next digit.
    fn assert_sharp(claim: &Padic, values: &[Padic], p: &UBig) {
        assert!(values.iter().all(|value| claim.is_equal_to(value, p).unwrap()));
        let gaps = values.iter().filter_map(|x| x.sub(&values[0], p).unwrap().least_valuation(p));
        assert_eq!(gaps.min(), claim.precision, "{claim}");
    }

    #[test]
    fn a_result_has_exactly_the_digits_that_are_determined() {
        let mut random = Random::seeded(1, "padic");
        for p in [2u8, 3].repeat(40).into_iter().map(UBig::from) {
            let ((a, xs), (b, ys)) = (sample(&mut random, &p), sample(&mut random, &p));
            for operation in [Padic::add as Operation, Padic::sub, Padic::mul, Padic::div] {
                let Ok(claim) = operation(&a, &b, &p) else {
                    assert!(b.is_zero(&p).unwrap());
                    continue;
                };
                let pairs = xs.iter().flat_map(|x| ys.iter().map(move |y| (x, y)));
                let values: Vec<_> = pairs.map(|(x, y)| operation(x, y, &p).unwrap()).collect();
                assert_sharp(&claim, &values, &p);
            }
            let exponents = if a.is_zero(&p).unwrap() { 0..7 } else { -6..10 };
            for n in exponents.map(IBig::from) {
                let values: Vec<_> = xs.iter().map(|x| x.pow(&n, &p).unwrap()).collect();
                assert_sharp(&a.pow(&n, &p).unwrap(), &values, &p);
            }
        }
    }

    #[test]
    fn what_is_not_determined_or_too_large_is_an_error() {
        let (p, huge) = (UBig::from(3u8), IBig::from(10).pow(30));
        let within = |value: i32, k| Padic::within(value.into(), &p, k).unwrap();
        assert!(matches!(within(1, 4).equals(&within(82, 9), &p), Err(Error::Precision(_))));
        assert_eq!(within(1, 5).equals(&within(82, 9), &p), Ok(false));
        assert!(matches!(within(9, 2).valuation(&p), Err(Error::Precision(_))));
        assert!(within(1, 2).div(&RBig::ZERO.into(), &p).unwrap_err().is_division_by_zero());
        assert_eq!(Padic::from(RBig::NEG_ONE).pow(&huge, &p), Ok(RBig::ONE.into()));
        assert_eq!(within(-1, 5).pow(&huge, &p), Ok(within(1, 5)));
        for base in [within(3, 5), RBig::from(2).into()] {
            assert!(matches!(base.pow(&huge, &p), Err(Error::Limit(_))));
        }
        assert!(within(1, 2).add(&within(1, 2), &6u8.into()).is_err());
    }
}
