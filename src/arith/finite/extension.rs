//! Finite fields built as towers of any height.

use std::cmp::Ordering;
use std::ops::Range;

use dashu_int::UBig;

use super::factor::{self, FiniteField, Part};
use crate::arith::int::random::{Random, Source};
use crate::arith::poly::quotient::Quotient;
use crate::arith::poly::{self, Poly};
use crate::arith::ring::big::BigMod;
use crate::arith::ring::word::WordMod;
use crate::arith::ring::{Modular, Ring};
use crate::error::Result;

/// An element: its coordinates over F_p, each in as many words as p has, without leading zero
/// coordinates. Those over the field one step down are consecutive blocks of that list, so a
/// subfield's elements need no change.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Residue(Vec<u64>);

impl Residue {
    fn new(mut words: Vec<u64>, limbs: usize) -> Self {
        words.truncate(poly::significant(&words).len().next_multiple_of(limbs));
        Self(words)
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.0.is_empty()
    }
}

#[derive(Clone)]
pub(crate) struct Extension {
    prime: Prime,
    /// The words of one coordinate.
    limbs: usize,
    dimension: usize,
    top: Step,
}

#[derive(Clone)]
enum Prime {
    Word(WordMod),
    Wide(BigMod),
}

#[derive(Clone)]
enum Step {
    Prime,
    OverWords(Quotient<WordMod>),
    OverPrime(Quotient<BigMod>),
    OverExtension(Quotient<Extension>),
}

/// A field whose elements convert to and from the words of their coordinates over F_p.
trait Floor: Ring {
    /// The words of one coordinate.
    fn limbs(&self) -> usize;
    /// The words of one element.
    fn width(&self) -> usize {
        self.limbs()
    }
    fn read(&self, words: &[u64]) -> Self::El;
    /// Fills `width` words that are zero.
    fn write(&self, a: &Self::El, words: &mut [u64]);

    fn split(&self, a: &Residue) -> Poly<Self> {
        a.0.chunks(self.width()).map(|block| self.read(block)).collect()
    }

    fn join(&self, a: &[Self::El]) -> Residue {
        let mut words = vec![0; a.len() * self.width()];
        words.chunks_mut(self.width()).zip(a).for_each(|(block, c)| self.write(c, block));
        Residue::new(words, self.limbs())
    }
}

impl Floor for WordMod {
    fn limbs(&self) -> usize {
        1
    }

    fn read(&self, words: &[u64]) -> u64 {
        words.first().copied().unwrap_or(0)
    }

    fn write(&self, a: &u64, words: &mut [u64]) {
        words[0] = *a;
    }
}

impl Floor for BigMod {
    fn limbs(&self) -> usize {
        self.modulus().as_words().len()
    }

    fn read(&self, words: &[u64]) -> UBig {
        UBig::from_words(words)
    }

    fn write(&self, a: &UBig, words: &mut [u64]) {
        words[..a.as_words().len()].copy_from_slice(a.as_words());
    }
}

impl Floor for Extension {
    fn limbs(&self) -> usize {
        self.limbs
    }

    fn width(&self) -> usize {
        self.dimension * self.limbs
    }

    fn read(&self, words: &[u64]) -> Residue {
        Residue::new(words.to_vec(), self.limbs)
    }

    fn write(&self, a: &Residue, words: &mut [u64]) {
        words[..a.0.len()].copy_from_slice(&a.0);
    }
}

/// Evaluates `$body` with `$prime` bound to the prime field.
macro_rules! on_prime {
    ($field:expr, |$prime:ident| $body:expr) => {
        match &$field.prime {
            Prime::Word($prime) => $body,
            Prime::Wide($prime) => $body,
        }
    };
}

/// Evaluates `$body` with `$floor` bound to the field itself, in the fastest form that it has.
macro_rules! on_self {
    ($field:expr, |$floor:ident| $body:expr) => {
        match $field {
            $floor if $field.dimension > 1 => $body,
            _ => on_prime!($field, |$floor| $body),
        }
    };
}

/// Evaluates `$body` with `$ring` bound to the top step, or `$prime` if there is none.
macro_rules! on_top {
    ($field:expr, |$ring:ident| $body:expr, $prime:expr) => {
        match &$field.top {
            Step::Prime => $prime,
            Step::OverWords($ring) => $body,
            Step::OverPrime($ring) => $body,
            Step::OverExtension($ring) => $body,
        }
    };
}

fn read_all<F: Floor>(floor: &F, a: &[Residue]) -> Poly<F> {
    a.iter().map(|c| floor.read(&c.0)).collect()
}

fn write_all<F: Floor>(floor: &F, a: &[F::El]) -> Vec<Residue> {
    a.iter().map(|c| floor.join(std::slice::from_ref(c))).collect()
}

impl Extension {
    pub(crate) fn prime(p: &UBig) -> Self {
        let prime =
            WordMod::fitting(p).map_or_else(|| Prime::Wide(BigMod::new(p.clone())), Prime::Word);
        Self { prime, limbs: p.as_words().len(), dimension: 1, top: Step::Prime }
    }

    /// The field with a root of the monic irreducible ψ, and that root.
    pub(crate) fn adjoin(&self, psi: &[Residue]) -> (Self, Residue) {
        if psi.len() == 2 {
            return (self.clone(), self.neg(&psi[0]));
        }
        let top = match (&self.top, &self.prime) {
            (Step::Prime, Prime::Word(prime)) => {
                Step::OverWords(Quotient::new(prime, read_all(prime, psi)))
            }
            (Step::Prime, Prime::Wide(prime)) => {
                Step::OverPrime(Quotient::new(prime, read_all(prime, psi)))
            }
            _ => Step::OverExtension(Quotient::new(self, psi.to_vec())),
        };
        let larger = Self { dimension: self.dimension * (psi.len() - 1), top, ..self.clone() };
        (larger, self.join(&poly::variable(self)))
    }

    /// The element with these coordinates over F_p, each below p.
    pub(crate) fn element(&self, digits: &[UBig]) -> Residue {
        let mut words = vec![0; digits.len() * self.limbs];
        for (block, digit) in words.chunks_mut(self.limbs).zip(digits) {
            block[..digit.as_words().len()].copy_from_slice(digit.as_words());
        }
        Residue::new(words, self.limbs)
    }

    /// The coordinates over F_p, without leading zeros.
    pub(crate) fn digits(&self, a: &Residue) -> Vec<UBig> {
        a.0.chunks(self.limbs).map(UBig::from_words).collect()
    }

    /// The coordinates over this field of an element of a field above it, without leading zeros.
    pub(crate) fn blocks(&self, a: &Residue) -> Vec<Residue> {
        self.split(a)
    }

    /// The element of a field above this one that has these coordinates over it.
    pub(crate) fn join_blocks(&self, blocks: &[Residue]) -> Residue {
        self.join(blocks)
    }

    /// As [`factor::factor`].
    pub(crate) fn factor(&self, a: &[Residue]) -> Result<Vec<(Vec<Residue>, usize)>> {
        if a.len() == 2 {
            return Ok(vec![(a.to_vec(), 1)]);
        }
        on_self!(self, |field| {
            let factors = factor::factor(field, &read_all(field, a))?;
            Ok(factors.iter().map(|(psi, times)| (write_all(field, psi), *times)).collect())
        })
    }

    /// As [`factor::factor_degrees`]: the degrees and multiplicities, with no factor split off.
    pub(crate) fn factor_degrees(&self, a: &[Residue]) -> Result<Vec<Part<Residue>>> {
        on_self!(self, |field| {
            let parts = factor::factor_degrees(field, &read_all(field, a))?.into_iter();
            let convert = |Part { product, degree, multiplicity }: Part<_>| Part {
                product: write_all(field, &product),
                degree,
                multiplicity,
            };
            Ok(parts.map(convert).collect())
        })
    }

    /// The factors of one part, in the order of [`Self::factor`].
    pub(crate) fn factors_of(&self, part: &Part<Residue>) -> Vec<Vec<Residue>> {
        on_self!(self, |field| {
            let factors = factor::equal_degree(field, read_all(field, &part.product), part.degree);
            factors.iter().map(|psi| write_all(field, psi)).collect()
        })
    }

    /// As [`factor::linear_factors`]: the start of the list of [`Self::factor`].
    pub(crate) fn linear_factors(&self, a: &[Residue]) -> Vec<(Vec<Residue>, usize)> {
        on_self!(self, |field| {
            let factors = factor::linear_factors(field, &read_all(field, a));
            factors.iter().map(|(psi, times)| (write_all(field, psi), *times)).collect()
        })
    }

    fn scale(&self, a: &Residue, scalar: &Residue) -> Residue {
        on_prime!(self, |k| k.join(&poly::scale(k, &k.split(a), &k.read(&scalar.0))))
    }
}

impl Ring for Extension {
    type El = Residue;

    fn reduce_word(&self, x: u64) -> Residue {
        on_prime!(self, |k| k.join(&[k.reduce_word(x)]))
    }

    fn is_zero(&self, a: &Residue) -> bool {
        a.is_zero()
    }

    fn add(&self, a: &Residue, b: &Residue) -> Residue {
        match &self.prime {
            Prime::Word(k) => Residue(poly::add(k, &a.0, &b.0)),
            Prime::Wide(k) => k.join(&poly::add(k, &k.split(a), &k.split(b))),
        }
    }

    fn sub(&self, a: &Residue, b: &Residue) -> Residue {
        match &self.prime {
            Prime::Word(k) => Residue(poly::sub(k, &a.0, &b.0)),
            Prime::Wide(k) => k.join(&poly::sub(k, &k.split(a), &k.split(b))),
        }
    }

    fn mul(&self, a: &Residue, b: &Residue) -> Residue {
        let (short, long) = if a.0.len() <= b.0.len() { (a, b) } else { (b, a) };
        match &self.top {
            _ if short.is_zero() => Residue::default(),
            _ if short.0.len() == self.limbs => self.scale(long, short),
            Step::OverWords(ring) => Residue(ring.mul(&a.0, &b.0)),
            _ => on_top!(
                self,
                |ring| ring.base().join(&ring.mul(&ring.base().split(a), &ring.base().split(b))),
                unreachable!("an element of the prime field has one coordinate")
            ),
        }
    }

    fn inverse(&self, a: &Residue) -> Option<Residue> {
        if a.0.len() == self.limbs {
            return on_prime!(self, |k| Some(k.join(&[k.inverse(&k.read(&a.0))?])));
        }
        on_top!(self, |ring| Some(ring.base().join(&ring.inverse(&ring.base().split(a))?)), None)
    }

    fn crossover(&self) -> usize {
        4
    }

    fn mul_range(&self, a: &[Residue], b: &[Residue], wanted: Range<usize>) -> Vec<Residue> {
        if a.len().min(b.len()) < self.crossover() {
            return crate::arith::ring::schoolbook::product(self, a, b, wanted);
        }
        on_top!(
            self,
            |ring| {
                let [a, b] =
                    [a, b].map(|x| x.iter().map(|c| ring.base().split(c)).collect::<Vec<_>>());
                ring.mul_range(&a, &b, wanted).iter().map(|c| ring.base().join(c)).collect()
            },
            on_prime!(self, |k| write_all(
                k,
                &k.mul_range(&read_all(k, a), &read_all(k, b), wanted)
            ))
        )
    }
}

impl FiniteField for Extension {
    fn characteristic(&self) -> UBig {
        on_prime!(self, |k| k.modulus())
    }

    fn dimension(&self) -> usize {
        self.dimension
    }

    fn random(&self, random: &mut Random) -> Residue {
        let p = self.characteristic();
        self.element(&(0..self.dimension).map(|_| random.below(&p)).collect::<Vec<_>>())
    }

    /// By the coordinates over F_p, from the constant one on.
    fn compare(&self, a: &Residue, b: &Residue) -> Ordering {
        let [a, b] = [a, b].map(|x| x.0.chunks(self.limbs).flat_map(|digit| digit.iter().rev()));
        a.cmp(b)
    }
}
