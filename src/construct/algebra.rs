//! The algebra R\[t, y\]/(H, G), in which t is θ and y is π, with its trace form.

use dashu_int::UBig;

use crate::arith::poly::compose::{Composer, SimpleTraces, TraceForm};
use crate::arith::poly::quotient::{Quotient, flatten};
use crate::arith::poly::series::power_sums;
use crate::arith::poly::{self, Multiplier, Poly};
use crate::arith::ring::{Modular, Ring};
use crate::error::{Result, ensure};
use crate::number::bivariate::Bivariate;
use crate::number::polynomial::Polynomial;
use crate::runtime::limits;

/// The largest exponent in a generator, or in a G that involves t.
const MAX_EXPONENT: usize = 1 << 20;

/// The coefficients of the powers of y, each a polynomial in t.
pub(super) type Element<R> = Vec<Poly<R>>;

/// Refuses `what` if the baby steps in an algebra of this shape would not fit in memory.
pub(super) fn check_size(e: usize, f: usize, bits: f64, what: &str) -> Result<()> {
    let n = e * f;
    let entries = if bits <= 63.0 { 8.0 * n as f64 } else { limits::storage(n, bits) };
    let babies = (2.0 * entries + 64.0 * e as f64) * n.isqrt() as f64;
    limits::check_integer(bits, what)?;
    limits::check_memory(babies + 8.0 * limits::workspace(n, bits), what)
}

/// Refuses `what` if its degrees, which may exceed those of G and H, are over the limit.
pub(super) fn check_expression(z: &Bivariate, what: &str) -> Result<()> {
    let degree =
        z.coefficients().iter().map(Polynomial::len).fold(z.coefficients().len(), usize::max);
    ensure!(
        degree <= MAX_EXPONENT + 1,
        Limit,
        "{what} has an exponent of {}, over the limit of {MAX_EXPONENT}",
        degree - 1
    );
    Ok(())
}

pub(super) struct Algebra<R: Modular> {
    ring: Quotient<Quotient<R>>,
    /// Tr(t^a·y^b) at the place a + b·(2f − 1), for a < 2f − 1 and b < 2e − 1.
    traces: Multiplier<R>,
}

impl<R: Modular> Algebra<R> {
    pub(super) fn new(scalars: &R, h: &Polynomial, g: &Bivariate) -> Self {
        let inner = Quotient::new(scalars, scalars.reduce_all(h.numerators()));
        let ring = Quotient::new(&inner, coefficients(&inner, g));
        let (e, f) = (ring.degree(), inner.degree());
        let below = SimpleTraces::up_to(&inner, 2 * f - 1);
        let relative = power_sums(&inner, ring.modulus(), 2 * e - 1);
        let table = relative.iter().flat_map(|sum| below.dual(sum)).collect();
        let span = span(e, f);
        Self { ring, traces: Multiplier::new(scalars, table, span, span - 1..2 * span - 1) }
    }

    fn residue_degree(&self) -> usize {
        self.ring.base().degree()
    }

    pub(super) fn element(&self, z: &Bivariate) -> Element<R> {
        self.ring.reduce(coefficients(self.ring.base(), z))
    }

    /// θ and π.
    pub(super) fn roots(&self) -> [Element<R>; 2] {
        [poly::trimmed(vec![self.ring.base().generator()]), self.ring.generator()]
    }

    /// The value of a polynomial with integer coefficients.
    pub(super) fn evaluate(&self, a: &Polynomial, at: &Element<R>) -> Element<R> {
        let constant = |c| poly::trimmed(vec![self.scalars().reduce(c)]);
        let a: Element<R> = a.numerators().iter().map(constant).collect();
        Composer::new(&self.ring, at, a.len()).evaluate(&a)
    }

    /// e·v(a), or `None` for zero. The scalars are the integers modulo a power of p.
    pub(super) fn order(&self, a: &Element<R>, p: &UBig) -> Option<usize> {
        let (scalars, e) = (self.scalars(), self.ring.degree());
        let least = |(j, part): (usize, &Poly<R>)| {
            let nonzero = part.iter().filter(|c| !scalars.is_zero(c));
            nonzero.map(|c| scalars.valuation(c, p) * e + j).min()
        };
        a.iter().enumerate().filter_map(least).min()
    }

    /// p^c/a modulo p^(digits − c), for v(a) ≤ c < digits. The scalars are the integers modulo
    /// p^digits.
    pub(super) fn scaled_inverse(
        &self,
        a: &Element<R>,
        p: &UBig,
        c: usize,
        digits: usize,
    ) -> Element<R> {
        let (ring, scalars, e) = (&self.ring, self.scalars(), self.ring.degree());
        let order = self.order(a, p).expect("the valuation is below the precision");
        let complement = ring.pow_word(&ring.generator(), (c * e - order) as u64);
        let power = scalars.reduce(p.pow(c).as_ibig());
        let divide = |part: &Poly<R>| part.iter().map(|x| scalars.quotient(x, &power)).collect();
        let unit: Element<R> = ring.mul(a, &complement).iter().map(divide).collect();
        let [h, residue] = [ring.base().modulus(), &unit[0]].map(|x| scalars.lift_all(x));
        let start = crate::construct::residue_inverse(p, &h, &residue);
        let inverse = crate::construct::doublings(e * digits)
            .fold(vec![scalars.reduce_all(&start)], |x, _| ring.refined_inverse(&unit, &x));
        ring.mul(&inverse, &complement)
    }

    /// The polynomial N of degree below n with N(ζ) = u·F'(ζ), where F is the characteristic
    /// polynomial of ζ: the polynomial part of F·Σ Tr(u·ζ^k)/x^(k+1).
    pub(super) fn numerator(&self, u: &Element<R>, zeta: &Element<R>, f: &[R::El]) -> Poly<R> {
        let n = f.len() - 1;
        let traces = poly::reversed(&self.traces_of_powers(u, zeta, n));
        poly::mul_range(self.scalars(), f, &traces, n..2 * n)
    }
}

fn coefficients<R: Modular>(inner: &Quotient<R>, z: &Bivariate) -> Element<R> {
    z.coefficients().iter().map(|c| inner.reduce(inner.base().reduce_all(c.numerators()))).collect()
}

/// The length of an element whose coefficients lie 2f − 1 places apart.
fn span(e: usize, f: usize) -> usize {
    (e - 1) * (2 * f - 1) + f
}

impl<R: Modular> TraceForm<R> for Algebra<R> {
    type Algebra = Quotient<Quotient<R>>;

    fn algebra(&self) -> &Self::Algebra {
        &self.ring
    }

    fn scalars(&self) -> &R {
        self.ring.base().base()
    }

    fn coordinates(&self, a: &Element<R>) -> Poly<R> {
        flatten(a, self.residue_degree())
    }

    /// The correlation of a with the table of traces, as one middle product.
    fn dual(&self, a: &Element<R>) -> Poly<R> {
        let (e, f) = (self.ring.degree(), self.residue_degree());
        let spread = poly::padded(flatten(a, 2 * f - 1), span(e, f));
        let sums = self.traces.times(self.scalars(), &poly::reversed(&spread));
        sums.chunks(2 * f - 1).flat_map(|row| &row[..f]).cloned().collect()
    }
}
