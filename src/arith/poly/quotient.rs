//! Polynomials modulo a fixed monic polynomial.

use std::ops::Range;
use std::sync::Arc;

use super::gcd;
use super::series;
use super::{Multiplier, Poly};
use crate::arith::poly;
use crate::arith::ring::Ring;
use crate::runtime::cached::Cached;

/// The ring R\[x\]/(m). Elements have no leading zeros.
#[derive(Clone)]
pub(crate) struct Quotient<R: Ring>(Arc<Divisor<R>>);

struct Divisor<R: Ring> {
    base: R,
    modulus: Poly<R>,
    /// The most quotient coefficients found in one step.
    step: usize,
    /// Whether m = (x^q − 1)/(x − 1).
    is_cyclic: bool,
    /// 1/rev(m) and m, for division by two products.
    fast: Cached<[Multiplier<R>; 2]>,
}

impl<R: Ring> Quotient<R> {
    pub(crate) fn new(base: &R, modulus: Poly<R>) -> Self {
        let step = modulus.len() - 1;
        Self::for_quotients(base, modulus, step)
    }

    /// Sets up division for quotients of about this length. Longer ones take several steps.
    pub(crate) fn for_quotients(base: &R, modulus: Poly<R>, length: usize) -> Self {
        debug_assert!(modulus.last() == Some(&base.one()));
        let step = length.clamp(1, modulus.len().max(2) - 1);
        let is_cyclic = poly::is_all_ones(&modulus);
        Self(Arc::new(Divisor {
            base: base.clone(),
            modulus,
            step,
            is_cyclic,
            fast: Cached::new(),
        }))
    }

    pub(crate) fn base(&self) -> &R {
        &self.0.base
    }

    pub(crate) fn modulus(&self) -> &[R::El] {
        &self.0.modulus
    }

    pub(crate) fn degree(&self) -> usize {
        self.0.modulus.len() - 1
    }

    /// Leaves the remainder of a in its first `degree` places, and the quotient after it.
    pub(crate) fn divide_in_place(&self, a: &mut [R::El]) {
        let (Divisor { base, modulus, step, is_cyclic, fast }, m) = (&*self.0, self.degree());
        if *is_cyclic {
            return poly::divide_by_ones(base, a, m);
        }
        if a.len().saturating_sub(m).min(*step) < 2 * base.crossover() {
            return poly::divide_schoolbook(base, a, &modulus[..m]);
        }
        let [reciprocal, low] = fast.get_or_init(|| {
            let reciprocal = series::inverse(base, &poly::reversed(&modulus[m - step..]), *step);
            [
                Multiplier::new(base, reciprocal, *step, 0..*step),
                Multiplier::new(base, modulus[..m].to_vec(), *step, 0..m),
            ]
        });
        let mut end = a.len();
        while end > m {
            let start = m.max(end - step);
            let mut quotient = reciprocal.times(base, &poly::reversed(&a[start..end]));
            quotient.truncate(end - start);
            quotient.reverse();
            poly::sub_assign(base, &mut a[start - m..start], &low.times(base, &quotient));
            a[start..end].clone_from_slice(&quotient);
            end = start;
        }
    }

    pub(crate) fn reduce(&self, mut a: Poly<R>) -> Poly<R> {
        self.divide_in_place(&mut a);
        a.truncate(self.degree());
        poly::trimmed(a)
    }

    /// The class of x.
    pub(crate) fn generator(&self) -> Poly<R> {
        self.reduce(poly::variable(self.base()))
    }
}

/// Quotient and remainder by b, whose leading coefficient is a unit.
pub(crate) fn div_rem<R: Ring>(ring: &R, a: &[R::El], b: &[R::El]) -> (Poly<R>, Poly<R>) {
    let m = b.len() - 1;
    if a.len() <= m {
        return (Vec::new(), a.to_vec());
    }
    if b[m] != ring.one() {
        let inverse = ring.inverse(&b[m]).expect("the leading coefficient is a unit");
        // Only the top of b decides the quotient, so only that is made monic.
        let skip = m.saturating_sub(a.len() - b.len());
        let (quotient, _) = div_rem(ring, &a[skip..], &poly::scale(ring, &b[skip..], &inverse));
        let quotient = poly::scale(ring, &quotient, &inverse);
        let rest = poly::sub(ring, &a[..m], &poly::mul_range(ring, &quotient, b, 0..m));
        return (quotient, rest);
    }
    let mut rest = a.to_vec();
    if m.min(a.len() - m) < 2 * ring.crossover() {
        poly::divide_schoolbook(ring, &mut rest, &b[..m]);
    } else {
        Quotient::for_quotients(ring, b.to_vec(), a.len() - m).divide_in_place(&mut rest);
    }
    let quotient = rest.split_off(m);
    (quotient, poly::trimmed(rest))
}

/// Lays polynomials end to end, `stride` places apart.
pub(crate) fn flatten<T: Clone + Default>(parts: &[Vec<T>], stride: usize) -> Vec<T> {
    let mut flat = vec![T::default(); parts.len() * stride];
    flat.chunks_mut(stride)
        .zip(parts)
        .for_each(|(to, part)| to[..part.len()].clone_from_slice(part));
    flat
}

impl<R: Ring> Ring for Quotient<R> {
    type El = Poly<R>;

    fn reduce_word(&self, x: u64) -> Poly<R> {
        self.reduce(vec![self.base().reduce_word(x)])
    }

    fn add(&self, a: &Poly<R>, b: &Poly<R>) -> Poly<R> {
        poly::add(self.base(), a, b)
    }

    fn sub(&self, a: &Poly<R>, b: &Poly<R>) -> Poly<R> {
        poly::sub(self.base(), a, b)
    }

    fn mul(&self, a: &Poly<R>, b: &Poly<R>) -> Poly<R> {
        self.reduce(poly::mul(self.base(), a, b))
    }

    /// Needs the base to be a field.
    fn inverse(&self, a: &Poly<R>) -> Option<Poly<R>> {
        gcd::inverse_and_resultant(self.base(), a, self.modulus()).map(|(inverse, _)| inverse)
    }

    fn crossover(&self) -> usize {
        4
    }

    /// One product over the base, by Kronecker substitution.
    fn mul_range(&self, a: &[Poly<R>], b: &[Poly<R>], wanted: Range<usize>) -> Vec<Poly<R>> {
        let longest = |parts: &[Poly<R>]| parts.iter().map(Vec::len).fold(1, usize::max);
        let stride = longest(a) + longest(b) - 1;
        let slots = wanted.start * stride..wanted.end * stride;
        let (left, right) = (flatten(a, stride), (!std::ptr::eq(a, b)).then(|| flatten(b, stride)));
        let product = poly::mul_range(self.base(), &left, right.as_ref().unwrap_or(&left), slots);
        product.chunks(stride).map(|part| self.reduce(part.to_vec())).collect()
    }
}
