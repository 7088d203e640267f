//! Rings whose digits can be read and written one at a time, and exact polynomials over them.

use std::sync::Arc;

use dashu_int::{IBig, UBig};

use super::{FlatRing, Local, Padics};
use crate::arith::poly::radix::Radix;
use crate::arith::poly::{self, Poly};
use crate::arith::ring::flat::Flat;
use crate::arith::ring::{Modular, Ring, with_ring};
use crate::number::polynomial::Polynomial;

/// O on the basis θ^i·π^j. The value k·e + j, with j below e, has the monomial p^k·π^j, and a
/// *digit* is a class modulo π, as its coordinates on the powers of θ.
///
/// A ring may have more digits than were asked for, so whatever could depend on them takes `digits`.
pub(crate) trait Digits: Local {
    /// A polynomial over O that belongs to no one precision.
    type Key: Clone + Send + Sync;

    fn image(&self, key: &Self::Key) -> Poly<Self>;
    /// A polynomial that is a modulo p^digits, and depends on nothing beyond.
    fn key(&self, a: &[Self::El], digits: usize) -> Self::Key;
    /// The class of a over the monomial of this value, which is at most that of a.
    fn digit(&self, a: &Self::El, value: usize) -> Vec<UBig>;
    /// A digit times the monomial of this value.
    fn term(&self, digit: &[UBig], value: usize) -> Self::El;
    /// The coordinates of a modulo p^digits, each over p^shift and rounded down.
    fn divided(&self, a: &[Self::El], digits: usize, shift: usize) -> Poly<Self>;

    /// The first `count` coefficients of g in powers of a monic key, end to end.
    fn expansion(&self, g: &Self::Key, key: &Self::Key, count: usize) -> Poly<Self> {
        by_division(self, self.image(g), self.image(key), count)
    }
}

fn by_division<R: Ring>(ring: &R, mut g: Poly<R>, key: Poly<R>, count: usize) -> Poly<R> {
    let length = count * (key.len() - 1);
    Radix::new(ring, key, g.len()).expand(&mut g, count);
    poly::padded(g, length)
}

impl<R: Modular> Digits for Padics<R> {
    type Key = Polynomial;

    fn image(&self, key: &Polynomial) -> Poly<R> {
        key.image(&self.ring).expect("the polynomial is p-integral")
    }

    fn key(&self, a: &[R::El], digits: usize) -> Polynomial {
        Polynomial::integral(match digits == self.digits() {
            true => self.ring.lift_balanced(a),
            false => with_ring!(self.prime().pow(digits), |short| {
                short.lift_balanced(&short.reduce_all(&self.ring.lift_all(a)))
            }),
        })
    }

    fn digit(&self, a: &R::El, value: usize) -> Vec<UBig> {
        vec![self.ring.lift(a) / self.prime().pow(value) % self.prime()]
    }

    fn term(&self, digit: &[UBig], value: usize) -> R::El {
        self.ring.reduce(&(&digit[0] * self.prime().pow(value)).into())
    }

    fn divided(&self, a: &[R::El], digits: usize, shift: usize) -> Poly<R> {
        debug_assert_eq!(digits, self.digits());
        let power = self.uniformizer_power(shift);
        a.iter().map(|c| self.ring.quotient(c, &power)).collect()
    }
}

/// A polynomial over a tower, with coordinates in [0, modulus). Cloning is cheap.
#[derive(Clone)]
pub(crate) struct FlatKey(Arc<(Flat, Vec<Vec<u64>>)>);

impl FlatKey {
    pub(crate) fn coefficients(&self) -> &[Vec<u64>] {
        &self.0.1
    }

    /// For each coefficient, its coordinate at θ^i·π^j in the place j·f + i.
    pub(crate) fn coordinates(&self) -> impl Iterator<Item = Vec<IBig>> {
        self.0.1.iter().map(|c| self.0.0.lift_all(c))
    }
}

fn converted(to: &Flat, from: &Flat, a: &[Vec<u64>]) -> Vec<Vec<u64>> {
    a.iter().map(|c| to.trimmed(to.convert(from, c))).collect()
}

/// For a tower only.
impl Digits for FlatRing {
    type Key = FlatKey;

    fn image(&self, key: &FlatKey) -> Poly<Self> {
        converted(self.scalars(), &key.0.0, &key.0.1)
    }

    fn key(&self, a: &[Vec<u64>], digits: usize) -> FlatKey {
        let scalars = Flat::new(&self.prime().pow(digits));
        let coefficients = converted(&scalars, self.scalars(), a);
        FlatKey(Arc::new((scalars, coefficients)))
    }

    fn digit(&self, a: &Vec<u64>, value: usize) -> Vec<UBig> {
        let (p, e, width) = (self.prime(), self.ramification(), self.scalars().width());
        let (row, power) = (self.rows(a).nth(value % e).unwrap_or_default(), p.pow(value / e));
        row.chunks(width).map(|c| UBig::from_words(c) / &power % p).collect()
    }

    fn term(&self, digit: &[UBig], value: usize) -> Vec<u64> {
        let (e, scalars) = (self.ramification(), self.scalars());
        let power = self.prime().pow(value / e);
        let row: Vec<IBig> = digit.iter().map(|c| (c * &power).into()).collect();
        let mut term = vec![0; value % e * (self.degree() / e) * scalars.width()];
        term.extend(scalars.reduce_all(&row));
        scalars.trimmed(term)
    }

    fn divided(&self, a: &[Vec<u64>], digits: usize, shift: usize) -> Poly<Self> {
        let (short, power) = (Flat::new(&self.prime().pow(digits)), self.prime().pow(shift));
        let mut quotients = converted(&short, self.scalars(), a);
        quotients.iter_mut().for_each(|c| short.divide(c, &power));
        converted(self.scalars(), &short, &quotients)
    }

    /// Where g has no θ or π, its Taylor coefficients at a point take about 2√(count·degree)
    /// products, and not count·degree.
    fn expansion(&self, g: &FlatKey, key: &FlatKey, count: usize) -> Poly<Self> {
        let (scalars, g, key) = (self.scalars(), self.image(g), self.image(key));
        let width = scalars.width();
        if key.len() > 2 || key[0].is_empty() || g.iter().any(|c| c.len() > width) {
            return by_division(self, g, key, count);
        }
        // In round j, the place i holds the binomial coefficient (i + j, j).
        let mut binomials = self.one().repeat(g.len());
        let derivative = |j: usize| {
            let mut terms = vec![0; g.len().saturating_sub(j) * width];
            for (i, term) in terms.chunks_exact_mut(width).enumerate() {
                let (before, own) = binomials.split_at_mut(i * width);
                if i > 0 && j > 0 {
                    scalars.add(&mut own[..width], &before[(i - 1) * width..]);
                }
                scalars.add_scaled(term, &g[i + j], &own[..width]);
            }
            terms
        };
        let derivatives: Vec<Vec<u64>> = (0..count).map(derivative).collect();
        self.evaluate(
            &derivatives.iter().map(Vec::as_slice).collect::<Vec<_>>(),
            &self.neg(&key[0]),
        )
    }
}
