//! An extension as a tower, a step at a time: unramified where a factor needs a larger residue
//! field, and otherwise totally ramified.
//!
//! Every number carries its error, so each step holds for all input within its precision. The
//! working digits are doubled until the steps go through.

use dashu_int::{IBig, UBig};

use super::algebra::Algebra;
use super::{Images, Located};
use crate::arith::int::{self, natural_valuation};
use crate::arith::ring::{Modular, with_ring};
use crate::construct::{Construction, Eisenstein, Unramified};
use crate::error::{Error, Result, ensure, error};
use crate::field::{DEFAULT_DIGITS, Element, FactorOver, Field, PolynomialOver, Working};
use crate::number::bivariate::Bivariate;
use crate::number::polynomial::Polynomial;
use crate::number::valuation::Valuation;
use crate::runtime::interrupt::checkpoint;
use crate::runtime::limits;

/// Up to this degree a new field has its exact F.
const EXACT_DEGREE: usize = 128;
/// The largest f of a field, other than a cyclotomic one, whose residue field may grow: a root of H
/// is found in the larger one.
const MAX_RESIDUE_DEGREE: usize = 256;
/// The most products of coefficients in one ramified step.
const MAX_PRODUCTS: f64 = (1u64 << 32) as f64;

/// Adjoins a root of one of the factors of g, or else all its roots.
pub(super) fn adjoin(
    g: &PolynomialOver,
    factors: &[FactorOver],
    chosen: Option<usize>,
) -> Result<Field> {
    let range = chosen.map_or(0..factors.len(), |k| k..k + 1);
    factors[range.clone()].iter().try_for_each(|h| check_size(g.field(), h))?;
    let mut digits = 2 * DEFAULT_DIGITS;
    loop {
        let finest = |c: &[Element]| g.field().factors_towards(c, digits);
        let factors = g.asked(digits, finest)?.drain(range.clone()).collect::<Vec<_>>();
        let errors = factors.iter().flat_map(|h| h.coefficients()).filter_map(Element::error);
        let known = errors.map(|error| error.value / g.field().e()).min().unwrap_or(i64::MAX);
        let known = known.min(g.field().tower_digits(digits)? as i64);
        // Digits far beyond those of an inexact input serve only against the losses of the steps.
        let degree = factors.iter().map(FactorOver::degree).sum::<usize>() * g.field().degree();
        let is_limited = known + ((8 * degree + DEFAULT_DIGITS) as i64) < digits as i64 / 2;
        let (split, has_theta) = (chosen.is_none(), g.field().residue_degree() > 1);
        let plan = Plan { split, has_theta, digits, is_inexact: known < digits as i64 };
        match plan.attempt(g, factors) {
            Err(Error::Precision(_)) if is_limited => {
                let cause = "the digits of the input do not determine the extension";
                return Err(error!(Precision, "{cause}; more digits are needed"));
            }
            Err(Error::Precision(_)) => digits *= 2,
            found => return found,
        }
    }
}

/// Refuses a step that is over a limit, before any of it is done.
fn check_size(base: &Field, h: &FactorOver) -> Result<()> {
    let (n, d) = (limits::check_degree(base.degree() as u128 * h.degree() as u128)?, h.degree());
    base.check_digits(4 * n, 2 * DEFAULT_DIGITS as i64, "this extension")?;
    let products = base.e() as f64 * (h.e() as f64).powi(2) * base.degree() as f64 * h.f() as f64;
    ensure!(
        h.e() == 1 || products <= MAX_PRODUCTS,
        Limit,
        "an extension of degree {d} of this field takes {products:.1e} steps, over the limit of \
         {MAX_PRODUCTS:.1e}"
    );
    Ok(())
}

/// One try at the steps.
struct Plan {
    /// Whether all the roots are wanted.
    split: bool,
    /// Whether K has f > 1, so that its θ needs an image.
    has_theta: bool,
    digits: usize,
    /// Whether the input has fewer digits than that.
    is_inexact: bool,
}

/// A field, with K and perhaps a root in it. Each root and factor has its multiplicity in g.
struct Reached {
    field: Field,
    images: Images,
    root: Option<(usize, Element)>,
}

impl Plan {
    fn attempt(&self, g: &PolynomialOver, factors: Vec<FactorOver>) -> Result<Field> {
        let start = Reached { field: g.field().unnamed(), images: Images::Same, root: None };
        let Reached { field, images, root } = match self.is_inexact {
            true if factors.iter().any(|h| h.degree() > 1) => self.by_centers(start, &factors)?,
            _ => self.climb(start, factors.into_iter().map(|h| (h.multiplicity(), h)).collect())?,
        };
        let (times, root) = root.expect("a polynomial that has split has a root");
        field.as_extension(g, times, Located { images, root }.refined(g, times, 1)?)
    }

    /// Newton's identities would lose digits that the input cannot spare. So the steps are taken
    /// for exact representatives, and the true factors are then shown to have roots in the result.
    /// Those are as many, and as far apart, as the representatives', so they generate the same field.
    fn by_centers(&self, mut start: Reached, factors: &[FactorOver]) -> Result<Reached> {
        let (base, digits) = (start.field.clone(), self.digits);
        if base.tower().is_none() {
            let ground = unramified_field(base.prime(), theta_of(&base)?)?;
            let g = Working::to(&ground, digits).eisenstein_of(&base, None, digits)?;
            let (field, pi) = field_of(&g, digits)?;
            start = Reached { field, images: Images::Tower { theta: None, pi }, root: None };
        }
        let mut left = Vec::new();
        for h in factors {
            let moved =
                start.images.of_all(&Working::to(&start.field, digits), h.coefficients())?;
            let center = moved.iter().map(Element::lift).collect::<Result<Vec<_>>>()?;
            let found = start.field.factors_towards(&center, digits)?;
            ensure!(found.len() == 1, Precision, "the factor is not determined");
            left.extend(found.into_iter().map(|center| (h.multiplicity(), center)));
        }
        let Reached { field, images, root } = self.climb(start, left)?;
        let (at, mut root) = (Working::to(&field, digits), root.filter(|_| !self.split));
        for h in factors {
            let moved = images.of_all(&at, h.coefficients())?;
            if let Some((_, y)) = root.as_mut().filter(|_| !self.split) {
                let near = y.within(Valuation::new(digits as i64, 1))?;
                *y = at.root_near(&moved, &near, digits as i64 * field.e())?;
                continue;
            }
            let linear = field.factors_towards(&moved, digits)?;
            ensure!(linear.len() == h.degree(), Precision, "the roots are not determined");
            root = root.or(Some((h.multiplicity(), linear[0].coefficients()[0].neg()?)));
        }
        Ok(Reached { field, images, root })
    }

    /// Takes steps until one of the factors that are left has a root, or all have split.
    fn climb(&self, start: Reached, mut left: Vec<(usize, FactorOver)>) -> Result<Reached> {
        let (Reached { mut field, mut images, mut root }, digits) = (start, self.digits);
        loop {
            left.sort_by_key(|(_, h)| h.degree());
            if let (None, Some((times, h))) = (&root, left.first().filter(|(_, h)| h.degree() == 1))
            {
                root = Some((*times, h.coefficients()[0].neg()?.moved_to(&field)));
            }
            left.retain(|(_, h)| h.degree() > 1);
            left.truncate(if self.split { usize::MAX } else { usize::from(root.is_none()) });
            let Some((times, h)) = left.first() else { return Ok(Reached { field, images, root }) };
            let growth = left.iter().fold(UBig::ONE, |all, (_, h)| int::lcm(&all, &h.f().into()));
            let growth = limits::check_degree(growth.try_into().unwrap_or(u128::MAX))?;
            let (next, step, y) = match growth {
                1 => ramified(&field, h, digits)
                    .map(|(next, step, y)| (next, step, Some((*times, y))))?,
                _ => unramified(&field, growth, digits).map(|(next, step)| (next, step, None))?,
            };
            let at = Working::to(&next, digits);
            let moved =
                |(times, y): (usize, Element)| Ok((times, step.of_all(&at, &[y])?.remove(0)));
            root = root.map(moved).transpose()?.or(y);
            images = images.then(&at, &step, self.has_theta)?;
            let is_needed = self.split || root.is_none();
            for (times, h) in std::mem::take(&mut left).into_iter().filter(|_| is_needed) {
                let factors = next.factors_towards(&step.of_all(&at, h.coefficients())?, digits)?;
                left.extend(factors.into_iter().map(|h| (times, h)));
            }
            field = next;
        }
    }
}

/// The field with this θ and G.
fn built(p: &UBig, theta: Unramified, g: Bivariate) -> Result<Field> {
    let construction = Construction::new(p.clone()).unramified(theta);
    let tower = construction.eisenstein(Eisenstein::Polynomial(g)).build()?;
    let is_small = tower.is_exact() && tower.degree() <= EXACT_DEGREE;
    Field::from_tower(tower, (!is_small).then_some(DEFAULT_DIGITS))
}

/// Q_p(θ).
fn unramified_field(p: &UBig, theta: Unramified) -> Result<Field> {
    built(p, theta, Polynomial::from_integers([-IBig::from(p.clone()), IBig::ONE]).into())
}

fn theta_of(field: &Field) -> Result<Unramified> {
    Ok(match field.tower() {
        _ if field.residue_degree() == 1 => Unramified::Trivial,
        Some(tower) => tower.construction().unramified_choice().clone(),
        None => Unramified::Polynomial(field.unramified(1)?),
    })
}

/// An element of Q_p(θ), in a field with the same θ.
fn raised(field: &Field, a: &Element) -> Result<Element> {
    a.tower().and_then(|(rows, error)| field.tower_element(&rows, error))
}

fn all_raised(field: &Field, all: &[Element]) -> Result<Vec<Element>> {
    all.iter().map(|a| raised(field, a)).collect()
}

/// The field of an Eisenstein polynomial over Q_p(θ), and its root there.
///
/// Since v(G′(π)) < 1 + v(e), the first 2 + 2·v(e) digits of G single out that root near the π of
/// the field that they give.
fn field_of(g: &[Element], digits: usize) -> Result<(Field, Element)> {
    let (ground, e) = (g[0].field(), g.len() - 1);
    let (p, rows) = (ground.prime(), g.iter().map(Element::tower).collect::<Result<Vec<_>>>()?);
    let known = rows.iter().filter_map(|(_, error)| error.ceiling_in(1)).min();
    let kept = known.unwrap_or(i64::MAX).min(2 + 2 * natural_valuation(&e.into(), p) as i64);
    ensure!(kept >= 2, Precision, "too few digits of G are known");
    let rows = rows.iter().map(|(row, _)| row.coefficients().first().cloned().unwrap_or_default());
    let rows: Vec<_> = rows.collect();
    if known.is_none() && rows.iter().all(Polynomial::is_integral) {
        let field = built(p, theta_of(ground)?, Bivariate::new(rows))?;
        return field.pi().map(|pi| (field, pi));
    }
    let short = |row: &Polynomial| {
        let row = row.truncated(p, kept);
        with_ring!(p.pow(kept as usize), |ring| {
            Polynomial::integral(ring.lift_balanced(&ring.reduce_all(row.numerators())))
        })
    };
    let field = built(p, theta_of(ground)?, Bivariate::new(rows.iter().map(short).collect()))?;
    // Any root of G that Newton's iteration reaches from π will do.
    let near = field.pi()?.within(Valuation::new(kept, 1))?;
    let relative = digits as i64 * field.e();
    let root = Working::to(&field, digits).root_near(&all_raised(&field, g)?, &near, relative)?;
    Ok((field, root))
}

/// The unramified extension of this degree.
fn unramified(base: &Field, degree: usize, digits: usize) -> Result<(Field, Images)> {
    let (p, f) = (base.prime(), base.residue_degree());
    let order = base.tower().filter(|tower| tower.is_exact()).and_then(|tower| tower.root_order());
    ensure!(
        f <= MAX_RESIDUE_DEGREE || order.is_some(),
        Limit,
        "this extension enlarges a residue field of degree {f}, over the limit of {MAX_RESIDUE_DEGREE}"
    );
    limits::check_degree(base.degree() as u128 * degree as u128)?;
    let ground = unramified_field(p, Unramified::Degree(f * degree))
        .map_err(|error| error!(Limit, "the residue field of this extension: {}", error.cause()))?;
    let at = Working::to(&ground, digits);
    let theta = match order {
        _ if f == 1 => None,
        Some(order) => Some(root_of_unity(&ground, order)?.teichmuller(digits)?),
        None => {
            let h = at.unramified_of(base, digits)?;
            Some(at.root_near(&h, &ground.roots(&h, 1)?[0].0, digits as i64)?)
        }
    };
    let (field, pi) = field_of(&at.eisenstein_of(base, theta.as_ref(), digits)?, digits)?;
    let theta = theta.map(|theta| raised(&field, &theta)).transpose()?;
    Ok((field, Images::Tower { theta, pi }))
}

/// A residue of this order, which divides p^f − 1: the first such power of a polynomial in θ.
fn root_of_unity(ground: &Field, order: u64) -> Result<Element> {
    let p = ground.prime();
    let exponent = IBig::from((p.pow(ground.residue_degree()) - UBig::ONE) / order);
    let one = ground.exact(Polynomial::one());
    let is_proper = |d: &u64| order.is_multiple_of(*d);
    for count in 1u64.. {
        checkpoint();
        let places = std::iter::successors(Some(UBig::from(count)), |k| Some(k / p));
        let row = Polynomial::from_integers(places.take_while(|k| !k.is_zero()).map(|k| k % p));
        let shifted = Bivariate::new(vec![row.add(&Polynomial::variable())]);
        let candidate = ground.tower_element(&shifted, 1.into())?;
        if candidate.floor()? != Some(0) {
            continue;
        }
        let root = candidate.pow(&exponent)?;
        let is_not_one = |d: u64| Ok(root.pow(&d.into())?.sub(&one)?.floor()? == Some(0));
        let checks = (1..order).filter(is_proper).map(is_not_one).collect::<Result<Vec<_>>>()?;
        if !checks.contains(&false) {
            return Ok(root);
        }
    }
    unreachable!("the multiplicative group is cyclic")
}

/// The extension by a root y of a factor with f = 1, and y in it.
///
/// The frame gives a uniformizer Π as a polynomial in y. The traces of its powers down to Q_p(θ)
/// give its Eisenstein polynomial, and those of π·Π^i and y·Π^i give π and y as polynomials in Π.
fn ramified(base: &Field, h: &FactorOver, digits: usize) -> Result<(Field, Images, Element)> {
    check_size(base, h)?;
    let (p, e) = (base.prime(), base.ramification_index() * h.degree());
    let ground = unramified_field(p, theta_of(base)?)?;
    let (at, below) = (Working::to(base, digits), Working::to(&ground, digits));
    let g = below.eisenstein_of(base, None, digits)?;
    let (upper, lower) = (Algebra::new(&at, h.coefficients())?, Algebra::new(&below, &g)?);
    let down = |a: &Element| {
        let (rows, error) = at.rows(a)?;
        let row = |row| below.at_theta(row, None, Valuation::INFINITY);
        lower
            .trace(&rows.coefficients().iter().map(row).collect::<Result<Vec<_>>>()?)?
            .within(error)
    };
    let uniformizer = h.uniformizer()?;
    let (pi, y) = (base.pi()?, [at.integer(0), at.integer(1)]);
    // A product by a Π with denominators loses digits, so then each power takes few of them.
    let floors = uniformizer.iter().chain(h.coefficients()).map(Element::floor);
    let is_lossless = floors.collect::<Result<Vec<_>>>()?.into_iter().flatten().all(|v| v >= 0);
    let (mut powers, mut traces) =
        (vec![vec![at.integer(1)], uniformizer], [const { Vec::new() }; 3]);
    for i in 0..=e {
        if i > 1 {
            let half = if is_lossless { 1 } else { i / 2 };
            powers.push(upper.mul(&powers[i - half], &powers[half])?);
            if is_lossless && i > 2 {
                powers[i - 1] = Vec::new();
            }
        }
        let trace = upper.trace(&powers[i])?;
        traces[0].push(down(&trace)?);
        traces[1].push(down(&at.mul(&trace, &pi)?)?);
        traces[2].push(down(&upper.trace(&upper.mul(&powers[i], &y)?)?)?);
    }
    let g = below.with_power_sums(&traces[0])?;
    let (field, root) = field_of(&g, digits)?;
    let above = Working::to(&field, digits);
    let value = |a: &[Element]| above.horner(&all_raised(&field, a)?, &root);
    let slope = value(&below.derivative(&g)?)?;
    let located = |traces: &[Element]| above.div(&value(&below.numerator(&g, traces)?)?, &slope);
    let (pi, y) = (located(&traces[1])?, located(&traces[2])?);
    Ok((field.clone(), Images::Tower { theta: None, pi }, y))
}
