//! Expressions as elements of a field.
//!
//! A value stays a sparse polynomial in x while its degree is small, so that a sum of monomials
//! takes linear time, and each coefficient keeps its own precision.

use dashu_int::{IBig, Sign, UBig};
use dashu_ratio::RBig;

use super::monomials;
use super::parser::{Algebra, Parser};
use super::polynomials::{THETA, second_variable, unknown_function, with_exponent};
use super::scanner::{GREEK_LETTERS, Scanner, abridged};
use super::terms::{Arithmetic, Terms, Variable, power_cost};
use super::vectors::{is_object, vectors};
use crate::error::{Result, ensure, error};
use crate::runtime::limits;
use crate::{Element, Field, Polynomial, Valuation};

/// The spellings of π.
pub(super) const PI: [&str; 4] = ["pi", "π", "varpi", "ϖ"];
/// Longer coefficients than these count against the allowance of a list of vectors.
const LONG_BITS: f64 = (1 << 18) as f64;
const MEMORY_STEP: f64 = (32 << 20) as f64;

impl Field {
    /// Reads an element: a list of coefficients, an expression in the generator, or the JSON of one
    /// element that a command wrote.
    ///
    /// The generator is `x`, and `p` is the prime. In a constructed field, `t` is θ and `pi` is π. In
    /// any other, the generator may be another letter, but not t, i or e. Beyond the
    /// [grammar of polynomials](crate::text::parse), any element may divide and be raised to any
    /// integer power, and the v of a term O(p^v) may be a fraction.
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
        if is_object(text.trim_start()) {
            let found = <[Element; 1]>::try_from(vectors(self, text)?);
            let several =
                |all: Vec<_>| error!(Invalid, "this JSON has {} elements, not one", all.len());
            return found.map(|[element]| element).map_err(several);
        }
        match plain_element(self, text) {
            Some(element) => Ok(element),
            None => Elements::new(self, text.len()).read(Scanner::new(text)),
        }
    }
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
    match monomials::polynomial(text, field.degree() - 1)? {
        (polynomial, None | Some('x')) => field.element(polynomial).ok(),
        _ => None,
    }
}

/// The least valuation in the field that is not below v.
pub(super) fn error_valuation(field: &Field, v: &RBig) -> Result<Valuation> {
    let (e, most) = (field.ramification_index(), limits::MAX_PRECISION);
    let value = i64::try_from((v * RBig::from(e)).ceil()).ok();
    let value = value.filter(|value| value.unsigned_abs() as usize / e <= most);
    let over = || error!(Limit, "the precision is over the limit of {most} digits");
    Ok(Valuation::new(value.ok_or_else(over)?, e))
}

pub(super) enum Value {
    Polynomial(Terms),
    Element(Element),
}

impl From<Terms> for Value {
    fn from(terms: Terms) -> Self {
        Self::Polynomial(terms)
    }
}

pub(super) struct Elements<'a> {
    field: &'a Field,
    arithmetic: Arithmetic,
    /// The name that has stood for the generator.
    generator: Option<String>,
    /// θ and π, once they have been asked for.
    roots: [Option<Element>; 2],
    /// The bytes of the elements read so far.
    kept: f64,
}

impl<'a> Elements<'a> {
    /// For reading texts of this many bytes in all.
    pub(super) fn new(field: &'a Field, length: usize) -> Self {
        let arithmetic = Arithmetic::at_prime(length, field.prime());
        Self { field, arithmetic, generator: None, roots: [None, None], kept: 0.0 }
    }

    pub(super) fn read(&mut self, scanner: Scanner<'_>) -> Result<Element> {
        let value = Parser::new(scanner, self).statement()?;
        self.element(value)
    }

    /// Accounts for an element that is kept while more are read, so that many short lines cannot
    /// fill the memory or take long.
    pub(super) fn keep(&mut self, element: &Element) -> Result<()> {
        let (length, bits) = (element.polynomial().len(), element.polynomial().bits() as f64);
        let before = self.kept;
        self.kept += limits::storage(length, bits);
        if (self.kept / MEMORY_STEP).floor() > (before / MEMORY_STEP).floor() {
            limits::check_memory(2.0 * self.kept, "this list of vectors")?;
        }
        self.arithmetic.spend(if bits > LONG_BITS { length as f64 * power_cost(bits) } else { 0.0 })
    }

    fn element(&mut self, value: Value) -> Result<Element> {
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

    fn root(&mut self, name: &str, is_pi: bool) -> Result<Value> {
        ensure!(
            self.field.tower().is_some(),
            Invalid,
            "`{name}` stands for {} in a constructed field, and this field was given by a \
             polynomial; write its root as x",
            if is_pi { 'π' } else { 'θ' }
        );
        let root = match &mut self.roots[usize::from(is_pi)] {
            Some(root) => root,
            empty => empty.insert(if is_pi { self.field.pi()? } else { self.field.theta()? }),
        };
        Ok(Value::Element(root.clone()))
    }
}

/// One letter, the name of a Greek one, or Magma's `$.1`. A word is more likely a title or a slip,
/// and I or e a constant.
fn may_name_generator(name: &str) -> bool {
    (name.chars().count() == 1 && !"iIeEO".contains(name))
        || name.ends_with(".1")
        || GREEK_LETTERS.split(' ').any(|letter| letter == name)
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

    fn prime(&self) -> Option<&UBig> {
        Some(self.field.prime())
    }

    fn name(&mut self, name: &str) -> Result<Value> {
        if THETA.contains(&name) || PI.contains(&name) {
            return self.root(name, PI.contains(&name));
        }
        if name == "p" {
            return Ok(Terms::number(self.field.prime().clone().into()).into());
        }
        // Another letter could as well be meant for θ or π.
        ensure!(
            self.field.tower().is_none() || ["x", "X", "zeta", "ζ"].contains(&name),
            Invalid,
            "`{}` is not a known name; a constructed field has x, t and pi",
            abridged(name)
        );
        if self.generator.as_deref() != Some(name) && !may_name_generator(name) {
            let hint = match with_exponent(name) {
                Some(power) => format!("write a power as {power}"),
                None => "write the generator as x, and start a title or a note with #".into(),
            };
            return Err(error!(Invalid, "`{}` is not a known name; {hint}", abridged(name)));
        }
        match self.generator.get_or_insert_with(|| name.into()) {
            first if first == name => Ok(Terms::variable(Variable::X).into()),
            first => Err(second_variable(first, name)),
        }
    }

    fn is_variable(&self, name: &str) -> bool {
        self.generator.as_deref() == Some(name) || THETA.contains(&name) || PI.contains(&name)
    }

    fn is_over_t(&self) -> bool {
        false
    }

    /// GP prints an element as `Mod(a, F)`.
    fn call(&mut self, function: &str, arguments: Vec<Value>) -> Result<Value> {
        let ("Mod", Ok([a, Value::Polynomial(modulus)])) =
            (function, <[_; 2]>::try_from(arguments))
        else {
            return Err(unknown_function(function));
        };
        ensure!(
            self.arithmetic.polynomial(modulus)?.center() == self.field.polynomial(),
            Invalid,
            "this modulus is not the polynomial of the field"
        );
        Ok(a)
    }

    fn fractional_error(&mut self, p: UBig, v: RBig) -> Result<Value> {
        self.arithmetic.error_term(p, &IBig::ONE)?;
        let error = error_valuation(self.field, &v)?;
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
