//! The top coordinate, as a linear form.
//!
//! On R\[T\]/(m) the coefficient λ of the highest power of T generates the dual: every linear form is
//! a ↦ λ(a·b) for one b, and the trace is that with b = m′(T). So λ does the work of the trace, and
//! loses no digit to the different.

use super::{FlatRing, Local};
use crate::arith::poly::compose::TraceForm;
use crate::arith::poly::quotient::Quotient;
use crate::arith::poly::{self, Multiplier, Poly, series};
use crate::arith::ring::Ring;

type Elements = Poly<FlatRing>;

/// O\[T\]/(m) for a tower O, with the top row of the top coefficient as its form to Z_p\[θ\].
pub(super) struct TopCoordinate {
    algebra: Quotient<FlatRing>,
    ground: FlatRing,
    /// 1/rev(m) and 1/rev(G).
    reciprocals: [Multiplier<FlatRing>; 2],
}

/// The a with λ(a·T^j) = terms\[j\] modulo the monic m: the polynomial part of m·Σ terms\[j\]/T^(j+1).
pub(super) fn with_projections(ring: &FlatRing, m: &[Vec<u64>], terms: &[Vec<u64>]) -> Elements {
    let n = m.len() - 1;
    poly::mul_range(ring, m, &poly::reversed(&terms[..n]), n..2 * n)
}

impl TopCoordinate {
    pub(super) fn new(ring: &FlatRing, m: Elements) -> Self {
        let ground = ring.ground();
        let reciprocal = |ring: &FlatRing, m: &[Vec<u64>]| {
            let n = m.len() - 1;
            Multiplier::new(ring, series::inverse(ring, &poly::reversed(m), n), n, 0..n)
        };
        let reciprocals = [reciprocal(ring, &m), reciprocal(&ground, &ring.eisenstein())];
        Self { algebra: Quotient::new(ring, m), ground, reciprocals }
    }

    /// On the tower itself, whose elements are then constant polynomials.
    pub(super) fn of_tower(ring: &FlatRing) -> Self {
        Self::new(ring, vec![Vec::new(), ring.one()])
    }

    fn rows(&self, a: &[u64]) -> Elements {
        let ring = self.algebra.base();
        poly::padded(ring.rows(a).map(<[u64]>::to_vec).collect(), ring.ramification())
    }
}

impl TraceForm<FlatRing> for TopCoordinate {
    type Algebra = Quotient<FlatRing>;

    fn algebra(&self) -> &Quotient<FlatRing> {
        &self.algebra
    }

    fn scalars(&self) -> &FlatRing {
        &self.ground
    }

    fn coordinates(&self, a: &Elements) -> Elements {
        poly::trimmed(a.iter().flat_map(|c| self.rows(c)).collect())
    }

    fn dual(&self, a: &Elements) -> Elements {
        let [outer, inner] = &self.reciprocals;
        let backwards = poly::reversed(&poly::padded(a.clone(), self.algebra.degree()));
        let tops = outer.times(self.algebra.base(), &backwards);
        tops.iter()
            .flat_map(|c| inner.times(&self.ground, &poly::reversed(&self.rows(c))))
            .collect()
    }
}
