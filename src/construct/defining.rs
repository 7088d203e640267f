//! F, the minimal polynomial of ζ, from its power sums.
//!
//! For ζ = hθ + kπ and G over Z, F is a composed sum, and its power sums are one product of series
//! (Bostan, Flajolet, Salvy and Schost). Otherwise they are traces in the tower.

use std::borrow::Cow;
use std::sync::Arc;

use dashu_int::{IBig, UBig};

use super::Tower;
use super::algebra::{self, Algebra};
use crate::arith::int::{self, log2};
use crate::arith::ntt::kernel;
use crate::arith::poly::compose::TraceForm;
use crate::arith::poly::series::power_sums;
use crate::arith::poly::symmetric::{Factorials, lost_digits};
use crate::arith::poly::{self, Poly};
use crate::arith::ring::crt;
use crate::arith::ring::{Modular, Ring, with_ring};
use crate::error::{Result, ensure};
use crate::number::polynomial::Polynomial;
use crate::runtime::limits;

/// The most work on an exact F that is no composed sum, as n^1.5 times the number of primes. It is
/// about a quarter of an hour of one core.
const MAX_STEPS: f64 = 4e9;

impl Tower {
    /// F, exactly. For ζ = θ + π it is the paper's Res_Y(G(Y), H(X − Y)).
    ///
    /// F has about n² bits. The cost is quasi-linear in that for ζ = hθ + kπ and G without t, and
    /// otherwise about √n times as much.
    ///
    /// # Errors
    /// If the tower is not [exact](Tower::is_exact), or F is over the memory limit.
    pub fn exact_polynomial(&self) -> Result<Polynomial> {
        ensure!(
            self.is_exact(),
            Invalid => FinitePrecision,
            "there is no exact F, since H is a factor over Q_p of a cyclotomic polynomial"
        );
        self.integer_polynomial(&format!("the exact F of degree {}", self.degree()))
            .map_err(|cause| cause.with_remedy(crate::Remedy::FinitePrecision))
    }

    /// F modulo p^digits, with coefficients in [0, p^digits). The exact F is never formed.
    ///
    /// The cost is that of a few products of polynomials of degree n for ζ = hθ + kπ and G without
    /// t, and otherwise of about 3√n of them.
    ///
    /// # Errors
    /// If `digits` is zero, or it or the memory needed is over a limit.
    pub fn polynomial(&self, digits: usize) -> Result<Polynomial> {
        limits::check_working_digits(digits)?;
        let (p, n) = (self.prime(), self.degree());
        let what = format!("F of degree {n} to {digits} digits");
        if let Some(g) = self.as_eisenstein() {
            limits::check_integer(digits as f64 * log2(p), &what)?;
            limits::check_memory(2.0 * limits::storage(n, digits as f64 * log2(p)), &what)?;
            return Ok(g.truncated(p, digits as i64));
        }
        if self.summands().is_some() {
            return self.modular_polynomial(digits, &what);
        }
        let compute = |_| self.modular_polynomial(digits, &what).map(|f| (digits, Arc::new(f)));
        Ok(self.0.finest.at_least(digits, compute)?.truncated(p, digits as i64))
    }

    fn modular_polynomial(&self, digits: usize, what: &str) -> Result<Polynomial> {
        let (p, n) = (self.prime(), self.degree());
        let working = digits + lost_digits(p, n);
        self.check_power_sums(working as f64 * log2(p), what)?;
        let h = self.0.base.polynomial(p, digits)?;
        let coefficients = with_ring!(p.pow(working), |ring| {
            let (image, mut lifted) =
                (self.image(&ring, p, &h, n + 1), kernel::with_capacity(n + 1));
            with_ring!(p.pow(digits), |coarse| {
                let cut = |c| coarse.lift(&coarse.reduce(&ring.lift(c).into()));
                lifted.extend(image.iter().map(|c| IBig::from(cut(c))));
            });
            lifted
        });
        Ok(Polynomial::integral(coefficients))
    }

    /// G, if θ is 0 and ζ is π, so that F is G.
    pub(crate) fn as_eisenstein(&self) -> Option<&Polynomial> {
        let base = &self.0.base;
        let is_pi = self.0.zeta.is_sum() && base.exact && base.stored == Polynomial::variable();
        self.0.over_integers.as_ref().filter(|_| is_pi)
    }

    /// G, h and k, if F is a composed sum.
    pub(super) fn summands(&self) -> Option<(&Polynomial, &[IBig; 2])> {
        self.0.over_integers.as_ref().zip(self.0.zeta.linear.as_ref())
    }

    /// The characteristic polynomial of ζ, where H is exact.
    pub(super) fn integer_polynomial(&self, what: &str) -> Result<Polynomial> {
        if let Some(g) = self.as_eisenstein() {
            let bits: usize = g.numerators().iter().map(int::bits).sum();
            limits::check_memory(limits::storage(g.len(), 0.0) + bits as f64 / 7.0, what)?;
            return Ok(g.clone());
        }
        let (length, bits) = (self.degree() + 1, self.polynomial_bits());
        crt::check_size(length, bits, what)?;
        self.check_power_sums(50.0, what)?;
        let steps = (length as f64).powf(1.5) * bits / 50.0;
        ensure!(
            self.summands().is_some() || steps <= MAX_STEPS,
            Limit,
            "{what} takes about {steps:.1e} steps for this generator and G, over the limit of \
             {MAX_STEPS:.1e}"
        );
        let longest = if self.summands().is_some() { 2 * length - 1 } else { 8 * length };
        let mut coefficients =
            crt::from_leading_images(&self.runs(bits), longest, |field, count| {
                poly::reversed(&self.image(field, &field.modulus(), &self.0.base.stored, count))
            });
        coefficients.reverse();
        Ok(Polynomial::integral(coefficients))
    }

    /// Refuses `what` if [`Tower::image`] is over a limit, modulo a number of this many bits.
    pub(super) fn check_power_sums(&self, bits: f64, what: &str) -> Result<()> {
        match self.summands() {
            Some(_) => limits::check_polynomial(self.degree() + 1, bits, what),
            None => {
                algebra::check_size(self.ramification_index(), self.residue_degree(), bits, what)
            }
        }
    }

    /// This many of the highest coefficients of F modulo a power of `prime`, right to all but
    /// [`lost_digits`].
    pub(super) fn image<R: Modular>(
        &self,
        ring: &R,
        prime: &UBig,
        h: &Polynomial,
        length: usize,
    ) -> Poly<R> {
        let factorials = Factorials::new(ring, prime, length - 1);
        let Some((g, [theta_weight, pi_weight])) = self.summands() else {
            let algebra = Algebra::new(ring, h, self.eisenstein());
            let (one, zeta) = (algebra.algebra().one(), algebra.element(&self.0.zeta.expression));
            return factorials.polynomial(algebra.traces_of_powers(&one, &zeta, length));
        };
        let of_theta = match self.0.base.prime_order() {
            Some(q) => {
                let mut sums = kernel::with_capacity(length);
                sums.resize(length, ring.neg(&ring.one()));
                sums.iter_mut().step_by(q as usize).for_each(|sum| *sum = ring.reduce_word(q - 1));
                sums
            }
            None => power_sums(ring, &ring.reduce_all(h.numerators()), length),
        };
        // The k-th power sum of G has a valuation of at least k/e, so modulo p^N they soon end.
        let digits = int::natural_valuation(&ring.modulus(), self.prime());
        let count = digits.checked_sub(1).map_or(length, |k| length.min(k * (g.len() - 1) + 1));
        let of_pi = power_sums(ring, &ring.reduce_all(g.numerators()), count);
        let sums = factorials.binomial_convolution(
            weighted(ring, of_theta, theta_weight),
            weighted(ring, of_pi, pi_weight),
        );
        factorials.polynomial(sums)
    }

    /// F and H modulo p^digits, and that modulus, once an [`Algebra`] over it is known to fit.
    pub(super) fn presentation(
        &self,
        digits: usize,
        what: &str,
    ) -> Result<(Polynomial, Cow<'_, Polynomial>, UBig)> {
        let (p, e, f) = (self.prime(), self.ramification_index(), self.residue_degree());
        algebra::check_size(e, f, digits as f64 * log2(p), what)?;
        Ok((self.polynomial(digits)?, self.0.base.polynomial(p, digits)?, p.pow(digits)))
    }
}

/// The power sums of the roots times `weight`.
pub(super) fn weighted<R: Modular>(ring: &R, mut sums: Poly<R>, weight: &IBig) -> Poly<R> {
    if !weight.is_one() {
        let (weight, mut power) = (ring.reduce(weight), ring.one());
        for sum in &mut sums {
            (*sum, power) = (ring.mul(sum, &power), ring.mul(&power, &weight));
        }
    }
    sums
}
