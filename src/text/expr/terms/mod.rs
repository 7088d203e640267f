//! Sparse polynomials in x and t, whose coefficients may be known to finite precision.
//!
//! A sum only appends, and like terms are collected before a product, so a text of n monomials
//! costs O(n log n) whatever its degree.

mod dense;
mod product;

use dashu_int::ops::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::scanner::abridged;
use crate::arith::finite::primes;
use crate::arith::int;
use crate::error::{Result, ensure, error};
use crate::number::polynomial::{prime_power, rational_valuation};
use crate::runtime::interrupt::checkpoint;
use crate::runtime::limits;

pub(crate) const NOT_EXACT: &str = "an exact polynomial is needed here, without a term O(p^k)";

/// The bytes that evaluating a text may produce: this many, and more for each byte of the text.
const ALLOWANCE: f64 = (128 << 20) as f64;
const ALLOWANCE_PER_BYTE: f64 = 256.0;
const TERM_BYTES: f64 = size_of::<Term>() as f64;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Variable {
    X,
    T,
}

/// (value + O(p^precision))·x^i·t^j, for degrees [i, j].
#[derive(Clone)]
struct Term {
    degrees: [u32; 2],
    value: RBig,
    precision: Option<i64>,
}

/// A sum of terms, in any order.
#[derive(Clone, Default)]
pub(crate) struct Terms(Vec<Term>);

impl Terms {
    pub(crate) fn number(value: RBig) -> Self {
        Self(vec![Term { degrees: [0, 0], value, precision: None }])
    }

    pub(crate) fn variable(variable: Variable) -> Self {
        let mut terms = Self::number(RBig::ONE);
        terms.0[0].degrees[variable as usize] = 1;
        terms
    }

    /// The largest exponent of the variable.
    pub(crate) fn degree(&self, variable: Variable) -> usize {
        self.0.iter().map(|term| term.degrees[variable as usize]).max().unwrap_or(0) as usize
    }

    pub(crate) fn involves(&self, variable: Variable) -> bool {
        self.degree(variable) > 0
    }

    /// The variable, if the terms are just that.
    pub(crate) fn as_variable(&self) -> Option<Variable> {
        match &self.0[..] {
            [Term { degrees: [1, 0], value, precision: None }] if value.is_one() => {
                Some(Variable::X)
            }
            [Term { degrees: [0, 1], value, precision: None }] if value.is_one() => {
                Some(Variable::T)
            }
            _ => None,
        }
    }

    pub(crate) fn is_number(&self) -> bool {
        self.0.iter().all(|term| term.degrees == [0, 0])
    }

    pub(crate) fn is_monomial(&self) -> bool {
        self.0.len() == 1
    }

    pub(crate) fn is_exact(&self) -> bool {
        self.0.iter().all(|term| term.precision.is_none())
    }

    /// Times a power of the variable.
    pub(crate) fn shifted(mut self, variable: Variable, by: usize) -> Result<Self> {
        limits::check_degree((self.degree(variable) + by) as u128)?;
        self.0.iter_mut().for_each(|term| term.degrees[variable as usize] += by as u32);
        Ok(self)
    }

    pub(crate) fn neg(mut self) -> Self {
        self.0.iter_mut().for_each(|term| term.value = -std::mem::take(&mut term.value));
        self
    }
}

/// The operations on [`Terms`], with what they share while one text is read.
pub(crate) struct Arithmetic {
    /// The p of the error terms, once there is one.
    prime: Option<UBig>,
    allowance: f64,
    spent: f64,
}

fn bits(x: &RBig) -> f64 {
    (int::bits(x.numerator()) + x.denominator().bit_len()) as f64
}

/// The cost in bytes of keeping a sum or product in lowest terms. A gcd takes quadratic time.
fn reduction_cost(a: &RBig, b: &RBig) -> f64 {
    let below = |x: &RBig| (x.denominator().bit_len() - 1) as f64;
    (bits(a) * below(b) + bits(b) * below(a)) / 65536.0
}

/// The cost in bytes of raising a number to this many bits. Long products are slower for each byte.
pub(crate) fn power_cost(bits: f64) -> f64 {
    bits / 8.0 * (bits / 65536.0).log2().max(1.0)
}

/// The least number of which this is a power. One that is longer than any prime is kept.
fn least_root(power: &UBig) -> UBig {
    let mut root = power.clone();
    for k in (2..).take_while(|_| power.bit_len() <= limits::MAX_PRIME_BITS).take(power.bit_len()) {
        while root.bit_len() > k && root.nth_root(k).pow(k) == root {
            root = root.nth_root(k);
        }
    }
    root
}

/// The lesser of two precisions, where `None` is infinite.
fn least(a: Option<i64>, b: Option<i64>) -> Option<i64> {
    a.into_iter().chain(b).min()
}

impl Arithmetic {
    /// For a text of this many bytes.
    pub(crate) fn new(length: usize) -> Self {
        Self { prime: None, allowance: ALLOWANCE + ALLOWANCE_PER_BYTE * length as f64, spent: 0.0 }
    }

    /// The same, where error terms must be at this prime.
    pub(crate) fn at_prime(length: usize, p: &UBig) -> Self {
        Self { prime: Some(p.clone()), ..Self::new(length) }
    }

    /// Refuses work that would pass the allowance, so that no short text takes long to read.
    fn afford(&self, bytes: f64) -> Result<()> {
        ensure!(
            self.spent + bytes <= self.allowance,
            Limit,
            "multiplying this out is over the limit of {:.0} MB of arithmetic",
            self.allowance / f64::from(1 << 20)
        );
        Ok(())
    }

    pub(crate) fn spend(&mut self, bytes: f64) -> Result<()> {
        self.afford(bytes)?;
        let stage = |spent: f64| (spent / ALLOWANCE) as u64;
        if stage(self.spent + bytes) > stage(self.spent) {
            limits::check_memory(bytes + 2.0 * ALLOWANCE, "this expression")?;
        }
        if bytes > 1e4 {
            checkpoint();
        }
        self.spent += bytes;
        Ok(())
    }

    /// The k of a number p^k in an error term. It names the prime, if none is known yet.
    pub(crate) fn order(&mut self, power: &RBig) -> Result<i64> {
        let is_inverse = power.numerator().is_one();
        let base =
            if is_inverse { power.denominator().clone() } else { power.numerator().unsigned_abs() };
        if base.is_one() {
            return Ok(0);
        }
        let p = match &self.prime {
            Some(p) => p.clone(),
            None => least_root(&base),
        };
        if self.prime.is_none() {
            primes::check_prime(&p)
                .map_err(|error| error.with_hint("write an error term as O(3^20)"))?;
            self.prime = Some(p.clone());
        }
        let k = self.valuation(power)?.filter(|&k| prime_power(&p, k) == *power);
        k.ok_or_else(|| {
            error!(
                Invalid,
                "the input has a term O({}^k), but p = {p}",
                abridged(&least_root(&base).to_string())
            )
        })
    }

    /// Takes the prime of a ring, which must be that of the error terms.
    pub(crate) fn set_prime(&mut self, stated: &RBig) -> Result<()> {
        let shown = || abridged(&stated.to_string());
        let prime = stated.numerator().as_ubig().filter(|_| stated.is_int());
        let prime = prime.ok_or_else(|| error!(Invalid, "p = {} is not a prime", shown()))?;
        match &self.prime {
            Some(p) => {
                ensure!(p == prime, Invalid, "this ring is {}-adic, but p = {p}", shown());
            }
            None => primes::check_prime(prime)?,
        }
        self.prime = Some(prime.clone());
        Ok(())
    }

    /// O(p^digits).
    pub(crate) fn error_term(&mut self, digits: &IBig) -> Result<Terms> {
        ensure!(self.prime.is_some(), Invalid, "an error term needs the prime, as in O(3^0)");
        let precision = Some(self.checked_precision(i64::try_from(digits).unwrap_or(i64::MAX))?);
        Ok(Terms(vec![Term { degrees: [0, 0], value: RBig::ZERO, precision }]))
    }

    fn checked_precision(&self, digits: i64) -> Result<i64> {
        let size = digits.unsigned_abs() as usize;
        ensure!(
            size <= limits::MAX_PRECISION,
            Limit,
            "the precision is over the limit of {} digits",
            limits::MAX_PRECISION
        );
        let bits = self.prime.as_ref().map_or(0, BitTest::bit_len);
        limits::check_integer((size * bits) as f64, "this precision").map(|()| digits)
    }

    pub(crate) fn add(&mut self, mut a: Terms, mut b: Terms) -> Result<Terms> {
        let length = a.0.len() + b.0.len();
        if length > a.0.capacity() {
            limits::check_memory(3.0 * TERM_BYTES * length as f64, "this sum")?;
        }
        a.0.append(&mut b.0);
        Ok(a)
    }

    /// With one term of each degree, in increasing order, and none that is exactly zero.
    pub(crate) fn collected(&mut self, Terms(mut terms): Terms) -> Result<Terms> {
        terms.sort_by_key(|term| term.degrees);
        let mut outcome = Ok(());
        terms.dedup_by(|next, kept| {
            let alike = next.degrees == kept.degrees;
            if alike && outcome.is_ok() {
                let copying = (bits(&kept.value) + bits(&next.value)) / 128.0;
                outcome = self.spend(copying + reduction_cost(&kept.value, &next.value));
                if outcome.is_ok() {
                    kept.value = &kept.value + &next.value;
                    kept.precision = least(kept.precision, next.precision);
                }
            }
            alike
        });
        terms.retain(|term| !term.value.is_zero() || term.precision.is_some());
        outcome.map(|()| Terms(terms))
    }

    /// The value, if it is an exact number.
    pub(crate) fn constant(&mut self, terms: Terms) -> Result<Option<RBig>> {
        Ok(match self.collected(terms)?.0.as_mut_slice() {
            [] => Some(RBig::ZERO),
            [Term { degrees: [0, 0], value, precision: None }] => Some(std::mem::take(value)),
            _ => None,
        })
    }

    /// 1/(a + O(p^k)) = 1/a + O(p^(k − 2v(a))), if v(a) < k.
    pub(crate) fn inverse(&mut self, terms: Terms) -> Result<Terms> {
        let mut terms = self.collected(terms)?;
        match terms.0.as_mut_slice() {
            [] => return Err(error!(Invalid, "division by zero")),
            [Term { degrees: [0, 0], value, precision }] => {
                if let Some(k) = precision {
                    let v = self.valuation(value)?.filter(|v| v < k).ok_or_else(|| {
                        error!(Precision, "this divisor may be zero; more digits are needed")
                    })?;
                    *k = self.checked_precision(*k - 2 * v)?;
                }
                *value = RBig::ONE / &*value;
            }
            _ => return Err(error!(Invalid, "a polynomial cannot have the variable in a divisor")),
        }
        Ok(terms)
    }

    /// The valuation at the prime of the error terms, or `None` for zero.
    fn valuation(&mut self, value: &RBig) -> Result<Option<i64>> {
        self.spend(bits(value) / 8.0)?;
        Ok(self.prime.as_ref().and_then(|p| rational_valuation(value, p)))
    }
}
