//! Norms, traces and characteristic polynomials over Q_p.

use dashu_ratio::RBig;

use super::Element;
use super::modular::modulo;
use crate::arith::int::{ceiling_div, log2};
use crate::arith::poly::compose::check_baby_steps;
use crate::arith::poly::series;
use crate::arith::poly::symmetric::{lost_digits, modular_charpoly};
use crate::arith::ring::Ring;
use crate::error::Result;
use crate::number::exact;
use crate::number::padic::{Padic, PadicPolynomial};
use crate::number::polynomial::Polynomial;

impl Element {
    /// The norm to Q_p.
    ///
    /// # Errors
    /// If it is over a limit.
    pub fn norm(&self) -> Result<Padic> {
        let (field, n) = (self.field(), self.field().degree());
        let Some(digits) = self.symmetric_digits()?(n) else {
            let value = exact::norm(&field.in_y(self.polynomial()), &field.0.scaled.g)?;
            return Ok(Padic { value, precision: None });
        };
        let (scaled, content) = self.scaled_charpoly([(n, digits)])?;
        let norm = scaled.coefficient(0) * RBig::from(if n % 2 == 0 { 1 } else { -1 });
        Ok(self.number(norm, n as i64 * content, digits))
    }

    /// The trace to Q_p.
    ///
    /// # Errors
    /// If it is over a limit.
    pub fn trace(&self) -> Result<Padic> {
        let field = self.field();
        let a = field.in_y(self.polynomial());
        let Some(digits) = self.symmetric_digits()?(1) else {
            return Ok(Padic { value: exact::trace(&a, &field.0.scaled.g)?, precision: None });
        };
        let content = a.content_valuation(field.prime()).unwrap_or(digits);
        let trace = modulo!(field, (digits - content).max(1) as usize, |at| {
            let sums = series::power_sums(&at.ring, at.quotient().modulus(), field.degree());
            let trace = at.ring.sum_of_products(at.image(&a, content).iter().zip(&sums));
            Polynomial::lifted(&at.ring, &[trace]).coefficient(0)
        });
        Ok(self.number(trace, content, digits))
    }

    /// The characteristic polynomial over Q_p, with the precision of each coefficient.
    ///
    /// # Errors
    /// If it is over a limit.
    pub fn charpoly(&self) -> Result<PadicPolynomial> {
        let (field, n, digits) = (self.field(), self.field().degree(), self.symmetric_digits()?);
        let Some(known) = (1..=n).map(|k| Some((k, digits(k)?))).collect::<Option<Vec<_>>>() else {
            return Ok(exact::charpoly(&field.in_y(self.polynomial()), &field.0.scaled.g)?.into());
        };
        let (scaled, content) = self.scaled_charpoly(known.iter().copied())?;
        let coefficient = |&(k, digits): &(usize, i64)| {
            self.number(scaled.coefficient(n - k), k as i64 * content, digits).value
        };
        let center = known.iter().rev().map(coefficient).chain([RBig::ONE]);
        let precisions = known.iter().rev().map(|&(_, digits)| Some(digits)).collect();
        Ok(PadicPolynomial::new(Polynomial::from_rationals(center)?, field.prime(), precisions))
    }

    /// For each k, the digits to which the k-th symmetric function of the conjugates is known.
    ///
    /// It is a sum of k × k minors of the multiplication by a, and an error replaces at least one
    /// of the k rows. The error terms of F give a relative error: the margin on an orthogonal
    /// basis, and the digits of F on the powers of y.
    fn symmetric_digits(&self) -> Result<impl Fn(usize) -> Option<i64> + use<>> {
        let (field, unit) = (self.field(), self.field().unit());
        let own = match self.blur() {
            Some(blur) => self.floor()?.map(|floor| (floor, blur.value - floor)),
            None => None,
        };
        let mut of_field = Vec::new();
        if let Some(doubt) = field.0.doubt.filter(|_| self.polynomial().len() > 1) {
            let content = field.in_y(self.polynomial()).content_valuation(field.prime());
            of_field.extend(content.map(|content| (content * unit, doubt.digits * unit)));
            of_field.extend(self.center_value()?.zip(field.margin(doubt.value)?));
        }
        Ok(move |k: usize| {
            let digits = |&(size, gap): &(i64, i64)| ceiling_div(k as i64 * size + gap, unit);
            of_field.iter().map(digits).max().into_iter().chain(own.as_ref().map(digits)).min()
        })
    }

    /// The content c of the element in y, and the characteristic polynomial of the element over
    /// p^c, to as many digits as give the k-th symmetric function its `digits`.
    fn scaled_charpoly(
        &self,
        wanted: impl IntoIterator<Item = (usize, i64)>,
    ) -> Result<(Polynomial, i64)> {
        let (field, p, n) = (self.field(), self.field().prime(), self.field().degree());
        let a = field.in_y(self.polynomial());
        let content = a.content_valuation(p).or(self.precision()).unwrap_or(0);
        let what = "the characteristic polynomial";
        let mut working = 1;
        for (k, digits) in wanted {
            working = working.max(digits - k as i64 * content);
            field.check_digits(1, digits, what)?;
        }
        let working = working as usize + lost_digits(p, n);
        check_baby_steps(n, (working as f64 + content.abs() as f64) * log2(p), what)?;
        let scaled = modulo!(field, working, |at| {
            let image = modular_charpoly(at.quotient(), p, &at.image(&a, content));
            Polynomial::lifted(&at.ring, &image)
        });
        Ok((scaled, content))
    }

    /// p^shift·x + O(p^digits).
    pub(super) fn number(&self, x: RBig, shift: i64, digits: i64) -> Padic {
        let p = self.field().prime();
        let value = Polynomial::constant(x).truncated(p, digits - shift).rescaled(p, shift, 0);
        Padic { value: value.coefficient(0), precision: Some(digits) }
    }
}
