//! Okutsu frames, and coordinates on the orthogonal basis that a frame gives.

use dashu_int::UBig;

use crate::arith::int::{self, ceiling_div};
use crate::arith::poly::radix::Radix;
use crate::arith::ring::{Modular, Ring};
use crate::number::polynomial::Polynomial;
use crate::number::valuation::Valuation;
use crate::runtime::{interrupt::checkpoint, parallel};

/// Monic integer polynomials φ_0, φ_1, … of degrees 1 = m_0 | m_1 | … | n, with their values.
///
/// The monomials Π φ_i^(j_i) of degree below n are orthogonal. Each is numbered by its degree.
/// Over another field than Q_p, degrees and ramification are relative to it, and v(π) is 1.
#[derive(Clone)]
pub(crate) struct Frame<K = Polynomial> {
    pub(crate) keys: Vec<K>,
    /// m_0, m_1, …, and then n.
    degrees: Vec<usize>,
    /// e: every value is kept as a whole number of 1/e.
    pub(crate) ramification: usize,
    /// The value of each monomial. They never decrease from φ_i^j to φ_i^(j+1), so the last is largest.
    pub(crate) weights: Vec<i64>,
}

impl<K: Clone> Frame<K> {
    /// The frame of the field itself.
    pub(crate) fn trivial() -> Self {
        Self { keys: Vec::new(), degrees: vec![1], ramification: 1, weights: vec![0] }
    }

    /// With one more key, which multiplies the degree by e·f. Its `value` is in the new unit.
    pub(crate) fn extended(&self, key: K, value: i64, e: usize, f: usize) -> Self {
        let row = |j: usize| self.weights.iter().map(move |w| w * e as i64 + j as i64 * value);
        Self {
            keys: self.keys.iter().cloned().chain([key]).collect(),
            degrees: self.degrees.iter().copied().chain([self.degree() * e * f]).collect(),
            ramification: self.ramification * e,
            weights: (0..e * f).flat_map(row).collect(),
        }
    }

    pub(crate) fn degree(&self) -> usize {
        self.weights.len()
    }

    /// One digit, in the unit of the weights.
    pub(crate) fn unit(&self) -> i64 {
        self.ramification as i64
    }

    pub(crate) fn valuation(&self, value: i64) -> Valuation {
        Valuation::new(value, self.ramification)
    }

    /// Anything of at least this value has p-integral coefficients.
    pub(crate) fn largest_weight(&self) -> i64 {
        self.weights[self.degree() - 1]
    }

    /// Each key, with the degree of the next one or of the field.
    pub(crate) fn levels(&self) -> impl Iterator<Item = (&K, usize)> {
        self.keys.iter().zip(self.degrees[1..].iter().copied())
    }

    /// The exponent of each key in the monomial of this degree.
    pub(crate) fn exponents(&self, degree: usize) -> impl Iterator<Item = usize> {
        self.degrees.windows(2).map(move |m| degree % m[1] / m[0])
    }

    /// The value of each key.
    pub(crate) fn key_values(&self) -> impl Iterator<Item = i64> + '_ {
        self.degrees[..self.keys.len()].iter().map(|&m| self.weights[m])
    }

    /// The least weight of a coordinate, if that is below `limit`. `value` is `None` for zero.
    pub(crate) fn least_weight<T>(
        &self,
        coordinates: &[T],
        limit: i64,
        value: impl Fn(&T) -> Option<usize>,
    ) -> Option<i64> {
        let mut least = limit;
        for (c, &weight) in coordinates.iter().zip(&self.weights) {
            if weight < least
                && let Some(value) = value(c)
            {
                least = least.min(weight + self.unit() * value as i64);
            }
        }
        (least < limit).then_some(least)
    }
}

impl Frame {
    /// The digits to which the coefficients in x = y/p^scale vanish, at or above this value.
    pub(crate) fn digits_above(&self, value: i64, p: &UBig, scale: i64) -> i64 {
        if scale == 0 {
            return ceiling_div(value - self.largest_weight(), self.unit());
        }
        // Contents add (Gauss), so each key counts once for each time that it divides a monomial.
        let content = |key: &Polynomial| {
            let term = |(c, i)| Some(int::valuation(c, p)? as i64 + scale * i);
            key.numerators().iter().zip(0..).filter_map(term).min().unwrap_or(0)
        };
        let contents: Vec<i64> = self.keys.iter().map(content).collect();
        let digits = |(degree, weight): (usize, &i64)| {
            let gains = self.exponents(degree).zip(&contents).map(|(times, c)| times as i64 * c);
            ceiling_div(value - weight, self.unit()) + gains.sum::<i64>()
        };
        self.weights.iter().enumerate().map(digits).fold(i64::MAX, i64::min)
    }

    /// The keys and their values in terms of x = y/p^scale.
    pub(crate) fn unscaled(&self, p: &UBig, scale: i64) -> Vec<(Polynomial, Valuation)> {
        let convert = |(key, value): (&Polynomial, i64)| {
            let drop = scale * (key.len() as i64 - 1);
            (key.rescaled(p, -drop, scale), self.valuation(value - drop * self.unit()))
        };
        self.keys.iter().zip(self.key_values()).map(convert).collect()
    }

    /// The exponent of p in the index of Z_p\[y\] in the integers.
    pub(crate) fn index(&self) -> u64 {
        self.weights.iter().map(|weight| (weight / self.unit()) as u64).sum()
    }
}

/// Converts between coefficients and coordinates, in place and in quasi-linear time.
pub(crate) struct Expander<R: Ring> {
    /// Each key, with the length of the blocks that it expands.
    levels: Vec<(Radix<R>, usize)>,
}

impl<R: Ring> Expander<R> {
    /// `image` takes a key into the ring.
    pub(crate) fn over<K: Clone>(
        ring: &R,
        frame: &Frame<K>,
        image: impl Fn(&K) -> Vec<R::El>,
    ) -> Self {
        let level = |(key, length)| (Radix::new(ring, image(key), length), length);
        Self { levels: frame.levels().map(level).collect() }
    }

    /// Replaces each block of n coefficients by its coordinates.
    pub(crate) fn expand(&self, a: &mut [R::El]) {
        expand_through(&self.levels, a);
    }

    /// The coordinates of one polynomial in which the last key has an exponent below `count`.
    pub(crate) fn first_coordinates(&self, mut a: Vec<R::El>, count: usize) -> Vec<R::El> {
        let Some(((last, _), lower)) = self.levels.split_last() else { return a };
        last.expand(&mut a, count);
        a.truncate(count * lower.last().map_or(1, |(_, length)| *length));
        expand_through(lower, &mut a);
        a
    }

    /// The inverse of [`Expander::expand`].
    pub(crate) fn contract(&self, a: &mut [R::El]) {
        for (radix, length) in &self.levels {
            in_blocks(a, *length, |block| radix.contract(block));
        }
    }
}

impl<R: Modular> Expander<R> {
    pub(crate) fn new(ring: &R, frame: &Frame) -> Self {
        Self::over(ring, frame, |key| ring.reduce_all(key.numerators()))
    }
}

fn expand_through<R: Ring>(levels: &[(Radix<R>, usize)], a: &mut [R::El]) {
    for (radix, length) in levels.iter().rev() {
        in_blocks(a, *length, |block| radix.expand(block, usize::MAX));
    }
}

fn in_blocks<T: Send>(a: &mut [T], length: usize, convert: impl Fn(&mut [T]) + Sync) {
    let batch = length * (4096 / length).max(1);
    parallel::map(a.chunks_mut(batch), 20 * batch, |batch| {
        checkpoint();
        batch.chunks_mut(length).for_each(&convert);
    });
}
