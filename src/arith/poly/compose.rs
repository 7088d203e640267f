//! Baby steps and giant steps: composition (Brent and Kung) and traces of powers (Shoup).

use super::quotient::{Quotient, flatten};
use super::series;
use super::{Multiplier, Poly};
use crate::arith::ntt::kernel::View;
use crate::arith::poly;
use crate::arith::ring::Ring;
use crate::error::Result;
use crate::runtime::limits;

/// 1, a, …, a^count.
pub(crate) fn powers<R: Ring>(ring: &R, a: &R::El, count: usize) -> Vec<R::El> {
    let (times, mut found) = (ring.times(a, count.saturating_sub(1)), vec![ring.one()]);
    for k in 0..count {
        found.push(times(&found[k]));
    }
    found
}

/// Evaluates polynomials at a fixed element of a quotient ring.
pub(crate) struct Composer<R: Ring, Q = Quotient<R>> {
    base: R,
    ring: Q,
    degree: usize,
    /// The first powers of the element, a row each.
    babies: Poly<R>,
    giant: Poly<R>,
}

impl<R: Ring> Composer<R> {
    /// For polynomials of about this length.
    pub(crate) fn new(ring: &Quotient<R>, at: &Poly<R>, length: usize) -> Self {
        Self::with_steps((ring.base(), ring, ring.degree()), at, length.isqrt().max(1))
    }
}

impl<R: Ring, Q: Ring<El = Poly<R>>> Composer<R, Q> {
    /// Stores this many powers, in a ring of this degree over its base. An evaluation then takes
    /// one product for every `steps` coefficients.
    pub(crate) fn with_steps(
        (base, ring, degree): (&R, &Q, usize),
        at: &Poly<R>,
        steps: usize,
    ) -> Self {
        let mut babies = powers(ring, at, steps);
        let giant = babies.pop().unwrap_or_default();
        Self {
            base: base.clone(),
            ring: ring.clone(),
            degree,
            babies: flatten(&babies, degree),
            giant,
        }
    }

    pub(crate) fn evaluate(&self, a: &[R::El]) -> Poly<R> {
        let (base, n) = (&self.base, self.degree);
        let step = self.babies.len() / n;
        let rows = a.len().div_ceil(step);
        let a = poly::padded(a.to_vec(), rows * step);
        let parts = base.mul_matrices(View::new(&a, rows, step), View::new(&self.babies, step, n));
        (0..rows).rev().fold(Vec::new(), |sum, i| {
            poly::add(base, &self.ring.mul(&sum, &self.giant), parts.row(i))
        })
    }
}

/// An algebra that is free of finite rank over R, with its trace form.
pub(crate) trait TraceForm<R: Ring> {
    type Algebra: Ring;
    fn algebra(&self) -> &Self::Algebra;
    fn scalars(&self) -> &R;
    fn coordinates(&self, a: &<Self::Algebra as Ring>::El) -> Poly<R>;
    /// Tr(a·b) for each b of the basis.
    fn dual(&self, a: &<Self::Algebra as Ring>::El) -> Poly<R>;

    /// Tr(start·a^k) for k below `count`, from about 2√count products.
    fn traces_of_powers(
        &self,
        start: &<Self::Algebra as Ring>::El,
        a: &<Self::Algebra as Ring>::El,
        count: usize,
    ) -> Poly<R> {
        let (algebra, mut power) = (self.algebra(), self.algebra().one());
        let mut babies = Vec::new();
        for _ in 0..count.isqrt().max(1) {
            babies.push(self.coordinates(&power));
            power = algebra.mul(&power, a);
        }
        let (mut traces, mut giant) = (Vec::with_capacity(count), start.clone());
        loop {
            let dual = self.dual(&giant);
            let trace = |baby: &Poly<R>| self.scalars().sum_of_products(baby.iter().zip(&dual));
            traces.extend(babies.iter().take(count - traces.len()).map(trace));
            if traces.len() == count {
                return traces;
            }
            giant = algebra.mul(&giant, &power);
        }
    }
}

/// The trace form of R\[x\]/(m).
pub(crate) struct SimpleTraces<R: Ring> {
    ring: Quotient<R>,
    sums: Multiplier<R>,
}

impl<R: Ring> SimpleTraces<R> {
    pub(crate) fn new(ring: &Quotient<R>) -> Self {
        Self::up_to(ring, ring.degree())
    }

    /// Makes [`TraceForm::dual`] give Tr(a·x^k) for every k below `count`.
    pub(crate) fn up_to(ring: &Quotient<R>, count: usize) -> Self {
        let n = ring.degree();
        let sums = series::power_sums(ring.base(), ring.modulus(), n + count - 1);
        Self {
            ring: ring.clone(),
            sums: Multiplier::new(ring.base(), sums, n, n - 1..n + count - 1),
        }
    }
}

impl<R: Ring> TraceForm<R> for SimpleTraces<R> {
    type Algebra = Quotient<R>;

    fn algebra(&self) -> &Quotient<R> {
        &self.ring
    }

    fn scalars(&self) -> &R {
        self.ring.base()
    }

    fn coordinates(&self, a: &Poly<R>) -> Poly<R> {
        a.clone()
    }

    fn dual(&self, a: &Poly<R>) -> Poly<R> {
        self.sums
            .times(self.ring.base(), &poly::reversed(&poly::padded(a.clone(), self.ring.degree())))
    }
}

/// Refuses `what` if the baby steps of [`TraceForm::traces_of_powers`] would not fit in memory.
pub(crate) fn check_baby_steps(degree: usize, bits: f64, what: &str) -> Result<()> {
    let babies =
        limits::storage(degree * degree.isqrt(), bits) / if bits <= 63.0 { 3.0 } else { 1.0 };
    limits::check_integer(bits, what)?;
    limits::check_memory(babies + 4.0 * limits::workspace(degree, bits), what)
}
