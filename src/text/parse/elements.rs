//! Expressions as elements of a field.
//!
//! A value stays a sparse polynomial in x while its degree is small, so that a sum of monomials
//! takes linear time, and each coefficient keeps its own precision.

use dashu_int::{IBig, Sign};
use dashu_ratio::RBig;

use super::json::is_object;
use super::monomials;
use super::names::{Meaning, Names, call};
use super::parser::{Algebra, Parser};
use super::scanner::Scanner;
use super::terms::{Arithmetic, Terms, Variable, power_cost};
use super::vectors::vectors;
use crate::error::{Result, ensure, error};
use crate::runtime::limits;
use crate::{Element, Field, Polynomial, Valuation};

/// Longer coefficients than these count against the allowance of a list of vectors.
const LONG_BITS: f64 = (1 << 18) as f64;
const MEMORY_STEP: f64 = (32 << 20) as f64;

impl Field {
    /// Reads an element: a list of coefficients, an expression in the generator, or the JSON of one
    /// element that a command wrote.
    ///
    /// The generator is `x` or the field's own [variable](Field::variable), `p` is the prime, `pi`
    /// is a uniformizer, and in a constructed field `t` is θ. One other letter may stand for `x`,
    /// but not i or e. Beyond the [grammar of polynomials](crate::text::input), any element may
    /// divide and be raised to any integer power, and O(a^v) is an error term of v times the
    /// valuation of any element a.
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

/// Reads as [`Field::parse`] does, with the warnings of
/// [`vectors_with_warnings`](super::vectors_with_warnings).
///
/// # Errors
/// As for [`Field::parse`].
pub fn element_with_warnings(field: &Field, text: &str) -> Result<(Element, Vec<String>)> {
    if is_object(text.trim_start()) {
        let found = <[Element; 1]>::try_from(vectors(field, text)?);
        let several =
            |all: Vec<_>| error!(Invalid, "this JSON has {} elements, not one", all.len());
        return found.map(|[element]| (element, Vec::new())).map_err(several);
    }
    if let Some(element) = plain_element(field, text) {
        return Ok((element, Vec::new()));
    }
    let mut algebra = Elements::new(field, text.len());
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
pub(super) fn plain_element(field: &Field, text: &str) -> Option<Element> {
    let most = field.degree() - 1;
    let sum = || match monomials::polynomial(text, most)? {
        (polynomial, Some(name)) if name == 'x' || field.variable() == Some(&name.to_string()) => {
            Some(polynomial)
        }
        _ => None,
    };
    field.element(monomials::coefficients(text, most).or_else(sum)?).ok()
}

/// The least valuation in the field that is not below v.
pub(super) fn error_valuation(field: &Field, v: &RBig) -> Result<Valuation> {
    let (e, most) = (field.ramification_index(), limits::MAX_PRECISION);
    let value = i64::try_from((v * RBig::from(e)).ceil()).ok();
    let value = value.filter(|value| value.unsigned_abs() as usize / e <= most);
    let over = || error!(Limit, "the precision is over the limit of {most} digits");
    Ok(Valuation::new(value.ok_or_else(over)?, e))
}

#[derive(Clone)]
pub(super) enum Value {
    Polynomial(Terms),
    Element(Element),
}

impl Value {
    pub(super) fn is_number(&self) -> bool {
        matches!(self, Self::Polynomial(terms) if terms.is_number())
    }
}

impl From<Terms> for Value {
    fn from(terms: Terms) -> Self {
        Self::Polynomial(terms)
    }
}

pub(super) struct Elements<'a> {
    pub(super) field: &'a Field,
    arithmetic: Arithmetic,
    names: Names<'a>,
    /// The length of the longest list of coefficients.
    longest: usize,
    /// The bytes of the elements read so far.
    kept: f64,
}

impl<'a> Elements<'a> {
    /// For reading texts of this many bytes in all.
    pub(super) fn new(field: &'a Field, length: usize) -> Self {
        let arithmetic = Arithmetic::at_prime(length, field.prime());
        Self { field, arithmetic, names: Names::new(field), longest: 0, kept: 0.0 }
    }

    /// What may have been misunderstood in all that was read.
    pub(super) fn warnings(&self) -> Vec<String> {
        let (length, n) = (self.longest, self.field.degree());
        let long = (length > n).then(|| {
            format!(
                "a list has {length} coefficients, but the field has degree {n}; it was read as a \
                 polynomial in x and reduced"
            )
        });
        long.into_iter().chain(self.names.warning()).collect()
    }

    /// One expression, or coefficients.
    pub(super) fn of_row(&mut self, mut entries: Vec<Value>) -> Result<Value> {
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
    pub(super) fn kept(&mut self, value: Value) -> Result<Element> {
        let element = self.element(value)?;
        let (length, bits) = (element.polynomial().len(), element.polynomial().bits() as f64);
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

    pub(super) fn element(&mut self, value: Value) -> Result<Element> {
        match value {
            Value::Polynomial(terms) => self.field.element(self.arithmetic.polynomial(terms)?),
            Value::Element(element) => Ok(element),
        }
    }

    fn in_field(
        &mut self,
        (a, b): (Value, Value),
        operation: fn(&Element, &Element) -> Result<Element>,
    ) -> Result<Value> {
        operation(&self.element(a)?, &self.element(b)?).map(Value::Element)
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
            Value::Element(_) => None,
        }
    }

    fn name(&mut self, name: &str) -> Result<Value> {
        Ok(match self.names.resolve(name)? {
            Meaning::Generator => Terms::variable(Variable::X).into(),
            Meaning::Prime => Terms::number(self.field.prime().clone().into()).into(),
            Meaning::Element(element) => Value::Element(element),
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
            self.field.tower().is_none(),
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
        let error = error_valuation(self.field, v)?;
        self.field.element_within(Polynomial::default(), error).map(Value::Element)
    }

    fn neg(&mut self, a: Value) -> Result<Value> {
        match a {
            Value::Polynomial(terms) => Ok(terms.neg().into()),
            Value::Element(element) => element.neg().map(Value::Element),
        }
    }

    fn add(&mut self, a: Value, b: Value) -> Result<Value> {
        match (a, b) {
            (Value::Polynomial(a), Value::Polynomial(b)) => Ok(self.arithmetic.add(a, b)?.into()),
            pair => self.in_field(pair, Element::add),
        }
    }

    fn mul(&mut self, a: Value, b: Value) -> Result<Value> {
        match (a, b) {
            (Value::Polynomial(a), Value::Polynomial(b))
                if a.degree(Variable::X) + b.degree(Variable::X) <= degree_bound(self.field) =>
            {
                Ok(self.arithmetic.mul(a, b)?.into())
            }
            pair => self.in_field(pair, Element::mul),
        }
    }

    fn div(&mut self, a: Value, b: Value) -> Result<Value> {
        match b {
            Value::Polynomial(b) if !b.involves(Variable::X) => {
                let inverse = self.arithmetic.inverse(b)?;
                self.mul(a, inverse.into())
            }
            b => self.in_field((a, b), Element::div),
        }
    }

    fn pow(&mut self, a: Value, exponent: &IBig) -> Result<Value> {
        let bound = IBig::from(degree_bound(self.field));
        let stays_small = |degree| {
            degree == 0 || (exponent.sign() == Sign::Positive && exponent * degree <= bound)
        };
        match a {
            Value::Polynomial(a) if a.is_exact() && stays_small(a.degree(Variable::X)) => {
                Ok(self.arithmetic.pow(a, exponent)?.into())
            }
            a => self.element(a)?.pow(exponent).map(Value::Element),
        }
    }
}
