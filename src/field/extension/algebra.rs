//! K\[y\]/(h) by schoolbook products, and polynomials from the traces of powers.

use crate::error::Result;
use crate::field::{Element, Working};
use crate::number::polynomial::Polynomial;
use crate::runtime::interrupt::checkpoint;

/// The quotient by a monic polynomial. Its elements are lists of at most d coefficients.
pub(super) struct Algebra<'a> {
    at: &'a Working<'a>,
    /// Without the leading 1.
    lower: &'a [Element],
    /// The traces of 1, y, …, y^(d−1).
    sums: Vec<Element>,
}

impl Working<'_> {
    pub(super) fn integer(&self, k: i64) -> Element {
        self.field.exact(Polynomial::from_integers([k]))
    }

    /// Σ a_i·b_i.
    pub(super) fn dot<'b>(
        &self,
        pairs: impl IntoIterator<Item = (&'b Element, &'b Element)>,
    ) -> Result<Element> {
        checkpoint();
        pairs.into_iter().try_fold(self.integer(0), |sum, (a, b)| self.add_product(sum, a, b))
    }

    fn add_product(&self, sum: Element, a: &Element, b: &Element) -> Result<Element> {
        match a.is_exact_zero()? || b.is_exact_zero()? {
            true => Ok(sum),
            false => self.add(&sum, &self.mul(a, b)?),
        }
    }

    /// The value of a polynomial, constant term first.
    pub(super) fn horner(&self, coefficients: &[Element], a: &Element) -> Result<Element> {
        coefficients.iter().rev().try_fold(self.integer(0), |sum, c| {
            checkpoint();
            self.add_product(c.clone(), &sum, a)
        })
    }

    pub(super) fn derivative(&self, coefficients: &[Element]) -> Result<Vec<Element>> {
        coefficients.iter().zip(0..).skip(1).map(|(c, k)| self.mul(c, &self.integer(k))).collect()
    }

    /// The monic polynomial of degree n whose roots have the power sums s_0, …, s_n, by Newton's
    /// identities. It costs v(n!) digits.
    pub(super) fn with_power_sums(&self, sums: &[Element]) -> Result<Vec<Element>> {
        let mut reversed = vec![self.integer(1)];
        for k in 1..sums.len() {
            let total = self.dot(reversed.iter().zip(sums[1..=k].iter().rev()))?;
            reversed.push(self.div(&total, &self.integer(-(k as i64)))?);
        }
        reversed.reverse();
        Ok(reversed)
    }

    /// For the monic minimal polynomial m of z, and the traces of a·z^i, the polynomial whose
    /// value at z is a·m′(z). It is Σ_σ σ(a)·m(T)/(T − σ(z)).
    pub(super) fn numerator(&self, m: &[Element], traces: &[Element]) -> Result<Vec<Element>> {
        (1..m.len()).map(|j| self.dot(m[j..].iter().zip(traces))).collect()
    }
}

impl<'a> Algebra<'a> {
    pub(super) fn new(at: &'a Working<'a>, monic: &'a [Element]) -> Result<Self> {
        let (d, lower) = (monic.len() - 1, &monic[..monic.len() - 1]);
        let mut sums = vec![at.integer(d as i64)];
        for k in 1..d {
            let first = at.integer(k as i64);
            let factors = std::iter::once(&first).chain(&sums[1..]);
            sums.push(at.dot(lower[d - k..].iter().zip(factors))?.neg()?);
        }
        Ok(Self { at, lower, sums })
    }

    pub(super) fn mul(&self, a: &[Element], b: &[Element]) -> Result<Vec<Element>> {
        let (at, d) = (self.at, self.lower.len());
        let mut product = vec![at.integer(0); (a.len() + b.len()).saturating_sub(1)];
        let add_row = |sums: &mut [Element], c: &Element, row: &[Element]| {
            checkpoint();
            sums.iter_mut().zip(row).try_for_each(|(sum, term)| {
                at.add_product(sum.clone(), c, term).map(|total| *sum = total)
            })
        };
        for (i, c) in b.iter().enumerate() {
            add_row(&mut product[i..], c, a)?;
        }
        while let Some(start) = product.len().checked_sub(d + 1) {
            let top = product.remove(start + d).neg()?;
            add_row(&mut product[start..], &top, self.lower)?;
        }
        Ok(product)
    }

    /// The trace down to K.
    pub(super) fn trace(&self, a: &[Element]) -> Result<Element> {
        self.at.dot(a.iter().zip(&self.sums))
    }
}
