//! Exact elements: rational polynomials in x, or in θ and π.
//!
//! An operation gives `None` where it needs a relation that is not exact, or is over its budget.

use std::borrow::Cow;

use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use crate::arith::int::{self, log2_norm};
use crate::arith::poly::quotient::{Quotient, flatten};
use crate::arith::poly::{self};
use crate::arith::ring::integers::Integers;
use crate::error::Result;
use crate::field::{Field, Form};
use crate::number::bivariate::Bivariate;
use crate::number::exact;
use crate::number::polynomial::Polynomial;
use crate::runtime::cached::Cached;
use crate::runtime::limits;

#[derive(Clone)]
pub(in crate::field) enum Exact {
    /// Of degree below n or, in the field of a factor, below that of the factor's multiple.
    X(Polynomial),
    /// At most e rows of degree below f.
    Tower(Bivariate),
}

/// The most bits that an exact result may have, counting a word or more for each coefficient.
#[derive(Clone, Copy)]
pub(in crate::field) struct Budget(pub(in crate::field) f64);

impl Budget {
    pub(in crate::field) const UNLIMITED: Self = Self(f64::INFINITY);

    pub(in crate::field) fn allows(self, length: usize, bits: f64) -> bool {
        length as f64 * bits.max(64.0) <= self.0
    }
}

#[derive(Default)]
pub(in crate::field) struct Caches {
    /// Z\[t\]/(H).
    unramified: Cached<Quotient<Integers>>,
    /// That ring modulo G.
    ramified: Cached<Quotient<Quotient<Integers>>>,
}

impl Exact {
    pub(in crate::field) fn form(&self) -> Form {
        match self {
            Self::X(_) => Form::X,
            Self::Tower(_) => Form::Tower,
        }
    }

    fn rows(&self) -> &[Polynomial] {
        match self {
            Self::X(a) => std::slice::from_ref(a),
            Self::Tower(a) => a.coefficients(),
        }
    }

    /// The rational number, if it is written as one.
    pub(in crate::field) fn constant(&self) -> Option<RBig> {
        match self.rows() {
            [] => Some(RBig::ZERO),
            [row] if row.len() <= 1 => Some(row.coefficient(0)),
            _ => None,
        }
    }

    /// The count of its coefficients, and the bits of the largest.
    pub(in crate::field) fn size(&self) -> (usize, f64) {
        let bits = self.rows().iter().map(Polynomial::bits).max().unwrap_or(0);
        (self.rows().iter().map(Polynomial::len).sum(), bits as f64)
    }

    pub(in crate::field) fn map(&self, change: impl Fn(&Polynomial) -> Polynomial) -> Self {
        match self {
            Self::X(a) => Self::X(change(a)),
            Self::Tower(a) => {
                Self::Tower(Bivariate::new(a.coefficients().iter().map(change).collect()))
            }
        }
    }

    /// a + b or a − b, for two of one form.
    pub(in crate::field) fn sum(&self, other: &Self, subtract: bool) -> Result<Self> {
        let (a, b, zero) = (self.rows(), other.rows(), Polynomial::default());
        let row = |j: usize| {
            let (a, b) = (a.get(j).unwrap_or(&zero), b.get(j).unwrap_or(&zero));
            if subtract { a.try_sub(b) } else { a.try_add(b) }
        };
        Ok(match self {
            Self::X(_) => Self::X(row(0)?),
            Self::Tower(_) => Self::Tower(Bivariate::new(
                (0..a.len().max(b.len())).map(row).collect::<Result<_>>()?,
            )),
        })
    }
}

/// c·t^i·π^j.
pub(in crate::field) fn monomial(c: RBig, i: usize, j: usize) -> Bivariate {
    let mut rows = vec![Polynomial::default(); j];
    rows.push(Polynomial::monomial(c, i));
    Bivariate::new(rows)
}

/// c, i and j, if a is c·t^i·π^j.
pub(in crate::field) fn as_monomial(a: &Bivariate) -> Option<(RBig, usize, usize)> {
    let (last, lower) = a.coefficients().split_last()?;
    let i = last.degree()?;
    let is_single =
        lower.iter().all(Polynomial::is_zero) && last.numerators()[..i].iter().all(IBig::is_zero);
    is_single.then(|| (last.coefficient(i), i, lower.len()))
}

/// The rows over their common denominator, and that denominator.
pub(in crate::field) fn cleared(a: &Bivariate) -> (Vec<Vec<IBig>>, UBig) {
    let rows = a.coefficients();
    let below = rows.iter().fold(UBig::ONE, |below, row| int::lcm(&below, row.denominator()));
    let numerators = |row: &Polynomial| match &below / row.denominator() {
        factor if factor.is_one() => row.numerators().to_vec(),
        factor => poly::scale(&Integers, row.numerators(), factor.as_ibig()),
    };
    (rows.iter().map(numerators).collect(), below)
}

fn longest_row(a: &Bivariate) -> usize {
    a.coefficients().iter().map(Polynomial::len).max().unwrap_or(0)
}

/// A bound on log2 of the roots of a monic polynomial whose coefficients have these bits (Fujiwara).
/// Each place by which a remainder moves a coefficient multiplies it by about that.
pub(in crate::field) fn growth(bits: impl DoubleEndedIterator<Item = f64>) -> f64 {
    let root =
        bits.rev().zip(0..).skip(1).map(|(bits, gap)| bits / f64::from(gap)).fold(0.0, f64::max);
    if root > 0.0 { root + 1.0 } else { 0.0 }
}

pub(in crate::field) fn coefficient_bits(a: &Polynomial) -> impl DoubleEndedIterator<Item = f64> {
    a.numerators().iter().map(|c| int::bits(c) as f64)
}

impl Field {
    /// The exact element that a polynomial in y of any degree gives.
    pub(in crate::field) fn reduced_in_y(&self, a: Polynomial) -> Result<Option<Polynomial>> {
        Ok(match self.exact_modulus() {
            Some(modulus) => Some(self.in_x(exact::divide(&a, modulus)?.1, 0)),
            None => (a.len() <= self.degree()).then(|| self.in_x(a, 0)),
        })
    }

    /// a·b, for two of one form.
    pub(in crate::field) fn exact_product(
        &self,
        a: &Exact,
        b: &Exact,
        budget: Budget,
    ) -> Result<Option<Exact>> {
        let bits = a.size().1 + b.size().1;
        let (a, b) = match (a, b) {
            (Exact::X(a), Exact::X(b)) => {
                let length = (a.len() + b.len()).saturating_sub(1);
                let is_known = length <= self.degree() || self.exact_modulus().is_some();
                let over = length.saturating_sub(self.degree()) as f64;
                let grown = || {
                    if over > 0.0 {
                        over * growth(coefficient_bits(self.polynomial()))
                    } else {
                        0.0
                    }
                };
                if !is_known || (budget.0.is_finite() && !budget.allows(length, bits + grown())) {
                    return Ok(None);
                }
                return Ok(self.reduced_in_y(self.in_y(a).mul(&self.in_y(b))?)?.map(Exact::X));
            }
            (Exact::Tower(a), Exact::Tower(b)) => (a, b),
            _ => unreachable!("the operands were brought to one form"),
        };
        for (single, other) in [(a, b), (b, a)] {
            let Some((c, i, j)) = as_monomial(single) else { continue };
            let moved = |row: &Polynomial| match row.is_zero() {
                true => Ok(Polynomial::default()),
                false => {
                    let numerators = [&vec![IBig::ZERO; i], row.numerators()].concat();
                    Polynomial::over(numerators, row.denominator().clone()).try_scale(&c)
                }
            };
            let rows = std::iter::repeat_n(Ok(Polynomial::default()), j);
            let rows = rows.chain(other.coefficients().iter().map(moved)).collect::<Result<_>>()?;
            return Ok(self.reduced_rows(Bivariate::new(rows), budget)?.map(Exact::Tower));
        }
        let stride = (longest_row(a) + longest_row(b)).max(2) - 1;
        let rows = (a.coefficients().len() + b.coefficients().len()).max(2) - 1;
        if !budget
            .allows(stride.min(self.residue_degree()) * rows.min(self.ramification_index()), bits)
        {
            return Ok(None);
        }
        let [(left, left_below), (right, right_below)] = [a, b].map(cleared);
        let [left, right] = [left, right].map(|rows| Polynomial::integral(flatten(&rows, stride)));
        let (product, below) = (left.mul(&right)?, left_below * right_below);
        let row = |row: &[IBig]| Polynomial::over(row.to_vec(), below.clone());
        let rows = Bivariate::new(product.numerators().chunks(stride).map(row).collect());
        Ok(self.reduced_rows(rows, budget)?.map(Exact::Tower))
    }

    /// The exact element that a polynomial in t and π of any degrees gives.
    pub(in crate::field) fn reduced_rows(
        &self,
        a: Bivariate,
        budget: Budget,
    ) -> Result<Option<Bivariate>> {
        let (e, f) = (self.ramification_index(), self.residue_degree());
        let (rows, longest) = (a.coefficients().len(), longest_row(&a));
        if rows <= e && longest <= f {
            return Ok(Some(a));
        }
        let g = self.exact_eisenstein().filter(|_| rows > e);
        let mixes = g.is_some_and(Bivariate::involves_t);
        if (rows > e && g.is_none()) || (!self.has_exact_unramified() && (mixes || longest > f)) {
            return Ok(None);
        }
        let inner = self.model.relations.unramified.get_or_try(|| {
            self.unramified(1).map(|h| Quotient::new(&Integers, h.numerators().to_vec()))
        })?;
        let order = self.cyclotomic_order();
        let by_theta = match order {
            Some(_) => 0.0,
            None => growth(inner.modulus().iter().map(|c| int::bits(c) as f64)),
        };
        let by_pi = g.map_or(0.0, |g| {
            let size = |c: &Polynomial| match c.degree() {
                Some(degree) => log2_norm(c.numerators()) + degree as f64 * by_theta,
                None => 0.0,
            };
            growth(g.coefficients().iter().map(size))
        });
        let bits = Exact::Tower(a.clone()).size().1
            + longest.saturating_sub(f) as f64 * by_theta
            + rows.saturating_sub(e) as f64 * by_pi;
        let length = rows.min(e) * if mixes { f } else { longest.min(f) };
        // Reducing a monomial takes no product, so only its growth counts.
        let is_quick = as_monomial(&a).is_some() && rows <= e && bits <= 128.0;
        if !is_quick && !budget.allows(length, bits) {
            return Ok(None);
        }
        limits::check_polynomial(length / 4 + 1, bits, "an exact product")?;
        let (mut rows, below) = cleared(&a);
        for row in rows.iter_mut().filter(|row| row.len() > f) {
            if let Some(order) =
                order.map(|order| order as usize).filter(|&order| order < row.len())
            {
                for period in row.split_off(order).chunks(order) {
                    poly::add_assign(&Integers, row, period);
                }
            }
            *row = inner.reduce(poly::trimmed(std::mem::take(row)));
        }
        if let Some(g) = g {
            let modulus =
                || g.coefficients().iter().map(|c| inner.reduce(c.numerators().to_vec())).collect();
            rows = self
                .model
                .relations
                .ramified
                .get_or_init(|| Quotient::new(inner, modulus()))
                .reduce(rows);
        }
        Ok(Some(Bivariate::new(
            rows.into_iter().map(|row| Polynomial::over(row, below.clone())).collect(),
        )))
    }

    /// 1/a, for an a that is not zero.
    pub(in crate::field) fn exact_inverse(
        &self,
        a: &Exact,
        budget: Budget,
    ) -> Result<Option<Exact>> {
        if let Some(c) = a.constant() {
            return Ok(Some(Exact::X(Polynomial::constant(RBig::ONE / c))));
        }
        // Each coefficient of an inverse modulo m is a determinant of twice its degree.
        let fits = |a: &Polynomial, m: &Polynomial| {
            budget.allows(m.len(), (m.len() * a.bits() + a.len() * m.bits()) as f64 * 16.0)
        };
        let rows = match a {
            Exact::X(a) => {
                let (a, Some(modulus)) = (self.in_y(a), self.exact_modulus()) else {
                    return Ok(None);
                };
                if !fits(&a, modulus) {
                    return Ok(None);
                }
                let modulus = match self.factor_source() {
                    // The root is not one of a, so it is one of what a leaves of the multiple.
                    Some(_) => {
                        let [_, _, coprime] = exact::gcd_with_cofactors(&a, modulus)?;
                        Cow::Owned(coprime)
                    }
                    None => Cow::Borrowed(modulus),
                };
                let inverse = exact::inverse(&exact::divide(&a, &modulus)?.1, &modulus)?;
                return Ok(Some(Exact::X(self.in_x(inverse, 0))));
            }
            Exact::Tower(rows) => rows,
        };
        let Some(g) = self.exact_eisenstein() else { return Ok(None) };
        if let (Some((c, i, 0)), Some(order)) = (as_monomial(rows), self.cyclotomic_order()) {
            let power = monomial(RBig::ONE / c, order as usize - i, 0);
            return Ok(self.reduced_rows(power, budget)?.map(Exact::Tower));
        }
        let in_pi = |z: &Bivariate| {
            Polynomial::from_rationals(z.coefficients().iter().map(|c| c.coefficient(0)))
        };
        Ok(match rows.coefficients() {
            [row] if self.has_exact_unramified() => {
                let h = self.unramified(1)?;
                let inverse = fits(row, &h).then(|| exact::inverse(row, &h)).transpose()?;
                inverse.map(|row| Exact::Tower(Bivariate::new(vec![row])))
            }
            _ if !rows.involves_t() && !g.involves_t() => {
                let (a, g) = (in_pi(rows)?, in_pi(g)?);
                let inverse = fits(&a, &g).then(|| exact::inverse(&a, &g)).transpose()?;
                inverse.map(|a| Exact::Tower(a.into()))
            }
            _ => None,
        })
    }

    /// The value, or `None` for zero.
    pub(in crate::field) fn exact_value(&self, a: &Exact) -> Result<Option<i64>> {
        let (p, e) = (self.prime(), self.e());
        let a = match a {
            Exact::X(a) if a.len() > 1 => self.in_y(a),
            _ => {
                let value = |(row, j): (&Polynomial, i64)| Some(row.content_valuation(p)? * e + j);
                return Ok(a.rows().iter().zip(0..).filter_map(value).min());
            }
        };
        if a.len() <= self.degree() {
            return Ok(self.tables()?.value(&a));
        }
        // In the field of a factor, the root is a root of exactly one of two coprime parts of the
        // multiple. If a is not seen to be small, or the part that a lacks is not, that settles it.
        let (content, mut others) = (a.content_valuation(p).unwrap_or(0), None);
        let value_to = |a: &Polynomial, digits: i64| -> Result<Option<i64>> {
            let reach = a.content_valuation(p).unwrap_or(0) + digits;
            Ok(self.approximate_in_y(a, reach)?.center_value().filter(|&value| value < reach * e))
        };
        for digits in (3..).map(|k| 1 << k) {
            if let Some(value) = value_to(&a, digits)? {
                return Ok(Some(value));
            }
            if others.is_none() {
                let multiple = self.exact_modulus().expect("only a factor has long elements");
                let [_, _, rest] = exact::gcd_with_cofactors(&a, multiple)?;
                others = Some(rest);
            }
            if others.as_ref().map(|rest| value_to(rest, digits)).transpose()?.flatten().is_some() {
                break;
            }
            self.check_digits(self.degree(), digits + content.abs(), "this valuation")?;
        }
        Ok(None)
    }
}
