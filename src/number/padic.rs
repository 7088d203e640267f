//! Numbers and polynomials that may be known to finitely many p-adic digits.

use dashu_int::UBig;
use dashu_ratio::RBig;

use super::polynomial::Polynomial;
use crate::arith::finite::primes;
use crate::arith::int;
use crate::error::{Result, ensure};
use crate::runtime::limits;

/// A rational number, or all of Q_p that agrees with one modulo a power of p.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Padic {
    /// The number, or a representative with no digit beyond the known ones.
    pub value: RBig,
    /// k for `value + O(p^k)`, or `None` if the number is exact.
    pub precision: Option<i64>,
}

impl Padic {
    /// `value + O(p^digits)`, without the digits of `value` that this leaves unknown.
    ///
    /// # Errors
    /// If p is not prime, or `digits` is over a limit.
    ///
    /// ```
    /// let x = orthopadic::Padic::within((-1).into(), &3u8.into(), 2)?;
    /// assert_eq!((x.value, x.precision), (8.into(), Some(2)));
    /// # Ok::<(), orthopadic::Error>(())
    /// ```
    pub fn within(value: RBig, p: &UBig, digits: i64) -> Result<Self> {
        primes::check_prime(p)?;
        let size = digits.unsigned_abs().max(1) as usize;
        limits::check_precision(size)?;
        limits::check_integer(size as f64 * int::log2(p), "this precision")?;
        let value = Polynomial::constant(value).truncated(p, digits).coefficient(0);
        Ok(Self { value, precision: Some(digits) })
    }
}

impl From<RBig> for Padic {
    fn from(value: RBig) -> Self {
        Self { value, precision: None }
    }
}

/// A polynomial each of whose coefficients is exact or has the form `a + O(p^k)`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct PadicPolynomial {
    center: Polynomial,
    /// The p of the error terms, if there are any.
    prime: Option<UBig>,
    /// k for each coefficient, without trailing `None`s. It may be longer than `center`.
    precisions: Vec<Option<i64>>,
}

impl PadicPolynomial {
    /// `center` plus O(p^k)·x^i for each `precisions[i] = Some(k)`.
    pub fn new(center: Polynomial, p: &UBig, precisions: Vec<Option<i64>>) -> Self {
        let precisions = crate::arith::poly::trimmed(precisions);
        Self { center, prime: (!precisions.is_empty()).then(|| p.clone()), precisions }
    }

    /// The polynomial without its error terms.
    pub fn center(&self) -> &Polynomial {
        &self.center
    }

    /// The p of the error terms, or `None` if the polynomial is exact.
    pub fn prime(&self) -> Option<&UBig> {
        self.prime.as_ref()
    }

    /// Whether there is no error term.
    pub fn is_exact(&self) -> bool {
        self.prime.is_none()
    }

    /// The coefficient of x^k.
    pub fn coefficient(&self, k: usize) -> Padic {
        Padic { value: self.center.coefficient(k), precision: self.precision(k) }
    }

    /// The coefficients up to the last one that is not exactly zero, constant term first.
    pub fn coefficients(&self) -> impl DoubleEndedIterator<Item = Padic> + ExactSizeIterator + '_ {
        (0..self.len()).map(|k| self.coefficient(k))
    }

    pub(crate) fn into_center(self) -> Polynomial {
        self.center
    }

    pub(crate) fn len(&self) -> usize {
        self.center.len().max(self.precisions.len())
    }

    pub(crate) fn precision(&self, k: usize) -> Option<i64> {
        self.precisions.get(k).copied().flatten()
    }

    /// Each i and k for which there is a term O(p^k)·x^i.
    pub(crate) fn errors(&self) -> impl Iterator<Item = (usize, i64)> + '_ {
        self.precisions.iter().enumerate().filter_map(|(i, k)| Some((i, (*k)?)))
    }

    /// Refuses error terms at another prime.
    pub(crate) fn check_prime(&self, p: &UBig) -> Result<()> {
        let own = self.prime().unwrap_or(p);
        ensure!(own == p, Invalid, "the input has a term O({own}^k), but p = {p}");
        Ok(())
    }
}

impl From<Polynomial> for PadicPolynomial {
    fn from(center: Polynomial) -> Self {
        Self { center, ..Self::default() }
    }
}
