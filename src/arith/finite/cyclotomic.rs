//! Cyclotomic polynomials, and the divisors of x^m − 1, whose factors have known degrees.

use dashu_int::UBig;

use super::factor::FiniteField;
use super::polynomials::{Polynomials, with_polynomials};
use super::primes::{multiplicative_order, prime_factors, totient};
use crate::arith::poly::{self, Multiplier, Poly, series};
use crate::arith::ring::Ring;
use crate::runtime::interrupt::checkpoint;

/// m/φ(m) is below this for every m under 2·10^11.
const ORDER_TO_DEGREE: usize = 7;
/// Below this degree the search for the degrees of the factors takes only a few products.
const LEAST_DEGREE: usize = 32;

/// Φ_order, as the series Π (1 − t^(order/d))^μ(d) over the squarefree divisors d.
pub(crate) fn polynomial<R: Ring>(ring: &R, order: u64) -> Poly<R> {
    if order == 1 {
        return vec![ring.neg(&ring.one()), ring.one()];
    }
    let (primes, length) = (prime_factors(order), totient(order) as usize + 1);
    let mut series = poly::padded(vec![ring.one()], length);
    for subset in 0u32..1 << primes.len() {
        checkpoint();
        let chosen = primes.iter().enumerate().filter(|(i, _)| subset >> i & 1 == 1);
        let step = chosen.fold(order, |rest, (_, prime)| rest / prime) as usize;
        if subset.count_ones() % 2 == 0 {
            (step..length).rev().for_each(|k| series[k] = ring.sub(&series[k], &series[k - step]));
        } else {
            (step..length).for_each(|k| series[k] = ring.add(&series[k], &series[k - step]));
        }
    }
    series
}

/// The least m for which a divides x^m − 1, if a is its own reverse up to sign and m is as small as
/// for a cyclotomic polynomial. It is the period of the series 1/a.
fn order<K: FiniteField>(field: &K, a: &[K::El]) -> Option<u64> {
    let (n, one) = (a.len() - 1, field.one());
    let mirrors = |(low, high): (&K::El, &K::El)| *low == field.mul(high, &a[0]);
    if n < LEAST_DEGREE || !a.iter().zip(a.iter().rev()).all(mirrors) {
        return None;
    }
    if a.iter().all(|c| *c == one) {
        return Some(n as u64 + 1);
    }
    // The series starts again where a 1 follows n − 1 zeros. Each block of n terms gives the next.
    let a = poly::reversed(a);
    let mut block = series::inverse(field, &a, n);
    let advance = Multiplier::new(field, block.clone(), n, 0..n);
    let (carry, mut last) = (Multiplier::new(field, poly::negated(field, &a), n, n..2 * n), 0);
    for start in (0..=ORDER_TO_DEGREE * n).step_by(n) {
        for (place, c) in (start..).zip(&block).filter(|(_, c)| !field.is_zero(c)) {
            if place - std::mem::replace(&mut last, place) == n && *c == one {
                return Some(place as u64);
            }
        }
        block = advance.times(field, &carry.times(field, &block));
    }
    None
}

/// The product of the factors of each degree of the squarefree a, if it is a cyclotomic polynomial
/// or a product of such that divides a short x^m − 1. It takes a gcd for each degree.
///
/// A root of order d has for its degree the size of the coset of 1 modulo d: the order of q.
pub(super) fn by_degree<K: FiniteField>(field: &K, a: &[K::El]) -> Option<Vec<(Poly<K>, usize)>> {
    let (m, q): (u64, UBig) = (order(field, a)?, field.order());
    let divisors = (1..=m.isqrt()).filter(|d| m % d == 0).flat_map(|d| [d, m / d]);
    // For each degree, the largest order that has it is a multiple of the others.
    let mut orders: Vec<_> = divisors.map(|d| (multiplicative_order(&q, d) as usize, d)).collect();
    orders.sort_by_key(|&(degree, d)| (degree, m / d));
    orders.dedup_by_key(|(degree, _)| *degree);
    with_polynomials!(field, |all, read, write| {
        let (mut rest, mut found) = (read(a), Vec::new());
        for (degree, d) in orders {
            let part = if d == m {
                rest.clone()
            } else {
                let mut binomial = poly::padded(vec![field.neg(&field.one())], d as usize);
                binomial.push(field.one());
                all.gcd(&rest, &read(&binomial))
            };
            if all.degree(&part) > 0 {
                rest = all.divide(&rest, &part);
                found.push((write(part), degree));
            }
        }
        Some(found)
    })
}
