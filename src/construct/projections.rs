//! From the tower to the powers of ζ.
//!
//! For any linear form λ, the polynomial part of F·Σ λ(u·ζ^k)/x^(k+1) is a *numerator* N_u with
//! N_u(ζ) = u·N_1(ζ). For the trace, N_1 is F′. For ζ = hθ + kπ and G over Z we take the last
//! coordinate instead, which makes N_1 a unit if ζ spans the integers, and λ(a(θ)·b(π)·ζ^k) one
//! product of series.

use dashu_int::IBig;

use super::Tower;
use super::algebra::{self, Algebra};
use super::defining::weighted;
use crate::arith::int::{log2, log2_norm};
use crate::arith::poly::compose::TraceForm;
use crate::arith::poly::symmetric::Factorials;
use crate::arith::poly::{self, Poly, series};
use crate::arith::ring::{Modular, crt, with_ring};
use crate::error::{Result, ensure};
use crate::number::bivariate::Bivariate;
use crate::number::polynomial::Polynomial;
use crate::runtime::{interrupt::checkpoint, limits};

/// The most work on one conversion, as terms a(θ)·b(π) times the words of an element. It is about
/// half a minute of one core.
const MAX_STEPS: f64 = (1 << 28) as f64;

/// The powers of θ that occur in u, if they are fewer than the powers of π that do.
fn few_columns(u: &Bivariate) -> (usize, Option<Vec<usize>>) {
    let rows = u.coefficients().iter().filter(|row| !row.is_zero()).count();
    let longest = u.coefficients().iter().map(Polynomial::len).max().unwrap_or(0);
    let occurs = |i: &usize| {
        u.coefficients().iter().any(|row| row.numerators().get(*i).is_some_and(|c| !c.is_zero()))
    };
    let columns: Vec<usize> = (0..longest).filter(occurs).take(rows).collect();
    if columns.len() < rows { (columns.len(), Some(columns)) } else { (rows, None) }
}

/// The top coefficient of a·z^k modulo a monic m, for each k: the series a/m in 1/z.
enum Expansion<R: Modular> {
    /// m is Φ_q, so the series is a·(z − 1)/(z^q − 1).
    Periodic(usize),
    /// The degree of m, and 1/rev(m).
    Series(usize, Poly<R>),
}

impl<R: Modular> Expansion<R> {
    fn new(ring: &R, m: &Polynomial, count: usize) -> Self {
        let reversed = poly::reversed(&ring.reduce_all(m.numerators()));
        Self::Series(m.len() - 1, series::inverse(ring, &reversed, count))
    }

    /// For an a of degree below that of m.
    fn of(&self, ring: &R, a: &[R::El], count: usize) -> Poly<R> {
        let a = poly::significant(a);
        match self {
            Self::Periodic(q) => {
                let mut period = poly::padded(poly::reversed(&poly::padded(a.to_vec(), q - 1)), *q);
                (1..*q).rev().for_each(|k| period[k] = ring.sub(&period[k], &period[k - 1]));
                period.into_iter().cycle().take(count).collect()
            }
            Self::Series(degree, inverse) => {
                let (mut terms, reversed) =
                    (vec![R::El::default(); degree - a.len()], poly::reversed(a));
                let wanted = 0..count.saturating_sub(terms.len());
                terms.extend(poly::mul_range(ring, poly::significant(&reversed), inverse, wanted));
                terms
            }
        }
    }
}

impl Tower {
    /// Whether λ is the trace.
    pub(crate) fn projects_by_traces(&self) -> bool {
        self.summands().is_none()
    }

    /// Refuses at once what [`Tower::projections`] would take too long over.
    pub(crate) fn check_projections(&self, u: &Bivariate, digits: usize) -> Result<()> {
        let (what, bits) = ("writing this element in x", digits as f64 * log2(self.prime()));
        self.check_power_sums(bits, what)
            .map_err(|cause| cause.with_remedy(crate::Remedy::TowerForm))?;
        let terms = if self.projects_by_traces() { 1 } else { few_columns(u).0 };
        let steps = (terms * self.degree()) as f64 * (bits / 64.0).ceil();
        ensure!(
            terms <= 8 || steps <= MAX_STEPS,
            Limit => TowerForm,
            "{what} takes about {steps:.1e} steps, over the limit of {MAX_STEPS:.1e}"
        );
        Ok(())
    }

    /// λ(u·ζ^k) modulo p^digits for each k below n. u has integer coefficients and is reduced.
    pub(crate) fn projections(&self, u: &Bivariate, digits: usize) -> Result<Vec<IBig>> {
        let (p, n) = (self.prime(), self.degree());
        let h = self.0.base.polynomial(p, digits)?;
        Ok(with_ring!(p.pow(digits), |ring| ring.lift_all(&match self.summands() {
            Some(summands) => self.by_series(&ring, u, &h, summands),
            None => {
                let algebra = Algebra::new(&ring, &h, self.eisenstein());
                algebra.traces_of_powers(
                    &algebra.element(u),
                    &algebra.element(&self.0.zeta.expression),
                    n,
                )
            }
        })))
    }

    fn by_series<R: Modular>(
        &self,
        ring: &R,
        u: &Bivariate,
        h: &Polynomial,
        (g, [theta_weight, pi_weight]): (&Polynomial, &[IBig; 2]),
    ) -> Poly<R> {
        let (n, rows) = (self.degree(), u.coefficients());
        let of_theta = match self.0.base.prime_order() {
            Some(q) => Expansion::Periodic(q as usize),
            None => Expansion::new(ring, h, n),
        };
        let (of_pi, factorials) =
            (Expansion::new(ring, g, n), Factorials::new(ring, self.prime(), n - 1));
        let mut sum = vec![R::El::default(); n];
        let mut add_term = |a: &[R::El], b: &[R::El]| {
            checkpoint();
            let left = weighted(ring, of_theta.of(ring, a, n), theta_weight);
            let right = weighted(ring, of_pi.of(ring, b, n), pi_weight);
            poly::add_assign(ring, &mut sum, &factorials.binomial_convolution(left, right));
        };
        let power = |k: usize| [vec![R::El::default(); k], vec![ring.one()]].concat();
        match few_columns(u).1 {
            Some(columns) => columns.into_iter().for_each(|i| {
                let entry = |row: &Polynomial| row.numerators().get(i).map(|c| ring.reduce(c));
                add_term(
                    &power(i),
                    &rows.iter().map(|row| entry(row).unwrap_or_default()).collect::<Vec<_>>(),
                );
            }),
            None => (rows.iter().enumerate().filter(|(_, row)| !row.is_zero()))
                .for_each(|(j, row)| add_term(&ring.reduce_all(row.numerators()), &power(j))),
        }
        sum
    }

    /// The exact N_u of the trace, for the integer rows of u, in an exact tower whose F is given.
    pub(crate) fn exact_numerator(&self, rows: &[Vec<IBig>], f: &Polynomial) -> Result<Vec<IBig>> {
        let (what, n) = ("writing this element exactly in x", self.degree());
        let u = Bivariate::new(rows.iter().map(|row| Polynomial::integral(row.clone())).collect());
        // Cauchy's bounds on the conjugates of θ and π, and so on those of u.
        let theta = self.root_order().map_or(log2_norm(self.0.base.stored.numerators()), |_| 0.0);
        let size = |z: &Bivariate, pi: f64| {
            let term = |(j, c): (usize, &Polynomial)| {
                log2_norm(c.numerators()) + c.len().saturating_sub(1) as f64 * theta + j as f64 * pi
            };
            let terms = z.coefficients().iter().enumerate().map(term);
            (terms.len().max(1) as f64).log2() + terms.fold(0.0, f64::max)
        };
        let bits = self.numerator_bits(f) + size(&u, size(self.eisenstein(), 0.0));
        crt::check_size(n, bits, what)?;
        limits::check_integer(bits, what)?;
        algebra::check_size(self.ramification_index(), self.residue_degree(), 50.0, what)?;
        Ok(crt::from_images(n, bits, 8 * f.len(), |field| {
            let algebra = Algebra::new(field, &self.0.base.stored, self.eisenstein());
            let zeta = algebra.element(&self.0.zeta.expression);
            Some(algebra.numerator(&algebra.element(&u), &zeta, &field.reduce_all(f.numerators())))
        }))
    }
}
