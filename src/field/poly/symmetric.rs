//! Symmetric functions of the roots of a polynomial over a field: traces, and resultants.

use super::arithmetic::check_products;
use crate::arith::int::ceiling_div;
use crate::error::Result;
use crate::field::{Element, Uncertainty, Working};

/// K\[y\]/(h) for a monic h, with its trace down to K.
pub(in crate::field) struct Modulo<'a> {
    at: &'a Working<'a>,
    modulus: &'a [Element],
    /// The traces of 1, y, …, y^(d−1).
    sums: Vec<Element>,
}

impl<'a> Modulo<'a> {
    pub(in crate::field) fn new(at: &'a Working<'a>, modulus: &'a [Element]) -> Result<Self> {
        let (d, lower) = (modulus.len() - 1, &modulus[..modulus.len() - 1]);
        check_products((d as f64).powi(2))?;
        let mut sums = vec![at.field.integer(d as i64)];
        for k in 1..d {
            let first = at.field.integer(k as i64);
            let factors = std::iter::once(&first).chain(&sums[1..]);
            sums.push(at.dot(lower[d - k..].iter().zip(factors))?.neg()?);
        }
        Ok(Self { at, modulus, sums })
    }

    pub(in crate::field) fn trace(&self, a: &[Element]) -> Result<Element> {
        self.at.dot(a.iter().zip(&self.sums))
    }

    fn mul(&self, a: &[Element], b: &[Element]) -> Result<Vec<Element>> {
        let [_, rest] = self.at.pseudo_divide(&self.at.product_of(a, b)?, self.modulus)?;
        Ok(rest)
    }

    /// The traces of a^k, and of y·a^k, for each k below `count`.
    pub(in crate::field) fn traces_of_powers(
        &self,
        a: &[Element],
        count: usize,
    ) -> Result<[Vec<Element>; 2]> {
        check_products(count as f64 * a.len() as f64 * self.modulus.len() as f64)?;
        // A product by an a with denominators loses digits, so then each power takes few of them.
        let floors =
            a.iter().chain(self.modulus).map(Element::floor).collect::<Result<Vec<_>>>()?;
        let is_lossless = floors.into_iter().flatten().all(|v| v >= 0)
            || a.iter().chain(self.modulus).all(Element::is_exact) && a.len() <= 2;
        let y = [0, 1].map(|c| self.at.field.integer(c));
        let (mut powers, mut traces) =
            (vec![y[1..].to_vec(), a.to_vec()], [Vec::new(), Vec::new()]);
        for k in 0..count {
            if k > 1 {
                let half = if is_lossless { 1 } else { k / 2 };
                powers.push(self.mul(&powers[k - half], &powers[half])?);
                if is_lossless && k > 2 {
                    powers[k - 1] = Vec::new();
                }
            }
            traces[0].push(self.trace(&powers[k])?);
            traces[1].push(self.trace(&self.mul(&powers[k], &y)?)?);
        }
        Ok(traces)
    }
}

impl Working<'_> {
    /// The monic polynomial of degree n whose roots have the power sums s_0, …, s_n, by Newton's
    /// identities. It costs v(n!) digits.
    pub(in crate::field) fn with_power_sums(&self, sums: &[Element]) -> Result<Vec<Element>> {
        let mut reversed = vec![self.field.integer(1)];
        for k in 1..sums.len() {
            let total = self.dot(reversed.iter().zip(sums[1..=k].iter().rev()))?;
            reversed.push(self.div(&total, &self.field.integer(-(k as i64)))?);
        }
        reversed.reverse();
        Ok(reversed)
    }

    /// For the monic minimal polynomial m of z, and the traces of a·z^i, the polynomial whose
    /// value at z is a·m′(z). It is Σ_σ σ(a)·m(T)/(T − σ(z)).
    pub(in crate::field) fn numerator(
        &self,
        m: &[Element],
        traces: &[Element],
    ) -> Result<Vec<Element>> {
        (1..m.len()).map(|j| self.dot(m[j..].iter().zip(traces))).collect()
    }

    /// The determinant of Sylvester's matrix, for the degrees that the two lists have.
    ///
    /// An error in a coefficient changes one factor of each of its terms. So the resultant of exact
    /// representatives is right that far, which may be more than Euclid's algorithm keeps.
    pub(super) fn resultant(&self, a: &[Element], b: &[Element]) -> Result<Element> {
        let carried = self.euclid(a, b);
        let least = |g: &[Element]| -> Result<_> {
            let floors = g.iter().map(Element::floor).collect::<Result<Vec<_>>>()?;
            let error = g.iter().filter_map(|c| Some(c.error()?.value)).min();
            Ok((floors.into_iter().flatten().min().unwrap_or(0), error))
        };
        let (field, sides) = (self.field, [least(a)?, least(b)?]);
        let size = sides[0].0 * (b.len() as i64 - 1) + sides[1].0 * (a.len() as i64 - 1);
        let gap = sides.iter().filter_map(|&(floor, error)| Some(error? - floor)).min();
        let Some(bound) = gap.map(|gap| size + gap).filter(|_| a.len().min(b.len()) > 1) else {
            return carried;
        };
        if carried
            .as_ref()
            .is_ok_and(|found| found.error().is_none_or(|error| error.value >= bound))
        {
            return carried;
        }
        let center = |g: &[Element]| {
            let own = |c: &Element| {
                if c.is_exact() { Ok(c.clone()) } else { c.representative(c.held_form()) }
            };
            g.iter().map(own).collect::<Result<Vec<_>>>()
        };
        let (a, b, digits) =
            (center(a)?, center(b)?, ceiling_div(bound, field.e()).max(1) as usize);
        let found = field.evaluate(Some(digits), None, |at| at.euclid(&a, &b))?;
        found.plus_error(Uncertainty::of_value(bound))
    }

    /// Where the degree of a remainder is open, the rest is a norm, which takes no division by it.
    fn euclid(&self, a: &[Element], b: &[Element]) -> Result<Element> {
        let (mut a, mut b, mut factor) = (a.to_vec(), b.to_vec(), self.field.integer(1));
        let is_open = |g: &[Element]| !g[g.len() - 1].known_value("").is_ok_and(|v| v.is_some());
        loop {
            if a.is_empty() || b.is_empty() {
                return Ok(self.field.integer(0));
            }
            let (m, n) = (a.len() - 1, b.len() - 1);
            if m == 0 || n == 0 {
                let (base, exponent) = if m == 0 { (&a[0], n) } else { (&b[0], m) };
                return self.mul(&factor, &self.pow(base, &exponent.into())?);
            }
            match (is_open(&a), is_open(&b)) {
                (true, true) => return Err(a[m].undetermined("the degree of either polynomial")),
                (false, true) => {
                    let (monic, _) = self.monic(&a)?;
                    let [_, rest] = self.pseudo_divide(&b, &monic)?;
                    let [sums, _] = Modulo::new(self, &monic)?.traces_of_powers(&rest, m + 1)?;
                    let constant = self.with_power_sums(&sums)?.swap_remove(0);
                    let norm = if m % 2 == 0 { constant } else { constant.neg()? };
                    return self.mul(&self.mul(&factor, &self.pow(&a[m], &n.into())?)?, &norm);
                }
                (_, false) => {
                    let [_, rest] = self.divide(&a, &b)?;
                    let power = self.pow(&b[n], &(m + 1 - rest.len().max(1)).into())?;
                    factor =
                        self.mul(&factor, &if m * n % 2 == 0 { power } else { power.neg()? })?;
                    (a, b) = (b, rest);
                }
            }
        }
    }
}
