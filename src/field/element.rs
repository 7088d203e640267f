//! Elements: how they are made, and what can be asked of them.

use std::fmt;
use std::sync::Arc;

use dashu_int::IBig;
use dashu_ratio::RBig;

use super::approximation::Approximation;
use super::exact::Exact;
use super::{Field, Uncertainty, Working};
use crate::arith::int;
use crate::error::{Error, Result, ensure, error};
use crate::number::bivariate::Bivariate;
use crate::number::padic::PadicPolynomial;
use crate::number::polynomial::Polynomial;
use crate::number::valuation::Valuation;
use crate::runtime::cached::Cached;
use crate::runtime::limits;

/// The letters in which an element is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Form {
    /// A polynomial in x, of degree below n.
    X,
    /// A polynomial in θ and π, of degrees below f and e.
    Tower,
}

/// An element of a [`Field`]: a polynomial with rational coefficients, in x or in θ and π, perhaps
/// plus an unknown element of at least some valuation. Cloning is cheap.
///
/// It stays in the [`Form`] in which it came, and is converted when that is asked for. Exact
/// elements give exact answers where the field allows. Otherwise each operation bounds the unknown
/// part of its result, and a question that this leaves open is an [`Error::Precision`].
///
/// The operators `+`, `-`, `*` and `/` panic where the methods of the same names return an error.
///
/// ```
/// use orthopadic::{Error, Field, Natural};
///
/// let field = Field::new(&Natural::from(3u8), &"x^2 - 3".parse()?)?;
/// let x = field.generator()?.with_precision(5)?;
/// assert_eq!((&x * &x).to_string(), "3 + O(3^(11/2))");
/// assert!(matches!(x.sub(&x)?.valuation(), Err(Error::Precision(_))));
/// # Ok::<(), orthopadic::Error>(())
/// ```
#[derive(Clone)]
pub struct Element {
    field: Field,
    form: Form,
    data: Arc<Data>,
}

struct Data {
    kind: Kind,
    /// The value of an exact element.
    value: Cached<Option<i64>>,
    /// By form.
    written: [Cached<Box<Written>>; 2],
}

pub(super) enum Kind {
    Exact(Exact),
    Approximate(Approximation),
}

/// The entries of an element in one form, without any digit that its unknown part could change.
pub(super) struct Written {
    /// The coefficients in x, or that of θ^i·π^j at the place j·f + i.
    pub(super) entries: Polynomial,
    /// In x, its digits are filled in.
    pub(super) error: Option<Uncertainty>,
}

impl Field {
    /// The value of a polynomial of any degree at x.
    ///
    /// A term O(p^k)·x^i stands for any element of the field that is at least as divisible.
    ///
    /// # Errors
    /// If an error term is at another prime, or the remainder modulo F is over a limit.
    pub fn element(&self, polynomial: impl Into<PadicPolynomial>) -> Result<Element> {
        Working::usual(self).element(polynomial.into())
    }

    /// The value of a polynomial at x, plus an unknown element of at least this valuation.
    ///
    /// # Errors
    /// If the remainder modulo F, or the precision, is over a limit.
    pub fn element_within(&self, polynomial: Polynomial, error: Valuation) -> Result<Element> {
        Working::usual(self).polynomial(polynomial, self.uncertainty(error)?)
    }

    /// The value of a polynomial of any degrees at θ and π, plus an unknown element of at least
    /// this valuation, which may be infinite.
    ///
    /// # Errors
    /// If the element, or the precision, is over a limit.
    pub fn tower_element(&self, polynomial: &Bivariate, error: Valuation) -> Result<Element> {
        Working::usual(self).bivariate(polynomial.clone(), self.uncertainty(error)?)
    }

    /// x, the root of F.
    ///
    /// # Errors
    /// If it is over a limit, which can happen only in degree 1.
    pub fn generator(&self) -> Result<Element> {
        self.element(Polynomial::variable())
    }

    /// The least valuation in the field that is not below v, as a bound for [`Element::within`].
    ///
    /// # Errors
    /// If v is over the limit on precisions.
    pub fn valuation_from(&self, v: &RBig) -> Result<Valuation> {
        let (e, most) = (self.ramification_index(), limits::MAX_PRECISION);
        let value = i64::try_from((v * RBig::from(e)).ceil()).ok();
        let value = value.filter(|value| value.unsigned_abs() as usize / e <= most);
        let over = || error!(Limit, "the precision is over the limit of {most} digits");
        Ok(Valuation::new(value.ok_or_else(over)?, e))
    }

    fn uncertainty(&self, error: Valuation) -> Result<Option<Uncertainty>> {
        let size = error.fraction().map_or(0, |(above, below)| above / below as i64);
        self.check_digits(self.degree(), size, "this precision")?;
        Ok(error.ceiling_in(self.ramification_index()).map(Uncertainty::of_value))
    }

    /// For a polynomial of degree below n.
    pub(crate) fn exact(&self, a: Polynomial) -> Element {
        self.wrap(Form::X, Kind::Exact(Exact::X(a)))
    }

    #[inline(always)]
    pub(super) fn wrap(&self, form: Form, kind: impl Into<Kind>) -> Element {
        let data = Data { kind: kind.into(), value: Cached::new(), written: Default::default() };
        Element { field: self.clone(), form, data: Arc::new(data) }
    }
}

impl From<Exact> for Kind {
    fn from(a: Exact) -> Self {
        Self::Exact(a)
    }
}

impl From<Approximation> for Kind {
    fn from(a: Approximation) -> Self {
        Self::Approximate(a)
    }
}

/// The value of Σ a_i·y^i is at least the least value of a term.
pub(super) fn least_term(field: &Field, a: &Polynomial) -> i64 {
    let (p, y) = (field.prime(), field.parts.value_of_y);
    let below = int::natural_valuation(a.denominator(), p) as i64;
    let term =
        |(c, i): (&IBig, i64)| Some((int::valuation(c, p)? as i64 - below) * field.e() + i * y);
    a.numerators().iter().zip(0..).filter_map(term).min().unwrap_or(0)
}

impl Element {
    /// The field that it lies in.
    pub fn field(&self) -> &Field {
        &self.field
    }

    /// The letters in which it came: [`Form::Tower`] if θ or π went into it.
    pub fn form(&self) -> Form {
        self.form
    }

    /// The element as a polynomial in x of degree below n, right to [`Element::precision`]. If it
    /// is not exact, this is a representative that does not depend on the unknown part.
    ///
    /// The first call may convert it, as [`Element::in_form`] does. Where that is over a limit, no
    /// digit is given: this is zero, and the precision says so.
    pub fn polynomial(&self) -> &Polynomial {
        match self.kind() {
            Kind::Exact(Exact::X(a)) if a.len() <= self.field.degree() => a,
            _ => &self.written_or_bounded().entries,
        }
    }

    /// The element as a polynomial in π over Q\[t\], of degrees below e and f, and the least
    /// valuation of what that leaves out. In a constructed field it is read off; see
    /// [`Element::in_form`].
    ///
    /// # Errors
    /// If the conversion is over a limit.
    pub fn tower(&self) -> Result<(Bivariate, Valuation)> {
        if let Kind::Exact(Exact::Tower(rows)) = self.kind() {
            return Ok((rows.clone(), Valuation::INFINITY));
        }
        let Written { entries, error } = self.written(Form::Tower)?;
        Ok((self.field.rows_of(entries), self.field.valuation(error.map(|error| error.value))))
    }

    /// Whether there is no unknown part.
    ///
    /// An exact element in θ and π, or in the field of a factor, may still have a
    /// [precision](Element::precision) when it is written in x.
    pub fn is_exact(&self) -> bool {
        matches!(self.kind(), Kind::Exact(_))
    }

    /// The least valuation that the unknown part can have; infinite for an exact element.
    pub fn error_valuation(&self) -> Valuation {
        self.field.valuation(self.error().map(|error| error.value))
    }

    /// The k for which every coefficient of [`Element::polynomial`] is right modulo p^k, or `None`
    /// if they are exact.
    pub fn precision(&self) -> Option<i64> {
        self.error_in_x()?.digits
    }

    /// The same element with each coefficient in x known modulo p^digits at best.
    ///
    /// # Errors
    /// If `digits` is zero or over the limit.
    pub fn with_precision(&self, digits: usize) -> Result<Self> {
        limits::check_precision(digits)?;
        self.blurred(self.field.uncertainty_of_digits(digits as i64))
    }

    /// The same element plus an unknown one of at least this valuation.
    ///
    /// # Errors
    /// If that is over a limit.
    pub fn within(&self, error: Valuation) -> Result<Self> {
        self.field.uncertainty(error)?.map_or_else(|| Ok(self.clone()), |error| self.blurred(error))
    }

    /// An exact element that agrees with this one as far as it is known: its representative in x,
    /// or in θ and π if it came in them in a constructed field.
    ///
    /// # Errors
    /// If it is over a limit.
    pub fn lift(&self) -> Result<Self> {
        let exact = match self.kind() {
            Kind::Exact(_) => return Ok(self.clone()),
            _ if self.form == Form::Tower && self.field.tower().is_some() => {
                Exact::Tower(self.tower()?.0)
            }
            _ => Exact::X(self.written(Form::X)?.entries.clone()),
        };
        Ok(self.field.wrap(self.form, exact))
    }

    /// v(a), where v(p) = 1. It takes quasi-linear time, and no resultant.
    ///
    /// # Errors
    /// [`Error::Precision`] if the element cannot be told from zero.
    pub fn valuation(&self) -> Result<Valuation> {
        Ok(self.field.valuation(self.known_value("its valuation")?))
    }

    /// Whether the two are the same element.
    ///
    /// # Errors
    /// [`Error::Precision`] if they agree as far as they are known, but their difference is not
    /// exact, and [`Error::Invalid`] if they lie in different fields.
    pub fn equals(&self, other: &Self) -> Result<bool> {
        let difference = self.sub(other)?;
        match difference.kind() {
            Kind::Exact(_) => difference.is_exact_zero(),
            Kind::Approximate(a) if a.known_value().is_some() => Ok(false),
            Kind::Approximate(_) => Err(error!(
                Precision,
                "the elements agree up to {}, so whether they are equal is not determined",
                difference.error_term()
            )),
        }
    }

    /// The class in the residue field, as its one representative whose coordinates on the frame's
    /// basis are digits in [0, p), and zero where that basis has positive valuation.
    ///
    /// # Errors
    /// If the element is not integral, or is known to no digit.
    pub fn residue(&self) -> Result<Self> {
        self.check_residue()?;
        let (field, leading) = (&self.field, self.blurred(Uncertainty::of_value(1))?);
        // θ and θ + π have one residue.
        let is_sum = field.tower().is_some_and(|tower| tower.generator().is_none());
        let form = if is_sum && field.residue_degree() > 1 { leading.held_form() } else { Form::X };
        let entries = leading.written(form)?;
        ensure!(
            entries.error.is_some_and(|error| error.value > 0),
            Precision,
            "F is known to too few digits to give this residue"
        );
        Ok(field.exact(entries.entries.clone()))
    }

    pub(super) fn check_residue(&self) -> Result<()> {
        if self.floor()?.is_some_and(|value| value < 0) {
            let value = self.field.valuation(self.known_value("its residue")?);
            return Err(error!(Invalid, "an element of valuation {value} has no residue"));
        }
        match self.error() {
            Some(error) if error.value <= 0 => Err(self.undetermined("its residue")),
            _ => Ok(()),
        }
    }

    /// About the count of the coefficients that it holds, and their bits.
    pub(crate) fn size(&self) -> (usize, f64) {
        match self.kind() {
            Kind::Exact(a) => a.size(),
            Kind::Approximate(a) => {
                let width = a.ring.scalars().width();
                (a.residues.len() / width, 64.0 * width as f64)
            }
        }
    }

    pub(super) fn kind(&self) -> &Kind {
        &self.data.kind
    }

    /// The form in which it is held, which may not be that in which it came.
    #[doc(hidden)]
    #[inline]
    pub fn held_form(&self) -> Form {
        match self.kind() {
            Kind::Exact(a) => a.form(),
            Kind::Approximate(a) => a.form(),
        }
    }

    /// The same element, for a field that differs from its own only in its names.
    pub(super) fn moved_to(&self, field: &Field) -> Self {
        Self { field: field.clone(), form: self.form, data: self.data.clone() }
    }

    /// The same element, to be written in other letters.
    pub(super) fn asked_in(&self, form: Form) -> Self {
        Self { form, ..self.clone() }
    }

    pub(super) fn error(&self) -> Option<Uncertainty> {
        match self.kind() {
            Kind::Exact(_) => None,
            Kind::Approximate(a) => Some(a.error),
        }
    }

    /// The bounds on what [`Element::polynomial`] leaves out.
    pub(crate) fn error_in_x(&self) -> Option<Uncertainty> {
        match self.kind() {
            Kind::Exact(Exact::X(a)) if a.len() <= self.field.degree() => None,
            _ => self.written_or_bounded().error,
        }
    }

    pub(super) fn written(&self, form: Form) -> Result<&Written> {
        Ok(self.data.written[form as usize].get_or_try(|| self.write(form).map(Box::new))?)
    }

    /// In x; or if that is over a limit, as nothing but a bound on its size.
    fn written_or_bounded(&self) -> &Written {
        static NOTHING_KNOWN: Cached<Written> = Cached::new();
        self.written(Form::X).unwrap_or_else(|_| {
            let digits = -(limits::MAX_INTEGER_BITS as i64);
            let error = Some(Uncertainty { value: digits << 25, digits: Some(digits) });
            NOTHING_KNOWN.get_or_init(|| Written { entries: Polynomial::default(), error })
        })
    }

    pub(crate) fn is_exact_zero(&self) -> Result<bool> {
        Ok(match self.kind() {
            Kind::Exact(Exact::X(a)) if a.len() > self.field.degree() => self.floor()?.is_none(),
            Kind::Exact(a) => a.constant().is_some_and(|c| c.is_zero()),
            Kind::Approximate(_) => false,
        })
    }

    /// The least value that the element can have, or `None` for an exact zero.
    pub(crate) fn floor(&self) -> Result<Option<i64>> {
        match self.kind() {
            Kind::Exact(a) => self.data.value.get_or_try(|| self.field.exact_value(a)).copied(),
            Kind::Approximate(a) => Ok(Some(a.floor())),
        }
    }

    /// The value, or `None` for an exact zero. If it is unknown, the error blames `question`.
    pub(crate) fn known_value(&self, question: &str) -> Result<Option<i64>> {
        match self.kind() {
            Kind::Approximate(a) if a.known_value().is_none() => Err(self.undetermined(question)),
            _ => self.floor(),
        }
    }

    pub(super) fn undetermined(&self, question: &str) -> Error {
        let term = self.error_term();
        error!(Precision, "an element is only known to be {term}, so {question} is not determined")
            .with_hint("more digits are needed")
    }

    pub(crate) fn error_term(&self) -> String {
        self.field.error_term(self.error_valuation())
    }
}

impl Field {
    /// O(p^error).
    pub(crate) fn error_term(&self, error: Valuation) -> String {
        match (self.prime(), error.fraction()) {
            (p, Some((1, 1))) => format!("O({p})"),
            (p, Some((_, 1))) => format!("O({p}^{error})"),
            (p, _) => format!("O({p}^({error}))"),
        }
    }
}

/// The polynomial in x, and `+ O(p^v)` for an unknown part of valuation at least v.
impl fmt::Display for Element {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let term =
            |error: Uncertainty| self.field.error_term(self.field.valuation(Some(error.value)));
        match (self.polynomial(), self.error_in_x().map(term)) {
            (center, None) => write!(out, "{center}"),
            (center, Some(term)) if center.is_zero() => write!(out, "{term}"),
            (center, Some(term)) => write!(out, "{center} + {term}"),
        }
    }
}

impl fmt::Debug for Element {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "Element({self})")
    }
}
