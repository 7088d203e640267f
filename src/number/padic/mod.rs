//! Numbers and polynomials that may be known to finitely many p-adic digits.

mod arithmetic;
pub(crate) mod lifts;

use std::cell::RefCell;

use dashu_int::UBig;
use dashu_ratio::RBig;

use super::polynomial::Polynomial;
use crate::arith::finite::primes;
use crate::arith::int;
use crate::error::{Result, ensure};
use crate::runtime::limits;

/// A rational number, or all of Q_p that agrees with one modulo a power of p.
///
/// It does not hold p, so its arithmetic takes that as an argument. `==` compares the two fields of
/// the struct; [`Padic::equals`] and [`Padic::is_equal_to`] compare the numbers.
///
/// ```
/// use orthopadic::Padic;
///
/// let p = 3u8.into();
/// let a = Padic::within(1.into(), &p, 5)?.div(&Padic::within(2.into(), &p, 9)?, &p)?;
/// assert_eq!((&a.value, a.precision), (&122.into(), Some(5)));
/// assert_eq!(a.rational_reconstruction(&p)?.to_string(), "1/2");
/// # Ok::<(), orthopadic::Error>(())
/// ```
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
        check_prime(p)?;
        check_error_term(p, digits.unsigned_abs())?;
        Ok(Self::cut(value, p, digits))
    }

    /// As [`Padic::within`], for a p and digits that have been checked.
    pub(crate) fn cut(value: RBig, p: &UBig, digits: i64) -> Self {
        let value = Polynomial::constant(value).truncated(p, digits).coefficient(0);
        Self { value, precision: Some(digits) }
    }

    /// Refuses a p that is not prime, and a precision that is over a limit.
    fn check(&self, p: &UBig) -> Result<()> {
        check_prime(p)?;
        self.precision.map_or(Ok(()), |k| check_error_term(p, k.unsigned_abs()))
    }
}

/// A primality test costs far more than a sum, so the last prime that passed is remembered.
fn check_prime(p: &UBig) -> Result<()> {
    thread_local!(static PASSED: RefCell<UBig> = const { RefCell::new(UBig::from_word(2)) });
    if PASSED.with_borrow(|passed| passed != p) {
        primes::check_prime(p)?;
        PASSED.set(p.clone());
    }
    Ok(())
}

/// Refuses a term O(p^k) or O(p^-k) that is over a limit.
fn check_error_term(p: &UBig, k: u64) -> Result<()> {
    limits::check_precision(k.max(1) as usize)?;
    limits::check_integer(k as f64 * int::log2(p), "this precision")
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
    ///
    /// Nothing is checked here: whatever computes with the polynomial refuses one that
    /// [`PadicPolynomial::try_new`] would have refused.
    pub fn new(center: Polynomial, p: &UBig, precisions: Vec<Option<i64>>) -> Self {
        let precisions = crate::arith::poly::trimmed(precisions);
        Self { center, prime: (!precisions.is_empty()).then(|| p.clone()), precisions }
    }

    /// As [`PadicPolynomial::new`], for the cost of a primality test.
    ///
    /// # Errors
    /// If p is not prime, or a precision or the degree is over a limit.
    ///
    /// ```
    /// use orthopadic::PadicPolynomial;
    ///
    /// let f = PadicPolynomial::try_new("x + 1".parse()?, &3u8.into(), vec![Some(5)])?;
    /// assert_eq!(f.to_string(), "x + 1 + O(3^5)");
    /// assert!(PadicPolynomial::try_new("x + 1".parse()?, &4u8.into(), vec![Some(5)]).is_err());
    /// # Ok::<(), orthopadic::Error>(())
    /// ```
    pub fn try_new(center: Polynomial, p: &UBig, precisions: Vec<Option<i64>>) -> Result<Self> {
        primes::check_prime(p)?;
        let polynomial = Self::new(center, p, precisions);
        polynomial.check_prime(p)?;
        Ok(polynomial)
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

    /// Refuses error terms that are at another prime than p, or over a limit. Every public function
    /// that takes such a polynomial starts with this.
    pub(crate) fn check_prime(&self, p: &UBig) -> Result<()> {
        let own = self.prime().unwrap_or(p);
        ensure!(own == p, Invalid, "the input has a term O({own}^k), but p = {p}");
        limits::check_degree(self.len().saturating_sub(1) as u128)?;
        let largest = self.errors().map(|(_, k)| k.unsigned_abs()).max();
        largest.map_or(Ok(()), |k| check_error_term(p, k))
    }
}

impl From<Polynomial> for PadicPolynomial {
    fn from(center: Polynomial) -> Self {
        Self { center, ..Self::default() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Error, Field, analyze};

    #[test]
    fn every_way_in_refuses_bad_error_terms() {
        let (three, center) = (UBig::from(3u8), Polynomial::from_integers([3, 0, 1]));
        let field = Field::new(&three, &center.clone().into()).unwrap();
        let terms = [(0u8, 5), (1, 5), (4, 5), (3, i64::MAX), (3, i64::MIN), (3, -2_000_000)];
        for (p, k) in terms {
            let bad = PadicPolynomial::new(center.clone(), &p.into(), vec![Some(k)]);
            let errors = [
                PadicPolynomial::try_new(center.clone(), &p.into(), vec![Some(k)]).err(),
                analyze(&three, &bad).err(),
                analyze(&p.into(), &bad).err(),
                Field::new(&three, &bad).err(),
                field.element(bad.clone()).err(),
            ];
            for error in errors {
                match p {
                    3 => assert!(matches!(error, Some(Error::Limit(_))), "{k}: {error:?}"),
                    _ => assert!(matches!(error, Some(Error::Invalid(_))), "{p}: {error:?}"),
                }
            }
        }
    }
}
