//! Finite extensions of Q_p, and their elements.
//!
//! A field is a defining polynomial with a frame. Inside, the variable is the y = p^s·x of the OM
//! algorithm, and a *value* is a valuation counted in whole units of 1/e.

mod arithmetic;
mod basis;
mod element;
mod modular;
mod norms;
#[cfg(test)]
pub(crate) mod tests;
mod uncertainty;

use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

use dashu_int::UBig;

pub use element::Element;
pub(crate) use uncertainty::Blur;

use crate::arith::int::log2;
use crate::construct::Tower;
use crate::error::{Error, Result, ensure};
use crate::number::padic::PadicPolynomial;
use crate::number::polynomial::{Polynomial, rational_valuation};
use crate::number::valuation::Valuation;
use crate::om::{Analysis, Frame, Goal, Scaled, analyze_for};
use crate::runtime::cached::Cached;
use crate::runtime::limits;

/// The digits of what a tower does not give exactly, unless others are asked for.
pub const DEFAULT_DIGITS: usize = 20;

/// The field Q_p\[x\]/(F), however it was given. Cloning is cheap.
///
/// If F has terms O(p^k), every answer holds for each polynomial within that precision.
///
/// ```
/// use orthopadic::{Field, Natural, Polynomial};
///
/// let field = Field::new(&Natural::from(3u8), &"x^4 - 3x^2 + 18".parse()?)?;
/// assert_eq!((field.ramification_index(), field.residue_degree()), (2, 2));
///
/// let a = field.element(Polynomial::from_integers([3, 0, 1]))?;
/// assert_eq!(a.inverse()?.valuation()?.to_string(), "-1");
/// # Ok::<(), orthopadic::Error>(())
/// ```
#[derive(Clone)]
pub struct Field(Arc<Parts>);

struct Parts {
    defining: PadicPolynomial,
    scaled: Scaled,
    ramification: usize,
    /// In degree 1, a lower bound.
    value_of_y: i64,
    /// `None` if F is exact.
    doubt: Option<Doubt>,
    tower: Option<Tower>,
    /// For [`Goal::Frames`]. A tower is analysed when a valuation is first needed.
    framed: Cached<Analysis>,
    /// For [`Goal::Everything`].
    analysis: Cached<Analysis>,
    /// θ and π in x.
    roots: Cached<[Polynomial; 2]>,
    rings: modular::Cache,
    variable: Cached<String>,
}

/// What the error terms of F do to the monic g(y).
#[derive(Clone, Copy)]
struct Doubt {
    /// Every coefficient is known to this many digits.
    digits: i64,
    /// The least value that g can have at the true root.
    value: i64,
}

impl Field {
    /// The field that an irreducible polynomial defines.
    ///
    /// # Errors
    /// Those of [`analyze`](crate::analyze), and [`Error::Invalid`] if the polynomial is reducible over Q_p.
    pub fn new(p: &UBig, polynomial: &PadicPolynomial) -> Result<Self> {
        match analyze_for(p, polynomial, Goal::Everything) {
            // It may be only the discriminant that the digits leave open.
            Err(Error::Precision(_)) => Self::from_frame(analyze_for(p, polynomial, Goal::Frames)?),
            found => Self::from_analysis(found?),
        }
    }

    /// The field of a polynomial that has been analysed.
    ///
    /// # Errors
    /// If the polynomial is reducible over Q_p.
    pub fn from_analysis(analysis: Analysis) -> Result<Self> {
        let field = Self::from_frame(analysis.clone())?;
        field.0.analysis.get_or_init(|| analysis);
        Ok(field)
    }

    fn from_frame(analysis: Analysis) -> Result<Self> {
        ensure!(
            analysis.is_irreducible(),
            Invalid => ChooseFactor,
            "the polynomial is reducible over Q_{}, with factors of {}, so it defines no field",
            analysis.prime(),
            degrees(&analysis)
        );
        let e = analysis.factors()[0].ramification_index();
        let parts = Parts::new(analysis.prime(), analysis.polynomial().clone(), e)?;
        Ok(Self(Arc::new(Parts { framed: analysis.into(), ..parts })))
    }

    /// The field of a tower, with F modulo p^digits. Without `digits`, F is exact if the tower is,
    /// and otherwise has 20 digits.
    ///
    /// # Errors
    /// If F is over a limit.
    pub fn from_tower(tower: Tower, digits: Option<usize>) -> Result<Self> {
        let defining = match digits.or((!tower.is_exact()).then_some(DEFAULT_DIGITS)) {
            Some(digits) => to_digits(&tower, digits)?,
            None => tower.exact_polynomial()?.into(),
        };
        let parts = Parts::new(tower.prime(), defining, tower.ramification_index())?;
        Ok(Self(Arc::new(Parts { tower: Some(tower), ..parts })))
    }

    /// p.
    pub fn prime(&self) -> &UBig {
        &self.0.scaled.p
    }

    /// n = ef, the degree over Q_p.
    pub fn degree(&self) -> usize {
        self.0.scaled.degree()
    }

    /// e.
    pub fn ramification_index(&self) -> usize {
        self.0.ramification
    }

    /// f.
    pub fn residue_degree(&self) -> usize {
        self.degree() / self.0.ramification
    }

    /// F, without its error terms.
    pub fn polynomial(&self) -> &Polynomial {
        self.0.defining.center()
    }

    /// F, with its error terms.
    pub fn defining_polynomial(&self) -> &PadicPolynomial {
        &self.0.defining
    }

    /// The digits to which every coefficient of F is known, or `None` if F is exact.
    pub fn precision(&self) -> Option<usize> {
        self.0.defining.errors().map(|(_, k)| k.max(0) as usize).min()
    }

    /// The same field, in which `name` also stands for x.
    #[must_use]
    pub fn with_variable(self, name: &str) -> Self {
        self.0.variable.get_or_init(|| name.into());
        self
    }

    /// The name in which F was written, if one was given.
    pub fn variable(&self) -> Option<&str> {
        self.0.variable.get().map(String::as_str)
    }

    /// The tower, if the field was constructed.
    pub fn tower(&self) -> Option<&Tower> {
        self.0.tower.as_ref()
    }

    /// What the OM algorithm finds for F. For a tower it takes as many digits of F as it needs.
    ///
    /// # Errors
    /// If that is over a limit, or the digits of F do not determine the discriminant.
    pub fn analysis(&self) -> Result<&Analysis> {
        self.analysed(&self.0.analysis, Goal::Everything)
    }

    /// The same, but the discriminant is left as zero unless it was already known.
    pub(crate) fn framed(&self) -> Result<&Analysis> {
        self.analysed(&self.0.framed, Goal::Frames)
    }

    fn analysed<'a>(&self, cache: &'a Cached<Analysis>, goal: Goal) -> Result<&'a Analysis> {
        if let Some(analysis) = cache.get() {
            return Ok(analysis);
        }
        let mut found = analyze_for(self.prime(), &self.0.defining, goal);
        let mut digits = self.precision().unwrap_or(1);
        while let (Err(Error::Precision(_)), Some(tower)) = (&found, self.tower()) {
            digits *= 2;
            found = analyze_for(self.prime(), &to_digits(tower, digits)?, goal);
        }
        let found = found?;
        Ok(cache.get_or_init(|| found))
    }

    /// An Okutsu frame; see [`Factor::frame`](crate::Factor::frame).
    ///
    /// # Errors
    /// If finding it is over a limit.
    pub fn frame(&self) -> Result<Vec<(Polynomial, Valuation)>> {
        Ok(self.framed()?.factors()[0].frame())
    }

    /// The frame in y.
    pub(crate) fn scaled_frame(&self) -> Result<&Frame> {
        Ok(self.framed()?.scaled_frame())
    }

    /// One digit, as a value.
    pub(crate) fn unit(&self) -> i64 {
        self.0.ramification as i64
    }

    pub(crate) fn valuation(&self, value: Option<i64>) -> Valuation {
        value.map_or(Valuation::INFINITY, |value| Valuation::new(value, self.0.ramification))
    }

    /// Refuses an element of another field.
    pub(crate) fn check_owns(&self, element: &Element) -> Result<()> {
        ensure!(self == element.field(), Invalid, "the elements lie in two different fields");
        Ok(())
    }

    /// Refuses `what` if this many coefficients of this many digits are over a limit.
    fn check_digits(&self, length: usize, digits: i64, what: &str) -> Result<()> {
        limits::check_polynomial(length, digits.unsigned_abs() as f64 * log2(self.prime()), what)
    }

    fn in_y<'a>(&self, a: &'a Polynomial) -> Cow<'a, Polynomial> {
        match self.0.scaled.scale {
            0 => Cow::Borrowed(a),
            scale => Cow::Owned(a.rescaled(self.prime(), 0, -scale)),
        }
    }

    /// p^shift·a(y), in x.
    fn in_x(&self, a: Polynomial, shift: i64) -> Polynomial {
        match (shift, self.0.scaled.scale) {
            (0, 0) => a,
            (shift, scale) => a.rescaled(self.prime(), shift, scale),
        }
    }

    fn value_of_x(&self) -> i64 {
        self.0.value_of_y - self.0.scaled.scale * self.unit()
    }
}

impl Parts {
    fn new(p: &UBig, defining: PadicPolynomial, e: usize) -> Result<Self> {
        let scaled = Scaled::new(p, &defining)?;
        let (errors, y) = (scaled.monic_errors(), value_of_y(&scaled, e));
        let digits = errors.iter().map(|&(_, k)| k).min();
        let value = errors.iter().map(|&(i, k)| k * e as i64 + i as i64 * y).min();
        ensure!(
            digits.is_none_or(|digits| digits >= 0),
            Precision,
            "no digit of the root is determined; the polynomial needs more digits"
        );
        Ok(Self {
            defining,
            scaled,
            ramification: e,
            value_of_y: y,
            doubt: digits.zip(value).map(|(digits, value)| Doubt { digits, value }),
            tower: None,
            variable: Cached::new(),
            framed: Cached::new(),
            analysis: Cached::new(),
            roots: Cached::new(),
            rings: modular::Cache::default(),
        })
    }
}

/// The norm of y is ±g(0). Where that is not known to be exactly of its size, y is just integral.
fn value_of_y(scaled: &Scaled, e: usize) -> i64 {
    let known = |v: &i64| scaled.errors.first().is_none_or(|&(i, k)| i > 0 || k > *v);
    let norm = rational_valuation(&scaled.g.coefficient(0), &scaled.p).filter(known);
    norm.map_or(0, |v| v / (scaled.degree() / e) as i64)
}

fn to_digits(tower: &Tower, digits: usize) -> Result<PadicPolynomial> {
    let center = tower.polynomial(digits)?;
    Ok(PadicPolynomial::new(center, tower.prime(), vec![Some(digits as i64); tower.degree()]))
}

/// Such as "degrees 1 (3 times), 2".
fn degrees(analysis: &Analysis) -> String {
    let runs = analysis.factors().chunk_by(|a, b| a.degree() == b.degree());
    let describe = |run: &[crate::Factor]| match run.iter().map(|f| f.multiplicity()).sum() {
        1usize => run[0].degree().to_string(),
        2 => format!("{0}, {0}", run[0].degree()),
        times => format!("{} ({times} times)", run[0].degree()),
    };
    format!("degrees {}", runs.map(describe).collect::<Vec<_>>().join(", "))
}

/// Fields are equal when they have the same p and the same monic F. If F is not exact, they must
/// also have the same error terms and the same tower, if any.
impl PartialEq for Field {
    fn eq(&self, other: &Self) -> bool {
        let (a, b) = (&self.0.scaled, &other.0.scaled);
        Arc::ptr_eq(&self.0, &other.0)
            || ((&a.p, a.scale, &a.g, &a.errors) == (&b.p, b.scale, &b.g, &b.errors)
                && (a.errors.is_empty() || self.tower() == other.tower()))
    }
}

impl Eq for Field {}

impl fmt::Debug for Field {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (p, e, f) = (self.prime(), self.ramification_index(), self.residue_degree());
        write!(out, "Field {{ p: {p}, e: {e}, f: {f} }}")
    }
}
