//! Factoring over a finite field, in a fixed order and within limits.

use std::cmp::Ordering;

use dashu_int::UBig;
use dashu_int::ops::BitTest;

use super::frobenius::{Algebra, Frobenius};
use super::polynomials::{Polynomials, with_polynomials};
use super::{cyclotomic, irreducible, splitting};
use crate::arith::int::random::{Random, Source};
use crate::arith::poly::Poly;
use crate::arith::poly::compose::check_baby_steps;
use crate::arith::ring::{Modular, Ring};
use crate::error::{Result, ensure};
use crate::runtime::limits::MAX_FACTORING_DEGREE;

pub(crate) trait FiniteField: Ring {
    fn characteristic(&self) -> UBig;
    /// The degree over the prime field.
    fn dimension(&self) -> usize;
    fn random(&self, random: &mut Random) -> Self::El;

    fn order(&self) -> UBig {
        self.characteristic().pow(self.dimension())
    }

    /// The root of order p.
    fn characteristic_root(&self, a: &Self::El) -> Self::El;
    /// Whether a is a square, as zero is.
    fn is_square(&self, a: &Self::El) -> bool;

    /// The order in which factors are listed and roots are chosen.
    fn compare(&self, a: &Self::El, b: &Self::El) -> Ordering {
        a.cmp(b)
    }
}

/// A [`Modular`] ring is used as a field only when its modulus is prime.
impl<R: Modular> FiniteField for R {
    fn characteristic(&self) -> UBig {
        self.modulus()
    }

    fn dimension(&self) -> usize {
        1
    }

    fn random(&self, random: &mut Random) -> R::El {
        self.reduce(&random.below(&self.modulus()).into())
    }

    fn characteristic_root(&self, a: &R::El) -> R::El {
        a.clone()
    }

    fn is_square(&self, a: &R::El) -> bool {
        self.is_zero(a) || self.pow(a, &(self.modulus() >> 1)) == self.one()
    }
}

/// The product of the irreducible factors that have one degree and one multiplicity.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Part<T> {
    pub(crate) product: Vec<T>,
    pub(crate) degree: usize,
    pub(crate) multiplicity: usize,
}

impl<T> Part<T> {
    /// The number of its factors.
    pub(crate) fn count(&self) -> usize {
        (self.product.len() - 1) / self.degree
    }
}

/// The order of factors: by degree, then by coefficients from the top.
pub(super) fn compare<K: FiniteField>(field: &K, a: &[K::El], b: &[K::El]) -> Ordering {
    let mut orders = a.iter().zip(b).rev().map(|(a, b)| field.compare(a, b));
    a.len().cmp(&b.len()).then_with(|| orders.find(|o| o.is_ne()).unwrap_or(Ordering::Equal))
}

/// The parts of the monic a that split into linear factors in the extension of degree k, each listed
/// as of degree 1. The other factors cost one power x^(q^k) modulo the squarefree parts, so there is
/// no limit on the degree.
pub(crate) fn linear_parts<K: FiniteField>(field: &K, a: &[K::El], k: usize) -> Vec<Part<K::El>> {
    let linear = |(mut product, multiplicity): (Poly<K>, usize)| {
        if product.len() > 2 {
            let composes = check_size(field, product.len() - 1).is_ok();
            product = with_polynomials!(field, |all, read, write| {
                let product = read(&product);
                let ring = all.modulo(&product);
                let x = ring.generator();
                let power = match composes {
                    true => Frobenius::first(&ring, 4).power_image(k),
                    false => ring.raise(&x, k),
                };
                write(all.gcd(&product, &ring.sub(&power, &x)))
            });
        }
        Part { product, degree: 1, multiplicity }
    };
    squarefree(field, a).into_iter().map(linear).filter(|part| part.count() > 0).collect()
}

/// The factors of the monic a, gathered by degree and then by multiplicity, both rising. Within one
/// degree factors are listed by their coefficients, so those of several parts may interleave.
///
/// A squarefree part that is over the limit is refused, unless it is cyclotomic and what is left to
/// split is within the limit.
pub(crate) fn factor_degrees<K: FiniteField>(field: &K, a: &[K::El]) -> Result<Vec<Part<K::El>>> {
    let (parts, mut found) = (squarefree(field, a), Vec::new());
    let known: Vec<_> = parts.iter().map(|(part, _)| cyclotomic::by_degree(field, part)).collect();
    for ((part, _), known) in parts.iter().zip(&known) {
        let Some(known) = known else {
            check_size(field, part.len() - 1)?;
            continue;
        };
        let mut several = known.iter().filter(|(product, degree)| product.len() > degree + 1);
        several.try_for_each(|(product, _)| check_size(field, product.len() - 1))?;
    }
    for ((part, multiplicity), known) in parts.into_iter().zip(known) {
        let products = known.unwrap_or_else(|| search_degrees(field, &part)).into_iter();
        found.extend(products.map(|(product, degree)| Part { product, degree, multiplicity }));
    }
    found.sort_by_key(|part| (part.degree, part.multiplicity));
    Ok(found)
}

/// Refuses to factor a squarefree polynomial of too high a degree: the time is quadratic in it.
fn check_size<K: FiniteField>(field: &K, degree: usize) -> Result<()> {
    let size = degree * field.dimension();
    ensure!(
        degree == 1 || size <= MAX_FACTORING_DEGREE,
        Limit,
        "this needs the factors of a squarefree polynomial of degree {size} over F_p, \
         over the limit of {MAX_FACTORING_DEGREE}"
    );
    check_baby_steps(size, field.characteristic().bit_len() as f64, "factoring modulo p")
}

/// The product of the factors of each degree of the squarefree a.
pub(super) fn by_degree<K: FiniteField>(field: &K, a: &[K::El]) -> Vec<(Poly<K>, usize)> {
    cyclotomic::by_degree(field, a).unwrap_or_else(|| search_degrees(field, a))
}

fn search_degrees<K: FiniteField>(field: &K, a: &[K::El]) -> Vec<(Poly<K>, usize)> {
    with_polynomials!(field, |all, read, write| {
        let found = splitting::by_degree(all, read(a)).into_iter();
        found.map(|(product, degree)| (write(product), degree)).collect()
    })
}

pub(crate) fn is_squarefree<K: FiniteField>(field: &K, a: &[K::El]) -> bool {
    with_polynomials!(field, |all, read, _| {
        let a = read(a);
        !a.is_empty() && all.degree(&all.gcd(&a, &all.derivative(&a))) == 0
    })
}

/// Whether the monic a, of positive degree, is irreducible. It takes about log2 n compositions.
pub(crate) fn is_irreducible<K: FiniteField>(field: &K, a: &[K::El]) -> bool {
    with_polynomials!(field, |all, read, _| irreducible::is_irreducible(all, &read(a)))
}

/// Coprime squarefree polynomials whose powers multiply to the monic a.
pub(crate) fn squarefree<K: FiniteField>(field: &K, a: &[K::El]) -> Vec<(Poly<K>, usize)> {
    with_polynomials!(field, |all, read, write| {
        let parts = splitting::by_multiplicity(all, read(a));
        parts.into_iter().map(|(part, multiplicity)| (write(part), multiplicity)).collect()
    })
}

/// Splits a product of distinct irreducible polynomials of one degree, and lists them in order.
pub(crate) fn equal_degree<K: FiniteField>(
    field: &K,
    product: Poly<K>,
    degree: usize,
) -> Vec<Poly<K>> {
    if product.len() == degree + 1 {
        return vec![product];
    }
    let mut factors: Vec<_> = with_polynomials!(field, |all, read, write| {
        splitting::within_degree(all, read(&product), degree).into_iter().map(write).collect()
    });
    factors.sort_by(|a, b| compare(field, a, b));
    factors
}
