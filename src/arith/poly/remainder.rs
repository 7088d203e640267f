//! Remainders of flat polynomials by a fixed monic one, by the method that suits its shape.

use dashu_int::Sign;

use super::{reversed, series};
use crate::arith::int::{self, limbs};
use crate::arith::ntt::convolution::{Convolver, Spectrum};
use crate::arith::ring::flat::{Flat, FlatMultiplier};
use crate::arith::ring::{Modular, Ring, with_ring};
use crate::runtime::cached::Cached;
use crate::runtime::interrupt::checkpoint;

/// A modulus is applied term by term up to this many terms of one word, or words in wide terms.
/// Beyond, two products by the transforms are faster.
const MOST_TERMS: usize = 56;
const MOST_WIDE_WORDS: usize = 128;
/// A quotient shorter than this is found a coefficient at a time.
const SHORT_QUOTIENT: usize = 12;

/// The monic polynomial m(x^stride). With a stride, it divides each column of an array by m.
pub(crate) struct FlatModulus {
    ring: Flat,
    /// The coefficients of m below its leading one.
    low: Vec<u64>,
    stride: usize,
    method: Method,
}

enum Method {
    /// m = (x^q − 1)/(x − 1): fold modulo x^q − 1, and subtract the last coefficient.
    Ones,
    /// The place and the negative of each coefficient that is not zero.
    Words(Vec<(usize, u64)>),
    /// The same, each as a sign and its words, so that small coefficients cost little.
    Wide(Vec<(usize, Sign, Vec<u64>)>),
    /// 1/rev(m) and m.
    Products(Tables),
}

type Tables = Cached<Box<[FlatMultiplier; 2]>>;

/// A fixed b modulo an m of degree n. The quotient of a·b by m is the top of a·⌊b·x^n/m⌋ (Shoup), so a
/// product takes four transforms in place of seven.
pub(crate) struct Factor<'a> {
    ring: &'a Flat,
    degree: usize,
    convolver: Convolver,
    own: Spectrum,
    ratio: Spectrum,
    /// Of x^n − m.
    low: Spectrum,
}

impl Factor<'_> {
    /// a·b mod m, for a remainder a.
    pub(crate) fn times(&self, a: &[u64]) -> Vec<u64> {
        let (ring, convolver, n) = (self.ring, &self.convolver, self.degree);
        let a = ring.spectrum(convolver, a);
        let quotient = ring.unpack(&convolver.sum_of_products(&[(&a, &self.ratio)], n..2 * n - 1));
        let pairs = [(&a, &self.own), (&ring.spectrum(convolver, &quotient), &self.low)];
        ring.trimmed(ring.unpack(&convolver.sum_of_products(&pairs, 0..n)))
    }
}

impl FlatModulus {
    /// `low` holds the coefficients below the leading one.
    pub(crate) fn new(ring: &Flat, low: Vec<u64>, stride: usize) -> Self {
        let coefficients = || low.chunks_exact(ring.width());
        let terms = coefficients().enumerate().filter(|(_, c)| !limbs::is_zero(c));
        let method = match ring {
            _ if stride == 1 && coefficients().all(|c| limbs::significant(c) == [1]) => {
                Method::Ones
            }
            Flat::Word(word) if terms.clone().nth(MOST_TERMS).is_none() => {
                Method::Words(terms.map(|(k, c)| (k * stride, word.neg(&c[0]))).collect())
            }
            Flat::Wide(_) if terms.clone().nth(MOST_WIDE_WORDS).is_none() => {
                let (modulus, count) = (ring.modulus(), terms.clone().count());
                let term = |(k, c)| {
                    let negative = -int::balanced(dashu_int::UBig::from_words(c), &modulus);
                    (k * stride, negative.sign(), negative.as_sign_words().1.to_vec())
                };
                let terms: Vec<_> = terms.map(term).collect();
                let words: usize = terms.iter().map(|term| term.2.len()).sum();
                match words <= MOST_WIDE_WORDS || count < ring.crossover() {
                    true => Method::Wide(terms),
                    false => Method::Products(Cached::new()),
                }
            }
            _ => Method::Products(Cached::new()),
        };
        Self { ring: ring.clone(), low, stride, method }
    }

    /// The same polynomial modulo a divisor of the modulus.
    pub(crate) fn over(&self, ring: &Flat) -> Self {
        Self::new(ring, ring.convert(&self.ring, &self.low), self.stride)
    }

    pub(crate) fn low(&self) -> &[u64] {
        &self.low
    }

    /// The words of a remainder.
    fn span(&self) -> usize {
        self.low.len() * self.stride
    }

    /// Leaves the remainder at the start of a, and returns it.
    pub(crate) fn reduce<'a>(&self, a: &'a mut [u64]) -> &'a [u64] {
        let (span, used) = (self.span(), self.ring.significant(a).len());
        if used > span {
            let a = &mut a[..used];
            match &self.method {
                Method::Ones => self.fold(a),
                Method::Words(terms) => self.by_words(a, terms),
                Method::Wide(terms) => self.by_wide_terms(a, terms),
                Method::Products(_) if used - span < SHORT_QUOTIENT * self.ring.width() => {
                    self.by_rows(a);
                }
                Method::Products(tables) => self.by_products(a, tables),
            }
        }
        self.ring.significant(&a[..span.min(used)])
    }

    pub(crate) fn reduced(&self, mut a: Vec<u64>) -> Vec<u64> {
        let length = self.reduce(&mut a).len();
        a.truncate(length);
        a
    }

    fn fold(&self, a: &mut [u64]) {
        let (ring, span) = (&self.ring, self.span());
        let (first, rest) = a.split_at_mut(span + ring.width());
        rest.chunks(first.len()).for_each(|period| ring.add(first, period));
        let (low, last) = first.split_at_mut(span);
        match ring {
            Flat::Word(word) => low.iter_mut().for_each(|c| *c = word.sub(c, &last[0])),
            Flat::Wide(_) => low.chunks_exact_mut(last.len()).for_each(|c| ring.sub(c, last)),
        }
    }

    /// From the top down, calls `update` with each place i and the terms, at places k, for which
    /// the quotient has a coefficient i − k. That one lies at the place i − k + degree.
    fn each_place<T>(
        &self,
        length: usize,
        terms: &[T],
        place: impl Fn(&T) -> usize,
        mut update: impl FnMut(usize, &[T]),
    ) {
        let quotient = length - self.span() / self.ring.width();
        let (mut start, mut end) = (terms.len(), terms.len());
        for i in (0..length - 1).rev() {
            if i % 4096 == 4095 {
                checkpoint();
            }
            start -= terms[..start].iter().rev().take_while(|t| place(t) + quotient > i).count();
            end -= terms[..end].iter().rev().take_while(|t| place(t) > i).count();
            if start < end {
                update(i, &terms[start..end]);
            }
        }
    }

    fn by_words(&self, a: &mut [u64], terms: &[(usize, u64)]) {
        let (Flat::Word(word), degree) = (&self.ring, self.span()) else { return };
        self.each_place(
            a.len(),
            terms,
            |term| term.0,
            |i, terms| {
                let sum = word.sum_of_products(terms.iter().map(|(k, c)| (c, &a[i + degree - k])));
                a[i] = word.add(&a[i], &sum);
            },
        );
    }

    fn by_wide_terms(&self, a: &mut [u64], terms: &[(usize, Sign, Vec<u64>)]) {
        let (Flat::Wide(wide), width) = (&self.ring, self.ring.width()) else { return };
        let (mut sum, degree) = (wide.accumulator(), self.span() / width);
        let at = |i: usize| i * width..(i + 1) * width;
        self.each_place(
            a.len() / width,
            terms,
            |term| term.0,
            |i, terms| {
                sum.add::<false>(&a[at(i)], &[1]);
                for (k, sign, c) in terms {
                    match sign {
                        Sign::Positive => sum.add::<false>(&a[at(i + degree - k)], c),
                        Sign::Negative => sum.add::<true>(&a[at(i + degree - k)], c),
                    }
                }
                sum.finish(&mut a[at(i)]);
            },
        );
    }

    fn by_rows(&self, a: &mut [u64]) {
        let (ring, width, low) = (&self.ring, self.ring.width(), self.spread(&self.low));
        for top in (self.span()..a.len()).step_by(width).rev() {
            let mut factor = vec![0; width];
            ring.sub(&mut factor, &a[top..top + width]);
            ring.add_scaled(&mut a[top - self.span()..top], &low, &factor);
        }
    }

    fn by_products(&self, a: &mut [u64], tables: &Tables) {
        let (ring, span, mut end) = (&self.ring, self.span(), a.len());
        let [reciprocal, low] = self.filled(tables);
        while end > span {
            let start = span.max(end - span);
            let quotient = self.quotient(&a[start..end], reciprocal);
            ring.sub(&mut a[start - span..start], &ring.mul_prepared(&quotient, low));
            end = start;
        }
    }

    fn filled<'a>(&self, tables: &'a Tables) -> &'a [FlatMultiplier; 2] {
        let degree = self.span() / self.ring.width();
        let prepare = |b: &Vec<u64>| self.ring.prepare(&self.spread(b), degree, 0..degree);
        tables.get_or_init(|| Box::new([&self.reciprocal(), &self.low].map(prepare)))
    }

    /// The quotient by m of x^degree times a polynomial no longer than a remainder.
    fn quotient(&self, top: &[u64], reciprocal: &FlatMultiplier) -> Vec<u64> {
        let product = self.ring.mul_prepared(&self.ring.reversed(top), reciprocal);
        self.ring.reversed(&product[..top.len()])
    }

    /// Prepares a remainder as the factor of several products, where that makes them faster.
    pub(crate) fn factor(&self, b: &[u64]) -> Option<Factor<'_>> {
        let (ring, Method::Products(tables)) = (&self.ring, &self.method) else { return None };
        if self.stride > 1 || 2 * b.len() <= self.span() {
            return None;
        }
        let (degree, mut negated) = (self.span() / ring.width(), vec![0; self.span()]);
        let convolver = ring.convolver(degree)?;
        let [reciprocal, _] = self.filled(tables);
        ring.sub(&mut negated, &self.low);
        let [own, ratio, low] =
            [b, &self.quotient(b, reciprocal), &negated].map(|a| ring.spectrum(&convolver, a));
        Some(Factor { ring, degree, convolver, own, ratio, low })
    }

    /// 1/rev(m), to as many terms as the degree of m.
    fn reciprocal(&self) -> Vec<u64> {
        if let Flat::Word(word) = &self.ring {
            let monic: Vec<u64> = [1].into_iter().chain(self.low.iter().rev().copied()).collect();
            return series::inverse(word, &monic, self.low.len());
        }
        let mut monic = self.ring.lift_all(&self.low);
        monic.push(1.into());
        with_ring!(self.ring.modulus(), |ring| {
            let terms =
                series::inverse(&ring, &reversed(&ring.reduce_all(&monic)), monic.len() - 1);
            self.ring.reduce_all(&ring.lift_all(&terms))
        })
    }

    /// a(x^stride), with `stride` places for each coefficient.
    fn spread(&self, a: &[u64]) -> Vec<u64> {
        let (width, mut wide) = (self.ring.width(), vec![0; a.len() * self.stride]);
        for (to, c) in wide.chunks_exact_mut(width * self.stride).zip(a.chunks_exact(width)) {
            to[..width].copy_from_slice(c);
        }
        wide
    }
}
