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

/// Above this degree of a factor that is left, the field is tested for being Galois before that
/// factor is split again.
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

/// A factor that has yet to split.
struct Left {
    factor: FactorOver,
    /// Its multiplicity in g.
    times: usize,
    /// The number of the factor over K that it divides.
    origin: usize,
}

fn all_left(factors: Vec<(usize, FactorOver)>) -> Vec<Left> {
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
    fn climb(&self, mut inclusion: Embedding, mut left: Vec<Left>) -> Result<Reached> {
        let (mut root, digits, mut has_root) = (None, self.digits, vec![false; left.len()]);
        loop {
            let field = inclusion.target().clone();
            left.sort_by_key(|own| own.factor.degree());
            for own in left.iter().filter(|own| own.factor.degree() == 1) {
                has_root[own.origin] = true;
                root = root
                    .or(Some((own.times, own.factor.coefficients()[0].neg()?.moved_to(&field))));
            }
            left.retain(|own| own.factor.degree() > 1);
            left.truncate(if self.split { usize::MAX } else { usize::from(root.is_none()) });
            let Some(first) = left.first() else { return Ok(Reached { inclusion, root }) };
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
            inclusion = step.after(&inclusion)?;

            // An unramified factor has split by now, and so has a quadratic one that has a root.
            let has_split = |k: usize, h: &FactorOver| match &y {
                Some(_) => k == 0 && h.degree() == 2,
                None => h.ramification_index() == 1,
            };
            has_root[first.origin] |= y.is_some();
            let mut open = Vec::new();
            for (k, own) in std::mem::take(&mut left).into_iter().enumerate() {
                if !has_split(k, &own.factor) {
                    open.push(own);
                    continue;
                }
                has_root[own.origin] = true;
                if root.is_none() {
                    let found =
                        next.first_root(&step.images(&at, own.factor.coefficients())?, digits)?;
                    root = found.map(|y| (own.times, y));
                }
            }
            let base = inclusion.source();
            let is_done = match self.split {
                false => root.is_some(),
                true => {
                    base.e() == 1
                        && open.iter().all(|own| has_root[own.origin])
                        && open.iter().any(|own| own.factor.degree() > WORTH_A_TEST)
                        && next.is_galois_over_unramified(base.residue_degree())?
                }
            };
            if is_done {
                return Ok(Reached { inclusion, root });
            }
            let all: Vec<_> =
                open.iter().flat_map(|own| own.factor.coefficients()).cloned().collect();
            let all = step.images(&at, &all)?;
            let mut moved = &all[..];
            for Left { factor, times, origin } in open {
                let factors = next.factors_towards(
                    moved.split_off(..=factor.degree()).unwrap_or_default(),
                    digits,
                )?;
                left.extend(factors.into_iter().map(|factor| Left { factor, times, origin }));
            }
        }
    }
}
