//! An Eisenstein step: the tower of O\[Π\]/(E), from that of O. No digit is lost.
//!
//! Let n be the new ramification index, and s_k the [top coordinate](super::projection) of Π^k. The
//! new G is the recurrence that the s_k obey. Since s_(n−1) is a unit and p divides the later ones,
//! that linear system is triangular modulo p, and each round of two products gives a digit.

use super::projection::{TopCoordinate, with_projections};
use super::{FlatRing, Local, RingMap};
use crate::arith::poly::compose::TraceForm;
use crate::arith::poly::{self, Poly, series};
use crate::arith::ring::Ring;
use crate::runtime::interrupt::checkpoint;

impl FlatRing {
    /// The inclusion of this tower in that with a root of a monic Eisenstein polynomial for its π.
    /// The two have one θ and the same digits, of which there are at least 2.
    ///
    /// It takes about 5√n products in the new ring, and two more for each digit.
    pub(crate) fn eisenstein_step(&self, eisenstein: &[Vec<u64>]) -> RingMap {
        let inclusion = |target, pi| RingMap { source: self.clone(), target, theta: None, pi };
        if self.ramification() == 1 {
            let pi = self.neg(&self.eisenstein()[0]);
            return inclusion(self.with_eisenstein(eisenstein.to_vec()), pi);
        }
        let form = TopCoordinate::new(self, eisenstein.to_vec());
        let (algebra, ground) = (form.algebra(), form.scalars());
        let (n, root) = (self.ramification() * algebra.degree(), algebra.generator());
        let of_one = form.traces_of_powers(&algebra.one(), &root, 2 * n);
        let of_pi = form.traces_of_powers(&vec![self.uniformizer_power(1)], &root, n);
        let g = recurrence(ground, &of_one);
        let target = self.with_eisenstein(g.clone());
        // The two rings' top coordinates differ by a unit.
        let [unit, pi] =
            [of_one, of_pi].map(|terms| target.of_rows(with_projections(ground, &g, &terms)));
        let pi = target.mul(&pi, &target.inverse(&unit).expect("s_(n−1) is a unit"));
        inclusion(target, pi)
    }
}

/// The monic g of degree n with Σ_j g_j·s_(k+j) = 0 for each k below n, from 2n terms.
fn recurrence(ground: &FlatRing, terms: &[Vec<u64>]) -> Poly<FlatRing> {
    let (n, backwards) = (terms.len() / 2, poly::reversed(terms));
    let unit = ground.inverse(&backwards[n]).expect("s_(n−1) is a unit");
    let leading = poly::scale(ground, &backwards[n..], &unit);
    let solver = poly::scale(ground, &series::inverse(ground, &leading, n), &unit);
    let mut g = poly::padded(Vec::new(), n);
    g.push(ground.one());
    for _ in 0..ground.digits() {
        checkpoint();
        let defect = poly::trimmed(poly::mul_range(ground, &g, &backwards, n..2 * n));
        if defect.is_empty() {
            break;
        }
        poly::sub_assign(ground, &mut g, &poly::mul_range(ground, &defect, &solver, 0..n));
    }
    g
}
