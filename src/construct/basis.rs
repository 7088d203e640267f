//! The orthogonal basis θ^i·π^j as polynomials in ζ, one at a time.

use dashu_int::{IBig, UBig};

use super::Tower;
use crate::arith::int::log2;
use crate::arith::poly::quotient::Quotient;
use crate::arith::poly::{self, Multiplier, Poly};
use crate::arith::ring::{Modular, with_ring};
use crate::error::Result;
use crate::number::polynomial::Polynomial;
use crate::number::valuation::Valuation;
use crate::runtime::interrupt::checkpoint;
use crate::runtime::limits;

/// A row of f elements is kept in memory if f ≤ e, or if it takes at most this many bytes.
const SMALL_ROW: f64 = (32 << 20) as f64;

type Elements = Box<dyn Iterator<Item = Polynomial> + Send>;

impl Tower {
    /// The orthogonal basis of Theorem 4.10 with its valuations: θ^i·π^j, at position j·f + i, as
    /// a polynomial in ζ with each coefficient right modulo p^digits.
    ///
    /// The truncated elements are themselves an exactly orthogonal basis, with the same valuations.
    /// They are computed as they are read, in O(n·min(e, f)) memory. For θ + π most take O(n)
    /// operations; otherwise each takes one product modulo F.
    ///
    /// # Errors
    /// If `digits` is zero, or it or the memory needed is over a limit.
    pub fn basis(
        &self,
        digits: usize,
    ) -> Result<impl Iterator<Item = (Valuation, Polynomial)> + Send + use<>> {
        let (e, f) = (self.ramification_index(), self.residue_degree());
        let valuations = (0..e * f).map(move |position| Valuation::new((position / f) as i64, e));
        Ok(valuations.zip(self.elements(digits, SMALL_ROW)?))
    }

    pub(super) fn elements(&self, digits: usize, small_row: f64) -> Result<Elements> {
        limits::check_precision(digits)?;
        let (p, e, f) = (self.prime(), self.ramification_index(), self.residue_degree());
        let shift = if self.0.zeta.spans_integers { 0 } else { self.slack()? };
        let working = digits + 3 * shift;
        let bits = working as f64 * log2(p);
        let row = limits::storage((f + 1) * e * f, bits) / if bits <= 63.0 { 3.0 } else { 1.0 };
        let weights = self.0.zeta.unit_weights(p).filter(|_| e > 1 && (f <= e || row <= small_row));
        let held = weights.map_or(0.0, |_| row);
        limits::check_integer(bits, "the basis")?;
        limits::check_memory(held + 3.0 * limits::workspace(e * f, bits), "the basis")?;
        let (theta, pi) = self.generators(digits + shift)?;
        let (modulus, h) = (self.polynomial(working)?, self.0.base.polynomial(p, working)?);
        Ok(with_ring!(p.pow(working), |base| {
            let ring = Quotient::new(&base, base.reduce_all(modulus.numerators()));
            let products = Products::new(&ring, p, [&theta, &pi], f, shift);
            let (p, below) = (p.clone(), -(shift as i64));
            let finish = move |scaled: Vec<_>| {
                let lifted = Polynomial::lifted(&base, &scaled);
                if below == 0 {
                    return lifted;
                }
                lifted.rescaled(&p, below, 0).truncated(&p, digits as i64)
            };
            match weights {
                Some(weights) => Box::new(Rows::new(products, &h, weights).map(finish)) as Elements,
                None => Box::new(products.map(finish)),
            }
        }))
    }
}

/// The endless sequence p^c·θ^i·π^j, one product each, where p^c clears all denominators.
///
/// Modulo p^W, a step errs by an element of p^(W−2c)·O. Later steps multiply that by integers of
/// the field, so the errors do not grow, and the coefficients stay right modulo p^(W−3c).
struct Products<R: Modular> {
    ring: Quotient<R>,
    /// p^c·θ and p^c·π.
    factors: [Multiplier<R>; 2],
    /// p^c.
    scale: R::El,
    f: usize,
    position: usize,
    /// The first element of the current row, and the last element given.
    first: Poly<R>,
    last: Poly<R>,
}

impl<R: Modular> Products<R> {
    fn new(ring: &Quotient<R>, p: &UBig, roots: [&Polynomial; 2], f: usize, c: usize) -> Self {
        let (base, n) = (ring.base(), ring.degree());
        let factors = roots.map(|root| {
            let scaled = root.image_over(base, p, -(c as i64));
            let wanted = 0..n + scaled.len().max(1) - 1;
            Multiplier::new(base, scaled, n, wanted)
        });
        let scale = base.reduce(p.pow(c).as_ibig());
        let first = vec![scale.clone()];
        Self { ring: ring.clone(), factors, scale, f, position: 0, last: first.clone(), first }
    }

    fn times(&self, a: &[R::El], factor: usize) -> Poly<R> {
        let base = self.ring.base();
        let mut product = self.ring.reduce(poly::trimmed(self.factors[factor].times(base, a)));
        if self.scale != base.one() {
            product.iter_mut().for_each(|x| *x = base.quotient(x, &self.scale));
        }
        product
    }
}

impl<R: Modular> Iterator for Products<R> {
    type Item = Poly<R>;

    fn next(&mut self) -> Option<Poly<R>> {
        checkpoint();
        if !self.position.is_multiple_of(self.f) {
            self.last = self.times(&self.last, 0);
        } else if self.position > 0 {
            self.first = self.times(&self.first, 1);
            self.last.clone_from(&self.first);
        }
        self.position += 1;
        Some(self.last.clone())
    }
}

/// The endless sequence θ^i·π^j for ζ = hθ + kπ, each row from the one before by
/// k·θ^i·π^(j+1) = ζ·θ^i·π^j − h·θ^(i+1)·π^j. Multiplying by ζ takes O(n) operations.
struct Rows<R: Modular> {
    /// Gives the row j = 0.
    products: Products<R>,
    /// θ^f is this combination of the lower powers.
    relation: Poly<R>,
    /// 1/k and −h/k.
    weights: [R::El; 2],
    /// The latest element for each i, then θ^f times the power of π of the previous row.
    row: Vec<Poly<R>>,
    position: usize,
}

impl<R: Modular> Rows<R> {
    fn new(products: Products<R>, h: &Polynomial, weights: &[IBig; 2]) -> Self {
        let base = products.ring.base();
        let relation = poly::negated(base, &base.reduce_all(&h.numerators()[..products.f]));
        let inverse = base.inverse(&base.reduce(&weights[1])).expect("the weights are units");
        let ratio = base.neg(&base.mul(&base.reduce(&weights[0]), &inverse));
        Self { products, relation, weights: [inverse, ratio], row: Vec::new(), position: 0 }
    }
}

impl<R: Modular> Iterator for Rows<R> {
    type Item = Poly<R>;

    fn next(&mut self) -> Option<Poly<R>> {
        checkpoint();
        let (f, n) = (self.products.f, self.products.ring.degree());
        let i = self.position % f;
        self.position += 1;
        if self.position <= f {
            self.row.push(poly::padded(self.products.next()?, n));
            return Some(self.row[i].clone());
        }
        let (base, modulus) = (self.products.ring.base(), self.products.ring.modulus());
        if i == 0 {
            let mut top = vec![R::El::default(); n];
            for (weight, element) in self.relation.iter().zip(&self.row) {
                if !base.is_zero(weight) {
                    poly::add_assign(base, &mut top, &poly::scale(base, element, weight));
                }
            }
            self.row.truncate(f);
            self.row.push(top);
        }
        let ([inverse, ratio], zero) = (&self.weights, R::El::default());
        let (own, next) = (&self.row[i], &self.row[i + 1]);
        let overflow = base.neg(&base.mul(&own[n - 1], inverse));
        let shifted = std::iter::once(&zero).chain(own);
        let coefficient = |((own, next), low)| {
            base.sum_of_products([(own, inverse), (next, ratio), (low, &overflow)].into_iter())
        };
        self.row[i] = shifted.zip(next).zip(modulus).map(coefficient).collect();
        Some(self.row[i].clone())
    }
}
