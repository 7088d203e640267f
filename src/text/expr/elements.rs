//! Expressions as elements of a field.
//!
//! A value stays a sparse polynomial, in x or in θ and π, while its degrees are small, so that a sum
//! of monomials takes linear time, and each coefficient in x keeps its own precision.

use std::collections::HashMap;

use dashu_int::{IBig, Sign};
use dashu_ratio::RBig;

use super::monomials;
use super::names::{Meaning, Names, call, named};
use super::parser::{Algebra, Parser};
use super::scanner::Scanner;
use super::terms::{Arithmetic, Terms, Variable, power_cost};
use crate::arith::int;
use crate::error::{Result, ensure, error};
use crate::field::{Attempt, Symmetric, Working, may_be_zero, refine_within};
use crate::runtime::limits;
use crate::text::saved::json::is_object;
use crate::text::table::matrix::vectors::vectors;
use crate::{AtPrecision, Element, Embedding, Field, Form, Polynomial, Valuation};

/// Longer coefficients than these count against the allowance of a list of vectors.
const LONG_BITS: f64 = (1 << 18) as f64;
const MEMORY_STEP: f64 = (32 << 20) as f64;
/// Where digits are asked for, the longest exponents with which a sum, and a number, is raised
/// exactly. A number may itself be an exponent.
const HIGH_EXPONENT_BITS: usize = 6;
const NUMBER_EXPONENT_BITS: usize = 20;

/// A result that is zero to its digits is followed for this many bits in all its coefficients, and a
/// 64th of that in each.
const FOLLOWED_BITS: f64 = (1 << 19) as f64;

/// # Reading elements
impl Field {
    /// Reads an element: a list of coefficients, an expression in the generator, or the JSON of one
    /// element that a command wrote.
    ///
    /// The generator is `x` or the field's own [variable](Field::variable), `p` is the prime, `t` or
    /// `theta` is [θ](Field::theta), and `pi` is [π](Field::pi). An extension also has its
    /// [names](Field::names), and `base_x`, `base_t` and `base_pi` for those of the field below.
    /// One other letter may stand for `x`,
    /// but not i or e. Beyond the [grammar of polynomials](crate::text::input), any element may
    /// divide and be raised to a rational power, O(a^v) is an error term of v times the valuation
    /// of any element a, and there are the functions `teichmuller`, `frobenius`, `sqrt`, `root`, `log` and
    /// `exp`. A result that cannot be exact has the field's default digits.
    ///
    /// # Errors
    /// A syntax error, which the message points at, or any error of the arithmetic.
    ///
    /// ```
    /// let field = orthopadic::Field::new(&3u8.into(), &"x^2 - 3".parse()?)?;
    /// assert_eq!(field.parse("x^-3 / (1 + x)")?.valuation()?.to_string(), "-3/2");
    /// # Ok::<(), orthopadic::Error>(())
    /// ```
    pub fn parse(&self, text: &str) -> Result<Element> {
        Ok(element_with_warnings(self, text)?.0)
    }
}

impl AtPrecision<'_> {
    /// Reads as [`Field::parse`] does. The result is right to this valuation, as far as the input allows.
    ///
    /// ```
    /// let field = orthopadic::Field::new(&3u8.into(), &"x^2 - 3".parse()?)?;
    /// let a = field.at(30).parse("(1 + x)^(10^100) / 81")?;
    /// assert_eq!(a.error_valuation().to_string(), "30");
    /// # Ok::<(), orthopadic::Error>(())
    /// ```
    pub fn parse(self, text: &str) -> Result<Element> {
        Ok(element_to(self.field, text, self.digits, None)?.0)
    }
}

/// Reads as [`Field::parse`] does, with the warnings of
/// [`vectors_with_warnings`](crate::text::input::vectors_with_warnings).
///
/// # Errors
/// As for [`Field::parse`].
pub fn element_with_warnings(field: &Field, text: &str) -> Result<(Element, Vec<String>)> {
    element_to(field, text, None, None)
}

/// Reads as [`AtPrecision::parse`] does, with the warnings. The digits are those in `form`, or by
/// default in the letters of the text.
///
/// # Errors
/// As for [`AtPrecision::parse`].
pub fn element_to(
    field: &Field,
    text: &str,
    digits: Option<usize>,
    form: Option<Form>,
) -> Result<(Element, Vec<String>)> {
    read(field, text, digits, form).map(|(element, warnings, _)| (element, warnings))
}

/// Reads as [`element_to`] does. Without `digits`, a result of exact input that is zero to the default
/// digits is followed further, and gets those that show its valuation. If it stays zero, the last
/// value is the error that says so.
///
/// # Errors
/// As for [`element_to`].
pub fn element_and_valuation(
    field: &Field,
    text: &str,
    digits: Option<usize>,
    form: Option<Form>,
) -> Result<(Element, Vec<String>, Result<Valuation>)> {
    let (element, warnings, is_exact) = read(field, text, digits, form)?;
    let (Err(error), Some(known)) = (element.valuation(), element.error_valuation().ceiling_in(1))
    else {
        return Ok((element.clone(), warnings, element.valuation()));
    };
    if digits.is_some() || !is_exact {
        let own = || {
            error!(
                Precision,
                "the result is zero to the digits that were asked for, so it has no valuation"
            )
        };
        return Ok((element, warnings, Err(if is_exact { own() } else { error })));
    }
    let (known, bits) =
        (known.max(1) as usize, (FOLLOWED_BITS / field.degree() as f64).min(FOLLOWED_BITS / 64.0));
    let most = known + (bits / int::log2(field.prime())) as usize;
    let found = refine_within(most.min(2 * known), most, |digits| {
        Ok(match read(field, text, Some(digits), form)?.0.valuation() {
            Err(_) => Attempt::Short(may_be_zero("the result has no known valuation", digits)),
            Ok(v) => Attempt::Done(v),
        })
    });
    let Some(level) = found.as_ref().ok().and_then(|v| v.ceiling_in(1)) else {
        let zero = found.is_ok().then(|| field.integer(0));
        return Ok((zero.unwrap_or(element), warnings, found));
    };
    Ok((read(field, text, Some(level as usize + known), form)?.0, warnings, found))
}

/// A norm, a trace or a characteristic polynomial down to the source of a map, of an expression that
/// is worked out to as many digits as that needs.
///
/// # Errors
/// As for [`element_to`] and [`Embedding::charpoly`].
pub fn relative_of_text(
    map: &Embedding,
    function: Symmetric,
    text: &str,
    digits: Option<usize>,
) -> Result<Vec<Element>> {
    map.source().at(digits).symmetric(map, function, |at| read_at(at, text).map(|(a, _)| a))
}

/// The element, the warnings, and whether the input was exact.
fn read(
    field: &Field,
    text: &str,
    digits: Option<usize>,
    form: Option<Form>,
) -> Result<(Element, Vec<String>, bool)> {
    let (mut warnings, mut is_exact) = (Vec::new(), true);
    let element = field.at(digits).one(form, |at| {
        let (element, own) = read_at(at, text)?;
        (warnings, is_exact) = (own, at.is_exact());
        Ok(element)
    })?;
    Ok((element, warnings, is_exact))
}

fn read_at(at: &Working<'_>, text: &str) -> Result<(Element, Vec<String>)> {
    let mut plain = plain_element(at.field(), text);
    if is_object(text.trim_start()) {
        let several =
            |all: Vec<_>| error!(Invalid, "this JSON has {} elements, not one", all.len());
        plain = <[Element; 1]>::try_from(vectors(at.field(), text)?)
            .map_err(several)?
            .into_iter()
            .next();
    }
    if let Some(element) = plain {
        at.note_input(element.is_exact());
        return Ok((element, Vec::new()));
    }
    let mut algebra = Elements::new(at, text.len());
    let row = Parser::new(Scanner::new(text), &mut algebra).row()?;
    let value = algebra.of_row(row.entries)?;
    let (element, mut warnings) = (algebra.element(value)?, algebra.warnings());
    warnings.extend(super::congruence(text).filter(|_| element.is_exact()));
    Ok((element, warnings))
}

/// The largest degree that is kept before a polynomial is reduced. Where F is not exact, the
/// field's own product knows more about the error than a late reduction can.
fn degree_bound(field: &Field) -> usize {
    match field.defining_polynomial().is_exact() {
        true => limits::MAX_DEGREE.min(2 * field.degree() + 256),
        false => field.degree() - 1,
    }
}

/// A list of numbers or a sum of monomials in x, or `None` for a text that needs the parser.
pub(crate) fn plain_element(field: &Field, text: &str) -> Option<Element> {
    let most = field.degree() - 1;
    let sum = || match monomials::polynomial(text, most)? {
        (_, Some('x')) if Names::new(field).shadowed(Meaning::Generator).is_some() => None,
        (polynomial, Some(name)) if name == 'x' || field.variable() == Some(&name.to_string()) => {
            Some(polynomial)
        }
        _ => None,
    };
    field.element(monomials::coefficients(text, most).or_else(sum)?).ok()
}

#[derive(Clone)]
pub(crate) enum Value {
    Polynomial(Terms),
    /// Exact terms, with π for their x.
    Tower(Terms),
    Element(Element),
}

impl Value {
    pub(crate) fn is_number(&self) -> bool {
        matches!(self, Self::Polynomial(terms) if terms.is_number())
    }

    /// Whether it is held as terms that mean the same in θ and π.
    fn fits_tower(&self) -> bool {
        match self {
            Self::Polynomial(terms) => terms.is_number() && terms.is_exact(),
            Self::Tower(_) => true,
            Self::Element(_) => false,
        }
    }
}

impl From<Terms> for Value {
    fn from(terms: Terms) -> Self {
        Self::Polynomial(terms)
    }
}

pub(crate) struct Elements<'a> {
    pub(crate) field: &'a Field,
    pub(crate) working: &'a Working<'a>,
    arithmetic: Arithmetic,
    names: Names<'a>,
    /// Each of these is found once.
    adjoined: HashMap<String, Element>,
    /// The length of the longest list of coefficients.
    longest: usize,
    /// The bytes of the elements read so far.
    kept: f64,
}

impl<'a> Elements<'a> {
    /// For reading texts of this many bytes in all.
    pub(crate) fn new(working: &'a Working<'a>, length: usize) -> Self {
        let field = working.field();
        let arithmetic = Arithmetic::at_prime(length, field.prime());
        Self {
            field,
            working,
            arithmetic,
            names: Names::new(field),
            adjoined: HashMap::new(),
            longest: 0,
            kept: 0.0,
        }
    }

    /// What may have been misunderstood in all that was read.
    pub(crate) fn warnings(&self) -> Vec<String> {
        let (length, n) = (self.longest, self.field.degree());
        let long = (length > n).then(|| {
            format!(
                "a list has {length} coefficients, but the field has degree {n}; it was read as a \
                 polynomial in x and reduced"
            )
        });
        long.into_iter().chain(self.names.warnings()).collect()
    }

    /// One expression, or coefficients.
    pub(crate) fn of_row(&mut self, mut entries: Vec<Value>) -> Result<Value> {
        if entries.len() == 1 {
            return Ok(entries.remove(0));
        }
        self.note_list(entries.len());
        let mut sum = Terms::default();
        for (degree, entry) in entries.into_iter().enumerate() {
            let number = Self::terms(entry).filter(Terms::is_number).ok_or_else(|| {
                error!(Invalid, "a row holds the coefficients, without the variable")
                    .with_hint("give each element a line of its own")
            })?;
            sum = self.arithmetic.add(sum, number.shifted(Variable::X, degree)?)?;
        }
        Ok(sum.into())
    }

    /// An element that is kept while more are read. It is paid for, so that many short lines cannot
    /// fill the memory or take long.
    pub(crate) fn kept(&mut self, value: Value) -> Result<Element> {
        let element = self.element(value)?;
        let (length, bits) = element.size();
        let before = self.kept;
        self.kept += limits::storage(length, bits);
        if (self.kept / MEMORY_STEP).floor() > (before / MEMORY_STEP).floor() {
            limits::check_memory(2.0 * self.kept, "this list of vectors")?;
        }
        self.arithmetic.spend(if bits > LONG_BITS {
            length as f64 * power_cost(bits)
        } else {
            0.0
        })?;
        Ok(element)
    }

    pub(crate) fn element(&mut self, value: Value) -> Result<Element> {
        match value {
            Value::Polynomial(terms) => self.working.element(self.arithmetic.polynomial(terms)?),
            Value::Tower(terms) => self.working.bivariate(self.arithmetic.bivariate(terms)?, None),
            Value::Element(element) => Ok(element),
        }
    }

    fn in_field(
        &mut self,
        (a, b): (Value, Value),
        operation: fn(&Working<'a>, &Element, &Element) -> Result<Element>,
    ) -> Result<Value> {
        operation(self.working, &self.element(a)?, &self.element(b)?).map(Value::Element)
    }

    /// Whether terms in θ and π, with these degrees in each, are worth keeping unreduced.
    fn is_short(&self, degree: impl Fn(Variable) -> IBig) -> bool {
        degree(Variable::T) <= self.field.residue_degree().into()
            && degree(Variable::X) <= self.field.ramification_index().into()
    }
}

impl Algebra for Elements<'_> {
    type Value = Value;

    fn arithmetic(&mut self) -> &mut Arithmetic {
        &mut self.arithmetic
    }

    fn terms(value: Value) -> Option<Terms> {
        match value {
            Value::Polynomial(terms) => Some(terms),
            Value::Tower(_) | Value::Element(_) => None,
        }
    }

    fn name(&mut self, name: &str) -> Result<Value> {
        Ok(match self.names.resolve(name)? {
            Meaning::Generator => Terms::variable(Variable::X).into(),
            Meaning::Prime => Terms::number(self.field.prime().clone().into()).into(),
            Meaning::Adjoined => {
                if !self.adjoined.contains_key(name) {
                    self.adjoined.insert(name.into(), named(self.working, name)?);
                }
                Value::Element(self.adjoined[name].clone())
            }
            Meaning::Theta => Value::Tower(Terms::variable(Variable::T)),
            Meaning::Pi => Value::Tower(Terms::variable(Variable::X)),
        })
    }

    fn knows(&self, name: &str) -> bool {
        self.names.knows(name)
    }

    fn is_over_t(&self) -> bool {
        false
    }

    fn note_list(&mut self, length: usize) {
        self.longest = self.longest.max(length);
    }

    /// In Sage and Magma a tower takes a list as the coefficients of π.
    fn check_conversion(&self) -> Result<()> {
        ensure!(
            self.field.construction().is_none(),
            Invalid,
            "in a tower this list may hold the coefficients of π; write an expression, or the \
             coefficients of x as a plain list"
        );
        Ok(())
    }

    fn call(&mut self, function: &str, arguments: Vec<Value>) -> Result<Value> {
        call(self, function, arguments)
    }

    fn order(&mut self, base: Value) -> Result<RBig> {
        if let Value::Polynomial(terms) = &base
            && let Some(number) = self.arithmetic.constant(terms.clone())?
        {
            return self.arithmetic.order(&number).map(RBig::from);
        }
        let (above, below) = (self.element(base)?.valuation()?.fraction())
            .ok_or_else(|| error!(Invalid, "an error term cannot be of zero"))?;
        Ok(RBig::from_parts(above.into(), below.into()))
    }

    fn fractional_error(&mut self, v: &RBig) -> Result<Value> {
        let error = self.field.valuation_from(v)?;
        self.working
            .polynomial(Polynomial::default(), self.field.uncertainty(error)?)
            .map(Value::Element)
    }

    fn neg(&mut self, a: Value) -> Result<Value> {
        match a {
            Value::Polynomial(terms) => Ok(terms.neg().into()),
            Value::Tower(terms) => Ok(Value::Tower(terms.neg())),
            Value::Element(element) => element.neg().map(Value::Element),
        }
    }

    fn add(&mut self, a: Value, b: Value) -> Result<Value> {
        let in_tower = (matches!(a, Value::Tower(_)) && b.fits_tower())
            || (matches!(b, Value::Tower(_)) && a.fits_tower());
        match (a, b) {
            (Value::Polynomial(a), Value::Polynomial(b)) => Ok(self.arithmetic.add(a, b)?.into()),
            (Value::Polynomial(a) | Value::Tower(a), Value::Polynomial(b) | Value::Tower(b))
                if in_tower =>
            {
                Ok(Value::Tower(self.arithmetic.add(a, b)?))
            }
            pair => self.in_field(pair, Working::add),
        }
    }

    fn mul(&mut self, a: Value, b: Value) -> Result<Value> {
        let in_tower = a.fits_tower() && b.fits_tower();
        match (a, b) {
            (Value::Polynomial(a), Value::Polynomial(b))
                if a.degree(Variable::X) + b.degree(Variable::X) <= degree_bound(self.field) =>
            {
                Ok(self.arithmetic.mul(a, b)?.into())
            }
            (Value::Polynomial(a) | Value::Tower(a), Value::Polynomial(b) | Value::Tower(b))
                if in_tower
                    && (a.is_monomial() || b.is_monomial())
                    && self
                        .is_short(|variable| (a.degree(variable) + b.degree(variable)).into()) =>
            {
                Ok(Value::Tower(self.arithmetic.mul(a, b)?))
            }
            pair => self.in_field(pair, Working::mul),
        }
    }

    fn div(&mut self, a: Value, b: Value) -> Result<Value> {
        match b {
            Value::Polynomial(b) if !b.involves(Variable::X) => {
                let inverse = self.arithmetic.inverse(b)?;
                self.mul(a, inverse.into())
            }
            b => self.in_field((a, b), Working::div),
        }
    }

    fn root(&mut self, a: Value, exponent: &RBig) -> Result<Value> {
        self.working.pow_fraction(&self.element(a)?, exponent).map(Value::Element)
    }

    fn pow(&mut self, a: Value, exponent: &IBig) -> Result<Value> {
        let bound = IBig::from(degree_bound(self.field));
        // Where digits are asked for, a high power is not worth having exactly.
        let is_high = self.working.has_goal() && int::bits(exponent) > HIGH_EXPONENT_BITS;
        let stays_small = |a: &Terms| match a.degree(Variable::X) {
            0 => !is_high || int::bits(exponent) <= NUMBER_EXPONENT_BITS,
            degree => {
                exponent.sign() == Sign::Positive
                    && exponent * degree <= bound
                    && (a.is_monomial() || !is_high)
            }
        };
        match a {
            Value::Polynomial(a) if a.is_exact() && stays_small(&a) => {
                Ok(self.arithmetic.pow(a, exponent)?.into())
            }
            Value::Tower(a)
                if a.is_monomial()
                    && exponent.sign() == Sign::Positive
                    && self.is_short(|variable| exponent * a.degree(variable)) =>
            {
                Ok(Value::Tower(self.arithmetic.pow(a, exponent)?))
            }
            a => self.working.pow(&self.element(a)?, exponent).map(Value::Element),
        }
    }
}
