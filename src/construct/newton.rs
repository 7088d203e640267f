//! θ as a polynomial in ζ = hθ + kπ, for units h and k, by Newton's iteration.
//!
//! Modulo p, F is ψ^e with ψ = h^f·H(x/h), and θ is x/h modulo (p, ψ). Each step squares the ideal
//! modulo which θ is known: first the power of ψ doubles, then that of p. So only the last few
//! steps have the full size.

use dashu_int::{IBig, UBig};

use super::doublings;
use crate::arith::poly::compose::Composer;
use crate::arith::poly::quotient::Quotient;
use crate::arith::poly::{self, Poly};
use crate::arith::ring::{Modular, Ring, with_ring};
use crate::local::hensel;
use crate::number::polynomial::Polynomial;

/// What θ is a root of.
#[derive(Clone, Copy)]
pub(super) struct Equation<'a> {
    /// H. Where there is an order, it need be right only mod p.
    pub(super) h: &'a Polynomial,
    pub(super) order: Option<u64>,
}

/// The root of h, modulo (p^digits, f), that has the same residue as x. f is a power of h mod p.
pub(crate) fn root_near_generator(
    p: &UBig,
    h: &Polynomial,
    f: &Polynomial,
    digits: usize,
) -> Polynomial {
    Equation { h, order: None }.solve(p, &IBig::ONE, f, digits)
}

/// An approximate root, and 1/H'(θ) to half its precision if the step needs that.
struct Root<T> {
    theta: Vec<T>,
    reciprocal: Vec<T>,
}

impl<T> Root<T> {
    fn map<U>(&self, change: impl Fn(&[T]) -> Vec<U>) -> Root<U> {
        Root { theta: change(&self.theta), reciprocal: change(&self.reciprocal) }
    }
}

impl Equation<'_> {
    /// θ modulo (p^digits, f), where `weight` is h.
    pub(super) fn solve(
        self,
        p: &UBig,
        weight: &IBig,
        f: &Polynomial,
        digits: usize,
    ) -> Polynomial {
        let start = with_ring!(p, |field| {
            self.residual_root(&field, weight, f).map(|a| field.lift_all(a))
        });
        let root = doublings(digits).fold(start, |root, digits| {
            with_ring!(p.pow(digits), |base| {
                let ring = Quotient::new(&base, base.reduce_all(f.numerators()));
                self.step(&ring, root.map(|a| base.reduce_all(a))).map(|a| base.lift_all(a))
            })
        });
        Polynomial::integral(root.theta)
    }

    fn residual_root<R: Modular>(self, field: &R, weight: &IBig, f: &Polynomial) -> Root<R::El> {
        let (weight, mut psi) = (field.reduce(weight), field.reduce_all(self.h.numerators()));
        let mut power = field.one();
        for coefficient in psi.iter_mut().rev() {
            (*coefficient, power) = (field.mul(coefficient, &power), field.mul(&power, &weight));
        }
        let residues = Quotient::new(field, psi.clone());
        let inverse = field.inverse(&weight).expect("the weight is a unit");
        let theta = poly::scale(field, &residues.generator(), &inverse);
        let mut root = Root { theta, reciprocal: Vec::new() };
        if self.order.is_none() {
            // H'(x/h) = ψ'(x)/h^(f−1).
            let slope = residues.inverse(&poly::derivative(field, &psi));
            let scale = field.pow_word(&weight, residues.degree() as u64 - 1);
            root.reciprocal = poly::scale(field, &slope.expect("H is separable mod p"), &scale);
        }
        while psi.len() < f.len() {
            psi = if 2 * psi.len() - 1 < f.len() {
                poly::mul(field, &psi, &psi)
            } else {
                field.reduce_all(f.numerators())
            };
            root = self.step(&Quotient::new(field, psi.clone()), root);
        }
        root
    }

    fn step<R: Modular>(self, ring: &Quotient<R>, root: Root<R::El>) -> Root<R::El> {
        let (base, Root { theta, reciprocal }) = (ring.base(), root);
        if let Some(order) = self.order {
            return Root { theta: toward_root_of_unity(ring, &theta, order), reciprocal };
        }
        let h = base.reduce_all(self.h.numerators());
        let at_theta = Composer::new(ring, &theta, h.len());
        let slope = at_theta.evaluate(&poly::derivative(base, &h));
        let reciprocal = ring.refined_inverse(&slope, &reciprocal);
        Root { theta: hensel::step(ring, &theta, &at_theta.evaluate(&h), &reciprocal), reciprocal }
    }
}

/// a + a·(1 − a^M)/M, which needs no inverse in the ring.
fn toward_root_of_unity<R: Modular>(ring: &Quotient<R>, a: &Poly<R>, order: u64) -> Poly<R> {
    let base = ring.base();
    let scale = base.inverse(&base.reduce_word(order)).expect("the order is prime to p");
    hensel::step(ring, a, &ring.sub(&ring.pow_word(a, order + 1), a), &vec![scale])
}
