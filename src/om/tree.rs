//! The tree of branches: each is split by a Newton polygon and the factors of its residual
//! polynomials, until one irreducible factor is left on it.

use std::sync::Arc;

use super::chain::{Chain, Modulo, Slope};
use super::input::{Doubt, Ground, Input, Setback, with_digits};
use super::polygon::{self, Point, Step};
use crate::arith::finite::extension::Residue;
use crate::arith::finite::factor::{self, FiniteField};
use crate::arith::int::{ceiling_div, log2};
use crate::arith::poly;
use crate::arith::poly::radix::Radix;
use crate::arith::ring::{Modular, with_ring};
use crate::error::{Error, Result};
use crate::local::Digits;
use crate::local::frame::Frame;
use crate::number::polynomial::Polynomial;
use crate::number::valuation::Valuation;
use crate::runtime::interrupt::checkpoint;

/// Plain refinements in a row before Newton's step, which costs several, is tried.
const PATIENCE: usize = 3;

/// Why the tree was not finished.
pub(crate) enum Stop {
    /// The error term of this degree hides a decision. The second field says what is known anyway.
    Undetermined(usize, Option<String>),
    /// g is rational and has repeated factors: these are its squarefree parts.
    Repeated(Vec<(Polynomial, usize)>),
    Failed(Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

/// The roots of g at which the key has a value above `cut`. Values are in the unit of the chain.
#[derive(Clone)]
pub(crate) struct Branch<K = Polynomial> {
    pub(super) chain: Arc<Chain<K>>,
    pub(super) key: K,
    /// The number of those roots, over the degree of the key. At 1, they are one irreducible factor.
    pub(super) length: usize,
    pub(super) cut: i64,
    /// The value of the coefficient of key^length in g.
    pub(super) height: i64,
    /// A lower bound on the value of y, and the doubt there. The root of the tree has none.
    pub(super) origin: Option<(Valuation, Doubt)>,
    digits: usize,
    /// The refinements since this branch last split, and its cut at that time.
    streak: (usize, i64),
}

pub(crate) struct Tree<K> {
    pub(crate) leaves: Vec<Branch<K>>,
    pub(super) steps: Vec<Step<K>>,
    /// The valuation of the product of the resultants of all pairs of factors.
    pub(super) resultants: u64,
}

/// The polygon of a branch. A first side of length 1 is one factor whatever its slope, so its left
/// end need not be known.
struct Survey {
    points: Vec<Point>,
    /// The right end of such a side.
    lone: Option<Point>,
    /// The ends and the residual polynomial of each other side.
    sides: Vec<(Point, Point, Vec<Residue>)>,
}

impl<K: Clone> Branch<K> {
    pub(crate) fn frame(&self) -> &Frame<K> {
        &self.chain.frame
    }

    pub(super) fn with_key(&self, key: K) -> Self {
        Self { key, ..self.clone() }
    }

    /// `None` if these digits do not decide the polygon.
    fn survey<R: Digits<Key = K>>(&self, g: &K, at: &Modulo<R>) -> Option<Survey> {
        let m = self.chain.frame.degree();
        let mut blocks = at.ring.expansion(g, &self.key, self.length + 1);
        at.expander.expand(&mut blocks);
        let point = |(j, block)| Some((j, at.value(block)?));
        let points: Vec<Point> = blocks.chunks(m).enumerate().filter_map(point).collect();
        // The hull falls, so the unknown points right of a known one lie above it.
        let mut hull = polygon::lower_hull(&points);
        match hull[..] {
            [(0, _), (1, _), ..] => drop(hull.remove(0)),
            [(0, _), ..] => {}
            [a @ (1, _), b, ..] if polygon::is_steeper(((0, at.horizon()), a), (a, b)) => {}
            _ => return None,
        }
        let side = |ends: &[Point]| {
            let (start, end, slope) = (ends[0], ends[1], polygon::slope(ends[0], ends[1]));
            let length = (end.0 - start.0) / slope.e + 1;
            (start, end, at.residual(&blocks[start.0 * m..], start.1, slope, length))
        };
        let (lone, sides) = (hull.first().copied().filter(|a| a.0 == 1), hull.windows(2).map(side));
        Some(Survey { points, lone, sides: sides.collect() })
    }

    /// A key for the roots with this slope and residual factor, with no digit that it does not need.
    fn representative<I: Input<Key = K>>(
        &self,
        input: &I,
        slope: Slope,
        psi: &[Residue],
    ) -> Result<K> {
        let digits = ((psi.len() as i64 - 1) * slope.h / self.chain.unit) as usize + 1;
        with_digits!(input, digits, |ring| {
            let mut key = Modulo::new(&ring, digits, &self.chain).representative(slope, psi);
            Radix::new(&ring, ring.image(&self.key), key.len()).contract(&mut key);
            Ok(ring.key(&key, digits))
        })
    }

    /// The part of this branch that has this slope and factor. `line` is the side's height at 0.
    fn child<I: Input<Key = K>>(
        &self,
        input: &I,
        (slope, line, origin): (Slope, i64, (Valuation, Doubt)),
        (psi, length): &(Vec<Residue>, usize),
    ) -> Result<Self> {
        let growth = slope.e * (psi.len() - 1);
        let chain = match growth {
            1 => self.chain.clone(),
            _ => self.chain.extended(self.key.clone(), slope, psi),
        };
        let key = match input.whole().filter(|_| chain.frame.degree() == input.degree()) {
            Some(g) => g.clone(),
            None => self.representative(input, slope, psi)?,
        };
        let cut = growth as i64 * slope.h;
        let streak = match (growth, *length == self.length) {
            (1, true) => (self.streak.0 + 1, self.streak.1),
            _ => (0, cut),
        };
        let (length, height, origin) = (*length, line - *length as i64 * cut, Some(origin));
        let mut child =
            Self { chain, key, length, cut, height, origin, digits: self.digits, streak };
        if streak.0 >= PATIENCE {
            child.leap(input, cut - streak.1)?;
        }
        Ok(child)
    }
}

/// What is known about g beforehand.
#[derive(Clone, Copy)]
pub(crate) enum Known<'a> {
    Nothing,
    Squarefree,
    /// With the polynomial of which g is a power modulo p, if that is known too.
    Irreducible(Option<&'a Polynomial>),
}

/// Which leaves the tree is grown for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Wanted {
    Factors,
    /// Those of degree 1 only.
    Roots,
}

struct Walk<'a, I: Input> {
    input: &'a I,
    known: Known<'a>,
    wanted: Wanted,
    is_squarefree: bool,
    pending: Vec<Branch<I::Key>>,
    tree: Tree<I::Key>,
}

/// Finds the irreducible factors of g that the polygon of the key y shows left of a vertex.
///
/// The polygon does not rise up to there, so their roots are integral. g need not be monic.
pub(crate) fn grow<I: Input>(
    input: &I,
    ground: Ground,
    (key, (length, height)): (I::Key, Point),
    known: Known,
    wanted: Wanted,
) -> Result<Tree<I::Key>, Stop> {
    // Long polynomials start with a modulus that needs fewer transforms.
    let digits = digits_within(input, if input.size() > 128 { 16.0 } else { 62.9 });
    let chain = Chain::new(ground);
    let root = Branch { chain, key, length, cut: 0, height, origin: None, digits, streak: (0, 0) };
    let tree = Tree { leaves: Vec::new(), steps: Vec::new(), resultants: 0 };
    let is_squarefree = !matches!(known, Known::Nothing);
    let mut walk = Walk { input, known, wanted, is_squarefree, pending: vec![root], tree };
    while let Some(mut branch) = walk.pending.pop() {
        checkpoint();
        if branch.length == 1 {
            walk.tree.leaves.push(branch);
        } else {
            let survey = walk.survey(&mut branch)?;
            walk.split(&branch, survey)?;
        }
    }
    Ok(walk.tree)
}

fn digits_within(input: &impl Input, bits: f64) -> usize {
    ((bits / log2(input.prime())) as usize).max(2)
}

impl<I: Input> Walk<'_, I> {
    /// Raises the precision until the polygon is decided, which it will be for a squarefree g.
    fn survey(&mut self, branch: &mut Branch<I::Key>) -> Result<Survey, Stop> {
        let (input, chain, length) = (self.input, branch.chain.clone(), branch.length as i64);
        let (word, digit) = (digits_within(input, 62.9), chain.unit * chain.frame.degree() as i64);
        input.check_closeness(branch.cut / digit)?;
        loop {
            let (digits, horizon) = (branch.digits, branch.digits as i64 * chain.unit);
            if horizon > branch.height + length * branch.cut {
                let g = input.polynomial(digits)?;
                let survey = with_digits!(input, digits, |ring| {
                    branch.survey(&g, &Modulo::new(&ring, digits, &chain))
                });
                if let Some(survey) = survey {
                    return Ok(survey);
                }
                if let Some((_, doubt)) = branch.origin {
                    if doubt.value < chain.frame.valuation(horizon) {
                        return Err(Stop::Undetermined(doubt.term, None));
                    }
                    input.check_closeness((horizon - branch.height) / length / digit)?;
                }
                let (is_first, is_long) = (branch.origin.is_none(), digits >= word);
                input.check_hope(Setback { digits, is_first, is_long }, &mut self.is_squarefree)?;
            }
            branch.digits = word.max(2 * digits);
        }
    }

    /// The factors of a residual polynomial. That of an irreducible g is a power of one.
    fn factors(
        &self,
        branch: &Branch<I::Key>,
        slope: Slope,
        residual: Vec<Residue>,
    ) -> Result<Vec<(Vec<Residue>, usize)>> {
        let field = &branch.chain.field;
        let residual = poly::monic(field, residual);
        let element =
            |c: &dashu_int::IBig| field.element(&[dashu_int::ops::UnsignedAbs::unsigned_abs(c)]);
        match self.known {
            _ if self.wanted == Wanted::Roots && slope.e > 1 => Ok(Vec::new()),
            _ if self.wanted == Wanted::Roots && residual.len() > 2 => {
                Ok(field.linear_factors(&residual))
            }
            Known::Irreducible(Some(radical)) if slope.h == 0 => {
                let times = (residual.len() - 1) / (radical.len() - 1);
                Ok(vec![(radical.numerators().iter().map(element).collect(), times)])
            }
            Known::Irreducible(_) if field.dimension() == 1 => {
                with_ring!(self.input.prime(), |prime| {
                    let digit = |c| field.digits(c).pop().unwrap_or_default().into();
                    let image = prime.reduce_all(&residual.iter().map(digit).collect::<Vec<_>>());
                    let parts = factor::squarefree(&prime, &image).into_iter();
                    Ok(parts
                        .map(|(psi, k)| (prime.lift_all(&psi).iter().map(element).collect(), k))
                        .collect())
                })
            }
            Known::Irreducible(_) => Ok(factor::squarefree(field, &residual)),
            _ => field.factor(&residual),
        }
    }

    fn split(
        &mut self,
        branch: &Branch<I::Key>,
        Survey { mut points, lone, sides }: Survey,
    ) -> Result<(), Stop> {
        let (input, frame) = (self.input, &branch.chain.frame);
        let m = frame.degree();
        let (mut children, mut drawn, mut roots) =
            (Vec::new(), Vec::new(), m * usize::from(lone.is_some()));
        for (start, end, residual) in sides {
            let slope = polygon::slope(start, end);
            let denominator = frame.ramification * slope.e;
            let y = Valuation::new(slope.h, denominator);
            let origin = branch.origin.unwrap_or_else(|| (y, input.doubt(y)));
            // An error above the line of a side changes neither it nor its residual polynomial.
            let line = start.1 * slope.e as i64 + start.0 as i64 * slope.h;
            if origin.1.value <= Valuation::new(line, denominator) {
                return Err(Stop::Undetermined(origin.1.term, None));
            }
            if lone == Some(start) {
                let (cut, origin) = (ceiling_div(slope.h, slope.e as i64), Some(origin));
                children.push(Branch { length: 1, cut, height: start.1, origin, ..branch.clone() });
            }
            let factors = self.factors(branch, slope, residual)?;
            for factor in &factors {
                checkpoint();
                // Roots that part here are at the distance slope/m, on average over their conjugates.
                let count = m * slope.e * (factor.0.len() - 1) * factor.1;
                let pairs = (roots / m) as u128 * (count / denominator) as u128;
                self.tree.resultants += (pairs * slope.h as u128) as u64;
                roots += count;
                children.push(branch.child(input, (slope, line, origin), factor)?);
            }
            let residual_factors =
                factors.iter().map(|(psi, times)| (psi.len() - 1, *times)).collect();
            drawn.push((start, end, slope.e, residual_factors));
        }
        if children.len() > 1
            || children.iter().any(|child| !Arc::ptr_eq(&child.chain, &branch.chain))
        {
            if !input.errors().is_empty() {
                let origin = children.last().and_then(|child| child.origin);
                points.retain(|point| is_certain(input, branch, origin, *point));
            }
            let (chain, key) = (branch.chain.clone(), branch.key.clone());
            self.tree.steps.push(Step { chain, key, points, lone, sides: drawn });
        }
        self.pending.extend(children.into_iter().rev());
        Ok(())
    }
}

/// Whether no error term can move this point.
fn is_certain<I: Input>(
    input: &I,
    branch: &Branch<I::Key>,
    origin: Option<(Valuation, Doubt)>,
    (j, value): Point,
) -> bool {
    if branch.origin.is_none() {
        let error = input.errors().binary_search_by_key(&j, |error| error.0);
        return error.ok().is_none_or(|found| input.errors()[found].1 > value);
    }
    let reach = branch.chain.frame.valuation(value + j as i64 * branch.cut);
    origin.is_some_and(|(_, doubt)| doubt.value > reach)
}
