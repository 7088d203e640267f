//! The paper's construction. Its public path, and its front page, are [`crate::tower`].

mod algebra;
mod basis;
mod bounds;
mod complex_roots;
mod construction;
mod coordinates;
mod cosets;
mod cyclotomic;
mod defining;
mod eisenstein;
mod expressions;
mod generator;
mod newton;
mod parameters;
mod projections;
#[cfg(test)]
mod tests;
mod unramified;

use std::sync::Arc;

use dashu_int::UBig;

pub use construction::{Construction, Eisenstein, Generator, Unramified};
pub use cosets::{Coset, cosets};
pub(crate) use cyclotomic::lift_factor;
pub(crate) use newton::root_near_generator;
pub use parameters::{Parameters, parameters};
pub(crate) use unramified::{residue_inverse, search};

use crate::arith::int::log2;
use crate::error::Result;
use crate::number::bivariate::Bivariate;
use crate::number::polynomial::Polynomial;
use crate::runtime::cached::{Cached, Finest};
use crate::runtime::limits;
use generator::Zeta;
use unramified::Base;

/// The field Q_p(θ, π) with a generator ζ, made by a [`Construction`].
///
/// It is cheap to clone. F and the basis are computed on request, to any number of digits.
#[derive(Clone, Debug)]
pub struct Tower(Arc<Parts>);

#[derive(Debug)]
struct Parts {
    p: UBig,
    base: Base,
    eisenstein: Bivariate,
    /// G again, if it has no t.
    over_integers: Option<Polynomial>,
    zeta: Zeta,
    seed: Option<u64>,
    /// An integer c with v(F'(ζ)) ≤ c, once one has been found.
    slack: Cached<usize>,
    /// The most digits to which F has been found by traces, which is slow, and that F.
    finest: Finest<Arc<Polynomial>>,
}

/// Towers are equal when p, H, G and the expression for ζ are, however they were chosen.
impl PartialEq for Tower {
    fn eq(&self, other: &Self) -> bool {
        let (a, b) = (&*self.0, &*other.0);
        Arc::ptr_eq(&self.0, &other.0)
            || (a.p == b.p
                && a.base.has_same_root(&b.base)
                && a.eisenstein == b.eisenstein
                && a.zeta.expression == b.zeta.expression)
    }
}

impl Eq for Tower {}

impl Tower {
    /// The prime p.
    pub fn prime(&self) -> &UBig {
        &self.0.p
    }

    /// n = ef, the degree over Q_p.
    pub fn degree(&self) -> usize {
        self.ramification_index() * self.residue_degree()
    }

    /// e, the degree of G.
    pub fn ramification_index(&self) -> usize {
        self.0.eisenstein.coefficients().len() - 1
    }

    /// f, the degree of H.
    pub fn residue_degree(&self) -> usize {
        self.0.base.degree()
    }

    /// The seed that gave G or ζ, or `None` if neither is random.
    pub fn seed(&self) -> Option<u64> {
        self.0.seed
    }

    /// The order of θ, if it was chosen as a root of unity.
    pub fn root_order(&self) -> Option<u64> {
        self.0.base.order
    }

    /// Whether H has integer coefficients, so that F has too. If not, H is a proper factor over
    /// Q_p of a cyclotomic polynomial.
    pub fn is_exact(&self) -> bool {
        self.0.base.exact
    }

    /// H, the minimal polynomial of θ: exact if [`Tower::is_exact`], and otherwise reduced modulo
    /// p^digits.
    ///
    /// # Errors
    /// If `digits` is zero or over a limit.
    pub fn unramified(&self, digits: usize) -> Result<Polynomial> {
        limits::check_working_digits(digits)?;
        Ok(self.0.base.polynomial(self.prime(), digits)?.into_owned())
    }

    /// G, the minimal polynomial of π over Q_p(θ).
    pub fn eisenstein(&self) -> &Bivariate {
        &self.0.eisenstein
    }

    /// ζ as a polynomial in π over Z\[t\], or `None` for θ + π.
    pub fn generator(&self) -> Option<&Bivariate> {
        (!self.0.zeta.is_sum()).then_some(&self.0.zeta.expression)
    }

    /// Whether the powers of ζ span the ring of integers.
    pub(crate) fn spans_integers(&self) -> bool {
        self.0.zeta.spans_integers
    }

    /// G as a polynomial over Z, if it has no t.
    pub(crate) fn eisenstein_over_integers(&self) -> Option<&Polynomial> {
        self.0.over_integers.as_ref()
    }

    /// Choices that rebuild this tower with no randomness and no search.
    pub fn construction(&self) -> Construction {
        Construction::new(self.prime().clone())
            .unramified(self.0.base.choice())
            .eisenstein(Eisenstein::Polynomial(self.eisenstein().clone()))
            .generator(self.generator().cloned().map_or(Generator::Sum, Generator::Element))
    }
}

/// p^digits, unless `what` would be over a limit on polynomials of this length modulo it.
fn checked_modulus(p: &UBig, digits: usize, length: usize, what: &str) -> Result<UBig> {
    limits::check_polynomial(length, digits as f64 * log2(p), what)?;
    Ok(p.pow(digits))
}

/// The precisions through which Newton's iteration goes from 1 to `target`, without the 1.
fn doublings(target: usize) -> impl Iterator<Item = usize> {
    (0..target.next_power_of_two().ilog2()).rev().map(move |k| target.div_ceil(1 << k))
}
