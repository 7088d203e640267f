//! Factoring over a finite field: squarefree, distinct-degree (Kaltofen and Shoup), then
//! equal-degree (Cantor and Zassenhaus).

use std::cmp::Ordering;

use dashu_int::UBig;
use dashu_int::ops::BitTest;

use crate::arith::int::random::{Random, Source};
use crate::arith::poly::compose::Composer;
use crate::arith::poly::compose::check_baby_steps;
use crate::arith::poly::gcd::gcd;
use crate::arith::poly::quotient::{Quotient, div_rem};
use crate::arith::poly::{self, Poly};
use crate::arith::ring::{Modular, Ring};
use crate::error::{Result, ensure};
use crate::runtime::interrupt::checkpoint;
use crate::runtime::limits::MAX_FACTORING_DEGREE;

pub(crate) trait FiniteField: Ring {
    fn characteristic(&self) -> UBig;
    /// The degree over the prime field.
    fn dimension(&self) -> usize;
    fn random(&self, random: &mut Random) -> Self::El;

    fn order(&self) -> UBig {
        self.characteristic().pow(self.dimension())
    }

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
fn compare<K: FiniteField>(field: &K, a: &[K::El], b: &[K::El]) -> Ordering {
    let mut orders = a.iter().zip(b).rev().map(|(a, b)| field.compare(a, b));
    a.len().cmp(&b.len()).then_with(|| orders.find(|o| o.is_ne()).unwrap_or(Ordering::Equal))
}

/// The monic irreducible factors of the monic a with their multiplicities, in a fixed order: by
/// degree, then by coefficients from the top. It has the limit of [`factor_degrees`].
pub(crate) fn factor<K: FiniteField>(field: &K, a: &[K::El]) -> Result<Vec<(Poly<K>, usize)>> {
    Ok(split_parts(field, factor_degrees(field, a)?))
}

/// The linear factors of the monic a, as [`factor`] lists them. The others cost one power x^q
/// modulo the squarefree parts, so there is no limit on the degree.
pub(crate) fn linear_factors<K: FiniteField>(field: &K, a: &[K::El]) -> Vec<(Poly<K>, usize)> {
    let linear = |(mut product, multiplicity): (Poly<K>, usize)| {
        if product.len() > 2 {
            let ring = Quotient::new(field, product);
            let x = ring.generator();
            product = gcd(field, ring.modulus(), &ring.sub(&ring.pow(&x, &field.order()), &x));
        }
        Part { product, degree: 1, multiplicity }
    };
    let parts = squarefree(field, a).into_iter().map(linear);
    split_parts(field, parts.filter(|part| part.count() > 0).collect())
}

fn split_parts<K: FiniteField>(field: &K, parts: Vec<Part<K::El>>) -> Vec<(Poly<K>, usize)> {
    let mut factors = Vec::new();
    for Part { product, degree, multiplicity } in parts {
        let found = equal_degree(field, product, degree);
        factors.extend(found.into_iter().map(|factor| (factor, multiplicity)));
    }
    factors.sort_by(|(a, _), (b, _)| compare(field, a, b));
    factors
}

/// The factors of the monic a, gathered by degree and then by multiplicity, both rising. Within one
/// degree [`factor`] orders by coefficients, so it may interleave the factors of several parts.
///
/// A squarefree part that is over the limit is refused: the time is quadratic in its degree.
pub(crate) fn factor_degrees<K: FiniteField>(field: &K, a: &[K::El]) -> Result<Vec<Part<K::El>>> {
    let parts = squarefree(field, a);
    let degree = parts.iter().map(|(part, _)| part.len() - 1).fold(0, usize::max);
    ensure!(
        degree == 1 || degree * field.dimension() <= MAX_FACTORING_DEGREE,
        Limit,
        "this needs the factors of a squarefree polynomial of degree {} over F_p, \
         over the limit of {MAX_FACTORING_DEGREE}",
        degree * field.dimension()
    );
    let bits = field.characteristic().bit_len() as f64;
    check_baby_steps(degree * field.dimension(), bits, "factoring modulo p")?;
    let mut found = Vec::new();
    for (part, multiplicity) in parts {
        distinct_degrees(field, part, &mut |product, degree| {
            found.push(Part { product, degree, multiplicity });
            true
        });
    }
    found.sort_by_key(|part| (part.degree, part.multiplicity));
    Ok(found)
}

pub(crate) fn is_squarefree<K: FiniteField>(field: &K, a: &[K::El]) -> bool {
    gcd(field, a, &poly::derivative(field, a)).len() == 1
}

/// Whether the monic a, of positive degree, is irreducible.
pub(crate) fn is_irreducible<K: FiniteField>(field: &K, a: &[K::El]) -> bool {
    if !is_squarefree(field, a) {
        return false;
    }
    let mut irreducible = false;
    distinct_degrees(field, a.to_vec(), &mut |_, degree| {
        irreducible = degree == a.len() - 1;
        false
    });
    irreducible
}

/// Coprime squarefree polynomials whose powers multiply to the monic a.
pub(crate) fn squarefree<K: FiniteField>(field: &K, a: &[K::El]) -> Vec<(Poly<K>, usize)> {
    if a.len() <= 2 {
        return if a.len() == 2 { vec![(a.to_vec(), 1)] } else { Vec::new() };
    }
    let divide = |a: &[K::El], b: &[K::El]| div_rem(field, a, b).0;
    // Yun's algorithm sorts the factors by multiplicity mod p, working on short polynomials only.
    let slope = poly::derivative(field, a);
    let mut rest = gcd(field, a, &slope);
    if rest.len() == 1 {
        return vec![(a.to_vec(), 1)];
    }
    let (mut radical, mut slope) = (divide(a, &rest), divide(&slope, &rest));
    let (mut parts, mut multiplicity) = (Vec::new(), 0);
    while radical.len() > 1 {
        checkpoint();
        multiplicity += 1;
        slope = poly::sub(field, &slope, &poly::derivative(field, &radical));
        let part = gcd(field, &radical, &slope);
        if part.len() > 1 {
            (radical, slope) = (divide(&radical, &part), divide(&slope, &part));
            parts.push((part, multiplicity));
        }
    }
    if parts.iter().map(|(part, k)| (part.len() - 1) * k).sum::<usize>() == a.len() - 1 {
        return parts;
    }
    // What is left is a p-th power, so p is at most the degree.
    for (part, multiplicity) in &parts {
        rest = divide(&rest, &power(field, part, multiplicity - 1));
    }
    let p = field.characteristic().as_words()[0] as usize;
    let exponent = field.order() / p;
    let root: Poly<K> = rest.iter().step_by(p).map(|c| field.pow(c, &exponent)).collect();
    let mut merged = Vec::new();
    for (mut deep, times) in squarefree(field, &root) {
        for (part, multiplicity) in &mut parts {
            let common = gcd(field, &deep, part);
            (deep, *part) = (divide(&deep, &common), divide(part, &common));
            merged.push((common, p * times + *multiplicity));
        }
        merged.push((deep, p * times));
    }
    merged.into_iter().chain(parts).filter(|(part, _)| part.len() > 1).collect()
}

fn power<K: Ring>(field: &K, a: &[K::El], exponent: usize) -> Poly<K> {
    let product = |a: &Poly<K>, b: &Poly<K>| poly::mul(field, a, b);
    crate::arith::int::power::of(&a.to_vec(), &exponent.into(), product)
        .unwrap_or_else(|| vec![field.one()])
}

/// The map a ↦ a^(q^k) on a quotient ring: by powering, or by composition where that is cheaper.
enum Frobenius<K: Ring> {
    Power(Quotient<K>, UBig),
    Compose(Composer<K>),
}

impl<K: FiniteField> Frobenius<K> {
    /// `image` is x^(q^k).
    fn new(ring: &Quotient<K>, k: usize, image: &Poly<K>) -> Self {
        let order = ring.base().order();
        if k * (order.bit_len() - 1) <= ring.degree().isqrt() {
            Self::Power(ring.clone(), order.pow(k))
        } else {
            Self::Compose(Composer::new(ring, image, ring.degree()))
        }
    }

    fn apply(&self, a: &Poly<K>) -> Poly<K> {
        checkpoint();
        match self {
            Self::Power(ring, exponent) => ring.pow(a, exponent),
            Self::Compose(composer) => composer.evaluate(a),
        }
    }
}

/// Hands `found` the product of the factors of each degree of the squarefree a, while it returns true.
fn distinct_degrees<K: FiniteField>(
    field: &K,
    a: Poly<K>,
    found: &mut dyn FnMut(Poly<K>, usize) -> bool,
) {
    if a.len() == 2 {
        found(a, 1);
        return;
    }
    let ring = Quotient::new(field, a.clone());
    let mut rest = a;
    let mut take = |rest: &mut Poly<K>, part: Poly<K>, degree: usize| {
        part.len() == 1 || {
            *rest = div_rem(field, rest, &part).0;
            found(part, degree)
        }
    };
    // Most polynomials have a small factor, so the baby steps x^(q^i) are tested as they come.
    let stride = (ring.degree() / 2).isqrt().max(1);
    let mut babies = vec![ring.generator()];
    let mut giant = ring.pow(&babies[0], &field.order());
    let mut step = None;
    for degree in 1..=stride {
        if degree > 1 {
            let next = step.get_or_insert_with(|| Frobenius::new(&ring, 1, &giant)).apply(&giant);
            babies.push(std::mem::replace(&mut giant, next));
        }
        let part = gcd(field, &rest, &ring.sub(&giant, &babies[0]));
        if !take(&mut rest, part, degree) {
            return;
        }
    }
    let (mut covered, mut leap) = (stride, None);
    while 2 * (covered + 1) < rest.len() {
        giant = leap.get_or_insert_with(|| Frobenius::new(&ring, stride, &giant)).apply(&giant);
        covered += stride;
        let product = babies
            .iter()
            .fold(ring.one(), |product, baby| ring.mul(&product, &ring.sub(&giant, baby)));
        let mut batch = gcd(field, &rest, &product);
        for (i, baby) in babies.iter().enumerate().rev() {
            if batch.len() > 1 {
                let part = gcd(field, &batch, &ring.sub(&giant, baby));
                batch = div_rem(field, &batch, &part).0;
                if !take(&mut rest, part, covered - i) {
                    return;
                }
            }
        }
    }
    let (last, degree) = (rest.clone(), rest.len() - 1);
    take(&mut rest, last, degree);
}

/// Splits a product of distinct irreducible polynomials of one degree, and lists them in order.
/// The random choices affect only the time taken.
pub(crate) fn equal_degree<K: FiniteField>(
    field: &K,
    product: Poly<K>,
    degree: usize,
) -> Vec<Poly<K>> {
    if product.len() == degree + 1 {
        return vec![product];
    }
    let mut random = Random::seeded(0, "factor");
    let (mut pending, mut factors) = (vec![product], Vec::new());
    while let Some(a) = pending.pop() {
        if a.len() == degree + 1 {
            factors.push(a);
        } else {
            let part = proper_factor(&Quotient::new(field, a.clone()), degree, &mut random);
            pending.extend([div_rem(field, &a, &part).0, part]);
        }
    }
    factors.sort_by(|a, b| compare(field, a, b));
    factors
}

/// A proper factor of the modulus, whose several irreducible factors all have this degree.
pub(crate) fn proper_factor<K: FiniteField>(
    ring: &Quotient<K>,
    degree: usize,
    random: &mut Random,
) -> Poly<K> {
    let (field, order) = (ring.base(), ring.base().order());
    let step = (degree > 1).then(|| Frobenius::new(ring, 1, &ring.pow(&ring.generator(), &order)));
    let orbit_sum = |a: Poly<K>, count: usize, next: &dyn Fn(&Poly<K>) -> Poly<K>| {
        (1..count).fold(a.clone(), |sum, _| ring.add(&next(&sum), &a))
    };
    loop {
        checkpoint();
        // The trace of a random element is a random constant modulo each factor.
        let mut trace = poly::trimmed((0..ring.degree()).map(|_| field.random(random)).collect());
        if let Some(step) = &step {
            trace = orbit_sum(trace, degree, &|a| step.apply(a));
        }
        let splitter = if order.bit(0) {
            ring.sub(&ring.pow(&trace, &(&order >> 1)), &ring.one())
        } else {
            orbit_sum(trace, field.dimension(), &|a| ring.mul(a, a))
        };
        let part = gcd(field, ring.modulus(), &splitter);
        if part.len() > 1 && part.len() <= ring.degree() {
            return part;
        }
    }
}
