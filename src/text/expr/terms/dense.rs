//! Between sparse terms and the library's dense polynomials.

use dashu_int::ops::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::{Arithmetic, NOT_EXACT, TERM_BYTES, Term, Terms, Variable, bits, reduction_cost};
use crate::arith::int::{self, log2};
use crate::error::{Result, ensure, error};
use crate::runtime::limits;
use crate::{Bivariate, Padic, PadicPolynomial, Polynomial};

impl Arithmetic {
    /// The terms, which do not involve t.
    pub(crate) fn polynomial(&mut self, terms: Terms) -> Result<PadicPolynomial> {
        let mut terms = self.collected(terms)?;
        let Some(p) = self.prime.clone().filter(|_| !terms.is_exact()) else {
            return Ok(self.packed(terms, 1)?.into());
        };
        let length = terms.degree(Variable::X) + 1;
        limits::check_memory(2.0 * limits::storage(length, 0.0), "this polynomial")?;
        let mut precisions = vec![None; length];
        for term in &mut terms.0 {
            precisions[term.degrees[0] as usize] = term.precision;
            self.drop_unknown_digits(term, &p)?;
        }
        Ok(PadicPolynomial::new(self.packed(terms, 1)?, &p, precisions))
    }

    pub(crate) fn number(&mut self, terms: Terms) -> Result<Padic> {
        ensure!(terms.is_number(), Invalid, "expected a number, not a list or a polynomial");
        Ok(self.polynomial(terms)?.coefficient(0))
    }

    /// a/b, where b is a number or divides a.
    pub(crate) fn div(&mut self, a: Terms, b: Terms) -> Result<Terms> {
        let b = self.collected(b)?;
        if b.is_number() {
            let inverse = self.inverse(b)?;
            return self.mul(a, inverse);
        }
        let a = self.collected(a)?;
        ensure!(
            a.is_exact() && b.is_exact(),
            Invalid,
            "a divisor with the variable needs exact terms"
        );
        // A quotient of the packed forms is the true one if its product with b does not overlap.
        let stride = a.degree(Variable::T).max(b.degree(Variable::T)) + 1;
        let room = stride - b.degree(Variable::T);
        self.spend(
            TERM_BYTES * (a.degree(Variable::X) + b.degree(Variable::X)) as f64 * stride as f64,
        )?;
        let (a, b) = (self.packed(a, stride)?, self.packed(b, stride)?);
        let quotient =
            self.exact_quotient(&a, &b)?.map(|q| self.unpacked(&q, stride)).transpose()?;
        quotient.filter(|q| q.degree(Variable::T) < room).ok_or_else(|| {
            error!(Invalid, "this divisor leaves a remainder, so the quotient is no polynomial")
        })
    }

    /// Long division, which pays for each step and stops at the allowance.
    fn exact_quotient(&mut self, a: &Polynomial, b: &Polynomial) -> Result<Option<Polynomial>> {
        let divisor: Vec<_> = b.coefficients().enumerate().filter(|(_, c)| !c.is_zero()).collect();
        let ((top, leading), lower) = divisor.split_last().expect("the divisor is not zero");
        let mut rest: Vec<_> = a.coefficients().collect();
        for k in (*top..rest.len()).rev() {
            if !rest[k].is_zero() {
                let q = &rest[k] / leading;
                for (i, c) in lower {
                    let slot = &mut rest[k - top + i];
                    self.spend(
                        8.0 + (bits(&q) + bits(c)) / 8.0
                            + reduction_cost(&q, c)
                            + reduction_cost(&q, slot),
                    )?;
                    *slot = &*slot - &q * c;
                }
                rest[k] = q;
            }
        }
        let quotient = rest.split_off(rest.len().min(*top));
        rest.iter().all(RBig::is_zero).then(|| self.over_common_denominator(quotient)).transpose()
    }

    /// The cyclotomic polynomial of this order: Φ_nq(x) is Φ_n(x^q), over Φ_n(x) for a new prime q.
    pub(crate) fn cyclotomic(&mut self, order: usize) -> Result<Vec<RBig>> {
        let mut f = self.add(Terms::variable(Variable::X), Terms::number(RBig::NEG_ONE))?;
        let (mut rest, mut repeated) = (limits::check_degree(order as u128)?, 1);
        let spread = |f: &Terms, q: usize| {
            let term =
                |term: &Term| Term { degrees: [term.degrees[0] * q as u32, 0], ..term.clone() };
            Terms(f.0.iter().map(term).collect())
        };
        for q in 2..=order {
            if rest.is_multiple_of(q) {
                (f, rest) = (self.div(spread(&f, q), f)?, rest / q);
                while rest.is_multiple_of(q) {
                    (rest, repeated) = (rest / q, repeated * q);
                }
            }
        }
        self.spend(TERM_BYTES * (f.degree(Variable::X) * repeated) as f64)?;
        Ok(self.polynomial(spread(&f, repeated))?.center().coefficients().collect())
    }

    /// Leaves a small integer such as −3 as it was written.
    fn drop_unknown_digits(&mut self, term: &mut Term, p: &UBig) -> Result<()> {
        let Some(digits) = term.precision.filter(|_| !term.value.is_zero()) else { return Ok(()) };
        let known = digits as f64 * log2(p);
        if !term.value.denominator().is_one()
            || log2(&term.value.numerator().unsigned_abs()) > known - 1e-6
        {
            let (size, below) = (known.abs() + bits(&term.value), term.value.denominator());
            self.spend(size * (0.125 + below.bit_len() as f64 / 65536.0))?;
            term.value = Padic::cut(std::mem::take(&mut term.value), p, digits).value;
        }
        Ok(())
    }

    pub(crate) fn bivariate(&mut self, terms: Terms) -> Result<Bivariate> {
        let terms = self.collected(terms)?;
        ensure!(terms.is_exact(), Invalid, "{NOT_EXACT}");
        let rows = || terms.0.chunk_by(|a, b| a.degrees[0] == b.degrees[0]);
        let length = terms.degree(Variable::X) + 1;
        let entries: usize = rows().map(|row| row[row.len() - 1].degrees[1] as usize + 1).sum();
        limits::check_memory(limits::storage(2 * (length + entries), 0.0), "this polynomial")?;
        let mut coefficients = vec![Polynomial::default(); length];
        for row in rows() {
            let in_t =
                row.iter().map(|term| Term { degrees: [0, term.degrees[1]], ..term.clone() });
            coefficients[row[0].degrees[0] as usize] = self.packed(Terms(in_t.collect()), 1)?;
        }
        Ok(Bivariate::new(coefficients))
    }

    /// Collected terms as one polynomial, with x^i·t^j at degree i·stride + j.
    pub(super) fn packed(&mut self, Terms(terms): Terms, stride: usize) -> Result<Polynomial> {
        let position = |term: &Term| term.degrees[0] as usize * stride + term.degrees[1] as usize;
        let length = terms.last().map_or(0, |top| position(top) + 1);
        limits::check_memory(3.0 * limits::storage(length, 0.0), "this polynomial")?;
        let (positions, values): (Vec<_>, _) =
            terms.into_iter().map(|term| (position(&term), term.value)).unzip();
        let values = self.over_common_denominator(values)?;
        let mut numerators = vec![IBig::ZERO; length];
        for (position, numerator) in positions.into_iter().zip(values.numerators()) {
            numerators[position] = numerator.clone();
        }
        Ok(Polynomial::over(numerators, values.denominator().clone()))
    }

    pub(super) fn unpacked(&mut self, packed: &Polynomial, stride: usize) -> Result<Terms> {
        let below = (packed.denominator().bit_len() - 1) as f64;
        self.spend(packed.len() as f64 * packed.bits() as f64 * below / 65536.0)?;
        let terms = packed.coefficients().enumerate().filter(|(_, value)| !value.is_zero());
        let degrees = |k: usize| [(k / stride) as u32, (k % stride) as u32];
        Ok(Terms(
            terms.map(|(k, value)| Term { degrees: degrees(k), value, precision: None }).collect(),
        ))
    }

    /// As [`Polynomial::from_rationals`], once its cost is paid.
    pub(super) fn over_common_denominator(&mut self, values: Vec<RBig>) -> Result<Polynomial> {
        let mut common = UBig::ONE;
        for below in values.iter().map(RBig::denominator).filter(|below| !below.is_one()) {
            self.spend(common.bit_len() as f64 * (0.125 + below.bit_len() as f64 / 65536.0))?;
            common = int::lcm(&common, below);
        }
        self.spend(values.len() as f64 * (common.bit_len() - 1) as f64 / 8.0)?;
        Polynomial::from_rationals(values)
    }
}
