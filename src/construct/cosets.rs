//! Cyclotomic cosets, and the factors of x^n − 1 mod p that they index.

use dashu_int::UBig;

use super::checked_modulus;
use super::unramified::{Base, degree_of_root};
use crate::arith::finite::primes::check_prime;
use crate::arith::int::natural_valuation;
use crate::arith::poly::series::power_sums;
use crate::arith::poly::symmetric::{Factorials, lost_digits};
use crate::arith::ring::{Modular, Ring, with_ring};
use crate::error::{Result, ensure};
use crate::number::polynomial::Polynomial;
use crate::runtime::interrupt::checkpoint;

/// The largest modulus of cosets.
const MAX_MODULUS: u64 = 1 << 20;

/// An orbit of multiplication by p modulo n (Definition 5.3), with its factor of x^n − 1.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Coset {
    /// s, sp, sp², … modulo n, where s is the least of them.
    pub elements: Vec<u64>,
    /// The product of x − α^i over the elements i, with coefficients in [0, p). It is irreducible.
    pub factor: Polynomial,
}

/// The cyclotomic cosets of p modulo n, by their least elements.
///
/// Their factors multiply to x^n − 1 mod p (Lemma 5.4). The primitive n-th root α is the residue of
/// the θ of [`Unramified::RootOfUnity`](crate::construct::Unramified::RootOfUnity). The cost is quasi-linear
/// in n.
///
/// # Errors
/// If p is not prime, or n is zero, a multiple of p, or over 2^20.
///
/// ```
/// let cosets = orthopadic::tower::cosets(&2u8.into(), 7)?;
/// let elements: Vec<_> = cosets.into_iter().map(|coset| coset.elements).collect();
/// assert_eq!(elements, [vec![0], vec![1, 2, 4], vec![3, 6, 5]]);
/// # Ok::<(), orthopadic::Error>(())
/// ```
pub fn cosets(p: &UBig, n: u64) -> Result<Vec<Coset>> {
    check_prime(p)?;
    ensure!(n > 0, Invalid, "n must be at least 1");
    ensure!(n <= MAX_MODULUS, Limit, "n = {n} is over the limit of {MAX_MODULUS}");
    ensure!(!(UBig::from(n) % p).is_zero(), Invalid, "n = {n} must be prime to p = {p}");
    let f = degree_of_root(p, n)? as usize;
    // The power sums of a factor are traces of powers of θ, divided by f over the coset's size.
    // That division, and the way back from power sums, each lose at most this many digits.
    let digits = 1 + 2 * lost_digits(p, f);
    let modulus = checked_modulus(p, digits, 2 * n as usize, "the list of cosets")?;
    let base = Base::root_of_unity(p, n, f as u64)?;
    let h = base.polynomial(p, digits)?;
    Ok(with_ring!(modulus, |ring| {
        let traces = power_sums(&ring, &ring.reduce_all(h.numerators()), n as usize);
        let coset = |elements: Vec<u64>| {
            checkpoint();
            let repeats = UBig::from(f / elements.len());
            let power = p.pow(natural_valuation(&repeats, p));
            let [unit, power] = [repeats / &power, power].map(|x| ring.reduce(x.as_ibig()));
            let inverse = ring.inverse(&unit).expect("a number prime to p is a unit");
            let sums = (0..=elements.len() as u64).map(|k| {
                ring.mul(&ring.quotient(&traces[(k * elements[0] % n) as usize], &power), &inverse)
            });
            let factor = Factorials::new(&ring, p, elements.len()).polynomial(sums.collect());
            Coset { elements, factor: Polynomial::lifted(&ring, &factor).truncated(p, 1) }
        };
        partition(p, n).into_iter().map(coset).collect()
    }))
}

/// The elements of each coset.
pub(super) fn partition(p: &UBig, n: u64) -> Vec<Vec<u64>> {
    let (mut seen, step) = (vec![false; n as usize], p % n);
    let orbit = |s: u64| {
        let powers = std::iter::successors(Some(s), |i| Some(i * step % n));
        let fresh = |&i: &u64| !std::mem::replace(&mut seen[i as usize], true);
        powers.take_while(fresh).collect::<Vec<_>>()
    };
    (0..n).map(orbit).filter(|orbit| !orbit.is_empty()).collect()
}
