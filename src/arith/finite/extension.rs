//! Finite fields built as towers of any height.

use std::ops::Range;

use dashu_int::UBig;

use super::factor::{self, FiniteField};
use crate::arith::int::random::{Random, Source};
use crate::arith::poly::quotient::{Quotient, flatten};
use crate::arith::poly::{self, Poly};
use crate::arith::ring::big::BigMod;
use crate::arith::ring::word::WordMod;
use crate::arith::ring::{Modular, Ring, with_ring};
use crate::error::Result;

/// An element is its list of coordinates over F_p, without leading zeros. The coordinates over the
/// field one step down are consecutive blocks of that list, so a subfield's elements need no change.
pub(crate) type Residue = Vec<UBig>;

#[derive(Clone)]
pub(crate) struct Extension {
    prime: BigMod,
    dimension: usize,
    top: Step,
}

#[derive(Clone)]
enum Step {
    Prime,
    OverWords(Quotient<WordMod>),
    OverPrime(Quotient<BigMod>),
    OverExtension(Quotient<Extension>),
}

/// A field whose elements convert to and from coordinates over F_p.
trait Floor: Ring {
    fn width(&self) -> usize;
    fn read(&self, coordinates: &[UBig]) -> Self::El;
    fn write(&self, a: &Self::El) -> Residue;

    fn split(&self, a: &[UBig]) -> Poly<Self> {
        a.chunks(self.width()).map(|block| self.read(block)).collect()
    }

    fn join(&self, a: &[Self::El]) -> Residue {
        poly::trimmed(flatten(&a.iter().map(|c| self.write(c)).collect::<Vec<_>>(), self.width()))
    }
}

impl<R: Modular> Floor for R {
    fn width(&self) -> usize {
        1
    }

    fn read(&self, coordinates: &[UBig]) -> R::El {
        coordinates.first().map_or_else(R::El::default, |c| self.reduce(c.as_ibig()))
    }

    fn write(&self, a: &R::El) -> Residue {
        if self.is_zero(a) { Vec::new() } else { vec![self.lift(a)] }
    }

    fn join(&self, a: &[R::El]) -> Residue {
        a.iter().map(|c| self.lift(c)).collect()
    }
}

impl Floor for Extension {
    fn width(&self) -> usize {
        self.dimension
    }

    fn read(&self, coordinates: &[UBig]) -> Residue {
        poly::significant(coordinates).to_vec()
    }

    fn write(&self, a: &Residue) -> Residue {
        a.clone()
    }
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
    a.iter().map(|c| floor.read(c)).collect()
}

fn write_all<F: Floor>(floor: &F, a: &[F::El]) -> Vec<Residue> {
    a.iter().map(|c| floor.write(c)).collect()
}

impl Extension {
    pub(crate) fn prime(p: &UBig) -> Self {
        Self { prime: BigMod::new(p.clone()), dimension: 1, top: Step::Prime }
    }

    /// The field with a root of the monic irreducible ψ, and that root.
    pub(crate) fn adjoin(&self, psi: &[Residue]) -> (Self, Residue) {
        if psi.len() == 2 {
            return (self.clone(), self.neg(&psi[0]));
        }
        let top = match (&self.top, WordMod::fitting(&self.prime.modulus())) {
            (Step::Prime, Some(words)) => {
                Step::OverWords(Quotient::new(&words, read_all(&words, psi)))
            }
            (Step::Prime, None) => {
                Step::OverPrime(Quotient::new(&self.prime, read_all(&self.prime, psi)))
            }
            _ => Step::OverExtension(Quotient::new(self, psi.to_vec())),
        };
        let larger =
            Self { prime: self.prime.clone(), dimension: self.dimension * (psi.len() - 1), top };
        (larger, self.join(&poly::variable(self)))
    }

    /// As [`factor::factor`], in words when this is a small prime field.
    pub(crate) fn factor(&self, a: &[Residue]) -> Result<Vec<(Vec<Residue>, usize)>> {
        if a.len() == 2 {
            return Ok(vec![(a.to_vec(), 1)]);
        }
        if self.dimension > 1 {
            return factor::factor(self, a);
        }
        with_ring!(self.prime.modulus(), |field| {
            let factors = factor::factor(&field, &read_all(&field, a))?;
            Ok(factors.iter().map(|(psi, times)| (write_all(&field, psi), *times)).collect())
        })
    }
}

impl Ring for Extension {
    type El = Residue;

    fn reduce_word(&self, x: u64) -> Residue {
        self.prime.write(&self.prime.reduce_word(x))
    }

    fn add(&self, a: &Residue, b: &Residue) -> Residue {
        poly::add(&self.prime, a, b)
    }

    fn sub(&self, a: &Residue, b: &Residue) -> Residue {
        poly::sub(&self.prime, a, b)
    }

    fn mul(&self, a: &Residue, b: &Residue) -> Residue {
        match (&a[..], &b[..]) {
            ([], _) | (_, []) => Vec::new(),
            ([scalar], other) | (other, [scalar]) => poly::scale(&self.prime, other, scalar),
            _ => on_top!(
                self,
                |ring| ring.base().join(&ring.mul(&ring.base().split(a), &ring.base().split(b))),
                unreachable!("an element of the prime field has one coordinate")
            ),
        }
    }

    fn inverse(&self, a: &Residue) -> Option<Residue> {
        if let [scalar] = &a[..] {
            return Some(vec![self.prime.inverse(scalar)?]);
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
            write_all(
                &self.prime,
                &self.prime.mul_range(&read_all(&self.prime, a), &read_all(&self.prime, b), wanted)
            )
        )
    }
}

impl FiniteField for Extension {
    fn characteristic(&self) -> UBig {
        self.prime.modulus()
    }

    fn dimension(&self) -> usize {
        self.dimension
    }

    fn random(&self, random: &mut Random) -> Residue {
        poly::trimmed((0..self.dimension).map(|_| random.below(&self.prime.modulus())).collect())
    }
}
