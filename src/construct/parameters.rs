//! Valid (p, q, e) near a wanted degree.

use std::collections::HashSet;

use dashu_int::UBig;

use crate::arith::finite::primes::{check_prime, is_prime, multiplicative_order};
use crate::error::{Result, ensure};
use crate::runtime::interrupt::checkpoint;
use crate::runtime::limits::{self, MAX_DEGREE};

/// The longest list of parameters.
const MAX_COUNT: usize = 1000;

/// Input for the paper's algorithm: p is a primitive root modulo the prime q.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Parameters {
    /// The prime of the field.
    pub p: UBig,
    /// The order of θ. The residue degree is q − 1.
    pub q: u64,
    /// The ramification index.
    pub e: usize,
    /// (q − 1)·e.
    pub degree: usize,
    /// Whether (q − 1)/2 is prime too, as the paper asks (Lemma 5.5). The construction does not
    /// need it.
    pub sophie_germain: bool,
}

/// The `count` valid parameters whose degrees are nearest to `degree`, nearest first.
///
/// Each odd prime q appears at most once, with its best e. Without `p`, each gets the least prime
/// that is a primitive root modulo it.
///
/// # Errors
/// If p is not prime, the degree is zero or over the limit, or `count` is over 1000.
///
/// ```
/// let found = orthopadic::tower::parameters(986, Some(&2u8.into()), 2)?;
/// assert_eq!((found[1].q, found[1].e, found[1].sophie_germain), (59, 17, true));
/// # Ok::<(), orthopadic::Error>(())
/// ```
pub fn parameters(degree: usize, p: Option<&UBig>, count: usize) -> Result<Vec<Parameters>> {
    p.map_or(Ok(()), check_prime)?;
    ensure!(degree > 0, Invalid, "the degree must be at least 1");
    limits::check_degree(degree as u128)?;
    ensure!(count <= MAX_COUNT, Limit, "a list of {count} is over the limit of {MAX_COUNT}");
    let outwards = (0..MAX_DEGREE).flat_map(|k| [degree.saturating_sub(k), degree + k + 1]);
    let mut degrees = outwards.filter(|n| (1..=MAX_DEGREE).contains(n));
    let (mut found, mut seen) = (Vec::new(), HashSet::new());
    while found.len() < count
        && let Some(n) = degrees.next()
    {
        checkpoint();
        let small = (1..=n.isqrt()).filter(|d| n.is_multiple_of(*d));
        let mut divisors: Vec<usize> = small.flat_map(|d| [d, n / d]).collect();
        divisors.sort_unstable();
        for f in divisors.into_iter().filter(|&f| f > 1 && seen.insert(f)) {
            let q = f as u64 + 1;
            found.extend(is_word_prime(q).then(|| primitive_root(p, q)).flatten().map(|p| {
                let sophie_germain = is_word_prime(q / 2);
                Parameters { p, q, e: n / f, degree: n, sophie_germain }
            }));
        }
    }
    found.truncate(count);
    Ok(found)
}

/// The given prime if it is a primitive root mod q; if none is given, the least that is.
fn primitive_root(given: Option<&UBig>, q: u64) -> Option<UBig> {
    match given {
        Some(p) => is_primitive_root(p, q).then(|| p.clone()),
        None => (2u64..).map(UBig::from).find(|p| is_prime(p) && is_primitive_root(p, q)),
    }
}

pub(super) fn is_word_prime(n: u64) -> bool {
    is_prime(&n.into())
}

/// For a prime q.
pub(super) fn is_primitive_root(p: &UBig, q: u64) -> bool {
    p % q != 0 && multiplicative_order(p, q) == q - 1
}
