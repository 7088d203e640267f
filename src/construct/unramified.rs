//! θ and its minimal polynomial H.

use std::borrow::Cow;
use std::sync::atomic::{AtomicUsize, Ordering};

use dashu_int::ops::BitTest;
use dashu_int::{IBig, UBig};

use super::parameters::{is_primitive_root, is_word_prime};
use super::{Unramified, cyclotomic};
use crate::arith::finite::factor::is_irreducible;
use crate::arith::finite::primes::{multiplicative_order, totient};
use crate::arith::finite::{self, field_inverse};
use crate::arith::int::log2;
use crate::arith::poly;
use crate::arith::poly::compose::check_baby_steps;
use crate::arith::poly::quotient::Quotient;
use crate::arith::poly::symmetric::lost_digits;
use crate::arith::poly::symmetric::modular_charpoly;
use crate::arith::ring::integers::Integers;
use crate::arith::ring::{Modular, Ring, with_ring};
use crate::error::{Result, ensure, error};
use crate::number::polynomial::Polynomial;
use crate::runtime::interrupt::checkpoint;
use crate::runtime::{limits, parallel};

/// The largest order of a root of unity. It is factored by trial division.
const MAX_ROOT_ORDER: u64 = 1 << 48;
/// The largest f, and f times the bits of p, at which H is searched for: about f candidates.
const MAX_SEARCH: (usize, usize) = (4096, 1 << 15);
/// The largest f at which H is searched for at p = 2.
const MAX_BINARY_SEARCH: usize = 1 << 14;
/// The largest f, and f times the bits of p, at which a given H is tested: about log2 f compositions.
const MAX_TEST: (usize, usize) = (1 << 15, 1 << 20);
/// The largest f at which a given H is tested at p = 2.
const MAX_BINARY_TEST: usize = 1 << 18;
/// How many candidates for H the threads share at a time.
const CANDIDATES_AT_ONCE: usize = 128;

#[derive(Debug)]
pub(super) struct Base {
    /// H, or H mod p if it is not exact.
    pub(super) stored: Polynomial,
    pub(super) order: Option<u64>,
    pub(super) exact: bool,
}

impl Base {
    /// Refuses a choice that makes the degree ef too large before doing any work on it.
    pub(super) fn new(p: &UBig, choice: &Unramified, e: usize) -> Result<Self> {
        let check_degree = |f: u64| limits::check_degree(u128::from(f) * e as u128);
        let exact = |stored| Self { stored, order: None, exact: true };
        match *choice {
            Unramified::Trivial => Ok(exact(Polynomial::variable())),
            Unramified::Cyclotomic(q) => {
                ensure!(
                    is_word_prime(q),
                    Invalid => RootOrder,
                    "q = {q} is not a prime"
                );
                check_degree(q - 1)?;
                check_primitive_root(p, q)?;
                Self::root_of_unity(p, q, q - 1)
            }
            Unramified::RootOfUnity(order) => {
                let f = degree_of_root(p, order)?;
                check_degree(f)?;
                Self::root_of_unity(p, order, f)
            }
            Unramified::Degree(f) => {
                ensure!(f > 0, Invalid, "f must be at least 1");
                check_degree(f as u64)?;
                search(p, f)
                    .map(exact)
                    .map_err(|cause| cause.with_remedy(crate::Remedy::CyclotomicTheta))
            }
            Unramified::Polynomial(ref h) => {
                check_degree(h.len().saturating_sub(1) as u64)?;
                check_given(p, h)?;
                Ok(exact(h.clone()))
            }
        }
    }

    /// `f` is the order of p modulo `order`.
    pub(super) fn root_of_unity(p: &UBig, order: u64, f: u64) -> Result<Self> {
        let exact = f == totient(order);
        limits::check_memory(2.0 * limits::storage(f as usize, 1.0), "H")?;
        let stored = if exact {
            Polynomial::integral(finite::cyclotomic::polynomial(&Integers, order))
        } else {
            cyclotomic::residual_factor(p, order, f as usize)?
        };
        Ok(Self { stored, order: Some(order), exact })
    }

    pub(super) fn degree(&self) -> usize {
        self.stored.len() - 1
    }

    /// q, if H is Φ_q for a prime q.
    pub(super) fn prime_order(&self) -> Option<u64> {
        self.order.filter(|&order| order == self.degree() as u64 + 1 && self.exact)
    }

    /// H, or a monic polynomial that agrees with it modulo p^digits.
    pub(super) fn polynomial(&self, p: &UBig, digits: usize) -> Result<Cow<'_, Polynomial>> {
        Ok(match self.order.filter(|_| !self.exact) {
            Some(order) => {
                Cow::Owned(cyclotomic::lift_factor(p, &order.into(), &self.stored, digits)?)
            }
            None => Cow::Borrowed(&self.stored),
        })
    }

    pub(super) fn has_same_root(&self, other: &Self) -> bool {
        self.stored == other.stored && self.exact == other.exact
    }

    pub(super) fn choice(&self) -> Unramified {
        match (self.prime_order(), self.order) {
            (Some(q), _) => Unramified::Cyclotomic(q),
            (None, Some(order)) => Unramified::RootOfUnity(order),
            (None, None) => Unramified::Polynomial(self.stored.clone()),
        }
    }
}

fn check_primitive_root(p: &UBig, q: u64) -> Result<()> {
    let valid = |q: &u64| is_word_prime(*q) && is_primitive_root(p, *q);
    if valid(&q) {
        return Ok(());
    }
    let nearest = [(3..q).rev().find(valid), (q + 1..q + 100_000).find(valid)];
    let nearest: Vec<_> = nearest.iter().flatten().map(|q| format!("q = {q}")).collect();
    let hint = if nearest.is_empty() { "another q".into() } else { nearest.join(" or ") };
    ensure!(p % q != 0, Invalid, "q must differ from p = {p}; try {hint}");
    let order = multiplicative_order(p, q);
    Err(error!(
        Invalid => RootOrder,
        "p = {p} is not a primitive root mod q = {q}: its order is {order}, not {}; try {hint}",
        q - 1
    ))
}

/// The degree over Q_p of a root of unity of this order, which must be prime to p.
pub(super) fn degree_of_root(p: &UBig, order: u64) -> Result<u64> {
    ensure!(order > 0, Invalid, "the order of a root of unity must be at least 1");
    ensure!(order <= MAX_ROOT_ORDER, Limit, "the root order {order} is over the limit of 2^48");
    ensure!(
        !(UBig::from(order) % p).is_zero(),
        Invalid,
        "the root order {order} must be prime to p = {p}"
    );
    Ok(multiplicative_order(p, order))
}

fn largest_degree(p: &UBig, (degree, size): (usize, usize), binary: usize) -> usize {
    if p.bit(0) { degree.min(size / p.bit_len()) } else { binary }
}

fn check_given(p: &UBig, h: &Polynomial) -> Result<()> {
    ensure!(h.len() > 1, Invalid, "H must have degree at least 1");
    ensure!(h.is_integral(), Invalid, "H must have integer coefficients");
    ensure!(h.is_monic(), Invalid, "H must be monic, but its leading coefficient is not 1");
    let (f, limit) = (h.len() - 1, largest_degree(p, MAX_TEST, MAX_BINARY_TEST));
    ensure!(
        f <= limit,
        Limit => CyclotomicTheta,
        "H has degree {f}, over the limit of {limit} for a test of irreducibility at this p"
    );
    // Over F_2 a word holds 64 coefficients, and the limit keeps the test within 20 MB.
    if p.bit(0) {
        check_baby_steps(f, log2(p), "the test of H")?;
    }
    ensure!(
        with_ring!(p, |field| is_irreducible(&field, &field.reduce_all(h.numerators()))),
        Invalid => SearchForH,
        "H is reducible mod {p}"
    );
    Ok(())
}

/// The largest degree that [`search`] takes.
pub(super) fn search_limit(p: &UBig) -> usize {
    largest_degree(p, MAX_SEARCH, MAX_BINARY_SEARCH)
}

/// The first t^f + tail that is irreducible mod p, as the tail counts up in base min(p, 4).
///
/// If those tails run out, the base doubles. It reaches p, so the search ends. The order is part
/// of the interface: saved fields and seeds depend on it.
pub(crate) fn search(p: &UBig, f: usize) -> Result<Polynomial> {
    let limit = search_limit(p);
    ensure!(f <= limit, Limit, "f = {f} is over the limit of {limit} for a search for H at this p");
    if f == 1 {
        return Ok(Polynomial::variable());
    }
    let largest = u64::try_from(p).unwrap_or(u64::MAX);
    // The tail is kept without its leading zeros.
    let (mut tail, mut base) = (Vec::<u64>::new(), largest.min(4));
    let mut next = || loop {
        match tail.iter().position(|&digit| digit + 1 < base) {
            Some(place) => {
                tail[..place].fill(0);
                tail[place] += 1;
            }
            None if tail.len() < f => {
                tail.fill(0);
                tail.push(1);
            }
            None => (tail, base) = (Vec::new(), largest.min(2 * base)),
        }
        if tail.first().is_some_and(|&constant| constant != 0) {
            return tail.clone();
        }
    };
    let tail = with_ring!(p, |field| loop {
        checkpoint();
        let tails: Vec<_> = (0..CANDIDATES_AT_ONCE).map(|_| next()).collect();
        // A candidate after one that passed is not tested, and the first that passes always is.
        let first = AtomicUsize::new(usize::MAX);
        parallel::map(tails.iter().enumerate(), 4 * f * p.bit_len(), |(i, tail)| {
            if i < first.load(Ordering::Relaxed) {
                let mut h =
                    poly::padded(tail.iter().map(|&c| field.reduce_word(c)).collect(), f + 1);
                h[f] = field.one();
                if is_irreducible(&field, &h) {
                    first.fetch_min(i, Ordering::Relaxed);
                }
            }
        });
        if let Some(tail) = tails.into_iter().nth(first.into_inner()) {
            break tail;
        }
    });
    Ok(Polynomial::from_integers(poly::padded(tail, f).into_iter().chain([1])))
}

/// The characteristic polynomial of a modulo (p, h). Both have integer coefficients.
pub(super) fn residual_charpoly(p: &UBig, h: &Polynomial, a: &Polynomial) -> Result<Polynomial> {
    if *a == Polynomial::variable() {
        return Ok(h.truncated(p, 1));
    }
    let f = h.len() - 1;
    let digits = 1 + lost_digits(p, f);
    check_baby_steps(f, digits as f64 * log2(p), "a minimal polynomial in the residue field")?;
    let charpoly = with_ring!(p.pow(digits), |ring| {
        let ring = Quotient::new(&ring, ring.reduce_all(h.numerators()));
        let a = ring.reduce(ring.base().reduce_all(a.numerators()));
        Polynomial::lifted(ring.base(), &modular_charpoly(&ring, p, &a))
    });
    Ok(charpoly.truncated(p, 1))
}

/// The inverse of a unit modulo (p, h), where h is irreducible mod p.
pub(crate) fn residue_inverse(p: &UBig, h: &[IBig], a: &[IBig]) -> Vec<IBig> {
    with_ring!(p, |field| {
        let inverse = field_inverse(&field, &field.reduce_all(h), &field.reduce_all(a));
        field.lift_all(&inverse.expect("a unit has a residue that is not zero"))
    })
}
