//! An extension as a tower, a step at a time: unramified where a factor needs a larger residue
//! field, and otherwise totally ramified.
//!
//! Every number carries its error, so each step holds for all input within its precision. The
//! working digits are doubled until the steps go through.

use dashu_int::UBig;

use super::{Extension, step};
use crate::arith::int;
use crate::error::{Error, Result, ensure, error};
use crate::field::{
    Attempt, DEFAULT_DIGITS, Element, Embedding, FactorOver, Field, Form, PolynomialOver, Working,
    refine,
};
use crate::number::valuation::Valuation;
use crate::runtime::limits;

/// Above this total degree of what has yet to split, a field is first tested for being Galois.
const WORTH_A_TEST: usize = 16;

/// Adjoins a root of one of the factors of g, or else all its roots.
pub(super) fn adjoin(
    g: &PolynomialOver,
    factors: &[FactorOver],
    chosen: Option<usize>,
) -> Result<Field> {
    let (base, range) = (g.field(), chosen.map_or(0..factors.len(), |k| k..k + 1));
    factors[range.clone()].iter().try_for_each(|h| step::check_size(base, h))?;
    refine(2 * DEFAULT_DIGITS, |digits| {
        let factors = g
            .answer(digits, |c| base.factors_towards(c, digits))?
            .drain(range.clone())
            .collect::<Vec<_>>();
        let errors = factors.iter().flat_map(|h| h.coefficients()).filter_map(Element::error);
        let known = errors.map(|error| error.value / base.e()).min().unwrap_or(i64::MAX);
        let known = known.min(base.tower_digits(digits)? as i64);
        // Digits far beyond those of an inexact input serve only against the losses of the steps.
        let degree = factors.iter().map(FactorOver::degree).sum::<usize>() * base.degree();
        let is_limited = known + ((8 * degree + DEFAULT_DIGITS) as i64) < digits as i64 / 2;
        let plan = Plan { split: chosen.is_none(), digits };
        match plan.attempt(g, factors, known < digits as i64) {
            Err(Error::Precision(_)) if is_limited => Err(
                error!(Precision => MoreDigits, "the digits of the input do not determine the extension"),
            ),
            found => Attempt::of(found),
        }
    })
}

/// One try at the steps.
struct Plan {
    /// Whether all the roots are wanted.
    split: bool,
    digits: usize,
}

/// A field with K in it, and perhaps a root with its multiplicity in g.
struct Reached {
    inclusion: Embedding,
    root: Option<(usize, Element)>,
}

/// A factor that has yet to split: an irreducible one, or the coefficients of any.
struct Left<T> {
    factor: T,
    /// Its multiplicity in g.
    times: usize,
    /// The number of the factor over K that it divides.
    origin: usize,
}

impl<T> Left<T> {
    fn with<U>(&self, factor: U) -> Left<U> {
        Left { factor, times: self.times, origin: self.origin }
    }
}

fn all_left(factors: Vec<(usize, FactorOver)>) -> Vec<Left<FactorOver>> {
    factors
        .into_iter()
        .enumerate()
        .map(|(origin, (times, factor))| Left { factor, times, origin })
        .collect()
}

impl Plan {
    fn attempt(
        &self,
        g: &PolynomialOver,
        factors: Vec<FactorOver>,
        is_inexact: bool,
    ) -> Result<Field> {
        let start = Embedding::identity(g.field(), &g.field().unnamed());
        let Reached { inclusion, root } = match is_inexact && factors.iter().any(|h| h.degree() > 1)
        {
            true => self.by_centers(start, &factors)?,
            false => self.climb(
                start,
                all_left(factors.into_iter().map(|h| (h.multiplicity(), h)).collect()),
            )?,
        };
        let (times, root) = root.expect("a polynomial that has split has a root");
        let extension =
            Extension { is_split: self.split, ..Extension::new(g, times, &inclusion, root) };
        Ok(extension.certified()?.into_field())
    }

    /// Newton's identities would lose digits that the input cannot spare. So the steps are taken
    /// for exact representatives, and the true factors are then shown to have roots in the result.
    /// Those are as many, and as far apart, as the representatives', so they generate the same field.
    fn by_centers(&self, mut start: Embedding, factors: &[FactorOver]) -> Result<Reached> {
        if start.source().exact_eisenstein().is_none() {
            start = step::constructed(start.source())?;
        }
        let (digits, mut left) = (self.digits, Vec::new());
        for h in factors {
            let moved = start.images(&Working::to(start.target(), digits), h.coefficients())?;
            let center = |c: &Element| {
                if c.is_exact() { Ok(c.clone()) } else { c.representative(Form::Tower) }
            };
            let found = start
                .target()
                .factors_towards(&moved.iter().map(center).collect::<Result<Vec<_>>>()?, digits)?;
            ensure!(found.len() == 1, Precision, "the factor is not determined");
            left.extend(found.into_iter().map(|center| (h.multiplicity(), center)));
        }
        let Reached { inclusion, root } = self.climb(start, all_left(left))?;
        let field = inclusion.target();
        let (at, mut root) = (Working::to(field, digits), root.filter(|_| !self.split));
        for h in factors {
            let moved = inclusion.images(&at, h.coefficients())?;
            if let Some((_, y)) = root.as_mut().filter(|_| !self.split) {
                let near = y.within(Valuation::new(digits as i64, 1))?;
                *y = at.root_near(&moved, &near, digits as i64 * field.e())?;
                continue;
            }
            let linear = field.factors_towards(&moved, digits)?;
            ensure!(linear.len() == h.degree(), Precision, "the roots are not determined");
            root = root.or(Some((h.multiplicity(), linear[0].coefficients()[0].neg()?)));
        }
        Ok(Reached { inclusion, root })
    }

    /// Takes steps until one of the factors that are left has a root, or all have split.
    ///
    /// After a step only as much is factored again as gives the next one. The rest waits, and most
    /// of it is never needed: a Galois field that has a root of a factor over K has all of them.
    fn climb(&self, mut inclusion: Embedding, mut left: Vec<Left<FactorOver>>) -> Result<Reached> {
        let (mut root, digits, mut has_root) = (None, self.digits, vec![false; left.len()]);
        let mut waiting: Vec<Left<Vec<Element>>> = Vec::new();
        let mut is_tested = true;
        loop {
            let (base, field) = (inclusion.source(), inclusion.target().clone());
            left.sort_by_key(|own| own.factor.degree());
            for own in left.iter().filter(|own| own.factor.degree() == 1) {
                has_root[own.origin] = true;
                root = root
                    .or(Some((own.times, own.factor.coefficients()[0].neg()?.moved_to(&field))));
            }
            left.retain(|own| own.factor.degree() > 1);
            if !self.split {
                if root.is_some() {
                    return Ok(Reached { inclusion, root });
                }
                left.truncate(1);
            }
            let Some(first) = left.first() else {
                let open: usize = waiting.iter().map(|own| own.factor.len() - 1).sum();
                let is_worth_it = !is_tested && base.e() == 1 && open > WORTH_A_TEST;
                if is_worth_it && !has_root.contains(&false) {
                    is_tested = true;
                    if field.is_galois_over_unramified(base.residue_degree())? {
                        waiting.clear();
                    }
                }
                // The largest is the likeliest not to have split.
                waiting.sort_by_key(|own| (!has_root[own.origin], own.factor.len()));
                let Some(next) = waiting.pop() else { return Ok(Reached { inclusion, root }) };
                let factors = field.factors_towards(&next.factor, digits)?;
                left.extend(factors.into_iter().map(|factor| next.with(factor)));
                continue;
            };
            let growth = left
                .iter()
                .fold(UBig::ONE, |all, own| int::lcm(&all, &own.factor.residue_degree().into()));
            let growth = limits::check_degree(growth.try_into().unwrap_or(u128::MAX))?;
            let (step, y) = match growth {
                1 => step::ramified(&field, &first.factor, digits)
                    .map(|(step, y)| (step, Some(y)))?,
                _ => (step::unramified(&field, growth)?, None),
            };
            let (next, at) = (step.target(), Working::to(step.target(), digits));
            let moved = |(times, y): (usize, Element)| step.image(&at, &y).map(|y| (times, y));
            root = root.map(moved).transpose()?.or(y.clone().map(|y| (first.times, y)));
            (inclusion, is_tested) = (step.after(&inclusion)?, false);

            // An unramified factor has split by now, and so has a quadratic one that has a root.
            let has_split = |k: usize, h: &FactorOver| match &y {
                Some(_) => k == 0 && h.degree() == 2,
                None => h.ramification_index() == 1,
            };
            has_root[first.origin] |= y.is_some();
            for (k, own) in std::mem::take(&mut left).into_iter().enumerate() {
                if !has_split(k, &own.factor) {
                    waiting.push(own.with(own.factor.coefficients().to_vec()));
                    continue;
                }
                has_root[own.origin] = true;
                if root.is_none() {
                    let found =
                        next.first_root(&step.images(&at, own.factor.coefficients())?, digits)?;
                    root = found.map(|y| (own.times, y));
                }
            }
            if !self.split && root.is_some() {
                return Ok(Reached { inclusion, root });
            }
            let all: Vec<_> = waiting.iter().flat_map(|own| &own.factor).cloned().collect();
            let mut moved = step.images(&at, &all)?.into_iter();
            for own in &mut waiting {
                own.factor = moved.by_ref().take(own.factor.len()).collect();
            }
        }
    }
}
