//! The factors of any polynomial over Q_p, with their invariants.

use std::fmt;
use std::sync::Arc;

use dashu_int::UBig;

use super::chain::Modulo;
use super::digit_search;
use super::input::{Input, with_digits};
use super::node::Node;
use super::polygon::{self, NewtonPolygon};
use super::scaled::Scaled;
use super::tree::{Known, Stop};
use crate::arith::finite::primes::check_prime;
use crate::arith::int::ceiling_div;
use crate::error::{Result, ensure};
use crate::local::frame::Frame;
use crate::number::padic::PadicPolynomial;
use crate::number::polynomial::Polynomial;
use crate::number::valuation::Valuation;
use crate::runtime::{limits, parallel};

/// Finds the irreducible factors of `f` over Q_p, with their invariants and Okutsu frames.
///
/// Any non-constant polynomial will do. The working precision is chosen and certified here. Where
/// `f` has terms O(p^k), the answer holds for every polynomial within that precision.
///
/// # Errors
/// [`Error::Invalid`](crate::Error::Invalid) if p is not prime or `f` is constant, and
/// [`Error::Precision`](crate::Error::Precision) if `f` is known to too few digits.
///
/// ```
/// use orthopadic::{Natural, Polynomial, analyze};
///
/// let f = Polynomial::from_integers([18, 0, -3, 0, 1]);
/// let analysis = analyze(&Natural::from(3u8), &f.into())?;
/// let factor = &analysis.factors()[0];
/// assert_eq!((factor.ramification_index(), factor.residue_degree()), (2, 2));
/// assert_eq!(analysis.index(), Some(2));
/// # Ok::<(), orthopadic::Error>(())
/// ```
pub fn analyze(p: &UBig, f: &PadicPolynomial) -> Result<Analysis> {
    analyze_for(p, f, Goal::Everything)
}

/// How much has to be determined.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Goal {
    Everything,
    /// All but the discriminant, which can need more digits, and which is left as zero.
    Frames,
}

pub(crate) fn analyze_for(p: &UBig, f: &PadicPolynomial, goal: Goal) -> Result<Analysis> {
    analyze_knowing(p, f, goal, Known::Nothing)
}

/// [`analyze`] for an irreducible f, with no factoring over a finite field and so no limit on the
/// residue degree. f is a power of `radical` modulo p, whose coefficients are in [0, p).
pub(crate) fn analyze_irreducible(
    p: &UBig,
    f: &PadicPolynomial,
    goal: Goal,
    radical: Option<&Polynomial>,
) -> Result<Analysis> {
    analyze_knowing(p, f, goal, Known::Irreducible(radical))
}

fn analyze_knowing(p: &UBig, f: &PadicPolynomial, goal: Goal, known: Known) -> Result<Analysis> {
    check_prime(p)?;
    f.check_prime(p)?;
    ensure!(f.len() > 0, Invalid, "the polynomial is zero; it must have degree 1 or more");
    ensure!(f.len() > 1, Invalid, "the polynomial is a constant; it must have degree 1 or more");
    limits::check_degree(f.len() as u128 - 1)?;
    let findings = match Findings::new(p, f, goal, known) {
        Ok(findings) => findings,
        Err(stop) => digit_search::settle(p, f, goal, stop)?,
    };
    Ok(Analysis(Arc::new((f.clone(), findings))))
}

/// What [`analyze`] found. Cloning is cheap.
#[derive(Clone)]
pub struct Analysis(Arc<(PadicPolynomial, Findings)>);

pub(super) struct Findings {
    pub(super) factors: Vec<Factor>,
    pub(super) discriminant: u64,
    pub(super) index: Option<u64>,
    pub(super) polygons: Vec<NewtonPolygon>,
    /// If the leaves of the factors hold for only a part of what the error terms allow, those of
    /// each other part.
    pub(super) other_cases: Vec<Vec<Factor>>,
}

/// An irreducible factor over Q_p.
#[derive(Clone)]
pub struct Factor {
    /// The squarefree part that it divides.
    part: Arc<Scaled>,
    leaf: Node,
    multiplicity: usize,
}

impl Findings {
    pub(super) fn new(
        p: &UBig,
        f: &PadicPolynomial,
        goal: Goal,
        known: Known,
    ) -> Result<Self, Stop> {
        let input = Scaled::new(p, f)?;
        let integral = f.center().is_monic() && input.scale == 0 && f.errors().all(|(_, k)| k >= 0);
        let mut findings = Self {
            factors: Vec::new(),
            discriminant: 0,
            index: integral.then_some(0),
            polygons: Vec::new(),
            other_cases: Vec::new(),
        };
        let parts = match split_off_zero_roots(&input)? {
            Some(parts) => parts,
            None => match findings.add(input.clone(), 1, known) {
                Err(Stop::Repeated(parts)) => {
                    parts.into_iter().map(|(g, times)| (input.with(g, Vec::new()), times)).collect()
                }
                other => other.map(|()| Vec::new())?,
            },
        };
        for (part, multiplicity) in parts {
            findings.index = None;
            findings.add(part, multiplicity, Known::Squarefree)?;
        }
        for factor in findings.factors.iter().filter(|_| goal == Goal::Everything) {
            findings.discriminant += factor.leaf.discriminant(&factor.part)?;
        }
        findings.factors.sort_by_key(Factor::shape);
        Ok(findings)
    }

    fn add(&mut self, part: Scaled, multiplicity: usize, known: Known) -> Result<(), Stop> {
        let (tree, part) = (part.tree(known)?, Arc::new(part));
        let mut index = tree.resultants;
        for leaf in tree.leaves {
            index += leaf.frame().index();
            // The root 0 is the one factor that error terms can leave exact.
            let is_zero = matches!(&leaf, Node::Branch(leaf) if part.has_root_zero() && leaf.key == Polynomial::variable());
            let part = match is_zero {
                true => Arc::new(part.with(Polynomial::variable(), Vec::new())),
                false => part.clone(),
            };
            self.factors.push(Factor { part, leaf, multiplicity });
        }
        self.index = self.index.map(|_| index);
        self.polygons.extend(tree.steps.into_iter().map(|step| polygon::draw(&part, step)));
        Ok(())
    }
}

/// A power of y is the one repeated factor that all polynomials within a precision can share.
fn split_off_zero_roots(input: &Scaled) -> Result<Option<Vec<(Scaled, usize)>>, Stop> {
    let Some(&(first, _)) = input.errors.first() else { return Ok(None) };
    let numerators = input.g.numerators();
    let zeros = numerators.iter().take(first).take_while(|c| c.is_zero()).count();
    if zeros < 2 {
        return Ok(None);
    }
    let rest = Polynomial::over(numerators[zeros..].to_vec(), input.g.denominator().clone());
    let known = crate::arith::int::valuation(&numerators[zeros], &input.p);
    if zeros == first && known.is_none_or(|value| value as i64 >= input.errors[0].1) {
        return Err(Stop::Undetermined(first, None));
    }
    let errors = input.errors.iter().map(|(i, k)| (i - zeros, *k)).collect();
    let parts =
        [(input.with(Polynomial::variable(), Vec::new()), zeros), (input.with(rest, errors), 1)];
    Ok(Some(parts.into_iter().filter(|(part, _)| part.degree() > 0).collect()))
}

impl Analysis {
    /// p.
    pub fn prime(&self) -> &UBig {
        &self.factors()[0].part.p
    }

    /// The polynomial as it was given.
    pub fn polynomial(&self) -> &PadicPolynomial {
        &self.0.0
    }

    /// The degree of the polynomial.
    pub fn degree(&self) -> usize {
        self.polynomial().len() - 1
    }

    /// Whether the polynomial is irreducible over Q_p, and so defines a field.
    pub fn is_irreducible(&self) -> bool {
        self.factors()[0].degree() == self.degree()
    }

    /// The distinct irreducible factors, ordered by degree, then e, then multiplicity.
    pub fn factors(&self) -> &[Factor] {
        &self.0.1.factors
    }

    /// The sum, over the distinct factors, of the valuation of their field's discriminant.
    pub fn discriminant_valuation(&self) -> u64 {
        self.0.1.discriminant
    }

    /// The valuation of the index of Z_p\[x\]/(f) in its maximal order, if f is monic, p-integral
    /// and squarefree.
    pub fn index(&self) -> Option<u64> {
        self.0.1.index
    }

    /// The polygon of each step that split the roots or raised the degree, parents first.
    pub fn polygons(&self) -> &[NewtonPolygon] {
        &self.0.1.polygons
    }

    /// The monic factors, in the order of [`Analysis::factors`], right modulo p^digits.
    ///
    /// The lifting converges quadratically.
    ///
    /// # Errors
    /// [`Error::Precision`](crate::Error::Precision) if the error terms of the polynomial leave
    /// fewer digits than that certain.
    pub fn factor_polynomials(&self, digits: usize) -> Result<Vec<Polynomial>> {
        limits::check_precision(digits)?;
        let each = (0..self.factors().len()).map(|k| self.determined_digits(k));
        let known = each.collect::<Result<Vec<_>>>()?.into_iter().flatten().min();
        ensure!(
            known.is_none_or(|known| known >= digits as i64),
            Precision,
            "the input's digits certify the factors to {} digits, not {digits}; ask for fewer or give more",
            known.unwrap_or(0).max(0)
        );
        let work = 200 * self.degree() * digits.min(1000);
        parallel::map(self.factors(), work, |factor| factor.lifted(digits)).into_iter().collect()
    }

    /// The digits of the monic factor in this place that the error terms cannot change, or `None`
    /// for all.
    pub(crate) fn determined_digits(&self, place: usize) -> Result<Option<i64>> {
        let (first, others) = (&self.factors()[place], &self.0.1.other_cases);
        if others.is_empty() || self.is_irreducible() {
            return match others.is_empty() {
                true => first.determined_digits(&first.part),
                false => first.determined_digits(&Scaled::new(self.prime(), self.polynomial())?),
            };
        }
        let cases = || others.iter().map(|case| &case[place]).chain([first]);
        let each = cases().map(|factor| factor.determined_digits(&factor.part));
        let least = each.collect::<Result<Vec<_>>>()?.into_iter().flatten().min();
        let Some(mut known) = least.filter(|&known| known > 0) else { return Ok(least) };
        let own = first.lifted(known as usize)?;
        for factor in cases() {
            let difference = factor.lifted(known.max(1) as usize)?.sub(&own);
            known =
                difference.content_valuation(self.prime()).map_or(known, |same| same.min(known));
        }
        Ok(Some(known))
    }

    /// The frame in y of an irreducible polynomial.
    pub(crate) fn scaled_frame(&self) -> &Frame {
        self.factors()[0].leaf.frame()
    }
}

impl Factor {
    /// The degree, which is e·f.
    pub fn degree(&self) -> usize {
        self.leaf.frame().degree()
    }

    /// e.
    pub fn ramification_index(&self) -> usize {
        self.leaf.frame().ramification
    }

    /// f.
    pub fn residue_degree(&self) -> usize {
        self.degree() / self.ramification_index()
    }

    /// How often the factor divides the polynomial.
    pub fn multiplicity(&self) -> usize {
        self.multiplicity
    }

    /// An Okutsu frame: monic φ_i of degrees 1 = m_0 | m_1 | …, each with its valuation at a root.
    ///
    /// The products of their powers that have degree below the factor's are an orthogonal basis.
    pub fn frame(&self) -> Vec<(Polynomial, Valuation)> {
        self.leaf.frame().unscaled(&self.part.p, self.part.scale)
    }

    /// The monic squarefree polynomial in y = p^s·x that the factor divides.
    pub(crate) fn part(&self) -> &Scaled {
        &self.part
    }

    /// The frame in that y.
    pub(crate) fn scaled_frame(&self) -> &Frame {
        self.leaf.frame()
    }

    fn determined_digits(&self, part: &Scaled) -> Result<Option<i64>> {
        match part.errors.is_empty() {
            true => Ok(None),
            false => Ok(self.leaf.branch(&*self.part)?.determined_digits(part)),
        }
    }

    /// The monic factor in x, right modulo p^digits if the input determines that many.
    pub(crate) fn lifted(&self, digits: usize) -> Result<Polynomial> {
        self.leaf.branch(&*self.part)?.factor(&self.part, digits)
    }

    /// The leading part of 1/a in the factor's field, for a polynomial in y of this value.
    pub(crate) fn leading_inverse(&self, a: &Polynomial, value: i64) -> Result<Polynomial> {
        let (part, leaf) = (&self.part, self.leaf.branch(&*self.part)?);
        let (p, frame) = (&part.p, &leaf.chain.frame);
        let content = a.content_valuation(p).unwrap_or(0);
        let value = value - content * frame.unit();
        let shift = ceiling_div(value + frame.largest_weight(), frame.unit());
        let digits = shift as usize + 1;
        let scaled = with_digits!(part, digits, |ring| {
            let at = Modulo::new(&ring, digits, &leaf.chain);
            let image = a.image_over(&ring.ring, p, content);
            Polynomial::lifted(&ring.ring, &at.reciprocal(&image, value, shift as usize))
        });
        Ok(scaled.rescaled(p, -shift - content, 0))
    }

    pub(super) fn shape(&self) -> (usize, usize, usize) {
        (self.degree(), self.ramification_index(), self.multiplicity)
    }
}

impl fmt::Debug for Factor {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (e, f) = (self.ramification_index(), self.residue_degree());
        write!(out, "Factor {{ e: {e}, f: {f}, multiplicity: {} }}", self.multiplicity)
    }
}

impl fmt::Debug for Analysis {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Analysis")
            .field("p", self.prime())
            .field("factors", &self.factors())
            .finish()
    }
}
