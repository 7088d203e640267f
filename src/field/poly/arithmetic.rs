//! The arithmetic of polynomials over a field, each a list of elements with the constant term first.
//!
//! Every coefficient carries its own error, and exact ones stay exact where the field allows.

use crate::error::{Error, Result, ensure};
use crate::field::{Element, Working};
use crate::number::polynomial::Polynomial;
use crate::runtime::{interrupt::checkpoint, limits};

/// The most products of coefficients in one operation. That is some minutes in a small field.
const MAX_PRODUCTS: f64 = (1u64 << 30) as f64;

pub(super) fn check_products(count: f64) -> Result<()> {
    ensure!(
        count <= MAX_PRODUCTS,
        Limit,
        "this takes {count:.1e} products of coefficients, over the limit of {MAX_PRODUCTS:.1e}"
    );
    Ok(())
}

/// Without the leading coefficients that are exactly zero.
pub(in crate::field) fn trimmed(mut a: Vec<Element>) -> Result<Vec<Element>> {
    while a.last().map_or(Ok(false), Element::is_exact_zero)? {
        a.pop();
    }
    Ok(a)
}

/// The polynomial over Q, if every coefficient is a rational number.
pub(in crate::field) fn over_rationals(a: &[Element]) -> Result<Option<Polynomial>> {
    let all = a.iter().map(Element::as_rational).collect::<Option<Vec<_>>>();
    all.map(Polynomial::from_rationals).transpose()
}

/// The coefficients that are not exactly zero, each with its degree.
fn terms(a: &[Element]) -> Result<Vec<(usize, &Element)>> {
    let term = |(k, c)| Element::is_exact_zero(c).map(|is_zero| (!is_zero).then_some((k, c)));
    a.iter().enumerate().map(term).filter_map(Result::transpose).collect()
}

impl Working<'_> {
    pub(in crate::field) fn constants(&self, a: &Polynomial) -> Vec<Element> {
        a.coefficients().map(|c| self.field.exact(Polynomial::constant(c))).collect()
    }

    /// Σ a_i·b_i.
    pub(crate) fn dot<'b>(
        &self,
        pairs: impl IntoIterator<Item = (&'b Element, &'b Element)>,
    ) -> Result<Element> {
        checkpoint();
        let add = |sum: Element, (a, b): (&Element, &Element)| match a.is_exact_zero()?
            || b.is_exact_zero()?
        {
            true => Ok(sum),
            false => self.add(&sum, &self.mul(a, b)?),
        };
        pairs.into_iter().try_fold(self.field.integer(0), add)
    }

    /// Adds c times some terms to a.
    fn add_multiple(
        &self,
        a: &mut [Element],
        c: &Element,
        terms: &[(usize, &Element)],
    ) -> Result<()> {
        checkpoint();
        for &(k, term) in terms.iter().filter(|_| c.as_rational().is_none_or(|c| !c.is_zero())) {
            a[k] = self.add(&a[k], &self.mul(c, term)?)?;
        }
        Ok(())
    }

    pub(in crate::field) fn sum_of(&self, a: &[Element], b: &[Element]) -> Result<Vec<Element>> {
        let (short, long) = if a.len() < b.len() { (a, b) } else { (b, a) };
        let sums = short.iter().zip(long).map(|(a, b)| self.add(a, b));
        trimmed(sums.chain(long[short.len()..].iter().cloned().map(Ok)).collect::<Result<_>>()?)
    }

    pub(in crate::field) fn multiple_of(&self, a: &[Element], c: &Element) -> Result<Vec<Element>> {
        a.iter().map(|term| self.mul(term, c)).collect()
    }

    pub(in crate::field) fn product_of(
        &self,
        a: &[Element],
        b: &[Element],
    ) -> Result<Vec<Element>> {
        let length = limits::check_degree((a.len() + b.len()).saturating_sub(1) as u128)?;
        limits::check_memory(COEFFICIENT_BYTES * length as f64, "this polynomial")?;
        if let Some((a, b)) = over_rationals(a)?.zip(over_rationals(b)?) {
            return Ok(self.constants(&a.mul(&b)?));
        }
        let (left, right) = (terms(a)?, terms(b)?);
        check_products(left.len() as f64 * right.len() as f64)?;
        let mut product = vec![self.field.integer(0); length];
        right.into_iter().try_for_each(|(k, c)| self.add_multiple(&mut product[k..], c, &left))?;
        trimmed(product)
    }

    /// The quotient and remainder by b, of a times a power of the leading coefficient of b. That
    /// takes no division.
    pub(in crate::field) fn pseudo_divide(
        &self,
        a: &[Element],
        b: &[Element],
    ) -> Result<[Vec<Element>; 2]> {
        let (top, lower) = b.split_last().ok_or_else(Error::division_by_zero)?;
        let (is_monic, lower) = (top.as_rational().is_some_and(|c| c.is_one()), terms(lower)?);
        check_products(a.len().saturating_sub(b.len()) as f64 * lower.len() as f64)?;
        let (mut quotient, mut rest) = (Vec::new(), a.to_vec());
        while let Some(start) = rest.len().checked_sub(b.len()) {
            let digit = rest.remove(rest.len() - 1);
            if !is_monic {
                (quotient, rest) =
                    (self.multiple_of(&quotient, top)?, self.multiple_of(&rest, top)?);
            }
            self.add_multiple(&mut rest[start..], &digit.neg()?, &lower)?;
            quotient.push(digit);
        }
        quotient.reverse();
        Ok([trimmed(quotient)?, trimmed(rest)?])
    }

    /// b over its leading coefficient, and the inverse of that.
    pub(in crate::field) fn monic(&self, b: &[Element]) -> Result<(Vec<Element>, Element)> {
        let (top, lower) = b.split_last().ok_or_else(Error::division_by_zero)?;
        top.known_value("the degree of a divisor")?;
        let inverse = self.inverse(top)?;
        let mut monic = self.multiple_of(lower, &inverse)?;
        monic.push(self.field.integer(1));
        Ok((monic, inverse))
    }

    /// The quotient and the remainder.
    pub(in crate::field) fn divide(
        &self,
        a: &[Element],
        b: &[Element],
    ) -> Result<[Vec<Element>; 2]> {
        let (monic, inverse) = self.monic(b)?;
        let [quotient, rest] = self.pseudo_divide(a, &monic)?;
        Ok([self.multiple_of(&quotient, &inverse)?, rest])
    }

    /// By Horner's rule, with one power for each run of zero coefficients.
    pub(crate) fn value_at(&self, g: &[Element], a: &Element) -> Result<Element> {
        let (mut sum, mut terms) = (self.field.integer(0), terms(g)?);
        while let Some((k, c)) = terms.pop() {
            checkpoint();
            sum = self.add(&sum, c)?;
            sum = match k - terms.last().map_or(0, |&(next, _)| next) {
                0 => sum,
                1 => self.mul(&sum, a)?,
                gap => self.mul(&sum, &self.pow(a, &gap.into())?)?,
            };
        }
        Ok(sum)
    }

    pub(in crate::field) fn derivative(&self, g: &[Element]) -> Result<Vec<Element>> {
        g.iter().zip(0..).skip(1).map(|(c, k)| self.mul(c, &self.field.integer(k))).collect()
    }

    /// g(y + c), by halves.
    pub(in crate::field) fn shifted(&self, g: &[Element], c: &Element) -> Result<Vec<Element>> {
        if c.is_exact_zero()? {
            return Ok(g.to_vec());
        }
        let mut parts: Vec<_> = g.iter().map(|c| vec![c.clone()]).collect();
        let mut power = vec![c.clone(), self.field.integer(1)];
        while parts.len() > 1 {
            let join = |pair: &[Vec<Element>]| match pair {
                [low, high] => self.sum_of(low, &self.product_of(high, &power)?),
                _ => Ok(pair[0].clone()),
            };
            parts = parts.chunks(2).map(join).collect::<Result<_>>()?;
            if parts.len() > 1 {
                power = self.product_of(&power, &power)?;
            }
        }
        Ok(parts.pop().unwrap_or_default())
    }

    /// Refuses a point at which a polynomial is known not to vanish.
    pub(in crate::field) fn check_vanishes(&self, g: &[Element], point: &Element) -> Result<()> {
        let height = self.value_at(g, point)?;
        ensure!(
            height.is_exact_zero()? || height.relative_precision() == Some(0),
            Invalid,
            "an image is not a root"
        );
        Ok(())
    }
}

/// What one short coefficient takes, in a list and in the copies that a question makes of it.
pub(crate) const COEFFICIENT_BYTES: f64 = 640.0;
